"""Briefings in a row from the real window, with names that no font has: `python -m benchmarks.briefings [COUNT]`.

The window is kept drawing text meanwhile, as it must be for it and the export to meet at Qt's font lock. If a
briefing hangs, the process ends with each thread's traceback.
"""

import faulthandler
import os
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.window import draw_offscreen_if_need_be

CASES = Path(__file__).parent / "cases"
NAMES = ("\U00011f12\U00011f26", "މާލެ", "ལྷ་ས", "ᠮᠣᠩᠭᠣᠯ", "सिन्धुपाल्चोक", "সুনামগঞ্জ")
PATIENCE_S = 120


def main(count: int, folder: Path) -> int:
    os.environ["HELIPLANNER_STATE"] = str(folder)
    draw_offscreen_if_need_be()
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

    from heliplanner_gui.files.missions import load_timetable
    from heliplanner_gui.model.editing import edits
    from heliplanner_gui.model.mission import Mission
    from heliplanner_gui.ui import application
    from heliplanner_gui.ui.exporting.commands import ExportActions
    from heliplanner_gui.ui.window.error_log import ErrorLog

    def answer_dialogs() -> None:
        if isinstance(dialog := QApplication.activeModalWidget(), QFileDialog):
            name = dialog.findChild(QLineEdit, "fileNameEdit")
            assert name
            name.setText(str(folder / f"briefing-{len(written)}.pdf"))
            dialog.accept()
        elif dialog:
            dialog.close()

    app, terminal, written = application.create(lambda complaints: sys.exit(str(complaints))), os.dup(2), list[str]()
    timetable = load_timetable(CASES / "wenzhou.json", CASES / "best" / "wenzhou.json")
    scenario = timetable.scenario
    for site, name in zip(scenario.sites, NAMES * 3, strict=False):
        scenario = edits.update_site(scenario, site, name=name)
    with ErrorLog():
        from heliplanner_gui.ui.window.main_window import MainWindow

        window, timer, began = MainWindow(), QTimer(interval=50), time.perf_counter()
        window.show()
        window.file.start(Mission(scenario, timetable.plan))
        exports = window.findChild(ExportActions)
        assert exports
        exports.exported.connect(written.append)
        timer.timeout.connect(answer_dialogs)
        timer.timeout.connect(window.update)
        timer.start()
        for done in range(count):
            faulthandler.dump_traceback_later(PATIENCE_S, file=terminal, exit=True)
            exports.briefing_action.trigger()
            while len(written) == done:
                app.processEvents()
                time.sleep(0.005)
        faulthandler.cancel_dump_traceback_later()
        window.shutdown()
    files = len(list(folder.glob("briefing-*.pdf")))
    print(f"{files} of {count} briefings written, in {time.perf_counter() - began:.0f} s")
    return int(files != count)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 50, Path(scratch)))
