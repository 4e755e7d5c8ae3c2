#!/usr/bin/python3
"""Writes the files of a made-up city, the same ones every time."""

import argparse
import csv
import itertools
import json
import math
import random
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

Place = tuple[float, float]
Way = tuple[list[Place], dict[str, str]]  # its spots in metres, and its OpenStreetMap tags

CENTRE = (48.0, 11.0)
METRES_PER_DEGREE = 111_195
BLOCK = 550  # metres between streets
STREETS = ["Alder", "Birch", "Cedar", "Dock", "Elm", "Ferry", "Grove", "Hazel", "Ivy", "Juniper", "Kiln"]
STREETS += ["Larch", "Mill", "Nettle", "Oak", "Pine", "Quarry", "Rowan"]
AVENUES = 24
LANES = 3  # to a block
BRIDGES = (4, 12, 21)  # the avenues that have one
QUAY = 115  # metres north or south of the river's middle

# Each district's middle, in metres east and north of the centre, its spread, and its share of the riders.
DISTRICTS = {
    "Old Town": ((0, 0), 900, 34),
    "Harbour": ((3600, -2100), 750, 20),
    "University": ((-3300, 1900), 800, 18),
    "Northfield": ((2200, 3000), 1200, 16),
    "Westmoor": ((-3900, -2500), 1100, 12),
}


def moved(place: Place, east: float, north: float) -> Place:
    lat = min(90, max(-90, place[0] + north / METRES_PER_DEGREE))
    lon = place[1] + east / (METRES_PER_DEGREE * max(0.01, math.cos(math.radians(place[0]))))
    return round(lat, 5), round((lon + 180) % 360 - 180, 5)


def site_corners(draw: random.Random) -> dict[tuple[int, int], Place]:
    """For some corners, by their street and avenue: the metres east and north of the centre."""
    corners = list(itertools.product(range(len(STREETS)), range(AVENUES)))
    return {corner: near_corner(draw, *corner) for corner in sorted(draw.sample(corners, 300))}


def near_corner(draw: random.Random, row: int, column: int) -> Place:
    east = (column - AVENUES / 2) * BLOCK + draw.gauss(0, 70)
    return east, (row - len(STREETS) / 2) * BLOCK + draw.gauss(0, 70)


def sites(corners: dict[tuple[int, int], Place]) -> Iterator[tuple[str, str, str, float, float]]:
    for number, ((row, column), spot) in enumerate(corners.items(), 1):
        district = min((math.dist(middle, spot), name) for name, (middle, _, _) in DISTRICTS.items())[1]
        yield f"S{number:03}", f"{STREETS[row]} St & Avenue {column + 1}", district, *moved(CENTRE, *spot)


def off_river(spot: Place) -> float:
    """The metres north of the river's middle."""
    return spot[1] + 750 + 0.3 * spot[0] - 450 * math.sin(spot[0] / 1500)


def between(start: Place, end: Place, share: float) -> Place:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def grid(draw: random.Random, corners: dict[tuple[int, int], Place]) -> Iterator[Way]:
    """Streets and avenues from corner to corner, and most of the lanes between them."""
    every = itertools.product(range(len(STREETS) + 1), range(AVENUES + 1))
    spots = {corner: near_corner(draw, *corner) for corner in every} | corners

    def spot(north: int, east: int) -> Place:
        (row, up), (column, across) = divmod(north, LANES), divmod(east, LANES)
        low, high = (
            between(spots[at, column], spots[at, column + 1], across / LANES) for at in (row, row + 1)
        )
        return between(low, high, up / LANES)

    rows, columns = (len(STREETS) - 1) * LANES + 1, (AVENUES - 1) * LANES + 1
    for north, east in itertools.product(range(rows), range(columns)):
        street = {"name": f"{STREETS[north // LANES]} St", "highway": "residential"}
        avenue = {"name": f"Avenue {east // LANES + 1}", "highway": "residential"}
        if east / LANES + 1 in BRIDGES:
            avenue["highway"] = "primary"
        for end, line, tags in ((north, east + 1), north, street), ((north + 1, east), east, avenue):
            if end[0] < rows and end[1] < columns and (line % LANES == 0 or draw.random() < 0.8):
                yield [spot(north, east), spot(*end)], {"highway": "service"} if line % LANES else tags


