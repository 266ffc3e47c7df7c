"""Replanning always answers: the least bad way out, lighter loads, and a quick share of the simulated operations."""

import pytest

from heliplanner_gui import api
from heliplanner_gui.cli.main import main
from heliplanner_gui.model.editing import edits
from heliplanner_gui.model.live import recording
from heliplanner_gui.model.mission import Mission
from heliplanner_gui.model.plan import Route, Stop
from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.model.timetable.changes import compare
from heliplanner_gui.solver.hybrid import publishing
from tests.support.faults import fault, fault_path
from tests.support.hybrid import alone
from tests.support.ridge import ridge
from tests.support.simple import at, line_scenario, plan_of, sites_of
from tests.support.simulator import Simulation


def replanned(mission):
    after = api.replan(mission, iterations=400, threads=1)
    assert after.timetable.faults == () and not after.timetable.out_of_date
    return after


def under_way(minute, route="P:red=2 H", **keys):
    """K is at P from 30 to 35, with 850 L, and has 20 min to fly to H. R is half-way."""
    points = [at("P", 30, victims={"red": 2}, ground_min=5), at("Q", 40, hover=True, victims={"green": 2})]
    return recording.set_now(Mission(line_scenario(**{"rescue_points": points} | keys), plan_of(K=route)), minute)


def breaches(mission):
    return [(breach.helicopter, breach.rule) for breach in mission.timetable.breaches]


@pytest.mark.parametrize(
    ("name", "rule", "words"),
    [
        (
            "delay-stops-all-replanning",
            "way-home",
            "121.0 L above its reserve, but getting home to fuel at B takes 128",
        ),
        ("duty-overrun-stops-all-replanning", "duty", "finishes 0.5 min after its duty ends"),
    ],
)
def test_a_late_crew_is_flagged_alone_and_the_other_goes_to_the_new_call(name, rule, words):
    mission = replanned(fault(name))
    timetable = mission.timetable
    assert (sites_of(mission, "K1"), sites_of(mission, "K2"), breaches(mission)) == ("P1 H1", "P2 H1", [("K1", rule)])
    assert words in timetable.violations[0].message
    assert "CANNOT KEEP EVERY RULE" in timetable.warning_for("K1")
    assert timetable.warning_for("K2") == ""


def test_the_command_line_writes_the_plan_and_status_1_comes_before_3(tmp_path, capsys):
    mission, out = fault("duty-overrun-stops-all-replanning"), tmp_path / "plan.json"
    api.save_mission(api.report_grounded(mission, "K2"), tmp_path / "mission.json")
    assert main(["solve", str(tmp_path / "mission.json"), "--out", str(out), "--iterations", "100"]) == 1
    assert api.load_plan(out).unserved
    assert "0.5 min after its duty ends" in capsys.readouterr().out


def test_a_breach_stays_declared_as_the_clock_moves_but_not_after_an_edit():
    mission = replanned(fault("duty-overrun-stops-all-replanning"))
    assert breaches(api.set_now(mission, 10)) == [("K1", "duty")]
    assert [fault.rule for fault in api.report_delay(mission, "K1", 5).timetable.faults] == ["duty"]


def test_a_way_out_that_is_under_way_is_still_warned_of():
    flying = api.set_now(replanned(fault("duty-overrun-stops-all-replanning")), 20).timetable
    (warning,) = (caution for caution in flying.cautions if caution.kind == "under-way")
    assert (warning.helicopter, flying.violations) == ("K1", ())
    assert "0.5 min after its duty" in warning.message


def test_an_outbound_crew_loads_only_those_who_have_a_bed(tmp_path):
    name = "full-hospital-stops-replan-and-clock"
    mission = replanned(fault(name))
    assert [(stop.site, stop.load) for stop in mission.plan.stops_of("K1")] == [("P1", {"minor": 1}), ("H2", {})]
    assert (sites_of(mission, "K2"), mission.timetable.violations) == ("P2 H2", ())
    assert mission.timetable.cautions[0].message.startswith("K1 is to load only 1 minor at P1, not 2 minor.")
    assert api.set_now(mission, 60).timetable.totals.evacuated == 3
    assert api.set_now(fault(name), 60).scenario.now_min == 60
    api.save_plan(mission.plan.without("scenario_digest"), tmp_path / "plan.json")
    assert main(["check", str(fault_path(name)), str(tmp_path / "plan.json")]) == 0


def test_it_overruns_its_duty_sooner_than_it_touches_the_reserve():
    slow_pump = [at("R", 20, ground_min=15)]
    mission = under_way(32, helicopter={"duty_end_min": 60}, refuel_stations=slow_pump)
    after = replanned(recording.record_fuel(mission, "K", 180))
    assert (sites_of(after, "K"), breaches(after)) == ("P R H", [("K", "duty")])


def test_it_touches_the_reserve_only_as_far_as_the_nearest_hospital():
    mission = under_way(32, hospitals=[at("H", 10), at("G", 24)], refuel_stations=[])
    after = replanned(recording.record_fuel(mission, "K", 120))
    assert sites_of(after, "K") == "P G"
    assert after.timetable.breaches[0].message.endswith("fuel falls to 90.0 L, below the reserve of 100.0 L.")


