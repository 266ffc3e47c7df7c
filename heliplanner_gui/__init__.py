"""HeliPlanner: a helicopter evacuation planner. The public Python API is `heliplanner_gui.api`."""

__version__ = "1.0.0"
