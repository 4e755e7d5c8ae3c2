"""The default answer is never much worse than the private greedy's, on generated problems of many shapes.

Quality is the share of the gap from a random answer to the greedy with no privacy. A sketch may refuse a job,
but what it answers must be nearly as good. Every run has a seed.
"""

import math
import random
import statistics
from dataclasses import dataclass, field

import extracts
import pytest

RUNS = 12
AUTO_SLACK, SKETCH_SLACK = 0.02, 0.15
METRES = 111195


@dataclass
class Shape:
    kind: str
    rows: list
    items: list
    objective: dict
    more: int
    include: list = field(default_factory=list)
    declaration: dict = field(default_factory=dict)


def popular(draw, count, people):
    return draw.choices(range(count), [1 / (3 + at) for at in range(count)], k=people)


def clustered_rows(draw, kind="baskets", kept=0):
    """People name most items of their own club and no other, so the largest clubs have all the top items."""
    clubs = [[f"c{club}i{at}" for at in range(6)] for club in range(40)]
    named = [draw.sample(clubs[club], 4) for club in popular(draw, 40, 6000)]
    items = [name for club in clubs for name in club]
    include = [club[at] for club in clubs[:kept] for at in range(3)]
    if kind == "baskets":
        return Shape(kind, [{"items": row} for row in named], items, {"type": "coverage"}, 8, include)
    rows = [{"ratings": {name: draw.uniform(0.5, 1) for name in row}} for row in named]
    return Shape(kind, rows, items, {"type": "best-rating"}, 8, include)


def near_copies(draw, objective):
    """Each product is listed three times, and whoever names one names all three."""
    baskets = [set(popular(draw, 60, 3)) for _ in range(6000)]
    rows = [{"items": [f"p{item}{copy}" for item in basket for copy in "abc"]} for basket in baskets]
    return Shape("baskets", rows, [f"p{item}{copy}" for item in range(60) for copy in "abc"], objective, 8)


def place(east, north):
    return {"lat": 1 + north / METRES, "lon": east / METRES}


def town(draw, spread, objective, kept=0):
    """People gather around 50 spots among a grid of sites. The kept sites are on the busiest spots."""
    spots = [(draw.uniform(0, 6000), draw.uniform(0, 6000)) for _ in range(50)]
    rows = [place(*(draw.gauss(at, spread) for at in spots[spot])) for spot in popular(draw, 50, 6000)]
    grid = [(east, north) for east in range(0, 6000, 250) for north in range(0, 6000, 250)]
    items = [{"id": f"s{at}", **place(*site)} for at, site in enumerate(spots[:kept] + grid)]
    return Shape("points", rows, items, objective, 10, [f"s{at}" for at in range(kept)])


def streets(draw, spread, objective, kept=0):
    """People gather around the corners of a town with one-way streets, and each corner is a site."""
    corners = draw.sample(list(extracts.town(14)[0].values()), 14 * 14)
    homes = [[draw.gauss(at, spread / METRES) for at in corners[spot]] for spot in popular(draw, 60, 6000)]
    items = [{"id": f"s{at}", "lat": lat, "lon": lon} for at, (lat, lon) in enumerate(corners)]
    rows = [{"lat": lat, "lon": lon} for lat, lon in homes]
    return Shape("points", rows, items, objective | {"network": "town"}, 8, [f"s{at}" for at in range(kept)])


def vectors(draw, spots, objective, kept=0):
    """The items come evenly from 20 clusters. People come unevenly, and stand at so many exact spots."""
    centres = [[draw.gauss(0, 1) for _ in range(12)] for _ in range(20)]

    def near(cluster):
        return {"coordinates": [round(draw.gauss(at, 0.4), 3) for at in centres[cluster]]}

    homes = [near(cluster) for cluster in popular(draw, 20, spots)]
    items = [{"id": f"s{at}", **near(at % 20)} for at in range(400)]
    include = [f"s{at}" for at in range(kept)]
    return Shape("points", draw.choices(homes, k=6000), items, objective, 8, include, {"dimensions": 12})


def radius(metres):
    return {"type": "radius", "radius": metres}


def facility(metres):
    return {"type": "facility", "scale": metres}


