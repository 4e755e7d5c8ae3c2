"""Finds what a program that was written against an earlier release would miss in today's."""

import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from contract import METHODS

LOWER_BOUNDS = ("minimum", "exclusiveMinimum", "minItems", "minLength", "minProperties")
UPPER_BOUNDS = ("maximum", "exclusiveMaximum", "maxItems", "maxLength")


class Contracts:
    """Holds a new OpenAPI document against an old one. Each method yields a sentence for each break."""

    def __init__(self, old: dict[str, Any], new: dict[str, Any]) -> None:
        self.old, self.new = old, new
        self.open_pairs: set[tuple[str, str, bool]] = set()

    @staticmethod
    def resolve(document: dict[str, Any], node: dict[str, Any]) -> dict[str, Any]:
        if "$ref" not in node:
            return node
        _, _, section, name = node["$ref"].split("/")
        return {**document["components"][section][name], **{k: v for k, v in node.items() if k != "$ref"}}

    def breaks(self) -> Iterator[str]:
        for path, old_item in self.old["paths"].items():
            new_item = self.new["paths"].get(path, {})
            for method in (each.lower() for each in METHODS if each.lower() in old_item):
                place = f"{method.upper()} {path}"
                if method not in new_item:
                    yield f"{place} is gone"
                    continue
                yield from self.parameters(place, old_item, new_item, method)
                yield from self.bodies(place, old_item[method], new_item[method])

    def parameters(self, place: str, old_item: Any, new_item: Any, method: str) -> Iterator[str]:
        def listed(document: Any, item: Any) -> dict[str, Any]:
            found = item.get("parameters", []) + item[method].get("parameters", [])
            return {f"{p['in']} {p['name']}": p for p in (self.resolve(document, each) for each in found)}

        old, new = listed(self.old, old_item), listed(self.new, new_item)
        for name, parameter in new.items():
            if parameter.get("required") and not old.get(name, {}).get("required"):
                yield f"{place}: {name} is now required"
        for name, parameter in old.items():
            if name not in new:
                yield f"{place}: {name} is gone"
            else:
                yield from self.schemas(f"{place} {name}", parameter["schema"], new[name]["schema"], True)

    def bodies(self, place: str, old: Any, new: Any) -> Iterator[str]:
        pairs = [("request", old.get("requestBody", {}), new.get("requestBody", {}))]
        pairs += [(status, each, new["responses"].get(status)) for status, each in old["responses"].items()]
        for name, old_body, new_body in pairs:
            if new_body is None:
                yield f"{place}: the status {name} is gone"
                continue
            new_content = self.resolve(self.new, new_body).get("content", {})
            for media, content in self.resolve(self.old, old_body).get("content", {}).items():
                if media not in new_content:
                    yield f"{place} {name}: {media} is gone"
                    continue
                schemas = content.get("schema", {}), new_content[media].get("schema", {})
                yield from self.schemas(f"{place} {name}", *schemas, name == "request")

    def schemas(self, place: str, old: Any, new: Any, is_sent: bool) -> Iterator[str]:
        """What is sent must still be accepted. What is answered must still be there, with its type."""
        pair = (old.get("$ref"), new.get("$ref"), is_sent)
        if pair in self.open_pairs:
            return
        opened = {pair} if pair[0] and pair[1] else set()
        self.open_pairs |= opened
        found = list(self.variants(place, self.resolve(self.old, old), self.resolve(self.new, new), is_sent))
        self.open_pairs -= opened
        yield from found

    def variants(self, place: str, old: Any, new: Any, is_sent: bool) -> Iterator[str]:
        # A new member that may stand in place of a required one is a new variant, which no old program sends.
        known = [
            way
            for way in new.get("anyOf", [])
            if set(way.get("required", [])) <= set(old.get("properties", []))
        ]
        if "properties" in old and "anyOf" not in old and len(known) == 1:
            new = {**new, "anyOf": None, "required": new.get("required", []) + known[0]["required"]}
        olds, news = (each.get("oneOf") or each.get("anyOf") for each in (old, new))
        if "type" in old or not olds:
            if "type" in new or not news:
                yield from self.members(place, old, new, is_sent)
                if not news:
                    return
            else:
                olds = [old]
        for variant in olds or [{}]:
            yield from min(
                (list(self.schemas(place, variant, each, is_sent)) for each in news or [new]), key=len
            )

    def members(self, place: str, old: Any, new: Any, is_sent: bool) -> Iterator[str]:
        yield from self.values(place, old, new, is_sent)
        old_required, new_required = set(old.get("required", [])), set(new.get("required", []))
        for name in new_required - old_required if is_sent else old_required - new_required:
            yield f"{place}: {name} is {'now required' if is_sent else 'no longer promised'}"
        for name, schema in old.get("properties", {}).items():
            if name in new.get("properties", {}):
                yield from self.schemas(f"{place}/{name}", schema, new["properties"][name], is_sent)
            else:
                yield f"{place}: {name} is gone"
        for key in ("items", "additionalProperties"):
            if isinstance(old.get(key), dict):
                inner = new.get(key, {})
                yield from (
                    self.schemas(f"{place}/*", old[key], inner, is_sent) if inner is not False else [place]
                )

    @staticmethod
    def values(place: str, old: Any, new: Any, is_sent: bool) -> Iterator[str]:
        def types(schema: Any) -> set[str]:
            named = schema.get("type", "any")
            return {named} if isinstance(named, str) else set(named)

        def choices(schema: Any) -> list[Any] | None:
            return [schema["const"]] if "const" in schema else schema.get("enum")

        if not (types(old) <= types(new) if is_sent else types(new) <= types(old)):
            yield f"{place}: the type has changed"
        if (allowed := choices(new)) is not None:
            yield from (
                f"{place}: {value} is gone" for value in choices(old) or ["any"] if value not in allowed
            )
        if not is_sent:
            return
        for key in ("default", "pattern"):
            if key in (old if key == "default" else new) and old.get(key) != new.get(key):
                yield f"{place}: the {key} has changed"
        for keys, sign in ((LOWER_BOUNDS, 1), (UPPER_BOUNDS, -1)):
            for key in keys:
                if key in new and (key not in old or sign * new[key] > sign * old[key]):
                    yield f"{place}: {key} is narrower"


