"""Every command of the client against the real daemon."""

import csv
import gzip
import io
import json
import re
import stat
from datetime import UTC, datetime, timedelta

import pytest
from harness import HUSHPICK, city, job_body
from terminal import MAIN_JOB, SITES, Shell, records, rows, spent, stocked

PUBLIC_JOB = "--dataset open --ground-set sites --scale 2000"


@pytest.fixture
def hushpick(daemon, tmp_path):
    return stocked(daemon, tmp_path, budget={"epsilon": 5, "delta": 1e-3})


def test_the_main_job_from_nothing(daemon, tmp_path):
    hushpick = Shell(tmp_path, daemon.url, daemon.token)
    hushpick.write("pickups.csv", city(1500))
    hushpick.write("sites.csv", SITES)
    assert "Created pickups" in hushpick("dataset create pickups --budget 2").out
    assert "Added 1,500 rows" in hushpick("dataset upload pickups pickups.csv").out
    assert "Stored 5 items" in hushpick("groundset upload sites sites.csv").out
    answer = hushpick(f"run {MAIN_JOB} --epsilon 0.75")

    (job,) = daemon.listed("/v1/jobs", "jobs")
    names = {site["id"]: site["name"] for site in csv.DictReader(io.StringIO(SITES))}
    assert [row[:2] for row in rows(answer.out)[1:4]] == [[id, names[id]] for id in job["selected"]]
    assert f"{daemon.url}/#/jobs/{job['id']}" in answer.err
    assert hushpick(f"job show {job['id']}").out == answer.out
    assert rows(hushpick("budget").out)[1] == ["pickups", "epsilon", "2", "0.75", "1.25"]
    assert rows(hushpick("ledger pickups").out)[1][1:] == ["owner", "charge", "0.75", "0", f"job {job['id']}"]


def test_repeating_the_set_up_changes_nothing(hushpick):
    hushpick.write("pickups.csv", city(300))
    hushpick.write("sites.csv", SITES)
    assert "Kept the existing" in hushpick("dataset create pickups --budget 5 --budget-delta 0.001").out
    assert "nothing is added" in hushpick("dataset upload pickups pickups.csv").out
    assert "Added 300 rows" in hushpick("dataset upload pickups pickups.csv --batch 'second day'").out
    assert "already has" in hushpick("groundset upload sites sites.csv").out


def test_uploads_from_several_files_a_pipe_and_named_columns(hushpick):
    hushpick.write("one.csv", city(10, seed=3))
    hushpick.write("two.gz", gzip.compress(city(20, seed=4)))
    assert re.findall(r"Added (\d+)", hushpick("dataset upload pickups one.csv two.gz").out) == ["10", "20"]
    assert hushpick("dataset upload pickups - --json", stdin=city(30000, seed=5)).json["rows"] == 30000

    hushpick.write("odd.csv", "Süd & Nord;Ost+West\n40.7;-74\nbad;row\n")
    answer = hushpick("dataset upload pickups odd.csv --lat 'Süd & Nord' --lon=Ost+West --on-error skip").out
    assert "Added 1 row of" in answer and "lat: Süd & Nord, lon: Ost+West" in answer and "1 bad row" in answer


def test_dry_runs_store_and_charge_nothing(hushpick, daemon):
    hushpick.write("swapped.csv", "lat,lon\n-73.98,40.75\n")
    hushpick.write("sites.csv", SITES)
    assert (
        "1 row further than"
        in hushpick("dataset upload pickups swapped.csv --dry-run --ground-set sites").out
    )
    assert not hushpick("dataset upload pickups swapped.csv --json").json["duplicate"]
    assert "Nothing was stored" in hushpick("groundset upload other sites.csv --dry-run").out
    assert [(each["NAME"], each["ITEMS"]) for each in records(hushpick("groundset list").out)] == [
        ("sites", "5")
    ]

    assert ["Left after it", "epsilon 4.9, delta 0.001"] in rows(
        hushpick(f"run {MAIN_JOB} --epsilon .1 --dry-run").out
    )
    assert not hushpick(f"run {MAIN_JOB} --epsilon 6 --dry-run --json", 8, "--epsilon 5").json["fits"]
    assert spent(daemon) == 0 and daemon.listed("/v1/jobs", "jobs") == []


