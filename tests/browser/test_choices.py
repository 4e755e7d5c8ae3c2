"""Every kind of choice that the daemon offers about a file is a button that sends just what was offered."""

import json
import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from api.test_choices import DOUBTFUL, Case, meanings_in_the_source, send
from contract import OPENAPI
from harness import Daemon, wait_until
from page import Page

Choice = dict[str, Any]

HOURS = {"time": {"column": "at", "hours": {"night": [22, 5]}}}
# The API's files meet the words of every offer. These have the same words with other parameters.
MORE: list[tuple[str, Case]] = [
    ("points", Case("lat,lon,at\n40.7,-74,7:30 PM\n", declared={"groups": HOURS})),
]
CASES = [
    (kind, file if isinstance(file, Case) else Case(file))
    for kind, files in DOUBTFUL.items()
    for file in files.values()
] + MORE
OFFERS = {words: ".*".join(map(re.escape, words.split("%s"))) for words in meanings_in_the_source()}

ABOUT = ("dry_run", "label", "ground_set", "zones")
QUESTION = "[role=alert], .answer"
SELECT = """
    const select = document.querySelector(`main select[name="${arguments[0]}"]`);
    select.value = arguments[1];
    select.dispatchEvent(new Event("change", {bubbles: true}));
"""


def traits(choice: Choice) -> set[str]:
    """Whatever the page could treat in a way of its own: the offer, a parameter, or a doubt to accept."""
    parameters = choice["parameters"]
    offers = {words for words, pattern in OFFERS.items() if re.fullmatch(pattern, choice["meaning"])}
    return offers | set(parameters) | {f"accept={doubt}" for doubt in parameters.get("accept", "").split(",")}


def chains(
    daemon: Daemon, kind: str, case: Case, given: dict[str, str]
) -> Iterator[list[tuple[int, Choice]]]:
    """Each way to a choice, as the choices that are made and their places among the buttons."""
    for step in enumerate(send(daemon, kind, case, given).json.get("choices", [])):
        yield [step]
        yield from ([step, *rest] for rest in chains(daemon, kind, case, given | step[1]["parameters"]))


def choose_file(page: Page, daemon: Daemon, kind: str, case: Case) -> bytes:
    selects = dict(case.given)
    if case.items:
        selects["zones" if kind == "network" else "ground_set"] = daemon.ground_set(case.items)
    if kind in ("ground set", "network"):
        page.visit(f"new-{kind.replace(' ', '-')}?visit={next(daemon.names)}")
    else:
        declared = case.declared | ({"max_value": 2000} if kind == "ratings" else {})
        page.visit(f"datasets/{daemon.dataset(case.earlier, kind, **declared)}/upload")
    for name, value in selects.items():
        page.script(SELECT, name, value)
    file = case.file if isinstance(case.file, bytes | str) else json.dumps(case.file)
    content = file if isinstance(file, bytes) else file.encode()
    page.upload(f"file{next(daemon.names)}.dat", content)
    page.find(".answer, [aria-live] .primary")
    return content


def press(page: Page, selector: str, at: int = 0) -> dict[str, str]:
    """The parameters with which the file is then read."""
    click = (
        "performance.clearResourceTimings(); document.querySelectorAll(arguments[0])[arguments[1]].click()"
    )
    page.script(click, selector, at)
    entries = "return !document.querySelector('progress') && performance.getEntriesByType('resource')"
    (request,) = wait_until(lambda: page.script(entries), "the file to be read")
    return {name: value for name, value in parse_qsl(urlsplit(request["name"]).query) if name not in ABOUT}


def follow(page: Page, case: Case, content: bytes, chain: list[tuple[int, Choice]]) -> None:
    def check_words() -> None:
        shown = page.api_names(".notice, .answer, .picked button, dt, dd")
        assert [name for name in shown if name.strip('"').encode() not in content] == [], chain

    said = dict(case.given)
    for at, choice in chain:
        if not page.texts(".answer"):  # it is asked only on storing
            press(page, "[aria-live] .primary")
        question = page.texts(QUESTION)
        check_words()
        said |= choice["parameters"]
        assert press(page, ".answer", at) == said, chain
        assert page.texts(QUESTION) != question, chain
    check_words()


def take_back(page: Page, kept: int) -> dict[str, str]:
    """The parameters that are left, once all is taken back but the first things that were said."""
    return [press(page, ".picked button", kept) for _ in page.texts(".picked button")[kept:]][-1]


def test_every_offer_in_the_source_is_pressed_and_taken_back(page: Page, daemon: Daemon) -> None:
    page.tolerated = ["status of 422"]
    page.sign_in(daemon.url, daemon.token)
    pressed: set[str] = set()
    for kind, case in CASES:
        content = b""
        for chain in chains(daemon, kind, case, {}):
            if traits(chain[-1][1]) <= pressed:
                continue
            content = content or choose_file(page, daemon, kind, case)
            follow(page, case, content, chain)
            pressed |= traits(chain[-1][1])
            assert take_back(page, len(case.given)) == case.given, chain
    assert set(OFFERS) - pressed == set()


def test_the_selects_of_an_upload_have_only_the_contracts_values(page: Page, daemon: Daemon) -> None:
    parameters = OPENAPI["paths"]["/v1/datasets/{name}/agents"]["post"]["parameters"]
    shared = OPENAPI["components"]["parameters"]
    resolved = [shared[each["$ref"].split("/")[-1]] if "$ref" in each else each for each in parameters]
    allowed = {each["name"]: set(each["schema"]["enum"]) for each in resolved if "enum" in each["schema"]}
    offered: dict[str, set[str]] = {}
    page.sign_in(daemon.url, daemon.token)
    for declared in [{}, {"kind": "baskets"}, {"kind": "ratings", "max_value": 5}]:
        page.visit(f"datasets/{daemon.dataset(**declared)}/upload")
        options = "return [...document.querySelectorAll('option')].map((e) => [e.parentNode.name, e.value])"
        for name, value in page.script(options):
            offered.setdefault(name, set()).add(value)
    # These are what happens anyway, or another spelling of a value that is offered.
    spare = {"tsv", "0", "1", "fail", "agent"}
    assert {name: values - {""} for name, values in offered.items() if name != "separator"} == {
        name: values - spare for name, values in allowed.items() if name not in ("dry_run", "unmatched")
    }


def test_one_answer_leads_to_the_next_question(page: Page, daemon: Daemon) -> None:
    page.tolerated = ["status of 422"]
    page.sign_in(daemon.url, daemon.token, f"datasets/{daemon.dataset(kind='baskets')}/upload")
    page.upload("one-odd-line.txt", b"1 2\n1 2\n3\n" * 40 + b"4,5\n")
    page.click("There is no header")
    page.click("It is one item")
    page.click("Add 121 rows")
    page.see("121 rows added")
