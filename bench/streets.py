#!/usr/bin/python3
"""Times siting along streets beside SciPy's Dijkstra and a greedy in Numba, in one run.

With no arguments it makes a city of a million nodes, with 5,000 sites and a million people. Or give it an
OpenStreetMap extract, and a CSV file of places with the names of its latitude and longitude columns.
"""

import argparse
import csv
import gzip
import statistics
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numba  # type: ignore[import]
import numpy as np
import osmium
from daemon import Daemon, Json, running_daemon
from inputs import Floats, as_csv, as_sites, print_table
from numpy.typing import NDArray
from scipy.sparse import csr_matrix  # type: ignore[import]
from scipy.sparse.csgraph import connected_components, dijkstra  # type: ignore[import]
from scipy.spatial import cKDTree  # type: ignore[import]

RANK, SCALE, METRES_IN_A_DEGREE = 20, 800, 111195.0
NOT_FOR_WALKING = ("motorway", "construction", "proposed", "abandoned", "raceway")
Integers = NDArray[np.int64]


class City(NamedTuple):
    file: bytes
    nodes: Floats
    edges: Integers
    people: Floats


def made_up_city(side: int = 1000) -> City:
    """A crooked grid of 40 m blocks, with a river, a bridge every 2 km, and people in 60 districts."""
    random = np.random.default_rng(0)
    step = 40 / METRES_IN_A_DEGREE * np.array([1, 2**0.5])
    steps = np.indices((side, side)).reshape(2, -1).T + random.uniform(-0.3, 0.3, (side * side, 2))
    nodes, grid = (np.array([45, 7]) + step * steps).round(7), np.arange(side * side).reshape(side, side)
    ways = list(grid.T)
    for at, row in enumerate(grid):
        ways += np.split(row, 2) if at % 50 else [row]
    lines = [f'<node id="{at + 1}" lat="{lat}" lon="{lon}"/>' for at, (lat, lon) in enumerate(nodes.tolist())]
    for at, way in enumerate(ways):
        members = "".join(f'<nd ref="{node + 1}"/>' for node in way.tolist())
        lines.append(f'<way id="{at + 1}">{members}<tag k="highway" v="residential"/></way>')
    districts = random.choice(random.uniform(0.15, 0.85, (60, 2)), side * side)
    people = np.array([45, 7]) + step * side * (districts + random.normal(0, 0.04, districts.shape))
    edges = np.concatenate([np.stack([way[:-1], way[1:]], axis=1) for way in ways])
    return City("\n".join(['<osm version="0.6">', *lines, "</osm>"]).encode(), nodes, edges, people)


def real_city(extract: Path, places: Path, columns: list[str]) -> City:
    numbers: dict[tuple[float, float], int] = {}
    edges: set[tuple[int, int]] = set()

    class Reader(osmium.SimpleHandler):
        def way(self, way: Any) -> None:
            closed = way.tags.get("foot", way.tags.get("access")) in ("no", "private")
            if not closed and not way.tags.get("highway", "motorway").startswith(NOT_FOR_WALKING):
                known = [(node.lat, node.lon) for node in way.nodes if node.location.valid()]
                path = [numbers.setdefault(place, len(numbers)) for place in known]
                edges.update(zip(path, path[1:], strict=False))

    Reader().apply_file(str(extract), locations=True)
    with gzip.open(places, "rt") if places.suffix == ".gz" else places.open() as text:
        people = [[row[name] for name in columns] for row in csv.DictReader(text) if row[columns[0]]]
    return City(extract.read_bytes(), np.array(list(numbers)), np.array(list(edges)), np.array(people, float))


@numba.njit(fastmath=True)  # type: ignore[misc]
def pick_lazily(first: Integers, nodes: Integers, worths: Floats, people: Floats, rank: int) -> Integers:
    served, chosen = np.zeros(len(people)), np.zeros(rank, np.int64)
    bounds, counted_at = np.full(len(first) - 1, 1e30), np.full(len(first) - 1, -1)
    for pick in range(rank):
        leader = bounds.argmax()
        while counted_at[leader] < pick:
            gain = 0.0
            for at in range(first[leader], first[leader + 1]):
                gain += people[nodes[at]] * max(worths[at] - served[nodes[at]], 0)
            bounds[leader], counted_at[leader] = gain, pick
            leader = bounds.argmax()
        chosen[pick], bounds[leader] = leader, -1
        for at in range(first[leader], first[leader + 1]):
            served[nodes[at]] = max(served[nodes[at]], worths[at])
    return chosen


