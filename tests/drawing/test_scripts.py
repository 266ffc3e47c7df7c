"""Names in any script: that they can be drawn, and that figures keep their order beside them."""

import logging

import pytest
from PySide6.QtCore import QRectF, qInstallMessageHandler, qWarning
from PySide6.QtGui import QColor, QTextLayout

from heliplanner_gui.drawing.font_files import font_files_for
from heliplanner_gui.drawing.fonts import drawable, font_warning, paper_font
from heliplanner_gui.drawing.ink import Ink
from heliplanner_gui.text.direction import isolated, set_apart
from heliplanner_gui.ui.window.error_log import ErrorLog, log_path
from tests.support.briefing import NO_FONT, renamed_mission

pytestmark = pytest.mark.usefixtures("qapp")

ARABIC, HEBREW = "مستشفى الجبل", "בית חולים"
NAMES = [ARABIC, HEBREW, "सिन्धुपाल्चोक", "সুনামগঞ্জ", "አዲስ አበባ", "เชียงใหม่", "ആലപ്പുഴ", "කොළඹ", "ရန်ကုန်", "ភ្នំពេញ"]


def places_of(text, letters):
    """From the left, as Qt sets the line: the middle of each of these letters in the text."""
    layout = QTextLayout(text, paper_font())
    layout.beginLayout()
    line = layout.createLine()
    layout.endLayout()
    runs = (line.glyphRuns(index, 1) for index, letter in enumerate(text) if letter in letters)
    return [run[0].positions()[0].x() for run in runs]


def test_each_script_has_its_own_font_and_latin_needs_none():
    assert all(len(font_files_for(name)) == 1 for name in NAMES) and not font_files_for("Zürich Ελλάδα Київ 温州")
    files = font_files_for("".join(NAMES))
    assert len(files) == len(NAMES) and set(files) <= set(files[0].parent.glob("NotoSans[A-Z]*.ttf"))


def test_only_a_word_that_no_font_has_is_spelled_out_and_warned_of():
    assert not font_warning(renamed_mission(NAMES).scenario)
    assert [drawable(name, paper_font()) for name in NAMES] == NAMES
    assert NO_FONT in font_warning(renamed_mission([NO_FONT]).scenario)
    assert drawable(f"{NAMES[2]} {NO_FONT} 12", paper_font()).split()[::2] == [NAMES[2], "12"]
    assert drawable(NO_FONT, paper_font()).isascii()


@pytest.mark.parametrize("name", [ARABIC, HEBREW, f"\u202e{HEBREW}", f"\u2067{ARABIC}"])
@pytest.mark.parametrize("form", ["At {0}, 31°36.42'N", "{0}: 13:42 to 14:05", "Hoist 2 {0}, 3 {0}; 45 min"])
def test_figures_keep_their_order_beside_a_right_to_left_name(name, form):
    text, digits = form.format(name), "0123456789"
    assert name == HEBREW or places_of(text, digits) != sorted(places_of(text, digits))
    assert places_of(isolated(text), digits) == sorted(places_of(isolated(text), digits))
    assert isolated(isolated(text)) == isolated(text)


def test_a_note_is_read_from_the_right_across_its_punctuation():
    first, second = places_of(isolated(f"Note {set_apart('אב, גד')}"), "אג")
    assert first > second


def test_all_drawn_text_is_isolated():
    drawn = []

    class Painter:
        setFont = setPen = staticmethod(lambda value: None)
        drawText = staticmethod(lambda point, text: drawn.append(text))

    Ink.on_paper().type(11).draw(Painter(), QRectF(0, 0, 900, 20), f"{ARABIC}, 31°36.42'N", QColor())
    assert drawn == [f"\u200e{ARABIC}\u200e, 31°36.42'N"]


def test_qts_messages_reach_the_log_with_no_python_run_under_its_locks(caplog):
    with ErrorLog(), caplog.at_level(logging.DEBUG):
        assert qInstallMessageHandler(None) is None
        qWarning("a word from within")
    assert "Qt: a word from within" in log_path().read_text("utf-8") and not caplog.records
