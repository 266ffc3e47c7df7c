"""The outline of the search: a first plan, a quick descent, a race or growing coolings, a last one, and a polish.

The settings were varied together, at random, on the scenarios of `benchmarks/engines_invented.py`, and their effects
on the loss were fitted by regression. The figures beside them are from those fits.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from heliplanner_gui.solver.hybrid.kernels.workspace import copy_draft
from heliplanner_gui.solver.hybrid.problem.encoding import Encoding
from heliplanner_gui.solver.hybrid.search.budget import Budget
from heliplanner_gui.solver.hybrid.search.cooling import Cooler, Schedule
from heliplanner_gui.solver.hybrid.search.drafting import Drafter
from heliplanner_gui.solver.hybrid.search.ladder import Ladder
from heliplanner_gui.solver.hybrid.search.population import Member, Population
from heliplanner_gui.solver.hybrid.search.workers import Workers, WorkingDraft

HOT = 1.7
"""A draft forgets its valley here. Starting at 0.6 loses 3.7%, and at 4 about 2%."""
WARM = 0.45
"""It keeps its valley, and is shaken within it. Briefed routes are heated no more than this."""
FOUNDER_COOL, COOL, COLD = 0.22, 0.13, 0.02
"""Where a founder's cooling and any other give way to the quench, and where that ends. A long cooling that gives way
as early as a founder's loses 0.8%."""
QUENCH_SHARE, QUENCH_ARRIVAL_WEIGHT, EXACT_ARRIVAL_WEIGHT = 0.15, 0.002, 1e-5

DESCENT_MOVES, DESCENT_SHARE, DESCENT_S = 10, 0.02, 0.17
POLISH_MOVES, POLISH_SHARE = 30, 0.02
"""Moves for each lift; or if that is less, a share of the budget, or seconds."""
FULL_HEAT_MOVES = 140
"""For each lift. A shorter cooling could not mend what full heat undoes, and starts cooler."""
FIRST_COOLING_S, FIRST_COOLING_SHARE, COOLING_GROWTH = 3.1, 0.25, 3.5
"""A cooling gains nothing that shows until it is nearly over, so the first is short, for those who press Stop."""
REHEAT_SHARE = 0.4
"""Of the first cooling's heat, for the later ones. Shares from 0.35 to 0.8 do alike."""

FOUNDER_MOVES, RUNG_GROWTH = 7.0, 1.5
"""A new draft gets so many moves for each lift, times the root of the lifts; and that many times more at each rung."""
LEAST_FOUNDERS = 30
"""A race needs the moves of so many. With fewer, to choose among valleys gains less than one long cooling."""
RACE_SHARE, PATIENCE = 0.8, 80
"""A race that has no given limit also ends once each worker has had so many founders' moves without a gain."""
ELITE, CHILD_SHARE, FOUNDERS_BEFORE_CHILDREN = 8, 0.5, 8

NO_LOSS_MOVES, NO_LOSS_SHARE = 2000, 0.12
"""Once nobody is late, only the arrivals are left to better. They get so many moves, or that share of the rest."""
PACKING_SHARE, PACKING_HEAT = 0.3, 0.45
MIN_WORKER_ROUTES, MAX_WORKER_ROUTES = 5, 18
"""Neighbourhoods of up to 10 routes lose 0.7%, and down to 3 routes 2% ± 1%."""


