"""The hybrid engine on the largest case: its first plan, its progress, its memory, Stop, and compiling from cold."""

import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import psutil

from heliplanner_gui.files.missions import load_mission
from heliplanner_gui.solver.engines import solve
from heliplanner_gui.solver.request import Report, Request

SECONDS = 60
STOP_AT = (*(step / 20 for step in range(21)), 3)
"""In units of the time to the first plan, since the slowest answer comes while that is being checked."""


def report(path: Path) -> None:
    """The search gets a process of its own, so that the memory is its alone."""
    print("\n| Measure | Result | Target |\n| --- | --- | --- |")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        rows = process.submit(_measure, path).result()
    for row in (*rows, ("Compiling from cold", f"{_cold_compile_s():.0f} s", "60 s")):
        print("| " + " | ".join(row) + " |", flush=True)


def _measure(path: Path) -> list[tuple[str, str, str]]:
    scenario, this_process = load_mission(path).scenario, psutil.Process()
    plans_s, memory_mb, began = [], [], time.perf_counter()

    def note(report: Report) -> None:
        memory_mb.append(this_process.memory_info().rss / 2**20)
        if report.best and not report.unserved:
            plans_s.append(time.perf_counter() - began)

    result = solve(Request(scenario, seconds=SECONDS), note)
    marks_s = (5, 30, 50, 55, SECONDS)
    losses = [[loss for at_s, _, loss in result.curve if at_s <= max(mark, result.curve[0][0])][-1] for mark in marks_s]
    delays_s = []
    for share in STOP_AT:
        due = time.perf_counter() + share * plans_s[0]
        solve(Request(scenario, seconds=SECONDS), should_stop=lambda due=due: time.perf_counter() >= due)
        delays_s.append(time.perf_counter() - due)
    return [
        (f"{path.stem}: first complete plan, start-up included", f"{plans_s[0]:.1f} s", "5 s"),
        (f"{path.stem}: loss at {', '.join(map(str, marks_s))} s", "; ".join(f"{x:,.0f}" for x in losses), "falling"),
        (f"{path.stem}: most memory seen", f"{max(memory_mb):.0f} MB", "1 GB"),
        (f"{path.stem}: slowest of {len(delays_s)} answers to Stop", f"{max(delays_s):.2f} s", "0.2 s"),
    ]


def _cold_compile_s() -> float:
    code = "from heliplanner_gui.solver.hybrid.engine import compile_kernels; compile_kernels()"
    with tempfile.TemporaryDirectory() as empty_cache:
        began = time.perf_counter()
        subprocess.run([sys.executable, "-c", code], env=os.environ | {"HELIPLANNER_CACHE": empty_cache}, check=True)
        return time.perf_counter() - began
