"""Single phrases. A request is closed, and a landing allowed, only by words that can mean nothing else."""

import pytest

from heliplanner_gui.files.importers.language.answers import access_in, standing_of
from heliplanner_gui.files.importers.language.tallies import tally


@pytest.mark.parametrize(
    "text",
    [
        "Rescued by boat",
        "rescued 10:30",
        "Rescue completed",
        "Closed - duplicate",
        "all safe",
        "sudah dievakuasi",
        "Call cancelled",
        "Call done, rescued",
    ],
)
def test_words_that_close_a_request(text):
    assert standing_of(text) == "closed"


@pytest.mark.parametrize(
    "text",
    [
        *("to be rescued", "being rescued", "evacuation requested", "evacuating", "moved to roof", "safe for now"),
        *("transferred to navy", "rescue cancelled due to weather", "road closed", "2 rescued", "rescued?"),
        *("noch nicht gerettet", "wird evakuiert", "belum dievakuasi", "未解决"),
        *("Call completed", "callback done", "appel terminé", "llamada finalizada"),
    ],
)
def test_words_that_do_not(text):
    assert standing_of(text) != "closed"


@pytest.mark.parametrize(
    ("text", "access"),
    [
        ("too steep to land", "hoist"),
        ("cannot land field flooded", "hoist"),
        ("LZ not flooded", "land"),
        ("road blocked, heli can land", "land"),
        ("no (hoist)", "hoist"),
        ("steep, no flat ground", "doubt"),
        ("roof collapsed", None),
    ],
)
def test_what_a_remark_says_of_landing(text, access):
    assert access_in(text) == access


@pytest.mark.parametrize(
    ("text", "people"),
    [
        ("3 on roof", 3),
        ("1 man, 2 women and a baby", 4),
        ("3 people and 2 children", 5),
        ("5 people (2 children and 1 baby)", 5),
        ("House no 12, water 2 m deep, 7 persons since 2 days", 7),
        ("3 people rescued, 2 dead, 4 still waiting", 4),
        ("на крыше 4 человека, из них 2 детей", 4),
        ("flat no 12, 2 people", 2),
        ("二十三人被困", 23),
        ("man 65 with a broken leg, call 0170 555 0101", 0),
        ("Mother and 2 kids", 3),
        ("husband and wife", 2),
        ("me, my wife and 3 children", 5),
        ("elderly couple with baby", 3),
        ("pregnant woman + 2 children", 3),
        ("2 kids and their grandmother trapped on the roof", 3),
        ("woman 45 with 2 children", 3),
        ("me and 3 others", 4),
        ("2 red and 1 injured child", 3),
        ("2 red and 3 others", 5),
        ("5 people, 2 red, 3 others", 5),
        ("3 people and a baby", 4),
        ("1 injured woman and 2 kids", 3),
        ("mother and 2 injured children", 3),
        ("Mutter mit 2 Kindern", 3),
        ("madre y 2 niños", 3),
        ("мама с ребёнком", 2),
        ("妈妈和2个孩子", 3),
        ("5 people including mother and baby", 5),
        ("5 people, mother and baby need water", 5),
        ("1 child, girl, 5 years", 1),
        ("2 kids and father is missing", 2),
        ("spoke with mother", 0),
        ("man with 2 dogs", 0),
        ("man with 2 fractures", 0),
    ],
)
def test_head_counts_in_running_text(text, people):
    assert tally(text).people == people
