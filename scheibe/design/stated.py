"""The reinforcement of a model, for the checks that cannot do without it."""

from __future__ import annotations

from scheibe.core.errors import InputError
from scheibe.plane.model import PlaneModel
from scheibe.plane.provided import Provided, provided_of

IDLE = 0.01  # of the greatest need: a layer that needs less needs none, since that may be the solution's error


def stated_steel(model: PlaneModel) -> Provided:
    provided = provided_of(model)
    if provided is None:
        raise InputError("this check needs the bars that are provided. Add 'reinforcement', with its cover and meshes.")
    return provided
