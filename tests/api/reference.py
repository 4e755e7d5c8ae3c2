"""Small problems whose values and constraints are worked out from the definitions, without the daemon."""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations, permutations
from statistics import fmean
from typing import Any

Row = dict[str, Any]
Chosen = frozenset[str]

EARTH_RADIUS = 6371008.8
MAX_RATING = 5
draw = random.Random(5)


def position() -> Row:
    place = {"lat": round(draw.uniform(40.7, 40.8), 5), "lon": round(draw.uniform(-74.05, -73.9), 5)}
    return place | {axis: round(draw.uniform(-1, 1), 3) for axis in "xyz"}


LINKS = ["ab", "bc", "ca", "cd", "ab", "db", "dd", "da"]
COSTS = [40, 25, 90, 10, 55, 30, 0, 65]
ITEMS = {
    f"i{at}": {"id": f"i{at}", "part": "pqr"[at % 3], "big": at < 5, "a": link[0], "b": link[1], **position()}
    | {"cost": COSTS[at]}
    for at, link in enumerate(LINKS)
}
IDS = list(ITEMS)
SETS = [frozenset(chosen) for size in range(len(IDS) + 1) for chosen in combinations(IDS, size)]


def some_ids(least: int, most: int) -> list[str]:
    """Now and then one of them is not in the ground set."""
    return draw.sample([*IDS, "stranger"], draw.randint(least, most))


def rows_of(make: Callable[[], Row]) -> list[Row]:
    """Many agents have several rows."""
    return [{"agent": f"p{draw.randrange(40)}", **make()} for _ in range(60)]


def table(monotone: bool) -> Row:
    """A concave function of a sum of weights, which is submodular."""
    items = some_ids(1, 4)
    weights = [draw.random() / len(items) for _ in items]
    sums = [sum(w for bit, w in enumerate(weights) if index >> bit & 1) for index in range(2 ** len(items))]
    return {"items": items, "values": [math.sqrt(x) if monotone else 4 * x * (1 - x) for x in sums]}


def distance(metric: str, axes: list[str], one: Row, other: Row) -> float:
    p, q = [one[axis] for axis in axes], [other[axis] for axis in axes]
    if metric == "l1":
        return sum(abs(a - b) for a, b in zip(p, q, strict=True))
    if metric == "l2":
        return math.dist(p, q)
    if metric == "cosine":
        return 1 - sum(a * b for a, b in zip(p, q, strict=True)) / math.hypot(*p) / math.hypot(*q)
    lat, lon, to_lat, to_lon = map(math.radians, p + q)
    half = (
        math.sin((lat - to_lat) / 2) ** 2
        + math.cos(lat) * math.cos(to_lat) * math.sin((lon - to_lon) / 2) ** 2
    )
    return 2 * EARTH_RADIUS * math.asin(math.sqrt(half))


def harmonic(count: int) -> float:
    return sum(1 / term for term in range(1, count + 1))


