"""Groups: declaring and reading them, `where`, and figures by group."""

import random
from collections import defaultdict
from urllib.parse import urlencode

import pytest

HOURS = {"night": [22, 5], "morning": [5, 10]}
GROUPS = {
    "plan": {"column": "plan", "values": ["Subscriber", "Casual", "Staff"]},
    "time": {"column": "when", "hours": HOURS},
    "day": {"column": "when", "weekdays": {"weekend": ["sat", "sun"]}},
}
PLAN = {"plan": GROUPS["plan"]}
# Six sites on a meridian, 1,112 m apart.
SITES = [{"id": f"s{at}", "lat": 40 + at / 100, "lon": -74} for at in range(6)]
NEAR = {"type": "radius", "radius": 400}
ONE = {"type": "uniform", "rank": 1}
PAID = {"privacy": {"epsilon": 1}}


def trips(seed, people=60):
    """Each person has a few rows, in any groups, and a weight and a count of their own."""
    chance = random.Random(seed)
    return [
        {
            "rider": f"r{rider}",
            "n": count,
            "w": weight,
            "site": chance.randrange(6),
            "plan": chance.choice(["Subscriber", "Casual", ""]),
            "date": chance.randrange(1, 8),
            "hour": chance.randrange(24),
        }
        for rider in range(people)
        for count, weight in [(chance.randrange(1, 900), chance.randrange(1, 5))]
        for _ in range(chance.randrange(1, 7))
    ]


def names_of(row):
    time = "night" if row["hour"] >= 22 or row["hour"] < 5 else "morning" if row["hour"] < 10 else "other"
    # 1 June 2024 was a Saturday.
    return {"plan": row["plan"] or "other", "time": time, "day": "weekend" if row["date"] < 3 else "other"}


def file_of(rows, kind):
    what = "lat,lon" if kind == "points" else "item"
    cells = (lambda site: f"{SITES[site]['lat']},-74") if kind == "points" else (lambda site: f"s{site}")
    return f"rider,n,w,plan,when,{what}\n" + "".join(
        f"{row['rider']},{row['n']},{row['w']},{row['plan']},"
        f"2024-06-0{row['date']}T{row['hour']:02}:30:00+02:00,{cells(row['site'])}\n"
        for row in rows
    )


def model(rows, kind, chosen, where):
    """The value and the weight of the rows that match. A basket is the union of a person's."""
    of_rider = defaultdict(list)
    for row in rows:
        of_rider[row["rider"]].append(row)
    value = weight = 0
    for own in of_rider.values():
        served = [
            f"s{row['site']}" in chosen
            for row in own
            if all(names_of(row)[group] in names for group, names in where.items())
        ]
        share = own[0]["n"] * own[0]["w"] / 4 / len(own)
        weight += share * len(served)
        value += share * (sum(served) if kind == "points" else any(served) * len(served))
    return value, weight


def declare(client, rows, kind="points", **more):
    columns = {"agent": "rider", "count": "n", "weight": "w"}
    file = file_of(rows, kind) if rows else None
    name = client.dataset(file, kind, columns=columns, max_weight=4, groups=GROUPS, figures=True, **more)
    objective = NEAR if kind == "points" else {"type": "coverage"}
    return {"dataset": name, "ground_set": SITES, "objective": objective}


WHERES = [{"time": ["night"]}, {"plan": ["Casual", "other"], "day": ["other"]}, {"plan": ["Staff"]}]


