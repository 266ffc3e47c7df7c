"""A timetable as plain text."""

from collections.abc import Iterator

from heliplanner_gui.model.editing.unlocated import unlocated_notice
from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.model.timetable.times import RouteTimes, StopTimes
from heliplanner_gui.model.timetable.wording import (
    heaviest_kg,
    least_altitude_text,
    left_behind_text,
    mass_text,
    people_text,
    whole_minutes,
)
from heliplanner_gui.text.clock import clock
from heliplanner_gui.text.units import Display


def route_lines(timetable: Timetable, display: Display) -> Iterator[str]:
    """Each helicopter's stops, with minutes from the start and the fuel before any refuelling."""
    for route in timetable.routes:
        heading = f"{route.helicopter.label} ({route.aircraft.label}) from {route.base.label}"
        if not route.stops:
            yield f"{heading}: stays there"
        else:
            start_l = route.stops[0].takeoff_fuel_l
            yield heading + f", with {display.fuel(start_l)}" * (start_l < route.aircraft.tank_l)
            yield f"  trip  arrive   leave {'fuel ' + display.fuel_unit:>7}  aboard  stop"
        for stop in route.stops:
            fuel = stop.lowest_fuel_l * display.per_litre
            figures = f"{stop.arrival_min:7.2f} {stop.departure_min:7.2f} {fuel:7.0f} {stop.people_aboard:7}"
            work = list(_work(timetable, route, stop, display)) or ["no work"]
            notes = "; ".join([*work, *_flight(timetable, route, stop, display)])
            yield f"  {stop.trip:4} {figures}  {stop.site.label}: {notes}"
        yield ""


def summary_lines(timetable: Timetable, display: Display) -> Iterator[str]:
    """People first, then the loss, then whatever is wrong or was not checked."""
    totals = timetable.totals
    late = (
        f"{totals.late} late, the worst by {whole_minutes(totals.worst_late_min)} min" if totals.late else "nobody late"
    )
    landing = f"; last landing at {clock(timetable.scenario, totals.last_landing_min)}" if totals.evacuated else ""
    yield f"{totals.evacuated} of {totals.people} evacuated; {late}{landing}."
    yield from (display.say(left_behind_text(group)) for group in timetable.left_behind)
    if notice := unlocated_notice(timetable.scenario):
        yield display.say(notice)
    yield f"Loss: {timetable.loss:.2f}"
    yield from dict.fromkeys(f"Warning: {display.say(caution.message)}" for caution in timetable.cautions)
    for violation in timetable.violations:
        declared = " This is its least bad way out." * (violation in timetable.breaches)
        yield f"BROKEN ({violation.rule}): {display.say(violation.message)}{declared}"


def _work(timetable: Timetable, route: RouteTimes, stop: StopTimes, display: Display) -> Iterator[str]:
    if stop.load:
        yield f"{stop.activity} {people_text(timetable.scenario, stop.load)}"
    if stop.deliveries:
        groups = (
            f"{entry.people} {entry.level.label} from {entry.point.label} ({entry.aboard_min:.0f} min aboard"
            + (f", {whole_minutes(entry.late_min)} min late)" if entry.late_min else ")")
            for entry in stop.deliveries
        )
        yield "hand over " + ", ".join(groups)
    if stop.site.has_fuel and stop.departure_fuel_l >= route.aircraft.tank_l:
        yield "refuel"
    elif stop.site.has_fuel:
        yield f"refuel to {display.fuel(stop.departure_fuel_l)}" if stop.takes_fuel else "take no fuel"


def _flight(timetable: Timetable, route: RouteTimes, stop: StopTimes, display: Display) -> Iterator[str]:
    if stop.wait_min:
        yield f"after waiting {stop.wait_min:.1f} min at {stop.origin.label}"
    if timetable.scenario.terrain:
        yield f"least altitude {least_altitude_text(timetable.scenario, route.aircraft, stop, display)}"
    for what, minutes in (("climbing", stop.vertical.climb_min), ("holding", stop.vertical.hold_min)):
        if minutes >= 0.05:
            yield f"{what} {minutes:.1f} min"
    if stop.masses:
        yield mass_text(heaviest_kg(stop.masses), stop.masses.limit_kg, display)
