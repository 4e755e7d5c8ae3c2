"""From sign-in and two files to the map."""

import csv
import json
from collections.abc import Callable

import pytest
from harness import Daemon, city, job_body, wait_until
from page import Page
from proxy import proxying
from selenium.webdriver import ActionChains, Keys

MARKUP = "<img src=x onerror=alert(1)>"
SITES = f"""id,name,lat,lon,<b>zone</b>
a,{MARKUP},40.75,-73.98,<i>centre</i>
b,Harbour,40.72,-74.01,south
c,Park,40.78,-73.95,north
d,Far field,41.40,-73.20,north
e,Far wood,40.10,-74.80,south
""".encode()


def test_two_files_become_a_map_under_a_path_prefix(page: Page, daemon: Daemon) -> None:
    with proxying(daemon) as proxy:
        page.sign_in(proxy.url, daemon.token)
        page.click("Add a ground set")
        page.upload("city sites.csv", SITES)
        page.click("Store 5 items")

        page.click("Next: declare a dataset")
        page.fill("Name", "pickups")
        page.fill("Total epsilon", 5)
        page.click("Declare and go to the upload")
        page.upload("pickups.csv", city(3000))
        page.see("3,000 rows read")
        page.click("Add 3,000 rows to pickups")

        page.click("Compose a job")
        page.compose(rank=3, epsilon=2)
        page.see("Left now ε 5 This job ε 2 Left afterwards ε 3")
        page.spend()
        page.see("3 sites chosen")

        pin = page.find(".pin", "1")
        assert page.texts(".pin-label") == page.texts("td button") == [MARKUP, "Harbour", "Park"]
        ActionChains(page.driver).move_to_element(pin).perform()
        page.find(".map-tooltip", f"{MARKUP} (a)")
        assert "<b>zone</b>" in page.texts("th") and "<i>centre</i>" in page.texts("td")
        assert page.texts("main img, main b, main i") == []
        page.find(".leaflet-control-scale")

        rows = csv.DictReader(page.download("Download CSV", ".csv").removeprefix("\ufeff").splitlines())
        assert [row["id"] for row in rows] == ["a", "b", "c"]
        features = json.loads(page.download("Download GeoJSON", ".geojson"))["features"]
        assert features[0]["geometry"]["coordinates"] == [-73.98, 40.75]

        page.driver.refresh()
        page.see("3 sites chosen")
        page.click("pickups")
        page.see("ε 3 left of ε 5")
        page.see("Charge for a job 2 0 owner")
        loaded = page.script("return performance.getEntriesByType('resource').map((entry) => entry.name)")
        assert loaded and all(url.startswith(f"{proxy.url}/") for url in loaded)
        assert proxy.strays == []


def test_the_policy_stops_an_inline_script_and_the_console_shows_it(page: Page, daemon: Daemon) -> None:
    page.sign_in(daemon.url, daemon.token)
    page.script("document.body.append(Object.assign(document.createElement('script'), {text: 'ran = 1'}))")
    assert page.script("return window.ran") is None
    assert "Content Security Policy" in wait_until(page.console_errors)[0]


def test_a_job_runs_by_keyboard_alone(page: Page, town: Daemon) -> None:
    def tab_to(name: str, *keys: str) -> None:
        for _ in range(30):
            ActionChains(page.driver).send_keys(Keys.TAB).perform()
            if page.focused.accessible_name.startswith(name):
                return ActionChains(page.driver).send_keys(*keys).perform()
        raise AssertionError(f"Tab never reaches {name}")

    page.sign_in(town.url, town.token)
    tab_to("New job", Keys.ENTER)
    page.see("To see the cost")
    tab_to("People", Keys.ARROW_DOWN)
    page.see("Scale in metres")
    tab_to("Be close to people", Keys.ARROW_DOWN)
    assert page.focused.accessible_name.startswith("Cover the most people")
    tab_to("Radius in metres", "500")
    tab_to("How many sites", "2")
    tab_to("Epsilon", "0.5", Keys.ENTER)
    page.see("Spend from the budget of pickups?")
    assert page.focused.text == "Go back"
    tab_to("Spend", Keys.ENTER)
    page.see("2 sites chosen")
    before = page.find(".pin").location["x"]
    tab_to("Map", Keys.ARROW_LEFT)
    wait_until(lambda: page.find(".pin").location["x"] > before, "the map to move")


def test_every_page_fits_a_phone_and_labels_its_fields(page: Page, town: Daemon) -> None:
    name = town.dataset(city(100), name="w" * 64, public=True)
    town.patch("/v1/datasets/pickups", {"figures": True}).expect(200)
    job = town.run(job_body("pickups", "sites", label="w" * 200))["id"]
    sketch = town.sketch("pickups", "sites", 0.5, label="w" * 200)
    page.resize(360, 740)
    page.sign_in(town.url, town.token, "jobs")
    for route in [
        *(
            "",
            "datasets/pickups",
            f"datasets/{name}",
            f"datasets/{name}/upload",
            "new-dataset",
            "ground-sets",
        ),
        *("ground-sets/sites", "new-ground-set", f"rehearse?dataset={name}", "jobs", "tokens"),
        *(f"{form}?dataset=pickups" for form in ("new-job", "new-sketch", "new-figure", "explore")),
        *(f"jobs/{job}", f"jobs/{job}/figure", f"jobs/{sketch}"),
    ]:
        page.visit(route)
        assert page.texts("[role=alert]") == page.api_names() == [], route
        assert page.script("const e = document.documentElement; return e.scrollWidth - e.clientWidth") <= 0, (
            route
        )
        assert page.script(
            "return [...document.querySelectorAll('input, select')]"
            ".every((e) => e.labels.length || e.ariaLabel)"
        )


def test_tiles_come_from_the_configured_server(page: Page, launch: Callable[..., Daemon]) -> None:
    with proxying() as tiles:
        url = tiles.origin + "/tiles/{z}/{x}/{y}.svg"
        daemon = launch(config=f"[dashboard]\ntile_url = {url}\ntile_attribution = {MARKUP}\n")
        daemon.ground_set(SITES, "sites")
        page.sign_in(daemon.url, daemon.token, "ground-sets/sites")
        wait_until(
            lambda: (
                page.texts(".leaflet-tile-loaded")
                and not page.texts(".leaflet-tile:not(.leaflet-tile-loaded)")
            )
        )
        assert tiles.strays and all(path.startswith("/tiles/") for path in tiles.strays)
        assert page.texts(".attribution") == [MARKUP]


def test_the_map_keeps_together_what_the_date_line_divides(page: Page, daemon: Daemon) -> None:
    daemon.ground_set(b"id,lat,lon\nwest,-17,179.9\neast,-17,-179.9\n", "islands")
    job = daemon.run(job_body(daemon.dataset(), "islands", rank=2))
    page.sign_in(daemon.url, daemon.token, f"jobs/{job['id']}")
    assert page.find(".pin", "1").location["x"] + 300 < page.find(".pin", "2").location["x"]


def test_vectors_of_two_coordinates_are_drawn_on_a_plane(page: Page, daemon: Daemon) -> None:
    daemon.ground_set(b"id,age,height\nchild,5,110\nadult,40,180\n", "sizes")
    job = daemon.run(job_body(daemon.dataset(columns={"coordinates": ["age", "height"]}), "sizes", rank=2))
    page.sign_in(daemon.url, daemon.token, f"jobs/{job['id']}")
    child, adult = (page.find(".pin", number).location for number in "12")
    assert (child["y"] - adult["y"]) / (adult["x"] - child["x"]) == pytest.approx(2, rel=0.02)
