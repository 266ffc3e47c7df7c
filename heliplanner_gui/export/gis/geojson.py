"""GeoJSON (RFC 7946): sites, no-fly zones, and a line for each leg."""

import json
from collections.abc import Callable, Iterator
from math import ceil, isfinite
from typing import Any

from heliplanner_gui.geo.meridian import cut_line, cut_polygon
from heliplanner_gui.model.records.sites import RescuePoint
from heliplanner_gui.model.scenario import Scenario
from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.model.timetable.times import RouteTimes, StopTimes
from heliplanner_gui.model.timetable.waypoints import Waypoints, status_of
from heliplanner_gui.model.timetable.wording import (
    heaviest_kg,
    known_elevation_m,
    least_altitude,
    notice_of,
    order_text,
    site_text,
    title_of,
)
from heliplanner_gui.text.units import Display

Feature = dict[str, Any]

_METRIC = Display()
_LEG_KINDS = "leg", "way-to-fuel"


def geojson_bytes(timetable: Timetable, route_colour: Callable[[int], str], notes: bool) -> bytes:
    """Always in the files' units. A warning is on each feature that it concerns, as GIS programs drop the rest."""
    features = [*_sites(timetable, notes), *_zones(timetable), *_legs(timetable, route_colour)]
    for properties in (feature["properties"] for feature in features):
        if own := timetable.warning_for(properties["helicopter"] if properties["kind"] in _LEG_KINDS else ""):
            properties["warning"] = own
    warning = {"warning": timetable.warning} if timetable.warning else {}
    about = {"name": title_of(timetable.scenario), "description": notice_of(timetable, None, _METRIC)} | warning
    text = json.dumps({"type": "FeatureCollection"} | about | {"features": features}, ensure_ascii=False)
    return text.replace("<", "\\u003c").encode() + b"\n"  # So that it is safe to paste into a web page.


def _sites(timetable: Timetable, notes: bool) -> Iterator[Feature]:
    scenario = timetable.scenario
    for site in scenario.sites.values():
        properties = {"kind": site.kind, "id": site.id, "name": site.label, "description": site_text(scenario, site)}
        own: dict[str, Any] = {"fuel": site.has_fuel}
        if isinstance(site, RescuePoint):
            own = {level: site.victims.get(level, 0) for level in scenario.level_by_id} | {"hover": site.hover}
        own |= _given(
            elevation_m=known_elevation_m(scenario, site),
            pads=site.pads,
            max_length_m=site.max_length_m,
            fuel_needed_l=ceil(timetable.fuel_needed_l.get(site.id, 0.0)) or None,
            notes=site.notes if notes and site.notes else None,
        )
        yield _feature("Point", [site.position], properties | own | properties)


def _zones(timetable: Timetable) -> Iterator[Feature]:
    for zone in timetable.scenario.no_fly_zones:
        if pieces := cut_polygon(zone.polygon):
            yield _feature("Polygon", pieces, {"kind": "no-fly-zone", "id": zone.id, "name": zone.label})


def _legs(timetable: Timetable, route_colour: Callable[[int], str]) -> Iterator[Feature]:
    scenario, waypoints = timetable.scenario, Waypoints(timetable)
    for index, route in enumerate(timetable.routes):
        way = waypoints.way_home(route)
        for stop in (*route.stops, *([way] if way else ())):
            properties = {
                "kind": _LEG_KINDS[stop is way],
                "name": f"{route.helicopter.label}: {stop.origin.label} to {stop.site.label}",
                "description": order_text(scenario, route, stop, _METRIC),
                "helicopter": route.helicopter.id,
                "trip": stop.trip,
                "from": stop.origin.id,
                "to": stop.site.id,
                "status": "if needed" if stop is way else status_of(scenario, stop),
                "distance_km": round(stop.distance_km, 3),
                "takeoff_min": round(stop.takeoff_min, 2),
                "arrival_min": round(stop.arrival_min, 2),
                "arrival_fuel_l": round(stop.arrival_fuel_l, 1),
                "stroke": route_colour(index),
            }
            yield _feature("LineString", cut_line(stop.path), properties | _heights_and_mass(scenario, route, stop))


def _heights_and_mass(scenario: Scenario, route: RouteTimes, stop: StopTimes) -> dict[str, Any]:
    vertical, masses = stop.vertical, stop.masses
    return _given(
        least_altitude_m=least_altitude(scenario, route.aircraft, stop, _METRIC),
        heights_checked=vertical.checked if scenario.terrain else None,
        climb_min=round(vertical.climb_min, 2) or None,
        hold_min=round(vertical.hold_min, 2) or None,
        fill_to_l=round(stop.departure_fuel_l, 1) if stop.takes_fuel else None,
        mass_kg=round(heaviest_kg(masses)) if masses else None,
        limit_kg=round(masses.limit_kg) if masses and isfinite(masses.limit_kg) else None,
    )


def _given(**properties: Any) -> dict[str, Any]:
    return {key: value for key, value in properties.items() if value is not None}


def _feature(kind: str, parts: list[Any], properties: dict[str, Any]) -> Feature:
    many = len(parts) > 1
    geometry = {"type": f"Multi{kind}" if many else kind, "coordinates": parts if many else parts[0]}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
