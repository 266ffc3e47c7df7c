"""One list in each format, altered as people and programs alter files, gives the same places or names the cause."""

import io
import json
import struct
from xml.sax.saxutils import escape

import numpy as np
import pyogrio.raw
import pytest
import shapely
import xlwt

from heliplanner_gui.errors import InputError
from tests.support.importing import (
    CLEAN,
    EXPECTED,
    event,
    places_of,
    points_of,
    preview_of,
    warnings_of,
    workbook,
    written,
    zipped,
)

ROWS = [line.split(",") for line in CLEAN.replace("Daruo", "Côte").splitlines()]
WANTED = [(name.replace("Daruo", "Côte"), *rest) for name, *rest in EXPECTED]
FAILED = "#DIV/0!"
ALTERATIONS = {
    "as it is": lambda rows: rows,
    "capitals": lambda rows: [[cell.upper() for cell in rows[0]], *([*row[:-1], row[-1].upper()] for row in rows[1:])],
    "padded": lambda rows: [[f" {cell}\u00a0" for cell in row] for row in rows],
    "decimal commas": lambda rows: [[cell.replace(".", ",") for cell in row] for row in rows],
    "other order": lambda rows: [[*row[:3], *row[:2:-1]] for row in rows],
    "empty rows": lambda rows: [row for filled in rows for row in (filled, [""] * len(filled))],
    "title": lambda rows: [["Flood list, 25 April"], [], *rows],
}


def xls(path, rows):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("List")
    for at, row in enumerate(rows):
        for column, cell in enumerate(row):
            (sheet.row(at).set_cell_error if cell == FAILED else sheet.row(at).write)(column, cell)
    book.save(content)
    return written(path / "a.xls", content.getvalue())


def xlsb(path, rows, last_row=None):
    def sevens(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + sevens(number >> 7)

    def record(kind, content=b""):
        return sevens(kind) + sevens(len(content)) + content

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    def cell(column, words):
        place = struct.pack("<2I", column, 0)
        return record(11, place + b"\x07" + bytes(10)) if words == FAILED else record(6, place + text(words))

    cells = b"".join(
        record(0, struct.pack("<I", at) + bytes(13)) + b"".join(cell(*entry) for entry in enumerate(row))
        for at, row in zip([*range(len(rows) - 1), last_row or len(rows) - 1], rows, strict=True)
    )
    extent = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, max(map(len, rows)) - 1))
    sheets = record(143) + record(156, struct.pack("<2I", 0, 1) + text("rId1") + text("Liste été")) + record(144)
    links = '<Relationships><Relationship Id="rId1" Target="worksheets/sheet1.bin"/></Relationships>'
    members = {
        "xl/workbook.bin": record(131) + sheets + record(157, bytes(26)) + record(132),
        "xl/_rels/workbook.bin.rels": links,
        "xl/worksheets/sheet1.bin": record(129) + extent + record(145) + cells + record(146) + record(130),
    }
    return written(path / "a.xlsb", zipped(members))


def ods(path, rows):
    def cell(text):
        kind = 'table:formula="of:=1/0" office:value-type="float" office:value="0"'
        kind = kind if text == FAILED else 'office:value-type="string"'
        return f"<table:table-cell {kind}><text:p>{escape(text)}</text:p></table:table-cell>"

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{''.join(map(cell, row or ['']))}</table:table-row>" for row in rows)
    content = (
        f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="List">{body}'
    )
    content += "</table:table></office:spreadsheet></office:body></office:document-content>"
    members = {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content}
    return written(path / "a.ods", zipped(members | {"META-INF/manifest.xml": "<manifest/>"}))


def layer(path, rows, crs="EPSG:4326", **options):
    header, *body = [row for row in rows if any(row[1:])]
    points = [shapely.Point(*(float(cell.replace(",", ".")) for cell in (row[2], row[1]))) for row in body]
    columns = [at for at in range(len(header)) if at not in (1, 2)]
    values = [np.array([row[at] for row in body], object) for at in columns]
    names = [header[at].strip() for at in columns]
    pyogrio.raw.write(path, shapely.to_wkb(points), values, names, crs=crs, geometry_type="Point", **options)
    return path


FORMATS = {
    "xls": xls,
    "xlsb": xlsb,
    "ods": ods,
    "xlsx": lambda path, rows: workbook(path / "a.xlsx", {"List": rows}),
    "json": lambda path, rows: written(path / "a.json", json.dumps(rows)),
    "shp": lambda path, rows: layer(path / "a.shp", rows),
    "gpkg": lambda path, rows: layer(path / "a.gpkg", rows),
}


@pytest.mark.parametrize("alteration", ALTERATIONS)
@pytest.mark.parametrize("ending", FORMATS)
def test_an_altered_copy_gives_the_same_places(tmp_path, ending, alteration):
    assert points_of(preview_of(FORMATS[ending](tmp_path, ALTERATIONS[alteration](ROWS)))) == WANTED


@pytest.mark.parametrize("save", [xls, xlsb, ods])
def test_an_error_cell_is_somebody_and_is_named(tmp_path, save):
    preview = preview_of(save(tmp_path, [ROWS[0], ["Mill", "28.3", "120.7", "2", FAILED, "3", "no"]]))
    assert points_of(preview)[0][3] == {"severe": 2, "moderate": 1, "minor": 3}
    assert "under “moderate” is an error in a formula" in warnings_of(preview)


def test_a_binary_workbook_with_one_far_cell_is_refused(tmp_path):
    with pytest.raises(InputError, match="100,000"):
        preview_of(xlsb(tmp_path, ROWS, last_row=1_000_000))


@pytest.mark.parametrize("claim", ["ANSI", "OEM", "UTF-8", "", "1251", "ANSI 1251"])
def test_a_shapefile_that_is_vague_or_wrong_about_its_code_page(tmp_path, claim):
    path = layer(tmp_path / "a.shp", [["name", "lat", "lon"], ["Ольховка", "55.1", "37.2"]], encoding="cp1251")
    path.with_suffix(".cpg").write_text(claim)
    assert places_of(preview_of(path)) == [("Ольховка", 55.1, 37.2)]


@pytest.mark.parametrize(
    ("crs", "doubted"), [("+proj=longlat +ellps=bessel", True), ("EPSG:4301", False), ("EPSG:4612", False)]
)
def test_a_datum_with_no_known_shift_is_doubted(tmp_path, crs, doubted):
    path = layer(tmp_path / "a.gpkg", [["name", "lat", "lon"], ["Mill", "36.2", "137.9"]], crs)
    assert ("datum" in warnings_of(preview_of(path, kind="hospital"))) == doubted


@pytest.mark.parametrize(
    "altered",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("UTF-8", "UTF-16").encode("utf-16"),
        lambda text: text.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        lambda text: ("\r\n\r\n" + text.replace("><", ">\r\n  <").replace("'", '"')).encode(),
        lambda text: text.partition("?>")[2].replace("true", "TRUE").encode(),
        lambda text: (text + "\n" + text).encode(),
    ],
)
def test_an_altered_atak_message_gives_the_same_request(tmp_path, altered):
    path = written(tmp_path / "a.cot", altered(event(title="Côte", urgent=2, hoist="true")))
    assert points_of(preview_of(path)) == [("Côte", 28.3, 120.7, {"severe": 2}, True)]
