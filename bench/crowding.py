"""What does one token's flood of free requests cost the owner? docs/operations.md has the results.

Usage: bench/crowding.py [--requests N] [--sites N]

A token that may only use sketches sends all its previews at once, and to a second daemon all its estimates.
The owner's job is timed alone and then behind them. Then the token is revoked. It makes its own data.
"""

import argparse
import http.client
import json
import random
import resource
import statistics
import time
from collections import Counter
from pathlib import Path

from daemon import Daemon, Json, running_daemon

RIDERS = 200000
TRIES = 5


def places(count: int, seed: int) -> list[tuple[float, float]]:
    draw = random.Random(seed)
    return [(round(draw.gauss(40.75, 0.03), 5), round(draw.gauss(-73.98, 0.03), 5)) for _ in range(count)]


def sites(daemon: Daemon, count: int) -> str:
    items = [{"id": at, "lat": lat, "lon": lon} for at, (lat, lon) in enumerate(places(count, 2))]
    return daemon.ground_set(items)


def times_of(daemon: Daemon, job: Json) -> list[float]:
    times = []
    for _ in range(TRIES):
        began = time.monotonic()
        daemon.finish("/v1/jobs", job)
        times.append(time.monotonic() - began)
    return times


def processor_seconds(daemon: Daemon) -> float:
    return sum(map(int, Path(f"/proc/{daemon.pid}/stat").read_text().split()[13:15])) / 100


def flood(daemon: Daemon, route: str, requests: int, site_count: int) -> None:
    rows = "".join(f"{lat},{lon}\n" for lat, lon in places(RIDERS, 1))
    name, many = daemon.dataset("points", f"lat,lon\n{rows}".encode()), sites(daemon, site_count)
    paid: Json = {"dataset": name, "privacy": {"epsilon": 1}}
    goal: Json = {
        "objective": {"type": "facility", "scale": 2000},
        "matroid": {"type": "uniform", "rank": 20},
    }
    job = {**paid, **goal, "ground_set": sites(daemon, 500)}
    sketch = daemon.finish("/v1/sketches", {**paid, "ground_set": many})["id"]
    body = json.dumps({"dataset": name, "ground_set": many, "sketch": sketch, **goal})
    token = daemon.send("POST", "/v1/tokens", {"name": "guest", "datasets": [name], "access": "sketches"})
    alone, before = statistics.median(times_of(daemon, job)), daemon.peak_megabytes()

    links = [http.client.HTTPConnection(daemon.address) for _ in range(requests)]
    for link in links:
        link.request("POST", route, body, {"Authorization": f"Bearer {token['token']}"})
    behind = max(times_of(daemon, job))
    time.sleep(2)
    began = time.monotonic()
    daemon.send("DELETE", "/v1/tokens/guest")
    statuses = Counter(link.getresponse().status for link in links)
    ended, used = time.monotonic() - began, processor_seconds(daemon)
    time.sleep(1)

    print(f"{requests} of {route} on {site_count:,} sites, answered {dict(statuses)}")
    print(f"  the owner's job: {alone:.2f} s alone, and at worst {behind:.2f} s behind them")
    print(f"  peak memory grew by {daemon.peak_megabytes() - before:.0f} MB")
    print(f"  all had ended {ended:.2f} s after the token was revoked")
    print(f"  processor time in the next second: {processor_seconds(daemon) - used:.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--requests", type=int, default=500)
    parser.add_argument("--sites", type=int, default=200000)
    options = parser.parse_args()
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    for route in ("/v1/previews", "/v1/estimates"):
        with running_daemon() as daemon:
            flood(daemon, route, options.requests, options.sites)


if __name__ == "__main__":
    main()
