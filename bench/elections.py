#!/usr/bin/python3
"""How much of the money that an exact count gives out goes to the same projects when the count is private."""

from statistics import fmean

from daemon import Daemon, Json, running_daemon
from inputs import arguments, print_table

EPSILONS = (0.1, 1)
MOST_POINTS = 3


def overlaps(daemon: Daemon, name: str, file: bytes, runs: int) -> list[str]:
    kind, declared = (
        ("baskets", {}) if b"vote_type;approval" in file else ("ratings", {"max_value": MOST_POINTS})
    )
    daemon.send("PUT", f"/v1/groundsets/{name}", file)
    costs = {
        each["id"]: float(each["cost"]) for each in daemon.send("GET", f"/v1/groundsets/{name}")["elements"]
    }
    job: Json = {"ground_set": name, "objective": {"type": "funding"}, "matroid": {"type": "knapsack"}}
    job["dataset"] = daemon.dataset(kind, file, public=True, **declared)

    def funded(**more: object) -> set[str]:
        return set(daemon.finish("/v1/jobs", job | more)["selected"])

    exact, cells = funded(), []
    for epsilon in EPSILONS:
        private = (funded(privacy={"epsilon": epsilon}, seed=seed) for seed in range(runs))
        shares = [
            sum(costs[each] for each in exact & chosen) / sum(costs[each] for each in exact)
            for chosen in private
        ]
        cells.append(f"{fmean(shares):.1%} ({min(shares):.0%})")
    return cells


if __name__ == "__main__":
    options = arguments(__doc__, runs=100)
    with running_daemon() as running:
        files = sorted(options.data.glob("pabulib/*.pb"))
        rows = [[file.stem, *overlaps(running, file.stem, file.read_bytes(), options.runs)] for file in files]
    print_table("The mean, and the worst run", ["Election", *(f"ε = {each}" for each in EPSILONS)], rows)
