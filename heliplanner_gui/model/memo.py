"""Not working figures out again when an edit has left all that they depend on untouched."""

from collections.abc import Callable
from operator import is_
from typing import Generic, TypeVar

from heliplanner_gui.model.scenario import LIMITS

Answer = TypeVar("Answer")


class Memo(Generic[Answer]):
    """The last answer under each name. Records are frozen, so the very same inputs give the same answer."""

    def __init__(self) -> None:
        self._last: dict[str, tuple[tuple[object, ...], Answer]] = {}

    def recall(self, name: str, inputs: tuple[object, ...], work_out: Callable[[], Answer]) -> Answer:
        known = self._last.get(name)
        if known is None or len(known[0]) != len(inputs) or not all(map(is_, known[0], inputs)):
            if len(self._last) > LIMITS["helicopters"]:
                self._last.clear()
            known = self._last[name] = inputs, work_out()
        return known[1]
