"""From an extract and a file of trips to a plan on a street map, by the dashboard alone."""

import random

from extracts import as_pbf, town
from harness import wait_until

NODES, WAYS = town()

# How many pixels of the map have a colour of the theme.
PAINTED = """
    const canvas = document.querySelector(".map canvas");
    canvas.style.color = `var(${arguments[0]})`;
    const colour = getComputedStyle(canvas).color.match(/\\d+/g).reduce((all, part) => all << 8 | part);
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const rgb = (at) => data[at] << 16 | data[at + 1] << 8 | data[at + 2];
    return data.filter((_, at) => at % 4 == 0 && rgb(at) == colour).length;
"""


def trips(count):
    draw = random.Random(1)
    ends = ([*draw.choice(list(NODES.values())), *draw.choice(list(NODES.values()))] for _ in range(count))
    return "StartLat,StartLon,EndLat,EndLon\n" + "".join(",".join(map(str, row)) + "\n" for row in ends)


def painted(page, colour, least=100):
    return wait_until(lambda: (pixels := page.script(PAINTED, colour)) > least and pixels, colour)


def test_two_files_give_docks_by_walking_distance(daemon, page):
    page.tolerated = ["status of 422"]
    page.sign_in(daemon.url, daemon.token, "networks")
    page.click("New network")
    page.upload("town.osm.pbf", as_pbf(NODES, WAYS))
    page.see("How do people travel")
    page.click("People walk")
    page.click("Store the network")
    page.see("OpenStreetMap contributors")
    painted(page, "--street")
    page.fill("Name of the ground set", "docks")
    page.fill("Spacing in metres", 100)
    page.click("Make candidates")
    page.see("Avenue 3 & Street 2")

    page.click("Next: declare a dataset")
    page.fill("Name", "trips")
    page.fill("Total epsilon", 5)
    page.click("Declare and go to the upload")
    page.upload("trips.csv", trips(3000).encode())
    page.click("Both are places of the same person")
    page.click("Add 3,000 rows")
    page.click("Make a sketch")
    page.fill("Epsilon (ε)", 1)
    assert page.value("Travel") == "town"
    page.spend()
    page.click("Explore it")
    page.fill("Radius in metres", 150)
    page.see("Within 150 m on foot")
    near = painted(page, "--street-halo")
    page.fill("Radius in metres", 400)
    page.see("Within 400 m on foot")
    painted(page, "--street-halo", 1.5 * near)
    assert page.api_names() == []

    page.click("Keep this plan")
    page.click("Keep the plan")
    page.see("Print the report")
    page.see("OpenStreetMap contributors")
    painted(page, "--street-halo")
    assert page.printed_pages() == 1


def test_travel_sets_the_unit_and_a_network_can_be_deleted(daemon, page):
    daemon.put("/v1/networks/roads?travel=drive", as_pbf(NODES, WAYS)).expect(201)
    daemon.post("/v1/networks/roads/candidates", {"ground_set": "depots"}).expect(201)
    daemon.dataset(
        trips(300), name="calls", public=True, columns={"lat": "EndLat", "lon": "EndLon"}, unit="row"
    )
    page.sign_in(daemon.url, daemon.token, "explore")
    page.fill("Radius in minutes", 2)
    page.select("Direction", "from-site")
    page.see("Within 2 minutes by car")
    page.select("Travel", "")
    assert page.value("Radius in metres") != "2" and "Direction" not in page.text
    wait_until(lambda: page.script(PAINTED, "--street-halo") == 0, "circles in place of streets")

    page.visit("networks/roads")
    page.click("Delete")
    page.click("Delete the network")
    page.see("There are no networks yet")


def test_a_table_is_stored_and_its_zones_are_drawn(daemon, page):
    page.tolerated = ["status of 422"]
    daemon.ground_set([{"id": f"s{node}", "lat": NODES[node][0], "lon": NODES[node][1]} for node in (10, 55)])
    homes = "lat,lon\n" + "".join(f"{lat},{lon}\n" for lat, lon in NODES.values())
    daemon.dataset(homes, public=True)
    rows = (f"{lat},{lon},{abs(node - 10)},{abs(node - 55)}\n" for node, (lat, lon) in NODES.items())
    page.sign_in(daemon.url, daemon.token, "new-network")
    page.click("For a table")
    page.fill("Unit", "minutes")
    page.upload("bus.csv", ("lat,lon,s10,s55\n" + "".join(rows)).encode())
    page.click("Each other column is a site")
    page.click("Store the network")
    page.see("A network of 64 zones and 2 sites")
    page.visit("explore")
    page.select("Travel", "bus")
    page.fill("Radius in minutes", 8)
    page.see("Within 8 minutes by a table")
    painted(page, "--street-halo")


def test_a_sketch_opens_on_the_network_that_it_was_made_for(daemon, page):
    homes = "lat,lon\n" + "".join(f"{lat},{lon}\n" for lat, lon in NODES.values())
    rows = "".join(
        f"{lat},{lon},s{site},{abs(node - site)}\n" for node, (lat, lon) in NODES.items() for site in (10, 55)
    )
    daemon.put("/v1/networks/bus", "lat,lon,site,minutes\n" + rows).expect(201)
    sketch = daemon.sketch(daemon.dataset(homes), daemon.ground_set(["s10", "s55"]), network="bus")
    page.sign_in(daemon.url, daemon.token, f"explore?sketch={sketch}")
    assert page.value("Travel") == "bus"
