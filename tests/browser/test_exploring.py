"""From two files to a decision: one sketch, any number of plans, one figure and a report."""

import pytest
from harness import Daemon, city, job_body, wait_until
from page import Page
from proxy import proxying
from records import charges, last_job, purposes
from selenium.webdriver import Keys

# Five villages, 5.5 km apart, with 40, 30, 15, 10 and 5 in a hundred of the riders.
RIDERS = {"Ash": 4000, "Beech": 3000, "Cedar": 1500, "Dale": 1000, "Elm": 500}
PLACES = {name: f"{40 + at / 20},{-74 + at % 2 / 100}" for at, name in enumerate(RIDERS)}
SITES = "id,name,bank,cost,lat,lon\n" + "".join(
    f"s{at},{name},{'south' if at < 2 else 'north'},{50 - 10 * at},{PLACES[name]}\n"
    for at, name in enumerate(RIDERS)
)
PICKUPS = "lat,lon\n" + "".join(f"{PLACES[name]}\n" * riders for name, riders in RIDERS.items())

ELECTION = """META
key;value
budget;100
vote_type;approval
categories;Parks,Sport
budget_per_category;60,40
PROJECTS
project_id;cost;category;name
1;60;Parks;Pond
2;30;Parks;Benches
3;40;Sport;Court
4;45;Sport;Track
VOTES
voter_id;vote
v1;1
v2;1
v3;2
v4;3
v5;4
"""


def see_plan(page: Page, *names: str) -> None:
    chosen = "tr:has(.number) .item-name"
    wait_until(lambda: page.texts(chosen) == list(names), f"the plan {names}")


def test_two_files_become_a_printed_report_for_two_charges(page: Page, daemon: Daemon) -> None:
    page.sign_in(daemon.url, daemon.token)
    page.click("Add a ground set")
    page.upload("villages.csv", SITES.encode())
    page.click("Store 5 items")
    page.click("Next: declare a dataset")
    page.fill("Name", "pickups")
    page.fill("Total epsilon", 3)
    page.fill("What reports call", "pickups")
    page.click("Declare and go")
    page.upload("pickups.csv", PICKUPS.encode())
    page.see("of an item of villages")
    page.click("Add 10,000 rows")
    page.click("Make a sketch")
    page.fill("Epsilon", 1)
    page.spend()
    page.click("Explore it")

    page.see("Exploring is free")
    see_plan(page, "Ash", "Beech", "Cedar")
    assert "%" not in page.text
    page.click("Switch figures on")
    page.click("Switch figures on")
    page.fill("Radius in metres", 2000)
    page.see("of pickups are within 2 km of a chosen site. Rough, often optimistic")
    page.see("How many sites for 80%? Rough, often optimistic 3 sites reach an estimated 8")
    page.click_on_map("Cedar")
    page.see("1 pinned")
    page.find("input", "How many sites, as a slider").send_keys(Keys.ARROW_LEFT)
    see_plan(page, "Ash", "Cedar")
    assert purposes(daemon) == ["sketch"]

    page.click("Buy a figure")
    page.fill("Label", "Depots <b>2027</b>" + Keys.ENTER)
    assert (page.value("Radius in metres"), page.value("Epsilon")) == ("2000", "")
    page.fill("Epsilon", 0.05)
    page.spend()
    page.see("95 times in 100")
    figure = last_job(daemon)["figure"]
    assert figure["mean"] == pytest.approx(0.55, abs=0.05)
    page.see(f"{100 * figure['mean']:.1f}% of pickups are within 2 km of a chosen site")
    page.see("Put in by hand Cedar")
    page.see("The sketch ε 1 Choosing this plan Free A figure ε 0.05")
    assert page.texts("h1") == ["Depots <b>2027</b>"]
    assert [name.split(", load ")[0] for name in page.texts(".printed li")] == ["Ash (s0", "Cedar (s2"]
    assert page.printed_pages() == 1
    assert charges(daemon) == [1, 0.05] and purposes(daemon) == ["sketch", "selection", "figure"]


