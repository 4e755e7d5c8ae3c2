"""Uploads can be listed, labelled and removed, expire under keep_days, and carry counts and weights."""

import json
import os
import re
import subprocess

import pytest
from contract import ROOT
from harness import agents_in, city, job_body
from riders import EVERYWHERE, SITE, check, database_of, erase, rows_of, traces, trips, upload, uploads
from test_upgrade import as_far_as

DAY = 86400000


def test_uploads_are_listed_in_pages_and_labelled(shared):
    name = shared.dataset()
    path = f"/v1/datasets/{name}/uploads"
    ids = [upload(shared, name, trips(range(size), size), f"label=file+{size}") for size in (3, 1, 2)]
    listed = shared.listed(f"{path}?limit=2", "uploads")
    assert [(each["id"], each["rows"], each["label"], each["period"]) for each in listed] == [
        (ids[0], 3, "file 3", None),
        (ids[1], 1, "file 1", None),
        (ids[2], 2, "file 2", None),
    ]
    again = shared.post(f"/v1/datasets/{name}/agents", trips([0])).expect(200)
    assert again["duplicate"] and again["upload"] == ids[1]
    assert shared.post(f"/v1/datasets/{name}/agents?dry_run=1", trips([9])).expect(200)["upload"] is None

    for label in ("<b>März</b> '; --", None):
        assert shared.patch(f"{path}/{ids[1]}", {"label": label}).expect(200) == {**listed[1], "label": label}
        assert [each["label"] for each in uploads(shared, name)] == ["file 3", label, "file 2"]
    for body in ({}, {"label": ""}, {"label": 1}, {"label": "a\x1b[2J"}, {"label": "é" * 101}):
        shared.patch(f"{path}/{ids[1]}", body).problem(422, "invalid", "`label`")
    shared.post(f"/v1/datasets/{name}/agents?label=a%0Ab", trips([9])).problem(422, "invalid", "`label`")
    for unknown in ("4", "0", "01", "1x", "9" * 30):
        shared.patch(f"{path}/{unknown}", {"label": "x"}).problem(404, "not_found", "no upload")
        shared.delete(f"{path}/{unknown}").problem(404, "not_found", "no upload")


def test_a_removed_file_is_gone_and_may_come_again(daemon):
    name = daemon.dataset(trips(range(10)), public=True)
    wrong = upload(daemon, name, trips(range(10, 40000)))
    assert agents_in(daemon, name) == 40000 and traces(daemon, name, 39999) == [True, True]
    daemon.delete(f"/v1/datasets/{name}/uploads/{wrong}").expect(204)
    assert agents_in(daemon, name) == 10 and rows_of(daemon, name) == [10]
    assert traces(daemon, name, 10) == traces(daemon, name, 39999) == [False, False]

    # Its id is not used again, so a late retry of the removal takes nothing else.
    assert upload(daemon, name, trips(range(10, 40000))) != wrong
    daemon.delete(f"/v1/datasets/{name}/uploads/{wrong}").problem(404, "not_found")
    assert agents_in(daemon, name) == 40000
    check(daemon)


def test_a_wrong_first_file_leaves_no_rule_behind(shared):
    name = shared.dataset()
    named, unnamed = upload(shared, name, trips([1])), b"lat,lon\n1.5,2.5\n"
    shared.post(f"/v1/datasets/{name}/agents", unnamed).expect(409, 422)
    shared.delete(f"/v1/datasets/{name}/uploads/{named}").expect(204)
    upload(shared, name, unnamed)


def test_a_removal_refunds_nothing(shared):
    name = shared.dataset(trips(range(5)))
    job = shared.run(job_body(name, SITE + [{"id": "b", "lat": 41, "lon": -74}], 0.5, rank=1))
    shared.delete(f"/v1/datasets/{name}/uploads/1").expect(204)
    assert shared.get(f"/v1/datasets/{name}").expect(200)["spent"]["epsilon"] == 0.5
    assert shared.get(f"/v1/jobs/{job['id']}").expect(200) == job


def backdate(daemon, ages):
    with database_of(daemon) as database:
        for sequence, days in enumerate(ages, 1):
            database.execute(
                "UPDATE uploads SET created_at = created_at - ? WHERE sequence = ?",
                [int(days * DAY), sequence],
            )


def test_old_rows_go_at_a_start_and_when_keep_days_is_lowered(daemon):
    name, kept = daemon.dataset(public=True, keep_days=30), daemon.dataset(public=True)
    for dataset, first in ((name, 0), (kept, 100)):
        for size in (1, 2, 3):
            upload(daemon, dataset, trips(range(first + 10 * size, first + 11 * size)))
    daemon.stop()
    backdate(daemon, [30.01, 29.99, 5])
    daemon.start()
    assert rows_of(daemon, name) == [2, 3] and agents_in(daemon, name) == 5
    assert traces(daemon, name, 10) == [False, False]

    daemon.patch(f"/v1/datasets/{name}", {"keep_days": 7}).expect(200)
    assert rows_of(daemon, name) == [3] and agents_in(daemon, name) == 3
    assert traces(daemon, name, 20) == [False, False] and traces(daemon, name, 30) == [True, True]
    assert rows_of(daemon, kept) == [1, 2, 3]
    check(daemon)


