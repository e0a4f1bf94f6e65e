"""Continuous beams with haunches, and their envelopes under patterned live load."""

from scheibe.beams.loads import BeamLineLoad, BeamMoment, BeamPointLoad
from scheibe.beams.model import Beam
from scheibe.beams.result import BeamResult
from scheibe.beams.spans import Haunch, Span
from scheibe.beams.supports import BeamClamped, BeamPinned

__all__ = [
    "Beam",
    "BeamClamped",
    "BeamLineLoad",
    "BeamMoment",
    "BeamPinned",
    "BeamPointLoad",
    "BeamResult",
    "Haunch",
    "Span",
]
