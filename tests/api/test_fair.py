"""Fair plans, held against brute force, and against the plain plan on the true people."""

import math
import random
import re
from itertools import combinations

import pytest

NAMES = ["a", "b", "c"]
GROUPS = {"k": {"column": "k", "values": NAMES}}
FAIR = {"fair": {"group": "k"}}
PAID = {"privacy": {"epsilon": 1}}


def rank(count):
    return {"type": "uniform", "rank": count}


class Town:
    """Three groups of unequal size, each around centres of its own, on a plane. Further axes are thin."""

    def __init__(self, seed, sites, rows, dimensions=2, count=1):
        chance, further = random.Random(seed), random.Random(0)
        self.axes = [f"x{at}" for at in range(dimensions)]
        self.count = count

        def anywhere():
            return [chance.uniform(0, 10), chance.uniform(0, 10)]

        def placed(plane):
            return [round(axis, 3) for axis in (*plane, *(further.uniform(0, 0.5) for _ in self.axes[2:]))]

        self.sites = {f"s{at}": placed(anywhere()) for at in range(sites)}
        self.side = {site: "west" if place[0] < 6 else "east" for site, place in self.sites.items()}
        self.cost = {site: chance.randrange(1, 4) for site in self.sites}
        self.people = [
            (name, placed([chance.gauss(axis, 0.8) for axis in chance.choice(centres)]))
            for name, share in zip(NAMES, [0.75, 0.18, 0.07], strict=True)
            for centres in [[anywhere() for _ in range(3)]]
            for _ in range(round(rows * share))
        ]
        self.areas = [
            self.side[min(self.sites, key=lambda site: math.dist(place, self.sites[site]))]
            for _, place in self.people
        ]

    def job(self, client, objective, **declaration):
        lines = [[*self.axes, "k", "n"], *([*place, name, self.count] for name, place in self.people)]
        file = "".join(",".join(map(str, line)) + "\n" for line in lines)
        name = client.dataset(
            file, columns={"coordinates": self.axes, "count": "n"}, groups=GROUPS, **declaration
        )
        items = [
            {
                "id": site,
                "side": self.side[site],
                "cost": self.cost[site],
                **dict(zip(self.axes, place, strict=True)),
            }
            for site, place in self.sites.items()
        ]
        self.worth = {
            site: [
                far <= objective["radius"] if "radius" in objective else max(0, 1 - far / objective["scale"])
                for far in (math.dist(place, where) for _, place in self.people)
            ]
            for site, where in self.sites.items()
        }
        return {"dataset": name, "ground_set": items, "objective": {**objective, "metric": "l2"}}

    def means(self, chosen, by_area=False):
        values = {}
        parts = self.areas if by_area else [name for name, _ in self.people]
        for part, *worths in zip(parts, *(self.worth[site] for site in chosen), strict=True):
            values.setdefault(part, []).append(max(worths))
        return {part: sum(own) / len(own) for part, own in values.items()}

    def worst(self, chosen, by_area=False):
        return min(self.means(chosen, by_area).values())


@pytest.mark.parametrize("seed", range(16))
def test_on_small_instances_the_worst_group_is_served_nearly_as_well_as_can_be(shared, seed):
    town = Town(seed, sites=12, rows=100)
    objective = {"type": "radius", "radius": 2.5} if seed % 2 else {"type": "facility", "scale": 5}
    by_area, has_costs = seed % 4 == 3, seed % 3 == 2
    job = {**town.job(shared, objective, public=True), **({"fair": {"area": "side"}} if by_area else FAIR)}
    job["matroid"] = {"type": "knapsack", "by": "cost", "limit": 5} if has_costs else rank(3)
    kept = ["s0"] if seed % 5 == 4 else []
    allowed = [
        each
        for size in range(1, 6)
        for each in combinations(town.sites, size)
        if set(kept) <= set(each) and (sum(town.cost[site] for site in each) <= 5 if has_costs else size == 3)
    ]
    answer = shared.run({**job, "include": kept})
    assert tuple(answer["selected"]) in allowed
    assert town.worst(answer["selected"], by_area) >= 0.97 * max(
        town.worst(each, by_area) for each in allowed
    )
    given = {name: part["mean"] for name, part in answer["parts"].items() if part["agents"]}
    assert given == pytest.approx(town.means(answer["selected"], by_area))


