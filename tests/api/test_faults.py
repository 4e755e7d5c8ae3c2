"""Each allocation and each SQLite write fails in turn, alone and with all after it; and the disk fills.

The daemon is the build with faults.c. HUSHPICK_EVERY_FAULT=1 tries every fault; without it each case takes
a stride through them, from a start of its own.
"""

import http.client
import json
import mmap
import os
import subprocess
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

import pytest
from harness import HUSHPICKD, Daemon, Reply, agents_in, city, job_body, wait_until
from riders import erase, trips

FAULTY = Path(os.environ.get("HUSHPICKD_FAULTY", HUSHPICKD.parent.parent / "tests/api/hushpickd-faulty"))
ALLOCATION, WRITE, SPACE = 1, 2, 3
STRIDES = {ALLOCATION: 13, WRITE: 3}
FOR_EVER = 2**31 - 1
FAULTS = pytest.mark.parametrize("target", [ALLOCATION, WRITE], ids=["allocation", "write"])
DURATIONS = pytest.mark.parametrize("lasting", [False, True], ids=["once", "lasting"])


class Rig(Daemon):
    """Its cache holds nothing, so that every job loads its rows and its items afresh."""

    def __init__(self, folder: Path) -> None:
        plan = folder / "plan"
        plan.write_bytes(bytes(16))
        with plan.open("r+b") as file:
            self.plan = memoryview(mmap.mmap(file.fileno(), 0)).cast("i")
        config = "[jobs]\ncache_bytes = 1\n"
        super().__init__(folder, config=config, env={"HUSHPICK_FAULTS": str(plan)}, program=[FAULTY])

    @contextmanager
    def failing(self, target: int, first: int, lasting: bool) -> Iterator[None]:
        self.plan[1], self.plan[2], self.plan[3] = first, FOR_EVER if lasting else first, 0
        self.plan[0] = target
        try:
            yield
        finally:
            self.plan[0] = 0

    @property
    def struck(self) -> bool:
        return self.plan[3] >= self.plan[1]

    def each_fault(self, stride: int) -> Iterator[int]:
        """Ends after a turn in which the fault was never reached."""
        stride = 1 if os.environ.get("HUSHPICK_EVERY_FAULT") else stride
        start = 1 + zlib.crc32(os.environ["PYTEST_CURRENT_TEST"].encode()) % stride
        for turns, number in enumerate(count(start, stride)):
            yield number
            if not self.struck:
                assert turns > 0, "the faults do not reach the daemon"
                print(f"{turns} faults")
                return

    def under_fault(self, target: int, number: int, lasting: bool, send: Callable[[], Reply]) -> Any:
        """The answer, or None after a clean refusal. With no memory even for that, the daemon may hang up."""
        with self.failing(target, number, lasting):
            try:
                reply = send()
            except (ConnectionError, http.client.HTTPException):
                assert target == ALLOCATION and self.process.poll() is None, (
                    f"fault {number}: {self.log[-3000:]}"
                )
                return None
        if reply.status < 300:
            return reply.json if reply.raw else {}
        assert self.struck, reply.raw
        reply.problem(503, "out_of_memory" if target == ALLOCATION else "storage")
        return None


@pytest.fixture
def rig(tmp_path: Path) -> Iterator[Rig]:
    with Rig(tmp_path) as running:
        yield running
        check = running.maintain("--check")
        assert check.returncode == 0, check.stderr


def ledger(daemon: Daemon, name: str) -> list[dict[str, Any]]:
    return daemon.listed(f"/v1/datasets/{name}/ledger?limit=1000", "entries")


