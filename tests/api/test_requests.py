"""What a job's body may say: amounts, edges of the ranges, attribute values, and each refusal's advice."""

from decimal import Decimal
from json import dumps, loads
from typing import Any

import pytest
from harness import Daemon, city, job_body

SHOPS = """id,floor,open,zone,code,size
a,1,TRUE,north,007,2
b,1.0e0,TRUE,north,007,2.0
c,2.50,false,south,9,3
d,3,false,,8,3
"""


@pytest.fixture(scope="module")
def base(shared: Daemon) -> dict[str, Any]:
    return {
        "dataset": shared.dataset("a,b\nc\nd\n", "baskets"),
        "ground_set": shared.ground_set(SHOPS),
        "objective": {"type": "coverage"},
        "matroid": {"type": "uniform", "rank": 2},
        "privacy": {"epsilon": 1},
    }


def laminar(*groups: Any) -> dict[str, Any]:
    return {"matroid": {"type": "laminar", "groups": groups}}


def where(**values: Any) -> dict[str, Any]:
    return laminar({"where": values, "limit": 0})


def partition(by: str, **more: Any) -> dict[str, Any]:
    return {"matroid": {"type": "partition", "by": by, **more}}


def intersection(*members: Any) -> dict[str, Any]:
    return {"matroid": {"type": "intersection", "of": members}}


ONE = {"type": "uniform", "rank": 1}
PUBLISHED = {"algorithm": "greedy", "calibration": "published"}
OVERLAP = laminar({"items": ["a", "b"], "limit": 1}, {"items": ["b", "c"], "limit": 1})

# A change to a good job; the code and pointer that it draws; and a part of the advice.
REFUSALS = [
    ({"privacy": None}, "invalid", "/privacy", '"privacy": {"epsilon": 1}'),
    ({"privacy": {"epsilon": 5e-324}}, "invalid", "/privacy/epsilon", "from 0.000001 to 100"),
    ({"privacy": {"epsilon": 0}}, "invalid", "/privacy/epsilon", "from 0.000001 to 100"),
    ({"privacy": {"epsilon": -1}}, "invalid", "/privacy/epsilon", "from 0.000001 to 100"),
    ({"privacy": {"epsilon": "1"}}, "invalid", "/privacy/epsilon", "a number"),
    ({"seed": 1}, "invalid", "/seed", "public dataset"),
    ({"matriod": ONE}, "unknown_field", "/matriod", 'Did you mean "matroid"?'),
    ({"ground_set": []}, "invalid", "/ground_set", "list of items"),
    ({"dataset": "no such"}, "invalid", "/dataset", "letters"),
    ({"objective": {"type": "facility", "scale": 1}}, "invalid", "/objective/type", '"coverage"'),
    (
        {"objective": {"type": "cut"}, "algorithm": "greedy"},
        "no_guarantee",
        "/algorithm",
        '"measured-greedy"',
    ),
    ({**intersection(ONE, ONE), "algorithm": "continuous-greedy"}, "no_guarantee", "/algorithm", '"greedy"'),
    (PUBLISHED, "no_guarantee", "/privacy/delta", '"tight"'),
    (
        {**PUBLISHED, "privacy": {"epsilon": 1.5, "delta": 1e-6}},
        "no_guarantee",
        "/privacy/epsilon",
        '"tight"',
    ),
    (OVERLAP, "no_guarantee", "/matroid/groups/1", '"intersection"'),
    (intersection(ONE, OVERLAP["matroid"]), "no_guarantee", "/matroid/of/1/groups/1", "nested"),
    (intersection(), "invalid", "/matroid/of", "a list of 1 to 16"),
    (intersection(*[ONE] * 17), "invalid", "/matroid/of", "1 to 16"),
    (intersection(intersection(*[ONE] * 16)["matroid"], ONE), "invalid", "/matroid/of/1", "at most 16"),
    (partition("zone", limits={"north": None}), "invalid", "/matroid/limits/north", "whole number"),
    ({"rank": 3}, "unknown_field", "/rank", "belongs in `matroid`"),
    ({"matroid": {"type": "uniform", "rank": 0}}, "invalid", "/matroid/rank", "at least 1"),
    ({"matroid": {"type": "uniform", "rank": 1.5}}, "invalid", "/matroid/rank", "whole"),
    ({"matroid": {"type": "partiton"}}, "invalid", "/matroid/type", 'Did you mean "partition"?'),
    (partition("zone"), "invalid", "/matroid/limit", "`limits`"),
    (partition("zone", limit=-1), "invalid", "/matroid/limit", "at least 0"),
    (partition("zoen", limit=1), "invalid", "/matroid/by", 'Did you mean "zone"?'),
    (partition("zone", limits={"North/": 1}), "invalid", "/matroid/limits/North~1", 'Did you mean "north"?'),
    (partition("floor", limits={"3": 1, "3.0": 2}), "invalid", "/matroid/limits/3.0", "two limits"),
    ({**partition("zone", limit=1), "ground_set": ["a"]}, "invalid", "/matroid/by", "a column"),
    (where(zone="suoth"), "invalid", "/matroid/groups/0/where/zone", 'Did you mean "south"?'),
    (where(zone="north", open=False), "invalid", "/matroid/groups/0/where", "at once"),
    (where(zone=["north"]), "invalid", "/matroid/groups/0/where/zone", "one value"),
    (where(size=2), "invalid", "/matroid/groups/0/where/size", "several ways"),
    (where(), "invalid", "/matroid/groups/0/where", "attributes and values"),
    (laminar({"limit": 1}), "invalid", "/matroid/groups/0", "exactly one of"),
    (laminar({"items": ["A"], "limit": 1}), "invalid", "/matroid/groups/0/items/0", 'Did you mean "a"?'),
    ({"matroid": {"type": "graphic", "from": "floor", "to": "zone"}}, "invalid", "/matroid/to", 'Item "d"'),
    (
        {"matroid": {"type": "graphic", "from": "code", "to": "code"}},
        "invalid",
        "/matroid/to",
        "two different",
    ),
    ({"matroid": {"type": "transversal", "slots": ["a"]}}, "invalid", "/matroid/slots/0", "a list"),
    ({"ground_set": [{"id": 4, "name": "Elm"}], "include": ["Elm"]}, "invalid", "/include/0", 'Write "4"'),
    ({"include": ["a", "b", "c"]}, "invalid", "/include", '"c": It does not fit'),
    ({"include": ["a"], "exclude": ["a"]}, "invalid", "/exclude", "one of them"),
]