def test_amounts_keep_their_digits(hushpick):
    """As doubles these would be 0.1 and 0.12345678901234568, which round to other units."""
    epsilon = "0.10000000000000000001"
    hushpick.write("job.json", json.dumps(job_body("pickups", "sites", epsilon=7)).replace("7", epsilon))
    for source in (f"{MAIN_JOB} --epsilon {epsilon}", "--file job.json", "--file job.json --rank 2"):
        assert '"epsilon": 0.100000001,' in hushpick(f"run {source} --json").out
    delta = "0.123456789012345678"
    hushpick(f"dataset create fine --budget 1 --budget-delta {delta}")
    assert rows(hushpick("budget fine").out)[2] == ["fine", "delta", delta, "0", delta]
    assert f'"delta": {delta}\n' in hushpick("dataset show fine --json").out


def test_a_job_from_a_file_with_everything_inline(hushpick):
    dataset = {"name": "inline", "kind": "baskets", "public": True, "agents": [{"items": ["x"]}] * 3}
    job = job_body(dataset, ["w", "x", "y"], epsilon=None, rank=1, objective={"type": "coverage"})
    hushpick.write("job.json", "\ufeff" + json.dumps(job))
    assert hushpick("run -f job.json --format ids").out == "x\n"
    assert (
        hushpick("run -f - --rank 3 --exclude w --format ids", stdin=json.dumps(job).encode()).out == "x\ny\n"
    )
    assert hushpick("run --dataset inline -f job.json --json").json["selected"] == ["x"]


@pytest.mark.parametrize(
    "flags, matroid",
    [
        ("--by district --limit 1", {"type": "partition", "by": "district", "limit": 1}),
        (
            "--by district --limits north=0 --limits south=2 --rank 2",
            {"type": "partition", "by": "district", "limits": {"north": 0, "south": 2}, "rank": 2},
        ),
        ("--from district --to name", {"type": "graphic", "from": "district", "to": "name"}),
        (
            """--matroid '{"type": "transversal", "slots": [["a"]]}'""",
            {"type": "transversal", "slots": [["a"]]},
        ),
        (
            "--matroid @rule.json --rank 2",
            {"type": "laminar", "groups": [{"items": ["a"], "limit": 0}], "rank": 2},
        ),
    ],
)
def test_flags_make_the_matroid(hushpick, flags, matroid):
    hushpick.write("rule.json", {"type": "laminar", "groups": [{"items": ["a"], "limit": 0}]})
    assert hushpick(f"run {PUBLIC_JOB} {flags} --json").json["matroid"] == matroid


def test_the_objective_follows_from_flags_or_the_kind(hushpick, daemon):
    daemon.dataset("a,b\nb,c\n", kind="baskets", name="carts", public=True)
    rest = "--ground-set sites --rank 1 --json"
    assert hushpick(f"run --dataset carts {rest}").json["selected"] == ["b"]
    assert hushpick(f"run --dataset open --radius 500 {rest}").json["objective"] == {
        "type": "radius",
        "radius": 500,
    }
    job = hushpick(
        f"run {PUBLIC_JOB} --rank 2 --include d --algorithm continuous-greedy --eta .5 --samples 9 --json"
    ).json
    assert job["algorithm"] == "continuous-greedy" and "d" in job["selected"]


