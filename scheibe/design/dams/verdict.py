"""What governs on a dam's joint, whether it passes, and the same in sentences."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from scheibe.core.dimensions import AREA, FORCE, LENGTH, MOMENT, STRESS, Dimension
from scheibe.core.tables import Values
from scheibe.core.units import Units, unit_label
from scheibe.design.amounts import with_unit
from scheibe.design.common import Row

if TYPE_CHECKING:
    from scheibe.design.dams.joint import DamJoint
    from scheibe.design.dams.level import Level

NO_EQUILIBRIUM = "no equilibrium"


class Trial(NamedTuple):
    """One joint under one combination."""

    combination: str
    level: Level
    is_lift: bool

    def __str__(self) -> str:
        return f"{self.combination}, lift at y = {self.level.height:g}" if self.is_lift else self.combination

    def cells(self) -> Row:
        return {"combination": self.combination, "level": self.level.height}


class Limit(NamedTuple):
    """On one column of the joint's rows. One without a dimension is a factor of safety, whose least value governs."""

    column: str
    given: float | None
    dimension: Dimension | None = None

    @property
    def is_factor(self) -> bool:
        return self.dimension is None

    @property
    def label(self) -> str:
        return f"min {self.column}" if self.is_factor else f"max {self.column}"

    def in_words(self, units: Units) -> str:
        if self.dimension is None:
            return f"{self.column} at least {self.given:g}"
        return f"{self.column} at most {self.given:g} {unit_label(units, self.dimension)}"

    def passes(self, value: float) -> bool | None:
        """None where no limit is given. But a factor below 1 fails in any case."""
        if self.given is None:
            return False if self.is_factor and value < 1 else None
        return value >= self.given if self.is_factor else value <= self.given

    def worst(self, rows: Mapping[Trial, Values]) -> tuple[Trial, float] | None:
        """The trial that governs, and its value. None if no trial has one."""
        values = {name: row[self.column] for name, row in rows.items() if row[self.column] is not None}
        if not values:
            return None
        choose = min if self.is_factor else max
        name = choose(values, key=values.__getitem__)
        return name, values[name]


class Judgement:
    """`rows` are each joint in each combination. `bypass` is a sentence on the supports that take load past it."""

    def __init__(self, joint: DamJoint, rows: Mapping[Trial, Values], units: Units, bypass: str) -> None:
        self.joint = joint
        self.rows = rows
        self.units = units
        self.bypass = bypass
        self.limits = [
            Limit("sliding", joint.required_sliding),
            Limit("overturning", joint.required_overturning),
            Limit("compression", joint.allowed_compression, STRESS),
            Limit("crack", joint.allowed_crack, LENGTH),
        ]
        self.lost = [name for name, row in rows.items() if row.state == NO_EQUILIBRIUM]

    def table_rows(self) -> dict[str, Row]:
        rows = {limit.label: self._governing(limit) for limit in self.limits}
        if self.bypass:
            for row in rows.values():
                row["passes"] = False
        return rows

    def _governing(self, limit: Limit) -> Row:
        if self.lost:  # the worst of the other combinations would not be the worst
            return self.lost[0].cells() | {"passes": False}
        worst = limit.worst(self.rows)
        if worst is None:
            return {}
        trial, value = worst
        row = {limit.column: value, "passes": limit.passes(value)}
        return row | trial.cells() if value or limit.is_factor else row

    def worst_on(self, level: Level) -> Row:
        """Of one joint over the combinations."""
        lost = [trial.combination for trial in self.lost if trial.level is level]
        row: Row = {"level": level.height, "no_equilibrium": ", ".join(lost) or None}
        own = {trial: values for trial, values in self.rows.items() if trial.level is level}
        for limit in self.limits:
            worst = limit.worst(own)
            if worst is not None and not lost:
                _, row[limit.column] = worst
        return row

    def failures(self) -> list[str]:
        failures = ["a support above the joint"] if self.bypass else []
        if self.lost:
            return [*failures, f"no equilibrium in {', '.join(map(str, self.lost))}"]
        for limit in self.limits:
            worst = limit.worst(self.rows)
            if worst is not None and limit.passes(worst[1]) is False:
                failures.append(f"{limit.column} in {worst[0]}")
        return failures

    def given_limits(self) -> list[str]:
        return [limit.in_words(self.units) for limit in self.limits if limit.given is not None]

    def passes(self) -> bool | None:
        if self.failures():
            return False
        return True if self.given_limits() else None

    def findings(self) -> Iterator[str]:
        """For each value that governs: its combination, and what it is made of."""
        if self.lost:
            yield from map(self._endless_crack, self.lost)
            return
        sentences = (self._sliding, self._overturning, self._compression, self._crack)
        for limit, sentence in zip(self.limits, sentences, strict=True):
            worst = limit.worst(self.rows)
            if worst is not None and (worst[1] or limit.is_factor):
                yield sentence(str(worst[0]), self.rows[worst[0]])

    def _amount(self, value: float, dimension: Dimension) -> str:
        return with_unit(self.units, value, dimension)

    def _endless_crack(self, name: Trial) -> str:
        row = self.rows[name]
        end = "heel" if row.heel >= row.toe else "toe"
        return (
            f"A tension of {self._amount(row[end], STRESS)} at the {end} ({name}), against a strength of "
            f"{self._amount(self.joint.tensile_strength, STRESS)}, starts a crack that does not stop."
        )

    def _sliding(self, name: str, row: Values) -> str:
        thrust = abs(row.thrust)
        cohesion = ""
        if self.joint.cohesion:
            cohesion = f", with cohesion on the {self._amount(row.pressed_area, AREA)} in compression"
        return (
            f"Sliding {row.sliding:.2f} ({name}): a thrust of {self._amount(thrust, FORCE)} against a "
            f"resistance of {self._amount(row.sliding * thrust, FORCE)}{cohesion}."
        )

    def _overturning(self, name: str, row: Values) -> str:
        return (
            f"Overturning {row.overturning:.2f} about the {row.about} ({name}): "
            f"{self._amount(row.tilting, MOMENT)} tilt and {self._amount(row.restoring, MOMENT)} restore."
        )

    def _compression(self, name: str, row: Values) -> str:
        end = row.compression_at
        way = "across the joint" if row.compression == row.compression_across else "along the face"
        return f"Compression {self._amount(row.compression, STRESS)} {way} at the {end} ({name})."

    def _crack(self, name: str, row: Values) -> str:
        return f"{row.state.capitalize()} over {self._amount(row.crack, LENGTH)} ({name})."