@pytest.mark.parametrize(
    ("crowds", "size", "chosen"),
    [
        # No site reaches most of b, and a is then the next to be raised.
        ({"b": {0: 1, 9: 9}, "a": {1: 5, 2: 3, 3: 4}, "c": {4: 50, 5: 450}}, 4, "0135"),
        # Nothing can be done for b at all.
        ({"b": {9: 9}, "a": {1: 5}, "c": {3: 90, 4: 50, 5: 450}}, 2, "15"),
        # With the worst at a half, the last site cannot raise both a and b, and goes to the total.
        ({"a": {0: 1, 1: 1}, "b": {2: 1, 3: 1}, "c": {4: 50, 5: 450}}, 4, "45"),
        # Two sites cannot serve three groups, but they need not both go to one.
        ({"a": {0: 2}, "b": {1: 1}, "c": {4: 50, 5: 450}}, 2, "05"),
    ],
)
def test_what_cannot_help_the_worst_goes_to_the_next_worst_and_then_to_the_total(
    shared, crowds, size, chosen
):
    file = "k,x,n\n" + "".join(f"{name},{10 * x},{n}\n" for name, at in crowds.items() for x, n in at.items())
    name = shared.dataset(file, public=True, columns={"coordinates": ["x"], "count": "n"}, groups=GROUPS)
    job = {
        "dataset": name,
        "ground_set": [{"id": str(x), "x": 10 * x} for x in range(6)],
        "matroid": rank(size),
    }
    assert set(chosen) <= set(
        shared.run({**job, "objective": {"type": "radius", "radius": 1}, **FAIR})["selected"]
    )


@pytest.mark.parametrize(
    ("fair", "dimensions"),
    [({"group": "k"}, 2), ({"area": "side"}, 2), ({"group": "k"}, 5), ({"area": "side"}, 5)],
)
def test_a_private_fair_plan_truly_serves_the_worst_better(shared, fair, dimensions):
    town, by_area = Town(13, sites=150, rows=2000, dimensions=dimensions, count=20), "area" in fair
    objective = {"type": "facility", "scale": 3}
    public = {**town.job(shared, objective, public=True), "matroid": rank(4)}
    job = {**town.job(shared, objective, figures=True), "matroid": rank(4), "fair": fair}
    plain, best = (
        town.worst(shared.run(each)["selected"], by_area) for each in (public, {**public, "fair": fair})
    )
    assert best > plain + 0.1
    paid = shared.run({**job, **PAID})
    assert (paid["fair"], paid["charged"]["epsilon"], "parts" in paid) == (fair, 1, False)
    assert "first for the worst-served" in paid["words"]["goal"]
    sketched = shared.run({**job, "sketch": shared.sketch(job["dataset"], job["ground_set"])})
    for answer in (paid, sketched):
        assert town.worst(answer["selected"], by_area) > plain + 0.6 * (best - plain)
    figure = {key: job[key] for key in ("dataset", "ground_set", "objective")} | {
        "selected": paid["selected"],
        "by": fair,
    }
    parts = shared.run({**figure, **PAID}, "figures")["figure"]["parts"]
    for name, mean in town.means(paid["selected"], by_area).items():
        assert parts[name]["mean"] == pytest.approx(mean, abs=0.02)


def test_an_area_where_nobody_lives_draws_no_site(shared):
    town = Town(3, sites=40, rows=1000, count=20)
    job = {**town.job(shared, {"type": "radius", "radius": 2}), "matroid": rank(3), "fair": {"area": "side"}}
    job["ground_set"] += [{"id": f"far{at}", "side": "desert", "x0": 25 + at, "x1": 25} for at in range(10)]
    for way in (PAID, {"sketch": shared.sketch(job["dataset"], job["ground_set"])}):
        assert not [site for site in shared.run({**job, **way})["selected"] if site.startswith("far")]


@pytest.mark.parametrize("declaration", [{"public": True}, {}])
def test_a_fair_budget_funds_a_minoritys_project(shared, declaration):
    ballots = [
        ("a", ["p1", "p2", "p3"], 5000),
        ("a", ["p1", "p2"], 3000),
        ("b", ["p4"], 900),
        ("b", ["p5"], 300),
    ]
    file = "".join(f'{{"k": "{k}", "items": {items}, "n": {n}}}\n' for k, items, n in ballots).replace(
        "'", '"'
    )
    job = {
        "dataset": shared.dataset(file, "baskets", columns={"count": "n"}, groups=GROUPS, **declaration),
        "ground_set": [{"id": f"p{at}", "cost": 10} for at in range(1, 6)],
        "objective": {"type": "funding", "by": "cost"},
        "matroid": {"type": "knapsack", "by": "cost", "limit": 20},
        **({} if declaration else PAID),
    }
    assert shared.run(job)["selected"] == ["p1", "p2"]
    assert shared.run({**job, **FAIR})["selected"] in (["p1", "p4"], ["p2", "p4"])
    if not declaration:
        refused = shared.post("/v1/jobs", {**job, **FAIR, "objective": {"type": "coverage"}})
        refused.problem(422, "no_guarantee", "counts every vote")