def zones(*rows):
    return "agent,lat,lon,people\n" + "".join(f"{zone},40.5,{-74 - at},{count}\n" for zone, at, count in rows)


def test_a_count_costs_one_row_and_is_the_file_written_out(shared):
    name = shared.dataset("lat,lon,n\n1.5,2.5,4000000000\n3.5,4.5,2\n", public=True, columns={"count": "n"})
    assert agents_in(shared, name) == 4000000002
    assert [(each["rows"], each["count"]) for each in uploads(shared, name)] == [(2, 4000000002)]
    too_many = "lat,lon,n\n" + "1.5,2.5,4000000000\n" * 50
    shared.post(f"/v1/datasets/{name}/agents", too_many).problem(413, "too_large", "200,000,000,000")

    ones = "lat,lon,n\n1.5,2.5,1\n3.5,4.5,1\n1.5,2.5,1\n"
    name = shared.dataset(ones, public=True, columns={"count": "n"})
    for counts, duplicate in (((2, 1), True), ((1, 2), False)):
        file = "lat,lon,n\n1.5,2.5,{}\n3.5,4.5,{}\n".format(*counts)
        answer = shared.post(f"/v1/datasets/{name}/agents?count=n&dry_run=1", file).expect(200)
        assert answer["duplicate"] == duplicate


def test_an_id_has_one_count(shared):
    name = shared.dataset(
        zones(("A", 0, 100), ("B", 0, 1), ("A", 1, 100)), public=True, columns={"count": "people"}
    )
    path = f"/v1/datasets/{name}/agents"
    assert agents_in(shared, name) == 101
    problem = shared.post(path, zones(("C", 0, 1), ("D", 0, 2), ("C", 1, 3))).problem(422, "bad_row", '"C"')
    assert problem["line"] == 4
    for query in ("", "?dry_run=1"):
        for rows in ([("C", 0, 5), ("A", 2, 120)], [("C", 0, 5), ("B", 2, 2)]):
            shared.post(path + query, zones(*rows)).problem(409, "conflict", "row 2 of this file")
    upload(shared, name, zones(("A", 2, 100), ("C", 0, 5)))
    assert agents_in(shared, name) == 106
    assert erase(shared, name, "A")["rows"] == 3 and agents_in(shared, name) == 6
    check(shared)


def test_an_agent_has_its_largest_weight_cut_to_the_maximum(shared):
    def spenders(**spent):
        return json.dumps(
            [{"agent": who, "lat": 1.5, "lon": 2.5, "spend": sum} for who, sum in spent.items()]
        )

    name = shared.dataset(
        spenders(a=10, b=900, c=0), public=True, columns={"weight": "spend"}, max_weight=100
    )
    body = {"dataset": name, "ground_set": SITE, "objective": EVERYWHERE, "selected": ["a"]}
    assert shared.post("/v1/evaluations", body).expect(200)["value"] == pytest.approx(1.1, abs=1e-5)
    upload(shared, name, spenders(a=50, b=20))
    assert shared.post("/v1/evaluations", body).expect(200)["value"] == pytest.approx(1.5, abs=1e-5)


def test_the_commands_of_the_manual(daemon, tmp_path):
    page = (ROOT / "docs/datasets.md").read_text()
    for file, month in (("april.csv", 4), ("may.csv", 5), ("may-corrected.csv", 6)):
        (tmp_path / file).write_bytes(trips(range(1000), month).replace(b"agent", b"rider"))
    (tmp_path / "sites.csv").write_bytes(city(5, ids=True))
    script = "".join(re.findall(r"```sh\n(.*?)```", page, re.S)).replace(
        "curl -sS", "curl -sS --fail-with-body"
    )
    env = {**os.environ, "HUSHPICK_URL": daemon.url, "HUSHPICK_TOKEN": daemon.token}
    shown = subprocess.check_output(["bash", "-ec", script], cwd=tmp_path, env=env, text=True)
    answers = [json.loads(line) for line in shown.splitlines()]
    for printed in re.findall(r"```json\n(.*?)```", page, re.S):
        wanted = json.loads(re.sub(r'"at": ?"[^"]*",', "", printed))
        assert wanted in [as_far_as(answer, wanted) for answer in answers]
    assert [each["remaining"]["epsilon"] for each in answers[-1]["periods"].values()] == [0.75, 0.75]
    assert answers[-1]["loss"]["epsilon"] == 0.5
