"""Continuous beams with haunches, and their envelopes under patterned live load.

The steps, with their files:

1. `model.py`, `spans.py`, `supports.py` and `loads.py`: the checked records. Each load fills in a `BeamEffects`.
2. `axis.py`: where the spans end and the supports stand.
3. `division.py`: the beam is cut into `pieces.py` and bays, and its loads are sorted into columns.
4. `solve.py`: each bay by statics (`members.py`), then the moments over the supports. `rigid.py` deals with a beam
   that its supports leave free to move.
5. `result.py`, `patterns.py` and `tables.py`: values, envelopes and tables, as sums of the columns.
"""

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
