"""A figure is a paid, noisy mean. Without the owner's consent, only sets leave the daemon."""

import pytest
from harness import city, job_body, wait_until

SITES = [{"id": "a", "lat": 40, "lon": -74}, {"id": "b", "lat": 41, "lon": -74}]


def riders(served, others):
    return b"lat,lon\n" + b"40.0,-74.0\n" * served + b"40.5,-74.0\n" * others


def figure_of(dataset, epsilon=0.05, **more):
    body = {"dataset": dataset, "ground_set": SITES, "objective": {"type": "radius", "radius": 500}}
    return {**body, "selected": ["b", "a", "a"], "privacy": {"epsilon": epsilon}, **more}


def spent(client, dataset):
    return client.get(f"/v1/datasets/{dataset}").expect(200)["spent"]["epsilon"]


def test_figures_are_off_until_the_owner_switches_them_on(shared):
    dataset = shared.dataset(riders(4000, 6000))
    for route in ("/v1/figures", "/v1/estimates"):
        shared.post(route, figure_of(dataset)).problem(403, "forbidden", "figures")
    assert spent(shared, dataset) == 0
    assert shared.patch(f"/v1/datasets/{dataset}", {"figures": True}).expect(200)["figures"]
    body = figure_of(dataset, 1, label="today's depots")
    assert shared.post("/v1/estimates", body).expect(200)["charge"] == {"epsilon": 1, "delta": 0}
    answer = shared.run(body, "figures")
    figure = answer["figure"]
    assert (answer["purpose"], answer["selected"], spent(shared, dataset)) == ("figure", ["a", "b"], 1)
    assert figure["low"] < figure["mean"] < figure["high"] and figure["mean"] == pytest.approx(0.4, abs=0.005)
    assert figure["agents"] == pytest.approx(10000, abs=60)
    assert shared.listed(f"/v1/jobs?dataset={dataset}&purpose=figure", "jobs") == [answer]
    assert shared.get(f"/v1/jobs/{answer['id']}?format=items").expect(200)["elements"] == SITES
    shared.patch(f"/v1/datasets/{dataset}", {"figures": False}).expect(200)
    shared.post("/v1/figures", body).problem(403, "forbidden")


def test_figures_that_are_paid_for_are_answered_though_switched_off_in_the_queue(launch):
    daemon = launch(config="[jobs]\nmax_work = 1e15\nmax_seconds = 1e7", workers=1)
    dataset = daemon.dataset(city(50000), figures=True, release_seconds=0, budget={"epsilon": 20})
    sites = daemon.ground_set(city(3000, ids=True))
    endless = job_body(dataset, sites, 10, rank=500, algorithm="continuous-greedy", eta=0.01)
    ahead = [
        daemon.post("/v1/jobs", endless | {"privacy": {"epsilon": 5}}).expect(202)["id"] for _ in range(2)
    ]
    waiting = [daemon.post("/v1/figures", figure_of(dataset, 1)).expect(202)["id"] for _ in range(3)]
    daemon.patch(f"/v1/datasets/{dataset}", {"figures": False}).expect(200)
    for job in ahead:
        daemon.delete(f"/v1/jobs/{job}").expect(200)
    for job in waiting:
        answer = daemon.get(f"/v1/jobs/{job}?wait=60").expect(200)
        assert "stand_in" not in answer and answer["figure"]["agents"] == pytest.approx(50000, abs=100)


def test_an_empty_dataset_answers_in_the_same_shape_and_says_that_it_knows_little(shared):
    answer = shared.run(figure_of(shared.dataset(public=True, figures=True), seed=1), "figures")
    assert answer["figure"]["high"] - answer["figure"]["low"] > 0.5 and "too wide" in answer["warnings"][0]


def test_mistakes_cost_nothing(shared):
    dataset = shared.dataset(riders(5, 5), figures=True, min_epsilon=0.1)
    for more, pointer in [
        ({"privacy": None}, "/privacy"),
        ({"selected": []}, "/selected"),
        ({"selected": ["z"]}, "/selected/0"),
        ({"seed": 1}, "/seed"),
    ]:
        assert shared.post("/v1/figures", figure_of(dataset, **more)).expect(422)["pointer"] == pointer
    shared.grant(dataset).post("/v1/figures", figure_of(dataset)).problem(422, "invalid", "min_epsilon")
    assert spent(shared, dataset) == 0


def test_means_are_over_people_where_rows_have_counts(shared):
    zones = b"lat,lon,people\n40.0,-74.0,3000\n40.5,-74.0,9000\n"
    body = figure_of(shared.dataset(zones, public=True, figures=True, columns={"count": "people"}), 1)
    figure = shared.run(body, "figures")["figure"]
    assert figure["mean"] == pytest.approx(0.25, abs=0.005) and figure["agents"] == pytest.approx(
        12000, abs=60
    )
    exact = shared.post("/v1/evaluations", {key: body[key] for key in body if key != "privacy"}).expect(200)
    assert (exact["value"], exact["agents"], exact["mean"]) == (3000, 12000, 0.25)


