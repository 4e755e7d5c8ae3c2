"""Files, settings and tokens, and what an analyst is spared."""

from harness import Daemon, city
from page import Page
from selenium.webdriver import Keys


def test_columns_are_named_when_asked_and_swapped_ones_are_caught(page: Page, town: Daemon) -> None:
    page.tolerated = ["status of 422"]
    file = city(40, seed=5).replace(b"lat,lon", b"X coordinate,Y coordinate")
    page.sign_in(town.url, town.token, "datasets/pickups/upload")
    page.upload("deaths.csv", file)
    page.see("“Latitude column” and “Longitude column”")
    offered = page.script("return [...document.querySelector('datalist').options].map((o) => o.value)")
    assert offered == ["X coordinate", "Y coordinate"]
    page.fill("Latitude column", "Y coordinate")
    page.fill("Longitude column", "X coordinate" + Keys.ENTER)
    page.see("40 rows (100%). Are the coordinates swapped")
    page.fill("Latitude column", "X coordinate")
    page.fill("Longitude column", "Y coordinate" + Keys.ENTER)
    page.see("Every row is within")
    again = "/v1/datasets/pickups/agents?dry_run=1"
    assert not town.post(again, city(40, seed=5)).expect(200)["duplicate"]
    page.click("Add 40 rows")
    page.see("40 rows added")
    assert town.post(again, city(40, seed=5)).expect(200)["duplicate"]


def test_a_refusal_that_asks_for_the_point_column_has_a_field_for_it(page: Page, town: Daemon) -> None:
    page.tolerated = ["status of 422"]
    page.sign_in(town.url, town.token, "datasets/pickups/upload")
    page.upload("trips.csv", b"home,work\nPOINT (-73.9 40.7),POINT (-74 40.8)\n")
    page.see("Choose one with “Point column”")
    page.fill("Point column", "work" + Keys.ENTER)
    page.see("1 row read")


def test_the_budget_is_changed_and_the_dataset_erased(page: Page, town: Daemon) -> None:
    page.sign_in(town.url, town.token, "datasets/pickups")
    page.click("Change budget")
    page.fill("Total epsilon", 2.5)
    page.fill("Expected people", 500)
    page.click("Save")
    page.see("Budget set to ε 2.5")
    assert town.get("/v1/datasets/pickups").json["expected_agents"] == 500
    page.click("Erase the dataset")
    page.click("Erase")
    town.get("/v1/datasets/pickups").expect(200)
    page.fill("Type its name", "pickups" + Keys.ENTER)
    page.see("From two files to a map")
    town.get("/v1/datasets/pickups").expect(404)


def test_an_analyst_is_offered_only_what_the_token_allows(page: Page, town: Daemon) -> None:
    town.dataset(name="salaries")
    page.sign_in(town.url, town.token, "tokens")
    page.fill("Name", "planning")
    page.click("pickups")
    page.fill("Share of epsilon", 0.3)
    page.click("Create the token")
    secret = page.find("label", "Secret").get_property("value")
    page.click("Sign out")
    assert page.script("return sessionStorage.length") == 0

    page.sign_in(town.url, secret)
    for route in ["datasets/pickups", ""]:
        page.visit(route)
        page.see("your token may spend ε 0.3")
        assert not [
            w for w in ["Tokens", "New dataset", "Upload", "Erase", "Change", "salaries"] if w in page.text
        ]
    page.visit("tokens")
    page.see("This page is for the owner")
    page.visit("new-job")
    page.compose(epsilon=0.5)
    page.see("It does not fit the budget")

    page.tolerated = ["status of 401"]
    town.delete("/v1/tokens/planning").expect(204)
    page.click("Jobs")
    page.see("Your token has expired or was revoked")


def test_a_wrong_a_monitors_and_a_revoked_token_are_turned_away(page: Page, daemon: Daemon) -> None:
    page.tolerated = ["status of 401"]
    monitor = daemon.grant(name="metrics", role="monitor")
    page.driver.get(daemon.url)
    page.fill("Token", "wrong" + Keys.ENTER)
    page.see("A valid token is needed")
    page.fill("Token", f"{monitor.token}{Keys.ENTER}")
    page.see("This token has no dashboard")
    page.fill("Token", f" {daemon.token} {Keys.ENTER}")
    page.click("Tokens")
    page.click("Revoke metrics")
    page.click("Revoke")
    page.find("h1", "Tokens")
    monitor.get("/metrics").expect(401)
