"""The route table against the contract, and what all routes have in common."""

import http.client
import json
import re
import time
from email.utils import format_datetime, parsedate_to_datetime

import pytest
from contract import METHODS, OPENAPI, OPERATIONS, ROOT, query_parameters, table_of_routes
from harness import city, job_body, read_reply
from wire import Wire


def filled(path):
    return re.sub(r"\{\w+\}", "absent", path)


def test_the_table_and_the_contract_list_the_same_routes():
    assert set(table_of_routes()) == set(OPERATIONS)


def test_the_table_and_the_contract_agree_on_tokens():
    for route, row in table_of_routes().items():
        assert ("FOR_ANYONE" in row) == (OPERATIONS[route].get("security") == []), route


@pytest.mark.parametrize("path", OPENAPI["paths"])
def test_the_daemon_takes_just_the_methods_of_the_contract(shared, path):
    documented = {method for method in METHODS if (method, path) in OPERATIONS}
    for method in set(METHODS) - documented:
        reply = shared.call(method, filled(path))
        reply.problem(405, "method_not_allowed")
        assert set(reply.headers["Allow"].split(", ")) - {"HEAD"} == documented


def test_every_parameter_of_an_upload_in_the_contract_is_known(shared):
    datasets = [shared.dataset(kind=kind) for kind in ("points", "baskets", "ratings", "edges")]
    for method, path, names in [
        ("POST", "/v1/datasets/{name}/agents", datasets),
        ("PUT", "/v1/groundsets/{name}", ["absent"]),
    ]:
        for parameter in query_parameters(OPERATIONS[method, path]):
            replies = [shared.call(method, f"{path.format(name=name)}?{parameter}=1", b"") for name in names]
            assert any(reply.json.get("code") != "unknown_field" for reply in replies), parameter
        shared.call(method, f"{path.format(name=names[0])}?fromat=csv", b"").problem(
            422, "unknown_field", "format"
        )


def test_the_contract_that_is_served_is_the_file(shared):
    assert shared.using(None).get("/v1/openapi.json").raw == (ROOT / "proto/openapi.json").read_bytes()


