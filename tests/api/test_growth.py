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
