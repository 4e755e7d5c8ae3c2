"""The commands of the README, the tutorial, the client's page and its help, run as they are written."""

import json
import os
import re
import signal
import subprocess
from contextlib import suppress

import numpy as np
import pytest
from contract import ROOT
from extracts import as_xml, town
from harness import HUSHPICK, HUSHPICKD, PATIENCE, SANITIZER_REPORT, city
from terminal import clean_environment
from test_money import ELECTION

# The pages use the default port and a pause. Here the daemon takes a free port, and the pause waits for it.
PRELUDE = r"""
set -euo pipefail
export HUSHPICK_URL=${HUSHPICK_URL-unix:not-started}
sleep() {
    until port=$(grep -shoP 'listening on http://127.0.0.1:\K\d+' ./*log); do
        kill -0 $!
        command sleep 0.02
    done
    HUSHPICK_URL=http://127.0.0.1:$port
}
"""


def blocks(page, language="sh"):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", (ROOT / page).read_text())


@pytest.fixture
def bash(tmp_path):
    """Runs a script in what looks like a built source tree. Only scripts/test is not the real thing."""
    programs = {
        "build/daemon/hushpickd": f'"{HUSHPICKD}" --listen 127.0.0.1:0 "$@"',
        "build/client/hushpick": f'"{HUSHPICK}" "$@"',
        "scripts/demo": f'"{ROOT}/scripts/demo" "$@"',
        "scripts/make-city.py": f'"{ROOT}/scripts/make-city.py" "$@"',
        "scripts/test": f'"{ROOT}/scripts/test" --help',
    }
    for name, command in programs.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"#!/bin/sh\nexec {command}\n")
        (tmp_path / name).chmod(0o755)

    def run(script, **env):
        env = {**clean_environment(), "HUSHPICKD": str(HUSHPICKD), "HUSHPICK": str(HUSHPICK), **env}
        command = ["bash", "-c", PRELUDE + script.replace(":8750", ":$port")]
        transcript = tmp_path / "transcript"
        with transcript.open("w") as out:
            shell = subprocess.Popen(
                command, cwd=tmp_path, env=env, stdout=out, stderr=out, start_new_session=True
            )
        try:
            status = shell.wait(5 * PATIENCE)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(shell.pid, signal.SIGKILL)
        shown = transcript.read_text()
        assert status == 0 and not SANITIZER_REPORT.search(shown), shown
        return shown

    return run


