"""Jobs that measure along streets or by a table."""

import random
from urllib.parse import urlencode

import pytest
from extracts import as_pbf, costs_from, town
from terminal import Shell

NODES, WAYS = town()
SITES = [{"id": f"n{node}", "lat": lat, "lon": lon} for node, (lat, lon) in NODES.items()]
HOMES = random.Random(1).choices(list(NODES), [1 + 30 * (node % 11 == 0) for node in NODES], k=3000)
ZONES = "from_lat,from_lon,to_id,minutes\n40.7,-74,a,12\n40.7,-74,b,4\n40.8,-74,b,25\n40.8,-74,c,3.5\n"
PAID = {"privacy": {"epsilon": 5}}


def places(points):
    return "lat,lon\n" + "".join(f"{lat},{lon}\n" for lat, lon in points)


@pytest.fixture(scope="module")
def town_job(shared):
    for travel in "walk", "drive":
        shared.put(f"/v1/networks/{travel}?travel={travel}", as_pbf(NODES, WAYS)).expect(200, 201)
    shared.put("/v1/networks/zones", ZONES).expect(200, 201)
    file = places(NODES[home] for home in HOMES)
    return {"dataset": shared.dataset(file, public=True), "ground_set": shared.ground_set(SITES)}


def uniform(rank):
    return {"matroid": {"type": "uniform", "rank": rank}}


def mean_of(client, job, objective, selected):
    body = job | {"objective": objective, "selected": selected}
    return client.post("/v1/evaluations", body).expect(200)["mean"]


@pytest.mark.parametrize("network, scale", [("walk", 900), ("drive", 2.5)])
def test_values_agree_with_a_plain_shortest_path_model(shared, town_job, network, scale):
    costs = {node: costs_from(NODES, WAYS, node, network == "drive") for node in NODES}
    means = []
    for direction in "to-site", "from-site":
        objective = {"type": "facility", "scale": scale, "network": network, "direction": direction}
        for sites in [19], [10, 28, 45, 46]:
            nearest = [
                min(costs[home][site] if direction == "to-site" else costs[site][home] for site in sites)
                for home in HOMES
            ]
            means.append(sum(max(0, 1 - cost / scale) for cost in nearest) / len(HOMES))
            found = mean_of(shared, town_job, objective, [f"n{site}" for site in sites])
            assert found == pytest.approx(means[-1], abs=2e-4)
    assert (abs(means[1] - means[3]) > 0.002) == (network == "drive"), "only cars heed one-way streets"


def test_every_purpose_uses_the_network(shared, town_job):
    objective = {"type": "radius", "radius": 1, "network": "drive", "direction": "from-site"}
    job = town_job | {"objective": objective} | uniform(3)
    best = mean_of(shared, town_job, objective, shared.run(job)["selected"])
    private = {"dataset": shared.dataset(places([*map(NODES.get, HOMES), (-89, 100)]), figures=True)}
    ways = [PAID, PAID | {"algorithm": "greedy"}]
    for named in {}, {"network": "drive"}:
        ways.append({"sketch": shared.sketch(private["dataset"], town_job["ground_set"], 5, **named)})
    for way in ways:
        answer = shared.run(job | private | way)
        assert mean_of(shared, town_job, objective, answer["selected"]) > 0.9 * best, way
    assert answer["words"]["goal"].endswith("radius 1 minutes, from the site by the network drive")

    walk = {"type": "radius", "radius": 300, "network": "walk"}
    straight = {"objective": {"type": "facility", "scale": 500}, "measure": walk}
    preview = shared.post("/v1/previews", job | straight).expect(200)
    assert preview["mean"] == mean_of(shared, town_job, walk, preview["selected"])
    assert preview["words"]["mean"].endswith("within 300 m of a chosen site, by the network walk")

    given = town_job | private | PAID | {"objective": walk, "selected": preview["selected"]}
    assert shared.run(given, "figures")["figure"]["mean"] == pytest.approx(preview["mean"], abs=0.01)
    for sketch in False, True:
        rehearsed = shared.run(job | {"epsilons": [5], "runs": 2, "sketch": sketch}, "rehearsals")
        assert rehearsed["rehearsal"]["points"][0]["mean"] > 0.8


def test_a_table_serves_sites_that_have_no_places(shared, town_job):
    people = places([(40.71, -74)] * 300 + [(40.79, -74.01)] * 700 + [(50, 10)] * 1000)
    job = {"dataset": shared.dataset(people, public=True), "ground_set": shared.ground_set("id\na\nb\nc\n")}
    objective = {"type": "facility", "scale": 20, "network": "zones"}
    assert mean_of(shared, job, objective, ["b"]) == pytest.approx(0.15 * 0.8)
    assert mean_of(shared, job, objective, ["a", "c"]) == pytest.approx(0.15 * 0.4 + 0.35 * 0.825)
    sketch = shared.sketch(job["dataset"], job["ground_set"], 5, network="zones")
    for way in {}, PAID, {"sketch": sketch}:
        assert shared.run(job | {"objective": objective} | uniform(2) | way)["selected"] == ["b", "c"]


def test_counts_find_the_people_of_a_zone_far_from_all_the_sites(shared, town_job):
    sites = [{"id": name, "lat": 40.7, "lon": -74 + at / 1000} for at, name in enumerate("abc")]
    people = places([(40.7, -74)] * 300 + [(40.8, -74)] * 700)
    job = {"dataset": shared.dataset(people, public=True), "ground_set": sites}
    job |= {"objective": {"type": "facility", "scale": 20, "network": "zones"}, "seed": 1} | uniform(2)
    assert shared.run(job | PAID)["selected"] == ["b", "c"]


