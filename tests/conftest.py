import os
import sys

import pytest

# The tests run in several processes, whose BLAS threads would only fight.
for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(name, "1")

# Whole files and folders that `make quick` leaves out. A single test is marked `slow` where it stands.
SLOW = (
    "tests/analyses/test_distortion.py",
    "tests/calibration/test_family.py",
    "tests/cli/",
    "tests/results/test_estimates.py",
    "tests/sweep/test_workers.py",
    "tests/test_manual.py::test_the_examples_run",
    "tests/validation/",
    "tests/verify/test_comparison.py",
)


def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.startswith(SLOW):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def _close_figures():
    """Once any test has imported pyplot, it keeps every new figure, and warns at the twenty-first."""
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