@pytest.mark.parametrize(("change", "code", "pointer", "says"), REFUSALS, ids=[each[2] for each in REFUSALS])
def test_a_refusal_says_what_would_work_and_costs_nothing(
    shared: Daemon, base: dict[str, Any], change: dict[str, Any], code: str, pointer: str, says: str
) -> None:
    ledger = f"/v1/datasets/{base['dataset']}/ledger"
    before = shared.listed(ledger, "entries")
    for route in ("/v1/jobs", "/v1/estimates"):
        assert shared.post(route, base | change).problem(422, code, says)["pointer"] == pointer
    assert shared.listed(ledger, "entries") == before


@pytest.mark.parametrize(
    ("declared", "row", "says"),
    [
        ({"kind": "tables"}, {"items": ["a", "b"], "values": [0, 0.1, 0.1, 1]}, "submodular"),
        ({"kind": "tables", "monotone": True}, {"items": ["a", "b"], "values": [0, 1, 1, 0]}, "monotone"),
        ({"kind": "ratings", "max_value": 5}, {"agent": "x", "item": "a", "value": 6}, "max_value"),
    ],
)
def test_a_row_that_would_void_the_guarantee_is_refused(
    shared: Daemon, base: dict[str, Any], declared: dict[str, Any], row: dict[str, Any], says: str
) -> None:
    shared.post(f"/v1/datasets/{shared.dataset(**declared)}/agents", [row]).problem(422, "bad_row", says)
    inline = {"name": "refused", "budget": {"epsilon": 1}, "agents": [row], **declared}
    objective = {"type": "table" if declared["kind"] == "tables" else "best-rating"}
    problem = shared.post("/v1/jobs", base | {"dataset": inline, "objective": objective}).problem(
        422, "invalid", says
    )
    assert problem["pointer"].startswith("/dataset/agents/0")
    shared.get("/v1/datasets/refused").expect(404)


@pytest.mark.parametrize(
    ("change", "left"),
    [
        (where(floor=2.5), "abd"),
        (where(floor="3.0"), "abc"),
        (where(floor="1.0e0"), "acd"),
        (where(open=True), "cd"),
        (where(open="true"), "cd"),
        (where(code=9), "abd"),
        (where(code="007"), "cd"),
        (where(Zone=" north "), "cd"),
        (where(open=False, size=3, zone=""), "abc"),
        (partition("open", limits={"true": 0}), "cd"),
        (partition("floor", limit=0, limits={"2.5": 1, "3": 9}), "cd"),
        (partition("zone", limit=0, limits={"": 1}), "d"),
        (partition("zone", limit=0), ""),
        (intersection(intersection(where(code=8)["matroid"])["matroid"], where(code=9)["matroid"]), "ab"),
    ],
)
def test_values_match_however_they_are_written(
    shared: Daemon, base: dict[str, Any], change: dict[str, Any], left: str
) -> None:
    assert shared.run(base | change)["selected"] == list(left)


