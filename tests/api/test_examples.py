"""The examples in proto/openapi.json and in the docs of the API are valid, and do what they say."""

import json
import os
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jsonschema
import pytest
from contract import OPENAPI, OPERATIONS, ROOT, resolve, validator
from extracts import as_xml, town
from harness import PATIENCE, Daemon

API_PAGE = ROOT / "docs/api.md"
PAGES = [API_PAGE, *sorted((ROOT / "docs/problems").glob("*.md"))]
# A block of commands, and what the last of them answers, if the next block shows that.
EXAMPLE = re.compile(r"^```sh\n(.*?)^```\n(?:\n```json\n(.*?)^```)?", re.MULTILINE | re.DOTALL)


def objects_in(node: Any) -> Iterator[dict[str, Any]]:
    if isinstance(node, dict):
        yield node
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from objects_in(child)


def examples_of(media: dict[str, Any]) -> list[Any]:
    return (
        [media["example"]]
        if "example" in media
        else [each["value"] for each in media.get("examples", {}).values()]
    )


def test_the_contract_is_sound_and_its_examples_fit_it() -> None:
    for schema in OPENAPI["components"]["schemas"].values():
        jsonschema.Draft202012Validator.check_schema(schema)
    checked = 0
    for node in objects_in(OPENAPI):
        assert resolve(node) is not None
        if isinstance(node.get("examples"), list):
            node = {"schema": node, "example": node["examples"][0]}
        for example in examples_of(node):
            validator(json.dumps(node["schema"])).validate(example)
            checked += 1
    assert checked > len(OPERATIONS)


def test_the_contract_lists_every_error_code_with_its_status() -> None:
    kinds = re.findall(r'\{"(\w+)", ([45]\d\d),', (ROOT / "proto/errors.c").read_text())
    listed = OPENAPI["components"]["schemas"]["ErrorCode"]
    assert [code for code, _ in kinds] == listed["enum"]
    assert all(re.search(rf"- {status} [^:]*`{code}`", listed["description"]) for code, status in kinds)


def test_the_page_names_only_routes_of_the_contract() -> None:
    assert set() < set(re.findall(r"`([A-Z]+) (/\S+)`", API_PAGE.read_text())) <= set(OPERATIONS)


def test_the_contracts_requests_work(daemon: Daemon) -> None:
    daemon.put("/v1/networks/streets?travel=walk", as_xml(*town())).expect(201)
    sent = 1
    for (method, path), operation in OPERATIONS.items():
        content = operation.get("requestBody", {}).get("content", {})
        for at, example in enumerate(each for media in content.values() for each in examples_of(media)):
            name = "stations" if "groundsets" in path else "pickups" if at == 0 else f"other{at}"
            name = "streets" if "networks" in path else name
            wait = "?wait=100" if "202" in operation["responses"] else ""
            answer = daemon.call(method, path.replace("{name}", name) + wait, example).expect(200, 201)
            assert answer.get("state", "done") == "done"
            sent += 1
    assert sent >= sum("requestBody" in operation for operation in OPERATIONS.values())


def values_in(text: str) -> Iterator[Any]:
    while text := text.lstrip():
        value, end = json.JSONDecoder().raw_decode(text)
        yield value
        text = text[end:]


def assert_shown(shown: Any, answer: Any) -> None:
    """A page may leave out members, and round numbers."""
    if isinstance(shown, dict):
        for key, value in shown.items():
            assert_shown(value, answer[key])
    else:
        assert answer == (pytest.approx(shown, rel=1e-3) if isinstance(shown, float) else shown)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_pages_commands_give_what_it_shows(daemon: Daemon, tmp_path: Path, page: Path) -> None:
    helper = EXAMPLE.findall(API_PAGE.read_text())[0][0]
    examples = EXAMPLE.findall(page.read_text())
    assert any(shown for _, shown in examples)
    for commands, shown in examples:
        output = subprocess.run(
            ["bash", "-euc", helper + commands],
            cwd=tmp_path,
            env={**os.environ, "HUSHPICK_URL": daemon.url, "HUSHPICK_TOKEN": daemon.token, "no_proxy": "*"},
            stdout=subprocess.PIPE,
            timeout=PATIENCE,
            check=True,
        ).stdout
        answers = list(values_in(output.decode()))
        assert [answer for answer in answers[: -1 if shown else None] if "code" in answer] == []
        if shown:
            assert_shown(json.loads(shown), answers[-1])
