"""Storing streets and travel tables, and making candidates and drawings of them."""

import gzip
import itertools
from urllib.parse import urlencode

import pytest
from extracts import as_pbf, as_xml, block, costs_from, field, metres, town
from harness import city, job_body
from terminal import Shell

NODES, WAYS = town()
XML, PBF = as_xml(NODES, WAYS), as_pbf(NODES, WAYS)
KM = (
    sum(metres(NODES[one], NODES[other]) for refs, _ in WAYS for one, other in itertools.pairwise(refs))
    / 1000
)
TIMES = (
    "from_lat,from_lon,to_id,travel_time_minutes\n40.7,-74,a,12\n40.7,-74,b,\n40.8,-74,b,3.5\n40.8,-74,a,30\n"
)


def put(client, file, query="travel=walk", name=None):
    return client.put(f"/v1/networks/{name or f'net{next(client.names)}'}?{query}", file)


def lines_of(client, name, **body):
    drawing = client.post(f"/v1/networks/{name}/drawings", body).expect(200)
    lines = [line for feature in drawing["features"] for line in feature["geometry"]["coordinates"]]
    return [[(lat, lon) for lon, lat in line] for line in lines]


def test_every_form_of_an_extract_is_the_same_network(shared):
    stored = put(shared, PBF, "travel=drive", "forms").expect(201)
    assert (stored["unit"], stored["nodes"], stored["dropped_km"]) == ("minutes", 64, 0)
    assert stored["km"] == pytest.approx(KM, abs=0.06) and "OpenStreetMap" in stored["attribution"]
    forms = [
        XML,
        "\ufeff" + as_xml(NODES, WAYS, nodes_last=True).replace("\n", "\r\n"),
        XML.replace(
            "</osm>",
            '<way id="-1" action="delete"><nd ref="1"/><nd ref="64"/>'
            '<tag k="highway" v="primary"/></way></osm>',
        ),
        gzip.compress(XML.encode()),
        as_pbf(NODES, WAYS, dense=False),
        as_pbf(NODES, WAYS, packed=False) + block(b"Unknown", b"?"),
        (PBF[at : at + 3] for at in range(0, len(PBF), 3)),
    ]
    for form in forms:
        put(shared, form, "travel=drive", "forms").expect(200)
    put(shared, PBF, "travel=walk", "forms").problem(409, "conflict", "never changes")


def test_a_network_is_listed_kept_checked_and_deleted(daemon):
    put(daemon, PBF, "travel=walk&dry_run=1", "town").expect(200)
    assert daemon.listed("/v1/networks", "networks") == []
    stored = put(daemon, PBF, name="town").expect(201)
    drawn = lines_of(daemon, "town")
    daemon.stop()
    assert daemon.maintain("--check").returncode == 0
    daemon.start()
    (listed,) = daemon.listed("/v1/networks", "networks")
    assert listed == daemon.get("/v1/networks/town").expect(200) and listed.items() <= stored.items()
    assert lines_of(daemon, "town") == drawn
    daemon.delete("/v1/networks/town").expect(204)
    daemon.get("/v1/networks/town").problem(404, "not_found", "no network called town")
    put(daemon, as_xml(*town(seed=2)), name="town").expect(201)
    assert lines_of(daemon, "town") != drawn, "the cache does not serve the old one"


@pytest.mark.parametrize(
    ("tags", "walked", "driven"),
    [
        ("highway=footway", True, False),
        ("highway=motorway oneway=no", False, True),
        ("highway=motorway oneway=no foot=yes", True, True),
        ("highway=construction", False, False),
        ("building=yes", False, False),
        ("highway=service access=private", False, False),
        ("highway=service access=no motor_vehicle=yes", False, True),
        ("highway=service motorcar=no access=yes", True, False),
        # One could drive down these dead ends, and never get back.
        ("highway=service oneway=yes", True, False),
        ("highway=service junction=roundabout", True, False),
        ("highway=motorway", False, False),
    ],
)
def test_which_ways_are_streets(shared, tags, walked, driven):
    spur = ([1, 99], dict(tag.split("=") for tag in tags.split()))
    file = as_xml(NODES | {99: (40.74, -73.99)}, [*WAYS, spur])
    for travel, is_kept in ("walk", walked), ("drive", driven):
        assert put(shared, file, f"travel={travel}&dry_run=1").expect(200)["nodes"] == 64 + is_kept, travel