@dataclass(eq=False)
class Problem:
    kind: str
    rows: list[Row]
    objective: Row
    declared: Row = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.agents = defaultdict(list)
        for row in self.rows:
            self.agents[row["agent"]].append(row)
        self.value = cache(lambda chosen: sum(self.worth(rows, chosen) for rows in self.agents.values()))

    @property
    def monotone(self) -> bool:
        return self.declared.get("monotone", self.objective["type"] not in ("cut", "table"))

    def worth(self, rows: list[Row], chosen: Chosen) -> float:
        if self.kind == "ratings":
            ratings = [
                max((row["value"] for row in rows if row["item"] == item), default=0) for item in chosen
            ]
            if self.objective["type"] == "total":
                return min(1, sum(ratings) / self.objective["cap"])
            return max(ratings, default=0) / MAX_RATING
        if self.kind == "baskets":
            return self.worth_of_items({item for row in rows for item in row["items"]}, chosen)
        if self.kind == "edges":
            return fmean(self.worth_of_items({row["from"], row["to"]}, chosen) for row in rows)
        if self.kind == "tables":
            indexes = (
                sum(1 << bit for bit, item in enumerate(row["items"]) if item in chosen) for row in rows
            )
            return fmean(row["values"][index] for row, index in zip(rows, indexes, strict=True))
        return fmean(self.worth_of_point(row, chosen) for row in rows)

    def worth_of_items(self, items: set[str], chosen: Chosen) -> float:
        count = len(items & chosen)
        if self.objective["type"] == "cut":
            return float(0 < count < len(items))
        if self.objective["type"] == "coverage":
            cap = self.objective.get("cap", 1)
            return min(count, cap) / cap
        cap = self.objective.get("cap", 5)
        return harmonic(min(count, cap)) / harmonic(cap)

    def worth_of_point(self, row: Row, chosen: Chosen) -> float:
        vector = self.declared.get("columns", {}).get("coordinates")
        metric = self.objective.get("metric", "l2" if vector else "haversine")
        axes = vector or ["lat", "lon"]
        nearest = min((distance(metric, axes, row, ITEMS[item]) for item in chosen), default=math.inf)
        if self.objective["type"] == "radius":
            return float(nearest <= self.objective["radius"])
        return max(0, 1 - nearest / self.objective["scale"])


POINTS = rows_of(position)
BASKETS = rows_of(lambda: {"items": some_ids(1, 3)})
RATINGS = rows_of(lambda: {"item": some_ids(1, 1)[0], "value": draw.randint(0, 10 * MAX_RATING) / 10})
EDGES = rows_of(lambda: {"from": some_ids(1, 1)[0], "to": some_ids(1, 1)[0]})
VECTOR = {"columns": {"coordinates": ["x", "y", "z"]}}

PROBLEMS = {
    "places-facility": Problem("points", POINTS, {"type": "facility", "scale": 6000}),
    "places-facility-l1": Problem("points", POINTS, {"type": "facility", "scale": 0.1, "metric": "l1"}),
    "places-radius": Problem("points", POINTS, {"type": "radius", "radius": 2500, "metric": "haversine"}),
    "places-radius-l2": Problem("points", POINTS, {"type": "radius", "radius": 0.03, "metric": "l2"}),
    "vectors-facility": Problem("points", POINTS, {"type": "facility", "scale": 1.5}, VECTOR),
    "vectors-facility-cosine": Problem(
        "points", POINTS, {"type": "facility", "scale": 1, "metric": "cosine"}, VECTOR
    ),
    "vectors-radius-l1": Problem(
        "points", POINTS, {"type": "radius", "radius": 1.2345, "metric": "l1"}, VECTOR
    ),
    "vectors-radius-cosine": Problem(
        "points", POINTS, {"type": "radius", "radius": 0.3, "metric": "cosine"}, VECTOR
    ),
    "baskets-coverage": Problem("baskets", BASKETS, {"type": "coverage"}),
    "baskets-proportional": Problem("baskets", BASKETS, {"type": "proportional"}),
    "baskets-proportional-2": Problem("baskets", BASKETS, {"type": "proportional", "cap": 2}),
    "baskets-cut": Problem("baskets", BASKETS, {"type": "cut"}),
    "ratings": Problem("ratings", RATINGS, {"type": "best-rating"}, {"max_value": MAX_RATING}),
    "ratings-total": Problem("ratings", RATINGS, {"type": "total", "cap": 6}, {"max_value": MAX_RATING}),
    "edges-coverage-2": Problem("edges", EDGES, {"type": "coverage", "cap": 2}),
    "edges-cut": Problem("edges", EDGES, {"type": "cut"}),
    "tables-monotone": Problem("tables", rows_of(lambda: table(True)), {"type": "table"}, {"monotone": True}),
    "tables": Problem("tables", rows_of(lambda: table(False)), {"type": "table"}),
}

