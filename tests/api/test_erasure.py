"""An erased person is gone from the disk and from every job, and no analyst can tell."""

import json
import random
import re
import struct
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from http.client import HTTPException

import pytest
from harness import agents_in, city, job_body, wait_until
from riders import (
    latitude,
    check,
    database_of,
    erase,
    folder_bytes,
    rows_of,
    stored_id,
    traces,
    trips,
    upload,
    uploads,
)
from test_faults import DURATIONS, FAULTS, STRIDES, WRITE, rig
from wire import Wire, wait_for_metric

__all__ = ["rig"]

SITES = city(6, ids=True)


def test_nothing_of_them_is_left_and_everyone_else_is_whole(daemon):
    name = daemon.dataset(public=True)
    months = [[17, *range(18, 40000), 17], [5, 17, 6], [17], [7, 8]]
    for month, riders in enumerate(months):
        upload(daemon, name, trips(riders, month))
    assert agents_in(daemon, name) == 39987 and traces(daemon, name, 17) == [True, True]

    assert erase(daemon, name, " R17", "R17", "r18") == {
        "rows": 4,
        "not_found": ["r18"],
        "rows_without_ids": 0,
    }
    assert traces(daemon, name, 17) == [False, False] and "R17" not in daemon.log
    assert rows_of(daemon, name) == [39982, 2, 0, 2] and agents_in(daemon, name) == 39986

    # What is stored now is exactly the files without that rider, which --check holds the blocks to.
    for month in (0, 1, 3):
        others = trips((rider for rider in months[month] if rider != 17), month)
        assert daemon.post(f"/v1/datasets/{name}/agents?dry_run=1", others).expect(200)["duplicate"]
    check(daemon)
    assert erase(daemon, name, "R17")["rows"] == 0


@pytest.mark.parametrize("ending", ["a bad row", "a broken connection", "a duplicate", "a refused job"])
def test_nothing_is_left_of_rows_that_were_not_taken(daemon, ending):
    """Each sends more than a block, so that some of it has been written when it ends."""
    name, file = daemon.dataset(), b"lat,lon\n" + f"{latitude(17)},-74\n".encode() * 200000
    path, kept = f"/v1/datasets/{name}/agents", 0
    if ending == "a bad row":
        daemon.post(path, file + b"91,0\n").problem(422, "bad_row")
    elif ending == "a broken connection":
        with Wire(daemon) as wire:
            wire.stream("POST", path).chunk(file)
            wait_until(lambda: traces(daemon, name, 17)[0], "a block to be written")
        wait_for_metric(daemon, "http_uploads", 0)
    elif ending == "a duplicate":
        assert [daemon.post(path, file).expect(200)["duplicate"] for _ in range(2)] == [False, True]
        kept = 200000
    else:
        inline = {"name": "inline", "kind": "points", "budget": {"epsilon": 1}}
        inline["agents"] = [{"lat": latitude(17), "lon": -74}] * 90000
        daemon.post("/v1/jobs", job_body(inline, daemon.ground_set(SITES), 2)).problem(
            409, "budget_exhausted"
        )
    assert folder_bytes(daemon).count(struct.pack("<d", latitude(17))) <= kept


@pytest.mark.parametrize("how", ["erasure", "removal"])
def test_the_hash_of_a_request_that_held_them_goes_too(daemon, how):
    riders = [{"agent": f"R{rider}", "lat": latitude(rider), "lon": -74} for rider in (1, 2, 3)]
    inline = {"name": "inline", "kind": "points", "budget": {"epsilon": 9}, "agents": riders}
    sites = daemon.ground_set(SITES)

    def send(dataset, key):
        return daemon.post("/v1/jobs?wait=60", job_body(dataset, sites), {"Idempotency-Key": key})

    first, second = send(inline, "first").expect(200), send("inline", "second").expect(200)
    with database_of(daemon) as database:
        ((hashed,),) = database.execute("SELECT hash FROM inline_hashes").fetchall()
    assert send(inline, "first").expect(200) == first and hashed in folder_bytes(daemon)
    removal(daemon, "inline", how)().expect(200, 204)
    assert hashed not in folder_bytes(daemon)
    send(inline, "first").problem(409, "conflict", first["id"])
    assert send("inline", "second").expect(200) == second
    check(daemon)