@pytest.mark.parametrize(
    ("target", "status", "code", "says"),
    [
        ("/v1/dataset", 404, "not_found", "nearest route is /v1/datasets,"),
        ("/v1/datasets/", 404, "not_found", "/v1/datasets"),
        ("/v1/datasets/..", 404, "not_found", "a name is"),
        ("/../etc/hushpickd.conf", 404, "not_found", ""),
        ("/v1/datasets/a%2Fledger", 400, "malformed", "%2F"),
        ("/v1/datasets/%ff", 400, "malformed", "UTF-8"),
        ("/v1/datasets?limit=1&limit=2", 400, "malformed", "twice"),
        ("/v1/datasets?" + "&".join(f"p{n}" for n in range(25)), 400, "malformed", "more than 24"),
        ("/v1/datasets?after=" + "a" * 9000, 413, "too_large", "URL"),
        ("/v1/datasets?limt=1", 422, "unknown_field", "?limit="),
        ("/v1/jobs/x?wiat=1", 422, "unknown_field", "?wait="),
        ("/v1/whoami?x=1", 422, "unknown_field", "no query parameter"),
        ("/v1/datasets?limit=0", 422, "invalid", "1 to 1000"),
        ("/v1/datasets?limit=1001", 422, "invalid", "1 to 1000"),
        ("/v1/datasets?limit=99999999999999999999", 422, "invalid", "1 to 1000"),
        ("/v1/jobs/x?wait=301", 422, "invalid", "0 to 300"),
        ("/v1/jobs/x?wait=-1", 422, "invalid", "0 to 300"),
        ("/v1/jobs/x?wait=nan", 422, "invalid", "0 to 300"),
        ("/v1/jobs/x?format=xml", 422, "invalid", "geojson"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_target_is_refused_with_its_cause(shared, target, status, code, says):
    reply = shared.get(target)
    assert reply.problem(status, code, says)["request_id"] == reply.headers["X-Request-Id"]


def test_a_bad_name_cannot_be_declared(shared):
    for name in ("-a", "a%20b", "a" * 65):
        shared.put(f"/v1/datasets/{name}", {"kind": "points", "public": True}).problem(
            422, "invalid", "a name is"
        )


@pytest.mark.parametrize(
    ("headers", "says"),
    [
        (["Content-Length: 2", "Transfer-Encoding: chunked"], "either"),
        (["Content-Length: 2", "Authorization: Bearer other"], "twice"),
        (["Content-Length: 2", "Content-Encoding: br"], "gzip"),
        (["Content-Length: 2", "Content-Encoding: gzip"], "Only a file"),
        (["Content-Length: 2", "Content-Type: multipart/form-data; boundary=x"], "--data-binary"),
        (["Content-Length: 2", "Idempotency-Key: " + "k" * 256], "1 to 255"),
    ],
)
def test_bad_headers_are_refused_and_end_the_connection(shared, headers, says):
    with Wire(shared) as wire:
        wire.head("POST", "/v1/jobs", *headers).reply().problem(400, "malformed", says)
        assert wire.is_closed()


@pytest.mark.parametrize(
    ("target", "headers", "says", "library_status"),
    [
        ("/v1/groundsets/a%00b", ["Content-Length: 2"], "%00", 400),
        ("/v1/groundsets/a%", ["Content-Length: 2"], "%25", 400),
        ("/v1/groundsets/a", ["Content-Length: 2", "Content-Length: 3"], "twice", 400),
        ("/v1/groundsets/a", ["Transfer-Encoding: gzip"], "chunked", 501),
    ],
)
def test_what_is_not_valid_http_is_refused_by_the_daemon_or_its_library(
    shared, target, headers, says, library_status
):
    """libmicrohttpd 1.0 answers these itself, and 0.9.75 hands them on."""
    with Wire(shared) as wire:
        response = http.client.HTTPResponse(wire.head("PUT", target, *headers).socket)
        response.begin()
        if "X-Request-Id" in response.headers:
            read_reply(response, "PUT", target).problem(400, "malformed", says)
        else:
            assert read_reply(response, "PUT", target, validate=False).status == library_status
        assert wire.is_closed()
    shared.get("/v1/groundsets/a").expect(404)


def test_a_refusal_has_one_date_however_early_it_comes(shared):
    with Wire(shared, "wrong") as wire:
        early = wire.head("POST", "/v1/jobs", "Content-Length: 9").reply()
    for reply in (early, shared.get("/nowhere")):
        (date,) = reply.headers.get_all("Date")
        assert format_datetime(parsedate_to_datetime(date), usegmt=True) == date
        assert abs(parsedate_to_datetime(date).timestamp() - time.time()) < 120


def test_a_problem_has_a_type_of_its_code_that_leads_to_the_contract(shared):
    for reply in (shared.get("/nowhere"), shared.using(None).get("/v1/jobs"), shared.post("/v1/jobs", {})):
        path, code = reply.json["type"].split("#")
        assert code == reply.json["code"]
        assert code in shared.using(None).get(path).json["components"]["schemas"]["ErrorCode"]["enum"]


def test_one_connection_serves_many_requests(shared):
    with Wire(shared) as wire:
        for target, status in [
            ("/healthz", 200),
            ("/v1/jobs/none", 404),
            ("/nowhere", 404),
            ("/v1/whoami", 200),
        ]:
            assert wire.request("GET", target).reply().status == status
        wire.request("POST", "/v1/jobs", {}).reply().expect(422)
        assert wire.request("HEAD", "/healthz").reply().raw == b""
        assert wire.request("GET", "http://x/healthz").has_news(10)
        wire.target = "/healthz"
        wire.reply().expect(200)


def test_a_client_that_has_closed_its_sending_side_is_answered(shared):
    with Wire(shared) as wire:
        wire.request("PUT", "/v1/groundsets/half-closed", [{"id": "a"}]).socket.shutdown(1)
        wire.reply().expect(201)


def test_a_body_is_asked_for_only_once_the_request_is_admitted(shared):
    with Wire(shared) as wire:
        wire.head("POST", "/v1/datasets/absent/agents", "Content-Length: 9", "Expect: 100-continue")
        assert wire.socket.recv(12) == b"HTTP/1.1 404"
    with Wire(shared) as wire:
        wire.head("PUT", "/v1/groundsets/awaited", "Content-Length: 7", "Expect: 100-continue")
        assert wire.socket.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
        assert wire.send(b"id\na\nb\n").reply().expect(201)["items"] == 2


def test_a_job_is_at_its_location_in_every_format(shared):
    job = job_body(shared.dataset(city(200), release_seconds=0.5), shared.ground_set(city(9, ids=True)))
    accepted = shared.post("/v1/jobs", job)
    location = accepted.headers["Location"]
    assert location == f"/v1/jobs/{accepted.expect(202)['id']}"

    as_csv = shared.get(f"{location}?wait=20&format=csv")
    selected = shared.get(location).expect(200)["selected"]
    assert [line.split(",")[0] for line in as_csv.text.splitlines()] == ["id", *selected]
    assert "attachment" in as_csv.headers["Content-Disposition"]
    assert [each["id"] for each in shared.get(f"{location}?format=items").json["elements"]] == selected
    assert [each["id"] for each in shared.get(f"{location}?format=geojson").json["features"]] == selected


def test_a_wait_that_runs_out_gives_the_job_as_it_stands(shared):
    job = job_body(shared.dataset(release_seconds=600), shared.ground_set(city(9, ids=True)), insist=True)
    waiting = shared.post("/v1/jobs?wait=0.05", job).expect(202)
    assert shared.get(f"/v1/jobs/{waiting['id']}?wait=0.05").expect(200)["state"] in ("queued", "running")
    shared.get(f"/v1/jobs/{waiting['id']}?format=csv").problem(409, "conflict")


def test_lists_are_paged_without_gaps_or_repeats(daemon):
    names = [f"n{number}" for number in range(5)]
    for name in names:
        daemon.dataset(city(5), name=name)
        daemon.ground_set(city(4, ids=True), name=name)
        daemon.grant(name=name)
    jobs = [daemon.run(job_body("n0", "n0"))["id"] for _ in range(5)]
    daemon.run(job_body("n1", "n0"))

    for path, key, member, expected in [
        ("/v1/datasets?", "datasets", "name", names),
        ("/v1/groundsets?", "ground_sets", "name", names),
        ("/v1/tokens?", "tokens", "name", [*names, "owner"]),
        ("/v1/jobs?dataset=n0&", "jobs", "id", jobs[::-1]),
        ("/v1/datasets/n0/ledger?", "entries", "job", jobs),
    ]:
        assert len(daemon.get(f"{path}limit=2").json[key]) == 2
        assert [each[member] for each in daemon.listed(f"{path}limit=2", key)] == expected
        assert daemon.get(f"{path}limit={len(expected)}").json["next"] is None


def test_an_evaluation_is_answered_when_its_worker_is_done(shared):
    body = {
        "dataset": shared.dataset(b"lat,lon\n10,20\n10,20\n50,60\n", public=True),
        "ground_set": [{"id": "a", "lat": 10, "lon": 20}],
        "objective": {"type": "radius", "radius": 5},
        "selected": ["a"],
    }
    for _ in range(20):
        answer = shared.post("/v1/evaluations", body).expect(200)
        assert (answer["value"], answer["agents"], answer["mean"]) == (2, 3, 2 / 3)


def test_the_dashboard_may_load_nothing_from_elsewhere(shared):
    anyone = shared.using(None)
    page = anyone.get("/")
    policy = dict(rule.split(" ", 1) for rule in page.headers["Content-Security-Policy"].split("; "))
    assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
    assert {source for rule in policy.values() for source in rule.split()} == {"'none'", "'self'", "data:"}
    assert page.headers["X-Content-Type-Options"] == "nosniff"
    assert anyone.get("/config.json").json["tiles"] is None

    assert anyone.get("/", headers={"If-None-Match": page.headers["ETag"]}).status == 304
    assert anyone.get("/vendor/leaflet.js").headers.get_content_type() == "text/javascript"
    assert shared.get("/v1/whoami").headers["Cache-Control"] == "no-store"


@pytest.mark.parametrize("path", ["/", "/v1/openapi.json"])
def test_a_file_is_sent_again_only_if_no_known_tag_matches(shared, path):
    tag = shared.get(path).headers["ETag"]
    for known, status in [("*", 304), (f'"other", W/{tag}', 304), ('"other"', 200), ('"*"', 200)]:
        assert shared.get(path, headers={"If-None-Match": known}, validate=False).status == status, known


def test_tiles_are_allowed_from_the_configured_host_alone(launch):
    url = "https://{s}.tiles.example.org:8443/{z}/{x}/{y}.png"
    daemon = launch(config=f"[dashboard]\ntile_url = {url}\ntile_attribution = © Someone")
    assert (
        "img-src 'self' data: https://*.tiles.example.org:8443;"
        in daemon.get("/").headers["Content-Security-Policy"]
    )
    assert json.loads(daemon.get("/config.json").raw)["tiles"] == {"url": url, "attribution": "© Someone"}


def test_only_listed_origins_may_read_answers(launch):
    listed = "https://maps.example.org"
    anyone = launch(config=f"[server]\ncors_origins = http://localhost:3000, {listed}").using(None)
    preflight = anyone.call("OPTIONS", "/v1/jobs", headers={"Origin": listed})
    assert (preflight.status, preflight.headers["Access-Control-Allow-Origin"]) == (204, listed)
    assert "POST" in preflight.headers["Access-Control-Allow-Methods"]
    assert "Authorization" in preflight.headers["Access-Control-Allow-Headers"]

    for body in (None, b"{}"):
        refusal = anyone.post("/v1/jobs", body, headers={"Origin": listed})
        assert (refusal.status, refusal.headers["Access-Control-Allow-Origin"]) == (401, listed)
        assert refusal.headers["Vary"] == "Origin"
    for origin in (f"{listed}.example.net", "http://maps.example.org", "null"):
        for method in ("OPTIONS", "GET"):
            headers = anyone.call(method, "/healthz", headers={"Origin": origin}).headers
            assert not [name for name in headers if name.startswith("Access-Control")]
