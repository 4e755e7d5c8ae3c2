"""A dataset's statement is true in every state, and its ledger downloads as CSV."""

import csv
import io
import json
import math
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest
from harness import city, job_body, wait_until
from riders import EVERYWHERE, check, database_of, erase, trips, upload
from terminal import Shell
from test_backup import back_up
from test_upgrade import unpack

SITES = city(9, ids=True)
HOSTILE = '=HYPERLINK("x"), <b>é\u202e'


def statement(client, name):
    return client.get(f"/v1/datasets/{name}/statement").expect(200)


def words(stated):
    """A line for each paragraph, and for each row of a table."""
    parts = [part for section in stated["sections"] for part in section["parts"]]
    return "\n".join(
        part if isinstance(part, str) else "\n".join(map(" | ".join, part["rows"])) for part in parts
    )


def spending(stated):
    return {(each["by"], each["purpose"], each["jobs"], each["epsilon"]) for each in stated["spending"]}


def erasures(stated):
    """Added up over the days, in case the test runs at midnight."""
    found = {}
    for each in stated["erasures"]:
        found[each["type"]] = found.get(each["type"], 0) + each["count"]
    return found


def ledger(client, name, query=""):
    reply = client.get(f"/v1/datasets/{name}/ledger?format=csv{query}")
    return list(csv.DictReader(io.StringIO(reply.expect(200).decode())))


def job_with_delta(name, epsilon, delta, **more):
    body = job_body(name, "sites", algorithm="greedy", calibration="published", **more)
    return {**body, "privacy": {"epsilon": epsilon, "delta": delta}}


def test_it_is_for_the_owner(shared):
    name = shared.dataset()
    for other in (shared.grant(name), shared.grant(role="monitor")):
        other.get(f"/v1/datasets/{name}/statement").problem(403, "forbidden")
    shared.get("/v1/datasets/absent/statement").problem(404, "not_found")
    said = words(statement(shared, name))
    assert "Nothing has been spent" in said and "holds no rows" in said and "None has been carried" in said


def test_it_says_who_spent_what_and_what_has_left(daemon):
    name = daemon.dataset(trips(range(437)), budget={"epsilon": 1}, figures=True, keep_days=90)
    sites = daemon.ground_set(SITES, "sites")
    ann = daemon.grant(name, name="ann", share={"epsilon": 0.5})
    ann.run(job_body(name, sites, 0.1, label=HOSTILE))
    ann.run(job_body(name, sites, 0.2))
    daemon.delete("/v1/tokens/ann").expect(204)
    daemon.grant(name, name="ann").run(job_body(name, sites, 0.05))
    sketches = [daemon.sketch(name, sites, 0.1) for _ in range(2)]
    daemon.run(job_body(name, sites, None, sketch=sketches[0], objective=EVERYWHERE))
    figure = {"dataset": name, "ground_set": sites, "objective": EVERYWHERE, "selected": ["s1"]}
    daemon.run({**figure, "privacy": {"epsilon": 0.15}}, "figures")
    daemon.delete(f"/v1/sketches/{sketches[0]}").expect(204)
    daemon.delete(f"/v1/groundsets/{sites}").expect(204)
    daemon.delete("/v1/requests").expect(200)
    daemon.patch(f"/v1/datasets/{name}", {"budget": {"epsilon": 2}}).expect(200)

    stated = statement(daemon, name)
    assert spending(stated) == {
        ("ann", "selection", 2, 0.3),
        ("ann", "selection", 1, 0.05),
        ("owner", "sketch", 2, 0.2),
        ("owner", "figure", 1, 0.15),
    }
    assert stated["loss"] == stated["spent"] == {"epsilon": 0.7, "delta": 0}
    assert [each["epsilon"] for each in stated["budgets"]] == [1, 2]
    counts = {"paid": 6, "sets": 3, "sets_from_sketches": 1, "sketches": 2, "stored_sketches": 1}
    counts |= {"figures": 1, "censuses": 6, "refunded": 0, "unanswered": 0}
    assert {key: stated["jobs"][key] for key in counts} == counts
    said = words(stated)
    assert (
        "at most 74 times in 1,000" in said and "epsilon 0.7. Something" in said and "most 21 times" in said
    )
    assert 'same id (the column "agent")' in said and "erased 90 days after" in said
    assert "ann, revoked on 2" in said and "2 km. Label: " + HOSTILE in said
    assert "437" not in said