class Baseline:
    """Its graph and its index are built beforehand, as the daemon's are. People count at a node."""

    def __init__(self, city: City) -> None:
        self.stretch = METRES_IN_A_DEGREE * np.array([1, np.cos(np.radians(city.nodes[0, 0]))])
        flat = city.nodes * self.stretch
        metres = np.hypot(*(flat[city.edges[:, 0]] - flat[city.edges[:, 1]]).T)
        graph = csr_matrix((metres, city.edges.T), (len(flat), len(flat)))
        piece = connected_components(graph, directed=False)[1]
        kept = piece == np.bincount(piece).argmax()
        self.graph, self.index = graph.maximum(graph.T)[kept][:, kept], cKDTree(flat[kept])
        pick_lazily(np.arange(2), np.zeros(1, np.int64), np.ones(1), np.ones(1), 1)

    def greedy(self, people: Floats, sites: Floats) -> list[int]:
        found = self.index.query(people * self.stretch, distance_upper_bound=SCALE, workers=-1)[1]
        homes, counts = np.unique(found[found < self.index.n], return_counts=True)
        nodes, worths = [], []
        for some in np.array_split(self.index.query(sites * self.stretch)[1], len(sites) // 16 + 1):
            for metres in dijkstra(self.graph, indices=some, limit=SCALE):
                nodes.append(np.flatnonzero(metres[homes] < SCALE))
                worths.append(1 - metres[homes[nodes[-1]]] / SCALE)
        first = np.cumsum([0, *map(len, nodes)])
        return list(pick_lazily(first, np.concatenate(nodes), np.concatenate(worths), 1.0 * counts, RANK))


def timed(work: Callable[[], Any], runs: int) -> tuple[float, Any]:
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), result


def measure(daemon: Daemon, city: City, site_count: int) -> None:
    baseline = Baseline(city)
    places = (
        np.random.default_rng(1).choice(baseline.index.data, site_count, replace=False) / baseline.stretch
    )
    sites = daemon.ground_set(as_sites(places))
    daemon.send("PUT", "/v1/networks/city?travel=walk", city.file)
    file = as_csv(city.people)
    public: Json = {"dataset": daemon.dataset("points", file, public=True), "ground_set": sites}
    private: Json = public | {"dataset": daemon.dataset("points", file)}
    goal: Json = {"objective": {"type": "facility", "scale": SCALE, "network": "city"}}
    job, paid = goal | {"matroid": {"type": "uniform", "rank": RANK}}, {"privacy": {"epsilon": 1}}
    sketch = daemon.finish("/v1/sketches", private | paid | {"network": "city"})["id"]

    def value(chosen: list[int]) -> Any:
        return daemon.send(
            "POST", "/v1/evaluations", public | goal | {"selected": [str(at) for at in chosen]}
        )["value"]

    def preview(body: Json) -> list[int]:
        return [int(item) for item in daemon.send("POST", "/v1/previews", body)["selected"]]

    Path(f"/proc/{daemon.pid}/clear_refs").write_text("5")  # forgets the peak of the uploads
    yardstick, chosen = timed(partial(baseline.greedy, city.people, places), 1)
    whole, rows = value(chosen), [["SciPy and Numba", f"{yardstick:.3f}", "1", "100%"]]
    for name, work in {
        "private auto": partial(daemon.choose, private | job | paid),
        "greedy with no privacy": partial(daemon.choose, public | job | {"algorithm": "greedy"}),
        "a preview on a sketch": partial(preview, private | job | {"sketch": sketch}),
    }.items():
        seconds, chosen = timed(work, 5)
        rows.append([name, f"{seconds:.3f}", f"{yardstick / seconds:.1f}", f"{value(chosen) / whole:.1%}"])
    title = f"{baseline.index.n:,} nodes, {site_count:,} sites, {len(city.people):,} people"
    print_table(title, ["Job", "Seconds", "Times as fast", "Value"], rows)
    print(f"The daemon's peak memory in these jobs: {daemon.peak_megabytes():.0f} MB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extract", nargs="?", type=Path)
    parser.add_argument("places", nargs="?", type=Path)
    parser.add_argument("--columns", nargs=2, default=["lat", "lon"], metavar=("LAT", "LON"))
    parser.add_argument("--sites", type=int, default=5000)
    asked = parser.parse_args()
    town = real_city(asked.extract, asked.places, asked.columns) if asked.places else made_up_city()
    with running_daemon() as running:
        measure(running, town, asked.sites)
