"""Holds real answers against proto/openapi.json."""

import json
import re
from email.message import Message
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

import jsonschema

ROOT = Path(__file__).resolve().parents[2]
OPENAPI = json.loads((ROOT / "proto/openapi.json").read_text())
METHODS = ("GET", "PUT", "POST", "PATCH", "DELETE")
OPERATIONS = {
    (method, path): {
        **item[method.lower()],
        "parameters": item.get("parameters", []) + item[method.lower()].get("parameters", []),
    }
    for path, item in OPENAPI["paths"].items()
    for method in METHODS
    if method.lower() in item
}


def resolve(node: dict[str, Any]) -> dict[str, Any]:
    if "$ref" not in node:
        return node
    _, _, section, name = node["$ref"].split("/")
    return OPENAPI["components"][section][name]


def query_parameters(operation: dict[str, Any]) -> set[str]:
    return {each["name"] for each in map(resolve, operation["parameters"]) if each["in"] == "query"}


def operation_for(method: str, path: str) -> dict[str, Any] | None:
    for (known_method, template), operation in OPERATIONS.items():
        if known_method == method and re.fullmatch(re.sub(r"\{\w+\}", "[^/]+", template), path):
            return operation
    return None


@cache
def validator(schema: str) -> jsonschema.Draft202012Validator:
    return jsonschema.Draft202012Validator({**json.loads(schema), "components": OPENAPI["components"]})


def names_in(node: Any) -> set[str]:
    """Every property and parameter that the contract has, at any depth."""
    if isinstance(node, list):
        return set().union(*map(names_in, node))
    if not isinstance(node, dict):
        return set()
    own = {node["name"]} if node.get("in") == "query" else set(node.get("properties", ()))
    return own | names_in(list(node.values()))


NAMES = names_in(OPENAPI)


def check_templates(answer: dict[str, Any], said: str) -> None:
    """A template adds up to its message, and refers only to names that the contract has."""
    pairs = [(answer["detail"], answer["template"])] if "template" in answer else []
    if "warning_templates" in answer:
        pairs += zip(answer["warnings"], answer["warning_templates"], strict=True)
    for message, parts in pairs:
        assert "".join(part["text"] for part in parts) == message, f"{said}: its template differs"
        for part in parts:
            name = part["field"].split("/")[1] if "field" in part else part.get("parameter")
            assert name is None or name in NAMES, f"{said}: it refers to {name}"


def check_answer(method: str, target: str, status: int, headers: Message, raw: bytes) -> None:
    """Fails unless the contract allows this answer to this request."""
    path, _, query = target.partition("?")
    said = f"{method} {target} answered {status} {raw[:300]!r}"
    operation = operation_for(method, path)
    if operation is None and (status < 400 or method == "HEAD"):
        assert method in ("HEAD", "OPTIONS") or not path.startswith("/v1/"), f"{said}: no such operation"
        return

    responses = operation["responses"] if operation else {}
    if status < 400:
        assert operation and str(status) in responses, f"{said}: no such status"
        unknown = {name for name, _ in parse_qsl(query, True)} - query_parameters(operation)
        assert not unknown or not path.startswith("/v1/"), f"{said}: no such parameter as {unknown}"
    response = resolve(responses.get(str(status), OPENAPI["components"]["responses"]["Problem"]))
    if status == 202:
        assert "Location" in headers, f"{said}: no Location"
    if status in (429, 503):
        assert int(headers.get("Retry-After", "0")) > 0, f"{said}: no Retry-After"
    if "content" not in response:
        assert raw == b"", f"{said}: there should be no body"
        return

    media_type = headers.get_content_type()
    assert media_type in response["content"], f"{said}: no such content type as {media_type}"
    if media_type.endswith("json"):
        answer = json.loads(raw)
        schema = json.dumps(response["content"][media_type]["schema"])
        error = jsonschema.exceptions.best_match(validator(schema).iter_errors(answer))
        assert error is None, f"{said}: at {list(error.absolute_path)}, {error.message[:300]}"
        assert status < 400 or answer["status"] == status, f"{said}: the two statuses differ"
        if isinstance(answer, dict):
            check_templates(answer, said)


def table_of_routes() -> dict[tuple[str, str], str]:
    """The rest of each row of the daemon's route table, by method and path."""
    rows = re.findall(r'\{"([A-Z]+)", "([^"]+)",([^}]*)\}', (ROOT / "daemon/http/routes.c").read_text())
    return {(method, path): rest for method, path, rest in rows}
