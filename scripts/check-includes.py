#!/usr/bin/python3
"""Holds every #include of the daemon, the client and proto/ against the table in ARCHITECTURE.md.

A row's first cell names folders, and its last cell what else they may include. A file follows the row of its
innermost folder. Everything may include `proto/`, and the daemon `base/` and `text/`.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ("proto", "client", "daemon")


def read_rules() -> dict[str, list[str]]:
    """For each folder, what it may include, spelled as in an #include."""
    rules = {}
    for line in (ROOT / "ARCHITECTURE.md").read_text().splitlines():
        cells = line.split("|")[1:-1]
        for folder in re.findall(r"`([\w/]+/)`", cells[0]) if len(cells) == 3 else []:
            if folder.startswith(SOURCES):
                rules[folder] = re.findall(r"`([\w/.]+)`", cells[2])
    return rules


def folder_of(path: str, rules: dict[str, list[str]]) -> str:
    return max((folder for folder in rules if path.startswith(folder)), key=len)


def faults_in(file: Path, rules: dict[str, list[str]]) -> Iterator[str]:
    path = file.relative_to(ROOT).as_posix()
    folder = folder_of(path, rules)
    if folder == "daemon/" and path.count("/") > 1:
        yield f"{path}: its folder has no row in ARCHITECTURE.md"
    allowed = {folder.removeprefix("daemon/"), "proto/", *rules[folder]}
    if folder.startswith("daemon/"):
        allowed |= {"base/", "text/"}
    for number, line in enumerate(file.read_text().splitlines(), 1):
        if found := re.match(r'#\s*include "(.*)"', line):
            header = found[1]
            home = folder_of(header if header.startswith(SOURCES) else f"daemon/{header}", rules)
            if not allowed & {header, home.removeprefix("daemon/")} or ".." in header:
                yield f"{path}:{number}: ARCHITECTURE.md does not let {folder} include {header}"


def main() -> int:
    rules = read_rules()
    files = sorted(file for top in SOURCES for file in (ROOT / top).rglob("*.[ch]"))
    faults = [fault for file in files for fault in faults_in(file, rules)]
    for fault in faults:
        print(fault, file=sys.stderr)
    return len(faults) > 0


if __name__ == "__main__":
    sys.exit(main())
