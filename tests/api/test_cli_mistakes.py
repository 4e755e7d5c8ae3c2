"""Each likely mistake has its own exit status, says what to do next, and costs nothing."""

import json
import socket

import pytest
from harness import city, job_body
from terminal import MAIN_JOB, Shell, spent, stocked


@pytest.fixture(scope="module")
def hushpick(shared, tmp_path_factory):
    shell = stocked(shared, tmp_path_factory.mktemp("mistakes"), budget={"epsilon": 1})
    shell.write("good.csv", city(5, seed=9))
    shell.write("axes.csv", "name,X coordinate,Y coordinate\nPump,51.51,-0.13\n")
    shell.write("no-lon.csv", "lat,fare\n40.7,12\n")
    shell.write("bad-row.csv", "lat,lon\n40.7,-74\n91,-74\n")
    shell.write("comma.json", '{\n "dataset": "pickups",\n}')
    shell.write("utf16.json", "{}".encode("utf-16"))
    shell.write("nul.txt", "a\nb\0\nc\n")
    shell.write("two.token", "one\ntwo\n")
    shell.write("misspelt.json", json.dumps(job_body("pickups", "sites")).replace("matroid", "matriod"))
    shell.write("bad-rank.json", job_body("pickups", "sites", rank=0))
    yield shell
    assert spent(shared) == 0


RUN = f"run {MAIN_JOB} --epsilon 0.1"
EXPLORE = "explore --dataset open --ground-set sites --scale 9"
MISTAKES = [
    ("", 2, "hushpick --help"),
    ("rnu", 2, 'Did you mean "run"?'),
    ("dataset", 2, '"dataset create" or'),
    ("datasets list", 2, 'Did you mean "dataset list"?'),
    ("help nonsense", 2, 'no command "nonsense"'),
    (f"{RUN} --epsilom 1", 2, "Did you mean --epsilon?"),
    (f"run {MAIN_JOB} --eps 1", 2, "Did you mean --epsilon?"),
    (f"{RUN} --epsilon 1", 2, "--epsilon is given twice"),
    (f"run {MAIN_JOB} --epsilon --dry-run", 2, "--epsilon needs a value"),
    (f"{RUN} --dry-run=no", 2, "takes no value"),
    (f"{RUN} dry-run", 2, "one argument too many"),
    *[
        (f"run {MAIN_JOB} --epsilon {typed}", 2, "plain number")
        for typed in ("0,5", "nan", "1e", ".", "0x1", "1..")
    ],
    (f"run {MAIN_JOB} --epsilon ''", 2, "--epsilon is empty"),
    (f"{RUN} --radius 5", 2, "Give one of them"),
    (f"{RUN} --limit 2", 2, "--by ATTRIBUTE"),
    (f"{RUN} --format xlsx", 2, "csv geojson"),
    (f"{RUN} --output chosen.txt", 2, "--format"),
    (f"{RUN} --json --format csv", 2, "--output"),
    (f"{RUN} --no-wait -o chosen.csv", 2, "--no-wait"),
    (f"{RUN} --timeout soon", 2, "--timeout"),
    (f"{RUN} --idempotency-key 'a\nb'", 2, "ASCII"),
    ("run --dataset pickups --ground-set sites --rank 3", 2, "--scale 2000"),
    ("run --dataset pickups --ground-set sites --scale 9", 2, "--rank N"),
    ("run --dataset pickups --scale 9 --rank 3", 2, "--ground-set GROUNDSET"),
    (f"{RUN} --money 1,011,308", 2, "plain number"),
    (f"{RUN} --money-for north=5", 2, "--per ATTRIBUTE"),
    (f"{RUN} --cost price", 2, "--money AMOUNT"),
    (f"{RUN} --print-id --json", 2, "--print-id"),
    (f"{RUN} --print-id --format ids", 2, "--output"),
    (f"{EXPLORE} --rank 5,ten", 2, "commas between"),
    (f"{EXPLORE} --money 1,000,000", 2, "commas between"),
    (f"{EXPLORE} --target 80% --add 2", 2, "--target and --add"),
    ("rehearse --dataset open --ground-set sites --scale 9 --phases 1,2", 2, "no option --phases"),
    (f"{EXPLORE} --target 80", 2, "80% or 0.8"),
    (f"{EXPLORE} --rank {'1,' * 40}1 --money {'1,' * 40}1", 2, "more than 1000 plans"),
    ("figure --dataset pickups --radius 5 --epsilon 1", 2, "--job JOB"),
    ("dataset set pickups --figures --no-figures", 2, "contradict"),
    ("dataset upload pickups good.csv --review", 2, "--dry-run"),
    ("token create big --quota lots", 2, "64M"),
    ("upload remove pickups 1", 2, "--yes"),
    ("upload pickups good.csv", 2, '"dataset upload"'),
    (
        "figure --dataset pickups --ground-set sites --radius 5 --epsilon 1 a",
        4,
        "dataset set pickups --figures",
    ),
    ("run --sketch absent --scale 9 --rank 1", 5, "hushpick sketch list"),
    ("sketch delete absent", 5, "hushpick sketch list"),
    ("upload remove pickups 99 --yes", 5, "hushpick upload list"),
    ("run --dataset nowhere --scale 9 --rank 1", 5, "hushpick dataset list"),
    (f"{RUN} --periods 2026-04", 6, "--budget-per period"),
    (f"{RUN} --money 5", 6, "--cost"),
    ("explore --dataset pickups --ground-set sites --scale 9 --rank 1,2", 6, "--sketch"),
    ("dataset erase pickups utf16.json --yes", 6, "Save it as UTF-8"),
    ("dataset erase pickups - --yes", 6, "There is no id in standard input"),
    ("dataset create new", 2, "--budget EPSILON"),
    ("dataset upload pickups", 2, "FILE is missing"),
    ("dataset upload data/good.csv pickups", 2, "cannot stand for DATASET"),
    ("budget --url ftp://", 2, "unix:PATH"),
    (f"{RUN} --output missing/chosen.csv", 1, "Nothing was sent"),
    ("dataset upload pickups good.csv absent.csv", 1, "Cannot read absent.csv"),
    ("dataset upload pickups .", 1, "is a folder"),
    ("budget --token-file two.token", 4, "does not hold a token"),
    ("budget --token-file ./absent", 4, "./absent: No such file"),
    ("budget nowhere", 5, "hushpick dataset list"),
    ("dataset upload nowhere good.csv", 5, "hushpick dataset list"),
    ("network show nowhere", 5, "hushpick network list"),
    (f"{RUN} --network nowhere", 5, "hushpick network list"),
    (f"{RUN} --where morning", 2, "GROUP=NAMES"),
    (f"{RUN} --where time=morning", 6, "--where"),
    (f"{RUN} --fair plan --fair-area district", 2, "Give one of them"),
    (f"{RUN} --per district", 2, "--money-for PART=AMOUNT or --money-each AMOUNT"),
    (f"{RUN} --existing @nul.txt", 6, "nul.txt, line 2"),
    ("dataset create new --public --group plan=a,b", 2, "plan=PaymentPlan:"),
    ("dataset upload pickups good.csv --review --json", 2, "contradict"),
    (RUN.replace("sites", "sights"), 5, "hushpick groundset list"),
    ("job show 123", 5, "hushpick job list"),
    (f"run {MAIN_JOB}", 6, "--epsilon"),
    (f"run {MAIN_JOB} --epsilon -1", 6, "--epsilon"),
    (f"{RUN} --seed 1", 6, "--seed"),
    (f"{RUN} --algorithm gredy", 6, "--algorithm"),
    (f"{RUN} --by distrct --limit 1", 6, "district"),
    (f"{RUN} --include zz", 6, "--include"),
    ("run --file comma.json", 6, "comma.json, line 3"),
    ("run --file utf16.json", 6, "Save it as UTF-8"),
    ("run --file misspelt.json", 6, 'Did you mean "matroid"?'),
    ("run --file bad-rank.json", 6, "bad-rank.json: `matroid.rank`"),
    ("groundset upload pumps axes.csv", 6, "--lat 'Y coordinate' --lon 'X coordinate'"),
    ("dataset upload pickups no-lon.csv", 6, "--lon"),
    ("dataset upload pickups bad-row.csv", 6, "--on-error skip"),
    ("evaluate --dataset pickups --ground-set sites --scale 9 a", 6, "--public"),
    ("token revoke nobody", 5, "hushpick token list"),
    ("dataset create pickups --budget 2", 7, "hushpick dataset set"),
    (f"run {MAIN_JOB} --epsilon 1.5", 8, "hushpick dataset set pickups --budget"),
]


