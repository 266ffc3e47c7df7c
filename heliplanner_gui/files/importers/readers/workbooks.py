"""Excel and OpenDocument workbooks."""

import io
import re
from collections.abc import Mapping

from defusedxml.ElementTree import fromstring

from heliplanner_gui.errors import InputError
from heliplanner_gui.files.importers.table import MAX_CELLS, Table, cell_text, check_size

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,7})"[^>/]*>')
_FORMULA_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"([^>/]*)>(.{0,9000}?)</c>', re.DOTALL)


def read_workbook(content: bytes, members: Mapping[str, bytes]) -> list[Table]:
    """`members` are the workbook's unpacked parts, if it is a zip file. Raises `InputError`."""
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    tables = []
    try:
        parts = _sheet_parts(members)
        for part in parts.values():
            _check_extent(part)
        with CalamineWorkbook.from_filelike(io.BytesIO(content)) as workbook:
            for about in workbook.sheets_metadata:
                if about.typ != SheetTypeEnum.WorkSheet:
                    continue
                sheet = workbook.get_sheet_by_name(about.name)
                if not sheet.end:
                    continue
                check_size(sheet.end[0] + 1, sheet.end[1] + 1)
                rows = [[cell_text(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
                _mark_failed_formulas(rows, parts.get(about.name, b""))
                merged = _covered(rows, sheet.merged_cell_ranges or [])
                hidden = about.visible != SheetVisibleEnum.Visible
                tables.append(Table(cell_text(about.name), rows, merged=merged, hidden=hidden))
    except PasswordError:
        raise InputError("The workbook has a password. Save a copy without one.") from None
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # The library's Rust panics are not `Exception`s.
        raise InputError(f"The workbook cannot be read ({str(error)[:100]}). Save it again as XLSX or CSV.") from None
    return tables


def _check_extent(sheet: bytes) -> None:
    """The library fills the whole rectangle round a sheet's cells, however few they are."""
    cells = _FILLED_CELL.findall(sheet)
    letters = max((column for column, _ in cells), key=lambda column: (len(column), column), default=b"")
    check_size(max((int(row) for _, row in cells), default=0), _column_number(letters))


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _sheet_parts(members: Mapping[str, bytes]) -> dict[str, bytes]:
    """Each sheet's XML by the sheet's name. Empty unless the workbook is XLSX."""
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= members.keys():
        return {}
    targets = {link.get("Id"): link.get("Target", "") for link in fromstring(members["xl/_rels/workbook.xml.rels"])}
    parts = {}
    for sheet in fromstring(members["xl/workbook.xml"]).iterfind(".//{*}sheet"):
        target = next((targets.get(link, "") for key, link in sheet.items() if key.endswith("}id")), "")
        parts[sheet.get("name")] = members.get(target[1:] if target.startswith("/") else f"xl/{target}", b"")
    return parts


def _mark_failed_formulas(rows: list[list[str]], sheet: bytes) -> None:
    """The library gives them as empty cells, which would count as nobody."""
    for letters, number, attributes, content in (
        _FORMULA_CELL.findall(sheet) if b"<f" in sheet or b't="e"' in sheet else ()
    ):
        unsaved = b"<f" in content and b't="str"' not in attributes and not re.search(rb"<v>[^<]|<is>", content)
        row, column = int(number) - 1, _column_number(letters) - 1
        if (unsaved or b't="e"' in attributes) and 0 <= row < len(rows):
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = "#NOT CALCULATED" if unsaved else "#ERROR"


def _covered(rows: list[list[str]], spans: list[tuple[tuple[int, int], tuple[int, int]]]) -> dict[tuple[int, int], str]:
    covered: dict[tuple[int, int], str] = {}
    for (top, left), (bottom, right) in spans:
        if top < len(rows) and left < len(rows[top]) and rows[top][left] and len(covered) < MAX_CELLS:
            for row in range(top, min(bottom + 1, len(rows))):
                covered |= {(row, column): rows[top][left] for column in range(left, min(right + 1, len(rows[top])))}
    return covered
