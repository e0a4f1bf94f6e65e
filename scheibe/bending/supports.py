"""The supports that slabs and shallow shells share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import shapely

from scheibe.bending.hooks import BendingSupport
from scheibe.bending.moments.edge_forces import along_stretch
from scheibe.plane.body import body_of
from scheibe.plane.stretch import Stretch

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel
    from scheibe.bending.moments.result import BendingResult
    from scheibe.bending.outline.plate import Plate
    from scheibe.core.tables import Values


@dataclass(frozen=True)
class EdgeSupport(Stretch, BendingSupport):
    """A stretch of the edge that cannot deflect."""

    _holds_in_plane: ClassVar[tuple[bool, bool]] = (False, False)  # of a shell: along the edge, and across it
    _has_profile = True

    def _stretch(self) -> Stretch:
        return self

    def _footprint(self, model: BendingModel) -> shapely.Geometry | None:
        points, _ = body_of(model).trace(self)
        return shapely.LineString(points)

    def _hold(self, plate: Plate, number: int) -> None:
        plate.hold_stretch(number, self, self._holds_slope, self._holds_in_plane)

    def _profile(self, result: BendingResult, number: int, shares: np.ndarray) -> Values:
        return along_stretch(result, self, shares)


@dataclass(frozen=True)
class Clamped(EdgeSupport):
    """An edge that can neither move nor turn."""

    kind = "clamped"
    _holds_slope = True
    _holds_in_plane = (True, True)
