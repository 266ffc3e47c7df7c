"""How much search is left, by the clock or by the count of moves."""

from math import inf
from time import monotonic


class Budget:
    """With no time limit nothing here reads the clock to decide, so that one seed gives one plan."""

    def __init__(self, seconds: float | None, iterations: int | None) -> None:
        self.seconds = inf if seconds is None else seconds
        self.limit = inf if iterations is None else iterations
        self.iterations = 0
        self._started = monotonic()

    @property
    def elapsed_s(self) -> float:
        return monotonic() - self._started

    @property
    def is_timed(self) -> bool:
        return self.seconds < inf

    @property
    def spent(self) -> float:
        """From 0 to 1."""
        by_clock = self.elapsed_s / self.seconds if self.seconds else 1.0
        return min(1.0, max(by_clock, self.iterations / self.limit if self.limit else 1.0))

    @property
    def moves_left(self) -> float:
        """Under a time limit, an estimate from the pace so far."""
        left = self.limit - self.iterations
        if self.is_timed and self.iterations:
            elapsed_s = max(self.elapsed_s, 1e-3)
            left = min(left, (self.seconds - elapsed_s) * self.iterations / elapsed_s)
        return max(0.0, left)