@pytest.mark.parametrize("kind", ["points", "baskets"])
@pytest.mark.parametrize("neighbours", ["add-remove", "replace"])
def test_evaluations_and_figures_mean_the_same_by_a_group(shared, kind, neighbours):
    rows, chosen = trips(1), ["s1", "s4"]
    public = {**declare(shared, rows, kind, public=True), "selected": chosen}
    private = {**declare(shared, rows, kind, neighbours=neighbours), "selected": chosen}
    sharp = {"privacy": {"epsilon": 50}}
    for where in WHERES:
        value, weight = model(rows, kind, chosen, where)
        exact = shared.post("/v1/evaluations", {**public, "where": where}).expect(200)
        assert (exact["value"], exact["agents"]) == (pytest.approx(value), pytest.approx(weight, abs=0.51))
        figure = shared.run({**private, **sharp, "where": where}, "figures")["figure"]
        assert figure["agents"] == pytest.approx(weight, abs=3)
        assert not weight or figure["mean"] == pytest.approx(value / weight, abs=0.002)

    weekend = {"day": ["weekend"]}
    exact = shared.post("/v1/evaluations", {**public, "by": "time", "where": weekend}).expect(200)["parts"]
    answer = shared.run({**private, **sharp, "by": "time", "where": weekend, "baseline": ["s0"]}, "figures")
    assert (answer["charged"]["epsilon"], answer["where"], answer["parts_by"]) == (50, weekend, "time")
    assert list(exact) == list(answer["figure"]["parts"]) == ["night", "morning", "other"]
    for name, part in answer["figure"]["parts"].items():
        value, weight = model(rows, kind, chosen, {**weekend, "time": [name]})
        before = model(rows, kind, ["s0"], {**weekend, "time": [name]})[0]
        assert exact[name]["mean"] == pytest.approx(value / weight)
        assert (part["mean"], part["change"]["mean"]) == pytest.approx(
            (value / weight, (value - before) / weight), abs=0.005
        )
        assert part["agents"] == pytest.approx(weight, abs=3)


@pytest.mark.parametrize("kind", ["points", "baskets"])
def test_declaring_groups_changes_nothing_for_a_job_on_everyone(shared, kind):
    rows = trips(2)
    body = {**declare(shared, rows, kind, public=True), "selected": ["s2"]}
    for where in ({}, {"day": ["weekend", "other"]}):
        value = shared.post("/v1/evaluations", {**body, "where": where}).expect(200)["value"]
        assert value == pytest.approx(model(rows, kind, ["s2"], {})[0])


@pytest.mark.parametrize(
    ("kind", "objective", "rows"),
    [
        ("edges", "cut", "rider,plan,from,to\n1,Casual,a,b\n1,Staff,b,c\n1,Casual,c,d\n2,Staff,a,d\n"),
        (
            "ratings",
            "best-rating",
            "rider,plan,item,value\n1,Casual,a,0.5\n1,Staff,a,1\n1,Casual,c,1\n2,Staff,a,1\n",
        ),
    ],
)
def test_a_filter_keeps_the_shares_of_edges_and_ratings(shared, kind, objective, rows):
    name = shared.dataset(rows, kind, public=True, columns={"agent": "rider"}, groups=PLAN)
    body = {"dataset": name, "ground_set": list("abcd"), "objective": {"type": objective}, "selected": ["a"]}
    answer = shared.post("/v1/evaluations", {**body, "where": {"plan": "Casual"}}).expect(200)
    assert (answer["value"], answer["mean"]) == pytest.approx((1 / 3, 0.5))


def test_both_ends_of_a_trip_are_in_its_group(shared):
    file = "plan,a,b,c,d\nCasual,40,-74,40.01,-74\nStaff,40.01,-74,40.01,-74\nStaff,40.02,-74,40.03,-74\n"
    name = shared.dataset(
        file, public=True, unit="row", columns={"places": [["a", "b"], ["c", "d"]]}, groups=PLAN
    )
    body = {"dataset": name, "ground_set": SITES, "objective": NEAR, "selected": ["s0"], "by": "plan"}
    parts = shared.post("/v1/evaluations", body).expect(200)["parts"]
    assert parts["Casual"] == {"mean": 0.5, "agents": 1}
    assert (parts["Staff"], parts["Subscriber"]) == ({"mean": 0, "agents": 2}, {"agents": 0})


def crowds(**sizes):
    """People at each site, by plan."""
    return "plan,lat,lon,n\n" + "".join(
        f"{plan},{SITES[at]['lat']},-74,{count}\n"
        for plan, counts in sizes.items()
        for at, count in enumerate(counts)
    )


