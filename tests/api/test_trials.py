"""The free ways to try a job: estimates, evaluations and rehearsals."""

from typing import Any

import pytest
from harness import Daemon, city, job_body


def amount(epsilon: float, delta: float = 0) -> dict[str, float]:
    return {"epsilon": epsilon, "delta": delta}


@pytest.fixture(scope="module")
def sites(shared: Daemon) -> str:
    return shared.ground_set(city(40, seed=2, ids=True))


@pytest.fixture(scope="module")
def open_data(shared: Daemon) -> str:
    return shared.dataset(city(2000), public=True)


def rehearse(daemon: Daemon, dataset: str, sites: str, **more: Any) -> dict[str, Any]:
    answer = daemon.post("/v1/rehearsals?wait=100", job_body(dataset, sites, None, **more)).expect(200)
    assert answer["state"] == "done" and answer["charged"] == amount(0) and "selected" not in answer
    assert daemon.get(f"/v1/jobs/{answer['id']}").expect(200)["rehearsal"] == answer["rehearsal"]
    return answer["rehearsal"]


@pytest.mark.parametrize(
    ("more", "charge"),
    [
        ({}, amount(0.3)),
        ({"algorithm": "greedy", "calibration": "published"}, amount(0.3, 1e-6)),
        ({"algorithm": "random"}, amount(0)),
    ],
)
def test_an_estimate_is_what_the_job_then_costs(
    shared: Daemon, sites: str, more: dict[str, Any], charge: dict[str, float]
) -> None:
    dataset = shared.dataset(city(100), budget=amount(1, 1e-6))
    body = job_body(dataset, sites, privacy=amount(0.3, 1e-6), **more)
    estimate = shared.post("/v1/estimates", body).expect(200)
    assert (estimate["charge"], estimate["fits"], estimate["rank"]) == (charge, True, 3)
    assert estimate["remaining"] == shared.get(f"/v1/datasets/{dataset}").json["remaining"] == amount(1, 1e-6)
    assert shared.run(body)["charged"] == charge
    assert shared.get(f"/v1/datasets/{dataset}").json["remaining"] == estimate["remaining_after"]


def test_an_estimate_says_when_a_job_does_not_fit(shared: Daemon, sites: str) -> None:
    dataset = shared.dataset(city(5), budget=amount(1))
    estimate = shared.post("/v1/estimates", job_body(dataset, sites, 1.5)).expect(200)
    assert not estimate["fits"] and "1.5" in estimate["detail"] and estimate["remaining_after"] == amount(1)
    analyst = shared.grant(dataset, share={"epsilon": 0.25})
    assert not analyst.post("/v1/estimates", job_body(dataset, sites, 0.5)).expect(200)["fits"]
    analyst.post("/v1/estimates", job_body(dataset, sites, 0.001)).problem(422, "invalid", "min_epsilon")


@pytest.mark.parametrize(
    ("more", "selected"),
    [
        ({"rank": 2, "include": ["s1", "s0"]}, ["s0", "s1"]),
        ({"exclude": [f"s{at}" for at in range(40)]}, []),
        ({"matroid": {"type": "transversal", "slots": [[]]}}, []),
    ],
)
def test_a_job_with_nothing_to_choose_is_free_for_anyone(
    shared: Daemon, sites: str, more: dict[str, Any], selected: list[str]
) -> None:
    dataset = shared.dataset(city(20), budget=amount(1))
    for client in (shared, shared.grant(dataset)):
        job = client.run(job_body(dataset, sites, **more))
        assert (job["selected"], job["charged"]) == (selected, amount(0))


def test_an_analysts_estimate_is_the_same_for_an_empty_dataset(shared: Daemon, sites: str) -> None:
    names = shared.dataset(), shared.dataset(city(500))
    empty, full = (shared.grant(name).post("/v1/estimates", job_body(name, sites)) for name in names)
    assert empty.expect(200) == full.expect(200)


