"""Latitudes and longitudes as people write them, alone or in pairs."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate, groupby
from operator import itemgetter
from typing import Literal, NamedTuple

from heliplanner_gui.errors import InputError

Axis = Literal["lat", "lon"]
MAX_LETTERS = 200


class Angle(NamedTuple):
    """Not yet checked against the range of its axis."""

    degrees: float
    axis: Axis | None = None
    """Known if it was written with a hemisphere or a label."""
    signed: bool = False
    """It was written with a sign or a hemisphere."""


class UnclearError(InputError):
    """The text is a coordinate, but a wrong or ambiguous one."""


_MARKS = str.maketrans(
    dict.fromkeys("º˚⁰ᵒ∘*^度도", "°")
    | dict.fromkeys("′’‘´`ʹʼ‛分분", "'")
    | dict.fromkeys("″”“„ʺ¨˝〃秒초", '"')
    | dict.fromkeys("−–—‒‐‑", "-")
    | dict.fromkeys("、،", ",")
    | dict.fromkeys("\u200b\u200e\u200f\u202a\u202b\u202c\ufeff()[]", " ")
    | {"٫": ".", "。": ".", "·": "."}
)
_WORDS = {
    "N": "n north nord norte 北纬 北緯 北 북위 сш с lu k kuzey",
    "S": "s south sud sur sul süd 南纬 南緯 南 남위 юш ю ls güney",
    "E": "e east est este leste ost 东经 東経 東經 东 東 동경 вд в bt doğu",
    "W": "w west ouest oeste ovest 西经 西経 西經 西 서경 зд з bb batı",
    "O": "o",
    "lat": "lat latitude latitud breite 纬度 緯度",
    "lon": "lon lng long longitude longitud länge 经度 経度",
    "°": "° d deg degree degrees",
    "'": "' m min minute minutes",
    '"': '" sec second seconds',
    ",": ", ; / |",
}
_MEANING = {word: meaning for meaning, words in _WORDS.items() for word in words.split()}
_AXES: dict[str, Axis] = {"N": "lat", "S": "lat", "E": "lon", "W": "lon", "lat": "lat", "lon": "lon"}
_UNITS = ("°", "'", '"')
_TOKEN = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)|[^\W\d_]+|[^\s:=_]")
_INNER_COMMA = re.compile(r"(?<=\d),(?=\d)")
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"([纬緯经経])°", r"\1度"),
        (r"""(?<=[°'"]) ?d$|(?<![a-z])d ?(?=[\d.,]+ ?°)""", " e "),  # Turkish doğu, where it cannot be degrees.
        (r"(\d ?k[ ,;/]+[\d.,]+) ?d$", r"\1e"),
        (r"^(k ?[\d.,]+[ ,;/]+)d", r"\1e"),
        (r"' ?'", '"'),
        (r"""(\d)(['"])(\.\d+)(?![\d.])""", r"\1\3\2"),  # The mariner's 54'.73
        (r"(?<![\d.])(\d{1,3})-(\d\d?)(?:-(\d\d?))?(?=(?:[.,]\d+)?(?:\s*[nsew]|\s|$))", r"\1 \2 \3"),
        (r"(\d) (?=[.,]\d+\s*(?:[nsew]|$))", r"\1"),
        (r"(\d) ?o(?= ?\d\d?(?:[.,]\d+)? ?')", r"\1°"),
        (r"(m\s*[\d.,]+)s", r'\1"'),
        (r"([сювз])\. ?([шд])\.?", r"\1\2"),
        (r"(?<=[a-z])\.(?!\d)", " "),
        (r"(^|[,;:]\s*)- +(?=\d)", r"\1-"),
    )
]


def parse_angle(text: str, axis: Axis) -> Angle:
    """One latitude or longitude. `axis` only settles how DDMM is read. Raises `InputError`."""
    return _angle([token for token in _tokens(_tidy(text).replace(",", ".")) if token != ","], axis)


def parse_angles(text: str) -> tuple[Angle, Angle]:
    """Two angles in the order written. Raises `InputError`."""
    tidy = _tidy(text)
    readings = [_INNER_COMMA.sub(".", tidy)]
    commas = [comma.start() for comma in _INNER_COMMA.finditer(tidy)]
    readings += [_INNER_COMMA.sub(".", f"{tidy[:at]}, {tidy[at + 1 :]}") for at in commas[:5]]
    if len(commas) == 3:
        readings = [readings[0], readings[2]]
    found: set[tuple[Angle, Angle]] = set()
    fault = InputError("it is not a latitude and a longitude")
    for reading in readings:
        try:
            found.add(_pair(_tokens(reading)))
        except InputError as error:
            fault = fault if isinstance(fault, UnclearError) else error
        if found and reading is readings[0]:
            break
    if len(found) > 1:
        raise UnclearError("its commas can be read in two ways. Put a space between latitude and longitude")
    if not found:
        raise fault
    return found.pop()