TOWN = crowds(Subscriber=[9000, 5000, 4000, 100, 100, 100], Casual=[100, 100, 100, 100, 300, 1500])


def town(client, **more):
    name = client.dataset(TOWN, columns={"count": "n"}, groups=PLAN, **more)
    return {"dataset": name, "ground_set": SITES, "objective": NEAR, "matroid": ONE}


def test_one_sketch_serves_every_group_and_an_empty_one_gets_everyones_plan(shared):
    job = town(shared, figures=True, expected_agents=10**7)
    assert shared.run({**job, **PAID, "where": {"plan": "Casual"}})["selected"] == ["s5"]
    job["sketch"] = shared.sketch(job["dataset"], SITES)
    previews = {
        plan: shared.post("/v1/previews", {**job, "where": {"plan": plan}}).expect(200)
        for plan in ("Subscriber", "Casual", "Staff")
    }
    assert [each["selected"] for each in previews.values()] == [["s0"], ["s5"], ["s0"]]
    assert previews["Casual"]["estimated_mean"] == pytest.approx(1500 / 2200, abs=0.05)
    assert previews["Casual"]["words"]["goal"].endswith("where plan is Casual")
    assert "estimated_mean" not in previews["Staff"]
    assert "plan for everyone" in previews["Staff"]["warnings"][0] and "warnings" not in previews["Casual"]
    answer = shared.run({**job, "by": "plan"})
    assert answer["estimated_mean"] == shared.run(job)["estimated_mean"]
    parts = answer["parts"]
    assert parts["Subscriber"]["mean"] == pytest.approx(9000 / 18300, abs=0.02)
    assert parts["Casual"]["agents"] == pytest.approx(2200, rel=0.1)
    assert "mean" not in parts["Staff"]
    assert shared.get(f"/v1/datasets/{job['dataset']}").expect(200)["spent"]["epsilon"] == 2


def test_an_analyst_meets_an_empty_group_as_any_other_and_sees_no_number(shared):
    job = town(shared)
    analyst = shared.grant(job["dataset"])
    full, empty = (analyst.run({**job, **PAID, "where": {"plan": plan}}) for plan in ("Casual", "Staff"))
    assert (full.keys(), full["charged"]) == (empty.keys(), empty["charged"])
    job["sketch"] = shared.sketch(job["dataset"], SITES)
    analyst.post("/v1/previews", {**job, "by": "plan"}).problem(403, "forbidden", "sets only")
    assert "parts" not in analyst.run({**job, "fair": {"group": "plan"}})
    assert "warnings" not in analyst.run({**job, "where": {"plan": "Staff"}})


def test_erasure_and_periods_keep_each_rows_groups(shared):
    may, june = trips(3, 20), trips(4, 20)
    body = declare(shared, None, budget_per="period")
    path = f"/v1/datasets/{body['dataset']}"
    shared.post(f"{path}/agents?period=may", file_of(may, "points")).expect(200)
    shared.post(f"{path}/agents?period=june", file_of(june, "points")).expect(200)
    shared.post(f"{path}/erasures", {"agents": ["r0", "r7"]}).expect(200)
    left = [row for row in june if row["rider"] not in ("r0", "r7")]
    figure = {**body, "selected": ["s3"], "periods": ["june"], "by": "plan", "privacy": {"epsilon": 50}}
    part = shared.run(figure, "figures")["figure"]["parts"]["Casual"]
    value, weight = model(left, "points", ["s3"], {"plan": ["Casual"]})
    assert (part["mean"], part["agents"]) == (
        pytest.approx(value / weight, abs=0.002),
        pytest.approx(weight, abs=3),
    )
    again = shared.post(f"{path}/agents?period=june", file_of(left, "points")).expect(200)
    assert again["duplicate"]