def test_a_rehearsal_of_a_fair_plan_scores_the_worst_group(shared):
    town = Town(9, sites=30, rows=400, count=50)
    job = {**town.job(shared, {"type": "facility", "scale": 3}, public=True), "matroid": rank(4), **FAIR}
    rehearsal = shared.run({**job, "epsilons": [3], "runs": 4, "seed": 1}, "rehearsals")["rehearsal"]
    assert rehearsal["greedy_value"] == pytest.approx(town.worst(shared.run(job)["selected"]), abs=0.01)
    assert rehearsal["points"][0]["mean"] > 0.85


def test_what_a_fair_plan_cannot_be_combined_with_is_refused(shared):
    job = {**Town(1, 8, 50).job(shared, {"type": "radius", "radius": 2}), "matroid": rank(2), **FAIR, **PAID}
    for more in (
        {"algorithm": "greedy"},
        {"phases": [1, 1]},
        {"objective": {**job["objective"], "capacity": 90}},
    ):
        assert shared.post("/v1/jobs", {**job, **more}).expect(422)["pointer"] == "/fair"


def test_a_rehearsal_says_why_a_fair_plan_has_nothing_to_measure(shared):
    file = "k,x,n\na,0,90\na,10,20\nb,500,9\n"
    job = {
        "dataset": shared.dataset(
            file, public=True, columns={"coordinates": ["x"], "count": "n"}, groups=GROUPS
        ),
        "ground_set": [{"id": str(x), "x": 10 * x} for x in range(6)],
        "objective": {"type": "radius", "radius": 1},
        "matroid": rank(1),
        "runs": 2,
        **FAIR,
    }
    assert "one part gets nothing" in shared.run(job, "rehearsals")["warnings"][0]
    assert (
        "no row is in these groups" in shared.run({**job, "where": {"k": "c"}}, "rehearsals")["warnings"][0]
    )


def test_the_limit_on_work_knows_of_fair_plans_and_of_areas(launch):
    daemon = launch(config="[jobs]\nmax_work = 1")
    job = Town(1, sites=200, rows=50).job(daemon, {"type": "radius", "radius": 2}, public=True)

    def steps(route, **more):
        refusal = daemon.post(f"/v1/{route}", {**job, **more}).problem(422, "too_much_work")
        return float(re.search(r"could take (\S+) steps", refusal["detail"])[1])

    job["ground_set"] = [{**item, "own": item["id"]} for item in job["ground_set"]]
    plain = steps("previews", matroid=rank(3))
    assert steps("previews", matroid=rank(3), **FAIR) > 10 * plain
    assert steps("previews", matroid=rank(3), fair={"area": "own"}) > 200 * plain
    assert steps("evaluations", selected=["s0"], by={"area": "side"}) > 200 * steps(
        "evaluations", selected=["s0"]
    )


def test_an_item_that_neither_has_a_place_nor_is_in_the_table_marks_no_area(shared):
    table = "lat,lon,site,minutes\n40.7,-74,a,12\n40.8,-74,a,30\n40.8,-74,b,3.5\n"
    shared.put("/v1/networks/two-zones", table).expect(201)
    name = shared.dataset("lat,lon\n40.7,-74\n40.8,-74\n40.8,-74\n", public=True)
    sides = {"unlisted": "nowhere", "a": "south", "b": "north"}
    items = [{"id": id, "side": side} for id, side in sides.items()]
    question = {
        "dataset": name,
        "ground_set": items,
        "objective": {"type": "radius", "radius": 15, "network": "two-zones"},
        "selected": ["a"],
        "by": {"area": "side"},
    }
    parts = shared.post("/v1/evaluations", question).expect(200)["parts"]
    assert parts == {"south": {"mean": 1, "agents": 1}, "north": {"mean": 0, "agents": 2}}
    # The zones alone still mark out a region to sketch.
    shared.run({"dataset": name, "ground_set": items[:1], "network": "two-zones", **PAID}, "sketches")
