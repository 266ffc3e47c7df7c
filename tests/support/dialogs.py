"""Answering dialogs that block, and noticing those that no test asked for."""

from collections import deque

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QFileDialog, QLineEdit, QMessageBox

_POLL_MS = 10
_POLLS_BEFORE_UNEXPECTED = 300
"""Long enough for a test that drives the dialog from a timer of its own."""


def describe(dialog):
    if isinstance(dialog, QMessageBox):
        return f"{dialog.text()} {dialog.informativeText()}".strip()
    return f"{type(dialog).__name__}: {dialog.windowTitle()}"


def press_button(dialog, text):
    buttons = {button.text().replace("&", ""): button for button in dialog.findChildren(QAbstractButton)}
    assert text in buttons, f"{describe(dialog)} offers {list(buttons)}, not {text!r}"
    buttons[text].click()


class Dialogs:
    """Say beforehand, in order, what to do with each modal dialog. `seen` lists those that were answered."""

    def __init__(self):
        self.seen, self.faults = [], []
        self._answers, self._busy, self._polls = deque(), [], 0
        self._timer = QTimer(interval=_POLL_MS)
        self._timer.timeout.connect(self._look)
        self._timer.start()

    def expect(self, answer):
        """`answer(dialog)` must close it."""
        self._answers.append(answer)

    def press(self, text):
        self.expect(lambda dialog: press_button(dialog, text))

    def choose_file(self, path):
        def answer(dialog):
            assert isinstance(dialog, QFileDialog), describe(dialog)
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
            dialog.accept()

        self.expect(answer)

    @property
    def waiting(self):
        return len(self._answers)

    def finish(self):
        self._timer.stop()
        if self._answers:
            self.faults.append(f"{len(self._answers)} expected dialog(s) never opened")
        return self.faults

    def _look(self):
        dialog = QApplication.activeModalWidget()
        if not isinstance(dialog, QDialog) or dialog in self._busy:
            self._polls = 0
        elif self._answers:
            self._busy.append(dialog)
            answer = self._answers.popleft()
            QTimer.singleShot(0, lambda: self._answer(dialog, answer))  # It may open another: keep looking.
        elif dialog.windowModality() == Qt.WindowModality.ApplicationModal:
            self._polls += 1
            if self._polls > _POLLS_BEFORE_UNEXPECTED:
                self.faults.append(f"Unexpected dialog: {describe(dialog)}")
                dialog.reject()

    def _answer(self, dialog, answer):
        self.seen.append(describe(dialog))
        try:
            answer(dialog)
        except Exception as error:
            self.faults.append(f"Answering {self.seen[-1]}: {error!r}")
            dialog.reject()
        finally:
            self._busy.remove(dialog)