def test_answers_as_files(hushpick, daemon):
    table = hushpick(f"run {PUBLIC_JOB} --by District --limit 1 --output chosen.GeoJSON").out
    assert rows(table)[0] == ["id", "name", "district", "lat", "lon"]
    (job,) = daemon.listed("/v1/jobs", "jobs")
    served = f"/v1/jobs/{job['id']}?format="
    assert json.loads((hushpick.folder / "chosen.GeoJSON").read_text()) == daemon.get(served + "geojson").json
    assert hushpick(f"job show {job['id']} --format csv").out == daemon.get(served + "csv").text
    assert hushpick(f"job show {job['id']} --format json").json == daemon.get(served + "items").json
    assert hushpick(f"job show {job['id']} --json -o ids --format ids").json["id"] == job["id"]
    assert (hushpick.folder / "ids").read_text().split() == job["selected"]


def test_evaluate(hushpick, daemon):
    job = daemon.run(job_body("pickups", "sites"))
    body = {
        "dataset": "open",
        "ground_set": "sites",
        "objective": job["objective"],
        "selected": job["selected"],
    }
    value = daemon.post("/v1/evaluations", body).expect(200)["value"]
    assert float(hushpick(f"evaluate {PUBLIC_JOB} --job {job['id']}").out) == value > 0
    assert float(hushpick(f"evaluate {PUBLIC_JOB} -- {' '.join(job['selected'])}").out) == value


def test_rehearse_takes_the_file_of_a_job(hushpick, daemon):
    hushpick.write("job.json", job_body("pickups", "sites"))
    flags = "--file job.json --epsilons 0.001,50 --runs 8 --agents 200 --target 0.8 --seed 1"
    table = hushpick(f"rehearse {flags} --dataset open").out
    rehearsal = hushpick(f"rehearse {flags} --dataset open --json").json["rehearsal"]
    assert [row[:2] for row in rows(table)[1:3]] == [
        [f"{point['epsilon']:g}", f"{point['mean']:.1%}"] for point in rehearsal["points"]
    ]
    assert "reaches 80% is 50." in table
    hushpick(f"rehearse {flags}", 6, "public")
    assert spent(daemon) == 0


def test_a_rehearsal_follows_the_neighbours_of_the_private_dataset(hushpick, daemon):
    def followed(flags):
        answer = hushpick(f"rehearse --dataset open --epsilons 1 --runs 2 --json {flags}").json
        return answer["rehearsal"]["neighbours"]

    question = "--ground-set sites --scale 2000 --rank 3"
    daemon.dataset(kind="baskets", neighbours="replace")
    assert followed(question) == "add-remove"
    daemon.dataset(name="members", neighbours="replace")
    assert followed(question) == "replace"
    assert followed(f"{question} --neighbours add-remove") == "add-remove"
    for dataset, neighbours in (("pickups", "add-remove"), ("members", "replace")):
        hushpick.write("job.json", job_body(dataset, "sites"))
        assert followed("--file job.json") == neighbours
    hushpick(f"run --dataset members {question} --epsilon 1", 6, "--insist")
    hushpick(f"run --dataset members {question} --epsilon 1 --insist")


def test_leaving_a_job_and_coming_back(hushpick):
    hushpick("dataset set pickups --release-seconds 600")
    held = hushpick(f"run {MAIN_JOB} --epsilon 1 --no-wait --json").json
    id, release = held["id"], held["release_at"]
    shown = hushpick(f"job show {id}").out
    assert re.fullmatch(f"Job {id} is (queued|running), and is held until {release} or later.\n", shown)
    hushpick(f"job show {id} --format csv", 10, f"hushpick job show {id} --wait")
    assert "is cancelled" in hushpick(f"job cancel {id}").out

    hushpick("dataset set pickups --release-seconds 0.5")
    id = hushpick(f"run {MAIN_JOB} --epsilon 1 --no-wait").out.strip()
    assert len(hushpick(f"job show {id} --wait --format ids").out.split()) == 3
    assert "Release seconds" not in hushpick("dataset set pickups --release-seconds none").out


