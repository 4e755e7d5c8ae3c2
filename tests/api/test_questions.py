"""A file is read rightly or asked about, and every answer that is offered leads on."""

import gzip
import json
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode

import pytest
from archives import zipped
from harness import Client, Daemon, Reply, agents_in
from terminal import Shell
from test_files import ELECTION, resaved

PLACES = "".join(f"40.7{at},-73.9{at}\n" for at in range(1, 13))
RIDES = "".join(f"r{at % 4},{place}\n" for at, place in enumerate(PLACES.split()))
ORDERS = "c1,tea\nc1,jam\nc2,tea\nc2,rye\nc3,jam\nc3,rye\n"

# What is sent, by the kind of dataset or as a ground set. Each is refused with choices.
DOUBTFUL: dict[str, dict[str, Any]] = {
    "points": {
        "a spare column": "rider,lat,lon\n" + RIDES,
        "two spare columns": "card,day,lat,lon\n" + RIDES.replace(",40", ",Mon,40"),
        "a count": "lat,lon,population\n1.5,2.5,300\n2.5,3.5,40\n",
        "no header": RIDES,
        "bare pairs": PLACES,
        "X and Y": "X,Y\n" + PLACES,
        "two places": "pickup_lat,pickup_lon,dropoff_lat,dropoff_lon\n1.5,2.5,3.5,4.5\n",
        "two geometries": "home,work\nPOINT (1 2),POINT (3 4)\n",
        "a pair in a cell": 'location\n"40.5 -73.5"\n',
        "swapped": "lat,lon\n139.7,35.6\n",
        "a bad row": "lat,lon\n91,1\n" + PLACES,
        "a late bad row": "lat,lon\n" + PLACES * 20 + "oops,1\n",
        "an unknown place": "lat,lon\n" + PLACES + "0,0\n",
        "totals": "agent,lat,lon\n" + RIDES + "Total,,\n",
        "a placeholder": "agent,lat,lon\n" + RIDES + "guest,1.5,2.5\n" * 40,
        "a number for nobody": "agent,lat,lon\n" + RIDES + "1,1.5,2.5\n" * 40,
        "a lost id": "agent,lat,lon\n" + RIDES + "1.23457E+11,1.5,2.5\n",
        "two spellings": "agent,lat,lon\n" + RIDES + "R1,1.5,2.5\n",
        "another encoding": "agent,lat,lon\nZoë,1.5,2.5\n".encode("cp1252"),
        "no byte-order mark": ("lat,lon\n" + PLACES).encode("utf-16-be"),
        "two files": zipped({"a.csv": "lat,lon\n" + PLACES, "b & c.csv": "rider,lat,lon\n" + RIDES}),
        "two lists": {"a": [{"lat": 1, "lon": 2}], "b": [{"lat": 3, "lon": 4, "user": "u"}]},
        "a spare key": [{"lat": 1, "lon": 2, "user": "u"}, {"lat": 3, "lon": 4, "user": "u"}],
        "a late key": [{"lat": 1, "lon": 2}] * 150 + [{"lat": 3, "lon": 4, "user": "u"}],
        "odd names": 'a&b=c,lat,lon,,"x,y"\n' + RIDES.replace("\n", ",1,2\n"),
    },
    "baskets": {
        "long rows": "customer,product\n" + ORDERS,
        "unknown names": "Kunde;Artikel;Menge\nk1;Tee;1\nk1;Brot;2\nk2;Brot;1\n",
        "no header": ORDERS,
        "only prices": "agent,price\np1,2.5\np2,1.75\n",
        "an id with thousands": 'agent,item\n1001,tea\n"1,001",jam\n',
        "a no": "agent,item,approved\np1,tea,yes\np1,jam,no\np2,tea,yes\n",
        "whole lines in quotes": '"c1,tea"\n"c2,jam"\n',
        "two signs": 'agent,items\np1,"rice, fried;soup"\np2,tea;jam\n',
        "other ticks": "tea,jam\nsi,nada\nnada,si\nsi,si\n",
        "two questions": "Food - tea,Food - jam,Sport - ski,Sport - row\ntea,,ski,\n,jam,ski,row\n",
        "two spellings": "agent,item\np1,Soup\np2,soup\n",
    },
    "ratings": {
        "a user": "user,movie,rating\n7,Up,1\n7,It,0.5\n",
        "distances": "agent,site,distance\np1,a,250\np1,b,9000\n",
        "a matrix": "who,a,b\np1,0.5,1\np2,1,0\n",
        "a thousand or one": "agent;item;value\np1;a;1,000\n",
        "too high": "agent,item,value\np1,a,0.5\np1,b,4000\n",
    },
    "edges": {
        "an edge twice": "from,to\na,b\nb,a\nb,c\n",
        "unknown names": "caller,callee,day\na,b,Mon\nb,c,Tue\n",
    },
    "ground set": {
        "X and Y": "id,X,Y\n" + "".join(f"s{at},{place}\n" for at, place in enumerate(PLACES.split())),
        "two ids": "stop_id,site_id,lat,lon\n1,a,1.5,2.5\n2,b,2.5,3.5\n",
        "no id": "kind,street,cost\npark,Elm,5\npark,Oak,7\n",
        "numbers of its own": "nr,cost\n3,5\n1,5\n",
        "tallies": "id,cost,votes\na,5,120\nb,7,30\n",
        "no place": "id,lat,lon\na,1.5,2.5\nb,,\n",
        "a header in JSON": [["id", "cost"], ["a", 5]],
        "totals": "id,cost\na,5\nb,7\nTotal,12\n",
        "a list": "Fruit\nApple\nPear\n",
        "an id twice": "id,name\na,Mill\na,Pond\nb,Weir\n",
    },
}


