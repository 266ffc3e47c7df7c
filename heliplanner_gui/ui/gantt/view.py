"""The Gantt pane: the chart, with its warning, time slider, legend and zoom buttons."""

from collections.abc import Iterable

from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from heliplanner_gui.ui.document import Document
from heliplanner_gui.ui.gantt.buttons import SymbolButton
from heliplanner_gui.ui.gantt.canvas import GanttCanvas
from heliplanner_gui.ui.gantt.chart import ZOOM_STEP
from heliplanner_gui.ui.gantt.strips import LegendStrip, WarningStrip
from heliplanner_gui.ui.gantt.time_slider import TimeSlider


class GanttView(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.canvas, self.time_slider = GanttCanvas(document), TimeSlider(document)
        self.warning, self._legend = WarningStrip(document), LegendStrip(document)
        self.setFocusProxy(self.canvas)
        controls = QHBoxLayout()
        controls.setContentsMargins(2, 1, 2, 1)
        controls.setSpacing(2)
        controls.addWidget(self.time_slider, 1)
        controls.addSpacing(10)
        controls.addWidget(self._legend, 3)
        controls.addWidget(SymbolButton("out", "Zoom out (-)", self.zoom_out))
        controls.addWidget(SymbolButton("in", "Zoom in (+, or Ctrl and the wheel)", self.zoom_in))
        controls.addWidget(SymbolButton("fit", "Show the whole plan (0)", self.fit))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.warning)
        layout.addWidget(self.canvas, 1)
        layout.addLayout(controls)
        self.warning.hide()
        self.canvas.play_requested.connect(self.time_slider.toggle_play)
        document.changed.connect(self._refresh_strips)
        document.selection_changed.connect(self._refresh_warning)

    def set_plan_actions(self, actions: Iterable[QAction]) -> None:
        """The context menu offers these first. They act on the document's selection."""
        self.canvas.plan_actions = list(actions)

    def zoom_in(self) -> None:
        self.canvas.zoom(ZOOM_STEP)

    def zoom_out(self) -> None:
        self.canvas.zoom(1 / ZOOM_STEP)

    def fit(self) -> None:
        self.canvas.fit()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh_strips()

    def _refresh_strips(self) -> None:
        self._refresh_warning()
        if self.isVisible():
            self._legend.refresh()

    def _refresh_warning(self) -> None:
        if self.isVisible():
            self.warning.refresh()
