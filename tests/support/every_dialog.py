"""Opens the window and every dialog class of the application, and prints what does not fit the screen, as JSON.

Qt takes its scaling at start-up, so this runs as a process of its own. A dialog's arguments are found by their names.
"""

import importlib
import inspect
import json
import pkgutil
import sys
from pathlib import Path

from PySide6.QtCore import QMargins, QRect
from PySide6.QtWidgets import QAbstractButton, QAbstractScrollArea, QApplication, QDialog

import heliplanner_gui.ui
from heliplanner_gui.files.importers.choices import Choices
from heliplanner_gui.files.importers.preview import preview_import
from heliplanner_gui.files.importers.readers.source import read_text
from heliplanner_gui.model.editing import edits
from heliplanner_gui.model.live import recording
from heliplanner_gui.ui import application
from heliplanner_gui.ui.widgets.notice import Notice
from tests.support.cases import paper_mission
from tests.support.importing import CLEAN

TITLE_BAR, TASK_BAR = 30, 40
"""The screen of a test has neither."""
LONG_NAME = "Upper Marsyangdi valley, the school by the second bridge, on the east bank above the old mill"


def crowded_mission():
    """Live, with long names, more levels than is usual, and requests that have no position."""
    mission = paper_mission()
    scenario = mission.scenario.replace(start_time="2026-04-25T09:00+08:00", name=LONG_NAME)
    for _ in range(4):
        scenario = edits.add_level(scenario)
    for key in ("rescue_points", "hospitals", "helicopters", "aircraft_types"):
        scenario = edits.update_record(scenario, key, getattr(scenario, key)[0].id, name=LONG_NAME)
    scenario = scenario.replace(unlocated=[{"id": f"U{n}", "name": LONG_NAME, "where": LONG_NAME} for n in range(30)])
    return recording.set_now(mission.with_scenario(scenario), 30)


def arguments_for(window):
    document, source = window.document, read_text(CLEAN + "Lost,,,1,0,0,no\n")
    return {
        "parent": window,
        "window": window,
        "document": document,
        "display": document.display,
        "scenario": document.scenario,
        "timetable": document.timetable,
        "before": document.timetable,
        "after": paper_mission().timetable,
        "aircraft": document.scenario.aircraft_types[0],
        "zone": None,
        "paths": [Path(f"{LONG_NAME}.hgt")],
        "settings": window.planning.settings,
        "source": source,
        "preview": preview_import(source, document.scenario, Choices()),
        "width": 2000,
        "height": 2000,
    } | dict.fromkeys(("title", "explanation", "verb", "address", "attribution"), LONG_NAME)


def dialog_classes():
    for module in pkgutil.walk_packages(heliplanner_gui.ui.__path__, "heliplanner_gui.ui."):
        for _, found in inspect.getmembers(importlib.import_module(module.name), inspect.isclass):
            if issubclass(found, QDialog) and found.__module__ == module.name and not found.__subclasses__():
                yield found


def faults_of(widget):
    QApplication.processEvents()
    screen = widget.screen().availableGeometry()
    room = screen.marginsRemoved(QMargins(0, TITLE_BAR, 0, 0)).size()
    least = widget.minimumSizeHint().expandedTo(widget.minimumSize()).grownBy(QMargins(0, 0, 0, TASK_BAR))
    for what, size in (("opens at", widget.size()), ("needs, with a task bar,", least)):
        if size.boundedTo(room) != size:
            yield f"{what} {size.width()}x{size.height()}, and there is {room.width()}x{room.height()}"
    for button in widget.findChildren(QAbstractButton):
        box = QRect(button.mapToGlobal(button.rect().topLeft()), button.size())
        if button.isVisible() and button.window() is widget and not _scrolls(button) and not screen.contains(box):
            yield f"has {button.text()!r} off the screen"


def _scrolls(widget):
    return widget is not None and (isinstance(widget, QAbstractScrollArea) or _scrolls(widget.parentWidget()))


def main():
    application.create(sys.exit)
    from heliplanner_gui.ui.window.main_window import MainWindow

    window = MainWindow()
    window.file.start(crowded_mission())
    window.panes.editors.switches.more.setChecked(True)
    window.showNormal()
    window.setGeometry(window.screen().availableGeometry().marginsRemoved(QMargins(0, TITLE_BAR, 0, TASK_BAR)))
    found, known = {"MainWindow": list(faults_of(window))}, arguments_for(window)
    for kind in list(dialog_classes()):
        wanted = list(inspect.signature(kind.__init__).parameters.values())[1:]
        if unknown := [entry.name for entry in wanted if entry.default is entry.empty and entry.name not in known]:
            found[kind.__name__] = [f"needs {unknown}: add them to arguments_for"]
            continue
        dialog = kind(**{entry.name: known[entry.name] for entry in wanted if entry.name in known})
        dialog.open()
        found[kind.__name__] = list(faults_of(dialog))
        if hasattr(dialog, "make_room"):
            dialog.findChild(Notice).say(f"{LONG_NAME}. " * 4)
            dialog.make_room()
            found[kind.__name__] += [f"with a refusal, {fault}" for fault in faults_of(dialog)]
        dialog.reject()
    window.document.undo_stack.setClean()
    window.shutdown()
    print(json.dumps({"screen": window.screen().size().toTuple(), "faults": found}))


if __name__ == "__main__":
    main()
