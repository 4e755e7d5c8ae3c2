#!/usr/bin/python3
"""Compile proto/openapi.json into C: its enums, and its requests' schemas as the tables of proto/schema.h.

Besides JSON Schema it reads `x-expected`, a refusal's words for what a value must be, and `x-places`, the
decimal places to which an amount is exact. A keyword that it does not know is an error, so that the contract
cannot promise a check that the daemon leaves out.
"""

import argparse
import json
import math
import re
from decimal import Decimal
from pathlib import Path
from typing import Any

Node = dict[str, Any]

# The C enum, the prefix of its constants, and the schema that lists them. Zero is the first one listed.
ENUMS = (
    ("dataset_kind", "KIND", "Kind"),
    ("neighbours", "NEIGHBOURS", "Neighbours"),
    ("objective_type", "OBJECTIVE", "Objective"),
    ("metric", "METRIC", "Metric"),
    ("constraint_type", "CONSTRAINT", "Matroid"),
    ("algorithm", "ALGORITHM", "Algorithm"),
    ("calibration", "CALIBRATION", "Calibration"),
    ("role", "ROLE", "Role"),
)
NOUNS = {
    "object": "an object",
    "array": "a list",
    "string": "text",
    "integer": "a whole number",
    "number": "a number",
    "boolean": "true or false",
}
LENGTHS = {"string": ("Length", "bytes"), "array": ("Items", "entries"), "object": ("Properties", "members")}
CHECKED = re.compile(
    r"type|enum|const|oneOf|properties|required|additionalProperties|items|default|format"
    r"|(min|max)(imum|Length|Items|Properties)|exclusiveM(in|ax)imum"
)
# The readers check these, since they need more than the value or have better words for it.
LEFT_TO_READERS = re.compile(r"anyOf|uniqueItems|pattern")
ONLY_FOR_PEOPLE = re.compile(r"title|description|examples|deprecated|x-.*")


def plain(number: float) -> str:
    return format(Decimal(str(number)).normalize(), "f")


def either(words: list[str]) -> str:
    return " or ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def c_text(text: str) -> str:
    return json.dumps(text).replace("??", "?\\?")


def c_list(element: str, values: list[str], end: str = "NULL") -> str:
    return f"({element}[]){{{', '.join([*values, end])}}}"