def test_quotas_bans_and_money_move_the_plan_and_two_plans_are_compared(page: Page, daemon: Daemon) -> None:
    daemon.ground_set(SITES)
    page.sign_in(daemon.url, daemon.token, f"explore?dataset={daemon.dataset(PICKUPS, public=True)}")
    page.fill("How many sites", 2)
    page.see("70.0% of records")
    assert "optimistic" not in page.text
    page.fill("Target in %", 90)
    page.see("4 sites reach 95.0%")
    page.click("Compare")

    page.click("Add a quota")
    page.click("Add a rule: A limit per")
    page.select("For each value of", "bank")
    page.see("No plan")
    page.see("To see a plan, fill in or correct: Choose at most.")
    page.fill("Choose at most", 1)
    page.see("1 kept Ash 1 added Cedar 1 dropped Beech")
    page.see("70.0% with 2 sites")
    page.see("55.0% with 2 sites")
    page.see("Out of reach. At best, 2 sites reach 55.0%")
    page.click("Ban it")
    page.click_on_map("Ash")
    see_plan(page, "Beech", "Cedar")
    page.click("Clear pins and bans")
    page.click("Remove the rule")
    page.click("Add a rule: A limit on money")
    page.fill("Spend at most", 60)
    page.see("Cost in all 60 of 60")
    see_plan(page, "Ash", "Elm")
    assert purposes(daemon) == []


def test_an_election_runs_on_its_own_budgets_and_items_without_places_are_pinned(
    page: Page, daemon: Daemon
) -> None:
    daemon.ground_set(ELECTION)
    page.sign_in(
        daemon.url, daemon.token, f"explore?dataset={daemon.dataset(ELECTION, 'baskets', public=True)}"
    )
    see_plan(page, "Pond", "Court")
    page.click("Pin Benches")
    see_plan(page, "Benches", "Court")
    assert page.focused.accessible_name == "Pin Benches" and page.texts(".map") == []
    page.click("Keep this plan")
    page.click("Keep the plan")
    page.see("2 items chosen")
    page.see("Cost in all 70 of 100 Parks 30 of 60 Sport 40 of 40")
    assert last_job(daemon)["matroid"] == {"type": "knapsack"}


def test_an_outsider_explores_and_is_offered_nothing_that_spends(page: Page, daemon: Daemon) -> None:
    daemon.dataset(PICKUPS, name="pickups", figures=True)
    daemon.sketch("pickups", daemon.ground_set(SITES), label="May")
    page.sign_in(daemon.url, daemon.token, "tokens")
    page.fill("Name", "consultant")
    page.click("pickups")
    page.click("Create the token")
    secret = page.value("Secret")
    assert daemon.get("/v1/tokens/consultant").json["access"] == "sketches"
    page.click("Sign out")

    def offers() -> list[str]:
        spending = ("New job", "Rehearse", "Make a sketch", "Buy a", "Delete", "Start a job")
        return [
            text for text in page.texts("a, button") if text.startswith(spending) and text != "Rehearsals"
        ]

    page.sign_in(daemon.url, secret, "datasets/pickups")
    page.see("May")
    assert offers() == []
    page.visit("explore")
    see_plan(page, "Ash", "Beech", "Cedar")
    assert offers() == []
    page.click("Keep this plan")
    page.click("Keep the plan")
    page.see("The owner can buy a figure")
    assert offers() == [] and charges(daemon) == [1]
    page.click("Compare in Explore")
    page.fill("How many sites", 2)
    page.see("2 kept Ash Beech 0 added 1 dropped Cedar")
    page.visit("new-sketch")
    page.see("Your token is for sketches only")


def test_a_long_plan_prints_on_one_page_with_only_its_own_figures(page: Page, daemon: Daemon) -> None:
    dataset, sites = daemon.dataset(city(2000), figures=True), daemon.ground_set(city(300, seed=4, ids=True))
    question = {"dataset": dataset, "ground_set": sites, "objective": {"type": "radius", "radius": 500}}
    sketch = daemon.sketch(dataset, sites)
    plan = daemon.run({**question, "sketch": sketch, "matroid": {"type": "uniform", "rank": 80}})
    for selected in (plan["selected"], plan["selected"][1:]):
        daemon.run({**question, "selected": selected, "privacy": {"epsilon": 1}}, "figures")
    page.sign_in(daemon.url, daemon.token, f"jobs/{sketch}")
    page.click("Delete the sketch")
    page.click("Delete the sketch")
    page.see("This sketch was deleted")
    page.visit(f"jobs/{plan['id']}")
    page.find(".pin")
    assert len(page.texts(".measurement")) == 1 and len(page.texts(".printed li")) == 80
    assert page.printed_pages() == 1


