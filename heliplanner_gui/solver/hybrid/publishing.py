"""Make checked plans of drafts, and choose between such a plan and the one that the search started from."""

from collections.abc import Sequence
from dataclasses import dataclass

from heliplanner_gui.model.plan import Plan, Route, Unserved
from heliplanner_gui.model.scenario import Scenario
from heliplanner_gui.model.timetable import Score, Timetable
from heliplanner_gui.planning.reasons import STOPPED, explained, unserved_for
from heliplanner_gui.solver.bugs import log_bug
from heliplanner_gui.solver.hybrid.decoding import routes_of
from heliplanner_gui.solver.hybrid.problem.encoding import Encoding
from heliplanner_gui.solver.hybrid.problem.layout import Draft
from heliplanner_gui.solver.hybrid.replanning.standby import standby_timetable
from heliplanner_gui.solver.hybrid.replanning.steadiness import is_worth_a_briefing, with_briefed_routes
from heliplanner_gui.solver.request import Request
from heliplanner_gui.text.messages import Message


@dataclass(frozen=True)
class Checked:
    """A plan that keeps every rule."""

    plan: Plan
    score: Score


def check(scenario: Scenario, routes: Sequence[Route], unserved: Sequence[Unserved]) -> Checked | str:
    """The plan of these routes, or the first rule that it breaks."""
    plan = Plan(routes=tuple(routes), unserved=tuple(unserved), scenario_digest=scenario.digest)
    return _checked(Timetable(scenario, plan))


def _checked(timetable: Timetable) -> Checked | str:
    if timetable.violations:
        return timetable.violations[0].message
    return Checked(timetable.plan.replace(loss=timetable.loss), timetable.score)


def checked_start(request: Request) -> Checked | None:
    """The start plan, if its routes can still be flown as they are. Only what is out of date in it is changed."""
    scenario, start = request.scenario, request.start
    if start is None or any(
        route.helicopter not in scenario.helicopter_by_id or any(scenario.dangling_in(route.stops))
        for route in start.routes
    ):
        return None
    if any(route.stops and scenario.sites[route.stops[-1].site].hover_only for route in start.routes):
        return None
    left = {(entry.site, entry.level): entry.count for entry in unserved_for(scenario, start.routes, "")}
    listed = {(entry.site, entry.level): entry.count for entry in start.unserved if entry.reason}
    unserved = start.unserved if listed == left else unserved_for(scenario, start.routes, STOPPED)
    found = check(scenario, start.routes, unserved)
    if isinstance(found, str):
        return None
    loss = start.loss if start.loss is not None and abs(start.loss - found.score.loss) < 1e-5 else found.plan.loss
    return Checked(start.replace(loss=loss, unserved=unserved, scenario_digest=scenario.digest), found.score)


def standby(request: Request, reason: str) -> Checked:
    """A plan that only flies the pins and delivers those aboard. Raises `Stuck` or `BrokenPins`."""
    found = _checked(standby_timetable(request, reason))
    assert isinstance(found, Checked), found
    return found


class Publisher:
    def __init__(self, request: Request, encoding: Encoding, start: Checked | None) -> None:
        self._request, self._encoding, self._start = request, encoding, start
        self.latest = start

    def publish(self, draft: Draft, finished: bool) -> Checked:
        """The better of the draft and the start plan. A draft is not `finished` if some groups were never tried."""
        scenario, routes = self._request.scenario, routes_of(self._encoding, draft)
        found = check(scenario, routes, unserved_for(scenario, routes, STOPPED))
        if isinstance(found, str):
            log_bug("hybrid", found)
            self.latest = self.latest or standby(self._request, Message("breach.engine_fault"))
            return self.latest
        if self._start and not self._is_worth_it(found.score, self._start.score):
            found = self._start
        elif self._request.steady and self._request.start:
            found = self._steadied(found, self._request.start)
        if finished and found.plan.unserved:
            found = Checked(found.plan.replace(unserved=explained(scenario, found.plan.routes)), found.score)
        self.latest = found
        return found

    def _steadied(self, found: Checked, briefed: Plan) -> Checked:
        routes = with_briefed_routes(self._request.scenario, briefed, found.plan.routes)
        if tuple(routes) == found.plan.routes:
            return found
        steadied = check(self._request.scenario, routes, found.plan.unserved)
        if isinstance(steadied, str):
            log_bug("hybrid", steadied)
            return found
        return steadied

    def _is_worth_it(self, new: Score, old: Score) -> bool:
        return is_worth_a_briefing(self._request.scenario, old, new) if self._request.steady else new < old