def help_of(program: str | Path, *command: str) -> str:
    return subprocess.run([program, *command, "--help"], capture_output=True, text=True, check=True).stdout


def options_in(text: str) -> Iterator[str]:
    """Each option, with `=` if it takes a value, and once more for each value that it lists."""
    for head, words in re.findall(r"^  (-\S.*?)(?:  +|\n +|$)(.*(?:\n {12,}.*)*)", text, re.MULTILINE):
        takes_value = re.search(r" [A-Z]", head) is not None
        choices = re.search(r"One of: (.*?)\.(?: |$)", " ".join(words.split()))
        for name in re.findall(r"-[-\w]+", head):
            yield name + "=" * takes_value
            yield from (f"{name}={choice}" for choice in (choices[1].split(", ") if choices else []))


def command_lines(client: str | Path, daemon: str | Path) -> list[str]:
    """The commands, options, variables and exit statuses in the two programs' help, one on each line."""
    overview = help_of(client)
    listed = overview.split("\nCommands:\n")[1].split("\nOptions")[0]
    lines = [f"hushpickd {option}" for option in options_in(help_of(daemon))]
    lines += [f"hushpick {option}" for option in options_in(overview)]
    lines += [f"hushpick ${name}" for name in re.findall(r"^  (HUSHPICK_\w+)", overview, re.MULTILINE)]
    lines += [f"hushpick exits with {status}" for status in re.findall(r"^  (\d+) ", overview, re.MULTILINE)]
    for command in re.findall(r"^  ([a-z]+(?: [a-z]+)?)  ", listed, re.MULTILINE):
        lines.append(f"hushpick {command}")
        lines += [f"hushpick {command} {option}" for option in options_in(help_of(client, *command.split()))]
    return lines