def test_a_plan_lists_the_figures_of_its_very_items_also_to_an_outsider(shared):
    dataset, sites = shared.dataset(riders(400, 600), figures=True), shared.ground_set(SITES)
    outsider = shared.grant(dataset, access="sketches")
    sketch = shared.sketch(dataset, sites)
    asked = {"dataset": dataset, "ground_set": sites, "objective": {"type": "radius", "radius": 500}}
    asked |= {"matroid": {"type": "uniform", "rank": 2}, "include": ["b", "a"], "sketch": sketch}
    plan = outsider.run(asked)["id"]

    def buy(**more):
        return shared.run(figure_of(dataset, ground_set=sites, **more), "figures")["id"]

    def figures(client, job):
        return [figure["id"] for figure in client.listed(f"/v1/jobs/{job}/figures", "jobs")]

    first, other, second = buy(), buy(selected=["a"]), buy()
    assert figures(shared, first) == figures(shared, plan) == [second, first]
    wait_until(lambda: figures(outsider, plan) == [second, first], "the figures' release")
    for part in ("figures", "request"):
        outsider.get(f"/v1/jobs/{other}/{part}").problem(404, "not_found")
    assert outsider.get(f"/v1/jobs/{plan}/request").expect(200) == asked
    assert "ground_set_deleted" not in outsider.get(f"/v1/jobs/{plan}").expect(200)

    shared.delete(f"/v1/sketches/{sketch}").expect(204)
    assert outsider.get(f"/v1/jobs/{sketch}").expect(200)["charged"]["epsilon"] == 1
    shared.delete(f"/v1/groundsets/{sites}").expect(204)
    shared.ground_set([{**site, "lat": 0} for site in SITES], sites)
    buy()
    assert figures(shared, plan) == [second, first]
    assert outsider.get(f"/v1/jobs/{plan}").expect(200)["ground_set_deleted"]
    shared.delete(f"/v1/requests?dataset={dataset}").expect(200)
    shared.get(f"/v1/jobs/{plan}/request").problem(404, "not_found", "cleared")


def test_both_sides_see_what_is_left_of_a_share_and_a_useless_token_draws_a_warning(shared):
    dataset = shared.dataset(riders(5, 5), figures=True, min_epsilon=0.1)
    analyst = shared.grant(dataset, name="measurer", share={"epsilon": 0.3})
    analyst.run(figure_of(dataset, 0.1), "figures")
    left = {"epsilon": 0.2, "delta": 0}
    assert analyst.get(f"/v1/datasets/{dataset}").expect(200)["available"] == left
    assert shared.get("/v1/tokens/measurer").expect(200)["available"] == {dataset: left}
    for token, says in [
        ({"name": "ungranted"}, "no dataset"),
        ({"name": "too-small", "datasets": [dataset], "share": {"epsilon": 0.05}}, "pay for nothing"),
    ]:
        (warning,) = shared.post("/v1/tokens", token).expect(201)["warnings"]
        assert says in warning


@pytest.mark.parametrize("neighbours", ["add-remove", "replace"])
def test_every_mean_is_over_the_total_weight(shared, neighbours):
    """A quarter of the people are served, and they have half of the weight."""
    customers = b"lat,lon,spend\n" + b"40.0,-74.0,30\n" * 3000 + b"40.5,-74.0,10\n" * 9000
    weights = {"columns": {"weight": "spend"}, "max_weight": 100}
    dataset = shared.dataset(customers, public=True, figures=True, neighbours=neighbours, **weights)
    body = figure_of(dataset, 1, seed=1)
    figure = shared.run(body, "figures")["figure"]
    assert figure["low"] <= 0.5 <= figure["high"] < figure["low"] + 0.01
    assert figure["agents"] == pytest.approx(12000, abs=20)
    subject = {key: body[key] for key in ("dataset", "ground_set", "objective")}
    exact = shared.post("/v1/evaluations", {**subject, "selected": ["a"]}).expect(200)
    assert (exact["value"], exact["agents"], exact["mean"]) == pytest.approx((900, 12000, 0.5))
    plan = {**subject, "matroid": {"type": "uniform", "rank": 1}}
    assert shared.post("/v1/previews", plan).expect(200)["mean"] == pytest.approx(0.5)
    plan["sketch"] = shared.sketch(dataset, SITES, 10, seed=1)
    assert shared.post("/v1/previews", plan).expect(200)["estimated_mean"] == pytest.approx(0.5, abs=0.02)
