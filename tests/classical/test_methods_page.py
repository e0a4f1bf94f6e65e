"""The page of methods is what its script writes, and leaves nothing unexplained."""

import runpy
from functools import reduce
from pathlib import Path

import pytest

import scheibe as sb

SCRIPT = runpy.run_path(str(Path(__file__).parents[2] / "docs" / "scripts" / "methods_table.py"))


@pytest.fixture(scope="module")
def sources():
    return SCRIPT["sources"]()


def test_the_page_is_current(sources):
    assert SCRIPT["PAGE"].read_text(encoding="utf-8") == SCRIPT["text"](sources), "run docs/scripts/methods_table.py"


def test_every_method_has_a_row_and_every_name_exists(sources):
    named = {name for source in sources for row in source["ROWS"] for name in row[1].split()}
    methods = set(sb.classical.__all__) - {"RangeWarning"}
    assert methods <= named
    assert all(callable(reduce(getattr, name.split("."), sb)) for name in named - methods)


def test_a_value_that_differs_from_the_print_has_its_reason(sources):
    for source in sources:
        for _, _, example, printed, value, note in source["ROWS"]:
            assert not printed or note or value == pytest.approx(float(printed), rel=0.01), example
