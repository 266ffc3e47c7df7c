"""The head of the plan panel: people first, then the loss, then whatever is wrong."""

from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QVBoxLayout, QWidget

from heliplanner_gui.model.editing.unlocated import unlocated_notice
from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.model.timetable.cautions import Caution
from heliplanner_gui.model.timetable.check import Violation
from heliplanner_gui.model.timetable.wording import count_of, left_behind_text, left_counts, whole_minutes
from heliplanner_gui.planning.places import cause_of, selection_of
from heliplanner_gui.text.clock import clock
from heliplanner_gui.ui.document import Document
from heliplanner_gui.ui.results.problems import cautions_of
from heliplanner_gui.ui.tables.columns import related
from heliplanner_gui.ui.widgets.dialog import Scrolling
from heliplanner_gui.ui.widgets.looks import bold_font, tooltip
from heliplanner_gui.ui.widgets.notice import Notice, plain_label

_BANNER_LETTERS, _CAUTION_LETTERS = 190, 130
_LOSS_HELP = (
    "The minutes by which each person is late, weighted by injury level. Lower is better; 0 means that all who are "
    "flown arrive in time. Those left behind are not in it."
)


class _Standing(NamedTuple):
    digest: str
    revision: int
    loss: float
    evacuated: int


class Summary(Scrolling):
    unlocated_requested = Signal()
    caution_chosen = Signal(object)

    def __init__(self, document: Document, parent: QWidget) -> None:
        column = QVBoxLayout()
        super().__init__(column, parent)
        self._column = column
        self._document = document
        self._standing: _Standing | None = None
        self._change = ""
        self.headline, self.people, self.loss = plain_label(), plain_label(), plain_label()
        font = bold_font()
        font.setPointSizeF(self.font().pointSizeF() * 1.3)
        self.headline.setFont(font)
        self.loss.setToolTip(tooltip(_LOSS_HELP))
        self.state, self.left_behind = Notice(self), Notice(self, most_letters=_BANNER_LETTERS)
        self.broken = Notice(self, broken=True, most_letters=_BANNER_LETTERS)
        self.unlocated, self.caution = Notice(self, broken=True), Notice(self, most_letters=_CAUTION_LETTERS)
        self.way_out = Notice(self, broken=True, most_letters=_BANNER_LETTERS)
        self.unchecked = plain_label()
        self.unchecked.setToolTip("Where there are hills, add the ground: File > Terrain.")
        self.unchecked.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        column.setContentsMargins(0, 2, 0, 0)
        column.setSpacing(2)
        for label in (self.headline, self.people, self.loss, self.unchecked):
            label.setIndent(5)
            column.addWidget(label)
        for notice in (self.state, self.broken, self.way_out, self.left_behind, self.unlocated, self.caution):
            column.addWidget(notice)
        self.broken.on_click(lambda: self._go_to(attrgetter("faults")))
        self.way_out.on_click(lambda: self._go_to(attrgetter("breaches")))
        self.unlocated.on_click(self.unlocated_requested.emit)
        self.caution.on_click(lambda: self.caution_chosen.emit(self._caution()))
        document.changed.connect(self._refresh)
        document.replaced.connect(self._start_afresh)
        document.selection_changed.connect(self._refresh_banners)
        self._refresh()

    def _start_afresh(self) -> None:
        self._standing = None
        self._refresh()

    def _refresh(self) -> None:
        timetable = self._document.timetable
        self._note_change()
        self.loss.setVisible(timetable is not None)
        self.people.setVisible(bool(timetable or self._document.scenario.groups))
        if timetable is None:
            groups = self._document.scenario.groups
            people = count_of(sum(group.people for group in groups), "person", "people")
            self.headline.setText(f"{people} waiting" if groups else "Next step")
            self.people.setText(f"at {count_of(len({group.point.id for group in groups}), 'rescue point')}")
        else:
            totals = timetable.totals
            self.headline.setText(f"{min(totals.evacuated, totals.people):,} of {totals.people:,} evacuated")
            self.people.setText("\n".join(_people_lines(timetable)))
            self.loss.setText(f"Loss {timetable.loss:,.1f}{'' if self._document.preview else self._change}")
        say, unlocated = self._document.display.say, unlocated_notice(self._document.scenario)
        self.unlocated.say(f"{say(unlocated)} Click to place them." if unlocated else "")
        cautions = timetable.cautions if timetable else ()
        self.unchecked.setText(next((say(entry.message) for entry in cautions if entry.kind == "heights"), ""))
        self.unchecked.setVisible(bool(self.unchecked.text()))
        self._refresh_banners()

    def _note_change(self) -> None:
        """Two plans compare only if they are for the same scenario."""
        timetable, before = self._document.mission.timetable, self._standing
        now = None
        if timetable:
            now = _Standing(
                timetable.scenario.digest, timetable.plan.revision, timetable.loss, timetable.totals.evacuated
            )
        self._standing = now
        if not now or not before or now.digest != before.digest:
            self._change = ""
        elif now != before:
            more = now.evacuated - before.evacuated
            people = f", {abs(more)} {'more' if more > 0 else 'fewer'} flown" * bool(more)
            self._change = f" (last change {now.loss - before.loss:+z,.1f}{people})"

    def _refresh_banners(self) -> None:
        timetable, selection = self._document.timetable, self._document.selection
        self.state.say(self._state(timetable) if timetable else "")
        rule, say = self._chosen(timetable.faults if timetable else ()), self._document.display.say
        if timetable and rule:
            count = f"Breaks {count_of(len(timetable.faults), 'rule')}."
            stale = timetable.out_of_date and not related(cause_of(rule), selection)
            self.broken.say(f"{count} Do not fly it as it is." if stale else f"{count} {say(rule.message)}")
        else:
            self.broken.say("")
        breach = self._chosen(timetable.breaches if timetable else ())
        self.way_out.say(f"Least bad way out. {say(breach.message)}" if breach else "")
        groups = timetable.left_behind if timetable else ()
        chosen = next((group for group in groups if related(selection_of(group), selection)), None)
        if chosen is None and timetable and groups and not timetable.out_of_date:
            chosen = groups[0]
        self.left_behind.say(say(left_behind_text(chosen)) if chosen else "")
        caution, others = self._caution(), len(cautions_of(timetable)) - 1 if timetable else 0
        way = " Click to give its masses." * (caution is not None and caution.kind == "mass")
        self.caution.broken = caution is not None and caution.kind == "under-way"
        # A crew that has to be called now comes first: the last banner may be out of sight.
        above = self.state if self.caution.broken else self.unlocated
        if self._column.indexOf(self.caution) != self._column.indexOf(above) + 1:
            self._column.removeWidget(self.caution)
            self._column.insertWidget(self._column.indexOf(above) + 1, self.caution)
        self.caution.say(f"{f'{others + 1:,} cautions. ' * bool(others)}{say(caution.message)}{way}" if caution else "")

    def _caution(self) -> Caution | None:
        """The selection's, or else the first."""
        timetable, selection = self._document.timetable, self._document.selection
        if timetable is None:
            return None
        own = (entry for entry in timetable.cautions if related(cause_of(entry), selection))
        return next(own, None) or next(iter(cautions_of(timetable)), None)

    def _state(self, timetable: Timetable) -> str:
        if self._document.preview:
            return "A preview: it cannot be changed yet."
        if timetable.out_of_date:
            return f"Out of date after an edit. {'Replan' if timetable.scenario.now_min else 'Plan again'}."
        return ""

    def _chosen(self, rules: Sequence[Violation]) -> Violation | None:
        """The selection's, or else the first."""
        own = (rule for rule in rules if related(cause_of(rule), self._document.selection))
        return next(own, rules[0] if rules else None)

    def _go_to(self, rules_of: Callable[[Timetable], Sequence[Violation]]) -> None:
        if (timetable := self._document.timetable) and (rule := self._chosen(rules_of(timetable))):
            self._document.select(cause_of(rule))


def _people_lines(timetable: Timetable) -> list[str]:
    totals, scenario = timetable.totals, timetable.scenario
    counts = zip(left_counts(timetable), ("left behind", "waiting for the morning"), strict=True)
    lines = [f"{people:,} {state}" for people, state in counts if people]
    if totals.evacuated:
        worst = f"{totals.late:,} late, the worst by {whole_minutes(totals.worst_late_min)} min"
        now = f" (now {clock(scenario, scenario.now_min)})" if scenario.now_min else ""
        lines += [
            worst if totals.late else "Nobody late",
            f"Last landing {clock(scenario, totals.last_landing_min)}{now}",
        ]
    return lines
