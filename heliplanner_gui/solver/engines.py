"""The way in to all engines. Importing this does not load numba."""

from heliplanner_gui.solver.request import OnReport, Request, Result, ShouldStop


def solve(
    request: Request, on_report: OnReport = lambda report: None, should_stop: ShouldStop = lambda: False
) -> Result:
    """Search in the calling thread. When `should_stop` turns true, the best plan so far is returned.

    The plan keeps every rule. Raises `InputError` if the engine cannot take the scenario.
    """
    if request.engine == "hybrid":
        from heliplanner_gui.solver.hybrid.engine import run
    else:
        from heliplanner_gui.solver.paper_ga.engine import run
    return run(request, on_report, should_stop)
