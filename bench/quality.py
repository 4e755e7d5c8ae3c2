#!/usr/bin/python3
"""Quality against epsilon and the number of agents. Fails if a named algorithm clearly beats auto."""

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from chart import Line, Panel, write_chart
from counting import Baseline, Counted, on_baskets, on_places
from daemon import Daemon, Json, running_daemon
from inputs import (
    FIGURES,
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

EPSILONS = [0.01, 0.03, 0.1, 0.3, 1]
SIZES = [300, 1000, 3000, 10000, 30000]
USUAL_SIZE, USUAL_EPSILON, DELTA = 10000, 1, 1e-6
# Some 400 comparisons are made, so a smaller margin would often be passed by chance.
STANDARD_ERRORS = 3.5
# What auto may spend on finding out that it should pick, as the private greedy does without asking.
ALLOWANCE = 0.02

METHODS: dict[str, Json] = {
    "auto": {},
    "a sketch": {"sketch": True},
    "greedy": {"algorithm": "greedy"},
    "continuous-greedy": {"algorithm": "continuous-greedy"},
    "measured-greedy": {"algorithm": "measured-greedy"},
    "composition-greedy": {"algorithm": "composition-greedy"},
    "subsample-greedy": {"algorithm": "subsample-greedy"},
    "the paper's algorithm, published": {"calibration": "published"},
    "greedy, published": {"algorithm": "greedy", "calibration": "published"},
}
FOR_ANY_OBJECTIVE = {"auto", "measured-greedy", "subsample-greedy", "the paper's algorithm, published"}
LINES = [*METHODS, "site counts", "quadtree counts", "item counts"]


@dataclass
class Problem:
    """`draw` takes the numbers of some agents, and gives their file and the baselines on them."""

    title: str
    kind: str
    agents: int
    job: Json
    draw: Callable[[list[int]], tuple[bytes, Counted | None]]


def siting(daemon: Daemon, data: Path) -> Iterator[Problem]:
    pickups, (sites, boroughs) = read_pickups(data, "sep"), read_stations(data)
    stations = daemon.ground_set(as_sites(sites, boroughs))

    def problem(title: str, scale: float, matroid: Json) -> Problem:
        parts = boroughs if "by" in matroid else [""] * len(sites)
        limit = matroid.get("limit") or matroid["rank"]
        job = {"ground_set": stations, "objective": {"type": "facility", "scale": scale}, "matroid": matroid}
        return Problem(
            title,
            "points",
            len(pickups),
            job,
            lambda drawn: (as_csv(pickups[drawn]), on_places(pickups[drawn], sites, scale, parts, limit)),
        )

    yield problem("20 stations, scale 2 km", 2000, uniform(20))
    yield problem("20 stations, scale 50 km", 50000, uniform(20))
    yield problem("4 stations a borough", 2000, {"type": "partition", "by": "part", "limit": 4})


def groceries(daemon: Daemon, data: Path) -> Problem:
    lines = (data / "groceries.csv").read_text().splitlines()
    baskets = [[name.strip() for name in line.split(",")] for line in lines]
    names = sorted({name for basket in baskets for name in basket})
    job = {"ground_set": daemon.ground_set(as_items(names)), "objective": {"type": "coverage"}}

    def draw(drawn: list[int]) -> tuple[bytes, Counted]:
        rows = [baskets[at] for at in drawn]
        return as_json_lines({"items": row} for row in rows), on_baskets(rows, names, 20)

    return Problem("20 groceries", "baskets", len(baskets), job | {"matroid": uniform(20)}, draw)


def cut(daemon: Daemon, data: Path) -> Problem:
    edges = [line.split() for line in (data / "graphs/email-Eu-core.txt").read_text().splitlines()]
    nodes = daemon.ground_set(as_items(sorted({node for edge in edges for node in edge})))
    return Problem(
        "a cut of 50",
        "edges",
        len(edges),
        {"ground_set": nodes, "objective": {"type": "cut"}, "matroid": uniform(50)},
        lambda drawn: (as_json_lines({"from": edges[at][0], "to": edges[at][1]} for at in drawn), None),
    )


def suits(method: str, job: Json) -> bool:
    if method == "subsample-greedy" and job["matroid"]["type"] != "uniform":
        return False
    return job["objective"]["type"] != "cut" or method in FOR_ANY_OBJECTIVE


def score(counted: Counted, baseline: Baseline, epsilon: float, runs: int, rehearsal: Json) -> Json:
    """As a point of that rehearsal."""
    random = np.random.default_rng(1)
    low, high = rehearsal["random_value"], rehearsal["greedy_value"]
    values = np.array([counted.value(baseline(epsilon, random)) for _ in range(runs)])
    return {"mean": (values.mean() - low) / (high - low), "deviation": values.std(ddof=1) / (high - low)}


def measure(
    daemon: Daemon, problem: Problem, agents: int, epsilons: Sequence[float], runs: int
) -> dict[str, list[Json]]:
    """Every method gets the same agents, and through one seed the same random and greedy values."""
    file, counted = problem.draw(np.random.default_rng(agents).integers(problem.agents, size=agents).tolist())
    body = problem.job | {"epsilons": epsilons, "runs": runs, "seed": 1}
    body["dataset"] = daemon.dataset(problem.kind, file, public=True)
    rehearsals = {
        method: daemon.finish(
            "/v1/rehearsals", body | ({} if "sketch" in fields else {"delta": DELTA}) | fields
        )["rehearsal"]
        for method, fields in METHODS.items()
        if suits(method, problem.job)
    }
    found = {method: rehearsal["points"] for method, rehearsal in rehearsals.items()}
    if counted:
        for name, baseline in counted.baselines.items():
            found[name] = [score(counted, baseline, each, runs, rehearsals["auto"]) for each in epsilons]
    return found


def panel_of(title: str, x_label: str, xs: Sequence[float], found: dict[str, list[Json]]) -> Panel:
    means = {method: [point["mean"] for point in points] for method, points in found.items()}
    rows = [[method, *(f"{mean:.3f}" for mean in row)] for method, row in means.items()]
    print_table(title, [x_label, *xs], rows)
    lines = [Line(method, LINES.index(method), row, "published" in method) for method, row in means.items()]
    return Panel(title, x_label, "quality", xs, lines, logarithmic=True)


def leads_over_auto(found: dict[str, list[Json]], runs: int) -> Iterator[tuple[float, bool, str]]:
    """Each lead, and whether it is a fault. Counts can lead on kind data, but are not safe on all."""
    for method, points in found.items():
        for point, auto in zip(points, found["auto"], strict=True):
            error = math.hypot(point["deviation"], auto["deviation"]) / math.sqrt(runs)
            lead = point["mean"] - auto["mean"]
            is_named = method in METHODS and "sketch" not in METHODS[method]
            words = f"{method}, {point['mean']:.3f} beside {auto['mean']:.3f}, standard error {error:.3f}"
            yield lead, is_named and lead > ALLOWANCE + STANDARD_ERRORS * error, words


def main() -> int:
    options = arguments(__doc__, runs=40)
    panels = []
    leads = []
    with running_daemon() as daemon:
        for problem in [
            *siting(daemon, options.data),
            groceries(daemon, options.data),
            cut(daemon, options.data),
        ]:
            title = problem.title
            by_epsilon = measure(daemon, problem, USUAL_SIZE, EPSILONS, options.runs)
            sized = [measure(daemon, problem, size, [USUAL_EPSILON], options.runs) for size in SIZES]
            by_size = {method: [found[method][0] for found in sized] for method in by_epsilon}
            panels.append(panel_of(f"{title}: {USUAL_SIZE:,} agents", "epsilon", EPSILONS, by_epsilon))
            panels.append(panel_of(f"{title}: epsilon {USUAL_EPSILON}", "agents", SIZES, by_size))
            for found in (by_epsilon, by_size):
                for lead, is_fault, words in leads_over_auto(found, options.runs):
                    leads.append((is_fault, lead, f"{title}: {words}"))
    write_chart(FIGURES / "quality.svg", panels)
    print(f"\nOf {len(leads)} comparisons, the largest leads over auto:")
    for is_fault, lead, words in sorted(leads, reverse=True)[:12]:
        print(f"{lead:6.3f}  {words}{'  FAULT' if is_fault else ''}")
    return int(max(leads)[0])


if __name__ == "__main__":
    sys.exit(main())