def test_cancelling(hushpick):
    id = hushpick(f"rehearse {PUBLIC_JOB} --rank 3 --agents 5000000 --runs 200 --no-wait").out.strip()
    hushpick(f"job show {id} --timeout 0.05", 10)
    hushpick(f"job show {id} --timeout 0.05 --format csv", 2, "A rehearsal chooses no items")
    assert rows(hushpick("job list").out)[1][2] == "rehearsal"
    assert hushpick(f"job cancel {id}").out == f"Job {id} is cancelled.\n"
    hushpick(f"job show {id} --wait", 9, "cancelled")


def test_jobs_are_listed_by_dataset(hushpick, daemon):
    ids = [daemon.run(job_body(name, "sites"))["id"] for name in ("pickups", "pickups", "pickups", "open")]
    assert [row[0] for row in rows(hushpick("job list --dataset pickups --limit 2").out)[1:]] == [
        ids[2],
        ids[1],
    ]


def test_datasets_are_shown_changed_and_deleted(hushpick):
    hushpick("dataset create stars --kind ratings --max-value 5 --agent who --budget 1 --neighbours replace")
    shown = dict(rows(hushpick("dataset set stars --budget 3 --expected-agents 1e4").out))
    assert shown.items() >= {"Budget": "epsilon 3", "Max value": "5", "Columns": "agent: who"}.items()
    assert shown["Expected agents"] == "10000" and shown["Neighbours"] == "replace"
    assert "a budget of epsilon 3" in hushpick("ledger stars").out
    hushpick("dataset delete stars", 2, "--yes")
    hushpick.on_terminal("dataset delete stars", 1, typed=b"yes\n")
    assert [row[0] for row in rows(hushpick("dataset list").out)] == ["NAME", "open", "pickups", "stars"]
    hushpick.on_terminal("dataset delete stars", typed=b"stars\n")
    hushpick("dataset delete open --yes")
    assert [dataset["name"] for dataset in hushpick("dataset list --json").json["datasets"]] == ["pickups"]


def test_an_analysts_token_from_first_to_last(hushpick):
    hushpick("dataset set pickups --release-seconds 0")
    made = hushpick(
        "token create ana --dataset pickups --share 0.5 --expires 2d -o ana.token", says="--release-seconds 0"
    )
    file = hushpick.folder / "ana.token"
    assert stat.S_IMODE(file.stat().st_mode) == 0o600 and file.read_text().strip() not in made.out + made.err
    expiry = datetime.fromisoformat(hushpick("token show ana --json").json["expires_at"])
    assert abs(expiry - datetime.now(UTC) - timedelta(days=2)) < timedelta(minutes=5)
    hushpick("token create other -o ana.token", 1, "File exists")
    assert [row[0] for row in rows(hushpick("token list").out)[1:]] == ["ana", "owner"]

    assert ["Share", "epsilon 0.5"] in rows(hushpick("status --token-file ana.token").out)
    hushpick(f"run {MAIN_JOB} --epsilon 0.5 --token-file ana.token")
    hushpick(f"run {MAIN_JOB} --epsilon 0.5 --token-file ana.token", 8, "share")
    hushpick("token list --token-file ana.token", 4, "hushpick status")
    hushpick("token revoke ana")
    hushpick("budget --token-file ana.token", 4, "ana.token")


def test_status_metrics_and_the_contract(hushpick, daemon):
    monitor = hushpick("token create watch --role monitor --expires 2999-01-31").out.strip()
    assert "# TYPE " in hushpick("metrics", HUSHPICK_TOKEN=monitor).out
    assert (
        hushpick("status --json", HUSHPICK_TOKEN=monitor)
        .json["token"]["expires_at"]
        .startswith("2999-01-31T00")
    )
    assert hushpick("status --json", HUSHPICK_TOKEN="").json["status"] == "ok"
    assert hushpick("openapi", HUSHPICK_TOKEN="").json == daemon.get("/v1/openapi.json").json


def test_the_client_needs_nothing_that_came_with_glibc_2_36():
    needed = set(re.findall(rb"GLIBC_2\.(\d+)|(arc4random)", HUSHPICK.read_bytes()))
    assert needed and not needed & {(b"36", b""), (b"", b"arc4random")}
