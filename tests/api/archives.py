"""Makes small workbooks and shapefiles by hand."""

import io
import struct
import zipfile
from collections.abc import Iterable, Mapping, Sequence

POINT, POLYGON = 1, 5


def zipped(entries: Mapping[str, str | bytes]) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return file.getvalue()


def workbook(rows: Iterable[str], strings: Iterable[str] = ()) -> dict[str, str]:
    """The entries of a workbook with one sheet. A row is the XML of its cells."""
    relation = '<Relationship Id="{0}" Type="relationships/{0}" Target="{0}.xml"/>'
    relations = relation.format("worksheet") + relation.format("sharedStrings")
    return {
        "xl/workbook.xml": '<workbook><sheets><sheet name="Data" r:id="worksheet"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f"<Relationships>{relations}</Relationships>",
        "xl/sharedStrings.xml": "<sst>" + "".join(f"<si><t>{text}</t></si>" for text in strings) + "</sst>",
        "xl/worksheet.xml": "<worksheet>" + "".join(f"<row>{row}</row>" for row in rows) + "</worksheet>",
    }


def shapefile(sites: Sequence[tuple[bytes, float, float]], shape: int = POINT) -> dict[str, bytes]:
    """The entries of a shapefile. A site is its id, its latitude and its longitude."""

    def header(length: int) -> bytes:
        return struct.pack(">i20xi", 9994, (100 + length) // 2) + struct.pack("<ii64x", 1000, shape)

    shapes = b"".join(
        struct.pack(">ii", at + 1, 10) + struct.pack("<idd", POINT, lon, lat)
        for at, (_, lat, lon) in enumerate(sites)
    )
    index = b"".join(struct.pack(">ii", 50 + 14 * at, 10) for at in range(len(sites)))
    table = struct.pack("<B3xIHH20x11sc4xB15xc", 3, len(sites), 65, 9, b"id", b"C", 8, b"\r")
    return {
        "sites.shp": header(len(shapes)) + shapes,
        "sites.shx": header(len(index)) + index,
        "sites.dbf": table + b"".join(b" " + name.ljust(8) for name, _, _ in sites),
    }
