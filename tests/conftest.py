import os

import pytest

# The matrices are small, so threads only get in each other's way, most of all under pytest-xdist.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("MPLBACKEND", "Agg")


@pytest.fixture(autouse=True)
def wide_terminal(monkeypatch):
    """The command wraps its text to the terminal in which the tests happen to run. This is its width in a pipe."""
    monkeypatch.setenv("COLUMNS", "120")
