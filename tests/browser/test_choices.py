"""Every kind of choice that the daemon offers about a file is a button that sends just what was offered."""

from typing import Any
from urllib.parse import parse_qsl, urlsplit

from api.test_choices import DOUBTFUL, Case, send
from archives import workbook, zipped
from harness import Daemon, city, wait_until
from page import Page

BALLOTS = "META\nkey;value\nvote_type;approval\nPROJECTS\nproject_id;cost\n1;5\n2;5\nVOTES\nvoter_id;vote\n"
GUESTS = "who,item\n" + "guest,tea\n" * 60 + "".join(f"p{at},rye\n" for at in range(40))
ABOUT = ("dry_run", "label", "ground_set")
BASKETS = {"kind": "baskets", "columns": {"agent": "who"}}
ROW = {"unit": "row"}
DAYS = {"column": "on", "weekdays": {"weekend": ["sat", "sun"]}}
HOURS = {"column": "at", "hours": {"night": [22, 5]}}
UNITS = "id,cost,seats\ncode,euros,people\n" + "".join(f"s{at},{at}0,{at}\n" for at in range(1, 9))


def two_sheets() -> bytes:
    book = workbook(f'<c t="inlineStr"><is><t>{text}</t></is></c>' for text in ("id", "tea"))
    for part, end, second in [
        ("xl/workbook.xml", "</sheets>", '<sheet name="Copy" r:id="copy"/>'),
        (
            "xl/_rels/workbook.xml.rels",
            "</Relationships>",
            '<Relationship Id="copy" Type="relationships/worksheet" Target="copy.xml"/>',
        ),
    ]:
        book[part] = book[part].replace(end, second + end)
    return zipped({**book, "xl/copy.xml": book["xl/worksheet.xml"]})


# A parameter that must be on offer; the declaration, or None for a ground set; and the file, perhaps
# after an earlier one.
DOUBTS: list[tuple[Any, ...]] = [
    ("separator", {"kind": "baskets"}, "milk\nwhole milk\n"),
    ("encoding", BASKETS, b"who,item\np1,\xa3\xf3d\x9f\n"),
    ("layout", {"kind": "baskets"}, "17,tea\n17,rye\n18,tea\n"),
    ("item", {"kind": "baskets"}, "Kunde;Artikel;Menge\nk1;Tee;1\nk1;Brot;2\nk2;Brot;1\n"),
    ("tick", BASKETS, "who,tea,rye\n" + "p,gern,nie\nq,nie,gern\nr,gern,gern\n"),
    ("chosen", BASKETS, "who,item,ok\np1,tea,yes\np1,rye,no\n"),
    ("list_separator", BASKETS, 'who,items\np1,"tea, hot;rye"\np2,"jam, red;rye"\n'),
    ("skip_agents", BASKETS, GUESTS),
    ("prefix", {"kind": "baskets"}, BALLOTS + "7;1\n", BALLOTS + "7;2\n"),
    (
        "values",
        {"kind": "ratings", "max_value": 5, "columns": {"agent": "who"}},
        "who,item,distance\np1,tea,2\np2,tea,4\n",
    ),
    ("from", {"kind": "edges"}, "when,who,whom\n1,2,3\n"),
    ("to", {"kind": "edges"}, DOUBTFUL["edges"]["an edge twice"]),
    ("value", {**BASKETS, "kind": "ratings", "max_value": 5}, "who,item,cheer,groan\np1,a,1,2\n"),
    ("point", ROW, DOUBTFUL["points"]["two geometries"]),
    ("count", {}, "lat,lon,pop\n40.7,-74,30\n40.8,-74,30\n40.9,-74,7\n"),
    ("weight", {"max_weight": 5, **ROW}, "lat,lon,population\n40.7,-74,3\n"),
    ("lat", ROW, "40.7,-74\n40.8,-74\n"),
    ("places", ROW, "lat1,lon1,lat2,lon2\n40.7,-74,40.8,-74\n"),
    ("axes", ROW, 'point\n"40.7 -74"\n'),
    ("accept", ROW, "lat,lon\n40.7,-74\n0,0\n"),
    ("totals", {"columns": {"count": "n"}}, "name,lat,lon,n\na,40.7,-74,2\nTotal,40.8,-74,2\n"),
    ("rows", ROW, '{"a": [{"lat": 1, "lon": 2}], "b": [{"lat": 3, "lon": 4}]}'),
    ("entry", ROW, zipped({"a.csv": city(2), "b.csv": city(3)})),
    ("replace", {}, city(200), city(300)),
    ("decimal", {"columns": {"coordinates": ["a", "b"]}}, "a;b\n1,250;2.500\n"),
    ("on_error", ROW, "lat,lon\n40.7,-74\n91,-74\n"),
    ("date_format", {**ROW, "groups": {"day": DAYS}}, "lat,lon,on\n40.7,-74,7/1/2018\n"),
    ("time_format", {**ROW, "groups": {"time": HOURS}}, "lat,lon,at\n40.7,-74,7:30 PM\n"),
    ("sheet", None, two_sheets()),
    ("header_rows", None, UNITS),
    ("id", None, "code,sku\na,x\nb,y\n"),
    ("unplaced", None, "id,lat,lon\na,40.7,-74\nb,,\n"),
    ("coordinates", None, "id,x,y\na,40.5,50.5\nb,41.5,51.5\n"),
    ("ignore", None, "id,cost,votes\na,5,100\nb,5,20\n"),
]


