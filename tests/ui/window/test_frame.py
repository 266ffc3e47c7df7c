"""Menus, keys, settings, layout, messages and help."""

import configparser
import os
import shlex
import subprocess
import sys
from collections import Counter

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QMenu

from heliplanner_gui import __version__
from heliplanner_gui.model.editing import edits
from heliplanner_gui.model.selection import Selection
from heliplanner_gui.text.units import Display
from heliplanner_gui.ui.window.desktop import add_bundle, add_desktop_entry, exec_word
from heliplanner_gui.ui.window.help import HelpPage
from tests.support.cases import paper_mission
from tests.support.panels import CONTROL, Key, click, press
from tests.support.window import choose, push_tool, said, set_severe


def menus_of(window):
    return [QMenu.menuInAction(title) for title in window.menuBar().actions()]


def entries_under(menu):
    for action in menu.actions():
        yield action
        if submenu := QMenu.menuInAction(action):
            yield from entries_under(submenu)


def test_every_button_has_a_menu_entry_and_a_tooltip_and_no_key_is_used_twice(window):
    in_menus = [action for menu in menus_of(window) for action in entries_under(menu)]
    for action in [*window.menus.actions.values(), *window.panes.plan.plan_actions(), *window.live.actions.values()]:
        assert action in in_menus and action.toolTip() != action.iconText(), action.text()
    keys = Counter(key.toString() for action in in_menus for key in action.shortcuts())
    assert [key for key, uses in keys.items() if uses > 1] == []
    for menu in [window.menuBar(), *menus_of(window)]:
        letters = Counter(action.text().partition("&")[2][:1].lower() for action in menu.actions())
        assert [letter for letter, uses in letters.items() if letter and uses > 1] == [], menu.actions()[0].text()


def test_it_fits_a_small_laptop_with_a_plan_and_plan_is_always_in_reach(window):
    window.file.start(paper_mission())
    for width in (1366, 900):
        window.resize(width, 680)
        QApplication.processEvents()
        assert (window.width(), window.height()) == (width, 680) and window.tool_bar.plan_button.isVisible()


def test_keys_undo_and_pick_tools_and_escape_puts_the_tool_down(window):
    set_severe(window, 7)
    click(window.panes.editors.points.view, 0, "severe")
    press(Key.Key_Z, Key.Key_3, modifier=CONTROL)
    assert not window.file.modified and window.panes.map.tool == "hospital"
    press(Key.Key_Escape)
    assert window.menus.actions["select"].isChecked()
    push_tool(window, "zone")
    push_tool(window, "zone")
    assert window.panes.map.tool == "select"


def test_a_refusal_is_plain_text_and_moves_nothing(window):
    view = window.panes.editors.points.view
    click(view, 2, "severe")
    before = window.panes.map.geometry(), window.document.selection
    window.document.edit("Rename", lambda scenario: edits.update_site(scenario, "B1", name="<b>Longwan"))
    window.document.edit("Delete", lambda scenario: edits.remove_sites(scenario, ["B1"]))
    QApplication.processEvents()
    card = window.messages.cards["passing"]
    assert "<b>Longwan" in card.label.text() and card.label.textFormat() == Qt.TextFormat.PlainText
    assert card.isVisible() and window.rect().contains(card.geometry())
    assert (window.panes.map.geometry(), window.document.selection) == before and view.hasFocus()
    QTest.keyClick(view, Key.Key_Escape)
    assert said(window) == ""


def test_settings_and_layout_are_remembered_and_the_layout_can_be_reset(window, new_window):
    for choice in (("theme", "dark"), ("notation", "mgrs"), ("distance_unit", "NM"), ("fuel_unit", "lb")):
        window.preferences.actions[choice].trigger()
    usual = window.panes.sizes()
    window.panes.setSizes([250, 350])
    window.panes.switches["plan"].trigger()
    moved = window.panes.sizes()
    window.close()
    again = new_window()
    assert again.document.display == Display("mgrs", "NM", "lb") and again.palette().base().color().lightness() < 60
    assert again.panes.sizes() == pytest.approx(moved, abs=25) and not again.panes.plan.isVisible()
    choose(again, "reset")
    assert again.panes.sizes() == pytest.approx(usual, abs=3) and again.panes.plan.isVisible()


