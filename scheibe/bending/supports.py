"""The supports that slabs and shallow shells share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import shapely

from scheibe.plane.body import body_of
from scheibe.plane.stretch import Stretch

if TYPE_CHECKING:
    from scheibe.plane.model import PlaneModel


@dataclass(frozen=True)
class EdgeSupport(Stretch):
    """A stretch of the edge that cannot deflect."""

    _holds_slope: ClassVar[bool] = False
    _holds_in_plane: ClassVar[tuple[bool, bool]] = (False, False)  # of a shell: along the edge, and across it

    def _footprint(self, model: PlaneModel) -> shapely.Geometry | None:
        """Where it holds the deflection."""
        return shapely.LineString(body_of(model).trace(self)[0])


@dataclass(frozen=True)
class Clamped(EdgeSupport):
    """An edge that can neither move nor turn."""

    kind = "clamped"
    _holds_slope = True
    _holds_in_plane = (True, True)
