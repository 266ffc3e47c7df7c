"""The keys of format version 2: out of sight until wanted, typed in the user's units, and gone when cleared."""

import pytest

from heliplanner_gui.model.editing import edits
from heliplanner_gui.model.editing.presets import ASSUMED_MASSES, aircraft_presets, preset_with_masses
from heliplanner_gui.model.mission import Mission
from heliplanner_gui.model.records.fleet import AircraftType, Helicopter
from heliplanner_gui.model.records.sites import Site
from heliplanner_gui.model.scenario import Level, Scenario
from heliplanner_gui.text.units import Display
from heliplanner_gui.ui.editors.masses import MassesDialog
from tests.support.briefing import ridge_mission
from tests.support.panels import Key, click, enter, headings, press, retype, texts

FEET_AND_POUNDS = Display(fuel_unit="lb", height_unit="ft")
CELLS = [
    (0, "points", "Elevation", "-1000", "elevation_m", -304.8),
    (0, "points", "Pads", "2", "pads", 2),
    (1, "sites", "Room", "50", "max_length_m", 15.24),
    (2, "helicopters", "Home", None, "return_to_base", True),
    (2, "helicopters", "Day only", None, "day_only", True),
    (2, "aircraft", "Empty", "8000", "empty_kg", 3628.74),
    (2, "aircraft", "Heaviest", "11875", "max_kg", 5386.41),
    (2, "aircraft", "Ceiling", "15000", "ceiling_m", 4572),
    (2, "aircraft", "Climb", "1000", "climb_mpm", 304.8),
    (2, "aircraft", "Length", "52.5", "length_m", 16),
    (3, "levels", "Mass", "220", "person_kg", 99.79),
    (3, "levels", "Refuel", None, "refuel_aboard", False),
]
SETTINGS = [("max_altitude_m", "17000", 5181.6), ("isa_offset_c", "-12", -12), ("clearance_m", "1000", 304.8)]


@pytest.fixture
def everything(tabs, document):
    document.set_display(FEET_AND_POUNDS)
    tabs.switches.heights.trigger()
    return tabs


@pytest.fixture
def masses(everything, document):
    everything.setCurrentIndex(2)
    click(everything.aircraft.view, 0, "Type")
    everything.aircraft.row_actions["Masses…"].trigger()
    return everything.findChild(MassesDialog)


def test_no_key_of_version_2_is_left_out_here():
    keys = set().union(*(kind.VERSION_2_KEYS for kind in (Scenario, Level, AircraftType, Helicopter, Site)))
    edited_elsewhere = {"hover_kg", "landing_kg", "terrain", "unlocated"}
    assert keys - edited_elsewhere == {cell[4] for cell in CELLS} | {setting[0] for setting in SETTINGS}


@pytest.mark.parametrize(("tab", "pane", "title", "text", "key", "value"), CELLS)
def test_a_cell_is_typed_in_the_users_units_and_cleared_out_of_the_file(
    everything, document, tab, pane, title, text, key, value
):
    before, view = document.scenario.to_json(), getattr(everything, pane).view
    everything.setCurrentIndex(tab)
    enter(view, 0, title, text) if text else click(view, 0, title)
    assert getattr(view.table.rows(document)[0], key) == pytest.approx(value, abs=0.01)
    assert document.scenario.version == 2
    click(view, 0, title)
    if text:
        press(Key.Key_Delete)
    assert document.scenario.to_json() == before and before["version"] == 1


@pytest.mark.parametrize(("key", "text", "value"), SETTINGS)
def test_so_is_a_setting(everything, document, key, text, value):
    before = document.scenario.to_json()
    everything.setCurrentWidget(everything.mission)
    for typed, expected in ((text, value), ("", Scenario.model_fields[key].default)):
        retype(everything.mission.fields[key], typed)
        press(Key.Key_Return)
        assert getattr(document.scenario, key) == pytest.approx(expected)
    assert document.scenario.to_json() == before


def test_defaults_that_a_file_spells_out_do_not_keep_it_at_version_2(document):
    scenario = document.scenario.replace(clearance_m=150, max_altitude_m=3000)
    scenario = scenario.replace(levels=[level.replace(person_kg=90) for level in scenario.levels])
    assert edits.update_scenario(scenario, max_altitude_m=None).version == 1


