"""Waiting for a file to be read, with the window still drawing and a way out."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QKeySequence
from PySide6.QtWidgets import QLabel, QProgressBar, QPushButton, QVBoxLayout, QWidget

from heliplanner_gui.errors import InputError
from heliplanner_gui.ui.jobs import Job

QUIET_MS = 400
"""Quicker work shows no notice."""

T = TypeVar("T")


class WaitingNotice(QWidget):
    """Blocks its parent while it is on show. Closing it ends the wait."""

    def __init__(self, text: str, parent: QWidget | None) -> None:
        super().__init__(parent, Qt.WindowType.Dialog)
        self.setWindowTitle("Import")
        self.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.loop = QEventLoop(self)
        self.cancel = QPushButton("Cancel", self)
        self.cancel.setShortcut(QKeySequence(Qt.Key.Key_Escape))
        self.cancel.clicked.connect(self.close)
        layout = QVBoxLayout(self)
        layout.addWidget(QLabel(text, self, textFormat=Qt.TextFormat.PlainText))
        layout.addWidget(QProgressBar(self, maximum=0, textVisible=False))
        layout.addWidget(self.cancel, alignment=Qt.AlignmentFlag.AlignRight)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.loop.quit()
        super().closeEvent(event)


def wait_for(work: Callable[[], T], text: str, parent: QWidget | None, owner: QObject) -> T | None:
    """Run `work` in the background. None if the user cancels; its thread then ends by itself, under `owner`.

    Raises `InputError` if the work fails.
    """
    results: list[T] = []
    faults: list[str] = []
    notice, job = WaitingNotice(text, parent), Job(lambda _report, _should_stop: work(), owner)
    job.succeeded.connect(results.append)
    job.failed.connect(faults.append)
    job.succeeded.connect(notice.loop.quit)
    job.failed.connect(notice.loop.quit)
    job.start()
    QTimer.singleShot(QUIET_MS, notice.loop, notice.loop.quit)
    notice.loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if not (results or faults):
        notice.show()
        notice.loop.exec()
        notice.hide()
    if not (results or faults):
        job.abandon()
    notice.deleteLater()
    if faults:
        raise InputError(faults[0])
    return results[0] if results else None
