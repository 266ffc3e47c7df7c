"""Supplies the page with sheets of the built-in map and the terrain, and has the indexes built on first use.

What needs numpy is imported once the map starts, so that the window does not wait for it to appear.
"""

from typing import Any

from PySide6.QtCore import QObject, Signal

from heliplanner_gui.drawing.map.ground_style import heights_of
from heliplanner_gui.geo.basemap.bounds import Bounds
from heliplanner_gui.ui.document import Document
from heliplanner_gui.ui.map import startup
from heliplanner_gui.ui.map.channel import Channel
from heliplanner_gui.ui.map.worker import Worker

_TOWNS_PER_SHEET = 500


def _is_prepared() -> bool:
    """For the worker, which thus loads numpy while the page starts."""
    from heliplanner_gui.geo.basemap.outlines import is_prepared

    return is_prepared()


class Ground(QObject):
    message = Signal(str)

    def __init__(self, document: Document, channel: Channel, worker: Worker, parent: QObject) -> None:
        super().__init__(parent)
        self.indexing = False
        """Until the indexes are there, sheets have no towns and no relief."""
        self._document, self._channel, self._worker = document, channel, worker
        self._heights = heights_of(document.scenario, document.display)
        self._edition = 0
        document.changed.connect(self._document_changed)
        self._indexer = startup.ChildTask(self)
        self._indexer.finished.connect(self._indexed)
        channel.on(needSheet=self._make_sheet, usable=self._make_backdrop)

    def start(self) -> None:
        self.indexing = True
        self._worker.run(_is_prepared, self._index_unless)

    def shutdown(self) -> None:
        self._indexer.stop()

    def _index_unless(self, prepared: bool | None) -> None:
        if prepared:
            self._indexed()
        else:
            self._indexer.start(startup.BUILD_INDEXES)
            self.message.emit("Preparing the map's town names and relief. This happens once.")

    def _indexed(self) -> None:
        self.indexing = False
        self._renew()

    def _document_changed(self) -> None:
        heights = heights_of(self._document.scenario, self._document.display)
        if heights != self._heights:
            self._heights = heights
            self._renew()

    def _renew(self) -> None:
        self._edition += 1
        self._channel.send("forgetSheets")

    def _make_sheet(self, bounds: list[float], pixels: int) -> None:
        from heliplanner_gui.drawing.map.web.sheets import sheet

        complete, heights, edition = not self.indexing, self._heights, self._edition

        def make() -> dict[str, Any]:
            return sheet(Bounds(*bounds), pixels, towns=_TOWNS_PER_SHEET * complete, shaded=complete, heights=heights)

        def send(made: dict[str, Any] | None) -> None:
            if edition == self._edition:
                self._channel.send("sheet", sheet=made)
            else:
                self._make_sheet(bounds, pixels)

        self._worker.run(make, send)

    def _make_backdrop(self) -> None:
        from heliplanner_gui.drawing.map.web.sheets import backdrop

        self._worker.run(backdrop, lambda made: self._channel.send("sheet", sheet=made))