def test_a_flood_plain_sees_none_of_it_even_under_more(tabs):
    tabs.switches.more.setChecked(True)
    seen = []
    for tab in range(tabs.count()):
        tabs.setCurrentIndex(tab)
        seen += [title.split("\n")[0] for pane in tabs.panes if pane.isVisible() for title in headings(pane.view)]
    assert {cell[2] for cell in CELLS} & set(seen) == {"Home", "Day only", "Refuel"}
    assert not any(tabs.mission.fields[key].isVisible() for key, _, _ in SETTINGS)
    assert not tabs.aircraft.row_actions["Masses…"].isVisible()


def test_a_presets_masses_enter_only_when_they_are_accepted(masses, document):
    assert edits.add_helicopter(document.scenario, "H145").type_by_id["H145"].empty_kg is None
    masses.assume_button.click()
    assert ASSUMED_MASSES in masses.effect.text() and "lb of fuel and people" in masses.effect.text()
    assert document.undo_stack.count() == 0
    masses.accept()
    aircraft = document.scenario.aircraft_types[0]
    preset = preset_with_masses(aircraft)
    assert [key for key in AircraftType.VERSION_2_KEYS if getattr(aircraft, key) != getattr(preset, key)] == []
    assert ASSUMED_MASSES in aircraft.notes


@pytest.mark.parametrize("preset", aircraft_presets(), ids=lambda preset: preset.id)
def test_each_preset_has_masses_with_which_it_lifts_people_on_a_full_tank(preset):
    assumed = preset_with_masses(preset.replace(id=f"{preset.id} (2)"))
    assert not preset.uses_version_2()
    assert assumed.empty_kg + 0.8 * assumed.tank_l + 4 * 90 < assumed.max_kg == assumed.hover_kg[0][1]


def test_a_chart_is_pasted_in_any_order_and_cleared_again(masses, everything, document):
    masses.fields["empty_kg"].line.setText("8000")
    masses.charts["hover_kg"].setPlainText("10000 ft\t9000 lb\n\n0, 11000")
    masses.accept()
    chart = document.scenario.aircraft_types[0].hover_kg
    assert [tuple(map(round, point)) for point in chart] == [(0, 4990), (3048, 4082)]
    assert texts(everything.aircraft.view, "Charts") == ["hover"]
    again = MassesDialog(document, everything, document.scenario.aircraft_types[0])
    again.fields["empty_kg"].line.clear()
    again.charts["hover_kg"].clear()
    again.accept()
    assert document.scenario.version == 1


@pytest.mark.parametrize(
    ("empty", "hover", "landing", "refusal"),
    [
        ("8000", "0 11000", "", "two or more lines"),
        ("8000", "0 11000\n0 9000", "", "another altitude"),
        ("8000", "0 11000\n5000", "", "line 2: type a density altitude in ft and a mass in lb"),
        ("8000", "0 11,000\n5000 9000", "", "without the comma"),
        ("8000", "", "0 11000\n5000 9000", "needs a hover chart"),
        ("", "0 11000\n5000 9000", "", "would limit nothing"),
    ],
)
def test_a_chart_that_cannot_be_meant_is_refused_and_stays_as_typed(masses, document, empty, hover, landing, refusal):
    masses.fields["empty_kg"].line.setText(empty)
    masses.charts["hover_kg"].setPlainText(hover)
    masses.charts["landing_kg"].setPlainText(landing)
    masses.accept()
    assert refusal in masses.notice.text() and masses.isVisible() and document.undo_stack.count() == 0


def test_a_sites_notes_are_edited_and_leave_the_plan_current(tabs, document):
    digest = document.scenario.digest
    tabs.switches.more.setChecked(True)
    enter(tabs.points.view, 0, "Notes", "On the roof, needs insulin")
    assert (document.scenario.sites["P1"].notes, document.scenario.digest) == ("On the roof, needs insulin", digest)
    tabs.switches.more.setChecked(False)
    document.reset(Mission(document.scenario))
    assert "Notes" in headings(tabs.points.view)


def test_elevations_stay_under_more_where_there_is_terrain(tabs, document):
    scenario = edits.update_site(ridge_mission().scenario, "P1", elevation_m=990)
    document.edit("Add terrain", lambda _: scenario)
    assert "Elevation" not in " ".join(headings(tabs.points.view))
    tabs.switches.more.trigger()
    assert "Elevation" in " ".join(headings(tabs.points.view))
