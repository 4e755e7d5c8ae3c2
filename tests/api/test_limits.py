"""Clients that send too much, too slowly or too often are told so, and cost others nothing."""

import itertools
import json
import os
import random
import socket
import struct
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from functools import partial

import pytest
from harness import city, job_body, wait_until
from wire import Wire, metrics, wait_for_metric

HASTY = "[limits]\nheader_seconds = 0.5\nidle_seconds = 0.6\nmin_bytes_per_second = 100\n"


def test_a_stated_length_past_the_limit_is_refused_before_the_body(shared):
    name = shared.dataset()
    for method, target, length, says in [
        ("POST", f"/v1/datasets/{name}/agents", (2 << 30) + 1, "upload_bytes"),
        ("POST", "/v1/jobs", (32 << 20) + 1, "33554432"),
        ("GET", "/healthz", 5000, "no body"),
    ]:
        with Wire(shared) as wire:
            wire.head(method, target, f"Content-Length: {length}").reply().problem(413, "too_large", says)


def test_a_body_of_just_the_limit_is_taken_and_one_more_byte_is_not(launch):
    daemon = launch(config="[limits]\nbody_bytes = 1K\nupload_bytes = 2K")
    for target, body in [
        ("/v1/datasets/d", b'{"kind": "points", "public": true}'.ljust(1024)),
        ("/v1/groundsets/g", b"id\na\nb\n".ljust(2048, b"\n")),
    ]:
        daemon.put(target, body + b"\n").problem(413, "too_large")
        daemon.put(target, iter([body, b"\n"])).problem(413, "too_large")
        daemon.put(target, iter([body])).expect(201)


def test_a_bad_row_is_answered_before_the_upload_ends(shared):
    with Wire(shared) as wire:
        wire.stream("POST", f"/v1/datasets/{shared.dataset()}/agents").chunk(b"lat,lon\n1,2\n91,2\n")
        while not wire.has_news(0.01):
            wire.chunk(b"1,2\n" * 50000)
        assert wire.reply().problem(422, "bad_row")["line"] == 3


def test_a_refusal_waits_for_the_end_of_the_body_on_request(launch):
    daemon = launch(config="[limits]\nupload_bytes = 1M\nidle_seconds = 2")
    target = f"/v1/datasets/{daemon.dataset()}/agents"
    for ending in (b"", b"1,2\n" * 300000, None):
        with Wire(daemon) as wire:
            wire.head("POST", target, "Transfer-Encoding: chunked", "X-Answer-After-Body: 1")
            assert not wire.chunk(b"lat,lon\n91,2\n" + b"1,2\n" * 200000).has_news(0.3)
            if ending is not None:
                wire.chunk(ending)
            else:
                daemon.wait_for_log(r"(code=bad_row[^\0]*){3}")
                wire.chunk(b"1,2\n")
            wire.reply().problem(422, "bad_row")


def test_a_client_that_reads_only_after_sending_still_gets_the_refusal(shared):
    shared.using("wrong").put("/v1/groundsets/large", b"x" * (20 << 20)).problem(401, "unauthorized")
    shared.post("/v1/jobs", itertools.repeat(b" " * (1 << 20))).problem(413, "too_large")


def test_an_upload_that_breaks_off_is_cleared_away(daemon):
    name, rows = daemon.dataset(), city(20000)
    with Wire(daemon) as wire:
        wire.head("POST", f"/v1/datasets/{name}/agents", f"Content-Length: {len(rows) + 1}")
        wait_for_metric(daemon, "http_uploads", 1)
        wire.send(rows)
    wait_for_metric(daemon, "http_uploads", 0)
    daemon.wait_for_log(r"/agents name=\w+ status=499")
    assert daemon.post(f"/v1/datasets/{name}/agents", rows).expect(200)["duplicate"] is False


def test_silent_connections_are_closed(launch):
    daemon = launch(config=HASTY)
    with Wire(daemon) as fresh, Wire(daemon) as used, Wire(daemon) as stalled:
        used.request("GET", "/healthz").reply().expect(200)
        stalled.stream("PUT", "/v1/groundsets/g").chunk(b"id\n")
        stalled.reply().problem(408, "timeout", "too slowly")
        assert fresh.is_closed() and used.is_closed() and stalled.is_closed()


