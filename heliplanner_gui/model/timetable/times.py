"""The rows of a timetable: each segment, stop, trip and route with its times, fuel and people."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from heliplanner_gui.geo.sphere import LonLat, between
from heliplanner_gui.model import rulebook
from heliplanner_gui.model.plan import Stop
from heliplanner_gui.model.records.fleet import AircraftType, Helicopter
from heliplanner_gui.model.records.sites import Hospital, Site
from heliplanner_gui.model.scenario import Level

TOLERANCE = 1e-6
"""Litres or minutes by which rounding may overstep a limit."""
LEAST_FILL_L = 0.5
"""Less is what rounding leaves, and nothing to tell a crew."""

Activity = Literal["load", "hoist", "handover", "refuel", "stop"]


class Segment(NamedTuple):
    """One straight part of a leg."""

    start: LonLat
    end: LonLat
    distance_km: float
    track_deg: float
    start_min: float
    end_min: float
    end_fuel_l: float


class Passengers(NamedTuple):
    """People of one group who were loaded together."""

    point: Site
    level: Level
    people: int
    loaded_min: float
    due_min: float


class Delivery(NamedTuple):
    """Passengers, and when and where they reach hospital."""

    point: Site
    level: Level
    people: int
    loaded_min: float
    due_min: float
    helicopter: Helicopter
    trip: int
    hospital: Hospital
    arrival_min: float

    @property
    def late_min(self) -> float:
        late_min = rulebook.late_min(self.arrival_min, self.due_min)
        return late_min if late_min > TOLERANCE else 0.0

    @property
    def aboard_min(self) -> float:
        """From the start of their loading to the landing at hospital."""
        return self.arrival_min - self.loaded_min

    @property
    def loss(self) -> float:
        return self.people * self.level.loss_per_hour * self.late_min / 60


class Vertical(NamedTuple):
    """A leg's heights, and the minutes in the air that take it no further along its track."""

    altitude_m: float | None = None
    """The least altitude: the plan's figure, or the terrain's if that is higher. None with no terrain."""
    up_min: float = 0.0
    """Circling to gain height, straight after take-off."""
    down_min: float = 0.0
    """Circling to lose it, after the last segment."""
    hold_min: float = 0.0
    """Waiting for a pad, just before arriving."""
    checked: bool = False
    """All the ground under the leg is known."""
    short_min: float = 0.0
    """Climbing that the ground asks for, and the plan does not allow."""

    @property
    def climb_min(self) -> float:
        return self.up_min + self.down_min


class Masses(NamedTuple):
    """All-up masses, against the limits of the two sites."""

    takeoff_kg: float
    takeoff_limit_kg: float
    arrival_kg: float
    departure_kg: float
    """After loading, handing over, hoisting and refuelling."""
    limit_kg: float


class _StopFields(NamedTuple):
    position_in_route: int
    """Its index in the plan's list of stops."""
    trip: int
    """From 1. Stops after the last delivery count with the trip that would follow."""
    origin: Site
    site: Site
    segments: tuple[Segment, ...]
    wait_min: float
    """Shut down at `origin` before the take-off."""
    takeoff_min: float
    arrival_min: float
    departure_min: float
    """When the work here is done."""
    takeoff_fuel_l: float
    arrival_fuel_l: float
    lowest_fuel_l: float
    """After the work here, before any refuelling."""
    departure_fuel_l: float
    load: dict[str, int]
    """People taken on here, by level id, most urgent first, without zeros."""
    deliveries: tuple[Delivery, ...]
    aboard: tuple[Passengers, ...]
    """On leaving."""
    flown: bool
    """Done or under way, and so beyond change."""


