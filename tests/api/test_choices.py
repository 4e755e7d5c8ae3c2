"""Every choice that a refusal offers, sent back as it is, leads to a stored file or to a new question."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

from archives import shapefile, workbook, zipped
from contract import ROOT
from harness import Client, Daemon
from test_files import ELECTION
from test_questions import ORDERS, PLACES, RIDES


@dataclass
class Case:
    """A file, with what it is sent with and what is there before it."""

    file: Any
    given: dict[str, str] = field(default_factory=dict)
    declared: dict[str, Any] = field(default_factory=dict)
    earlier: Any = None
    items: str = ""


def cell(text: str) -> str:
    return f'<c t="str"><v>{text}</v></c>'


SHEET = workbook([cell("lat") + cell("lon"), cell("1.5") + cell("2.5"), cell("3.5") + cell("4.5")])
HIDDEN_ROW = SHEET | {
    "xl/worksheet.xml": '<row hidden="1">'.join(SHEET["xl/worksheet.xml"].rsplit("<row>", 1))
}
TWO_SHEETS = SHEET | {
    "xl/workbook.xml": '<w><sheet name="May" r:id="worksheet"/><sheet name="June" r:id="copy"/></w>',
    "xl/_rels/workbook.xml.rels": "<r>"
    '<Relationship Id="worksheet" Type="a/worksheet" Target="worksheet.xml"/>'
    '<Relationship Id="copy" Type="a/worksheet" Target="worksheet.xml"/></r>',
}
STREET = (
    '<osm><node id="1" lat="1" lon="2"/><node id="2" lat="1.001" lon="2"/>'
    '<way id="3"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way></osm>'
)
POINT = "<Placemark><Point><coordinates>2,1</coordinates></Point></Placemark>"
SITES = "id,lat,lon\ns1,40.75,-73.95\n"
VOTES = "META\nkey;value\n{}\nPROJECTS\nproject_id;cost\n1;5\n2;7\nVOTES\nvoter_id;vote\n7;2,1\n"
WEEKEND = {"day": {"column": "day", "weekdays": {"weekend": ["sat", "sun"]}}}
MANY = "lat,lon\n" + "".join(f"40.{at},-73.5\n" for at in range(1, 300))

# What is sent, by the kind of dataset or as a ground set or a network. Each is refused with choices.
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
        "a filler for a place": "lat,lon\n-1,-1\n" + PLACES + "-1,-1\n",
        "an accent left out": "agent,lat,lon\nZoë,1.5,2.5\nZoe,1.5,2.5\n",
        "a comment or a row": "agent,lat,lon\nann,1.5,2.5\n# 2,1.5,3.5\n",
        "a hidden row": zipped(HIDDEN_ROW),
        "two sheets": zipped(TWO_SHEETS),
        "a link": f"<kml><NetworkLink/>{POINT}</kml>",
        "a row or a wrapper": {"lat": 1, "lon": 2, "data": [{"lat": 3, "lon": 4}]},
        "a list beyond the top": {
            "a": [{"lat": 1, "lon": 2, "agent": "x" * 600_000}] * 2,
            "b": [{"lat": 3, "lon": 4}],
        },
        "swapped in a cell": 'location\n"(139.7, 35.6)"\n',
        "no latitude": "north,lon\n1.5,2.5\n",
        "three numbers": "1.5,2.5,3.5\n",
        "another name": Case("north,lon\n1.5,2.5\n", declared={"columns": {"lat": "y"}}),
        "a date in a group": Case("lat,lon,day\n1.5,2.5,3/4/2024\n", declared={"groups": WEEKEND}),
        "no weights": Case("agent,lat,lon,weight\nann,1.5,2.5,3\n", declared={"max_weight": 5}),
        "ids after none": Case("agent,lat,lon\nann,1.5,2.5\n", earlier="lat,lon\n1,2\n"),
        "an earlier spelling": Case("agent,lat,lon\nAnn,3,4\n", earlier="agent,lat,lon\nann,1,2\n"),
        "a longer export": Case(MANY + "41.5,-73.5\n", earlier=MANY),
        "swapped for its sites": Case("lat,lon\n-73.9,40.7\n", items=SITES),
        "a cell swapped for its sites": Case('location\n"(-73.9, 40.7)"\n', items=SITES),
    },
    "baskets": {
        "an accent left out": "agent,item\np1,Café\np2,Cafe\n",
        "no items": "agent,item\np1,\np2,\n",
        "ranks": VOTES.format("vote_type;ordinal"),
        "fewer votes": VOTES.format("num_votes;2"),
        "two elections": Case(ELECTION.replace("marked;20\n", "marked;3\n"), earlier=ELECTION),
        "counts in front": "30: tea\n20: jam\n",
        "one line": "a,b,c,d,e,f,g,h,i,j",
        "a rating": "agent,item,rating\np1,tea,5\np2,jam,1\n",
        "a list or an item": 'agent,thing\np1,"rice, fried"\np2,tea\n',
        "a row of questions": "Start,Age,items\nWhen,How old,Which\n" + "2024-01-02,31,tea\n" * 4,
        "ticks with no header": "1,0,1\n0,1,1\n1,1,0\n0,0,1\n",
        "an item or not": "id,tea,jam\n1,1,0\n0,0,1\n1,1,1\n",
        "words among ticks": "tea,jam,rye,drink\n1,0,1,ale\n0,1,1,ale\n1,1,0,gin\n",
        "another key": [{"agent": "p1", "likes": ["tea"], "age": 31}],
        "one column": Case("tea\njam\n", {"layout": "long"}),
        "long rows": "customer,product\n" + ORDERS,
        "unknown names": "Kunde;Artikel;Menge\nk1;Tee;1\nk1;Brot;2\nk2;Brot;1\n",
        "no header": ORDERS,
        "only prices": "agent,price\np1,2.5\np2,1.75\n",
        "an id with thousands": 'agent,item\n1001,tea\n"1,001",jam\n',
        "a no": "agent,item,approved\np1,tea,yes\np1,jam,no\np2,tea,yes\n",
        "whole lines in quotes": '"c1,tea"\n"c2,jam"\n',
        "two signs": 'agent,items\np1,"rice, fried;soup"\np2,tea;jam\n',
        "other ticks": "tea,jam\nsi,nada\nnada,si\nsi,si\n",
        "other ticks with ids": "user,tea,jam\nu1,ano,nic\nu2,nic,ano\nu3,ano,ano\n",
        "two questions": "Food - tea,Food - jam,Sport - ski,Sport - row\ntea,,ski,\n,jam,ski,row\n",
        "two spellings": "agent,item\np1,Soup\np2,soup\n",
        "lists of one length": str([[at // 2, 70 + at % 3] for at in range(12)]),
        "published tallies": Case(
            "agent,item\n" + "".join(f"{at},{item}\n" for at, item in enumerate("a" * 5 + "b" * 6 + "c" * 8)),
            items="id,hlasy\na,5\nb,6\nc,8\n",
        ),
    },
    "ratings": {
        "a user": "user,movie,rating\n7,Up,1\n7,It,0.5\n",
        "distances": "agent,site,distance\np1,a,250\np1,b,9000\n",
        "a matrix": "who,a,b\np1,0.5,1\np2,1,0\n",
        "a thousand or one": "agent;item;value\np1;a;1,000\n",
        "too high": "agent,item,value\np1,a,0.5\np1,b,4000\n",
        "no header": "1,2,3\n2,1,4\n3,3,5\n",
        "a matrix with no header": Case("1,2,3\n2,1,4\n", {"layout": "wide"}),
        "long or wide": "who,what,much\np1,a,1\np1,b,2\np2,a,3\n",
        "no value": "agent,item,cheer,groan\np1,a,1,2\n",
        "ranks": "agent,item,rank\np1,a,1\np1,b,2\n",
    },
    "network": {
        "an extract": STREET,
        "no site": "lat,lon,a,b\n1.5,2.5,3,4\n",
        "no cost": "lat,lon,site,far\n1.5,2.5,a,4\n",
        "no zone": Case("where,site,minutes\ns1,a,4\n", items=SITES),
    },
    "edges": {
        "a matrix": "0,1,1\n1,0,0\n1,0,0\n",
        "no ends": "a,b,c\nx,y,z\n",
        "an edge twice": "from,to\na,b\nb,a\nb,c\n",
        "unknown names": "caller,callee,day\na,b,Mon\nb,c,Tue\n",
    },
    "ground set": {
        "a failed formula": "id,kind\na,park\nb,#N/A\n",
        "a title": "id,kind,cost\na,park,5\nNorth side,,\nb,pool,7\n",
        "a quoted header": '"id,cost"\n"a,5"\n"b,7"\n',
        "a budget in words": VOTES.format("budget;plenty"),
        "a shapefile's letters": zipped(shapefile([("Zoë".encode("cp1252"), 1.5, 2.5)])),
        "X and Y": "id,X,Y\n" + "".join(f"s{at},{place}\n" for at, place in enumerate(PLACES.split())),
        "two ids": "stop_id,site_id,lat,lon\n1,a,1.5,2.5\n2,b,2.5,3.5\n",
        "no id": "kind,street,cost\npark,Elm,5\npark,Oak,7\n",
        "numbers of its own": "nr,cost\n3,5\n1,5\n",
        "ids as a data frame writes them": "id,cost\n1.0,5\n2.0,7\n",
        "tallies": "id,cost,votes\na,5,120\nb,7,30\n",
        "no place": "id,lat,lon\na,1.5,2.5\nb,,\n",
        "a header in JSON": [["id", "cost"], ["a", 5]],
        "totals": "id,cost\na,5\nb,7\nTotal,12\n",
        "a list": "Fruit\nApple\nPear\n",
        "an id twice": "id,name\na,Mill\na,Pond\nb,Weir\n",
    },
}


def send(client: Client, kind: str, case: Case, parameters: dict[str, str], is_dry: bool = False) -> Any:
    """Each try has a place of its own, so that what one stored cannot change the next."""
    query = case.given | parameters | ({"dry_run": "1"} if is_dry else {})
    if case.items:
        query["zones" if kind == "network" else "ground_set"] = client.ground_set(case.items)
    if kind in ("ground set", "network"):
        path = f"/v1/{kind.replace(' ', '')}s/tried{next(client.names)}"
        return client.put(f"{path}?{urlencode(query)}", case.file)
    declared = case.declared | ({"max_value": 2000} if kind == "ratings" else {})
    name = client.dataset(case.earlier, kind, **declared)
    return client.post(f"/v1/datasets/{name}/agents?{urlencode(query)}", case.file)


def follow(
    client: Client, kind: str, case: Case, given: dict[str, str], asked: tuple[str, ...]
) -> Iterator[str]:
    """Goes down every chain of choices, and yields the meaning of each."""
    reply = send(client, kind, case, given)
    if reply.status != 422:
        answer = reply.expect(200, 201)
        assert asked, "nothing was asked"
        if "plan" in answer and not case.earlier:
            first, again = (
                send(client, kind, case, each, True).expect(200) for each in (given, answer["plan"])
            )
            assert (again["understood"], again["plan"]) == (first["understood"], first["plan"])
        return
    problem = reply.json
    assert problem.get("choices"), f"a dead end after {given}: {problem['detail']}"
    assert problem["detail"] not in asked and len(asked) < 6, f"asked again after {given}"
    for choice in problem["choices"]:
        yield choice["meaning"]
        yield from follow(client, kind, case, given | choice["parameters"], (*asked, problem["detail"]))


def meanings_in_the_source() -> set[str]:
    """The words of each offer: the first text with a space in it that the call has."""
    calls = (
        call
        for path in (ROOT / "daemon").rglob("*.c")
        for call in re.findall(r"\b(?:OFFER|accepts|offer_longer)\(([^;{]*)", path.read_text())
    )
    texts = ([text for text in re.findall(r'"((?:[^"\\]|\\.)*)"', call) if " " in text] for call in calls)
    return {found[0].replace('\\"', '"') for found in texts if found}


def test_every_choice_in_the_source_is_met_and_leads_on(shared: Daemon):
    """The plan of each file that is stored can be sent back too, and reads it in the same way."""
    met, failures = set(), []
    for kind, files in DOUBTFUL.items():
        for what, file in files.items():
            try:
                met |= set(follow(shared, kind, file if isinstance(file, Case) else Case(file), {}, ()))
            except AssertionError as failure:
                failures.append(f"{kind}, {what}: {str(failure).splitlines()[0]}")
    assert not failures, "\n".join(failures)

    offered = meanings_in_the_source()
    assert len(offered) > 70
    patterns = {words: ".*".join(map(re.escape, words.split("%s"))) for words in offered}
    unmet = [
        words for words, pattern in patterns.items() if not any(re.fullmatch(pattern, each) for each in met)
    ]
    assert not unmet, f"add a file to DOUBTFUL for each of {unmet}"
