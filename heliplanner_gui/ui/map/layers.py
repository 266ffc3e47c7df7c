"""The choice of what lies over the built-in map: nothing, a tile file or an online layer. It is remembered.

What reads a layer is imported when one is chosen, so that the window does not wait for it to appear.
"""

import base64
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from heliplanner_gui.errors import InputError
from heliplanner_gui.geo.basemap.bounds import Bounds
from heliplanner_gui.geo.sphere import unwrap_lon
from heliplanner_gui.geo.tiles.online import PROVIDERS, Provider, custom_provider
from heliplanner_gui.text.messages import Message, message_of
from heliplanner_gui.ui.map.channel import Channel
from heliplanner_gui.ui.map.feed import Feed
from heliplanner_gui.ui.map.tiles.file_names import FileNames
from heliplanner_gui.ui.map.worker import Worker

if TYPE_CHECKING:
    from heliplanner_gui.geo.tiles.archive import TileArchive
    from heliplanner_gui.ui.map.tiles.file_tiles import FileTiles, Picture
    from heliplanner_gui.ui.map.tiles.online_tiles import OnlineTiles

_ONLINE_TIP = "Needs a network. The provider sees which area you look at."
_CHOICES = (
    ("built-in", "&Built-in map", "Coasts, rivers, borders, relief and towns for the whole world, with no network"),
    ("file", "Map &file…", "A detailed offline map: MBTiles or PMTiles, vector or raster"),
    ("osm", "&OpenStreetMap (online)", _ONLINE_TIP),
    ("topo", "&Topographic (online)", f"OpenTopoMap, with contour lines. {_ONLINE_TIP}"),
    ("custom", "Tile &server… (online)", f"Any raster tile address. {_ONLINE_TIP}"),
)


