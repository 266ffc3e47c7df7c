"""The left dock: everything that the scenario holds, in five tabs."""

from functools import partial
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QMenu, QSplitter, QTabWidget, QVBoxLayout, QWidget

from heliplanner_gui.model.editing import edits
from heliplanner_gui.model.editing.presets import aircraft_presets
from heliplanner_gui.model.records.sites import SITE_KINDS, Hospital, RescuePoint
from heliplanner_gui.model.selection import Selection
from heliplanner_gui.model.timetable.wording import SITE_KIND_NAMES, count_of
from heliplanner_gui.ui.document import Document
from heliplanner_gui.ui.editors.detail import DetailSwitches
from heliplanner_gui.ui.editors.fleet_tables import AIRCRAFT, HELICOPTERS, LEVELS, available_types
from heliplanner_gui.ui.editors.masses import MassesDialog
from heliplanner_gui.ui.editors.mission_form import MissionForm
from heliplanner_gui.ui.editors.pane import EditorPane
from heliplanner_gui.ui.editors.site_tables import POINTS, SITES, ZONES, moved_site
from heliplanner_gui.ui.tables.columns import Detail
from heliplanner_gui.ui.widgets.dialog import Scrolling
from heliplanner_gui.ui.widgets.looks import menu_text
from heliplanner_gui.ui.widgets.notice import Notice
from heliplanner_gui.ui.widgets.position_field import ask_position

_ASSUMPTIONS = "These figures are assumptions. Check them against the flight manual."


