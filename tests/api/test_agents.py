"""What is kept of people, and what can be told of them from outside."""

import json
import struct
import time
from typing import Any

import pytest
from harness import Daemon, agents_in, city, job_body

ITEMS = [
    {"id": "a", "lat": 40, "lon": -74},
    {"id": "b", "lat": 41, "lon": -74},
    {"id": "c", "lat": 42, "lon": -74},
]
# For each kind: an objective, and a row that wants the one item.
KINDS = {
    "points": ({"type": "facility", "scale": 2000}, lambda item: {"lat": 40 + "ab".index(item), "lon": -74}),
    "baskets": ({"type": "coverage"}, lambda item: {"items": [item]}),
    "ratings": ({"type": "best-rating"}, lambda item: {"item": item, "value": 1}),
    "edges": ({"type": "coverage"}, lambda item: {"from": item, "to": "elsewhere"}),
    "tables": ({"type": "table"}, lambda item: {"items": [item], "values": [0, 1]}),
}


def rows(kind: str, people: list[str], item: str) -> str:
    return json.dumps([{"agent": person, **KINDS[kind][1](item)} for person in people])


def choose_one(name: str, kind: str, epsilon: float, **more: Any) -> dict[str, Any]:
    return job_body(name, ITEMS, epsilon, rank=1, objective=KINDS[kind][0], **more)


@pytest.mark.parametrize("kind", KINDS)
def test_an_empty_dataset_answers_like_a_full_one(shared: Daemon, kind: str):
    def outline(file: str | None) -> list[Any]:
        name = shared.dataset(file, kind, budget={"epsilon": 1})
        analyst = shared.grant(name, name=f"{name}-analyst")
        bodies = [
            choose_one(name, kind, 0.5, seed=1),
            choose_one(name, kind, 0.5),
            choose_one(name, kind, 0.75),
        ]
        replies = [analyst.post("/v1/jobs?wait=60", body) for body in bodies]
        replies.append(analyst.get(f"/v1/datasets/{name}"))
        assert [reply.status for reply in replies] == [422, 200, 409, 200]
        # Tables are not declared monotone, so their mechanism may decline every item.
        assert len(replies[1].json["selected"]) in ((0, 1) if kind == "tables" else (1,))
        varying = dict.fromkeys(["id", "request_id", "created_at", "selected"])
        return [(list(reply.json), json.loads(reply.text.replace(name, "")) | varying) for reply in replies]

    assert outline(None) == outline(rows(kind, [f"p{at}" for at in range(500)], "a"))


@pytest.mark.parametrize("kind", KINDS)
def test_a_person_with_1000_rows_weighs_as_much_as_a_person_with_one(shared: Daemon, kind: str):
    def dataset(own_rows: int, **declaration: Any) -> str:
        name = shared.dataset(rows(kind, [f"p{at}" for at in range(100)], "b"), kind, **declaration)
        for batch, share in enumerate([1] if own_rows == 1 else [own_rows // 4] * 4):
            shared.post(
                f"/v1/datasets/{name}/agents?batch={batch}", rows(kind, ["loud1"] * share, "a")
            ).expect(200)
        return name

    quiet, loud = dataset(1, public=True), dataset(1000, public=True)
    evaluation = {"dataset": loud, "ground_set": ITEMS, "objective": KINDS[kind][0], "selected": ["a"]}
    assert shared.post("/v1/evaluations", evaluation).expect(200)["value"] == pytest.approx(1)
    # With the same randomness, the mechanism cannot tell the two apart.
    for seed in range(6):
        one, other = (
            shared.run(choose_one(name, kind, 0.03, seed=seed))["selected"] for name in (quiet, loud)
        )
        assert one == other
    assert shared.run(choose_one(dataset(1000), kind, 10, algorithm="auto"))["selected"] == ["b"]


def test_the_same_people_in_another_order_are_not_added_twice(shared: Daemon):
    header, *lines = city(100).splitlines()
    path = f"/v1/datasets/{(name := shared.dataset(city(100), public=True))}/agents"
    assert shared.post(path, b"\n".join([header, *sorted(lines)])).expect(200)["duplicate"]
    assert [shared.post(f"{path}?batch=2", city(100)).expect(200)["duplicate"] for _ in "12"] == [False, True]
    assert agents_in(shared, name) == 200


def folder_bytes(daemon: Daemon) -> bytes:
    return b"".join(file.read_bytes() for file in daemon.state.iterdir())


def test_ids_are_never_stored_and_deleting_erases_the_rest(daemon: Daemon):
    lat = 40.987654321
    people = [{"agent": "marked-person1", "lat": lat, "lon": -74, "note": "marked-note"}] * 50
    declaration = {"name": "sent", "kind": "points", "budget": {"epsilon": 1}, "agents": people}
    job = daemon.post("/v1/jobs?wait=60", job_body(declaration, ITEMS), {"Idempotency-Key": "k"}).expect(200)
    file = b"agent,lat,lon\n" + b"marked-person1,%r,-74\n" % lat * 70000
    daemon.post("/v1/datasets/sent/agents?batch=2", file).expect(200)
    daemon.post("/v1/datasets/sent/agents", file + b"x,91,0\n").expect(422)
    daemon.dataset(b"marked-item\n", "baskets")
    stored = folder_bytes(daemon)
    assert struct.pack("<d", lat) in stored and b"marked" not in stored and b"987654321" not in stored

    daemon.delete("/v1/datasets/sent").expect(204)
    assert struct.pack("<d", lat) not in folder_bytes(daemon)
    assert daemon.get(f"/v1/jobs/{job['id']}?format=csv").expect(200).count(b"\n") == 4


@pytest.mark.parametrize("declaration", [{}, {"public": True}], ids=["private", "public"])
def test_a_held_job_shows_nothing_until_its_release(shared: Daemon, declaration: dict[str, Any]):
    name = shared.dataset(city(100), release_seconds=1, **declaration)
    analyst, start = shared.grant(name), time.time()
    job = analyst.post("/v1/jobs?wait=0.2", job_body(name, ITEMS, rank=2)).expect(202)
    path = f"/v1/jobs/{job['id']}"
    assert job["state"] == "running" and not {"progress", "selected"} & set(job)
    while (seen := analyst.get(f"{path}?wait=0.1").json) == job:
        pass
    assert time.time() - start >= 0.999
    assert seen["state"] == "done" and len(seen["selected"]) == 2