def send(client: Client, name: str | None, file: Any, parameters: dict[str, str]) -> Reply:
    query = urlencode({**parameters, "dry_run": 1})
    if name is None:
        return client.put(f"/v1/groundsets/tried?{query}", file)
    return client.post(f"/v1/datasets/{name}/agents?{query}", file)


def readings(
    client: Client, name: str | None, file: Any, given: dict[str, str], asked: tuple[str, ...] = ()
) -> Iterator[dict[str, Any]]:
    """The answers at the end of every chain of choices. Fails on a dead end or a repeated question."""
    reply = send(client, name, file, given)
    if reply.status == 200:
        yield reply.json
        return
    problem = reply.expect(422)
    assert problem.get("choices"), f"a dead end after {given}: {problem['detail']}"
    assert problem["detail"] not in asked and len(asked) < 6, f"asked again after {given}"
    for choice in problem["choices"]:
        yield from readings(client, name, file, given | choice["parameters"], (*asked, problem["detail"]))


@pytest.mark.parametrize(("kind", "what"), [(kind, what) for kind in DOUBTFUL for what in DOUBTFUL[kind]])
def test_every_choice_leads_to_a_reading_whose_plan_can_be_sent_back(shared: Daemon, kind: str, what: str):
    declaration = {"max_value": 2000} if kind == "ratings" else {}
    name = None if kind == "ground set" else shared.dataset(kind=kind, **declaration)
    file = DOUBTFUL[kind][what]
    send(shared, name, file, {}).expect(422)
    for answer in readings(shared, name, file, {}):
        again = send(shared, name, file, answer["plan"]).expect(200)
        assert (again["understood"], again["plan"]) == (answer["understood"], answer["plan"])


def carelessly_saved(clean: str) -> dict[str, bytes]:
    """As resaved(), and in ways that lose or add something."""
    header, *lines = clean.splitlines()
    names, rows = header.split(","), [line.split(",") for line in lines]
    body = clean.removeprefix(header + "\n")
    texts = {
        "no header": body,
        "upper-case header": header.upper() + "\n" + body,
        "header twice": clean.replace(lines[2], f"{header}\n{lines[2]}"),
        "an index": "".join(f"{at or ''},{line}\n" for at, line in enumerate([header, *lines])),
        "columns reversed": "".join(",".join(reversed(row)) + "\n" for row in [names, *rows]),
        "a note": header + ",note\n" + body.replace("\n", ',"so, so"\n'),
        "totals": clean + "Total" + "," * (len(names) - 1) + "\n",
        "footer": clean + "\nExported by Ann\n",
        "each line quoted": "".join(f'"{line}"\n' for line in [header, *lines]),
        "no line ends": clean.replace("\n", ""),
        "JSON": json.dumps([dict(zip(names, row, strict=True)) for row in rows]),
        "JSON Lines": "".join(json.dumps(dict(zip(names, row, strict=True))) + "\n" for row in rows),
        "JSON lists": json.dumps([names, *rows]),
    }
    return {
        **resaved(clean),
        **{form: text.encode() for form, text in texts.items()},
        **{form: clean.encode(form) for form in ("cp1252", "mac-roman", "utf-16-le", "utf-32")},
        "zip": zipped({"export.csv": clean}),
        "gzip twice": gzip.compress(gzip.compress(clean.encode())),
    }


