#!/usr/bin/python3
"""Two problems with known yardsticks: a private cut of an e-mail network, and OR-Library's p-medians."""

from pathlib import Path

import numpy as np
from daemon import Daemon, Json, running_daemon
from inputs import Floats, arguments, as_items, as_json_lines, print_table, uniform

CUT_RANK = 50
CUT_PRIVACY = {"epsilon": 1, "delta": 1e-6}
CUT_METHODS: dict[str, Json] = {
    "auto": {},
    "auto, with no delta": {"privacy": {"epsilon": 1}},
    "measured-greedy, tight": {"algorithm": "measured-greedy"},
    "measured-greedy, published": {"algorithm": "measured-greedy", "calibration": "published"},
    "subsample-greedy": {"algorithm": "subsample-greedy"},
}


def cut(daemon: Daemon, data: Path, runs: int) -> None:
    file = data / "graphs/email-Eu-core.txt"
    edges = np.loadtxt(file, dtype=int)
    nodes = int(edges.max()) + 1
    links = np.zeros((nodes, nodes))
    np.add.at(links, (edges[:, 0], edges[:, 1]), 1)
    links += links.T.copy()
    np.fill_diagonal(links, 0)

    def size(chosen: list[int]) -> float:
        return float(links[chosen].sum() - links[np.ix_(chosen, chosen)].sum())

    greedy: list[int] = []
    for _ in range(CUT_RANK):
        gains = links.sum(axis=0) - 2 * links[greedy].sum(axis=0)
        gains[greedy] = -np.inf
        greedy.append(int(gains.argmax()))
    random = np.random.default_rng(0)
    chance = float(np.mean([size(random.permutation(nodes)[:CUT_RANK].tolist()) for _ in range(1000)]))

    job = {
        "dataset": daemon.dataset("edges", file.read_bytes()),
        "ground_set": daemon.ground_set(as_items(range(nodes))),
        "objective": {"type": "cut"},
        "matroid": uniform(CUT_RANK),
        "privacy": CUT_PRIVACY,
    }
    rows = []
    for name, fields in CUT_METHODS.items():
        sizes = np.array([size(daemon.choose(job | fields)) for _ in range(runs)])
        quality = (sizes - chance) / (size(greedy) - chance)
        rows.append(
            [name, f"{sizes.mean():.0f}", f"{quality.mean():.3f} ± {quality.std(ddof=1) / runs**0.5:.3f}"]
        )
    title = f"A cut of {CUT_RANK}: a random set cuts {chance:.0f} edges, and greedy {size(greedy):.0f}"
    print_table(title, ["algorithm", "edges cut", "quality"], rows)


def read_median_problem(file: Path) -> tuple[Floats, int]:
    """The shortest distances, and p. Of a repeated edge, the last cost counts."""
    (nodes, _, medians), *edges = np.loadtxt(file, dtype=int).tolist()
    distances = np.where(np.eye(nodes, dtype=bool), 0, np.inf)
    for one, other, cost in edges:
        distances[one - 1, other - 1] = distances[other - 1, one - 1] = cost
    for via in range(nodes):
        distances = np.minimum(distances, distances[:, via, None] + distances[via])
    return distances, medians


def medians(daemon: Daemon, data: Path) -> None:
    optima = dict(
        line.split() for line in (data / "pmed/pmedopt.txt").read_text().splitlines()[1:] if line.strip()
    )
    rows = []
    for name in (f"pmed{number}" for number in range(1, 11)):
        distances, rank = read_median_problem(data / f"pmed/{name}.txt")
        longest = float(distances.max())
        ratings = as_json_lines(
            {"agent": str(agent), "item": str(item), "value": longest - float(distance)}
            for (agent, item), distance in np.ndenumerate(distances)
        )
        job = {
            "dataset": daemon.dataset("ratings", ratings, public=True, max_value=longest),
            "ground_set": daemon.ground_set(as_items(range(len(distances)))),
            "objective": {"type": "best-rating"},
            "matroid": uniform(rank),
        }
        totals = [
            distances[:, daemon.choose(job | {"algorithm": each})].min(axis=1).sum()
            for each in ("auto", "greedy")
        ]
        rows.append([name, rank, optima[name], *(f"{total:.0f}" for total in totals)])
    print_table("Total distance, without privacy", ["problem", "p", "optimum", "auto", "greedy"], rows)


def main() -> None:
    options = arguments(__doc__, runs=40)
    with running_daemon() as daemon:
        cut(daemon, options.data, options.runs)
        medians(daemon, options.data)


if __name__ == "__main__":
    main()
