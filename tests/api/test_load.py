"""200 busy clients beside 500 that wait. HUSHPICK_LOAD_SECONDS=60 is the long form; -s shows figures."""

import json
import os
import random
import resource
import statistics
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from multiprocessing import get_context
from pathlib import Path

from harness import HUSHPICKD, city, job_body, read_reply
from wire import Wire, wait_for_metric

SECONDS = float(os.environ.get("HUSHPICK_LOAD_SECONDS", 4))
CLIENTS = 200
WAITERS = 500
IS_SANITIZED = any(runtime in HUSHPICKD.read_bytes() for runtime in (b"__asan_init", b"__tsan_init"))


def work(daemon, analyst, seed, until):
    draw, statuses = random.Random(seed), Counter()
    job = json.dumps(job_body("busy", "sites", 0.01, algorithm="greedy"))
    evaluation = {"dataset": "open", "ground_set": "sites", "objective": {"type": "radius", "radius": 900}}
    requests = [
        (analyst, "POST", "/v1/jobs?wait=100", job),
        (analyst, "POST", "/v1/jobs?wait=100", job),
        (analyst, "POST", "/v1/estimates", job),
        (analyst, "POST", "/v1/evaluations", json.dumps({**evaluation, "selected": ["s1"]})),
        (analyst, "GET", "/v1/datasets/busy", None),
        (analyst, "GET", "/v1/jobs?limit=5", None),
        (analyst, "GET", "/v1/groundsets/sites", None),
        (daemon, "POST", "/v1/datasets/growing/agents", city(50, seed)),
        (daemon, "GET", "/metrics", None),
    ]
    with closing(daemon.connect()) as link:
        while time.monotonic() < until:
            client, method, target, body = draw.choice(requests)
            link.request(method, target, body, {"Authorization": f"Bearer {client.token}"})
            response = link.getresponse()
            reply = read_reply(response, method, target, validate=response.status >= 300)
            statuses[reply.status if reply.status < 300 else reply.json["code"]] += 1
            if draw.random() < 0.05:
                link.close()
    return statuses


def watch(daemon, until, results):
    """In a process of its own, so that it times the daemon and not the queue for Python's lock."""
    samples = []
    while time.monotonic() < until:
        start = time.monotonic()
        daemon.get("/healthz", validate=False).expect(200)
        samples.append((time.monotonic() - start, daemon.megabytes()))
        time.sleep(0.02)
    results.send(samples)


def thread_count(daemon):
    return int(Path(f"/proc/{daemon.process.pid}/status").read_text().split("Threads:")[1].split()[0])


def test_many_clients_get_answers_in_flat_memory(daemon):
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    daemon.dataset(city(2000), name="busy", release_seconds=0.005)
    daemon.dataset(city(2000), name="open", public=True)
    daemon.dataset(name="growing")
    daemon.dataset(name="held", release_seconds=3600)
    daemon.ground_set(city(30, ids=True), name="sites")
    analysts = [daemon.grant("busy", "open") for _ in range(4)]
    held = [
        daemon.post("/v1/jobs", job_body("held", "sites", insist=True)).expect(202)["id"] for _ in range(10)
    ]
    threads = thread_count(daemon)

    with ExitStack() as stack:
        waiters = [stack.enter_context(Wire(daemon)) for _ in range(WAITERS)]
        for at, wire in enumerate(waiters):
            wire.request("GET", f"/v1/jobs/{held[at % len(held)]}?wait=300")
        wait_for_metric(daemon, "http_waiting", WAITERS)
        assert thread_count(daemon) == threads

        until = time.monotonic() + SECONDS
        results, sender = get_context("fork").Pipe(duplex=False)
        watcher = get_context("fork").Process(target=watch, args=(daemon, until, sender))
        watcher.start()
        sender.close()
        with ThreadPoolExecutor(CLIENTS) as clients:
            tallies = list(clients.map(lambda at: work(daemon, analysts[at % 4], at, until), range(CLIENTS)))
        delays, megabytes = zip(*results.recv(), strict=True)
        watcher.join()

        assert not any(wire.has_news() for wire in waiters)
        daemon.delete("/v1/datasets/held").expect(204)
        assert {wire.reply().expect(200)["state"] for wire in waiters} == {"cancelled"}

    statuses = sum(tallies, Counter())
    quarter = len(megabytes) // 4
    peaks = [max(megabytes[part * quarter : (part + 1) * quarter]) for part in range(4)]
    print(f"\n{statuses.total()} requests in {SECONDS:g} s: {dict(statuses)}")
    print(f"/healthz: median {statistics.median(delays) * 1000:.1f} ms, worst {max(delays) * 1000:.1f} ms")
    print("peak MB in each quarter:", *(f"{peak:.1f}" for peak in peaks))

    assert set(statuses) <= {200, "busy"} and all(tally[200] for tally in tallies)
    assert max(delays) < 5
    # A sanitizer keeps freed memory back, and caches take some seconds to fill.
    assert IS_SANITIZED or peaks[3] < peaks[1] + 16
    assert daemon.maintain("--check").returncode == 0
