"""Who may do what, and for how long."""

import stat
from datetime import UTC, datetime, timedelta

import pytest
from contract import OPERATIONS, table_of_routes
from harness import city, job_body, wait_until
from wire import Wire, wait_for_metric

SITES = city(9, ids=True)
TIMES = "lat,lon,site,minutes\n40.7,-74,s1,12\n"
DECLARATION = {"kind": "points", "budget": {"epsilon": 100}, "figures": True}
JOB = job_body("private", "sites")
EVALUATION = {"dataset": "open", "ground_set": "sites", "objective": JOB["objective"], "selected": ["s1"]}
REHEARSAL = job_body("open", "sites", None, epsilons=[1], runs=2)
SKETCH = {"dataset": "private", "ground_set": "sites", "privacy": {"epsilon": 0.1}}
FIGURE = {**EVALUATION, **SKETCH}

# A stranger is an analyst who was granted another dataset. Each request is one that succeeds for an owner.
CALLERS = ("nobody", "revoked", "monitor", "stranger", "analyst", "owner")
OWNERS = (401, 401, 403, 403, 403)
GRANTED = (401, 401, 403, 404, 200)
ANALYSTS = (401, 401, 403, 200, 200)
ANYONE = (200, 200, 200, 200, 200)
ACCESS = {
    ("GET", "/v1/datasets"): ("", None, *ANALYSTS, 200),
    ("PUT", "/v1/datasets/{name}"): ("private", DECLARATION, *OWNERS, 200),
    ("GET", "/v1/datasets/{name}"): ("private", None, *GRANTED, 200),
    ("PATCH", "/v1/datasets/{name}"): ("other", {"min_epsilon": 0.02}, *OWNERS, 200),
    ("DELETE", "/v1/datasets/{name}"): ("spare", None, *OWNERS, 204),
    ("POST", "/v1/datasets/{name}/agents"): ("private", city(5), *OWNERS, 200),
    ("GET", "/v1/datasets/{name}/uploads"): ("private", None, *OWNERS, 200),
    ("PATCH", "/v1/datasets/{name}/uploads/{id}"): ("private", {"label": "May"}, *OWNERS, 200),
    ("DELETE", "/v1/datasets/{name}/uploads/{id}"): ("other", None, *OWNERS, 204),
    # It has no agent ids.
    ("POST", "/v1/datasets/{name}/erasures"): ("private", {"agents": ["R17"]}, *OWNERS, 409),
    ("GET", "/v1/datasets/{name}/ledger"): ("private", None, *GRANTED, 200),
    ("GET", "/v1/datasets/{name}/statement"): ("private", None, *OWNERS, 200),
    # It was not restored from a backup.
    ("POST", "/v1/datasets/{name}/ledger"): ("private", {"epsilon": 0}, *OWNERS, 409),
    ("GET", "/v1/groundsets"): ("", None, *ANALYSTS, 200),
    ("PUT", "/v1/groundsets/{name}"): ("sites", SITES, *ANALYSTS, 200),
    ("GET", "/v1/groundsets/{name}"): ("sites", None, *ANALYSTS, 200),
    ("DELETE", "/v1/groundsets/{name}"): ("spare", None, *OWNERS, 204),
    ("GET", "/v1/networks"): ("", None, *ANALYSTS, 200),
    ("PUT", "/v1/networks/{name}"): ("times", TIMES, *OWNERS, 200),
    ("GET", "/v1/networks/{name}"): ("times", None, *ANALYSTS, 200),
    ("DELETE", "/v1/networks/{name}"): ("spare", None, *OWNERS, 204),
    # A table has no streets.
    ("POST", "/v1/networks/{name}/candidates"): (
        "times",
        {"ground_set": "new"},
        401,
        401,
        403,
        422,
        422,
        422,
    ),
    ("POST", "/v1/networks/{name}/drawings"): ("times", {}, *ANALYSTS, 200),
    ("POST", "/v1/jobs"): ("", JOB, *GRANTED, 200),
    ("GET", "/v1/jobs"): ("", None, *ANALYSTS, 200),
    ("GET", "/v1/jobs/{id}"): ("", None, *GRANTED, 200),
    ("GET", "/v1/jobs/{id}/request"): ("", None, *GRANTED, 200),
    ("GET", "/v1/jobs/{id}/figures"): ("", None, *GRANTED, 200),
    # The job is the owner's, and has ended.
    ("DELETE", "/v1/jobs/{id}"): ("", None, 401, 401, 403, 404, 403, 409),
    ("POST", "/v1/estimates"): ("", JOB, *GRANTED, 200),
    ("POST", "/v1/evaluations"): ("", EVALUATION, *GRANTED, 200),
    ("POST", "/v1/rehearsals"): ("", REHEARSAL, *GRANTED, 200),
    ("POST", "/v1/previews"): ("", job_body("open", "sites", None), *GRANTED, 200),
    ("POST", "/v1/sketches"): ("", SKETCH, *GRANTED, 200),
    ("GET", "/v1/sketches"): ("", None, *ANALYSTS, 200),
    ("DELETE", "/v1/sketches/{id}"): ("", None, 401, 401, 403, 404, 403, 204),
    ("POST", "/v1/figures"): ("", FIGURE, *GRANTED, 200),
    ("DELETE", "/v1/requests"): ("", None, *OWNERS, 200),
    ("POST", "/v1/tokens"): ("", {"name": "new", "role": "owner"}, *OWNERS, 201),
    ("GET", "/v1/tokens"): ("", None, *OWNERS, 200),
    ("GET", "/v1/tokens/{name}"): ("owner", None, *OWNERS, 200),
    ("DELETE", "/v1/tokens/{name}"): ("spare", None, *OWNERS, 204),
    ("GET", "/v1/whoami"): ("", None, 401, 401, 200, 200, 200, 200),
    ("GET", "/metrics"): ("", None, 401, 401, 200, 403, 403, 200),
    ("GET", "/healthz"): ("", None, *ANYONE, 200),
    ("GET", "/v1/openapi.json"): ("", None, *ANYONE, 200),
    ("GET", "/config.json"): ("", None, *ANYONE, 200),
    ("GET", "/"): ("", None, *ANYONE, 200),
}