@FAULTS
@DURATIONS
@pytest.mark.parametrize(
    ("kind", "file"),
    [
        ("points", b"agent,lat,lon\nann,40.7,-74\nbob,40.8,-73.9\nann,40.6,-74.1\n"),
        ("ratings", b'{"agent": "a long name for one rater", "item": "tea", "value": 0.5}\n'),
    ],
    ids=["csv", "json"],
)
def test_an_upload_is_stored_whole_or_not_at_all(
    rig: Rig, target: int, lasting: bool, kind: str, file: bytes
):
    for number in rig.each_fault(STRIDES[target]):
        # An upload reads the earlier ones, so in one dataset each turn would have more to fail than the last.
        path = f"/v1/datasets/{rig.dataset(file, kind)}/agents?batch={number}"
        answer = rig.under_fault(target, number, lasting, partial(rig.post, path, file))
        stored = rig.post(f"{path}&dry_run=1", file).expect(200)
        assert stored.pop("understood")["first"], "only a dry run tells what was understood"
        if answer:
            assert stored["duplicate"] and answer == {**stored, "duplicate": False, "dry_run": False}, number
        else:
            # Only the writing of the answer can fail after the commit, and it needs no disk.
            assert target == ALLOCATION or not stored["duplicate"], number


@DURATIONS
def test_so_is_an_upload_of_several_blocks(rig: Rig, lasting: bool):
    file = b"lat,lon\n" + b"1,2\n" * 140000
    for number in rig.each_fault(61):
        name = rig.dataset(public=True)
        answer = rig.under_fault(
            WRITE, number, lasting, partial(rig.post, f"/v1/datasets/{name}/agents", file)
        )
        assert agents_in(rig, name) == (140000 if answer else 0), number
        rig.delete(f"/v1/datasets/{name}").expect(204)


@FAULTS
@DURATIONS
def test_so_is_a_ground_set(rig: Rig, target: int, lasting: bool):
    file = b"id,lat,lon,name\na,1,2,Alpha\nb,3,4,Beta\n"
    for number in rig.each_fault(STRIDES[target]):
        path = f"/v1/groundsets/g{number}"
        answer = rig.under_fault(target, number, lasting, partial(rig.put, path, file))
        rig.put(path, file).expect(*([200] if answer else [201] if target == WRITE else [200, 201]))


@FAULTS
@DURATIONS
def test_a_private_job_is_charged_once_and_answered(rig: Rig, target: int, lasting: bool):
    sites = rig.ground_set(city(4, ids=True))
    for number in rig.each_fault(STRIDES[target]):
        agents = [{"agent": who, "lat": 40.7, "lon": -74} for who in "aba"]
        dataset = {"name": f"d{number}", "kind": "points", "budget": {"epsilon": 1}, "agents": agents}
        body, key = job_body(dataset, sites, 0.25, rank=2), {"Idempotency-Key": str(number)}
        # A lasting fault keeps a job from ending, so the wait is cut short.
        path = f"/v1/jobs?wait={0.02 if lasting else 60}"
        answer = rig.under_fault(target, number, lasting, partial(rig.post, path, body, key))
        if answer is None and target == WRITE:
            rig.get(f"/v1/datasets/d{number}").expect(404)

        job = rig.post("/v1/jobs?wait=60", body, key).expect(200)
        assert job["state"] == "done" and len(job["selected"]) == 2, number
        assert [(entry["job"], entry["epsilon"]) for entry in ledger(rig, f"d{number}")] == [
            (job["id"], 0.25)
        ]
        assert not answer or answer == job or answer["state"] in ("queued", "running"), number
    # One fault is outlived by trying again, so none of those answers is a random set.
    assert lasting or rig.maintain("--check").stdout.endswith(": 0\n")


@FAULTS
@DURATIONS
def test_so_is_a_held_one(rig: Rig, target: int, lasting: bool):
    name, sites = rig.dataset(city(3)), rig.ground_set(city(4, ids=True))
    analyst, jobs = rig.grant(name), []
    for number in rig.each_fault(2 * STRIDES[target] + 1):
        body, key = job_body(name, sites, rank=2), {"Idempotency-Key": str(number)}
        path = f"/v1/jobs?wait={0.02 if lasting else 60}"
        answer = rig.under_fault(target, number, lasting, partial(analyst.post, path, body, key))
        job = analyst.post("/v1/jobs?wait=60", body, key).expect(200)
        assert job["state"] == "done" and len(job["selected"]) == 2 and "stand_in" not in job, number
        assert not answer or answer == job or answer["state"] in ("queued", "running"), number
        jobs.append(job["id"])
    assert [entry["job"] for entry in ledger(rig, name)] == jobs
    assert lasting or not any(job.get("stand_in") for job in rig.listed("/v1/jobs", "jobs"))


