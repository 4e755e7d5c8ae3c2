"""Nobody is led to pay for nothing, or shown a worthless answer in silence."""

from harness import Daemon, city, job_body
from page import Page
from proxy import proxying
from records import charges, last_job

PARIS = "id,lat,lon\n" + "".join(f"p{at},48.8{at},2.3\n" for at in range(9))


def test_forms_carry_the_context_and_preselect_nothing_that_spends(page: Page, town: Daemon) -> None:
    def chosen() -> tuple[str, str]:
        return page.value("People"), page.value("Candidates")

    page.tolerated = ["status of 422"]  # the estimate on an empty dataset
    town.ground_set(PARIS, "a-paris")
    town.dataset(name="a-salaries")
    town.dataset(name="rides", ground_set="sites", unit="row")
    page.sign_in(town.url, town.token)
    for form in ("new-job", "new-sketch"):
        page.visit(form)
        assert chosen() == ("", "")
    page.select("People", "rides")
    page.fill("Epsilon", 0.5)
    assert chosen() == ("rides", "sites")
    page.select("People", "a-salaries")
    page.see("fill in or correct: Epsilon")
    page.visit("new-job?dataset=pickups")
    assert chosen() == ("pickups", "")
    page.visit("datasets/pickups/upload")
    assert page.value("Check it against") == ""
    page.visit("datasets/rides/upload")
    page.upload("paris.csv", PARIS.encode())
    page.see("More than 25 km from every item of sites: 9 rows (100%)")


def test_a_rehearsed_epsilon_is_offered_only_to_the_dataset_that_it_was_for(page: Page, town: Daemon) -> None:
    town.dataset(city(2000, seed=3), name="last-year", public=True)
    trials = {"epsilons": [5], "runs": 2, "target": 0.5, "sketch": True}
    unrelated = town.run(job_body("last-year", "sites", None, **trials), "rehearsals")["id"]
    page.sign_in(town.url, town.token, "new-sketch?dataset=pickups")
    page.click("Rehearse this sketch")
    page.compose()
    page.fill("Epsilons to try", 0.9)
    page.fill("Wanted quality", 50)
    page.find("button", "Rehearse").click()
    page.click("Use ε 0.9 in a sketch")
    page.find("h1", "New sketch")
    assert last_job(town)["rehearsal"]["sketch"]
    assert (page.value("People"), page.value("Epsilon")) == ("pickups", "0.9")
    page.visit(f"jobs/{unrelated}")
    page.click("Use ε 5 in a sketch")
    page.find("h1", "New sketch")
    assert (page.value("People"), page.value("Candidates")) == ("", "sites")


def test_serving_nobody_is_said_in_a_rehearsal_a_job_and_explore(page: Page, daemon: Daemon) -> None:
    body = job_body(daemon.dataset(city(200), public=True), daemon.ground_set(PARIS), None)
    page.sign_in(daemon.url, daemon.token, f"jobs/{daemon.run(body, 'rehearsals')['id']}")
    page.see("Nothing is served")
    assert "measured nothing" in page.text and "Use ε" not in page.text and "100%" not in page.text
    for route in (f"jobs/{daemon.run(body)['id']}", "explore"):
        page.visit(route)
        page.see("Nothing is served")


def test_an_answer_that_is_known_in_advance_is_shown_as_free(page: Page, town: Daemon) -> None:
    (warning,) = town.post("/v1/estimates", job_body("pickups", "sites", 0.5, 30)).json["warnings"]
    page.sign_in(town.url, town.token, "new-job?dataset=pickups")
    page.compose(rank=30, epsilon=0.5)
    page.see(f"No budget is spent. {warning}")
    page.click("Continue")
    page.see("30 sites chosen")
    assert warning in page.text and sum(charges(town)) == 0


def test_a_list_tells_jobs_apart(page: Page, town: Daemon) -> None:
    town.run(job_body("pickups", "sites", rank=5, label="<i>Plan B</i>"))
    town.run(job_body("pickups", "sites", objective={"type": "radius", "radius": 750}))
    town.sketch("pickups", "sites", 0.5)
    page.sign_in(town.url, town.token, "jobs")
    page.see("<i>Plan B</i> 5 sites from sites · Be close to people, scale 2 km · Up to 5 sites")
    page.see("Cover the most people, radius 750 m · Up to 3 sites")
    page.click("Sketches")
    page.find("[aria-current=true]", "Sketches")
    assert page.texts("td a") == ["Sketch for sites"]


def test_the_owner_is_warned_of_a_random_answer_an_empty_sketch_and_an_overrun(
    page: Page, town: Daemon
) -> None:
    """The proxy marks the jobs: the API's tests bring about the faults themselves."""
    sketch = town.sketch("pickups", "sites", 0.5)
    plan = town.run(job_body("pickups", "sites", None, sketch=sketch))["id"]
    random, late = (town.run(job_body("pickups", "sites"))["id"] for _ in "12")
    with proxying(town) as proxy:
        marks = {sketch: "stand_in", random: "stand_in", late: "overran"}
        proxy.added = {f"/v1/jobs/{job}": {mark: True} for job, mark in marks.items()}
        page.sign_in(proxy.url, town.token, f"jobs/{random}")
        page.see("This answer is random. Do not use it.")
        page.visit(f"jobs/{plan}")
        page.see("This sketch holds no data")
        page.visit(f"jobs/{late}")
        page.see("took longer than the time that it was held for")
        assert "random" not in page.text
