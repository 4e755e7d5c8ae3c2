"""Files as people save them, through the real daemon. The readers' fine points are in tests/unit/ingest."""

import csv
import gzip
import io
import json
import socket
import zipfile
from collections.abc import Iterator
from itertools import chain, repeat

import pytest
from harness import Client, city, job_body

PLACES = [(40.75, -73.9), (-1.5, 2.25)]
SITES = "id,lat,lon,name\n007,40.75,-73.9,Café\n8,-1.5,2.25,Two\n"
ELECTION = (
    "META\nkey;value\ndescription;marked\nPROJECTS\nproject_id;cost;votes;selected;name\n20;5;2;1;Park\n3;7;1;0;Pool\n"
    "VOTES\nvoter_id;age;vote\n1;marked;20,3\n2;marked;20\n"
)


def resaved(clean: str) -> dict[str, bytes]:
    """A comma-separated table with a header and no quotes, as other programs would save it."""
    texts = {
        "CRLF": clean.replace("\n", "\r\n"),
        "CR": clean.replace("\n", "\r"),
        "no final newline": clean.rstrip("\n"),
        "semicolons": clean.replace(",", ";"),
        "tabs": clean.replace(",", "\t"),
        "pipes": clean.replace(",", "|"),
        "runs of spaces": clean.replace(",", "   "),
        "quotes": "".join('"' + line.replace(",", '","') + '"\n' for line in clean.splitlines()),
        "sep line": "sep=;\n" + clean.replace(",", ";"),
        "decimal commas": clean.replace(",", ";").replace(".", ","),
        "title": "Exported in April\n\n" + clean,
        "comments": "# one, two\n# three\n" + clean,
        "empty rows": clean.replace("\n", "\n\n,,\n"),
        "trailing separator": clean.replace("\n", ",\n"),
        "stray spaces": clean.replace(",", " , "),
        "combining accents": clean.replace("é", "e\u0301"),
    }
    encodings = {name: clean.encode(name) for name in ("utf-8-sig", "utf-16")}
    return {
        **{name: text.encode() for name, text in texts.items()},
        **encodings,
        "gzip": gzip.compress(clean.encode()),
    }


def upload(client: Client, name: str, file: object, query: str = "", **more: object):
    return client.post(f"/v1/datasets/{name}/agents?{query}", file, **more)


