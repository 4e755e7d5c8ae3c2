"""Budgets, shares and retries, as a client meets them."""

from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta
from typing import Any

import pytest
from harness import Client, Daemon, city, job_body

SITES = [{"id": f"s{at}", "lat": 40.7 + at / 50, "lon": -74} for at in range(5)]


def with_budget(daemon: Daemon, epsilon: float = 1, **more: Any) -> str:
    return daemon.dataset(city(20), budget={"epsilon": epsilon}, **more)


def balance(client: Client, name: str) -> tuple[float, float]:
    dataset = client.get(f"/v1/datasets/{name}").expect(200)
    return dataset["spent"]["epsilon"], dataset["remaining"]["epsilon"]


def entries(client: Client, name: str) -> list[tuple[str, float, str]]:
    listed = client.listed(f"/v1/datasets/{name}/ledger?limit=3", "entries")
    return [(entry["type"], entry["epsilon"], entry["by"]) for entry in listed]


def inline(name: str, lat: float = 40.7, **more: Any) -> dict[str, Any]:
    return {
        "name": name,
        "kind": "points",
        "budget": {"epsilon": 1},
        "agents": [{"lat": lat, "lon": -74}],
        **more,
    }


@pytest.mark.parametrize("charges", [[0.1, 0.9], [0.1] * 10, [0.999999, 0.000001]])
def test_a_budget_is_spent_to_the_last_digit_and_no_further(shared: Daemon, charges: list[float]):
    name = with_budget(shared)
    for epsilon in charges:
        assert shared.run(job_body(name, SITES, epsilon))["charged"] == {"epsilon": epsilon, "delta": 0}
    refusal = shared.post("/v1/jobs", job_body(name, SITES, 0.000001)).problem(409, "budget_exhausted")
    assert refusal["remaining"] == {"epsilon": 0, "delta": 0}
    assert balance(shared, name) == (1, 0)
    assert entries(shared, name) == [("charge", epsilon, "owner") for epsilon in charges]


def test_of_32_simultaneous_jobs_that_each_need_most_of_it_one_runs(shared: Daemon):
    name = with_budget(shared)
    with ThreadPoolExecutor(32) as pool:
        replies = list(
            pool.map(lambda _: shared.post("/v1/jobs?wait=60", job_body(name, SITES, 0.75)), range(32))
        )
    assert sorted(reply.status for reply in replies) == [200] + [409] * 31
    assert balance(shared, name) == (0.75, 0.25)
    assert len(shared.listed(f"/v1/jobs?dataset={name}", "jobs")) == 1


@pytest.mark.parametrize(("epsilon", "status"), [(1.5, 409), (5e-324, 422), (0, 422), (-1, 422), ("1", 422)])
def test_a_refused_job_leaves_the_balance_as_it_was(shared: Daemon, epsilon: Any, status: int):
    name = with_budget(shared)
    shared.post("/v1/jobs", job_body(name, SITES, epsilon)).expect(status)
    assert balance(shared, name) == (0, 1)
    assert shared.listed(f"/v1/jobs?dataset={name}", "jobs") == []


def test_delta_has_a_budget_of_its_own(shared: Daemon):
    name = shared.dataset(city(20), budget={"epsilon": 10, "delta": 1e-6})
    body = job_body(name, SITES, calibration="published", algorithm="greedy")
    body["privacy"]["delta"] = 6e-7
    shared.run(body)
    refusal = shared.post("/v1/jobs", body).problem(409, "budget_exhausted", "delta")
    assert refusal["remaining"] == {"epsilon": 9.9, "delta": 4e-7}


def test_the_balance_and_the_answer_survive_a_kill(daemon: Daemon):
    name = with_budget(daemon)
    job = daemon.run(job_body(name, SITES, 0.3))
    daemon.kill()
    daemon.start()
    assert balance(daemon, name) == (0.3, 0.7)
    assert daemon.get(f"/v1/jobs/{job['id']}").expect(200) == job


def test_a_budget_changes_on_the_record_and_never_below_what_is_spent(shared: Daemon):
    name = with_budget(shared)
    shared.run(job_body(name, SITES, 0.5))
    path = f"/v1/datasets/{name}"
    shared.patch(path, {"budget": {"epsilon": 0.4}, "min_epsilon": 0.3}).problem(
        409, "conflict", "already spent"
    )
    assert shared.patch(path, {"expected_agents": 20}).expect(200)["min_epsilon"] == 0.01
    assert shared.patch(path, {"budget": {"epsilon": 0.5}}).expect(200)["remaining"]["epsilon"] == 0
    assert entries(shared, name) == [("charge", 0.5, "owner"), ("budget", 0, "owner")]


def test_a_deleted_name_gets_no_fresh_budget(shared: Daemon):
    name = with_budget(shared)
    job, path = shared.run(job_body(name, SITES, 0.75)), f"/v1/datasets/{name}"
    shared.delete(path).expect(204)
    shared.get(path).expect(404)
    assert entries(shared, name) == [("charge", 0.75, "owner")]
    assert shared.get(f"/v1/jobs/{job['id']}").expect(200) == job

    shared.put(path, {"kind": "points", "public": True}).problem(409, "conflict", "private")
    shared.put(path, {"kind": "points", "budget": {"epsilon": 0.5}}).problem(409, "conflict", "already spent")
    shared.put(path, {"kind": "points", "budget": {"epsilon": 1}, "neighbours": "replace"}).expect(409)
    shared.post("/v1/jobs", job_body(inline(name), SITES, 0.75)).problem(409, "budget_exhausted")
    assert (
        shared.put(path, {"kind": "points", "budget": {"epsilon": 1}}).expect(201)["spent"]["epsilon"] == 0.75
    )
    assert not shared.post(f"{path}/agents", city(20)).expect(200)["duplicate"]


