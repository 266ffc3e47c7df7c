"""The briefing, read back with pypdf."""

import re
from types import SimpleNamespace

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QFontDatabase

from heliplanner_gui.drawing import fonts
from heliplanner_gui.drawing.ink import Ink
from heliplanner_gui.export.formats import export
from heliplanner_gui.export.pdf.blocks import Block, height_of, kept, paginate
from heliplanner_gui.export.pdf.table import Cell, Column, Table
from heliplanner_gui.geo.magnetic import variation_deg
from heliplanner_gui.model.editing import edits
from heliplanner_gui.model.editing.presets import new_scenario
from heliplanner_gui.model.mission import Mission
from heliplanner_gui.model.plan import Plan
from heliplanner_gui.model.timetable.wording import degrees_text
from heliplanner_gui.text.units import Display
from tests.support.briefing import (
    CHINESE,
    FORMULA,
    called_mission,
    fiji_mission,
    named_mission,
    pages_of,
    stale_mission,
)
from tests.support.cases import paper_mission

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.fixture(scope="module")
def pages(qapp, tmp_path_factory):
    return pages_of(named_mission(), tmp_path_factory.mktemp("pdf"))


def test_the_overview_comes_first_then_each_crew_then_the_hospitals(pages):
    titles = [re.search("Overview|Crew sheet: B-[0-9]+|Expected arrivals", page)[0] for page in pages]
    crews = [f"Crew sheet: B-{number}" for number in (7327, 7357, 7359)]
    assert list(dict.fromkeys(titles)) == ["Overview", *crews, "Expected arrivals"]
    assert all(text in pages[0] for text in ("71 of 71", "253.5", "Timeline", "Map data", "Heights were not checked"))


def test_every_page_says_which_plan_it_is_and_who_decides(pages):
    for number, page in enumerate(pages, 1):
        assert f"{FORMULA} & co" in page and "Plan revision 7, made 2026-04-25 13:02" in page
        assert "The pilot in command decides" in page and f"Page {number} of {len(pages)}" in page
        assert "OUT OF DATE" not in page and "BREAKS" not in page


def test_a_crew_sheet_has_each_legs_position_track_distance_task_and_fuel(pages):
    sheet = " ".join(page for page in pages if "Crew sheet: B-7327" in page)
    assert re.search(r"Tracks are magnetic, with variation 5\.\d° W", sheet)
    for stop in named_mission().timetable.routes[0].stops:
        track_deg = stop.segments[0].track_deg - variation_deg(stop.origin.position, 2026.3)
        place, flight = Display().position(stop.site.position), degrees_text(track_deg)
        assert re.search(f"{place} ?{flight} ?{stop.distance_km:.1f}.*?{stop.arrival_fuel_l:,.0f}", sheet)
    assert "Hoist 3 severe, 1 moderate" in sheet and "Land, load 4 severe" in sheet and "Actual" in sheet


def test_a_hospital_with_a_chinese_name_is_told_whom_to_expect(pages):
    people = sum(entry.people for entry in named_mission().timetable.deliveries if entry.hospital.id == "H2")
    assert re.search(f"{CHINESE} ?{people} people", " ".join(page for page in pages if "Expected arrivals" in page))


@pytest.mark.parametrize(("paper", "size"), [("a4", (595, 842)), ("letter", (612, 792)), ("a5", (420, 595))])
def test_the_paper_is_the_one_asked_for(paper, size, tmp_path):
    reader = PdfReader(export(fiji_mission().timetable, tmp_path / "a.pdf", paper=paper)[0])
    assert {(round(page.mediabox.width), round(page.mediabox.height)) for page in reader.pages} == {size}


def test_a_long_table_runs_on_with_its_headings_and_loses_no_row(tmp_path):
    mission = fiji_mission(trips=12)
    sheets = [page for page in pages_of(mission, tmp_path, Display("dd", "NM", "lb")) if "Crew sheet: K1" in page]
    tables = [page for page in sheets if "Turning point" in page]
    assert len(tables) > 2 and all("lb, on arrival" in page and "NM" in page for page in tables)
    assert all("K1 (continued)" in page for page in tables[1:])
    assert ["Continues on the next page" in page for page in sheets] == [True] * (len(sheets) - 1) + [False]
    turns = sum(len(stop.segments) - 1 for stop in mission.timetable.routes[0].stops)
    assert (" ".join(sheets).count("Land, load 1 severe"), " ".join(sheets).count("Turning point")) == (12, turns)


