#!/usr/bin/python3
"""Capacities, spacing and phases: their time on a sketch, and their value beside the best that can be found.

The people are made up, or come from a CSV file of latitudes and longitudes. Capacities are set beside
the integer programme, which SciPy's milp solves for the very same points.
"""

import argparse
import time
from itertools import accumulate
from typing import Any

import numpy as np
from daemon import Daemon, Json, running_daemon
from scipy import optimize, sparse  # type: ignore[import]

METRES = 111_195
RANDOM = np.random.default_rng(1)


def city(people: int) -> Any:
    """Forty neighbourhoods of uneven size, in metres, within about 12 km."""
    centres, spreads = RANDOM.normal(0, 2500, (40, 2)), RANDOM.uniform(150, 900, (40, 1))
    homes = RANDOM.choice(40, people, p=RANDOM.dirichlet(np.ones(40)))
    return centres[homes] + spreads[homes] * RANDOM.normal(size=(people, 2))


def store(daemon: Daemon, points: Any, sites: Any, **declaration: Any) -> Json:
    rows = "lat,lon\n" + "".join(f"{y / METRES:.7f},{x / METRES:.7f}\n" for x, y in points)
    items = [{"id": str(at), "lat": y / METRES, "lon": x / METRES} for at, (x, y) in enumerate(sites)]
    return {
        "dataset": daemon.dataset("points", rows.encode(), **declaration),
        "ground_set": daemon.ground_set(items),
    }


def timed(daemon: Daemon, body: Json) -> tuple[float, Json]:
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        answer = daemon.send("POST", "/v1/previews", body)
        seconds.append(time.perf_counter() - start)
    return min(seconds), answer


def previews(daemon: Daemon, points: Any, sites: Any) -> None:
    subject = store(daemon, points, sites, figures=True)
    subject["sketch"] = daemon.finish("/v1/sketches", {**subject, "privacy": {"epsilon": 1}})["id"]
    twenty = {"type": "uniform", "rank": 20}
    for objective in ({"type": "facility", "scale": 2000}, {"type": "radius", "radius": 700}):
        cases: dict[str, Json] = {
            "plain": {},
            "spacing": {"matroid": {"type": "spacing", "distance": 800, "rank": 20}},
            "phases": {"phases": [5, 5, 10]},
            "capacities": {"objective": {**objective, "capacity": len(points) / 30}},
        }
        for name, more in cases.items():
            seconds, _ = timed(daemon, {**subject, "objective": objective, "matroid": twenty, **more})
            print(f"{objective['type']}, a preview on a sketch, {name}: {seconds:.3f} s")


def phases(daemon: Daemon, points: Any, sites: Any) -> None:
    public = store(daemon, points, sites, public=True)
    for objective in ({"type": "facility", "scale": 2000}, {"type": "radius", "radius": 500}):
        asked = {**public, "objective": objective}

        def value(selected: list[Any], asked: Json = asked) -> float:
            return float(daemon.send("POST", "/v1/evaluations", {**asked, "selected": selected})["value"])

        best = [
            value(daemon.choose({**asked, "matroid": {"type": "uniform", "rank": rank}}))
            for rank in (10, 20, 40)
        ]
        phased = {**asked, "matroid": {"type": "uniform", "rank": 40}, "phases": [10, 10, 20]}
        for name, privacy in (("no noise", None), ("epsilon 1", {"epsilon": 1})):
            plan = daemon.finish("/v1/jobs", {**phased, "privacy": privacy})["phases"]
            shares = [
                f"{value(built) / most:.3f}" for built, most in zip(accumulate(plan), best, strict=True)
            ]
            print(f"{objective['type']}, {name}: phases of {', '.join(shares)} of the best plans")


def exact(worths: Any, capacity: float, rank: int, seconds: float) -> Any:
    """The variables are each pair's share of a person, and then whether each site is open."""
    people, sites = np.nonzero(worths)
    pairs, count = len(people), worths.shape[1]
    by_person = sparse.csr_matrix((np.ones(pairs), (people, np.arange(pairs))), (len(worths), pairs))
    by_site = sparse.csr_matrix((np.ones(pairs), (sites, np.arange(pairs))), (count, pairs))
    rules = sparse.bmat(
        [
            [by_person, None],
            [by_site, -capacity * sparse.eye(count)],
            [sparse.eye(pairs), -by_site.T],
            [None, np.ones((1, count))],
        ]
    )
    limits = np.r_[np.ones(len(worths)), np.zeros(count + pairs), rank]
    return optimize.milp(
        np.r_[-worths[people, sites], np.zeros(count)],
        constraints=optimize.LinearConstraint(rules, -np.inf, limits),
        integrality=np.r_[np.zeros(pairs), np.ones(count)],
        bounds=optimize.Bounds(0, 1),
        options={"time_limit": seconds},
    )


def beside_milp(daemon: Daemon, points: Any, sites: Any, seconds: float) -> None:
    subject = store(daemon, points, sites, public=True)
    distances = np.linalg.norm(points[:, None] - sites[None], axis=2)
    capacity = len(points) // 30
    cases: list[tuple[Json, Any]] = [
        ({"type": "facility", "scale": 1000}, np.maximum(0, 1 - distances / 1000)),
        ({"type": "radius", "radius": 700}, 1.0 * (distances <= 700)),
    ]
    for objective, worths in cases:
        asked = {
            **subject,
            "objective": {**objective, "capacity": capacity},
            "matroid": {"type": "uniform", "rank": 20},
        }
        start = time.perf_counter()
        value = daemon.send("POST", "/v1/previews", asked)["mean"] * len(points)
        middle = time.perf_counter()
        result = exact(worths, capacity, 20, seconds)
        found, bound = -(result.fun or 0), -(result.mip_dual_bound or 0)
        print(f"{objective['type']}, {len(sites)} sites: {value:.1f} in {middle - start:.1f} s")
        print(f"    milp: {found:.1f} in {time.perf_counter() - middle:.1f} s, and at most {bound:.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--points", help="a CSV file with a heading, whose first columns are latitude and longitude"
    )
    parser.add_argument("--milp-seconds", type=float, default=60, help="0 leaves that comparison out")
    options = parser.parse_args()
    points = city(100_000)
    if options.points:
        lat, lon = RANDOM.permutation(np.loadtxt(options.points, delimiter=",", skiprows=1, usecols=(0, 1))).T
        points = (
            METRES * np.c_[(lon - np.median(lon)) * np.cos(np.radians(np.median(lat))), lat - np.median(lat)]
        )
    sites = points[-500:] + RANDOM.normal(0, 200, (500, 2))
    with running_daemon() as daemon:
        previews(daemon, points, sites)
        phases(daemon, points[:10_000], sites)
        for count in (60, 500) if options.milp_seconds else ():
            beside_milp(daemon, points[:1000], sites[:count], options.milp_seconds)


if __name__ == "__main__":
    main()
