"""The forms follow what an election's file and a private dataset state."""

from harness import Daemon, city, job_body
from page import Page
from records import last_job
from test_funding import BALLOTS, COSTS, pabulib


def test_a_file_that_states_the_greedy_rule_is_run_by_it(page: Page, daemon: Daemon) -> None:
    file = pabulib(COSTS, BALLOTS, 100)
    daemon.ground_set(file)
    page.sign_in(daemon.url, daemon.token, f"new-job?dataset={daemon.dataset(file, 'baskets')}")
    page.fill("Epsilon (ε)", 1)
    page.see("can differ from the official count")
    page.spend()
    page.see("2 items chosen")
    page.see("Fund by most votes first")
    job = last_job(daemon)
    assert (job["objective"], job["selected"]) == ({"type": "funding"}, ["bench", "stage"])


def test_a_rehearsal_takes_the_neighbours_of_the_private_dataset(page: Page, town: Daemon) -> None:
    town.dataset(city(200, seed=3), public=True)
    page.sign_in(town.url, town.token, f"new-job?dataset={town.dataset(city(200), neighbours='replace')}")
    page.compose()
    page.click("Rehearse this job")
    page.fill("Epsilons to try", 1)
    page.find("button", "Rehearse").click()
    page.find(".curve svg")
    assert last_job(town)["rehearsal"]["neighbours"] == "replace"


def test_a_figure_of_a_funded_plan_is_out_of_that_plans_money(page: Page, daemon: Daemon) -> None:
    file = pabulib(COSTS, BALLOTS, 100)
    body = job_body(daemon.dataset(file, "baskets", figures=True), daemon.ground_set(file))
    plan = daemon.run(body | {"objective": {"type": "funding"}, "matroid": {"type": "knapsack", "limit": 70}})
    page.sign_in(daemon.url, daemon.token, f"jobs/{plan['id']}/figure")
    page.fill("Epsilon (ε)", 0.5)
    page.spend()
    page.see("95 times in 100")
    assert last_job(daemon)["objective"] == {"type": "funding", "by": "cost", "limit": 70}


def test_a_figure_by_another_goal_is_not_sent_the_money(page: Page, daemon: Daemon) -> None:
    file = pabulib(COSTS, BALLOTS, 100)
    body = job_body(daemon.dataset(file, "baskets", figures=True), daemon.ground_set(file))
    plan = daemon.run(body | {"objective": {"type": "coverage"}, "matroid": {"type": "knapsack"}})
    page.sign_in(daemon.url, daemon.token, f"jobs/{plan['id']}/figure")
    page.fill("Epsilon (ε)", 0.5)
    page.spend()
    page.see("95 times in 100")
    assert last_job(daemon)["objective"] == {"type": "coverage"}
