"""Two continuous beams of 1919, in their authors' units: Palen's slab and Franke's haunches, beside the solver."""

from itertools import pairwise

import numpy as np
from matplotlib.figure import Figure

import scheibe as sb
from scheibe import classical


def solve(spans, loads, force):
    """On pinned supports, with a uniform load on each span. The moments do not depend on E."""
    supports = np.cumsum([0, *(span.length for span in spans)])
    beam = sb.Beam(
        spans,
        units=sb.Units(length="m", force=force),
        material=sb.Material(E=2.1e6, nu=0.2),
        supports={str(number): sb.BeamPinned(x) for number, x in enumerate(supports)},
        loads=[sb.BeamLineLoad(start, end, q=q) for (start, end), q in zip(pairwise(supports), loads, strict=True)],
    )
    return supports, beam.solve()


def compare(ax, title, unit, by_hand, supports, result):
    print(f"{title}\n   x [m]    by hand       Beam   [{unit}]")
    for x, hand, solved in zip(supports, by_hand.moments, result.at(supports).moment, strict=True):
        print(f"{x:8.1f} {hand:z10.3f} {solved:z10.3f}")
    x = np.union1d(supports, np.linspace(0, supports[-1], 200))
    ax.plot(x, result.at(x).moment, "k", label="Beam")
    ax.plot(supports, by_hand.moments, "o", color="C1", label="by hand")
    ax.set(title=title, xlabel="x [m]", ylabel=f"moment [{unit}], sagging down")
    ax.invert_yaxis()
    ax.grid(alpha=0.3)
    ax.legend()


figure = Figure(figsize=(8, 6.5), layout="constrained")
upper, lower = figure.subplots(2)

# Palen's third design, with live load on the first two spans. He prints -755 between them, by a slip of sign.
lengths = (2.5, 3.5, 2.5)
depths = np.array([0.103, 0.137, 0.103])
loads = (947, 1029, 447)
palen = classical.palen_fixity(lengths=lengths, inertias=depths**3 / 12, q=loads)
spans = [sb.Span(length, size=(1, depth)) for length, depth in zip(lengths, depths, strict=True)]
supports, slab = solve(spans, loads, force="kgf")
compare(upper, "Palen's slab", "kgf·m", palen, supports, slab)

# Franke's first example. His haunches raise the moment over the support from -5.625 to a printed -7.71.
loads = (1.5, 1.0)
franke = classical.franke_beam(lengths=(6, 6), inertia_ratios=10, haunch_ratios=0.25, q=loads)
span = sb.Span(6, inertia=0.002, haunch=sb.Haunch(1.5, inertia=0.02, shape="franke"))
supports, haunched = solve([span, span], loads, force="tf")
compare(lower, "Franke's haunched beam", "tf·m", franke, supports, haunched)

figure.savefig("palen_franke_beams.png")
