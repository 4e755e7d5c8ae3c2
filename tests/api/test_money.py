"""Budgets of money: no answer passes a limit, and none leaves money unused that could buy an item."""

import random
from decimal import Decimal

import pytest
from harness import NAMED_ALGORITHMS, job_body

DRAW = random.Random(3)
COSTS = {f"p{at}": Decimal(DRAW.randrange(5, 4000)) / 100 for at in range(14)}
CATEGORY = {name: ("Parks", "Sport")[at % 2] for at, name in enumerate(COSTS)}
PROJECTS = [{"id": name, "cost": str(cost), "category": CATEGORY[name]} for name, cost in COSTS.items()]
BALLOTS = [{"items": DRAW.sample(sorted(COSTS), 3)} for _ in range(300)]
TOTAL = {"type": "knapsack", "by": "cost", "limit": 70.5}
BY_CATEGORY = {"type": "knapsack", "by": "cost", "per": "category", "limits": {"Parks": 45, "Sport": 30.25}}
COVERAGE = {"type": "coverage"}

ELECTION = """META
key;value
budget;100
rule;greedy
vote_type;cumulative
categories;Parks,Sport
budget_per_category;60,40
PROJECTS
project_id;cost;category
1;60;Parks
2;30;Parks
3;40;Sport
4;45;Sport
VOTES
voter_id;vote;points
v1;1,4;1,9
v2;2,4;3,7
v3;2,3;8,2
"""


def cost_of(chosen, category=None):
    return sum(COSTS[name] for name in chosen if category in (None, CATEGORY[name]))


def fits(chosen, matroid):
    if matroid["type"] == "intersection":
        return all(fits(chosen, each) for each in matroid["of"])
    if matroid["type"] == "uniform":
        return len(chosen) <= matroid["rank"]
    limits = matroid.get("limits", {None: matroid.get("limit")})
    return all(cost_of(chosen, category) <= Decimal(str(limit)) for category, limit in limits.items())


@pytest.mark.parametrize(
    "matroid",
    [
        TOTAL,
        BY_CATEGORY,
        {"type": "intersection", "of": [TOTAL, BY_CATEGORY, {"type": "uniform", "rank": 4}]},
    ],
    ids=["total", "by category", "intersection"],
)
def test_every_way_of_choosing_keeps_the_limits_and_uses_the_money(shared, matroid):
    private, public = shared.dataset(BALLOTS, "baskets"), shared.dataset(BALLOTS, "baskets", public=True)
    job = job_body(private, PROJECTS, None, objective=COVERAGE, matroid=matroid, include=["p1"])
    ways = [{"privacy": {"epsilon": epsilon}} for epsilon in (0.01, 1, 50)]
    on_sketch = {"sketch": shared.sketch(private, PROJECTS), "objective": {"type": "coverage", "cap": 100}}
    ways += [{"dataset": public}, {"algorithm": "random"}, on_sketch]
    for way in ways:
        answer = shared.run({**job, **way})
        chosen = answer["selected"]
        assert "p1" in chosen and fits(chosen, matroid), way
        assert not [name for name in COSTS if name not in chosen and fits([*chosen, name], matroid)], way
        assert {Decimal(str(each["total"])) for each in answer["costs"]} == {cost_of(chosen)}
    assert fits(shared.run({**job, **ways[1], "objective": {"type": "cut"}})["selected"], matroid)
    assert shared.run({**job, "dataset": public, "runs": 2, "epsilons": [1]}, "rehearsals")["rehearsal"][
        "points"
    ]


def test_amounts_are_exact_decimals_as_people_write_them(shared):
    dataset = shared.dataset([{"items": [name]} for name in "aaabbc"], "baskets", public=True)

    def funded(costs, limit):
        items = [{"id": name, "cost": cost} for name, cost in zip("abc", costs, strict=True)]
        return shared.run(
            job_body(dataset, items, None, objective=COVERAGE, matroid={**TOTAL, "limit": limit})
        )

    answer = funded([0.1, 0.2, 0.25], 0.3)
    assert answer["selected"] == ["a", "b"] and answer["costs"] == [
        {"by": "cost", "total": 0.3, "limit": 0.3}
    ]
    assert funded(["1 200,50", "99,50", "100"], 1300)["selected"] == ["a", "b"]
    assert funded(["1 200,50", "99,50", "2000"], 1299.99)["selected"] == ["a"]
    assert funded(["\u20ac1,200", "\u20ac100", "\u20ac150"], 1300)["costs"][0]["total"] == 1300


def test_one_dear_item_can_beat_many_cheap_ones(shared):
    dataset = shared.dataset([{"items": ["dear"]}] * 90 + [{"items": ["cheap"]}] * 2, "baskets", public=True)
    items = [{"id": "cheap", "cost": 1}, {"id": "dear", "cost": 100}]
    job = job_body(dataset, items, None, objective=COVERAGE, matroid={**TOTAL, "limit": 100})
    assert shared.run(job)["selected"] == ["dear"]


def test_mistakes_are_named_and_cost_nothing(shared):
    job = job_body(shared.dataset(BALLOTS, "baskets"), PROJECTS, objective=COVERAGE, matroid=TOTAL)
    for cost in (None, "-5", "soon"):
        spoiled = {**job, "ground_set": [*PROJECTS, {"id": "odd", "cost": cost}]}
        shared.post("/v1/jobs", spoiled).problem(422, "invalid", "odd")
        shared.post("/v1/estimates", {**spoiled, "exclude": ["odd"]}).expect(200)
    for algorithm in NAMED_ALGORITHMS:
        shared.post("/v1/jobs", {**job, "algorithm": algorithm}).problem(422, "no_guarantee")
    for more, pointer in [
        ({"include": sorted(COSTS)}, "/include"),
        ({"matroid": {**TOTAL, "limit": -1}}, "/matroid/limit"),
        ({"matroid": {**TOTAL, "limit": None}}, "/matroid/limit"),
        ({"matroid": {**TOTAL, "by": "price"}}, "/matroid/by"),
        ({"matroid": {**BY_CATEGORY, "limits": {"Park": 5}}}, "/matroid/limits/Park"),
    ]:
        assert shared.post("/v1/jobs", {**job, **more}).expect(422)["pointer"] == pointer
    assert shared.get(f"/v1/datasets/{job['dataset']}").expect(200)["spent"]["epsilon"] == 0


def test_a_category_without_a_limit_draws_a_warning(shared):
    matroid = {**BY_CATEGORY, "limits": {"Parks": 45}}
    job = job_body(shared.dataset(BALLOTS, "baskets"), PROJECTS, objective=COVERAGE, matroid=matroid)
    assert "Sport" in shared.post("/v1/estimates", job).expect(200)["warnings"][0]


def test_one_pabulib_file_runs_its_election(shared):
    dataset, projects = (
        shared.dataset(ELECTION, "ratings", public=True, max_value=10),
        shared.ground_set(ELECTION),
    )
    stated = shared.get(f"/v1/groundsets/{projects}").expect(200)
    assert {"limit": 100} in stated["budgets"] and stated["rule"] == "greedy"
    job = job_body(
        dataset, projects, None, objective={"type": "total", "cap": 10}, matroid={"type": "knapsack"}
    )
    answer = shared.run(job)
    # Project 4 has the most points, but costs more than its category may spend.
    assert answer["selected"] == ["2", "3"]
    assert answer["costs"][1]["parts"] == {
        "Parks": {"total": 30, "limit": 60},
        "Sport": {"total": 40, "limit": 40},
    }