def test_a_share_holds_for_each_dataset_and_min_epsilon_for_analysts(shared: Daemon):
    one, other = with_budget(shared), with_budget(shared)
    analyst = shared.grant(one, other, share={"epsilon": 0.3})
    analyst.run(job_body(one, SITES, 0.2))
    refusal = analyst.post("/v1/jobs", job_body(one, SITES, 0.2)).problem(409, "budget_exhausted", "share")
    assert refusal["remaining"]["epsilon"] == 0.1
    assert not analyst.post("/v1/estimates", job_body(one, SITES, 0.2)).expect(200)["fits"]
    analyst.run(job_body(other, SITES, 0.3))

    analyst.post("/v1/jobs", job_body(one, SITES, 0.009)).problem(422, "invalid", "min_epsilon")
    shared.run(job_body(one, SITES, 0.009))
    assert balance(analyst, one) == (0.209, 0.791)


def test_simultaneous_retries_pay_once(shared: Daemon):
    name = with_budget(shared)
    body, key = job_body(name, SITES, 1), {"Idempotency-Key": name}
    with ThreadPoolExecutor(16) as pool:
        jobs = list(pool.map(lambda _: shared.post("/v1/jobs?wait=60", body, key).expect(200), range(16)))
    assert jobs == jobs[:1] * 16 and balance(shared, name) == (1, 0)
    shared.post("/v1/jobs", job_body(name, SITES, 0.5), key).problem(409, "conflict", "another body")


def test_a_refused_request_does_not_use_up_its_key(shared: Daemon):
    name = with_budget(shared)
    shared.post("/v1/jobs", job_body(name, SITES, 2), {"Idempotency-Key": name}).expect(409)
    shared.post("/v1/jobs?wait=60", job_body(name, SITES, 1), {"Idempotency-Key": name}).expect(200)


def test_a_new_token_of_an_old_name_inherits_nothing(shared: Daemon):
    name, key = with_budget(shared, release_seconds=1000), {"Idempotency-Key": "k"}
    first = shared.grant(name, name="heir", share={"epsilon": 0.1})
    old = first.post("/v1/jobs", job_body(name, SITES), key).expect(202)
    shared.delete("/v1/tokens/heir").expect(204)
    second = shared.grant(name, name="heir", share={"epsilon": 0.1})
    second.delete(f"/v1/jobs/{old['id']}").expect(403)
    assert second.post("/v1/jobs", job_body(name, SITES), key).expect(202)["id"] != old["id"]


def test_a_held_job_says_when_it_will_be_released(shared: Daemon):
    name = with_budget(shared, release_seconds=1000)
    job = shared.post("/v1/jobs", job_body(name, SITES)).expect(202)
    created, release = (datetime.fromisoformat(job[key]) for key in ("created_at", "release_at"))
    assert release - created == timedelta(seconds=1000)
    shared.delete(f"/v1/datasets/{name}").expect(204)
    assert "release_at" not in shared.get(f"/v1/jobs/{job['id']}").expect(200)


def test_an_inline_dataset_is_stored_once_and_spends_one_budget(shared: Daemon):
    body = job_body(inline("sent"), SITES, 0.5)
    shared.run(body)
    shared.post("/v1/jobs", job_body(inline("sent", lat=41), SITES)).problem(409, "conflict", "other agents")
    shared.post("/v1/jobs", job_body(inline("sent", agents=[]), SITES)).problem(
        409, "conflict", "other agents"
    )
    shared.post("/v1/jobs", job_body(inline("sent", budget={"epsilon": 9}), SITES)).problem(409, "conflict")
    shared.grant("sent").post("/v1/jobs", body).expect(403)
    shared.run(body)
    shared.post("/v1/jobs", body).problem(409, "budget_exhausted")
    assert shared.post("/v1/datasets/sent/agents", b"lat,lon\n40.7,-74\n").expect(200)["duplicate"]

    shared.patch("/v1/datasets/sent", {"budget": {"epsilon": 2}}).expect(200)
    shared.run(body)
    assert balance(shared, "sent") == (1.5, 0.5)


@pytest.mark.parametrize(
    "change",
    [
        {"privacy": {"epsilon": 2}},
        {"ground_set": "absent"},
        {"seed": 1},
        {"dataset": inline("refused", lat=91)},
    ],
    ids=["budget", "ground set", "seed", "row"],
)
def test_a_refused_inline_dataset_is_not_stored(shared: Daemon, change: dict[str, Any]):
    shared.post("/v1/jobs", job_body(inline("refused"), SITES) | change).expect(404, 409, 422)
    shared.get("/v1/datasets/refused/ledger").expect(404)


def test_lists_are_paged_and_hold_only_what_is_granted(shared: Daemon):
    granted, hidden = with_budget(shared), with_budget(shared)
    jobs = [shared.run(job_body(name, SITES))["id"] for name in [granted, hidden] * 4]
    analyst = shared.grant(granted)
    assert [job["id"] for job in analyst.listed("/v1/jobs?limit=2", "jobs")] == jobs[-2::-2]
    assert [dataset["name"] for dataset in analyst.listed("/v1/datasets?limit=1", "datasets")] == [granted]
    analyst.get(f"/v1/jobs?after={jobs[1]}").expect(400)
    analyst.get(f"/v1/datasets/{granted}/ledger?after=x").expect(400)
    names = [dataset["name"] for dataset in shared.listed("/v1/datasets?limit=2", "datasets")]
    assert names == sorted(set(names)) and {granted, hidden} <= set(names)
