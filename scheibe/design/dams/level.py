"""One joint of a dam, the given one or a lift, and its state under one set of loads."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from grids.curves import cross
from scheibe.core.dimensions import FORCE_PER_VOLUME
from scheibe.core.errors import InputError, LimitError
from scheibe.core.model import load_groups
from scheibe.core.result import weights_of
from scheibe.core.units import GRAVITY, in_si
from scheibe.design.dams.free_body import FreeBody, Resultant
from scheibe.design.dams.joint_end import Factors, JointEnd
from scheibe.design.dams.joint_section import Bond, Contact, Forces
from scheibe.design.dams.uplift import RULES, Uplift
from scheibe.geometry.region import NEAR
from scheibe.plane.body import body_of
from scheibe.walls.outline.loads import Water

if TYPE_CHECKING:
    from scheibe.design.dams.joint import DamJoint
    from scheibe.walls.outline.model import Wall
    from scheibe.walls.stresses.result import WallResult

MOST_LIFTS = 300
_WATER_DENSITY = 1000.0  # kg/m³, where no load gives the weight of the water


class State(NamedTuple):
    """`contact` is None where a crack does not stop."""

    factors: Factors
    forces: Forces
    uplift: Uplift
    contact: Contact | None


class Level:
    """`drains` is their distance from this joint's heel."""

    def __init__(self, check: DamJoint, wall: Wall, body: FreeBody, drains: float | None, initial_crack: float) -> None:
        self.check = check
        self.wall = wall
        self.body = body
        self.section = body.section
        self.drains = drains
        self.bond = Bond(check.tensile_strength, initial_crack, check.water_in_crack)
        thickness = self.section.thickness
        self.heel = JointEnd(body, wall.loads, body.heel, float(thickness[0, 0]))
        self.toe = JointEnd(body, wall.loads, body.toe, float(thickness[-1, 1]))

    @classmethod
    def given(cls, check: DamJoint, wall: Wall) -> Level:
        body = FreeBody(wall, check.heel, check.toe, check.via)
        return cls(check, wall, body, check.drains, check.initial_crack)

    @property
    def height(self) -> float:
        """The y of its heel, without the hair by which a joint on an edge is moved into the material."""
        size = self.body.body.frame.size
        return round(self.heel.height, 6 - int(np.ceil(np.log10(size)))) + 0.0

    @cached_property
    def loads(self) -> list[Resultant]:
        """Of each load of the model, on the body above."""
        return [self.body.resultant(load) for load in self.wall.loads]

    @cached_property
    def bypass(self) -> str:
        """A sentence on the supports that hold the part above the joint, and so relieve it. Empty if there are none."""
        whole = body_of(self.wall)
        holding = []
        for name, support in self.wall.supports.items():
            edges, above = self.body.edges_above(whole.span(support))
            if len(above):
                longest = above[edges.curves.length[above].argmax()]
                middles, _ = edges.curves.at(np.array([longest]), np.array(0.5))
                holding.append(f"'{name}' at {whole.frame.text(middles[0])}")
        if not holding:
            return ""
        names = ", ".join(holding)
        return f"A support holds the part above the joint ({names}), so the joint takes only part of the loads."

    @property
    def lacks_water(self) -> bool:
        """Whether the uplift at the heel is needed, and no water load tells it."""
        levels = [load.level for load in self.wall.loads if isinstance(load, Water)]
        is_dry = bool(levels) and max(levels) <= self.heel.height
        needs_water = bool(self.check.uplift_factor) and self.check.heel_pressure is None
        return needs_water and not is_dry and not self.heel.is_reached_by_water

    def lifts(self) -> list[Level]:
        """The level joints at each multiple of `lift_height` above the heel that clears this one."""
        if self.check.lift_height is None:
            return []
        frame = self.body.body.frame
        step = self.check.lift_height / frame.size
        base = self.body.heel.imag
        count = int((self.body.crest - NEAR - base) / step)
        if count > MOST_LIFTS:
            raise LimitError(f"gives {count:,} lifts; the limit is {MOST_LIFTS}. Choose a greater one.")
        heights = self.height + self.check.lift_height * np.arange(1, count + 1)
        clear = frame.height(heights) > self.body.path.imag.max() + NEAR
        if not clear.any():
            raise InputError("leaves no lift between the joint and the crest. Choose a smaller one, or check its unit.")
        return [self._lift_at(height) for height in heights[clear].tolist()]

    def _lift_at(self, height: float) -> Level:
        frame = self.body.body.frame
        upstream, downstream = self.body.reach_above
        body = FreeBody(self.wall, (upstream, height), (downstream, height))
        drains = None
        if self.drains is not None:
            foot = self.body.point_at(self.drains)
            distance = (foot - body.heel).real * body.direction.real * frame.size
            drains = distance if 0 < distance < body.section.length else None
        return Level(self.check, self.wall, body, drains, initial_crack=0.0)

    def state(self, result: WallResult) -> State:
        factors = dict(zip(load_groups(self.wall), weights_of(result), strict=True))
        forces = self._forces(result)
        uplift = self._uplift(factors)
        return State(factors, forces, uplift, self.section.cracked(forces, uplift, self.bond))

    def _forces(self, result: WallResult) -> Forces:
        """The sum of the cuts along the joint's pieces, in the axes of its chord."""
        body = self.body
        frame = body.body.frame
        force = 0j
        moment = 0.0
        for start, end in body.pieces:
            cut = result.section(*frame.outward(np.array([start, end])))
            along = np.sign(body.local(end) - body.local(start))
            on_joint = complex(-cut.shear * body.hand, cut.normal) * along
            centroid = body.local(frame.inward([cut.centroid_x, cut.centroid_y]))
            force += complex(on_joint)
            moment += cut.moment - float(cross(centroid, on_joint))
        return Forces(-force.imag, force.real, moment)

    def _uplift(self, factors: Factors) -> Uplift:
        check = self.check
        at_heel = self.heel.water_pressure(factors) if check.heel_pressure is None else check.heel_pressure
        at_toe = self.toe.water_pressure(factors) if check.toe_pressure is None else check.toe_pressure
        weight = self._water_weight(factors)
        toe_head = max(at_toe, 0) / weight
        uplift = Uplift(
            heel=max(at_heel, 0) / weight,
            toe=toe_head,
            weight=check.uplift_factor * weight,
            drains=self.drains,
            outflow=toe_head,
            drain_factor=check.drain_factor,
            rule=RULES[check.uplift_rule or "ferc"],
        )
        works_in_heads = check.via or check.uplift_rule or check.gallery is not None
        return self._above_levels(uplift) if works_in_heads else uplift

    def _above_levels(self, uplift: Uplift) -> Uplift:
        """The same with heads that stand on the joint's true levels."""
        toe_head = uplift.toe + float(self.section.levels[-1, 1])
        outflows = [toe_head]
        if self.drains is not None:
            outflows.append(self.section.level_at(self.drains))
        if self.check.gallery is not None:
            outflows.append(self.check.gallery - self.heel.height)
        return replace(uplift, toe=toe_head, outflow=max(outflows), levels_count=True)

    def _water_weight(self, factors: Factors) -> float:
        """The pressure per depth, with the factor of its load."""
        for end in (self.heel, self.toe):
            depth = end.water_depth(factors)
            pressure = end.water_pressure(factors)
            if depth > 0 and pressure > 0:
                return pressure / depth
        usual = _WATER_DENSITY * GRAVITY / in_si(self.wall.units, FORCE_PER_VOLUME)
        return max((load.unit_weight for load in self.wall.loads if isinstance(load, Water)), default=usual) or usual
