"""The outline of the search."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from math import inf

import numpy as np

from heliplanner_gui.solver.hybrid.budget import Budget
from heliplanner_gui.solver.hybrid.commitments import Commitments
from heliplanner_gui.solver.hybrid.encoding import Encoding
from heliplanner_gui.solver.hybrid.lanes import Bench, Lanes
from heliplanner_gui.solver.hybrid.layout import HOSPITAL, Draft
from heliplanner_gui.solver.hybrid.workspace import Weights, copy_draft

P = dict(eps=0.02, hot=1.0, cold=0.03, parts=0, round=2000, polish=0.04)
FEE_MIN = 5.0


@dataclass(frozen=True)
class Member:
    """A finished draft. The smaller rank is the better plan."""

    rank: tuple[tuple[int, ...], float, float, float]
    draft: Draft

    @property
    def loss(self) -> float:
        return float(self.draft.routes["loss"].sum())


class Search:
    def __init__(
        self, encoding: Encoding, lanes: Lanes, budget: Budget, seed: int, steady: bool, on_round: Callable[[], None]
    ) -> None:
        self._encoding, self._lanes, self._budget, self._on_round = encoding, lanes, budget, on_round
        self._rng = np.random.default_rng(seed)
        groups = encoding.problem.groups
        self._weight = float(groups["weight"].max(initial=0.0)) or 1.0
        self._weights = Weights(P["eps"], P["eps"] * self._weight * 1e-3, fee_min=FEE_MIN * steady)
        self.best: Member | None = None
        self.curve: list[tuple[float, int, float]] = []

    def start(self, commitments: Commitments) -> None:
        (bench,) = self._lanes.benches(1)
        commitments.write(bench.draft, salvage=True)
        self._lanes.run([partial(self._complete, 0, bench, np.random.default_rng(self._rng.integers(2**63)))])
        self._note(bench.draft)

    def improve(self) -> None:
        assert self.best
        fleet = len(self._encoding.outsets)
        parts = int(P["parts"]) or (1 if fleet < 12 else 2 * -(-fleet // 32))
        benches = self._lanes.benches(2 if parts == 1 else 1)
        for bench in benches:
            copy_draft(self.best.draft, bench.draft)
        self._anneal(benches, parts, inf, 0.03, P["hot"] / 4, P["cold"], self._weights)
        self._anneal(benches, parts, inf, 1 - P["polish"], P["hot"], P["cold"], self._weights)
        for bench in benches:
            copy_draft(self.best.draft, bench.draft)
        exact = replace(self._weights, arrival_weight=1e-5, flying_weight=1e-9 * self._weight)
        self._anneal(benches, parts, inf, 1.0, P["cold"], P["cold"] * 1e-4, exact)

    def _complete(self, lane: int, bench: Bench, rng: np.random.Generator) -> bool:
        workspace, groups = self._lanes.workspace(lane), self._encoding.problem.groups
        workspace.assign(rng.permutation(len(bench.draft.routes)), self._weights, int(rng.integers(2**63)))
        order = np.lexsort((rng.random(len(groups)), groups["level"]))
        return workspace.complete(bench.draft, bench.backup, order, self._lanes.halt)

    def _scale(self, draft: Draft, weights: Weights) -> float:
        """What a typical leg's worth of delay costs."""
        stops = draft.stops[:, : draft.routes["length"].max()]
        flown = np.arange(stops.shape[1]) < draft.routes["length"][:, None]
        ends = stops[flown & (stops["group"] == HOSPITAL)]
        if not len(ends):
            return 1.0
        rate = float((ends["rate"] + ends["later_rate"]).mean()) + weights.flying_weight
        return rate * (float(stops["leg_min"][flown].mean()) + 0.1) / 4

    def _anneal(
        self, benches: list[Bench], parts: int, moves: float, until: float, hot: float, cold: float, weights: Weights
    ) -> None:
        budget = self._budget
        began, done, progress = budget.spent, 0, 0.0
        while progress < 1 and began < until and not self._lanes.halt[0]:
            assert self.best
            scale = self._scale(benches[0].draft, weights)
            size = int(min(P["round"] * parts * len(benches), moves - done, max(1, budget.moves_left / 20), budget.limit - budget.iterations))
            ahead = min(1.0, progress + max(size / moves, size / max(1, budget.moves_left + done) if budget.iterations else 0))
            temperatures = scale * hot * (cold / hot) ** progress, scale * hot * (cold / hot) ** ahead
            tried = self._lanes.anneal(benches, parts, size, temperatures, weights, self._rng)
            done += tried
            budget.iterations += tried
            for bench in benches:
                self._note(bench.best)
            self._on_round()
            progress = max(done / moves, (budget.spent - began) / (until - began))

    def _note(self, draft: Draft) -> None:
        routes = draft.routes
        short = tuple(self._lanes.workspace(0).take_stock(draft).short.tolist())
        loss, arrival, flying_min = (float(routes[name].sum()) for name in ("loss", "arrival", "flying_min"))
        rank = short, round(loss + float(routes["fee"].sum()), 7), round(arrival, 7), round(flying_min, 7)
        if self.best is None or rank < self.best.rank:
            self.best = Member(rank, copy_draft(draft))
            self.curve.append((self._budget.elapsed_s, self._budget.iterations, loss))
