"""A file is stored only after its owner has seen how it is read, and had the chance to correct that."""

from harness import Daemon, agents_in, city, job_body
from page import Page
from selenium.webdriver import Keys


def test_roles_are_given_when_asked_and_swapped_ones_are_caught(page: Page, town: Daemon) -> None:
    page.tolerated = ["status of 422"]
    file = city(40, seed=5).replace(b"lat,lon", b"X coordinate,Y coordinate")
    page.sign_in(town.url, town.token, "datasets/pickups/upload")
    page.select("Check it against", "sites")
    page.upload("deaths.csv", file)
    page.see("Nothing is stored yet")
    page.select("Y coordinate", "lat")
    page.see("You said: Latitude column: Y coordinate")
    page.select("X coordinate", "lon")
    page.see("would be near one with latitude and longitude swapped")
    page.select("X coordinate", "lat")
    page.see("You said: Latitude column: X coordinate")
    page.select("Y coordinate", "lon")
    page.see("Every row is within")
    again = "/v1/datasets/pickups/agents?dry_run=1"
    assert not town.post(again, city(40, seed=5)).expect(200)["duplicate"]
    page.click("Add 40 rows")
    page.see("40 rows added")
    assert town.post(again, city(40, seed=5)).expect(200)["duplicate"]


def test_what_a_person_is_is_asked_once_and_then_shown(page: Page, daemon: Daemon) -> None:
    page.tolerated = ["status of 422"]
    daemon.dataset(name="taxis")
    page.sign_in(daemon.url, daemon.token, "datasets/taxis/upload")
    page.upload("may.csv", b"lat;lon;<b>cab</b>\n40.7;-74;k1\n40.8;-74;k1\n40.9;-74;k2\n")
    page.click('The rows with the same "<b>cab</b>" are one person: 2 different values in 3 rows')
    page.see("3 rows read")
    assert page.value("<b>cab</b>") == "agent" and page.texts("main b") == []
    page.click("Add 3 rows")
    page.click("Upload another file")
    page.see("Nothing is stored until")
    page.upload("june.csv", b"lat,lon,<b>cab</b>\n40.6,-74,k3\n")
    page.see("1 row read")
    page.visit("datasets/taxis")
    page.see("One protected unit All the rows with the same <b>cab</b>")
    page.click("How it was read")
    page.see("Separator Semicolon")
    page.visit(f"jobs/{daemon.run(job_body('taxis', daemon.ground_set(city(9, ids=True))))['id']}")
    page.see("protected unit, which here is all the rows with the same <b>cab</b>")


def test_a_column_can_be_named_in_a_field(page: Page, town: Daemon) -> None:
    page.tolerated = ["status of 422"]
    page.sign_in(town.url, town.token, f"datasets/{town.dataset(unit='row')}/upload")
    page.upload("trips.csv", b"home,work\nPOINT (-73.9 40.7),POINT (-74 40.8)\n")
    page.see("Nothing is stored yet")
    page.click("Name the columns")
    page.fill("Point column", "work" + Keys.ENTER)
    page.see("40.8°N 74°W")


def test_counts_and_weights_are_declared(page: Page, daemon: Daemon) -> None:
    page.sign_in(daemon.url, daemon.token, "new-dataset?access=public")
    page.fill("Name", "zones")
    page.click("Counts and weights")
    page.fill("Column of counts", "homes")
    page.fill("Column of weights", "need")
    page.fill("Highest weight", 4)
    page.click("Declare and go")
    page.upload("zones.csv", b"lat,lon,homes,need\n40.7,-74,1000,4\n40.8,-74,200,1\n")
    page.see("They stand for 1,200 people")
    page.click("Add 2 rows")
    page.see("2 rows added")
    assert agents_in(daemon, "zones") == 1000 + 200 / 4
