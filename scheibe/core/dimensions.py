"""Physical dimensions, as powers of force, length, temperature and time."""

from typing import NamedTuple


class Dimension(NamedTuple):
    """`name` is for messages. `symbol` stands in for the unit where force and length do not make it."""

    name: str
    force: int = 0
    length: int = 0
    temperature: int = 0
    time: int = 0
    symbol: str | None = None
    per_radian: bool = False


NUMBER = Dimension("plain number")
ANGLE = Dimension("angle", symbol="°")
ROTATION = Dimension("rotation", symbol="rad")
LENGTH = Dimension("length", length=1)
AREA = Dimension("area", length=2)
SECOND_MOMENT = Dimension("second moment of area", length=4)
CURVATURE = Dimension("curvature", length=-1)
FORCE = Dimension("force", force=1)
MOMENT = Dimension("moment", force=1, length=1)
FORCE_PER_LENGTH = Dimension("force per length", force=1, length=-1)
MOMENT_PER_LENGTH = Dimension("moment per length", force=1)
MOMENT_PER_RADIAN = Dimension("moment per radian", force=1, length=1, per_radian=True)
MOMENT_PER_LENGTH_AND_RADIAN = Dimension("moment per length and radian", force=1, per_radian=True)
STRESS = Dimension("force per area", force=1, length=-2)
FORCE_PER_VOLUME = Dimension("force per volume", force=1, length=-3)
TEMPERATURE = Dimension("temperature difference", temperature=1, symbol="K")
PER_TEMPERATURE = Dimension("strain per kelvin", temperature=-1, symbol="1/K")
