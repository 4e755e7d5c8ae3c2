"""Can anyone tell by the clock whether one person is in a dataset? docs/timing.md has the results.

Usage: bench/timing.py [PART...] [--runs N]

rows     one person with two rows among three million, timed by an analyst, a monitor and an outsider
control  the same with holding off, and a pair of datasets that they must then tell apart
rater    one person who makes a job many times as slow
waits    how long the owner and an analyst wait for the same job
places, trips, streets, vectors, baskets, ratings, edges, tables
         what the worst person adds to each way of using such data, at its usual size and at ten times it

It makes its own data, and needs an idle machine. It exits with 1 if a held job gives a person away, a
control does not, a job overruns, the worst person takes more than is allowed, or a hold is over 1 s plus ten
times the owner's time.
"""

import argparse
import copy
import math
import os
import random
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import timing_cases as cases
from daemon import Daemon, Json, running_daemon
from timing_cases import Case

WORKERS = len(os.sched_getaffinity(0))  # as the daemon has by default
SLOT_MARGIN = 4
Times = dict[str, float]


def with_token(owner: Daemon, *datasets: str, **more: str) -> Daemon:
    grant: Json = {"name": f"token{next(owner.numbers)}"}
    if datasets:
        grant |= {"role": "analyst", "datasets": datasets}
    client = copy.copy(owner)
    client.headers = {"Authorization": f"Bearer {owner.send('POST', '/v1/tokens', grant | more)['token']}"}
    return client


def seconds_of(action: Callable[[], object], clock: Callable[[], float] = time.monotonic) -> float:
    start = clock()
    action()
    return clock() - start


def held_job(owner: Daemon, analyst: Daemon, route: str, body: Json) -> tuple[float, bool]:
    """How long the analyst waits, and whether the job overran."""
    start = time.monotonic()
    name = analyst.finish(route, body)["id"]
    waited, job = time.monotonic() - start, owner.send("GET", f"/v1/jobs/{name}")
    if job.get("stand_in"):
        raise RuntimeError(f"a job gave no real answer: {job}")
    return waited, "overran" in job


def watch(action: Callable[[], object], views: dict[str, Callable[[], object]]) -> Times:
    """Polls each view during the action, and gives the time at which it first changes."""

    def poll(view: Callable[[], object], before: object) -> float:
        while view() == before:
            time.sleep(0.002)
        return time.monotonic() - start

    with ThreadPoolExecutor(len(views)) as pool:
        before, start = {who: view() for who, view in views.items()}, time.monotonic()
        polls = {who: pool.submit(poll, view, before[who]) for who, view in views.items()}
        action()
        return {who: each.result() for who, each in polls.items()}


def ends_in_metrics(monitor: Daemon) -> list[str]:
    """The count of ended jobs, and that of the answered requests for them."""
    marks = ("hushpick_jobs_ended_total", 'hushpick_http_requests_total{method="POST"')
    return [line for line in monitor.fetch("GET", "/metrics").decode().splitlines() if line.startswith(marks)]


def best_accuracy(one: list[float], other: list[float]) -> float:
    """Of the best threshold, in either direction, chosen afterwards."""
    right = [sum(each <= cut for each in one) + sum(each > cut for each in other) for cut in one + other]
    total = len(one) + len(other)
    return max(max(right), total - min(right)) / total


def beats_chance(title: str, pair: list[str], observe: Callable[[str], Times], runs: int) -> list[bool]:
    """For each observer, by the Kolmogorov-Smirnov test, which is wrong once in 1,000 times."""
    draw = random.Random(1)
    seen: dict[str, tuple[list[float], list[float]]] = {}
    for _ in range(runs):
        for side in draw.sample((0, 1), 2):
            for who, seconds in observe(pair[side]).items():
                seen.setdefault(who, ([], []))[side].append(seconds)
    for who, sides in seen.items():
        medians = " | ".join(f"{statistics.median(side) * 1000:,.0f} ms" for side in sides)
        print(f"| {title} | {who} | {medians} | {best_accuracy(*sides):.0%} |", flush=True)
    return [best_accuracy(*sides) > 0.5 + math.sqrt(-math.log(0.0005) / runs) / 2 for sides in seen.values()]


def stop_holding(daemon: Daemon, names: list[str]) -> None:
    for name in names:
        daemon.send("PATCH", f"/v1/datasets/{name}", {"release_seconds": 0})


DETECTION = "| Datasets | Who times what | Without | With | Best threshold is right |\n|---|---|---|---|---|"


def rows(held: bool, daemon: Daemon, runs: int) -> bool:
    """The person adds no time to speak of. So the control has the same rows with and without ids: that is the
    difference which they would make if one repeated id had everyone's rows grouped."""
    people = cases.riders(3_000_000)
    pair = [cases.RIDERS.upload(daemon, people + more) for more in (b"", b"x,40.7,-74\nx,40.8,-74\n")]
    plain = cases.PLACES.upload(daemon, cases.places(3_000_000))
    analyst, monitor = with_token(daemon, *pair, plain), with_token(daemon, role="monitor")
    outsider = with_token(daemon, *pair, plain, access="sketches")
    far_away = daemon.ground_set([{"id": at, "lat": 10 + at, "lon": 10 + at} for at in range(2)])
    views: dict[str, Callable[[], object]] = {
        "a monitor, the owner's sketch": partial(ends_in_metrics, monitor),
        "a sketches-only token, the same": partial(outsider.send, "GET", "/v1/sketches?limit=1"),
    }
    overruns = []

    def observe(name: str) -> Times:
        body = {"dataset": name, "ground_set": far_away, "privacy": {"epsilon": 0.01}}
        waited, overran = held_job(daemon, analyst, "/v1/sketches", body)
        overruns.append(overran)
        return {"an analyst, their own sketch": waited} | watch(
            partial(daemon.finish, "/v1/sketches", body), views
        )

    print(DETECTION)
    if held:
        seen = beats_chance("two rows, held", pair, observe, runs)
        print(f"{sum(overruns)} of {len(overruns)} jobs overran")
        return not any(seen + overruns)
    stop_holding(daemon, [*pair, plain])
    seen = beats_chance("two rows, not held", pair, observe, runs)
    return all(beats_chance("control, not held", [plain, pair[0]], observe, runs)) and not any(seen)


