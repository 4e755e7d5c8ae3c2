#!/usr/bin/python3
"""Times and memory through HTTP, with the ledger's commits, each beside its yardstick in the same run."""

import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

import baseline
import numpy as np
from daemon import Daemon, Json, running_daemon
from inputs import (
    Floats,
    arguments,
    as_csv,
    as_items,
    as_json_lines,
    as_sites,
    print_table,
    read_pickups,
    read_stations,
    uniform,
)

MILLION, RANK, SCALES = 1_000_000, 20, (2000, 50000)
PRIVATE: Json = {"privacy": {"epsilon": 1}}
Result = TypeVar("Result")


class Shape(NamedTuple):
    """A private job's inputs."""

    kind: str
    file: bytes
    items: list[Json]
    objective: Json
    rank: int
    columns: Json | None = None


class Measure(NamedTuple):
    seconds: float
    megabytes: float


def vectors(count: int, items: int, dimensions: int) -> Shape:
    """In 60 clusters, each as wide as they are apart."""
    random = np.random.default_rng(dimensions)
    centres = random.normal(size=(60, dimensions))
    drawn = random.choice(centres, count + items) + random.normal(size=(count + items, dimensions))
    rows: list[Json] = [{"coordinates": each} for each in drawn.round(3).tolist()]
    return Shape(
        "points",
        as_json_lines(rows[items:]),
        [row | {"id": str(at)} for at, row in enumerate(rows[:items])],
        {"type": "facility", "metric": "cosine", "scale": 1},
        50,
        {"coordinates": [f"c{axis}" for axis in range(dimensions)]},
    )


def baskets(count: int, items: int) -> Shape:
    """Eight draws each, from a long tail."""
    drawn = (np.random.default_rng(items).pareto(0.6, (count, 8)) * 20 % items).astype(np.int64)
    file = as_json_lines({"items": [str(item) for item in row]} for row in drawn.tolist())
    return Shape("baskets", file, as_items(range(items)), {"type": "proportional", "cap": 5}, 100)


def shape_job(daemon: Daemon, shape: Shape, public: bool) -> Json:
    declaration: Json = {"public": True} if public else {}
    if shape.columns:
        declaration["columns"] = shape.columns
    return {
        "dataset": daemon.dataset(shape.kind, shape.file, **declaration),
        "ground_set": daemon.ground_set(shape.items),
        "objective": shape.objective,
    }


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

    def siting(self, agents: int, sites: int, rank: int, scale: int = SCALES[0]) -> Shape:
        places = self.stations if sites == len(self.stations) else self.scatter(self.stations, sites, 0.004)
        file = as_csv(self.scatter(self.pickups, agents))
        return Shape("points", file, as_sites(places), {"type": "facility", "scale": scale}, rank)

    def with_column(self, role: str, cells: Sequence[int]) -> Shape:
        shape = self.siting(len(cells), len(self.stations), RANK)
        lines = shape.file.decode().splitlines()
        file = "\n".join(f"{line},{cell}" for line, cell in zip(lines, [role, *cells], strict=True))
        return shape._replace(file=file.encode(), columns={role: role})

    def measure(self, shape: Shape) -> Measure:
        with running_daemon() as daemon:
            job = shape_job(daemon, shape, public=False) | PRIVATE | {"matroid": uniform(shape.rank)}
            return Measure(self.timed(partial(daemon.choose, job))[0], daemon.peak_megabytes())

    def shapes(self) -> None:
        stations = len(self.stations)
        shapes: dict[str, Callable[[], Shape]] = {
            f"a million riders, {stations} sites": lambda: self.siting(MILLION, stations, RANK),
            "the same at a scale of 50 km": lambda: self.siting(MILLION, stations, RANK, SCALES[1]),
            "50,000 riders with 20 trips each": lambda: self.with_column("agent", [*range(50_000)] * 20),
            "100,000 riders, 50,000 sites": lambda: self.siting(100_000, 50_000, RANK),
            "a million riders, 200,000 sites, rank 1,000": lambda: self.siting(MILLION, 200_000, 1000),
            "50,000 vectors of 128, 2,000 items, rank 50": lambda: vectors(50_000, 2000, 128),
            "a million baskets, 20,000 items, rank 100": lambda: baskets(MILLION, 20_000),
        }
        rows = []
        for name, make in shapes.items():
            now = self.measure(make())
            rows.append([name, f"{now.seconds * 1000:,.0f} ms", f"{now.megabytes:.0f} MB"])
        print_table("Private jobs", ["shape", "time", "peak memory"], rows)

    def counts(self) -> None:
        rows = []
        for each in (1, 100, 110_000):
            now = self.measure(self.with_column("count", [each] * 3000))
            rows.append([f"{3000 * each:,}", f"{now.seconds * 1000:.1f} ms", f"{now.megabytes:.0f} MB"])
        print_table("3,000 counted rows", ["people", "time", "peak memory"], rows)

    def sketches(self) -> None:
        rows = []
        for agents in (10_000, MILLION, 10 * MILLION):
            with running_daemon() as daemon:
                job = self.job(daemon, self.scatter(self.pickups, agents), self.stations, private=True)
                order = {key: job[key] for key in ("dataset", "ground_set", "privacy")}
                paid = self.timed(partial(daemon.choose, job))[0]
                making, sketch = self.timed(partial(daemon.finish, "/v1/sketches", order))
                del job["privacy"]
                free = self.timed(partial(daemon.choose, job | {"sketch": sketch["id"]}))[0]
            rows.append([f"{agents:,}", *(f"{each * 1000:.0f} ms" for each in (paid, making, free))])
        print_table("Sketches", ["agents", "a private job", "making a sketch", "a job on it"], rows)

    def continuous(self) -> None:
        shapes = {f"{scale} m": self.siting(MILLION, len(self.stations), RANK, scale) for scale in SCALES}
        shapes["baskets"] = baskets(MILLION, 20_000)
        rows = []
        for private in (True, False):
            for name, shape in shapes.items():
                with running_daemon() as daemon:
                    job = shape_job(daemon, shape, public=not private) | {"matroid": uniform(shape.rank)}
                    job |= PRIVATE if private else {}
                    plain, climbed = (
                        self.timed(partial(daemon.choose, job | {"algorithm": algorithm, "eta": 0.2}))[0]
                        for algorithm in ("greedy", "continuous-greedy")
                    )
                times = [f"{plain * 1000:.0f} ms", f"{climbed * 1000:.0f} ms", f"{climbed / plain:.1f}"]
                rows.append(["epsilon 1" if private else "none", name, *times])
        print_table("A million agents", ["privacy", "job", "greedy", "continuous-greedy", "ratio"], rows)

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
        "shapes": Bench.shapes,
        "counts": Bench.counts,
        "sketches": Bench.sketches,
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
