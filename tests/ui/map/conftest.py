import logging

import pytest
from PySide6.QtCore import QCoreApplication, QEvent

from heliplanner_gui.ui.document import Document
from heliplanner_gui.ui.map.pane import MapPane
from tests.support.cases import paper_mission
from tests.support.map_driver import MapDriver
from tests.support.map_tiles import TileServer


@pytest.fixture
def document(qapp):
    return Document(paper_mission())


@pytest.fixture
def make_pane(document, caplog):
    """Panes on screen, not yet started. An error in a page's script fails the test."""
    panes = []

    def make():
        pane = MapPane(document)
        pane.messages = []
        pane.message.connect(pane.messages.append)
        pane.resize(900, 600)
        pane.show()
        panes.append(pane)
        return pane

    yield make
    for pane in panes:
        pane.shutdown()
        pane.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    records = caplog.get_records("setup") + caplog.get_records("call")
    assert [record.getMessage() for record in records if record.levelno >= logging.ERROR] == []


@pytest.fixture
def pane(make_pane):
    return make_pane()


@pytest.fixture
def driver(qtbot, pane):
    return MapDriver(qtbot, pane)


@pytest.fixture
def server():
    server = TileServer()
    yield server
    server.stop()
