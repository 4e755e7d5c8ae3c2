#!/usr/bin/python3
"""Measures plans for groups on one sketch, and what fair plans do for the worst-served."""

import csv
import gzip
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np
from daemon import Daemon, Json, running_daemon
from inputs import Floats, arguments, as_sites, print_table, read_stations, read_table, uniform
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
HOURS = {"night": [22, 5], "morning": [5, 10], "day": [10, 16], "evening": [16, 22]}
GROUPS = {
    "time": {"column": "when", "hours": HOURS},
    "day": {"column": "when", "weekdays": {"weekend": ["sat", "sun"]}},
}
METRES_IN_A_DEGREE = 111195.0


class Case(NamedTuple):
    job: Json
    metres: Floats  # from each site to each person
    hours: Floats
    weekends: Mask

    def served(self, chosen: list[int]) -> Mask:
        served: Mask = self.metres[chosen].min(axis=0) <= self.job["objective"]["radius"]
        return served

    def rows(self, where: Json) -> Mask:
        start, end = HOURS[where["time"]]
        on_day = self.weekends == (where["day"] == "weekend") if "day" in where else True
        rows: Mask = ((self.hours - start) % 24 < (end - start) % 24) & on_day
        return rows

    def random_and_greedy(self, rows: Mask) -> tuple[float, float]:
        near, rank = self.metres[:, rows] <= self.job["objective"]["radius"], self.job["matroid"]["rank"]
        served, random = np.zeros(near.shape[1], bool), np.random.default_rng(0)
        for _ in range(rank):
            served |= near[near[:, ~served].sum(axis=1).argmax()]
        chance = [near[random.choice(len(near), rank, False)].any(axis=0).mean() for _ in range(200)]
        return float(np.mean(chance)), float(served.mean())


def make_case(
    daemon: Daemon, places: Floats, times: list[datetime], sites: list[Json], radius: int, rank: int
) -> Case:
    lines = (f"{time.isoformat()},{lat},{lon}" for time, (lat, lon) in zip(times, places, strict=True))
    file = "\n".join(["when,lat,lon", *lines]).encode()
    job = {
        "dataset": daemon.dataset("points", file, groups=GROUPS, unit="row", release_seconds=0),
        "ground_set": daemon.ground_set(sites),
        "objective": {"type": "radius", "radius": radius},
        "matroid": uniform(rank),
    }
    stretch = METRES_IN_A_DEGREE * np.array([1, np.cos(np.radians(np.median(places[:, 0])))])
    metres = [
        np.hypot(*((places - [site["lat"], site["lon"]]) * stretch).T).astype(np.float32) for site in sites
    ]
    hours, weekends = zip(*((time.hour, time.weekday() > 4) for time in times), strict=True)
    return Case(job, np.array(metres), np.array(hours), np.array(weekends))


def pickups(daemon: Daemon, data: Path) -> Case:
    rows = read_table(data / "uber/jun14.csv")
    rows = [rows[at] for at in np.random.default_rng(0).permutation(len(rows))[:30000]]
    times = [datetime.strptime(row["Date/Time"], "%Y/%m/%d %H:%M:%S") for row in rows]
    places = np.array([(row["Lat"], row["Lon"]) for row in rows], float)
    return make_case(daemon, places, times, as_sites(*read_stations(data)), 500, 15)


def bike_trips(daemon: Daemon, data: Path) -> Case:
    with gzip.open(data / "portland/biketown-2018-07.csv.gz", "rt") as text:
        rows = [row for row in csv.DictReader(text) if row["StartLatitude"] and row["StartTime"]]
    times = [datetime.strptime(f"{row['StartDate']} {row['StartTime']}", "%m/%d/%Y %H:%M") for row in rows]
    places = np.array([(row["StartLatitude"], row["StartLongitude"]) for row in rows], float)
    low, high = np.quantile(places, [0.01, 0.99], axis=0)
    grid = np.linspace(low, high, 30)
    return make_case(
        daemon,
        places,
        times,
        as_sites(np.array([(lat, lon) for lat in grid[:, 0] for lon in grid[:, 1]])),
        400,
        20,
    )


def sketches(daemon: Daemon, case: Case, epsilon: float, runs: int) -> list[Json]:
    """The job on each of so many new sketches."""
    body = {
        "dataset": case.job["dataset"],
        "ground_set": case.job["ground_set"],
        "privacy": {"epsilon": epsilon},
    }
    return [{**case.job, "sketch": daemon.finish("/v1/sketches", body)["id"]} for _ in range(runs)]


def plans_for_groups(daemon: Daemon, case: Case, wheres: list[Json], epsilon: float, runs: int) -> list[str]:
    """The mean quality over the groups: of everyone's plan, and of each one's own."""
    jobs, scores = sketches(daemon, case, epsilon, runs), []
    everyones = [case.served(daemon.choose(job)) for job in jobs]
    for where in wheres:
        rows = case.rows(where)
        low, high = case.random_and_greedy(rows)
        own = [case.served(daemon.choose({**job, "where": where})) for job in jobs]
        scores.append(
            [[(served[rows].mean() - low) / (high - low) for served in way] for way in (everyones, own)]
        )
    return [f"{way.mean():.3f} ± {way.std() / np.sqrt(runs - 1):.3f}" for way in np.mean(scores, axis=0)]


def worst_and_total(daemon: Daemon, case: Case, parts: list[Mask], jobs: list[Json]) -> list[str]:
    answers = [case.served(daemon.choose(job)) for job in jobs]
    worst = np.mean([min(served[rows].mean() for rows in parts) for served in answers])
    return [f"{worst:.1%}", f"{np.mean(answers):.1%}"]


def main() -> None:
    options = arguments(__doc__, runs=20)
    with running_daemon() as daemon:
        city, bikes = pickups(daemon, options.data), bike_trips(daemon, options.data)
        eight = [{"time": time, "day": day} for time in HOURS for day in ("weekend", "other")]
        cases = {
            "pickups in eight groups": (city, eight),
            "bike trips in the morning": (bikes, [{"time": "morning"}]),
        }
        print_table(
            "Quality for a group, on one sketch",
            ["Problem", "ε", "Everyone's plan", "The group's own"],
            (
                [name, epsilon, *plans_for_groups(daemon, case, wheres, epsilon, options.runs)]
                for name, (case, wheres) in cases.items()
                for epsilon in (0.1, 1)
            ),
        )
        boroughs = np.array(read_stations(options.data)[1])[city.metres.argmin(axis=0)]
        # Nearly all who are nearest to a station on Staten Island are at Newark Airport, beyond any reach.
        parts = [boroughs == each for each in ("M", "Bk", "Q", "Bx")]
        paid: Json = {**city.job, "privacy": {"epsilon": 1}}
        fair: Json = {"fair": {"area": "part"}}
        ways: dict[str, list[Json]] = {
            "plain": [paid] * options.runs,
            "3 sites in each borough": [{**paid, "matroid": {"type": "partition", "by": "part", "limit": 3}}]
            * options.runs,
            "fair": [{**paid, **fair}] * options.runs,
            "fair, on a sketch": [{**job, **fair} for job in sketches(daemon, city, 1, options.runs)],
        }
        print_table(
            "Pickups served at epsilon 1, by borough",
            ["Plan", "The worst but Staten Island", "Everyone"],
            ([name, *worst_and_total(daemon, city, parts, jobs)] for name, jobs in ways.items()),
        )


if __name__ == "__main__":
    main()
