"""The map's short reads (sheets, tiles, searches), off the window's thread and one after another."""

import logging
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

T = TypeVar("T")

_log = logging.getLogger(__name__)


class Worker(QObject):
    _finished = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pool: ThreadPoolExecutor | None = ThreadPoolExecutor(1, "map")
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def run(self, work: Callable[[], T], then: Callable[[T | None], object] | None = None) -> None:
        """`then` is called on the window's thread: with the result, or with None if the work raised."""
        if self._pool:
            self._pool.submit(work).add_done_callback(lambda future: self._finished.emit(future, then))

    def shutdown(self) -> None:
        if self._pool:
            pool, self._pool = self._pool, None
            pool.shutdown(cancel_futures=True)

    def _deliver(self, future: Future[Any], then: Callable[[Any], object] | None) -> None:
        if self._pool is None:
            return
        if error := future.exception():
            _log.error("Reading map data failed.", exc_info=error)
        if then:
            then(None if error else future.result())
