"""Budget is spent once, on purpose, and on the job that was shown."""

from collections.abc import Callable
from typing import Any

import pytest
from harness import Daemon, city, job_body
from page import Page
from records import charges, last_job
from selenium.webdriver import ActionChains

NEW_JOB = "new-job?dataset=pickups"


def test_going_back_is_free_and_a_double_click_pays_once(page: Page, town: Daemon) -> None:
    page.sign_in(town.url, town.token, NEW_JOB)
    page.compose(epsilon=0.25)
    page.click("Continue")
    page.click("Go back")
    assert charges(town) == []
    page.click("Continue")
    ActionChains(page.driver).double_click(page.find("button", "Spend ε 0.25")).perform()
    page.see("3 sites chosen")
    assert charges(town) == [0.25]
    page.visit("new-job")
    assert page.find("label", "How many sites").get_property("value") == "3"
    assert page.find("label", "Epsilon").get_property("value") == ""


def test_a_job_that_does_not_fit_or_is_mistyped_cannot_be_confirmed(page: Page, town: Daemon) -> None:
    page.sign_in(town.url, town.token, NEW_JOB)
    page.see("To see the cost, fill in or correct: Scale in metres; How many sites; Epsilon (ε).")
    page.compose(epsilon=1.5)
    page.click("Continue")
    page.see("It does not fit the budget")
    page.fill("Epsilon", "0,5")
    page.click("Continue")
    assert "no commas" in page.focused.get_property("validationMessage")
    assert page.texts("dialog") == [] and charges(town) == []


def test_a_dataset_left_empty_is_paid_for_only_by_insisting(page: Page, town: Daemon) -> None:
    page.sign_in(town.url, town.token, "new-dataset")
    page.fill("Name", "homes")
    page.fill("Total epsilon", 1)
    page.click("Declare and go")
    page.find("h1", "Upload people's data")
    page.visit("new-job?dataset=homes")
    page.tolerated = ["status of 422"]
    page.compose(epsilon=0.5)
    page.click("Continue")
    page.see("Spend anyway")
    assert page.texts("dialog") == [] and page.api_names() == []
    page.click("Spend anyway")
    page.spend()
    page.see("3 sites chosen")
    assert charges(town, "homes") == [0.5]
    page.visit("new-job")
    assert "Spend anyway" not in page.text


def test_rules_and_lists_reach_the_daemon(page: Page, daemon: Daemon) -> None:
    page.tolerated = ["status of 422"]  # an estimate of rules that are half filled in
    rows = (f"s{n},40.7{n},-73.98,{'north' if n > 4 else 'south'},n{n},n{(n + 1) % 10}\n" for n in range(10))
    daemon.ground_set("id,lat,lon,zone,start,end\n" + "".join(rows))
    page.sign_in(daemon.url, daemon.token, f"new-job?dataset={daemon.dataset(city(200), public=True)}")

    def run() -> dict[str, Any]:
        page.click("Continue")
        page.see("sites chosen")
        page.click("Start a job like this")
        return last_job(daemon)

    page.compose(rank=4)
    page.click("Add a rule: A limit per")
    page.fill("Choose at most", 1)
    page.click("Give some values")
    page.fill("north", 2)
    page.click("Include or exclude")
    page.pick("Already chosen", "s0")
    page.pick("Never choose", "s5")
    job = run()
    assert job["matroid"] == {
        "type": "partition",
        "by": "zone",
        "limit": 1,
        "limits": {"north": 2},
        "rank": 4,
    }
    assert len(job["selected"]) == 3 and "s0" in job["selected"] and "s5" not in job["selected"]

    page.click("Remove the rule")
    page.click("Add a rule: A limit on one group")
    page.select("Group", "zone")
    page.select("zone", "north")
    page.fill("Choose at most", 2)
    page.click("Add a rule: A limit on one group")
    page.pick("Items in the group", "s6")
    page.fill("Choose at most", 0)
    groups = [{"where": {"zone": "north"}, "limit": 2}, {"items": ["s6"], "limit": 0}]
    assert run()["matroid"] == {"type": "laminar", "groups": groups, "rank": 4}

    page.pick("Items in the group", "s1")
    page.click("Add a rule: Links")
    page.select("One end", "start")
    page.select("The other end", "end")
    page.click("Add a rule: Slots")
    page.pick("Items that can fill slot 1", "s0")
    page.click("Add a slot")
    page.pick("Items that can fill slot 2", "s7")
    job = run()
    assert [part["type"] for part in job["matroid"]["of"]] == [
        "uniform",
        "laminar",
        "laminar",
        "graphic",
        "transversal",
    ]
    assert job["selected"] == ["s0", "s7"]


