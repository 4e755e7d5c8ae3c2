"""From a declaration of groups to a report that says whom a plan was for, and who gains."""

import pytest
from harness import Daemon, job_body, wait_until
from page import Page
from proxy import proxying
from records import charges, last_job, last_request

# Three villages, 5.5 km apart. The best two sites are on the south bank, and serve no casual rider.
VILLAGES = [
    ("Ash", "south", "existing", 40.0, "Member", "08:10", 5000),
    ("Beech", "south", "planned", 40.05, "Member", "08:20", 3000),
    ("Cedar", "north", "planned", 40.1, "Casual", "23:30", 2000),
]
SITES = "id,name,bank,status,lat,lon\n" + "".join(
    f"{name.lower()},{name},{bank},{status},{lat},-74\n" for name, bank, status, lat, *_ in VILLAGES
)
TRIPS = "lat,lon,Plan,Start\n" + "".join(
    f"{lat},-74,{plan},{time}\n" * riders for *_, lat, plan, time, riders in VILLAGES
)
GROUPS = {
    "plan": {"column": "Plan", "values": ["Member", "Casual"]},
    "time": {"column": "Start", "hours": {"morning": [5, 10], "night": [22, 5]}},
}
BY_PLAN, BY_BANK = '{"group":"plan"}', '{"area":"bank"}'


@pytest.fixture
def valley(daemon: Daemon) -> Daemon:
    daemon.ground_set(SITES, "sites")
    daemon.dataset(TRIPS, name="open", public=True, groups=GROUPS, noun="trips")
    daemon.dataset(TRIPS, name="pickups", figures=True, groups=GROUPS, noun="trips", budget={"epsilon": 9})
    return daemon


def see_plan(page: Page, *names: str) -> None:
    wait_until(lambda: page.texts("tr:has(.number) .item-name") == list(names), f"the plan {names}")


def test_groups_are_declared_and_the_format_of_a_date_is_asked(page: Page, daemon: Daemon) -> None:
    page.tolerated = ["status of 422"]
    page.sign_in(daemon.url, daemon.token, "new-dataset")
    page.fill("Name", "trips")
    page.fill("Total epsilon", 1)
    page.select("Without such a column", "row")
    page.click("Add a group: By weekdays")
    page.click("Remove the group")
    page.click("Add a group: By a column's values")
    page.fill("Name of the group", "plan")
    page.fill("Its column", "Plan")
    page.fill("Its values", "Member; Casual, <b>one day</b>")
    page.click("Add a group: By hours")
    page.fill("Its column", "Start")
    page.click("Remove name 2")
    page.click("Add a name")
    page.fill("Name 4", "night")
    assert page.focused.get_property("validationMessage") == "That name is taken."
    page.fill("Name 4", "lunch")
    page.fill("From hour", 9)
    page.fill("Until hour", 14)
    page.click("Declare and go")
    page.see("overlap")
    assert page.api_names() == []
    page.fill("From hour", 12)
    page.click("Add a group: By weekdays")
    page.fill("Its column", "Date")
    page.click("Sat")
    page.resize(360, 740)
    assert page.script("const e = document.documentElement; return e.scrollWidth <= e.clientWidth")
    page.click("Declare and go")

    page.upload("trips.csv", b"lat,lon,Plan,Start,Date\n40,-74,member,7:30 PM,7/1/2018\n")
    page.see('"7/1/2018" is Sunday 07 January 2018')
    assert page.api_names() == []
    page.click('"7/1/2018" is Sunday 01 July 2018')
    page.click('"7:30 PM" is 19:30')
    page.see("weekday: 0 · weekend: 1")
    page.see("evening: 1")
    assert page.api_names() == []
    page.click("Add 1 row")
    page.see("1 row added")
    hours = {"morning": [5, 10], "evening": [16, 22], "night": [22, 5], "lunch": [12, 14]}
    days = {"weekday": ["mon", "tue", "wed", "thu", "fri"], "weekend": ["sun"]}
    assert daemon.get("/v1/datasets/trips").json["groups"] == {
        "plan": {"column": "Plan", "values": ["Member", "Casual, <b>one day</b>"]},
        "time": {"column": "Start", "hours": hours},
        "day": {"column": "Date", "weekdays": days},
    }
    page.visit("datasets/trips")
    page.see("plan Plan Member · Casual, <b>one day</b> · other")
    page.see("night (22–5 h)")


