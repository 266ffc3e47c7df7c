"""Files of released formats are in `released/`. They are never edited: each must open for ever."""

import json
from pathlib import Path

import jsonschema
import pytest

from heliplanner_gui.api import operation_log
from heliplanner_gui.files.missions import load_mission, mission_bytes
from heliplanner_gui.files.schema import file_schema
from heliplanner_gui.locations import SAMPLES
from heliplanner_gui.text.units import Display
from tests.support.cases import CASES, ROOT

FORMAT_1 = Path(__file__).parent / "released" / "format-1.json"
FORMAT_2 = FORMAT_1.with_name("format-2.json")
PUBLISHED = json.loads((ROOT / "docs" / "heliplanner.schema.json").read_bytes())
VALIDATOR = jsonschema.Draft202012Validator(PUBLISHED)


def test_a_format_1_file_opens_whole_and_current():
    mission = load_mission(FORMAT_1)
    assert json.loads(mission_bytes(mission)) == json.loads(FORMAT_1.read_bytes())
    assert mission.timetable.warning == ""
    assert [trip.pinned for trip in mission.timetable.trips] == [False, True]


def test_a_format_2_file_opens_whole_and_current_with_its_log_in_other_units():
    mission = load_mission(FORMAT_2)
    assert json.loads(mission_bytes(mission)) == json.loads(FORMAT_2.read_bytes())
    timetable = mission.timetable
    assert not timetable.out_of_date and not timetable.faults
    assert [(breach.helicopter, breach.rule) for breach in timetable.breaches] == [("J", "fuel"), ("J", "way-home")]
    log = " ".join(Display(height_unit="ft").say(entry.text) for entry in operation_log(mission))
    assert "J has 130 L on board" in log and "no lower than 1,706 ft" in log


def test_the_published_schema_is_the_models():
    assert file_schema() == PUBLISHED


@pytest.mark.parametrize(
    "path",
    [FORMAT_1, FORMAT_2, CASES / "best" / "p6.json", *sorted(SAMPLES.glob("*.json"))],
    ids=lambda path: path.stem,
)
def test_the_schema_accepts_real_files(path):
    VALIDATOR.validate(json.loads(path.read_bytes()))


@pytest.mark.parametrize("change", [{"lat": 91}, {"victims": {"red": -1}}, {"hover": "yes"}, {"id": ""}])
def test_the_schema_refuses_what_the_loader_refuses(change):
    data = json.loads(FORMAT_1.read_bytes())
    data["rescue_points"][0] |= change
    assert not VALIDATOR.is_valid(data)
