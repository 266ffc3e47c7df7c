import pytest

from heliplanner_gui.model.mission import Mission
from heliplanner_gui.ui.document import Document
from heliplanner_gui.ui.editors.tabs import EditorTabs
from tests.support.cases import case
from tests.support.panels import shown


@pytest.fixture
def document(qapp):
    return Document(Mission(case("wenzhou")))


@pytest.fixture
def tabs(qtbot, document):
    return shown(qtbot, EditorTabs(document))
