"""The daemon enforces what the contract says, and the client has an option for each of its fields."""

import copy
import json
import re
import subprocess
from collections.abc import Iterator
from typing import Any

import pytest
from compatibility import help_of
from contract import OPENAPI, OPERATIONS, ROOT, resolve
from harness import HUSHPICK, Daemon
from terminal import MAIN_JOB, stocked

SCHEMAS = OPENAPI["components"]["schemas"]
SUBJECT = {"dataset": "d", "ground_set": "g"}
SEARCH = SUBJECT | {"objective": {"type": "coverage"}, "matroid": {"type": "uniform", "rank": 1}}
SET = SUBJECT | {"objective": {"type": "coverage"}, "selected": ["a"]}
REQUESTS = {
    "JobRequest": ("POST", "/v1/jobs", SEARCH),
    "RehearsalRequest": ("POST", "/v1/rehearsals", SEARCH),
    "SketchRequest": ("POST", "/v1/sketches", SUBJECT),
    "FigureRequest": ("POST", "/v1/figures", SET | {"privacy": {"epsilon": 1}}),
    "EvaluationRequest": ("POST", "/v1/evaluations", SET),
    "Declaration": ("PUT", "/v1/datasets/new", {"kind": "points", "public": True}),
    "TokenRequest": ("POST", "/v1/tokens", {"name": "new"}),
}


def violations(node: dict[str, Any], pointer: str = "") -> Iterator[tuple[str, Any]]:
    """Each way to break one rule of a schema: the pointer that is then at fault, and the whole value."""
    node = resolve(node)
    for key, step in {"minimum": -1, "maximum": 1, "exclusiveMinimum": 0, "exclusiveMaximum": 0}.items():
        if key in node:
            yield pointer, node[key] + step
    if "enum" in node:
        yield pointer, "absent"
    if node.get("type") == "integer":
        yield pointer, node.get("minimum", 0) + 0.5
    if "maxLength" in node:
        yield pointer, "x" * (node["maxLength"] + 1)
    if node.get("minItems"):
        yield pointer, []
    yield pointer, 7 if node.get("type") == "boolean" else False
    tag = {"type": node["properties"]["type"]["const"]} if "type" in node.get("properties", {}) else {}
    for name, member in node.get("properties", {}).items():
        if name != "type":
            yield from ((at, tag | {name: value}) for at, value in violations(member, f"{pointer}/{name}"))
    if "items" in node and pointer.count("/of") < 2:
        length = node.get("minItems", 1)
        yield from ((at, [value] * length) for at, value in violations(node["items"], f"{pointer}/0"))
    for variant in node.get("oneOf", []) if "type" not in node else []:
        yield from violations(variant, pointer)


@pytest.mark.parametrize("name", REQUESTS)
def test_every_rule_of_a_request_is_enforced_at_its_place(shared: Daemon, name: str) -> None:
    method, route, sound = REQUESTS[name]
    cases = [(pointer, change) for pointer, change in violations(SCHEMAS[name]) if pointer]
    assert len(cases) > len(SCHEMAS[name]["properties"])
    for pointer, change in cases:
        problem = shared.call(method, route, sound | change).problem(422, "invalid")
        assert (problem["pointer"], problem["template"][0]["field"]) == (pointer, pointer), change


def test_a_keyword_that_the_daemon_would_not_check_stops_the_build(tmp_path) -> None:
    spoiled = copy.deepcopy(OPENAPI)
    spoiled["components"]["schemas"]["JobRequest"]["properties"]["eta"]["multipleOf"] = 0.1
    (tmp_path / "contract.json").write_text(json.dumps(spoiled))
    command = [ROOT / "scripts/compile-contract.py", "contract.json", "contract.h", "contract.c"]
    built = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert built.returncode != 0 and "does not check multipleOf" in built.stderr


def test_the_client_has_an_option_for_every_field() -> None:
    sources = "".join(file.read_text() for file in (ROOT / "client").rglob("*.c"))
    targeted = set(re.findall(r'OPTION_\w+,\s*(?:\.target =\s*)?"/(\w+)', sources))
    for command in ("dataset create", "token create"):
        targeted |= {
            name.replace("-", "_")
            for name in re.findall(r"(?m)^  --(\S+)", help_of(HUSHPICK, *command.split()))
        }
    arguments = {"selected", "name"}
    for name in REQUESTS:
        assert set(SCHEMAS[name]["properties"]) - targeted - arguments == set(), name


def test_the_help_has_the_contracts_words_choices_and_defaults() -> None:
    commands = re.findall(r"(?m)^  ([a-z]+(?: [a-z]+)?)  ", help_of(HUSHPICK))
    assert [each for each in commands if "(null)" in help_of(HUSHPICK, *each.split())] == []
    shown = " ".join(help_of(HUSHPICK, "run").split())
    assert f"The default is auto. One of: {', '.join(SCHEMAS['Algorithm']['enum'])}." in shown


def test_a_users_text_is_never_taken_for_a_reference(daemon: Daemon, tmp_path) -> None:
    shell = stocked(daemon, tmp_path, budget={"epsilon": 1})
    for sly in ("`matroid.rank`", "?lat=1", "[[gone]]", '`"figures": true`'):
        said = shell(f"run {MAIN_JOB} --epsilon 0.1 --include '{sly}'", 6).err
        assert said.startswith(f'hushpick: --include is "{sly}", but')


def test_an_upload_takes_each_choice_of_the_contract_and_no_other(shared: Daemon) -> None:
    def is_refused(name: str, value: str) -> bool:
        """An empty file is refused too, but as a file."""
        routes = [("POST", f"/v1/datasets/{each}/agents") for each in datasets] + [
            ("PUT", "/v1/groundsets/new")
        ]
        query = f"?{name}={value}" + "&scale=1" * (value == "distance")
        codes = {shared.call(method, route + query, b"").json.get("code") for method, route in routes}
        return codes <= {"invalid", "unknown_field"}

    datasets = [shared.dataset(kind=kind) for kind in ("points", "baskets", "ratings")]
    uploads = (("POST", "/v1/datasets/{name}/agents"), ("PUT", "/v1/groundsets/{name}"))
    parameters = [resolve(each) for route in uploads for each in OPERATIONS[route]["parameters"]]
    choices = {each["name"]: each["schema"]["enum"] for each in parameters if "enum" in each["schema"]}
    assert len(choices) > 10
    for name, values in choices.items():
        assert [value for value in [*values, "absent"] if is_refused(name, value)] == ["absent"], name
