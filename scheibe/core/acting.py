"""How a load or a support tells a solver what it does, without showing that to users."""

from __future__ import annotations

from typing import Protocol, TypeVar

Target = TypeVar("Target")
Target_contra = TypeVar("Target_contra", contravariant=True)


class Acting(Protocol[Target_contra]):
    def _act_on(self, target: Target_contra, /) -> None:
        """Call the plain methods of `target`, an internal object that collects what records of this sort do."""


def act_on(record: Acting[Target], target: Target) -> None:
    record._act_on(target)  # noqa: SLF001
