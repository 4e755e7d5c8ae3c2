"""How long does it take to erase one person, and whom does it hold up? docs/datasets.md has the results.

Usage: bench/erasure.py [--people N]

It erases one rider who has a single row, and then one who has a row in every block, so that the whole dataset
is rewritten. Meanwhile it uploads to another dataset and runs jobs on it, and sets their times beside those
of the same requests on an idle daemon. It makes its own data.
"""

import argparse
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import count

from daemon import Daemon, running_daemon

FILE_ROWS = 1000000
REGULAR_EVERY = 10000  # rows; a block holds about three times as many


def riders(first: int, last: int) -> bytes:
    rows = (
        f"R{at},40.{at % 99991},-73.{at % 99989}\n" + ("" if at % REGULAR_EVERY else "regular,40.5,-73.5\n")
        for at in range(first, last)
    )
    return ("agent,lat,lon\n" + "".join(rows)).encode()


def neighbour_of(daemon: Daemon) -> Callable[[], float]:
    """Times an upload and a job on a small dataset of its own."""
    name, numbers = daemon.declare("points"), count()
    job = {
        "dataset": name,
        "ground_set": daemon.ground_set([{"id": at, "lat": 40 + at / 10, "lon": -73.5} for at in range(9)]),
        "objective": {"type": "facility", "scale": 2000},
        "matroid": {"type": "uniform", "rank": 2},
        "privacy": {"epsilon": 0.1},
    }

    def work() -> float:
        began = time.monotonic()
        daemon.send(
            "POST", f"/v1/datasets/{name}/agents", f"agent,lat,lon\nN{next(numbers)},40.5,-73.5\n".encode()
        )
        daemon.finish("/v1/jobs", job)
        return time.monotonic() - began

    return work


def describe(seconds: list[float]) -> str:
    return f"median {1000 * statistics.median(seconds):.0f} ms, worst {1000 * max(seconds):.0f} ms"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--people", type=int, default=10 * FILE_ROWS)
    people = parser.parse_args().people
    with running_daemon() as daemon, ThreadPoolExecutor(1) as pool:
        name, uploading = daemon.declare("points"), 0.0
        for first in range(0, people, FILE_ROWS):
            file, began = riders(first, min(first + FILE_ROWS, people)), time.monotonic()
            daemon.send("POST", f"/v1/datasets/{name}/agents", file)
            uploading += time.monotonic() - began
        print(f"uploading {people:,} people: {uploading:.1f} s, peak memory {daemon.peak_megabytes():.0f} MB")

        neighbour = neighbour_of(daemon)
        print(f"another dataset, on an idle daemon: {describe([neighbour() for _ in range(50)])}")
        for rider in (f"R{people // 2}", "regular"):
            began = time.monotonic()
            erasure = pool.submit(daemon.send, "POST", f"/v1/datasets/{name}/erasures", {"agents": [rider]})
            beside = [neighbour()]
            while not erasure.done():
                beside.append(neighbour())
            seconds = time.monotonic() - began
            rows, share = erasure.result()["rows"], seconds / uploading
            print(f"erasing {rows:,} rows: {seconds:.1f} s, {share:.2f} of the upload's time")
            print(f"  peak memory {daemon.peak_megabytes():.0f} MB; another dataset: {describe(beside)}")


if __name__ == "__main__":
    main()
