"""Tables whose text wraps and whose headings repeat on each page."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter

from heliplanner_gui.drawing.ink import LEFT, Type, pen
from heliplanner_gui.export.pdf.blocks import LINE_SPACING, Block, Typesetter, kept
from heliplanner_gui.model.timetable.wording import one_line
from heliplanner_gui.text.direction import set_apart

_PAD_ACROSS, _PAD_DOWN = 4.0, 3.0
_MOST_LINES, _MOST_REMARK_LINES = 12, 40
_SMALLEST = 7


class Column(NamedTuple):
    heading: str
    share: float
    """Of the page's width, relative to the other columns."""
    align: float = LEFT
    unit: str = ""
    blank: bool = False
    """Boxed, to be filled in with a pen."""


class Cell(NamedTuple):
    text: str
    note: str = ""
    """Smaller, below the text. It may have line breaks."""
    bold: bool = False
    colour: QColor | None = None


class Table:
    def __init__(self, setter: Typesetter, columns: Sequence[Column], continued: str) -> None:
        """`continued` says whose table it is, on the pages after its first."""
        self._ink, self._columns = setter.ink, columns
        total = sum(column.share for column in columns)
        self._widths = [setter.width * column.share / total for column in columns]
        headings = [Cell(column.heading, column.unit, True, self._ink.paper) for column in columns]
        self.header = self._row(headings, 9, is_header=True)
        self._lead: tuple[Block, ...] = (setter.heading(f"{continued} (continued)"), self.header)

    def row(self, *cells: Cell | str) -> Block:
        """Cells left off the end are empty."""
        filled = [Cell(cell) if isinstance(cell, str) else cell for cell in cells]
        return self._row(filled + [Cell("")] * (len(self._columns) - len(cells)), 11)

    def titled(self, title: Block | None, rows: Sequence[Block]) -> list[Block]:
        """The whole table, on one page if it is short."""
        return [*([title] if title else []), self.header, *map(kept, rows[:-1]), *rows[-1:]]

    def band(self, text: str) -> Block:
        """A line across the table that introduces the rows below it."""

        def draw(painter: QPainter, box: QRectF) -> None:
            painter.fillRect(box, self._ink.rule)
            self._ink.type(10, bold=True).draw(painter, box.adjusted(_PAD_ACROSS, 0, 0, 0), text, self._ink.text)

        return Block(17, draw, keep_with_next=True, lead=self._lead)

    def remark(self, label: str, text: str) -> list[Block]:
        """A user's own words about the row above, across the table, a block to a line."""
        ink, type_, strong = self._ink, self._ink.type(10), self._ink.type(10, bold=True)
        indent = 2 * _PAD_ACROSS + strong.width(label)
        lines = type_.wrap(set_apart(one_line(text)), sum(self._widths) - indent - _PAD_ACROSS, _MOST_REMARK_LINES)

        def line_block(line: str, first: bool) -> Block:
            def draw(painter: QPainter, box: QRectF) -> None:
                painter.fillRect(box.adjusted(0, 0.4 * first, 0, 0), ink.band)
                strong.draw(painter, box.adjusted(_PAD_ACROSS, 0, 0, 0), label * first, ink.text)
                type_.draw(painter, box.adjusted(indent, 0, -_PAD_ACROSS, 0), line, ink.text)

            return Block(_pitch(type_) + 2, draw, lead=self._lead, attached=first)

        return [line_block(line, index == 0) for index, line in enumerate(lines)]

    def _row(self, cells: Sequence[Cell], size: int, is_header: bool = False) -> Block:
        ink = self._ink
        texts = [self._lines(cell, size, width) for cell, width in zip(cells, self._widths, strict=True)]

        def draw(painter: QPainter, box: QRectF) -> None:
            if is_header:
                painter.fillRect(box, ink.accent)
            lefts = accumulate(self._widths, initial=box.left())
            for column, cell, lines, left, width in zip(self._columns, cells, texts, lefts, self._widths, strict=False):
                top = box.top() + _PAD_DOWN
                for line, type_ in lines:
                    place = QRectF(left + _PAD_ACROSS, top, width - 2 * _PAD_ACROSS, _pitch(type_))
                    type_.draw(painter, place, line, cell.colour or ink.text, column.align)
                    top = place.bottom()
                if column.blank and not is_header:
                    painter.setPen(pen(ink.grey, 0.6))
                    painter.drawLines([QLineF(x, box.top(), x, box.bottom()) for x in (left, left + width)])
            painter.setPen(pen(ink.grey, 0.6))
            painter.drawLine(box.bottomLeft(), box.bottomRight())

        height = 2 * _PAD_DOWN + max(sum(_pitch(type_) for _, type_ in lines) for lines in texts)
        return Block(height, draw, keep_with_next=is_header, lead=() if is_header else self._lead)

    def _lines(self, cell: Cell, size: int, width: float) -> list[tuple[str, Type]]:
        room = width - 2 * _PAD_ACROSS
        parts = (
            (cell.text, self._fitting(cell.text, size, cell.bold, room)),
            *((note, self._fitting(note, min(size, 10), False, room)) for note in cell.note.split("\n")),
        )
        return [(line, type_) for text, type_ in parts for line in type_.wrap(text, room, _MOST_LINES)]

    def _fitting(self, text: str, size: int, bold: bool, room: float) -> Type:
        """Smaller rather than with a word or a figure broken in two."""
        usual = self._ink.type(size, bold)
        if usual.width(text) <= room:
            return usual
        smaller = (self._ink.type(less, bold) for less in range(size, _SMALLEST - 1, -1))
        return next((type_ for type_ in smaller if type_.widest_word(text) <= room), usual)


def _pitch(type_: Type) -> float:
    return type_.font.pixelSize() * LINE_SPACING
