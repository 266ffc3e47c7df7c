"""Excel and OpenDocument workbooks."""

import io
from collections.abc import Mapping

from heliplanner_gui.errors import InputError
from heliplanner_gui.files.importers.readers.workbook_parts import failures_by_sheet, with_errors_as_text
from heliplanner_gui.files.importers.table import MAX_CELLS, Table, cell_text, check_size


def read_workbook(content: bytes, members: Mapping[str, bytes]) -> list[Table]:
    """`members` are the workbook's unpacked parts, if it is a zip file. Raises `InputError`."""
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    tables = []
    try:
        failed = failures_by_sheet(content, members)
        with CalamineWorkbook.from_filelike(io.BytesIO(with_errors_as_text(members) or content)) as workbook:
            for about in workbook.sheets_metadata:
                if about.typ != SheetTypeEnum.WorkSheet:
                    continue
                sheet = workbook.get_sheet_by_name(about.name)
                if not sheet.end:
                    continue
                check_size(sheet.end[0] + 1, sheet.end[1] + 1)
                rows = [[cell_text(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
                for row, column, text in failed.get(about.name, ()):
                    if 0 <= row < len(rows):
                        rows[row] += [""] * (column + 1 - len(rows[row]))
                        rows[row][column] = text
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


def _covered(rows: list[list[str]], spans: list[tuple[tuple[int, int], tuple[int, int]]]) -> dict[tuple[int, int], str]:
    covered: dict[tuple[int, int], str] = {}
    for (top, left), (bottom, right) in spans:
        if top < len(rows) and left < len(rows[top]) and rows[top][left] and len(covered) < MAX_CELLS:
            for row in range(top, min(bottom + 1, len(rows))):
                covered |= {(row, column): rows[top][left] for column in range(left, min(right + 1, len(rows[top])))}
    return covered
