"""Rows with several places, and vectors in NumPy's files."""

import io
from urllib.parse import urlencode

import numpy as np
import pytest
from harness import agents_in
from terminal import Shell

HEADER = "StartLat,StartLon,EndLat,EndLon"
PLACES = [["StartLat", "StartLon"], ["EndLat", "EndLon"]]
ROWS = ["40.7,-74,40.8,-74", "40.8,-74,40.9,-74", "40.7,-74,,", ",,40.9,-74"]
TRIPS = "\n".join([HEADER, *ROWS])
VECTORS = np.random.default_rng(1).integers(0, 100, (1500, 5))


def value(client, dataset, lat=40.7):
    site = [{"id": "a", "lat": lat, "lon": -74}]
    body = {"dataset": dataset, "ground_set": site, "objective": {"type": "radius", "radius": 100}}
    return client.post("/v1/evaluations", {**body, "selected": ["a"]}).expect(200)["value"]


def test_both_ends_are_offered_remembered_and_one_person(shared):
    name = shared.dataset(public=True)
    path = f"/v1/datasets/{name}/agents"
    *single, both = shared.post(path, TRIPS).problem(422, "bad_file", "More than one pair")["choices"]
    assert len(single) == 2 and both["parameters"] == {"places": HEADER}
    stored = shared.post(f"{path}?{urlencode(both['parameters'])}", TRIPS).expect(200)
    assert stored["rows"] == agents_in(shared, name) == 4
    assert [value(shared, name, lat) for lat in (40.7, 40.8, 40.9)] == pytest.approx([1.5, 1, 1.5])
    assert shared.post(path, TRIPS).expect(200)["duplicate"]

    shared.post(path, f"{HEADER}\n40.7,-74,41,-74").expect(200)
    shared.post(f"{path}?lat=lat&lon=lon", "lat,lon\n40.7,-74").expect(200)
    assert (agents_in(shared, name), value(shared, name)) == pytest.approx((6, 3))


@pytest.mark.parametrize(
    ("role", "cells", "agents", "near"),
    [("agent", "abab", 2, 0.75), ("count", "3125", 11, 3.5), ("weight", "1248", 1.875, 0.5625)],
)
def test_declared_places_go_with_ids_counts_and_weights(shared, role, cells, agents, near):
    file = "\n".join([f"{HEADER},x", *map(",".join, zip(ROWS, cells, strict=True))])
    more = {"max_weight": 8} if role == "weight" else {}
    name = shared.dataset(file, public=True, columns={"places": PLACES, role: "x"}, **more)
    assert (agents_in(shared, name), value(shared, name)) == pytest.approx((agents, near))
    if role == "agent":
        shared.post(f"/v1/datasets/{name}/erasures", {"agents": ["a"]}).expect(200)
        assert (agents_in(shared, name), value(shared, name, 40.9)) == pytest.approx((1, 0.75))


def test_places_that_cannot_be_read(shared, tmp_path):
    path = f"/v1/datasets/{shared.dataset(public=True)}/agents?places="
    for row in ",,,", "40.7,-74,40.8,":
        shared.post(path + HEADER, f"{TRIPS}\n{row}\n{ROWS[0]}".replace(",,,", "NA,NA,,")).problem(
            422, "bad_row", "Line 6"
        )
    shared.post(path + "StartLat,StartLon,EndLat", TRIPS).problem(422, "invalid", "for each of up to 8")
    shared.post(path + "StartLat,StartLon,EndLat,StartLon", TRIPS).problem(
        422, "bad_file", "no such column left"
    )
    created = Shell(tmp_path, shared.url, shared.token)(
        f"dataset create two --public --places {HEADER} --json"
    )
    assert created.json["columns"] == {"places": PLACES}


def saved(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.parametrize("dtype", ["<f8", "<f4", ">f4", "<f2", "<i8", ">i2", "i1", "u1"])
@pytest.mark.parametrize("order", "CF")
def test_a_npy_is_the_same_as_its_numbers(shared, dtype, order):
    array = {"f": (VECTORS - 50) / 4, "i": VECTORS - 50, "u": VECTORS + 150}[dtype[-2]].astype(
        dtype, order=order
    )
    items = shared.get(f"/v1/groundsets/{shared.ground_set(saved(array))}").expect(200)["elements"]
    assert [each["coordinates"] for each in items] == array.tolist() and items[7]["id"] == "7"
    name = shared.dataset(saved(array), public=True, dimensions=5)
    as_text = "0,1,2,3,4\n" + "".join(",".join(map(str, row)) + "\n" for row in array.tolist())
    assert shared.post(f"/v1/datasets/{name}/agents", as_text).expect(200)["duplicate"]


@pytest.mark.parametrize(
    ("file", "says"),
    [
        (saved(VECTORS)[:-1], "cut short"),
        (saved(VECTORS)[:9], "plain numbers"),
        (saved(VECTORS) * 2, "more than its one array"),
        (saved(VECTORS[0]), "must be a matrix"),
        (saved(VECTORS.reshape(-1, 5, 5)), "must be a matrix"),
        (saved(VECTORS.astype(object)), "plain numbers"),
        (saved(VECTORS[:, :4]), '"dimensions": 4'),
        (saved(np.vstack([VECTORS, np.full(5, np.nan)])), "index 1500 holds NaN"),
    ],
    ids=range(8),
)
def test_a_bad_npy_is_refused(shared, file, says):
    name = shared.dataset(public=True, dimensions=5)
    assert says in shared.post(f"/v1/datasets/{name}/agents", file).expect(422)["detail"]
