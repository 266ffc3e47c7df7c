import gc

import pytest

from heliplanner_gui.solver.engines import solve
from heliplanner_gui.solver.request import Request
from tests.support.cases import case


@pytest.mark.parametrize("enabled", [True, False])
def test_a_search_leaves_garbage_collection_as_it_found_it(enabled):
    was_enabled, seen = gc.isenabled(), set()
    (gc.enable if enabled else gc.disable)()
    try:
        solve(Request(case("p6"), iterations=100), lambda report: seen.add(gc.isenabled()))
        assert seen == {enabled} and gc.isenabled() == enabled
    finally:
        (gc.enable if was_enabled else gc.disable)()
