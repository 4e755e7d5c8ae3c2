"""With a budget for each period, a job pays in each period that it reads, and reads no other."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest
from harness import city, job_body
from riders import census, check, erase, rows_of, traces, trips, upload, uploads

MONTHS = [f"2026-{month:02}" for month in range(1, 13)]


@pytest.fixture(scope="module")
def sites(shared):
    return shared.ground_set(city(6, ids=True))


def monthly(client, months=MONTHS[:3], **declaration):
    name = client.dataset(budget_per="period", **declaration)
    for at, month in enumerate(months):
        upload(client, name, trips(range(at + 2), at), f"period={month}")
    return name


def spending(client, name, part="spent"):
    periods = client.get(f"/v1/datasets/{name}").expect(200)["periods"]
    return [period[part]["epsilon"] for period in periods.values()]


def test_a_year(daemon):
    name = daemon.dataset(budget={"epsilon": 1}, budget_per="period")
    sites, analyst = daemon.ground_set(city(6, ids=True)), daemon.grant(name, share={"epsilon": 0.6})
    entries, spent = [], Counter()

    def paid(job, epsilon, *months):
        assert (job["periods"], job["charged"]["epsilon"]) == (list(months), float(epsilon))
        entries.extend((job["id"], month, float(epsilon)) for month in months)
        spent.update(dict.fromkeys(months, Decimal(epsilon)))
        ledger_is_exact()

    def ledger_is_exact():
        ledger = analyst.listed(f"/v1/datasets/{name}/ledger", "entries")
        assert [(entry["job"], entry["period"], entry["epsilon"]) for entry in ledger] == entries
        assert spending(analyst, name) == [float(each) for each in spent.values()]
        assert spending(analyst, name, "remaining") == [float(1 - each) for each in spent.values()]

    for at, month in enumerate(MONTHS):
        spent[month] = Decimal(0)
        if month == "2026-04":
            wrong = upload(daemon, name, trips(range(9000, 9050)), f"period={month}&label=wrong")
        upload(daemon, name, trips([17, *range(100 + at, 200)], at), f"period={month}&label={month}.csv")
        ledger_is_exact()
        paid(daemon.run(job_body(name, sites, 0.1, periods=[month])), "0.1", month)
        sketch = {"dataset": name, "ground_set": sites, "privacy": {"epsilon": 0.2}, "periods": [month]}
        sketch = daemon.run(sketch, "sketches")
        paid(sketch, "0.2", month)
        if month == "2026-05":
            daemon.delete(f"/v1/datasets/{name}/uploads/{wrong}").expect(204)
            ledger_is_exact()
        if month == "2026-09":
            wide = {"type": "facility", "scale": 100000}
            on_sketch = job_body(name, sites, None, sketch=sketch["id"], objective=wide)
            chosen = daemon.run(on_sketch)["selected"]
            assert erase(daemon, name, "R17")["rows"] == 9 and traces(daemon, name, 17) == [False, False]
            assert daemon.run(on_sketch)["selected"] == chosen
            daemon.restart()
            ledger_is_exact()

    quarter = MONTHS[9:]
    paid(analyst.run(job_body(name, sites, 0.6, periods=quarter[::-1])), "0.6", *quarter)
    daemon.post("/v1/jobs", job_body(name, sites, 0.2, periods=MONTHS)).problem(
        409, "budget_exhausted", "2026-10"
    )
    ledger_is_exact()
    paid(daemon.run(job_body(name, sites, 0.1, periods=MONTHS)), "0.1", *MONTHS)
    assert spending(daemon, name) == [0.4] * 9 + [1] * 3
    assert [(each["period"], each["rows"]) for each in uploads(daemon, name)] == [
        (month, 100 - at + (at >= 9)) for at, month in enumerate(MONTHS)
    ]
    check(daemon)


def test_a_job_reads_its_periods_and_takes_a_person_in_two_as_two(shared):
    name = monthly(shared, figures=True)
    upload(shared, name, trips([0, 7]), "period=2026-01")
    for months, agents in (([0], 3), ([1], 3), ([2], 4), ([0, 2], 7), ([0, 1, 2], 10), ([0], 3)):
        assert census(shared, name, periods=[MONTHS[at] for at in months]) == agents


def test_a_period_is_not_taken_for_one_whose_name_it_is_part_of(shared):
    name = monthly(shared, ["1", "11", "1.1"], figures=True)
    assert [census(shared, name, periods=[period]) for period in ("1", "11", "1.1")] == [2, 3, 4]
    assert spending(shared, name) == [100] * 3


def test_a_share_is_for_each_period(shared, sites):
    name = monthly(shared, budget={"epsilon": 1})
    analyst = shared.grant(name, share={"epsilon": 0.5})
    analyst.run(job_body(name, sites, 0.4, periods=MONTHS[:1]))
    shared.run(job_body(name, sites, 0.7, periods=MONTHS[1:2]))
    assert spending(analyst, name, "available") == [0.1, 0.3, 0.5]

    body = job_body(name, sites, 0.2, periods=MONTHS[:3])
    estimate = analyst.post("/v1/estimates", body).expect(200)
    assert not estimate["fits"] and estimate["remaining"]["epsilon"] == 0.1
    refusal = analyst.post("/v1/jobs", body).problem(
        409, "budget_exhausted", f"share of {name} in the period 2026-01"
    )
    assert refusal["remaining"]["epsilon"] == 0.1
    body["periods"] = MONTHS[1:3]
    assert analyst.post("/v1/estimates", body).expect(200)["remaining_after"]["epsilon"] == 0.1
    analyst.run(body)
    assert spending(shared, name) == [0.4, 0.9, 0.2]


def test_racing_jobs_pay_in_all_their_periods_or_in_none(shared, sites):
    name = monthly(shared, budget={"epsilon": 1})
    bodies = [job_body(name, sites, 0.1, periods=MONTHS[at % 2 : at % 2 + 2]) for at in range(24)]
    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(lambda body: shared.post("/v1/jobs?wait=60", body), bodies))
    paid = Counter(month for reply in replies if reply.status == 200 for month in reply.json["periods"])
    assert paid["2026-02"] == 10 and spending(shared, name) == [paid[month] / 10 for month in MONTHS[:3]]


def test_nothing_gives_a_period_a_fresh_budget(shared, sites):
    declaration = {"kind": "points", "budget": {"epsilon": 1}, "budget_per": "period"}
    name = monthly(shared, budget={"epsilon": 1})
    path, body = f"/v1/datasets/{name}", job_body(name, sites, 0.75, periods=["2026-01"], insist=True)
    shared.run(body)
    shared.delete(f"{path}/uploads/1").expect(204)
    upload(shared, name, trips(range(2), 0), "period=2026-01")
    shared.post("/v1/jobs", body).problem(409, "budget_exhausted")

    shared.patch(path, {"budget": {"epsilon": 0.7}}).problem(409, "conflict", "0.75")
    shared.patch(path, {"budget_per": "dataset"}).problem(422, "invalid", "fixed")
    assert shared.patch(path, {"budget": {"epsilon": 0.8}}).expect(200)["remaining"]["epsilon"] == 0.05
    assert spending(shared, name, "remaining") == [0.05, 0.8, 0.8]

    shared.delete(path).expect(204)
    shared.put(path, {**declaration, "budget_per": "dataset"}).problem(409, "conflict", "`budget_per`")
    shared.put(path, declaration).expect(201)
    shared.post("/v1/jobs", body).problem(409, "budget_exhausted")
    check(shared)


def test_the_same_rows_are_a_duplicate_within_a_period_and_refused_across(shared):
    name = monthly(shared)
    path = f"/v1/datasets/{name}/agents?period="
    assert shared.post(path + "2026-01", trips(range(2), 0)).expect(200)["duplicate"]
    for query in ("2026-1", "2026-1&dry_run=1"):
        shared.post(path + query, trips([1, 0], 0)).problem(409, "conflict", "2026-01 has exactly these rows")
    assert "2026-1" not in shared.get(f"/v1/datasets/{name}").expect(200)["periods"]

    for duplicate in (False, True):
        answer = shared.post(path + "2026-04&batch=others", trips(range(2), 0)).expect(200)
        assert answer["duplicate"] == duplicate
    assert shared.post(path + "2026-04", trips(range(2), 0)).expect(200)["duplicate"]
    shared.post(path + "2026-4&batch=others", trips(range(2), 0)).problem(409, "conflict", "2026-04")


def test_a_file_without_rows_opens_its_period_and_a_dry_run_does_not(shared, sites):
    name = monthly(shared, [])
    shared.post(f"/v1/datasets/{name}/agents?period=may&dry_run=1", trips([1])).expect(200)
    shared.post("/v1/jobs", job_body(name, sites, periods=["may"])).problem(422, "invalid", "no periods yet")
    shared.post(f"/v1/datasets/{name}/agents?period=may", trips([])).expect(200)
    assert len(shared.run(job_body(name, sites, periods=["may"], insist=True))["selected"]) == 3
    assert rows_of(shared, name) == []


def test_mistakes_are_refused_uncharged(shared, sites):
    name, plain = monthly(shared), shared.dataset(trips([1]))
    for dataset, query, says in (
        (name, "", "?period="),
        (name, "period=a,b", "must be a name"),
        (name, "period=", "is empty"),
        (plain, "period=may", "budget_per"),
    ):
        shared.post(f"/v1/datasets/{dataset}/agents?{query}", trips([8])).problem(422, "invalid", says)
    for dataset, periods, says in (
        (name, None, '["2026-03"]'),
        (name, [], "not empty"),
        (name, "2026-01", "a list"),
        (name, ["2026-1"], "nearest is 2026-01"),
        (name, ["2026-01,2026-02"], "`periods[0]`"),
        (name, ["2026-01", "2026-01"], "twice"),
        (plain, ["2026-01"], "budget_per"),
    ):
        shared.post("/v1/jobs", job_body(dataset, sites, periods=periods)).problem(422, "invalid", says)
    inline = {"name": "inline", "kind": "points", "budget": {"epsilon": 1}, "budget_per": "period"}
    inline["agents"] = [{"lat": 1, "lon": 2}]
    shared.post("/v1/jobs", job_body(inline, sites, None, algorithm="random")).problem(
        422, "invalid", "no period"
    )
    assert spending(shared, name) == [0] * 3

    # What reads no agents needs no period.
    assert shared.run(job_body(name, sites, None, algorithm="random"))["charged"]["epsilon"] == 0
    check(shared)
