"""The senses that the language files give words for. Each constant holds that sense's words in all languages.

Case and accents do not matter. `_` joins the words of a phrase, and a closing `*` stands for any ending.
"""

import tomllib

from heliplanner_gui.locations import RESOURCES

LANGUAGES: dict[str, dict[str, str]] = {
    path.stem: tomllib.loads(path.read_text("utf-8")) for path in sorted((RESOURCES / "languages").glob("*.toml"))
}
COMMON_LANGUAGE = "en"
"""Its words turn up in lists of every language."""

SENSES = {
    "Positions": "latitude longitude northing easting position utm_zone north south east west degrees minutes seconds",
    "Coordinates that are not WGS84": "shifted old_datum",
    "What names a row": "name place person region address identifier serial grouping",
    "What a list is of": "hospital refuel_station base zone rescue_point",
    "Other columns; `style` is a program's own bookkeeping": "contact notes time status request style",
    "Counting; `numbers` are written `three=3`": "total amount including plus numbers filler",
    "People who may need a flight; `population` mostly do not": "people trapped injured unhurt waiting population",
    "Groups that add up to all, and those that lie within them": "adults sexes part subset",
    "People in a list, and its `with`: `mother with baby and 2 others`": "individual further along",
    "What is counted but is nobody to fetch; a `measure` is never people": "gone family things measure",
    "How far a request has got; `agent` is the by of `rescued by boat`": "done closed open underway partly agent",
    "A telephone call, whose end is not the request's: `call completed`": "talk ended",
    "Injury levels": "level triage critical severe moderate delayed minor stretcher walking",
    "Grades, which are levels only where a level is asked for": "high medium low",
    "Beds": "beds free capacity occupied full",
    "Answers; a `hindrance` denies landing or fuel as a negation does": "yes no negation hindrance unsure",
    "Access": "hover landing ground roof fuel possible needed",
    "A site's figures": "elevation pads size radius diameter metres feet kilometres nautical_miles miles",
}


def words_for(*senses: str) -> str:
    return " ".join(words[sense] for sense in senses for words in LANGUAGES.values() if sense in words)


LATITUDE, LONGITUDE, POSITION = words_for("latitude"), words_for("longitude"), words_for("position")
NORTHING, EASTING, UTM_ZONE = words_for("northing"), words_for("easting"), words_for("utm_zone")
DEGREES, MINUTES, SECONDS = words_for("degrees"), words_for("minutes"), words_for("seconds")
ANGLE_PARTS = words_for("degrees", "minutes", "seconds")
NAME, PLACE, PERSON, REGION = words_for("name"), words_for("place"), words_for("person"), words_for("region")
IDENTIFIER, SERIAL, GROUPING = words_for("identifier"), words_for("serial"), words_for("grouping")
YES, NO, TOTAL = words_for("yes"), words_for("no"), words_for("total")
HEADINGS = words_for(
    *("latitude", "longitude", "northing", "easting", "position", "name", "place", "identifier", "address"),
    *("people", "injured", "level", "critical", "severe", "moderate", "minor", "hover", "adults", "part"),
    *("gone", "sexes", "stretcher", "walking"),
)
KINDS = {
    kind: words_for(kind.replace("-", "_")) for kind in ("hospital", "refuel-station", "base", "zone", "rescue-point")
}