@pytest.mark.parametrize("declared", [True, False])
@pytest.mark.parametrize(
    ("kind", "clean"),
    [
        ("points", "rider,lat,lon\n" + RIDES.replace("r1", "René1")),
        ("baskets", "rider,item\n" + (ORDERS + ORDERS.replace("c", "d")).replace("tea", "thé")),
    ],
    ids=["points", "baskets"],
)
def test_agents_saved_in_any_way_are_the_same_or_are_asked_about(
    shared: Daemon, kind: str, clean: str, declared: bool
):
    """With nothing stored or declared, no form may pass without the question of what a person is."""
    name = shared.dataset(clean, kind, columns={"agent": "rider"}) if declared else shared.dataset(kind=kind)
    read = []
    for form, file in carelessly_saved(clean).items():
        reply = send(shared, name, file, {})
        if reply.status != 422:
            assert reply.expect(200)["duplicate"], (form, reply.json)
            read.append(form)
    assert set(read) >= set(resaved(clean)) - {"runs of spaces"} or not declared


def test_a_ground_set_saved_in_any_way_is_the_same_or_is_asked_about(shared: Daemon):
    def costs(name: str) -> dict[str, float]:
        items = shared.get(f"/v1/groundsets/{name}").expect(200)["elements"]
        return {item["id"]: float(item.get("cost") or item.get("COST") or item["2"]) for item in items}

    clean = "id,cost\nCafé,1200.5\n007,80\nPark,15.25\nPool,3\n"
    wanted = costs(shared.ground_set(clean))
    for at, (form, file) in enumerate(carelessly_saved(clean).items()):
        reply = shared.put(f"/v1/groundsets/saved{at}", file)
        if reply.status != 422 or form in resaved(clean):
            assert reply.status == 201 and costs(f"saved{at}") == wanted, (form, reply.json)


def test_the_answer_is_remembered_and_is_the_owners_alone(shared: Daemon):
    name, file = shared.dataset(), "rider,day,lat,lon\n" + RIDES.replace(",40", ",Mon,40")
    path = f"/v1/datasets/{name}"
    likeliest = shared.post(f"{path}/agents", file).problem(422, "bad_file", "one person")["choices"][0]
    assert (
        likeliest["parameters"] == {"agent": "rider"} and "4 different values in 12" in likeliest["meaning"]
    )
    shared.post(f"{path}/agents?agent=rider", file).expect(200)
    assert shared.post(f"{path}/agents", file.replace("40.", "41.")).expect(200)["plan"]["agent"] == "rider"
    assert shared.get(path).expect(200)["plan"]["agent"] == "rider"
    assert "plan" not in shared.grant(name).get(path).expect(200)


def test_an_id_spelt_otherwise_than_in_an_earlier_upload_is_asked_about(shared: Daemon):
    name = shared.dataset("agent,lat,lon\nann,1,2\n0042,1,2\n1001,1,2\n2 002,1,2\n", public=True)
    for who in ("Ann", "42", "1.001", "2002"):
        problem = send(shared, name, f"agent,lat,lon\n{who},3,4\n", {}).problem(422, "bad_file", who)
        assert [each["parameters"] for each in problem["choices"]] == [{"accept": "spellings"}]


def test_two_elections_do_not_merge_their_voters_by_number(shared: Daemon):
    name, other = (
        shared.dataset(ELECTION, "baskets", public=True),
        ELECTION.replace("marked;20\n", "marked;3\n"),
    )
    problem = send(shared, name, other, {}).problem(422, "bad_file")
    assert {key for each in problem["choices"] for key in each["parameters"]} == {"accept", "prefix"}
    assert len(list(readings(shared, name, other, {}))) == 2


def test_a_terminal_is_asked_and_a_script_is_refused(shared: Daemon, tmp_path):
    hushpick, name = Shell(tmp_path, shared.url, shared.token), shared.dataset(public=True)
    hushpick.write("rides.csv", "rider,X,Y\n" + RIDES)
    line = f"dataset upload {name} rides.csv"
    hushpick(line, 6, "--lat X --lon Y")
    assert "Added" not in hushpick.on_terminal(line, 1, b"\n")
    shown = hushpick.on_terminal(line, typed=b"2\n1\n")
    assert "Added 12 rows" in shown and "--lat X --lon Y" in shown and "--agent rider" in shown
    assert agents_in(shared, name) == 4
