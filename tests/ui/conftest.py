"""Each test of the window has settings of its own, and fails on an unexpected dialog or a leaked widget or thread."""

import gc
import threading

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QSettings, Qt, QThread
from PySide6.QtWidgets import QApplication, QMessageBox
from shiboken6 import isValid

from heliplanner_gui.ui.map.environment import prepare_web_engine
from tests.support.dialogs import Dialogs, describe

prepare_web_engine()
QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)

_QT_OWN = ("QTipLabel", "QWidget")
"""The tooltip, and the helpers that Qt keeps for itself."""


@pytest.fixture(autouse=True)
def settings(qapp, state_dir):
    qapp.setOrganizationName("HeliPlanner")
    qapp.setApplicationName("HeliPlanner")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(state_dir))
    return QSettings()


@pytest.fixture(autouse=True)
def dialogs(qapp):
    watcher = Dialogs()
    yield watcher
    faults = watcher.finish()
    assert not faults, "\n".join(faults)


@pytest.fixture(autouse=True)
def no_leaks(qapp, monkeypatch):
    widgets_before, threads_before, started = set(QApplication.topLevelWidgets()), set(threading.enumerate()), []
    start = QThread.start
    monkeypatch.setattr(QThread, "start", lambda thread, *priority: (started.append(thread), start(thread, *priority)))
    yield
    running = [thread for thread in started if isValid(thread) and thread.isRunning()]
    faults = [f"Thread left running: {thread!r}" for thread in running]
    for thread in running:
        getattr(thread, "shutdown", thread.wait)()
    for thread in set(threading.enumerate()) - threads_before:
        if not thread.daemon:
            faults.append(f"Thread left running: {thread.name}")
    started.clear()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    if _new_widgets(widgets_before):
        gc.collect()
    for widget in _new_widgets(widgets_before):
        faults.append(f"Widget left behind: {describe(widget) if isinstance(widget, QMessageBox) else widget!r}")
        widget.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not faults, "\n".join(faults)


def _new_widgets(before):
    """Those of a fixture that outlives the test are in `before`, or have a parent that is."""
    return [
        widget
        for widget in set(QApplication.topLevelWidgets()) - before
        if widget.parent() is None and (widget.metaObject().className() not in _QT_OWN or _is_plain_window(widget))
    ]


def _is_plain_window(widget):
    return widget.isVisible() and widget.windowType() == Qt.WindowType.Window
