"""The supports and loads of a wall."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from scheibe.core.dimensions import FORCE, FORCE_PER_LENGTH, STRESS
from scheibe.plane.body import body_of
from scheibe.plots import style
from scheibe.plots.plane import edges
from scheibe.plots.plane.edges import Run
from scheibe.plots.plane.plan import Plan, number, pairs, points_of
from scheibe.plots.plane.words import amount, in_case
from scheibe.walls.outline.loads import EdgeLoad, Face

# inches, of the arrows of the greatest and the least spread load
TALLEST = 0.36
LOWEST = 0.15
FINE = np.linspace(0, 1, 101)  # fractions of a stretch


def draw(plan: Plan, model: Any, loads: Sequence[Any], labels: bool) -> list[str]:
    """Draw the supports and these loads. Returns words for the loads that act everywhere."""
    marks = _Marks(plan, model, labels)
    for name, support in model.supports.items():
        marks.support(name, support)
    marks.spread([load for load in loads if isinstance(load, EdgeLoad)])
    notes = []
    for load in loads:
        if load.kind == "point":
            marks.point(load)
        elif load.kind == "floor":
            marks.floor(load)
        elif load.kind == "inertia":
            notes.append(in_case(load, "inertia ({}, {}) × weight".format(*map(number, load.factor))))
        elif not isinstance(load, EdgeLoad):
            notes.append(in_case(load, load.kind))
    return notes


class _Marks:
    def __init__(self, plan: Plan, model: Any, labels: bool) -> None:
        self.plan = plan
        self.model = model
        self.labels = labels
        self.stack: list[tuple[Run, np.ndarray]] = []  # what stands on the edge already, and how many inches high
        self.floors: list[Run] = []

    def label(self, text: str, at: complex, towards: complex, colour: str = style.LOAD) -> None:
        if self.labels:
            self.plan.label(text, at, towards, colour)

    def support(self, name: str, support: Any) -> None:
        run = Run.of(self.plan, self.model, support)
        if support.kind == "bearing":
            height = self._bearing(run, support)
            name = f"{name} ({support.holds})"
        else:
            height = {"fixed": edges.hatched, "roller": edges.rollers, "spring": edges.springs}[support.kind](run)
        self.stack.append((run, np.full(len(FINE), height)))
        middle, outward = run.at(0.5)
        self.label(name, complex(middle + outward * height * self.plan.inch), complex(outward), style.SUPPORT)

    def _bearing(self, run: Run, bearing: Any) -> float:
        plan = self.plan
        middle, outward = run.at(0.5)
        plan.shapes([np.r_[run.points, run.beside(0.04)[::-1]]], style.SUPPORT, zorder=4.5)
        base = middle + 0.04 * plan.inch * outward
        way = outward * plan.inch
        height = 0.13
        if bearing.stiffness is not None:
            plan.lines(
                [base + way * (np.linspace(0, 0.13, 8) + 0.04j * np.array([0, 0, 1, -1, 1, -1, 0, 0]))], style.SUPPORT
            )
        else:
            plan.shapes([base + way * np.array([0, 0.13 + 0.08j, 0.13 - 0.08j])], "white", style.SUPPORT)
        if bearing.holds != "xy":
            plan.lines([base + way * (height + np.array([0.08j, -0.08j]))], style.SUPPORT)
            height += 0.035
        plan.lines([base + way * (height + np.array([0.12j, -0.12j]))], style.SUPPORT, 1.2)
        return height + 0.05

    def spread(self, loads: list[EdgeLoad]) -> None:
        """Bands of arrows, stacked where loads share an edge. Each is named above itself, if it lies open anywhere."""
        runs = [Run.of(self.plan, self.model, load) for load in loads]
        sizes = [abs(self._traction(load, run, FINE)) for load, run in zip(loads, runs, strict=True)]
        greatest = max((size.max() for size in sizes), default=0)
        bands = []
        for load, run, size in zip(loads, runs, sizes, strict=True):
            if size.max() > 0:
                tallest = min(max(TALLEST * size.max() / greatest, LOWEST), self._headroom(run))
                bands.append((load, run, size, *self._band(load, run, tallest / size.max())))
        for index, (load, run, size, feet, tops) in enumerate(bands):
            points, outward = run.at(FINE)
            free = size > 0.05 * size.max()
            for _, later, *_ in bands[index + 1 :]:
                free &= ~later.is_near(points, 0.3) | (not run.overlaps(later))
            middle = np.average(FINE, weights=size * free if free.any() else size)
            chosen = int(np.argmin(abs(FINE - middle) + ~free))
            inside = (feet[chosen] + tops[chosen]) / 2 - 0.12 * self.plan.inch * outward[chosen]
            self.label(self._words(load), tops[chosen] if free.any() else inside, outward[chosen])
            if load.kind == "water":
                self._water_level(load.level, run)  # type: ignore[attr-defined]

    def _traction(self, load: EdgeLoad, run: Run, fractions: np.ndarray) -> np.ndarray:
        points, outward = run.at(fractions)
        return load._traction(Face(points, -outward, fractions, body_of(self.model).thickness_at(pairs(points))))

    def _headroom(self, run: Run) -> float:
        """In an opening the arrows must leave room for those opposite."""
        middle, outward = run.at(0.5)
        ray = shapely.linestrings(pairs(middle + outward * self.plan.inch * np.array([0.01, 1.0])))
        met = points_of(shapely.intersection(ray, self.model.polygon))
        return max(0.08, 0.4 * abs(met - middle).min(initial=self.plan.inch) / self.plan.inch)

    def _band(self, load: Any, run: Run, scale: float) -> tuple[np.ndarray, np.ndarray]:
        """Arrows outside the wall: towards it where the load pushes, away where it pulls, along it where it drags.

        Returns their feet and their tops at the FINE fractions.
        """
        plan = self.plan
        lifts = self._lifts(run)

        def arrows(fractions: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
            points, outward = run.at(fractions)
            vectors = self._traction(load, run, fractions) * scale * plan.inch
            slant = (np.sign(vectors) / outward).real
            drags = (abs(slant) < 0.3) & (vectors != 0)
            feet = points + outward * (np.interp(fractions, FINE, lifts) + 0.07 * drags) * plan.inch
            return feet, np.where(drags, 0, vectors * np.sign(slant)), vectors, drags

        feet, rises, vectors, drags = arrows(run.every(0.17))
        pulls = (rises / np.where(vectors, vectors, 1)).real > 0
        plan.arrows(np.where(pulls, feet, feet + rises), np.where(pulls, feet + rises, feet), style.LOAD)
        feet, _, vectors, drags = arrows(run.every(0.2, ends=False))
        half = np.sign(vectors[drags]) * 0.08 * plan.inch
        plan.arrows(feet[drags] - half, feet[drags] + half, style.LOAD, 1.0)
        feet, rises, vectors, _ = arrows(run.every(0.02))
        tops = np.where(rises != 0, feet + rises, np.nan)
        tops[1:][abs(np.diff(tops)) > 0.1 * plan.inch] = np.nan  # no line round a corner
        plan.lines([tops], style.LOAD, 0.8)
        feet, rises, _, drags = arrows(FINE)
        self.stack.append((run, lifts + (rises / run.at(FINE)[1]).real / plan.inch + 0.11 * drags))
        return feet, feet + rises

    def _lifts(self, run: Run) -> np.ndarray:
        """How high the symbols stand that are on this stretch already."""
        points = run.at(FINE)[0]
        lifts = np.zeros(len(FINE))
        for other, heights in self.stack:
            if run.overlaps(other):
                fractions = shapely.line_locate_point(other.line, shapely.points(pairs(points)), normalized=True)
                lifts = np.maximum(lifts, (np.interp(fractions, FINE, heights) + 0.02) * other.is_near(points, 1e-3))
        return lifts

    def _words(self, load: Any) -> str:
        units = self.model.units
        if load.kind in ("water", "silt"):
            return in_case(load, f"{load.kind} to {load.level:.10g} {units.length}")
        if load.kind == "westergaard":
            return in_case(load, f"Westergaard, {number(abs(load.factor))} g")
        if load.kind == "pressure":
            return in_case(load, amount([load.p, load.p_end], STRESS, units))
        if load.kind == "line":
            sizes = [abs(complex(*q)) for q in (load.q, load.q_end) if q is not None]
            return in_case(load, amount(sizes, FORCE_PER_LENGTH, units))
        return in_case(load, load.kind)

    def _water_level(self, level: float, run: Run) -> None:
        points, outward = run.at(np.linspace(0, 1, 400))
        nearest = int(np.argmin(abs(points.imag - level)))
        if abs(points[nearest].imag - level) < 0.3 * self.plan.inch and abs(outward[nearest].real) > 0.1:
            start = complex(points[nearest].real, level)
            way = np.sign(outward[nearest].real) * self.plan.inch
            self.plan.lines([start + way * np.array([0, 0.55])], style.COMPRESSION, 0.9)
            triangle = start + 0.4 * way + self.plan.inch * np.array([0, 0.045 + 0.08j, -0.045 + 0.08j])
            self.plan.shapes([triangle], "white", style.COMPRESSION, linewidths=0.8)

    def point(self, load: Any) -> None:
        at = complex(*load.at)
        force = complex(*load.force)
        inch = self.plan.inch
        if force:
            way = np.sign(force) * 0.55 * inch
            ahead, behind = (
                shapely.linestrings(pairs(at + sign * way * np.array([0.02, 1])))
                .intersection(self.model.polygon)
                .length
                for sign in (1, -1)
            )
            end = at - way if behind <= ahead else at + way
            tail, head = (end, at) if behind <= ahead else (at, end)
            self.plan.arrows(tail, head, style.LOAD, 1.8)
            self.label(in_case(load, amount([abs(force)], FORCE, self.model.units)), end, end - at)

    def floor(self, load: Any) -> None:
        plan = self.plan
        q = complex(*load.q)
        line = Run(plan, np.array([complex(*load.start), complex(*load.end)]))
        earlier = sum(line.overlaps(other) for other in self.floors)
        self.floors.append(line)
        runs = edges.in_material(plan, self.model, load)
        if not q or not runs:
            return
        way = np.sign(q) * 0.14 * plan.inch
        along = abs((q / (line.points[1] - line.points[0])).imag) < 0.3 * abs(q) / line.length
        for run in runs:  # the arrows of a second load on the same floor stand between those of the first
            heads = run.at(run.every(0.24, ends=not (along or earlier % 2)))[0] + along * way / 2
            plan.arrows(heads - way * (1 if along else 1 + 0.4 * earlier), heads, style.LOAD)
            plan.lines([run.points], style.LOAD, 0.4 if along else 1.2, zorder=4.6)
        end = max((point for run in runs for point in run.points), key=lambda point: (point.real, point.imag))
        self.label(in_case(load, amount([abs(q)], FORCE_PER_LENGTH, self.model.units)), end - (not along) * way, 1)