def test_explore_shows_each_groups_share_and_what_fairness_costs(page: Page, valley: Daemon) -> None:
    page.sign_in(valley.url, valley.token, "explore?dataset=open")
    page.fill("Radius in metres", 1000)
    page.see("Plan Served Trips Casual 0.0% 2,000 Member 100.0% 8,000")
    page.select("Show the shares", BY_BANK)
    page.see("Bank Served Trips north 0.0% 2,000 south 100.0% 8,000")
    page.select("Be fair", BY_PLAN)
    see_plan(page, "Ash", "Cedar")
    page.see("Fairness costs 10.0 points in the total: 70.0% with it, and 80.0% without.")
    page.see("Without fairness Trips Member 62.5% 100.0% 8,000 Casual 100.0% 0.0% 2,000")
    bars = [bar.size["width"] for bar in page.driver.find_elements("css selector", "td .budget-bar .left")]
    assert bars[0] / bars[1] == pytest.approx(0.625, abs=0.04) and page.api_names() == []

    page.select("Be fair", "")
    page.fill("Capacity of a site", 1000)
    page.see("20.0% of trips")
    assert "Who is served" not in page.text
    page.fill("Capacity of a site", "")
    page.fill("How many sites", 1)
    page.click("night")
    see_plan(page, "Cedar")
    page.click("Keep this plan")
    page.click("Keep the plan")
    page.see("This plan is for the trips whose time is night.")
    assert last_job(valley)["where"] == {"time": ["night"]} and page.api_names() == []


def test_a_fair_plan_on_a_sketch_gets_a_figure_that_says_who_gains(page: Page, valley: Daemon) -> None:
    page.sign_in(valley.url, valley.token, f"explore?sketch={valley.sketch('pickups', 'sites', 4)}")
    page.fill("Radius in metres", 2000)
    page.fill("How many sites", 1)
    page.select("What exists today", '{"where":{"status":"existing"}}')
    page.select("Be fair", BY_PLAN)
    see_plan(page, "Cedar", "Ash")
    page.see("Who is served Rough Fairness costs")
    page.click("Buy a figure")
    page.click("Keep the plan")
    assert page.value("Also measure") == BY_PLAN
    page.fill("Epsilon", 2)
    page.spend()
    page.see("This plan is for all trips. It is fair by “plan”: the worst served come first.")
    casual = last_job(valley)["figure"]["parts"]["Casual"]
    assert casual["change"]["mean"] > 0.95 and charges(valley) == [4, 2]
    page.see("Plan Served Very likely Today Gain in points Trips")
    page.see(f"{100 * casual['baseline']['mean']:.1f}% +{100 * casual['change']['mean']:.1f} (+")
    assert "Load" not in page.texts("th") and page.api_names() == [] and page.printed_pages() == 1


def test_a_sketchs_doubts_are_said_and_its_shares_never_pass_for_a_figures(
    page: Page, valley: Daemon
) -> None:
    with proxying(valley) as proxy:  # which holds the items' loads against the contract
        page.sign_in(proxy.url, valley.token, f"explore?sketch={valley.sketch('pickups', 'sites', 4)}")
        page.fill("Radius in metres", 2000)
        page.click("other")
        page.see("The sketch cannot tell these groups from nobody")
        page.click("other")
        page.see("of trips are within 2 km")
        page.click("Buy a figure")
        page.click("Keep the plan")
        page.select("Also measure", "")
        page.fill("Radius in metres", 9000)
        page.fill("Epsilon", 1)
        page.spend()
        page.see("of trips are within 9 km")
        page.see("of trips are within 2 km of a chosen site. Rough, often optimistic Plan Served Trips")
        page.see("A load is the trips that a site serves")


