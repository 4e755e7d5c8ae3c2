"""The made-up datasets and jobs of bench/timing.py."""

import json
import math
import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache, partial

from daemon import Daemon, Json

PRODUCTS = 200
VECTOR = [f"x{axis}" for axis in range(32)]
# The most that a figure reads of one agent. Other jobs read less, but all of it is loaded.
WORST_LENGTH = 16384
CLIMB: Json = {"algorithm": "continuous-greedy"}
QUOTAS: Json = {"matroid": {"type": "partition", "by": "zone", "limit": 4}}
SKETCH: Json = {"route": "sketches", "objective": None, "matroid": None}
FIGURE: Json = {"route": "figures", "matroid": None, "selected": list(range(20))}


def lines(header: str, rows: Iterable[str]) -> bytes:
    return "\n".join([header, *rows, ""]).encode()


def place(draw: random.Random) -> str:
    return f"{draw.gauss(40.75, 0.04):.5f},{draw.gauss(-74, 0.04):.5f}"


def places(count: int) -> bytes:
    draw = random.Random(count)
    return lines("lat,lon", (place(draw) for _ in range(count)))


def riders(count: int, each: int = 1, name: str = "p") -> bytes:
    draw = random.Random(count)
    return lines("agent,lat,lon", (f"{name}{row // each},{place(draw)}" for row in range(count * each)))


