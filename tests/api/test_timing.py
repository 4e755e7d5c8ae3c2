"""Holding, as clients meet it. No test needs anything to happen quickly: bench/timing.py measures that."""

import re
import resource
import sqlite3
import time
from contextlib import ExitStack, closing
from datetime import datetime
from pathlib import Path

import pytest
from harness import city, job_body
from wire import Wire, metrics, wait_for_metric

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
    job = analyst.post("/v1/jobs", job_body(names[1], sites)).expect(202)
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


def test_nobody_else_sees_a_trace_of_the_owners_answers_before_their_release(daemon):
    dataset = daemon.dataset(city(50), expected_agents=10**7)
    sites = daemon.ground_set(city(4000, ids=True))
    analyst, outsider = daemon.grant(dataset), daemon.grant(dataset, access="sketches")
    monitor = daemon.grant(role="monitor")
    # Quick on 50 rows. For the ten million that were declared, its slot and those behind it outlast the test.
    body = job_body(dataset, sites, 1, rank=300, algorithm="composition-greedy")
    assert analyst.post("/v1/estimates", body).json["hold_seconds"] > 60

    job = daemon.run(body)
    sketch = daemon.sketch(dataset, sites)
    listed = analyst.listed("/v1/jobs", "jobs")
    assert [seen["id"] for seen in listed] == [sketch, job["id"]]
    for seen in (*listed, analyst.get(f"/v1/jobs/{job['id']}").expect(200)):
        assert seen["state"] == "running" and not {"selected", "release_at", "deleted"} & set(seen)
    analyst.get(f"/v1/jobs/{job['id']}?format=csv").problem(409, "conflict")
    analyst.delete(f"/v1/sketches/{sketch}").problem(404, "not_found")
    assert analyst.listed("/v1/sketches", "sketches") == outsider.listed("/v1/sketches", "sketches") == []
    assert outsider.listed("/v1/jobs", "jobs") == []

    figures = metrics(monitor)
    assert figures["jobs_running"] == 2 and figures['jobs_ended_total{state="done"}'] == 0
    assert not any('method="POST",route="/v1/jobs"' in name for name in figures)
    daemon.get("/v1/whoami").expect(200)
    daemon.wait_for_log("route=/v1/whoami")
    assert job["id"] not in re.sub(r".* by=(?!owner ).*", "", daemon.log)

    daemon.restart()
    assert analyst.get(f"/v1/jobs/{job['id']}").json["state"] == "running"
    assert outsider.listed("/v1/sketches", "sketches") == []


def test_at_the_release_everyone_sees_them_and_a_job_on_the_sketch_has_waited(daemon):
    body = job_body(daemon.dataset(city(5000)), daemon.ground_set(city(9, ids=True)))
    analyst, start = daemon.grant(body["dataset"]), time.monotonic()
    job = daemon.run(body)
    assert analyst.get(f"/v1/jobs/{job['id']}?wait=100").expect(200) == job
    assert time.monotonic() - start >= SHORTEST_SLOT
    daemon.wait_for_log(f"event=request .*by=owner method=POST route=/v1/jobs job={job['id']}")
    assert not any('method="POST",route="/v1/jobs"' in name for name in metrics(daemon))

    start = time.monotonic()
    del body["privacy"]
    analyst.run(body | {"sketch": daemon.sketch(body["dataset"], body["ground_set"])})
    assert time.monotonic() - start >= SHORTEST_SLOT
    assert len(analyst.listed("/v1/sketches", "sketches")) == 1

    outsider, start = daemon.grant(body["dataset"], access="sketches"), time.monotonic()
    sketch = daemon.sketch(body["dataset"], body["ground_set"])
    assert outsider.get(f"/v1/jobs/{sketch}").expect(200)["state"] == "done"
    assert time.monotonic() - start >= SHORTEST_SLOT


def test_paid_work_that_cannot_get_its_memory_is_not_charged(daemon):
    if "libasan" in Path(f"/proc/{daemon.process.pid}/maps").read_text():
        pytest.skip("the sanitizer needs all of the address space")
    body = job_body(daemon.dataset(city(50), expected_agents=10**7), daemon.ground_set(city(9, ids=True)))
    daemon.post("/v1/estimates", body).expect(200)
    room = int((daemon.megabytes("VmSize") + 50) * 2**20)
    unlimited = resource.prlimit(daemon.process.pid, resource.RLIMIT_AS)
    resource.prlimit(daemon.process.pid, resource.RLIMIT_AS, (room, unlimited[1]))
    daemon.post("/v1/jobs", body).problem(503, "out_of_memory", "Nothing was charged")
    resource.prlimit(daemon.process.pid, resource.RLIMIT_AS, unlimited)
    assert daemon.get(f"/v1/datasets/{body['dataset']}").json["spent"]["epsilon"] == 0
    assert "stand_in" not in daemon.run(body)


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


