import os
import sys

import psutil
import pytest

from heliplanner_gui.model.editing import edits
from heliplanner_gui.model.selection import Selection
from heliplanner_gui.ui.map import startup, surface
from heliplanner_gui.ui.map.environment import prepare_web_engine
from heliplanner_gui.ui.map.surface import Surface
from tests.support.map_driver import PATIENCE_MS, MapDriver


@pytest.fixture
def first_start(monkeypatch, tmp_path):
    """As if WebEngine had never run on this machine."""
    monkeypatch.setattr(Surface, "_engine_has_run", False)
    monkeypatch.setattr(startup, "cache_dir", lambda: tmp_path)


def wait_for_failure(qtbot, pane):
    pane.start()
    qtbot.waitUntil(lambda: bool(pane.surface.failure), timeout=2 * PATIENCE_MS)
    return pane.surface.failure


def test_a_killed_map_comes_back_with_its_view_and_the_edits_made_meanwhile(driver, pane, document, qtbot):
    driver.go_to((120.5, 27.8), zoom=10)
    document.select(Selection("B-7357"))
    pane.set_tool("hospital")
    view = driver.looking_at()
    renderer = psutil.Process(driver.view.page().renderProcessPid())
    assert psutil.Process() in renderer.parents()
    with qtbot.waitSignal(pane.surface.lost, timeout=PATIENCE_MS):
        renderer.kill()
    document.edit("Rename", lambda scenario: edits.update_site(scenario, "P1", name="Meanwhile"))
    driver.wait_until_ready()
    assert "starting again" in pane.messages[-1]
    assert driver.looking_at() == pytest.approx(view, abs=0.002)
    assert driver.sites()["P1"]["label"] == "Meanwhile"
    assert driver.js("heliMap.scene.selection") == {"helicopter": "B-7357"}
    driver.click((120.9, 27.6))
    assert len(document.scenario.hospitals) == 6


def test_a_page_that_never_draws_is_started_again_and_at_last_given_up(qtbot, pane, monkeypatch):
    monkeypatch.setattr("heliplanner_gui.ui.map.web_view.map_page", lambda *_, **__: "<p>Not the map</p>")
    monkeypatch.setattr(surface, "PATIENCE_MS", 20)
    assert "does not load" in wait_for_failure(qtbot, pane)
    assert sum("starting again" in text for text in pane.messages) == 3
    assert pane.surface.retry_button.isVisible()


def test_a_page_that_draws_but_never_becomes_usable_is_still_watched(qtbot, pane, monkeypatch):
    monkeypatch.setattr(pane._worker, "run", lambda work, then=None: None)
    with qtbot.waitSignal(pane.drawn, timeout=PATIENCE_MS):
        pane.start()
    assert not pane.is_ready
    assert pane.surface._watchdog.isActive()


def test_an_engine_that_aborts_is_explained_and_can_be_tried_again(qtbot, pane, document, first_start, monkeypatch):
    fatal = "import os, sys; print('FATAL: No usable sandbox!', file=sys.stderr, flush=True); os._exit(134)"
    with monkeypatch.context() as broken:
        broken.setattr(startup, "PROBE", [sys.executable, "-c", fatal])
        assert "user namespaces" in wait_for_failure(qtbot, pane)
    assert pane.surface.view is None
    assert not startup.engine_is_trusted()
    pane.set_tool("base")
    pane.go_to((85, 28))
    assert document.edit("Rename", lambda scenario: edits.update_site(scenario, "P1", name="Still works"))

    pane.surface.retry_button.click()
    driver = MapDriver(qtbot, pane)
    assert driver.sites()["P1"]["label"] == "Still works"
    assert driver.looking_at()[:2] == pytest.approx((85, 28), abs=0.01)
    assert startup.engine_is_trusted()


def test_on_first_use_the_map_works_at_once_and_gains_its_towns_when_they_are_indexed(
    qtbot, pane, tmp_path, monkeypatch
):
    done = tmp_path / "done"
    wait = f"import os, time\nwhile not os.path.exists({str(done)!r}): time.sleep(0.02)"
    monkeypatch.setattr("heliplanner_gui.geo.basemap.outlines.is_prepared", lambda: False)
    monkeypatch.setattr(startup, "BUILD_INDEXES", [sys.executable, "-c", wait])
    driver = MapDriver(qtbot, pane)
    assert "happens once" in pane.messages[0]
    assert driver.js("[heliMap.ground.sheets.length, heliMap.towns]") == [1, []]
    done.touch()
    driver.wait_for("heliMap.towns.length")


def test_a_missing_library_is_named_and_the_next_start_probes_again(qtbot, pane, first_start, monkeypatch):
    class MissingLibrary:
        def __getattr__(self, name):
            raise ImportError("libnss3.so: cannot open shared object file: No such file or directory")

    prepare_web_engine()
    startup.trust_engine(True)
    with monkeypatch.context() as broken:
        broken.setitem(sys.modules, "heliplanner_gui.ui.map.web_view", MissingLibrary())
        failure = wait_for_failure(qtbot, pane)
    assert "system library is missing" in failure
    assert "libnss3.so" in failure
    assert not startup.engine_is_trusted()


def test_what_a_working_engine_prints_too_is_not_taken_for_the_cause():
    output = "Sandboxing disabled by user.\nFailed to load vulkan: cannot open shared object file\nOut of memory\n"
    assert startup.explain(output).endswith("does not work here.\n\nOut of memory")


@pytest.mark.parametrize(("user_id", "expected"), [(0, "1"), (1000, None)])
def test_the_sandbox_is_off_as_root_and_only_as_root(user_id, expected, monkeypatch):
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr(os, "geteuid", lambda: user_id, raising=False)
    prepare_web_engine()
    assert os.environ.get("QTWEBENGINE_DISABLE_SANDBOX") == expected
    assert "sandbox" not in os.environ["QTWEBENGINE_CHROMIUM_FLAGS"]


def test_closing_while_the_map_is_starting_leaves_no_process_behind(pane, first_start):
    before = set(psutil.Process().children())
    pane.start()
    started = set(psutil.Process().children()) - before
    pane.shutdown()
    assert started
    assert not any(process.is_running() for process in started)
