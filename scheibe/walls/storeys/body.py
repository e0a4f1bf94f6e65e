"""The body of a wall with its storeys."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from scheibe.core.errors import located
from scheibe.walls.outline.body import WallBody
from scheibe.walls.storeys.levels import meant_levels
from scheibe.walls.storeys.members import Members

if TYPE_CHECKING:
    from scheibe.walls.outline.model import Wall


class StoreyedBody(WallBody):
    """`levels` are in the model's units. A wall without storeys has none."""

    def __init__(self, model: Wall) -> None:
        super().__init__(model)
        with located("geometry", "storeys"):
            self.levels = meant_levels(self, model.storeys) if model.storeys else []

    @cached_property
    def members(self) -> Members:
        return Members(self, self.levels)
