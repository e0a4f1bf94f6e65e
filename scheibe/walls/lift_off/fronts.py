"""Where the contact of a spring ends, and how those ends move from one solution to the next.

A contact is an array with a row for each stretch: its first and its last share of the spring's length. A front is an
end of a stretch that is not an end of the spring.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

# These numbers were found by trial on the validation cases.
_MOST_GAIN = 3  # on a move that is extrapolated from the one before
_MOST_EXTRA = 0.2  # of a stretch's length, so that extrapolation never swallows it
# The factor on the limit of a move, by the number of moves since the front last turned back. It halves as in a
# bisection, and grows again if the front keeps going, since other fronts may have shifted its goal.
_LIMIT_FACTORS = np.array([0.5, 0.5, 1, 2])
_NEAR = 0.25  # of a stretch's length: how far behind its front the shear can press the wall down
_SLIGHT = 0.05  # of a stretch's length: how much of it may stay in tension at such a front
_RIPPLE = 0.02  # of a stretch's length: a shorter one right beside it is no contact of its own


def pressed_stretches(shares: np.ndarray, depth: np.ndarray, closed: bool) -> np.ndarray:
    """The contact on which `depth` is positive. On a closed ring, a stretch may run on past 1."""
    if (depth >= 0).all():
        return np.array([[0.0, 1.0]])
    pressed = depth > 0
    before = np.flatnonzero(pressed[1:] != pressed[:-1])
    after = before + 1
    step = shares[after] - shares[before]
    ends = shares[before] + step * depth[before] / (depth[before] - depth[after])  # where the depth passes zero
    if pressed[0]:
        ends = np.append(0.0, ends)
    if pressed[-1]:
        ends = np.append(ends, 1.0)
    if closed and pressed[0] and pressed[-1]:  # the last stretch runs on into the first
        ends = np.append(ends[2:-1], 1 + ends[1])
    return ends.reshape(-1, 2)


def covered(contact: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Whether each share lies in the contact."""
    firsts, lasts = contact.T
    past_first = (shares[:, None] - firsts) % 1
    return np.asarray((past_first <= lasts - firsts).any(1))


def without_ripples(pressed: np.ndarray) -> np.ndarray:
    """On a bed that is nearly rigid, the pressure changes its sign again and again right at a front."""
    firsts, lasts = pressed.T
    lengths = lasts - firsts
    gaps = np.maximum(firsts[:, None] - lasts, firsts - lasts[:, None])  # between each two stretches
    small = _RIPPLE * lengths
    is_ripple_of = (lengths[:, None] < small) & (gaps < small)
    return np.asarray(pressed[~is_ripple_of.any(1)])


def joined_to_fronts(pressed: np.ndarray, contact: np.ndarray) -> np.ndarray:
    """`pressed`, with each new island just behind a front of `contact` joined to that front.

    The shear of a stiff spring stops short at a front. That lifts the wall right there, and presses it down a little
    further on. Put in contact, such an island lifts again, for ever. So it only says that the front went too far.
    """
    if len(pressed) < 2:
        return pressed
    is_new = [_length_in(contact, first, last) < (last - first) / 2 for first, last in pressed]
    joined = [pressed[0].copy()]
    for left, right in pairwise(range(len(pressed))):
        gap_start = pressed[left, 1]
        gap_end = pressed[right, 0]
        in_tension = _length_in(contact, gap_start, gap_end)
        old = right if is_new[left] else left
        length = np.ptp(pressed[old])
        at_front = is_new[left] != is_new[right]
        is_near = gap_end - gap_start < _NEAR * length
        if at_front and is_near and in_tension < _SLIGHT * length:
            joined[-1][1] = pressed[right, 1]
        else:
            joined.append(pressed[right].copy())
    return np.array(joined)


def _length_in(contact: np.ndarray, first: float, last: float) -> float:
    """How much of the way between two shares lies in the contact."""
    overlaps = np.minimum(contact[:, 1], last) - np.maximum(contact[:, 0], first)
    return float(overlaps.clip(0).sum())


class Fronts:
    """The contact of one spring. A front that creeps is sped up, and one that turns back is closed in on."""

    def __init__(self, closed: bool) -> None:
        self.closed = closed
        self.contact = np.array([[0.0, 1.0]])
        self.forget()

    def forget(self) -> None:
        """Drop what earlier moves have taught, as when the solutions become more accurate."""
        self._wanted = np.zeros(self.contact.shape)
        self._moved = np.zeros(self.contact.shape)
        self._limit = np.full(self.contact.shape, np.inf)
        self._since_turn = np.zeros(self.contact.shape, int)

    def move_towards(self, pressed: np.ndarray) -> None:
        """`pressed` is where the solution for the present contact presses into the spring."""
        if pressed.shape == self.contact.shape and len(pressed):
            wanted = pressed - self.contact
            self._update_limit(wanted)
            extrapolated = self._extrapolated(wanted, np.diff(pressed))
            moved = extrapolated.clip(-self._limit, self._limit)
            if self._is_in_order(self.contact + moved):
                self.contact = self.contact + moved
                self._wanted = wanted
                self._moved = moved
                return
        self.contact = pressed
        self.forget()

    def _update_limit(self, wanted: np.ndarray) -> None:
        turned = wanted * self._moved < 0
        self._since_turn = np.where(turned, 0, self._since_turn + 1)
        factor = _LIMIT_FACTORS.take(self._since_turn, mode="clip")
        self._limit = factor * np.where(turned, abs(self._moved), self._limit)

    def _extrapolated(self, wanted: np.ndarray, lengths: np.ndarray) -> np.ndarray:
        """The secant method, where the wanted moves shrink and keep their direction."""
        same_way = wanted * self._wanted > 0
        creeping = same_way & (abs(wanted) < abs(self._wanted))
        gain = np.divide(self._moved, self._wanted - wanted, out=np.ones(wanted.shape), where=creeping)
        extra = wanted * (gain.clip(1, _MOST_GAIN) - 1)
        most = _MOST_EXTRA * lengths
        return np.asarray(wanted + extra.clip(-most, most))

    def _is_in_order(self, contact: np.ndarray) -> bool:
        ends = contact.ravel()
        highest = ends[0] + 1 if self.closed else 1
        is_rising = (np.diff(ends) > 0).all()
        return bool(is_rising and ends[0] >= 0 and ends[-1] <= highest)