def test_after_its_way_out_a_helicopter_with_fuel_is_used_again():
    mission = under_way(32, hospitals=[at("H", 10, fuel=True)], refuel_stations=[])
    after = replanned(recording.set_grounded(recording.record_fuel(mission, "K", 180), "J", True))
    assert (sites_of(after, "K"), breaches(after)) == ("P H Q H", [("K", "fuel")])


def test_with_no_hospital_in_reach_it_stays_on_the_ground_and_says_why():
    mission = under_way(32, refuel_stations=[])
    after = replanned(recording.record_fuel(Mission(alone(mission.scenario), mission.plan), "K", 90))
    assert (sites_of(after, "K"), breaches(after)) == ("P", [("K", "aboard")])
    assert "2 people aboard" in after.timetable.breaches[0].message
    assert "For the flight to H it is 35 L short" in after.timetable.breaches[0].message
    assert "K cannot go on" in after.plan.unserved[0].reason


def test_a_hovering_helicopter_with_no_hospital_in_reach_lands_at_the_nearest_ground():
    after = replanned(recording.record_fuel(under_way(44, "Q:green=2 H", refuel_stations=[]), "K", 130))
    assert sites_of(after, "K") == "Q P"
    assert sorted(breaches(after)) == [("K", "aboard"), ("K", "fuel"), ("K", "way-home")]


def test_it_hoists_only_as_many_as_its_reserve_allows():
    after = replanned(recording.record_fuel(under_way(39, "Q:green=2 H"), "K", 230))
    assert after.plan.stops_of("K")[0].load == {"green": 1}
    assert (breaches(after), after.timetable.totals.left_behind) == ([], 0)


def test_those_aboard_go_to_a_full_hospital_when_there_is_no_other():
    after = replanned(recording.set_hospital_full(under_way(32), "H", True))
    assert (sites_of(after, "K"), breaches(after)) == ("P H", [("K", "beds")])


def test_the_last_beds_go_to_those_aboard_and_not_to_those_yet_to_be_loaded():
    scenario = line_scenario(
        rescue_points=[at("P", 20, victims={"red": 2}, ground_min=9), at("Q", 40, victims={"red": 2})]
    )
    mission = recording.set_now(Mission(scenario, plan_of(K="Q:red=2 H", J="P:red=2 H")), 25)
    after = replanned(api.report_beds(mission, "H", "red", 3))
    assert [after.plan.stops_of(key)[0].load for key in "KJ"] == [{"red": 1}, {"red": 2}]
    assert breaches(after) == []


def test_a_no_fly_zone_over_it_keeps_it_on_the_ground():
    mission = under_way(32)
    lon = mission.scenario.sites["P"].lon
    zoned = edits.add_zone(mission.scenario, [(lon - 0.1, -0.1), (lon + 0.1, -0.1), (lon, 0.1)])
    after = replanned(mission.with_scenario(zoned))
    assert (sites_of(after, "K"), breaches(after)) == ("P", [("K", "aboard")])


def test_a_stop_before_the_search_still_gives_the_way_out():
    mission = fault("delay-stops-all-replanning")
    plan = api.solve(api.Request(mission.scenario, start=mission.plan, steady=True), should_stop=lambda: True).plan
    timetable = api.Timetable(mission.scenario, plan)
    assert (timetable.faults, [breach.rule for breach in timetable.breaches]) == ((), ["way-home"])


def test_a_grounded_empty_helicopter_has_no_further_leg():
    assert sites_of(replanned(fault("grounded-keeps-phantom-leg")), "K1") == "P1"


def test_a_crew_that_finds_nobody_is_not_sent_on_to_hospital():
    mission = under_way(10, rescue_points=[at("P", 30, victims={"red": 2})])
    assert sites_of(replanned(api.report_head_count(mission, "P", "red", 0)), "K") == "P"


def test_a_new_call_changes_no_other_crews_hospital_at_the_same_loss():
    mission = fault("new-orders-for-no-gain")
    after = replanned(mission).timetable
    assert [change.helicopter.id for change in compare(mission.timetable, after) if change.changed] == ["K4"]
    assert (after.loss, after.totals.left_behind) == (0, 0)


def test_a_draft_that_fails_its_check_is_logged_as_a_bug_and_a_sound_plan_is_given(monkeypatch, engine_bugs):
    never_delivered = [Route(helicopter="K", stops=[Stop(site="P", load={"red": 2})])]
    monkeypatch.setattr(publishing, "routes_of", lambda *_: never_delivered)
    mission = replanned(under_way(10))
    assert "ends with 2 people aboard" in engine_bugs[0].getMessage()
    assert (sites_of(mission, "K"), mission.timetable.violations) == ("P H", ())
    engine_bugs.clear()


