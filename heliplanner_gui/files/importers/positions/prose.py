"""A position somewhere in running text."""

import re
from typing import NamedTuple

from heliplanner_gui.errors import InputError
from heliplanner_gui.geo.notation.positions import parse_position
from heliplanner_gui.geo.sphere import LonLat

_DECIMAL = r"[-+]?\d{1,3}\.\d{2,}"
_COMMA_DECIMAL = r"[-+]?\d{1,3},\d{3,}"
_ANGLE = r"""\d{1,3}(?:[.,]\d+)? ?[°º]? ?(?:\d\d?(?:[.,]\d+)? ?['′’]? ?(?:\d\d?(?:[.,]\d+)? ?(?:["″”]|''|’’)?)?)?"""
_FORMS = re.compile(
    rf"https?://\S+|geo:\S+"
    rf"|(?<![\w.])(?:{_ANGLE} ?[NS][ ,;/]*{_ANGLE} ?[EW]\b|{_ANGLE} ?K[ ,;/]*{_ANGLE} ?D\b"
    rf"|[NS] ?{_ANGLE}[ ,;/]*[EW] ?{_ANGLE}(?<! ))"
    rf"|(?i:lat\w*)[ :=]*(?P<lat>{_DECIMAL})[ ,;/]*(?i:lo?ng?\w*)[ :=]*(?P<lon>{_DECIMAL})"
    rf"|(?<![0-9.,])(?:{_DECIMAL}°?(?: ?[,;/，] ?| +){_DECIMAL}°?"
    rf"|{_COMMA_DECIMAL}(?: ?[;/] ?|,? +){_COMMA_DECIMAL})(?!\.?\d)"
    r"|\b\d\d? ?[C-X] ?[A-Z]{2} ?(?:\d{5} ?\d{5}|\d{4} ?\d{4}|\d{3} ?\d{3})\b|\b\d\d?[C-X] \d{6} \d{7}\b"
)
_IN_A_LINK = re.compile(rf"[@=/]({_DECIMAL})(?:,|%2C)\+?({_DECIMAL})")
_WORTH_A_LOOK = re.compile(r"\d[.,]\d\d|[°º]|\d{3}|\d ?[NS]")


class Spotted(NamedTuple):
    position: LonLat
    start: int
    end: int


def find_position(text: str) -> Spotted | None:
    """The first that can be read. A pair whose first number is beyond 90 has its longitude first."""
    for found in _FORMS.finditer(text[:2_000]) if _WORTH_A_LOOK.search(text) else ():
        readings = [f"{found['lat']} {found['lon']}" if found["lat"] else found[0].replace("，", ",")]
        if linked := _IN_A_LINK.search(found[0]):
            readings.append(f"{linked[1]} {linked[2]}")
        elif len(pair := re.findall(_DECIMAL, found[0])) == 2:
            readings.append(f"{pair[1]} {pair[0]}")
        for reading in readings:
            try:
                return Spotted(parse_position(reading), *found.span())
            except InputError:
                continue
    return None