@pytest.fixture(scope="module")
def cast(shared):
    for name in ("private", "other", "spare"):
        shared.dataset(city(50), name=name, **DECLARATION)
    shared.dataset(city(50), name="open", public=True)
    shared.ground_set(SITES, name="sites")
    shared.ground_set(SITES, name="spare")
    for name in ("times", "spare"):
        shared.put(f"/v1/networks/{name}", TIMES).expect(201)
    shared.grant(name="spare")
    revoked = shared.grant(name="revoked", role="owner")
    shared.delete("/v1/tokens/revoked").expect(204)
    return {
        "nobody": shared.using(None),
        "revoked": revoked,
        "monitor": shared.grant(role="monitor"),
        "stranger": shared.grant("other"),
        "analyst": shared.grant("private", "open"),
        "owner": shared,
        "sketch": shared.run(SKETCH, "sketches")["id"],
        "job": shared.run(JOB)["id"],
    }


def test_every_route_has_a_row_here():
    assert set(ACCESS) == set(table_of_routes()) == set(OPERATIONS)


@pytest.mark.parametrize("route", ACCESS, ids=" ".join)
def test_each_caller_gets_what_the_table_says(cast, route):
    method, path = route
    name, body, *expected = ACCESS[route]
    target = path.format(
        name=name, id=1 if "uploads" in path else cast["sketch" if "sketches" in path else "job"]
    )
    target += "?wait=60" if "202" in OPERATIONS[route]["responses"] else ""
    statuses = {caller: cast[caller].call(method, target, body).status for caller in CALLERS}
    assert statuses == dict(zip(CALLERS, expected, strict=True))


def test_what_was_not_granted_looks_like_what_does_not_exist(cast):
    stranger, unused = cast["stranger"], "f" * len(cast["job"])

    def refusal(method, target, body, name):
        problem = stranger.call(method, target.format(name), body and body(name)).problem(404, "not_found")
        return repr({**problem, "request_id": ""}).replace(name, "")

    for method, target, body, real, absent in [
        ("GET", "/v1/datasets/{}", None, "private", "privatf"),
        ("GET", "/v1/datasets/{}/ledger", None, "private", "privatf"),
        ("GET", "/v1/jobs?dataset={}", None, "private", "privatf"),
        ("POST", "/v1/jobs", lambda name: job_body(name, "sites"), "private", "privatf"),
        ("POST", "/v1/estimates", lambda name: job_body(name, "absent", 100), "private", "privatf"),
        ("GET", "/v1/jobs/{}?format=csv", None, cast["job"], unused),
        ("DELETE", "/v1/jobs/{}", None, cast["job"], unused),
    ]:
        assert refusal(method, target, body, real) == refusal(method, target, body, absent)
    assert [each["name"] for each in stranger.listed("/v1/datasets", "datasets")] == ["other"]
    assert stranger.listed("/v1/jobs", "jobs") == []


