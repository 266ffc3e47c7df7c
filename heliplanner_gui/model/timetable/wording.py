"""The phrases that the window and every export share, so that screen, paper and GPS say the same."""

import re
from collections import Counter
from collections.abc import Mapping
from datetime import datetime, timedelta, timezone
from math import ceil, inf

from heliplanner_gui.model.daylight import DAY_MIN, daylight_text
from heliplanner_gui.model.head_counts import LeftBehind
from heliplanner_gui.model.records.fleet import AircraftType
from heliplanner_gui.model.records.sites import RescuePoint, Site
from heliplanner_gui.model.scenario import Scenario
from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.model.timetable.times import LEAST_FILL_L, Masses, RouteTimes, StopTimes, TripTimes
from heliplanner_gui.text.clock import clock, moment_at, start_of
from heliplanner_gui.text.messages import Message, joined
from heliplanner_gui.text.units import Display

DISCLAIMER = "A planning aid, not certified for navigation. The pilot in command decides."
SITE_KIND_NAMES = {
    "base": "Base",
    "hospital": "Hospital",
    "refuel-station": "Refuel station",
    "rescue-point": "Rescue point",
}

_ALTITUDE_STEPS = {"m": 10, "ft": 100}
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\ufffe\uffff]+")


def one_line(text: str) -> str:
    """Without line breaks and other control characters, which XML cannot hold and a label cannot show."""
    return _CONTROLS.sub(" ", text)


