#!/usr/bin/python3
"""Writes the files of a made-up city, the same ones every time."""

import argparse
import csv
import json
import math
import random
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

Place = tuple[float, float]

CENTRE = (48.0, 11.0)
METRES_PER_DEGREE = 111_195
BLOCK = 550  # metres between streets
STREETS = (
    "Alder Birch Cedar Dock Elm Ferry Grove Hazel Ivy Juniper Kiln Larch Mill Nettle Oak Pine Quarry Rowan"
)
AVENUES = 24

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


def sites(draw: random.Random) -> Iterator[tuple[str, str, str, float, float]]:
    streets = STREETS.split()
    corners = [(row, column) for row in range(len(streets)) for column in range(AVENUES)]
    for number, (row, column) in enumerate(sorted(draw.sample(corners, 300)), 1):
        east = (column - AVENUES / 2) * BLOCK + draw.gauss(0, 70)
        north = (row - len(streets) / 2) * BLOCK + draw.gauss(0, 70)
        district = min(
            (math.dist(middle, (east, north)), name) for name, (middle, _, _) in DISTRICTS.items()
        )[1]
        yield (
            f"S{number:03}",
            f"{streets[row]} St & Avenue {column + 1}",
            district,
            *moved(CENTRE, east, north),
        )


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
    parser.add_argument("folder", type=Path, help="gets pickups.csv, last-year.csv and sites.csv")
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
    write(folder / "sites.csv", "id name district lat lon", sites(random.Random(1)))
    write(folder / "pickups.csv", "rider lat lon", pickups(random.Random(2), 20_000))
    write(folder / "last-year.csv", "rider lat lon", pickups(random.Random(3), 10_000))


if __name__ == "__main__":
    main()
