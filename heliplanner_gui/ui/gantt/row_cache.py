"""Pictures of the rows in view. An edit, a selection or a scroll then redraws only the rows that it changes."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPixmap

from heliplanner_gui.briefing.gantt_layout import Frame
from heliplanner_gui.briefing.gantt_row import Row, draw_row
from heliplanner_gui.briefing.ink import Ink


class RowCache:
    """A `RowPainter`."""

    def __init__(self) -> None:
        self._pictures: dict[int, tuple[object, QPixmap]] = {}

    def __call__(self, painter: QPainter, ink: Ink, frame: Frame, row: Row) -> None:
        box, ratio = frame.row_box(row.number), painter.device().devicePixelRatioF()
        key = (ink, ratio, box.size(), frame.start_min, frame.end_min, row)
        known = self._pictures.get(row.number)
        if known is None or known[0] != key:
            picture = QPixmap((box.size() * ratio).toSize())
            picture.setDevicePixelRatio(ratio)
            picture.fill(Qt.GlobalColor.transparent)
            with QPainter(picture) as own:
                own.setRenderHint(QPainter.RenderHint.Antialiasing)
                own.translate(-box.topLeft())
                draw_row(own, ink, frame, row)
            known = self._pictures[row.number] = key, picture
        painter.drawPixmap(QPointF(round(box.left() * ratio) / ratio, round(box.top() * ratio) / ratio), known[1])

    def keep(self, rows: range) -> None:
        """Forget the others."""
        self._pictures = {number: known for number, known in self._pictures.items() if number in rows}
