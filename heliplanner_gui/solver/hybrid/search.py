"""The outline of the search: a first plan, a quick descent, breeding or one long cooling, and a polish."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from heliplanner_gui.solver.hybrid.budget import Budget
from heliplanner_gui.solver.hybrid.commitments import Commitments
from heliplanner_gui.solver.hybrid.cooling import Cooler, Schedule
from heliplanner_gui.solver.hybrid.encoding import Encoding
from heliplanner_gui.solver.hybrid.lanes import Bench, Lanes
from heliplanner_gui.solver.hybrid.population import Member, Population, cross
from heliplanner_gui.solver.hybrid.workspace import Weights, copy_draft

P = dict(hot=0.25, cold=0.008, parts=0, founder=250, child=100, warm=0.4, breed=3000, size=8, lane=8, eps=0.02)
FEE_MIN = 5.0
"""Moving a briefed group, or its turn, costs as much as its being this late."""
DESCENT_SHARE, POLISH_SHARE = 0.04, 0.03
PACKING_SHARE = 0.3
STALE_GENERATIONS = 8
MIN_LANE_ROUTES, MAX_LANE_ROUTES = 4, 16


class Search:
    def __init__(
        self,
        encoding: Encoding,
        commitments: Commitments,
        lanes: Lanes,
        budget: Budget,
        cooler: Cooler,
        rng: np.random.Generator,
    ) -> None:
        self._encoding, self._commitments, self._lanes = encoding, commitments, lanes
        self._budget, self._cooler, self._rng = budget, cooler, rng
        groups, self._fleet = encoding.problem.groups, len(encoding.outsets)
        self._steady = bool(groups["crews"].any())
        self._dearest = float(groups["weight"].max(initial=0.0)) or 1.0
        self._weights = Weights(P["eps"], P["eps"] * self._dearest * 1e-3, fee_min=FEE_MIN * self._steady)
        self._lifts = encoding.lifts

    @property
    def best(self) -> Member:
        assert self._cooler.best
        return self._cooler.best

    def begin(self) -> None:
        """What can be saved of the start plan, with everyone else placed greedily."""
        benches = self._lanes.benches(1)
        self._commitments.write(benches[0].draft, salvage=True)
        if not self._complete(benches, [np.arange(self._fleet)])[0]:
            self._commitments.write(benches[0].draft, salvage=False)
            self._complete(benches, [np.arange(self._fleet)])
        self._cooler.note(benches[0].draft)

    def improve(self, width: int) -> None:
        """On `width` lanes at once."""
        weights, budget = self._weights, self._budget
        descent = Schedule(P["hot"] / 5, P["cold"], weights, moves=50 * self._lifts, until=DESCENT_SHARE)
        self._cool_best(width, descent)
        until = 1 - POLISH_SHARE * (1 if self.best.rank[1] else 10)
        moves_a_lift = budget.moves_until(until) / self._lifts
        if moves_a_lift >= P["breed"]:
            size = int(np.clip(0.4 * moves_a_lift / P["founder"], 2, max(P["size"], width)))
            self._breed(Population(size), width, until)
            while budget.is_given and not self._cooler.is_over(until):
                self._breed(Population(size), width, until)
        else:
            hot = P["hot"] * min(1.0, (moves_a_lift / 300) ** 0.5) * (0.3 if self._steady else 1)
            self._cool_best(width, Schedule(max(hot, P["cold"]), P["cold"], weights, until=until))
        exact = replace(weights, arrival_weight=1e-5, flying_weight=1e-8 * self._dearest)
        start = P["cold"] if self.best.rank[1] else P["hot"] / 2
        moves = budget.limit if budget.is_given else 100 * self._lifts
        self._cool_best(
            width, Schedule(start, start * 1e-2 if not self.best.rank[1] else start * 1e-5, exact, moves=moves)
        )

    def _breed(self, population: Population, width: int, until: float) -> None:
        """Anneal founders from scratch, then children of crossed routes, until the best of them stops improving."""
        benches, kinds = self._lanes.benches(width), self._kinds()
        founding = Schedule(P["hot"], P["cold"], self._weights, P["founder"] * self._lifts, until)
        rearing = Schedule(P["hot"] * P["warm"], P["cold"], self._weights, P["child"] * self._lifts, until)
        for _ in range(-(-population.size // width)):
            if self._cooler.is_over(until):
                return
            for bench in benches:
                self._commitments.write(bench.draft, salvage=self._steady)
            self._complete_or_copy(benches, [self._rng.permutation(self._fleet) for _ in benches])
            for member in self._cool(benches, 1, founding):
                population.add(member)
        stale = 0
        while stale < STALE_GENERATIONS and not self._cooler.is_over(until):
            record = population.members[0].rank
            orders = [cross(*population.parents(self._rng), kinds, bench.draft, self._rng) for bench in benches]
            self._complete_or_copy(benches, orders)
            for member in self._cool(benches, 1, rearing):
                population.add(member)
            stale = 0 if population.members[0].rank[:2] < record[:2] else stale + 1

    def _cool_best(self, width: int, schedule: Schedule) -> None:
        """The lanes share out the best draft's routes, or where it has too few, each take a copy."""
        parts = min(width * -(-self._fleet // (MAX_LANE_ROUTES * width)), max(1, self._fleet // int(P["lane"])))
        benches = self._lanes.benches(max(1, width // parts))
        for bench in benches:
            copy_draft(self.best.draft, bench.draft)
        self._cool(benches, parts, schedule)

    def _cool(self, benches: Sequence[Bench], parts: int, schedule: Schedule) -> list[Member]:
        """While people are left behind, first make room for them: short routes count, and who is left does not."""
        if schedule.weights is self._weights and any(
            self._cooler.note(bench.draft).rank[0] != self._nobody for bench in benches
        ):
            tight = replace(self._weights, busy_weight=self._dearest * self._lifts * 10 / self._fleet)
            tight = replace(tight, leniency=3 * self.best.delay_cost(tight))
            until = self._budget.spent + PACKING_SHARE * (schedule.until - self._budget.spent)
            packing = Schedule(2 * P["hot"], P["hot"] / 4, tight, PACKING_SHARE * schedule.moves, until)
            for bench, member in zip(benches, self._cooler.cool(benches, parts, packing), strict=True):
                copy_draft(member.draft, bench.draft)
        return self._cooler.cool(benches, parts, schedule)

    @property
    def _nobody(self) -> tuple[int, ...]:
        return (0,) * len(self.best.rank[0])

    def _complete(self, benches: Sequence[Bench], orders: Sequence[NDArray[np.intp]]) -> list[bool]:
        """Mend each draft's routes in its order, and place whoever that leaves, most urgent first."""
        levels, jobs = self._encoding.problem.groups["level"], []
        for lane, (bench, order) in enumerate(zip(benches, orders, strict=True)):
            workspace = self._lanes.workspace(lane)
            workspace.assign(order, self._weights, int(self._rng.integers(2**63)))
            groups = np.lexsort((self._rng.random(len(levels)), levels))
            jobs.append(partial(workspace.complete, bench.draft, bench.backup, groups, self._lanes.halt))
        return self._lanes.run(jobs)

    def _complete_or_copy(self, benches: Sequence[Bench], orders: Sequence[NDArray[np.intp]]) -> None:
        """Two parents may have counted on the same beds for those aboard. The best draft then stands in."""
        for bench, sound in zip(benches, self._complete(benches, orders), strict=True):
            if not sound:
                copy_draft(self.best.draft, bench.draft)

    def _kinds(self) -> list[Hashable]:
        """Helicopters of one kind can fly each other's routes."""
        table = self._encoding.problem.helicopters
        traits = table[[name for name in table.dtype.names if name != "index"]].tolist()
        bound = [bool(self._steady or self._commitments.holds(index)) for index in range(self._fleet)]
        return [index if bound[index] else traits[index] for index in range(self._fleet)]
