"""The worked calculation of a layer under forces in its plane, after Annex F of EN 1992-1-1:2004.

The forces are on the sheet already, in N/mm, and the arguments are their symbols.
"""

from __future__ import annotations

from scheibe.design import rules
from scheibe.design.worked import Worksheet


def write_pull(sheet: Worksheet, own: str, other: str, shear: str) -> float:
    """`n_steel`: what the bars along the force `own` must carry."""
    pull = float(rules.orthogonal(sheet[own], sheet[other], sheet[shear])[0])
    is_other_idle = sheet[other] < -abs(sheet[shear]) and sheet[other] < sheet[own]
    added = f"{{{shear}}}² / abs({{{other}}})" if is_other_idle else f"abs({{{shear}}})"
    clause = "F.1 (F.6)" if is_other_idle else "F.1 (F.2), (F.3)"
    return sheet.step("n_steel", f"max({{{own}}} + {added}, 0)", pull, "N/mm", clause)


def write_strut(sheet: Worksheet, first: str, second: str, shear: str) -> float:
    """`n_c`: the compression that is left to the concrete."""
    strut = float(rules.orthogonal(sheet[first], sheet[second], sheet[shear])[2])
    pressed, other = sorted([first, second], key=sheet.__getitem__)
    if sheet[pressed] >= -abs(sheet[shear]):
        return sheet.step("n_c", f"2 · abs({{{shear}}})", strut, "N/mm", "F.1 (F.4)")
    if sheet[other] + sheet[shear] ** 2 / abs(sheet[pressed]) >= 0:
        formula = f"abs({{{pressed}}}) + {{{shear}}}² / abs({{{pressed}}})"
        return sheet.step("n_c", formula, strut, "N/mm", "F.1 (F.7)")
    formula = f"√((({{{first}}} - {{{second}}}) / 2)² + {{{shear}}}²) - ({{{first}}} + {{{second}}}) / 2"
    return sheet.step("n_c", formula, strut, "N/mm", "F.1 (3), compressed both ways")
