"""The highest ground in each cell of a grid of degrees."""

import base64
import zlib
from dataclasses import dataclass
from math import floor

import numpy as np
from numpy.typing import NDArray

from heliplanner_gui.geo.flight import Floats
from heliplanner_gui.geo.sphere import KM_PER_DEG, LonLat

UNKNOWN = -32768


@dataclass(frozen=True, eq=False)
class Grid:
    """`west` and `north` are the outer edges. It may run on past the 180th meridian."""

    west: float
    north: float
    step_deg: float
    heights: NDArray[np.int16]
    """Metres, in rows from the north, or `UNKNOWN`."""

    def height_m(self, position: LonLat) -> float | None:
        """None outside the grid and in a void."""
        row = floor((self.north - position[1]) / self.step_deg)
        column = floor((position[0] - self.west) % 360 / self.step_deg)
        if not (0 <= row < self.heights.shape[0] and column < self.heights.shape[1]):
            return None
        height = int(self.heights[row, column])
        return None if height == UNKNOWN else float(height)

    @property
    def has_voids(self) -> bool:
        return int(self.heights.min()) == UNKNOWN

    @property
    def wraps(self) -> bool:
        """It is so wide that a segment can leave by one side and come in by the other."""
        return bool(self.heights.shape[1] * self.step_deg > 170)

    def knows(self, points: Floats) -> NDArray[np.bool_]:
        """Whether `height_m` has an answer for each of these lon, lat rows."""
        row = np.floor((self.north - points[:, 1]) / self.step_deg).astype(np.intp)
        column = np.floor((points[:, 0] - self.west) % 360 / self.step_deg).astype(np.intp)
        inside = (row >= 0) & (row < self.heights.shape[0]) & (column < self.heights.shape[1])
        known: NDArray[np.bool_] = inside & (self.heights[row * inside, column * inside] != UNKNOWN)
        return known

    def centres(self, rows: NDArray[np.intp], columns: NDArray[np.intp]) -> Floats:
        """Of cells, as lon, lat rows."""
        return np.column_stack([self.west + (columns + 0.5) * self.step_deg, self.north - (rows + 0.5) * self.step_deg])

    def coarsened(self, factor: int) -> "Grid":
        """With the highest known ground of each `factor` by `factor` cells."""
        if factor <= 1:
            return self
        heights = self.heights
        for axis in (0, 1):
            heights = np.maximum.reduceat(heights, np.arange(0, heights.shape[axis], factor), axis)
        return Grid(self.west, self.north, self.step_deg * factor, heights)

    def place(self, starts: Floats, ends: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Segments, given as lon, lat rows, in cells: the column and row at which each starts, and how far it goes."""
        half_deg, east_deg = self.heights.shape[1] * self.step_deg / 2, ends[:, 0] - starts[:, 0]
        east_deg -= 360 * np.round(east_deg / 360)
        from_west = (starts[:, 0] - self.west) % 360
        from_west -= 360 * np.round((from_west + east_deg / 2 - half_deg) / 360)
        step = self.step_deg
        return from_west / step, (self.north - starts[:, 1]) / step, east_deg / step, (starts[:, 1] - ends[:, 1]) / step

    def reach_in_cells(self, reach_km: float) -> tuple[Floats, float]:
        """How many columns (for each row) and rows a distance spans, at most."""
        reach_deg = reach_km / KM_PER_DEG
        lats = np.abs(self.north - (np.arange(len(self.heights)) + 0.5) * self.step_deg) + self.step_deg / 2 + reach_deg
        rows = reach_deg / self.step_deg
        return rows / np.cos(np.radians(np.minimum(lats, 89.9))), rows


def packed(heights: NDArray[np.int16]) -> str:
    return base64.b64encode(zlib.compress(heights.astype("<i2").tobytes())).decode("ascii")


def unpacked(text: str, rows: int, columns: int) -> NDArray[np.int16]:
    """Raises `ValueError`. No more is unpacked than the grid holds."""
    size, unpacker = 2 * rows * columns, zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.b64decode(text), size + 1)
    except (ValueError, zlib.error):
        raise ValueError("heights is damaged: it should be base64 of zlib. Add the terrain again") from None
    if len(data) != size or not unpacker.eof:
        raise ValueError(f"heights does not hold {columns:,} by {rows:,} cells. Add the terrain again")
    return np.frombuffer(data, "<i2").reshape(rows, columns)
