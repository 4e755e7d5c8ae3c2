"""Holding, as clients meet it. No test needs anything to happen quickly: bench/timing.py measures that."""

import sqlite3
import time
from contextlib import closing
from datetime import datetime

from harness import city, job_body

SHORTEST_SLOT = 0.2


def seconds_held(job):
    created, release = (datetime.fromisoformat(job[key]) for key in ("created_at", "release_at"))
    return (release - created).total_seconds()


def test_an_analysts_job_is_held_for_a_time_that_the_rows_do_not_change(shared):
    sites, names = shared.ground_set(city(30, ids=True)), [shared.dataset(), shared.dataset(city(5000))]
    analyst = shared.grant(*names)
    holds = {analyst.post("/v1/estimates", job_body(name, sites)).json["hold_seconds"] for name in names}
    (hold,) = holds
    assert "hold_seconds" not in shared.post("/v1/estimates", job_body(names[1], sites)).expect(200)

    start = time.monotonic()
    job = analyst.post("/v1/jobs", job_body(names[1], sites, 1)).expect(202)
    assert abs(seconds_held(job) - hold) <= 1
    while job["state"] != "done":
        assert "progress" not in job and "selected" not in job
        job = analyst.get(f"/v1/jobs/{job['id']}?wait=0.05").expect(200)
    assert time.monotonic() - start >= hold >= SHORTEST_SLOT
    assert "stand_in" not in shared.get(f"/v1/jobs/{job['id']}").expect(200)


def test_a_declared_size_lengthens_the_hold(shared):
    sites, names = (
        shared.ground_set(city(30, ids=True)),
        [shared.dataset(expected_agents=n) for n in (10, 10**7)],
    )
    analyst = shared.grant(*names)
    small, large = (
        analyst.post("/v1/estimates", job_body(name, sites)).json["hold_seconds"] for name in names
    )
    assert large > 5 * small


def test_what_is_not_held(shared):
    sites = shared.ground_set(city(9, ids=True))
    private, off, public = shared.dataset(), shared.dataset(release_seconds=0), shared.dataset(public=True)
    analyst = shared.grant(private, off, public)
    for client, body in [
        (shared, job_body(private, sites, insist=True)),
        (analyst, job_body(off, sites)),
        (analyst, job_body(public, sites)),
        (analyst, job_body(private, sites, None, algorithm="random")),
    ]:
        assert "release_at" not in client.post("/v1/jobs", body).expect(200, 202)


def test_an_analyst_sees_the_owners_job_end_only_when_a_slot_would(shared):
    body = job_body(shared.dataset(city(50)), shared.ground_set(city(9, ids=True)))
    analyst = shared.grant(body["dataset"])
    start = time.monotonic()
    job = shared.run(body)
    (listed,) = analyst.listed(f"/v1/jobs?dataset={body['dataset']}", "jobs")
    early = [listed, analyst.get(f"/v1/jobs/{job['id']}").expect(200)]
    as_csv = analyst.get(f"/v1/jobs/{job['id']}?format=csv")
    if time.monotonic() - start < SHORTEST_SLOT:
        assert all(seen["state"] == "running" and "selected" not in seen for seen in early)
        as_csv.problem(409, "conflict")
    assert analyst.get(f"/v1/jobs/{job['id']}?wait=100").expect(200) == job
    assert SHORTEST_SLOT <= time.monotonic() - start < 100


def test_a_stand_in_shows_to_the_owner_alone_and_is_not_refunded(daemon):
    body = job_body(daemon.dataset(city(50)), daemon.ground_set(city(9, ids=True)))
    analyst, monitor = daemon.grant(body["dataset"]), daemon.grant(role="monitor")
    with closing(sqlite3.connect(daemon.state / "hushpick.db")) as database, database:
        database.execute("UPDATE blocks SET bytes = zeroblob(length(bytes))")
    job = analyst.run(body)
    assert len(job["selected"]) == 3 and job["charged"]["epsilon"] == 0.1
    for seen in (daemon.get(f"/v1/jobs/{job['id']}").expect(200), *daemon.listed("/v1/jobs", "jobs")):
        assert seen["stand_in"] is True
    daemon.wait_for_log(f"event=job .*job={job['id']}")
    for text in (analyst.get("/v1/jobs").text, str(job), monitor.get("/metrics").text, daemon.log):
        assert "stand_in" not in text.replace(str(daemon.folder), "")
