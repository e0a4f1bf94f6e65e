"""The worst error over the cases of tests/cases, at each tolerance."""

from __future__ import annotations

import runpy
from collections import defaultdict
from pathlib import Path

import scheibe as sb

TESTS = runpy.run_path(str(Path(__file__).parents[2] / "tests" / "test_cases.py"))
GROUPS = {  # by the first word of a file's name: title, tolerances
    "": ("Plain walls", (1e-1, 1e-2, 1e-3, 1e-4, 1e-5)),
    "plus": ("Walls with tapers, zones, floors or lift-off", (1e-1, 1e-2, 1e-3, 1e-4)),
    "slab": ("Slabs", (1e-2, 1e-3, 1e-4)),
    "shallow": ("Shallow shells", (1e-2, 1e-3)),
    "shell": ("Shells of revolution", (1e-2, 1e-4)),
    "beam": ("Beams", (1e-4,)),
}
OPENING = """
The problem files in `tests/cases` come with reference values for stresses, displacements, reactions and section forces.
Those of walls and slabs are from statics or from NGSolve, with elements of order 6 to 10 graded towards the singular
points. The others are from series, Ritz solutions or direct integration. Each file of values states its source and how
far it has converged.

| Cases | Number | Tolerance | Worst error | In the case | Warn of a missed tolerance |
|---|--:|--:|--:|---|--:|"""


def text() -> str:
    paths, lines = defaultdict(list), [OPENING]
    for path in TESTS["CASES"]:
        word = path.stem.partition("-")[0]
        paths[word if word in GROUPS else ""].append(path)
    for word, (title, tolerances) in GROUPS.items():
        for tolerance in tolerances:
            errors, missed = [], 0
            for path in paths[word]:
                result = sb.read(path).solve(tolerance=tolerance)
                errors.append((TESTS["worst_error"](path, result)[0], path.stem))
                missed += result.estimated_error > tolerance
            error, name = max(errors)
            group = f"{title} | {len(errors)}" if tolerance == tolerances[0] else " | "
            lines.append(f"| {group} | {tolerance:.0e} | {error:.1e} | `{name}` | {missed} |".replace("e-0", "e-"))
    return "\n".join(lines)
