"""Looking after a dataset from the command line: uploads, erasure, periods, storage and held jobs."""

import json
import re
import subprocess
import zipfile

import pytest
from contract import OPENAPI
from harness import HUSHPICK, city, job_body
from terminal import MAIN_JOB, records, rows, stocked

RIDES = "rider,lat,lon\nann,40.75,-73.98\nann,40.76,-73.98\nbo b,40.73,-73.99\ncy,40.72,-73.96\n"


@pytest.fixture(scope="module")
def hushpick(shared, tmp_path_factory):
    shell = stocked(shared, tmp_path_factory.mktemp("upkeep"))
    shell.write("april.csv", RIDES)
    shell.write("may.csv", RIDES.replace("40.7", "40.8"))
    return shell


@pytest.mark.parametrize(
    "command, method, path",
    [
        ("dataset upload", "post", "/v1/datasets/{name}/agents"),
        ("groundset upload", "put", "/v1/groundsets/{name}"),
    ],
)
def test_every_parameter_of_an_upload_has_an_option(hushpick, command, method, path):
    shared_ones = OPENAPI["components"]["parameters"]
    parameters = [
        shared_ones[each["$ref"].split("/")[-1]] if "$ref" in each else each
        for each in OPENAPI["paths"][path][method]["parameters"]
    ]
    offered = hushpick(f"__complete {command} --").out.split()
    assert {"--" + each["name"].replace("_", "-") for each in parameters} <= set(offered)


@pytest.mark.parametrize("name", ["Kunde", "it's a & b; $HOME+%41", "--who", "a\\b'\tc"])
def test_a_choice_works_when_pasted_into_a_shell(hushpick, shared, name):
    with zipfile.ZipFile(hushpick.folder / "two.zip", "w") as archive:
        archive.writestr(f"{name}.csv", city(1))
        archive.writestr("other.csv", city(2))
    line = f"dataset upload {shared.dataset()} two.zip --dry-run"
    said = hushpick(line, 6).err
    first, second = re.findall(r"(?m)^    (--.*)", said)
    assert "?entry=" not in said and second.startswith("--entry other.csv ")
    command = ["bash", "-c", f'"{HUSHPICK}" {line} --json {first}']
    pasted = subprocess.run(command, cwd=hushpick.folder, env=hushpick.env, capture_output=True, check=True)
    assert json.loads(pasted.stdout)["read"]["entry"] == f"{name}.csv"


def test_a_dry_run_accounts_for_every_column_and_offers_a_count(hushpick):
    hushpick.write("zones.csv", "zone,lat,lon,population\nz1,40.75,-73.98,1200\nz2,40.76,-73.97,34\n")
    hushpick("dataset create zones --public")
    line = "dataset upload zones zones.csv --dry-run"
    hushpick(line, 6, "    --count population  # if")
    assert ["Ignored", "zone, population"] in rows(hushpick(f"{line} --unit row").out)
    shown = rows(hushpick(f"{line} --count population").out)
    assert ["People", "1,234"] in shown and ["Columns", "count: population, lat: lat, lon: lon"] in shown
    assert ["Extent", "latitude 40.75 to 40.76, longitude -73.98 to -73.97"] in shown
    assert hushpick(f"{line} --ignore zone --ignore population").err == ""


def test_another_citys_file_is_refused_with_the_distance_and_its_unit(hushpick, shared):
    hushpick.write("paris.csv", "lat,lon\n" + "48.8,2.3\n" * 50)
    line = f"dataset upload {shared.dataset(ground_set='sites')} paris.csv"
    hushpick(line, 6, "--unmatched keep")
    assert "50 rows further than 25000 m from" in hushpick(f"{line} --unmatched keep").out


def test_a_review_stores_only_what_is_confirmed(hushpick):
    hushpick("dataset create reviewed --budget 1 --agent rider")
    line = "dataset upload reviewed april.csv --review"
    assert "agent: rider" in hushpick.on_terminal(line, 1, typed=b"no\n")
    assert hushpick("upload list reviewed --json").json["uploads"] == []
    assert "Added 4 rows" in hushpick.on_terminal(line, typed=b"yes\n")


def test_a_review_asks_before_stored_rows_replace_others(hushpick):
    hushpick("dataset create twice --budget 1 --agent rider")
    hushpick("dataset upload twice april.csv may.csv")
    line = "dataset upload twice april.csv --replace period --review"
    assert "would be erased" in hushpick.on_terminal(line, 1, typed=b"no\n")
    assert len(records(hushpick("upload list twice").out)) == 2
    assert "are erased" in hushpick.on_terminal(line, typed=b"yes\n")
    assert len(records(hushpick("upload list twice").out)) == 1
    assert "Declare it" not in hushpick("dataset upload twice may.csv --replace 99", 5).err


