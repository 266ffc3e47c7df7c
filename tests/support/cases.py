"""The benchmark cases, as test data."""

from pathlib import Path

from heliplanner_gui.files.missions import load_mission, load_plan
from heliplanner_gui.model.mission import Mission

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "benchmarks" / "cases"


def case(name):
    return load_mission(CASES / f"{name}.json").scenario


def planned_case(name):
    """The case with its best known plan."""
    return Mission(case(name), load_plan(CASES / "best" / f"{name}.json"))


def paper_mission():
    """Wenzhou with the plan of the paper's Table 4."""
    return Mission(case("wenzhou"), load_plan(CASES / "wenzhou.paper-plan.json"))
