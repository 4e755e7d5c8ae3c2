#!/usr/bin/python3
"""Times and memory through HTTP, with the ledger's commits, each beside its yardstick in the same run."""

import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

import baseline
import numpy as np
from daemon import Daemon, Json, running_daemon
from inputs import Floats, arguments, as_csv, as_sites, print_table, read_pickups, read_stations, uniform

MILLION, RANK, SCALES = 1_000_000, 20, (2000, 50000)
PRIVATE: Json = {"privacy": {"epsilon": 1}}
Result = TypeVar("Result")


class Bench:
    def __init__(self, data: Path, runs: int) -> None:
        self.runs = runs
        self.pickups = np.concatenate([read_pickups(data, month) for month in ("apr", "may", "jun", "sep")])
        self.stations = read_stations(data)[0]

    def timed(self, work: Callable[[], Result]) -> tuple[float, Result]:
        """The median, after one run that warms caches and compiles."""
        result, times = work(), []
        for _ in range(self.runs):
            start = time.perf_counter()
            result = work()
            times.append(time.perf_counter() - start)
        return statistics.median(times), result

    def scatter(self, places: Floats, count: int, degrees: float = 0.0003) -> Floats:
        random = np.random.default_rng(count)
        scattered: Floats = random.choice(places, count) + random.normal(scale=degrees, size=(count, 2))
        return scattered

    def job(self, daemon: Daemon, agents: Floats, sites: Floats, private: bool) -> Json:
        dataset = daemon.dataset("points", as_csv(agents), **({} if private else {"public": True}))
        return {
            "dataset": dataset,
            "ground_set": daemon.ground_set(as_sites(sites)),
            "objective": {"type": "facility", "scale": SCALES[0]},
            "matroid": uniform(RANK),
            **(PRIVATE if private else {"algorithm": "greedy"}),
        }

    def against_baseline(self) -> None:
        agents, rows = self.scatter(self.pickups, MILLION), []
        for scale in SCALES:
            theirs, plain = self.timed(partial(baseline.greedy, agents, self.stations, scale, RANK))
            best = baseline.value(agents, self.stations[plain], scale)
            for name, private in (("private auto", True), ("exact greedy", False)):
                with running_daemon() as daemon:
                    job = self.job(daemon, agents, self.stations, private)
                    job["objective"]["scale"] = scale
                    ours, chosen = self.timed(partial(daemon.choose, job))
                    share = baseline.value(agents, self.stations[chosen], scale) / best
                    times = [f"{ours * 1000:.0f} ms", f"{theirs * 1000:.0f} ms", f"{theirs / ours:.1f}"]
                    rows.append([name, scale, *times, f"{share:.2%}", f"{daemon.peak_megabytes():.0f} MB"])
        title = (
            f"A million agents; the baseline's matrix is {MILLION * len(self.stations) * 4 / 2**20:.0f} MB"
        )
        print_table(
            title, ["job", "scale", "time", "baseline", "times as fast", "value", "peak memory"], rows
        )

    def continuous(self) -> None:
        rows = []
        for private in (True, False):
            with running_daemon() as daemon:
                job = self.job(daemon, self.scatter(self.pickups, MILLION), self.stations, private)
                for scale in SCALES:
                    job["objective"]["scale"] = scale
                    plain, climbed = (
                        self.timed(partial(daemon.choose, job | {"algorithm": algorithm, "eta": 0.2}))[0]
                        for algorithm in ("greedy", "continuous-greedy")
                    )
                    times = [f"{plain * 1000:.0f} ms", f"{climbed * 1000:.0f} ms", f"{climbed / plain:.1f}"]
                    rows.append(["epsilon 1" if private else "none", scale, *times])
        print_table("A million agents", ["privacy", "scale", "greedy", "continuous-greedy", "ratio"], rows)

    def growth(self) -> None:
        shapes = [(agents, 500, RANK) for agents in (10_000, 100_000, MILLION, 10 * MILLION)]
        shapes += [(100_000, 5000, RANK), (100_000, 50_000, RANK), (100_000, 5000, 10 * RANK)]
        rows = []
        for agents, sites, rank in shapes:
            row: list[object] = [f"{agents:,}", f"{sites:,}", rank]
            for private in (True, False):
                with running_daemon() as daemon:
                    places = self.scatter(self.stations, sites, 0.003)
                    job = self.job(daemon, self.scatter(self.pickups, agents), places, private)
                    seconds = self.timed(partial(daemon.choose, job | {"matroid": uniform(rank)}))[0]
                    row += [f"{seconds * 1000:.1f} ms", f"{daemon.peak_megabytes():.0f} MB"]
            rows.append(row)
        header = ["agents", "items", "rank", "private auto", "peak memory", "exact greedy", "peak memory"]
        print_table(f"Growth, at a scale of {SCALES[0]} m", header, rows)

    def upload(self) -> None:
        file = as_csv(self.scatter(self.pickups, MILLION))

        def import_with_sqlite(source: Path) -> None:
            with tempfile.TemporaryDirectory() as folder:
                subprocess.run(["sqlite3", f"{folder}/db", f".import --csv {source} pickups"], check=True)

        with running_daemon() as daemon, tempfile.NamedTemporaryFile() as saved:
            Path(saved.name).write_bytes(file)
            ours = self.timed(partial(daemon.dataset, "points", file))[0]
            theirs = self.timed(partial(import_with_sqlite, Path(saved.name)))[0]
        row = [f"{ours * 1000:.0f} ms", f"{theirs * 1000:.0f} ms", f"{theirs / ours:.1f}"]
        print_table("A million rows of CSV", ["upload", "sqlite3 .import", "times as fast"], [row])


def main() -> None:
    parts = {
        "baseline": Bench.against_baseline,
        "continuous": Bench.continuous,
        "growth": Bench.growth,
        "upload": Bench.upload,
    }
    options = arguments(__doc__, runs=5, parts=list(parts))
    bench = Bench(options.data, options.runs)
    for name in options.only:
        parts[name](bench)


if __name__ == "__main__":
    main()