FEATURES = [
    {"type": "Feature", "geometry": {"type": "Point", "coordinates": [lon, lat]}} for lat, lon in PLACES
]
KINDS = {
    "points": (
        "lat,lon\n40.75,-73.9\n-1.5,2.25\n",
        'note, pickup_longitude ,GTFS LATITUDE\n"a,\nb",-73.9,40.75\nc,2.25,-1.5\n',
        "where\nPOINT (-73.9 40.75)\nPOINT (2.25 -1.5)\n",
        [{"lat": lat, "lng": lon} for lat, lon in PLACES],
        "".join(json.dumps({"lat": lat, "lon": lon}) + "\n" for lat, lon in PLACES),
        {"type": "FeatureCollection", "features": FEATURES},
    ),
    "baskets": (
        "agent,item\nann,Café\nbob,007\n",
        [{"agent": "ann", "items": ["Café"]}, {"agent": "bob", "item": "007"}],
    ),
    "ratings": ("agent,item,value\nann,Café,0.5\nbob,007,1\n", "agent,Café,007\nann,0.5,\nbob,,1\n"),
    "edges": (
        "from,to\nCafé,007\n8,007\n",
        "Café 007\n8 007\n",
        [{"from": "Café", "to": "007"}, {"from": 8, "to": "007"}],
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_form_stores_the_same_rows(shared, kind):
    """The daemon calls an upload a duplicate only if its decoded rows are those of an earlier one."""
    clean, *others = KINDS[kind]
    name = shared.dataset(clean, kind, **({} if "agent" in clean else {"unit": "row"}))
    for form, file in chain(resaved(clean).items(), enumerate(others)):
        answer = upload(shared, name, file).expect(200)
        assert (answer["rows"], answer["duplicate"]) == (2, True), (form, answer)
    assert upload(shared, name, clean.encode("cp1252"), "encoding=windows-1252").expect(200)["duplicate"]
    other = clean.replace("007", "7").replace("2.25", "2.26")
    assert not upload(shared, name, other, "accept=spellings").expect(200)["duplicate"]


def test_every_form_stores_the_same_ground_set(shared):
    """The same set again is 200, and another under that name 409."""
    name = shared.ground_set(SITES)
    for form, file in resaved(SITES).items():
        assert shared.put(f"/v1/groundsets/{name}", file).status == 200, form
    shared.put(f"/v1/groundsets/{name}", SITES.replace("007", "07")).expect(409)


def test_the_answer_says_how_the_file_was_read(shared):
    file = gzip.compress("user_id;Latitude;Longitude\n7;1,5;2\n7;91;2\n7;3;4\n".encode("utf-16"))
    answer = upload(
        shared, shared.dataset(), file, "on_error=skip&agent=user_id", headers={"Content-Encoding": "gzip"}
    ).expect(200)
    assert (answer["rows"], answer["skipped"]) == (2, 1)
    assert answer["read"] == {
        "format": "csv",
        "encoding": "utf-16le",
        "compression": "gzip",
        "separator": ";",
        "header": True,
        "columns": {"agent": "user_id", "lat": "Latitude", "lon": "Longitude"},
    }
    assert 'same value in the column "user_id"' in answer["unit"] and "skipped" in answer["warnings"][0]


def test_a_dry_run_stores_nothing_and_catches_swapped_axes(shared):
    name, sites = shared.dataset(), shared.ground_set(city(20, ids=True))
    straight = upload(shared, name, city(50), f"dry_run=1&ground_set={sites}").expect(200)
    swapped = upload(shared, name, city(50), f"dry_run=1&ground_set={sites}&lat=lon&lon=lat").expect(200)
    assert (straight["match"]["far_rows"], swapped["match"]["far_rows"]) == (0, 50)
    assert "swapped" in swapped["warnings"][0]
    assert not upload(shared, name, city(50)).expect(200)["duplicate"]
    upload(shared.grant(name), name, city(50), f"dry_run=1&ground_set={sites}").expect(403)


def test_a_refusal_has_its_place(shared):
    name = shared.dataset()
    problem = upload(shared, name, "lat,lon\n1,2\n91,2\n").problem(422, "bad_row", "?on_error=skip")
    assert (problem["line"], problem["column"]) == (3, "lat")
    workbook = io.BytesIO()
    with zipfile.ZipFile(workbook, "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
    upload(shared, name, workbook.getvalue()).problem(422, "bad_file", "Save the sheet as CSV")


def test_a_failed_upload_leaves_the_dataset_as_it_was(shared):
    name, sites = shared.dataset("lat,lon\n40.75,-73.9\n", public=True), shared.ground_set(SITES)
    half = b"lat,lon\n" + b"40.75,-73.9\n" * 300_000
    upload(shared, name, half + b"40.75,oops\n").problem(422, "bad_row", "Line 300002")
    upload(shared, name, gzip.compress(half)[:-4]).problem(422, "bad_file", "breaks off")

    link = shared.connect()
    headers = {"Authorization": f"Bearer {shared.token}", "Content-Length": str(2 * len(half))}
    link.request("POST", f"/v1/datasets/{name}/agents", half, headers)
    link.sock.shutdown(socket.SHUT_WR)
    link.sock.recv(1)
    link.close()

    objective = {"type": "radius", "radius": 1}
    asked = {"dataset": name, "ground_set": sites, "objective": objective, "selected": ["007"]}
    assert shared.post("/v1/evaluations", asked).expect(200)["value"] == 1


def test_input_past_a_limit_is_refused(launch):
    daemon = launch(config="[limits]\nupload_bytes = 4M\n")
    name = daemon.dataset()
    rows = b"lat,lon\n" + b"1,2\n" * 1_100_000
    endless: Iterator[bytes] = repeat(b"1" * 65536, 32)
    upload(daemon, name, rows).problem(413, "too_large")
    upload(daemon, name, gzip.compress(rows)).problem(413, "too_large", "unpacked")
    upload(daemon, name, endless).problem(413, "too_large", "line is longer")


def test_an_election_keeps_its_ballots_out_of_the_ground_set(daemon):
    ballots, projects = daemon.dataset(ELECTION, "baskets", public=True), daemon.ground_set(ELECTION)
    assert daemon.get(f"/v1/groundsets/{projects}").expect(200)["elements"] == [
        {"id": "3", "cost": "7", "name": "Pool"},
        {"id": "20", "cost": "5", "name": "Park"},
    ]
    assert daemon.run(job_body(ballots, projects, None, 1, objective={"type": "coverage"}))["selected"] == [
        "20"
    ]
    columns = daemon.put("/v1/groundsets/tried?dry_run=1", ELECTION).expect(200)["columns"]
    assert [each["name"] for each in columns if each["role"] == "ignored"] == ["votes", "selected"]
    daemon.stop()
    assert not any(b"marked" in file.read_bytes() for file in daemon.state.iterdir() if file.is_file())


def test_written_csv_opens_safely_in_a_spreadsheet(shared):
    sites = [{"id": "=1+1", "lat": -1.5, "lon": 2, "note": '@x,"y"'}]
    job = shared.run(job_body(shared.dataset(), sites))
    text = shared.get(f"/v1/jobs/{job['id']}?format=csv").expect(200).decode("utf-8-sig")
    assert list(csv.reader(io.StringIO(text))) == [
        ["id", "lat", "lon", "note"],
        ["'=1+1", "-1.5", "2", '\'@x,"y"'],
    ]
