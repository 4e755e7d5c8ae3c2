"""A null field counts as left out, as generated clients rely on."""

import pytest
from contract import OPERATIONS, resolve
from harness import city

SITES = "id,lat,lon,zone,cost\n" + "".join(f"s{at},40.7{at},-73.98,z{at % 3},5\n" for at in range(9))
MINUTES = "from_lat,from_lon,to_id,minutes\n" + "".join(f"40.75,-73.98,s{at},{at + 1}\n" for at in range(9))
NEAR = {"type": "radius", "radius": 1500}
UNIFORM = {"type": "uniform", "rank": 2}
PAID = {"privacy": {"epsilon": 1}, "seed": 1}
RULES = [
    {"type": "uniform", "add": 2},
    {"type": "partition", "by": "zone", "limit": 1},
    {"type": "laminar", "groups": [{"items": ["s1"], "limit": 0}, {"where": {"zone": "z0"}, "limit": 1}]},
    {"type": "knapsack", "limit": 15},
    {"type": "knapsack", "per": "zone", "limits": {"z2": 5}},
    {"type": "spacing", "distance": 1200},
]
REQUESTS = [
    ("jobs", {"objective": NEAR, "matroid": {"type": "intersection", "of": RULES}, "baseline": ["s8"]}),
    ("jobs", {"objective": {"type": "facility", "scale": 900}, "matroid": UNIFORM} | PAID),
    ("jobs", {"objective": NEAR, "matroid": UNIFORM, "measure": NEAR | {"radius": 4, "network": "table"}}),
    ("previews", {"objective": NEAR, "matroid": UNIFORM}),
    ("estimates", {"objective": NEAR, "matroid": UNIFORM}),
    ("evaluations", {"objective": NEAR, "selected": ["s1"]}),
    ("figures", {"objective": NEAR, "selected": ["s1"]} | PAID),
    ("sketches", PAID),
    ("rehearsals", {"objective": NEAR, "matroid": UNIFORM, "epsilons": [1], "runs": 2, "seed": 1}),
]


def with_nulls(value, schema):
    """Adds each member that the contract allows and the value lacks, at every depth."""
    schema = resolve(schema)
    if isinstance(value, list):
        return [with_nulls(each, schema.get("items", {})) for each in value]
    if not isinstance(value, dict):
        return value
    for variant in map(resolve, [schema, *schema.get("oneOf", schema.get("anyOf", []))]):
        members = variant.get("properties")
        if members and members.get("type", {}).get("const") in (None, value.get("type")):
            return {key: with_nulls(value.get(key), member) for key, member in members.items()}
    return value


def body_schema(method, path):
    return OPERATIONS[method, path]["requestBody"]["content"]["application/json"]["schema"]


def essence(answer):
    return {key: value for key, value in answer.items() if key not in ("id", "name", "created_at", "token")}


@pytest.fixture(scope="module")
def subject(shared):
    shared.put("/v1/networks/table", MINUTES).expect(201)
    return {
        "dataset": shared.dataset(city(200), public=True, figures=True),
        "ground_set": shared.ground_set(SITES),
    }


@pytest.mark.parametrize(("route", "body"), REQUESTS)
def test_work_has_the_same_answer(shared, subject, route, body):
    target = f"/v1/{route}" + ("?wait=100" if route in ("jobs", "figures", "sketches", "rehearsals") else "")
    padded = with_nulls(subject | body, body_schema("POST", f"/v1/{route}"))
    assert "None" in str(padded)
    plain = shared.post(target, subject | body).expect(200)
    assert essence(shared.post(target, padded).expect(200)) == essence(plain)


def test_an_amount_is_read_from_its_own_decimal_after_a_null(shared):
    budget = '{"delta": null, "epsilon": 0.3000000009}'
    body = f'{{"noun": null, "kind": "points", "public": null, "budget": {budget}, "min_epsilon": 0.02}}'
    dataset = shared.put("/v1/datasets/exact", body).expect(201)
    assert (dataset["budget"], dataset["min_epsilon"]) == ({"epsilon": 0.3, "delta": 0}, 0.02)


def test_a_declaration_is_the_same(shared):
    body = {"kind": "points", "budget": {"epsilon": 1}, "columns": {"agent": "rider"}}
    plain = shared.put("/v1/datasets/same", body).expect(201)
    assert (
        shared.put("/v1/datasets/same", with_nulls(body, body_schema("PUT", "/v1/datasets/{name}"))).expect(
            200
        )
        == plain
    )


def test_a_token_is_the_same(shared):
    plain = shared.post("/v1/tokens", {"name": "a", "share": {"epsilon": 1}}).expect(201)
    padded = with_nulls({"name": "b", "share": {"epsilon": 1}}, body_schema("POST", "/v1/tokens"))
    assert essence(shared.post("/v1/tokens", padded).expect(201)) == essence(plain)
