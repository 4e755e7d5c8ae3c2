"""A form's draft is its own, and a job that is sent again after a lost answer runs once."""

from harness import Daemon, city, job_body
from page import Page
from proxy import proxying
from records import charges, last_job, last_request, purposes
from selenium.webdriver import Keys


def test_after_a_lost_answer_the_user_says_whether_it_is_a_retry_or_a_new_job(
    page: Page, town: Daemon
) -> None:
    page.tolerated = ["status of 504"]

    def lose(epsilon: float) -> None:
        page.visit("new-job?dataset=pickups")
        page.compose(epsilon=epsilon)
        proxy.losing = "/v1/jobs"
        page.spend()
        page.see("never stored or charged twice")
        proxy.losing = ""
        page.driver.refresh()
        page.see("answer to your last job never came")
        page.click("Continue")
        page.see("on the data as it was then")
        assert page.focused.text == "Go back"

    with proxying(town) as proxy:
        page.sign_in(proxy.url, town.token)
        lose(0.1)
        town.post("/v1/datasets/pickups/agents", city(50, seed=8)).expect(200)
        page.click("Run a new job")
        page.click("Spend ε 0.1")
        page.see("3 sites chosen")
        assert charges(town) == [0.1, 0.1]

        # What is left would not pay for this one again.
        lose(0.7)
        page.click("Get the first job")
        page.see("3 sites chosen")
        assert charges(town) == [0.1, 0.1, 0.7]


def test_a_plan_whose_keeping_is_retried_is_stored_once(page: Page, town: Daemon) -> None:
    page.tolerated = ["status of 504"]
    town.sketch("pickups", "sites")
    with proxying(town) as proxy:
        page.sign_in(proxy.url, town.token, "explore")
        proxy.losing = "/v1/jobs"
        for _ in "12":
            page.click("Keep this plan")
            page.click("Keep the plan")
            page.see("The daemon did not answer")
            page.click("Go back")
        proxy.losing = ""
        page.click("Keep this plan")
        page.click("Keep the plan")
        page.see("sites chosen")
    assert purposes(town) == ["sketch", "selection"]


def test_a_rehearsal_is_changed_with_all_its_inputs_whatever_was_typed_since(
    page: Page, town: Daemon
) -> None:
    town.dataset(city(300), name="open", public=True)
    inputs = {"epsilons": [0.2, 0.9], "runs": 3, "target": 0.07, "agents": 900, "delta": 1e-6, "seed": 4}
    inputs |= {
        "include": ["s1"],
        "exclude": ["s2"],
        "algorithm": "continuous-greedy",
        "eta": 0.5,
        "label": "A",
    }
    body = job_body("open", "sites", None, **inputs)
    body["objective"]["metric"] = "haversine"
    first = town.run(body, "rehearsals")["id"]
    page.sign_in(town.url, town.token, "rehearse?dataset=open")
    page.fill("Runs for each", 7)
    page.fill("People in the private data", 5)
    page.visit(f"jobs/{first}")
    page.click("Change the rehearsal")
    assert (page.value("Wanted quality"), page.value("Epsilons to try")) == ("7", "0.2, 0.9")
    page.find("button", "Rehearse").click()
    page.find(".curve svg")
    assert last_job(town)["id"] != first and last_request(town) == body


def test_a_goal_does_not_carry_over_to_another_kind_of_data(page: Page, town: Daemon) -> None:
    town.dataset(name="homes")
    town.dataset(name="vectors", columns={"coordinates": ["lat", "lon"]})
    town.dataset(name="links", kind="edges")
    town.dataset(name="ballots", kind="baskets")
    page.sign_in(town.url, town.token, "new-job?dataset=pickups")
    page.compose()
    page.select("People", "homes")
    page.see("Scale in metres")
    assert page.value("Scale") == "2000"
    page.select("People", "vectors")
    page.see("How many items")
    assert page.value("Scale") == ""
    page.select("People", "links")
    page.click("Cut the most links")
    page.select("People", "ballots")
    page.see("Represent groups fairly")
    assert page.find("input:checked").get_property("value") == "coverage"


def test_a_change_of_data_keeps_the_keyboard_and_a_change_of_unit_clears_a_length(
    page: Page, town: Daemon
) -> None:
    town.dataset(name="stops")
    page.sign_in(town.url, town.token, "new-job?dataset=pickups")
    page.compose()
    page.find("label", "People").send_keys(Keys.ARROW_DOWN)
    assert page.value("People") == "stops" and page.focused.accessible_name.startswith("People")
    page.select("Distance", "l2")
    assert (page.value("Scale in degrees"), page.value("How many sites")) == ("", "3")


def test_a_link_opens_its_own_sketch_and_a_kept_plan_is_compared_on_another(page: Page, town: Daemon) -> None:
    older, newer = (town.sketch("pickups", "sites", 0.5) for _ in "12")
    plan = town.run(job_body("pickups", "sites", None, sketch=older, label="Plan A"))["id"]
    page.sign_in(town.url, town.token, f"explore?sketch={older}")
    assert page.value("People") == older
    page.visit(f"jobs/{plan}")
    page.click("Compare in Explore")
    page.select("People", newer)
    assert page.value("People") == newer
    page.see("Plan A 3 sites")


def test_todays_sites_get_every_figure_and_leave_the_explored_plan_alone(page: Page, town: Daemon) -> None:
    town.patch("/v1/datasets/pickups", {"figures": True}).expect(200)
    town.sketch("pickups", "sites", 0.5)
    town.ground_set(city(4, seed=7, ids=True), "today")
    page.sign_in(town.url, town.token, "explore")
    page.fill("How many sites", 7)
    page.fill("Search", "s29")
    page.click("Pin s29")
    page.see("1 pinned")

    page.visit("new-figure?dataset=pickups&ground_set=sites")
    page.see("fill in or correct: Items in the set")
    page.select("Candidates", "today")
    page.click("Every item of today")
    page.fill("Radius in metres", 800)
    page.fill("Epsilon", 0.1)
    page.spend()
    page.click("Buy another figure")
    page.fill("Radius in metres", 3000)
    page.fill("Epsilon", 0.2)
    page.spend()
    page.see("A figure ε 0.2 A figure ε 0.1")
    assert ["3 km" in text for text in page.texts(".measurement")] == [True, False]

    page.visit("explore")
    page.see("1 pinned")
    assert (page.value("Candidates"), page.value("How many sites")) == ("sites", "7")
    page.click("Run as a paid job")
    page.fill("Epsilon", "0.1" + Keys.ENTER)
    page.see("Limits Up to 7 sites Put in by hand s29")
    page.click("Spend ε 0.1")
    page.see("7 sites chosen")
