"""How long a manual move takes in the model: `python -m benchmarks.manual_moves [CASE]`."""

import random
import statistics
import sys
import time
from pathlib import Path

from heliplanner_gui.files.missions import load_timetable
from heliplanner_gui.model.mission import Mission
from heliplanner_gui.solver.manual import move_group, move_trip

CASES = Path(__file__).parent / "cases"
MOVES = 100


def main(name: str = "p50") -> None:
    start = load_timetable(CASES / f"{name}.json", CASES / "best" / f"{name}.json")
    mission, rng, taken_ms = Mission(start.scenario, start.plan), random.Random(0), []
    for number in range(MOVES):
        entry, target = rng.choice(start.deliveries), rng.choice(start.scenario.helicopters).id
        source, began = (entry.helicopter.id, entry.trip), time.perf_counter()
        if number % 2:
            moved = move_trip(mission, *source, target, rng.randint(1, 4))
        else:
            moved = move_group(mission, entry.point.id, entry.level.id, source, target, rng.randint(1, 4))
        assert moved.timetable and moved.timetable.violations is not None
        taken_ms.append(1000 * (time.perf_counter() - began))
    print(f"{name}, {MOVES} moves: median {statistics.median(taken_ms):.0f} ms, longest {max(taken_ms):.0f} ms")


if __name__ == "__main__":
    main(*sys.argv[1:])
