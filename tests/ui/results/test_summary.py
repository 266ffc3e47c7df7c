from PySide6.QtWidgets import QWidget

from heliplanner_gui import api
from heliplanner_gui.ui.document import Document
from heliplanner_gui.ui.results.panel.summary import Summary
from tests.support.cases import ROOT, paper_mission


def test_a_crew_that_runs_out_of_fuel_comes_before_every_other_banner(qtbot):
    mission = api.load_mission(ROOT / "tests" / "files" / "released" / "format-2.json")
    document, window = Document(api.replan(api.report_fuel(mission, "K", 20), iterations=300)), QWidget()
    qtbot.addWidget(window)
    summary = Summary(document, window)
    column, others = summary.caution.parentWidget().layout(), (summary.way_out, summary.left_behind, summary.unlocated)
    assert summary.caution.broken and column.indexOf(summary.caution) < min(map(column.indexOf, others))
    document.reset(paper_mission())
    assert column.indexOf(summary.caution) > max(map(column.indexOf, others))