@pytest.mark.parametrize(
    ("declaration", "file", "query", "says", "never"),
    [
        ({}, "lat,lon\n1,2\n", "", "One person is one row", "same id"),
        ({"unit": "row"}, None, "", "One person is one row", "holds no rows"),
        ({"columns": {"agent": "who"}}, None, "", 'the column "who"', "one row"),
        ({}, "who,lat,lon\nx,1,2\n", "agent=who", 'the column "who"', "one row"),
        ({}, "lat,lon,n\n1,2,1\n", "count=n", "counted in 3 rows", "One person is"),
        ({}, "who,lat,lon,n\nx,1,2,5\n", "count=n&agent=who", "counted under 3 ids", "One person is"),
        ({"max_weight": 2}, "lat,lon,w\n1,2,1\n", "weight=w&unit=row", "larger weight", "carry counts"),
        ({"neighbours": "replace"}, None, "", "is in the dataset is not hidden", "whether or not"),
        ({"groups": {"g": {"column": "c", "values": ["x"]}}}, None, "", "into groups", "weight"),
        ({"expected_agents": 5000}, None, "", "about 5000 people", "not hidden"),
        ({"budget": {"epsilon": 1}}, None, "", "at most 28 times", "Delta"),
        ({"budget": {"epsilon": 1, "delta": 0.1}}, None, "", "at most 128 times", "next to nothing"),
        ({"budget": {"epsilon": 1000000}}, None, "", "next to nothing", "times in 1,000"),
        ({"public": True}, "lat,lon\n1,2\n", "", "no guarantee", "epsilon"),
    ],
)
def test_it_follows_the_declaration_and_the_uploads(shared, declaration, file, query, says, never):
    name = shared.dataset(**declaration)
    if file:
        upload(shared, name, file, query)
    said = words(statement(shared, name))
    assert says in said and never not in said


def test_someone_in_every_period_has_lost_the_sum_and_more_than_the_sum_of_deltas(daemon):
    name = daemon.dataset(budget={"epsilon": 2, "delta": 0.001}, budget_per="period")
    daemon.ground_set(SITES, "sites")
    months = ["m1", "m2", "epsilon"]
    for month, period in enumerate(months):
        upload(daemon, name, trips(range(9), month), f"period={period}")
    daemon.run(job_with_delta(name, 0.25, 1e-6, periods=["m1"]))
    assert statement(daemon, name)["loss"] == {"epsilon": 0.25, "delta": 1e-6}

    daemon.run(job_with_delta(name, 1, 1e-5, periods=months))
    stated = statement(daemon, name)
    assert stated["spent"]["epsilon"] == 1.25 and stated["loss"]["epsilon"] == 3.25
    assert 1e-6 + 1e-5 * (1 + math.e + math.e**2) < stated["loss"]["delta"] < 1.01 * (1e-6 + 3e-5 * math.e**2)
    assert spending(stated) == {("owner", "selection", 2, 3.25)}
    assert [stated["periods"][period]["spent"]["epsilon"] for period in months] == [1.25, 1, 1]
    assert "every period has lost at most epsilon 3.25" in words(stated)
    assert "in each of 3 periods" in words(stated)


def test_deltas_that_add_up_to_more_than_one_stop_there(daemon):
    name = daemon.dataset(budget={"epsilon": 1, "delta": 0.99}, budget_per="period")
    daemon.ground_set(SITES, "sites")
    months = [f"m{month}" for month in range(30)]
    for month, period in enumerate(months):
        upload(daemon, name, trips(range(3), month), f"period={period}")
    daemon.run(job_with_delta(name, 1, 0.5, periods=months))
    assert statement(daemon, name)["loss"] == {"epsilon": 30, "delta": 1}


def test_a_refund_is_not_counted_and_a_job_that_had_begun_is(launch):
    daemon = launch(workers=1)
    name, sites = daemon.dataset(city(50), release_seconds=600), daemon.ground_set(SITES)
    ann = daemon.grant(name, name="ann")
    jobs = [ann.post("/v1/jobs", job_body(name, sites, 0.5)).expect(202)["id"] for _ in range(4)]
    wait_until(lambda: daemon.get(f"/v1/jobs/{jobs[0]}").expect(200)["state"] == "running")
    paid = [daemon.delete(f"/v1/jobs/{job}").expect(200)["charged"]["epsilon"] for job in reversed(jobs)]
    count = paid.count(0.5)
    assert 0 < count < 4
    stated = statement(daemon, name)
    assert spending(stated) == {("ann", "selection", count, count / 2)}
    assert [stated["jobs"][key] for key in ("refunded", "unanswered", "sets")] == [4 - count, count, 0]
    assert len(stated["latest_jobs"]) == count and ": cancelled" in words(stated)
    assert sum(Decimal(row["epsilon"]) for row in ledger(ann, name)) == Decimal(count) / 2