def test_going_back_to_the_light_theme_leaves_nothing_dark(window):
    box = QCheckBox(window)
    for theme, dark in (("dark", True), ("light", False)):
        window.preferences.actions["theme", theme].trigger()
        QApplication.processEvents()
        assert {widget.palette().base().color().lightness() < 128 for widget in (box, window.panes.gantt)} == {dark}


def test_damaged_settings_give_the_defaults(settings, new_window):
    for key in ("display/theme", "display/notation", "layout/window", "layout/rows", "layout/across", "files/recent"):
        settings.setValue(key, "nonsense")
    window = new_window(begin=True)
    assert window.document.display == Display() and window.panes.map.isVisible()


def test_a_problem_leads_to_its_cause_even_in_a_hidden_table(window):
    window.panes.switches["tables"].trigger()
    window.panes.problems.activated_cause.emit(Selection(site="H2"))
    assert window.panes.editors.sites.view.isVisible() and window.panes.editors.sites.view.current.id == "H2"


def test_the_help_pages_say_what_they_should(window):
    for key, words in (
        ("guide", ["Press Plan", "pilot in command"]),
        ("keys", ["F5", "Pin trip", "New call"]),
        ("log", ["No errors"]),
        ("about", [__version__, "Yi Li", "GSHHG", "Natural Earth", "GeoNames", "OpenStreetMap"]),
    ):
        choose(window, key)
        shown = window.findChildren(HelpPage)[-1].text.toPlainText()
        assert [word for word in words if word not in shown] == []


def test_the_studies_open_once_beside_the_window_and_close_with_it(window):
    choose(window, "studies")
    studies = window.studies
    choose(window, "studies")
    assert window.studies is studies and studies.isVisible() and not studies.isModal()
    window.close()
    assert not studies.isVisible()


@pytest.mark.skipif(os.name != "posix", reason="Windows has shortcuts instead")
def test_the_desktop_entry_starts_this_copy_from_anywhere_and_has_its_icon(qapp, tmp_path):
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(add_desktop_entry(tmp_path / "data home"), encoding="utf-8")
    entry = parser["Desktop Entry"]
    command = shlex.split(entry["Exec"].replace("%f", "--version"))
    answer = subprocess.check_output(command, cwd=tmp_path, env={}, text=True)
    assert __version__ in answer and not QImage(entry["Icon"]).isNull()
    launcher = add_bundle(tmp_path) / "Contents" / "MacOS" / "heliplanner"
    assert os.access(launcher, os.X_OK) and f"exec /usr/bin/arch -{os.uname().machine} " in launcher.read_text()


def test_an_awkward_path_is_quoted_as_desktop_entries_require():
    assert exec_word("/home/a b/100%/$x/python") == r'"/home/a b/100%%/\\$x/python"'


@pytest.mark.parametrize(
    ("start", "unloaded"),
    [
        ("import heliplanner_gui.api", {"numba", "PySide6"}),
        (
            "import heliplanner_gui.cli.main; from heliplanner_gui.ui import application; application.create(print);"
            "from heliplanner_gui.ui.window.main_window import MainWindow; window = MainWindow(); window.begin()",
            {"numba", "numpy", "folium"},
        ),
    ],
    ids=["api", "window"],
)
def test_starting_loads_no_large_library_that_can_wait(tmp_path, start, unloaded):
    script = f"import os, sys; {start}; print(*sys.modules, flush=True); os._exit(0)"
    environment = os.environ | {"HELIPLANNER_STATE": str(tmp_path)}
    loaded = set(subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).split())
    assert "heliplanner_gui.model.scenario" in loaded and not loaded & unloaded