def test_trickling_does_not_keep_a_connection_alive(launch):
    daemon = launch(config=HASTY)
    for start in (
        lambda wire: wire.send(b"GET / HTTP/1.1\r\nX: "),
        lambda wire: wire.head("POST", "/v1/jobs", "Content-Length: 999"),
    ):
        with Wire(daemon) as wire:
            start(wire)
            for _ in range(100):
                if wire.has_news(0.1):
                    break
                wire.send(b" ")
            assert wire.has_news()
            wire.reply().problem(408, "timeout")


def test_a_slow_steady_upload_and_a_long_wait_outlast_the_idle_time(launch):
    daemon = launch(config="[limits]\nheader_seconds = 2\nidle_seconds = 2\nmin_bytes_per_second = 100")
    job = job_body(daemon.dataset(release_seconds=5), daemon.ground_set(city(9, ids=True)), insist=True)
    with Wire(daemon) as upload, Wire(daemon) as waiter:
        waiter.request("POST", "/v1/jobs?wait=60", job)
        upload.stream("POST", f"/v1/datasets/{job['dataset']}/agents").chunk(b"lat,lon\n")
        for _ in range(15):
            time.sleep(0.3)
            upload.chunk(b"1,2\n" * 25)
        assert upload.chunk(b"").reply().expect(200)["rows"] == 375
        assert waiter.reply().expect(200)["state"] == "done"


def test_a_client_that_does_not_read_its_answer_is_dropped(launch):
    daemon = launch(config="")
    name = daemon.ground_set("id,note\n" + "".join(f"{at},{'x' * 8000}\n" for at in range(2000)))
    # Only now, since the upload could not be sure of this pace.
    (daemon.folder / "hushpickd.conf").write_text("[limits]\nidle_seconds = 0.5\nmin_bytes_per_second = 1G")
    daemon.restart()
    with Wire(daemon) as wire:
        assert wire.request("GET", f"/v1/groundsets/{name}").has_news(20)
        wait_for_metric(daemon, "http_connections", 1)


def test_past_the_limit_on_connections_analysts_are_told_and_owners_get_in(launch):
    daemon = launch(config="[limits]\nconnections = 6")
    job = job_body(daemon.dataset(release_seconds=600), daemon.ground_set(city(9, ids=True)))
    first, second, third = (daemon.grant(job["dataset"]) for _ in range(3))
    wires = ExitStack()

    def joins(analyst, count):
        """The last one is turned away if the daemon has yet to see the connection of a probe close."""
        wire = wires.enter_context(Wire(daemon, analyst.token)).request("POST", "/v1/jobs?wait=300", job)
        wait_until(lambda: wire.has_news() or metrics(daemon)["http_waiting"] == count, "a wait or a refusal")
        return not wire.has_news()

    with wires:
        for count, analyst in enumerate([first] * 3 + [second] * 2 + [third], 1):
            if count == 4:
                first.get("/v1/whoami").problem(429, "rate_limited", "connections")
            wait_until(partial(joins, analyst, count), "a place")
        third.get("/v1/whoami").problem(503, "busy", "connections")
        daemon.using(None).get("/healthz").expect(200)
    wait_for_metric(daemon, "http_waiting", 0)
    wait_until(lambda: third.get("/v1/whoami").status == 200, "room")


@pytest.mark.parametrize(
    "said", [b"", b"GET /healthz HTTP/1.1\r\nContent-Length: 9\r\n\r\n"], ids=["mute", "stalled"]
)
def test_connections_without_a_token_give_way(launch, said):
    daemon = launch(config="[limits]\nconnections = 4\nheader_seconds = 600")
    analyst = daemon.grant()
    with ExitStack() as wires:
        for _ in range(100):
            wires.enter_context(Wire(daemon)).send(said)
        wait_until(lambda: analyst.get("/v1/whoami").status == 200, "room", seconds=20)


def test_half_of_the_uploads_are_kept_for_owners(launch):
    daemon = launch(config="[limits]\nuploads = 2")
    analyst = daemon.grant()
    with Wire(daemon, analyst.token) as first, Wire(daemon) as second:
        first.stream("PUT", "/v1/groundsets/a")
        wait_for_metric(daemon, "http_uploads", 1)
        analyst.put("/v1/groundsets/b", b"id\nx\n").problem(503, "busy", "uploads")
        second.stream("PUT", "/v1/groundsets/c")
        wait_for_metric(daemon, "http_uploads", 2)
        daemon.put("/v1/groundsets/d", b"id\nx\n").problem(503, "busy", "uploads")
        second.chunk(b"id\nx\n").chunk(b"").reply().expect(201)


