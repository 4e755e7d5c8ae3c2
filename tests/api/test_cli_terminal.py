"""What reaches a terminal: users' text as text, progress, and completion."""

import json
import re
import subprocess

import pytest
from contract import ROOT
from harness import HUSHPICK, city, wait_until
from terminal import MAIN_JOB, stocked

NAMES = [
    "\x1b]0;title\x07\x1b[2J",
    "one\ntwo\rthree",
    "x\x9b31m\x7f",
    "a\u202eb",
    "<img src=x onerror=alert(1)>",
    "東京 é",
]
PROGRESS = re.compile(r"\r[^\r\n\x1b]*\x1b\[K")


@pytest.fixture(scope="module")
def hushpick(shared, tmp_path_factory):
    shell = stocked(shared, tmp_path_factory.mktemp("terminal"))
    items = [{"id": f"{at}\x1b[1m", "name": name, "lat": 40.7, "lon": -74} for at, name in enumerate(NAMES)]
    shared.ground_set(items, name="odd")
    return shell


ODD_JOB = "run --dataset open --ground-set odd --scale 2000 --rank 9"


@pytest.mark.parametrize(
    "line, status",
    [
        (ODD_JOB, 0),
        *[(f"{ODD_JOB} --format {form}", 0) for form in ("csv", "geojson", "json", "ids")],
        ("groundset show odd", 0),
        ("groundset show odd --json", 0),
        (f"{ODD_JOB} --include '\x1b[2Jabsent'", 6),
        ("'\x1b[2J'", 2),
        ("dataset upload open '\x1b[2J.csv'", 1),
    ],
)
def test_escape_codes_show_as_text(hushpick, line, status):
    shown = PROGRESS.sub("", hushpick.on_terminal(line, status))
    assert not re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202e]|\r(?![\r\n])", shown)
    assert re.search(r"\\(x|u00)1b", shown, re.IGNORECASE)


def test_escaping_loses_nothing(hushpick):
    assert [item["name"] for item in hushpick("groundset show odd --json").json["elements"]] == NAMES
    assert [
        item["name"] for item in json.loads(hushpick(f"{ODD_JOB} --format json").out)["elements"]
    ] == NAMES
    table = hushpick("groundset show odd", LC_ALL="C").out.splitlines()
    assert "one\\x0atwo\\x0dthree" in table[2] and NAMES[4] in table[5]
    assert table[6].index("40.7") + len("東京") == table[5].index("40.7"), (
        "a wide character takes two columns"
    )


def test_progress_is_drawn_on_a_terminal_alone(hushpick, shared):
    hushpick.write("more.csv", city(2000, seed=5))
    upload = "dataset upload pickups more.csv --dry-run"
    assert re.search(r"\rUploading [^\n]*\r\x1b\[Kmore.csv would add", hushpick.on_terminal(upload))
    assert "\x1b" not in hushpick.on_terminal(f"{upload} --quiet") + hushpick(upload).err

    shared.dataset(city(10), name="slow", release_seconds=1)
    job = f"run {MAIN_JOB.replace('pickups', 'slow')} --epsilon 1"
    assert re.search(
        r"\r(Queued|Running) [^\n]*, until [\dT:-]+Z\x1b\[K\r\x1b\[Kid ", hushpick.on_terminal(job)
    )
    long = f"rehearse {MAIN_JOB.replace('pickups', 'open')} --agents 5000000 --runs 200 --no-wait"
    id = hushpick(long).out.strip()
    wait_until(lambda: "progress" in shared.get(f"/v1/jobs/{id}").json, "the rehearsal to start")
    shown = hushpick.on_terminal(f"job show {id} --timeout 0.5", 10)
    hushpick(f"job cancel {id}")
    assert re.search(r"\rRunning \[[#.]+\] +\d+%", shown)


@pytest.mark.parametrize(
    "typed, candidates",
    [
        ("d", ["dataset"]),
        ("job ", ["cancel", "clear", "figures", "list", "request", "show"]),
        ("help token r", ["revoke"]),
        ("run --ep", ["--epsilon"]),
        ("run --metric l", ["l1", "l2"]),
        ("run --metric=c", ["cosine"]),
        ("run --rank ", []),
        ("run --dataset p", ["pickups"]),
        ("run --dataset pickups --ground-set ", ["odd", "sites"]),
        ("--json budget op", ["open"]),
        ("dataset upload pickups a.csv only", ["only-file.csv"]),
    ],
)
def test_bash_completion(hushpick, typed, candidates):
    hushpick.write("only-file.csv", "")
    script = f"""
        . /usr/share/bash-completion/bash_completion && . {ROOT}/client/completion.bash
        COMP_LINE="$1" COMP_POINT=${{#1}} COMP_WORDS=("${{@:2}}") COMP_CWORD=$(($# - 2))
        _hushpick; printf '%s\\n' "${{COMPREPLY[@]}}"
    """
    words = [str(HUSHPICK), *typed.replace("=", " = ").split(" ")]
    command = ["bash", "-c", script, "bash", f"{HUSHPICK} {typed}", *words]
    done = subprocess.run(command, cwd=hushpick.folder, env=hushpick.env, capture_output=True, text=True)
    assert done.stdout.split() == candidates, done.stderr
