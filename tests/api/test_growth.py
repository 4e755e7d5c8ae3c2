"""Growing and shrinking what exists: what changes, phases, spacing, capacities, and their figures."""

import csv
import io

import pytest
from terminal import Shell, rows

# Eight sites on a meridian, 1,112 m apart. The first three exist.
CROWDS = [3000, 200, 2000, 5000, 4000, 100, 1000, 1500]
SITES = "id,lat,lon,status,docks\n" + "".join(
    f"s{at},{40 + at / 100},-74,{'open' if at < 3 else 'candidate'},{1000 * (at + 1)}\n" for at in range(8)
)
PEOPLE = "lat,lon,people\n" + "".join(f"{40 + at / 100},-74,{crowd}\n" for at, crowd in enumerate(CROWDS))
OPEN = {"where": {"status": "open"}}
NEAR = {"type": "radius", "radius": 400}


def town(client, **declaration):
    dataset = client.dataset(PEOPLE.encode(), columns={"count": "people"}, figures=True, **declaration)
    return {"dataset": dataset, "ground_set": client.ground_set(SITES.encode()), "objective": NEAR}


def download(client, job):
    return list(csv.DictReader(io.StringIO(client.get(f"/v1/jobs/{job['id']}?format=csv").raw.decode())))


def test_one_figure_gives_the_change_and_the_loads(shared):
    body = {**town(shared), "selected": ["s0", "s2", "s3"], "baseline": OPEN, "privacy": {"epsilon": 1}}
    answer = shared.run({**body, "by": "item", "objective": {**NEAR, "radius": 1000}}, "figures")
    figure = answer["figure"]
    assert answer["charged"]["epsilon"] == 1
    assert answer["changes"] == {"new": ["s3"], "kept": ["s0", "s2"], "closed": ["s1"]}
    assert figure["baseline"]["mean"] == pytest.approx(5200 / 16800, abs=0.005)
    assert figure["change"]["mean"] == pytest.approx(4800 / 16800, abs=0.005)
    loads = {site: part["agents"] for site, part in figure["parts"].items()}
    assert loads == pytest.approx({"s0": 3000, "s2": 2000, "s3": 5000}, abs=40)
    assert [(row["id"], row["plan_status"], row["plan_load"]) for row in download(shared, answer)] == [
        ("s3", "new", str(loads["s3"])),
        ("s1", "closed", ""),
        ("s0", "kept", str(loads["s0"])),
        ("s2", "kept", str(loads["s2"])),
    ]
    feature = shared.get(f"/v1/jobs/{answer['id']}?format=geojson").expect(200)["features"][0]
    assert feature["properties"]["plan_load"] == loads["s3"]


def test_a_load_goes_to_the_nearest_site_also_where_several_are_in_reach(shared):
    body = {**town(shared), "selected": ["s0", "s7"], "privacy": {"epsilon": 1}, "by": "item"}
    parts = shared.run({**body, "objective": {**NEAR, "radius": 20000}}, "figures")["figure"]["parts"]
    assert [part["agents"] for part in parts.values()] == pytest.approx([10200, 6600], abs=30)


def test_existing_sites_that_break_a_quota_are_refused_as_the_baseline(shared):
    rules = [{"type": "uniform", "add": 1}, {"type": "partition", "by": "status", "limit": 2}]
    body = {**town(shared, public=True), "baseline": OPEN, "matroid": {"type": "intersection", "of": rules}}
    assert shared.post("/v1/jobs", body).problem(422, "invalid", '"s2"')["pointer"] == "/baseline"


def test_a_mistaken_figure_costs_nothing(shared):
    body = {**town(shared), "selected": OPEN, "privacy": {"epsilon": 1}}
    wrong = {"where": {"status": "opne"}}
    assert (
        shared.post("/v1/figures", {**body, "baseline": wrong}).expect(422)["pointer"]
        == "/baseline/where/status"
    )
    baskets = {"dataset": shared.dataset(kind="baskets", figures=True), "objective": {"type": "coverage"}}
    shared.post("/v1/figures", {**body, **baskets, "by": "item"}).problem(422, "invalid", "points")
    assert shared.get(f"/v1/datasets/{body['dataset']}").expect(200)["spent"]["epsilon"] == 0