def test_one_analyst_cannot_take_every_upload(shared):
    greedy, other = shared.grant(), shared.grant()
    with ExitStack() as wires:
        for _ in range(16):
            wires.enter_context(Wire(shared, greedy.token)).stream("PUT", "/v1/groundsets/slow")
        wait_for_metric(shared, "http_uploads", 16)
        greedy.put("/v1/groundsets/more", b"id\nx\n").problem(429, "rate_limited", "uploads")
        other.ground_set(b"id\nx\n")


def test_large_bodies_share_a_bound_and_small_ones_always_pass(daemon):
    analyst, padding = daemon.grant(), b" " * (32 << 20)
    with ExitStack() as wires:
        wires.enter_context(Wire(daemon, analyst.token)).stream("POST", "/v1/jobs").chunk(padding)
        wait_until(lambda: analyst.post("/v1/jobs", b"{}".ljust(100000)).status == 429, "a refusal")
        analyst.post("/v1/jobs", b"{}").expect(422)
        for other in (daemon, daemon.grant()):
            other.post("/v1/jobs", b"{}".ljust(100000)).expect(422)
    wait_until(lambda: analyst.post("/v1/jobs", b"{}".ljust(100000)).status == 422, "room")
    assert metrics(daemon)["http_waiting"] == 0


def rough_client(daemon, requests, seed):
    """Sends requests back to back, some damaged, in odd pieces, and leaves at any point and in any way."""
    draw = random.Random(seed)
    sent = bytearray(b"".join(draw.choices(requests, k=draw.randint(1, 3))))
    if draw.random() < 0.4:
        sent[draw.randrange(min(len(sent), 300))] = draw.choice(b"\0\r\n %:f\xff")
    if draw.random() < 0.5:
        del sent[draw.randrange(len(sent)) :]
    cuts = sorted(draw.randint(0, len(sent)) for _ in range(3))
    with Wire(daemon) as wire, suppress(ConnectionError):
        for start, end in itertools.pairwise([0, *cuts, len(sent)]):
            wire.send(sent[start:end]).has_news(draw.choice([0, 0, 0.003]))
        wire.has_news(draw.choice([0, 0.02]))
        wire.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", draw.random() < 0.5, 0))


def test_rough_clients_leave_nothing_behind(daemon):
    daemon.dataset(name="d", release_seconds=0.02)
    job, rows = json.dumps(job_body("d", daemon.ground_set(city(9, ids=True)))).encode(), city(40000)

    def request(line, body=b"", more="", token=daemon.token):
        framing = f"Content-Length: {len(body)}"
        if more == "chunked":
            framing, more, body = (
                "Transfer-Encoding: chunked",
                "",
                b"%x\r\n%s\r\n0\r\n\r\n" % (len(body), body),
            )
        return f"{line} HTTP/1.1\r\nAuthorization: Bearer {token}\r\n{framing}\r\n{more}\r\n".encode() + body

    requests = [
        request("GET /"),
        request("GET /v1/jobs?limit=1"),
        request("PUT /v1/groundsets/g", rows, token="x"),
    ]
    for more in ("", "chunked", "Expect: 100-continue\r\n", "X-Answer-After-Body: 1\r\n"):
        requests += [
            request("POST /v1/jobs?wait=9", job, more),
            request("POST /v1/datasets/d/agents?dry_run=1", rows, more),
        ]
        requests.append(request("POST /v1/datasets/d/agents", b"lat,lon\n91,0\n" + rows, more))
    with ThreadPoolExecutor(8) as clients:
        seeds = range(int(os.environ.get("HUSHPICK_ROUGH_CLIENTS", 300)))
        list(clients.map(lambda seed: rough_client(daemon, requests, seed), seeds))

    for gauge, idle in [("http_connections", 1), ("http_uploads", 0), ("http_waiting", 0)]:
        wait_for_metric(daemon, gauge, idle)
    assert "level=error" not in daemon.log and daemon.maintain("--check").returncode == 0
