import pytest
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPalette

from heliplanner_gui.model.editing import edits
from heliplanner_gui.model.selection import Selection
from heliplanner_gui.text.units import Display
from heliplanner_gui.ui.map.search import find_places
from tests.support.cases import planned_case

SEA, LAND = (121.6, 27.4), (119.6, 28.3)
NASTY = "=1+1</script><img src=x onerror='window.ran=1'>{{7*7}}`${1}`"


def lit_trips(driver):
    driver.settle()
    return {
        tuple(trip) for trip in driver.js("heliMap.routes.legs.filter((leg) => leg.lit).map((l) => [l.id, l.trip])")
    }


def test_the_map_opens_on_the_scenario_with_land_sea_towns_scale_and_credit(driver, document):
    west, south, east, north = driver.js("heliMap.painter.view.bounds(0)")
    assert all(west < site.lon < east and south < site.lat < north for site in document.scenario.sites.values())
    assert north - south < 2
    driver.qtbot.waitUntil(lambda: driver.pixel(LAND).red() > driver.pixel(LAND).blue())
    assert driver.pixel(SEA).blue() > driver.pixel(SEA).red() + 20
    driver.wait_for("heliMap.towns.includes('Lishui')")
    assert "GeoNames" in driver.js("heliMap.controls.credit.textContent")

    document.set_display(Display(distance_unit="NM"))
    driver.settle()
    text, width = driver.js("[heliMap.controls.scale.textContent, heliMap.controls.scale.offsetWidth]")
    ends = f"[0, {width}].map((x) => heliMap.map.containerPointToLatLng([x, 300]))"
    metres = driver.js(f"heliMap.map.distance(...{ends})")
    assert int(text.removesuffix(" NM")) == pytest.approx(metres / 1852, rel=0.02)


def test_the_map_follows_the_palette_into_the_dark(driver, pane):
    palette = QPalette(QColor("#303030"))
    pane.setPalette(palette)
    driver.settle()
    driver.qtbot.waitUntil(lambda: driver.pixel(SEA).lightness() < 60 and driver.pixel(LAND).lightness() < 90)
    assert driver.js("getComputedStyle(heliMap.controls.legend).color") == "rgb(255, 255, 255)"


@pytest.mark.parametrize("width", [280, 400, 480])
def test_the_search_box_leaves_the_key_clear_on_a_narrow_map(driver, pane, width):
    pane.resize(width, 400)
    driver.js("document.querySelector('.key').open = true")
    driver.wait_for(f"innerWidth === {width}")
    box = driver.js(
        "(({ x, y, width, height }) => [x, y, width, height])(heliMap.controls.legend.getBoundingClientRect())"
    )
    assert not QRectF(*box).intersects(QRectF(pane.search_box.geometry()))


def test_selection_is_linked_both_ways_and_dims_the_rest(driver, document):
    every_trip = {(trip.helicopter.id, trip.number) for trip in document.timetable.trips}
    assert lit_trips(driver) == every_trip
    document.select(Selection("B-7357", 2))
    assert lit_trips(driver) == {("B-7357", 2)}
    stops = document.timetable.route_of("B-7357").trips[1].stops
    lit_sites = driver.js("heliMap.sites.marks.filter((mark) => mark.lit).map((mark) => mark.id)")
    assert set(lit_sites) == {stops[0].origin.id, *(stop.site.id for stop in stops)}

    driver.click(driver.middle_of(".fleet .row button"))
    assert document.selection == Selection("B-7327")
    driver.click(document.scenario.sites["P8"].position)
    assert document.selection == Selection(site="P8")
    driver.click(SEA)
    assert document.selection == Selection()
    driver.click(driver.middle_of(".fleet .row input"))
    assert lit_trips(driver) == {trip for trip in every_trip if trip[0] != "B-7327"}


def test_a_site_selected_elsewhere_is_brought_into_view_at_the_same_zoom(driver, document):
    driver.go_to(SEA, zoom=12)
    document.select(Selection(site="P1"))
    assert driver.looking_at() == pytest.approx((*document.scenario.sites["P1"].position, 12), abs=0.001)


def test_helicopters_follow_the_time_slider_and_their_past_legs_fade(driver, document):
    assert driver.js("heliMap.aircraft") == []
    route = document.timetable.routes[0]
    minute = (route.stops[2].takeoff_min + route.stops[2].arrival_min) / 2
    document.set_cursor(minute)
    expected = driver.point(route.position_at(minute)[0])
    boxes = {entry["target"]["helicopter"]: entry["box"] for entry in driver.js("heliMap.aircraft")}
    left, top, width, height = boxes[route.helicopter.id]
    assert (left + width / 2, top + height / 2) == pytest.approx((expected.x(), expected.y()), abs=1)
    assert driver.js(f"heliMap.routes.legs.filter((leg) => leg.past && leg.id === '{route.helicopter.id}').length") == 2


