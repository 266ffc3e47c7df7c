"""Fuel against the reserve: each helicopter's closest moment as a table, and its whole mission as a curve."""

from operator import attrgetter
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from heliplanner_gui.briefing.gantt_layout import Frame, whole_span
from heliplanner_gui.briefing.ink import CENTRE, RIGHT, Ink, mix, pen
from heliplanner_gui.briefing.palette import route_colour, route_dash
from heliplanner_gui.model.display import clock
from heliplanner_gui.model.selection import Selection
from heliplanner_gui.model.times import RouteTimes, StopTimes
from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.ui.document import Document
from heliplanner_gui.ui.results.trips import NO_PLAN
from heliplanner_gui.ui.tables.columns import Column, Table
from heliplanner_gui.ui.tables.formats import fuel
from heliplanner_gui.ui.tables.looks import draw_advice, screen_ink, tooltip

_LEFT, _TOP, _BOTTOM = 62, 9, 18
_BELOW_EMPTY = -0.25
"""How far the scale follows a plan that runs dry, in tanks."""


class Margin(NamedTuple):
    route: RouteTimes
    colour: str
    lowest: StopTimes | None
    faults: tuple[str, ...]


def _margins(document: Document) -> list[Margin]:
    timetable = document.timetable
    if timetable is None:
        return []
    rules = [rule for rule in timetable.violations if rule.rule in ("fuel", "way-home")]
    return [
        Margin(
            route,
            route_colour(rank),
            min(route.stops, key=attrgetter("lowest_fuel_l"), default=None),
            tuple(rule.message for rule in rules if rule.helicopter == route.helicopter.id),
        )
        for rank, route in enumerate(timetable.routes)
    ]


def _columns(document: Document) -> list[Column[Margin]]:
    amount = fuel(document.display, decimals=0, blank="–")
    return [
        Column(
            "Helicopter",
            "Select one to pick out its curve.",
            attrgetter("route.helicopter.label"),
            swatch=attrgetter("colour"),
        ),
        Column("Reserve", "What must stay in the tank.", attrgetter("route.reserve_l"), amount),
        Column(
            "Spare",
            "The least that it ever has above the reserve.",
            lambda row: row.lowest.lowest_fuel_l - row.route.reserve_l if row.lowest else None,
            amount,
            tone=lambda row: "broken" if row.faults else "strong",
            tip=lambda row: "\n".join(row.faults[:5]),
        ),
        Column(
            "Lowest at",
            "Where it has the least.",
            lambda row: f"{row.lowest.site.label}, trip {row.lowest.trip}" if row.lowest else "stays at its base",
            stretch=True,
        ),
    ]


def _selection(row: Margin) -> Selection:
    return Selection(row.route.helicopter.id)


MARGINS = Table(
    "Fuel to spare", NO_PLAN.format("the fuel to spare is listed"), _margins, _columns, _selection, _selection
)


class FuelChart(QWidget):
    """Every curve is a share of its own tank, so that one line is the reserve of all."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.setAccessibleName("Fuel on board")
        self.setToolTip(tooltip("Fuel on board over time. Select a helicopter to pick out its curve."))
        self.setMinimumWidth(200)
        for signal in (document.changed, document.selection_changed, document.cursor_changed):
            signal.connect(self._redraw)

    def sizeHint(self) -> QSize:
        return QSize(500, 120)

    def paintEvent(self, event: QPaintEvent) -> None:
        timetable, ink = self._document.timetable, screen_ink()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), ink.paper)
            if timetable is None or not timetable.routes:
                draw_advice(painter, self.rect(), NO_PLAN.format("fuel is drawn against the reserve"))
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            plot = QRectF(self.rect()).adjusted(_LEFT, _TOP, -6, -_BOTTOM)
            _Drawing(painter, ink, self._document, timetable, plot).draw()

    def _redraw(self) -> None:
        self.update()


class _Drawing:
    def __init__(self, painter: QPainter, ink: Ink, document: Document, timetable: Timetable, plot: QRectF) -> None:
        self.painter, self.ink, self.document, self.timetable, self.plot = painter, ink, document, timetable, plot
        self.frame = Frame(plot, _LEFT, *whole_span(timetable), plot.height())
        self.chosen = [route for route in timetable.routes if route.helicopter.id == document.selection.helicopter]
        shares = (stop.lowest_fuel_l / route.aircraft.tank_l for route in timetable.routes for stop in route.stops)
        self.floor = max(_BELOW_EMPTY, min(0.0, min(shares, default=0.0)))

    def draw(self) -> None:
        self._scales()
        self.painter.setClipRect(self.plot.adjusted(0, -2, 0, 2))
        ranked = sorted(
            enumerate(self.timetable.routes),
            key=lambda entry: entry[1].helicopter.id == self.document.selection.helicopter,
        )
        for rank, route in ranked:
            self._curve(rank, route)
        scenario = self.timetable.scenario
        for minute, colour in ((scenario.now_min or None, self.ink.text), (self.document.cursor_min, self.ink.accent)):
            if minute is not None:
                self._upright(minute, pen(colour, 1.5))

    def _y(self, share: float) -> float:
        return self.plot.top() + (1 - share) / (1 - self.floor) * self.plot.height()

    def _upright(self, minute: float, line: QPen) -> None:
        self.painter.setPen(line)
        self.painter.drawLine(QLineF(self.frame.x(minute), self.plot.top(), self.frame.x(minute), self.plot.bottom()))

    def _scales(self) -> None:
        painter, ink, plot, scenario = self.painter, self.ink, self.plot, self.timetable.scenario
        reserve = QRectF(QPointF(plot.left(), self._y(scenario.reserve_fraction)), plot.bottomRight())
        painter.fillRect(reserve, ink.rule)
        for minute in self.frame.ticks(scenario):
            self._upright(minute, pen(ink.rule, 0.6))
            box = QRectF(self.frame.x(minute) - 35, plot.bottom() + 2, 70, _BOTTOM - 2)
            ink.type(10).draw(painter, box, clock(scenario, minute), ink.faint, CENTRE)
        tanks = {route.aircraft.tank_l for route in self.chosen or self.timetable.routes}
        for share in (scenario.reserve_fraction, 0.5, 1.0):
            is_reserve, y = share == scenario.reserve_fraction, self._y(share)
            if is_reserve or abs(y - reserve.top()) > 12:
                painter.setPen(pen(ink.text, 1.2, (4, 3)) if is_reserve else pen(ink.rule, 0.6))
                painter.drawLine(QLineF(plot.left(), y, plot.right(), y))
                text = self.document.display.fuel(share * min(tanks)) if len(tanks) == 1 else f"{share:.0%}"
                ink.type(10).draw(painter, QRectF(0, y - 8, _LEFT - 5, 16), text, ink.faint, RIGHT)
        ink.type(10).draw(painter, QRectF(plot.left() + 4, reserve.top() - 15, 100, 14), "reserve", ink.text)

    def _curve(self, rank: int, route: RouteTimes) -> None:
        tank_l, picked = route.aircraft.tank_l, route.helicopter.id == self.document.selection.helicopter
        line = pen(
            route_colour(rank), 2.4 if picked else 1.5 if len(self.timetable.routes) <= 8 else 1, route_dash(rank)
        )
        if self.chosen and not picked:
            line = pen(mix(self.ink.paper, line.color(), 0.3))
        self.painter.setPen(line)
        points = [QPointF(self.frame.x(minute), self._y(litres / tank_l)) for minute, litres in route.fuel_curve()]
        self.painter.drawPolyline(QPolygonF(points))
