"""What pages are made of, and how it is divided among them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter

from heliplanner_gui.drawing.ink import Ink, pen
from heliplanner_gui.drawing.map.printed.map_file import MapFile
from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.model.timetable.cautions import Caution
from heliplanner_gui.text.units import Display

LINE_SPACING = 1.32
_LEAST_TOGETHER = 4


@dataclass(frozen=True)
class Block:
    """Something as wide as the page that is never cut in two."""

    height: float
    draw: Callable[[QPainter, QRectF], object]
    keep_with_next: bool = False
    lead: tuple["Block", ...] = ()
    """Repeated above it when it is the first on a page: a table's headings."""
    attached: bool = False
    """It means nothing without the block before it, and so never begins a page."""


class Section(NamedTuple):
    """Begins on a new page, so that it can be handed over by itself."""

    title: str
    blocks: Sequence[Block]
    helicopter: str | None = None
    """The id of the one whose crew it is for."""


class Typesetter(NamedTuple):
    """The plan, the style and the size of the page's body."""

    timetable: Timetable
    display: Display
    ink: Ink
    width: float
    height: float
    map_file: MapFile

    @property
    def narrow(self) -> bool:
        """A kneeboard's page."""
        return self.width < 600

    def text(
        self, text: str, size: int = 11, bold: bool = False, colour: QColor | None = None, lines: int = 6
    ) -> Block:
        type_, pitch = self.ink.type(size, bold), size * LINE_SPACING
        wrapped = type_.wrap(self.display.say(text), self.width, lines)

        def draw(painter: QPainter, box: QRectF) -> None:
            for index, line in enumerate(wrapped):
                place = QRectF(box.left(), box.top() + index * pitch, box.width(), pitch)
                type_.draw(painter, place, line, colour or self.ink.text)

        return Block(len(wrapped) * pitch + 3 * bool(wrapped), draw)

    def title(self, text: str) -> Block:
        return self.text(text, 21, bold=True, lines=2)

    def heading(self, text: str) -> Block:
        def draw(painter: QPainter, box: QRectF) -> None:
            self.ink.type(13, bold=True).draw(painter, box.adjusted(0, 11, 0, -2), text, self.ink.accent)

        return Block(32, draw, keep_with_next=True)

    def broken_rules(self, helicopter_id: str | None = None) -> list[Block]:
        """One crew's, or with None everyone's."""
        blocks = []
        for title, broken in (("Broken rules", self.timetable.faults), ("Least bad way out", self.timetable.breaches)):
            own = [rule.message for rule in broken if helicopter_id in (None, rule.helicopter)]
            rules = [self.text(f"× {self.display.say(message)}", 10, True, self.ink.broken) for message in own]
            blocks += [self.heading(title), *rules] if rules else []
        return blocks

    def cautions(self, cautions: Sequence[Caution]) -> list[Block]:
        messages = dict.fromkeys(self.display.say(caution.message) for caution in cautions)
        return [self.heading("Take care"), *(self.text(f"! {text}", 10) for text in messages)] if messages else []

    def figures(self, figures: Sequence[tuple[str, str]]) -> Block:
        """A row of large figures, each above its caption."""
        ink = self.ink
        large, small = ink.type(13 if self.narrow else 17, bold=True), ink.type(9 if self.narrow else 10)
        needs = [
            max(large.width(figure), small.width(caption), 30 if self.narrow else 60) + 16
            for figure, caption in figures
        ]
        stretch = self.width / sum(needs)

        def draw(painter: QPainter, box: QRectF) -> None:
            panel = box.adjusted(0, 5, 0, -7)
            painter.fillRect(panel, ink.band)
            left = panel.left()
            for (figure, caption), need in zip(figures, needs, strict=True):
                if left > panel.left():
                    painter.setPen(pen(ink.paper, 2))
                    painter.drawLine(QLineF(left, panel.top(), left, panel.bottom()))
                room = need * stretch - 10
                large.draw(painter, QRectF(left + 8, panel.top() + 6, room, 22), figure, ink.text)
                small.draw(painter, QRectF(left + 8, panel.top() + 27, room, 15), caption, ink.faint)
                left += need * stretch

        return Block(59, draw)


def gap(height: float) -> Block:
    return Block(height, lambda painter, box: None)


def kept(block: Block) -> Block:
    """The block, on the same page as what follows it."""
    return replace(block, keep_with_next=True)


def paginate(blocks: Sequence[Block], height: float) -> list[list[Block]]:
    pages: list[list[Block]] = [[]]
    runs: list[list[Block]] = []
    for run in _runs(blocks, height / 3):
        runs.append(runs.pop() + run if runs and run[0].attached else run)
    for run in runs:
        if pages[-1] and height_of([*pages[-1], *run]) > height + 0.01:
            pages.append(list(run[0].lead))
        pages[-1] += run
    return pages


def height_of(blocks: Sequence[Block]) -> float:
    return sum(block.height for block in blocks)


def _runs(blocks: Sequence[Block], most_height: float) -> Iterator[list[Block]]:
    """Blocks that stay together. Of a run that would leave a great hole in a page, only the first few do."""
    run: list[Block] = []
    for block in blocks:
        run.append(block)
        if not block.keep_with_next or block is blocks[-1]:
            if height_of(run) <= most_height:
                yield run
            else:
                yield run[:_LEAST_TOGETHER]
                yield from ([rest] for rest in run[_LEAST_TOGETHER:])
            run = []
