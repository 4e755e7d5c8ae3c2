"""A report says what made the plan, whom it counts and what it cost, and every chosen item can be seen."""

from itertools import combinations

from harness import Daemon, city, job_body, wait_until
from page import Page

RADIUS = {"type": "radius", "radius": 500}


def test_a_report_has_the_rules_the_noun_the_unit_and_the_unplaced(page: Page, daemon: Daemon) -> None:
    rows = "".join(f"s{n},Café {n},{'NS'[n % 2]},{1000 * n},40.7{n},-73.98\n" for n in range(8))
    file = f"id,name,zone,cost,lat,lon\n{rows}x,Web,N,0,,\ny,Van,S,0,,\n"
    daemon.put("/v1/groundsets/cafes?unplaced=keep", file).expect(201)
    daemon.dataset("item\ns1\nx\n", "baskets", name="orders", noun="orders", unit="row", figures=True)
    rules = [
        {"type": "partition", "by": "zone", "limit": 2, "limits": {"S": 1}, "rank": 5},
        {"type": "knapsack", "limit": 250000},
        {
            "type": "laminar",
            "groups": [{"where": {"zone": "N"}, "limit": 2}, {"items": ["s2", "s4"], "limit": 1}],
        },
    ]
    body = {
        "dataset": "orders",
        "ground_set": "cafes",
        "objective": {"type": "coverage"},
        "include": ["x", "s1"],
    }
    body |= {"exclude": ["s0"], "matroid": {"type": "intersection", "of": rules}}
    plan = daemon.run({**body, "privacy": {"epsilon": 1}})
    measured = {name: plan[name] for name in ("dataset", "ground_set", "objective", "selected")}
    daemon.run({**measured, "privacy": {"epsilon": 1}}, "figures")
    page.sign_in(daemon.url, daemon.token, f"jobs/{plan['id']}")
    page.see("of orders have at least one of their items chosen")
    page.see("Up to 5 items At most 2 per zone, but S 1 Cost of at most 250,000 in all")
    page.see(
        "At most 2 where zone is N At most 1 of s2, s4 Put in by hand Café 1, Web Ruled out by hand Café 0"
    )
    page.see(f"{len(plan['selected'])} chosen, of which 1 with no place")
    page.see("1 other item with no place")
    page.see("which here is one row")
    assert page.download("Download CSV", ".csv").startswith("\ufeffid,")


def test_no_pin_covers_another(page: Page, daemon: Daemon) -> None:
    sites = daemon.ground_set(city(59, ids=True) + b"far,42,-73\n")
    job = daemon.run(job_body(daemon.dataset(public=True), sites, None, 60))
    page.sign_in(daemon.url, daemon.token, f"jobs/{job['id']}")
    page.find(".pin")
    pins = page.pin_spots()
    assert len(pins) == 60 and min(abs(a - b) for a, b in combinations(pins, 2)) > 21


def test_a_map_fits_its_plan_again_on_a_narrower_screen(page: Page, daemon: Daemon) -> None:
    sites = daemon.ground_set("id,lat,lon\nwest,40,-75\neast,40,-74\n")
    job = daemon.run(job_body(daemon.dataset(public=True), sites, None, 2))
    page.sign_in(daemon.url, daemon.token, f"jobs/{job['id']}")
    page.find(".pin")
    page.resize(360, 740)
    wait_until(lambda: [0 < pin.real < 360 for pin in page.pin_spots()] == [True, True], "both pins in view")


def test_an_old_report_never_measures_the_new_sites_of_a_reused_name(page: Page, town: Daemon) -> None:
    town.patch("/v1/datasets/pickups", {"figures": True}).expect(200)
    plan = town.run(job_body("pickups", "sites"))["id"]
    page.sign_in(town.url, town.token, f"jobs/{plan}")
    page.see("Buy a figure")
    town.delete("/v1/groundsets/sites").expect(204)
    town.ground_set(city(30, seed=9, ids=True), "sites")
    page.visit(f"jobs/{plan}/figure")
    page.see("There is nothing to measure")
    page.visit(f"jobs/{plan}")
    page.see("sites (deleted since)")
    assert "Buy a figure" not in page.text and "like this" not in page.text


def test_an_outsider_sees_the_figure_of_their_plan_and_the_cost_of_a_deleted_sketch(
    page: Page, town: Daemon
) -> None:
    town.patch("/v1/datasets/pickups", {"figures": True, "noun": "trips"}).expect(200)
    sketch, outsider = town.sketch("pickups", "sites", 0.5), town.grant("pickups", access="sketches")
    wait_until(lambda: outsider.listed("/v1/sketches", "sketches"), "the sketch's release")
    plan = outsider.run(job_body("pickups", "sites", None, sketch=sketch))
    measured = {
        "dataset": "pickups",
        "ground_set": "sites",
        "objective": RADIUS,
        "selected": plan["selected"],
    }
    town.run({**measured, "privacy": {"epsilon": 0.25}}, "figures")
    town.delete(f"/v1/sketches/{sketch}").expect(204)
    wait_until(lambda: outsider.listed(f"/v1/jobs/{plan['id']}/figures", "jobs"), "the figure's release")
    page.sign_in(town.url, outsider.token, f"jobs/{plan['id']}")
    page.see("of trips are within 500 m of a chosen site. The true value")
    page.see("The sketch (deleted since) ε 0.5 Choosing this plan Free A figure ε 0.25")
