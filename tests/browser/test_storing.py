"""What was previewed is what is stored, and the owner always learns what became of a file."""

import os
from pathlib import Path

from harness import Daemon, city, wait_until
from page import Page
from proxy import proxying
from riders import rows_of
from selenium.webdriver import ActionChains
from test_proxy import deployed, start_nginx

UPLOAD = "datasets/pickups/upload"


def test_files_are_refused_and_stored_through_the_supplied_nginx_site(page: Page, tmp_path: Path) -> None:
    page.tolerated = ["status of 422"]
    with deployed(start_nginx, tmp_path) as (daemon, port), page.trusting_any_certificate():
        daemon.dataset(name="pickups")
        page.sign_in(f"https://127.0.0.1:{port}/hushpick", daemon.token, UPLOAD)
        # Both are larger than nginx takes by default, and the first is refused long before its end.
        page.upload("bad.csv", city(400_000).replace(b"\n", b"\nnorth,west\n", 1))
        page.see("Nothing is stored yet")
        assert "Line 2" in page.text
        page.upload("good.csv", city(100_000))
        page.click("Add 100,000 rows")
        page.see("100,000 rows added")
        assert rows_of(daemon, "pickups") == [100_000]


def test_a_file_is_stored_against_the_same_ground_set_and_a_late_refusal_has_its_buttons(
    page: Page, town: Daemon
) -> None:
    page.tolerated = ["status of 422"]
    page.sign_in(town.url, town.token, UPLOAD)
    page.select("Check it against", "sites")
    page.upload("more.csv", city(40, seed=5))
    page.see("Every row is within")
    town.delete("/v1/groundsets/sites").expect(204)
    town.ground_set("id,lat,lon\np,48.8,2.3\n", "sites")
    page.click("Add 40 rows")
    page.see("Nothing is stored yet")
    assert rows_of(town, "pickups") == [20_000]
    page.find("button.answer").click()
    page.click("Add 40 rows")
    page.see("40 rows added")


def test_a_file_that_was_corrected_on_disk_is_asked_for_again(page: Page, town: Daemon) -> None:
    page.tolerated = ["status of 422", "ERR_UPLOAD_FILE_CHANGED"]
    page.sign_in(town.url, town.token, UPLOAD)
    page.upload("more.csv", b"lat,lon\n40.7,-74\n91,-74\n")
    page.see("Nothing is stored yet")
    (page.folder / "more.csv").write_bytes(city(2, seed=5))
    os.utime(page.folder / "more.csv", (0, 1))
    page.click("Read it again")
    page.see("more.csv has changed or moved since you chose it")
    page.upload("more.csv", city(2, seed=5))
    page.see("2 rows read")


def test_while_a_file_is_stored_nothing_can_be_changed_and_it_stays_in_sight(
    page: Page, town: Daemon
) -> None:
    with proxying(town) as proxy:
        proxy.storing.clear()
        page.sign_in(proxy.url, town.token, UPLOAD)
        page.upload("more.csv", city(40, seed=5))
        page.click("Add 40 rows")
        page.see("Storing the file")
        assert page.texts("main :is(input, select, button):not([inert] *)") == []
        page.visit("jobs")
        page.see("more.csv is still being uploaded")
        proxy.storing.set()
        page.click("more.csv was stored")
        page.see("more.csv How it was read 40")
        with page.on_paper():
            assert "was stored" not in page.text and "Sign out" not in page.text
        page.click("Dismiss")
        assert "was stored" not in page.text

        proxy.storing.clear()
        page.visit(UPLOAD)
        page.upload("secret.csv", city(30, seed=6))
        page.click("Add 30 rows")
        page.see("Storing the file")
        page.click("Sign out")
        page.find("label", "Token")
        assert "secret.csv" not in page.text
        proxy.storing.set()
        wait_until(lambda: rows_of(town, "pickups") == [20_000, 40, 30])


def test_one_click_after_typing_adds_and_a_new_period_or_a_replacement_is_asked_about(
    page: Page, daemon: Daemon
) -> None:
    def press(words: str) -> None:
        button = page.find("button", words)
        page.script("arguments[0].scrollIntoView()", button)
        ActionChains(page.driver).click_and_hold(button).pause(0.2).release().perform()

    daemon.dataset(name="pickups", budget_per="period")
    daemon.post("/v1/datasets/pickups/agents?period=2026-04&label=April", city(9)).expect(200)
    page.sign_in(daemon.url, daemon.token, UPLOAD)
    page.fill("Period", "2026-04")
    page.upload("more.csv", city(40, seed=5))
    page.see("40 rows read")
    page.fill("Period", "2026-4")
    press("Add 40 rows")
    page.see("This starts the period 2026-4, with a budget of its own")
    page.click("Go back")
    page.fill("Period", "2026-04")
    press("Add 40 rows")
    page.see("40 rows added")
    assert list(daemon.get("/v1/datasets/pickups").json["periods"]) == ["2026-04"]

    page.visit("datasets/pickups")
    page.click("Replace April")
    page.upload("april.csv", city(12, seed=6))
    page.click("Add 12 rows")
    page.see("This erases the 9 rows of April")
    page.click("Add 12 rows")
    wait_until(lambda: rows_of(daemon, "pickups") == [40, 12])
