"""How the ground looks in the window, in the exported page and on paper.

It is kept neutral, because red, yellow and green mean injury levels.
"""

from math import isfinite
from typing import TYPE_CHECKING, Literal, NamedTuple

from heliplanner_gui.model.records.fleet import AircraftType
from heliplanner_gui.model.scenario import Scenario
from heliplanner_gui.text.messages import Message
from heliplanner_gui.text.units import Display

if TYPE_CHECKING:
    from heliplanner_gui.geo.terrain.grid import Grid

Look = Literal["light", "dark", "paper"]

_COLOURS = {
    # Light, dark, paper.
    "sea": ("#c6dcec", "#101c2b", "#dbe7f0"),
    "land": ("#efede6", "#2b2f35", "#fcfbf8"),
    "shore": ("#a3bfd4", "#3a526c", "#a9bfd0"),
    "river": ("#a9c8e0", "#335270", "#a9c4da"),
    "border": ("#9a8fa6", "#7e7590", "#a59cae"),
    "province": ("#cfc8d4", "#484753", "#bdb6c4"),
    "wood": ("#dfe3d8", "#293231", "#ebeee6"),
    "field": ("#e9eadf", "#2c3234", "#f5f5ee"),
    "built": ("#e6e2dd", "#32343b", "#f1eeea"),
    "bare": ("#ece7db", "#313235", "#f7f3ea"),
    "ice": ("#f6f9fb", "#38404a", "#f1f6fa"),
    "marsh": ("#dde5e4", "#26313a", "#e9efef"),
    "building": ("#cfc9c1", "#454953", "#cfcac3"),
    "highway": ("#a99c86", "#757471", "#a59b8b"),
    "road": ("#b7ad9c", "#606268", "#b3ab9e"),
    "street": ("#c4bcae", "#4f535a", "#c4bdb2"),
    "path": ("#b5ab9b", "#585b60", "#a9a093"),
    "rail": ("#a5a3a8", "#62646e", "#98969c"),
    "runway": ("#c0bfc8", "#525562", "#bbbac4"),
    "water_name": ("#4f7c9f", "#6f97bd", "#557d9d"),
    "contour": ("#7a6a55", "#b9ab95", "#8a7a66"),
    "too_high": ("#a9571b", "#d98a4a", "#a9571b"),
}
TERRAIN_KEY = {"unknown": "Height unknown", "edge": "Heights unknown beyond"}


class Limit(NamedTuple):
    """Ground above `ground_m` cannot be crossed with the clearance."""

    ground_m: float
    opacity: float
    """Of its tint. A higher limit's tint is laid over a lower one's."""
    text: Message


class Heights(NamedTuple):
    """All that the picture of a scenario's terrain depends on."""

    grid: "Grid"
    limits_m: tuple[float, ...]
    per_metre: float


def ground_colours(look: Look) -> dict[str, str]:
    column = ("light", "dark", "paper").index(look)
    return {name: colours[column] for name, colours in _COLOURS.items()}


def has_voids(scenario: Scenario) -> bool:
    return scenario.terrain is not None and scenario.terrain.grid.has_voids


def height_limits(scenario: Scenario, aircraft: AircraftType | None = None) -> list[Limit]:
    """For one type, or else for the fleet's lowest and highest flyers. Only those that some ground is above."""
    if scenario.terrain is None:
        return []
    fleet = [aircraft] if aircraft else [scenario.type_by_id[helicopter.type] for helicopter in scenario.helicopters]
    ceilings_m = [scenario.ceiling_m(flyer) for flyer in fleet]
    if not ceilings_m and scenario.max_altitude_m is not None:
        ceilings_m = [scenario.max_altitude_m]
    summit_m, limits = float(scenario.terrain.grid.heights.max()), []
    for ceiling_m in dict.fromkeys(sorted(ceilings_m)[:1] + sorted(ceilings_m)[-1:]):
        if isfinite(ceiling_m) and (ground_m := ceiling_m - scenario.clearance_m) < summit_m:
            kind, opacity = ("map.too_high", 0.26) if ceiling_m == max(ceilings_m) else ("map.too_high_for_some", 0.13)
            limits.append(Limit(ground_m, opacity, Message(kind, ground_m=ground_m)))
    return limits


def heights_of(scenario: Scenario, display: Display) -> Heights | None:
    limits_m = tuple(limit.ground_m for limit in height_limits(scenario))
    return Heights(scenario.terrain.grid, limits_m, display.per_metre) if scenario.terrain else None