@pytest.mark.parametrize("line, status, says", MISTAKES)
def test_a_mistake(hushpick, line, status, says):
    outcome = hushpick(line, status, says)
    assert outcome.out == "" and "/v1/" not in outcome.err and "twice, repeat" not in outcome.err


def test_json_gives_the_daemons_error(hushpick):
    problem = hushpick(f"run {MAIN_JOB} --epsilon 1.5 --json", 8).json
    assert problem["code"] == "budget_exhausted" and problem["remaining"] == {"epsilon": 1, "delta": 0}


def test_no_token_and_a_wrong_one(hushpick):
    assert "owner.token" in hushpick("budget", 4, "none is set", HUSHPICK_TOKEN="").err
    assert "hunter2" not in hushpick("budget", 4, "token in HUSHPICK_TOKEN", HUSHPICK_TOKEN="hunter2").err


@pytest.mark.parametrize(
    "line, status",
    [
        ("budget --token hunter2", 2),
        ("--token hunter2 budget", 2),
        ("budget --token=hunter2", 2),
        ("budget --url unix:absent:/?token=hunter2", 2),
        ("budget --token-file hunter2", 4),
    ],
)
def test_a_secret_on_the_command_line_is_refused_and_not_repeated(hushpick, line, status):
    assert "hunter2" not in hushpick(line, status).err


def test_a_token_file_as_an_editor_saves_it(hushpick, shared):
    file = hushpick.write("saved.token", f"\ufeff{shared.token} \r\n")
    file.chmod(0o644)
    hushpick("budget", says="chmod 600", HUSHPICK_TOKEN="", HUSHPICK_TOKEN_FILE="saved.token")
    file.chmod(0o600)
    assert hushpick("budget --token-file saved.token", HUSHPICK_TOKEN="overruled").err == ""


def test_no_daemon(tmp_path):
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        hushpick = Shell(tmp_path, f"127.0.0.1:{held.getsockname()[1]}", "token")
        said = hushpick(RUN, 3, "Start it with `hushpickd`").err
    assert "Trying again" not in said and "--idempotency-key" not in said
    hushpick(f"status --url unix:{tmp_path}/absent", 3, "No such file")


def test_output_that_cannot_be_written_is_a_failure(hushpick):
    with open("/dev/full", "w") as full, hushpick.start("budget", stdout=full) as process:
        assert b"Cannot write" in process.communicate()[1] and process.returncode == 1