def streets(draw: random.Random, corners: dict[tuple[int, int], Place]) -> Iterator[Way]:
    """The grid, cut off at the river's two quays. Only the main avenues cross it."""
    quays: dict[int, list[Place]] = {1: [], -1: []}
    for (start, end), tags in grid(draw, corners):
        low, high = sorted(map(off_river, (start, end)))
        if tags["highway"] == "primary" and low < QUAY and high > -QUAY:
            yield [start, end], tags | {"bridge": "yes"}
        for side, quay in quays.items():
            inland, other = sorted((start, end), key=off_river, reverse=side > 0)
            dry, wet = side * off_river(inland) - QUAY, side * off_river(other) - QUAY
            if dry > 0 > wet:
                other = between(inland, other, dry / (dry - wet))
                quay.append(other)
            if dry > 0:
                yield [inland, other], tags
    for side, quay in quays.items():
        yield sorted(quay), {"name": "North Quay" if side > 0 else "South Quay", "highway": "secondary"}


def write_osm(path: Path, ways: Iterable[Way]) -> None:
    nodes: dict[Place, int] = {}
    lines = []
    for number, (spots, tags) in enumerate(ways, 1):
        refs = [f'<nd ref="{nodes.setdefault(moved(CENTRE, *spot), len(nodes) + 1)}"/>' for spot in spots]
        pairs = [f'<tag k="{key}" v="{value}"/>' for key, value in tags.items()]
        lines.append(f'<way id="{number}">{"".join(refs + pairs)}</way>')
    lines[:0] = (f'<node id="{number}" lat="{lat}" lon="{lon}"/>' for (lat, lon), number in nodes.items())
    path.write_text("\n".join(['<osm version="0.6">', *lines, "</osm>\n"]), encoding="utf-8")


def pickups(draw: random.Random, riders: int) -> Iterator[tuple[str, float, float]]:
    """A rider takes from one to five rides, from near their home."""
    districts = list(DISTRICTS.values())
    homes = draw.choices(districts, [share for _, _, share in districts], k=riders)
    for rider, ((east, north), spread, _) in enumerate(homes, 1):
        home = moved(CENTRE, draw.gauss(east, spread), draw.gauss(north, spread))
        for _ in range(draw.randint(1, 5)):
            yield f"R{rider:05}", *moved(home, draw.gauss(0, 200), draw.gauss(0, 200))


def points_around(draw: random.Random, items: Path) -> Iterator[Place]:
    """Points around the sites. It sees no private data, so it can be public."""
    elements = json.loads(items.read_text(encoding="utf-8"))["elements"]
    places = [(element["lat"], element["lon"]) for element in elements if "lat" in element]
    for place in draw.choices(places, [draw.expovariate(1) ** 2 for _ in places], k=20_000):
        yield moved(place, draw.gauss(0, 400), draw.gauss(0, 400))


def write(path: Path, header: str, rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(), *rows])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder", type=Path, help="gets pickups.csv, last-year.csv, sites.csv and streets.osm"
    )
    parser.add_argument(
        "--around",
        type=Path,
        metavar="JSON",
        help="write only practice.csv: points around the items that `hushpick groundset show --json` gave",
    )
    arguments = parser.parse_args()
    folder: Path = arguments.folder
    folder.mkdir(parents=True, exist_ok=True)
    if arguments.around:
        write(folder / "practice.csv", "lat lon", points_around(random.Random(0), arguments.around))
        return
    corners = site_corners(random.Random(1))
    write(folder / "sites.csv", "id name district lat lon", sites(corners))
    write_osm(folder / "streets.osm", streets(random.Random(4), corners))
    write(folder / "pickups.csv", "rider lat lon", pickups(random.Random(2), 20_000))
    write(folder / "last-year.csv", "rider lat lon", pickups(random.Random(3), 10_000))


if __name__ == "__main__":
    main()
