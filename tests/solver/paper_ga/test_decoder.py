"""The four steps of the decoder, and equation 26."""

import numpy as np
import pytest

from heliplanner_gui.solver.paper_ga.arrays import CUT, scratch_for
from heliplanner_gui.solver.paper_ga.crossover import random_chromosome
from heliplanner_gui.solver.paper_ga.decoder import evaluate
from heliplanner_gui.solver.paper_ga.encoding import encode
from heliplanner_gui.solver.paper_ga.planning import plan_of, trips_of
from tests.support.cases import case, paper_mission
from tests.support.random_scenarios import random_scenario
from tests.support.simple import at, line_scenario


def genes_by_group(encoding):
    return {(point.id, level.id): gene for gene, (point, level, _) in enumerate(encoding.groups)}


def chromosome_of(encoding, routes):
    """`routes` has, for each helicopter, trips of (point, level)."""
    numbers, chromosome = genes_by_group(encoding), []
    for trips, room in zip(routes, encoding.problem.fleet["trips"], strict=True):
        for trip in [*trips, *[[]] * (room - len(trips))]:
            chromosome += [*(numbers[group] for group in trip), CUT]
    return np.array(chromosome, np.int32)


def decoded_sites(scenario, *trips):
    """The first helicopter's stops."""
    encoding = encode(scenario, 1.5)
    numbers = genes_by_group(encoding)
    timetable = plan_of(encoding, [[[numbers[group] for group in trip] for trip in trips]])
    return " ".join(stop.site.id for stop in timetable.routes[0].stops)


def fitness_of(encoding, chromosome):
    return evaluate(encoding.problem, chromosome, 10_000.0, scratch_for(encoding.problem))


def test_the_papers_trips_decode_to_its_hospitals_refuel_stops_and_loss():
    mission = paper_mission()
    encoding = encode(mission.scenario, 1.5)
    routes = [
        [[(stop.site.id, level) for stop in trip.stops for level in stop.load] for trip in route.trips]
        for route in mission.timetable.routes
    ]
    chromosome = chromosome_of(encoding, routes)
    assert fitness_of(encoding, chromosome) == (pytest.approx(253.49, abs=0.005), True)
    assert plan_of(encoding, trips_of(encoding.problem, chromosome)).plan.routes == mission.plan.routes


def test_groups_of_one_point_are_gathered_at_the_first_of_them():
    points = [at("P", 30, victims={"red": 1, "green": 1}), at("Q", 40, victims={"green": 1})]
    encoding = encode(line_scenario(rescue_points=points), 1.5)
    chromosome = chromosome_of(encoding, [[[("P", "green"), ("Q", "green"), ("P", "red")]], []])
    fitness_of(encoding, chromosome)
    assert (
        chromosome.tolist() == chromosome_of(encoding, [[[("P", "green"), ("P", "red"), ("Q", "green")]], []]).tolist()
    )


def test_the_hospital_lies_on_the_way_to_the_next_trip_but_nearest_after_the_last():
    points = [at("P", 30, victims={"red": 2}), at("Q", 5, victims={"green": 2})]
    scenario = line_scenario(rescue_points=points, hospitals=[at("East", 34), at("Middle", 20), at("West", 2)])
    assert decoded_sites(scenario, [("P", "red")], [("Q", "green")]) == "P Middle Q West"


def test_a_refuel_stop_goes_before_a_point_and_never_between_its_groups():
    points = [at("Q", 40, hover=True, victims={"red": 2, "green": 2})]
    trip = [("Q", "red"), ("Q", "green")]
    stations = [at("R", 20)]
    # 200 L there, 100 + 40 L of hoisting and 100 L to R, above the reserve of 100 L.
    for fuel_l, expected in (541, "Q R H"), (539, "R Q H"):
        scenario = line_scenario(
            helicopter={"fuel_l": fuel_l},
            rescue_points=points,
            refuel_stations=stations,
            bases=[at("B", 0, fuel=False)],
        )
        assert decoded_sites(scenario, trip) == expected


def test_the_nearest_station_serves_when_the_one_on_the_way_is_out_of_reach():
    keys = {
        "bases": [at("B", 0, fuel=False)],
        "refuel_stations": [at("Behind", -5), at("Ahead", 25)],
        "rescue_points": [at("P", 30, victims={"red": 2})],
    }
    assert decoded_sites(line_scenario(helicopter={"fuel_l": 230}, **keys), [("P", "red")]) == "Ahead P H"
    assert decoded_sites(line_scenario(helicopter={"fuel_l": 220}, **keys), [("P", "red")]) == "Behind P H"


def test_a_distant_point_is_reached_by_a_chain_of_stations():
    stations = [at("R1", 150), at("R2", 300)]
    scenario = line_scenario(refuel_stations=stations, rescue_points=[at("P", 350, victims={"red": 2})])
    assert decoded_sites(scenario, [("P", "red")]) == "R1 R2 P R2 R1 H"


def test_each_person_beyond_the_seats_costs_the_penalty():
    trip = [("P", "red"), ("Q", "green")]
    roomy, cramped = (encode(line_scenario(aircraft={"seats": seats}), 1.5) for seats in (4, 3))
    loss, feasible = fitness_of(roomy, chromosome_of(roomy, [[trip], []]))
    assert (loss, feasible) == (pytest.approx(2 * 12 * (74 - 45) / 60), True)
    assert fitness_of(cramped, chromosome_of(cramped, [[trip], []])) == (pytest.approx(loss + 10_000), False)


def test_a_fleet_with_no_trip_limit_gets_the_papers_four_trips_on_its_case():
    scenario = case("wenzhou")
    unlimited = scenario.replace(helicopters=[entry.replace(max_trips=None) for entry in scenario.helicopters])
    assert encode(unlimited, 1.5).problem.fleet["trips"].tolist() == [4, 4, 4]


def test_the_fitness_of_a_feasible_chromosome_is_the_timetables_loss():
    compared = 0
    for seed in range(60):
        encoding = encode(random_scenario(seed, points=3), 2)
        scratch = scratch_for(encoding.problem, seed)
        for _ in range(10 if encoding.groups else 0):
            random_chromosome(scratch.trial, scratch)
            fitness, feasible = evaluate(encoding.problem, scratch.trial, 10_000.0, scratch)
            if feasible:
                timetable = plan_of(encoding, trips_of(encoding.problem, scratch.trial))
                assert timetable.loss == pytest.approx(max(0, fitness), abs=1e-6)
                assert timetable.totals.evacuated == sum(group.people for group in encoding.groups)
                compared += 1
    assert compared > 100
