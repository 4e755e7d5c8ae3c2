"""Can an analyst tell by the clock whether one person is in a dataset? docs/timing.md has the results.

Usage: bench/timing.py [baskets] [ratings] [batch] [slots] [--runs N]

baskets  times jobs on two datasets that differ in one person, held and, as a control, not held
ratings  does the same with an objective under which that person costs far more
batch    sends many long jobs at once, and one behind rehearsals, and counts the stand-ins
slots    sets the time that jobs of many kinds take beside the slots that they are given

It makes its own data, and exits with 1 if a held job gives the person away, the control does not, or a job
answers with a stand-in.
"""

import argparse
import copy
import os
import random
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from functools import partial

from daemon import Daemon, Json, running_daemon

BASKETS = 20000
RARE_ITEMS = [f"rare{number}" for number in range(100)]
# All 100 items would be a foregone answer, and the tight calibration would seldom sample the person.
RATINGS_JOB = {
    "objective": {"type": "best-rating"},
    "matroid": {"type": "uniform", "rank": 99},
    "eta": 0.03,
    "calibration": "published",
    "privacy": {"epsilon": 0.01, "delta": 1e-6},
}
MOST_ACCURACY = 0.7
WORKERS = len(os.sched_getaffinity(0))  # as the daemon has by default


def as_analyst(owner: Daemon, *datasets: str) -> Daemon:
    grant = {"name": f"analyst{next(owner.numbers)}", "role": "analyst", "datasets": datasets}
    analyst = copy.copy(owner)
    analyst.headers = {"Authorization": f"Bearer {owner.send('POST', '/v1/tokens', grant)['token']}"}
    return analyst


def seconds_of(action: Callable[[], object]) -> float:
    start = time.monotonic()
    action()
    return time.monotonic() - start


def places(count: int, seed: int, rows_each: int = 1) -> bytes:
    draw = random.Random(seed)
    rows = (f"{draw.gauss(40.75, 0.04):.5f},{draw.gauss(-74, 0.04):.5f}" for _ in range(count * rows_each))
    if rows_each == 1:
        return "\n".join(["lat,lon", *rows]).encode()
    return "\n".join(
        ["agent,lat,lon", *(f"p{at // rows_each},{row}" for at, row in enumerate(rows))]
    ).encode()


def sites(daemon: Daemon, count: int) -> str:
    draw = random.Random(count)
    return daemon.ground_set(
        [
            {"id": at, "lat": draw.gauss(40.75, 0.04), "lon": draw.gauss(-74, 0.04), "zone": at % 5}
            for at in range(count)
        ]
    )


def baskets(count: int, *more: list[str]) -> bytes:
    draw = random.Random(count)
    common = ([f"item{item}" for item in draw.sample(range(200), draw.randint(1, 9))] for _ in range(count))
    rows = (f"p{agent},{item}" for agent, basket in enumerate([*common, *more]) for item in basket)
    return "\n".join(["agent,item", *rows]).encode()


def as_ratings(file: bytes) -> bytes:
    header, *rows = file.split(b"\n")
    return b"\n".join([header + b",value", *(row + b",0.5" for row in rows)])


def siting(dataset: str, ground_set: str, rank: int = 20, scale: int = 2000, **more: object) -> Json:
    return {
        "dataset": dataset,
        "ground_set": ground_set,
        "objective": {"type": "facility", "scale": scale},
        "matroid": {"type": "uniform", "rank": rank},
        "privacy": {"epsilon": 1},
        **more,
    }


def best_accuracy(one: list[float], other: list[float]) -> float:
    """Of the best threshold, in either direction, chosen afterwards. Chance gives 0.6 at 40 a side."""
    right = [sum(each <= cut for each in one) + sum(each > cut for each in other) for cut in one + other]
    total = len(one) + len(other)
    return max(max(right), total - min(right)) / total


def observe(owner: Daemon, analyst: Daemon, job: Json, free_job: Json) -> dict[str, float]:
    """Takes every worker with the job, so that a free job has to queue behind it."""
    with ThreadPoolExecutor(WORKERS) as pool:
        start = time.monotonic()
        sent = [analyst.send("POST", "/v1/jobs", job) for _ in range(WORKERS)]
        behind = pool.submit(seconds_of, partial(analyst.finish, "/v1/jobs", free_job))
        analyst.send("GET", f"/v1/jobs/{sent[0]['id']}?wait=300")
        own = time.monotonic() - start
    ended = [owner.send("GET", f"/v1/jobs/{each['id']}?wait=300") for each in sent]
    if any(each["state"] != "done" or each.get("stand_in") for each in ended):
        raise RuntimeError(f"a job gave no real answer: {ended}")
    return {"the job itself": own, "a free job behind it": behind.result()}


