"""A program written against the last release keeps working. Only a release replaces last-release/.

test_fixture.py and test_upgrade.py keep the other promise, that what a release stored opens whole.
"""

import copy
import json
import re
from pathlib import Path

import pytest
from compatibility import Contracts, command_lines
from contract import OPENAPI, ROOT
from harness import HUSHPICK, HUSHPICKD, run_hushpickd
from terminal import MAIN_JOB, Shell, stocked

FROZEN = ROOT / "tests/api/last-release"


def breaks(contract: dict) -> list[str]:
    return list(Contracts(json.loads((FROZEN / "openapi.json").read_text()), contract).breaks())


def missing_from(client: str | Path) -> list[str]:
    released = (FROZEN / "command-lines.txt").read_text().splitlines()
    return sorted(set(released) - set(command_lines(client, HUSHPICKD)))


def test_nothing_in_the_contract_is_gone_or_narrower():
    assert breaks(OPENAPI) == []


SPOILED = {
    "a route": (lambda paths, schemas: paths["/v1/jobs/{id}"].pop("delete"), "DELETE /v1/jobs/{id} is gone"),
    "a parameter": (lambda paths, schemas: paths["/v1/jobs"]["get"]["parameters"].pop(2), "dataset is gone"),
    "a field that is sent": (
        lambda paths, schemas: schemas["JobRequest"]["properties"].pop("eta"),
        "eta is gone",
    ),
    "a field of an answer": (lambda paths, schemas: schemas["Job"]["properties"].pop("by"), "by is gone"),
    "a promised field": (lambda paths, schemas: schemas["Job"]["required"].remove("charged"), "no longer"),
    "a new duty": (lambda paths, schemas: schemas["JobRequest"]["required"].append("label"), "now required"),
    "an enum value": (lambda paths, schemas: schemas["Metric"]["enum"].remove("l1"), "l1 is gone"),
    "an error code": (lambda paths, schemas: schemas["ErrorCode"]["enum"].remove("busy"), "busy is gone"),
    "a variant": (lambda paths, schemas: schemas["Matroid"]["oneOf"].pop(1), "/matroid"),
    "a nested field": (lambda paths, schemas: schemas["Group"]["properties"].pop("where"), "where is gone"),
    "a bound": (lambda paths, schemas: schemas["MinEpsilon"].update(maximum=10), "maximum is narrower"),
    "a default": (
        lambda paths, schemas: schemas["Algorithm"].update(default="greedy"),
        "default has changed",
    ),
    "a type": (lambda paths, schemas: schemas["ItemId"].update(type="string"), "type has changed"),
}


@pytest.mark.parametrize("what", SPOILED)
def test_a_break_of_the_contract_is_found(what):
    spoil, says = SPOILED[what]
    spoiled = copy.deepcopy(OPENAPI)
    spoil(spoiled["paths"], spoiled["components"]["schemas"])
    assert any(says in each for each in breaks(spoiled))


def test_no_command_option_variable_or_exit_status_is_gone():
    assert missing_from(HUSHPICK) == []


def test_a_flag_that_is_gone_is_found(tmp_path):
    without_flag = tmp_path / "hushpick"
    without_flag.write_text(f'#!/bin/sh\n"{HUSHPICK}" "$@" | grep -v "^  --no-wait"\n')
    without_flag.chmod(0o755)
    assert "hushpick run --no-wait" in missing_from(without_flag)


def test_each_exit_status_keeps_its_meaning(daemon, tmp_path):
    shell = stocked(daemon, tmp_path, budget={"epsilon": 1})
    shell("status")
    shell("dataset upload pickups absent.csv", 1)
    shell("run --no-such-option", 2)
    Shell(tmp_path, f"unix:{tmp_path}/nobody.sock", daemon.token)("status --retries 0", 3)
    Shell(tmp_path, daemon.url, "wrong")("dataset list", 4)
    shell("dataset show absent", 5)
    shell(f"run {MAIN_JOB} --epsilon 0.1 --include absent", 6)
    shell("dataset create pickups --budget 2", 7)
    shell(f"run {MAIN_JOB} --epsilon 2", 8)
    endless = MAIN_JOB.replace("pickups", "open") + " --agents 10000000 --runs 200 --no-wait"
    job = shell(f"rehearse {endless}").out.strip()
    shell(f"job show {job} --timeout 0.01", 10)
    shell(f"job cancel {job}")
    shell(f"job show {job}", 9)


def test_every_configuration_key_is_still_read():
    settings = FROZEN / "hushpickd.conf"
    assert len(re.findall(r"^\w+ =", settings.read_text(), re.MULTILINE)) == 22
    checked = run_hushpickd("--config", settings, "--check-config")
    assert checked.returncode == 0, checked.stderr