UNIFORM = {"type": "uniform", "rank": 3}
PARTITION = {"type": "partition", "by": "part", "limit": 1, "limits": {"q": 2}, "rank": 3}
GRAPHIC = {"type": "graphic", "from": "a", "to": "b"}
GROUPS = [
    {"where": {"big": True}, "limit": 2},
    {"where": {"big": True, "part": "p"}, "limit": 1},
    {"items": ["i5", "i6", "i7"], "limit": 1},
]
MATROIDS = {
    "uniform": UNIFORM,
    "partition": PARTITION,
    "laminar": {"type": "laminar", "groups": GROUPS},
    "graphic": GRAPHIC,
    "transversal": {
        "type": "transversal",
        "slots": [["i0", "i1", "i2"], ["i2", "i3"], ["i3", "i4", "i6", "i7"]],
    },
    "intersection": {"type": "intersection", "of": [PARTITION, GRAPHIC]},
    "knapsack": {"type": "knapsack", "by": "cost", "limit": 120},
    "knapsack-per-part": {
        "type": "intersection",
        "of": [
            UNIFORM,
            {"type": "knapsack", "by": "cost", "per": "part", "limits": {"p": 45, "q": 80, "r": 90}},
        ],
    },
}


def in_group(group: Row, item: str) -> bool:
    if "items" in group:
        return item in group["items"]
    return all(ITEMS[item][name] == value for name, value in group["where"].items())


def is_forest(links: list[set[str]]) -> bool:
    """Any k links of a forest touch more than k nodes."""
    sizes = range(1, len(links) + 1)
    return all(len(set().union(*some)) > size for size in sizes for some in combinations(links, size))


def allows(matroid: Row, chosen: Chosen) -> bool:
    if len(chosen) > matroid.get("rank", math.inf):
        return False
    match matroid["type"]:
        case "partition":
            counts = Counter(ITEMS[item][matroid["by"]] for item in chosen)
            return all(
                count <= matroid["limits"].get(part, matroid["limit"]) for part, count in counts.items()
            )
        case "laminar":
            groups = matroid["groups"]
            return all(sum(in_group(group, item) for item in chosen) <= group["limit"] for group in groups)
        case "graphic":
            return is_forest([{ITEMS[item][matroid["from"]], ITEMS[item][matroid["to"]]} for item in chosen])
        case "transversal":
            orders = permutations(matroid["slots"], len(chosen))
            return any(
                all(item in slot for item, slot in zip(chosen, order, strict=True)) for order in orders
            )
        case "knapsack" if "per" in matroid:
            spent: Counter[str] = Counter()
            for item in chosen:
                spent[ITEMS[item][matroid["per"]]] += ITEMS[item][matroid["by"]]
            return all(cost <= matroid["limits"][part] for part, cost in spent.items())
        case "knapsack":
            return sum(ITEMS[item][matroid["by"]] for item in chosen) <= matroid["limit"]
        case "intersection":
            return all(allows(member, chosen) for member in matroid["of"])
    return True


@cache
def independent_sets(matroid: str) -> frozenset[Chosen]:
    return frozenset(chosen for chosen in SETS if allows(MATROIDS[matroid], chosen))


def additions(matroid: str, chosen: Chosen) -> list[Chosen]:
    return [
        chosen | {item} for item in IDS if item not in chosen and chosen | {item} in independent_sets(matroid)
    ]


def greedy_answers(problem: Problem, matroid: str, chosen: Chosen = frozenset()) -> set[Chosen]:
    """Where the greedy can end, however it breaks ties. It may stop early once nothing gains."""
    tie = 0.005
    options = additions(matroid, chosen)
    best = max(map(problem.value, [chosen, *options]))
    ends = {chosen} if problem.value(chosen) > best - tie else set()
    return ends.union(
        *(greedy_answers(problem, matroid, s) for s in options if problem.value(s) > best - tie)
    )