SHAPES = {
    "clustered baskets": clustered_rows,
    "clustered baskets, some kept": lambda draw: clustered_rows(draw, kept=20),
    "clustered ratings": lambda draw: clustered_rows(draw, "ratings"),
    "clustered ratings, some kept": lambda draw: clustered_rows(draw, "ratings", 20),
    "near-copies": lambda draw: near_copies(draw, {"type": "coverage"}),
    "near-copies, proportional": lambda draw: near_copies(draw, {"type": "proportional"}),
    "exact spots": lambda draw: town(draw, 0, radius(180)),
    "exact spots, graded": lambda draw: town(draw, 0, facility(400)),
    "districts": lambda draw: town(draw, 400, facility(1500)),
    "districts, most kept": lambda draw: town(draw, 120, radius(250), 40),
    "streets, exact spots": lambda draw: streets(draw, 0, radius(0.7)),
    "streets, some kept": lambda draw: streets(draw, 60, facility(2), 15),
    "vectors": lambda draw: vectors(draw, 6000, facility(5)),
    "vectors, exact spots": lambda draw: vectors(draw, 25, radius(2)),
    "vectors, exact spots, some kept": lambda draw: vectors(draw, 25, facility(5), 10),
}


def means(client, job, ways):
    """The mean value of each way's answer, leaving out those that a sketch refuses."""
    found = []
    for way in ways:
        reply = client.post("/v1/jobs?wait=60", {**job, **way})
        if "sketch" in way and reply.status == 422:
            assert "paid job" in reply.problem(422, "invalid")["detail"]
            continue
        asked = {key: job[key] for key in ("dataset", "ground_set", "objective")}
        selected = reply.expect(200)["selected"]
        found.append(client.post("/v1/evaluations", {**asked, "selected": selected}).expect(200)["mean"])
    return found


def seeded(**way):
    return [{**way, "seed": seed} for seed in range(RUNS)]


@pytest.mark.parametrize("epsilon", [0.1, 1])
@pytest.mark.parametrize("name", SHAPES)
def test_neither_auto_nor_a_sketch_trails_the_private_greedy(shared, name, epsilon):
    shape = SHAPES[name](random.Random(name))
    if "network" in shape.objective:
        shared.put("/v1/networks/town?travel=drive", extracts.as_pbf(*extracts.town(14))).expect(200, 201)
    data = {
        "dataset": shared.dataset(shape.rows, shape.kind, public=True, **shape.declaration),
        "ground_set": shared.ground_set(shape.items),
    }
    matroid = {"type": "uniform", "rank": len(shape.include) + shape.more}
    job = {**data, "objective": shape.objective, "matroid": matroid, "include": shape.include}
    low = statistics.mean(means(shared, job, seeded(algorithm="random")))
    gap = means(shared, job, [{"algorithm": "greedy"}])[0] - low
    paid = seeded(privacy={"epsilon": epsilon})
    greedy = means(shared, job, [{**way, "algorithm": "greedy"} for way in paid])
    sketches = [{"sketch": shared.run({**data, **way}, "sketches")["id"]} for way in paid]
    for way, ways, slack in (("auto", paid, AUTO_SLACK), ("a sketch", sketches, SKETCH_SLACK)):
        if found := means(shared, job, ways):
            own, other = ((statistics.mean(each) - low) / gap for each in (found, greedy))
            print(f"{name}, epsilon {epsilon}: {way} {own:.2f}, greedy {other:.2f}")
            error = math.sqrt(sum(statistics.pvariance(each) / len(each) for each in (found, greedy)))
            assert own + slack + 2 * error / gap >= other, way


def quality_of(client, job, epsilon):
    """Of `auto`, beside itself with no privacy."""
    low, found = (
        statistics.mean(means(client, job, ways))
        for ways in (seeded(algorithm="random"), seeded(privacy={"epsilon": epsilon}))
    )
    return (found - low) / (means(client, job, [{}])[0] - low)


@pytest.mark.parametrize("money", [{"limit": 10**5}, {"limit": 10**5, "per": "club"}, {"limit": 2000}])
@pytest.mark.parametrize("epsilon", [0.1, 1])
def test_ample_money_beside_a_rank_does_not_fill_it_with_cheap_items(shared, money, epsilon):
    draw = random.Random(4)
    shape = clustered_rows(draw)
    items = [{"id": id, "club": id[:2], "cost": round(draw.lognormvariate(4, 1.5)) + 1} for id in shape.items]
    job = {
        "dataset": shared.dataset(shape.rows, shape.kind, public=True),
        "ground_set": shared.ground_set(items),
        "objective": shape.objective,
        "matroid": {
            "type": "intersection",
            "of": [{"type": "knapsack", **money}, {"type": "uniform", "rank": 8}],
        },
    }
    assert quality_of(shared, job, epsilon) > 0.85