def count_of(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def whole_minutes(late_min: float) -> int:
    """Someone who is late at all is never shown as 0 minutes late."""
    return max(1, round(late_min))


def title_of(scenario: Scenario) -> str:
    return one_line(scenario.name).strip() or "Untitled scenario"


def revision_of(timetable: Timetable) -> str:
    """`Plan revision 3, made 2026-04-25 13:05 +0545`."""
    revision = f"Plan revision {timetable.plan.revision}"
    try:
        return f"{revision}, made {datetime.fromisoformat(timetable.plan.planned_at):%Y-%m-%d %H:%M %z}".rstrip()
    except ValueError:
        return revision


def warning_of(timetable: Timetable, helicopter_id: str | None) -> str:
    """The mark on what is for one crew, or with None on what is about the whole plan."""
    return timetable.warning if helicopter_id is None else timetable.warning_for(helicopter_id)


def notice_of(timetable: Timetable, helicopter_id: str | None = None, display: Display | None = None) -> str:
    """For a file's description: any warning first, then which plan it is.

    For one crew, it has the rules that its own way out breaks. With `display`, it says what an altitude means.
    """
    parts = [warning_of(timetable, helicopter_id)]
    parts += [breach.message for breach in timetable.breaches_of(helicopter_id or "")]
    parts += [f"{title_of(timetable.scenario)}. {revision_of(timetable)}.", DISCLAIMER]
    parts += [altitude_notice(timetable.scenario)] if display else []
    return (display or Display()).say(joined(parts))


def marked(timetable: Timetable, name: str, helicopter_id: str | None = None) -> str:
    """The name, led by the warning in a word or two: a GPS shows names but not descriptions."""
    if timetable.faults or timetable.out_of_date:
        return f"DO NOT FLY {name}" if timetable.faults else f"OUT OF DATE {name}"
    return f"WAY OUT {name}" if timetable.breaches_of(helicopter_id or "") else name


def people_text(scenario: Scenario, people: Mapping[str, int]) -> str:
    """`2 severe, 1 minor`, from head counts by level."""
    return ", ".join(f"{people[level.id]} {level.label}" for level in scenario.levels if people.get(level.id))


def handed_over(stop: StopTimes) -> Counter[str]:
    """Those who get off here, by level."""
    people: Counter[str] = Counter()
    for delivery in stop.deliveries:
        people[delivery.level.id] += delivery.people
    return people


def task_text(scenario: Scenario, stop: StopTimes) -> str:
    """What the crew does here: `Hoist 2 severe`, `Hand over 3 minor; refuel`."""
    return _task_text(scenario, stop, "refuel" if stop.site.has_fuel else "")


def is_left_part_full(route: RouteTimes, stop: StopTimes) -> bool:
    """There is fuel here, and the crew has to be told not to fill up."""
    return stop.site.has_fuel and stop.departure_fuel_l <= route.aircraft.tank_l - LEAST_FILL_L


def order_text(scenario: Scenario, route: RouteTimes, stop: StopTimes, display: Display) -> str:
    """As `task_text`, for the crew itself: it says where the tank is not to be filled. `Refuel to 420 L only`."""
    if not is_left_part_full(route, stop):
        return task_text(scenario, stop)
    fuel = f"refuel to {display.fuel(stop.departure_fuel_l)} only" if stop.takes_fuel else "take no fuel"
    return _task_text(scenario, stop, fuel)


def _task_text(scenario: Scenario, stop: StopTimes, fuel: str) -> str:
    refuel = f"; {fuel}" if fuel else ""
    match stop.activity:
        case "hoist":
            return f"Hoist {people_text(scenario, stop.load)}"
        case "load":
            return f"Land, load {people_text(scenario, stop.load)}{refuel}"
        case "handover":
            return f"Hand over {people_text(scenario, handed_over(stop))}{refuel}"
        case "refuel":
            return fuel[0].upper() + fuel[1:]
        case _:
            return "Overfly" if stop.site.hover_only else "Land"


def fill_text(stop: StopTimes, display: Display) -> str:
    """`fill to 420 L`; empty where no fuel is taken."""
    return f"fill to {display.fuel(stop.departure_fuel_l)}" if stop.takes_fuel else ""


def least_altitude(scenario: Scenario, aircraft: AircraftType, stop: StopTimes, display: Display) -> int | None:
    """In the user's unit, rounded up to 10 m or 100 ft unless that would pass the ceiling. None if not checked."""
    if stop.vertical.altitude_m is None or not stop.vertical.checked:
        return None
    exact, step = stop.vertical.altitude_m * display.per_metre - 1e-6, _ALTITUDE_STEPS[display.height_unit]
    rounded = step * ceil(exact / step)
    return rounded if rounded <= scenario.ceiling_m(aircraft) * display.per_metre else ceil(exact)


def least_altitude_text(scenario: Scenario, aircraft: AircraftType, stop: StopTimes, display: Display) -> str:
    """`4,450 m`, or `not checked`."""
    altitude = least_altitude(scenario, aircraft, stop, display)
    return "not checked" if altitude is None else f"{altitude:,} {display.height_unit}"


def altitude_to_here(scenario: Scenario, route: RouteTimes, stop: StopTimes, display: Display) -> str:
    """To end the description of a point on the leg; empty with no terrain."""
    text = least_altitude_text(scenario, route.aircraft, stop, display)
    return f"; least altitude to here {text}" if scenario.terrain else ""


def altitude_notice(scenario: Scenario) -> str:
    """What a least altitude does and does not mean. It goes wherever crews are given one; empty with no terrain."""
    if scenario.terrain is None:
        return ""
    from heliplanner_gui.geo.terrain.needs import APPROACH_KM  # A flat mission does not wait for numpy.

    return Message("export.least_altitude", clearance_m=scenario.clearance_m, approach_km=APPROACH_KM)


def heaviest_kg(masses: Masses) -> float:
    """At the stop: what stands against its limit."""
    return max(masses.arrival_kg, masses.departure_kg)


def mass_text(mass_kg: float, limit_kg: float, display: Display) -> str:
    """`3,410 of 3,480 kg`."""
    if limit_kg == inf:
        return display.mass(mass_kg)
    return f"{mass_kg * display.per_kg:,.0f} of {display.mass(max(0.0, limit_kg))}"


def site_text(scenario: Scenario, site: Site) -> str:
    """`Rescue point, hoist only: 2 severe`, `Hospital, with fuel`."""
    kind = SITE_KIND_NAMES[site.kind]
    if isinstance(site, RescuePoint):
        return f"{kind}{', hoist only' * site.hover}: {people_text(scenario, site.victims) or 'nobody'}"
    return f"{kind}, {'with' if site.has_fuel else 'no'} fuel"


def known_elevation_m(scenario: Scenario, site: Site) -> float | None:
    """None where the rules only take it to be at sea level."""
    return scenario.elevation_m(site) if scenario.terrain else site.elevation_m


def place_facts(scenario: Scenario, site: Site, display: Display) -> list[str]:
    """`elevation 3,432 m`, `1 pad`, `room for 14 m`: those that the scenario gives."""
    elevation_m = known_elevation_m(scenario, site)
    facts = [] if elevation_m is None else [f"elevation {display.height(elevation_m)}"]
    facts += [count_of(site.pads, "pad")] if site.pads else []
    return facts + ([] if site.max_length_m is None else [f"room for {display.height(site.max_length_m)}"])


def site_lines(scenario: Scenario, site: Site, display: Display, notes: bool) -> list[str]:
    """A site's description in a GPS or GIS file. Its notes may be personal, so they are there only if asked for."""
    facts = "; ".join([site_text(scenario, site), *place_facts(scenario, site, display)])
    return [facts, site.notes] if notes and site.notes else [facts]


def left_behind_text(group: LeftBehind, with_place: bool = True) -> Message:
    """`2 severe left at Yantou.`, or under the point's own name `2 severe left behind.`; then the reason."""
    kind = "export.left_behind" if with_place else "export.left_here"
    return Message(kind, people=group.people, level=group.level.label, point=group.point.label, reason=group.reason)


def waits_for_morning(group: LeftBehind) -> bool:
    """It is only the dark that keeps them waiting."""
    return isinstance(group.reason, Message) and group.reason.kind == "reason.morning"


def left_counts(timetable: Timetable) -> tuple[int, int]:
    """The people who are left behind, and apart from them those who are waiting for the morning."""
    waiting = sum(group.people for group in timetable.left_behind if waits_for_morning(group))
    return timetable.totals.left_behind - waiting, waiting


def totals_text(timetable: Timetable) -> str:
    totals = timetable.totals
    parts = [f"{totals.evacuated:,} of {totals.people:,} evacuated"]
    left, waiting = left_counts(timetable)
    parts += [f"{left:,} LEFT BEHIND"] if left else []
    parts += [f"{waiting:,} waiting for the morning"] if waiting else []
    parts += [f"{totals.late:,} late, worst {whole_minutes(totals.worst_late_min)} min"] if totals.late else []
    parts += [f"last landing at {clock(timetable.scenario, totals.last_landing_min)}"] if totals.evacuated else []
    return "; ".join(parts) + "."


def conditions_text(scenario: Scenario, display: Display) -> str:
    """What the times mean, the wind they allow for, and the light."""
    start, wind = start_of(scenario), scenario.wind
    parts = ["Times are minutes from mission start."]
    if start:
        parts = [f"Mission start {start:%Y-%m-%d %H:%M}; times are {start.tzname()}."]
        later = moment_at(scenario, scenario.now_min + DAY_MIN)
        if later and later.utcoffset() != start.utcoffset():
            parts.append(f"Once the clocks change, they are {timezone(later.utcoffset() or timedelta())}.")
    if scenario.operation:
        parts.append(f"State as at {clock(scenario, scenario.now_min)}.")
    if wind and wind.speed_kmh:
        speed = f"{wind.speed_kmh * display.per_km:.0f} {display.speed_unit}"
        parts.append(f"Wind {degrees_text(wind.from_deg)} true, {speed}.")
    else:
        parts.append("No wind allowed for.")
    return " ".join([*parts, daylight_text(scenario)]).rstrip()


def degrees_text(direction_deg: float) -> str:
    """As aircrews write it: `005°`, and `360°` for north."""
    return f"{round(direction_deg) % 360 or 360:03d}°"


def trip_title(trip: TripTimes) -> str:
    return "Flight home" if trip.is_flight_home else f"Trip {trip.number}"