def test_what_cannot_work_is_refused_with_its_cause(shared, town_job):
    def refusal(says, status=422, objective=None, **more):
        objective = {"type": "radius", "radius": 400, "network": "walk"} | (objective or {})
        reply = shared.post("/v1/jobs", town_job | uniform(2) | {"objective": objective} | more)
        return reply.problem(status, "invalid" if status == 422 else "not_found", says)["pointer"]

    far = [{"id": "lighthouse", "lat": 40.7, "lon": -73.99}, {"id": "buoy", "lat": 40.6, "lon": -73.99}]
    assert refusal('"lighthouse" is more than 500 m', ground_set=SITES + far) == "/objective/network"
    objective = {"type": "radius", "radius": 400, "network": "walk"}
    without = {"ground_set": SITES + far, "exclude": ["lighthouse", "buoy"], "objective": objective}
    shared.run(town_job | uniform(2) | without)
    refusal("lies away", ground_set=far)
    away = town_job | {"ground_set": far, "network": "walk"}
    shared.post("/v1/sketches", away).problem(422, "invalid", "lies away")
    refusal("no network called mars", 404, {"network": "mars"})
    assert refusal("its own distances", objective={"metric": "l2"}) == "/objective/metric"
    refusal("names none of these sites", objective={"network": "zones"})
    refusal('"d" is not in the table', objective={"network": "zones"}, ground_set=["a", "b", "d"])
    refusal("one number", objective={"network": "zones", "direction": "from-site"})
    in_metres = PAID | {"dataset": shared.dataset(places(NODES.values()))} | uniform(2)
    in_metres["objective"] = objective | {"network": "drive"}
    shared.post("/v1/jobs", town_job | in_metres).problem(422, "buys_nothing", "the whole network")
    vectors = shared.dataset("x,y\n1,2\n", public=True, columns={"coordinates": ["x", "y"]})
    refusal("latitude", dataset=vectors, ground_set=[{"id": "a", "x": 1, "y": 1}])


def test_the_command_line_names_a_network(shared, town_job, tmp_path):
    hushpick = Shell(tmp_path, shared.url, shared.token)
    data = f"--dataset {town_job['dataset']} --ground-set {town_job['ground_set']}"
    sketch = hushpick(f"sketch create {data} --network drive").out.strip()
    options = "--scale 3 --network drive --direction from-site --rank 3 --within 1"
    job = hushpick(f"run --sketch {sketch} {options} --json").json
    assert job["measure"] == {"type": "radius", "radius": 1, "network": "drive", "direction": "from-site"}
    assert "by the network drive" in hushpick(f"evaluate --job {job['id']} --radius 2").err


def test_spacing_loads_and_capacities_follow_the_streets(shared, town_job):
    costs = {node: costs_from(NODES, WAYS, node, True) for node in NODES}
    objective = {"type": "facility", "scale": 2.5, "network": "drive"}
    job = town_job | {"objective": objective, "matroid": {"type": "spacing", "distance": 1.21}}
    sites = [int(site[1:]) for site in shared.run(job)["selected"]]
    apart = {
        node: min(min(costs[node][site], costs[site][node]) for site in sites if site != node)
        for node in NODES
    }
    assert all((apart[node] >= 1.21) == (node in sites) for node in NODES), "spaced, and no room is left"

    private = {"dataset": shared.dataset(places(map(NODES.get, HOMES)), figures=True)}
    given = town_job | {"objective": objective, "selected": ["n10", "n45"]}
    parts = shared.run(given | private | PAID | {"by": "item"}, "figures")["figure"]["parts"]
    nearer = sum(costs[home][10] < min(costs[home][45], 2.5) for home in HOMES)
    assert parts["n10"]["agents"] == pytest.approx(nearer, abs=10)
    full = {"type": "radius", "radius": 30, "network": "drive", "capacity": 600}
    assert mean_of(shared, town_job, full, given["selected"]) == pytest.approx(0.4)

    table = {"ground_set": shared.ground_set("id\na\nb\nc\n"), "objective": objective | {"network": "zones"}}
    assert (
        shared.post("/v1/jobs", job | table).problem(422, "invalid", "between sites")["pointer"] == "/matroid"
    )


def test_the_longest_unit_of_a_table_is_told_whole(shared):
    unit = "m" + "分" * 10
    shared.put(f"/v1/networks/worded?{urlencode({'unit': 'k' + unit})}", ZONES).problem(
        422, "invalid", "31 bytes"
    )
    shared.put(f"/v1/networks/worded?{urlencode({'unit': unit})}", ZONES).expect(201)
    body = {"dataset": shared.dataset(places([(40.7, -74)]), public=True), "ground_set": ["a", "b"]}
    body |= {"objective": {"type": "radius", "radius": 10, "network": "worded"}, "selected": ["b"]}
    assert f"radius 10 {unit}," in shared.post("/v1/evaluations", body).expect(200)["words"]["goal"]


def test_a_jobs_words_outlive_its_network(shared):
    shared.put("/v1/networks/brief", ZONES).expect(201)
    body = {"dataset": shared.dataset(places([(40.7, -74)]), figures=True), "ground_set": ["a", "b"], **PAID}
    body |= {"objective": {"type": "radius", "radius": 10, "network": "brief"}, "selected": ["b"]}
    job = shared.run(body, "figures")
    assert (job["network"], job["network_unit"], job["words"]["limits"]) == ("brief", "minutes", [])
    shared.delete("/v1/networks/brief").expect(204)
    shared.put("/v1/networks/brief?travel=walk", as_pbf(NODES, WAYS)).expect(201)
    assert "within 10 minutes" in shared.get(f"/v1/jobs/{job['id']}").expect(200)["words"]["mean"]
