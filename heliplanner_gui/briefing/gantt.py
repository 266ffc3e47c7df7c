"""The Gantt chart: one drawing for the window, the briefing, PNG and SVG."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from heliplanner_gui.briefing import gantt_symbols as symbols
from heliplanner_gui.briefing.gantt_axis import DEADLINE_DASH, draw_axis, draw_grid
from heliplanner_gui.briefing.gantt_layout import MARKER_WIDTH, Frame, Shape, row_shapes
from heliplanner_gui.briefing.ink import CENTRE, Ink, legible_on, pen, saved
from heliplanner_gui.briefing.palette import level_colour, route_colour, route_dash
from heliplanner_gui.files.exporters.wording import count_of, whole_minutes
from heliplanner_gui.model.selection import Selection
from heliplanner_gui.model.times import RouteTimes, StopTimes, TripTimes
from heliplanner_gui.model.timetable import Timetable

_DIMMED, _OUT_OF_DATE = 0.3, 0.6
_NOTHING = Selection()


class Gantt:
    """Draws only the rows and minutes that the frame shows, so a large fleet costs no more than a small one."""

    def __init__(self, timetable: Timetable, ink: Ink, selection: Selection = _NOTHING) -> None:
        self._timetable, self._ink, self._selection = timetable, ink, selection
        self._colours = {level.id: level_colour(index) for index, level in enumerate(timetable.scenario.levels)}
        self._broken = {(violation.helicopter, violation.trip) for violation in timetable.violations}
        self._strength = _OUT_OF_DATE if timetable.out_of_date else 1.0
        self._dims = selection.helicopter is not None or (
            selection.site is not None and any(map(self._is_selected, timetable.trips))
        )

    def draw(self, painter: QPainter, frame: Frame) -> None:
        ink, routes, scenario = self._ink, self._timetable.routes, self._timetable.scenario
        rows = frame.rows_in_view(len(routes))
        with saved(painter):
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            draw_axis(painter, ink, frame, scenario)
            painter.setClipRect(frame.plot.adjusted(-frame.names_width, 0, 0, 0), Qt.ClipOperation.IntersectClip)
            for row in rows:
                if row % 2:
                    painter.fillRect(frame.row_box(row).adjusted(-frame.names_width, 0, 0, 0), ink.band)
                self._draw_name(painter, frame, row, routes[row])
            painter.setClipRect(frame.plot, Qt.ClipOperation.IntersectClip)
            if self._timetable.out_of_date:
                symbols.hatch(painter, frame.plot, ink.rule, 16)
            draw_grid(painter, ink, frame, scenario)
            for row in rows:
                self._draw_row(painter, frame, row, routes[row])

    def _is_selected(self, trip: TripTimes) -> bool:
        helicopter, number, site, level, _ = self._selection
        if helicopter is not None:
            return trip.helicopter.id == helicopter and number in (None, trip.number)
        return any(stop.site.id == site and (level is None or level in stop.load) for stop in trip.stops)

    def _draw_name(self, painter: QPainter, frame: Frame, row: int, route: RouteTimes) -> None:
        ink, helicopter, box = self._ink, route.helicopter, frame.row_box(row)
        left, middle = box.left() - frame.names_width, box.center().y()
        chosen = self._selection.helicopter
        painter.setOpacity(0.5 if chosen not in (None, helicopter.id) else 1.0)
        painter.setPen(pen(route_colour(row), 3, route_dash(row)))
        painter.drawLine(QLineF(left + 5, box.top() + 3, left + 5, box.bottom() - 3))
        broken = any(culprit == helicopter.id for culprit, _ in self._broken)
        line = QRectF(left + 12, middle - 13, frame.names_width - 14, 14)
        ink.type(11, bold=True).draw(painter, line, helicopter.label, ink.broken if broken else ink.text)
        note = count_of(sum(bool(trip.deliveries) for trip in route.trips), "trip")
        if self._timetable.scenario.progress_of(helicopter.id).grounded:
            note = "grounded"
        elif route.stops:
            note += f", {count_of(sum(trip.people for trip in route.trips), 'person', 'people')}"
        ink.type(9).draw(painter, line.translated(0, 12), note, ink.faint)
        painter.setOpacity(1.0)

    def _draw_row(self, painter: QPainter, frame: Frame, row: int, route: RouteTimes) -> None:
        ink, helicopter, box = self._ink, route.helicopter, frame.row_box(row)
        if helicopter.duty_end_min is not None and helicopter.duty_end_min < frame.end_min:
            off_duty = box.adjusted(0, 1, 0, -1)
            off_duty.setLeft(max(frame.x(helicopter.duty_end_min), box.left() - 5))
            symbols.draw_off_duty(painter, ink, off_duty)
        if not route.stops:
            ink.type(10).draw(painter, box.adjusted(10, 0, 0, 0), f"stays at {route.base.label}", ink.faint)
        strengths = {}
        for trip in route.trips:
            selected, outline = self._is_selected(trip), frame.trip_box(row, trip)
            strengths[trip.number] = self._strength * (_DIMMED if self._dims and not selected else 1.0)
            if (helicopter.id, trip.number) in self._broken:
                symbols.draw_outline(painter, outline, ink.broken)
            elif selected and self._selection.trip:
                symbols.draw_outline(painter, outline, ink.accent)
        shapes, colour = row_shapes(frame, row, route), QColor(route_colour(row))
        for shape in shapes:
            painter.setOpacity(strengths[shape.stop.trip])
            if shape.level is None:
                symbols.draw_bar(painter, ink, shape.kind, shape.box, ink.grey if shape.stop.flown else colour)
            else:
                self._draw_group(painter, shape, shape.level, strengths[shape.stop.trip] == self._strength)
        chips_end = {shape.stop.position_in_route: shape.box.right() for shape in shapes if shape.level}
        for trip in route.trips:
            if frame.trip_box(row, trip).adjusted(0, 0, 200, 0).intersects(box):
                painter.setOpacity(strengths[trip.number])
                self._draw_trip_marks(painter, frame, row, trip)
                for stop in trip.stops:
                    self._draw_caption(painter, frame, row, stop, route.stops, chips_end.get(stop.position_in_route))
        painter.setOpacity(1.0)

    def _draw_group(self, painter: QPainter, shape: Shape, level: str, undimmed: bool) -> None:
        symbols.draw_chip(painter, self._ink, shape.box, self._colours[level], str(shape.stop.load[level]))
        if undimmed and self._selection.site == shape.stop.site.id and self._selection.level in (None, level):
            painter.setPen(pen(self._ink.text, 1.5))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(shape.box)

    def _draw_trip_marks(self, painter: QPainter, frame: Frame, row: int, trip: TripTimes) -> None:
        """Its number, its pin, and the deadlines of late calls, which the lines across the chart do not show."""
        ink, lane, box = self._ink, frame.lanes(row)[1], frame.row_box(row)
        left = frame.x(trip.start_min) + (MARKER_WIDTH / 2 + 1 if trip.number > 1 else 1)
        badge = QRectF(left, lane.center().y() - 5.5, 5 + 6 * len(str(trip.number)), 11)
        if badge.right() < frame.x(trip.stops[0].arrival_min):
            colour = ink.grey.name() if trip.begun else route_colour(row)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colour))
            painter.drawRoundedRect(badge, 5.5, 5.5)
            ink.type(9, bold=True).draw(painter, badge, str(trip.number), legible_on(colour), CENTRE)
            left = badge.right()
        if trip.pinned:
            symbols.draw_pin(painter, ink, QPointF(left + 6, lane.center().y()))
        for delivery in trip.deliveries:
            if delivery.due_min != delivery.level.deadline_min:
                x = frame.x(delivery.due_min)
                painter.setPen(pen(self._colours[delivery.level.id], 1.4, DEADLINE_DASH))
                painter.drawLine(QLineF(x, lane.top() - 2, x, box.bottom()))

    def _draw_caption(
        self, painter: QPainter, frame: Frame, row: int, stop: StopTimes, stops: Sequence[StopTimes], left: float | None
    ) -> None:
        """Above a stop, after its groups: how late it lands and the site's name, as far as there is room."""
        ink, lane, arrival = self._ink, frame.lanes(row)[0], frame.x(stop.arrival_min)
        left = arrival - MARKER_WIDTH / 2 if left is None else left + 1.5
        right = lane.right()
        if stop is not stops[-1]:
            following = stops[stop.position_in_route + 1]
            right = frame.x(following.arrival_min) - (3 if following.load else MARKER_WIDTH / 2 + 2)
        if late_min := max((delivery.late_min for delivery in stop.deliveries), default=0.0):
            symbols.draw_late_mark(painter, ink, QPointF(arrival, lane.center().y()))
            left, text = arrival + 5.5, f"+{whole_minutes(late_min)}"
            if ink.type(9, bold=True).width(text) > right - left:
                return
            room = QRectF(left, lane.top(), right - left, lane.height())
            left += 3 + ink.type(9, bold=True).draw(painter, room, text, ink.text)
        if right - left >= 10 and right > lane.left():
            ink.type(9).draw(painter, QRectF(left, lane.top(), right - left, lane.height()), stop.site.label, ink.faint)


def names_width(timetable: Timetable, ink: Ink) -> float:
    """The room that the helicopters' names need, within reason."""
    widest = max((ink.type(11, bold=True).width(route.helicopter.label) for route in timetable.routes), default=0.0)
    return min(170.0, max(104.0, widest + 20))
