"""Each way in which a route, or the routes together, can break the model's rules.

What has been flown is history: only what is still to come can break a rule.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

from heliplanner_gui.model.head_counts import GroupKey, carried_by
from heliplanner_gui.model.memo import Memo
from heliplanner_gui.model.plan import Plan, Route, Stop
from heliplanner_gui.model.records.fleet import Helicopter
from heliplanner_gui.model.scenario import Scenario
from heliplanner_gui.model.timetable.darkness import day_only_faults
from heliplanner_gui.model.timetable.leg_check import (
    Faults,
    Rule,
    arrival_mass_faults,
    fuel_faults,
    leg_faults,
    loading_faults,
    refuelling_faults,
)
from heliplanner_gui.model.timetable.pads import crowdings, pad_stays
from heliplanner_gui.model.timetable.replay import replay
from heliplanner_gui.model.timetable.times import TOLERANCE, RouteTimes, StopTimes
from heliplanner_gui.model.timetable.way_home import needs_way_home, way_home_of
from heliplanner_gui.text.clock import clock
from heliplanner_gui.text.messages import Message


class Violation(NamedTuple):
    """A broken rule, and where to look for it."""

    rule: Rule
    message: str
    helicopter: str | None = None
    trip: int | None = None
    site: str | None = None


_JUDGED: Memo[tuple[Violation, ...]] = Memo()


def route_violations(scenario: Scenario, route: Route) -> tuple[Violation, ...]:
    """The rules that one helicopter can break by itself."""
    times = replay(scenario, route)
    inputs = (times, scenario.start_time, scenario.max_altitude_m, *scenario.no_fly_zones, *scenario.fuel_sites)
    return _JUDGED.recall(route.helicopter, inputs, lambda: tuple(_judge(scenario, route, times)))


def _at(route: RouteTimes, row: StopTimes, rule: Rule, fault: Message) -> Violation:
    helicopter, homeward = route.helicopter, any(trip.is_flight_home for trip in route.trips if trip.number == row.trip)
    kind = "check.on_flight_home" if homeward else "check.at"
    message = Message(kind, helicopter=helicopter.label, trip=row.trip, site=row.site.label, fault=fault)
    return Violation(rule, message, helicopter.id, row.trip, row.site.id)


def _route_of(helicopter: Helicopter, routes: Sequence[RouteTimes]) -> RouteTimes:
    return next(route for route in routes if route.helicopter.id == helicopter.id)


def _judge(scenario: Scenario, route: Route, times: RouteTimes) -> Iterator[Violation]:
    helicopter, progress = times.helicopter, scenario.progress_of(route.helicopter)
    if sum(row.flown for row in times.stops) < len(progress.stops):
        yield Violation("history", Message("check.history", helicopter=helicopter.label), helicopter.id)
    for row, stop in zip(times.stops, route.stops, strict=True):
        faults = [] if row.flown else [*_stop_faults(scenario, times, row, stop)]
        if row is times.stops[0] and not row.flown and route.start_fuel_l is not None:
            faults += _start_fuel_faults(times, route.start_fuel_l)
        if row is times.stops[-1]:
            faults += _ending_faults(scenario, times, row)
        yield from (_at(times, row, rule, fault) for rule, fault in faults)
    yield from (_at(times, row, "daylight", fault) for row, fault in day_only_faults(scenario, times))


def faults_under_way(scenario: Scenario, route: RouteTimes) -> Faults:
    """Of the stop under way. No plan can change it, so it breaks no rule, but its crew has to know."""
    row = next((row for row in reversed(route.stops) if row.flown), None)
    if row is None or row.departure_min <= scenario.now_min:
        return
    yield from fuel_faults(route, row)
    if row.arrival_min > scenario.now_min:
        yield from arrival_mass_faults(row)
    if row is route.stops[-1]:
        yield from _finishing_faults(scenario, route, row)


def _start_fuel_faults(route: RouteTimes, stated_l: float) -> Faults:
    """Fuel given as `fuel_l` is in the tank already, and cannot be left behind."""
    fuel_l = min(route.start_fuel_l, route.aircraft.tank_l)
    if abs(stated_l - fuel_l) > TOLERANCE:
        yield "fill", Message("check.start_fuel", stated_l=stated_l, fuel_l=fuel_l)


def _stop_faults(scenario: Scenario, route: RouteTimes, row: StopTimes, stop: Stop) -> Faults:
    yield from leg_faults(scenario, route, row, stop)
    if row.site.has_fuel:
        yield from refuelling_faults(route, row)
    if row.load:
        yield from loading_faults(scenario, route, row)


def _ending_faults(scenario: Scenario, route: RouteTimes, last: StopTimes) -> Faults:
    helicopter = route.helicopter
    if last.aboard:
        yield "aboard", Message("check.ends_loaded", people=last.people_aboard)
    if helicopter.return_to_base and last.site.id != helicopter.base and not _stays_down(scenario, route):
        yield "base", Message("check.not_home", base=route.base.label)
    if last.flown:
        return
    trips = sum(bool(trip.deliveries) for trip in route.trips)
    limit = inf if helicopter.max_trips is None else helicopter.max_trips
    if trips > limit and any(stop.load and not stop.flown for stop in route.stops):
        yield "trips", Message("check.trips", trips=trips, limit=limit)
    yield from _finishing_faults(scenario, route, last)


def _finishing_faults(scenario: Scenario, route: RouteTimes, last: StopTimes) -> Faults:
    helicopter = route.helicopter
    if needs_way_home(scenario, route):
        yield from _way_home_faults(scenario, route)
    if helicopter.duty_end_min is not None and last.departure_min > helicopter.duty_end_min + TOLERANCE:
        over_min, duty_end = last.departure_min - helicopter.duty_end_min, clock(scenario, helicopter.duty_end_min)
        yield "duty", Message("check.duty", over_min=over_min, duty_end=duty_end)


def _stays_down(scenario: Scenario, route: RouteTimes) -> bool:
    """A grounded helicopter is not asked to fly home."""
    return scenario.progress_of(route.helicopter.id).grounded


def _way_home_faults(scenario: Scenario, route: RouteTimes) -> Faults:
    leg = way_home_of(scenario, route)
    if leg is None:
        yield "way-home", Message("check.no_way_home")
        return
    stated_m = route.stated_way_home.altitude_m if route.stated_way_home else None
    flown_as = Stop(site=leg.site.id, via=leg.path[1:-1], climb_min=leg.vertical.climb_min, altitude_m=stated_m)
    for rule, fault in leg_faults(scenario, route, leg, flown_as):
        if rule == "fuel":
            litres = {
                "spare_l": leg.takeoff_fuel_l - route.reserve_l,
                "needed_l": leg.takeoff_fuel_l - leg.lowest_fuel_l,
            }
            kind = "check.way_home_fuel" if litres["spare_l"] > -TOLERANCE else "check.way_home_no_fuel"
            yield "way-home", Message(kind, pump=leg.site.label, **litres)
        else:
            yield "way-home", Message("check.way_home", pump=leg.site.label, fault=fault)


def pad_violations(scenario: Scenario, routes: Sequence[RouteTimes]) -> Iterator[Violation]:
    """Blames the last to come of those who could still be given other orders."""
    for site_id, stays in pad_stays(scenario, routes).items() if scenario.version > 1 else ():
        pads = scenario.sites[site_id].pads
        for minute, present in crowdings(stays, pads) if pads else ():
            blamed = next((stay for stay in reversed(present) if minute > stay.fixed_until_min), None)
            if blamed and minute > scenario.now_min:
                others = ", ".join(stay.helicopter.label for stay in present if stay is not blamed)
                fault = Message("check.pads", time=clock(scenario, minute), pads=pads, others=others)
                yield _at(_route_of(blamed.helicopter, routes), blamed.stop, "pads", fault)


def bed_violations(scenario: Scenario, routes: Sequence[RouteTimes]) -> Iterator[Violation]:
    for helicopter, stop, fault in bed_faults(scenario, routes):
        if not stop.flown:
            yield _at(_route_of(helicopter, routes), stop, "beds", fault)


def bed_faults(scenario: Scenario, routes: Sequence[RouteTimes]) -> Iterator[tuple[Helicopter, StopTimes, Message]]:
    """Each delivery still to land that, in order of landing, finds no bed."""
    if not scenario.full_hospitals and not any(hospital.beds for hospital in scenario.hospitals):
        return
    admitted: Counter[tuple[str, str]] = Counter()
    landings = (stop for route in routes for stop in route.stops if stop.deliveries)
    for stop in sorted(landings, key=lambda stop: (not stop.flown, stop.arrival_min)):
        helicopter, hospital = stop.deliveries[0].helicopter, stop.deliveries[0].hospital
        for delivery in stop.deliveries:
            admitted[hospital.id, delivery.level.id] += delivery.people
        if stop.flown and stop.arrival_min <= scenario.now_min:
            continue
        faults = [Message("check.hospital_full")] if hospital.id in scenario.full_hospitals else []
        for level, beds in hospital.beds.items():
            if admitted[hospital.id, level] > beds and any(entry.level.id == level for entry in stop.deliveries):
                label = scenario.level_by_id[level].label
                faults.append(Message("check.beds", people=admitted[hospital.id, level], level=label, beds=beds))
        yield from ((helicopter, stop, fault) for fault in faults)


def head_count_violations(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    """Everyone is carried once or listed as unserved."""
    carried = carried_by(plan)
    listed: Counter[GroupKey] = Counter()
    for entry in plan.unserved:
        listed[entry.site, entry.level] += entry.count
    waiting = {(point.id, level.id): people for point, level, people in scenario.groups}
    for key in waiting | carried | listed:
        people, lifted, left = waiting.get(key, 0), carried.get(key, 0), listed.get(key, 0)
        if lifted + left != people:
            site, level = scenario.sites[key[0]], scenario.level_by_id[key[1]]
            message = Message(
                "check.count", site=site.label, people=people, level=level.label, lifted=lifted, left=left
            )
            yield Violation("count", message, site=site.id)