def upload(client, group, cells, query=""):
    name = client.dataset(unit="row", groups={"g": {"column": "when", **group}})
    file = "when;lat;lon\n" + "".join(f"{cell};40;-74\n" for cell in cells)
    return client.post(f"/v1/datasets/{name}/agents?{query}", file)


def test_times_are_read_as_they_are_written(shared):
    night = ["22:00", "4:59:59", "2024-06-01 23:15:00.5+05:30", "2024-06-01T00:00Z", "20240601T0130Z"]
    answer = upload(shared, {"hours": HOURS}, [*night, "05:00", "10:00", ""]).expect(200)
    assert answer["groups"] == {"g": {"night": 5, "morning": 1, "other": 2}}
    assert answer["columns"][0] == {"name": "when", "role": "group"}


def test_a_value_is_matched_however_a_spreadsheet_spells_it(shared):
    answer = upload(shared, {"values": ["1", "True", "other"]}, ["1.0", "01", "TRUE", "Other", "2"]).expect(
        200
    )
    assert answer["groups"] == {"g": {"1": 2, "True": 1, "other": 2}}
    assert '"2"' in answer["warnings"][0]


WEEKEND = GROUPS["day"]["weekdays"]


@pytest.mark.parametrize(
    ("group", "cell", "outcomes"),
    [
        ({"weekdays": WEEKEND}, "7/1/2018 0:04", {"%m/%d/%Y": "weekend", "%d/%m/%Y": "weekend"}),
        ({"weekdays": WEEKEND}, "1.6.2024", {"%d.%m.%Y": "weekend"}),
        (
            {"weekdays": WEEKEND, "format": "%m/%d/%Y"},
            "6/1/24",
            {"%m/%d/%y": "weekend", "%d/%m/%y": "weekend"},
        ),
        ({"weekdays": WEEKEND, "format": "%m/%d/%Y"}, "13/6/2024", {"%d/%m/%Y": "other"}),
        ({"weekdays": WEEKEND}, "Sunday", {"%a": "weekend"}),
        ({"weekdays": WEEKEND}, "2023-02-30", {}),
        ({"weekdays": WEEKEND}, "10:30", {}),
        ({"hours": HOURS}, "11:30 PM", {"%I:%M %p": "night"}),
        ({"hours": HOURS}, "2014/6/1 07:00:00", {"%Y/%m/%d %H:%M": "morning"}),
        ({"hours": HOURS}, "2024-06-01", {}),
        ({"hours": HOURS, "format": "%Y-%m-%d"}, "2024-06-01", {}),
    ],
)
def test_a_date_that_does_not_fit_is_a_question_with_formats_as_its_choices(shared, group, cell, outcomes):
    refusal = upload(shared, group, [cell]).expect(422)
    assert cell in refusal["detail"]
    found = {}
    for choice in refusal.get("choices", []):
        rows = upload(shared, group, [cell], urlencode(choice["parameters"])).expect(200)["groups"]["g"]
        found[next(iter(choice["parameters"].values()))] = max(rows, key=rows.get)
    assert found == outcomes


def test_skipping_rows_does_not_hide_that_the_day_and_the_month_are_swapped(shared):
    swapped = {"weekdays": WEEKEND, "format": "%d/%m/%Y"}
    refusal = upload(shared, swapped, ["6/1/2024", "6/13/2024"], "on_error=skip").expect(422)
    assert refusal["choices"][0]["parameters"] == {"date_format": "%m/%d/%Y"}
    assert upload(shared, swapped, ["6/1/2024", "soon"], "on_error=skip").expect(200)["skipped"] == 1


def test_the_next_upload_is_read_in_the_same_format(shared):
    name = shared.dataset(unit="row", groups={"day": GROUPS["day"]})
    path = f"/v1/datasets/{name}/agents"
    shared.post(f"{path}?date_format=%25d/%25m/%25Y", "when,lat,lon\n13/6/2024,40,-74\n").expect(200)
    assert shared.post(path, "when,lat,lon\n8/6/2024,41,-74\n").expect(200)["groups"]["day"]["weekend"] == 1


