import random
import re

import pytest

from heliplanner_gui.model.editing import edits
from heliplanner_gui.model.live import recording
from heliplanner_gui.model.mission import Mission
from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.planning.manual import set_pinned
from heliplanner_gui.solver.hybrid.replanning.steadiness import with_briefed_routes
from tests.support.cases import case, planned_case
from tests.support.hybrid import alone, pinned_trips, planned, stops_text
from tests.support.random_scenarios import random_scenario
from tests.support.simple import at, line_scenario, plan_of, shuttle_plan


def replanned(mission, **keys):
    return planned(mission.scenario, start=mission.plan, **{"steady": True} | keys)


def pinned(scenario, route, trip=1):
    return set_pinned(Mission(scenario, plan_of(K=route)), "K", trip, True).plan


def under_way(minute, route="P:red=2 H", **keys):
    return recording.set_now(Mission(line_scenario(**keys), plan_of(K=route)), minute)


def carriers(timetable):
    return {(entry.point.id, entry.level.id): entry.helicopter.id for entry in timetable.deliveries}


@pytest.mark.parametrize("seed", range(20))
def test_pinned_trips_keep_their_helicopter_loads_order_and_hospital(seed):
    scenario, rng = random_scenario(seed, points=9, helicopters=3), random.Random(seed)
    mission = Mission(scenario, planned(scenario, iterations=0).plan)
    for trip in list(mission.timetable.trips):
        mission = set_pinned(mission, trip.helicopter.id, trip.number, rng.random() < 0.4)
    called = edits.add_site(scenario, "rescue-point", scenario.bases[0].position, victims={"L0": 2})
    assert pinned_trips(planned(called, start=mission.plan)) == pinned_trips(mission.timetable)