class Search:
    def __init__(
        self,
        encoding: Encoding,
        drafter: Drafter,
        workers: Workers,
        budget: Budget,
        cooler: Cooler,
        width: int,
        rng: np.random.Generator,
    ) -> None:
        """It runs on `width` workers at once."""
        self._drafter, self._workers, self._budget, self._cooler = drafter, workers, budget, cooler
        self._width, self._rng = width, rng
        self._fleet, self._lifts = len(encoding.outsets), encoding.lifts
        self._weights, self._hot = drafter.weights(), WARM if drafter.steady else HOT
        parts = min(width * -(-self._fleet // (MAX_WORKER_ROUTES * width)), max(1, self._fleet // MIN_WORKER_ROUTES))
        self._parts = 1 if encoding.problem.has_pads else parts  # The pads couple all routes.

    @property
    def best(self) -> Member:
        assert self._cooler.best
        return self._cooler.best

    def begin(self) -> None:
        (working,) = self._workers.working_drafts(1)
        self._drafter.salvage(working)
        self._cooler.note(working.draft)

    def improve(self, wait_s: float) -> None:
        """With no limit given, it ends within `wait_s`."""
        budget, cooler = self._budget, self._cooler
        budget.fit(wait_s)
        until = budget.after(min(DESCENT_SHARE, budget.share_of(DESCENT_S)))
        self._cool_best(Schedule(COOL / 2, COLD, self._weights, DESCENT_MOVES * self._lifts, until), quench=False)
        cooler.ends_at_no_loss = True
        self._explore()
        cooler.ends_at_no_loss = False
        if self.best.has_no_loss:
            budget.cut_to(max(NO_LOSS_MOVES, NO_LOSS_SHARE * budget.moves_until(1)))
            self._explore()
        self._polish()

    def _explore(self) -> None:
        """Find a good valley, then go to the bottom of it."""
        budget, founder_moves = self._budget, FOUNDER_MOVES * self._lifts**1.5
        if budget.moves_until(1) >= LEAST_FOUNDERS * founder_moves:
            self._race(founder_moves, budget.after(RACE_SHARE))
            hot = WARM
        else:
            self._cool_longer_and_longer()
            hot = self._heat_for(budget.moves_until(1)) * REHEAT_SHARE
        polish_share = min(POLISH_SHARE, POLISH_MOVES * self._lifts / max(1.0, budget.moves_until(1)))
        self._cool_best(Schedule(hot, min(hot, COOL), self._weights, until=budget.after(1 - polish_share)))

    def _race(self, founder_moves: float, until: float) -> None:
        """Cool new drafts briefly, and the best of them again and again, until that has long brought no gain."""
        budget, cooler, workings = self._budget, self._cooler, self._workers.working_drafts(self._width)
        ladder, elite, began = Ladder(self._width), Population(ELITE), budget.iterations
        elite.add(self.best)
        while not cooler.is_over(until):
            done, idle = budget.iterations - began, budget.iterations - max(began, cooler.gained_at)
            if idle > PATIENCE * founder_moves * self._width and not budget.is_given:
                budget.cut_to(done * (1 - RACE_SHARE) / 2)
                return
            (height, climbers), hot, cool = ladder.promote(), WARM, COOL
            if climbers:
                for working, member in zip(workings, climbers, strict=True):
                    copy_draft(member.draft, working.draft)
            elif done > FOUNDERS_BEFORE_CHILDREN * founder_moves and self._rng.random() < CHILD_SHARE:
                self._drafter.breed(workings, elite)
            else:
                self._drafter.construct(workings, self.best)
                hot, cool = self._hot, FOUNDER_COOL
            schedule = Schedule(hot, cool, self._weights, founder_moves * RUNG_GROWTH**height, until)
            for member in self._cool(workings, 1, schedule):
                ladder.add(height, member)
                elite.add(member)

    def _cool_longer_and_longer(self) -> None:
        """For as long as that leaves enough for a last cooling, which is longer again."""
        budget, reheat = self._budget, 1.0
        share = min(budget.share_of(FIRST_COOLING_S), FIRST_COOLING_SHARE * (1 - budget.spent))
        while not self._cooler.is_over(1) and COOLING_GROWTH * share <= 1 - budget.spent:
            until = budget.spent + share
            hot = reheat * self._heat_for(budget.moves_until(until))
            self._cool_best(Schedule(hot, min(hot, COOL), self._weights, until=until))
            share, reheat = COOLING_GROWTH * share, REHEAT_SHARE

    def _polish(self) -> None:
        """Loss, arrival and flying in all but their strict order, with every route settled exactly."""
        hot, cold = (COOL, COLD / 10) if self.best.has_no_loss else (COLD, COLD * EXACT_ARRIVAL_WEIGHT)
        self._cool_best(Schedule(hot, cold, self._drafter.weights(EXACT_ARRIVAL_WEIGHT), rough=False), quench=False)

    def _heat_for(self, moves: float) -> float:
        return max(COOL, self._hot * min(1.0, moves / self._lifts / FULL_HEAT_MOVES))

    def _cool_best(self, schedule: Schedule, quench: bool = True) -> None:
        """The workers share out the best draft's routes, or where it has too few, each take a copy."""
        workings = self._workers.working_drafts(max(1, self._width // self._parts))
        for working in workings:
            copy_draft(self.best.draft, working.draft)
        self._cool(workings, self._parts, schedule, quench)

    def _cool(
        self, workings: Sequence[WorkingDraft], parts: int, schedule: Schedule, quench: bool = True
    ) -> list[Member]:
        """Returns the best that each draft has been. A `quench` spends the end of the schedule going on down."""
        cooler, budget = self._cooler, self._budget
        if schedule.rough and any(cooler.note(working.draft).is_short for working in workings):
            self._pack(workings, parts, schedule.first(PACKING_SHARE, budget.spent))
        if not quench:
            return cooler.cool(workings, parts, schedule)
        found = cooler.cool(workings, parts, schedule.first(1 - QUENCH_SHARE, budget.spent))
        weights, moves = self._drafter.weights(QUENCH_ARRIVAL_WEIGHT), QUENCH_SHARE * schedule.moves
        quenched = cooler.cool(workings, parts, Schedule(schedule.cold, COLD, weights, moves, schedule.until))
        return [min(pair, key=lambda member: member.rank) for pair in zip(found, quenched, strict=True)]

    def _pack(self, workings: Sequence[WorkingDraft], parts: int, limits: Schedule) -> None:
        """Make room for those left behind: for a while short routes count, and who is left does not."""
        tight = replace(self._weights, busy_weight=10 * self._drafter.dearest * self._lifts / self._fleet)
        tight = replace(tight, leniency=3 * self.best.delay_cost(tight))
        packing = replace(limits, hot=PACKING_HEAT, cold=PACKING_HEAT / 8, weights=tight)
        for working, member in zip(workings, self._cooler.cool(workings, parts, packing), strict=True):
            copy_draft(member.draft, working.draft)
