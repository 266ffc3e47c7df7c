"""Which sites a printed map is fitted to. One that lies far off is pointed to from the edge instead."""

from collections.abc import Collection
from statistics import median

from heliplanner_gui.geo.basemap.bounds import Bounds
from heliplanner_gui.geo.sphere import distance_km, unwrap_lon
from heliplanner_gui.model.records.sites import RescuePoint, Site

_MOST_FAR_OFF = 5
_LEAST_REACH_KM = 25.0
"""So that no site within an ordinary flight of the middle is far off."""
_FAR = 4.0
"""Times as far from the middle as the farthest site that stays on the map."""


def far_off(sites: Collection[Site]) -> list[Site]:
    """The few, at most a third, that would shrink the rest to a dot; but never all the rescue points."""
    if len(sites) < 3:
        return []
    near_lon = Bounds.around(site.position for site in sites).middle_lon
    middle = median(unwrap_lon(site.lon, near_lon) for site in sites), median(site.lat for site in sites)
    ranked = sorted(sites, key=lambda site: distance_km(middle, site.position), reverse=True)
    away_km = [distance_km(middle, site.position) for site in ranked[: _MOST_FAR_OFF + 1]]
    for count in range(min(_MOST_FAR_OFF, len(sites) // 3), 0, -1):
        if away_km[count - 1] > _FAR * max(away_km[count], _LEAST_REACH_KM) and (
            _has_point(ranked[count:]) or not _has_point(ranked[:count])
        ):
            return ranked[:count]
    return []


def _has_point(sites: Collection[Site]) -> bool:
    return any(isinstance(site, RescuePoint) for site in sites)
