"""A token has a share of the daemon's work and memory, and what nobody waits for is dropped."""

import json
import time
from contextlib import ExitStack
from pathlib import Path

import pytest
from harness import city, job_body, wait_until
from wire import Wire, metrics, wait_for_metric

SMALL = job_body("open", "few", None)
# Many minutes of work, so whatever a test sees end was ended.
ENDLESS = job_body("open", "many", None, rank=500, algorithm="continuous-greedy", eta=0.01)
SHARE = 256


@pytest.fixture
def daemon(launch):
    daemon = launch(config="[jobs]\nmax_work = 1e15\nmax_seconds = 1e6")
    daemon.dataset(city(50000), name="open", public=True)
    daemon.ground_set(city(3000, ids=True), name="many")
    daemon.ground_set(city(9, ids=True), name="few")
    return daemon


@pytest.fixture
def send(daemon):
    """Sends requests without reading their answers, and closes them all at the end."""
    with ExitStack() as stack:

        def requests(client, count, route, body):
            wires = [stack.enter_context(Wire(daemon, client.token)) for _ in range(count)]
            return [wire.request("POST", f"/v1/{route}", body) for wire in wires]

        yield requests


def is_at_rest(daemon):
    def ticks():
        return Path(f"/proc/{daemon.process.pid}/stat").read_text().split()[13:15]

    def states():
        threads = Path(f"/proc/{daemon.process.pid}/task").glob("*/stat")
        return {thread.read_text().split()[2] for thread in threads}

    before = ticks()
    time.sleep(0.2)
    return ticks() == before and "R" not in states()


def occupy(daemon, send, client):
    """The token's one turn, with a preview that is being worked on."""
    (wire,) = send(client, 1, "previews", ENDLESS)
    wait_for_metric(daemon, "http_waiting", 1)
    assert not is_at_rest(daemon)
    return wire


def test_a_flood_waits_in_its_own_line_and_revoking_the_token_ends_it(daemon, send):
    greedy, other = daemon.grant("open", name="greedy"), daemon.grant("open")
    wires = [occupy(daemon, send, greedy), *send(greedy, SHARE - 1, "estimates", SMALL)]
    wait_for_metric(daemon, "http_free_work", SHARE)
    for route in ("previews", "estimates", "evaluations"):
        refusal = greedy.post(f"/v1/{route}", SMALL)
        assert refusal.problem(429, "rate_limited", "share") and refusal.headers["Retry-After"]

    for client in (other, daemon):
        client.post("/v1/estimates", SMALL).expect(200)
        client.post("/v1/previews", SMALL).expect(200)
        client.run(SMALL)
    greedy.get("/v1/whoami").expect(200)
    assert not any(wire.has_news() for wire in wires)

    daemon.delete("/v1/tokens/greedy").expect(204)
    assert {wire.reply().status for wire in wires} == {401}
    wait_for_metric(daemon, "http_free_work", 0)
    wait_until(lambda: is_at_rest(daemon), "the work to stop")


def test_revoking_a_token_cancels_its_free_jobs_and_not_what_it_paid_for(daemon):
    held = daemon.dataset(city(50), release_seconds=600)
    greedy, other = daemon.grant("open", held, name="greedy"), daemon.grant("open")
    free = [greedy.post("/v1/jobs", ENDLESS).expect(202)["id"] for _ in range(5)]
    paid = greedy.post("/v1/jobs", job_body(held, "few")).expect(202)["id"]
    others = other.post("/v1/jobs", ENDLESS).expect(202)["id"]
    daemon.delete("/v1/tokens/greedy").expect(204)
    assert {job["id"] for job in daemon.listed("/v1/jobs", "jobs") if job["state"] == "cancelled"} == set(
        free
    )
    assert daemon.get(f"/v1/jobs/{paid}").expect(200)["charged"]["epsilon"] == 0.1
    daemon.delete(f"/v1/jobs/{others}").expect(200)
    wait_until(lambda: is_at_rest(daemon), "the work to stop")


def test_work_is_dropped_when_its_client_leaves_and_the_next_in_line_goes_on(daemon, send):
    analyst = daemon.grant("open")
    running, waiting = occupy(daemon, send, analyst), send(analyst, 9, "previews", ENDLESS)
    wait_for_metric(daemon, "http_free_work", 10)
    (last,) = send(analyst, 1, "previews", SMALL)
    for wire in waiting:
        wire.socket.close()
    wait_for_metric(daemon, "http_free_work", 2)
    running.socket.close()
    assert len(last.reply().expect(200)["selected"]) == 3
    wait_until(lambda: is_at_rest(daemon), "the work to stop")
    assert metrics(daemon)['http_requests_total{method="POST",route="/v1/previews",status="499"}'] == 10


def test_each_further_token_gets_half_of_what_is_left_and_the_owner_has_room(daemon, send):
    held = 0
    for share in (256, 128, 64, 32, 16, 8, 4, 2, 1, 1):
        analyst = daemon.grant("open")
        send(analyst, share, "previews", ENDLESS)
        wait_for_metric(daemon, "http_free_work", held := held + share)
        analyst.post("/v1/estimates", SMALL).expect(429 if held < 2 * SHARE else 503)
    daemon.post("/v1/estimates", SMALL).expect(200)
    daemon.run(job_body(daemon.dataset(city(50)), "few"))
    daemon.run(SMALL)
    daemon.post("/v1/previews", job_body("open", "many", None, rank=2, algorithm="greedy")).expect(200)


def test_a_large_body_is_refused_before_it_is_sent_or_else_taken_whole(daemon):
    analyst, body = daemon.grant("open"), json.dumps(SMALL).encode().ljust(10 << 20)
    with ExitStack() as stack:
        wires = [stack.enter_context(Wire(daemon, analyst.token)) for _ in range(10)]
        for wire in wires:
            wire.head("POST", "/v1/estimates", f"Content-Length: {len(body)}")
        wait_until(lambda: sum(wire.has_news() for wire in wires) == 6, "the refusals")
        statuses = [(wire if wire.has_news() else wire.send(body)).reply().status for wire in wires]
    assert sorted(statuses) == [200] * 4 + [429] * 6


def test_a_stop_does_not_work_through_the_line(daemon, send):
    analyst = daemon.grant("open")
    wires = [occupy(daemon, send, analyst), *send(analyst, 5, "estimates", SMALL)]
    wait_for_metric(daemon, "http_free_work", 6)
    daemon.stop()
    assert {wire.reply().status for wire in wires} == {503}


def test_a_token_has_one_ground_set_in_memory_at_a_time(daemon):
    greedy, other = daemon.grant(), daemon.grant()
    with Wire(daemon, greedy.token) as first, Wire(daemon, greedy.token) as second:
        first.stream("PUT", "/v1/groundsets/first").chunk(b"id\n")
        wait_for_metric(daemon, "http_uploads", 1)
        second.stream("PUT", "/v1/groundsets/second").chunk(b"id\nx\n").chunk(b"")
        other.ground_set(b"id\nx\n")
        assert not second.has_news(0.3)
        first.chunk(b"x\n").chunk(b"").reply().expect(201)
        second.reply().expect(201)