def test_a_paid_job_and_its_rehearsal_are_for_the_same_people(page: Page, valley: Daemon) -> None:
    page.sign_in(valley.url, valley.token, "new-job?dataset=pickups")
    page.compose(rank=2)
    page.click("morning")
    page.click("night")
    page.select("Be fair", BY_BANK)
    page.click("Rehearse this job")
    page.fill("Epsilons to try", 3)
    assert "phases" not in page.text  # a rehearsal has none
    page.fill("Runs for each", 3)
    page.fill("Wanted quality", 50)
    page.find("button", "Rehearse").click()
    page.click("Use ε 3 in a job")
    whom = {"where": {"time": ["morning", "night"]}, "fair": {"area": "bank"}}
    assert whom.items() <= last_request(valley).items()
    page.click("Continue")
    page.see("time is morning or night")
    page.click("Spend ε 3")
    page.see("whose time is morning or night. It is fair by “bank”")
    assert whom.items() <= last_job(valley).items() and page.api_names() == []


def test_what_cannot_be_asked_of_the_data_is_said_in_the_pages_words(page: Page, valley: Daemon) -> None:
    page.tolerated = ["status of 422"]
    valley.dataset(TRIPS, name="plain", unit="row")
    whom = {"where": {"time": "night"}, "fair": {"group": "plan"}}
    page.sign_in(valley.url, valley.token)
    page.open_draft("new-job", job_body("pickups", "sites", rank=2, **whom))
    assert page.find("label", "night").is_selected()
    page.fill("Capacity of a site", 10)
    page.see("“Be fair”")
    assert page.api_names() == []
    page.select("People", "plain")
    page.see("With this data it cannot be kept to where time is night, nor fair by plan.")
    page.open_draft("rehearse", job_body("open", "sites", None, **whom))
    page.click("A sketch")
    page.see("A sketch is rehearsed for everyone")


def test_a_figure_for_some_gives_no_share_of_a_group_that_has_nobody(page: Page, valley: Daemon) -> None:
    page.sign_in(valley.url, valley.token, "new-figure?dataset=pickups")
    page.click("Every item of sites")
    page.fill("Radius in metres", 1000)
    page.click("night")
    page.select("Also measure", BY_PLAN)
    page.fill("Epsilon", 9)
    page.spend()
    page.see("where time is night. The true value")
    parts = last_job(valley)["figure"]["parts"]
    page.see(f"Casual {100 * parts['Casual']['mean']:.1f}%")
    # Once in twenty times, noise gives nobody a range that is not the whole.
    is_silent = parts["Member"]["high"] - parts["Member"]["low"] == 1
    assert ("Member Too few to tell" in page.text) == is_silent


def test_ballots_are_explored_by_group_wherever_their_groups_are_known(page: Page, daemon: Daemon) -> None:
    page.tolerated = ["status of 422"]
    votes = [("tea", "old")] * 500 + [("jam", "old")] * 300 + [("rye", "young")] * 200
    file = "voter,item,age\n" + "".join(f"v{at},{item},{age}\n" for at, (item, age) in enumerate(votes))
    declared = {
        "columns": {"agent": "voter"},
        "groups": {"age": {"column": "age", "values": ["old", "young"]}},
    }
    daemon.ground_set("id\ntea\njam\nrye\n", "foods")
    daemon.dataset(file, "baskets", name="open", public=True, **declared)
    daemon.sketch(daemon.dataset(file, "baskets", name="secret", figures=True, **declared), "foods")
    page.sign_in(daemon.url, daemon.token, "explore?dataset=open")
    page.see("young 0.0% 200 old 100.0% 800")
    page.select("Be fair", '{"group":"age"}')
    see_plan(page, "tea", "rye")
    page.see("Fairness costs 10.0 points")
    page.click("Keep this plan")
    page.click("Keep the plan")
    page.see("old 62.5% 800 young 100.0% 200")
    page.visit("explore?dataset=secret")
    see_plan(page, "tea", "jam")
    assert "For whom" not in page.text

    fair = {"fair": {"group": "age"}}
    for dataset, epsilon, change in [
        ("secret", 1, {"objective": {"type": "coverage"}}),
        ("open", None, {"objective": {"type": "cut"}}),
        ("open", None, {"objective": {"type": "coverage"}, "phases": [1, 1]}),
    ]:
        page.open_draft("new-job", job_body(dataset, "foods", epsilon, 2, **fair, **change))
        page.find(".notice.error")
        assert page.api_names() == [], page.texts(".notice")
