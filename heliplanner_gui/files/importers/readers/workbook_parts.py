"""What the workbook library does not tell, read from the file itself: failed formulas, and a sheet's size."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping

from defusedxml.ElementTree import fromstring

from heliplanner_gui.files.importers.table import check_size

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,7})"[^>/]*>')
_FORMULA_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"([^>/]*)>(.{0,9000}?)</c>', re.DOTALL)
_FAILED_IN_ODS = re.compile(
    rb'<table:table-cell(?=[^>]*(?:table:formula=|value-type="error"))([^>]*)>\s*<text:p>(?:#|Err:)[^<]*</text:p>'
)
_RECORD_HEAD = re.compile(rb"([\x80-\xff]?[\x00-\x7f])([\x80-\xff]{0,3}[\x00-\x7f])")
_ROW, _ERROR, _FORMULA_ERROR, _SHEET, _FILLED = 0, 3, 11, 156, range(2, 12)
"""Kinds of XLSB record."""

_Failure = tuple[int, int, str]
"""The row and column of a failed formula, and a text for it. The library gives it as empty, which would be nobody."""


def failures_by_sheet(content: bytes, members: Mapping[str, bytes]) -> dict[str, list[_Failure]]:
    """Of an Excel workbook. Raises `InputError` if a sheet is too large to be read."""
    for ending, links_in, failed_in in (
        ("xml", _links_in_xlsx, _failed_in_xlsx),
        ("bin", _links_in_xlsb, _failed_in_xlsb),
    ):
        if workbook := members.get(f"xl/workbook.{ending}"):
            parts = _sheet_parts(members, ending, links_in(workbook))
            return {name: list(failed_in(part)) for name, part in parts.items()}
    return {} if members else _failed_in_xls(content)


def _check_extent(sheet: bytes) -> None:
    """The library fills the whole rectangle round a sheet's cells, however few they are."""
    cells = _FILLED_CELL.findall(sheet)
    letters = max((column for column, _ in cells), key=lambda column: (len(column), column), default=b"")
    check_size(max((int(row) for _, row in cells), default=0), _column_number(letters))


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _sheet_parts(members: Mapping[str, bytes], ending: str, links: Mapping[str, str]) -> dict[str, bytes]:
    """Each sheet's part by the sheet's name. `links` has the id by which the workbook refers to each."""
    listed = members.get(f"xl/_rels/workbook.{ending}.rels")
    targets = {link.get("Id"): link.get("Target", "") for link in fromstring(listed)} if listed else {}
    paths = {name: targets.get(link, "") for name, link in links.items()}
    return {name: members.get(path[1:] if path.startswith("/") else f"xl/{path}", b"") for name, path in paths.items()}


def _links_in_xlsx(workbook: bytes) -> dict[str, str]:
    return {
        sheet.get("name"): next((link for key, link in sheet.items() if key.endswith("}id")), "")
        for sheet in fromstring(workbook).iterfind(".//{*}sheet")
    }


def _failed_in_xlsx(sheet: bytes) -> Iterator[_Failure]:
    _check_extent(sheet)
    for letters, number, attributes, content in (
        _FORMULA_CELL.findall(sheet) if b"<f" in sheet or b't="e"' in sheet else ()
    ):
        unsaved = b"<f" in content and b't="str"' not in attributes and not re.search(rb"<v>[^<]|<is>", content)
        if unsaved or b't="e"' in attributes:
            yield int(number) - 1, _column_number(letters) - 1, "#NOT CALCULATED" if unsaved else "#ERROR"


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """Of an XLSB part. Each begins with its kind and its size, both written seven bits to the byte."""
    at = 0
    while head := _RECORD_HEAD.match(part, at):
        kind, size = (sum((byte & 127) << 7 * place for place, byte in enumerate(field)) for field in head.groups())
        at = head.end() + size
        yield kind, part[head.end() : at]


def _links_in_xlsb(workbook: bytes) -> dict[str, str]:
    """After eight bytes, a sheet's record has its link and its name, each as a length and UTF-16."""
    links = {}
    for kind, record in _records(workbook):
        if kind == _SHEET:
            end = 12 + 2 * int.from_bytes(record[8:12], "little")
            links[record[end + 4 :].decode("utf-16-le", "replace")] = record[12:end].decode("utf-16-le", "replace")
    return links


def _failed_in_xlsb(sheet: bytes) -> Iterator[_Failure]:
    """A row's record begins with its number, and a cell's with its column."""
    row = last_row = last_column = 0
    for kind, record in _records(sheet):
        number = int.from_bytes(record[:4], "little")
        if kind == _ROW:
            row = number
        elif kind in _FILLED:
            last_row, last_column = max(last_row, row), max(last_column, number)
            if kind in (_ERROR, _FORMULA_ERROR):
                yield row, number, "#ERROR"
    check_size(last_row + 1, last_column + 1)


def _failed_in_xls(content: bytes) -> dict[str, list[_Failure]]:
    """By sheet. Empty for a file that only the main library can open, which then says what is wrong with it."""
    import xlrd  # type: ignore[import-untyped, unused-ignore]

    try:
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)
    except Exception:  # It raises whatever its parsing runs into.
        return {}
    return {
        sheet.name: [
            (row, column, "#ERROR")
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        ]
        for sheet in book.sheets()
    }


def with_errors_as_text(members: Mapping[str, bytes]) -> bytes | None:
    """An OpenDocument file in which each failed formula is a cell of text; None if it has none."""
    mended, failures = _FAILED_IN_ODS.subn(
        lambda cell: (
            b'<table:table-cell%s office:value-type="string"><text:p>#ERROR</text:p>'
            % b"".join(re.findall(rb' table:number-[\w-]+="\d+"', cell[1]))
        ),
        members.get("content.xml", b""),
    )
    if not failures:
        return None
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, member in {**members, "content.xml": mended}.items():
            archive.writestr(name, member)
    return packed.getvalue()
