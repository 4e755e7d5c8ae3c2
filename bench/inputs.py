"""The benchmarks' data folder (see docs/quality.md), and the forms in which its files go to the daemon."""

import argparse
import csv
import json
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from daemon import Json
from numpy.typing import NDArray

Floats = NDArray[np.float64]
FIGURES = Path(__file__).resolve().parent.parent / "docs/figures"


def arguments(description: str | None, runs: int, parts: Sequence[str] = ()) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("--runs", type=int, default=runs, help="for each figure (default: %(default)s)")
    if parts:
        parser.add_argument("--only", nargs="+", choices=parts, default=parts, help="the parts to run")
    return parser.parse_args()


def read_table(file: Path) -> list[dict[str, str]]:
    with file.open(encoding="utf-8-sig", newline="") as text:
        return list(csv.DictReader(text))


def read_pickups(data: Path, month: str) -> Floats:
    return np.array(
        [(float(row["Lat"]), float(row["Lon"])) for row in read_table(data / f"uber/{month}14.csv")]
    )


def read_stations(data: Path) -> tuple[Floats, list[str]]:
    """Their places, and their boroughs."""
    rows = read_table(data / "nyc-sites/MTA_Subway_Stations.csv")
    places = [(float(row["GTFS Latitude"]), float(row["GTFS Longitude"])) for row in rows]
    return np.array(places), [row["Borough"] for row in rows]


def as_csv(places: Floats) -> bytes:
    return "\n".join(["lat,lon", *(f"{lat:.6f},{lon:.6f}" for lat, lon in places.tolist())]).encode()


def as_sites(places: Floats, parts: Sequence[str] = ()) -> list[Json]:
    """Numbered from 0, and with a `part` each if there are any."""
    sites: list[Json] = [
        {"id": str(at), "lat": lat, "lon": lon} for at, (lat, lon) in enumerate(places.tolist())
    ]
    for site, part in zip(sites, parts, strict=False):
        site["part"] = part
    return sites


def as_items(ids: Iterable[object]) -> list[Json]:
    return [{"id": str(each)} for each in ids]


def as_json_lines(rows: Iterable[Json]) -> bytes:
    return "\n".join(map(json.dumps, rows)).encode()


def uniform(rank: int) -> Json:
    return {"type": "uniform", "rank": rank}


def print_table(title: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    """In Markdown, as the docs hold it."""
    print(f"\n{title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
