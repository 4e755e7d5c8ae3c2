#!/usr/bin/python3
"""Makes a man page from scdoc text, filling in what the programs and the sample configuration already say.

Usage: build-page.py SCDOC PAGE.scd SOURCE OUTPUT. A line of the page can be:
  @COMMANDS@      every command of the program SOURCE, from its help
  @HELP title@    that section of the program's --help
  @OPTIONS@       every option in the program's --help
  @SETTINGS@      every setting of the configuration SOURCE, from its comments
"""

import re
import subprocess
import sys
from pathlib import Path

SECTION = re.compile(r"^(\S[^\n]*):\n((?:  .*\n)+)", re.MULTILINE)
ENTRY = re.compile(r"^ {2,6}(\S+(?: \S+)*)(?: {2,}|\n {7,})(.*\n(?: {7,}.*\n)*)", re.MULTILINE)


def escaped(text: str) -> str:
    """One line in which nothing is markup."""
    line = re.sub(r"([\\*_])", r"\\\1", " ".join(text.split()))
    return re.sub(r"`([^`]+)`", r"*\1*", re.sub(r"^([-#.\[|;:])", r"\\\1", line))


def definition(term: str, text: str) -> str:
    return f"*{escaped(term)}*\n\t{escaped(text)}\n\n"


def help_of(program: str, *words: str) -> str:
    return subprocess.run([program, *words, "--help"], check=True, capture_output=True, text=True).stdout


def section(title: str, body: str) -> str:
    if title == "Examples":
        return "```\n" + body.replace("\\", "\\\\") + "```\n\n"
    return "".join(definition(term, text) for term, text in ENTRY.findall(body))


def commands(program: str) -> str:
    page = ""
    for name, _ in ENTRY.findall(dict(SECTION.findall(help_of(program)))["Commands"]):
        text = help_of(program, *name.split())
        usage, about = text.split("\n\n")[:2]
        page += f"## {usage.removeprefix('Usage: ')}\n\n{escaped(about)}\n\n"
        for title, body in SECTION.findall(text):
            page += f"_{title}_\n\n{section(title, body)}"
    return page


def settings(sample: str) -> str:
    page = ""
    for block in Path(sample).read_text(encoding="utf-8").split("\n\n"):
        words, keys = [], []
        for line in block.splitlines():
            if re.fullmatch(r"\[\w+\]", line):
                page += f"## {line}\n\n"
            elif key := re.fullmatch(r"[#;]?([a-z_]+ =.*)", line):
                keys.append(key[1])
            else:
                words.append(line.lstrip("#; "))
        if keys:
            page += "++\n".join(f"*{escaped(key)}*" for key in keys) + f"\n\t{escaped(' '.join(words))}\n\n"
    return page


def main() -> None:
    scdoc, template, source, output = sys.argv[1:]

    def fill(marker: re.Match[str]) -> str:
        if marker[1] == "HELP":
            return section(marker[2], dict(SECTION.findall(help_of(source)))[marker[2]]).rstrip()
        if marker[1] == "OPTIONS":
            return section("Options", help_of(source)).rstrip()
        return {"COMMANDS": commands, "SETTINGS": settings}[marker[1]](source).rstrip()

    page = re.sub(r"(?m)^@([A-Z]+) ?(.*)@$", fill, Path(template).read_text(encoding="utf-8"))
    roff = subprocess.run([scdoc], input=page.encode(), check=True, stdout=subprocess.PIPE).stdout
    Path(output).write_bytes(roff)


if __name__ == "__main__":
    main()
