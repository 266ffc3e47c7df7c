import sqlite3
from contextlib import closing

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from heliplanner_gui.drawing.ink import Ink, Type
from heliplanner_gui.drawing.map.ground_style import ground_colours, height_limits
from heliplanner_gui.drawing.map.printed.background import draw_background
from heliplanner_gui.drawing.map.printed.close_up import CloseUp
from heliplanner_gui.drawing.map.printed.framing import far_off
from heliplanner_gui.drawing.map.printed.ground import Projection
from heliplanner_gui.drawing.map.printed.map_file import MapFile
from heliplanner_gui.drawing.map.printed.route_map import StaticMap
from heliplanner_gui.drawing.map.printed.symbols import MapKey
from heliplanner_gui.geo.sphere import between
from heliplanner_gui.geo.tiles.tile_files import open_archive
from heliplanner_gui.model.editing import edits
from heliplanner_gui.model.plan import Stop
from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.model.timetable.waypoints import Waypoints
from heliplanner_gui.text.units import Display
from heliplanner_gui.ui.map.tiles.file_tiles import picture_of
from tests.support import map_terrain
from tests.support.cases import paper_mission
from tests.support.map_tiles import NORTH, picture, write_mbtiles
from tests.support.map_vectors import ADDRESS, SCHEMAS, coast, spot, write_vector_map
from tests.support.simple import at, line_scenario

pytestmark = pytest.mark.usefixtures("qapp")

BOX = QRectF(0, 0, 600, 400)
PAPER = ground_colours("paper")


def painted(draw):
    image = QImage(600, 400, QImage.Format.Format_RGB32)
    image.fill("white")
    with QPainter(image) as painter:
        draw(painter)
    return image


def background(around, map_file, scenario=None, span_deg=0.06):
    """Gives the colour at a position."""
    projection = Projection([around], BOX, span_deg)
    terrain, limits = (scenario.terrain, height_limits(scenario)) if scenario else (None, [])
    image = painted(lambda painter: draw_background(painter, projection, terrain, limits, Display(), map_file))
    return lambda position: image.pixelColor(projection.point(position).toPoint())


@pytest.fixture
def written(monkeypatch):
    """Every text that is drawn."""
    texts, draw = [], Type.draw
    monkeypatch.setattr(Type, "draw", lambda *given: texts.append(given[3]) or draw(*given))
    return texts


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_vector_map_is_the_background(schema, tmp_path):
    with MapFile(write_vector_map(tmp_path / "map.pmtiles", {ADDRESS: coast(schema)}), pytest.fail) as map_file:
        colour_at = background(spot("road"), map_file)
    expected = {"sea": "sea", "land": "land", "wood": "wood", "clearing": "land", "building": "building"}
    assert {name: colour_at(spot(name)).name() for name in expected} == {k: PAPER[v] for k, v in expected.items()}
    assert colour_at(spot("road")).lightness() < QColor(PAPER["land"]).lightness() - 30


def test_beyond_a_regional_maps_bounds_its_missing_sea_is_not_taken_for_land(tmp_path):
    path = write_vector_map(tmp_path / "map.mbtiles", {ADDRESS: coast("openmaptiles")})
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("INSERT INTO metadata VALUES ('bounds', ?)", (f"121,27,{spot('road')[0]},28",))
    with MapFile(path, pytest.fail) as map_file:
        colour_at = background(spot("road"), map_file)
    assert [colour_at(spot(name)).name() for name in ("land", "clearing")] == [PAPER["land"], PAPER["sea"]]
    with closing(open_archive(path)) as archive:
        for_window = QImage.fromData(picture_of(archive, ADDRESS, "light", 1)[0])
    assert [for_window.pixelColor(x, 100).alpha() for x in (300, 325)] == [255, 0]


def test_a_raster_map_is_the_background_where_it_has_tiles(tmp_path):
    with MapFile(write_mbtiles(tmp_path / "map", {ADDRESS: picture(NORTH)}), pytest.fail) as map_file:
        colour_at = background(spot("road"), map_file, span_deg=0.2)
    lon, lat = spot("road")
    assert colour_at((lon, lat)).green() < 80 < colour_at((lon, lat)).red()
    assert colour_at((lon + 0.1, lat)).name() == PAPER["sea"]


@pytest.mark.parametrize(
    ("tiles", "cause"),
    [
        ({ADDRESS: {"parcels": []}}, "unknown schema"),
        ({(0, 0, 0): coast("protomaps-4"), ADDRESS: b"\x1f\x8b cut"}, "damaged"),
        ({(0, 0, 0): picture(NORTH), ADDRESS: picture(NORTH)[:45]}, "not a whole picture"),
        ({(12, 5, 5): coast("protomaps-4")}, "has nothing for this mission's area"),
    ],
)
def test_a_map_that_cannot_be_used_is_reported_once_and_the_built_in_map_stands_in(tiles, cause, tmp_path):
    warnings = []
    with MapFile(write_vector_map(tmp_path / "district.mbtiles", tiles), warnings.append) as map_file:
        colours = [background(spot("road"), map_file)(spot("land")).name() for _ in range(2)]
    [warning] = warnings
    assert colours == [PAPER["sea"]] * 2
    assert all(part in warning for part in ("district.mbtiles", cause, "built-in map"))