def test_the_search_for_a_target_goes_as_far_as_a_plan_can(page: Page, daemon: Daemon) -> None:
    """Each site serves one rider, and the last 60 riders have none."""
    places = [f"{40 + at // 20 / 50},{-74 + at % 20 / 50}" for at in range(300)]
    daemon.ground_set(
        "id,lat,lon\n" + "".join(f"s{at},{place}\n" for at, place in enumerate(places[:240])), "grid"
    )
    dataset = daemon.dataset("lat,lon\n" + "\n".join(places), public=True)
    page.sign_in(daemon.url, daemon.token)
    # The pins spare the search its smaller plans.
    question = {"objective": {"type": "radius", "radius": 400}, "include": [f"s{at}" for at in range(200)]}
    page.open_draft("explore", job_body(dataset, "grid", None, 200, **question))
    page.fill("Target in %", 70)
    page.see("210 sites reach 70.0%")
    page.fill("Target in %", 81)
    page.see("Out of reach. At best, 240 sites reach 80.0%")


def test_rules_that_cannot_be_met_say_why_in_view(page: Page, daemon: Daemon) -> None:
    page.tolerated = ["status of 422"]
    daemon.ground_set(SITES)
    page.sign_in(daemon.url, daemon.token, f"explore?dataset={daemon.dataset(PICKUPS, public=True)}")
    page.click("Add a quota")
    page.click("Add a rule: A limit per")
    page.fill("Choose at most", 1)
    page.see("3 sites were asked for, but the rules allow only 2")
    page.click("Pin Ash")
    see_plan(page, "Ash", "Cedar")
    page.click("Pin Beech")
    refusal = page.find("[role=alert]")
    assert "“Beech (s1)”" in refusal.text and page.is_in_view(refusal) and page.api_names() == []
    page.click("Pin Beech")
    see_plan(page, "Ash", "Cedar")
    assert page.texts("[role=alert]") == []


def test_a_ban_on_the_map_is_for_the_place_and_a_twin_is_never_hidden(page: Page, daemon: Daemon) -> None:
    daemon.ground_set(SITES + f"twin,Ash West,south,50,{PLACES['Ash']}\n")
    page.sign_in(daemon.url, daemon.token, f"explore?dataset={daemon.dataset(PICKUPS, public=True)}")
    page.fill("How many sites", 1)
    page.click("Ban Ash")
    page.see("1 chosen 1 banned")
    see_plan(page, "Ash West")
    chosen, banned = page.pin_spots()
    assert abs(chosen - banned) > 21
    page.click("Ban it")
    page.click_on_map("Ash")
    wait_until(lambda: "banned" not in page.texts(".legend")[0] and len(page.texts(".pin")) == 1)
    page.click_on_map(page.texts(".pin-label")[0])
    see_plan(page, "Beech")
    page.see("2 banned")


def test_a_failed_preview_recovers_and_later_rows_are_told(page: Page, town: Daemon) -> None:
    page.tolerated = ["status of 504"]
    town.sketch("pickups", "sites")
    with proxying(town) as proxy:
        proxy.losing = "/v1/previews"
        page.sign_in(proxy.url, town.token, "explore")
        page.see("Trying again")
        proxy.losing = ""
        page.see("Keep this plan")
        assert page.texts("[role=alert]") == [] and "came after" not in page.text
        town.post("/v1/datasets/pickups/agents", city(70, seed=8)).expect(200)
        page.driver.refresh()
        page.see("This sketch lacks the 70 rows that came after it")


def test_a_sketch_that_refuses_or_gives_no_share_is_not_taken_for_a_poor_plan(
    page: Page, town: Daemon
) -> None:
    page.tolerated = ["status of 422"]
    town.patch("/v1/datasets/pickups", {"figures": True}).expect(200)
    town.sketch("pickups", "sites")
    with proxying(town) as proxy:
        page.sign_in(proxy.url, town.token, "explore")
        page.fill("Radius in metres", 5)
        page.see("This sketch is too coarse")
        assert page.api_names() == []
        proxy.removed = "estimated_mean"
        page.fill("Radius in metres", 4000)
        page.see("Not known.")
        assert "Keep this plan" in page.text and page.texts("[role=alert]") == []
