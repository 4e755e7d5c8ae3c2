"""A file is read rightly or asked about. test_choices.py follows the answers that are offered."""

import gzip
import json
from typing import Any
from urllib.parse import urlencode

import pytest
from archives import zipped
from harness import Client, Daemon, Reply, agents_in
from terminal import Shell
from test_files import resaved

PLACES = "".join(f"40.7{at},-73.9{at}\n" for at in range(1, 13))
RIDES = "".join(f"r{at % 4},{place}\n" for at, place in enumerate(PLACES.split()))
ORDERS = "c1,tea\nc1,jam\nc2,tea\nc2,rye\nc3,jam\nc3,rye\n"


def send(client: Client, name: str | None, file: Any, parameters: dict[str, str]) -> Reply:
    query = urlencode({**parameters, "dry_run": 1})
    if name is None:
        return client.put(f"/v1/groundsets/tried?{query}", file)
    return client.post(f"/v1/datasets/{name}/agents?{query}", file)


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


@pytest.mark.parametrize(
    ("stored", "sent"),
    [
        ("ann", "Ann"),
        ("0042", "42"),
        ("1001", "1.001"),
        ("1001", "1 001"),
        ("2 002", "2002"),
        ("2\u202f002", "2002"),
        ("300.00", "300"),
        ("+4917155", "4917155"),
        ("0000000000123456", "123456"),
        ("Émile", "émile"),
        ("Ann Lee", "ANN LEE"),
        ("Cafe", "Café"),
    ],
)
def test_an_id_spelt_otherwise_than_in_an_earlier_upload_is_asked_about(
    shared: Daemon, stored: str, sent: str
):
    name = shared.dataset(f"agent,lat,lon\n{stored},1,2\n", public=True)
    both = f'"{sent}", and an earlier upload has "{stored}"'
    problem = send(shared, name, f"agent,lat,lon\n{sent},3,4\n", {}).problem(422, "bad_file", both)
    assert [each["parameters"] for each in problem["choices"]] == [{"accept": "spellings"}]


def test_a_late_slip_is_held_against_every_stored_row(shared: Daemon):
    def rides(people: range) -> str:
        return "agent,lat,lon\n" + "".join(f"r{at},1,2\n" for at in people)

    name = shared.dataset(rides(range(600_000)), public=True)
    later = rides(range(600_000, 630_000))
    assert send(shared, name, later, {}).expect(200)["rows"] == 30_000
    send(shared, name, later + "R599999,1,2\n", {}).problem(422, "bad_file", 'has "r599999"')


def test_every_voter_is_held_against_an_earlier_election(shared: Daemon):
    def election(voters: range, vote: int) -> str:
        top = "META\nkey;value\nPROJECTS\nproject_id;cost\n1;5\n2;7\nVOTES\nvoter_id;vote\n"
        return top + "".join(f"{voter};{vote}\n" for voter in voters)

    name = shared.dataset(election(range(24_321, 24_322), 1), "baskets", public=True)
    send(shared, name, election(range(30_000), 2), {}).problem(422, "bad_file", 'voter "24321"')


@pytest.mark.parametrize("written", ["1001.0", "1 001", "1.001"])
def test_an_item_that_is_a_rewritten_number_is_asked_about(shared: Daemon, written: str):
    baskets = shared.dataset(kind="baskets")
    for name, file in ((None, "id;cost\n7;1\n{};2\n"), (baskets, "agent;item\na;7\nb;{}\n")):
        send(shared, name, file.format(written), {}).problem(
            422, "bad_file", f'"{written}" would not match "1001"'
        )
        send(shared, name, file.format(written), {"accept": "spellings"}).expect(200)
        send(shared, name, file.format("01001"), {}).expect(200)
    assert send(shared, None, "id;cost\n1.5;1\n2.0;2\n", {}).expect(200)["items"] == 2


def test_tallies_show_by_their_numbers_whatever_their_name(shared: Daemon):
    ballots = "agent,item\n" + "".join(
        f"{at},{item}\n" for at, item in enumerate("a" * 5 + "b" * 60 + "c" * 1200)
    )
    counted = shared.ground_set("id;cost;Голоса\na;9;5\nb;60;60\nc;7;1.200\n")
    other = shared.ground_set("id;cost;size\na;9;5\nb;60;61\nc;7;1.300\n")
    private, public = shared.dataset(kind="baskets"), shared.dataset(kind="baskets", public=True)
    send(shared, private, ballots, {"ground_set": counted}).problem(422, "bad_file", "Голоса")
    assert send(shared, private, ballots, {"ground_set": other}).expect(200)["rows"] == 1265
    assert send(shared, public, ballots, {"ground_set": counted}).expect(200)["rows"] == 1265


def test_a_terminal_is_asked_and_a_script_is_refused(shared: Daemon, tmp_path):
    hushpick, name = Shell(tmp_path, shared.url, shared.token), shared.dataset(public=True)
    hushpick.write("rides.csv", "rider,X,Y\n" + RIDES)
    line = f"dataset upload {name} rides.csv"
    hushpick(line, 6, "--lat X --lon Y")
    assert "Added" not in hushpick.on_terminal(line, 1, b"\n")
    shown = hushpick.on_terminal(line, typed=b"2\n1\n")
    assert "Added 12 rows" in shown and "--lat X --lon Y" in shown and "--agent rider" in shown
    assert agents_in(shared, name) == 4
