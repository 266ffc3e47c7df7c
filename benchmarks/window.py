"""How quick the window is: `python -m benchmarks.window [start] [edit] [freeze] [mountains] [large] [memory]`.

Each trial is the real application in a process of its own, with fresh settings. With no display it is drawn offscreen.
Run `heliplanner prepare` first, and leave the machine otherwise idle. Exits with 1 if a target is missed.
"""

import json
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
STARTS = 5
NOISE_MB = 10
"""Growth below this is within what the allocators do by themselves."""

Row = tuple[str, float, str, float | None]
"""What, the figure, its unit, and the target if it has one."""


def draw_offscreen_if_need_be() -> None:
    if sys.platform == "linux" and not os.environ.keys() & {"DISPLAY", "WAYLAND_DISPLAY"}:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"


def trial(name: str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as state:
        environment = os.environ | {"HELIPLANNER_STATE": state}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        command = [sys.executable, "-m", "benchmarks.window_launch", name, repr(time.time())]
        done = subprocess.run(command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, check=True, timeout=1800)
    return dict(json.loads(done.stdout))


def start() -> list[Row]:
    runs = [trial("start") for _ in range(STARTS + 1)][1:]  # The first fills the caches.

    def median(key: str) -> float:
        return float(statistics.median(run[key] for run in runs))

    return [
        (f"Window visible, warm start (median of {STARTS})", median("visible_s"), "s", 1.5),
        ("  processor time of that", median("visible_cpu_s"), "s", None),
        ("Map usable", median("map_s"), "s", 3),
        ("Longest freeze while the solver loads", median("warm_up_freeze_ms"), "ms", 100),
        ("From Plan to the first plan on show", median("first_plan_ms"), "ms", None),
    ]


def edit() -> list[Row]:
    found = trial("edit")
    return [
        *_redraw_rows("Edit to redraw, p200-clustered with a plan", found["edit"], 50),
        *_redraw_rows("Moving a trip to redraw, p50", found["move"], 100),
    ]


def freeze() -> list[Row]:
    return [(f"Longest freeze during a solve, {case}", ms, "ms", 100) for case, ms in trial("freeze").items()]


def mountains() -> list[Row]:
    return [(f"Longest freeze, {what}", ms, "ms", 100) for what, ms in trial("mountains").items()]


def large() -> list[Row]:
    found = trial("large")
    rows: list[Row] = [("Open p1000 with a plan, until all is drawn", found.pop("open_s"), "s", 3)]
    return rows + [(f"  {action}, median", statistics.median(ms["all"]), "ms", None) for action, ms in found.items()]


def memory() -> list[Row]:
    found = trial("memory")
    sizes, kind = found["sizes_mb"], found["kind"]
    private = found["private_mb"]  # PSS also moves as other programs come to share the same libraries.
    growth = statistics.median(private[-3:]) - statistics.median(private[7:10])
    return [
        (f"Memory on Wenzhou, all processes ({kind}), at most", max(sizes), "MB", 600),
        ("  growth of their private memory over 50 plans", growth, "MB", NOISE_MB),
    ]


def _redraw_rows(title: str, taken_ms: dict[str, list[float]], target_ms: float) -> list[Row]:
    return [
        (f"{title}, median", statistics.median(taken_ms["all"]), "ms", target_ms),
        ("  the slowest", max(taken_ms["all"]), "ms", None),
        ("  all but the map, median", statistics.median(taken_ms["widgets"]), "ms", None),
        ("  processor time of the window's thread, median", statistics.median(taken_ms["cpu"]), "ms", None),
    ]


def main(names: list[str]) -> int:
    parts = {part.__name__: part for part in (start, edit, freeze, mountains, large, memory)}
    if not set(names) <= parts.keys():
        sys.exit(__doc__)
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| What | Measured | Target | |\n|---|---|---|---|")
    draw_offscreen_if_need_be()
    missed = False
    for name in names or parts:
        for what, figure, unit, target in parts[name]():
            missed = missed or (target is not None and figure > target)
            verdict = "| |" if target is None else f"{target:g} {unit} | {'met' if figure <= target else 'MISSED'} |"
            print(f"| {what} | {figure:.{2 if unit == 's' else 0}f} {unit} | {verdict}", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
