"""Nobody pays for, or is shown, a worthless answer in silence; and lists tell jobs apart."""

import random

import pytest
from harness import city, job_body

SITES = city(9, ids=True)
ELSEWHERE = [{"id": f"s{at}", "lat": 48.8 + at / 100, "lon": 2.3} for at in range(9)]


def test_a_rehearsal_with_another_citys_sites_recommends_nothing(shared):
    answer = shared.run(job_body(shared.dataset(city(200), public=True), ELSEWHERE, None), "rehearsals")
    assert answer["rehearsal"]["points"] == [] and answer["rehearsal"]["recommended_epsilon"] is None
    assert "Nothing is served" in answer["warnings"][0] and "region" in answer["warnings"][0]


def test_a_rehearsal_in_which_every_answer_is_the_best_says_so(shared):
    body = job_body(shared.dataset(city(200), public=True), shared.ground_set(SITES), None, 9)
    answer = shared.run(body, "rehearsals")
    assert (
        answer["rehearsal"]["recommended_epsilon"] is None and "nothing to measure" in answer["warnings"][-1]
    )


def test_a_sketch_can_be_rehearsed(shared):
    body = job_body(
        shared.dataset(city(2000), public=True), shared.ground_set(city(40, seed=5, ids=True)), None
    )
    rehearsal = shared.run({**body, "sketch": True, "epsilons": [0.001, 10], "seed": 1}, "rehearsals")[
        "rehearsal"
    ]
    weak, strong = (point["mean"] for point in rehearsal["points"])
    assert rehearsal["sketch"] and weak < 0.8 < strong


def test_a_public_job_in_which_no_id_matches_says_why(shared):
    dataset = shared.dataset([{"items": ["tea"]}] * 300 + [{"items": ["rye"]}], "baskets", public=True)
    job = job_body(dataset, list("abcdef"), None, 4, objective={"type": "coverage"})
    assert "ground set's ids" in shared.run(job)["warnings"][0]
    assert "warnings" not in shared.run({**job, "ground_set": [*"abcde", "rye"]})


@pytest.mark.parametrize(
    "matroid",
    [
        {"type": "uniform", "rank": 3},
        {"type": "partition", "by": "cost", "limit": 1011308},
        {"type": "knapsack", "by": "cost", "limit": 60},
    ],
    ids=lambda matroid: matroid["type"],
)
def test_an_answer_that_is_known_in_advance_is_free(shared, matroid):
    dataset = shared.dataset([{"items": ["a"]}], "baskets")
    items = [{"id": name, "cost": 10 + at} for at, name in enumerate("abc")]
    job = job_body(dataset, items, 0.5, objective={"type": "coverage"}, matroid=matroid)
    estimate, answer = shared.post("/v1/estimates", job).expect(200), shared.run(job)
    assert estimate["charge"]["epsilon"] == answer["charged"]["epsilon"] == 0
    assert answer["selected"] == list("abc") and answer["warnings"] == estimate["warnings"] != []
    assert shared.run({**job, "objective": {"type": "cut"}})["charged"]["epsilon"] == 0.5


def test_a_list_shows_what_tells_jobs_apart(shared):
    job = job_body(shared.dataset(city(20)), shared.ground_set(SITES), label="Plan <B>, \u00e9t\u00e9")
    shared.run(job)
    (listed,) = shared.listed(f"/v1/jobs?dataset={job['dataset']}", "jobs")
    assert listed["rank"] == 3 and all(listed[key] == job[key] for key in ("label", "objective", "matroid"))
    for label in ("", "two\nlines", "x" * 201, 7):
        assert shared.post("/v1/jobs", {**job, "label": label}).expect(422)["pointer"] == "/label"


def test_stored_items_with_no_place_are_left_out_with_a_warning(shared):
    items = [{"id": "road"}, *ELSEWHERE, {"id": "river"}]
    job = job_body(shared.dataset(city(50)), shared.ground_set(items), 1, 8, exclude=["s0"])
    answer = shared.run(job)
    assert answer["selected"] == [f"s{at}" for at in range(1, 9)] and answer["exclude"] == ["s0"]
    assert "Items left out because they have no latitude and longitude: 2." in answer["warnings"]
    assert "latitude" not in str(shared.run({**job, "exclude": ["road", "river"]}).get("warnings"))
    for slip in ({"include": ["road"]}, {"ground_set": items}):
        shared.post("/v1/jobs", job | slip).problem(422, "invalid", '"road" has no latitude')


