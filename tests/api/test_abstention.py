"""Under `replace` the number of people is public, so it must not show who left their ballot blank."""

import json

import pytest

BALLOTS = [["a", "b"], ["b"], ["a", "c"], ["c"], ["b", "c"]]
ITEMS = ["a", "b", "c"]
PABULIB = "META\nkey;value\nbudget;9\nvote_type;approval\nPROJECTS\nproject_id;cost\na;1\nb;1\nc;1\nVOTES\n"


def lines(*rows):
    return "".join(f"{row}\n" for row in rows)


def ticks(ballots, no):
    return lines("a,b,c", *(",".join("1" if item in each else no for item in ITEMS) for each in ballots))


def long_rows(ballots):
    return lines("voter,item", *(f"v{at},{item}" for at, each in enumerate(ballots) for item in each or [""]))


# Each gives the upload's query, and writes the ballots.
FILES = {
    "lines": ("", lambda ballots: lines(*map(",".join, ballots))),
    "a list in one column": ("layout=list", lambda ballots: lines("items", *map(";".join, ballots))),
    "a list beside an id": (
        "layout=list&agent=voter",
        lambda ballots: lines("voter,items", *(f"v{at},{';'.join(each)}" for at, each in enumerate(ballots))),
    ),
    "ticks": ("layout=wide", lambda ballots: ticks(ballots, "")),
    "ones and zeros": ("layout=wide", lambda ballots: ticks(ballots, "0")),
    "long rows": ("layout=long&agent=voter", long_rows),
    "JSON": ("", lambda ballots: json.dumps([{"items": each} for each in ballots])),
    "Pabulib": (
        "",
        lambda ballots: (
            PABULIB + lines("voter_id;vote", *(f"{at};{','.join(each)}" for at, each in enumerate(ballots)))
        ),
    ),
}


def declare(client, kind="baskets"):
    return client.dataset(kind=kind, neighbours="replace", figures=True)


def people_in(client, name, objective):
    body = {"dataset": name, "ground_set": ITEMS, "objective": {"type": objective}, "selected": ["a"]}
    return client.run({**body, "privacy": {"epsilon": 0.01}}, "figures")["figure"]["agents"]


@pytest.mark.parametrize("blank", [None, 0, 2, 4])
@pytest.mark.parametrize("form", FILES)
def test_a_blank_ballot_is_a_person(shared, form, blank):
    query, write = FILES[form]
    name, ballots = declare(shared), [[] if at == blank else each for at, each in enumerate(BALLOTS)]
    shared.post(f"/v1/datasets/{name}/agents?{query}", write(ballots)).expect(200)
    assert people_in(shared, name, "coverage") == len(BALLOTS)


@pytest.mark.parametrize(
    ("query", "file"),
    [("layout=wide", "a,b,c\n1,0.5,\n,,\n,1,\n"), ("agent=who", "who,item,value\nx,a,1\ny,,\nz,b,1\n")],
)
def test_so_is_someone_who_rated_nothing(shared, query, file):
    name = declare(shared, "ratings")
    shared.post(f"/v1/datasets/{name}/agents?{query}", file).expect(200)
    assert people_in(shared, name, "best-rating") == 3


def test_a_row_that_cannot_be_read_is_never_left_out(shared):
    path = f"/v1/datasets/{declare(shared, 'points')}/agents"
    for row in (",", "91,2"):
        assert (
            "skip" not in shared.post(path, f"lat,lon\n1,2\n{row}\n3,4\n").problem(422, "bad_row")["detail"]
        )
    shared.post(f"{path}?on_error=skip", "lat,lon\n1,2\n91,2\n").expect(422)
