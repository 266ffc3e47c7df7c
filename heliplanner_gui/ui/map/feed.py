"""Keeps the page in step with the document by sending only what changed.

One update is under way at a time. What happens until the page has drawn it goes into the next, so a busy or hidden
map costs the window nothing.
"""

from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from heliplanner_gui.drawing.map.web.details import Details
from heliplanner_gui.drawing.map.web.scene import Scene, build_scene, changes, helicopters_at
from heliplanner_gui.ui.document import Document
from heliplanner_gui.ui.map.channel import Channel, selection_of

_PREVIEW_NOTICE = {"text": "Preview: this plan is not in force yet", "tone": "stale"}
_EMPTY_HINT = "Search for your area at the top left, or import a list of places."
_PREVIEW_DELAY_MS = 30
"""The other views draw a preview first, so that the window can take a click in between."""


class Feed(QObject):
    drawn = Signal()
    """The page shows everything that has happened so far."""

    def __init__(self, document: Document, channel: Channel, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._channel = document, channel
        self._state: dict[str, Any] = {}
        self._orders: dict[str, Any] = {"fit": True}
        self._scene: Scene | None = None
        self._sent: Scene = {}
        self._view: dict[str, Any] | None = None
        self._connected = self._under_way = self._due = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._send)
        document.changed.connect(self._document_changed)
        document.replaced.connect(self._document_replaced)
        document.selection_changed.connect(self._selection_changed)
        document.cursor_changed.connect(self._schedule)
        channel.on(hello=self._page_started, drawn=self._page_drew, viewed=self._page_moved, describe=self._describe)

    @property
    def is_drawn(self) -> bool:
        return self._connected and not self._under_way and not self._due

    @property
    def view(self) -> dict[str, Any] | None:
        """Where the map was last looking: `at`, `zoom` and `bounds`."""
        return self._view

    def set_state(self, **entries: Any) -> None:
        """For what the document does not hold: the theme, the tool, the tile layer."""
        self._state |= entries
        self._schedule()

    def order(self, **orders: Any) -> None:
        """For the page to do once, after it has taken in the changes so far."""
        self._orders |= orders
        self._schedule()

    def fit(self) -> None:
        self.order(fit=True, view=None)

    def page_lost(self) -> None:
        """The next page gets everything again, and looks where this one did."""
        self._connected = False
        if self._view and not self._orders.get("fit") and not self._orders.get("view"):
            self._orders["view"] = {"at": self._view["at"], "zoom": self._view["zoom"]}

    def _page_started(self) -> None:
        self._connected, self._under_way, self._sent = True, False, {}
        self._send()

    def _page_drew(self) -> None:
        self._under_way = False
        if self._due:
            self._schedule()
        else:
            self.drawn.emit()

    def _page_moved(self, **view: Any) -> None:
        self._view = view

    def _document_changed(self) -> None:
        self._scene = None
        self._schedule()

    def _document_replaced(self) -> None:
        self.order(fresh=True)
        self.fit()

    def _selection_changed(self) -> None:
        selection = self._document.selection
        site = self._document.scenario.sites.get(selection.site or "")
        zone = next((zone for zone in self._document.scenario.no_fly_zones if zone.id == selection.zone), None)
        self.order(reveal=[site.position] if site else zone.polygon if zone else None)

    def _schedule(self) -> None:
        self._due = True
        if not self._timer.isActive():
            self._timer.start(_PREVIEW_DELAY_MS if self._document.preview else 0)

    def _send(self) -> None:
        if not self._connected or self._under_way:
            return
        scene = self._current()
        changed, orders = changes(self._sent, scene), self._orders
        self._sent, self._orders, self._due = scene, {}, False
        if changed or any(orders.values()):
            self._under_way = True
            self._channel.send("update", changes=changed, **orders)
        else:
            self.drawn.emit()

    def _current(self) -> Scene:
        document = self._document
        if self._scene is None:
            self._scene = build_scene(document.scenario, document.timetable, document.display)
        state = self._scene["state"] | self._state
        state["selection"] = {key: value for key, value in document.selection._asdict().items() if value is not None}
        state["helicopters"] = helicopters_at(document.timetable, document.cursor_min)
        if document.preview and not state["notice"]:
            state["notice"] = _PREVIEW_NOTICE
        if not state.get("hint") and not document.scenario.sites:
            state["hint"] = _EMPTY_HINT
        return self._scene | {"state": state}

    def _describe(self, target: dict[str, Any]) -> None:
        document = self._document
        lines = Details(document.scenario, document.timetable, document.display).of(selection_of(target))
        self._channel.send("describe", target=target, lines=lines)
