"""The page of methods is what its script writes, and leaves nothing unexplained."""

import re
import runpy
from functools import reduce
from pathlib import Path

import pytest

import scheibe as sb

SCRIPT = runpy.run_path(str(Path(__file__).parents[2] / "docs" / "scripts" / "methods_table.py"))


@pytest.fixture(scope="module")
def sources():
    return SCRIPT["sources"]()


def cells(line, approximate=False):
    """A hand method must keep every digit. A model's result, under a name in capitals, is good to its tolerance."""
    found = line.split(" | ")
    if len(found) == 6 and re.search("`[A-Z]", found[1]):
        found[4] = pytest.approx(float(found[4]), rel=0.01) if approximate else float(found[4])
    return found


def test_the_page_is_current(sources):
    stored, fresh = SCRIPT["PAGE"].read_text(encoding="utf-8"), SCRIPT["text"](sources)
    for old, new in zip(stored.splitlines(), fresh.splitlines(), strict=True):
        assert cells(old) == cells(new, approximate=True), "run docs/scripts/methods_table.py"


def test_every_method_has_a_row_and_every_name_exists(sources):
    named = {name for source in sources for row in source["ROWS"] for name in row[1].split()}
    methods = set(sb.classical.__all__) - {"RangeWarning"}
    assert methods <= named
    assert all(callable(reduce(getattr, name.split("."), sb)) for name in named - methods)


def test_a_value_that_differs_from_the_print_has_its_reason(sources):
    for source in sources:
        for _, _, example, printed, value, note in source["ROWS"]:
            assert not printed or note or value == pytest.approx(float(printed), rel=0.01), example
