"""The best plan that an evolution has reached, and its history."""

from math import inf
from time import perf_counter

from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.solver.paper_ga.arrays import Ints
from heliplanner_gui.solver.paper_ga.encoding import Encoding
from heliplanner_gui.solver.paper_ga.evolution import Evolution
from heliplanner_gui.solver.paper_ga.planning import Abandoned, plan_of, trips_of
from heliplanner_gui.solver.request import Report, ShouldStop

_PLAN_EVERY_S = 0.3
_MEND_EVERY = 20
"""Generations between tries at mending an elite that breaks a rule."""
_QUICK_S = 0.05
"""After Stop, a plan that is not worked out in this time gives way to the one before it."""


class Best:
    """A chromosome that keeps the rules is turned into a plan only when one is wanted."""

    def __init__(self, encoding: Encoding, should_stop: ShouldStop) -> None:
        self._should_stop, self._stopped_s = should_stop, inf
        self._encoding, self._started = encoding, perf_counter()
        self._rank: tuple[tuple[int, ...], float] | None = None
        levels = encoding.scenario.levels
        self._stranded = tuple(sum(g.people for g in encoding.stranded if g.level is level) for level in levels)
        self._pending: Ints | None = None
        self._seen_fitness = inf
        self._timetable: Timetable | None = None
        self._shown: Timetable | None = None
        self._planned_s, self._planning_s = -inf, 0.0
        self.curve: list[tuple[float, int, float]] = []

    def seconds(self) -> float:
        return perf_counter() - self._started

    def consider(self, evolution: Evolution, last: bool) -> None:
        chromosome, fitness, feasible = evolution.best
        if fitness >= self._seen_fitness or not (feasible or last or evolution.generation % _MEND_EVERY == 0):
            return
        self._seen_fitness = fitness
        mended = None if feasible else self._plan(chromosome)
        if not (feasible or mended):
            return
        rank = (mended.score.unserved, mended.loss) if mended else (self._stranded, fitness)
        if self._rank is None or rank < self._rank:
            self._rank, self._pending, self._timetable = rank, None if mended else chromosome, mended or self._timetable
            self.curve.append((self.seconds(), evolution.generation, max(0.0, rank[1])))

    def report(self, generation: int, fraction: float) -> Report:
        if self.seconds() - self._planned_s >= max(_PLAN_EVERY_S, 5 * self._planning_s):
            self._catch_up()
        news = self._timetable if self._timetable is not self._shown else None
        self._shown = self._timetable
        unserved = sum(self._rank[0]) if self._rank else 0
        plan = news.plan if news else None
        return Report("searching", self.seconds(), generation, fraction, self.curve[-1][2], unserved, plan)

    def final(
        self,
    ) -> Timetable:
        self._catch_up()
        assert self._timetable is not None
        while len(self.curve) > 1 and self._pending is not None and self.curve[-1][2] < self._timetable.loss - 1e-6:
            self.curve.pop()
        return self._timetable

    def _catch_up(self) -> None:
        if self._pending is not None and (timetable := self._plan(self._pending)):
            self._timetable, self._pending = timetable, None

    def _overdue(self) -> bool:
        if self._timetable is not None and self._should_stop():
            self._stopped_s = min(self._stopped_s, self.seconds())
        return self.seconds() > self._stopped_s + _QUICK_S

    def _plan(self, chromosome: Ints) -> Timetable | None:
        before_s = self.seconds()
        try:
            timetable = plan_of(self._encoding, trips_of(self._encoding.problem, chromosome), self._overdue)
        except Abandoned:
            return None
        self._planned_s = self.seconds()
        self._planning_s = self._planned_s - before_s
        return timetable
