"""The right dock: how the plan does, and the list in which it is overruled."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from heliplanner_gui.ui.document import Document
from heliplanner_gui.ui.results.plan_actions import PlanActions
from heliplanner_gui.ui.results.plan_list import PlanList
from heliplanner_gui.ui.results.summary import Summary


class PlanPanel(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.overrule = PlanActions(document, self)
        self.summary, self.tree = Summary(document, self), PlanList(document, self.overrule, self)
        buttons = QHBoxLayout()
        buttons.setSpacing(0)
        for text, action in (
            ("Move to…", self.overrule.move_menu.menuAction()),
            ("Hospital…", self.overrule.hospital_menu.menuAction()),
            ("Pin", self.overrule.pin),
        ):
            action.setIconText(text)
            button = QToolButton(self, autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
            button.setDefaultAction(action)
            buttons.addWidget(button)
        buttons.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(self.summary)
        column.addWidget(self.tree, 1)
        column.addLayout(buttons)
        self.addActions(self.overrule.all)
        self.setFocusProxy(self.tree)

    def plan_actions(self) -> list[QAction]:
        """Move to, earlier, later, hospital and pin. They act on the selection, and enable themselves."""
        return list(self.overrule.all)

    def sizeHint(self) -> QSize:
        return QSize(280, 400)