@pytest.fixture
def owner(daemon, bash, tmp_path):
    """Runs a script as the owner of a running daemon, beside the files that the examples name."""
    path = f"{HUSHPICK.parent}:{os.environ['PATH']}"
    sites = [
        f"{line},{'ab'[at % 2]},Site {at},{9000 + 100 * at}"
        for at, line in enumerate(city(150).decode().split()[1:])
    ]
    files = {
        "pickups.csv": "rider,lat,lon\n"
        + "".join(f"r{at},{place}\n" for at, place in enumerate(city(5000).decode().split()[1:])),
        "trips.csv": "rider,lat,lon,PaymentPlan,StartTime\n"
        + "".join(
            f"r{at},{place},{'Casual' if at % 4 else 'Subscriber'},{at % 24:02}:30\n"
            for at, place in enumerate(city(5000).decode().split()[1:])
        ),
        "streets.osm": as_xml(*town()),
        "times.csv": "lat,lon,site,time\n40.7,-74,S001,12\n",
        "leavers.txt": "r7\n",
        "election.pb": ELECTION,
        "sites.csv": "id,lat,lon,district,name,cost\n"
        + "".join(f"S{at:03},{site}\n" for at, site in enumerate(sites)),
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    return lambda script: bash(script, HUSHPICK_URL=daemon.url, HUSHPICK_TOKEN=daemon.token, PATH=path)


def help_of(command=""):
    return subprocess.run(
        [HUSHPICK, *command.split(), "--help"], capture_output=True, text=True, check=True
    ).stdout


def examples_of(command=""):
    return re.search(r"Examples:\n((?:  .*\n)+)", help_of(command))[1]


COMMANDS = re.findall(r"(?m)^  ([a-z]+(?: [a-z]+)?)  ", help_of())


def test_the_readme(bash):
    shown = bash("".join(blocks("README.md")) + "wait $!")
    assert "chose 20 items" in shown, "the demo"
    job, _ = json.JSONDecoder().raw_decode(shown, shown.rindex('{"id"'))
    assert job["state"] == "done" and len(job["selected"]) == 20 and job["charged"]["epsilon"] == 1
    assert '"code"' not in shown and '"rows":59994' in shown


def test_the_tutorial(bash, tmp_path):
    shown = bash("".join(blocks("docs/tutorial.md")))
    assert "status 8" in shown and not (tmp_path / "tutorial").exists()
    page = (ROOT / "docs/tutorial.md").read_text()
    assert (
        re.search(r"reaches 99% is ([\d.]+)\.\n", page)[1]
        == re.search(r"sketch create .*--epsilon ([\d.]+)", page)[1]
    )

    def shape(text):
        """Without what is random: digits, ids, bars, the chosen sites and the padding that they cause."""
        text = re.sub(r"(?m)^(S\d+ .*|\.\.\.)\n|\b[0-9a-f]{20,}\b", "", text)
        return re.sub(r"[-#.\d\s]+", "", text)

    for output in blocks("docs/tutorial.md", "text"):
        assert shape(output) in shape(shown), output


def test_the_page_on_networks(owner):
    page = "".join(blocks("docs/networks.md"))
    assert page.count("hushpick ") == 5
    shown = owner("scripts/make-city.py .\n" + page)
    assert len(re.findall(r"(?m)^c\d+ +\w+", shown)) == 20 and "Avenue" in shown
    (table,) = blocks("docs/networks.md", "csv")
    assert "minutes" in owner(f"hushpick network upload transit - <<END\n{table}END\n")


def test_the_notebook(daemon, monkeypatch):
    for name, value in {"HUSHPICK_URL": daemon.url, "HUSHPICK_TOKEN": daemon.token, "no_proxy": "*"}.items():
        monkeypatch.setenv(name, value)
    draw = np.random.default_rng(1)
    articles = draw.normal(size=(200, 48)).astype("float32")
    wanted = list(range(5, 200, 20))
    names = {"articles": articles, "requests": articles[wanted * 500] + draw.normal(0, 0.3, (5000, 48))}
    exec(*blocks("docs/problems/exemplars.md", "python"), names)
    assert names["chosen"] == wanted


def test_the_clients_page(owner):
    owner(examples_of() + "hushpick dataset create last-year --public")
    owner("".join(blocks("docs/cli.md")) + "test $(wc -l < chosen.csv) = 5")

    page = (ROOT / "docs/cli.md").read_text()
    assert re.findall(r"(?m)^\| (\d+) \| (.*) \|", page) == re.findall(r"(?m)^  (\d+) +(.*)", help_of())
    known = set(re.findall(r"--[a-z-]+", "".join(map(help_of, ["", *COMMANDS]))))
    assert set(re.findall(r"--[a-z][a-z-]+", page)) <= known


def test_every_example_in_the_help(owner):
    first = [
        "dataset create",
        "network upload",
        "groundset upload",
        "dataset upload",
        "dataset set",
        "sketch create",
    ]
    last = [
        "job cancel",
        "job clear",
        "sketch delete",
        "groundset delete",
        "network delete",
        "dataset delete",
    ]
    long = "hushpick rehearse -f job.json --dataset last-year --agents 5000000 --runs 200"
    (job_file,) = (block.split("hushpick")[0] for block in blocks("docs/cli.md") if "cat > job.json" in block)
    before = {
        "run": job_file + "hushpick dataset upload last-year pickups.csv --agent rider\n",
        "figure": "job=$(hushpick run -f job.json --print-id)\n",
        "job cancel": f"job=$({long} --no-wait)\n",
    }
    order = [*first, *(command for command in COMMANDS if command not in first + last), *last]
    assert len(order) > 30
    owner("".join(before.get(command, "") + examples_of(command) for command in order))


def test_the_man_pages_hold_every_option_and_setting():
    def page(name):
        return re.sub(r"\\f[BIR]|\\&|\\(?=-)", "", (HUSHPICK.parents[1] / "man" / name).read_text())

    client = page("hushpick.1")
    for command in COMMANDS:
        section = client.split(f".SS hushpick {command} ")[1].split(".SS")[0]
        assert all(
            f"{option}\n" in section
            for option in re.findall(r"(?m)^  (?:-., )?(--\S+(?: \S+)?)(?:  |$)", help_of(command))
        )
    assert "HUSHPICK_TOKEN_FILE" in client and "Not enough privacy budget" in client

    usage = subprocess.run([HUSHPICKD, "--help"], capture_output=True, text=True).stdout
    assert set(re.findall(r"--[a-z-]+", usage)) == set(re.findall(r"--[a-z-]+", page("hushpickd.8"))) - {
        "--token-file"
    }
    keys = re.findall(r"(?m)^#?([a-z_]+) =", (ROOT / "etc/hushpickd.conf").read_text())
    assert re.findall(r"(?m)^([a-z_]+) =", page("hushpickd.conf.5")) == keys != []
