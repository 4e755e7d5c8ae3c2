#!/usr/bin/python3
"""Compile files into a C table, the `struct embedded_files` of daemon/base/embedded.h."""

import argparse
import hashlib
import json
import os
from pathlib import Path

CONTENT_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".sql": "application/sql",
    ".svg": "image/svg+xml",
}
BYTES_PER_LINE = 24


def array(symbol: str, content: bytes) -> str:
    """A C array of `content` and a NUL. It is no string literal, because C limits those to 4095 bytes."""
    padded = content + b"\0"
    lines = (padded[start : start + BYTES_PER_LINE] for start in range(0, len(padded), BYTES_PER_LINE))
    body = "".join("    " + ",".join(map(str, line)) + ",\n" for line in lines)
    return f"static const unsigned char {symbol}[] = {{\n{body}}};\n"


def table(symbol: str, files: dict[str, Path]) -> str:
    """The C source that defines `symbol`, with the files in the order of their names."""
    arrays = []
    rows = []
    for number, (name, path) in enumerate(sorted(files.items())):
        content = path.read_bytes()
        etag = f'"{hashlib.blake2b(content, digest_size=12).hexdigest()}"'
        strings = ", ".join(json.dumps(text) for text in (name, CONTENT_TYPES[Path(name).suffix], etag))
        arrays.append(array(f"file_{number}", content))
        rows.append(f"    {{{strings}, (const char *)file_{number}, {len(content)}}},\n")
    return (
        '/* Written by scripts/embed.py. */\n#include "base/embedded.h"\n\n'
        + "\n".join(arrays)
        + f"\nstatic const struct embedded_file files[] = {{\n{''.join(rows)}}};\n"
        + f"\nconst struct embedded_files {symbol} = {{files, {len(rows)}}};\n"
    )


def found_in(folder: Path) -> list[Path]:
    """The files of a known type. Build files, type declarations and editors' hidden copies have none."""
    return [path for path in folder.rglob("[!.]*") if path.suffix in CONTENT_TYPES]


def make_rule(output: Path, paths: list[Path]) -> str:
    """It names the folders too, since a new file changes only its folder."""
    needs = sorted({*paths, *(path.parent for path in paths)})
    return f"{output}: " + " ".join(str(path).replace(" ", "\\ ") for path in needs) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--symbol", required=True, help="the table's name in C")
    parser.add_argument("--root", required=True, help="a file's name is its path from this directory")
    parser.add_argument("--output", required=True, type=Path, help="the C file to write")
    parser.add_argument(
        "--also", nargs=2, action="append", default=[], metavar=("NAME", "FILE"), help="a file from elsewhere"
    )
    parser.add_argument("--depfile", type=Path, help="where to list what was read, for the build")
    parser.add_argument("files", nargs="*", type=Path, help="by default, all under the root")
    options = parser.parse_args()

    paths = options.files or found_in(Path(options.root))
    if options.depfile:
        options.depfile.write_text(make_rule(options.output, paths), encoding="utf-8")
    files = {os.path.relpath(path, options.root): path for path in paths}
    files.update((name, Path(path)) for name, path in options.also)
    for name in files:
        if Path(name).suffix not in CONTENT_TYPES:
            parser.error(f"{name} has no known content type: add its suffix to CONTENT_TYPES")
    options.output.write_text(table(options.symbol, files), encoding="ascii")


if __name__ == "__main__":
    main()
