"""A job, its estimate and its preview put the question into the same words."""

import pytest
from harness import city, job_body

SITES = "id,lat,lon,zone,cost\n" + "".join(f"{at},40.7{at},-74,z{at},5\n" for at in range(30))
ZONES = {f"z{at}": 1000 + at for at in range(26)}


@pytest.mark.parametrize(
    ("matroid", "limits"),
    [
        ({"type": "uniform", "rank": 1}, ["up to 1 site"]),
        (
            {"type": "partition", "by": "zone", "limit": 0, "limits": {"z1": 2}},
            ["at most 0 per zone, but z1 2"],
        ),
        ({"type": "knapsack", "limit": 1234567.5}, ["cost of at most 1,234,567.5 in all"]),
        (
            {"type": "knapsack", "per": "zone", "limits": ZONES, "limit": 9},
            [
                "cost of at most 9 per zone, but "
                + ", ".join(f"z{at} 1,0{at:02}" for at in range(24))
                + " and 2 more"
            ],
        ),
        (
            {
                "type": "laminar",
                "groups": [{"items": [1, "2"], "limit": 1}, {"where": {"zone": "z3"}, "limit": 0}],
            },
            ["at most 1 of 1, 2", "at most 0 where zone is z3"],
        ),
        (
            {"type": "intersection", "of": [{"type": "transversal", "slots": [[1]]}] * 2},
            ["a slot of its own for each, of 1"] * 2,
        ),
        (
            {"type": "laminar", "groups": [{"items": [1], "limit": 1}] * 52},
            ["at most 1 of 1"] * 50 + ["2 more limits"],
        ),
    ],
)
def test_limits_are_told_with_their_numbers(shared, matroid, limits):
    dataset = shared.dataset(city(9), public=True, noun="trips")
    body = job_body(dataset, shared.ground_set(SITES), None, matroid=matroid)
    body["measure"] = {"type": "radius", "radius": 1234}
    words = {"goal": "Be close to trips, scale 2 km", "limits": limits, "is_share": True, "noun": "trips"}
    words["mean"] = "of trips are within 1,234 m of a chosen site"
    assert shared.run(body)["words"] == words
    for route in ("estimates", "previews"):
        assert shared.post(f"/v1/{route}", body).expect(200)["words"] == words


def test_a_job_says_whom_it_is_about_from_its_acceptance_on(shared):
    dataset = shared.dataset(
        groups={"plan": {"column": "plan", "values": ["day", "year"]}}, release_seconds=600
    )
    whom = {"where": {"plan": "day"}, "fair": {"area": "zone"}}
    body = job_body(dataset, shared.ground_set(SITES), 1, insist=True, **whom)
    words = shared.post("/v1/estimates", body).expect(200)["words"]
    assert words["goal"].endswith("where plan is day, first for the worst-served zone")
    waiting = shared.post("/v1/jobs", body).expect(202)
    cancelled = shared.delete(f"/v1/jobs/{waiting['id']}").expect(200)
    shared.delete(f"/v1/requests?dataset={dataset}").expect(200)
    for job in (waiting, cancelled, *shared.listed(f"/v1/jobs?dataset={dataset}", "jobs")):
        assert job["words"] == words and {key: job[key] for key in whom} == whom


def test_words_outlive_the_dataset_and_keep_its_unit_of_length(shared):
    dataset = shared.dataset(city(9), public=True, columns={"coordinates": ["lat", "lon"]})
    job = shared.run(job_body(dataset, shared.ground_set(SITES), None))
    shared.delete(f"/v1/datasets/{dataset}").expect(204)
    words = shared.get(f"/v1/jobs/{job['id']}").expect(200)["words"]
    assert words["goal"] == "Be close to people, scale 2,000" and not words["is_share"]


def test_a_very_long_matroid_is_told_by_its_rank(shared):
    matroid = {"type": "transversal", "slots": [list(range(30))] * 900}
    job = shared.run(
        job_body(shared.dataset(city(9), public=True), shared.ground_set(SITES), None, matroid=matroid)
    )
    assert job["matroid"] == matroid
    assert job["words"]["limits"] == ["up to 30 sites", "rules that are too long to list"]


@pytest.mark.parametrize(
    ("objective", "goal", "mean"),
    [
        ({"type": "proportional"}, ", cap 5", "100% with 5 of their items chosen"),
        ({"type": "proportional", "cap": 1}, ", cap 1", "100% with 1 of their items chosen"),
        ({"type": "coverage"}, " people", "at least one of their items chosen"),
    ],
)
def test_a_cap_is_told_also_where_it_is_the_default(shared, objective, goal, mean):
    dataset = shared.dataset("agent,item\nann,1\n", "baskets", public=True)
    body = job_body(dataset, shared.ground_set(SITES), None) | {"objective": objective}
    words = shared.run(body)["words"]
    assert words["goal"].endswith(goal) and words["mean"].endswith(mean)
