"""Whatever the daemon refuses or warns of, the page says so by its own labels, never by the API's names."""

import pytest
from harness import Daemon, city, job_body
from page import Page

SITES = "id,name,zone,cost,gaps,lat,lon\n" + "".join(
    f"s{at},Site {at},z{at % 2},{at},{at or ''},40.{7000 + at},-73.98\n" for at in range(1100)
)
GREEDY = {"algorithm": "greedy"}
PUBLISHED = {**GREEDY, "calibration": "published"}
MONEY = {"type": "knapsack", "by": "cost", "limit": 9}
QUOTA = {"type": "partition", "by": "zone", "limit": 1}
OPEN = {"dataset": "open", "privacy": None}

# What is changed in a job that would do, and some words of what the page then says.
JOBS = [
    (
        {"include": ["s1", "s3"], "matroid": QUOTA},
        "“Site 3 (s3)”: It does not fit the limits beside the others in “Already chosen”",
    ),
    ({"include": ["s1"], "exclude": ["s1"]}, "“Already chosen” and “Never choose”"),
    ({"matroid": {"type": "uniform", "rank": 1050}}, "Lower “How many sites”"),
    ({"matroid": {**MONEY, "by": "gaps"}}, "“Site 0 (s0)” has no"),
    ({"matroid": {**MONEY, "by": "name"}}, "name"),
    ({"matroid": {"type": "intersection", "of": [QUOTA] * 17}}, "“Limits”"),
    ({**GREEDY, "matroid": MONEY}, "no account of costs"),
    ({"algorithm": "continuous-greedy", "matroid": {"type": "intersection", "of": [QUOTA] * 2}}, "rounding"),
    ({"algorithm": "subsample-greedy", "matroid": QUOTA}, "works only"),
    ({**GREEDY, "dataset": "links", "objective": {"type": "cut"}}, "can fall"),
    (PUBLISHED, "need a delta"),
    ({**PUBLISHED, "privacy": {"epsilon": 2, "delta": 1e-6}}, "at most 1"),
    ({"algorithm": "continuous-greedy", "samples": 999_999}, "too many"),
    ({**OPEN, "privacy": {"delta": 1e-6}}, "“Epsilon (ε)”"),
    ({"ground_set": "unplaced"}, "latitude"),
    ({"dataset": "vectors"}, "age"),
    ({"privacy": {"epsilon": 9}}, "does not fit the budget"),
    ({"dataset": "empty"}, "Spend anyway"),
    ({"objective": {"type": "radius", "radius": 1e9}}, "reaches everyone"),
]


@pytest.fixture
def stocked(page: Page, daemon: Daemon) -> Daemon:
    page.tolerated = ["status of 4"]
    daemon.ground_set(SITES, "sites")
    daemon.ground_set("id\ntea\njam\nrye\noat\n", "unplaced")
    daemon.dataset(city(50), name="pickups", budget={"epsilon": 3, "delta": 0.1}, min_epsilon=0.1)
    daemon.dataset(city(50), name="open", public=True)
    daemon.dataset(name="empty")
    daemon.dataset("from,to\ns1,s2\n", "edges", name="links")
    daemon.dataset("age,height\n1,2\n", name="vectors", columns={"coordinates": ["age", "height"]})
    return daemon


def see_plainly(page: Page, words: str) -> None:
    page.find(".notice.error, .notice.warning")
    page.see(words)
    assert page.api_names() == [], page.texts(".notice")


def test_the_refusals_of_a_job(page: Page, stocked: Daemon) -> None:
    page.sign_in(stocked.url, stocked.token)
    for change, words in JOBS:
        body = {**job_body("pickups", "sites"), **change}
        page.open_draft("new-job", {name: value for name, value in body.items() if value})
        see_plainly(page, words)


def test_the_refusals_of_an_analysts_job_and_a_rehearsal(page: Page, stocked: Daemon) -> None:
    page.sign_in(stocked.url, stocked.grant("pickups", "open", share={"epsilon": 0.5}).token)
    for epsilon, words in [(0.05, "“Least epsilon of a job”"), (0.6, "share")]:
        page.open_draft("new-job", job_body("pickups", "sites", epsilon))
        see_plainly(page, words)
    for change, words in [
        ({"epsilons": list(range(1, 18))}, "“Epsilons to try”"),
        ({"epsilons": [1000]}, "“Epsilons to try”"),
        ({**PUBLISHED, "epsilons": [0.5]}, "need a delta"),
    ]:
        page.open_draft("rehearse", job_body("open", "sites", None, **change))
        page.find("button", "Rehearse").click()
        see_plainly(page, words)


def test_the_refusals_of_the_owners_forms(page: Page, stocked: Daemon) -> None:
    def attempt(route: str, steps: dict[str, object], button: str, words: str) -> None:
        page.visit("jobs")
        page.visit(route)
        for label, text in steps.items():
            if text is None:
                page.click(label)
            else:
                page.fill(label, text)
        page.find("button", button).click()
        see_plainly(page, words)

    stocked.run(job_body("pickups", "sites", 1))
    stocked.delete(f"/v1/datasets/{stocked.dataset(name='gone')}").expect(204)
    stocked.patch("/v1/datasets/links", {"release_seconds": 0}).expect(200)
    page.sign_in(stocked.url, stocked.token)
    dataset = {"Name": "new", "Total epsilon": 1, "Counts and weights": None}
    attempt(
        "new-dataset",
        {**dataset, "Column of counts": "a", "Column of people's": "a"},
        "Declare",
        "named twice",
    )
    attempt("new-dataset", {**dataset, "Columns of a vector": "a, a"}, "Declare", "named twice")
    attempt("new-dataset?access=public", {"Name": "gone"}, "Declare", "private")
    attempt("datasets/pickups", {"Change budget": None, "Total epsilon": 0.5}, "Save", "spent")
    attempt("datasets/pickups", {"Change budget": None, "Least seconds": 0.0001}, "Save", "“Least seconds")
    attempt(
        "datasets/pickups", {"Erase people": None, "Their ids": "R1"}, "Erase them", "nobody can be found"
    )
    analyst = {"Name": "ann", "Analyst": None, "links": None}
    attempt("tokens", {**analyst, "Name": "owner"}, "Create", "already a token")
    attempt("tokens", {**analyst, "Share of delta": 0.1}, "Create", "“Share of epsilon (ε)”")
    attempt("tokens", {**analyst, "Last day": "01012020"}, "Create", "“Last day”")
    attempt("tokens", analyst, "Create", "can time its jobs")
