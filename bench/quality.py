#!/usr/bin/python3
"""Each algorithm's quality against epsilon and the number of agents. Fails if one clearly beats auto."""

import math
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from chart import Line, Panel, write_chart
from daemon import Daemon, Json, running_daemon
from inputs import (
    FIGURES,
    arguments,
    as_csv,
    as_items,
    as_sites,
    print_table,
    read_pickups,
    read_stations,
    uniform,
)

EPSILONS = [0.01, 0.03, 0.1, 0.3, 1]
SIZES = [300, 1000, 3000, 10000, 30000]
USUAL_SIZE, USUAL_EPSILON, DELTA = 10000, 1, 1e-6
# Some 300 comparisons are made, so a smaller margin would often be passed by chance.
STANDARD_ERRORS = 3.5

METHODS: dict[str, Json] = {
    "auto": {},
    "greedy": {"algorithm": "greedy"},
    "continuous-greedy": {"algorithm": "continuous-greedy"},
    "measured-greedy": {"algorithm": "measured-greedy"},
    "composition-greedy": {"algorithm": "composition-greedy"},
    "subsample-greedy": {"algorithm": "subsample-greedy"},
    "the paper's algorithm, published": {"calibration": "published"},
    "greedy, published": {"algorithm": "greedy", "calibration": "published"},
}
FOR_ANY_OBJECTIVE = {"auto", "measured-greedy", "subsample-greedy", "the paper's algorithm, published"}


def problems(daemon: Daemon, data: Path) -> Iterator[tuple[str, Json]]:
    def job(dataset: str, items: str, objective: Json, matroid: Json) -> Json:
        return {"dataset": dataset, "ground_set": items, "objective": objective, "matroid": matroid}

    pickups = daemon.dataset("points", as_csv(read_pickups(data, "sep")), public=True)
    stations = daemon.ground_set(as_sites(*read_stations(data)))
    walk = {"type": "facility", "scale": 2000}
    yield "20 stations, scale 2 km", job(pickups, stations, walk, uniform(20))
    yield "20 stations, scale 50 km", job(pickups, stations, walk | {"scale": 50000}, uniform(20))
    yield (
        "4 stations a borough",
        job(pickups, stations, walk, {"type": "partition", "by": "part", "limit": 4}),
    )

    baskets = (data / "groceries.csv").read_bytes()
    names = sorted({name.strip() for line in baskets.decode().splitlines() for name in line.split(",")})
    shoppers, products = daemon.dataset("baskets", baskets, public=True), daemon.ground_set(as_items(names))
    yield "20 groceries", job(shoppers, products, {"type": "coverage"}, uniform(20))

    edges = (data / "graphs/email-Eu-core.txt").read_bytes()
    nodes = daemon.ground_set(as_items(sorted(set(edges.decode().split()))))
    yield "a cut of 50", job(daemon.dataset("edges", edges, public=True), nodes, {"type": "cut"}, uniform(50))


def suits(method: str, job: Json) -> bool:
    if method == "subsample-greedy" and job["matroid"]["type"] != "uniform":
        return False
    return job["objective"]["type"] != "cut" or method in FOR_ANY_OBJECTIVE


def rehearse(daemon: Daemon, job: Json, agents: int, epsilons: Sequence[float], runs: int) -> list[Json]:
    """One seed gives every method the same agents and the same baselines."""
    body = job | {"agents": agents, "epsilons": epsilons, "delta": DELTA, "runs": runs, "seed": 1}
    points: list[Json] = daemon.finish("/v1/rehearsals", body)["rehearsal"]["points"]
    return points


def panel_of(title: str, x_label: str, xs: Sequence[float], found: dict[str, list[Json]]) -> Panel:
    means = {method: [point["mean"] for point in points] for method, points in found.items()}
    rows = [[method, *(f"{mean:.3f}" for mean in row)] for method, row in means.items()]
    print_table(title, [x_label, *xs], rows)
    lines = [
        Line(method, list(METHODS).index(method), row, "published" in method) for method, row in means.items()
    ]
    return Panel(title, x_label, "quality", xs, lines, logarithmic=True)


def leads_over_auto(found: dict[str, list[Json]], runs: int) -> Iterator[tuple[float, str]]:
    """In standard errors of the difference."""
    for method, points in found.items():
        for point, auto in zip(points, found["auto"], strict=True):
            error = math.hypot(point["deviation"], auto["deviation"]) / math.sqrt(runs)
            if method != "auto":
                lead = (point["mean"] - auto["mean"]) / max(error, 1e-9)
                yield lead, f"{method}, {point['mean']:.4f} beside {auto['mean']:.4f}"


def main() -> int:
    options = arguments(__doc__, runs=40)
    panels = []
    leads = []
    with running_daemon() as daemon:
        for title, job in problems(daemon, options.data):
            jobs = {method: job | fields for method, fields in METHODS.items() if suits(method, job)}
            by_epsilon = {
                name: rehearse(daemon, each, USUAL_SIZE, EPSILONS, options.runs)
                for name, each in jobs.items()
            }
            by_size = {
                name: [rehearse(daemon, each, size, [USUAL_EPSILON], options.runs)[0] for size in SIZES]
                for name, each in jobs.items()
            }
            panels.append(panel_of(f"{title}: {USUAL_SIZE:,} agents", "epsilon", EPSILONS, by_epsilon))
            panels.append(panel_of(f"{title}: epsilon {USUAL_EPSILON}", "agents", SIZES, by_size))
            for found in (by_epsilon, by_size):
                leads += [(lead, f"{title}: {words}") for lead, words in leads_over_auto(found, options.runs)]
    write_chart(FIGURES / "quality.svg", panels)
    lead, words = max(leads)
    print(
        f"\nOf {len(leads)} comparisons, the largest lead over auto is {lead:.1f} standard errors ({words})."
    )
    return int(lead > STANDARD_ERRORS)


if __name__ == "__main__":
    sys.exit(main())
