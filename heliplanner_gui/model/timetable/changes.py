"""What a new plan would change for each crew, and the orders that say so."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from heliplanner_gui.geo.notation.positions import format_position
from heliplanner_gui.model.records.fleet import Helicopter
from heliplanner_gui.model.records.sites import RescuePoint
from heliplanner_gui.model.scenario import Scenario
from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.model.timetable.times import RouteTimes, StopTimes, TripTimes
from heliplanner_gui.model.timetable.wording import is_left_part_full, people_text
from heliplanner_gui.text.clock import clock
from heliplanner_gui.text.messages import Message, joined

NOTICEABLE_MIN = 1.0
WORTH_A_CALL_MIN = 5.0
"""A trip that only follows on sooner or later, by less than this, needs no new orders."""

_TASKS = {
    "load": "orders.load",
    "hoist": "orders.hoist",
    "handover": "orders.handover",
    "refuel": "orders.refuel",
    "stop": "orders.stop",
}

_Lifts = Counter[tuple[str, str]]
"""People loaded, by point id and level id."""


class RouteChange(NamedTuple):
    helicopter: Helicopter
    handovers: tuple[str, ...]
    """For the dispatcher: whom it takes on from other crews, and gives up to them."""
    orders: tuple[str, ...]
    """For the crew: a line for each trip that changes, to be read over the radio."""

    @property
    def changed(self) -> bool:
        return bool(self.orders)


def compare(before: Timetable | None, after: Timetable) -> list[RouteChange]:
    """One entry for each helicopter of `after`. With no plan before, all its trips are new."""
    scenario = after.scenario
    old_routes = {route.helicopter.id: route for route in before.routes} if before else {}
    old_lifts = {key: _lifts(route) for key, route in old_routes.items()}
    new_lifts = {route.helicopter.id: _lifts(route) for route in after.routes}
    gained = {key: lifts - old_lifts.get(key, Counter()) for key, lifts in new_lifts.items()}
    lost = {key: old_lifts.get(key, Counter()) - lifts for key, lifts in new_lifts.items()}
    changes = []
    for route in after.routes:
        key = route.helicopter.id
        handovers = _handovers(scenario, "Takes on", gained[key], "from", lost, "new")
        handovers += _handovers(scenario, "Gives up", lost[key], "to", gained, "no longer flown")
        known = before.breaches_of(key) if before else ()
        breaches = [Message("orders.breach", breach=it.message) for it in after.breaches_of(key) if it not in known]
        orders = (*_trip_orders(scenario, old_routes.get(key), route), *breaches)
        changes.append(RouteChange(route.helicopter, tuple(handovers), orders))
    return changes


def _lifts(route: RouteTimes) -> _Lifts:
    lifts: _Lifts = Counter()
    for stop in route.stops:
        lifts.update({(stop.site.id, level): people for level, people in stop.load.items()})
    return lifts


def _handovers(
    scenario: Scenario, verb: str, lifts: _Lifts, direction: str, others: dict[str, _Lifts], nobody: str
) -> list[str]:
    """One line for each point and other party: `Takes on 2 severe, 1 minor at Yantou (from B-7357)`."""
    parts: dict[tuple[str, str], list[str]] = {}
    for (site_id, level_id), people in lifts.items():
        if site_id in scenario.sites and level_id in scenario.level_by_id:
            crews = [
                scenario.helicopter_by_id[key].label for key, theirs in others.items() if theirs[site_id, level_id]
            ]
            party = f"{direction} {' and '.join(crews)}" if crews else nobody
            parts.setdefault((site_id, party), []).append(f"{people} {scenario.level_by_id[level_id].label}")
    return [
        f"{verb} {', '.join(groups)} at {scenario.sites[site_id].label} ({party})"
        for (site_id, party), groups in parts.items()
    ]


def _trip_orders(scenario: Scenario, before: RouteTimes | None, route: RouteTimes) -> Iterator[Message]:
    old, briefed = (before.trips, {stop.site.id for stop in before.stops}) if before else ((), set())
    if route.stops and not route.stops[0].flown:
        fuel_l, told_l = route.start_fuel_l, before.start_fuel_l if before and old else route.aircraft.tank_l
        if route.helicopter.fuel_l is None and round(fuel_l) != round(told_l):
            yield Message("orders.start_fuel", fuel_l=fuel_l)
    (old_trips, old_ending), (trips, ending) = _parted(old), _parted(route.trips)

    def steps_of(trip: TripTimes) -> Message:
        stops = [stop for stop in trip.stops if not stop.flown or stop.arrival_min > scenario.now_min]
        # A call under way that was to load nobody may be followed by a load at the very same place.
        stops = [stop for stop, after in zip_longest(stops, stops[1:]) if not _is_overtaken(stop, after)]
        steps = [step for stop in stops for step in _steps(scenario, route, stop, stop.site.id not in briefed)]
        return joined(steps, "; ") if stops else Message("orders.stay", site=trip.stops[-1].site.label)

    for trip, former in zip_longest(trips, old_trips[: len(trips)]):
        if former is None or _essence(former) != _essence(trip):
            yield Message(
                "orders.changed_trip" if former else "orders.new_trip", trip=trip.number, steps=steps_of(trip)
            )
        elif retimed := _retimed(scenario, former, trip):
            yield retimed
    # The empty legs after the last delivery are no trip to the crew, whatever their number.
    site, cancelled = (route.stops[-1].site if route.stops else route.base).label, old_trips[len(trips) :]
    if cancelled:
        kind = {1: "orders.cancelled", 2: "orders.both_cancelled"}.get(len(cancelled), "orders.all_cancelled")
        line = Message(kind, first=cancelled[0].number, last=cancelled[-1].number)
        yield line if ending else joined([line, Message("orders.then_stay", site=site)])
    if ending is None:
        if old_ending and not cancelled and len(trips) == len(old_trips):
            yield Message("orders.no_trip", steps=Message("orders.stay", site=site))
    elif (
        cancelled
        or not old_ending
        or _essence(old_ending) != _essence(ending)
        or _retimed(scenario, old_ending, ending)
    ):
        yield Message("orders.no_trip", steps=steps_of(ending))


def _is_overtaken(stop: StopTimes, after: StopTimes | None) -> bool:
    return stop.activity == "stop" and after is not None and after.site.id == stop.site.id


def _parted(trips: Sequence[TripTimes]) -> tuple[Sequence[TripTimes], TripTimes | None]:
    """Those that carry someone, and the empty legs that follow them."""
    return (trips[:-1], trips[-1]) if trips and not trips[-1].people else (trips, None)


def _retimed(scenario: Scenario, former: TripTimes, trip: TripTimes) -> Message | None:
    """For a trip that has the same stops as before."""
    landing = clock(scenario, trip.arrival_min)
    if (holds := _holds(trip)) != _holds(former):
        steps = [Message("orders.hold_at", site=site, hold_min=hold_min) for site, hold_min in holds]
        held = joined(steps, ", ") if holds else Message("orders.no_hold")
        return Message("orders.other_holds", trip=trip.number, holds=held, landing=landing)
    if abs(trip.arrival_min - former.arrival_min) < _least_shift_min(former, trip):
        return None
    times = {"takeoff": clock(scenario, trip.start_min), "was": clock(scenario, former.arrival_min)}
    kind = "orders.same_trip" if trip.begun else "orders.same_trip_to_come"
    return Message(kind, trip=trip.number, landing=landing, **times)


def _least_shift_min(*trips: TripTimes) -> float:
    """A crew that was given a time for its take-off has to be told of any other."""
    timed = any(stop.wait_min >= NOTICEABLE_MIN and not stop.flown for trip in trips for stop in trip.stops)
    return NOTICEABLE_MIN if timed else WORTH_A_CALL_MIN


def _steps(scenario: Scenario, route: RouteTimes, stop: StopTimes, unbriefed: bool) -> Iterator[Message]:
    """A place that is new to the crew comes with its position, in the notation of aircrews."""
    if not stop.flown and (stop.wait_min >= NOTICEABLE_MIN or not stop.position_in_route):
        yield Message("orders.take_off", time=clock(scenario, stop.takeoff_min))
    notes: list[str] = [format_position(stop.site.position, "ddm")] if unbriefed and stop.load else []
    if len(stop.segments) > 1 and not stop.flown:
        notes.append(Message("orders.via", points=len(stop.segments) - 1))
    if stop.vertical.altitude_m is not None and not stop.flown:
        notes.append(Message("orders.altitude", altitude_m=stop.vertical.altitude_m))
    if stop.vertical.hold_min:
        notes.append(Message("orders.hold", hold_min=max(1.0, stop.vertical.hold_min)))
    site = stop.site.label
    place = Message("orders.noted", site=site, notes=joined(notes, ", ")) if notes else site
    figures = {"people": people_text(scenario, stop.load), "time": clock(scenario, stop.arrival_min)}
    part_full = is_left_part_full(route, stop)
    activity = "stop" if stop.activity == "refuel" and part_full and not stop.takes_fuel else stop.activity
    idle_call = activity == "stop" and isinstance(stop.site, RescuePoint) and (stop.flown or stop.site.hover_only)
    yield Message("orders.nobody" if idle_call else _TASKS[activity], place=place, **figures)
    if idle_call and stop is route.stops[-1] and not stop.site.hover_only:
        yield Message("orders.stay", site=site)
    if part_full:
        yield Message("orders.fill", fuel_l=stop.departure_fuel_l) if stop.takes_fuel else Message("orders.no_fill")


def _holds(trip: TripTimes) -> list[tuple[str, int]]:
    return [(stop.site.label, minutes) for stop in trip.stops if (minutes := round(stop.vertical.hold_min))]


def _essence(trip: TripTimes) -> list[object]:
    """What a crew has to be told of, times aside."""
    return [
        (stop.site.id, stop.load, stop.path[1:-1]) + ((round(stop.departure_fuel_l),) if stop.site.has_fuel else ())
        for stop in trip.stops
    ]
