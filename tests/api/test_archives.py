"""Zip archives, workbooks and shapefiles through the real daemon, and their limits."""

import random
import struct

from archives import POLYGON, shapefile, workbook, zipped
from harness import Client, Daemon, Reply

SITES = [("Łódź".encode("cp1250"), 51.75, 19.5), (b"b", -1.5, 2.25)]
WGS_84 = (
    'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],'
    'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]'
)


def put(client: Client, file: bytes) -> Reply:
    return client.put("/v1/groundsets/tried?dry_run=1", file)


def test_a_shapefile_of_points_gives_its_sites(shared: Daemon):
    name = shared.ground_set(zipped({**shapefile(SITES), "sites.cpg": "1250", "sites.prj": WGS_84}))
    assert shared.get(f"/v1/groundsets/{name}").expect(200)["elements"] == [
        {"id": "Łódź", "lat": 51.75, "lon": 19.5},
        {"id": "b", "lat": -1.5, "lon": 2.25},
    ]


def test_a_shapefile_has_deleted_records_empty_shapes_and_typed_fields(shared: Daemon):
    parts = shapefile([(b"", 0, 0)] * 4)
    shapes = [
        struct.pack("<i4d", 11, 2.5, 1.5, 30, 0),
        struct.pack("<i2d", 1, 9, 8),
        struct.pack("<i32xi2d", 8, 1, 4.5, 3.5),
        struct.pack("<i", 0),
    ]
    records = [b"  7.000***2.50", b"* 8.000  11.00", b"  9.000  31.25", b" 10.000  4    "]
    fields = b"".join(
        struct.pack("<11sc4xB15x", name, b"N", width)
        for name, width in ((b"id", 6), (b"docks", 3), (b"fee", 4))
    )
    parts["sites.dbf"] = struct.pack("<B3xIHH20x", 3, 4, 129, 14) + fields + b"\r" + b"".join(records)
    parts["sites.shp"] = parts["sites.shp"][:100] + b"".join(
        struct.pack(">ii", at + 1, len(shape) // 2) + shape for at, shape in enumerate(shapes)
    )
    assert shared.get(f"/v1/groundsets/{shared.ground_set(zipped(parts))}").expect(200)["elements"] == [
        {"id": "7", "lat": 1.5, "lon": 2.5, "fee": "2.5"},
        {"id": "9", "lat": 3.5, "lon": 4.5, "docks": "3", "fee": "1.25"},
        {"id": "10", "docks": "4"},
    ]
    for cut_or_longer in (parts["sites.shp"][:-1], parts["sites.shp"] + parts["sites.shp"][100:144]):
        put(shared, zipped({**parts, "sites.shp": cut_or_longer})).problem(422, "bad_file", "damaged")


def test_a_shapefile_is_in_the_code_page_that_it_names(shared: Daemon):
    def id_in(parts: dict) -> str:
        return put(shared, zipped(parts)).expect(200)["understood"]["first"][0].split()[0]

    assert id_in({**shapefile([("Đà".encode("cp1258"), 16, 108)]), "sites.cpg": "1258"}) == "Đà"
    parts = shapefile([("Омск".encode("cp866"), 55, 73)])
    put(shared, zipped(parts)).problem(422, "bad_file", "?encoding=")
    table = parts["sites.dbf"]
    assert id_in({**parts, "sites.dbf": table[:29] + bytes([38]) + table[30:]}) == "Омск"


def test_another_shapefile_is_refused_for_its_cause(shared: Daemon):
    put(shared, zipped(shapefile(SITES, POLYGON))).problem(422, "bad_file", "ST_Centroid(geometry)")
    projected = {**shapefile(SITES), "sites.prj": 'PROJCS["Plane"]'}
    put(shared, zipped(projected)).problem(422, "bad_file", "points in projected coordinates")
    for real, other in (
        ("6378137.0,298.257", "6377397.155,299.152"),
        ("D_WGS_1984", "D_Israel"),
        ("Greenwich", "Paris"),
        ("0.017453", "0.015707"),
    ):
        datum = {**shapefile(SITES), "sites.prj": WGS_84.replace(real, other)}
        put(shared, zipped(datum)).problem(422, "bad_file", "another datum")
    put(shared, zipped({**shapefile(SITES), "sites.dbf": b""})).problem(422, "bad_file", "incomplete")
    put(shared, shapefile(SITES)["sites.shp"]).problem(422, "bad_file", "zip the parts of a shapefile")
    put(shared, b"PAR1\x15\x04\x15\x00").problem(422, "bad_file", "Parquet")


def test_an_archive_is_held_to_its_limits(shared: Daemon):
    put(shared, zipped({f"{at}.csv": "" for at in range(10_001)})).problem(413, "too_large", "10000 entries")
    put(shared, zipped({"a.csv": "id\n" + (" " * 99_999 + "\n") * 180})).problem(
        413, "too_large", "200 times"
    )
    shared_often = workbook(['<c t="s"><v>0</v></c>'] * 40, ["x" * 500_000])
    shared.post(
        f"/v1/datasets/{shared.dataset(kind='baskets')}/agents?dry_run=1", zipped(shared_often)
    ).problem(413, "too_large", "200 times")
    noise = random.Random(1).randbytes(5_000_000).hex()
    put(shared, zipped(workbook([f'<c r="{noise}"/>']))).problem(413, "too_large", "tags so long")
    entity = {**workbook([]), "xl/worksheet.xml": '<!DOCTYPE w [<!ENTITY a "b">]><w>&a;</w>'}
    put(shared, zipped(entity)).problem(422, "bad_file", "DOCTYPE")

    # A zip64 record that claims more entries than the limit.
    body = b"PK\3\4" + bytes(2_000_000)
    record = struct.pack("<4sQHHIIQQQQ", b"PK\6\6", 44, 45, 45, 0, 0, 40_000, 40_000, len(body), 0)
    ends = struct.pack(
        "<4sIQI4s4xHHIIH", b"PK\6\7", 0, len(body), 1, b"PK\5\6", *[0xFFFF] * 2, *[2**32 - 1] * 2, 0
    )
    put(shared, body + record + ends).problem(413, "too_large", "10000 entries")


def test_a_large_workbook_is_spooled_and_leaves_nothing(launch, tmp_path, monkeypatch):
    (spool := tmp_path / "spool").mkdir()
    monkeypatch.setenv("TMPDIR", str(spool))
    daemon = launch()
    draws = random.Random(1)
    people = [draws.randbytes(500).hex() for _ in range(17_000)]
    header = "".join(f'<c t="inlineStr"><is><t>{name}</t></is></c>' for name in ("agent", "lat", "lon"))
    rows = [f'<c t="s"><v>{at}</v></c><c><v>1.5</v></c><c><v>{at / 100}</v></c>' for at in range(len(people))]
    file = zipped(workbook([header, *rows], people))
    assert len(file) > 8 << 20

    as_text = "agent,lat,lon\n" + "".join(f"{person},1.5,{at / 100}\n" for at, person in enumerate(people))
    answer = daemon.post(f"/v1/datasets/{daemon.dataset(as_text)}/agents", file).expect(200)
    assert answer["duplicate"] and answer["read"]["format"] == "xlsx"
    assert not list(spool.iterdir())
