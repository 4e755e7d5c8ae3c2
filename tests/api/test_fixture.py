"""Every release must open what release 1.0.0 stored, whole. The fixture and these values never change."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import pytest
from harness import Daemon

FIXTURE = Path(__file__).parent / "fixtures/schema-1.sql"
TOKENS = {name: "hp_" + str(at) * 64 for at, name in enumerate(["owner", "ann", "gone", "watch"], 1)}

SITES = "id,lat,lon,name\na,40,-74,Alpha\nb,41,-74,Béta\nc,42,-74,Gamma\n".encode()
PICKUPS = "agent,lat,lon\n" + "".join(f"p{at},41,-74\n" for at in range(40))
# For each public dataset, which is named after its kind: its file, an objective, and the value of {a}.
PUBLIC = {
    "points": ("agent,lat,lon\nx,40,-74\nx,41,-74\ny,40,-74\n", {"type": "radius", "radius": 9}, 1.5),
    "baskets": ("a,b\nb,c\na\n", {"type": "coverage"}, 2),
    "ratings": ("agent,item,value\nx,a,0.25\nx,b,1\ny,a,0.5\n", {"type": "best-rating"}, 0.75),
    "edges": ("from,to\na,b\nb,c\n", {"type": "cut"}, 1),
    "tables": ('[{"items": ["b", "a"], "values": [0, 0.5, 0.625, 1]}]', {"type": "table"}, 0.625),
}
JOB = (
    '{"dataset": "pickups", "ground_set": "sites", "objective": {"type": "facility", "scale": 2000}, '
    '"matroid": {"type": "uniform", "rank": 1}, "privacy": {"epsilon": 10}}'
)


@pytest.fixture(scope="module")
def old(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Daemon]:
    daemon = Daemon(tmp_path_factory.mktemp("old"))
    daemon.state.mkdir()
    (daemon.state / "owner.token").write_text(TOKENS["owner"])
    with closing(sqlite3.connect(daemon.state / "hushpick.db")) as database:
        database.executescript(FIXTURE.read_text(encoding="utf-8"))
    with daemon:
        yield daemon
        check = daemon.maintain("--check")
        assert check.returncode == 0, check.stderr


def test_its_tokens(old: Daemon):
    tokens = {token["name"]: token for token in old.listed("/v1/tokens", "tokens")}
    assert {name: token["role"] for name, token in tokens.items()} == {
        "owner": "owner",
        "ann": "analyst",
        "watch": "monitor",
    }
    assert tokens["ann"]["datasets"] == ["pickups"] and tokens["ann"]["share"]["epsilon"] == 25
    assert [old.using(token).get("/v1/whoami").status for token in TOKENS.values()] == [200, 200, 401, 200]


def test_its_ground_set(old: Daemon):
    second = old.get("/v1/groundsets/sites").expect(200)["elements"][1]
    assert second == {"id": "b", "lat": 41, "lon": -74, "name": "Béta"}
    old.put("/v1/groundsets/sites", SITES).expect(200)


@pytest.mark.parametrize("kind", PUBLIC)
def test_its_rows(old: Daemon, kind: str):
    file, objective, value = PUBLIC[kind]
    body = {"dataset": kind, "ground_set": "sites", "objective": objective, "selected": ["a"]}
    assert old.post("/v1/evaluations", body).expect(200)["value"] == pytest.approx(value, abs=1e-4)
    old.put(f"/v1/datasets/{kind}", {"kind": kind, "public": True}).expect(200)
    assert old.post(f"/v1/datasets/{kind}/agents", file).expect(200)["duplicate"]


def test_its_batches(old: Daemon):
    path = "/v1/datasets/pickups/agents?dry_run=1&batch="
    assert [old.post(path + batch, PICKUPS).expect(200)["duplicate"] for batch in ("may", "june")] == [
        True,
        False,
    ]


def test_its_ledgers(old: Daemon):
    entries = old.listed("/v1/datasets/pickups/ledger", "entries")
    assert [(entry["type"], entry["epsilon"], entry["by"]) for entry in entries] == [
        ("charge", 10, "ann"),
        ("budget", 0, "owner"),
        ("charge", 10, "ann"),
        ("refund", -10, "ann"),
        ("charge", 10, "ann"),
    ]
    dataset = old.get("/v1/datasets/pickups").expect(200)
    assert dataset["remaining"] == {"epsilon": 30, "delta": 1e-6} and dataset["expected_agents"] == 40
    old.using(TOKENS["ann"]).post("/v1/jobs", JOB).problem(409, "budget_exhausted", "share")

    old.get("/v1/datasets/deleted").expect(404)
    again = old.put("/v1/datasets/deleted", {"kind": "points", "budget": {"epsilon": 1}}).expect(201)
    assert again["spent"]["epsilon"] == 0.5


def test_its_jobs(old: Daemon):
    listed = reversed(old.listed("/v1/jobs", "jobs"))
    done, inline, rehearsal, failed, refunded, queued = (
        old.get(f"/v1/jobs/{job['id']}?wait=60").expect(200) for job in listed
    )
    assert done["selected"] == ["b"] and done["objective"] == json.loads(JOB)["objective"]
    assert old.using(TOKENS["ann"]).post("/v1/jobs", JOB, {"Idempotency-Key": "first"}).expect(200) == done
    assert old.get(f"/v1/jobs/{inline['id']}?format=items").expect(200)["elements"][0]["id"] == "only"
    assert rehearsal["rehearsal"]["runs"] == 2
    assert failed["error"]["code"] == "too_much_work"
    assert (refunded["state"], refunded["charged"]["epsilon"]) == ("cancelled", 0)
    assert queued["selected"] == ["b"]


def test_its_backup_is_restored_as_the_manual_says(old: Daemon, tmp_path: Path):
    restored = Daemon(tmp_path)
    restored.state.mkdir()
    assert old.maintain("--backup", restored.state / "hushpick.db").returncode == 0
    for task in ("--check", "--reset-owner-token"):
        assert restored.maintain(task).returncode == 0
    with restored:
        restored.using(TOKENS["owner"]).get("/v1/whoami").expect(401)
        restored.post("/v1/jobs", JOB).problem(409, "conflict", "restored from a backup")
        dataset = restored.post("/v1/datasets/pickups/ledger", {"epsilon": 15}).expect(200)
        assert dataset["remaining"]["epsilon"] == 15
