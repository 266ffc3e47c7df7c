"""A helicopter on its way to a rescue point can still be told to load fewer, so that it needs no bad way out."""

from typing import NamedTuple

from heliplanner_gui.model.records.fleet import Helicopter
from heliplanner_gui.model.scenario import Scenario
from heliplanner_gui.model.timetable.facts import with_load_ahead
from heliplanner_gui.model.timetable.outset import outset_of
from heliplanner_gui.planning.way_out import Beds, way_out
from heliplanner_gui.text.messages import Message


class _Danger(NamedTuple):
    """The harm that is worse than leaving people for another lift. Duty and the way home are not."""

    empty_l: float
    beyond_the_aircraft: int
    dry_l: float
    stranded: int
    hoisting_on_the_reserve_l: float
    without_a_bed: int


class Lightened(NamedTuple):
    scenario: Scenario
    why: str


def lightened(scenario: Scenario, helicopter: Helicopter, promised: Beds) -> Lightened | None:
    """With the most that it can load, the most urgent first, at no more danger than loading nobody.

    None if that is all that it was sent for, or if it has arrived.
    """
    stops = scenario.progress_of(helicopter.id).stops
    if not stops or not any(stops[-1].load.values()) or stops[-1].arrival_min <= scenario.now_min:
        return None
    ordered, hoists = stops[-1].load, scenario.sites[stops[-1].site].hover_only

    def danger(load: dict[str, int]) -> tuple[_Danger, str]:
        trial = with_load_ahead(scenario, helicopter.id, load)
        _, harm, objection = way_out(trial, outset_of(trial, helicopter), promised=promised)
        reserve_l = round(harm.reserve_l, 3) * hoists
        empty_l, dry_l = round(harm.empty_l, 3), round(harm.dry_l, 3)
        found = _Danger(empty_l, harm.beyond_the_aircraft, dry_l, harm.stranded, reserve_l, harm.without_a_bed)
        if harm.beyond_the_aircraft:
            objection = Message("breach.for_mass")
        return found, objection or Message("breach.for_fuel" if harm.dry_l or reserve_l else "breach.for_beds")

    (most, why), (least, _) = danger(ordered), danger({})
    if most <= least:
        return None
    load: dict[str, int] = {}
    for level in scenario.level_by_id:
        counts = range(ordered.get(level, 0), 0, -1)
        if people := next((count for count in counts if danger(load | {level: count})[0] <= least), 0):
            load[level] = people
    return Lightened(with_load_ahead(scenario, helicopter.id, load), why)