@pytest.mark.parametrize(("one", "other"), [("north", "North"), ("007", "7"), ("Acme Inc.", "Acme Inc")])
def test_a_second_spelling_cannot_escape_a_limit(
    shared: Daemon, base: dict[str, Any], one: str, other: str
) -> None:
    job = base | {"ground_set": shared.ground_set(f"id,zone\na,{one}\nb,{other}\nc,x\nd,y\n")}
    for change in (where(zone=one), partition("zone", limit=1), partition("zone", limits={one: 0})):
        shared.post("/v1/jobs", job | change).problem(422, "invalid", "escape the other's limit")
    assert shared.run(job | partition("zone", limits={one: 0, other: 1}))["selected"] == list("bcd")


def test_amounts_are_taken_from_the_decimal_as_written(shared: Daemon, base: dict[str, Any]) -> None:
    shared.put(
        "/v1/datasets/exact", '{"kind": "baskets", "budget": {"epsilon": 0.99999999999999999999}}'
    ).expect(201)
    body = dumps(base | {"dataset": "exact", "insist": True}).replace(
        '"epsilon": 1', '"epsilon": 0.10000000000000000001'
    )
    assert (
        b'"charged":{"epsilon":0.100000001,"delta":0}'
        in shared.post("/v1/jobs?wait=100", "\ufeff" + body).raw
    )
    dataset = loads(shared.get("/v1/datasets/exact").raw, parse_float=Decimal)
    assert dataset["budget"]["epsilon"] == Decimal("0.999999999")
    assert dataset["remaining"]["epsilon"] == Decimal("0.899999998")


@pytest.mark.parametrize("algorithm", ["auto", "greedy", "continuous-greedy", "composition-greedy", "random"])
@pytest.mark.parametrize("file", [None, "lat,lon\n-40,100\n", city(50)], ids=["nobody", "far", "near"])
def test_ranks_around_the_number_of_items(shared: Daemon, algorithm: str, file: Any) -> None:
    private, public, sites = (
        shared.dataset(file),
        shared.dataset(file, public=True),
        shared.ground_set(city(5, ids=True)),
    )
    for rank in (4, 5, 6, 10**12):
        for dataset, epsilon in ((private, 1), (public, None)):
            body = job_body(dataset, sites, epsilon, rank, algorithm=algorithm, insist=True)
            selected = shared.run(body)["selected"]
            assert len(selected) == len(set(selected)) == min(rank, 5)


@pytest.mark.parametrize(
    ("agent", "near", "far", "degrees"),
    [
        ((0, 179.999), (0, -179.999), (0, 179.99), 0.002),
        ((0, -180), (0.003, 180), (0, -179.99), 0.003),
        ((90, 0), (89.999, 123), (89.99, 0), 0.001),
        ((-89.998, -90), (-89.998, 90), (-89.99, -90), 0.004),
    ],
)
def test_distances_across_the_date_line_and_the_poles(
    shared: Daemon,
    agent: tuple[float, float],
    near: tuple[float, float],
    far: tuple[float, float],
    degrees: float,
) -> None:
    rows = [{"lat": agent[0], "lon": agent[1]}]
    sites = [{"id": name, "lat": lat, "lon": lon} for name, (lat, lon) in (("far", far), ("near", near))]
    body = job_body(shared.dataset(rows, public=True), sites, None, 1)
    assert shared.run(body)["selected"] == ["near"]
    del body["matroid"]
    value = shared.post("/v1/evaluations", body | {"selected": ["near"]}).expect(200)["value"]
    metres_per_degree = 111195.08
    assert value == pytest.approx(1 - degrees * metres_per_degree / 2000, abs=1e-5)


def test_a_hundred_thousand_identical_agents_get_their_site(shared: Daemon) -> None:
    dataset = shared.dataset("lat,lon\n" + "40.75,-73.98\n" * 100000)
    sites = [{"id": f"s{at}", "lat": 40.75 + (at - 7) * 1e-4, "lon": -73.98} for at in range(20)]
    for algorithm in ("auto", "greedy", "continuous-greedy"):
        assert shared.run(job_body(dataset, sites, 10, 1, algorithm=algorithm))["selected"] == ["s7"]


def test_a_matroid_of_hostile_size_is_read_or_refused(shared: Daemon, base: dict[str, Any]) -> None:
    count = 200000
    items = shared.ground_set("id,all,own\n" + "".join(f"i{at},x,{at}\n" for at in range(count)))

    def estimate(groups: list[Any], **more: Any) -> Any:
        matroid = {"type": "laminar", "groups": groups, **more}
        return shared.post("/v1/estimates", base | {"ground_set": items, "matroid": matroid})

    singles = [{"where": {"all": "x", "own": at}, "limit": 0} for at in range(1, count, 4)]
    assert estimate(singles, rank=5).expect(200)["rank"] == 5
    estimate([{"where": {"all": "x"}, "limit": 1}] * 10000).problem(
        422, "too_much_work", "fewer or smaller groups"
    )
    estimate([]).problem(422, "invalid", "1000 items")
