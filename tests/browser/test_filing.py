"""A dataset's statement is shown and printed whole, and its ledger downloads."""

from harness import Daemon, job_body
from page import Page
from riders import trips, upload

LABEL = "=1+1 <img src=x onerror=alert(1)> é " + "w" * 150


def test_the_owner_prints_the_statement_and_downloads_the_ledger(page: Page, town: Daemon) -> None:
    town.dataset(name="rides", budget={"epsilon": 1}, budget_per="period")
    for month in range(60):
        upload(town, "rides", trips(range(3), month), f"period=m{month:02}")
    town.run(job_body("rides", "sites", 0.25, periods=["m00", "m59"], label=LABEL))
    page.sign_in(town.url, town.token, "datasets/rides")
    page.click("Statement")
    page.see("every period has lost at most epsilon 0.5")
    page.see("m59 epsilon 0.25 epsilon 0.75")
    page.see(LABEL[:40])
    saved = page.download("Download the ledger as CSV", ".csv")
    assert saved.startswith("\ufeffentry,") and saved.count("'" + LABEL) == 2

    assert 2 <= page.printed_pages() <= 6
    page.script("dispatchEvent(new Event('beforeprint'))")
    assert page.script("return [...document.querySelectorAll('.scroller')].every(e => e.scrollWidth <= 700)")


def test_an_analyst_gets_the_ledger_and_no_statement(page: Page, town: Daemon) -> None:
    town.run(job_body("pickups", "sites"))
    page.sign_in(town.url, town.grant("pickups").token, "datasets/pickups")
    assert ",charge,owner,,0.1," in page.download("Download the ledger as CSV", ".csv")
    assert "Statement" not in page.text
    page.visit("datasets/pickups/statement")
    page.see("This page is for the owner")
