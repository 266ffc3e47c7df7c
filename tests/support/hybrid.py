"""Short, repeatable runs of the hybrid engine."""

from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.solver.engines import solve
from heliplanner_gui.solver.request import Request


def planned(scenario, iterations=1500, **keys):
    """The timetable of the engine's plan, which has to keep every rule and account for everyone."""
    plan = solve(Request(scenario, iterations=iterations, **{"threads": 1} | keys)).plan
    timetable = Timetable(scenario, plan)
    assert timetable.violations == ()
    assert (plan.scenario_digest, round(plan.loss, 4)) == (scenario.digest, round(timetable.loss, 4))
    assert all(entry.reason for entry in plan.unserved)
    return timetable


def stops_text(timetable, helicopter):
    return " ".join(stop.site for stop in timetable.plan.stops_of(helicopter))


def pinned_trips(timetable):
    """By helicopter, in order: each pinned trip's pickups and hospital."""
    return {
        route.helicopter.id: [
            ([(stop.site.id, stop.load) for stop in trip.stops if stop.load], trip.stops[-1].site.id)
            for trip in route.trips
            if trip.pinned
        ]
        for route in timetable.routes
    }


def alone(scenario):
    """With only its first helicopter."""
    return scenario.replace(helicopters=scenario.helicopters[:1])
