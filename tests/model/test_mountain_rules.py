"""The timetable's check of rules 9 to 13, `refuel_aboard` and `return_to_base`."""

import pytest

from heliplanner_gui.model import rulebook
from heliplanner_gui.model.plan import Plan, Route, Stop
from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.model.timetable.changes import compare
from tests.support.ridge import ridge, weighed_scenario, with_level, with_site
from tests.support.simple import at, line_scenario, plan_of, rules_broken


def flown(scenario, text="P:red=2 H", first=(), **route_keys):
    """K's route, with keys for its first stop. Even level ground asks for a moment's climb to the clearance."""
    stops = plan_of(K=text).routes[0].stops
    stops = [stop.replace(climb_min=0.25) for stop in stops] if scenario.terrain else stops
    route = Route(helicopter="K", stops=(stops[0].replace(**dict(first)), *stops[1:]), **route_keys)
    return Timetable(scenario.replace(rescue_points=scenario.rescue_points[:1]), Plan(routes=[route]))


def test_density_altitude_is_that_of_the_worked_example():
    assert rulebook.density_altitude_m(3000, 19.5) == pytest.approx(3675, abs=1)
    assert rulebook.density_altitude_m(3000, 0) == pytest.approx(3000, abs=0.1)


@pytest.mark.parametrize(("altitude_m", "kg"), [(-500, 3000), (1000, 3000), (2000, 2500), (3000, 2000), (3001, 0)])
def test_a_chart_is_level_below_its_first_point_and_ends_at_its_last(altitude_m, kg):
    assert rulebook.chart_kg([(1000, 3000), (3000, 2000)], altitude_m) == kg


def test_a_ridge_asks_for_its_height_the_clearance_and_the_time_to_climb():
    scenario = line_scenario(terrain=ridge(2350))
    assert "climb" in rules_broken(flown(scenario))
    way_home = Stop(site="R", climb_min=0.25)
    timetable = flown(scenario, first={"climb_min": 6}, way_home=way_home)
    leg = timetable.routes[0].stops[0]
    assert (rules_broken(timetable), leg.vertical.altitude_m, round(leg.vertical.up_min)) == ([], 2500, 6)
    assert (leg.arrival_min, leg.arrival_fuel_l) == pytest.approx((36, 1000 - 5 * 36))
    assert timetable.routes[0].position_at(5)[0] == (0, 0)


@pytest.mark.parametrize(
    ("keys", "first"),
    [
        ({"max_altitude_m": 2499}, {}),
        ({"aircraft": {"ceiling_m": 2499}}, {}),
        ({}, {"altitude_m": 2490}),
        ({"terrain": ridge(2350, void_minutes=3)}, {}),
    ],
)
def test_a_leg_keeps_under_the_ceiling_over_its_altitude_and_to_known_ground(keys, first):
    scenario = line_scenario(**{"terrain": ridge(2350)} | keys)
    assert rules_broken(flown(scenario, first={"climb_min": 6} | first)) == ["terrain"]


def test_a_site_beyond_the_terrain_needs_an_elevation_and_its_legs_are_marked():
    scenario = line_scenario(terrain=ridge(0), rescue_points=[at("P", 60, victims={"red": 2})])
    assert set(rules_broken(flown(scenario))) == {"terrain"}
    timetable = flown(with_site(scenario, "P", elevation_m=0))
    assert not timetable.violations and "unchecked-leg" in {caution.kind for caution in timetable.cautions}


def test_only_a_scenario_with_no_terrain_is_said_to_be_unchecked():
    kinds = [{c.kind for c in flown(line_scenario(**keys)).cautions} for keys in ({}, {"terrain": ridge(0)})]
    assert ["heights" in found for found in kinds] == [True, False]


def test_the_way_home_keeps_the_rules_of_a_leg():
    scenario = line_scenario(
        terrain=ridge(3000, minutes=15), max_altitude_m=2000, rescue_points=[at("P", 8, victims={"red": 2})]
    )
    assert flown(scenario).way_home_of("K").site.id == "B"
    assert set(rules_broken(flown(scenario, way_home=Stop(site="R", climb_min=30)))) == {"way-home"}


def test_mass_counts_fuel_and_people_against_the_chart_of_the_day():
    scenario = with_site(weighed_scenario({"hover_kg": [[0, 3000], [4000, 2600]]}), "P", elevation_m=1400)
    masses = flown(scenario).routes[0].stops[0].masses
    assert (masses.takeoff_kg, masses.arrival_kg, masses.departure_kg, masses.limit_kg) == pytest.approx(
        (2800, 2680, 2860, 2860), abs=0.1
    )
    hot = scenario.replace(isa_offset_c=20)
    assert [rules_broken(flown(*case)) for case in ([scenario], [hot])] == [[], ["mass"]]
    assert not flown(hot, start_fuel_l=800).violations