def test_a_job_from_elsewhere_can_be_run_again_from_the_form(page: Page, daemon: Daemon) -> None:
    sites = daemon.ground_set("id,lat,lon,Zone\n1,40.7,-74,a\n2,40.8,-74,b\n3,40.9,-74,b\n")
    objective = {"type": "radius", "radius": 0.5, "metric": "l1"}
    parts = [
        {"type": "uniform", "rank": 2},
        {"type": "partition", "by": "zone", "limits": {"a": 1, "b": 2}},
        {"type": "laminar", "groups": [{"items": [3], "limit": 0}]},
    ]
    matroid = {"type": "intersection", "of": parts}
    body = job_body(daemon.dataset(public=True), sites, None, objective=objective, matroid=matroid)
    page.sign_in(daemon.url, daemon.token, f"jobs/{daemon.run(body)['id']}")
    page.click("Start a job like this")
    page.click("Continue")
    page.see("sites chosen")
    again = last_job(daemon)
    assert (again["objective"], again["matroid"]) == (objective, matroid)


@pytest.mark.parametrize(
    ("kind", "file", "goals"),
    [
        ("baskets", "agent,item\n1,tea\n2,tea\n2,jam\n", ["coverage", "proportional", "cut"]),
        ("ratings", "agent,item,value\n1,tea,1\n2,jam,0.5\n", ["best-rating", "total"]),
        ("edges", "from,to\ntea,jam\n", ["coverage", "cut"]),
        ("tables", '[{"items": ["tea"], "values": [0, 1]}]', ["table"]),
    ],
)
def test_each_kind_is_offered_its_goals(
    page: Page, daemon: Daemon, kind: str, file: str, goals: list[str]
) -> None:
    daemon.ground_set("id\ntea\njam\n")
    page.sign_in(daemon.url, daemon.token, f"new-job?dataset={daemon.dataset(file, kind, public=True)}")
    offered = page.driver.find_elements("name", "objective/type")
    funding = ["funding"] if kind in ("baskets", "ratings") else []
    assert [radio.get_property("value") for radio in offered] == goals + funding
    offered[len(goals) - 1].click()
    cap = {"cap": 2.5} if kind == "ratings" else {}
    if cap:
        page.fill("Cap", 2.5)
    page.fill("How many items", 1)
    page.click("Continue")
    page.see("1 item chosen")
    assert last_job(daemon)["objective"] == {"type": goals[-1], **cap}
    assert page.texts(".map") == [] and "GeoJSON" not in page.text


def test_a_rehearsal_leads_to_a_job_at_its_epsilon(page: Page, town: Daemon) -> None:
    town.dataset(city(2000, seed=3), name="last-year", public=True)
    page.sign_in(town.url, town.token, NEW_JOB)
    page.compose(rank=4)
    page.click("Rehearse this job")
    page.fill("Epsilons to try", "0.0001, 0.9")
    page.fill("Wanted quality", 70)
    page.find("button", "Rehearse").click()
    page.find(".curve svg")
    assert len(page.texts(".curve circle")) == 2
    assert "Recommended: ε 0.9" in page.texts(".curve text")
    assert f"{100 * last_job(town)['rehearsal']['points'][1]['mean']:.1f}%" in page.texts("td")
    page.click("Use ε 0.9 in a job")
    page.spend()
    page.see("4 sites chosen")
    assert charges(town) == [0.9]


def test_a_held_job_is_followed_to_its_end(page: Page, town: Daemon) -> None:
    town.patch("/v1/datasets/pickups", {"release_seconds": 2}).expect(200)
    page.sign_in(town.url, town.grant("pickups").token, NEW_JOB)
    page.compose(epsilon=0.5)
    page.see("The answer is held for at least 2 s")
    page.spend()
    page.see("Held Its answer is released at")
    page.see("3 sites chosen")


def test_a_queued_job_is_cancelled_and_refunded(page: Page, launch: Callable[..., Daemon]) -> None:
    daemon = launch(workers=1)
    daemon.ground_set(city(30, ids=True), "sites")
    analyst = daemon.grant(daemon.dataset(name="pickups", expected_agents=2_000_000))
    # Each is held for seconds, so the last is still waiting when the page has loaded.
    jobs = [analyst.post("/v1/jobs", job_body("pickups", "sites", 0.5)).expect(202) for _ in range(30)]
    page.sign_in(daemon.url, analyst.token, f"jobs/{jobs[-1]['id']}")
    page.click("Cancel the job")
    page.see("Its ε 0.5 comes back")
    page.click("Cancel the job")
    page.see("Job cancelled")
    assert charges(daemon) == [0.5] * 30 + [-0.5]
