"""A sketch is paid for once, and then answers any number of jobs for nothing."""

import json
import random
import sqlite3
import time
from contextlib import closing

import pytest
from harness import city, job_body

SITES = city(30, ids=True)
# Nearly everyone is at the first of three corners, and the rest at the second.
CORNERS = [{"id": name, "lat": 40 + at / 10, "lon": -74} for at, name in enumerate("abc")]
RIDERS = b"lat,lon\n" + b"40.0,-74.0\n" * 1500 + b"40.1,-74.0\n" * 500
NEAR = {"type": "radius", "radius": 3000}


def on_sketch(dataset, sketch, ground_set=CORNERS, rank=1, **more):
    return job_body(dataset, ground_set, None, rank, sketch=sketch, **{"objective": NEAR, **more})


def charges(client, dataset):
    return [each["epsilon"] for each in client.listed(f"/v1/datasets/{dataset}/ledger", "entries")]


def stored_sketches(daemon):
    with closing(sqlite3.connect(f"file:{daemon.state}/hushpick.db?mode=ro", uri=True)) as database:
        return [row[0] for row in database.execute("SELECT bytes FROM sketches")]


def test_one_charge_answers_every_question(shared):
    dataset = shared.dataset(RIDERS)
    sketch = shared.sketch(dataset, CORNERS)
    assert shared.run(on_sketch(dataset, sketch))["selected"] == ["a"]
    assert shared.run(on_sketch(dataset, sketch, rank=2))["selected"] == ["a", "b"]
    banned = shared.run(on_sketch(dataset, sketch, exclude=["a"]))
    assert (banned["selected"], banned["exclude"]) == (["b"], ["a"])
    assert shared.run(on_sketch(dataset, sketch, rank=2, include=["c"]))["selected"] == ["a", "c"]
    others = [{**each, "id": each["id"].upper(), "lat": each["lat"] + 0.001} for each in CORNERS]
    answer = shared.run(on_sketch(dataset, sketch, others))
    assert (answer["selected"], answer["sketch"], answer["charged"]["epsilon"]) == (["A"], sketch, 0)
    assert "estimated_mean" not in answer
    assert charges(shared, dataset) == [1]


def test_the_same_request_gives_the_same_set_also_after_a_restart(daemon):
    dataset, sites = daemon.dataset(city(300)), daemon.ground_set(SITES)
    job = job_body(dataset, sites, None, 5, sketch=daemon.sketch(dataset, sites, 2))
    first = daemon.run(job)["selected"]
    daemon.post(f"/v1/datasets/{dataset}/agents", city(3000, seed=9)).expect(200)
    daemon.restart()
    assert daemon.run(job)["selected"] == first == daemon.post("/v1/previews", job).expect(200)["selected"]


def test_a_sketch_of_baskets_matches_items_by_id(shared):
    baskets = [{"items": ["tea"]}] * 900 + [{"items": ["rye"]}] * 300
    dataset = shared.dataset(baskets, "baskets")
    sketch = shared.sketch(dataset, ["milk", "rye", "tea"])
    job = on_sketch(dataset, sketch, ["tea", "new", "milk", "rye"], 2, objective={"type": "coverage"})
    answer = shared.run(job)
    assert answer["selected"] == ["tea", "rye"] and answer["warnings"]


@pytest.mark.parametrize("kind", ["edges", "tables"])
def test_what_a_sketch_cannot_serve_is_refused_uncharged(shared, kind):
    dataset = shared.dataset(None, kind)
    body = {
        "dataset": dataset,
        "ground_set": [{"id": "a", "coordinates": [1, 2, 3, 4]}],
        "privacy": {"epsilon": 1},
    }
    shared.post("/v1/sketches", body).problem(422, "invalid", "job")
    assert charges(shared, dataset) == []


def test_mistakes_are_named(shared):
    dataset, other = shared.dataset(RIDERS), shared.dataset(RIDERS)
    sketch = shared.sketch(dataset, CORNERS)
    for body, status, pointer in [
        (on_sketch(other, sketch), 404, "/sketch"),
        (on_sketch(dataset, "f" * 24), 404, "/sketch"),
        (on_sketch(dataset, sketch, privacy={"epsilon": 1}), 422, "/privacy"),
        (on_sketch(dataset, sketch, algorithm="greedy"), 422, "/algorithm"),
        (on_sketch(dataset, sketch, measure=NEAR), 403, "/measure"),
    ]:
        for route in ("/v1/jobs", "/v1/previews"):
            assert shared.post(route, body).expect(status)["pointer"] == pointer
    shared.post("/v1/previews", job_body(dataset, CORNERS)).problem(422, "invalid", "sketch")
    shared.post("/v1/sketches", {"dataset": dataset, "ground_set": CORNERS}).problem(
        422, "invalid", "privacy"
    )
    assert charges(shared, dataset) == [1]


def test_a_sketch_is_priced_and_retried_like_any_job(shared):
    body = {
        "dataset": shared.dataset(RIDERS),
        "ground_set": CORNERS,
        "privacy": {"epsilon": 0.5, "delta": 1e-6},
    }
    assert shared.post("/v1/estimates", body).expect(200)["charge"] == {"epsilon": 0.5, "delta": 0}
    first, again = (
        shared.post("/v1/sketches?wait=60", body, {"Idempotency-Key": "s"}).expect(200) for _ in "12"
    )
    assert first == again and charges(shared, body["dataset"]) == [0.5]