ITEMS = [
    {"id": name, "lat": 40.7 + at / 100, "lon": -74, "side": at % 2, "end": at // 2 + 2}
    for at, name in enumerate("abcd")
]
ROWS = {
    "points": [{"agent": who, "lat": 40.7 + at / 90, "lon": -74} for at, who in enumerate("xyx")],
    "baskets": [{"agent": who, "items": list(items)} for who, items in ("xa", ("y", "bc"), "xd")],
    "ratings": [{"agent": who, "item": item, "value": 0.5} for who, item in ("xa", "yb", "xc")],
    "edges": [{"agent": who, "from": one, "to": other} for who, one, other in ("xab", "ybc", "xcd")],
    "tables": [{"agent": "x", "items": list(items), "values": [0, 0.6, 0.7, 1]} for items in ("ab", "cd")],
}
UNIFORM = {"type": "uniform", "rank": 2}
PARTITION = {"type": "partition", "by": "side", "limit": 1}
LAMINAR = {"type": "laminar", "groups": [{"items": ["a", "b"], "limit": 1}], "rank": 2}
GRAPHIC = {"type": "graphic", "from": "side", "to": "end"}
TRANSVERSAL = {"type": "transversal", "slots": [["a", "b"], ["b", "c"]]}
INTERSECTION = {"type": "intersection", "of": [UNIFORM, PARTITION]}
PROBLEMS = [
    ("points", {"type": "facility", "scale": 2000}, PARTITION, "auto"),
    ("points", {"type": "radius", "radius": 0.02, "metric": "l1"}, GRAPHIC, "continuous-greedy"),
    ("baskets", {"type": "proportional"}, INTERSECTION, "greedy"),
    ("ratings", {"type": "best-rating"}, LAMINAR, "composition-greedy"),
    ("edges", {"type": "cut"}, TRANSVERSAL, "measured-greedy"),
    ("tables", {"type": "table"}, UNIFORM, "subsample-greedy"),
]


@pytest.mark.parametrize(
    ("kind", "objective", "matroid", "algorithm"), PROBLEMS, ids=[p[3] for p in PROBLEMS]
)
def test_a_failed_allocation_never_changes_a_seeded_answer(rig: Rig, kind, objective, matroid, algorithm):
    body = {
        "dataset": rig.dataset(json.dumps(ROWS[kind]), kind, public=True),
        "ground_set": rig.ground_set(json.dumps(ITEMS)),
        "objective": objective,
        "matroid": matroid,
        "algorithm": algorithm,
        "privacy": {"epsilon": 1, "delta": 1e-6},
        "seed": 1,
    }
    expected = rig.run(body)["selected"]
    for number in rig.each_fault(STRIDES[ALLOCATION]):
        answer = rig.under_fault(ALLOCATION, number, False, lambda: rig.post("/v1/jobs?wait=60", body))
        assert not answer or answer["selected"] == expected, number


@FAULTS
@DURATIONS
def test_a_deletion_can_always_be_finished(rig: Rig, target: int, lasting: bool):
    for number in rig.each_fault(STRIDES[target]):
        path = f"/v1/datasets/{rig.dataset(city(3))}"
        answer = rig.under_fault(target, number, lasting, partial(rig.delete, path))
        rig.delete(path).expect(*([404] if answer is not None else [204, 404]))
    assert (rig.state / "hushpick.db-wal").stat().st_size == 0


def test_a_job_that_meets_a_full_disk_ends_once_there_is_room(rig: Rig):
    name, sites, delayed = rig.dataset(city(5)), rig.ground_set(city(4, ids=True)), 0
    for number in count(1, 5):
        job = rig.under_fault(
            SPACE, number, True, lambda: rig.post("/v1/jobs?wait=0.05", job_body(name, sites))
        )
        if not rig.struck:
            break
        if job:
            delayed += 1
            assert "selected" not in job
            assert rig.get(f"/v1/jobs/{job['id']}?wait=60").expect(200)["state"] == "done"
        assert len(ledger(rig, name)) == delayed
    assert delayed > 0 and "disk is full" in rig.log


def fill_a_real_disk(folder: Path) -> None:
    """Runs in a mount namespace of its own, where the state folder is a small file system."""
    with Daemon(folder) as daemon:
        name, sites = daemon.dataset(city(50)), daemon.ground_set(city(5, ids=True))
        first = daemon.run(job_body(name, sites))
        with pytest.raises(OSError, match="No space"):
            (daemon.state / "filler").write_bytes(bytes(64 << 20))
        accepted = []
        while (reply := daemon.post("/v1/jobs", job_body(name, sites))).status < 300:
            accepted.append(reply.json["id"])
        reply.problem(503, "storage", "full")
        daemon.kill()
        daemon.start()
        assert daemon.get(f"/v1/jobs/{first['id']}").expect(200) == first

        (daemon.state / "filler").unlink()
        wait_until(
            lambda: {job["state"] for job in daemon.listed("/v1/jobs", "jobs")} == {"done"}, "the jobs"
        )
        assert [entry["job"] for entry in ledger(daemon, name)][1:] == accepted

        # An upload is stopped while there is still room for jobs.
        upload = daemon.post(f"/v1/datasets/{name}/agents", b"lat,lon\n" + b"1,2\n" * 3000000)
        upload.problem(503, "storage", "full")
        daemon.run(job_body(name, sites))
        assert daemon.maintain("--check").returncode == 0


def fill_it_as_a_guest(folder: Path) -> None:
    """The same, with small free jobs from a token whose quota is larger than the disk."""
    with Daemon(folder) as daemon:
        name, sites = daemon.dataset(trips(range(100000))), daemon.ground_set(city(5, ids=True))
        public, guest = (
            daemon.dataset(city(50), name="open", public=True),
            daemon.grant("open", name="guest", quota_bytes=1 << 30),
        )
        guest.ground_set("id,note\n" + "".join(f"{at},{'x' * 3000}\n" for at in range(1000)), name="large")
        items = [{"id": at, "lat": 40, "lon": -74, "note": "x" * 1000} for at in range(50)]
        taken = 0
        while (reply := guest.post("/v1/jobs?wait=60", job_body(public, items, None))).status < 300:
            assert (taken := taken + 1) < 1000 and reply.json["state"] == "done"
        reply.problem(503, "storage", "almost full")
        assert taken > 10

        daemon.run(job_body(name, sites))
        assert erase(daemon, name, *(f"R{rider}" for rider in range(0, 100000, 1000)))["rows"] == 100
        daemon.delete("/v1/tokens/guest").expect(204)
        daemon.delete("/v1/groundsets/large").expect(204)
        assert daemon.delete("/v1/requests?by=guest").expect(200)["jobs"] == taken
        daemon.delete(f"/v1/datasets/{name}").expect(204)
        daemon.grant(public).run(job_body(public, items, None))
        assert daemon.maintain("--check").returncode == 0


@pytest.mark.parametrize("fill", [fill_a_real_disk, fill_it_as_a_guest])
def test_a_real_disk_that_fills_up(tmp_path: Path, fill: Callable[[Path], None]):
    (tmp_path / "state").mkdir()
    mount = 'mount -t tmpfs -o size=48m none "$0" && "$@"'
    mounted = ["unshare", "-Urm", "sh", "-c", mount, tmp_path / "state"]
    if subprocess.run([*mounted, "true"], capture_output=True).returncode != 0:
        pytest.skip("this system does not let a user mount a file system in a namespace")
    subprocess.run(
        [*mounted, sys.executable, "-B", __file__, fill.__name__, tmp_path], check=True, timeout=200
    )


if __name__ == "__main__":
    globals()[sys.argv[1]](Path(sys.argv[2]))