def cut_of_hubs(client):
    draw = random.Random(1)
    edges = [{"from": f"n{one}", "to": f"n{draw.randrange(400)}"} for one in popular(draw, 400, 12000)]
    return {
        "dataset": client.dataset(edges, "edges", public=True, unit="row"),
        "ground_set": [f"n{at}" for at in range(400)],
        "objective": {"type": "cut"},
    }


@pytest.mark.parametrize("epsilon", [0.3, 3])
def test_a_looser_limit_on_a_cut_costs_little(shared, epsilon):
    job = cut_of_hubs(shared)
    tight, loose = (
        statistics.mean(means(shared, job, seeded(privacy={"epsilon": epsilon}, matroid=matroid)))
        for matroid in ({"type": "uniform", "rank": rank} for rank in (80, 400))
    )
    assert loose > 0.95 * tight > 0.5


@pytest.mark.parametrize("epsilon", [0.2, 0.5, 1, 2, 20])
def test_a_small_cut_is_good_at_every_epsilon(shared, epsilon):
    """Votes against an item only drown the few edges that a small set has."""
    job = cut_of_hubs(shared) | {"matroid": {"type": "uniform", "rank": 15}}
    assert quality_of(shared, job, epsilon) > 0.9


@pytest.mark.parametrize("rank", [1, 6])
@pytest.mark.parametrize(("kind", "goal"), [("baskets", "coverage"), ("ratings", "total")])
def test_a_cap_that_nobody_can_reach_serves_as_one_at_the_rank_does(shared, kind, goal, rank):
    shape = clustered_rows(random.Random(5), kind)
    job = {
        "dataset": shared.dataset(shape.rows, kind, public=True),
        "ground_set": shape.items,
        "matroid": {"type": "uniform", "rank": rank},
    }
    near, far = (
        quality_of(shared, job | {"objective": {"type": goal, "cap": cap}}, 0.3) for cap in (rank, 500)
    )
    assert far > near - 0.05 > 0.5


def sketch_of(client, rows, ground_set, epsilon, kind="points"):
    data = {"dataset": client.dataset(rows, kind, public=True), "ground_set": ground_set}
    sketch = client.run({**data, "privacy": {"epsilon": epsilon}, "seed": 1}, "sketches")
    return data, sketch


def quality_on(client, sketch, job):
    low = statistics.mean(means(client, job, seeded(algorithm="random")))
    high, found = means(client, job, [{"algorithm": "greedy"}, {"sketch": sketch["id"]}])
    return (found - low) / (high - low)


def test_a_sketch_of_a_whole_country_finds_the_one_town_in_it(shared):
    shape = town(random.Random(2), 400, facility(1000))
    corners = [{"id": "a", **place(-2e5, -3e5)}, {"id": "b", **place(5e5, 4e5)}]
    data, sketch = sketch_of(shared, shape.rows, corners, 0.2)
    job = {**data, "ground_set": shape.items, "objective": shape.objective}
    assert quality_on(shared, sketch, {**job, "matroid": {"type": "uniform", "rank": 10}}) > 0.9


def test_more_epsilon_buys_finer_cells_and_a_radius_below_them_is_refused(shared):
    draw = random.Random(3)
    towns = [(draw.uniform(0, 2e5), draw.uniform(0, 2e5)) for _ in range(100)]
    rows = [place(*(draw.gauss(at, 500) for at in draw.choice(towns))) for _ in range(60000)]
    sites = [
        {"id": f"s{at}", **place(*(draw.gauss(on, 500) for on in towns[at % 100]))} for at in range(1500)
    ]
    data, fine = sketch_of(shared, rows, sites, 10)
    job = {**data, "objective": radius(200), "matroid": {"type": "uniform", "rank": 30}}
    assert quality_on(shared, fine, job) > 0.9
    coarse = shared.run({**data, "privacy": {"epsilon": 0.01}, "seed": 1}, "sketches")
    for route in ("jobs", "previews", "estimates"):
        refusal = shared.post(f"/v1/{route}", {**job, "sketch": coarse["id"]}).problem(
            422, "invalid", "coarse"
        )
        assert refusal["pointer"] == "/objective/radius"
    wide = {**job, "sketch": coarse["id"], "objective": facility(1e5)}
    assert "estimated_mean" in shared.run(wide)
    assert "estimated_mean" not in shared.run({**wide, "measure": radius(200)})