def rater(daemon: Daemon, runs: int) -> bool:
    route, job = Case("", cases.RATINGS, 0, cases.CLIMB | cases.rank(45) | cases.ALL_SAMPLED, 1000).request(
        daemon
    )
    few, critic = cases.RATINGS.agents(200), cases.baskets(1, 1000, "critic", rated=True)
    pair = [cases.RATINGS.upload(daemon, few), cases.RATINGS.upload(daemon, few, critic)]
    analyst, monitor = with_token(daemon, *pair), with_token(daemon, role="monitor")

    def last_done(name: str) -> object:
        listed = analyst.send("GET", f"/v1/jobs?dataset={name}&limit=2")["jobs"]
        return next(each["id"] for each in listed if each["state"] == "done")

    def observe(name: str) -> Times:
        body, start = job | {"dataset": name}, time.monotonic()
        batch = [analyst.send("POST", route, body)["id"] for _ in range(WORKERS + 1)]
        ends = []
        for each in batch:
            analyst.send("GET", f"/v1/jobs/{each}?wait=300")
            ends.append(time.monotonic() - start)
        views: dict[str, Callable[[], object]] = {
            "an analyst, the owner's job": partial(last_done, name),
            "a monitor, the owner's job": partial(ends_in_metrics, monitor),
        }
        own = {"an analyst, their own job": ends[0], "an analyst, a job behind it": ends[-1]}
        return own | watch(partial(daemon.finish, route, body), views)

    print(DETECTION)
    held = beats_chance("a rater, held", pair, observe, runs)
    stop_holding(daemon, pair)
    return all(beats_chance("a rater, not held", pair, observe, runs)) and not any(held)


def waits(daemon: Daemon, _: int) -> bool:
    print("| Job | Owner, first job | Owner, later | Analyst |\n|---|---|---|---|")
    passed = True
    for case in cases.WAITS:
        route, body = case.request(daemon)
        # Two datasets, so that each token's first job loads its rows, as after a restart.
        own, held = (
            body | {"dataset": case.data.upload(daemon, case.data.agents(case.agents))} for _ in range(2)
        )
        first, later = (seconds_of(partial(daemon.finish, route, own)) for _ in range(2))
        waited, overran = held_job(daemon, with_token(daemon, held["dataset"]), route, held)
        verdict = " overran" * overran + " too long" * (waited > 1 + 10 * first)
        print(f"| {case.title} | {first:.2f} s | {later:.2f} s | {waited:.2f} s{verdict} |", flush=True)
        passed &= not verdict
    return passed


def worst(kind: str, daemon: Daemon, _: int) -> bool:
    """The daemon has no cache here, so every job loads its rows. Plans and samples are random, so each job
    runs three times. The person adds too much if every run with them does, beside every run without."""
    data, usual, unfit = cases.KINDS[kind]
    processor_time = partial(time.clock_gettime, ~daemon.pid << 3 | 2)  # as clock_getcpuclockid() gives
    print(
        "| Data | Way | Processor time | The worst person adds | Allowed | Hold |\n|---|---|---|---|---|---|"
    )
    passed = True
    for count in (usual, 10 * usual):
        pair = [
            data.upload(daemon, data.agents(count)),
            data.upload(daemon, data.agents(count), data.worst_agent()),
        ]
        analyst = with_token(daemon, *pair)
        for way in (way for way in cases.WAYS if way not in unfit):
            route, body = Case(way, data, count, cases.WAYS[way]).request(daemon)
            runs = [
                seconds_of(partial(daemon.finish, route, body | {"dataset": name}), processor_time)
                for name in pair * 3
            ]
            without, with_them = sorted(runs[0::2]), sorted(runs[1::2])
            body["dataset"] = pair[1]
            allowed = analyst.send("POST", "/v1/estimates", body)["hold_seconds"] / SLOT_MARGIN
            waited, overran = held_job(daemon, analyst, route, body)
            verdict = " overran" * overran + " too much" * (with_them[0] - without[-1] > allowed)
            times = " | ".join(
                f"{each * 1000:,.0f} ms" for each in (without[0], with_them[0] - without[0], allowed, waited)
            )
            print(f"| {count:,} {kind} | {way} | {times}{verdict} |", flush=True)
            passed &= not verdict
    return passed


PARTS: dict[str, Callable[[Daemon, int], bool]] = {
    "rows": partial(rows, True),
    "control": partial(rows, False),
    "rater": rater,
    "waits": waits,
    **{kind: partial(worst, kind) for kind in cases.KINDS},
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", help="all of them by default")
    parser.add_argument("--runs", type=int, default=12, help="on each of two datasets that are compared")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part called {min(unknown)}")
    passed = True
    for part in arguments.parts or PARTS:
        with running_daemon("[jobs]\ncache_bytes = 1\n" if part in cases.KINDS else "") as daemon:
            passed &= PARTS[part](daemon, arguments.runs)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
