"""A still map of the places about to be imported, among the sites that are there already."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPaintEvent, QPixmap, QPolygonF
from PySide6.QtWidgets import QWidget

from heliplanner_gui.drawing.ink import CENTRE, RIGHT, Ink, pen
from heliplanner_gui.drawing.map.printed.ground import Projection, draw_ground, grid_lines
from heliplanner_gui.drawing.map.printed.labels import square
from heliplanner_gui.drawing.palette import ROUTE_COLOURS
from heliplanner_gui.files.importers.places import Place
from heliplanner_gui.geo.basemap import CREDIT, outlines
from heliplanner_gui.geo.basemap.towns import towns_in
from heliplanner_gui.geo.sphere import LonLat

_MOST_TOWNS = 14
_CLICK_PIXELS = 10
_DARK_LAND = "#262222"


class PreviewMap(QWidget):
    place_clicked = Signal(object)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setMinimumSize(280, 170)
        self.setAccessibleName("Map of the places")
        self.setToolTip(
            "Blue: to be imported. Grey: already in the scenario. Ringed: far from the rest.\n"
            "Click a place to find its row."
        )
        self._places: Sequence[Place] = ()
        self._known: Sequence[LonLat] = ()
        self._doubted: Collection[int] = ()
        self._selected: Collection[int] = ()
        self._drawn: tuple[QPixmap, Projection] | None = None

    def show_places(self, places: Sequence[Place], known: Sequence[LonLat], doubted_rows: Collection[int]) -> None:
        self._places, self._known, self._doubted, self._drawn = places, known, doubted_rows, None
        self.update()

    def select_rows(self, rows: Collection[int]) -> None:
        self._selected = rows
        self.update()

    def point_of(self, place: Place) -> QPointF:
        return self._picture()[1].point(place.position)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.PaletteChange, QEvent.Type.DevicePixelRatioChange):
            self._drawn = None
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        gaps = [(self.point_of(place) - event.position()).manhattanLength() for place in self._places]
        if gaps and min(gaps) <= _CLICK_PIXELS:
            self.place_clicked.emit(self._places[gaps.index(min(gaps))])

    def paintEvent(self, event: QPaintEvent) -> None:
        ink, box = Ink.on_screen(self.palette(), self.font()), QRectF(self.rect())
        with QPainter(self) as painter:
            if self._places:
                painter.drawPixmap(0, 0, self._picture()[0])
                self._draw_selected(painter, ink)
            else:
                painter.fillRect(box, ink.paper)
                ink.type(12).draw(painter, box, "The places show here once they can be read.", ink.faint, CENTRE)
            painter.setPen(pen(ink.grey))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(box.adjusted(0.5, 0.5, -0.5, -0.5))

    def _picture(self) -> tuple[QPixmap, Projection]:
        if self._drawn is None:
            ink, box = Ink.on_screen(self.palette(), self.font()), QRectF(self.rect())
            corners = [corner for place in self._places for corner in place.outline or [place.position]]
            projection = Projection([*corners, *self._known], box)
            pixmap = QPixmap(self.size() * self.devicePixelRatioF())
            pixmap.setDevicePixelRatio(self.devicePixelRatioF())
            pixmap.fill(ink.paper)
            with QPainter(pixmap) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                _draw_background(painter, ink, projection)
                self._draw_places(painter, ink, projection)
            self._drawn = pixmap, projection
        return self._drawn

    def _draw_places(self, painter: QPainter, ink: Ink, projection: Projection) -> None:
        blue, radius = (
            QColor(ROUTE_COLOURS[0 if ink.paper.lightnessF() > 0.5 else 2]),
            4 if len(self._places) < 300 else 2,
        )
        painter.setPen(pen(ink.paper, 0.8))
        painter.setBrush(ink.grey)
        for position in self._known:
            painter.drawRect(square(projection.point(position), 3))
        for place in self._places:
            if place.outline:
                painter.setPen(pen(blue, 1.5))
                painter.setBrush(QColor(blue.red(), blue.green(), blue.blue(), 70))
                painter.drawPolygon(QPolygonF(projection.line(place.outline)))
            else:
                painter.setBrush(blue)
                painter.drawEllipse(projection.point(place.position), radius, radius)
        painter.setPen(pen(ink.text, 1.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for place in self._places:
            if place.rows[0] in self._doubted:
                painter.drawEllipse(projection.point(place.position), radius + 4, radius + 4)

    def _draw_selected(self, painter: QPainter, ink: Ink) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        chosen = [place for place in self._places if any(row in self._selected for row in place.rows)]
        for place in chosen:
            point = self.point_of(place)
            painter.setPen(pen(ink.paper, 1.5))
            painter.setBrush(ink.text)
            painter.drawEllipse(point, 6, 6)
            if len(chosen) == 1 and place.label:
                width = min(self.width() - 8, ink.type(11, bold=True).width(place.label) + 8)
                label = QRectF(max(4, min(point.x() - width / 2, self.width() - width - 4)), point.y() - 26, width, 17)
                painter.fillRect(label, ink.paper)
                ink.type(11, bold=True).draw(painter, label, place.label, ink.text, CENTRE)


def _draw_background(painter: QPainter, ink: Ink, projection: Projection) -> None:
    """Until the map's one-off index has been built, only the grid: the dialog does not wait for it."""
    box, small, prepared = projection.box, ink.type(10), outlines.is_prepared()
    if prepared:
        painter.drawImage(box, _ground(projection, painter.device().devicePixelRatioF(), ink.paper.lightnessF() < 0.5))
    taken = []
    for line, text in grid_lines(projection):
        painter.setPen(pen(ink.rule, 0.6))
        painter.drawLine(line)
        taken.append(QRectF(line.x1() + 3, line.y1() + 1, small.width(text), 13))
        small.draw(painter, taken[-1], text, ink.faint)
    if not prepared:
        return
    taken.append(QRectF(4, box.bottom() - 14, box.width() - 8, 13))
    ink.type(8).draw(painter, taken[-1], CREDIT, ink.faint, RIGHT)
    for town in towns_in(projection.bounds, _MOST_TOWNS):
        point = projection.point(town.position)
        label = QRectF(point.x() + 4, point.y() - 7, small.width(town.name), 14)
        if box.contains(label) and not any(label.intersects(other) for other in taken):
            taken.append(label)
            painter.fillRect(square(point, 1), ink.faint)
            small.draw(painter, label, town.name, ink.faint)


def _ground(projection: Projection, pixel_ratio: float, dark: bool) -> QImage:
    image = QImage((projection.box.size() * pixel_ratio).toSize(), QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(pixel_ratio)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        draw_ground(painter, projection)
        if dark:  # The negative, lifted off black; swapping red and blue below keeps the sea blue.
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Difference)
            painter.fillRect(projection.box, QColor("white"))
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Plus)
            painter.fillRect(projection.box, QColor(_DARK_LAND))
    return image.rgbSwapped() if dark else image
