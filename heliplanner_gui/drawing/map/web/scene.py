"""What the map page draws, as plain data in sections of keyed entries, and the changes from one scene to the next."""

from collections import Counter
from typing import Any

from heliplanner_gui.drawing.map.ground_style import TERRAIN_KEY, ground_colours, has_voids, height_limits
from heliplanner_gui.drawing.palette import BROKEN_COLOUR, level_colour, route_colour, route_dash
from heliplanner_gui.geo.basemap import CREDIT
from heliplanner_gui.geo.basemap.bounds import Bounds
from heliplanner_gui.model.records.sites import RefuelStation, RescuePoint
from heliplanner_gui.model.scenario import Scenario
from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.model.timetable.wording import count_of
from heliplanner_gui.text.direction import isolated
from heliplanner_gui.text.messages import Message
from heliplanner_gui.text.units import Display

Entries = dict[str, Any]
Scene = dict[str, Entries]


def build_scene(scenario: Scenario, timetable: Timetable | None, display: Display) -> Scene:
    wind = scenario.wind
    return {
        "sites": _sites(scenario, timetable),
        "zones": {zone.id: {"label": zone.label, "ring": zone.polygon} for zone in scenario.no_fly_zones},
        "routes": _routes(timetable) if timetable else {},
        "state": {
            "levels": [{"label": level.label, "colour": level_colour(i)} for i, level in enumerate(scenario.levels)],
            "extent": extent_of(scenario, timetable),
            "outOfDate": bool(timetable and timetable.out_of_date),
            "notice": _notice(timetable),
            "unit": {"name": display.distance_unit, "perKm": display.per_km},
            "credit": " · ".join(filter(None, (CREDIT, scenario.terrain.credit if scenario.terrain else ""))),
            "terrain": _terrain_key(scenario, display) if scenario.terrain else None,
            "wind": {
                "fromDeg": wind.from_deg,
                "text": f"{wind.from_deg % 360:03.0f}° {wind.speed_kmh * display.per_km:.0f} {display.speed_unit}",
            }
            if wind and wind.speed_kmh
            else None,
        },
    }


def changes(before: Scene, after: Scene) -> dict[str, list[tuple[str, Any]]]:
    """The entries that differ, by section. One that is gone has the value None."""
    found = {}
    for section, entries in after.items():
        old = before.get(section, {})
        if entries is not old:
            changed = [(key, value) for key, value in entries.items() if old.get(key) != value]
            if changed := changed + [(key, None) for key in old if key not in entries]:
                found[section] = changed
    return found


def extent_of(scenario: Scenario, timetable: Timetable | None) -> Bounds | None:
    """Round the sites and any detours; round the zones while there is nothing else."""
    positions = [site.position for site in scenario.sites.values()]
    if timetable and (scenario.no_fly_zones or scenario.terrain):
        positions += [turn for route in timetable.plan.routes for stop in route.stops for turn in stop.via]
    positions = positions or [corner for zone in scenario.no_fly_zones for corner in zone.polygon]
    return Bounds.around(positions, min_span_deg=0.05) if positions else None


def helicopters_at(timetable: Timetable | None, minute: float | None) -> list[tuple[str, Entries]] | None:
    """Where each helicopter is at the time slider's minute, or else at "now" once the operation is under way."""
    if timetable is None:
        return None
    minute = timetable.scenario.now_min or None if minute is None else minute
    if minute is None:
        return None
    found = []
    for route in timetable.routes:
        position, track_deg = route.position_at(minute)
        legs_done = sum(stop.arrival_min <= minute for stop in route.stops)
        found.append((route.helicopter.id, {"at": position, "track": track_deg, "legsDone": legs_done}))
    return found


def theme(dark: bool, panel: str, text: str, accent: str, family: str = "") -> Entries:
    """The colours, as `#rrggbb`, of the ground and of what lies over it."""
    own = {"dark": dark, "panel": panel, "text": text, "accent": accent, "broken": BROKEN_COLOUR, "family": family}
    return own | {"ground": ground_colours("dark" if dark else "light")}


