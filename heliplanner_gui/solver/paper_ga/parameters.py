"""The settings of the paper's engines. The defaults are those of its section 5.3.1."""

from collections.abc import Mapping
from typing import NamedTuple

from heliplanner_gui.errors import InputError


class Parameter(NamedTuple):
    name: str
    label: str
    default: float
    minimum: float
    maximum: float
    whole: bool
    help: str


def _count(name: str, label: str, default: int, minimum: int, maximum: int, text: str) -> Parameter:
    return Parameter(name, label, default, minimum, maximum, True, text)


def _chance(name: str, label: str, default: float, text: str) -> Parameter:
    return Parameter(name, label, default, 0, 1, False, text)


PARAMETERS: tuple[Parameter, ...] = (
    _count("population", "Population", 200, 2, 10_000, "How many plans each generation holds."),
    _count("generations", "Generations", 300, 0, 10_000_000, "How long to search when no other limit is set."),
    _chance("crossover_rate", "Crossover rate", 0.9, "The chance that a new plan is bred from two, not copied."),
    _chance(
        "front_crossover_rate",
        "Front crossover share",
        0.9,
        "The share of crossovers that retain trips at the front. The others retain them at the back.",
    ),
    _count("cuts", "Cuts per crossover", 2, 1, 50, "How many ways of cutting a child into trips paper-ga tries."),
    _chance("mutation_rate", "Mutation rate", 0.1, "The chance of mutation while the best plan keeps improving."),
    _chance("stalled_mutation_rate", "Mutation rate when stalled", 0.9, "What paper-ga raises that chance to."),
    _count(
        "stall_generations",
        "Stalled after (generations)",
        15,
        0,
        10_000_000,
        "The search has stalled when more generations than this bring no better plan.",
    ),
    _chance("swap_rate", "Swap share", 0.5, "The share of mutations that swap. The others insert."),
    _chance("by_point_rate", "By-point share", 0.5, "The share of mutations that move a whole stop, not one group."),
    _count("mutations", "Mutations in a row", 2, 1, 50, "How many are tried, each on the last, until one gains."),
    _chance("accept_worse_rate", "Keep a worse mutant", 0.2, "The chance that a mutant with no gain is kept."),
    Parameter("penalty", "Penalty per person", 10_000, 0, 1e12, False, "M: the cost of each person beyond the seats."),
    Parameter(
        "spare_seats",
        "Seats offered per person",
        1.5,
        1,
        10,
        False,
        "Helicopters with no trip limit get enough trips for the fleet to offer this many seats for each person.",
    ),
)


def resolve(given: Mapping[str, float]) -> dict[str, float]:
    """Every setting by name: the given ones, checked, and the defaults."""
    known = {parameter.name: parameter for parameter in PARAMETERS}
    for name, value in given.items():
        if name not in known:
            raise InputError(f"The paper's engines have no setting {name!r}. Choose from {', '.join(known)}.")
        parameter = known[name]
        if not parameter.minimum <= value <= parameter.maximum or (parameter.whole and value % 1):
            raise InputError(
                f"The setting {name} should be a {'whole ' * parameter.whole}number from {parameter.minimum:,.0f} "
                f"to {parameter.maximum:,.0f}, but is {value:g}."
            )
    return {name: given.get(name, parameter.default) for name, parameter in known.items()}