class Layers(QObject):
    message = Signal(object)

    def __init__(self, channel: Channel, feed: Feed, worker: Worker, parent: QWidget) -> None:
        super().__init__(parent)
        self._channel, self._feed, self._worker, self._window = channel, feed, worker, parent
        self._file: FileTiles | None = None
        self.names = FileNames(self)
        self._online: OnlineTiles | None = None
        self._choice = "built-in"
        self._shown = 0
        self.menu = QMenu("Map &layer", parent, toolTipsVisible=True)
        self.choices: dict[str, QAction] = {}
        group = QActionGroup(self)
        group.triggered.connect(self._triggered)
        for key, text, tip in _CHOICES:
            action = self.choices[key] = group.addAction(self.menu.addAction(text))
            action.setCheckable(True)
            action.setChecked(key == self._choice)
            action.setToolTip(tip)
            action.setData(key)
        self.menu.addSeparator()
        self.clear_action = self.menu.addAction("&Clear the online tiles", self._clear_cache)
        self.clear_action.setToolTip("Delete the tiles kept from online layers. They will not show offline any more")
        channel.on(tile=self._request, dropTile=self._cancel)

    def restore(self) -> None:
        """Take up the choice of the last run."""
        choice = _setting("layer")
        try:
            if choice == "file":
                self._use(choice, _opened(Path(_setting("file"))))
            elif choice == "custom":
                self._use(choice, custom_provider(_setting("address"), _setting("attribution")))
            elif choice in PROVIDERS:
                self._use(choice, PROVIDERS[choice])
        except InputError as error:
            self.message.emit(Message("map.built_in", cause=message_of(error)))

    def open_file(self, path: Path) -> bool:
        try:
            archive = _opened(path)
        except InputError as error:
            stays = "map.built_in" if self._choice == "built-in" else "map.layer_stays"
            self.message.emit(Message(stays, cause=message_of(error)))
            return False
        QSettings().setValue("map/file", str(path.resolve()))
        self._use("file", archive)
        if not self._is_in_view(archive):
            least, most = (zoom + _zoom_offset(archive) for zoom in (archive.min_zoom, archive.max_zoom))
            self._feed.order(view={"bounds": archive.bounds, "zoom": most, "leastZoom": least})
        self.message.emit(f"Showing {path.name}. The built-in map fills in outside its area and its zoom levels.")
        return True

    def use_server(self, address: str, attribution: str = "") -> None:
        """Raises `InputError`."""
        self._use("custom", custom_provider(address, attribution))
        QSettings().setValue("map/address", address)
        QSettings().setValue("map/attribution", attribution)

    def shutdown(self) -> None:
        """Call once the worker has stopped."""
        self.names.use(None)
        if self._file:
            self._file.archive.close()
        if self._online:
            self._online.close()
        self._file = self._online = None

    def _triggered(self, action: QAction) -> None:
        choice = action.data()
        self.choices[self._choice].setChecked(True)  # Until the new choice has worked.
        if choice == "file":
            kinds = "Map tiles (*.mbtiles *.pmtiles);;All files (*)"
            if name := QFileDialog.getOpenFileName(self._window, "Open a map file", _setting("file"), kinds)[0]:
                self.open_file(Path(name))
        elif choice == "custom":
            from heliplanner_gui.ui.map.address_dialog import AddressDialog

            dialog = AddressDialog(_setting("address"), _setting("attribution"), self._window)
            if dialog.exec():
                self.use_server(dialog.address.text(), dialog.attribution.text())
            dialog.deleteLater()
        else:
            self._use(choice, PROVIDERS.get(choice))

    def _use(self, choice: str, source: "TileArchive | Provider | None") -> None:
        from heliplanner_gui.geo.tiles.archive import MAX_ZOOM

        if tiles := self._file or self._online:
            tiles.close()
        self._file = self._online = None
        self._choice = choice
        self._shown += 1
        layer: dict[str, object] = {"serial": self._shown, "attribution": source and source.attribution}
        if isinstance(source, Provider):
            from heliplanner_gui.ui.map.tiles.online_tiles import OnlineTiles

            self._online = OnlineTiles(source, self)
            self._online.answered.connect(lambda ticket, tile, retry: self._answer(ticket, (tile, []), retry))
            self._online.message.connect(self.message)
            layer |= {"held": (0, source.max_zoom), "shown": (0, MAX_ZOOM), "offset": 0}
        elif source:
            from heliplanner_gui.ui.map.tiles.file_tiles import FileTiles

            self._file = FileTiles(source, self._worker, self)
            self._file.answered.connect(self._answer)
            self._file.message.connect(self.message)
            shown = source.zooms_shown[0], source.zooms_shown[-1]
            held = source.min_zoom, shown[1] if source.schema else source.max_zoom
            layer |= {"held": held, "shown": shown, "offset": _zoom_offset(source)}
            layer["drawnWithin"] = source.schema and source.bounds
        self.names.use(self._file.archive if self._file else None)
        if view := self._feed.view:
            self.names.near(view["at"])
        self.choices[choice].setChecked(True)
        QSettings().setValue("map/layer", choice)
        self._feed.set_state(tiles=layer if source else None)

    def _clear_cache(self) -> None:
        from heliplanner_gui.ui.map.tiles.online_tiles import clear_cache

        self._worker.run(clear_cache, self.message.emit)

    def _is_in_view(self, archive: "TileArchive") -> bool:
        view = self._feed.view
        if view is None or round(view["zoom"]) - _zoom_offset(archive) not in archive.zooms_shown:
            return False
        seen, held = Bounds(*view["bounds"]), archive.bounds
        apart_deg = abs(unwrap_lon(seen.middle_lon - held.middle_lon))
        overlaps = 2 * apart_deg < (seen.east - seen.west) + (held.east - held.west)
        return overlaps and seen.south < held.north and held.south < seen.north

    def _request(self, ticket: int, z: int, x: int, y: int, dark: bool, ratio: float) -> None:
        if self._online:
            self._online.request(ticket, z, x, y)
        elif self._file:
            self._file.request(ticket, (z, x, y), "dark" if dark else "light", ratio)

    def _cancel(self, ticket: int) -> None:
        if tiles := self._online or self._file:
            tiles.cancel(ticket)

    def _answer(self, ticket: int, picture: "Picture", retry: bool = False) -> None:
        from heliplanner_gui.geo.tiles.archive import image_type

        tile, names = picture
        url = f"data:{image_type(tile)};base64,{base64.b64encode(tile).decode()}" if tile else None
        self._channel.send("tile", ticket=ticket, url=url, names=names, retry=retry)


def _opened(path: Path) -> "TileArchive":
    from heliplanner_gui.geo.tiles.tile_files import open_archive

    return open_archive(path)


def _zoom_offset(archive: "TileArchive") -> int:
    """The page counts zoom levels in tiles of 256 pixels."""
    return archive.tile_pixels // 512


def _setting(name: str) -> str:
    return str(QSettings().value(f"map/{name}", "", str))


def chosen_map_file() -> Path | None:
    """The map file that the window shows, which is also the background of what it prints."""
    return Path(_setting("file")) if _setting("layer") == "file" else None