KINDS = {
    "baskets": (lambda who, items: [{"agent": who, "items": items}], {"type": "coverage"}),
    "ratings": (
        lambda who, items: [{"agent": who, "item": item, "value": len(item) / 8} for item in items],
        {"type": "best-rating"},
    ),
    "edges": (lambda who, items: [{"agent": who, "from": items[0], "to": items[1]}], {"type": "cut"}),
    "tables": (
        lambda who, items: [{"agent": who, "items": items, "values": [0, 0.5, 0.75, 1]}],
        {"type": "table"},
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_items_that_only_they_named_go_too(shared, kind):
    rows, objective = KINDS[kind]
    people = {"ann": ["a", "bb"], 17: ["rare", "a"], "cy": ["ccc", "a"]}

    def file(*names):
        return json.dumps([row for who in names for row in rows(who, people[who])])

    name, twin = (shared.dataset(file(*who), kind, public=True) for who in (people, ["ann", "cy"]))
    rare = stored_id(shared, name, "rare")
    assert rare in folder_bytes(shared)
    assert erase(shared, name, 17)["rows"] == len(rows(17, people[17]))
    assert rare not in folder_bytes(shared)
    items = ["a", "bb", "ccc", "rare"]
    for item in items:
        body = {"ground_set": items, "objective": objective, "selected": [item]}
        one, other = (
            shared.post("/v1/evaluations", {**body, "dataset": each}).expect(200) for each in (name, twin)
        )
        assert one == other
    check(shared)


def test_what_cannot_be_done_is_refused(shared):
    def refusal(name, body):
        return shared.post(f"/v1/datasets/{name}/erasures", body)

    name = shared.dataset(trips([1, 2]))
    for agents in (None, "R1", [], [""], [None], ["R1", 1.5], [["R1"]]):
        refusal(name, {"agents": agents}).problem(422, "invalid", "`agents")
    refusal(name, {"agent": ["R1"]}).problem(422, "unknown_field", "agents")
    assert rows_of(shared, name) == [2]

    refusal(shared.dataset(trips([1]), neighbours="replace"), {"agents": ["R1"]}).problem(
        409, "conflict", "is public"
    )
    refusal(shared.dataset(city(3)), {"agents": ["R1"]}).problem(409, "conflict", "people's ids")


def test_an_analyst_sees_the_same_whether_or_not_somebody_was_erased(shared):
    sites = shared.ground_set(SITES)

    def seen_after(change):
        name = shared.dataset(budget_per="period")
        upload(shared, name, trips([17]), "period=may")
        upload(shared, name, trips([17, 18]), "period=june")
        analyst = shared.grant(name)
        body = job_body(name, sites, periods=["may"])
        first = analyst.post("/v1/jobs", body).expect(200, 202)
        change(name)
        seen = [
            analyst.get(f"/v1/jobs/{first['id']}?wait=60").expect(200),
            analyst.post("/v1/estimates", body).expect(200),
            analyst.run(body),
            analyst.post("/v1/jobs", {**body, "periods": ["july"]}).expect(422),
            *(analyst.get(f"/v1/datasets/{name}{rest}").json for rest in ("", "/ledger", "/uploads")),
            analyst.get("/v1/jobs").json,
        ]
        assert not any(job.get("stand_in") for job in shared.listed(f"/v1/jobs?dataset={name}", "jobs"))
        # Ids, times and the random choice differ from run to run.
        return re.sub(r'"(\w{24}|\w{16}|s\d|analyst\d+|[-\d]+T[:.\d]+Z)"|data\d+', "_", json.dumps(seen))

    untouched = seen_after(lambda name: None)
    assert seen_after(lambda name: erase(shared, name, "R17")) == untouched
    assert seen_after(lambda name: shared.delete(f"/v1/datasets/{name}/uploads/1").expect(204)) == untouched


def test_a_job_never_gets_half_an_erasure(launch):
    """Each regular has a row in both of two blocks, at a place that is served in only one of them."""
    daemon = launch(config="[jobs]\ncache_bytes = 1\n")
    regulars = [f"regular{at}" for at in range(12)]
    name = daemon.dataset(public=True)
    for place in ("40.5,-74.5", "10.5,-74.5"):
        rows = [f"{who},{place}\n" for who in regulars] + ["other1,10.5,-74.5\n"] * 20000
        upload(daemon, name, "agent,lat,lon\n" + "".join(rows))
    body = {"dataset": name, "objective": {"type": "radius", "radius": 9}, "selected": ["a"]}
    body["ground_set"] = [{"id": "a", "lat": 40.5, "lon": -74.5}]
    values = []
    with ThreadPoolExecutor(2) as pool:
        erasures = [pool.submit(erase, daemon, name, *regulars[at : at + 2]) for at in range(0, 12, 2)]
        while not all(each.done() for each in erasures):
            values.append(daemon.post("/v1/evaluations", body).expect(200)["value"])
    assert [each.result()["rows"] for each in erasures] == [4] * 6
    assert values == sorted(values, reverse=True) and {round(value, 3) for value in values} <= set(range(7))
    check(daemon)


def test_a_backup_under_way_holds_back_the_answer_but_not_the_erasure(daemon):
    name = daemon.dataset(trips(range(20)), public=True)
    with database_of(daemon) as reader:
        reader.executescript("BEGIN; SELECT * FROM blocks")
        daemon.post(f"/v1/datasets/{name}/erasures", {"agents": ["R17"]}).problem(503, "busy", "Repeat")
        assert agents_in(daemon, name) == 19
    assert erase(daemon, name, "R17")["rows"] == 0 and traces(daemon, name, 17) == [False, False]


def removal(client, name, how):
    if how == "erasure":
        return partial(client.post, f"/v1/datasets/{name}/erasures", {"agents": ["R1", "R2"]})
    return partial(client.delete, f"/v1/datasets/{name}/uploads/1")


HOW = pytest.mark.parametrize("how", ["erasure", "removal"])


@HOW
@FAULTS
@DURATIONS
def test_a_failed_write_or_allocation_leaves_all_of_it_or_none(rig, target, lasting, how):
    before = (5, [3, 2, 1])
    after = (3, [1, 1, 1]) if how == "erasure" else (3, [2, 1])
    for number in rig.each_fault(3 * STRIDES[target] + 2):
        name, first = rig.dataset(public=True), 10 * number
        for month, riders in enumerate([[1, 2, first], [1, first + 1], [first + 2]]):
            upload(rig, name, trips(riders, month))
        send = removal(rig, name, how)
        answer = rig.under_fault(target, number, lasting, send)
        found = (agents_in(rig, name), rows_of(rig, name))
        assert found == after if answer is not None else found in (before, after), number
        if target == WRITE:
            check(rig)

        send().expect(200, 204, *([404] if found == after else []))
        assert (agents_in(rig, name), rows_of(rig, name)) == after, number
        assert traces(rig, name, 2) == [False, False], number


@HOW
def test_so_does_a_kill(daemon, how):
    """Rider 1 is in each of the blocks. The kills fall within the time that the first request took."""
    file = trips(1 if at % 5000 == 0 else 10 + at for at in range(100000))
    after = [99980, 1] if how == "erasure" else [2]
    draw, seconds = random.Random(17), None
    for _ in range(5):
        name = daemon.dataset(file)
        upload(daemon, name, trips([2, 3]))
        send, began = removal(daemon, name, how), time.monotonic()
        with ThreadPoolExecutor() as pool:
            sent, answered = pool.submit(send), False
            if seconds is None:
                sent.result()
                seconds = time.monotonic() - began
            time.sleep(draw.uniform(0, seconds))
            daemon.kill()
            with suppress(ConnectionError, HTTPException):
                answered = sent.result().status < 300
        check(daemon)
        daemon.start()
        rows = [each["rows"] for each in uploads(daemon, name)]
        assert rows == after or (rows == [100000, 2] and not answered)
        assert traces(daemon, name, 1) == [rows != after] * 2
        daemon.delete(f"/v1/datasets/{name}").expect(204)
