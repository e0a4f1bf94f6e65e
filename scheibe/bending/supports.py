"""The supports that slabs and shallow shells share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from scheibe.plane.stretch import Stretch


@dataclass(frozen=True)
class EdgeSupport(Stretch):
    """A stretch of the edge that cannot deflect."""

    _holds_slope: ClassVar[bool] = False
    _holds_in_plane: ClassVar[tuple[bool, bool]] = (False, False)  # of a shell: along the edge, and across it


@dataclass(frozen=True)
class Clamped(EdgeSupport):
    """An edge that can neither move nor turn."""

    kind = "clamped"
    _holds_slope = True
    _holds_in_plane = (True, True)
