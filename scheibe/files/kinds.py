"""The kinds of structures and checks that a problem file can name. Each is imported only when a file names it."""

from __future__ import annotations

from typing import Any

from scheibe.core.errors import InputError, suggest
from scheibe.core.fields import Many, keyword, shown
from scheibe.core.model import Model
from scheibe.core.records import OneOf

KINDS = ("wall", "slab", "shallow-shell", "shell", "beam")


def model_class(kind: Any) -> type[Model]:
    if kind is None:
        raise InputError(f"'kind' is missing. Begin the file with kind = \"wall\", or another of: {', '.join(KINDS)}.")
    match keyword(kind) if isinstance(kind, str) else None:
        case "wall":
            from scheibe.walls import Wall

            return Wall
        case "slab":
            from scheibe.slabs import Slab

            return Slab
        case "shallow-shell":
            from scheibe.shallow import ShallowShell

            return ShallowShell
        case "shell":
            from scheibe.shells import Shell

            return Shell
        case "beam":
            from scheibe.beams import Beam

            return Beam
    raise InputError(f"{shown(kind)} is not a kind of structure. {suggest(kind, KINDS)}", ("kind",))


def check_list() -> Many:
    """What the key `checks` may hold."""
    from scheibe.design import CHECKS

    return Many(OneOf(*CHECKS))