@pytest.fixture
def hushpick(shared, tmp_path):
    return Shell(tmp_path, shared.url, shared.token)


def subject(body):
    return f"--dataset {body['dataset']} --ground-set {body['ground_set']} --radius 400"


def test_the_command_line_takes_what_exists_from_an_attribute_or_a_file(shared, hushpick):
    hushpick.write("hubs.csv", '\ufeffID\r\n"s0"\r\n s1 \r\n\r\ns2\r\n')
    for existing in ("status=open", "@hubs.csv", "s0 --existing s1 --existing s2"):
        out = hushpick(
            f"figure {subject(town(shared))} --existing {existing} --by item --epsilon 50 s0 s3"
        ).out
        assert "The change is +16.7 points" in out and ["s3", "5000"] in [row[:2] for row in rows(out)]


@pytest.fixture(scope="module", params=["paid", "sketch", "public"])
def plan(request, shared):
    """Runs a job in each of the three ways."""
    body = town(shared, public=request.param == "public")
    if request.param == "sketch":
        body["sketch"] = shared.sketch(body["dataset"], body["ground_set"], 10)
    if request.param == "paid":
        body["privacy"] = {"epsilon": 10}
    return lambda **more: shared.run({**body, **more})


def uniform(**members):
    return {"type": "uniform", **members}


def test_add_counts_new_sites_only(shared, plan):
    for exists in ({"include": OPEN}, {"baseline": OPEN}, {"include": ["s0", "s1", "s2", "s1"]}):
        answer = plan(matroid=uniform(add=2), **exists)
        assert answer["selected"] == ["s0", "s1", "s2", "s3", "s4"] and answer["words"]["limits"] == [
            "add 2 sites"
        ]
        assert [row["plan_status"] for row in download(shared, answer)] == ["new"] * 2 + ["kept"] * 3
    changes = plan(matroid=uniform(add=2), baseline=OPEN, include=["s5"], exclude=["s0"])["changes"]
    assert (changes["new"], changes["closed"]) == (["s3", "s5"], ["s0"])
    assert changes.get("mean_before", 0.31) == pytest.approx(0.31, abs=0.03)


def test_close_drops_what_is_missed_least_and_with_add_it_moves(plan):
    assert plan(matroid=uniform(close=1), baseline=OPEN)["selected"] == ["s0", "s2"]
    changes = plan(matroid=uniform(close=2, add=1), baseline=OPEN)["changes"]
    assert (changes["new"], changes["kept"], changes["closed"]) == (["s3"], ["s0"], ["s1", "s2"])


def test_phases_give_the_new_sites_in_the_order_to_build_them(shared, plan):
    answer = plan(matroid=uniform(add=4), include=OPEN, phases=[1, 2, 1])
    assert answer["phases"] == [["s3"], ["s4", "s7"], ["s6"]]
    assert [row["plan_phase"] for row in download(shared, answer)] == ["1", "2", "3", "2", "", "", ""]
    money = {"type": "knapsack", "by": "docks", "limit": 10000}
    assert plan(matroid=money, phases=[1, 2])["phases"] == [["s3"], ["s0", "s4"]]


def test_spacing_binds_every_pair_but_two_included_ones(plan):
    spacing = {"type": "spacing", "distance": 2000}
    answer = plan(matroid={**spacing, "add": 2}, include=OPEN)
    assert answer["changes"]["new"] == ["s4", "s7"]
    assert answer["words"]["limits"] == ["add 2 sites", "at least 2 km apart"]
    quota = {"type": "partition", "by": "status", "limit": 1}
    assert plan(matroid={"type": "intersection", "of": [spacing, quota]})["selected"] == ["s0", "s3"]


