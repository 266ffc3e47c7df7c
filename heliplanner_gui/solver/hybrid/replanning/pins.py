"""Why a pinned trip can no longer hold."""

from collections import Counter
from collections.abc import Iterator, Sequence

from heliplanner_gui.model.head_counts import GroupKey, lifts_of
from heliplanner_gui.model.plan import Plan, Stop
from heliplanner_gui.model.records.sites import Hospital, RescuePoint
from heliplanner_gui.model.scenario import Scenario
from heliplanner_gui.model.timetable.breaches import without_remedy
from heliplanner_gui.model.timetable.check import Violation, route_violations
from heliplanner_gui.model.timetable.outset import Outset, outset_of
from heliplanner_gui.planning.refuelling import completed_route
from heliplanner_gui.solver.hybrid.briefed import Trip, stops_to_come, trips_to_come
from heliplanner_gui.text.messages import Message


def broken_pins(scenario: Scenario, start: Plan | None) -> dict[tuple[str, int], str]:
    """All that can be told with no flying, by helicopter id and trip number. Earlier pins have the first claim."""
    if not (start and any(stop.pinned for route in start.routes for stop in route.stops)):
        return {}
    outsets = [outset_of(scenario, helicopter) for helicopter in scenario.helicopters]
    claims, broken = _Claims(scenario, outsets), dict[tuple[str, int], str]()
    for outset in outsets:
        trips = trips_to_come(scenario, stops_to_come(start, outset.helicopter.id, outset), outset)
        trips_taken = outset.trips_done
        for turn, trip in enumerate(trips):
            carried = Counter[str]()
            for entry in outset.aboard if turn == 0 else ():
                carried[entry.level.id] += entry.people
            fault = claims.take(outset, trip, carried, trips_taken) if trip.pinned else None
            if fault:
                broken[outset.helicopter.id, trip.number] = fault
            trips_taken += bool(carried or (trip.pinned and not fault))
    return broken


def stops_of(trip: Trip) -> list[Stop]:
    return [*trip.pickups, Stop(site=trip.hospital, pinned=trip.pinned)] if trip.hospital else []


def flying_fault(scenario: Scenario, outset: Outset, required: Sequence[Stop]) -> str:
    """The rule that these stops break, even with the best refuelling."""
    violations = route_violations(scenario, completed_route(scenario, outset, required))
    return pin_fault(violations[0]) if violations else Message("pin.no_room")


def pin_fault(violation: Violation) -> Message:
    message = without_remedy(violation.message)
    if isinstance(message, Message) and "fault" in message.values:
        site, fault = message.values["site"], message.values["fault"]
        if fault.kind == "breach.empty":  # Nobody is flying it, so nobody has to land.
            return Message("pin.empty", site=site, short_l=fault.values["short_l"])
        return Message("pin.breaks", site=site, fault=fault)
    return Message("pin.no_room")


class _Claims:
    """The people and the beds that the flown stops, and the pins so far, have taken."""

    def __init__(self, scenario: Scenario, outsets: Sequence[Outset]) -> None:
        self._scenario = scenario
        self._lifted: Counter[GroupKey] = Counter()
        self._admitted: Counter[GroupKey] = Counter()
        for outset in outsets:
            self._lifted += lifts_of(outset.stops)
            for delivery in outset.delivered:
                self._admitted[delivery.hospital.id, delivery.level.id] += delivery.people

    def take(self, outset: Outset, trip: Trip, carried: Counter[str], trips_taken: int) -> Message | None:
        """The first fault of the trip. With none, its people and beds are now taken."""
        lifts, load = lifts_of(trip.pickups), carried.copy()
        for (_, level_id), people in lifts.items():
            load[level_id] += people
        fault = next(self._people_faults(lifts), None) or next(self._bed_faults(trip.hospital or "", load), None)
        fault = fault or (next(self._cabin_faults(outset, trip, load, trips_taken), None) if lifts else None)
        if fault is None:
            self._lifted += lifts
            self._admitted.update({(trip.hospital or "", level_id): people for level_id, people in load.items()})
        return fault

    def _people_faults(self, lifts: Counter[GroupKey]) -> Iterator[Message]:
        for (site_id, level_id), people in lifts.items():
            point, level = self._scenario.sites.get(site_id), self._scenario.level_by_id.get(level_id)
            who = {"people": people, "level": level.label if level else level_id}
            if not isinstance(point, RescuePoint):
                yield Message("pin.no_point", site=site_id, **who)
            elif people > (left := point.victims.get(level_id, 0) - self._lifted[site_id, level_id]):
                yield Message("pin.too_few", site=point.label, left=left, **who)

    def _bed_faults(self, hospital_id: str, load: Counter[str]) -> Iterator[Message]:
        hospital = self._scenario.sites.get(hospital_id)
        if not isinstance(hospital, Hospital):
            yield Message("pin.no_hospital", hospital=hospital_id)
            return
        if hospital.id in self._scenario.full_hospitals:
            yield Message("pin.full", hospital=hospital.label)
        for level_id, beds in hospital.beds.items():
            if load[level_id] and self._admitted[hospital.id, level_id] + load[level_id] > beds:
                yield Message("pin.no_beds", hospital=hospital.label, level=self._scenario.level_by_id[level_id].label)

    def _cabin_faults(self, outset: Outset, trip: Trip, load: Counter[str], trips_taken: int) -> Iterator[Message]:
        scenario, limit = self._scenario, outset.helicopter.max_trips
        aircraft = scenario.type_by_id[outset.helicopter.type]
        lying = sum(people for level_id, people in load.items() if scenario.level_by_id[level_id].stretcher)
        if outset.grounded:
            yield Message("pin.grounded")
        if limit is not None and trips_taken >= limit:
            yield Message("pin.trips", limit=limit)
        if load.total() > aircraft.seats:
            yield Message("pin.seats", people=load.total(), seats=aircraft.seats)
        if lying > aircraft.stretcher_places:
            yield Message("pin.stretchers", people=lying, places=aircraft.stretcher_places)
        if not aircraft.hoist and any(scenario.sites[stop.site].hover_only for stop in trip.pickups):
            yield Message("pin.hoist")
