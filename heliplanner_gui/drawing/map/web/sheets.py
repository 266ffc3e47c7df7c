"""The ground, packed for the map page in sheets: outlines, relief, towns and terrain of some bounds at some detail."""

import base64
import io
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heliplanner_gui.drawing.map.ground_style import Heights
from heliplanner_gui.geo.basemap.bounds import MAX_MERCATOR_LAT, Bounds, mercator_y
from heliplanner_gui.geo.basemap.landform import edges_of, landform
from heliplanner_gui.geo.basemap.outlines import basemap
from heliplanner_gui.geo.basemap.relief import FLAT, relief
from heliplanner_gui.geo.basemap.shapes import Shapes, northings
from heliplanner_gui.geo.basemap.towns import towns_in

WORLD = Bounds(-180, -MAX_MERCATOR_LAT, 180, MAX_MERCATOR_LAT)

_UNITS_PER_PIXEL = 8
_RELIEF_PIXELS = 1600
_VEIL_STEP, _DARKEST, _PALEST = 8, 135, 40
"""Terrain is shaded by a veil of black and white, so many parts in 255 at most, which suits any map under it."""


def sheet(
    bounds: Bounds, pixels: int, towns: int, shaded: bool = True, heights: Heights | None = None
) -> dict[str, Any]:
    """With no towns and no shading it needs only the index that is quick to build."""
    pixel_deg = (bounds.east - bounds.west) / pixels
    if bounds.east - bounds.west >= 360:
        bounds, pixels = bounds._replace(west=WORLD.west, east=WORLD.east), round(360 / pixel_deg)
    bounds = bounds._replace(south=max(bounds.south, WORLD.south), north=min(bounds.north, WORLD.north))
    unit_deg = pixel_deg / _UNITS_PER_PIXEL
    beyond_the_cuts = bounds if bounds.east - bounds.west >= 360 else bounds.padded(4 / pixels)
    outlines = basemap(beyond_the_cuts, pixels)._asdict()
    return {
        "bounds": bounds,
        "pixelDeg": pixel_deg,
        "unitDeg": unit_deg,
        "outlines": {name: _steps(Shapes.of(parts), bounds, unit_deg) for name, parts in outlines.items()},
        "relief": _relief_url(bounds, pixels) if shaded and bounds.north > bounds.south else None,
        "towns": [(town.name, *town.position, town.population) for town in towns_in(bounds, towns)] if towns else [],
        "terrain": _terrain(heights, bounds, pixels, unit_deg) if heights else None,
    }


def backdrop() -> dict[str, Any]:
    """The whole world in outline, which shows wherever no better sheet does."""
    return sheet(WORLD, 1400, towns=0, shaded=False) | {"backdrop": True}


def _terrain(heights: Heights, bounds: Bounds, pixels: int, unit_deg: float) -> dict[str, Any] | None:
    if (form := landform(heights.grid, bounds, pixels, heights.limits_m, heights.per_metre)) is None:
        return None
    outlines = {"land": form.land, "unknown": form.unknown, "contours": form.contours, "heavy": form.heavy_contours}
    return {
        "bounds": form.bounds,
        "edges": edges_of(heights.grid, bounds.middle_lon),
        "veil": _veil_url(form.shade),
        "outlines": {name: _steps(shapes, bounds, unit_deg) for name, shapes in outlines.items()},
        "tooHigh": [_steps(rings, bounds, unit_deg) for rings in form.too_high],
        "interval": form.interval,
        "names": form.figures,
    }


def _steps(shapes: Shapes, bounds: Bounds, unit_deg: float) -> str:
    """For each outline, its number of points and then the step to each, the very first from the north-west corner.

    The numbers are zigzag varints in base64, a third of their size in JSON and no work for the window's thread.
    """
    lons, lats = shapes.points.T
    points = np.rint(np.column_stack([lons - bounds.west, mercator_y(bounds.north) - northings(lats)]) / unit_deg)
    steps = np.diff(points.astype(np.int64).clip(-(2**28), 2**28), axis=0, prepend=0).ravel()
    numbers = np.insert(steps, 2 * shapes.starts, np.diff(shapes.starts, append=len(points)))
    groups = ((numbers << 1) ^ (numbers >> 63))[:, None] >> np.arange(0, 35, 7)
    used = groups > 0
    used[:, 0] = True
    return base64.b64encode(((groups & 127) | (groups > 127) << 7)[used].astype(np.uint8).tobytes()).decode()


def _relief_url(bounds: Bounds, pixels: int) -> str:
    from PIL import Image

    return _data_url(Image.fromarray(relief(bounds, min(pixels, _RELIEF_PIXELS))), "jpeg", quality=85)


def _veil_url(greys: NDArray[np.uint8]) -> str:
    from PIL import Image

    image = Image.fromarray((greys.clip(max=251) + _VEIL_STEP // 2) // _VEIL_STEP)
    lights = [(grey - FLAT) / FLAT for grey in range(0, 256, _VEIL_STEP)]
    image.putpalette([255 * (light > 0) for light in lights for _ in "rgb"])
    opacities = bytes(round(light * (_PALEST if light > 0 else -_DARKEST)) for light in lights)
    return _data_url(image, "png", transparency=opacities, compress_level=3)


def _data_url(image: Any, kind: str, **options: object) -> str:
    content = io.BytesIO()
    image.save(content, kind, **options)
    return f"data:image/{kind};base64,{base64.b64encode(content.getvalue()).decode()}"