def test_a_courtyard_is_dropped_and_a_district_across_the_water_is_kept(shared):
    nodes, ways = town(12)
    courtyard = {901: (40.7, -74.0), 902: (40.709, -74.0)}
    district = {1000 + number: (lat + 1, lon) for number, (lat, lon) in nodes.items()}
    more = [
        ([901, 902, 77777], {"highway": "path"}),
        *(([1000 + ref for ref in refs], tags) for refs, tags in ways),
    ]
    stored = put(shared, as_pbf(nodes | courtyard | district, ways + more)).expect(201)
    assert (stored["nodes"], stored["dropped_km"]) == (2 * 144, 1)


@pytest.mark.parametrize(
    ("file", "says"),
    [
        (PBF[:-1], "cut short"),
        (PBF[:70], "cut short"),
        (XML[:-300], "cut short"),
        (XML.replace("</osm>", "<remark> runtime error: Query timed out</remark></osm>"), "cut short"),
        (PBF[:-20] + bytes(20), "damaged"),
        (as_pbf(NODES, []), "no ways at all"),
        (as_xml(NODES, [([1, 2], {"waterway": "river"})]), "no streets to walk on"),
        (as_xml({}, WAYS), "not their nodes"),
        (as_xml({1: (95, 0)}, WAYS), "Line 3: The node 1 has no latitude"),
        (block(b"OSMHeader", field(4, b"HistoricalInformation")), "history"),
        ("<osmChange/>", "a map is an <osm>"),
        (b"BZh91AY", "unpack it first"),
        (b"", "empty"),
        (TIMES, "is for an OpenStreetMap extract"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_extract_is_refused_and_nothing_is_stored(shared, file, says):
    put(shared, file, name="bad").problem(422, "bad_file", says)
    shared.get("/v1/networks/bad").expect(404)


def test_an_extract_is_asked_how_people_travel(shared):
    choices = put(shared, PBF, "").problem(422, "bad_file", "How do people travel")["choices"]
    assert [put(shared, PBF, urlencode(each["parameters"])).expect(201)["unit"] for each in choices] == [
        "metres",
        "minutes",
    ]
    put(shared, PBF, "travel=cycle").problem(422, "invalid", "walk or drive")


def test_every_form_of_a_table_is_the_same_network(shared):
    stored = put(shared, TIMES, "", "times").expect(201)
    assert [stored[key] for key in ("travel", "unit", "zones", "sites", "entries")] == [
        "table",
        "minutes",
        2,
        2,
        3,
    ]
    zones = shared.ground_set("id,lat,lon\nz1,40.7,-74\nz2,40.8,-74\n")
    r5 = "from_id,to_id,travel_time\nz1,a,12\nz1,b,NA\nz2,a,30\nz2,b,3.5\nz2,b,3.5\n"
    put(shared, r5, f"zones={zones}&unit=minutes", "times").expect(200)
    put(shared, r5, "").problem(422, "bad_file", "?zones=")
    osrm = {"code": "Ok", "durations": [[0, 9]], "sources": [{"name": "A"}], "destinations": [{"name": "B"}]}
    put(shared, osrm, "").problem(422, "bad_file", "OSRM")
    wide = "lat;lon;a;b\n40,7;-74;12;\n40,8;-74;30;3,5\n"
    choice = put(shared, wide, "").problem(422, "bad_file")["choices"][0]["parameters"]
    put(shared, wide, urlencode(choice | {"unit": "minutes"}), "times").expect(200)

    put(shared, r5 + "z3,a,1\n", f"zones={zones}").problem(422, "bad_row", 'no place for "z3"')
    put(shared, TIMES + "40.7,-74,a,13\n", "").problem(422, "bad_file", "both 12 and 13")
    put(shared, TIMES + "40.9,-74,a,-1\n", "").problem(422, "bad_row", "Line 6")
    put(shared, TIMES + "40.9,-74,a,-0.0\n", "", "signed").expect(201)
    shared.post("/v1/networks/signed/drawings", {}).expect(200)
    reach = {"sites": [{"id": id, "lat": 0, "lon": 0} for id in ("a", "unknown")], "radius": 15}
    (feature,) = shared.post("/v1/networks/times/drawings", {"reach": reach}).expect(200)["features"]
    assert feature["geometry"]["coordinates"] == [pytest.approx([-74, 40.7], abs=1e-4)]


def test_candidates_are_spaced_along_the_streets_and_named_after_them(shared):
    far = {91: (40.735, -73.99), 92: (40.725, -73.99)}
    more = [
        ([1, 91], {"highway": "primary", "bridge": "yes", "name": "Long Bridge"}),
        ([91, 92], {"highway": "path"}),
    ]
    put(shared, as_pbf(NODES | far, WAYS + more), name="spaced").expect(201)
    for status in 201, 200:
        made = shared.post("/v1/networks/spaced/candidates", {"ground_set": "along", "spacing": 90}).expect(
            status
        )
    items = shared.get("/v1/groundsets/along").expect(200)
    places = {(each["lat"], each["lon"]): each["name"] for each in items["elements"]}
    assert len(places) == made["items"] and items["label"] == "name"
    assert min(itertools.starmap(metres, itertools.combinations(places, 2))) > 89.9
    for refs, tags in WAYS:
        for one, other in itertools.pairwise(map(NODES.get, refs)):
            middle = (one[0] + other[0]) / 2, (one[1] + other[1]) / 2
            assert tags["name"] in places[one] and " & " in places[one]
            assert min(metres(middle, place) for place in places) < 100
    assert "Unnamed path" in places.values() and not any("Bridge" in name for name in places.values())


@pytest.mark.parametrize(("travel", "radius"), [("walk", 700), ("drive", 1.5)])
@pytest.mark.parametrize("direction", ["to-site", "from-site"])
def test_what_is_drawn_as_reached_is_what_a_plain_model_reaches(shared, travel, radius, direction):
    name = put(shared, PBF, f"travel={travel}").expect(201)["name"]
    costs = {node: costs_from(NODES, WAYS, node, travel == "drive") for node in NODES}
    sites = [{"id": str(node), "lat": NODES[node][0], "lon": NODES[node][1]} for node in (20, 55)]
    lines = lines_of(shared, name, reach={"sites": sites, "radius": radius, "direction": direction})
    drawn = {
        node for node in NODES if any(metres(NODES[node], point) < 0.5 for line in lines for point in line)
    }
    trips = {
        node: [costs[node][site] if direction == "to-site" else costs[site][node] for site in (20, 55)]
        for node in NODES
    }
    assert drawn == {node for node in NODES if min(trips[node]) <= radius} and 10 < len(drawn) < 60


def test_a_job_holds_its_network(daemon):
    put(daemon, PBF, name="town").expect(201)
    daemon.post("/v1/networks/town/candidates", {"ground_set": "corners"}).expect(201)
    objective = {"type": "radius", "radius": 400, "network": "town"}
    job = job_body(daemon.dataset(city(500), release_seconds=60), "corners", objective=objective)
    daemon.post("/v1/jobs", job).expect(202)
    daemon.delete("/v1/networks/town").problem(409, "conflict", "has not ended")


def test_a_drawing_holds_the_streets_in_its_box(shared):
    name = put(shared, PBF).expect(201)["name"]
    drawn = sum(metres(*pair) for line in lines_of(shared, name) for pair in itertools.pairwise(line))
    assert drawn == pytest.approx(1000 * KM, rel=1e-3)
    lat, lon = NODES[28]
    assert [
        len(line) for line in lines_of(shared, name, bbox=[lon - 1e-5, lat - 1e-5, lon + 1e-5, lat + 1e-5])
    ] == [3, 3]
    assert lines_of(shared, name, bbox=[0, 0, 1, 1]) == []


def test_the_commands(shared, tmp_path):
    (tmp_path / "town.osm.pbf").write_bytes(PBF)
    hushpick = Shell(tmp_path, shared.url, shared.token)
    assert "--travel walk" in hushpick("network upload cli town.osm.pbf", 6).err
    assert "OpenStreetMap" in hushpick("network upload cli town.osm.pbf --travel walk", says="Stored.").out
    assert "candidates" in hushpick("network candidates cli cli-sites --spacing 300").out
    assert "metres" in hushpick("network list").out and "walk" in hushpick("network show cli").out
    hushpick("network delete cli")
    shared.get("/v1/networks/cli").expect(404)
