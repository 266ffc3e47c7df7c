"""The rules that one leg, and the stop that it leads to, can break."""

from collections.abc import Iterator
from typing import Literal

from heliplanner_gui.model import rulebook
from heliplanner_gui.model.navigation import airspace_of, profile_of
from heliplanner_gui.model.performance import fits
from heliplanner_gui.model.plan import Stop
from heliplanner_gui.model.records.sites import RescuePoint
from heliplanner_gui.model.scenario import Scenario
from heliplanner_gui.model.timetable.times import TOLERANCE, RouteTimes, StopTimes
from heliplanner_gui.text.clock import clock
from heliplanner_gui.text.messages import Message

Rule = Literal[
    "zone", "wait", "report", "hoist", "seats", "stretchers", "fuel", "grounded", "aboard", "trips",
    "way-home", "duty", "history", "beds", "count", "route", "loss",
    "terrain", "climb", "mass", "size", "pads", "fill", "refuel-aboard", "base", "daylight",
]  # fmt: skip
Faults = Iterator[tuple[Rule, Message]]

HEIGHT_TOLERANCE_M, CLIMB_TOLERANCE_MIN, MASS_TOLERANCE_KG, FILL_TOLERANCE_L = 0.5, 0.1, 0.5, 0.01
"""What a plan may gain by writing its figures rounded."""


def leg_faults(scenario: Scenario, route: RouteTimes, row: StopTimes, stop: Stop) -> Faults:
    """Of the flight and of the fuel. `row` is `stop` as it was replayed."""
    if row.wait_min < -TOLERANCE or stop.hold_min < 0:
        yield "wait", Message("check.negative_wait", wait_min=min(row.wait_min, stop.hold_min))
    elif row.wait_min > TOLERANCE and row.origin.hover_only:
        yield "wait", Message("check.wait_in_the_air", wait_min=row.wait_min, origin=row.origin.label)
    if scenario.no_fly_zones:
        airspace = airspace_of(scenario)
        for zone in sorted({zone for part in row.segments for zone in airspace.zones_entered(part.start, part.end)}):
            yield "zone", Message("check.zone", origin=row.origin.label, zone=scenario.no_fly_zones[zone].label)
    yield from fuel_faults(route, row)
    if scenario.version > 1 or stop.climb_min:
        yield from _height_faults(scenario, route, row, stop)
    if not fits(route.aircraft, row.site):
        lengths = {"length": route.aircraft.length_m, "room": row.site.max_length_m}
        yield "size", Message("check.size", aircraft=route.aircraft.label, **lengths)
    if (masses := row.masses) and masses.takeoff_kg > masses.takeoff_limit_kg + MASS_TOLERANCE_KG:
        figures = {"mass_kg": masses.takeoff_kg, "limit_kg": masses.takeoff_limit_kg}
        yield "mass", Message("check.heavy_leaving", origin=row.origin.label, **figures)
    yield from arrival_mass_faults(row)


def fuel_faults(route: RouteTimes, row: StopTimes) -> Faults:
    if row.lowest_fuel_l < -TOLERANCE:
        yield "fuel", Message("check.empty", short_l=-row.lowest_fuel_l, reserve_l=route.reserve_l)
    elif row.lowest_fuel_l < route.reserve_l - TOLERANCE:
        yield "fuel", Message("check.fuel", lowest_l=row.lowest_fuel_l, reserve_l=route.reserve_l)


def arrival_mass_faults(row: StopTimes) -> Faults:
    if (masses := row.masses) and masses.arrival_kg > masses.limit_kg + MASS_TOLERANCE_KG:
        yield "mass", Message("check.heavy_arriving", mass_kg=masses.arrival_kg, limit_kg=masses.limit_kg)


def _height_faults(scenario: Scenario, route: RouteTimes, row: StopTimes, stop: Stop) -> Faults:
    """Figures that are short only of the exact ground, and not of a coarse reading, get a caution instead."""
    origin, terrain = row.origin.label, scenario.terrain
    for site in (row.origin, row.site):
        if scenario.elevation_m(site) is None:
            yield "terrain", Message("check.no_elevation", site=site.label)
            return
    needed = profile_of(scenario, route.aircraft, row.origin, row.site, stop.via)
    ceiling_m = scenario.ceiling_m(route.aircraft)
    if (
        terrain
        and not needed.known
        and None not in map(terrain.grid.height_m, (row.origin.position, row.site.position))
    ):
        yield "terrain", Message("check.unknown_ground", origin=origin)
    if needed.altitude_m > ceiling_m + HEIGHT_TOLERANCE_M:
        yield "terrain", Message("check.ceiling", origin=origin, needed_m=needed.altitude_m, ceiling_m=ceiling_m)
    if stop.climb_min >= max(0.0, needed.climb_min - CLIMB_TOLERANCE_MIN) and (
        stop.altitude_m is None or stop.altitude_m >= needed.altitude_m
    ):
        return
    coarse = profile_of(scenario, route.aircraft, row.origin, row.site, stop.via, sampled=True)
    if stop.altitude_m is not None and stop.altitude_m < coarse.altitude_m - HEIGHT_TOLERANCE_M:
        yield "terrain", Message("check.too_low", origin=origin, needed_m=needed.altitude_m, stated_m=stop.altitude_m)
    if stop.climb_min < max(0.0, coarse.climb_min - CLIMB_TOLERANCE_MIN):
        yield "climb", Message("check.climb", origin=origin, needed_min=needed.climb_min, stated_min=stop.climb_min)


def refuelling_faults(route: RouteTimes, row: StopTimes) -> Faults:
    arrival_l, filled_l, tank_l = row.lowest_fuel_l, row.departure_fuel_l, route.aircraft.tank_l
    if not arrival_l - FILL_TOLERANCE_L <= filled_l <= tank_l + TOLERANCE:
        yield "fill", Message("check.fill", arrival_l=arrival_l, filled_l=filled_l, tank_l=tank_l)
    for level in {entry.level.label: None for entry in row.aboard if not entry.level.refuel_aboard}:
        yield "refuel-aboard", Message("check.refuel_aboard", level=level)


def loading_faults(scenario: Scenario, route: RouteTimes, row: StopTimes) -> Faults:
    aircraft, site = route.aircraft, row.site
    if scenario.progress_of(route.helicopter.id).grounded:
        yield "grounded", Message("check.grounded")
    if isinstance(site, RescuePoint):
        early_min = rulebook.wait_for_call_min(row.arrival_min, site.reported_min)
        if early_min > TOLERANCE:
            yield (
                "report",
                Message("check.before_the_call", early_min=early_min, call=clock(scenario, site.reported_min)),
            )
    if site.hover_only and not aircraft.hoist:
        yield "hoist", Message("check.hoist", aircraft=aircraft.label)
    if row.people_aboard > aircraft.seats:
        yield "seats", Message("check.seats", people=row.people_aboard, seats=aircraft.seats)
    lying = sum(passengers.people for passengers in row.aboard if passengers.level.stretcher)
    if aircraft.stretchers is not None and lying > aircraft.stretchers:
        yield "stretchers", Message("check.stretchers", people=lying, places=aircraft.stretchers)