def spent(client, dataset):
    return client.get(f"/v1/datasets/{dataset}").expect(200)["spent"]["epsilon"]


def test_the_owner_does_not_pay_for_no_rows_but_an_analyst_is_not_told(shared):
    dataset = shared.dataset(figures=True, release_seconds=0)
    job = job_body(dataset, shared.ground_set(SITES), 1)
    sketch = {key: job[key] for key in ("dataset", "ground_set", "privacy")}
    purchases = {"jobs": job, "sketches": sketch}
    purchases["figures"] = {**sketch, "objective": job["objective"], "selected": ["s1"]}
    for route, body in purchases.items():
        for path in (f"/v1/{route}", "/v1/estimates"):
            assert shared.post(path, body).problem(422, "buys_nothing", "no rows")["pointer"] == "/dataset"
    assert shared.post("/v1/jobs", {**job, "insist": "yes"}).expect(422)["pointer"] == "/insist"
    assert spent(shared, dataset) == 0
    for route, body in purchases.items():
        shared.run({**body, "insist": True}, route)
        shared.grant(dataset).run(body, route)
    assert spent(shared, dataset) == 6


def test_the_owner_does_not_pay_in_a_period_whose_rows_are_gone(shared):
    dataset = shared.dataset(budget_per="period")
    for seed, period in enumerate(["april", "may"]):
        stored = shared.post(f"/v1/datasets/{dataset}/agents?period={period}", city(20, seed)).expect(200)
    shared.delete(f"/v1/datasets/{dataset}/uploads/{stored['upload']}").expect(200, 204)
    job = job_body(dataset, shared.ground_set(SITES), 1, periods=["april", "may"])
    assert shared.post("/v1/jobs", job).problem(422, "buys_nothing", "period may")["pointer"] == "/periods"
    assert spent(shared, dataset) == 0
    assert shared.run({**job, "periods": ["april"]})["charged"]["epsilon"] == 1


def test_nobody_pays_for_a_scale_at_which_no_embedding_reaches_another(shared):
    draw, axes = random.Random(1), [f"e{at}" for at in range(16)]
    vectors = [{axis: round(draw.gauss(0, 1), 3) for axis in axes} for _ in range(300)]
    items = [{"id": str(at), **vector} for at, vector in enumerate(vectors + vectors[:30])]
    dataset = shared.dataset(vectors, columns={"coordinates": axes}, release_seconds=0)
    job = job_body(dataset, shared.ground_set(items), 1)
    for client in (shared, shared.grant(dataset)):
        for goal, reach in (("facility", "scale"), ("radius", "radius")):
            refusal = client.post("/v1/jobs", {**job, "objective": {"type": goal, reach: 1}})
            assert refusal.problem(422, "buys_nothing", "about 3.")["pointer"] == f"/objective/{reach}"
    assert spent(shared, dataset) == 0
    forgotten = {"type": "facility", "scale": 1}
    shared.run({**job, "objective": forgotten, "insist": True})
    for mended in ({"metric": "cosine"}, {"scale": 5}):
        shared.run({**job, "objective": forgotten | mended})


def test_sites_on_a_plane_may_lie_further_apart_than_they_reach(shared):
    grid = [{"id": str(at), "x": at % 20 * 1000, "y": at // 20 * 1000} for at in range(400)]
    dataset = shared.dataset([{"x": 1010, "y": 0}] * 500, columns={"coordinates": ["x", "y"]})
    job = job_body(dataset, grid, 10, 1, objective={"type": "radius", "radius": 300})
    assert shared.run(job)["selected"] == ["1"]


@pytest.mark.parametrize("sketch", [False, True])
def test_a_rehearsal_has_the_noise_of_the_private_datasets_neighbours(shared, sketch):
    def rehearse(declared, **asked):
        dataset = shared.dataset(city(2000), public=True, neighbours=declared)
        body = job_body(dataset, sites, None, epsilons=[0.03], runs=40, seed=1, sketch=sketch, **asked)
        return shared.run(body, "rehearsals")["rehearsal"]

    sites = shared.ground_set(city(40, seed=5, ids=True))
    followed = rehearse("add-remove", neighbours="replace")
    assert followed == rehearse("replace") and followed["neighbours"] == "replace"
    assert followed["points"][0]["mean"] < rehearse("add-remove")["points"][0]["mean"]
