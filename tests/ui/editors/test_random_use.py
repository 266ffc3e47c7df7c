"""Whatever is typed, selected, moved and undone, each list on show says what a fresh one would."""

import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QHBoxLayout, QTabWidget, QWidget

from heliplanner_gui.model.live import recording
from heliplanner_gui.ui.document import Document
from heliplanner_gui.ui.editors.tabs import EditorTabs
from heliplanner_gui.ui.results.panel.entries import entries_under, explanation
from heliplanner_gui.ui.results.panel.view import PlanPanel
from heliplanner_gui.ui.results.problems import ProblemsList
from heliplanner_gui.ui.results.tabs import result_tabs
from heliplanner_gui.ui.tables.model import TableModel
from heliplanner_gui.ui.tables.view import TableView
from tests.support.cases import paper_mission, planned_case
from tests.support.panels import Key, click, press, shown

STROKES = ["0", "3", "250", "x", Key.Key_Tab, Key.Key_Return, Key.Key_Down, Key.Key_Delete, Key.Key_Escape, Key.Key_F2]


def cells(model):
    columns = range(model.columnCount())
    return sorted([str(model.index(row, column).data()) for column in columns] for row in range(model.rowCount()))


def open_lines(lines, parent, timetable):
    assert [line.entry for line in lines] == entries_under(timetable, parent)
    for line in lines:
        yield line
        if line.isExpanded():
            yield from open_lines(line.lines, line.entry.what, timetable)


@pytest.mark.parametrize("seed", range(2))
def test_the_lists_always_agree_with_the_document(qtbot, seed):
    rng, document, window = random.Random(seed), Document(paper_mission()), QWidget()
    editors, panel, results = EditorTabs(document), PlanPanel(document), QTabWidget()
    for title, page in [*result_tabs(document), ("Problems", ProblemsList(document))]:
        results.addTab(page, title)
    row = QHBoxLayout(window)
    for part in (editors, panel, results):
        row.addWidget(part)
    shown(qtbot, window, 1300, 500)
    editors.switches.more.setChecked(True)

    def tables():
        return [view for view in window.findChildren(TableView) if view.isVisible()]

    def use_table():
        if (view := rng.choice(tables())).source.rows:
            click(
                view, rng.randrange(len(view.source.rows)), view.source.columns[rng.choice(view.shown_columns())].title
            )
            for stroke in rng.choices(STROKES, k=3):
                if QApplication.focusWidget():
                    press(stroke)

    def overrule():
        line = rng.choice([None, *open_lines(panel.tree.lines, None, document.timetable)])
        if line:
            explanation(document.timetable, line.entry.what, document.display)
            line.setExpanded(True)
            QTest.mouseClick(
                panel.tree.viewport(), Qt.MouseButton.LeftButton, pos=panel.tree.visualItemRect(line).center()
            )
            rng.choice([panel.overrule.earlier, panel.overrule.later, panel.overrule.pin]).trigger()

    steps = [use_table] * 4 + [overrule] * 2
    steps += [
        document.undo_stack.undo,
        lambda: editors.setCurrentIndex(rng.randrange(4)),
        lambda: results.setCurrentIndex(rng.randrange(5)),
        lambda: rng.choice(tables()).headings.setSortIndicator(1, Qt.SortOrder.DescendingOrder),
        lambda: document.apply("Now", lambda mission: recording.set_now(mission, rng.randrange(120))),
        lambda: document.reset(rng.choice([paper_mission(), planned_case("p6")])) if rng.random() < 0.3 else None,
    ]
    for _ in range(70):
        rng.choice(steps)()
        list(open_lines(panel.tree.lines, None, document.timetable))
        for view in tables():
            fresh = TableModel(document, view.table)
            fresh.refresh()
            assert cells(view.source) == cells(fresh), view.table.title