def test_an_estimate_stores_no_inline_dataset(shared: Daemon, sites: str) -> None:
    dataset = {"name": "unborn", "kind": "points", "budget": amount(2), "agents": [{"lat": 1, "lon": 2}]}
    assert shared.post("/v1/estimates", job_body(dataset, sites, 0.5)).expect(200)[
        "remaining_after"
    ] == amount(1.5)
    shared.get("/v1/datasets/unborn").expect(404)


def test_private_data_is_never_valued_or_rehearsed(shared: Daemon, sites: str) -> None:
    dataset = shared.dataset(city(100))
    claimed = {"name": dataset, "kind": "points", "public": True}
    for route, more in (("/v1/rehearsals", {}), ("/v1/evaluations", {"matroid": None, "selected": ["s1"]})):
        body = {key: value for key, value in job_body(dataset, sites, None, **more).items() if value}
        shared.post(route, body).problem(422, "invalid", '"public": true')
        shared.post(route, body | {"dataset": claimed}).problem(409, "conflict")
    shared.post("/v1/jobs", job_body(claimed, sites, None)).problem(409, "conflict")


def test_a_rehearsal_runs_from_random_to_greedy(shared: Daemon, open_data: str, sites: str) -> None:
    rehearsal = rehearse(shared, open_data, sites, epsilons=[10, 1e-6], runs=40, seed=1)
    greedy = shared.run(job_body(open_data, sites, None, algorithm="greedy"))
    valued = {key: greedy[key] for key in ("dataset", "ground_set", "objective", "selected")}
    assert rehearsal["greedy_value"] == pytest.approx(
        shared.post("/v1/evaluations", valued).expect(200)["value"]
    )
    assert 0 < rehearsal["random_value"] < rehearsal["greedy_value"]

    blind, sharp = rehearsal["points"]
    assert (blind["epsilon"], sharp["epsilon"], rehearsal["recommended_epsilon"]) == (1e-6, 10, 10)
    assert abs(blind["mean"]) < 0.3 and blind["low"] < blind["mean"] < blind["high"]
    assert sharp["mean"] > 0.95 and sharp["deviation"] < blind["deviation"]
    assert rehearsal == rehearse(shared, open_data, sites, epsilons=[1e-6, 10], runs=40, seed=1)


def test_a_job_says_its_purpose_from_the_start(shared: Daemon, sites: str) -> None:
    dataset = shared.dataset(city(20), public=True)
    for route, purpose in (("/v1/jobs", "selection"), ("/v1/rehearsals", "rehearsal")):
        assert shared.post(route, job_body(dataset, sites, None)).expect(200, 202)["purpose"] == purpose
        assert shared.listed(f"/v1/jobs?dataset={dataset}", "jobs")[0]["purpose"] == purpose


def test_more_agents_need_less_epsilon(shared: Daemon, open_data: str, sites: str) -> None:
    few, many = (rehearse(shared, open_data, sites, agents=agents, seed=1) for agents in (500, 50000))
    assert [point["epsilon"] for point in few["points"]] == [0.01, 0.03, 0.1, 0.3, 1, 3]
    assert (few["agents"], few["runs"], few["target"]) == (500, 10, 0.9)
    assert many["greedy_value"] == pytest.approx(100 * few["greedy_value"], rel=0.3)
    assert many["recommended_epsilon"] < few["recommended_epsilon"]


def test_a_rehearsal_may_recommend_nothing(shared: Daemon, open_data: str, sites: str) -> None:
    assert rehearse(shared, open_data, sites, epsilons=[1e-5], seed=1)["recommended_epsilon"] is None
    empty = rehearse(shared, shared.dataset(public=True), sites, agents=10)
    assert empty["greedy_value"] == empty["random_value"] == 0


def test_a_rehearsal_is_checked_at_every_epsilon(shared: Daemon, open_data: str, sites: str) -> None:
    body = job_body(open_data, sites, None, algorithm="greedy", calibration="published", epsilons=[0.5, 2])
    assert shared.post("/v1/rehearsals", body).problem(422, "no_guarantee")["pointer"] == "/delta"
    assert (
        shared.post("/v1/rehearsals", body | {"delta": 1e-6}).problem(422, "no_guarantee")["pointer"]
        == "/epsilons"
    )
