"""The results that several methods share. Signs are those of `scheibe.Shell`."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Findings:
    """A result that cannot change, arrays included."""

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if isinstance(value, float | np.ndarray):
                if np.isnan(value).any():
                    raise FloatingPointError(f"{field.name} is not a number")
                own = np.array(value, dtype=float) + 0.0  # a copy, without negative zeros
                if own.ndim:
                    own.flags.writeable = False
                object.__setattr__(self, field.name, own if own.ndim else float(own))

    def __repr__(self) -> str:
        with np.printoptions(precision=5, threshold=16, edgeitems=2):
            lines = [f"    {field.name}={getattr(self, field.name)!r}," for field in fields(self)]
        return "\n".join([f"{type(self).__name__}(", *lines, ")"])


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ShellState(Findings):
    """Forces and moments per length, and displacements, at each `distance` from the edge along the meridian."""

    distance: np.ndarray
    n_meridional: np.ndarray
    n_hoop: np.ndarray
    m_meridional: np.ndarray
    m_hoop: np.ndarray
    q: np.ndarray
    u_r: np.ndarray
    rotation: np.ndarray


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class EdgeDisturbance(ShellState):
    """The state under edge loads, which falls off by the factor e over each `decay_length`.

    `flexibility` turns the edge's (force, moment) into its (u_r, rotation).
    """

    decay_length: float
    flexibility: np.ndarray


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TankWall(Findings):
    """The state of a tank wall at each height `z` above its foot."""

    z: np.ndarray
    u_r: np.ndarray
    n_hoop: np.ndarray
    m_meridional: np.ndarray
    q: np.ndarray
