"""The worked calculation of a slab's bending steel at one place, after EN 1992-1-1:2004."""

from __future__ import annotations

import math
from collections.abc import Sequence

from scheibe.design.rules import StressBlock
from scheibe.design.worked import Worksheet

MOMENT = "N·mm/mm"


def write_moment(sheet: Worksheet, moments: Sequence[float], layer: str, moment: float, is_skew: bool) -> None:
    """The Wood-Armer `moment` of a layer, from m_x, m_y and m_xy. All are in the model's units."""
    for name, value in zip(("m_x", "m_y", "m_xy"), moments, strict=True):
        sheet.taken(name, "from the analysis", value, MOMENT)
    words = f"the Wood-Armer moment of the layer {layer}"
    if is_skew or not moment:
        sheet.taken("m_Ed", words, moment, MOMENT, "Wood and Armer")
        return
    face, _, axis = layer.partition("_")
    other = "m_y" if axis == "x" else "m_x"
    sign = 1 if face == "bottom" else -1
    is_other_idle = sign * sheet[other] < -abs(sheet["m_xy"])
    twist = f"{{m_xy}}² / abs({{{other}}})" if is_other_idle else "abs({m_xy})"
    formula = f"{'-' if sign < 0 else ''}{{m_{axis}}} + {twist}"
    sheet.step("m_Ed", formula, sheet.in_unit(moment, MOMENT), MOMENT, f"Wood and Armer, {face} {axis}")


def write_section(sheet: Worksheet, thickness: float, distance: float, block: StressBlock, depth_limit: float) -> float:
    """From `m_Ed`, `f_cd` and `f_yd` on the sheet to the steel `a_req`, which is returned."""
    h = sheet.taken("h", "the thickness", thickness, "mm")
    a = sheet.taken("a", "from the face to the middle of the bars", distance, "mm")
    d = sheet.step("d", "{h} - {a}", h - a, "mm")
    stress = sheet.in_unit(block.stress, "MPa")
    relative = sheet["m_Ed"] / (stress * d**2)
    sheet.step("mu", "{m_Ed} / ({eta} · {f_cd} · {d}²)", relative, "", "3.1.7 (3)", eta=stress / sheet["f_cd"])
    most = block.deepest * (1 - block.deepest / 2)
    formula = "{lam} · {depth_limit} · (1 - {lam} · {depth_limit} / 2)"
    sheet.step(
        "mu_lim", formula, most, "", "3.1.7 (3), 5.6.3", lam=block.deepest / depth_limit, depth_limit=depth_limit
    )
    lever_arm = d * (1 + math.sqrt(1 - 2 * min(relative, most))) / 2
    sheet.step("z", "{d} · (1 + √(1 - 2 · min({mu}, {mu_lim}))) / 2", lever_arm, "mm", "6.1")
    area = 1000 * sheet["m_Ed"] / (lever_arm * sheet["f_yd"])
    return sheet.step("a_req", "1000 · {m_Ed} / ({z} · {f_yd})", area, "mm²/m", "6.1")
