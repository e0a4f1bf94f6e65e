"""A beam under a slab, and its cross-section."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError
from scheibe.core.fields import POINT, Number, Pair
from scheibe.core.records import Record, entry
from scheibe.geometry.region import NEAR
from scheibe.plane.body import body_of
from scheibe.plane.coverage import line_coverage

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel
    from scheibe.bending.outline.body import DividedBody

_MOST_OVERHANG = 4  # thicknesses of the slab: how far the default flange reaches beyond the web


@dataclass(frozen=True)
class SlabBeam(Record):
    """A downstand or edge beam on the axis from `start` to `end`. `size` is its width, and its depth with the slab.

    It bends as a T-section whose `flange` is the whole effective width. By default that reaches beyond the web as far
    as the web hangs below the slab, and by at most four times the slab's thickness. `torsion` is the share of the
    web's uncracked stiffness in torsion that counts.
    """

    start: Sequence[float] = entry(POINT, key="from")
    end: Sequence[float] = entry(POINT, key="to")
    size: Sequence[float] = entry(Pair(Number(LENGTH, above=0), "[width, depth]"), kw_only=True)
    flange: float | None = entry(Number(LENGTH, above=0), default=None, kw_only=True)
    torsion: float = entry(Number(at_least=0), default=0.0, kw_only=True)

    def _check(self) -> None:
        if self.flange is not None and self.flange < self.size[0]:
            message = f"is less than the width of {self.size[0]:g}. Give the whole effective width, with the web."
            raise InputError(message, ("flange",))

    def _check_model(self, model: BendingModel) -> None:
        body = body_of(model)
        body.check_line(self)
        size = body.frame.size
        line = line_coverage(body, *body.ends(self))
        if line.covered < line.length - NEAR * size:
            raise InputError(f"the beam's axis leaves the slab {line.gaps}. Shorten or move the beam.")
        thickness = body.thickness_at_middle(self)
        if self.size[1] <= thickness:
            message = (
                f"the depth of {self.size[1]:g} must be more than the slab's thickness of {thickness:g}. "
                "Give [width, depth], with the slab in the depth."
            )
            raise InputError(message, ("size",))
        for key, extent in (("size", max(self.size)), ("flange", self.flange or 0.0)):
            if extent > size:
                raise InputError(f"is too large for a slab of {size:g} {model.units.length}. Check its unit.", (key,))


class BeamSection(NamedTuple):
    """In the model's units. `inertia` is the T-section's less the flange's own; `torsion` is the factor times J."""

    flange: float
    inertia: float
    torsion: float


def section_of(beam: SlabBeam, body: DividedBody) -> BeamSection:
    width, depth = beam.size
    thickness = body.thickness_at_middle(beam)
    downstand = depth - thickness
    flange = beam.flange or _usual_flange(beam, body, min(downstand, _MOST_OVERHANG * thickness))
    flange_area = flange * thickness
    web_area = width * downstand
    of_offset = (depth / 2) ** 2 * flange_area * web_area / (flange_area + web_area)
    inertia = width * downstand**3 / 12 + of_offset
    return BeamSection(flange, inertia, beam.torsion * _torsion_constant(width, depth))


def _usual_flange(beam: SlabBeam, body: DividedBody, overhang: float) -> float:
    """The material on a cut across the middle of the beam."""
    width = beam.size[0]
    start, end = body.ends(beam)
    middle = (start + end) / 2
    reach = 1j * (end - start) / abs(end - start) * (width / 2 + overhang) / body.frame.size
    material = sum(abs(last - first) for _, first, last in body.whole.across(middle - reach, middle + reach))
    return max(material * body.frame.size, width)


def _torsion_constant(width: float, depth: float) -> float:
    """Of a rectangle. It is within 0.5 % of Saint-Venant's series."""
    short, long = sorted((width, depth))
    ratio = short / long
    return long * short**3 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12))


def refuse_doubles(beams: Mapping[str, SlabBeam], body: DividedBody) -> None:
    """Two beams on one stretch would count twice."""
    for first, second in combinations(beams, 2):
        start, end = body.ends(beams[first])
        length = abs(end - start)
        other = (np.array(body.ends(beams[second])) - start) * length / (end - start)  # along the first, and across
        shared = np.ptp(other.real.clip(0, length))
        if abs(other.imag).max() < NEAR and shared > NEAR:
            raise InputError(f"it overlaps the beam '{first}'. Shorten or remove one of them.", ("beams", second))
