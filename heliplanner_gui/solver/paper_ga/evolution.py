"""The generations: selection, crossover, adaptive mutation and the elite."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from heliplanner_gui.solver.paper_ga.arrays import (
    Floats,
    Ints,
    Problem,
    Rates,
    chromosome_length,
    empty_population,
    scratch_for,
)
from heliplanner_gui.solver.paper_ga.breeding import breed_members, mutate_members, seed_members
from heliplanner_gui.solver.request import ShouldStop

_WORK_PER_SLICE = 2_000_000
"""Genes decoded, times the sites that each looks at: some hundredths of a second."""


def mutation_chances(fitness: Floats, ceiling: float) -> Floats:
    """Equation 28: `ceiling` for the fitter half, falling to half of it for the least fit."""
    rank = np.empty(len(fitness))
    rank[np.argsort(fitness, kind="stable")] = np.arange(1, len(fitness) + 1)
    return ceiling * np.minimum(1.0, 1.5 - rank / len(fitness))


class Evolution:
    """The first population depends on the seed alone, so both engines start from the same one."""

    def __init__(self, problem: Problem, settings: Mapping[str, float], seed: int, improved: bool) -> None:
        """`improved` gives the paper's improvements on its baseline: the multiple cut strategy, adaptive mutation."""
        self._problem, self._settings, self._improved = problem, settings, improved
        rates = {**settings, "parents_compete": improved, "cuts": settings["cuts"] if improved else 1}
        self._rates = Rates(*(kind(rates[name]) for name, kind in Rates.__annotations__.items()))
        self._scratch = scratch_for(problem, seed)
        self._size = int(settings["population"])
        self._population, self._spare = empty_population(problem, self._size), empty_population(problem, self._size)
        self._population.fitness[:] = np.inf
        decodings = max(self._rates.cuts, self._rates.mutations)
        work = decodings * chromosome_length(problem) * (10 + len(problem.beds) + len(problem.pumps))
        self._slice = max(1, _WORK_PER_SLICE // work)
        self._elite = self._stalled_generations = 0
        self.generation = 0

    @property
    def best(self) -> tuple[Ints, float, bool]:
        """The elite's chromosome, its fitness, and whether it keeps every rule."""
        chromosomes, fitness, feasible = self._population
        return chromosomes[self._elite].copy(), float(fitness[self._elite]), bool(feasible[self._elite])

    def begin(self, should_stop: ShouldStop) -> None:
        """Draw the first population; if stopped, at least its first member."""
        seed_members(self._problem, self._rates, self._scratch, self._population, 0, 1)
        self._in_slices(seed_members, (self._population,), should_stop, first=1)
        self._elite = int(self._population.fitness.argmin())

    def advance(self, should_stop: ShouldStop) -> bool:
        """One generation. If it is stopped on the way, nothing changes and the answer is False."""
        parents, children = self._population, self._spare
        if not self._in_slices(breed_members, (parents, children), should_stop):
            return False
        if not self._in_slices(mutate_members, (children, self._chances(children.fitness)), should_stop):
            return False
        worst = int(children.fitness.argmax())
        children.chromosomes[worst], children.fitness[worst], children.feasible[worst] = self.best
        best = int(children.fitness.argmin())
        gained = children.fitness[best] < children.fitness[worst]
        self._stalled_generations = 0 if gained else self._stalled_generations + 1
        self._population, self._spare, self._elite = children, parents, best if gained else worst
        self.generation += 1
        return True

    def _chances(self, fitness: Floats) -> Floats:
        if not self._improved:
            return np.full(self._size, float(self._settings["mutation_rate"]))
        stalled = self._stalled_generations > self._settings["stall_generations"]  # Equation 27.
        return mutation_chances(fitness, self._settings["stalled_mutation_rate" if stalled else "mutation_rate"])

    def _in_slices(
        self, operation: Callable[..., None], arguments: tuple[Any, ...], should_stop: ShouldStop, first: int = 0
    ) -> bool:
        for start in range(first, self._size, self._slice):
            if should_stop():
                return False
            operation(
                self._problem, self._rates, self._scratch, *arguments, start, min(start + self._slice, self._size)
            )
        return True