@pytest.mark.parametrize("helicopter", [{"fuel_l": 900}, {}])
def test_a_plan_cannot_choose_fuel_that_is_in_the_tank_or_beyond_it(helicopter):
    assert rules_broken(flown(line_scenario(helicopter=helicopter), start_fuel_l=800 if helicopter else 1001)) == [
        "fill"
    ]


@pytest.mark.parametrize(("fill_to_l", "rules"), [(900, []), (950, []), (899, ["fill"]), (1001, ["fill"])])
def test_a_fill_is_between_the_fuel_on_arrival_and_the_tank(fill_to_l, rules):
    timetable = flown(line_scenario(), "R P:red=2 H", {"fill_to_l": fill_to_l})
    assert rules_broken(timetable) == rules
    assert rules or sum(timetable.fuel_needed_l.values()) == pytest.approx(fill_to_l - 900)


def test_a_long_helicopter_may_hoist_where_it_may_not_land():
    scenario = with_site(line_scenario({"length_m": 16}), "P", max_length_m=14)
    assert [rules_broken(flown(with_site(scenario, "P", hover=hover))) for hover in (False, True)] == [["size"], []]


def test_some_people_may_not_be_aboard_for_refuelling():
    scenario = with_level(line_scenario(), refuel_aboard=False)
    assert [rules_broken(flown(scenario, text)) for text in ("P:red=2 R H", "R P:red=2 H")] == [["refuel-aboard"], []]


def test_duty_covers_the_flight_home():
    scenario = line_scenario(helicopter={"return_to_base": True, "duty_end_min": 55})
    assert [rules_broken(flown(scenario, text)) for text in ("P:red=2 H", "P:red=2 H B")] == [["base"], ["duty"]]


def test_a_fault_on_the_flight_home_names_no_trip_that_the_crew_sheet_lacks():
    scenario = line_scenario(helicopter={"return_to_base": True, "duty_end_min": 55})
    on_a_trip, homeward = (flown(scenario, text).violations[0].message for text in ("P:red=2 H", "P:red=2 H B"))
    assert ", trip 1, at H:" in on_a_trip
    assert ", flight home, at B:" in homeward


@pytest.mark.parametrize(
    ("second", "first_waits", "rules"),
    [({}, 0, ["pads"]), ({"wait_min": 4}, 0, []), ({"hold_min": 4}, 0, []), ({"wait_min": 4}, 1, ["pads"])],
)
def test_a_pad_is_taken_from_arrival_until_take_off(second, first_waits, rules):
    points = [at("P", 30, victims={"red": 2}, ground_min=4, pads=1)]
    routes = [
        Route(helicopter=name, stops=[Stop(site="P", load={"red": 1}, **keys), Stop(site="H", wait_min=wait_min)])
        for name, keys, wait_min in (("K", {}, first_waits), ("J", second, 0))
    ]
    assert rules_broken(Timetable(line_scenario(rescue_points=points), Plan(routes=routes))) == rules


def test_a_file_is_version_2_only_while_it_uses_a_key_of_that_version():
    scenario = line_scenario()
    padded = with_site(scenario, "P", pads=1)
    assert [entry.to_json()["version"] for entry in (scenario, padded, with_site(padded, "P", pads=None))] == [1, 2, 1]
    assert [flown(scenario, first=keys).plan.version for keys in ({}, {"hold_min": 1})] == [1, 2]


def test_a_crew_is_not_told_both_to_refuel_and_to_take_no_fuel():
    scenario = line_scenario()
    arrival_l = flown(scenario, "R P:red=2 H").routes[0].stops[0].arrival_fuel_l

    def orders(fill_to_l):
        return compare(None, flown(scenario, "R P:red=2 H", first={"fill_to_l": fill_to_l}))[0].orders[0]

    assert "refuel" not in orders(arrival_l + 1e-9) and "take no fuel" in orders(arrival_l + 1e-9)
    assert "R, refuel; fill to only" in orders(arrival_l + 20)


def test_fuel_below_the_reserve_is_not_given_as_a_negative_amount_above_it():
    messages = [violation.message for violation in flown(line_scenario(helicopter={"fuel_l": 260})).violations]
    assert any("it ends below its reserve, and the nearest fuel" in message for message in messages)
    assert not any("above its reserve" in message for message in messages)
