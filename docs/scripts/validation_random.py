"""The fifty random walls against finite elements: their true errors beside the estimated ones."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any

import numpy as np

import scheibe as sb

WALLS = sorted((Path(__file__).parents[2] / "tests" / "random_walls").glob("*.toml"))
TOLERANCES = (1e-2, 1e-4)
_FAMILIES = {
    **dict.fromkeys(("sigma_x", "sigma_y", "tau_xy"), "stress"),
    **dict.fromkeys(("u_x", "u_y"), "displacement"),
    **dict.fromkeys(("x", "y", "normal", "shear", "tension"), "force"),
    "moment": "moment",
}


def true_errors(path: Path, result: Any) -> dict[str, float]:
    """The largest error of each family of values, over its scale.

    A family is left out if the reference itself is not converged to the tolerance, as its `source` says.
    """
    expected = json.loads(path.with_suffix(".expected.json").read_text(encoding="utf-8"))
    doubt = {family: float(size) for family, size in re.findall(r"(\w+) (\de[-+]\d+)", expected["source"])}
    probes, cuts = result.model.probes, result.model.sections
    values = result.at([probe.at for probe in probes.values()])
    found = {
        "probes": {name: {key: values[key][row] for key in values} for row, name in enumerate(probes)},
        "reactions": result.reactions,
        "sections": {name: result.section(cut.start, cut.end) for name, cut in cuts.items()},
    }
    errors: dict[str, float] = {}
    for table, rows in found.items():
        for name, row in expected[table].items():
            for key, value in row.items():
                family = _FAMILIES[key]
                errors[family] = max(errors.get(family, 0), abs(rows[name][key] - value) / expected["scale"][family])
    return {family: error for family, error in errors.items() if doubt[family] <= result.tolerance}


def text() -> str:
    """The distribution of the errors, as a table."""
    lines = ["| Tolerance | Ratio | Least | Lower quartile | Median | Upper quartile | Largest |"]
    lines.append("|---|---|" + "---:|" * 5)
    for tolerance in TOLERANCES:
        results = (sb.read(path).solve(tolerance=tolerance) for path in WALLS)
        true, estimated = np.transpose(
            [
                (max(true_errors(path, result).values()), result.estimated_error)
                for path, result in zip(WALLS, results, strict=True)
            ]
        )
        for name, ratios in {
            "true error over tolerance": true / tolerance,
            "estimated error over tolerance": estimated / tolerance,
            "true over estimated error": true / estimated,
        }.items():
            quartiles = " | ".join(f"{ratio:.2f}" for ratio in np.quantile(ratios, np.linspace(0, 1, 5)))
            lines.append(f"| {100 * tolerance:g} % | {name} | {quartiles} |")
    return "\n".join(lines)
