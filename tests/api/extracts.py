"""Made-up OpenStreetMap extracts in both forms, and a plain model of travel on them."""

import heapq
import itertools
import math
import random
import struct
import zlib
from collections import defaultdict
from collections.abc import Iterable
from xml.sax.saxutils import quoteattr

Place = tuple[float, float]
Nodes = dict[int, Place]
Way = tuple[list[int], dict[str, str]]

SPEEDS = {"primary": 50, "tertiary": 30, "residential": 25, "living_street": 10}


def metres(one: Place, other: Place) -> float:
    return 111195 * math.hypot(one[0] - other[0], (one[1] - other[1]) * math.cos(math.radians(one[0])))


def town(side: int = 8, seed: int = 1) -> tuple[Nodes, list[Way]]:
    """A bent grid with blocks of some 200 m. Inside its two-way rim, half of the streets are one-way."""
    draw = random.Random(seed)
    nodes = {
        row * side + column + 1: (
            round(40.745 + 0.0018 * (row + draw.uniform(-0.2, 0.2)), 7),
            round(-73.99 + 0.0024 * (column + draw.uniform(-0.2, 0.2)), 7),
        )
        for row, column in itertools.product(range(side), repeat=2)
    }
    ways = []
    for at in range(side):
        for name, start, step in (f"Street {at}", at * side + 1, 1), (f"Avenue {at}", at + 1, side):
            tags = {"highway": draw.choice(list(SPEEDS)), "name": name}
            if 0 < at < side - 1:
                tags["oneway"] = draw.choice(["yes", "-1", "no", "no"])
            ways.append((list(range(start, start + side * step, step)), tags))
    return nodes, ways


def costs_from(nodes: Nodes, ways: list[Way], start: int, drive: bool) -> dict[int, float]:
    """To each node, in metres or minutes."""
    leaving = defaultdict(list)
    for refs, tags in ways:
        rate = 60 / 1000 / SPEEDS[tags["highway"]] if drive else 1
        for one, other in itertools.pairwise(refs):
            for forbidden, (tail, head) in ("-1", (one, other)), ("yes", (other, one)):
                if not drive or tags.get("oneway") != forbidden:
                    leaving[tail].append((head, rate * metres(nodes[one], nodes[other])))
    costs: dict[int, float] = {}
    queue = [(0.0, start)]
    while queue:
        cost, node = heapq.heappop(queue)
        if node not in costs:
            costs[node] = cost
            for head, step in leaving[node]:
                heapq.heappush(queue, (cost + step, head))
    return costs


def as_xml(nodes: Nodes, ways: list[Way], nodes_last: bool = False) -> str:
    points = [f'<node id="{number}" lat="{lat}" lon="{lon}"/>\n' for number, (lat, lon) in nodes.items()]
    lines = [
        f'<way id="{number}">'
        + "".join(f'<nd ref="{ref}"/>' for ref in refs)
        + "".join(f'<tag k="{key}" v={quoteattr(value)}/>' for key, value in tags.items())
        + "</way>\n"
        for number, (refs, tags) in enumerate(ways, 1)
    ]
    body = "".join(lines + points[::-1] if nodes_last else points + lines)
    return f'<?xml version="1.0"?>\n<osm version="0.6">\n{body}</osm>\n'


def varint(number: int) -> bytes:
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def zigzag(number: int) -> int:
    return 2 * number if number >= 0 else -2 * number - 1


def field(number: int, value: int | bytes) -> bytes:
    if isinstance(value, int):
        return varint(number << 3) + varint(value)
    return varint(number << 3 | 2) + varint(len(value)) + value


def steps(numbers: Iterable[int]) -> bytes:
    return b"".join(varint(zigzag(after - before)) for before, after in itertools.pairwise([0, *numbers]))


def block(kind: bytes, message: bytes, packed: bool = True) -> bytes:
    blob = field(2, len(message)) + field(3, zlib.compress(message)) if packed else field(1, message)
    heading = field(1, kind) + field(3, len(blob))
    return struct.pack(">I", len(heading)) + heading + blob


def as_pbf(nodes: Nodes, ways: list[Way], dense: bool = True, packed: bool = True) -> bytes:
    """Nodes that are not dense are also written with an offset, and in finer steps."""
    scale, offset = (10**7, 0) if dense else (10**8, 40)
    rows = [
        (number, round((lat - offset) * scale), round(lon * scale)) for number, (lat, lon) in nodes.items()
    ]
    if dense:
        columns = zip((1, 8, 9), zip(*rows, strict=True), strict=True)
        points = field(2, field(2, b"".join(field(number, steps(column)) for number, column in columns)))
    else:
        each = (b"".join(map(field, (1, 8, 9), map(zigzag, row))) for row in rows)
        points = (
            field(2, b"".join(field(1, node) for node in each)) + field(17, 10) + field(19, offset * 10**9)
        )
    words = ["", *sorted({word for _, tags in ways for pair in tags.items() for word in pair})]

    def way(refs: list[int], tags: dict[str, str]) -> bytes:
        keys, values = (
            b"".join(varint(words.index(word)) for word in part) for part in (tags, tags.values())
        )
        return field(3, field(1, 1) + field(2, keys) + field(3, values) + field(8, steps(refs)))

    strings = field(1, b"".join(field(1, word.encode()) for word in words))
    return (
        block(b"OSMHeader", field(4, b"OsmSchema-V0.6") + field(4, b"DenseNodes"), packed)
        + block(b"OSMData", field(1, field(1, b"")) + points, packed)
        + block(b"OSMData", strings + field(2, b"".join(itertools.starmap(way, ways))), packed)
    )