def constant(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|-", "_", name).upper()


def types_of(node: Node) -> list[str]:
    named = node.get("type", "string")
    return [each for each in ([named] if isinstance(named, str) else named) if each != "null"]


def choices_of(node: Node) -> list[str]:
    if "oneOf" in node:
        return [variant["properties"]["type"]["const"] for variant in node["oneOf"]]
    return [str(each) for each in ([node["const"]] if "const" in node else node.get("enum", []))]


def bodies_of(operation: Node) -> list[str]:
    return re.findall(r'schemas/(\w+)"', json.dumps(operation.get("requestBody")))


def range_words(node: Node) -> str:
    if "minimum" in node and "maximum" in node:
        return f" from {plain(node['minimum'])} to {plain(node['maximum'])}"
    sides = {"minimum": "of at least", "exclusiveMinimum": "above", "maximum": "up to"}
    sides["exclusiveMaximum"] = "below"
    return " and".join(f" {word} {plain(node[key])}" for key, word in sides.items() if key in node)


def length_words(node: Node, kind: str) -> str:
    suffix, unit = LENGTHS[kind]
    least, most = node.get(f"min{suffix}", 0), node.get(f"max{suffix}")
    if most:
        return f" of {least} to {most} {unit}" if least else f" of at most {most} {unit}"
    return " that is not empty" if least else ""


def expected(node: Node) -> str:
    if choices := choices_of(node):
        return either(choices)
    line = "one line of " if node.get("format") == "line" else ""
    limits = {kind: length_words(node, kind) for kind in LENGTHS} | {"boolean": ""}
    return either([line + NOUNS[kind] + limits.get(kind, range_words(node)) for kind in types_of(node)])


def bounds(node: Node) -> dict[str, str]:
    fields = {}
    for name, sign, units in (("minimum", 1, "fewest_units"), ("maximum", -1, "most_units")):
        excluded = node.get(f"exclusive{name.title()}")
        bound = node.get(name, excluded)
        if "x-places" in node:
            one = 10 ** node["x-places"]
            fields["one"] = str(one)
            fields[units] = str(int(Decimal(str(bound)) * one) + sign * (excluded is not None))
        elif bound is None:
            fields[name] = f"{-sign} * DBL_MAX"
        else:
            fields[name] = repr(float(bound) if excluded is None else math.nextafter(bound, sign * math.inf))
    for suffix, _ in LENGTHS.values():
        fields["shortest"] = str(node.get(f"min{suffix}", fields.get("shortest", 0)))
        fields["longest"] = str(node.get(f"max{suffix}", fields.get("longest", "SIZE_MAX")))
    return fields


class Compiler:
    def __init__(self, contract: Node) -> None:
        self.contract = contract
        self.symbols: dict[str, str] = {}
        self.definitions: list[str] = []

    def resolve(self, node: Node) -> Node:
        """Without references, and without null, which in a request counts as absent."""
        if "$ref" in node:
            _, _, section, name = node["$ref"].split("/")
            own = {key: value for key, value in node.items() if key != "$ref"}
            return self.resolve(self.contract["components"][section][name] | own)
        variants = [each for each in node.get("oneOf", []) if each.get("type") != "null"]
        rest = {key: value for key, value in node.items() if key != "oneOf"}
        if len(variants) == 1:
            return self.resolve(variants[0]) | rest
        return rest if "type" in node else node

    def variants(self, node: Node) -> dict[str, str]:
        variants = [self.resolve(each) for each in node["oneOf"]]
        types = [kind for each in variants for kind in types_of(each)]
        if set(types) == {"object"}:
            # Each variant's "type" has all the choices, so that its position says which variant it is.
            tag = {"type": {"enum": choices_of(node)}}
            variants = [each | {"properties": each["properties"] | tag} for each in variants]
            fields = self.fields({"type": "object", "properties": tag, "additionalProperties": False})
        else:
            assert len(set(types)) == len(types), f"the variants of {node} cannot be told apart"
            words = either([each.get("x-expected", expected(each)) for each in variants])
            fields = self.fields({"type": types}) | {"expected": c_text(words)}
        return fields | {"variants": c_list("const struct schema *const", list(map(self.schema, variants)))}

    def member(self, name: str, node: Node, required: bool) -> str:
        nullable = "null" in self.resolve(node).get("type", [])
        return f"{{{c_text(name)}, {self.schema(node)}, {int(required)}, {int(nullable)}}}"

    def fields(self, node: Node) -> dict[str, str]:
        types = " | ".join(f"SCHEMA_{kind.upper()}" for kind in types_of(node))
        fields = {"types": types, "expected": c_text(expected(node)), **bounds(node)}
        if node.get("format") in ("name", "line"):
            fields["format"] = f"FORMAT_{node['format'].upper()}"
        if choices := choices_of(node):
            fields["choices"] = c_list("const char *const", list(map(c_text, choices)))
            fields["choice_count"] = str(len(choices))
        if node.get("additionalProperties") is False:
            members = [
                self.member(name, each, name in node.get("required", []))
                for name, each in node["properties"].items()
            ]
            fields["members"] = c_list("const struct member", members, "{0}")
        elif elements := node.get("items") or node.get("additionalProperties"):
            fields["elements"] = self.schema(elements)
        return fields

    def schema(self, node: Node, symbol: str = "") -> str:
        """The address of the node's table, which is defined once however often it is used."""
        node = self.resolve(node)
        for key in node:
            known = (CHECKED, LEFT_TO_READERS, ONLY_FOR_PEOPLE)
            assert any(each.fullmatch(key) for each in known), f"the daemon does not check {key}"
        identity = symbol + json.dumps(node)
        if identity not in self.symbols:
            self.symbols[identity] = symbol or f"schema_{len(self.symbols)}"
            fields = self.variants(node) if "oneOf" in node else self.fields(node)
            if "x-expected" in node:
                fields["expected"] = c_text(node["x-expected"])
            if "description" in node:
                fields["description"] = c_text(node["description"].replace("`", ""))
            if "examples" in node:
                fields["example"] = c_text(json.dumps(node["examples"][0]))
            if "default" in node:
                fields["default_text"] = c_text(json.dumps(node["default"]).strip('"'))
            body = "".join(f"    .{name} = {value},\n" for name, value in fields.items())
            linkage = "" if symbol else "static "
            self.definitions.append(f"{linkage}const struct schema {self.symbols[identity]} = {{\n{body}}};")
        return "&" + self.symbols[identity]

    def operation(self, method: str, path: str, item: Node) -> str:
        parameters = map(self.resolve, item.get("parameters", []) + item[method].get("parameters", []))
        members = {
            each["name"]: each["schema"] | {"description": each["description"]}
            for each in parameters
            if each["in"] == "query"
        }
        query = self.schema({"type": "object", "properties": members, "additionalProperties": False})
        body = next(iter(bodies_of(item[method])), None)
        request = f"&{constant(body)}_SCHEMA" if body else "NULL"
        return f"\n    {{{c_text(f'{method.upper()} {path}')}, {query}, {request}}}"


def compile_contract(contract: Node) -> tuple[str, str]:
    compiler = Compiler(contract)
    schemas = contract["components"]["schemas"]
    header, source, operations, bodies = [], [], [], set()
    for enum, prefix, name in ENUMS:
        choices = choices_of(schemas[name])
        constants = [f"{prefix}_{constant(each)}" for each in [*choices, "count"]]
        header.append(f"enum {enum} {{ {', '.join(constants)} }};")
        header.append(f"extern const char *const {prefix}_NAMES[{prefix}_COUNT];")
        source.append(f"const char *const {prefix}_NAMES[] = {{{', '.join(map(c_text, choices))}}};")
    titles = [c_text(variant["title"]) for variant in schemas["Objective"]["oneOf"]]
    header.append("extern const char *const OBJECTIVE_TITLES[OBJECTIVE_COUNT];")
    source.append(f"const char *const OBJECTIVE_TITLES[] = {{{', '.join(titles)}}};")
    for path, item in contract["paths"].items():
        for method, operation in item.items():
            if method != "parameters":
                operations.append(compiler.operation(method, path, item))
                bodies.update(bodies_of(operation))
    for name in sorted(bodies):
        compiler.schema(schemas[name], f"{constant(name)}_SCHEMA")
        header.append(f"extern const struct schema {constant(name)}_SCHEMA;")

    notice = "/* Written by scripts/compile-contract.py from proto/openapi.json. */"
    private = [each for each in compiler.symbols.values() if each.islower()]
    source += [f"static const struct schema {', '.join(private)};", *compiler.definitions]
    source.append(f"const struct operation OPERATIONS[] = {{{','.join(operations)}, {{0}}}};\n")
    return (
        "\n".join([notice, "#pragma once", '#include "proto/schema.h"', *header, ""]),
        "\n".join([notice, '#include "proto/contract.h"', "#include <float.h>", *source]),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("contract", "header", "source"):
        parser.add_argument(name, type=Path)
    options = parser.parse_args()
    texts = compile_contract(json.loads(options.contract.read_text()))
    for path, text in zip((options.header, options.source), texts, strict=True):
        # Nearly everything includes the header, so it keeps its date while it is the same.
        if not path.exists() or path.read_text() != text:
            path.write_text(text)


if __name__ == "__main__":
    main()
