"""The supports of a shallow shell, besides the clamped edge."""

from __future__ import annotations

from dataclasses import dataclass

from scheibe.bending.supports import EdgeSupport


@dataclass(frozen=True)
class Diaphragm(EdgeSupport):
    """A thin wall or arch under the edge. It holds the deflection and the motion along it, and takes no thrust."""

    kind = "diaphragm"
    _holds_in_plane = (True, False)


@dataclass(frozen=True)
class Pinned(EdgeSupport):
    """An edge that cannot move in any direction, but is free to turn."""

    kind = "pinned"
    _holds_in_plane = (True, True)