def test_the_order_of_a_declaration_does_not_renumber_its_groups(shared):
    turned = {"time": {"hours": dict(reversed(HOURS.items())), "column": "when"}, **PLAN}
    name = shared.dataset(public=True, unit="row", groups={**PLAN, "time": GROUPS["time"]})
    rows = [{"lat": 40, "lon": -74, "plan": "Casual", "when": "23:00"}]
    inline = {"name": name, "kind": "points", "public": True, "unit": "row", "groups": turned, "agents": rows}
    shared.run({"dataset": inline, "ground_set": SITES, "objective": NEAR, "matroid": ONE})
    body = {"dataset": name, "ground_set": SITES, "objective": NEAR, "selected": ["s0"]}
    assert (
        shared.post("/v1/evaluations", {**body, "where": {"plan": "Casual", "time": "night"}}).expect(200)[
            "value"
        ]
        == 1
    )


@pytest.mark.parametrize(
    ("groups", "pointer"),
    [
        ({"t": {"column": "c"}}, "/t"),
        ({"t": None}, "/t"),
        ({"t": {"column": "c", "values": ["a"], "format": "%H"}}, "/t"),
        ({"item": {"column": "c", "values": ["a"]}}, "/item"),
        ({"t": {"column": "c", "values": [" a"]}}, "/t/values/0"),
        ({"t": {"column": "c", "hours": {"a": [22, 5], "b": [4, 9]}}}, "/t/hours/b"),
        ({"t": {"column": "c", "hours": {"a": [5, 5]}}}, "/t/hours/a"),
        ({"t": {"column": "c", "weekdays": {"a": ["saturday"]}}}, "/t/weekdays/a/0"),
        ({name: {"column": "c", "values": list("abcdefghijklmnop")} for name in "tu"}, ""),
    ],
)
def test_a_mistaken_group_is_refused_at_its_place(shared, groups, pointer):
    refusal = shared.put(
        "/v1/datasets/mistaken", {"kind": "points", "public": True, "groups": groups}
    ).expect(422)
    assert refusal["pointer"] == f"/groups{pointer}"


def test_all_256_combinations_are_kept_apart(shared):
    values = [f"v{at}" for at in range(255)]
    file = "k,lat,lon,n\n" + "".join(f"v{at},{SITES[at % 6]['lat']},-74,900\n" for at in range(256))
    name = shared.dataset(
        file, columns={"count": "n"}, figures=True, groups={"k": {"column": "k", "values": values}}
    )
    job = {
        "dataset": name,
        "ground_set": SITES,
        "objective": NEAR,
        "matroid": ONE,
        "sketch": shared.sketch(name, SITES, 5),
    }
    assert shared.run({**job, "where": {"k": "other"}})["selected"] == ["s3"]
    assert len(shared.run({**job, "fair": {"group": "k"}})["parts"]) == 256


def test_a_mistaken_job_names_its_place_and_costs_nothing(shared):
    job = {**town(shared, figures=True), **PAID}
    for more, pointer, words in [
        ({"where": {"plans": "Casual"}}, "/where/plans", "declared with plan"),
        ({"where": {"plan": ["Casual", "casual"]}}, "/where/plan/1", "Subscriber"),
        ({"where": {"plan": None}}, "/where/plan", "must be"),
        ({"fair": {}}, "/fair", "group or an area"),
        ({"fair": {"area": "borough"}}, "/fair/area", "borough"),
        ({"by": "plan"}, "/by", "buy a figure"),
    ]:
        refusal = shared.post("/v1/jobs", {**job, **more}).expect(422)
        assert refusal["pointer"] == pointer
        assert words in refusal["detail"]
    path = f"/v1/datasets/{job['dataset']}"
    shared.post(f"{path}/agents", "lat,lon,n\n40,-74,1\n").problem(422, "bad_file", 'group "plan"')
    shared.patch(path, {"groups": PLAN}).problem(422, "invalid", "fixed")
    assert shared.get(path).expect(200)["spent"]["epsilon"] == 0