def _terrain_key(scenario: Scenario, display: Display) -> Entries:
    return {
        "tints": [{"opacity": limit.opacity, "text": display.say(limit.text)} for limit in height_limits(scenario)],
        "unknown": has_voids(scenario) and TERRAIN_KEY["unknown"],
        "edge": TERRAIN_KEY["edge"],
        "unit": display.height_unit,
    }


def _sites(scenario: Scenario, timetable: Timetable | None) -> Entries:
    levels = [level.id for level in scenario.levels]
    sites: Entries = {}
    for site in scenario.sites.values():
        entry: Entries = {"kind": site.kind, "label": site.label, "at": site.position}
        if isinstance(site, RescuePoint):
            entry["victims"] = [(i, people) for i, level in enumerate(levels) if (people := site.victims.get(level))]
            entry["hover"] = site.hover
        else:
            entry["fuel"] = site.has_fuel
            entry["closed"] = site.id in scenario.full_hospitals or (isinstance(site, RefuelStation) and not site.fuel)
        sites[site.id] = entry
    if timetable:
        _mark(sites, timetable)
    return sites


def _mark(sites: Entries, timetable: Timetable) -> None:
    for left in timetable.left_behind:
        sites[left.point.id]["leftBehind"] = sites[left.point.id].get("leftBehind", 0) + left.people
    for violation in timetable.violations:
        # A head count that the plan does not know yet is marked well enough as people left behind.
        if violation.site in sites and not (violation.rule == "count" and "leftBehind" in sites[violation.site]):
            sites[violation.site]["broken"] = True
    if now_min := timetable.scenario.now_min:
        picked_up: Counter[str] = Counter()
        for stop in (stop for route in timetable.routes for stop in route.stops):
            if stop.flown and stop.load and stop.departure_min <= now_min:
                picked_up[stop.site.id] += sum(stop.load.values())
        for site_id, people in picked_up.items():
            sites[site_id]["done"] = people >= sum(count for _, count in sites[site_id].get("victims", ()))


def _routes(timetable: Timetable) -> Entries:
    """A leg is (trip, from, to, turning points, landed). It names its ends, so it follows a site that is dragged."""
    broken = {(violation.helicopter, violation.trip) for violation in timetable.violations}
    now_min = timetable.scenario.now_min
    routes = {}
    for order, route in enumerate(timetable.routes):
        trips = sum(bool(trip.deliveries) for trip in route.trips)
        routes[route.helicopter.id] = {
            "label": route.helicopter.label,
            "order": order,
            "colour": route_colour(order),
            "dash": route_dash(order),
            "summary": count_of(trips, "trip") if route.stops else "stays at its base",
            "broken": [trip.number for trip in route.trips if (route.helicopter.id, trip.number) in broken],
            "home": [trip.number for trip in route.trips if trip.is_flight_home],
            "legs": [
                (
                    stop.trip,
                    stop.origin.id,
                    stop.site.id,
                    stop.path[1:-1] if len(stop.segments) > 1 else (),
                    stop.flown and stop.arrival_min <= now_min,
                )
                for stop in route.stops
            ],
        }
    return routes


def _notice(timetable: Timetable | None) -> Entries | None:
    if timetable is None or not timetable.warning:
        return None
    faults = ["is out of date"] if timetable.out_of_date else []
    if timetable.faults:
        faults.append(f"breaks {count_of(len(timetable.faults), 'rule')}")
    if faults:
        return {"text": f"This plan {' and '.join(faults)}", "tone": "broken" if timetable.faults else "stale"}
    crews = [route.helicopter.label for route in timetable.routes if timetable.breaches_of(route.helicopter.id)]
    return {"text": isolated(Message("map.way_out", helicopters=", ".join(crews))), "tone": "broken"}