def test_uploads_are_listed_labelled_and_removed(hushpick):
    hushpick("dataset create trips --budget 1 --agent rider")
    first = hushpick(f"dataset upload trips {hushpick.folder}/april.csv --print-id").out.strip()
    second = re.search(r"as upload (\w+)", hushpick("dataset upload trips may.csv --label 'R&D 5%'").out)[1]

    def listed():
        return [(each["ID"], each["LABEL"]) for each in records(hushpick("upload list trips").out)]

    assert listed() == [(first, "april.csv"), (second, "R&D 5%")]
    hushpick(f"upload label trips {first} Avril")
    hushpick(f"upload label trips {second} ''")
    assert listed() == [(first, "Avril"), (second, "-")]
    hushpick(f"upload remove trips {first} --yes")
    assert listed() == [(second, "-")]


def test_people_are_erased_by_ids_from_a_file_or_a_pipe(hushpick):
    hushpick("dataset create people --budget 1 --agent rider")
    hushpick("dataset upload people april.csv may.csv")
    hushpick.write("leavers.txt", "\ufeffann\r\n\r\nnobody\r\n")
    hushpick("dataset erase people leavers.txt", 2, "2 people")
    assert "Erased 4 rows" in hushpick("dataset erase people leavers.txt --yes", says="found for nobody.").out
    for spoiled in (b"cy\n\xff\n", b"cy\nb\0o\n"):
        hushpick("dataset erase people - --yes", 6, "line 2", stdin=spoiled)
    assert hushpick("dataset erase people - --yes --json", stdin=b"bo b").json["rows"] == 2
    assert [each["ROWS"] for each in records(hushpick("upload list people").out)] == ["1", "1"]


def test_each_period_has_its_own_budget(hushpick):
    hushpick("dataset create rides --budget 1 --budget-per period --agent rider --ground-set sites --figures")
    assert dict(rows(hushpick("dataset set rides --keep-days 400").out))["Keep days"] == "400"
    hushpick("dataset upload rides april.csv", 6, "--period ")
    hushpick("dataset upload rides april.csv --period 04")
    # A sketch of a few riders would be too coarse to serve the job.
    crowd = "".join(f"r{at},{place}\n" for at, place in enumerate(city(8000).decode().splitlines()[1:]))
    hushpick.write("crowd.csv", f"rider,lat,lon\n{crowd}")
    hushpick("dataset upload rides crowd.csv --period 05")
    job = "--radius 500 --rank 2"
    hushpick(f"run --dataset rides {job} --epsilon 0.5", 6, "--periods 05")
    assert (
        "epsilon 0.5 in each of 04, 05"
        in hushpick(f"run --dataset rides {job} --epsilon 0.5 --periods 04,05").out
    )
    sketch = hushpick("sketch create --dataset rides --epsilon 0.25 --periods 05").out.strip()
    plan = hushpick(f"run --sketch {sketch} {job} --print-id").out.strip()
    assert "epsilon 0.125 in 05" in hushpick(f"figure --job {plan} --epsilon 0.125").out
    left = [(each["PERIOD"], each["LEFT"]) for each in records(hushpick("budget rides").out)]
    assert left == [("04", "0.5"), ("05", "0.125")]
    assert [each["PERIOD"] for each in records(hushpick("ledger rides").out)] == ["04", "05", "05", "05"]


def test_the_owner_sees_and_reclaims_what_a_token_stores(hushpick, shared):
    guest = shared.using(hushpick("token create guest --dataset open --quota 20K").out.strip())
    guest.ground_set(city(40, ids=True), name="theirs")
    guest.run(job_body("open", [{"id": "a", "name": "x" * 5000, "lat": 40.7, "lon": -74}], None))
    hushpick.write("many.csv", city(2000, ids=True))
    hushpick("groundset upload many many.csv", 6, "quota", HUSHPICK_TOKEN=guest.token)

    def stored():
        return next(each["STORED"] for each in records(hushpick("token list").out) if each["NAME"] == "guest")

    assert re.fullmatch(r"[\d.]+ KiB of 20 KiB", stored())
    assert "1 ended job," in hushpick("job clear --by guest").out
    hushpick("groundset delete theirs")
    assert re.fullmatch(r"\d+ bytes of 20 KiB", stored())


def test_a_held_job_says_so(hushpick, shared):
    analyst = shared.grant("pickups").token
    job = f"run {MAIN_JOB} --epsilon 1"
    assert "Held for" in hushpick(f"{job} --dry-run", HUSHPICK_TOKEN=analyst).out
    hushpick("dataset set pickups --release-seconds 0")
    assert "Held for" not in hushpick(f"{job} --dry-run", HUSHPICK_TOKEN=analyst).out
    hushpick("dataset set pickups --release-seconds 600")
    hushpick(f"{job} --timeout 0", 10, "is held until", HUSHPICK_TOKEN=analyst)
