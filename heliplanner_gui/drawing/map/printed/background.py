"""All that lies under the plan on a printed map: the built-in map, the user's map file, and the terrain."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtGui import QPainter

from heliplanner_gui.drawing.map.ground_style import Limit
from heliplanner_gui.drawing.map.printed.ground import Projection, draw_ground
from heliplanner_gui.drawing.map.printed.map_file import MapFile
from heliplanner_gui.drawing.map.printed.terrain import draw_terrain
from heliplanner_gui.geo.basemap import CREDIT
from heliplanner_gui.geo.basemap.landform import edges_of, landform
from heliplanner_gui.geo.basemap.shapes import Name
from heliplanner_gui.geo.basemap.towns import towns_in
from heliplanner_gui.model.records.terrain import Terrain
from heliplanner_gui.text.units import Display

_PIXELS_PER_TOWN = 18_000


class Credits(NamedTuple):
    contours: str = ""
    map_file: str = ""
    built_in: str = CREDIT
    terrain: str = ""


def draw_background(
    painter: QPainter,
    projection: Projection,
    terrain: Terrain | None,
    limits: Sequence[Limit],
    display: Display,
    map_file: MapFile,
) -> tuple[list[Name], Credits]:
    """Returns the names that belong to it, heaviest first, to be written once the plan has its room."""
    box, bounds, form = projection.box, projection.bounds, None
    if terrain:
        limits_m = [limit.ground_m for limit in limits]
        form = landform(terrain.grid, bounds, round(box.width()), limits_m, display.per_metre)
    draw_ground(painter, projection, form.land if form else None)
    towns = towns_in(bounds, max(3, round(box.width() * box.height() / _PIXELS_PER_TOWN)))
    names, credits = [Name(town.name, town.position, "town", town.population) for town in towns], Credits()
    if painted := map_file.draw(painter, projection):
        credits = credits._replace(map_file=painted.credit)
        names = painted.names + [
            name
            for name in names
            if not map_file.holds(name.position)
            or not any(tile.contains(projection.point(name.position)) for tile in painted.tiles)
        ]
    if terrain and form:
        draw_terrain(painter, projection, form, edges_of(terrain.grid, bounds.middle_lon), limits)
        names += form.figures
        contours = f"Contours every {form.interval:,} {display.height_unit}"
        credits = credits._replace(contours=contours, terrain=terrain.credit)
    return sorted(names, key=lambda name: -name.weight), credits
