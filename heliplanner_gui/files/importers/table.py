"""What every reader gives: rows of text, and for map layers a shape for each row."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import time, timedelta
from typing import NamedTuple

from heliplanner_gui.errors import InputError

MAX_FILE_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_ROWS = 100_000
MAX_COLUMNS = 1_000
MAX_CELLS = 5_000_000

XY = tuple[float, float]
"""In the table's own coordinate system."""
Ring = tuple[XY, ...]

_UNPRINTABLE = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x1f\x7f\u200b\u200e\u200f\u202a-\u202e\ufeff\ud800-\udfff\ufffe\uffff]"
)


class Shape(NamedTuple):
    points: tuple[XY, ...] = ()
    areas: tuple[Ring, ...] = ()
    """Outer rings."""
    lines: tuple[Ring, ...] = ()
    has_holes: bool = False
    fault: str = ""
    """Why the shape cannot be used."""


@dataclass(frozen=True)
class Table:
    """A sheet, a layer or a text file."""

    name: str
    rows: list[list[str]]
    header: list[str] | None = None
    """Given by formats that name their fields. Otherwise it is somewhere among the rows, or nowhere."""
    shapes: list[Shape] | None = None
    crs: str | None = None
    """Of the shapes, as pyproj reads it. None is WGS84 degrees."""
    merged: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """By row and column index, the text of the merged cell that covers an empty one."""
    hidden: bool = False
    warnings: tuple[str, ...] = ()
    guessed_encoding: str | None = None


def cell_text(value: object) -> str:
    """One trimmed line, with numbers as a person would type them."""
    if isinstance(value, str):
        value = value if value.isascii() else unicodedata.normalize("NFC", value)
        return " ".join((value if value.isprintable() else _UNPRINTABLE.sub(_blank, value)).split())
    if value is None or value != value:
        return ""
    if isinstance(value, float):
        return f"{value:.12f}".rstrip("0").rstrip(".") if abs(value) < 1e15 else repr(value)
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second, microseconds=value.microsecond)
    if isinstance(value, timedelta):  # A spreadsheet takes the angle 27:41:48 for a duration.
        minutes, seconds = divmod(round(abs(value.total_seconds()), 3), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:g}"
    return cell_text(str(value))


def _blank(found: re.Match[str]) -> str:
    return " " if found[0].isspace() else ""


def check_size(rows: int, columns: int) -> None:
    for found, limit, things in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if found > limit:
            raise InputError(
                f"It has at least {found:,} {things}; the limit is {limit:,}. Copy the part you need to a new file."
            )


def records_table(
    name: str,
    records: Iterable[Mapping[str, object]],
    shapes: list[Shape] | None = None,
    crs: str | None = None,
    warnings: tuple[str, ...] = (),
) -> Table:
    """A column for each key that any record has."""
    records = list(records)
    keys = list({key: None for record in records for key in record})
    check_size(len(records), len(keys))
    rows = [[cell_text(record.get(key)) for key in keys] for record in records]
    shapes = shapes if shapes and any(shape != Shape() for shape in shapes) else None
    return Table(cell_text(name), rows, [cell_text(key) for key in keys], shapes, crs, warnings=warnings)