@pytest.mark.parametrize("epsilon", [0.1, 0.3, 1, 3])
def test_a_favourite_of_short_ballots_is_never_said_to_reach_far_more_than_it_does(shared, epsilon):
    draw = random.Random(4)
    projects = [f"p{at}" for at in range(30)]
    rows = [{"items": ["p0"]}] * 480 + [{"items": draw.sample(projects[1:], 8)} for _ in range(720)]
    data, sketch = sketch_of(shared, rows, projects, epsilon, "baskets")
    job = {**data, "sketch": sketch["id"], "objective": {"type": "coverage"}}
    answer = shared.run({**job, "matroid": {"type": "uniform", "rank": 1}})
    assert answer["selected"] == ["p0"]
    assert answer.get("estimated_mean", 0.4) == pytest.approx(0.4, abs=0.1)
    assert "estimated_mean" in answer or epsilon < 1


def test_long_vectors_are_counted_at_their_items_unless_those_are_too_far(shared):
    shape = vectors(random.Random(6), 6000, facility(5))
    dataset = shared.dataset(shape.rows, public=True, **shape.declaration)
    data, paid = (
        {"dataset": dataset, "ground_set": shared.ground_set(shape.items)},
        {"privacy": {"epsilon": 0.05}},
    )
    sketch = shared.run({**data, **paid, "seed": 1}, "sketches")
    job = {**data, "objective": shape.objective, "matroid": {"type": "uniform", "rank": 12}}
    greedy, auto = (
        statistics.mean(means(shared, job, seeded(**paid, algorithm=way))) for way in ("greedy", "auto")
    )
    assert auto > 1.05 * greedy
    for objective in shape.objective, facility(1) | {"metric": "cosine"}, facility(15) | {"metric": "l1"}:
        assert quality_on(shared, sketch, {**job, "objective": objective}) > 0.7
    assert "estimated_mean" not in shared.run({**job, "sketch": sketch["id"]})
    shared.post("/v1/jobs", {**job, "sketch": sketch["id"], "objective": facility(1.3)}).problem(
        422, "invalid", "too far"
    )


def test_a_longer_scale_does_not_hide_that_crowds_are_far_from_their_anchors(shared):
    shape = vectors(random.Random(7), 25, facility(5))
    data = {"dataset": shared.dataset(shape.rows, public=True, **shape.declaration)}
    data["ground_set"] = shared.ground_set(shape.items)
    sketch = shared.run({**data, "privacy": {"epsilon": 1}, "seed": 1}, "sketches")["id"]
    for scale in 5, 500:
        job = {**data, "sketch": sketch, "objective": facility(scale)}
        shared.run({**job, "matroid": {"type": "uniform", "rank": 3}})
        crowded = shared.post("/v1/jobs", {**job, "matroid": {"type": "uniform", "rank": 40}})
        crowded.problem(422, "invalid", "too far")


def test_a_sketch_refuses_where_only_its_widest_cells_have_anything_to_gain(shared):
    shape = town(random.Random(8), 250, facility(600), 30)
    shape.rows[600:] = [{"lat": hub["lat"], "lon": hub["lon"]} for hub in shape.items[:30] * 180]
    data, sketch = sketch_of(shared, shape.rows, shape.items, 0.5)
    job = {**data, "objective": shape.objective, "matroid": {"type": "uniform", "rank": 40}}
    assert quality_on(shared, sketch, job) > 0.9
    kept = shared.post("/v1/jobs", {**job, "sketch": sketch["id"], "include": shape.include})
    kept.problem(422, "invalid", "serve most people already")


def test_a_sketch_of_baskets_says_what_it_serves_and_refuses_the_rest(shared):
    shape = clustered_rows(random.Random(5))
    data, sketch = sketch_of(shared, shape.rows, shape.items, 1, "baskets")
    estimate = shared.post("/v1/estimates", {**data, "privacy": {"epsilon": 1}})
    assert "sure to serve only" in estimate.expect(200)["warnings"][0]
    job = {**data, "matroid": {"type": "uniform", "rank": 8}}
    refused = {**job, "sketch": sketch["id"], "objective": shape.objective}
    shared.post("/v1/jobs", refused).problem(422, "invalid", "they matter here")
    assert quality_on(shared, sketch, {**job, "objective": {"type": "coverage", "cap": 8}}) > 0.95
    rehearsal = {**job, "objective": shape.objective, "sketch": True, "epsilons": [1], "runs": 6, "seed": 1}
    assert shared.run(rehearsal, "rehearsals")["rehearsal"]["points"][0]["mean"] < 0.4