def prepare(daemon: Daemon, declaration: dict[str, Any] | None, files: list[Any]) -> tuple[str, list[Any]]:
    """The page that uploads the last file, and the choices that the daemon offers for it."""
    if declaration is None:
        return "new-ground-set", daemon.put("/v1/groundsets/new?dry_run=1", files[0]).json.get("choices", [])
    name = daemon.dataset(files[0] if files[1:] else None, **declaration)
    answer = daemon.post(f"/v1/datasets/{name}/agents?dry_run=1", files[-1]).json
    return f"datasets/{name}/upload", answer.get("choices", [])


def test_each_choice_is_sent_leads_on_and_can_be_taken_back(page: Page, town: Daemon) -> None:
    def press(selector: str, at: int = 0) -> dict[str, str]:
        """The parameters with which the file is then read."""
        page.script("performance.clearResourceTimings()")
        page.script("document.querySelectorAll(arguments[0])[arguments[1]].click()", selector, at)
        entries = "return !document.querySelector('progress') && performance.getEntriesByType('resource')"
        (request,) = wait_until(lambda: page.script(entries), "the file to be read")
        return {
            name: value for name, value in parse_qsl(urlsplit(request["name"]).query) if name not in ABOUT
        }

    page.tolerated = ["status of 422", "status of 409"]
    page.sign_in(town.url, town.token)
    for parameter, declaration, *files in DOUBTS:
        route, choices = prepare(town, declaration, files)
        assert any(parameter in choice["parameters"] for choice in choices), (parameter, choices)
        page.visit("jobs")
        page.visit(route)
        page.upload(f"{len(choices)}.dat", files[-1] if isinstance(files[-1], bytes) else files[-1].encode())
        page.find("button.answer")
        question = page.texts("[role=alert], .answer")
        assert len(question) == 1 + len(choices) and page.api_names("[role=alert], .answer") == []
        for at, choice in enumerate(choices):
            assert press(".answer", at) == choice["parameters"]
            assert page.texts("[role=alert], .answer") != question, choice
            assert set(page.api_names(".notice, .answer, .picked, .facts")) <= {"voter_id"}  # a column
            assert press(".picked button") == {}


def test_every_parameter_that_the_daemon_offers_is_pressed(daemon: Daemon) -> None:
    """The API's tests hold these files against every offer in the daemon's source."""
    pressed = {
        name
        for _, declaration, *files in DOUBTS
        for choice in prepare(daemon, declaration, files)[1]
        for name in choice["parameters"]
    }
    offered = {
        name
        for kind, files in DOUBTFUL.items()
        for file in files.values()
        for choice in send(daemon, kind, file if isinstance(file, Case) else Case(file), {}).json["choices"]
        for name in choice["parameters"]
    }
    # These are asked of a network, and on storing: test_streets.py and test_storing.py press them.
    assert sorted(offered - pressed) == ["travel", "unmatched"]


def test_one_answer_leads_to_the_next_question(page: Page, daemon: Daemon) -> None:
    page.tolerated = ["status of 422"]
    page.sign_in(daemon.url, daemon.token, f"datasets/{daemon.dataset(kind='baskets')}/upload")
    page.upload("one-odd-line.txt", b"1 2\n1 2\n3\n" * 40 + b"4,5\n")
    page.click("There is no header")
    page.click("It is one item")
    page.click("Add 121 rows")
    page.see("121 rows added")
