"""The scenario's zones and wind, as the geometry that answers "how do I get there?"."""

from functools import lru_cache

from heliplanner_gui.geo.airspace import Airspace
from heliplanner_gui.geo.flight import Cruise
from heliplanner_gui.geo.router import Router
from heliplanner_gui.geo.sphere import LonLat
from heliplanner_gui.model.fleet import AircraftType
from heliplanner_gui.model.scenario import Scenario
from heliplanner_gui.model.sites import Site

Polygons = tuple[tuple[LonLat, ...], ...]


def airspace_of(scenario: Scenario) -> Airspace:
    """Zone indexes are those of `scenario.no_fly_zones`."""
    return _airspace(tuple(zone.polygon for zone in scenario.no_fly_zones))


def router_for(scenario: Scenario, aircraft: AircraftType) -> Router:
    """Shared between scenarios with the same zones and wind, so that an edit does not lose known legs."""
    wind = (scenario.wind.from_deg, scenario.wind.speed_kmh) if scenario.wind else ()
    return _router(airspace_of(scenario), Cruise(aircraft.cruise_kmh, *wind))


def way_home(scenario: Scenario, aircraft: AircraftType, site: Site) -> tuple[Site | None, float]:
    """The fuel site that is quickest to reach from `site`, and the litres to get there (rule 6).

    A scenario with no fuel site asks for none: (None, 0). Where zones bar the way it is (None, inf).
    """
    router = router_for(scenario, aircraft)
    nearest, least_min = None, float("inf")
    ranked = [(router.straight_minutes(site.position, pump.position), pump) for pump in scenario.fuel_sites]
    for straight_min, pump in sorted(ranked, key=lambda entry: entry[0]):
        if straight_min >= least_min:
            break
        minutes = router.leg(site.position, pump.position).minutes
        if minutes < least_min:
            nearest, least_min = pump, minutes
    if nearest is None:
        return None, least_min if ranked else 0.0
    return nearest, least_min * aircraft.cruise_burn_lph / 60


@lru_cache(maxsize=4)
def _airspace(polygons: Polygons) -> Airspace:
    return Airspace(polygons)


@lru_cache(maxsize=16)
def _router(airspace: Airspace, cruise: Cruise) -> Router:
    return Router(airspace, cruise)