@pytest.mark.parametrize(
    ("method", "route"),
    [
        ("GET", "/v1/jobs/{id}/request"),
        ("GET", "/v1/jobs/{id}/figures"),
        ("DELETE", "/v1/jobs/{id}"),
        ("DELETE", "/v1/sketches/{id}"),
    ],
)
def test_every_request_of_the_owner_about_a_job_is_recorded_only_at_its_release(daemon, method, route):
    dataset = daemon.dataset(city(50), expected_agents=10**7)
    sites = daemon.ground_set(city(4000, ids=True))
    daemon.run(job_body(dataset, sites, 1, rank=300, algorithm="composition-greedy"))
    sketch = daemon.sketch(dataset, sites)
    daemon.call(method, route.format(id=sketch)).expect(200, 204, 409)
    assert not any(f'route="{route}"' in name for name in metrics(daemon))
    daemon.stop()
    daemon.wait_for_log(f"method={method} route={re.escape(route)} job={sketch}")


def test_the_metrics_hide_what_the_owner_does_next(daemon):
    dataset = daemon.dataset(city(50), expected_agents=10**7)
    sites, monitor = daemon.ground_set(city(4000, ids=True)), daemon.grant(role="monitor")
    counter = 'http_requests_total{method="GET",route="/v1/whoami",status="200"}'
    daemon.run(job_body(dataset, sites, 1, rank=300, algorithm="composition-greedy"))
    with Wire(daemon) as upload:
        upload.stream("PUT", "/v1/groundsets/next").chunk(b"id\n")
        for client in (daemon, daemon, monitor):
            client.get("/v1/whoami").expect(200)
        assert (metrics(monitor)[counter], metrics(monitor)["http_uploads"]) == (1, 0)


def test_the_owners_answer_wakes_nobody_else_who_waits_for_it(launch):
    """A request that is woken looks at its token again, so one that has expired would tell the moment."""
    daemon = launch(config="[jobs]\nmax_work = 1e15\nmax_seconds = 1e7", workers=1)
    dataset = daemon.dataset(city(50000), expected_agents=10**7)
    sites, analyst = daemon.ground_set(city(3000, ids=True)), daemon.grant(dataset)
    endless = job_body(dataset, sites, 10, rank=500, algorithm="continuous-greedy", eta=0.01)
    ahead = daemon.post("/v1/jobs", endless).expect(202)["id"]
    quick = job_body(dataset, sites, 1, rank=3, algorithm="composition-greedy")
    job = daemon.post("/v1/jobs", quick).expect(202)["id"]
    with Wire(daemon, analyst.token) as wire:
        assert not wire.request("GET", f"/v1/jobs/{job}?wait=100").has_news(1)
        with closing(sqlite3.connect(daemon.state / "hushpick.db")) as database, database:
            database.execute("UPDATE tokens SET expires_at = 1 WHERE role = 'analyst'")
        assert daemon.get(f"/v1/jobs/{job}").json["state"] == "queued"
        daemon.delete(f"/v1/jobs/{ahead}").expect(200)
        assert daemon.get(f"/v1/jobs/{job}?wait=100").json["state"] == "done"
        assert not wire.has_news(0.3)


def test_an_analysts_share_does_not_show_whether_the_owner_is_waiting(launch):
    daemon = launch(config="[limits]\nconnections = 9")
    body = job_body(daemon.dataset(release_seconds=600), daemon.ground_set(city(9, ids=True)))
    analyst = daemon.grant(body["dataset"])
    job = analyst.post("/v1/jobs", body).expect(202)["id"]
    with ExitStack() as wires:
        for count, client in enumerate([daemon] + [analyst] * 5, 1):
            wires.enter_context(Wire(daemon, client.token)).request("GET", f"/v1/jobs/{job}?wait=100")
            wait_for_metric(daemon, "http_waiting", count)
        analyst.get("/v1/whoami").problem(429, "rate_limited", "connections")