def test_capacities_change_the_choice(plan):
    answer = plan(
        matroid=uniform(rank=1), objective={**NEAR, "capacity": {"by": "docks"}}, exclude=["s3"], include=[]
    )
    assert answer["selected"] == ["s4"]
    answer = plan(
        matroid=uniform(rank=2), objective={**NEAR, "capacity": {"by": "docks"}}, exclude=["s3", "s4"]
    )
    assert answer["selected"] == ["s2", "s7"]
    assert answer.get("estimated_loads", {"s2": 2000}).get("s2") == pytest.approx(2000, rel=0.1)


def test_an_evaluation_assigns_people_within_capacities(shared):
    body = {**town(shared, public=True), "selected": ["s2", "s4"]}
    objective = {"type": "radius", "radius": 1200, "capacity": 5000}
    assert shared.post("/v1/evaluations", {**body, "objective": objective}).expect(200)["value"] == 10000


def test_loads_are_free_on_a_sketch_only_with_figures_on(shared):
    body = town(shared)
    body |= {
        "sketch": shared.sketch(body["dataset"], body["ground_set"], 10),
        "matroid": uniform(add=1),
        "baseline": OPEN,
    }
    body["objective"] = {**NEAR, "capacity": 4000}
    loads = shared.post("/v1/previews", body).expect(200)["estimated_loads"]
    assert max(loads.values()) == 4000 and loads["s0"] == pytest.approx(3000, rel=0.1)
    shared.patch(f"/v1/datasets/{body['dataset']}", {"figures": False}).expect(200)
    for answer in (shared.post("/v1/previews", body).expect(200), shared.run(body)):
        assert "estimated_loads" not in answer and set(answer["changes"]) == {"new", "kept", "closed"}


def test_what_cannot_be_done_well_is_refused_before_the_charge(shared):
    body = {**town(shared), "privacy": {"epsilon": 0.1}, "matroid": uniform(rank=3)}
    for more, pointer in [
        ({"matroid": uniform()}, "/matroid/rank"),
        ({"matroid": uniform(rank=3, add=1)}, "/matroid/rank"),
        ({"matroid": uniform(close=1)}, "/matroid/close"),
        ({"matroid": uniform(close=4), "baseline": OPEN}, "/matroid/close"),
        ({"phases": [2, 2]}, "/phases"),
        ({"phases": [1], "matroid": uniform(close=1), "baseline": OPEN}, "/phases"),
        ({"phases": [1, 1], "algorithm": "continuous-greedy"}, "/algorithm"),
        ({"matroid": {"type": "spacing", "distance": 9}, "algorithm": "continuous-greedy"}, "/algorithm"),
        ({"objective": {**NEAR, "capacity": 50}}, "/objective/capacity"),
        ({"objective": {**NEAR, "capacity": {"by": "status"}}}, "/objective/capacity/by"),
        ({"objective": {**NEAR, "capacity": 900}, "algorithm": "greedy"}, "/algorithm"),
    ]:
        assert shared.post("/v1/jobs", {**body, **more}).expect(422)["pointer"] == pointer, more
    figure = {**body, "matroid": None, "selected": OPEN, "objective": {**NEAR, "capacity": 900}}
    del figure["matroid"]
    shared.post("/v1/figures", figure).problem(422, "invalid", "capacit")
    assert shared.get(f"/v1/datasets/{body['dataset']}").expect(200)["spent"]["epsilon"] == 0


def test_the_command_line_adds_closes_and_measures_the_change(shared, hushpick):
    run = f"run {subject(town(shared))} --epsilon 10 --existing status=open"
    out = hushpick(f"{run} --phases 1,1 --spacing 2000 --capacity-by docks").out
    assert [row[:3] for row in rows(out)[1:3]] == [["s4", "new", "1"], ["s7", "new", "2"]], out
    assert "2 new, 0 closed and 3 kept." in out
    job = hushpick(f"{run} --close 1 --add 1 --capacity 9000 --print-id").out.strip()
    assert "The change is +28.6 points" in hushpick(f"figure --job {job} --epsilon 50").out
    explored = hushpick(f"explore {subject(town(shared, public=True))} --existing status=open --add 1,2").out
    assert [row[2:4] for row in rows(explored)[1:3]] == [["1", "4"], ["2", "5"]]
