"""Settings, tokens and the life of a dataset, and what an analyst is spared."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from harness import Daemon, city, job_body, wait_until
from page import Page
from records import charges, last_job
from riders import rows_of
from selenium.webdriver import Keys
from test_backup import back_up
from test_uploads import backdate


def test_the_budget_is_changed_and_the_dataset_erased(page: Page, town: Daemon) -> None:
    page.sign_in(town.url, town.token, "datasets/pickups")
    page.click("Change budget")
    page.fill("Total epsilon", 2.5)
    page.fill("Expected people", 500)
    page.click("Allow figures")
    page.select("Usual ground set", "sites")
    page.fill("Days to keep", 90)
    page.fill("Least seconds to hold", 0)
    page.see("its running time can reveal a single person")
    page.click("Save")
    page.see("Budget set to ε 2.5")
    saved = {
        "expected_agents": 500,
        "figures": True,
        "ground_set": "sites",
        "keep_days": 90,
        "release_seconds": 0,
    }
    assert saved.items() <= town.get("/v1/datasets/pickups").json.items()
    page.click("Change budget")
    page.fill("Least seconds to hold", "")
    page.click("Allow figures")
    page.click("Save")
    page.see("Answers held For analysts")
    assert saved.keys() - town.get("/v1/datasets/pickups").json.keys() == {"figures", "release_seconds"}
    page.click("Erase the dataset")
    page.click("Erase")
    town.get("/v1/datasets/pickups").expect(200)
    page.fill("Type its name", "pickups" + Keys.ENTER)
    page.see("From two files to a plan")
    town.get("/v1/datasets/pickups").expect(404)


def test_an_analyst_is_offered_only_what_the_token_allows(page: Page, town: Daemon) -> None:
    town.dataset(name="salaries")
    page.sign_in(town.url, town.token, "tokens")
    page.fill("Name", "planning")
    page.click("Analyst")
    page.click("pickups")
    page.fill("Share of epsilon", 0.3)
    page.click("Create the token")
    secret = page.find("label", "Secret").get_property("value")
    page.click("Sign out")
    assert page.script("return sessionStorage.length") == 0

    page.sign_in(town.url, secret)
    for route in ["datasets/pickups", ""]:
        page.visit(route)
        page.see("your token may still spend ε 0.3")
        assert not [
            w for w in ["Tokens", "New dataset", "Upload", "Erase", "Change", "salaries"] if w in page.text
        ]
    page.visit("tokens")
    page.see("This page is for the owner")
    page.visit("new-job?dataset=pickups")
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


def test_the_owner_takes_back_what_a_token_has_stored(page: Page, town: Daemon) -> None:
    guest = town.grant(town.dataset(city(50), name="open", public=True), name="guest", quota_bytes=2 << 20)
    guest.run(job_body("open", [{"id": "x" * 200, "name": "y" * 5000, "lat": 40.7, "lon": -74}], None))
    plan = town.run(job_body("open", guest.ground_set(city(300, ids=True), "borrowed"), None))["id"]
    before = guest.get("/v1/whoami").json["stored_bytes"]
    page.sign_in(town.url, town.token, "tokens")
    page.see(f"{round(before / 1024, 1):g} KiB of 2 MiB")
    page.click("Clear the requests of guest")
    page.click("Clear the requests")
    page.see("1 request cleared")
    page.visit("ground-sets/borrowed")
    page.click("Delete")
    page.click("Delete the ground set")
    page.find("h1", "Ground sets")
    assert guest.get("/v1/whoami").json["stored_bytes"] < 2000 < before

    town.ground_set(city(300, seed=9, ids=True), "borrowed")
    page.visit(f"jobs/{plan}")
    page.see("3 sites chosen")
    assert page.texts(".map") == []


def test_a_dataset_lives_by_periods(page: Page, town: Daemon) -> None:
    page.sign_in(town.url, town.token, "new-dataset")
    page.fill("Name", "rides")
    page.fill("Column of people's ids", "rider")
    page.fill("Total epsilon", 1)
    page.select("The budget is for", "period")
    page.see("for each person in each period")
    page.click("Declare and go")
    page.fill("Period", "2026-04")
    page.upload("april.csv", b"rider,lat,lon\nR1,40.7,-74\nR1,40.71,-74\nR2,40.8,-74\n")
    page.click("Add 3 rows")
    page.see("This starts the period 2026-04")
    page.click("Add 3 rows")
    page.see("3 rows added")
    for period, row in [("2026-05", "R1,40.72,-74"), ("2026-06", "R3,40.73,-74")]:
        town.post(f"/v1/datasets/rides/agents?period={period}", f"rider,lat,lon\n{row}\n").expect(200)

    page.click("Make a sketch")
    page.fill("Epsilon", 0.25)
    page.see("fill in or correct: Periods to read.")
    page.click("2026-04")
    page.click("2026-05")
    page.spend()
    page.see("ε 0.25 in each of 2 periods")
    assert last_job(town)["periods"] == ["2026-04", "2026-05"] and charges(town, "rides") == [0.25, 0.25]

    page.visit("datasets/rides")
    page.see("2026-06 ε 0 ε 1 2026-05 ε 0.25 ε 0.75")
    page.click("Erase people")
    page.fill("Their ids", "R1\nR9")
    page.click("Erase them")
    page.see("3 rows erased. No row was found for R9.")
    page.click("Label april.csv")
    page.fill("Label", "wrong <file>" + Keys.ENTER)
    page.click("Remove wrong <file>")
    page.click("Remove the upload")
    page.see("wrong <file> was removed")
    left = town.listed("/v1/datasets/rides/uploads", "uploads")
    assert [(each["period"], each["rows"]) for each in left if each["rows"]] == [("2026-06", 1)]


def test_a_setting_that_erases_or_unlinks_says_so_first(page: Page, town: Daemon) -> None:
    town.post("/v1/datasets/pickups/agents?label=new", city(7, seed=3)).expect(200)
    town.patch("/v1/datasets/pickups", {"ground_set": "sites"}).expect(200)
    town.stop()
    backdate(town, [40, 1])
    town.start()
    page.sign_in(town.url, town.token, "datasets/pickups")
    page.click("Change budget")
    page.fill("Days to keep", 41)
    assert "erases" not in page.text
    page.fill("Days to keep", 30)
    page.see("Saving erases 1 upload with 20,000 rows at once")
    page.click("Save")
    assert page.focused.accessible_name.startswith("Erase 1 upload") and rows_of(town, "pickups") == [
        20_000,
        7,
    ]
    page.click("Erase 1 upload")
    page.click("Save")
    page.see("Uploads kept for 30 days")
    assert rows_of(town, "pickups") == [7]

    page.visit("ground-sets/sites")
    page.click("Delete")
    page.see("It is the usual ground set of pickups")


def test_a_name_that_exists_is_not_declared_again(page: Page, daemon: Daemon) -> None:
    page.sign_in(daemon.url, daemon.token, "new-dataset")
    daemon.dataset(name="pickups", budget={"epsilon": 1})
    page.fill("Name", "pickups")
    page.fill("Total epsilon", 1)
    page.click("Declare and go")
    assert "pickups already" in wait_until(lambda: page.focused.get_property("validationMessage"))
    page.fill("Name", "pickups2" + Keys.ENTER)
    page.find("h1", "Upload people's data")


def test_tokens_show_their_standing_and_none_is_made_useless(page: Page, town: Daemon) -> None:
    expiry = datetime.now(UTC) + timedelta(seconds=2)
    town.grant("pickups", name="old", expires_at=f"{expiry:%Y-%m-%dT%H:%M:%SZ}")
    analyst = town.grant("pickups", name="ann", share={"epsilon": 0.3})
    analyst.run(job_body("pickups", "sites"))
    page.sign_in(town.url, analyst.token)
    page.see("your token may still spend ε 0.2, of its share of ε 0.3")
    page.click("Sign out")
    wait_until(lambda: datetime.now(UTC) > expiry)
    page.sign_in(town.url, town.token, "tokens")
    page.see("ann analyst pickups ε 0.2 left")
    assert ["Expired" in text for text in page.texts("td:first-child")] == [False, True, False]

    page.fill("Name", "bob")
    page.click("Analyst")
    page.fill("Share of epsilon", 0.001)
    page.click("Create the token")
    assert page.focused.get_property("validationMessage") == "Tick at least one."
    page.click("pickups")
    page.click("Create the token")
    assert page.focused.get_property("validationMessage") == "It must be at least 0.01."
    page.fill("Share of epsilon", "0.5" + Keys.ENTER)
    secret = page.value("Secret")
    page.click("Revoke old")
    page.click("Revoke")
    page.see("old was revoked")
    page.visit("jobs")
    page.visit("tokens")
    assert page.value("Secret") == secret and secret not in page.script(
        "return JSON.stringify(sessionStorage)"
    )
    page.click("Done")
    page.see("New token")
    assert page.texts(".secret") == []


@pytest.mark.parametrize("width", [1280, 360])
def test_long_names_leave_the_buttons_in_view(page: Page, daemon: Daemon, width: int) -> None:
    names = [daemon.dataset(name=letter * 64) for letter in "WM"]
    daemon.post(f"/v1/datasets/{names[0]}/agents?label={'W' * 200}", city(5)).expect(200)
    daemon.sketch(names[0], daemon.ground_set(city(9, ids=True)), label="W" * 200)
    daemon.grant(*names, name="W" * 64)
    page.resize(width, 800)
    page.sign_in(daemon.url, daemon.token)
    for route, button in [
        ("tokens", "Revoke"),
        *((f"datasets/{names[0]}", verb) for verb in ("Remove", "Delete")),
    ]:
        page.visit("jobs")
        page.visit(route)
        place = page.find("td button", button).rect
        assert 0 <= place["x"] <= width - place["width"]


def test_a_restored_dataset_is_told_what_was_spent(page: Page, town: Daemon, tmp_path: Path) -> None:
    with back_up(town, tmp_path / "restored") as restored:
        page.sign_in(restored.url, restored.token, "new-job?dataset=pickups")
        page.compose(epsilon=0.1)
        page.see("restored from a backup")
        assert page.api_names() == []
        page.visit("datasets/pickups")
        page.click("Say what was spent")
        page.fill("Epsilon spent", "0.25" + Keys.ENTER)
        page.see("Spent after the backup 0.25")
        assert "ε 0.75 left" in page.text and "Say what" not in page.text
