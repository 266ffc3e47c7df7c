"""The search box: a site by its name, a town with no network, or a position in any notation."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QEvent, QModelIndex, QStringListModel, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit, QWidget

from heliplanner_gui.drawing.fonts import install_fonts_for
from heliplanner_gui.errors import InputError
from heliplanner_gui.geo.notation.positions import parse_position
from heliplanner_gui.geo.sphere import LonLat, distance_km
from heliplanner_gui.model.scenario import Scenario
from heliplanner_gui.model.timetable.wording import SITE_KIND_NAMES, one_line
from heliplanner_gui.text.direction import isolated
from heliplanner_gui.text.messages import message_of
from heliplanner_gui.text.units import Display
from heliplanner_gui.ui.document import Document
from heliplanner_gui.ui.map.tiles.file_names import FileNames
from heliplanner_gui.ui.map.worker import Worker

if TYPE_CHECKING:
    from heliplanner_gui.geo.basemap.towns import Gazetteer

_MAX_SITES, _MAX_TOWNS = 5, 7
_TYPING_PAUSE_MS = 150


class Place(NamedTuple):
    text: str
    position: LonLat
    site: str | None = None


def find_places(
    text: str, scenario: Scenario, display: Display, near: LonLat | None, towns: bool, also: "Gazetteer | None" = None
) -> list[Place]:
    """The likeliest first: a site of exactly that name, a position, other sites, towns."""
    from heliplanner_gui.geo.basemap.towns import fold, search_towns

    wanted = fold(text)
    if not wanted:
        return []
    exact: list[Place] = []
    partial: list[Place] = []
    for site in scenario.sites.values():
        names = fold(site.name), fold(site.id)
        if any(wanted in name for name in names):
            place = Place(f"{one_line(site.label)} · {SITE_KIND_NAMES[site.kind].lower()}", site.position, site.id)
            (exact if wanted in names else partial).append(place)
    try:
        position = parse_position(text)
    except InputError:
        pass
    else:
        return [*exact, Place(f"Go to {display.position(position)}", position), *partial[:_MAX_SITES]]
    places = (exact + partial)[:_MAX_SITES]
    for town in search_towns(text, near, _MAX_TOWNS, also) if towns else ():
        away = f" · {distance_km(near, town.position) * display.per_km:,.0f} {display.distance_unit}" if near else ""
        places.append(Place(", ".join(filter(None, (town.name, town.country))) + away, town.position))
    return places


class SearchBox(QLineEdit):
    """Suggests while the user types; Enter takes the first suggestion."""

    chosen = Signal(object)
    """A `Place`."""
    message = Signal(object)
    left = Signal()
    """The user is done here."""

    def __init__(
        self,
        document: Document,
        worker: Worker,
        middle: Callable[[], LonLat | None],
        towns_ready: Callable[[], bool],
        file_names: FileNames,
        parent: QWidget,
    ) -> None:
        super().__init__(parent, placeholderText="Find a town, site or position", clearButtonEnabled=True)
        self.setToolTip("A town, one of your sites, or coordinates in degrees, MGRS or UTM. Needs no network.")
        self.setAccessibleName("Search the map")
        self.places: list[Place] = []
        self._document, self._worker, self._middle, self._towns_ready = document, worker, middle, towns_ready
        self._file_names, self._searches = file_names, 0
        file_names.indexed.connect(self._edited)
        self._suggestions = QStringListModel(self)
        self._completer = QCompleter(self._suggestions, self)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._completer.setMaxVisibleItems(_MAX_SITES + _MAX_TOWNS)
        self._completer.setWidget(self)
        self._completer.activated[QModelIndex].connect(self._take)  # type: ignore[index]
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(lambda: self._search(go=False))
        self.textEdited.connect(self._edited)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._file_names.near(self._middle())  # So that they are indexed by the time that a name is typed.
        super().focusInEvent(event)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and _key(event) == Qt.Key.Key_Escape:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        popup = self._completer.popup()
        if _key(event) in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if popup and popup.isVisible() and popup.currentIndex().row() > 0:
                self._take(popup.currentIndex())
            else:
                self._search(go=True)
        elif _key(event) == Qt.Key.Key_Escape:
            self._finish()
        else:
            super().keyPressEvent(event)

    def _edited(self) -> None:
        install_fonts_for(self.text())
        self._pause.start()

    def _search(self, go: bool) -> None:
        self._pause.stop()
        self._searches += 1
        search, text, document = self._searches, self.text(), self._document
        near = self._middle()
        question = text, document.scenario, document.display, near, self._towns_ready(), self._file_names.near(near)

        def answer(places: list[Place] | None) -> None:
            if search != self._searches:
                return
            self._suggest(places or [])
            if go and places:
                self._go(places[0])
            elif go and text.strip():
                self.message.emit(self._why_nothing(text))

        self._worker.run(lambda: find_places(*question), answer)

    def _suggest(self, places: list[Place]) -> None:
        self.places = places
        install_fonts_for("".join(place.text for place in places))
        self._suggestions.setStringList([isolated(place.text) for place in places])
        if popup := self._completer.popup():
            if places and self.hasFocus():
                area = self.rect()
                area.setWidth(max(area.width(), min(480, popup.sizeHintForColumn(0) + 12)))
                self._completer.complete(area)
            else:
                popup.hide()

    def _why_nothing(self, text: str) -> str:
        if sum(letter.isdigit() for letter in text) > 3:
            try:
                parse_position(text)
            except InputError as error:
                return message_of(error)
        if not self._towns_ready() or self._file_names.indexing:
            return "The town names are still being prepared. Try again in a few seconds."
        return f"No site or town is called “{text.strip()[:60]}”. Try a larger town nearby, or coordinates."

    def _take(self, index: QModelIndex) -> None:
        if 0 <= index.row() < len(self.places):
            self._go(self.places[index.row()])

    def _go(self, place: Place) -> None:
        self._finish()
        self.chosen.emit(place)

    def _finish(self) -> None:
        self._pause.stop()
        self._searches += 1
        self._suggest([])
        self.clear()
        self.left.emit()


def _key(event: QEvent) -> int | None:
    return event.key() if isinstance(event, QKeyEvent) else None
