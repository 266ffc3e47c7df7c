"""A one-line progress bar for terminals, and Ctrl-C as a polite request to stop."""

import shutil
import signal
import sys
import threading
from types import FrameType
from typing import Any, Self

BAR_WIDTH = 24


class ProgressBar:
    """Draws on standard error, and only if that is a terminal. A second Ctrl-C ends the program."""

    def __init__(self) -> None:
        self._interrupted = False
        self._drawn = 0
        self._former_handler: Any = None

    def __enter__(self) -> Self:
        if threading.current_thread() is threading.main_thread():
            self._former_handler = signal.signal(signal.SIGINT, self._interrupt)
        return self

    def __exit__(self, *exception: object) -> None:
        if self._former_handler is not None:
            signal.signal(signal.SIGINT, self._former_handler)
        self.clear()

    def interrupted(self) -> bool:
        return self._interrupted

    def show(self, fraction: float | None, text: str) -> None:
        if sys.stderr and sys.stderr.isatty():
            filled = round(BAR_WIDTH * min(1.0, fraction or 0.0))
            bar = "" if fraction is None else f"[{'#' * filled:-<{BAR_WIDTH}}] "
            line = (bar + text)[: shutil.get_terminal_size().columns - 1]
            print(f"\r{line:<{self._drawn}}", end="", file=sys.stderr, flush=True)
            self._drawn = len(line)

    def clear(self) -> None:
        if self._drawn:
            print(f"\r{'':<{self._drawn}}\r", end="", file=sys.stderr, flush=True)
            self._drawn = 0

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        if self._interrupted:
            raise KeyboardInterrupt
        self._interrupted = True
