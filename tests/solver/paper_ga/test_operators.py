"""Cutting, crossover, mutation and the generations."""

from itertools import pairwise

import numpy as np
import pytest

from heliplanner_gui.solver.paper_ga import evolution as evolution_module
from heliplanner_gui.solver.paper_ga.arrays import CUT, Rates, scratch_for
from heliplanner_gui.solver.paper_ga.breeding import tournament
from heliplanner_gui.solver.paper_ga.crossover import cross, cut_at_random, random_chromosome
from heliplanner_gui.solver.paper_ga.decoder import evaluate
from heliplanner_gui.solver.paper_ga.encoding import encode
from heliplanner_gui.solver.paper_ga.evolution import Evolution, mutation_chances
from heliplanner_gui.solver.paper_ga.mutation import mutate
from heliplanner_gui.solver.paper_ga.parameters import resolve
from tests.support.cases import case

EVERYTHING = [CUT] * 12 + list(range(39))


@pytest.fixture(scope="module")
def problem():
    return encode(case("wenzhou"), 1.5).problem


def drawn(problem, scratch):
    random_chromosome(scratch.trial, scratch)
    evaluate(problem, scratch.trial, 0.0, scratch)
    return scratch.trial.copy()


def never():
    return False


def test_random_cutting_keeps_every_gene_and_may_leave_trips_empty(problem):
    scratch = scratch_for(problem)
    chromosomes = [drawn(problem, scratch).tolist() for _ in range(20)]
    assert all(sorted(genes) == EVERYTHING and genes[-1] == CUT for genes in chromosomes)
    assert any((CUT, CUT) in pairwise(genes) for genes in chromosomes)


@pytest.mark.parametrize("at_front", [True, False])
def test_a_child_retains_whole_trips_of_one_parent_and_the_order_of_the_other(problem, at_front):
    scratch = scratch_for(problem)
    for _ in range(30):
        first, second = drawn(problem, scratch), drawn(problem, scratch)
        child = np.zeros_like(first)
        others, start, end = cross(first, second, at_front, child, scratch)
        part = child[start:end]
        cut_at_random(scratch.uncut[:others], part, scratch)
        kept = slice(0, len(child) - len(part)) if at_front else slice(len(part), None)
        assert sorted(child) == EVERYTHING
        assert len(child[kept]) and child[kept].tolist() == first[kept].tolist()
        assert child[kept][-1] == part[-1] == CUT
        assert part[part != CUT].tolist() == [gene for gene in second if gene != CUT and gene not in child[kept]]


@pytest.mark.parametrize(("swap", "by_point"), [(1.0, 0.0), (0.0, 0.0), (1.0, 1.0), (0.0, 1.0)])
def test_each_kind_of_mutation_moves_what_it_says(problem, swap, by_point):
    scratch, rates = scratch_for(problem), Rates(0.9, 0.9, 2, True, swap, by_point, 2, 0.2, 0.0)
    moved = set()
    for _ in range(200):
        before = drawn(problem, scratch)
        after = before.copy()
        mutate(problem, after, rates, scratch)
        assert sorted(after) == EVERYTHING and after[-1] == CUT
        trips = [dict(zip(genes, np.cumsum(genes == CUT), strict=True)) for genes in (before, after)]
        movers = [gene for gene in range(39) if trips[0][gene] != trips[1][gene]]
        assert len(set(problem.genes["site"][movers])) <= 1 + swap
        moved.add(len(movers))
    assert max(moved) > 1 + swap if by_point else max(moved) == 1 + swap


def test_a_tournament_picks_anyone_but_the_least_fit(problem):
    scratch = scratch_for(problem)
    assert {tournament(np.array([3.0, 9.0, 1.0, 5.0]), scratch) for _ in range(200)} == {0, 2, 3}


def test_the_chance_of_mutation_follows_equation_28():
    assert mutation_chances(np.array([40.0, 10.0, 30.0, 20.0]), 0.8) == pytest.approx([0.4, 0.8, 0.6, 0.8])


def test_the_mutation_rate_rises_only_while_the_search_is_stalled(problem, monkeypatch):
    ceilings = []
    monkeypatch.setattr(
        evolution_module, "mutation_chances", lambda *given: (ceilings.append(given[1]), mutation_chances(*given))[1]
    )
    evolution = Evolution(problem, resolve({"population": 10, "stall_generations": 3}), 0, improved=True)
    evolution.begin(never)
    stalled = 0
    for _ in range(150):
        before = evolution.best[1]
        evolution.advance(never)
        assert ceilings[-1] == (0.9 if stalled > 3 else 0.1)
        assert evolution.best[1] <= before
        stalled = 0 if evolution.best[1] < before else stalled + 1
    assert set(ceilings) == {0.1, 0.9}


def test_both_engines_start_from_the_same_population(problem):
    elites = []
    for seed, improved in (4, True), (4, False), (5, True):
        evolution = Evolution(problem, resolve({}), seed, improved)
        evolution.begin(never)
        elites.append(evolution.best[0].tolist())
    assert elites[0] == elites[1] != elites[2]
