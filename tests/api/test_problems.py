"""Every kind, objective, matroid and algorithm through the daemon, against reference.py."""

import math
from functools import cache
from statistics import fmean
from typing import Any

import pytest
from harness import Daemon
from reference import (
    IDS,
    ITEMS,
    MATROIDS,
    PROBLEMS,
    SETS,
    Chosen,
    additions,
    greedy_answers,
    independent_sets,
)

MONOTONE_ONLY = {"continuous-greedy", "greedy", "composition-greedy"}
ROUNDING = {"continuous-greedy", "measured-greedy"}
ALGORITHMS = ["auto", *sorted(MONOTONE_ONLY | ROUNDING), "subsample-greedy", "random"]
PRIVACY = {"epsilon": 0.7, "delta": 1e-6}


@cache
def subject(daemon: Daemon, name: str, public: bool) -> dict[str, Any]:
    problem = PROBLEMS[name]
    return {
        "dataset": daemon.dataset(problem.rows, problem.kind, public=public, **problem.declared),
        "ground_set": daemon.ground_set(list(ITEMS.values())),
        "objective": problem.objective,
    }


def job(
    daemon: Daemon, name: str, matroid: str, algorithm: str, public: bool = True, **more: Any
) -> dict[str, Any]:
    return {**subject(daemon, name, public), "matroid": MATROIDS[matroid], "algorithm": algorithm, **more}


def chosen_in(answer: dict[str, Any], matroid: str) -> Chosen:
    chosen = frozenset(answer["selected"])
    assert answer["selected"] == [item for item in IDS if item in chosen]
    assert chosen in independent_sets(matroid)
    return chosen


def is_guaranteed(name: str, matroid: str, algorithm: str) -> bool:
    return (
        (PROBLEMS[name].monotone or algorithm not in MONOTONE_ONLY)
        and (matroid != "intersection" or algorithm not in ROUNDING)
        and (not matroid.startswith("knapsack") or algorithm in ("auto", "random"))
        and (matroid == "uniform" or algorithm != "subsample-greedy")
    )


@pytest.mark.parametrize("name", PROBLEMS)
def test_evaluations_give_the_defined_value(shared: Daemon, name: str) -> None:
    for chosen in [*SETS[::37], SETS[-1]]:
        body = {**subject(shared, name, True), "selected": 2 * sorted(chosen)}
        value = shared.post("/v1/evaluations", body).expect(200)["value"]
        assert value == pytest.approx(PROBLEMS[name].value(chosen), rel=1e-6, abs=1e-9), chosen


@pytest.mark.parametrize("matroid", MATROIDS)
@pytest.mark.parametrize("name", PROBLEMS)
def test_each_private_algorithm_runs_or_says_what_would(shared: Daemon, name: str, matroid: str) -> None:
    for algorithm in ALGORITHMS:
        body = job(shared, name, matroid, algorithm, public=False, privacy=PRIVACY)
        if not is_guaranteed(name, matroid, algorithm):
            problem = shared.post("/v1/jobs", body).problem(422, "no_guarantee", '"auto"')
            assert problem["pointer"] == "/algorithm"
            continue
        answer = shared.run(body)
        chosen = chosen_in(answer, matroid)
        assert answer["charged"]["epsilon"] == (0 if algorithm == "random" else PRIVACY["epsilon"])
        if (
            algorithm in MONOTONE_ONLY
            or algorithm == "random"
            or (algorithm == "auto" and PROBLEMS[name].monotone)
        ):
            assert not additions(matroid, chosen), f"{algorithm} left room"
            assert algorithm == "composition-greedy" or answer["charged"]["delta"] == 0


@pytest.mark.parametrize("matroid", MATROIDS)
@pytest.mark.parametrize("name", PROBLEMS)
def test_without_noise_each_pick_is_the_best(shared: Daemon, name: str, matroid: str) -> None:
    problem = PROBLEMS[name]
    greedy = greedy_answers(problem, matroid)
    # In a single step, the continuous algorithms are the greedy too.
    for algorithm in sorted(MONOTONE_ONLY | ROUNDING):
        if is_guaranteed(name, matroid, algorithm):
            assert chosen_in(shared.run(job(shared, name, matroid, algorithm, eta=1)), matroid) in greedy, (
                algorithm
            )
    polished = chosen_in(shared.run(job(shared, name, matroid, "auto")), matroid)
    assert problem.value(polished) > min(map(problem.value, greedy)) - 0.005


