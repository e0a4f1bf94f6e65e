"""Hinges and sliding feet: the end of a segment is freed from all else at its point."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from scheibe.core.dimensions import STRESS
from scheibe.core.errors import InputError, located
from scheibe.core.fields import Choice, Number, Text
from scheibe.core.records import Record, entry
from scheibe.geometry.meridian import spell_point
from scheibe.shells.inputs.supports import MOTIONS, holds_of
from scheibe.shells.inputs.tabulated import MERIDIAN_POINT
from scheibe.shells.meridian.joints import Meridian, meridian_of

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

_TIED = {"pinned": ("u_r", "u_z", "u_hoop"), "roller": ("u_z", "u_hoop")}


@dataclass(frozen=True, kw_only=True)
class ShellJoint(Record):
    """Frees the end of `segment` that lies `at` this point from all else there.

    The `category` is "pinned", a hinge, or "roller", a foot that slides radially; a problem file calls it `kind`. The
    `stiffness` of a roller's pads is the radial force per length of the circle, per slip.
    """

    category: str = entry(Choice(*_TIED), key="kind")
    segment: str = entry(Text())
    at: Sequence[float] = entry(MERIDIAN_POINT)
    stiffness: float = entry(Number(STRESS, at_least=0), default=0.0)

    def _check(self) -> None:
        if self.stiffness and self.category != "roller":
            raise InputError('only a sliding foot has pads. Write kind = "roller", or remove this.', ("stiffness",))


class Release(NamedTuple):
    """The end `u` of a segment, and the joint of the meridian to which its `tied` motions are bound."""

    segment: int
    u: float
    joint: int
    tied: list[int]
    stiffness: float


def releases_of(model: Shell) -> dict[str, Release]:
    meridian = meridian_of(model)
    releases: dict[str, Release] = {}
    for name, joint in model.joints.items():
        with located("joints", name):
            release = _release(meridian, joint)
            for other, earlier in releases.items():
                if (earlier.segment, earlier.u) == (release.segment, release.u):
                    raise InputError(f"'{other}' frees this end already. Remove one.")
        releases[name] = release
    return releases


def _release(meridian: Meridian, joint: ShellJoint) -> Release:
    with located("segment"):
        index = meridian.index(joint.segment)
    ends = {u: meridian.end_point(index, u) for u in (0.0, 1.0)}
    u = min(ends, key=lambda u: abs(ends[u] - complex(*joint.at)))
    if abs(ends[u] - complex(*joint.at)) > meridian.snap:
        raise InputError(
            f"is no end of '{joint.segment}', which runs from {spell_point(ends[0.0])} to {spell_point(ends[1.0])}. "
            "Give one of those, or split the segment.",
            ("at",),
        )
    tied = [MOTIONS.index(motion) for motion in _TIED[joint.category]]
    return Release(index, u, meridian.stations[index][u], tied, joint.stiffness)


def check_releases(model: Shell) -> None:
    """Refuse a joint that has nothing to be tied to."""
    meridian = meridian_of(model)
    releases = releases_of(model)
    clamped = [circle.joint for circle in holds_of(model).circles.values() if len(circle.rows) == len(MOTIONS)]
    firm = {meridian.bodies[joint] for joint in (*meridian.ring_joints.values(), *clamped)}
    freed = [meridian.bodies[release.joint] for release in releases.values()]
    for name, release in releases.items():
        body = meridian.bodies[release.joint]
        if body not in firm and meridian.branches(release.joint) <= freed.count(body):
            raise InputError(
                "nothing is left here that the freed end could rest on. That must be a segment without a joint, a "
                "ring, or a clamped support.",
                ("joints", name, "at"),
            )