class EditorTabs(QTabWidget):
    paste_requested = Signal(str, str)
    """A list of places to import, and the kind of site that it probably holds."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.points, self.sites = EditorPane(document, POINTS, True), EditorPane(document, SITES, True)
        self.zones, self.levels = EditorPane(document, ZONES), EditorPane(document, LEVELS)
        self.helicopters, self.aircraft = EditorPane(document, HELICOPTERS), EditorPane(document, AIRCRAFT)
        self.mission, self.switches = MissionForm(document), DetailSwitches(document, self)
        self.panes: list[EditorPane[Any]]
        self.panes = [self.points, self.sites, self.zones, self.helicopters, self.aircraft, self.levels]
        self.setDocumentMode(True)
        self.tabBar().setDrawBase(False)
        for title, tip, page in (
            ("Points", "Rescue points, and who is waiting at each", self.points),
            ("Sites", "Bases, hospitals, refuel stations and no-fly zones", _stacked(self.sites, self.zones, 5, 2)),
            ("Fleet", "Helicopters, and the figures of each type", _stacked(self.helicopters, self.aircraft, 1, 1)),
            ("Levels", "Injury levels, most urgent first", self.levels),
            ("Mission", "Name, fuel reserve, start time, wind and notes", self.mission),
        ):
            self.setTabToolTip(self.addTab(page, title), tip)
        self._wire_sites()
        self._wire_fleet()
        self._offer_more()
        document.selection_changed.connect(self._follow_selection)

    def add_site(self, kind: str) -> None:
        """Ask for its position, then put the cursor where typing goes on."""
        name = f"Add a {SITE_KIND_NAMES[kind].lower()}"
        position = ask_position(self, self._document.display, name) if self.finish_typing() else None
        if position and self._document.edit(name, lambda scenario: edits.add_site(scenario, kind, position)):
            self._go_to_last(self.points if kind == RescuePoint.kind else self.sites, SITE_KINDS[kind].list_key)

    def delete_selected(self) -> None:
        """The rows marked in the table with the focus, or else the selected site or zone. Never part of a plan."""
        selection = self._document.selection
        if pane := self._focused() or (None if selection.helicopter or selection.level else self._pane_of(selection)):
            pane.view.catch_up()
            pane.delete_marked()

    def edit_masses(self, type_id: str) -> None:
        if self.finish_typing():
            MassesDialog(self._document, self, self._document.scenario.type_by_id[type_id]).open()

    def reveal(self, selection: Selection) -> None:
        """Select it, bring its row into view and give that the focus."""
        self._document.select(selection)
        if pane := self._pane_of(selection):
            self._raise(pane)
            pane.view.catch_up()
            pane.view.scrollTo(pane.view.currentIndex())
            pane.view.setFocus()

    def finish_typing(self) -> bool:
        """Take any half-typed value. False if it is refused; the reason is then on show."""
        for pane in self.panes:
            if not pane.view.cells.commit():
                return False
        taken = self.mission.finish_typing()
        if not taken:
            self._raise(self.mission)
        return taken

    def copy(self) -> None:
        if pane := self._focused() or self._pane_of(self._document.selection):
            pane.view.catch_up()
            pane.view.copy()

    def paste(self) -> None:
        """Into the table that has the focus; from anywhere else, as a list of places."""
        pane = self._focused()
        if pane is None:
            pane = self.sites if self.sites.isVisible() else self.points
            pane.view.catch_up()
            pane.view.clearSelection()
        pane.view.paste()

    def sizeHint(self) -> QSize:
        return QSize(340, 400)

    def _offer_more(self) -> None:
        for pane in (self.points, self.sites, self.helicopters, self.levels):
            pane.buttons.addWidget(self.switches.more_button())
        for part in (self.points, self.zones, self.aircraft, self.levels, self.mission):
            part.column.addWidget(self.switches.heights_box(part))
        self.mission.column.insertWidget(0, self.switches.more_button(), 0, Qt.AlignmentFlag.AlignRight)
        self.switches.changed.connect(self._show_detail)
        self._offer_masses()

    def _show_detail(self) -> None:
        for pane in self.panes:
            pane.view.set_detail(self.switches.detail)
        self.mission.set_detail(self.switches.detail)
        self._offer_masses()

    def _offer_masses(self) -> None:
        self.aircraft.show_row_action("Masses…", self.switches.in_mountains or self.switches.detail == Detail.HEIGHTS)

    def _wire_sites(self) -> None:
        self.points.add_with("Add a rescue point by its position", partial(self.add_site, RescuePoint.kind))
        kinds = QMenu(self)
        for kind in (kind for kind in SITE_KINDS if kind != RescuePoint.kind):
            kinds.addAction(f"{SITE_KIND_NAMES[kind]}…", partial(self.add_site, kind))
        self.sites.add_with("Add a base, hospital or refuel station by its position", kinds)
        for pane in (self.points, self.sites):
            pane.add_row_action("Position…", "Type or paste another position", partial(self._move_site, pane))
            pane.view.list_pasted.connect(partial(self._pass_on, pane))
        self.zones.add_with("Add a no-fly zone by its corners", partial(self._type_corners, True))
        self.zones.add_row_action("Corners…", "Type or paste the zone's corners", partial(self._type_corners, False))

    def _wire_fleet(self) -> None:
        self._types, presets = QMenu(self), QMenu(self)
        self._types.aboutToShow.connect(self._list_types)
        self.helicopters.add_with("Add a helicopter of some type", self._types)
        for number, preset in enumerate(aircraft_presets()):
            presets.addAction(menu_text(preset.label), partial(self._add_type, number))
        self.aircraft.add_with("Add an aircraft type, starting from a preset", presets)
        tip = "The type's masses and hover charts: type them in, or accept a preset's assumptions"
        self.aircraft.add_row_action("Masses…", tip, lambda: self.edit_masses(self.aircraft.view.selected_rows()[0].id))
        caution = Notice(self.aircraft)
        caution.say(_ASSUMPTIONS)
        self.aircraft.column.addWidget(caution)
        self.levels.add_with("Add a least urgent level", self._add_level)
        self.levels.add_row_action("Up", "Make the level more urgent than the one above", partial(self._move_level, -1))
        self.levels.add_row_action("Down", "Make it less urgent than the one below", partial(self._move_level, 1))

    def _pass_on(self, pane: EditorPane[Any], text: str) -> None:
        marked = pane.view.selected_rows()
        kind = RescuePoint.kind if pane is self.points else marked[0].kind if marked else Hospital.kind
        self.paste_requested.emit(text, kind)

    def _move_site(self, pane: EditorPane[Any]) -> None:
        site = pane.view.selected_rows()[0]
        if position := ask_position(self, self._document.display, f"Position of {site.label}", site.position):
            self._document.apply(f"Move {site.label}", lambda mission: moved_site(mission, site, position))

    def _type_corners(self, new: bool) -> None:
        from heliplanner_gui.ui.editors.corners import CornersDialog

        CornersDialog(self._document, self, None if new else self.zones.view.selected_rows()[0]).open()

    def _list_types(self) -> None:
        self._types.clear()
        for aircraft in available_types(self._document.scenario):
            text = f"{aircraft.label} ({count_of(aircraft.seats, 'seat')}{', no hoist' * (not aircraft.hoist)})"
            self._types.addAction(menu_text(text), partial(self._add_helicopter, aircraft.id))

    def _add_helicopter(self, type_id: str) -> None:
        if self._document.edit("Add a helicopter", lambda scenario: edits.add_helicopter(scenario, type_id)):
            self._go_to_last(self.helicopters, "helicopters")

    def _add_type(self, number: int) -> None:
        preset = aircraft_presets()[number]
        if self._document.edit("Add an aircraft type", lambda scenario: edits.add_aircraft_type(scenario, preset)):
            self._go_to_last(self.aircraft, "aircraft_types")

    def _add_level(self) -> None:
        if self._document.edit("Add a level", edits.add_level):
            self._go_to_last(self.levels, "levels")

    def _move_level(self, step: int) -> None:
        level = self.levels.view.selected_rows()[0]
        place = self._document.scenario.levels.index(level) + step
        self._document.edit(f"Move {level.label}", lambda scenario: edits.move_level(scenario, level.id, place))

    def _go_to_last(self, pane: EditorPane[Any], list_key: str) -> None:
        self._raise(pane)
        pane.view.go_to(getattr(self._document.scenario, list_key)[-1].id)

    def _focused(self) -> EditorPane[Any] | None:
        focus = self.window().focusWidget()
        return next((pane for pane in self.panes if focus and pane.isVisible() and pane.isAncestorOf(focus)), None)

    def _pane_of(self, selection: Selection) -> EditorPane[Any] | None:
        if selection.site in self._document.scenario.sites:
            return self.points if isinstance(self._document.scenario.sites[selection.site], RescuePoint) else self.sites
        return self.zones if selection.zone else self.helicopters if selection.helicopter else None

    def _raise(self, part: QWidget) -> None:
        self.setCurrentIndex(next(tab for tab in range(self.count()) if _holds(self.widget(tab), part)))

    def _follow_selection(self) -> None:
        """A site or zone picked elsewhere brings up its table, unless the user is busy here."""
        selection, focus = self._document.selection, self.window().focusWidget()
        busy = focus is not None and self.isAncestorOf(focus) and self.mission.isVisible() and focus.hasFocus()
        busy = busy or any(pane.view.cells.editor for pane in self.panes)
        if not busy and not selection.helicopter and (pane := self._pane_of(selection)):
            self._raise(pane)


def _holds(page: QWidget | None, part: QWidget) -> bool:
    return page is part or (page is not None and page.isAncestorOf(part))


def _stacked(upper: QWidget, lower: QWidget, *shares: int) -> Scrolling:
    """On a small screen they scroll, rather than shrink to their headings."""
    splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
    splitter.addWidget(upper)
    splitter.addWidget(lower)
    splitter.setSizes([100 * share for share in shares])
    column = QVBoxLayout()
    column.addWidget(splitter)
    return Scrolling(column)
