"""An analyst cannot fill the disk, and the owner can take back what anyone has stored."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import city, job_body
from wire import Wire

SITES = city(400, ids=True)
INLINE = [{"id": f"site {at}", "name": "x" * 200, "lat": 40.7 + at / 1000, "lon": -74} for at in range(50)]


def stored(client):
    return client.get("/v1/whoami").expect(200)["stored_bytes"]


def fill(analyst, send):
    """Sends until the quota refuses, and gives the number that were taken."""
    for taken in range(100):
        before, reply = stored(analyst), send(taken)
        if reply.status >= 400:
            reply.problem(413, "too_large", "quota")
            assert stored(analyst) == before
            return taken
    raise AssertionError("the quota never refused")


def test_ground_sets_stop_at_the_quota_and_deleting_one_makes_room(daemon):
    analyst = daemon.grant(name="guest", quota_bytes=50000)
    taken = fill(analyst, lambda at: analyst.put(f"/v1/groundsets/g{at}", SITES))
    listed = daemon.listed("/v1/groundsets", "ground_sets")
    assert len(listed) == taken > 0 and {each["by"] for each in listed} == {"guest"}
    assert sum(each["bytes"] for each in listed) == stored(analyst) <= 50000
    daemon.dataset(city(5000))
    daemon.ground_set(city(9000, ids=True))
    analyst.put("/v1/groundsets/g0", SITES).expect(200)
    analyst.delete("/v1/groundsets/g0").expect(204)
    analyst.put("/v1/groundsets/more", SITES).expect(201)
    for each in daemon.listed("/v1/groundsets", "ground_sets"):
        daemon.delete(f"/v1/groundsets/{each['name']}").expect(204)
    assert stored(analyst) == 0 and daemon.maintain("--check").returncode == 0


def test_sketches_count_from_their_acceptance_and_cancelling_gives_the_room_back(shared):
    dataset = shared.dataset(city(50), release_seconds=600)
    analyst = shared.grant(dataset, quota_bytes=3500000)
    body = {"dataset": dataset, "ground_set": shared.ground_set(SITES), "privacy": {"epsilon": 1}}
    with ThreadPoolExecutor(16) as pool:
        replies = list(pool.map(lambda _: analyst.post("/v1/sketches", body), range(16)))
    assert Counter(reply.status for reply in replies) == {202: 3, 413: 13}
    assert shared.get(f"/v1/datasets/{dataset}").expect(200)["spent"]["epsilon"] == 3
    analyst.delete(f"/v1/jobs/{next(reply for reply in replies if reply.status == 202).json['id']}").expect(
        200
    )
    assert fill(analyst, lambda _: analyst.post("/v1/sketches", body)) == 1


def test_long_answers_cannot_pass_the_quota(shared):
    dataset, analyst = (
        shared.dataset(city(50), name="long", public=True),
        shared.grant("long", quota_bytes=10**6),
    )
    items = shared.ground_set(
        [{"id": str(at) + '"' * 5000, "lat": 40.7, "lon": -74 + at / 100} for at in range(40)]
    )
    body = job_body(dataset, items, None, rank=30, algorithm="random")
    with ThreadPoolExecutor(16) as pool:
        replies = list(pool.map(lambda _: analyst.post("/v1/jobs?wait=60", body), range(16)))
    assert Counter(reply.status for reply in replies) == {200: 3, 413: 13}
    assert 900000 < stored(analyst) <= 10**6


LONG_IDS = [str(at) + "x" * 5000 for at in range(20)]


@pytest.mark.parametrize(
    ("route", "more"),
    [
        ("jobs", {"baseline": {"where": {"open": "yes"}}}),
        ("jobs", {"phases": [4, 6]}),
        ("jobs", {"include": {"where": {"open": "yes"}}, "exclude": {"where": {"open": "no"}}}),
        ("jobs", {"matroid": {"type": "knapsack", "per": "zone", "limit": 1}}),
        ("figures", {"selected": {"where": {"open": "yes"}}, "by": "item", "privacy": {"epsilon": 1}}),
    ],
    ids=["changes", "phases", "by hand", "costs", "loads"],
)
def test_all_that_an_answer_repeats_is_set_aside_for_it(shared, route, more):
    dataset = shared.dataset(city(50), public=True, figures=True)
    items = shared.ground_set(
        [
            {
                "id": id,
                "lat": 40.7,
                "lon": -74 + at / 100,
                "open": ("yes", "no")[at % 2],
                "zone": id,
                "cost": 1,
            }
            for at, id in enumerate(LONG_IDS)
        ]
    )
    body = job_body(dataset, items, None, rank=10, algorithm="random") | more
    if route == "figures":
        del body["matroid"], body["algorithm"]
    roomy = shared.grant(dataset)
    roomy.run(body, route)
    tight = shared.grant(dataset, quota_bytes=stored(roomy) - 1)
    tight.post(f"/v1/{route}", body).problem(413, "too_large", "quota")
    shared.grant(dataset, quota_bytes=3 * stored(roomy)).run(body, route)


def test_a_free_job_counts_for_its_entry_in_each_period(shared):
    dataset, months = shared.dataset(budget_per="period"), [f"m{month}" for month in range(40)]
    for at, month in enumerate(months):
        shared.post(f"/v1/datasets/{dataset}/agents?period={month}", city(at + 1)).expect(200)
    body = job_body(dataset, shared.ground_set(SITES), None, rank=1, algorithm="random", periods=months)
    analyst = shared.grant(dataset, quota_bytes=80000)
    taken = fill(analyst, lambda _: analyst.post("/v1/jobs?wait=60", body))
    assert taken == 3 and 3 * 40 * 512 < stored(analyst) <= 80000


def test_names_count_even_when_their_items_are_deleted(shared):
    analyst = shared.grant(quota_bytes=3000)

    def store_and_delete(at):
        reply = analyst.put(f"/v1/groundsets/gone{at}", b"id\nx\n")
        analyst.delete(f"/v1/groundsets/gone{at}")
        return reply

    assert fill(analyst, store_and_delete) == 12
    store_and_delete(0).expect(201)


def test_a_ground_set_far_past_the_quota_is_refused_long_before_its_end(shared):
    with Wire(shared, shared.grant(quota_bytes=100000).token) as wire:
        wire.stream("PUT", "/v1/groundsets/endless").chunk(b"id,note\n")
        wire.chunk(b"".join(b"s%d,%s\n" % (at, b"x" * 200) for at in range(15000)))
        wire.reply().problem(413, "too_large", "quota")


def test_a_token_has_a_quota_by_default(shared):
    assert shared.grant().get("/v1/whoami").expect(200)["quota_bytes"] == 64 << 20


def test_inline_items_count_and_the_owner_can_clear_them(daemon):
    dataset = daemon.dataset(city(50), release_seconds=0)
    analyst = daemon.grant(dataset, name="guest", quota_bytes=60000)
    owners = daemon.run(job_body(dataset, INLINE))
    taken = fill(analyst, lambda _: analyst.post("/v1/jobs?wait=60", job_body(dataset, INLINE)))
    jobs, ledger = (
        daemon.listed("/v1/jobs", "jobs"),
        daemon.listed(f"/v1/datasets/{dataset}/ledger", "entries"),
    )
    assert len(jobs) == len(ledger) == taken + 1
    before = stored(analyst)
    cleared = daemon.delete("/v1/requests?by=guest").expect(200)
    assert cleared == {"jobs": taken, "bytes": before - stored(analyst)} and stored(analyst) < 1000 * taken
    assert daemon.delete("/v1/requests?by=guest").expect(200)["jobs"] == 0
    assert daemon.listed("/v1/jobs", "jobs") == jobs
    assert daemon.listed(f"/v1/datasets/{dataset}/ledger", "entries") == ledger
    bare = daemon.get(f"/v1/jobs/{jobs[0]['id']}?format=items").expect(200)["elements"]
    assert bare == [{"id": each} for each in jobs[0]["selected"]]
    assert "name" in daemon.get(f"/v1/jobs/{owners['id']}?format=items").expect(200)["elements"][0]
    analyst.run(job_body(dataset, INLINE))
    assert daemon.maintain("--check").returncode == 0


def test_a_name_that_is_stored_again_never_changes_an_old_answer(shared):
    dataset, name = shared.dataset(city(50)), shared.ground_set(SITES)
    job = shared.run(job_body(dataset, name))
    shared.delete(f"/v1/groundsets/{name}").expect(204)
    shared.get(f"/v1/groundsets/{name}").problem(404, "not_found")
    shared.post("/v1/jobs", job_body(dataset, name)).problem(404, "not_found")
    shared.ground_set(city(400, seed=7, ids=True), name=name)
    assert shared.get(f"/v1/jobs/{job['id']}").expect(200) == {**job, "ground_set_deleted": True}
    items = shared.get(f"/v1/jobs/{job['id']}?format=items").expect(200)["elements"]
    assert items == [{"id": each} for each in job["selected"]]
    later = shared.run(job_body(dataset, name))
    assert "lat" in shared.get(f"/v1/jobs/{later['id']}?format=items").expect(200)["elements"][0]


def test_a_ground_set_that_others_need_stays(shared):
    dataset = shared.dataset(city(50), release_seconds=600)
    author = shared.grant(dataset)
    name = author.ground_set(SITES, name="borrowed")
    shared.grant().delete(f"/v1/groundsets/{name}").problem(403, "forbidden")
    shared.grant(dataset).post("/v1/jobs", job_body(dataset, name)).expect(202)
    author.delete(f"/v1/groundsets/{name}").problem(403, "forbidden", "job")
    shared.delete(f"/v1/groundsets/{name}").problem(409, "conflict", "not ended")


def test_a_sketch_of_long_vectors_counts_for_its_anchors(daemon):
    names = [f"c{at}" for at in range(400)]
    rows = "".join(",".join(str((row * at) % 97) for at in range(400)) + "\n" for row in range(1, 701))
    file = ",".join(names) + "\n" + rows
    dataset, items = daemon.dataset(file, columns={"coordinates": names}), daemon.ground_set(file)
    body = {"dataset": dataset, "ground_set": items, "privacy": {"epsilon": 1}}
    analyst = daemon.grant(dataset, quota_bytes=4_000_000)
    sketch = analyst.run(body, "sketches")["id"]
    analyst.post("/v1/sketches", body).problem(413, "too_large")
    analyst.delete(f"/v1/sketches/{sketch}").expect(204)
    analyst.run(body, "sketches")