def test_a_token_for_sketches_cannot_read_the_ledger(cast):
    outsider = cast["owner"].grant("private", access="sketches")
    outsider.get("/v1/datasets/private/ledger").problem(403, "forbidden", "sketches")
    outsider.get("/v1/datasets/other/ledger").problem(404, "not_found")


def test_a_grant_ends_with_its_dataset(shared):
    name, other = shared.dataset(city(50), release_seconds=600), shared.dataset()
    earlier, job = shared.grant(name, other), job_body(name, shared.ground_set(SITES))
    own, others = (client.post("/v1/jobs", job).expect(202)["id"] for client in (earlier, shared))
    shared.delete(f"/v1/datasets/{name}").expect(204)
    later = shared.grant(name)
    shared.dataset(name=name)
    assert earlier.get("/v1/whoami").expect(200)["datasets"] == [other]
    for path in (f"/v1/datasets/{name}", f"/v1/datasets/{name}/ledger"):
        assert [client.get(path).status for client in (earlier, later)] == [404, 200]
    assert earlier.get(f"/v1/jobs/{own}").expect(200)["state"] == "cancelled"
    earlier.get(f"/v1/jobs/{others}").problem(404, "not_found")


def test_only_an_owner_may_send_a_dataset_inside_a_job(cast):
    inline = {"name": "private", **DECLARATION, "agents": [{"lat": 1, "lon": 2}]}
    cast["analyst"].post("/v1/jobs", job_body(inline, "sites")).problem(403, "forbidden")


def test_a_token_is_shown_once_and_kept_nowhere(daemon):
    made = daemon.post(
        "/v1/tokens", {"name": "ann", "datasets": ["later"], "share": {"epsilon": 0.1}}
    ).expect(201)
    secret = made.pop("token")
    assert "does not exist" in made.pop("warnings")[0]
    del made["warning_templates"]
    for shown in (daemon.get("/v1/tokens/ann").json, daemon.using(secret).get("/v1/whoami").json):
        assert {**shown, "created_at": ""} == {**made, "available": {}, "created_at": ""}
    daemon.post("/v1/tokens", {"name": "ann"}).problem(409, "conflict")
    daemon.get("/v1/tokens/bob").problem(404, "not_found")

    for file in (daemon.log_file, *daemon.state.iterdir()):
        assert secret.encode() not in file.read_bytes()
        assert file == daemon.log_file or stat.S_IMODE(file.stat().st_mode) == 0o600
    for almost in (secret[:-1], secret + "0", secret.swapcase(), "x" * 500):
        assert daemon.using(almost).get("/v1/whoami").headers["WWW-Authenticate"].startswith("Bearer")


def test_a_grant_warns_unless_timing_is_hidden(shared):
    names = [
        shared.dataset(release_seconds=0),
        shared.dataset(release_seconds=5),
        shared.dataset(),
        shared.dataset(public=True),
    ]
    (warning,) = shared.post("/v1/tokens", {"name": "warned", "datasets": names}).expect(201)["warnings"]
    assert names[0] in warning and "release_seconds" in warning


def test_a_share_keeps_one_analyst_from_spending_everything(shared):
    job = job_body(shared.dataset(budget={"epsilon": 1}), shared.ground_set(SITES), 0.2)
    first, second = (shared.grant(job["dataset"], share={"epsilon": 0.3}) for _ in range(2))
    first.run(job)
    assert first.post("/v1/jobs", job).problem(409, "budget_exhausted")["remaining"]["epsilon"] == 0.1
    assert first.post("/v1/estimates", job).expect(200)["fits"] is False
    second.run(job)
    assert shared.get(f"/v1/datasets/{job['dataset']}").json["spent"]["epsilon"] == 0.4


def test_a_key_makes_a_retry_free_for_its_own_token(shared):
    job = job_body(shared.dataset(), shared.ground_set(SITES), insist=True)
    key = {"Idempotency-Key": "monday"}
    first = shared.post("/v1/jobs?wait=60", job, key).expect(200)
    assert shared.post("/v1/jobs", job, key).expect(200) == first
    shared.post("/v1/jobs", {**job, "privacy": {"epsilon": 0.2}}, key).problem(409, "conflict")
    assert shared.grant(job["dataset"]).post("/v1/jobs?wait=60", job, key).expect(200)["id"] != first["id"]
    assert shared.get(f"/v1/datasets/{job['dataset']}").json["spent"]["epsilon"] == 0.2


