"""The studies dialog: running in the background, stopping, going out of date and exporting."""

import pytest
from PySide6.QtCore import Qt

from heliplanner_gui.model.mission import Mission
from heliplanner_gui.solver.paper_ga.engine import compile_kernels
from heliplanner_gui.ui.document import Document
from heliplanner_gui.ui.studies.dialog import StudiesDialog
from tests.support.simple import line_scenario, plan_of

PATIENCE_MS = 60_000


@pytest.fixture
def document(qapp):
    scenario = line_scenario(helicopter={"name": "<b>K</b>", "fuel_l": 560})
    return Document(Mission(scenario, plan_of(K="P:red=2 Q:green=2 H")))


@pytest.fixture
def dialog(qtbot, document):
    compile_kernels()
    dialog = StudiesDialog(document, None)
    qtbot.addWidget(dialog)
    dialog.show()
    dialog.forms["stress"].fields["draws"].setValue(10)
    yield dialog
    dialog.shutdown()


def run(qtbot, dialog, name):
    dialog.choose(name)
    with qtbot.waitSignal(dialog.study_ended, timeout=PATIENCE_MS):
        dialog.run_button.click()


def start_long_study(dialog):
    dialog.choose("repeat")
    dialog.forms["repeat"].fields["runs"].setValue(1000)
    dialog.run_button.click()


def test_a_study_shows_its_finding_and_table_and_leaves_the_mission_alone(qtbot, dialog, document):
    assert not dialog.png_button.isEnabled()
    run(qtbot, dialog, "stress")
    assert "Most at risk is <b>K</b>" in dialog.view.finding.text()
    assert dialog.view.finding.textFormat() == Qt.TextFormat.PlainText
    assert dialog.view.table.model().rowCount() == 4
    assert document.undo_stack.count() == 0
    dialog.choose("fleet")
    assert not dialog.view.plots.charts and not dialog.csv_button.isEnabled()
    dialog.choose("stress")
    assert dialog.view.plots.charts and dialog.csv_button.isEnabled()


def test_the_form_offers_seats_round_the_present_and_runs_what_is_typed(qtbot, dialog):
    fields = dialog.forms["seats"].fields
    assert (fields["least"].value(), fields["most"].value()) == (2, 7)
    fields["most"].setValue(3)
    fields["runs"].setValue(1)
    fields["engine"].setCurrentText("paper-ga")
    run(qtbot, dialog, "seats")
    assert dialog.view.plots.charts[0].series[0].xs == [2, 3, 4]
    fields["least"].setValue(9)
    dialog.run_button.click()
    assert "From is 9" in dialog.refusal.message and not dialog.stop_button.isEnabled()


def test_stop_keeps_the_finished_runs(qtbot, dialog):
    start_long_study(dialog)
    assert not dialog.run_button.isEnabled()
    qtbot.waitUntil(lambda: dialog.progress.value() >= 2, timeout=PATIENCE_MS)
    with qtbot.waitSignal(dialog.study_ended, timeout=PATIENCE_MS):
        dialog.stop_button.click()
    assert dialog.view.finding.text().startswith("Stopped after") and dialog.run_button.isEnabled()


def test_closing_stops_the_study(qtbot, dialog):
    start_long_study(dialog)
    with qtbot.waitSignal(dialog.study_ended, timeout=PATIENCE_MS):
        dialog.close()


def test_an_edit_marks_the_result_out_of_date_and_undo_clears_the_mark(qtbot, dialog, document):
    run(qtbot, dialog, "stress")
    document.edit("Reserve", lambda scenario: scenario.replace(reserve_fraction=0.2))
    assert "the scenario has changed" in dialog.stale.message
    document.undo_stack.undo()
    assert not dialog.stale.message
    document.apply("Plan", lambda mission: mission.with_plan(plan_of(J="P:red=2 Q:green=2 H")))
    assert "the plan has changed" in dialog.stale.message


def test_opening_another_mission_drops_results_and_the_running_study(qtbot, dialog, document):
    run(qtbot, dialog, "stress")
    start_long_study(dialog)
    document.reset(Mission(line_scenario()))
    run(qtbot, dialog, "stress")
    assert "Plan first" in dialog.refusal.message and not dialog.view.plots.charts


def test_a_result_is_exported_as_png_and_csv(qtbot, dialog, dialogs, tmp_path):
    run(qtbot, dialog, "stress")
    for button, name, start in (
        (dialog.png_button, "a.png", b"\x89PNG"),
        (dialog.csv_button, "a.csv", b"\xef\xbb\xbfheli"),
    ):
        dialogs.choose_file(tmp_path / name)
        button.click()
        assert (tmp_path / name).read_bytes().startswith(start)


def test_every_field_has_a_tooltip_and_the_dialog_fits_a_small_screen(dialog):
    assert all(field.toolTip() for form in dialog.forms.values() for field in form.fields.values())
    assert dialog.width() <= 1366 and dialog.height() <= 700
