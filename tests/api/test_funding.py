"""The objective `funding` follows a city's rule: most votes first, skipping what no longer fits."""

import random
from collections import Counter

import pytest
from harness import job_body

FUNDING, STATED = {"type": "funding"}, {"type": "knapsack"}

# The stage and the bench win by votes. The pool and the lights would be worth more, and use all the money.
COSTS = {"bench": 10, "lights": 50, "pool": 50, "stage": 60}
BALLOTS = [["stage"]] * 3000 + [["lights", "pool"]] * 2500 + [["bench"]] * 500


def pabulib(costs, ballots, budget, rule="greedy"):
    lines = ["META", "key;value", f"budget;{budget}", f"rule;{rule}", "PROJECTS", "project_id;cost"]
    lines += [f"{name};{cost}" for name, cost in costs.items()]
    lines += ["VOTES", "voter_id;vote", *(f"{at};{','.join(ballot)}" for at, ballot in enumerate(ballots))]
    return "\n".join([*lines, ""])


def election(client, file, epsilon, kind="baskets", **declaration):
    dataset = client.dataset(file, kind, **declaration)
    return job_body(dataset, client.ground_set(file), epsilon, objective=FUNDING, matroid=STATED)


def official(costs, ballots, left):
    votes, funded = Counter(name for ballot in ballots for name in ballot), set()
    for name in sorted(costs, key=lambda name: -votes[name]):
        if costs[name] <= left:
            funded.add(name)
            left -= costs[name]
    return funded


def test_no_swap_improves_on_the_rule(shared):
    job = election(shared, pabulib(COSTS, BALLOTS, 100), 1)
    on_sketch = {key: job[key] for key in job if key != "privacy"}
    on_sketch["sketch"] = shared.sketch(job["dataset"], job["ground_set"])
    for answer in (shared.run(job), shared.run(on_sketch)):
        assert answer["selected"] == ["bench", "stage"]
        assert "can differ from the official count" in answer["warnings"][0]
    assert shared.run({**job, "include": ["pool"]})["selected"] == ["pool", "lights"]


@pytest.mark.parametrize("neighbours", ["add-remove", "replace"])
def test_a_vote_on_a_long_ballot_counts_as_much_as_one_on_a_short_ballot(shared, neighbours):
    many = [f"p{at}" for at in range(12)]
    costs = {"alone": 100, **dict.fromkeys(many, 10)}
    file = pabulib(costs, [["alone"]] * 2500 + [many] * 3500, 120)
    assert set(shared.run(election(shared, file, 1, neighbours=neighbours))["selected"]) == set(many)


def test_a_town_gets_the_official_result_exactly_and_nearly_so_in_private(shared):
    draw = random.Random(4)
    costs = {f"p{at:02}": round(draw.lognormvariate(11, 1)) for at in range(60)}
    appeal = [draw.lognormvariate(0, 0.7) for _ in costs]
    ballots = [set(draw.choices(list(costs), appeal, k=draw.choice([1, 3, 15]))) for _ in range(10000)]
    budget = sum(costs.values()) // 4
    funded = official(costs, ballots, budget)
    job = election(shared, pabulib(costs, map(sorted, ballots), budget), None, public=True)
    exact = shared.run(job)
    assert set(exact["selected"]) == funded and "warnings" not in exact
    runs = [shared.run({**job, "privacy": {"epsilon": 1}, "seed": seed})["selected"] for seed in range(10)]
    same = sum(costs[name] for chosen in runs for name in funded.intersection(chosen))
    assert same / len(runs) >= 0.9 * sum(costs[name] for name in funded)


def test_ratings_are_in_the_order_of_their_points(shared):
    rows = [{"ratings": {"stage": 5, "pool": 1}}] * 2000 + [{"ratings": {"pool": 1, "lights": 2}}] * 3000
    projects = shared.ground_set(pabulib(COSTS, [], 100))
    for declaration, epsilon in (({}, 1), ({"public": True}, None)):
        dataset = shared.dataset(rows, "ratings", max_value=5, **declaration)
        job = job_body(dataset, projects, epsilon, objective=FUNDING, matroid=STATED)
        assert shared.run(job)["selected"] == ["bench", "stage"]


def test_a_voters_value_is_their_share_of_the_money(shared):
    job = election(shared, pabulib(COSTS, BALLOTS, 100), None, public=True)
    value = 3000 * 0.6 + 500 * 0.1
    assert shared.post("/v1/previews", job).expect(200)["mean"] == pytest.approx(value / 6000)
    other = {**job, "objective": {"type": "proportional"}, "measure": FUNDING, "include": ["stage"]}
    assert shared.post("/v1/previews", other).expect(200)["mean"] == pytest.approx(value / 6000)

    def evaluate(selected, ground_set=job["ground_set"], **more):
        body = {"dataset": job["dataset"], "ground_set": ground_set, "objective": FUNDING | more}
        return shared.post("/v1/evaluations", {**body, "selected": selected}).expect(200)["value"]

    assert evaluate(["bench", "stage"]) == pytest.approx(value)
    assert evaluate(["bench", "stage"], limit=200) == pytest.approx(value / 2)
    assert evaluate(["lights", "pool", "stage"]) == pytest.approx((2500 * 100 + 3000 * 60) / 160)
    assert evaluate(["stage"], [{"id": "stage", "price": 7}, {"id": "pool"}], by="price") == 3000


def test_funding_needs_a_limit_on_the_same_costs(shared):
    items = [{"id": name, "price": cost, "area": 1} for name, cost in COSTS.items()]
    dataset = shared.dataset([{"items": ballot} for ballot in BALLOTS], "baskets")
    job = job_body(dataset, items, 1, objective=FUNDING)
    shared.post("/v1/jobs", job).problem(422, "invalid", "needs a limit on money")
    job["matroid"] = {"type": "knapsack", "by": "price", "limit": 100}
    shared.post("/v1/jobs", {**job, "objective": FUNDING | {"by": "area"}}).problem(
        422, "invalid", "same costs"
    )
    assert shared.run(job)["selected"] == ["bench", "stage"]


def test_another_rule_than_the_files_is_never_run_in_silence(shared):
    job = election(shared, pabulib(COSTS, BALLOTS, 100, "equalshares"), 1)
    assert '"equalshares", which is not offered' in shared.run(job)["warnings"][0]
    job = election(shared, pabulib(COSTS, BALLOTS, 100), 1) | {"objective": {"type": "coverage"}}
    assert "chooses in another way" in shared.post("/v1/estimates", job).expect(200)["warnings"][0]
