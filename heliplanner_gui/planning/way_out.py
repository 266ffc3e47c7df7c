"""The least bad way out for a helicopter that has to go somewhere, and may be unable to keep every rule.

It has to go somewhere if it has people aboard, is hovering, or must return to its base. Each likely way is flown on
paper, and the one that does the least `Harm` is taken. A way out loads nobody.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from math import inf
from typing import NamedTuple

from heliplanner_gui.model import rulebook
from heliplanner_gui.model.navigation import straight_min
from heliplanner_gui.model.performance import can_visit
from heliplanner_gui.model.plan import Route, Stop
from heliplanner_gui.model.records.sites import Hospital, Site
from heliplanner_gui.model.scenario import Scenario
from heliplanner_gui.model.timetable.check import route_violations
from heliplanner_gui.model.timetable.outset import Outset, outset_of
from heliplanner_gui.model.timetable.replay import replay
from heliplanner_gui.model.timetable.times import RouteTimes
from heliplanner_gui.planning.orders import route_for
from heliplanner_gui.planning.pads import with_pads_cleared
from heliplanner_gui.planning.refuelling import completed_route
from heliplanner_gui.text.messages import Message

LAST_FUEL_MIN = 5.0
"""A site counts as within reach only if the helicopter lands with fuel for this much cruise, or with its reserve."""
HOMEWARD_OVERRUN_MIN = 15.0
"""An empty helicopter flies home if that overruns its duty by no more than this, and otherwise stays where it is."""
MOST_HOSPITALS, MOST_LANDINGS, MOST_PUMPS, MOST_FORCED = 5, 6, 2, 2
"""Of each kind, only the nearest are tried. A forced landing may be at a site that is too small or too high."""

Beds = Mapping[tuple[str, str], int]
"""By hospital id and level id."""


class Harm(NamedTuple):
    """The worst first, so that the lesser harm is the smaller tuple. One on the ground can always stay there."""

    still_hovering: bool
    empty_l: float
    """What it lacks to get there at all."""
    beyond_the_aircraft: int
    """Faults of terrain, climb, mass and size."""
    dry_l: float
    """What it lacks to land with its last few minutes of fuel."""
    in_a_zone: bool
    stranded: int
    """People still aboard at the end."""
    reserve_l: float
    refuels_with_people: bool
    without_a_bed: int
    no_way_home: bool
    pad_taken: bool
    overrun_min: float
    """Of its duty, or of the daylight."""
    other: int
    not_home: bool


class WayOut(NamedTuple):
    route: Route
    harm: Harm
    why_not_on: str = ""
    """For one that stays where it is: what rules out the best flight."""


def must_move(outset: Outset) -> bool:
    return bool(outset.aboard) or outset.site.hover_only or _must_go_home(outset)


def way_out(scenario: Scenario, outset: Outset, briefed: str | None = None, promised: Beds | None = None) -> WayOut:
    """With people aboard it ends where they get off. `promised` beds are for those aboard other helicopters.

    The `briefed` hospital is kept if that does no harm. Otherwise, of ways that do equal harm, the quickest is taken.
    """
    ways = _Ways(scenario, outset, promised or {})

    def drawback(way: WayOut) -> tuple[Harm, bool, float]:
        last = replay(scenario, way.route).stops[-1]
        favoured = last.site.id == briefed if outset.aboard else last.site.has_fuel
        return way.harm, any(way.harm[:-1]) or not favoured, last.arrival_min

    flights, stay = list(ways.flights(briefed)), ways.weighed(route_for(scenario, outset, []))
    best = min(flights, key=drawback, default=None)
    if best and best.harm._replace(overrun_min=max(0.0, best.harm.overrun_min - HOMEWARD_OVERRUN_MIN)) < stay.harm:
        return best
    return stay._replace(why_not_on=ways.objection_to(best))


def _must_go_home(outset: Outset) -> bool:
    helicopter = outset.helicopter
    return helicopter.return_to_base and not outset.grounded and outset.site.id != helicopter.base


class _Ways:
    def __init__(self, scenario: Scenario, outset: Outset, promised: Beds) -> None:
        self._scenario, self._outset = scenario, outset
        self._aircraft = scenario.type_by_id[outset.helicopter.type]
        self._aboard: Counter[str] = Counter()
        for entry in outset.aboard:
            self._aboard[entry.level.id] += entry.people
        self._admitted = Counter(promised)
        padded = scenario.version > 1 and any(site.pads for site in scenario.sites.values())
        limited = outset.aboard and any(hospital.beds for hospital in scenario.hospitals)
        fleet = [outset_of(scenario, helicopter) for helicopter in scenario.helicopters] if padded or limited else []
        for delivery in (delivery for other in fleet for delivery in other.delivered):
            self._admitted[delivery.hospital.id, delivery.level.id] += delivery.people
        self._traffic = [
            Route(helicopter=other.helicopter.id, stops=other.stops)
            for other in fleet
            if padded and other.stops and other.helicopter.id != outset.helicopter.id
        ]

    def flights(self, briefed: str | None) -> Iterator[WayOut]:
        """Where it would have to wait for a pad, each comes both with the wait and without."""
        for route in self._routes(briefed):
            cleared = with_pads_cleared(self._scenario, [*self._traffic, route])[-1] if self._traffic else route
            yield self.weighed(cleared)
            if replay(self._scenario, cleared).end_min > replay(self._scenario, route).end_min + 0.01:
                yield self.weighed(route, pad_taken=True)

    def weighed(self, route: Route, pad_taken: bool = False) -> WayOut:
        times, rules = replay(self._scenario, route), Counter(v.rule for v in route_violations(self._scenario, route))
        last, lowest_l = times.stops[-1], self._lowest_l(times)
        last_fuel_l = min(times.reserve_l, rulebook.burn_l(LAST_FUEL_MIN, self._aircraft.cruise_lpm))
        overruns = rules.pop("duty", 0) + rules.pop("daylight", 0)
        del rules["aboard"]
        harm = Harm(
            still_hovering=last.site.hover_only,
            empty_l=max(0.0, -lowest_l),
            beyond_the_aircraft=sum(rules.pop(rule, 0) for rule in ("terrain", "climb", "mass", "size")),
            dry_l=max(0.0, last_fuel_l - lowest_l) if rules["fuel"] else 0.0,
            in_a_zone=bool(rules.pop("zone", 0)),
            stranded=last.people_aboard,
            reserve_l=times.reserve_l - lowest_l if rules.pop("fuel", 0) else 0.0,
            refuels_with_people=bool(rules.pop("refuel-aboard", 0)),
            without_a_bed=self._without_a_bed(last.site) if last.deliveries and not last.flown else 0,
            no_way_home=bool(rules.pop("way-home", 0)),
            pad_taken=pad_taken,
            overrun_min=max(0.1, last.departure_min - self._outset.duty_end_min) if overruns else 0.0,
            not_home=bool(rules.pop("base", 0)),
            other=rules.total(),
        )
        return WayOut(route, harm)

    def objection_to(self, way: WayOut | None) -> str:
        if way is None or way.harm.in_a_zone:
            return Message("breach.no_way" if self._scenario.hospitals else "breach.no_hospital")
        times, harm = replay(self._scenario, way.route), way.harm
        site = times.stops[-1].site.label
        masses = [stop.masses for stop in times.stops if stop.masses and not stop.flown]
        over_kg = max((max(m.takeoff_kg - m.takeoff_limit_kg, m.arrival_kg - m.limit_kg) for m in masses), default=0.0)
        if harm.beyond_the_aircraft:
            return (
                Message("breach.too_heavy", site=site, over_kg=over_kg) if over_kg >= 0.5 else Message("breach.no_way")
            )
        if harm.dry_l:
            return Message("breach.dry", site=site, short_l=max(1.0, harm.dry_l))
        if harm.reserve_l:
            return Message("breach.short", site=site, short_l=max(1.0, harm.reserve_l))
        if harm.overrun_min:
            return Message("breach.late", site=site, over_min=harm.overrun_min)
        return Message("breach.no_way")

    def _routes(self, briefed: str | None) -> Iterator[Route]:
        scenario, outset = self._scenario, self._outset
        one_way = outset._replace(helicopter=outset.helicopter.restated(return_to_base=False))
        pumps = self._nearest([site for site in scenario.fuel_sites if not isinstance(site, Hospital)], MOST_PUMPS)
        may_refuel = all(entry.level.refuel_aboard for entry in outset.aboard)
        for hospital in self._hospitals(briefed) if outset.aboard else ():
            yield route_for(scenario, outset, [Stop(site=hospital.id)])
            yield completed_route(scenario, one_way, [Stop(site=hospital.id)])
            for pump in () if may_refuel else pumps:
                yield route_for(scenario, outset, [Stop(site=pump.id), Stop(site=hospital.id)])
        if not outset.aboard and _must_go_home(outset):
            yield completed_route(scenario, outset, [Stop(site=outset.helicopter.base)])
        if outset.site.hover_only:
            grounds = [site for site in scenario.sites.values() if not site.hover_only]
            near = *self._nearest(scenario.fuel_sites, MOST_PUMPS), *self._nearest(grounds, MOST_LANDINGS)
            for site_id in {site.id: None for site in (*near, *self._nearest(grounds, MOST_FORCED, fit=False))}:
                yield route_for(scenario, outset, [Stop(site=site_id)])

    def _hospitals(self, briefed: str | None) -> list[Site]:
        """The briefed one, the nearest, and the nearest that have beds."""
        everywhere = self._scenario.hospitals
        with_beds = [hospital for hospital in everywhere if not self._without_a_bed(hospital)]
        chosen = [*self._nearest(everywhere, MOST_HOSPITALS), *self._nearest(with_beds, MOST_HOSPITALS)]
        return list({site.id: site for site in (*chosen, *(h for h in everywhere if h.id == briefed))}.values())

    def _nearest(self, sites: Sequence[Site], most: int, fit: bool = True) -> list[Site]:
        """Of those that are `fit` for it. Any at all if none is, since one that is hovering has to land."""
        scenario, aircraft, here = self._scenario, self._aircraft, self._outset.site.position
        usable = [site for site in sites if can_visit(scenario, aircraft, site)] if fit and scenario.version > 1 else []
        return sorted(usable or sites, key=lambda site: straight_min(scenario, aircraft, here, site.position))[:most]

    def _without_a_bed(self, site: Site) -> int:
        if not isinstance(site, Hospital) or site.id in self._scenario.full_hospitals:
            return self._aboard.total()
        free = {level: max(0, beds - self._admitted[site.id, level]) for level, beds in site.beds.items()}
        return sum(max(0, people - free.get(level, people)) for level, people in self._aboard.items())

    @staticmethod
    def _lowest_l(times: RouteTimes) -> float:
        return min((stop.lowest_fuel_l for stop in times.stops if not stop.flown), default=inf)