def test_previews_leave_nothing_behind(shared):
    dataset = shared.dataset(RIDERS, figures=True)
    job = on_sketch(dataset, shared.sketch(dataset, CORNERS, 5), objective={"type": "facility", "scale": 100})
    analyst = shared.grant(dataset, quota_bytes=1)
    preview = analyst.post("/v1/previews", {**job, "measure": NEAR}).expect(200)
    assert preview["estimated_mean"] == pytest.approx(0.75, abs=0.05)
    assert [each["purpose"] for each in shared.listed(f"/v1/jobs?dataset={dataset}", "jobs")] == ["sketch"]
    assert analyst.get("/v1/whoami").expect(200)["stored_bytes"] == 0


def test_a_kept_plan_says_what_its_mean_is_of(shared):
    job = job_body(shared.dataset(RIDERS, public=True), CORNERS, None, 2, measure=NEAR, include=["c"])
    answer = shared.run(job)
    assert (answer["mean"], answer["measure"], answer["include"]) == (0.75, NEAR, ["c"])


def test_a_preview_of_public_data_has_the_exact_mean(shared):
    job = job_body(shared.dataset(RIDERS, public=True), CORNERS, None, 1, objective=NEAR)
    preview = shared.post("/v1/previews", job).expect(200)
    assert preview == {"selected": ["a"], "rank": 1, "mean": 0.75, "words": preview["words"]}


def test_a_token_for_sketches_can_spend_nothing_and_watch_nothing(shared):
    dataset, public = shared.dataset(RIDERS, figures=True), shared.dataset(RIDERS, public=True)
    sketch = shared.sketch(dataset, CORNERS)
    owners_job = shared.run(job_body(dataset, CORNERS, rank=1))["id"]
    outsider = shared.grant(dataset, public, access="sketches")
    paid = {"dataset": dataset, "ground_set": CORNERS, "privacy": {"epsilon": 1}}
    given = {"objective": NEAR, "selected": ["a"]}
    for route, body in [
        ("jobs", job_body(dataset, CORNERS)),
        ("jobs", job_body(public, CORNERS, None)),
        ("previews", job_body(public, CORNERS, None)),
        ("rehearsals", job_body(public, CORNERS, None, sketch=True)),
        ("evaluations", {"dataset": public, "ground_set": CORNERS, **given}),
        ("sketches", paid),
        ("figures", {**paid, **given}),
    ]:
        outsider.post(f"/v1/{route}", body).problem(403, "forbidden", "sketches")
    own = outsider.run(on_sketch(dataset, sketch))
    assert own["selected"] == ["a"]
    assert [each["id"] for each in outsider.listed("/v1/jobs", "jobs")] == [own["id"], sketch]
    outsider.get(f"/v1/jobs/{owners_job}").problem(404, "not_found")
    outsider.delete(f"/v1/sketches/{sketch}").problem(403, "forbidden")
    assert charges(shared, dataset) == [1, 0.1]


def test_a_deleted_sketch_refunds_nothing_and_its_jobs_keep_their_answers(shared):
    dataset = shared.dataset(RIDERS)
    gone, kept = shared.sketch(dataset, CORNERS), shared.sketch(dataset, CORNERS, label="May")
    job = shared.run(on_sketch(dataset, gone))
    shared.delete(f"/v1/sketches/{gone}").expect(204)
    listed = shared.listed(f"/v1/sketches?dataset={dataset}", "sketches")
    assert [(each["id"], each["label"]) for each in listed] == [(kept, "May")]
    assert shared.get(f"/v1/jobs/{gone}").expect(200)["deleted"]
    assert shared.get(f"/v1/jobs/{job['id']}").expect(200) == job
    shared.post("/v1/jobs", on_sketch(dataset, gone)).problem(404, "not_found", "deleted")
    assert charges(shared, dataset) == [1, 1]


def test_deleting_a_dataset_erases_its_sketches(daemon):
    dataset = daemon.dataset(city(3000))
    sketch = daemon.sketch(dataset, daemon.ground_set(SITES))
    (stored,) = stored_sketches(daemon)
    piece = stored[len(stored) // 2 :][:48]

    def is_on_disk():
        return any(piece in file.read_bytes() for file in daemon.state.iterdir())

    assert is_on_disk()
    daemon.delete(f"/v1/datasets/{dataset}").expect(204)
    assert not is_on_disk() and stored_sketches(daemon) == []
    daemon.dataset(name=dataset)
    daemon.post("/v1/jobs", on_sketch(dataset, sketch)).problem(404, "not_found")


def test_a_kill_at_any_moment_leaves_one_charge_and_one_sketch(daemon):
    dataset, sites = daemon.dataset(city(20000)), daemon.ground_set(SITES)
    body = {"dataset": dataset, "ground_set": sites, "privacy": {"epsilon": 1}}
    delays = random.Random(1)
    for made in range(1, 13):
        key = {"Idempotency-Key": str(made)}
        with closing(daemon.connect()) as connection:
            headers = {**key, "Authorization": f"Bearer {daemon.token}"}
            connection.request("POST", "/v1/sketches", json.dumps(body), headers)
            time.sleep(delays.random() ** 2 * 0.05)
            daemon.kill()
        daemon.start()
        assert daemon.post("/v1/sketches?wait=60", json.dumps(body), key).expect(200)["state"] == "done"
        assert len(charges(daemon, dataset)) == len(stored_sketches(daemon)) == made
    assert daemon.maintain("--check").returncode == 0