def observe_beside(analyst: Daemon, job: Json, free_job: Json) -> dict[str, float]:
    """Leaves a worker free, and keeps it busy for the first 0.3 s of the slot."""
    sent = analyst.send("POST", "/v1/jobs", job)
    times: list[float] = []
    while sum(times) < 0.3:
        times.append(seconds_of(partial(analyst.finish, "/v1/jobs", free_job)))
    analyst.send("GET", f"/v1/jobs/{sent['id']}?wait=300")
    return {"free jobs beside it": statistics.mean(times)}


def observe_owner(owner: Daemon, analyst: Daemon, job: Json) -> dict[str, float]:
    start = time.monotonic()
    analyst.send("GET", f"/v1/jobs/{owner.send('POST', '/v1/jobs', job)['id']}?wait=300")
    return {"the owner's job, watched": time.monotonic() - start}


def compare(daemon: Daemon, runs: int, kind: str, setting: Json) -> dict[str, float]:
    """Prints a row for each thing that was timed, and gives its accuracy."""
    files = baskets(BASKETS), baskets(BASKETS, RARE_ITEMS)
    names = [
        daemon.dataset(kind, file if kind == "baskets" else as_ratings(file), **setting) for file in files
    ]
    public = daemon.dataset("points", places(20000, 1), public=True)
    analyst = as_analyst(daemon, *names, public)
    free_job = siting(public, sites(daemon, 200), algorithm="greedy", privacy=None)
    job: Json = {
        "ground_set": daemon.ground_set([{"id": item} for item in RARE_ITEMS]),
        "objective": {"type": "cut"},
        "matroid": {"type": "uniform", "rank": 100},
        "algorithm": "measured-greedy",
        "eta": 0.01,
        "privacy": {"epsilon": 0.01},
    }
    if kind == "ratings":
        job |= RATINGS_JOB
    draw = random.Random(1)
    seen: dict[str, tuple[list[float], list[float]]] = {}
    for _ in range(runs):
        for side in draw.sample((0, 1), 2):
            asked = {**job, "dataset": names[side]}
            times = observe(daemon, analyst, asked, free_job) | observe_beside(analyst, asked, free_job)
            for what, seconds in (times | observe_owner(daemon, analyst, asked)).items():
                seen.setdefault(what, ([], []))[side].append(seconds)
    accuracy = {what: best_accuracy(*sides) for what, sides in seen.items()}
    for what, sides in seen.items():
        medians = " | ".join(f"{statistics.median(side) * 1000:,.0f} ms" for side in sides)
        print(
            f"| {'off' if setting else 'default'} | {what} | {medians} | {accuracy[what]:.0%} |", flush=True
        )
    return accuracy


def neighbours(kind: str, daemon: Daemon, runs: int) -> bool:
    print("| Holding | What is timed | Without the person | With | Best threshold is right |")
    print("|---|---|---|---|---|")
    held, control = compare(daemon, runs, kind, {}), compare(daemon, runs, kind, {"release_seconds": 0})
    # Jobs that run side by side share the machine's cores and caches, which no slot hides.
    hidden = [what for what in held if what != "free jobs beside it"]
    return all(held[what] <= MOST_ACCURACY < control[what] for what in hidden)


def report_ends(daemon: Daemon, what: str, sent: list[Json]) -> bool:
    late, ended = [], []
    for job in sent:
        ended.append(daemon.send("GET", f"/v1/jobs/{job['id']}?wait=300"))
        late.append(time.time() - datetime.fromisoformat(job["release_at"]).timestamp())
    real: int = sum(job["state"] == "done" and not job.get("stand_in") for job in ended)
    on_time = sum(0 <= seconds < 1.2 for seconds in late)
    print(
        f"{what}: {real} of {len(sent)} real answers, {on_time} in the second that was promised", flush=True
    )
    return real == len(sent)