def streets(side: int = 250, spokes: int = 2000) -> bytes:
    """A grid far wider than the sites. A ring in its middle block is the slowest place to find a street."""
    nodes = [(40.501 + 0.002 * (at // side), -74.249 + 0.002 * (at % side)) for at in range(side * side)]
    angles = [math.tau * at / spokes for at in range(spokes)]
    nodes += [(40.75 + 0.0006 * math.sin(angle), -74 + 0.000792 * math.cos(angle)) for angle in angles]
    ways = [range(at * side, (at + 1) * side) for at in range(side)]
    ways += [range(at, side * side, side) for at in range(side)]
    parts = [f'<node id="{at + 1}" lat="{lat:.7f}" lon="{lon:.7f}"/>' for at, (lat, lon) in enumerate(nodes)]
    for at, way in enumerate([*ways, [side * (side + 1) // 2, *range(side * side, len(nodes))]]):
        members = "".join(f'<nd ref="{node + 1}"/>' for node in way)
        parts.append(f'<way id="{at + 1}">{members}<tag k="highway" v="residential"/></way>')
    return lines('<osm version="0.6">', [*parts, "</osm>"])


def walkers(count: int, each: int = 1, name: str = "p") -> bytes:
    """An agent of many rows has them in the middle of the ring, where the sites are densest."""
    rows = (f"{name},{40.75 + row * 1e-11:.11f},-74" for row in range(each))
    return riders(count) if each == 1 else lines("agent,lat,lon", rows)


def vectors(count: int, each: int = 1, name: str = "p") -> bytes:
    draw = random.Random(count)
    rows = (",".join(f"{draw.random():.2f}" for _ in VECTOR) for _ in range(count * each))
    return lines(",".join(["agent", *VECTOR]), (f"{name}{at // each},{row}" for at, row in enumerate(rows)))


def baskets(count: int, each: int = 0, name: str = "p", rated: bool = False) -> bytes:
    """Of 1 to 9 of the products, or else of the first `each` items."""
    draw = random.Random(count)
    rows = (
        f"{name}{agent},{item}" + (f",{draw.randint(1, 10) / 10}" if rated else "")
        for agent in range(count)
        for item in range(each) or draw.sample(range(PRODUCTS), draw.randint(1, 9))
    )
    return lines("agent,item,value" if rated else "agent,item", rows)


def edges(count: int, each: int = 3, name: str = "p") -> bytes:
    draw = random.Random(count)
    ends = ("{},{}".format(*draw.sample(range(PRODUCTS), 2)) for _ in range(count * each))
    return lines("agent,from,to", (f"{name}{at // each},{row}" for at, row in enumerate(ends)))


def tables(count: int, each: int = 1, name: str = "p") -> bytes:
    """An agent of many tables also has the largest that there are."""
    draw, size = random.Random(count), 3 if each == 1 else 10
    values = [1 - 0.5 ** subset.bit_count() for subset in range(2**size)]
    rows = (
        {"agent": f"{name}{row // each}", "items": draw.sample(range(PRODUCTS), size), "values": values}
        for row in range(count * each)
    )
    return "".join(json.dumps(row) + "\n" for row in rows).encode()


@dataclass(frozen=True)
class Data:
    kind: str
    file: Callable[..., bytes]  # of so many agents
    objective: Json = field(hash=False)
    declaration: Json = field(default_factory=dict, hash=False)
    worst_length: int = WORST_LENGTH

    @cache  # noqa: B019 (there are few, and they last as long as the program)
    def agents(self, count: int) -> bytes:
        return self.file(count)

    def worst_agent(self) -> bytes:
        return self.file(1, each=self.worst_length, name="worst")

    def upload(self, daemon: Daemon, *files: bytes, **declaration: object) -> str:
        if "network" in self.objective:
            daemon.send("PUT", "/v1/networks/town?travel=walk", streets())
        name = daemon.declare(self.kind, figures=True, **self.declaration, **declaration)
        for file in files:
            daemon.send("POST", f"/v1/datasets/{name}/agents?accept=shared_ids", file)
        return name

    def ground_set(self, daemon: Daemon, count: int) -> str:
        draw = random.Random(count)
        items: list[Json] = [{"id": at, "zone": at % 5} for at in range(count)]
        for item in items:
            if self is VECTORS:
                item |= {axis: draw.random() for axis in VECTOR}
            elif self.kind == "points":
                item |= {"lat": draw.gauss(40.75, 0.04), "lon": draw.gauss(-74, 0.04)}
        return daemon.ground_set(items)


BY_AGENT: Json = {"columns": {"agent": "agent"}}
FACILITY: Json = {"type": "facility", "scale": 2000}
PLACES = Data("points", places, FACILITY)
RIDERS = Data("points", riders, FACILITY, BY_AGENT)
REGULARS = Data("points", partial(riders, each=20), FACILITY, BY_AGENT)
WALKERS = Data("points", walkers, {"type": "facility", "scale": 5000, "network": "town"}, BY_AGENT)
VECTORS = Data(
    "points",
    vectors,
    {"type": "facility", "scale": 3},
    {"columns": {"agent": "agent", "coordinates": VECTOR}},
)
BASKETS = Data("baskets", baskets, {"type": "coverage"})
RATINGS = Data("ratings", partial(baskets, rated=True), {"type": "best-rating"})
EDGES = Data("edges", edges, {"type": "cut"}, BY_AGENT)
TABLES = Data("tables", tables, {"type": "table"}, {"monotone": True}, worst_length=1000)
FANS = Data("baskets", partial(baskets, each=1000), {"type": "proportional"})
CRITICS = Data("ratings", partial(baskets, each=1000, rated=True), {"type": "best-rating"})


@dataclass
class Case:
    title: str
    data: Data
    agents: int
    change: Json = field(default_factory=dict)  # to a choice of 20 at epsilon 1; None takes a member out
    items: int = 0

    def request(self, daemon: Daemon) -> tuple[str, Json]:
        """The route, and the body but for its dataset."""
        items = self.items or (500 if self.data.kind == "points" else PRODUCTS)
        body = {
            "ground_set": self.data.ground_set(daemon, items),
            "objective": self.data.objective,
            "matroid": {"type": "uniform", "rank": 20},
            "privacy": {"epsilon": 1},
        } | self.change
        route = body.pop("route", "jobs")
        return f"/v1/{route}", {key: value for key, value in body.items() if value}


def rank(count: int) -> Json:
    return {"matroid": {"type": "uniform", "rank": count}}


ALL_SAMPLED: Json = {"privacy": {"epsilon": 10}}
ZONES_OF_40: Json = {"matroid": {"type": "partition", "by": "zone", "limit": 40}}
WAITS = [
    Case("10,000 places", PLACES, 10_000),
    Case("the same, under quotas", PLACES, 10_000, QUOTAS),
    Case("the same, `continuous-greedy`", PLACES, 10_000, CLIMB),
    Case("the same, 5,000 sites", PLACES, 10_000, items=5000),
    Case("the same, 200 of 5,000 under quotas", PLACES, 10_000, ZONES_OF_40, 5000),
    Case(
        "the same, 1,000 of 20,000 under quotas",
        PLACES,
        10_000,
        {"matroid": {"type": "partition", "by": "zone", "limit": 200}},
        20_000,
    ),
    Case("the same, a sketch", PLACES, 10_000, SKETCH),
    Case("the same, a figure", PLACES, 10_000, FIGURE),
    Case("10,000 riders with 20 places each", REGULARS, 10_000),
    Case("1,000,000 places", PLACES, 1_000_000),
    Case("the same, a sketch", PLACES, 1_000_000, SKETCH),
    Case("the same, a figure", PLACES, 1_000_000, FIGURE),
    Case("1,000,000 riders with ids", RIDERS, 1_000_000),
    Case("20,000 baskets", BASKETS, 20_000),
    Case("the same, `continuous-greedy`", BASKETS, 20_000, CLIMB),
    Case("300,000 baskets", BASKETS, 300_000),
    Case("one basket of 1,000 items, `continuous-greedy`", FANS, 1, CLIMB | rank(100) | ALL_SAMPLED, 1000),
    Case("one rater of 1,000 items, likewise", CRITICS, 1, CLIMB | rank(100) | ALL_SAMPLED, 1000),
]

WAYS: dict[str, Json] = {
    "auto": {},
    "quotas": QUOTAS,
    "greedy": {"algorithm": "greedy"},
    "climb": CLIMB,
    "composition": {"algorithm": "composition-greedy"},
    "measured": {"algorithm": "measured-greedy"},
    "subsample": {"algorithm": "subsample-greedy"},
    "sketch": SKETCH,
    "figure": FIGURE,
}
# Each kind of data at its usual size, and the ways that it cannot be used in.
KINDS = {
    "places": (RIDERS, 100_000, ()),
    "trips": (REGULARS, 5000, ()),
    "streets": (WALKERS, 20_000, ()),
    "vectors": (VECTORS, 5000, ()),
    "baskets": (BASKETS, 20_000, ()),
    "ratings": (RATINGS, 5000, ()),
    "edges": (EDGES, 20_000, ("greedy", "climb", "composition", "sketch")),
    "tables": (TABLES, 5000, ("sketch",)),
}
