import pytest

from heliplanner_gui.model.editing.presets import new_scenario
from heliplanner_gui.model.live import recording
from heliplanner_gui.model.mission import Mission
from heliplanner_gui.model.selection import Selection
from heliplanner_gui.text.units import Display
from heliplanner_gui.ui.editors import tabs as tabs_module
from heliplanner_gui.ui.editors.corners import CornersDialog
from tests.support.cases import case, paper_mission
from tests.support.panels import Key, click, enter, entries, headings, press, texts


@pytest.mark.parametrize(
    ("tab", "pane", "row", "title", "text", "key", "value"),
    [
        (0, "points", 0, "Called", "25", "reported_min", 25),
        (0, "points", 0, "Loading", "6,5", "ground_min", 6.5),
        (0, "points", 0, "Position", "28.5, 120.25", "position", (120.25, 28.5)),
        (1, "sites", 1, "severe", "0", "beds", {"severe": 0}),
        (1, "sites", 1, "Ground", "7", "ground_min", 7),
        (1, "sites", 1, "Fuel", None, "fuel", True),
        (2, "helicopters", 0, "Trips", "any", "max_trips", None),
        (2, "helicopters", 0, "Ready", "15", "ready_min", 15),
        (2, "helicopters", 0, "Fuel", "500", "fuel_l", 500),
        (2, "helicopters", 0, "Duty ends", "300", "duty_end_min", 300),
        (2, "aircraft", 0, "Ground", "120", "ground_burn_lph", 120),
        (2, "aircraft", 0, "Stretchers", "2", "stretchers", 2),
        (2, "aircraft", 0, "Hoist", None, "hoist", False),
        (3, "levels", 0, "Stretcher", None, "stretcher", True),
    ],
)
def test_each_optional_key_can_be_edited(tabs, document, tab, pane, row, title, text, key, value):
    tabs.switches.more.setChecked(True)
    tabs.setCurrentIndex(tab)
    view = getattr(tabs, pane).view
    enter(view, row, title, text) if text else click(view, row, title)
    assert getattr(view.table.rows(document)[row], key) == value
    assert document.undo_stack.count() == 1


def test_extra_columns_show_only_when_wanted_or_used(tabs, document):
    simple = ["Name", "severe", "moderate", "minor", "Hover"]
    assert headings(tabs.points.view) == simple
    assert tabs.points.view.horizontalScrollBar().maximum() == 0
    tabs.switches.more.setChecked(True)
    assert headings(tabs.points.view) == [*simple, "Called\nmin", "Loading\nmin", "Position", "Notes"]
    tabs.switches.more.setChecked(False)
    document.reset(Mission(case("mixed-fleet")))
    assert headings(tabs.points.view) == [*simple, "Called\nmin"]
    document.reset(Mission(case("p6")))
    assert headings(tabs.points.view) == simple


def test_a_scenario_is_built_from_nothing(tabs, document, monkeypatch):
    document.reset(Mission(new_scenario()))
    monkeypatch.setattr(tabs_module, "ask_position", lambda *_: (85.3, 27.7))
    tabs.add_site("base")
    press("Airport", Key.Key_Return)
    tabs.add_site("rescue-point")
    press("Barpak", Key.Key_Tab, "3", Key.Key_Return)
    entries(tabs.helicopters.add_button.menu())["H145 (6 seats)"].trigger()
    assert texts(tabs.helicopters.view, "Type") == ["S-76D", "H145"]
    assert texts(tabs.helicopters.view, "Base") == ["Airport", "Airport"]
    assert all(helicopter.return_to_base for helicopter in document.scenario.helicopters)
    assert headings(tabs.helicopters.view) == ["Helicopter", "Type", "Base"]
    assert [(point.label, level.id, people) for point, level, people in document.scenario.groups] == [
        ("Barpak", "severe", 3)
    ]


def test_choosing_a_preset_for_a_helicopter_brings_its_figures(tabs, document):
    tabs.setCurrentIndex(2)
    click(tabs.helicopters.view, 0, "Type")
    press(Key.Key_F2, Key.Key_Down)
    assert document.scenario.helicopters[0].type == "S-76D"
    press(Key.Key_Down, Key.Key_Return)
    assert document.scenario.helicopters[0].type == "H145"
    assert texts(tabs.aircraft.view, "Seats") == ["9", "6"]


def test_too_much_starting_fuel_is_refused_in_the_chosen_unit(tabs, document):
    document.set_display(Display(fuel_unit="kg"))
    tabs.switches.more.setChecked(True)
    tabs.setCurrentIndex(2)
    enter(tabs.helicopters.view, 0, "Fuel", "900")
    assert "The most is 850.4 kg" in tabs.helicopters.notice.text()


def test_starting_fuel_cannot_be_changed_once_it_would_have_no_effect(tabs, document):
    document.reset(recording.set_now(paper_mission(), 30))
    tabs.switches.more.setChecked(True)
    tabs.setCurrentIndex(2)
    enter(tabs.helicopters.view, 0, "Fuel", "300")
    assert "already taken off" in tabs.helicopters.notice.text()


def test_levels_are_added_and_reordered_and_the_points_follow(tabs, document):
    tabs.levels.add_button.click()
    press("walking", Key.Key_Return)
    tabs.levels.row_actions["Up"].trigger()
    tabs.setCurrentIndex(0)
    assert headings(tabs.points.view) == ["Name", "severe", "moderate", "walking", "minor", "Hover"]
    click(tabs.points.view, 0, "Hover")
    assert document.scenario.sites["P1"].hover


def test_a_site_picked_elsewhere_is_marked_in_its_table(tabs, document):
    document.select(Selection(site="R2"))
    assert tabs.sites.isVisible()
    assert [site.id for site in tabs.sites.view.selected_rows()] == ["R2"]
    document.select(Selection())
    assert tabs.sites.view.selected_rows() == []


def test_delete_takes_a_selected_site_but_never_a_group_of_the_plan(tabs, document):
    document.reset(paper_mission())
    tabs.tabBar().setFocus()
    document.select(Selection("B-7357", 1, "P1", "severe"))
    tabs.delete_selected()
    assert document.undo_stack.count() == 0
    document.select(Selection(site="H3"))
    tabs.tabBar().setFocus()
    tabs.delete_selected()
    assert "H3" not in document.scenario.sites


def test_a_refused_delete_says_why(qtbot, tabs, document):
    tabs.setCurrentIndex(2)
    click(tabs.aircraft.view, 0, "Type")
    with qtbot.waitSignal(document.refused) as refusal:
        tabs.delete_selected()
    assert "Give it another type first" in refusal.args[0]


def test_a_zone_is_typed_and_reshaped_without_rounding_its_other_corners(tabs, document):
    tabs.setCurrentIndex(1)
    tabs.zones.add_button.click()
    dialog = tabs.findChild(CornersDialog)
    dialog.lines.setPlainText("27.1234567, 120\n27, 121\nnorth of the river")
    dialog.accept()
    assert dialog.isVisible()
    assert dialog.notice.text().startswith("Line 3")
    dialog.lines.setPlainText("27.1234567, 120\n27, 121\n26, 121")
    dialog.accept()
    dialog = CornersDialog(document, tabs, document.scenario.no_fly_zones[0])
    dialog.lines.appendPlainText("26, 120")
    dialog.accept()
    assert document.scenario.no_fly_zones[0].polygon == ((120, 27.1234567), (121, 27), (121, 26), (120, 26))
    assert texts(tabs.zones.view, "Corners") == ["4"]
