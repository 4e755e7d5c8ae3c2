"""An upload can take the place of another, or of a period's, in one step."""

from harness import Daemon, agents_in
from riders import census, check, rows_of, traces, trips, upload, uploads


def test_a_corrected_file_takes_the_place_of_the_wrong_one(daemon: Daemon):
    name = daemon.dataset(trips(range(5)), public=True)
    path, wrong = f"/v1/datasets/{name}/agents", upload(daemon, name, trips([70, 71], 2))
    right = trips([71, 72, 73], 2)

    daemon.post(f"{path}?replace={wrong}&dry_run=1", right).expect(200)
    daemon.post(f"{path}?replace={wrong}", right + b"R9,91,0\n").problem(422, "bad_row")
    daemon.post(f"{path}?replace={wrong}", trips([])).expect(422)
    daemon.post(f"{path}?replace=9", right).expect(404)
    assert rows_of(daemon, name) == [5, 2] and traces(daemon, name, 70) == [True, True]

    upload(daemon, name, right, f"replace={wrong}")
    assert rows_of(daemon, name) == [5, 3] and agents_in(daemon, name) == 8
    assert traces(daemon, name, 70) == [False, False]
    assert daemon.post(f"{path}?replace={wrong}", right).expect(200)["duplicate"], "a retry is safe"
    check(daemon)


def test_a_period_is_replaced_whole_and_gets_no_fresh_budget(shared: Daemon):
    name = shared.dataset(budget_per="period", figures=True)
    for period, riders in (("april", range(3)), ("april", range(3, 9)), ("may", range(20, 22))):
        upload(shared, name, trips(riders), f"period={period}")
    assert census(shared, name, periods=["april"]) == 9
    before = shared.get(f"/v1/datasets/{name}").expect(200)["periods"]
    shared.post(f"/v1/datasets/{name}/agents?period=may&replace=1", trips([50])).expect(404)

    upload(shared, name, trips(range(30, 34)), "period=april&replace=period")
    assert [(each["period"], each["rows"]) for each in uploads(shared, name)] == [("may", 2), ("april", 4)]
    assert shared.get(f"/v1/datasets/{name}").expect(200)["periods"] == before
    assert census(shared, name, periods=["april"]) == 4


def test_a_replacement_may_change_a_count_and_what_a_person_is(shared: Daemon):
    zone = "agent,lat,lon,n\nA,1,2,{}\n"
    name = shared.dataset(zone.format(100), public=True, columns={"count": "n"})
    shared.post(f"/v1/datasets/{name}/agents", zone.format(120)).expect(409)
    upload(shared, name, zone.format(120), "replace=1")
    assert agents_in(shared, name) == 120

    name, rides = shared.dataset(public=True), "rider,lat,lon\nr1,1,2\nr1,3,4\n"
    upload(shared, name, rides, "unit=row")
    shared.post(f"/v1/datasets/{name}/agents?agent=rider", rides).expect(422)
    upload(shared, name, rides, "agent=rider&replace=1")
    assert agents_in(shared, name) == 1


def test_a_file_that_has_grown_is_not_added_to_itself(shared: Daemon):
    whole = b"lat,lon\n" + b"".join(b"40.%d25,-73.987\n" % at for at in range(30))
    for earlier in (whole[: whole.index(b"40.2025")], whole[: whole.index(b"40.2025") - 3]):
        name = shared.dataset(earlier, public=True)
        problem = shared.post(f"/v1/datasets/{name}/agents", whole).problem(422, "bad_file", "count twice")
        assert problem["choices"][0]["parameters"] == {"replace": "1"}
        upload(shared, name, whole, "replace=1")
        assert agents_in(shared, name) == 30