def test_an_island_is_land_with_its_summit_tinted_and_its_void_marked():
    scenario = map_terrain.with_island(paper_mission().scenario)
    colour_at = background(map_terrain.SUMMIT, MapFile(None), scenario, span_deg=0.5)
    summit, shore, sea = map(colour_at, (map_terrain.SUMMIT, map_terrain.SHORE, map_terrain.OFFSHORE))
    assert sea.name() == PAPER["sea"]
    assert 0 <= shore.red() - shore.blue() < 25 < summit.red() - summit.blue()
    lon, lat = map_terrain.VOID
    stipple = {colour_at((lon + x / 700, lat + y / 700)).lightness() for x in range(6) for y in range(6)}
    assert min(stipple) < 200 < 254 < max(stipple)


def test_the_key_gives_the_heights_of_the_tints_for_the_fleet_or_one_crew(written):
    def key_of(timetable, **keys):
        written.clear()
        key = MapKey(timetable, Ink.on_paper(), 600, display=Display(height_unit="ft"), **keys)
        painted(lambda painter: key.draw(painter, 0, 0))
        return [text for text in written if "igh" in text]

    mission = paper_mission()
    assert key_of(mission.timetable) == []
    scenario, low = map_terrain.with_island(mission.scenario), mission.timetable.routes[0].aircraft
    scenario = scenario.replace(aircraft_types=(*scenario.aircraft_types, low.replace(id="low", ceiling_m=1150)))
    timetable = mission.with_scenario(edits.update_record(scenario, "helicopters", "B-7327", type="low")).timetable
    unknown = ["Height unknown", "Heights unknown beyond"]
    assert key_of(timetable) == ["Too high for some: above 3,281 ft", "Too high to cross: above 6,562 ft", *unknown]
    assert key_of(timetable, route=timetable.routes[0]) == ["Too high to cross: above 3,281 ft", *unknown]


def test_a_far_off_site_is_pointed_to_and_shrinks_nothing(written):
    mission = paper_mission()
    assert far_off(mission.scenario.sites.values()) == []
    scenario = edits.add_site(mission.scenario, "rescue-point", (100, 28), name="Mistyped", victims={"severe": 1})
    for timetable in mission.timetable, mission.with_scenario(scenario).timetable:
        painted(lambda painter, shown=timetable: StaticMap(shown, Ink.on_paper(), Display()).draw(painter, BOX))
    first_scale, second_scale = (text for text in written if text.endswith(" km"))
    assert first_scale == second_scale
    assert any(text.startswith("Mistyped, 2,0") and text.endswith("km: left behind") for text in written)


@pytest.mark.parametrize(
    ("hospital_min", "point_min", "off_the_map"), [(1, 12, []), (1, 60, []), (12, 1, []), (60, 1, ["H"])]
)
def test_a_map_keeps_its_only_rescue_point_and_all_within_a_short_flight(hospital_min, point_min, off_the_map):
    sites = {"hospitals": [at("H", hospital_min)], "rescue_points": [at("P", point_min)], "refuel_stations": []}
    assert [site.id for site in far_off(line_scenario(**sites).sites.values())] == off_the_map


def test_a_close_up_names_its_point_and_what_the_map_file_has_round_it(tmp_path, written):
    mission, (lon, lat) = paper_mission(), spot("village")
    scenario = edits.update_site(mission.scenario, "P6", name="Roof", lon=lon - 0.004, lat=lat + 0.004)
    timetable = mission.with_scenario(scenario).timetable
    route = next(route for route in timetable.routes if any(stop.site.id == "P6" for stop in route.stops))
    with MapFile(write_vector_map(tmp_path / "map.mbtiles", {ADDRESS: coast("openmaptiles")})) as map_file:
        crew = route, Waypoints(timetable)
        close_up = CloseUp(timetable, Ink.on_paper(), Display(), crew, scenario.sites["P6"], map_file)
        painted(lambda painter: close_up.draw(painter, QRectF(0, 0, 260, 180)))
    assert {"Roof", "Namunagaun नमुनागाउँ", "0.5 km", "Invented"} <= set(written)
    assert not any(text.startswith("P") for text in written)


def test_a_crews_map_shows_its_way_to_fuel_after_the_last_stop(written):
    mission = paper_mission()
    end, pump = mission.scenario.sites["H1"], mission.scenario.refuel_stations[0]
    lon, lat = between(end.position, pump.position, 0.5)
    scenario = edits.add_zone(
        mission.scenario.replace(refuel_stations=[pump]),
        [(lon - 0.02, lat - 0.02), (lon + 0.02, lat - 0.02), (lon, lat + 0.03)],
    )
    flown = mission.plan.routes[0].replace(stops=[Stop(site="P6", load={"severe": 1}), Stop(site="H1")])
    timetable = Timetable(scenario, mission.plan.replace(routes=[flown]))
    route, waypoints = timetable.routes[0], Waypoints(timetable)
    painted(lambda painter: StaticMap(timetable, Ink.on_paper(), Display(), (route, waypoints)).draw(painter, BOX))
    assert waypoints.of_turn(waypoints.way_home(route).path[1]) in written
