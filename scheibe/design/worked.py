"""A sheet on which a check writes its worked calculation, line by line."""

from __future__ import annotations

from scheibe.core.calculation import Step
from scheibe.core.dimensions import AREA, FORCE, FORCE_PER_LENGTH, LENGTH, MOMENT_PER_LENGTH, STRESS
from scheibe.core.model import Model
from scheibe.core.units import Units, in_si
from scheibe.design.common import ConcreteCheck, materials_of, partial_factors

_DIGITS = 5  # one more than a result is read to, so that the rounded numbers still give it

# The formulas of the standard are for N and mm, so every sheet is, whatever the model's units.
_UNITS = {
    "mm": (LENGTH, 1e3),
    "MPa": (STRESS, 1e-6),
    "mm²": (AREA, 1e6),
    "N": (FORCE, 1.0),
    "N/mm": (FORCE_PER_LENGTH, 1e-3),
    "N·mm/mm": (MOMENT_PER_LENGTH, 1.0),
}


def converted(value: float, units: Units, unit: str) -> float:
    """From the model's units into "mm", "mm²", "MPa", "N", "N/mm" or "N·mm/mm"."""
    dimension, per_si = _UNITS[unit]
    return float(value) * in_si(units, dimension) * per_si


def _spelt(value: float) -> str:
    text = f"{float(f'{value:.{_DIGITS}g}') + 0.0:.12g}"
    return f"({text})" if value < 0 else text


class Worksheet:
    """A formula names earlier symbols, or `more` numbers, in braces: "{f_ck} / {gamma_c}".

    Write it with · / + - ² ^ √( ) and min, max or abs, so that a reader can type it in as it stands.
    """

    def __init__(self, units: Units) -> None:
        self._units = units
        self._known: dict[str, float] = {}
        self._steps: list[Step] = []

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(self._steps)

    def __getitem__(self, symbol: str) -> float:
        return self._known[symbol]

    def in_unit(self, value: float, unit: str) -> float:
        """A value in the model's units, as a number in `unit`."""
        return converted(value, self._units, unit)

    def given(self, symbol: str, words: str, value: float, unit: str = "", clause: str = "") -> float:
        """A value that is in `unit` already."""
        return self._add(Step(symbol, words, "", float(value), unit, clause))

    def taken(self, symbol: str, words: str, value: float, unit: str, clause: str = "") -> float:
        """A value in the model's units, which is written down in `unit`."""
        return self.given(symbol, words, converted(value, self._units, unit), unit, clause)

    def step(self, symbol: str, formula: str, value: float, unit: str = "", clause: str = "", **more: float) -> float:
        """`value` is what the formula gives, in `unit`."""
        known = self._known | more
        in_symbols = formula.format_map({name: name for name in known})
        in_numbers = formula.format_map({name: _spelt(number) for name, number in known.items()})
        return self._add(Step(symbol, in_symbols, in_numbers, float(value), unit, clause))

    def _add(self, step: Step) -> float:
        self._known[step.symbol] = step.value
        self._steps.append(step)
        return step.value

    def concrete(self, check: ConcreteCheck, model: Model) -> float:
        """Writes down f_ck and f_cd."""
        concrete, _ = materials_of(check, model)
        gamma_c, _, alpha_cc = partial_factors(check, model)
        self.taken("f_ck", concrete.name, concrete.f_ck, "MPa", "Table 3.1")
        f_cd = converted(concrete.f_cd, self._units, "MPa")
        formula = "{alpha_cc} · {f_ck} / {gamma_c}"
        return self.step("f_cd", formula, f_cd, "MPa", "3.1.6 (3.15)", alpha_cc=alpha_cc, gamma_c=gamma_c)

    def steel(self, check: ConcreteCheck, model: Model) -> float:
        """Writes down f_yd."""
        _, steel = materials_of(check, model)
        f_yk = converted(steel.f_yk, self._units, "MPa")
        f_yd = converted(steel.f_yd, self._units, "MPa")
        gamma_s = partial_factors(check, model).gamma_s
        return self.step("f_yd", "{f_yk} / {gamma_s}", f_yd, "MPa", "3.2.7", f_yk=f_yk, gamma_s=gamma_s)
