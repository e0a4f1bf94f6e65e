"""A segment or a ring may be of another material than the shell."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scheibe.core.material import Material, changed_by

if TYPE_CHECKING:
    from scheibe.shells.model import Shell


def material_of(model: Shell, name: str) -> Material:
    """Of the segment or the ring of this name."""
    part = model.rings[name] if name in model.rings else model.segments[name]
    return changed_by(model.material, part)
