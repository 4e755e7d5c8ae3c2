"""Nobody pays for, or is shown, a worthless answer in silence; and lists tell jobs apart."""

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