def test_answers_that_were_not_held_are_owned_up_to_and_only_the_last_jobs_are_listed(daemon):
    name, sites = daemon.dataset(city(50)), daemon.ground_set(SITES)
    first = daemon.run(job_body(name, sites))
    assert statement(daemon, name)["jobs"]["unhidden"] == first.get("overran", 0)
    daemon.patch(f"/v1/datasets/{name}", {"release_seconds": 0}).expect(200)
    last = [daemon.run(job_body(name, sites, rank=1))["id"] for _ in range(50)]
    stated = statement(daemon, name)
    assert stated["jobs"]["unhidden"] >= 50 and "was not hidden" in words(stated)
    assert [job["id"] for job in stated["latest_jobs"]] == last[::-1] and "the last 50" in words(stated)


def test_it_lists_who_holds_access_and_who_did(daemon):
    name, sites = daemon.dataset(city(50)), daemon.ground_set(SITES)
    daemon.grant(name, name="before").run(job_body(name, sites))
    daemon.delete(f"/v1/datasets/{name}").expect(204)
    daemon.dataset(name=name)
    later = (datetime.now(UTC) + timedelta(days=9)).strftime("%Y-%m-%dT%H:%M:%SZ")
    daemon.grant(name, name="sharing", share={"epsilon": 0.25}, expires_at=later)
    daemon.grant(name, name="outside", access="sketches")
    daemon.grant("other", name="stranger")
    daemon.grant(role="monitor", name="watch")
    for token in ("gone", "old"):
        daemon.grant(name, name=token)
    daemon.delete("/v1/tokens/gone").expect(204)
    with database_of(daemon) as database:
        database.execute("UPDATE tokens SET expires_at = 86400000 WHERE name = 'old'")

    stated = statement(daemon, name)
    valid = dict.fromkeys(["owner", "sharing", "outside", "watch"], "valid")
    states = {**valid, "before": "ungranted", "gone": "revoked", "old": "expired"}
    assert {token["name"]: token["state"] for token in stated["tokens"]} == states
    (table,) = (part for part in stated["sections"][5]["parts"] if isinstance(part, dict))
    rows = {row[0]: row for row in table["rows"]}
    assert rows["sharing"][2] == "epsilon 0.25" and rows["sharing"][4] == f"Expires on {later[:10]}"
    assert {rows[token][2] for token in ("outside", "watch", "gone", "old", "before")} == {"nothing"}
    assert "may have had no ids" in words(stated)


def test_erasures_are_recorded_without_the_person_and_outlive_the_dataset(daemon):
    found, missed = daemon.dataset(trips(range(9))), daemon.dataset(trips(range(20, 29)))
    assert [erase(daemon, name, "R7", "R8", "R7")["rows"] for name in (found, missed)] == [2, 0]
    with database_of(daemon) as database:
        records = database.execute("SELECT * FROM erasures").fetchall()
    assert [record[2:] for record in records] == [("people", 1, 2, None)] * 2

    second = upload(daemon, found, trips(range(9), 2), "replace=1")
    daemon.delete(f"/v1/datasets/{found}/uploads/{second}").expect(204)
    upload(daemon, found, trips(range(9), 3))
    daemon.post(f"/v1/datasets/{found}/agents?replace=period", "agent,lat,lon\nx,y,z\n").expect(422)
    with database_of(daemon) as database:
        database.execute("UPDATE uploads SET created_at = 0")
    assert "oldest arrived on 1970-01-01" in words(statement(daemon, found))
    daemon.patch(f"/v1/datasets/{found}", {"keep_days": 1}).expect(200)
    assert erasures(statement(daemon, found)) == {"people": 2, "upload": 3}

    daemon.delete(f"/v1/datasets/{found}").expect(204)
    stated = statement(daemon, found)
    assert erasures(stated) == {"people": 2, "upload": 3, "dataset": 1} and stated["deleted_at"]
    assert "R7" not in json.dumps(stated) and "was deleted on" in words(stated)
    check(daemon)


@pytest.mark.parametrize(("first", "warns"), [(city(9), True), (trips(range(9)), False)], ids=["rows", "ids"])
def test_it_remembers_that_a_replaced_upload_had_no_ids(daemon, first, warns):
    name = daemon.dataset(first)
    daemon.run(job_body(name, daemon.ground_set(SITES)))
    upload(daemon, name, trips(range(9), 2), "replace=1")
    said = words(statement(daemon, name))
    assert "same id" in said and ("only single rows" in said) == warns


def test_a_restored_dataset_says_that_it_is_incomplete(daemon, tmp_path):
    name = daemon.dataset(city(50), budget={"epsilon": 5})
    with back_up(daemon, tmp_path / "restored") as restored:
        said = words(statement(restored, name))
        assert "This statement is incomplete" in said and "Nothing has been spent" not in said
        restored.post(f"/v1/datasets/{name}/ledger", {"epsilon": 1.5}).expect(200)
        stated = statement(restored, name)
        assert spending(stated) == {("owner", "restore", 0, 1.5)} and stated["loss"]["epsilon"] == 1.5
        assert "incomplete" not in words(stated) and "left out here" in words(stated)


