"""The Problems list: what stops planning, what the plan breaks or risks, and what would leave people behind."""

from operator import attrgetter
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from heliplanner_gui.model.memo import Memo
from heliplanner_gui.model.problems.unknown_keys import unknown_keys
from heliplanner_gui.model.selection import Selection
from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.model.timetable.cautions import Caution
from heliplanner_gui.planning.places import cause_of
from heliplanner_gui.text.messages import Message
from heliplanner_gui.ui.document import Document, problems_of
from heliplanner_gui.ui.tables.columns import Column, Table
from heliplanner_gui.ui.tables.view import TableView
from heliplanner_gui.ui.widgets.looks import Tone

_COUNT_DELAY_MS = 100
"""While the list is out of sight, it is counted after the views in sight have been drawn."""
_EMPTY = "No problems. Anything missing, out of range or against the rules is listed here as you type."
_UNKNOWN_KEYS: Memo[list[Message]] = Memo()


class Finding(NamedTuple):
    kind: str
    tone: Tone
    message: str
    cause: Selection


def cautions_of(timetable: Timetable) -> list[Caution]:
    """Each once, whichever crews it concerns. That heights were not checked is said beside the plan instead."""
    said = {entry.message: entry for entry in timetable.cautions if entry.kind != "heights"}
    return sorted(said.values(), key=lambda entry: entry.kind != "under-way")


_COLUMNS: list[Column[Finding]] = [
    Column("Kind", "How much it matters.", attrgetter("kind"), tone=attrgetter("tone")),
    Column(
        "Problem (click one to go to its cause)", "What is wrong, and the way out.", attrgetter("message"), stretch=True
    ),
]


class ProblemsList(TableView[Finding]):
    count_changed = Signal(int)
    activated_cause = Signal(object)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        table = Table(
            "Problems", _EMPTY, self._findings, lambda _: _COLUMNS, tuple, attrgetter("cause"), sortable=False
        )
        super().__init__(document, table, parent)
        self.count = 0
        self._later = QTimer(self, singleShot=True, interval=_COUNT_DELAY_MS)
        self._later.timeout.connect(self.catch_up)
        self.source.refreshed.connect(self._recount)
        self.clicked.connect(self._go_to_cause)
        document.changed.connect(self._count_soon)
        self._count_soon()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._go_to_cause()
        else:
            super().keyPressEvent(event)

    def _findings(self, document: Document) -> list[Finding]:
        problems, timetable = problems_of(document.scenario), document.timetable
        found = [Finding("Stops planning", "strong", text, cause) for blocking, text, cause in problems if blocking]
        warnings = [Finding("Warning", "", text, cause) for blocking, text, cause in problems if not blocking]
        # A crew that is running short of fuel must not be buried under the rules that this breaks.
        found += [warning for warning in warnings if warning.cause.helicopter]
        if timetable:
            urgent = (entry for entry in cautions_of(timetable) if entry.kind == "under-way")
            found += [Finding("Call the crew", "broken", entry.message, cause_of(entry)) for entry in urgent]
            found += [Finding("Broken rule", "broken", rule.message, cause_of(rule)) for rule in timetable.faults]
            found += [Finding("Way out", "broken", rule.message, cause_of(rule)) for rule in timetable.breaches]
            others = (entry for entry in cautions_of(timetable) if entry.kind != "under-way")
            found += [Finding("Caution", "", entry.message, cause_of(entry)) for entry in others]
        if plan := document.mission.plan:
            keys = _UNKNOWN_KEYS.recall("plan", (plan,), lambda: unknown_keys(plan))
            found += [Finding("Warning", "", text, Selection()) for text in keys]
        found += warnings
        return [entry._replace(message=document.display.say(entry.message)) for entry in dict.fromkeys(found)]

    def _count_soon(self) -> None:
        if not self._later.isActive():
            self._later.start()

    def _recount(self) -> None:
        if len(self.source.rows) != self.count:
            self.count = len(self.source.rows)
            self.count_changed.emit(self.count)

    def _go_to_cause(self) -> None:
        if finding := self.current:
            self.document.select(finding.cause)
            self.activated_cause.emit(finding.cause)
