"""Cells as the tab-separated text that spreadsheets copy and paste."""

from collections.abc import Sequence

from heliplanner_gui.ui.tables.columns import Column, Row
from heliplanner_gui.ui.tables.formats import Position

_FORMULA_STARTS = ("=", "+", "-", "@")


def as_text(columns: Sequence[Column[Row]], rows: Sequence[Row], headings: bool) -> str:
    """A name that a spreadsheet would run as a formula gets an apostrophe in front."""
    lines = [[_guarded(_heading(column)) for column in columns]] if headings else []
    for row in rows:
        lines.append([column.text(row) if _is_figure(column) else _guarded(column.text(row)) for column in columns])
    return "\n".join("\t".join(cells) for cells in lines)


def as_cells(text: str) -> list[list[str]]:
    lines = text.removesuffix("\n").removesuffix("\r").splitlines() or [""]
    return [[_unguarded(cell) for cell in line.split("\t")] for line in lines]


def _heading(column: Column[Row]) -> str:
    return f"{column.title} ({column.format.unit})" if column.format.unit else column.title


def _is_figure(column: Column[Row]) -> bool:
    return column.format.numeric or isinstance(column.format, Position)


def _guarded(cell: str) -> str:
    return f"'{cell}" if cell.lstrip('" ').startswith(_FORMULA_STARTS) else cell


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _guarded(cell[1:]) == cell else cell
