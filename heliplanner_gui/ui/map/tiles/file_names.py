"""Has the place names of the user's vector map indexed, in a child process, for the search box."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from heliplanner_gui.errors import InputError
from heliplanner_gui.geo.sphere import LonLat
from heliplanner_gui.ui.map import startup

if TYPE_CHECKING:
    from heliplanner_gui.geo.basemap.towns import Gazetteer
    from heliplanner_gui.geo.tiles.archive import TileArchive


class FileNames(QObject):
    indexed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.indexing = False
        self._archive: TileArchive | None = None
        self._gazetteer: Gazetteer | None = None
        self._indexer = startup.ChildTask(self)
        self._indexer.finished.connect(self._finished)

    def use(self, archive: "TileArchive | None") -> None:
        self._indexer.stop()
        self._archive, self._gazetteer, self.indexing = archive if archive and archive.schema else None, None, False

    def near(self, position: LonLat | None) -> "Gazetteer | None":
        """None if there is no vector map, and until its names round there are indexed, which this sets going."""
        if (archive := self._archive) is None or self.indexing:
            return None
        from heliplanner_gui.geo.tiles.place_names import gazetteer_of

        lon, lat = position or (archive.bounds.middle_lon, (archive.bounds.south + archive.bounds.north) / 2)
        try:
            wanted = gazetteer_of(archive, (lon, lat))
        except InputError:  # The file has gone, which the map says as soon as it needs a tile.
            return None
        if self._gazetteer is None or self._gazetteer.index.path != wanted.index.path:
            self._gazetteer, self.indexing = wanted, not wanted.index.is_built()
            if self.indexing:
                self._indexer.start([*startup.INDEX_NAMES, str(archive.path), str(lon), str(lat)])
        return None if self.indexing else self._gazetteer

    def _finished(self) -> None:
        self.indexing = False
        self.indexed.emit()