def batch(daemon: Daemon, _: int) -> bool:
    name = daemon.dataset("points", places(200000, 2))
    job = siting(name, sites(daemon, 5000), rank=200, scale=50000, algorithm="composition-greedy")
    with ThreadPoolExecutor(WORKERS) as pool:
        work = max(pool.map(seconds_of, [partial(daemon.finish, "/v1/jobs", job)] * WORKERS))
    daemon.send("PATCH", f"/v1/datasets/{name}", {"release_seconds": round(2 * work, 1)})
    sent = [daemon.send("POST", "/v1/jobs", job) for _ in range(20)]
    whole = report_ends(daemon, f"20 jobs of {work:.1f} s at once, release_seconds {2 * work:.1f}", sent)

    public = daemon.dataset("points", places(200000, 3), public=True)
    outsider = as_analyst(daemon, public)
    rehearsal = {key: job[key] for key in ("ground_set", "objective", "matroid")} | {"dataset": public}
    rehearsals = [outsider.send("POST", "/v1/rehearsals", rehearsal) for _ in range(WORKERS)]
    for what, body in (
        ("a tenth of the rank", job | {"matroid": {"type": "uniform", "rank": 20}}),
        ("one of them", job),
    ):
        whole &= report_ends(daemon, f"{what}, behind rehearsals", [daemon.send("POST", "/v1/jobs", body)])
    for each in rehearsals:
        outsider.send("DELETE", f"/v1/jobs/{each['id']}")
    return whole


def slot_cases(daemon: Daemon) -> list[tuple[str, str, bytes, Json]]:
    """A title, a kind of dataset, its file, and how the request differs from siting()."""
    zones = {"type": "partition", "by": "zone", "limit": 4}
    climb: Json = {"algorithm": "continuous-greedy"}
    shop: Json = {"ground_set": daemon.ground_set([{"id": f"item{at}"} for at in range(200)])}
    shop |= {"objective": {"type": "coverage"}}
    everything = [f"item{at}" for at in range(1000)]
    fan = climb | {
        "ground_set": daemon.ground_set([{"id": item} for item in everything]),
        "matroid": {"type": "uniform", "rank": 100},
    }
    ratings = "\n".join(["agent,item,value", *(f"fan,{item},0.5" for item in everything)]).encode()
    sketch = {"route": "/v1/sketches", "objective": None, "matroid": None}
    figure = {"route": "/v1/figures", "matroid": None, "selected": list(range(20))}
    small, large = places(10000, 4), places(1000000, 5)
    return [
        ("10,000 places", "points", small, {}),
        ("10,000 places, under quotas", "points", small, {"matroid": zones}),
        ("10,000 places, `continuous-greedy`", "points", small, climb),
        ("10,000 places, 5,000 sites", "points", small, {"ground_set": sites(daemon, 5000)}),
        ("10,000 places, a sketch", "points", small, sketch),
        ("10,000 places, a figure", "points", small, figure),
        ("10,000 riders with 20 places each", "points", places(10000, 6, 20), {}),
        ("1,000,000 places", "points", large, {}),
        ("1,000,000 places, a sketch", "points", large, sketch),
        ("1,000,000 places, a figure", "points", large, figure),
        ("20,000 baskets", "baskets", baskets(20000), shop),
        ("20,000 baskets, `continuous-greedy`", "baskets", baskets(20000), shop | climb),
        ("300,000 baskets", "baskets", baskets(300000), shop),
        (
            "one basket of 1,000 items",
            "baskets",
            baskets(0, everything),
            fan | {"objective": {"type": "proportional"}},
        ),
        ("one rater of 1,000 items", "ratings", ratings, fan | {"objective": {"type": "best-rating"}}),
    ]


def slots(daemon: Daemon, _: int) -> bool:
    stations = sites(daemon, 500)
    print("| Job | The owner waits | First slot | An analyst waits | Overran |\n|---|---|---|---|---|")
    for what, kind, file, more in slot_cases(daemon):
        route = more.get("route", "/v1/jobs")
        # Two datasets, so that each job loads its rows from a cold cache.
        bodies = (siting(daemon.dataset(kind, file, figures=True), stations) | more for _ in range(2))
        own, held = (
            {key: value for key, value in body.items() if value and key != "route"} for body in bodies
        )
        analyst = as_analyst(daemon, held["dataset"])
        work = seconds_of(partial(daemon.finish, route, own))
        slot = analyst.send("POST", "/v1/estimates", held)["hold_seconds"]
        wait = seconds_of(partial(analyst.finish, route, held))
        job = daemon.send("GET", f"/v1/jobs?dataset={held['dataset']}")["jobs"][0]
        overran = "yes" if job.get("overran") else "no"
        print(f"| {what} | {work:.3f} s | {slot:.2f} s | {wait:.2f} s | {overran} |", flush=True)
    return True


PARTS: dict[str, Callable[[Daemon, int], bool]] = {
    "baskets": partial(neighbours, "baskets"),
    "ratings": partial(neighbours, "ratings"),
    "batch": batch,
    "slots": slots,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", help="all of them by default")
    parser.add_argument("--runs", type=int, default=40, help="on each of the two datasets")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part called {min(unknown)}")
    passed = True
    for part in arguments.parts or PARTS:
        with running_daemon() as daemon:
            passed &= PARTS[part](daemon, arguments.runs)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
