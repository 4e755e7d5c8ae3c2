"""From a file of existing and candidate sites to a printed case for adding ten."""

import random

from harness import Daemon, city
from page import Page


def sites_file() -> bytes:
    chance = random.Random(4)
    places = city(150, seed=2).decode().splitlines()[1:]
    streets = [chance.choice(["Mill", "Park", "Canal"]) for _ in places]
    rows = [
        f"d{at},{streets[at]} Street {at},{'existing' if at < 30 else 'candidate'},{place}\n"
        for at, place in enumerate(places)
    ]
    return ("id,name,status,lat,lon\n" + "".join(rows)).encode()


def explore(page: Page, daemon: Daemon) -> None:
    page.tolerated.append("previews - Failed")  # a number that is half typed can be refused
    daemon.dataset(city(20_000), name="riders", figures=True, noun="riders", ground_set="docks")
    page.visit(f"explore?sketch={daemon.sketch('riders', 'docks', 2)}")
    page.fill("Radius in metres", 600)
    page.select("What exists today", '{"where":{"status":"existing"}}')


def test_a_file_of_sites_becomes_a_one_page_case_for_adding_ten(page: Page, daemon: Daemon) -> None:
    page.sign_in(daemon.url, daemon.token)
    page.click("Add a ground set")
    page.upload("docks.csv", sites_file())
    page.click("Store 150 items")
    page.see("Next: declare a dataset")
    explore(page, daemon)
    page.fill("How many sites to add", 10)
    page.fill("Sizes of the phases", "4, 6")
    page.see("Add 10 sites Today About")
    page.see("10 new 30 kept")
    page.click("Buy a figure")
    page.click("Keep the plan")
    page.select("Also measure", "item")
    page.fill("Epsilon", 1)
    page.spend()
    page.see("and the change between +")
    assert page.texts("h1") == ["Add 10 sites"] and page.texts(".beside dt") == [
        "Today",
        "With this plan",
        "Change",
    ]
    assert page.texts("tbody td:nth-child(3)")[:11] == ["new"] * 10 + ["kept"]
    assert len({pin.size["width"] for pin in page.driver.find_elements("css selector", ".pin")}) > 3
    assert page.api_names() == []
    assert "plan_status,plan_phase" in page.download("Download CSV", ".csv")
    assert page.printed_pages() == 1


def test_sites_are_closed_spaced_and_given_a_capacity(page: Page, daemon: Daemon) -> None:
    daemon.ground_set(sites_file(), "docks")
    page.sign_in(daemon.url, daemon.token)
    explore(page, daemon)
    page.fill("How many sites to add", 2)
    page.fill("How many to close", 5)
    page.fill("Capacity of a site", 150)
    page.click("Add a quota")
    page.click("Add a rule: Spacing")
    page.fill("At least this far apart", 10)
    page.see("Add 2 sites and close 5 sites")
    page.click("Keep this plan")
    page.click("Keep the plan")
    page.see("To close:")
    page.see("Add 2 sites Close 5 sites At least 10 m apart At most 150 riders at a site")
    page.see("2 new 25 kept 5 closed")


def test_phases_and_an_empty_size_never_change_a_plan_in_silence(page: Page, daemon: Daemon) -> None:
    page.tolerated = ["previews - Failed"]
    daemon.ground_set(b"\n".join(sites_file().splitlines()[:21]), "docks")
    daemon.dataset(city(200), name="riders", public=True)
    page.sign_in(daemon.url, daemon.token, "explore")
    page.fill("Radius in metres", 3000)
    page.fill("Sizes of the phases", "1, 2")
    page.see("10 sites were asked for, but the phases hold only 3")
    enough = page.find("section:not([aria-busy]) .target-row button", "Show").text.removeprefix("Show ")
    page.click(f"Show {enough}")
    page.find(".plan h2", enough)
    assert page.value("Sizes of the phases") == ""

    page.select("What exists today", "listed")
    page.fill("Their ids", "d1, d19x")
    page.see("Street 19 (d19)”?")
    page.fill("Their ids", "d1, d2")
    page.fill("How many sites to add", "")
    page.see("fill in or correct: How many sites to add")
    page.fill("How many to close", 1)
    page.see("Close 1 site")
