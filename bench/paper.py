#!/usr/bin/python3
"""Repeats the two experiments of Chaturvedi, Nguyen and Zakynthinou, and draws ours beside their figures."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from chart import Line, Panel, write_chart
from daemon import Daemon, Json, running_daemon
from inputs import FIGURES, Floats, arguments, as_csv, as_sites, print_table, read_table, uniform

EPSILON = 0.1
# Each method's name, its fields in a job, and its column in the authors' tables.
METHODS: list[tuple[str, Json, str]] = [
    ("auto", {}, ""),
    ("Algorithm 1", {"algorithm": "continuous-greedy", "calibration": "published"}, "CGavg"),
    ("composition", {"algorithm": "composition-greedy"}, "DPGavg"),
    ("greedy, published constant", {"algorithm": "greedy", "calibration": "published"}, ""),
    ("random", {"algorithm": "random"}, "Ravg"),
    ("non-private greedy", {"algorithm": "greedy"}, "Gavg"),
]


def grid_sites() -> Floats:
    south, west, east = np.array([(40.70, -73.99197), (40.71315, -74.03), (40.80, -73.93)])
    grid = [
        south + (west - south) * row / 19 + (east - south) * step / 4 for row in range(4) for step in range(5)
    ]
    return np.array(grid + [np.array((40.82, -73.96))] * 80)


def value_of(pickups: Floats, sites: Floats, scale: float) -> float:
    blocks = np.abs(pickups[:, None, :] - sites[None, :, :]).sum(axis=2).min(axis=1)
    return float(np.clip(1 - blocks / scale, 0, None).sum())


class Experiment:
    def __init__(self, daemon: Daemon, sites: Floats, scale: float, rounds: int, parts: str = "") -> None:
        self.daemon, self.sites, self.scale = daemon, sites, scale
        self.job: Json = {
            "ground_set": daemon.ground_set(as_sites(sites, parts)),
            "objective": {"type": "facility", "metric": "l1", "scale": scale},
            "eta": 1 / rounds,
        }

    def run(self, pickups: Floats, matroids: Sequence[Json], seed: int) -> Floats:
        """Each method's value under each matroid. The dataset is public so that the runs can be seeded."""
        dataset = self.daemon.dataset("points", as_csv(pickups), public=True, neighbours="replace")
        privacy = {"privacy": {"epsilon": EPSILON, "delta": round(len(pickups) ** -1.5, 15)}}
        values = np.zeros((len(matroids), len(METHODS)))
        for row, matroid in enumerate(matroids):
            for column, (name, fields, _) in enumerate(METHODS):
                job = {**self.job, **fields, "dataset": dataset, "matroid": matroid, "seed": seed}
                chosen = self.daemon.choose(job if name == "non-private greedy" else job | privacy)
                values[row, column] = value_of(pickups, self.sites[chosen], self.scale)
        return values


def report(title: str, x_label: str, ours: Floats, table: Path, per_agent: bool) -> Panel:
    """`ours` has a value for each run, row of the authors' table and method."""
    rows = read_table(table)
    xs = np.array([float(next(iter(row.values()))) for row in rows])
    means, errors = ours.mean(axis=0), ours.std(axis=0, ddof=1) / np.sqrt(len(ours))
    cells = [[f"{x:g}"] for x in xs]
    lines = []
    for colour, (name, _, column) in enumerate(METHODS):
        lines.append(Line(name, colour, (means[:, colour] / (xs if per_agent else 1)).tolist()))
        if column:
            theirs = np.array([float(row[column]) for row in rows]) / (xs if per_agent else 1)
            lines.append(Line(f"{name}, as published", colour, theirs.tolist(), dashed=True))
        for at, row in enumerate(rows):
            published = f" ({float(row[column]):.1f})" if column else ""
            cells[at].append(f"{means[at, colour]:.1f} ± {errors[at, colour]:.1f}{published}")
    print_table(
        f"{title}: mean ± standard error (published)", [x_label, *(name for name, _, _ in METHODS)], cells
    )
    return Panel(title, x_label, "value for each pickup" if per_agent else "value", xs.tolist(), lines)


def main() -> None:
    options = arguments(__doc__, runs=400)
    pickups = np.loadtxt(options.data / "uber/uber-data-small.csv", delimiter=",")
    tables = [options.data / f"paper-results/reported_aaai_exp{number}.csv" for number in (1, 2)]
    random = np.random.default_rng(2020)
    with running_daemon() as daemon:
        first = Experiment(daemon, grid_sites(), 0.18685, rounds=3)
        ranks = [uniform(int(row["Ranks"])) for row in read_table(tables[0])]
        values = np.array(
            [first.run(random.permutation(pickups)[:100], ranks, run) for run in range(options.runs)]
        )
        panels = [report("Experiment 1: cardinality", "rank", values, tables[0], per_agent=False)]

        sites = np.array([(40.75, -74.0025), (40.7525, -73.9975), (40.7825, -73.9575)])
        second = Experiment(daemon, sites, 0.14292, rounds=7, parts="abb")
        one_each = [{"type": "partition", "by": "part", "limit": 1}]
        sizes = [int(row["DataSizes"]) for row in read_table(tables[1])]
        values = np.array(
            [
                [
                    second.run(random.permutation(pickups)[:size], one_each, run * size + size)[0]
                    for size in sizes
                ]
                for run in range(options.runs)
            ]
        )
        panels.append(report("Experiment 2: partition", "pickups", values, tables[1], per_agent=True))
    best = max(value_of(pickups, sites[[0, other]], second.scale) for other in (1, 2))
    print(f"\nThe optimum of experiment 2 on all {len(pickups)} pickups is {best:.1f}.")
    write_chart(FIGURES / "paper.svg", panels)


if __name__ == "__main__":
    main()
