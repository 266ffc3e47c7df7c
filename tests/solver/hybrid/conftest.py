import pytest

from heliplanner_gui.solver.hybrid.engine import compile_kernels


@pytest.fixture(scope="session", autouse=True)
def compiled():
    compile_kernels()
