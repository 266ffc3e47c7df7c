import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heliplanner_gui.errors import InputError
from heliplanner_gui.geo.notation.gcj02 import from_gcj02, to_gcj02
from heliplanner_gui.geo.notation.positions import NOTATION_NAMES, format_position, parse_position
from heliplanner_gui.geo.sphere import distance_km

WENZHOU = (120.852, 27.912222)
ROUNDING_M = {"dd": 1, "ddm": 14, "dms": 3, "mgrs": 2, "utm": 2}
positions = st.tuples(st.floats(-180, 180), st.floats(-90, 90))


@pytest.mark.parametrize(
    "text",
    [
        "27.912222, 120.852",
        "27,912222 120,852",
        "27,912222;120,852",
        "27,912222,120,852",
        "(+27.912222\t+120.852)",
        "27.912222N120.852E",
        "E 120.852 N 27.912222",
        "lon: 120.852 lat: 27.912222",
        "27°54.733'N 120°51.12'E",
        "n27º54,733´ e120º51,12´",
        "27°54'.733N 120°51'.12E",
        "27 54.733 120 51.12",
        "27°54′44″N, 120°51′07.2″E",
        "27°54’44”N 120°51’07,2”E",
        "27°54'44''N / 120°51'7.2''E",
        "27d54m44sN 120d51m07.2sE",
        "27 deg 54 min 44 sec North 120 deg 51 min 7.2 sec East",
        "27:54:44 120:51:07.2",
        "27-54-44N 120-51-07.2E",
        "275444N1205107E",
        "N2754.733 E12051.12",
        "2754.733,N,12051.12,E",
        "北纬27度54分44秒，东经120度51分7.2秒",
        "27°54'44\"K 120°51'7.2\"D",
        "K 27°54'44\" D 120°51'7.2\"",
        "27.91222 K, 120.85200 D",
        "２７．９１２２２２，１２０．８５２",
        "٢٧٫٩١٢٢٢٢ ١٢٠٫٨٥٢",
        "27°54′44″ с. ш. 120°51′07″ в. д.",
        "POINT (120.852 27.912222)",
        "geo:27.912222,120.852?z=12",
        "https://maps.example/place/@28.5,121.5,9z/data=!3d27.912222!4d120.852",
    ],
)
def test_every_way_of_writing_a_position_gives_the_same_place(text):
    assert distance_km(parse_position(text), WENZHOU) < 0.007


@pytest.mark.parametrize(
    "text", ["-0.5, -0.25", "−0,5 −0,25", "-0°30' -0°15'", "0 30 S 0 15 W", "W0°15' S0°30'", "0.5s 0.25w"]
)
def test_the_sign_survives_zero_degrees(text):
    assert parse_position(text) == (-0.25, -0.5)


@pytest.mark.parametrize(
    "text", ["18S UJ 23486 06483", "18suj2348606483", "18S 323486 4306483", "18N 323486mE 4306483mN"]
)
def test_grid_references_find_the_washington_monument(text):
    assert distance_km(parse_position(text), (-77.03524, 38.88947)) < 0.005


def test_utm_s_is_south_when_the_northing_is_not_in_band_s():
    assert distance_km(parse_position("56S 334901 6252289"), (151.2153, -33.8568)) < 0.01


def test_a_short_grid_reference_is_the_middle_of_its_square():
    assert distance_km(parse_position("18S UJ 234 064"), parse_position("18S 323450 4306450")) < 1e-6


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "Type a position"),
        ("120.852, 27.912", "swapped"),
        ("27.9, 190", "beyond 180"),
        ("27°61'N 120°E", "under 60"),
        ("-27.9N 120.8E", "both a minus sign and N"),
        ("27.9N 28.1S", "two latitudes"),
        ("48.1N 11.5O", "Write E or W"),
        ("27,5,85", "two ways"),
        ("338200 3064649", "metres"),
        ("27.5 85.3 1400", "not a latitude and a longitude"),
        ("45R UL 382 6467", "as many"),
        ("45R AA 38200 64671", "no square"),
        ("45C 338200 3064671", "band C"),
        ("19S 372792 4114918", "19 south"),
        ("61N 338200 3064671", "no zone 61"),
        ("nan, nan", "not"),
    ],
)
def test_a_wrong_or_ambiguous_position_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_position(text)


def test_rounding_carries_into_the_degrees():
    assert format_position((-7.9999999, 27.9999999), "ddm") == "28°00.00'N 008°00.00'W"
    assert format_position((-7.9999999, 27.9999999), "dms") == "28°00'00.0\"N 008°00'00.0\"W"


def test_gcj02_is_undone_only_when_asked_and_only_in_china():
    assert parse_position("39.90245, 116.42703") == (116.42703, 39.90245)
    assert distance_km(parse_position("39.90245, 116.42703", gcj02=True), (116.42079, 39.90105)) < 0.002
    assert parse_position("48.1, 11.5", gcj02=True) == (11.5, 48.1)


@given(st.floats(73, 136), st.floats(2, 55))
def test_gcj02_round_trips(lon, lat):
    assert distance_km(from_gcj02(to_gcj02((lon, lat))), (lon, lat)) < 1e-5


@settings(max_examples=400)
@given(positions, st.sampled_from(list(NOTATION_NAMES)), st.booleans())
def test_what_is_written_is_read_back(position, notation, decimal_commas):
    text = format_position(position, notation)
    assert (
        1000 * distance_km(parse_position(text.replace(".", ",") if decimal_commas else text), position)
        <= ROUNDING_M[notation]
    )


@settings(max_examples=600)
@given(st.text() | st.text("0123456789 .,;-+°'\"NSEWRUL²½٣", max_size=30))
def test_any_text_gives_a_position_or_an_input_error(text):
    try:
        lon, lat = parse_position(text)
    except InputError as error:
        assert "position" in str(error)
    else:
        assert abs(lon) <= 180 and abs(lat) <= 90