def test_other_trips_go_before_a_pinned_one_which_gets_the_refuel_stop_it_then_needs():
    scenario = alone(line_scenario({"tank_l": 500}))
    timetable = planned(scenario, start=pinned(scenario, "Q:green=2 H"))
    assert [stop.site for stop in timetable.plan.stops_of("K") if stop.site != "R"] == ["P", "H", "Q", "H"]
    assert pinned_trips(timetable) == {"K": [([("Q", {"green": 2})], "H")]}


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        (line_scenario({"seats": 1}), "it carries 2 people, with 1 seats"),
        (line_scenario({"hoist": False}), "it needs a hoist"),
        (line_scenario({"tank_l": 200}), "run out of fuel, 40.0 L short at R"),
        (line_scenario({"tank_l": 250}), "below the reserve"),
        (line_scenario(helicopter={"duty_end_min": 60}), "after its duty ends"),
        (line_scenario(helicopter={"max_trips": 0}), "limit is 0 trips"),
        (line_scenario(hospitals=[at("H", 10, beds={"green": 1})]), "H has too few green beds"),
        (line_scenario(hospitals=[at("G", 10)]), "H is no longer a hospital"),
        (line_scenario(operation={"full_hospitals": ["H"]}), "H is full"),
        (line_scenario(rescue_points=[at("Q", 40, victims={"green": 1})]), "where 1 are left to fetch"),
        (line_scenario(rescue_points=[]), "no longer a rescue point"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_pin_that_cannot_be_kept_is_released_with_the_reason(changed, words):
    timetable = planned(changed, start=pinned(line_scenario(), "Q:green=2 H"))
    assert re.match(f"K: the pin on trip 1 is released, because .*{words}", timetable.cautions[0].message)
    assert pinned_trips(timetable) == {"K": [], "J": []}


def test_the_pins_of_a_helicopter_that_is_gone_are_released():
    timetable = planned(line_scenario(helicopters=[]), start=pinned(line_scenario(), "Q:green=2 H"))
    assert timetable.cautions[0].message == "The pins of K are released, because it is no longer in the fleet."


def test_only_the_pin_that_cannot_hold_is_released_and_the_notice_is_given_once():
    mission = Mission(line_scenario(), pinned(line_scenario(), "P:red=2 H Q:green=2 H"))
    timetable = planned(line_scenario({"hoist": False}), start=set_pinned(mission, "K", 2, True).plan)
    assert pinned_trips(timetable)["K"] == [([("P", {"red": 2})], "H")]
    assert [notice.text[:22] for notice in timetable.plan.notices] == ["K: the pin on trip 2 i"]
    assert planned(timetable.scenario, start=timetable.plan).plan.notices == ()


@pytest.mark.parametrize("seed", range(15))
def test_a_start_made_for_another_scenario_is_salvaged(seed):
    start = shuttle_plan(random_scenario(seed + 50, points=9, helicopters=4, levels=4, optional=False), seed)
    scenario = random_scenario(seed, points=7, helicopters=3)
    assert planned(scenario, start=start).score.unserved <= planned(scenario, iterations=0).score.unserved


@pytest.mark.parametrize("iterations", [0, 300])
def test_the_result_is_never_worse_than_a_valid_start(iterations):
    mission = planned_case("p30-clustered")
    assert replanned(mission, steady=False, iterations=iterations).score <= mission.timetable.score


def test_briefed_crews_keep_their_plan_when_nothing_has_changed():
    mission = recording.set_now(Mission(case("p13"), planned(case("p13"), iterations=0).plan), 20)
    assert replanned(mission).plan == mission.plan


def test_briefed_crews_keep_their_routes_when_the_gain_is_trivial():
    scenario = line_scenario(rescue_points=[at("P", 30, victims={"red": 2})], bases=[at("B", 0), at("C", 1)])
    nearer = edits.update_record(scenario, "helicopters", "J", base="C")
    mission = Mission(nearer, plan_of(K="P:red=2 H").replace(scenario_digest=scenario.digest))
    assert stops_text(replanned(mission), "K") == "P H"
    assert stops_text(replanned(mission, steady=False), "J") == "P H"


def test_a_crew_that_a_change_does_not_concern_keeps_its_hospital():
    scenario = line_scenario(hospitals=[at("H", 10), at("G", 11)])
    assert stops_text(replanned(Mission(scenario, plan_of(K="P:red=2 H"))), "K") == "P H"
    assert stops_text(replanned(Mission(scenario, plan_of(K="P:red=2 H")), steady=False), "K") == "P G"


def test_a_new_call_moves_fewer_groups_when_crews_are_briefed():
    before = recording.set_now(planned_case("p30-clustered"), 10)
    mission = recording.record_call(before, before.scenario.rescue_points[0].position, {"severe": 3})
    briefed = carriers(before.timetable).items()
    steady, free = (
        len(briefed - carriers(replanned(mission, steady=s, iterations=8000)).items()) for s in (True, False)
    )
    assert steady <= min(free, 8)


@pytest.mark.parametrize("seed", range(40))
def test_a_replan_keeps_the_past_and_delivers_those_aboard(seed):
    scenario, rng = random_scenario(seed, points=8, helicopters=3), random.Random(seed)
    spare = scenario.hospitals[0].replace(id="spare", beds={})
    scenario = scenario.replace(
        hospitals=[
            *scenario.hospitals,
            spare,
            *(site.replace(id=f"{site.id}b", beds={}) for site in scenario.hospitals),
        ],
        helicopters=[entry.replace(duty_end_min=None) for entry in scenario.helicopters],
    )
    mission = Mission(scenario, planned(scenario, iterations=200).plan)
    for minute in sorted(rng.sample(range(5, 120), 2)):
        mission = recording.set_now(mission, minute)
        mission = recording.record_call(
            mission, rng.choice(scenario.rescue_points).position, {"L0": 2}, hover=seed % 2 == 0
        )
        mission = recording.set_grounded(mission, rng.choice(scenario.helicopters).id, True)
        mission = recording.set_hospital_full(mission, "H0", True)
        timetable = replanned(mission, iterations=400)
        for route in timetable.routes:
            assert sum(stop.flown for stop in route.stops) == len(
                mission.scenario.progress_of(route.helicopter.id).stops
            )
            assert not route.stops or not (route.stops[-1].aboard or route.stops[-1].site.hover_only)
        mission = mission.with_plan(timetable.plan)


def test_a_grounded_helicopter_past_its_trip_limit_still_delivers_and_loads_nobody():
    mission = recording.set_grounded(under_way(31, "P:red=2 Q:green=2 H", rescue_points=SLOW_P), "K", True)
    mission = mission.with_scenario(edits.update_record(mission.scenario, "helicopters", "K", max_trips=0))
    timetable = replanned(mission)
    assert (stops_text(timetable, "K"), stops_text(timetable, "J")) == ("P H", "Q H")


SLOW_P = [at("P", 30, victims={"red": 2}, ground_min=5), at("Q", 40, hover=True, victims={"green": 2})]


def test_a_helicopter_left_hovering_with_nothing_to_do_is_taken_on_to_land():
    mission = recording.set_grounded(under_way(20, "Q:green=2 H"), "K", True)
    assert stops_text(planned(mission.scenario), "K") == "Q R"


def test_idle_time_before_now_is_written_as_a_wait():
    mission = recording.set_now(Mission(alone(line_scenario()), plan_of()), 25)
    assert replanned(mission).plan.stops_of("K")[0].wait_min == 25


def test_beds_are_shared_so_that_every_load_in_the_air_has_one():
    hospitals = [at("H", 10, beds={"red": 2}), at("G", 5, beds={"green": 0})]
    points = [at("P", 30, victims={"red": 4, "green": 1})]
    scenario = line_scenario(hospitals=hospitals, rescue_points=points, keep_groups_together=False)
    mission = recording.set_now(Mission(scenario, plan_of(K="P:red=2 H", J="P:red=2,green=1 H")), 10)
    timetable = replanned(mission)
    assert (stops_text(timetable, "K"), stops_text(timetable, "J")) == ("P G", "P H")


def test_the_pinned_trip_under_way_is_flown_to_its_end():
    scenario = line_scenario(hospitals=[at("H", 10), at("G", 29)])
    mission = recording.set_now(Mission(scenario, pinned(scenario, "P:red=2 H")), 10)
    timetable = replanned(mission, steady=False)
    assert stops_text(timetable, "K") == "P H"
    assert Timetable(mission.scenario, timetable.plan).route_of("K").trips[0].pinned


def test_steadying_leaves_a_pinned_hospital_alone_though_a_like_trip_went_elsewhere():
    points = [at("P", 30, victims={"green": 2})]
    scenario = alone(line_scenario(hospitals=[at("H", 10), at("G", 29)], rescue_points=points))
    briefed = pinned(scenario, "P:green=1 H P:green=1 G")
    assert with_briefed_routes(scenario, briefed, briefed.routes) == list(briefed.routes)
