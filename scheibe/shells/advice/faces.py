"""Warnings of loads that act on another face, or on more of the shell, than was probably meant."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from scheibe.geometry.meridian import spell_point
from scheibe.shells.advice.spaces import BENEATH, INNER, INSIDE, OUTER, OUTSIDE, UPRIGHT, Spaces
from scheibe.shells.equations.loading import surface_actions
from scheibe.shells.equations.mesh import Mesh
from scheibe.shells.inputs.effects import Effects, Sided, all_effects, effects_of
from scheibe.shells.inputs.segments import Segment, course_of

_STEEP = 0.7  # the radial part of the normal from which a segment is a wall rather than a floor


def face_warnings(mesh: Mesh, spaces: Spaces) -> Iterator[str]:
    for number, load in enumerate(mesh.model.loads, 1):
        effects = effects_of(load, mesh.model)
        key = f"loads[{number}] ({load.kind})"
        if effects.sided is not None:
            yield from _FaceLoad(mesh, spaces, effects, effects.sided, key).warnings()
        if effects.from_above and effects.everywhere:
            yield from _sheltered_snow(mesh, effects, key)


class _FaceLoad:
    """A load that tells the two faces apart. Its `front` is the face that it acts on."""

    def __init__(self, mesh: Mesh, spaces: Spaces, load: Effects, sided: Sided, key: str) -> None:
        self.mesh = mesh
        self.spaces = spaces
        self.load = load
        self.key = key
        self.sided = sided
        self.face = sided.face
        self.front = INNER if self.face == "inner" else OUTER
        self.back = 1 - self.front
        _, pressure, _, difference = surface_actions(load, mesh)
        self.loaded = (pressure != 0).any(1) | (difference != 0).any(1)

    def warnings(self) -> Iterator[str]:
        turned = self._turned()
        for name, rows in _by_segment(self.mesh, turned):
            yield self._turned_warning(name, rows)
        if turned.any():  # the rest would only follow from it
            return
        stray = self._stray()
        for name, rows in _by_segment(self.mesh, stray):
            yield self._stray_warning(name, rows)
        for name, _ in _by_segment(self.mesh, self._wet_behind(self.loaded & ~stray)):
            yield (
                f"{self.key} stands on both sides of '{name}', but presses only on its {self.face} face. Name the "
                f"segments of one chamber in 'on', and check which way '{name}' runs: its outer face is on the right. "
                "If both chambers are full, add a load for the other face."
            )

    def _turned(self) -> np.ndarray:
        """The loaded elements whose outer face looks further into the vessel than their inner face."""
        inner, outer = self.spaces.depths
        outer_normal = self.spaces.normals[OUTER]
        turned = (inner == OUTSIDE) & (outer == INSIDE)
        # What spreads from the foot of a vessel is a toe, and may run either way. Only a skirt has an inside.
        turned |= (inner == OUTSIDE) & (outer == BENEATH) & (outer_normal.real < -_STEEP)
        if self.sided.is_liquid:
            upside_down = outer_normal.imag > UPRIGHT
            turned |= (inner == BENEATH) & (outer == INSIDE) & upside_down
            if self.front == INNER and not self.spaces.depths.any():  # a plate by itself
                turned |= upside_down
        return turned & self.loaded

    def _turned_warning(self, name: str, rows: np.ndarray) -> str:
        segment = self.mesh.model.segments[name]
        if not self.sided.pushes:
            effect = f"has its 'difference' the other way round on '{name}'"
        else:
            normal = self.spaces.normals[self.front, rows].mean()
            level = abs(normal.imag) > abs(normal.real)
            side = "outside" if self.front == INNER else "inside"
            height = "above" if normal.imag > 0 else "below"
            effect = f"acts on '{name}' from {height if level else side}"
        return (
            f"{self.key} {effect}. That segment runs from {spell_point(complex(*segment.start))} to "
            f"{spell_point(complex(*segment.end))} with its outer face on the right, so its outer face is the inside "
            f"of the vessel. Swap its 'from' and 'to'{_with_the_swap(segment)}, and check which face the load names."
        )

    def _stray(self) -> np.ndarray:
        """The loaded elements that lie in another space than the one which the load fills."""
        depths = self.spaces.depths[self.front]
        everywhere = self.load.everywhere
        nowhere = np.zeros_like(self.loaded)
        if not self.sided.pushes or not self.loaded.any():
            return nowhere
        if self.front == INNER:
            # A pressure on segments that are named may be any load, but water has one level.
            judged = everywhere or self.sided.is_liquid
            return self.loaded & (depths < depths[self.loaded].max()) if judged else nowhere
        surrounds = self.sided.is_liquid or self.sided.is_wind
        if not everywhere or not surrounds or depths[self.loaded].min() != OUTSIDE:
            return nowhere
        return self.loaded & (depths == (INSIDE if self.sided.is_liquid else BENEATH))

    def _stray_warning(self, name: str, rows: np.ndarray) -> str:
        place = "outside the vessel that holds it" if self.front == INNER else "within the shell"
        return f"{self.key} also acts on '{name}' {_stretch(self.mesh, rows)}, {place}. {self._stray_mend(name, rows)}"

    def _stray_mend(self, name: str, rows: np.ndarray) -> str:
        if len(rows) < self.loaded[self.mesh.elements_of([name])].sum():
            return f"Split '{name}' where the other segment meets it, and name only the loaded segments in 'on'."
        return "Name only the loaded segments in 'on'."

    def _wet_behind(self, wet: np.ndarray) -> np.ndarray:
        """The elements between two chambers that this water fills, unless another load presses on their back."""
        if not self.sided.is_liquid:
            return np.zeros_like(self.loaded)
        front = self.spaces.numbers[self.front]
        back = self.spaces.numbers[self.back]
        between = wet & (front != back) & np.isin(back, front[wet])
        between &= self.spaces.depths[self.back] != OUTSIDE
        for other in all_effects(self.mesh.model):
            if other.sided is None or not other.sided.is_liquid:
                continue
            if other.sided.face != self.face and other.case == self.load.case:
                between &= ~surface_actions(other, self.mesh).any((0, 2))
        return between


def _sheltered_snow(mesh: Mesh, load: Effects, key: str) -> Iterator[str]:
    """Snow without `on` lies on all that is not upright, also under a roof."""
    snowy = abs(surface_actions(load, mesh)).max((0, 2))
    sheltered = np.zeros(len(mesh), dtype=bool)
    radii = mesh.ends.real
    heights = mesh.position.imag
    for row in np.flatnonzero(snowy > 1e-6 * snowy.max()):
        middle = mesh.position[row].mean()
        over = (radii.min(1) <= middle.real) & (middle.real < radii.max(1))
        sheltered[row] = (over & (heights.min(1) > heights[row].max())).any()
    for name, rows in _by_segment(mesh, sheltered):
        yield (
            f"{key} also lies on '{name}' {_stretch(mesh, rows)}, under another part of the shell. "
            "Name the segments that are open to the sky in 'on'."
        )


def _by_segment(mesh: Mesh, marked: np.ndarray) -> Iterator[tuple[str, np.ndarray]]:
    for index in np.unique(mesh.segment[marked]):
        yield mesh.meridian.names[index], np.flatnonzero(marked & (mesh.segment == index))


def _stretch(mesh: Mesh, rows: np.ndarray) -> str:
    return f"between {spell_point(mesh.ends[rows[0], 0])} and {spell_point(mesh.ends[rows[-1], 1])}"


def _with_the_swap(segment: Segment) -> str:
    """What else must change so that a segment keeps its shape when its ends are swapped."""
    changes = course_of(segment).directed_keys
    if isinstance(segment.thickness, tuple):
        changes.append("the order of 'thickness'")
    return f" (and with them {' and '.join(changes)})" if changes else ""
