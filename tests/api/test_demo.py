"""scripts/demo on a user's own files. The README's test runs it on the made-up city."""

import re
import signal
import subprocess

import pytest
from contract import ROOT
from harness import HUSHPICK, HUSHPICKD, PATIENCE, city
from terminal import SITES, Shell, clean_environment


@pytest.fixture
def demo(tmp_path):
    """Starts it in a folder of the user's, and checks afterwards that it has left nothing behind."""
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    (tmp_path / "my pickups.csv").write_bytes(city(200).replace(b"lat,lon", b"X,Y") + b"oops,\n")
    (tmp_path / "sites.csv").write_text(SITES.replace("lat,lon", "X,Y"))
    env = {**clean_environment(), "HUSHPICKD": HUSHPICKD, "HUSHPICK": HUSHPICK, "TMPDIR": scratch}
    env["HUSHPICK_TOKEN"] = "of-another-daemon"
    started = []

    def start(options):
        command = [ROOT / "scripts/demo", "my pickups.csv", "sites.csv", *options.split()]
        pipe = subprocess.PIPE
        started.append(subprocess.Popen(command, cwd=tmp_path, env=env, stdout=pipe, stderr=pipe, text=True))
        return started[-1]

    yield start
    for process in started:
        process.terminate()
        process.wait(PATIENCE)
    assert list(scratch.iterdir()) == []


COLUMNS = "--site-lat X --site-lon=Y --lat X --lon Y --on-error skip"


@pytest.mark.parametrize(
    "options, status, says",
    [
        ("", 6, "--site-lat X --site-lon Y"),
        ("--site-lat X --site-lon Y", 6, " --lat X --lon Y"),
        ("--site-lat X --site-lon Y --lat X --lon Y", 6, "--on-error skip"),
        ("third.csv", 2, "two files"),
        ("--rank", 2, "needs a value"),
    ],
)
def test_advice_names_the_demos_own_options(demo, options, status, says):
    process = demo(options)
    assert says in process.communicate(timeout=PATIENCE)[1] and process.returncode == status


def test_serving(demo, tmp_path):
    process = demo(f"--serve {COLUMNS} --by district --limit 1 --rank 2 --epsilon 0.5")
    shown = ""
    while "Ctrl-C" not in shown:
        shown += (line := process.stdout.readline())
        assert line, process.stderr.read()
    assert re.search(r"(Alder Square|Birch Corner) +north", shown) and re.search(r" 5 +0.5 +4.5\n", shown)

    url, job = re.search(r"(http://\S+)/#/jobs/(\w+)", shown).groups()
    hushpick = Shell(tmp_path, url, re.search(r"token: +(\S+)", shown)[1])
    assert len(hushpick(f"job show {job} --json").json["selected"]) == 2
    datasets = hushpick("dataset list --json").json["datasets"]
    assert {dataset["name"]: dataset["public"] for dataset in datasets} == {
        "pickups": False,
        "practice": True,
    }
    assert "QUALITY" in hushpick(re.search(r"rehearse --.*", shown)[0] + " --runs 2 --epsilons 1").out

    process.send_signal(signal.SIGTERM)
    assert process.wait(PATIENCE) == 0