@pytest.mark.parametrize("seed", range(14))
def test_a_simulated_operation_keeps_every_promise(seed):
    assert Simulation(seed, iterations=100).run()["replans"] == 6


@pytest.mark.parametrize(("late_min", "sites", "rule"), [(10, "P H B", "duty"), (30, "P H", "base")])
def test_it_flies_home_a_little_past_its_duty_but_not_much(late_min, sites, rule):
    mission = under_way(40, "P:red=2 H B", helicopter={"duty_end_min": 65, "return_to_base": True})
    after = replanned(api.report_delay(mission, "K", late_min))
    assert (sites_of(after, "K"), breaches(after)) == (sites, [("K", rule)])


def test_a_fuel_report_that_makes_it_too_heavy_lightens_the_load_or_keeps_it_down():
    heavy = {"aircraft": {"empty_kg": 2000, "max_kg": 2700}, "helicopter": {"fuel_l": 700}}
    outbound = replanned(api.report_fuel(under_way(29, **heavy), "K", 750))
    assert outbound.plan.stops_of("K")[0].load == {"red": 1}
    assert "too heavy" in outbound.plan.notices[0].text
    loaded = replanned(api.report_fuel(under_way(32, **heavy), "K", 750))
    assert (sites_of(loaded, "K"), breaches(loaded)) == ("P", [("K", "aboard")])
    assert "80 kg too heavy" in loaded.timetable.breaches[0].message


def test_after_a_delay_the_other_crew_waits_its_turn_for_the_pad():
    scenario = line_scenario(hospitals=[at("H", 10, pads=1, ground_min=10)])
    mission = recording.set_now(Mission(scenario, plan_of(K="P:red=2 H", J="Q:green=2 H")), 35)
    late = api.report_delay(mission, "K", 20)
    assert [fault.rule for fault in late.timetable.faults] == ["pads"]
    stays = replanned(late).timetable.pad_stays["H"]
    assert [(stay.helicopter.id, round(stay.start_min)) for stay in stays] == [("K", 70), ("J", 80)]


def test_a_call_beyond_the_terrain_is_left_with_a_reason_until_it_has_an_elevation():
    mission = recording.set_now(Mission(line_scenario(terrain=ridge(300)), plan_of(K="P:red=2 H")), 0)
    called = api.report_call(replanned(mission), (0.5, 0.6), {"red": 1}, "Farm", minute=5)
    (left,) = replanned(called).timetable.left_behind
    assert left.point.label == "Farm" and "elevation" in left.reason
    known = called.with_scenario(edits.update_record(called.scenario, "rescue_points", left.point.id, elevation_m=50))
    timetable = replanned(known).timetable
    assert not timetable.left_behind and "unchecked-leg" in {caution.kind for caution in timetable.cautions}


def test_a_crew_that_cannot_finish_its_leg_is_told_to_land_and_gets_no_negative_litres():
    timetable = replanned(api.report_fuel(under_way(10), "K", 40)).timetable
    warning = next(caution.message for caution in timetable.cautions if caution.kind == "under-way")
    assert "RUNS OUT OF FUEL, 60.0 L short" in warning and "must land sooner" in warning


def orders_for(before, route):
    """K's orders, were it given this route in place of its own."""
    return compare(before.timetable, Timetable(before.scenario, plan_of(K=route)))[0].orders


def test_orders_for_a_call_at_which_nobody_boards_say_what_follows():
    assert orders_for(under_way(10, "P H"), "P")[0].endswith("P, load nobody; stay at P.")
    assert "nobody" not in orders_for(under_way(10, "P H"), "P P:red=2 H")[0]
    assert orders_for(under_way(10, "Q H"), "Q P")[0].endswith("Q, load nobody; P, land at 50 min.")


@pytest.mark.parametrize(("trips", "words"), [(2, "Trip 2 is"), (3, "Trips 2 and 3 are"), (4, "Trips 2 to 4 are")])
def test_cancelled_trips_are_short_to_read_out(trips, words):
    before = under_way(10, " ".join(["P:red=1 H"] * trips), rescue_points=[at("P", 30, victims={"red": 4})])
    assert orders_for(before, "P:red=1 H") == (f"{words} cancelled. Stay at H.",)


@pytest.mark.parametrize(("fuel_l", "landing", "rule"), [(80, "P", "size"), (180, "H", "fuel")])
def test_a_hovering_helicopter_takes_too_small_a_site_only_sooner_than_run_out_of_fuel(fuel_l, landing, rule):
    """It ends its hoist with 60 L less. P is 2 min away, and H 22, at 5 L a minute."""
    points = [at("P", 30, max_length_m=10), at("Q", 32, hover=True, victims={"green": 3})]
    keys = {"aircraft": {"length_m": 13}, "rescue_points": points, "refuel_stations": []}
    after = replanned(recording.record_fuel(under_way(32, "Q:green=3 H", **keys), "K", fuel_l))
    assert sites_of(after, "K") == f"Q {landing}" and ("K", rule) in breaches(after)
    assert after.timetable.routes[0].stops[-1].lowest_fuel_l >= 0