def test_an_out_of_date_plan_is_marked_on_every_page(tmp_path):
    assert all("OUT OF DATE" in page for page in pages_of(stale_mission(), tmp_path))


def test_fuel_below_the_reserve_is_spelled_out_on_the_crews_own_sheet(tmp_path):
    mission = fiji_mission()
    mission = mission.with_scenario(edits.update_record(mission.scenario, "helicopters", "K1", fuel_l=250))
    sheet = next(page for page in pages_of(mission, tmp_path) if "Crew sheet" in page)
    assert "BELOW RESERVE" in sheet and "fuel falls to" in sheet and "do not fly" in sheet


def test_those_left_behind_are_on_the_first_page_and_flown_legs_are_marked(tmp_path):
    mission = called_mission()
    scenario = edits.update_site(mission.scenario, mission.scenario.rescue_points[-1].id, notes="Ring first")
    first, *rest = pages_of(mission.with_scenario(scenario), tmp_path)
    assert "71 of 73" in first and re.search("Left behind.*New call.*2 severe.*Not in this plan.*Ring first", first)
    assert "flown" in next(page for page in rest if "Crew sheet" in page)


def test_words_stay_whole_for_a_search_in_each_font_of_the_machine(tmp_path, monkeypatch):
    name = "Waffle office BELOW AVATAR flown"
    mission = Mission(new_scenario().replace(name=name), Plan(routes=[]))
    for family in [*filter(QFontDatabase.hasFamily, fonts._SANS), *fonts.install_fallback_font()]:
        monkeypatch.setattr(fonts, "_SANS", (family,))
        assert name in pages_of(mission, tmp_path)[0], family


@pytest.mark.parametrize("text", ["On board", "BELOW RESERVE", "12,000 min", "Sindhupalchok district"])
def test_a_narrow_column_shrinks_a_word_and_does_not_break_it(text):
    ink = Ink.on_paper()
    width = 0.8 * ink.type(11).widest_word(text) + 8
    table = Table(SimpleNamespace(ink=ink, width=width, heading=lambda text: None), [Column("", 1)], "")
    for cell in (Cell(text), Cell("", text)):
        assert " ".join(line for line, _ in table._lines(cell, 11, width)) == text


def test_a_plan_of_nothing_still_makes_a_page(tmp_path):
    assert len(pages_of(Mission(new_scenario(), Plan(routes=[])), tmp_path)) == 1


def test_a_cancelled_briefing_leaves_the_old_file(tmp_path):
    def cancel(share):
        if share > 0:
            raise KeyboardInterrupt

    (tmp_path / "a.pdf").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        export(paper_mission().timetable, tmp_path / "a.pdf", on_progress=cancel)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("filler", range(0, 100, 7))
def test_no_page_overflows_or_ends_with_a_heading(filler):
    header = kept(Block(5, print))
    rows = [kept(Block(4 + number % 3, print, lead=(header,))) for number in range(60)]
    pages = paginate([Block(filler, repr), header, *rows], 100)
    assert all(height_of(page) <= 100 and page[-1] is not header for page in pages)
    assert all(page[0] is header for page in pages[1:])
    assert [id(block) for page in pages for block in page if block.lead] == list(map(id, rows))


@pytest.mark.parametrize("in_a_long_trip", [False, True])
@pytest.mark.parametrize("filler", range(0, 100, 10))
def test_a_note_never_begins_a_page_without_its_row(filler, in_a_long_trip):
    rows = [Block(10, repr, keep_with_next=in_a_long_trip, attached=at % 2 == 1) for at in range(30)]
    pages = paginate([Block(filler, repr), *rows], 100)
    assert not any(page[0].attached for page in pages) and all(height_of(page) <= 100 for page in pages)
    assert sum(map(len, pages)) == 31
