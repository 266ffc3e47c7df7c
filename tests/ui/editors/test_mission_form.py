import re

import pytest

from heliplanner_gui.files.missions import load_mission
from heliplanner_gui.model.daylight import sunset_min
from heliplanner_gui.model.editing import edits
from heliplanner_gui.text.units import Display
from tests.support.cases import ROOT
from tests.support.panels import Key, enter, press, retype, texts


@pytest.fixture
def form(tabs):
    tabs.setCurrentWidget(tabs.mission)
    return tabs.mission


def fill(form, **typed):
    for key, text in typed.items():
        retype(form.fields[key], text)
        press(Key.Key_Return)


def test_a_start_time_brings_clock_times_and_sunset_as_the_duty_limit(tabs, form, document):
    document.edit("Duty", lambda scenario: edits.update_record(scenario, "helicopters", "B-7359", duty_end_min=60))
    assert not form.daylight.isVisible()
    fill(form, start="2026-03-20 09:00", offset="+8")
    assert document.scenario.start_time == "2026-03-20T09:00+08:00"
    assert "sunset 18:0" in form.daylight.text()
    form.duty_button.click()
    sunset = sunset_min(document.scenario)
    assert [entry.duty_end_min for entry in document.scenario.helicopters] == [sunset, sunset, 60]
    fill(form, start="10:00")
    assert document.scenario.start_time == "2026-03-20T10:00+08:00"
    tabs.setCurrentIndex(2)
    enter(tabs.helicopters.view, 0, "Duty ends", "15:30")
    assert document.scenario.helicopters[0].duty_end_min == 330
    assert texts(tabs.helicopters.view, "Duty ends")[0] == "15:30"


def test_wind_and_the_group_rule_are_out_of_sight_until_wanted(tabs, form, document):
    assert not form.fields["wind_speed"].isVisible()
    tabs.switches.more.setChecked(True)
    document.set_display(Display(distance_unit="NM"))
    fill(form, wind_from="270", wind_speed="20")
    form.together.click()
    scenario = document.scenario
    assert (scenario.wind.from_deg, scenario.wind.speed_kmh, scenario.keep_groups_together) == (270, 37.04, False)
    tabs.switches.more.setChecked(False)
    assert form.fields["wind_speed"].isVisible()
    fill(form, wind_speed="")
    assert document.scenario.wind is None


def test_a_refused_setting_stays_through_refreshes_until_escape(form, document):
    fill(form, reserve="120")
    assert "The most is 99 %" in form.notice.text()
    document.edit("Name", lambda scenario: scenario.replace(name="Flood"))
    assert (form.fields["reserve"].line.text(), form.fields["name"].line.text()) == ("120", "Flood")
    press(Key.Key_Escape)
    assert form.fields["reserve"].line.text() == "10"
    fill(form, reserve="15%")
    assert document.scenario.reserve_fraction == 0.15


def test_notes_being_typed_survive_a_refresh_and_can_be_undone(tabs, form, document):
    form.notes.setFocus()
    press("Tower ")
    document.edit("Name", lambda scenario: scenario.replace(name="Flood"))
    press("118.1")
    assert tabs.finish_typing()
    assert document.scenario.notes == "Tower 118.1"
    document.undo_stack.undo()
    assert form.notes.toPlainText() == ""


def open_fault(document, name):
    document.reset(load_mission(ROOT / "tests" / "faults" / f"{name}.json"))


def test_a_start_after_dark_is_said_and_duty_is_not_ended_at_tomorrows_sunset(qtbot, form, document):
    open_fault(document, "night-start")
    assert form.daylight.text().startswith("The start is after dark")
    with qtbot.waitSignal(document.refused) as refusal:
        form.duty_button.click()
    assert "day-only" in refusal.args[0] and document.scenario.helicopters[0].duty_end_min is None


def test_on_the_second_day_duty_ends_at_that_days_sunset(tabs, form, document):
    open_fault(document, "two-days-day2")
    assert re.fullmatch(r"Sunrise 07:5\d\+1, sunset 16:2\d\+1\.", form.daylight.text())
    form.duty_button.click()
    assert not form.duty_button.isEnabled()
    tabs.setCurrentIndex(2)
    assert all(re.fullmatch(r"16:2\d\+1", text) for text in texts(tabs.helicopters.view, "Duty ends"))


def test_a_summer_template_used_in_winter_takes_the_winter_offset_of_its_place(form, document):
    open_fault(document, "summer-template")
    fill(form, start="2026-12-21 09:00")
    assert document.scenario.start_time == "2026-12-21T09:00+01:00" and "sunset 16:2" in form.daylight.text()
    assert not form.zone.isVisible()
    fill(form, offset="0")
    assert form.zone.isVisible() and "local time at Innsbruck is UTC+01:00" in form.zone.text()
