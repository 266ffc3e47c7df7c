"""Routes for when the search has no plan to give: plain Python, and only what cannot be left out."""

from collections import Counter

from heliplanner_gui.model.plan import Plan, Stop
from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.model.timetable.outset import outset_of
from heliplanner_gui.planning.pads import with_pads_cleared
from heliplanner_gui.planning.reasons import unserved_for
from heliplanner_gui.planning.refuelling import completed_route
from heliplanner_gui.planning.way_out import must_move, way_out
from heliplanner_gui.solver.hybrid.briefed import stops_to_come, trips_to_come
from heliplanner_gui.solver.hybrid.replanning.pins import pin_fault, stops_of
from heliplanner_gui.solver.hybrid.replanning.setbacks import BrokenPins, Stuck
from heliplanner_gui.solver.request import Request


def standby_timetable(request: Request, reason: str) -> Timetable:
    """What is flown, a hospital for those aboard, and the pinned trips. All others are left behind for `reason`.

    Raises `Stuck` or `BrokenPins`.
    """
    scenario, routes, pins = request.scenario, [], {}
    promised: Counter[tuple[str, str]] = Counter()
    for helicopter in scenario.helicopters:
        outset = outset_of(scenario, helicopter)
        trips = list(trips_to_come(scenario, stops_to_come(request.start, helicopter.id, outset), outset))
        pins[helicopter.id] = [trip.number for trip in trips if trip.pinned]
        required = [stop for trip in trips if trip.pinned for stop in stops_of(trip)]
        if outset.aboard and not trips[0].pinned:
            way = way_out(scenario, outset, trips[0].hospital, promised)
            if any(way.harm[:-1]):
                raise Stuck(helicopter.id, promised)
            required.insert(0, Stop(site=way.route.stops[-1].site))
            for entry in outset.aboard:
                promised[required[0].site, entry.level.id] += entry.people
        route = completed_route(scenario, outset, required)
        routes.append(way_out(scenario, outset).route if must_move(outset) and not required else route)
    routes = with_pads_cleared(scenario, [route for route in routes if route.stops])
    unserved = unserved_for(scenario, routes, reason)
    timetable = Timetable(
        scenario, Plan(routes=tuple(routes), unserved=tuple(unserved), scenario_digest=scenario.digest)
    )
    for violation in timetable.violations:
        if violation.helicopter and pins[violation.helicopter]:
            raise BrokenPins({(violation.helicopter, pins[violation.helicopter][-1]): pin_fault(violation)})
        if violation.helicopter:
            raise Stuck(violation.helicopter)
    return timetable