@pytest.mark.parametrize("release", ["1", "1.1"])
def test_an_earlier_releases_folder_says_what_it_never_stored(tmp_path, release):
    with unpack(tmp_path, release) as old:
        for dataset in old.listed("/v1/datasets", "datasets"):
            stated = statement(old, dataset["name"])
            assert "did not store when" in words(stated) and stated.get("spent") == dataset.get("spent")
            if not dataset["public"]:
                entries = ledger(old, dataset["name"])
                assert stated["loss"]["epsilon"] == float(sum(Decimal(row["epsilon"]) for row in entries))
        if release == "1.1":
            assert erasures(statement(old, "monthly")) == {"upload": 1, "unrecorded": 0}
            assert "counts of people" in statement(old, "points")["sections"][0]["parts"][0]
        else:
            assert statement(old, "pickups")["stored"]["by_id"]
        assert statement(old, old.dataset())["erasures"] == []


def test_the_ledger_downloads_whole_and_holds_no_formula(daemon):
    name, sites = daemon.dataset(budget_per="period", budget={"epsilon": 1}), daemon.ground_set(SITES)
    months = [f"m{month:02}" for month in range(60)]
    for month, period in enumerate(months):
        upload(daemon, name, trips(range(3), month), f"period={period}")
    jobs = [daemon.run(job_body(name, sites, 1e-3, periods=months, label=HOSTILE))["id"] for _ in range(2)]
    rows = ledger(daemon.grant(name), name)
    entries = daemon.listed(f"/v1/datasets/{name}/ledger", "entries")
    assert [(row["at"], row["job"], row["period"]) for row in rows] == [
        (entry["at"], entry["job"], entry["period"]) for entry in entries
    ]
    expected = ["120", entries[-1]["at"], "charge", "owner", "m59", "0.001", "0", "1", "0", jobs[1]]
    assert list(rows[-1].values()) == [*expected, "selection", sites, "'" + HOSTILE]
    assert ledger(daemon, name, "&limit=2&after=7") == rows[7:9]
    path = f"/v1/datasets/{name}/ledger?format=csv"
    daemon.grant(name, access="sketches").get(path).problem(403, "forbidden")
    daemon.grant("other").get(path).problem(404, "not_found")
    assert ledger(daemon, daemon.dataset(public=True)) == []


def test_a_ledger_that_is_too_long_is_refused_and_comes_in_pages(daemon):
    name = daemon.dataset(budget={"epsilon": 1})
    daemon.grant(role="owner", name="n" * 64)
    with database_of(daemon) as database:
        database.execute("DROP TRIGGER ledger_adds_up")
        database.execute(
            "WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 300000) "
            "INSERT INTO ledger SELECT ?, n, 'restore', NULL, 2, NULL, 0, 1, 0, 1000000000, 0, n, 0, 0, 0, "
            "'' FROM numbers",
            [name],
        )
    daemon.get(f"/v1/datasets/{name}/ledger?format=csv").problem(413, "too_large", "?after=")
    assert len(ledger(daemon, name, "&after=299000")) == 1000
    assert statement(daemon, name)["loss"]["epsilon"] == 0.0003


def test_the_client_prints_both(daemon, tmp_path):
    name, sites = daemon.dataset(city(50), budget={"epsilon": 1}), daemon.ground_set(SITES)
    daemon.run(job_body(name, sites, 0.25, label=HOSTILE))
    shell = Shell(tmp_path, daemon.url, daemon.token)
    stated, printed = shell(f"statement {name} --json").json, shell(f"statement {name}").out
    for line in words(stated).replace("\u202e", "\\u202e").splitlines():
        assert " ".join(line.replace(" | ", " ").split()) in " ".join(printed.split())

    as_csv = f"ledger {name} --format csv"
    assert shell(as_csv).out == daemon.get(f"/v1/datasets/{name}/ledger?format=csv").text
    assert "\u202e" not in shell.on_terminal(as_csv)
    shell(f"{as_csv} --json", 2, "--json")


@pytest.mark.parametrize("group", ["ward", "wards"])
def test_a_question_that_is_cut_within_a_character_spoils_nothing(shared, group):
    ward = "ż" * 20
    name = shared.dataset(groups={group: {"column": "ward", "values": [ward]}}, release_seconds=0)
    shared.grant(name).run(job_body(name, shared.ground_set(SITES), where={group: [ward] * 100}))
    assert f"where {group} is {ward} or {ward}" in words(statement(shared, name))