@pytest.mark.parametrize(
    ("name", "matroid", "algorithm", "more", "share"),
    [
        ("places-facility", "graphic", "continuous-greedy", {}, 1 - 1 / math.e),
        ("ratings", "transversal", "continuous-greedy", {"samples": 200}, 1 - 1 / math.e),
        (
            "baskets-coverage",
            "partition",
            "continuous-greedy",
            {"samples": "published", "eta": 0.5},
            1 - 1 / math.e,
        ),
        ("edges-cut", "laminar", "measured-greedy", {}, 1 / math.e),
        ("tables", "uniform", "measured-greedy", {"samples": 200}, 1 / math.e),
        ("baskets-cut", "uniform", "subsample-greedy", {}, (1 - 1 / math.e) / math.e),
    ],
)
def test_the_randomised_algorithms_keep_their_guarantee_on_average(
    shared: Daemon, name: str, matroid: str, algorithm: str, more: dict[str, Any], share: float
) -> None:
    value = PROBLEMS[name].value
    answers = [shared.run(job(shared, name, matroid, algorithm, seed=seed, **more)) for seed in range(8)]
    assert fmean(value(chosen_in(answer, matroid)) for answer in answers) > share * max(
        map(value, independent_sets(matroid))
    )


@pytest.mark.parametrize("matroid", MATROIDS)
def test_include_accepts_exactly_the_independent_sets(shared: Daemon, matroid: str) -> None:
    for chosen in [chosen for chosen in SETS if len(chosen) <= 4][::3]:
        reply = shared.post(
            "/v1/estimates", job(shared, "baskets-coverage", matroid, "auto", include=sorted(chosen))
        )
        assert reply.status == (200 if chosen in independent_sets(matroid) else 422), chosen


@pytest.mark.parametrize("matroid", MATROIDS)
def test_every_algorithm_obeys_include_and_exclude(shared: Daemon, matroid: str) -> None:
    more = {"include": ["i3", "i3"], "exclude": ["i0", "i7"], "privacy": PRIVACY}
    for algorithm in ALGORITHMS:
        if is_guaranteed("ratings", matroid, algorithm):
            chosen = chosen_in(shared.run(job(shared, "ratings", matroid, algorithm, False, **more)), matroid)
            assert "i3" in chosen and not chosen & {"i0", "i7"}, algorithm


@pytest.mark.parametrize("neighbours", ["add-remove", "replace"])
@pytest.mark.parametrize("calibration", ["tight", "published"])
def test_a_crowd_is_heard_through_the_noise(shared: Daemon, calibration: str, neighbours: str) -> None:
    dataset = shared.dataset([{"items": ["i5"]}] * 50000, "baskets", neighbours=neighbours)
    body = {"dataset": dataset, "ground_set": IDS, "objective": {"type": "coverage"}, "privacy": PRIVACY}
    body |= {"matroid": {"type": "uniform", "rank": 1}, "calibration": calibration}
    for algorithm in ALGORITHMS[:-1]:
        answer = shared.run({**body, "algorithm": algorithm})
        # Algorithm 2 keeps an item only with a probability below 1.
        assert answer["selected"] == ["i5"] or (algorithm == "measured-greedy" and not answer["selected"])
        if calibration == "published" and algorithm in ROUNDING | {"greedy"}:
            assert answer["charged"] == PRIVACY


def test_a_seed_repeats_a_noisy_answer_for_free(shared: Daemon) -> None:
    def answers() -> list[list[str]]:
        noisy = job(shared, "ratings", "uniform", "auto", privacy={"epsilon": 0.001})
        done = [shared.run({**noisy, "seed": seed}) for seed in range(6)]
        assert all(answer["charged"] == {"epsilon": 0, "delta": 0} for answer in done)
        return [answer["selected"] for answer in done]

    first = answers()
    assert first == answers() and len(set(map(tuple, first))) > 1


@pytest.mark.parametrize("name", PROBLEMS)
def test_with_many_agents_auto_loses_next_to_nothing_to_noise(shared: Daemon, name: str) -> None:
    problem = PROBLEMS[name]
    rows = [row | {"agent": f"{row['agent']}-{copy}"} for copy in range(100) for row in problem.rows]
    crowd = shared.dataset(rows, problem.kind, public=True, **problem.declared)
    for matroid in MATROIDS:
        body = job(
            shared, name, matroid, "auto", dataset=crowd, privacy={"epsilon": 5, "delta": 1e-6}, seed=1
        )
        chosen = chosen_in(shared.run(body), matroid)
        assert problem.value(chosen) > 0.99 * min(map(problem.value, greedy_answers(problem, matroid))), (
            matroid
        )