def _tidy(text: str) -> str:
    if len(text) > MAX_LETTERS:
        raise InputError("it is too long")
    text = unicodedata.normalize("NFKC", text.translate(_MARKS)).translate(_MARKS).lower().strip()
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return text


def _tokens(text: str) -> list[str]:
    if re.search(r"\.\d*\.", text):
        raise InputError("a number in it has two decimal marks")
    tokens = [token if _is_number(token) else _MEANING.get(token, "") for token in _TOKEN.findall(text)]
    if "" in tokens:
        raise InputError("it is not written in degrees")
    if "O" in tokens:
        raise UnclearError("O is east in German and Dutch but west in French and Spanish. Write E or W")
    return tokens


@lru_cache(maxsize=1024)
def _is_number(token: str) -> bool:
    return token.rstrip(".")[-1:].isdecimal()


def _pair(tokens: list[str]) -> tuple[Angle, Angle]:
    """Of the cuts between the two angles that can be read, the likeliest. It must have no equal."""
    fault = InputError("it is not a latitude and a longitude")
    for _, cuts in groupby(sorted(_cuts(tokens)), key=itemgetter(0)):
        pairs = set()
        for _, first, second in cuts:
            try:
                pairs.add((_angle(first, "lat"), _angle(second, "lon")))
            except InputError as error:
                fault = error if isinstance(error, UnclearError) else fault
        if len(pairs) > 1:
            raise UnclearError("it is unclear where the latitude ends. Give both hemispheres, or put a comma between")
        if pairs:
            return pairs.pop()
    raise fault


def _cuts(tokens: list[str]) -> Iterator[tuple[tuple[bool, bool, int], list[str], list[str]]]:
    """Each with its rank, which is lower if the halves are alike or a comma parts them."""
    words = [token for token in tokens if token != ","]
    commas = {at - tokens[:at].count(",") for at, token in enumerate(tokens) if token == ","}
    numbers = list(accumulate(map(_is_number, words), initial=0))
    marks = list(accumulate((word in _AXES for word in words), initial=0))
    for cut in range(1, len(words)):
        before, after = numbers[cut], numbers[-1] - numbers[cut]
        if not before or not after or words[cut] in _UNITS:
            continue
        first, second = words[:cut], words[cut:]
        marked = marks[cut] > 0, marks[-1] > marks[cut]
        plain = (before == 1 or "°" in first) and (after == 1 or "°" in second)
        if before == after or all(marked) or (cut in commas and plain):
            yield (marked[0] != marked[1], cut not in commas, abs(before - after)), first, second


def _angle(tokens: list[str], likely_axis: Axis) -> Angle:
    label = hemisphere = ""
    if tokens and tokens[0] in ("lat", "lon"):
        label, *tokens = tokens
    if tokens and tokens[0] in tuple("NSEW"):
        hemisphere, *tokens = tokens
    elif tokens and tokens[-1] in tuple("NSEW"):
        *tokens, hemisphere = tokens
    numbers: list[str] = []
    for before, token in zip(["", *tokens], tokens, strict=False):
        if _is_number(token) and len(numbers) < len(_UNITS):
            numbers.append(token)
        elif not (_is_number(before) and token in (_UNITS[len(numbers) - 1], "'" * (len(numbers) == 3))):
            raise InputError("it is not written in degrees")
    if not numbers or any("." in number for number in numbers[:-1]) or any(part[0] in "+-" for part in numbers[1:]):
        raise InputError("it is not written in degrees")
    axis = _AXES.get(hemisphere or label)
    if label and _AXES[label] != axis:
        raise UnclearError(f"{hemisphere} does not go with its label")
    negative = numbers[0][0] == "-"
    if negative and hemisphere in ("N", "E"):
        raise UnclearError(f"it has both a minus sign and {hemisphere}. Keep one")
    if hemisphere and len(tokens) == 1:
        numbers = _unpacked(numbers[0].lstrip("+-"), axis or likely_axis)
    parts = [abs(float(number)) for number in numbers]
    for part, unit in zip(parts[1:], ("minutes", "seconds"), strict=False):
        if part > 60 or (part == 60 and unit == "minutes"):
            raise UnclearError(f"it has {part:g} {unit}, and {unit} must be under 60")
    size = sum(part / 60**place for place, part in enumerate(parts))
    signed = bool(hemisphere) or numbers[0][0] in "+-"
    return Angle(-size if negative or hemisphere in ("S", "W") else size, axis, signed)


def _unpacked(number: str, axis: Axis) -> list[str]:
    """Aviation's 2754.73N and 1205107E, as degrees, minutes and seconds."""
    digits = len(number.partition(".")[0])
    width = 3 if axis == "lon" and digits % 2 else 2
    if digits - width == 2:
        return [number[:width], number[width:]]
    if digits - width == 4:
        return [number[:width], number[width : width + 2], number[width + 2 :]]
    return [number]
