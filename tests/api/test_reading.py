"""What an owner is told of an upload before it is stored, and what it is held against."""

import re
from pathlib import Path
from urllib.parse import urlencode

import pytest
from harness import Client, Daemon, Reply, agents_in, city


def upload(client: Client, name: str, file: str | bytes, query: str = "") -> Reply:
    return client.post(f"/v1/datasets/{name}/agents?{query}", file)


def test_a_dry_run_says_what_was_understood(shared: Daemon):
    name, file = shared.dataset(kind="baskets"), "agent,item,note\np1,Soup,a\np2,Salad,b\np1,Salad,c\n"
    answer = upload(shared, name, file, "dry_run=1").expect(200)
    assert answer["understood"] == {
        "first": ["p1 chose Soup and Salad", "p2 chose Salad"],
        "commonest": [{"id": "Salad", "rows": 2}, {"id": "Soup", "rows": 1}],
    }
    assert [column["role"] for column in answer["columns"]] == ["agent", "item", "ignored"]
    assert "understood" not in upload(shared, name, file).expect(200)

    zones = upload(shared, shared.dataset(), "lat,lon,n\n1,-2,30\n-3,4,12\n", "dry_run=1&count=n").expect(200)
    assert zones["understood"] == {
        "first": ["Row 1 (30 people) is at 1°N 2°W", "Row 2 (12 people) is at 3°S 4°E"],
        "extent": {"south": -3, "west": -2, "north": 1, "east": 4},
        "people": 42,
    }
    sites = shared.put("/v1/groundsets/seen?dry_run=1", "id,name,lat,lon\na,Mill,1,2\n").expect(200)
    assert sites["understood"]["first"] == ["a (Mill) is at 1°N 2°E"]


@pytest.mark.parametrize(
    ("one", "other"), [("Soup", "soup"), ("Café", "CAFÉ"), ("Soup", "Soup."), ("Tea", "\uff34\uff45\uff41")]
)
def test_two_spellings_of_an_item_are_asked_about(shared: Daemon, one: str, other: str):
    name, file = shared.dataset(kind="baskets"), f"agent,item\np1,C\np1,C++\np2,{one}\n"
    upload(shared, name, file, "dry_run=1").expect(200)
    upload(shared, name, f"{file}p3,{other}\n").problem(422, "bad_file", f'"{one}" and "{other}"')
    upload(shared, name, file).expect(200)
    upload(shared, name, f"agent,item\np3,{other}\n", "accept=spellings").expect(200)


def test_a_refusal_can_be_followed_from_its_text_or_its_choices(shared: Daemon):
    name = shared.dataset(kind="baskets", unit="row")
    file = "id,Tea & more? - green,Tea & more? - black,Age\n1,green,,young\n2,green,black,old\n"
    problem = upload(shared, name, file).problem(422, "bad_file")
    assert [column["name"] for column in problem["columns"]] == file.splitlines()[0].split(",")
    for query in (
        re.findall(r"Pass \?(\S+)", problem["detail"])[0],
        urlencode(problem["choices"][0]["parameters"]),
    ):
        answer = upload(shared, name, file, f"dry_run=1&{query}").expect(200)
        assert answer["understood"]["first"] == ["Row 1 chose green", "Row 2 chose black and green"]


def test_a_later_file_is_read_as_the_last_was(shared: Daemon):
    name = shared.dataset(public=True)
    upload(shared, name, "lat,lon,people\n1,2,5\n", "count=people").expect(200)
    assert upload(shared, name, "lat;lon;people\n3;4;7\n").expect(200)["plan"]["count"] == "people"
    upload(shared, name, "lat,lon\n3,4\n").problem(422, "bad_file", "count")
    assert (
        agents_in(shared, name) == 12 and shared.get(f"/v1/datasets/{name}").json["plan"]["count"] == "people"
    )

    swapped = shared.dataset()
    upload(shared, swapped, "8.5,50.5\n", "lat=2&lon=1").expect(200)
    assert (
        upload(shared, swapped, "8.25,50.25\n", "dry_run=1").expect(200)["understood"]["extent"]["north"]
        == 50.25
    )

    matrix = shared.dataset(kind="ratings")
    upload(shared, matrix, "agent,a,b\np,0.5,2\n", "values=distance&scale=3").expect(200)
    upload(shared, matrix, "agent,a,b\nq,0.5,1\n").problem(422, "bad_file", "?values=distance&scale=3")


def test_uploads_must_agree_on_what_a_person_is(shared: Daemon):
    named, unnamed = "agent,lat,lon\nann,1,2\n", "lat,lon\n1,2\n"
    for query in ("", "unit=row"):
        upload(shared, shared.dataset(named), unnamed, query).problem(422, "bad_file")
    upload(shared, shared.dataset(unnamed), named).problem(422, "bad_file", "earlier uploads have none")


def test_every_upload_is_checked_against_the_usual_ground_set(shared: Daemon):
    sites = shared.ground_set(city(20, ids=True))
    name = shared.dataset(public=True, ground_set=sites)
    assert upload(shared, name, city(30)).expect(200)["match"]["far_rows"] == 0
    elsewhere = b"lat,lon\n" + b"51.5,-0.1\n" * 30
    upload(shared, name, elsewhere).problem(422, "bad_file", "more than 25 km")
    assert agents_in(shared, name) == 30
    mixed = upload(shared, name, city(20) + b"51.5,-0.1\n" * 10).expect(200)
    assert (mixed["match"]["far_rows"], mixed["match"]["far_unit"]) == (10, "m")
    assert upload(shared, name, elsewhere, "unmatched=keep").expect(200)["match"]["far_rows"] == 30

    stores = shared.ground_set("objectid,name\n1,Mill\n")
    upload(shared, shared.dataset(kind="baskets", ground_set=stores), "Mill\n").problem(
        422, "bad_file", 'column "name"'
    )


def test_the_package_is_only_for_64_bit_machines():
    """Exact sums need __int128, which no 32-bit port has."""
    control = (Path(__file__).parents[2] / "debian/control").read_text()
    named = set(re.findall(r"^Architecture: (.*)", control, re.MULTILINE)[0].split())
    ports = {
        "alpha",
        "amd64",
        "arm64",
        "ia64",
        "loong64",
        "mips64el",
        "ppc64",
        "ppc64el",
        "riscv64",
        "s390x",
        "sparc64",
    }
    assert {"amd64", "arm64"} <= named <= ports