def test_pointing_gives_the_position_and_a_tooltip_in_which_a_name_stays_text(driver, pane, document):
    document.edit("Rename", lambda scenario: edits.update_site(scenario, "P8", name=NASTY))
    document.edit("Rename", lambda scenario: edits.update_record(scenario, "helicopters", "B-7327", name=NASTY))
    document.set_display(Display(notation="dd"))
    position, positions = document.scenario.sites["P8"].position, []
    pane.cursor_moved.connect(positions.append)
    driver.hover(position)
    driver.wait_for("!heliMap.host.tooltip.hidden")
    assert [float(part) for part in positions[-1].split(",")] == pytest.approx(position[::-1], abs=0.01)
    assert driver.js("heliMap.host.tooltip.querySelector('b').textContent") == NASTY
    assert driver.js("document.querySelector('.fleet span').textContent") == NASTY
    assert driver.js("[window.ran, document.images.length]") == [None, 0]


def test_a_crowd_is_drawn_as_dots_until_one_helicopter_is_picked(driver, document):
    def badges():
        driver.settle()
        return driver.js("heliMap.sites.marks.filter((mark) => mark.badge).map((mark) => mark.box)")

    document.reset(planned_case("p200-clustered"))
    assert badges() == []
    assert driver.js("heliMap.sites.marks.length") == len(document.scenario.sites)
    document.select(Selection("K3"))
    boxes = badges()
    assert len(boxes) > 3
    for index, (left, top, width, height) in enumerate(boxes):
        assert not any(
            left < other[0] + other[2]
            and other[0] < left + width
            and top < other[1] + other[3]
            and other[1] < top + height
            for other in boxes[:index]
        )


def test_a_burst_of_edits_is_one_small_message_and_a_hidden_map_catches_up(driver, pane, document):
    sent = []
    pane.channel.to_page.connect(lambda text: sent.append(text) if '"update"' in text else None)
    for name in "abc":
        document.edit("Rename", lambda scenario, name=name: edits.update_site(scenario, "P1", name=name))
    driver.settle()
    assert len(sent) == 1
    assert len(sent[0]) < 300
    pane.hide()
    for name in "def":
        document.edit("Rename", lambda scenario, name=name: edits.update_site(scenario, "P1", name=name))
        driver.js("0")
    pane.show()
    assert driver.sites()["P1"]["label"] == "f"


def test_the_search_box_goes_to_a_town_a_position_or_a_site(driver, pane, document, qtbot):
    def search(text):
        pane.search_box.clear()
        qtbot.keyClicks(pane.search_box, text)
        with qtbot.waitSignal(pane.search_box.chosen, timeout=30_000):
            qtbot.keyClick(pane.search_box, Qt.Key.Key_Return)
        return driver.looking_at()[:2]

    driver.wait_for("heliMap.towns.length")
    assert search("pokhara") == pytest.approx((83.97, 28.27), abs=0.1)
    assert search("45R UL 38200 64649") == pytest.approx((85.3591, 27.6966), abs=0.005)
    assert search("p7") == pytest.approx(document.scenario.sites["P7"].position, abs=0.005)
    assert document.selection == Selection(site="P7")
    for text, cause in ("qqqzzz", "No site or town"), ("95.123, 200.5", "beyond 90"):
        pane.search_box.setText(text)
        with qtbot.waitSignal(pane.message, timeout=30_000) as said:
            qtbot.keyClick(pane.search_box, Qt.Key.Key_Return)
        assert cause in said.args[0]


def test_a_site_of_exactly_that_name_is_suggested_before_others_and_before_towns(document):
    scenario = edits.update_site(document.scenario, "P9", name="Wenzhou")
    scenario = edits.update_site(scenario, "H1", name="Wenzhou General")
    places = find_places("wenzhou", scenario, Display(), None, towns=True)
    assert [place.site for place in places[:3]] == ["P9", "H1", None]


def test_the_buttons_zoom_and_fit(driver):
    fitted = driver.looking_at()
    driver.click(driver.middle_of(".buttons button"))
    driver.wait_for(f"heliMap.map.getZoom() === {fitted[2] + 1} && !heliMap.painter.zooming")
    driver.click(driver.middle_of(".buttons button:last-child"))
    assert driver.looking_at() == pytest.approx(fitted, abs=0.01)