def test_a_token_that_expires_during_a_wait_is_shown_nothing(shared):
    job = job_body(shared.dataset(release_seconds=4.1), shared.ground_set(SITES))
    soon = (datetime.now(UTC) + timedelta(seconds=4)).strftime("%Y-%m-%dT%H:%M:%SZ")
    brief = shared.grant(job["dataset"], expires_at=soon)
    assert brief.get("/v1/whoami").expect(200)["expires_at"] == soon
    brief.post("/v1/jobs?wait=60", job).problem(401, "unauthorized")
    assert len(shared.listed(f"/v1/jobs?dataset={job['dataset']}", "jobs")) == 1
    brief.get("/v1/whoami").problem(401, "unauthorized")


def test_revoking_ends_a_wait_and_leaves_others_waiting(daemon):
    job = job_body(daemon.dataset(release_seconds=600), daemon.ground_set(SITES), insist=True)
    analyst = daemon.grant(job["dataset"], name="ann")
    with Wire(daemon, analyst.token) as revoked, Wire(daemon) as other:
        for wire in (revoked, other):
            wire.request("POST", "/v1/jobs?wait=300", job)
        wait_for_metric(daemon, "http_waiting", 2)
        daemon.delete("/v1/tokens/ann").expect(204)
        revoked.reply().problem(401, "unauthorized")
        assert not other.has_news(0.1)


def test_revoking_ends_bodies_that_are_arriving(daemon):
    name = daemon.dataset(public=True)
    second = daemon.grant(name="second", role="owner")
    with Wire(daemon, second.token) as upload, Wire(daemon, second.token) as declaration:
        declaration.stream("PUT", "/v1/datasets/late").chunk(b'{"kind": "points", "public": true}')
        upload.stream("POST", f"/v1/datasets/{name}/agents").chunk(city(1000))
        wait_for_metric(daemon, "http_uploads", 1)
        daemon.delete("/v1/tokens/second").expect(204)
        upload.reply().problem(401, "unauthorized")
        declaration.reply().problem(401, "unauthorized")
    daemon.get("/v1/datasets/late").problem(404, "not_found")
    assert daemon.post(f"/v1/datasets/{name}/agents", city(1000)).expect(200)["duplicate"] is False


def test_a_lost_owner_token_is_replaced_from_the_machine(daemon):
    analyst = daemon.grant()
    (daemon.state / "owner.token").unlink()
    with Wire(daemon) as upload:
        upload.stream("PUT", "/v1/groundsets/late").chunk(SITES)
        wait_for_metric(daemon, "http_uploads", 1)
        done = daemon.maintain("--reset-owner-token")
        upload.chunk(b"").reply().problem(401, "unauthorized")

    fresh = (daemon.state / "owner.token").read_text().strip()
    assert done.returncode == 0 and fresh not in done.stdout
    daemon.get("/v1/whoami").problem(401, "unauthorized")
    assert daemon.using(fresh).get("/v1/whoami").expect(200)["role"] == "owner"
    analyst.get("/v1/groundsets/late").problem(404, "not_found")


def test_bad_tokens_are_throttled_and_good_ones_are_not(launch):
    daemon = launch(config="[limits]\nbad_tokens_per_minute = 100")
    guesser = daemon.using("wrong")
    assert [guesser.get("/v1/whoami").status for _ in range(100)] == [401] * 100
    wait_until(lambda: guesser.get("/v1/whoami").status == 429, "a refusal")
    daemon.get("/v1/whoami").expect(200)
    wait_until(lambda: guesser.get("/v1/whoami").status == 401, "the allowance to return", seconds=5)


def test_only_a_trusted_proxy_can_say_whose_failure_it_is(launch):
    def statuses(trusted):
        daemon = launch(config=f"[server]\ntrusted_proxies = {trusted}\n[limits]\nbad_tokens_per_minute = 1")
        chains = ["192.0.2.1", "192.0.2.9, 192.0.2.1", "2001:db8::1", "2001:db8::2"]
        guesser = daemon.using("wrong")
        return [guesser.get("/v1/whoami", headers={"X-Forwarded-For": each}).status for each in chains]

    assert statuses("unix 10.0.0.0/8") == [401, 429, 429, 429]
    # Two addresses share a slot once in 4,096 starts.
    assert statuses("127.0.0.0/9") == [401, 429, 401, 429] or statuses("127.0.0.1") == [401, 429, 401, 429]