class StopTimes(_StopFields):
    """A stop and the leg that leads to it. Programs unpack it, so later figures are attributes and not fields."""

    vertical: Vertical = Vertical()
    masses: Masses | None = None
    """None where mass limits nothing."""

    @property
    def fuel_taken_l(self) -> float:
        taken_l = self.departure_fuel_l - self.lowest_fuel_l
        return taken_l if self.site.has_fuel and taken_l > TOLERANCE else 0.0

    @property
    def takes_fuel(self) -> bool:
        return self.fuel_taken_l >= LEAST_FILL_L

    @property
    def activity(self) -> Activity:
        if self.load:
            return "hoist" if self.site.hover_only else "load"
        return "handover" if self.deliveries else "refuel" if self.site.has_fuel else "stop"

    @property
    def distance_km(self) -> float:
        return sum(segment.distance_km for segment in self.segments)

    @property
    def path(self) -> tuple[LonLat, ...]:
        """From the origin, through the turning points, to the site."""
        return (self.segments[0].start, *(segment.end for segment in self.segments))

    @property
    def people_aboard(self) -> int:
        return sum(passengers.people for passengers in self.aboard)


@dataclass(frozen=True)
class TripTimes:
    """The stops from one delivery to the next."""

    helicopter: Helicopter
    number: int
    stops: tuple[StopTimes, ...]
    pinned: bool

    @property
    def deliveries(self) -> tuple[Delivery, ...]:
        """Empty only for stops that trail the route's last delivery."""
        return self.stops[-1].deliveries

    @property
    def start_min(self) -> float:
        return self.stops[0].takeoff_min

    @property
    def arrival_min(self) -> float:
        return self.stops[-1].arrival_min

    @cached_property
    def people(self) -> int:
        return sum(sum(stop.load.values()) for stop in self.stops)

    @cached_property
    def late_people(self) -> int:
        return sum(delivery.people for delivery in self.deliveries if delivery.late_min)

    @cached_property
    def loss(self) -> float:
        return sum(delivery.loss for delivery in self.deliveries)

    @cached_property
    def worst_late_min(self) -> float:
        return max((delivery.late_min for delivery in self.deliveries), default=0.0)

    @property
    def begun(self) -> bool:
        return self.stops[0].flown

    @property
    def is_flight_home(self) -> bool:
        """The empty legs to its base that follow a helicopter's last delivery. They are shown with no number."""
        return not self.people and self.stops[-1].site.id == self.helicopter.base


@dataclass(frozen=True)
class RouteTimes:
    """One helicopter's mission; it has no stops if it stays at its base."""

    helicopter: Helicopter
    aircraft: AircraftType
    base: Site
    reserve_l: float
    start_fuel_l: float
    stops: tuple[StopTimes, ...]
    trips: tuple[TripTimes, ...]
    stated_way_home: Stop | None = None
    """As the plan gives it. `Timetable.way_home_of` works it out."""

    @property
    def end_min(self) -> float:
        return self.stops[-1].departure_min if self.stops else 0.0

    @cached_property
    def distance_km(self) -> float:
        return sum(stop.distance_km for stop in self.stops)

    @property
    def flying_min(self) -> float:
        """In cruise. Every plan that serves the same people hovers equally long."""
        return sum(stop.arrival_min - stop.takeoff_min for stop in self.stops)

    @cached_property
    def lifts_to_come(self) -> tuple[tuple[str, str], ...]:
        """The site id and level id of each load that is not yet flown or under way."""
        return tuple((stop.site.id, level) for stop in self.stops if not stop.flown for level in stop.load)

    def fuel_curve(self) -> list[tuple[float, float]]:
        """(minute, litres) at each change of slope."""
        curve = []
        for stop in self.stops:
            curve += [(stop.takeoff_min, stop.takeoff_fuel_l), (stop.arrival_min, stop.arrival_fuel_l)]
            if stop.lowest_fuel_l != stop.arrival_fuel_l:
                curve.append((stop.departure_min, stop.lowest_fuel_l))
            curve.append((stop.departure_min, stop.departure_fuel_l))
        return curve

    def position_at(self, minute: float) -> tuple[LonLat, float | None]:
        """Where the helicopter is, and its true track if it is on a leg."""
        for stop in self.stops:
            if minute <= stop.takeoff_min:
                return stop.origin.position, None
            for segment in stop.segments:
                if minute < segment.end_min:
                    share = max(0.0, minute - segment.start_min) / ((segment.end_min - segment.start_min) or 1.0)
                    return between(segment.start, segment.end, share), segment.track_deg
        return (self.stops[-1].site if self.stops else self.base).position, None
