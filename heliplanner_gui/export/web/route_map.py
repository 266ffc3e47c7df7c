"""The route map as one HTML file that opens in any browser with no network."""

import json
from collections.abc import Iterator
from html import escape
from typing import Any

from heliplanner_gui.drawing.font_files import font_files_for
from heliplanner_gui.drawing.map.ground_style import Heights, heights_of
from heliplanner_gui.drawing.map.web.details import Details
from heliplanner_gui.drawing.map.web.page import EXPORT_SCRIPTS, map_page, packed_font, page_json, resource_text
from heliplanner_gui.drawing.map.web.scene import build_scene, changes, helicopters_at, theme
from heliplanner_gui.drawing.map.web.sheets import backdrop, sheet
from heliplanner_gui.export.web.timetable import header_html, timetable_html
from heliplanner_gui.geo.basemap.bounds import Bounds
from heliplanner_gui.model.scenario import Scenario
from heliplanner_gui.model.selection import Selection
from heliplanner_gui.model.timetable import Timetable
from heliplanner_gui.model.timetable.wording import marked, title_of
from heliplanner_gui.text.units import Display

_THEMES = theme(False, "#ffffff", "#1b2028", "#2f6fd0"), theme(True, "#1c2026", "#e8ebf0", "#6fb1ff")


def html_map(scenario: Scenario, timetable: Timetable | None, display: Display, notes: bool = False) -> bytes:
    """With its own basemap, a layer for each helicopter, popups, the timetable and any warning.

    It carries the fonts of its names' scripts, and sites' notes only if asked.
    """
    scene = build_scene(scenario, timetable, display)
    scene["state"] |= {"theme": _THEMES[0], "themes": _THEMES, "helicopters": helicopters_at(timetable, None)}
    details = Details(scenario, timetable, display, notes)
    data: dict[str, object] = {
        "changes": changes({}, scene),
        "sheets": list(_sheets(scene["state"]["extent"], heights_of(scenario, display))),
        "details": [(target._asdict(), details.of(target)) for target in _targets(scenario, timetable)],
    }
    title = marked(timetable, title_of(scenario)) if timetable else title_of(scenario)
    head = f"<title>{escape(title)}</title>\n<style>{resource_text('export.css')}</style>"
    text = f"{header_html(scenario, timetable, display)}\n{timetable_html(timetable, display)}"
    data["fonts"] = [packed_font(path) for path in font_files_for(text + json.dumps(data, ensure_ascii=False))]
    body = f'{text}\n<script type="application/json" id="map-data">{page_json(data)}</script>'
    return map_page(EXPORT_SCRIPTS, head, body).encode()


def _sheets(extent: Bounds | None, heights: Heights | None) -> Iterator[dict[str, Any]]:
    """The world, the region, and the area of the operation in enough detail to zoom into."""
    yield backdrop()
    if extent:
        reach_deg = max(extent.east - extent.west, extent.north - extent.south, 0.5)
        for share, pixels, towns in ((6, 2000, 600), (0.9, 4000, 2500)):
            more = reach_deg * share
            around = Bounds(extent.west - more, extent.south - more, extent.east + more, extent.north + more)
            yield sheet(around, pixels, towns, heights=heights)


def _targets(scenario: Scenario, timetable: Timetable | None) -> Iterator[Selection]:
    yield from (Selection(site=site_id) for site_id in scenario.sites)
    yield from (Selection(zone=zone.id) for zone in scenario.no_fly_zones)
    for route in timetable.routes if timetable else ():
        yield Selection(route.helicopter.id)
        yield from (Selection(route.helicopter.id, trip.number) for trip in route.trips)
