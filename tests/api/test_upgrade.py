"""The state folders that the releases themselves wrote open whole and live on. A kill left that of 1.0.0.

The scripts in fixtures/ say what is in each. test_fixture.py has the rarer states, in a readable dump.
"""

import json
import tarfile
from pathlib import Path

import pytest
from harness import Daemon
from riders import check, database_of, erase, traces, uploads

FIXTURES = Path(__file__).parent / "fixtures"
KINDS = ["points", "baskets", "ratings", "edges", "tables"]


def unpack(folder, release="1"):
    daemon = Daemon(folder)
    daemon.state.mkdir()
    with tarfile.open(FIXTURES / f"release-{release}.tar.xz") as archive:
        files = {member.name: archive.extractfile(member).read() for member in archive}
    daemon.record = json.loads(files.pop("record.json"))
    for name, contents in files.items():
        (daemon.state / name).write_bytes(contents)
    return daemon


@pytest.fixture
def old(tmp_path):
    with unpack(tmp_path) as daemon:
        daemon.delete(f"/v1/jobs/{daemon.record['running']}").expect(200)
        yield daemon
        check(daemon)


def as_far_as(now, then):
    """`now` without the members that were added since."""
    if isinstance(then, dict) and isinstance(now, dict):
        return {key: as_far_as(now[key], then[key]) for key in then if key in now}
    if isinstance(then, list) and isinstance(now, list) and len(now) == len(then):
        return [as_far_as(*pair) for pair in zip(now, then, strict=True)]
    return now


def test_it_answers_as_the_release_did(old):
    for path, then in old.record["answers"].items():
        if then.get("state") in ("queued", "running"):
            then = {key: then[key] for key in then.keys() - {"state", "progress", "release_at"}}
        assert as_far_as(old.get(path).expect(200), then) == then, path
    statuses = {
        name: old.using(token).get("/v1/whoami").status for name, token in old.record["tokens"].items()
    }
    assert statuses == {"ann": 200, "watch": 200, "gone": 401}

    queued = old.get(f"/v1/jobs/{old.record['queued']}?wait=60").expect(200)
    assert queued["selected"] == ["a"] and "stand_in" not in queued
    assert old.get("/v1/datasets/pickups").expect(200)["spent"]["epsilon"] == 20


def test_its_uploads_are_listed_and_known_again(old):
    for name, files in old.record["uploads"].items():
        listed = uploads(old, name)
        assert [each["rows"] for each in listed] == [file["rows"] for file in files]
        for each, file in zip(listed, files, strict=True):
            again = old.post(f"/v1/datasets/{name}/agents", file["file"]).expect(200)
            assert again["duplicate"] and again["upload"] == each["id"]


def test_its_datasets_keep_their_way_with_people(old):
    for name, files in old.record["uploads"].items():
        plan = old.get(f"/v1/datasets/{name}").expect(200)["plan"]
        again = old.post(f"/v1/datasets/{name}/agents?dry_run=1", files[-1]["file"]).expect(200)["plan"]
        assert (plan.get("unit") == "row") == (again.get("unit") == "row") == ("agent" not in again)


def test_its_uploads_can_be_removed_and_its_people_erased(old):
    def value(evaluation):
        return old.post("/v1/evaluations", evaluation["body"]).expect(200)["value"]

    for kind in KINDS:
        whole, later = old.record["evaluations"][kind]
        assert (
            value(whole) == pytest.approx(whole["value"], abs=1e-4) != pytest.approx(later["value"], abs=1e-4)
        )
        old.delete(f"/v1/datasets/{kind}/uploads/{uploads(old, kind)[0]['id']}").expect(204)
        assert value(whole) == pytest.approx(later["value"], abs=1e-4)
        assert erase(old, kind, "x")["rows"] == (20000 if kind == "points" else 1)

    assert traces(old, "pickups", 17) == [True, True]
    assert erase(old, "pickups", "R17")["rows"] == 2 and traces(old, "pickups", 17) == [False, False]


def test_it_can_be_backed_up_and_checked_before_the_upgrade_and_restored_after(tmp_path):
    def version(daemon):
        with database_of(daemon) as database:
            return database.execute("PRAGMA user_version").fetchone()[0]

    old, restored = unpack(tmp_path / "old"), Daemon(tmp_path / "restored")
    restored.state.mkdir()
    assert old.maintain("--backup", restored.state / "hushpick.db").returncode == 0
    for daemon in (old, restored):
        check(daemon)
        assert version(daemon) == 1
    assert restored.maintain("--reset-owner-token").returncode == 0
    with restored:
        assert len(uploads(restored, "pickups")) == 2


def test_sketches_periods_counts_and_weights_of_1_1_are_whole(tmp_path):
    with unpack(tmp_path, "1.1") as old:
        for path, then in old.record["answers"].items():
            assert as_far_as(old.get(path).expect(200), then) == then, path
        for question in old.record["questions"]:
            now = old.post(question["route"], question["body"]).expect(200)
            if old.get(f"/v1/datasets/{question['body']['dataset']}").expect(200)["kind"] != "points":
                # Those sketches never checked themselves, so their means could be far out.
                question["answer"].pop("estimated_mean", None)
                assert "estimated_mean" not in now
            for key, then in question["answer"].items():
                assert now[key] == pytest.approx(then, abs=1e-3), question
        outsider = old.using(old.record["tokens"]["outsider"])
        assert len(outsider.listed("/v1/sketches", "sketches")) == 1

        counted = old.post("/v1/datasets/points/agents?dry_run=1", "lat,lon,n\n41,-74,5\n").expect(200)
        assert counted["plan"]["count"] == "n" and counted["understood"]["people"] == 5
        old.post("/v1/datasets/points/agents", "lat,lon\n41,-74\n").problem(422, "bad_file", "count")
        assert erase(old, "monthly", "R7", "R8")["rows"] == 2
        check(old)
