from itertools import pairwise

import numpy as np

import scheibe as sb
from scheibe import classical as c

TITLE = "Schwerin, Palen and Franke, in *Armierter Beton* (1919)"

DOME = {"radius": 10, "edge_angle": 90, "thickness": 0.1, "E": 3e7, "nu": 0.2, "p": 1}
SLAB = {"lengths": (2.5, 3.5, 2.5), "inertias": np.array([10.3, 13.7, 10.3]) ** 3}
HAUNCHED = {"inertia_ratios": 8, "haunch_ratios": 0.25, "q": 0.5, "midspan_forces": (3, 2, 3)}
CONCRETE = sb.Material(E=3e7, nu=0.2)


def dome_in_wind(base):
    wind = sb.Wind(p=sb.Tabulated(r=[0, 10], values=[0, 1]), cos=[0, 1])
    return sb.Shell.dome(radius=10, rise=10, thickness=0.1, base=base, material=CONCRETE, loads=[wind]).solve(
        tolerance=1e-5
    )


def patterned_slab():
    ends = (0, 2.5, 6, 8.5)
    dead = [sb.BeamLineLoad(*span, q=q) for span, q in zip(pairwise(ends), (447, 529, 447), strict=True)]
    return sb.Beam(
        [sb.Span(length, inertia=inertia) for length, inertia in zip(*SLAB.values(), strict=True)],
        material=CONCRETE,
        supports={name: sb.BeamPinned(x) for name, x in zip("ABCD", ends, strict=True)},
        loads=[*dead, sb.BeamLineLoad(q=500, case="Q")],
        patterned=["Q"],
    ).solve()


membrane = c.schwerin_dome(**DOME)

# fmt: off
ROWS = [
    ("Schwerin: membrane dome in wind", "schwerin_dome", "hemisphere, R = 10 m, 1 kN/m²: shear at the base, kN/m",
     "", membrane.n_shear[-1], ""),
    ("Its displacements", "schwerin_dome", "sway of the crown, mm", "", 1000 * membrane.u_r[0], ""),
    ("Asymptotic edge solutions", "schwerin_dome", "clamped: moment at the base, kN·m/m",
     "", c.schwerin_dome(**DOME, support="clamped").m_meridional[-1], ""),
    ("Bending in wind", "Shell Wind", "the same", "", dome_in_wind("clamped").at([(10, 0)]).m_meridional[0], ""),
    ("Free, hinged, sliding and clamped edges", "ShellPinned ShellMembrane ShellClamped",
     "hinged: shear at the base, kN/m",
     "", dome_in_wind("pinned").at([(10, 0)], angle=90).n_shear[0], ""),
    ("Palen: two spans", "palen_fixity", "2.5 and 3.5 m, one depth: degree of fixity of the first",
     "", c.palen_fixity(lengths=(2.5, 3.5), q=1).degrees[0], ""),
    ("Three spans, symmetric load", "palen_fixity", "third design, live load in the middle: moment there, kgf·m",
     "895", c.palen_fixity(**SLAB, q=(447, 1029, 447)).span_moments[1], ""),
    ("Three spans, any load", "palen_fixity", "live load on spans 1 and 2: moment between them, kgf·m",
     "-755", c.palen_fixity(**SLAB, q=(947, 1029, 447)).moments[1], "The third span's share is added, not subtracted."),
    ("Patterns of live load", "Beam", "greatest moment in an end span, kgf·m",
     "452", patterned_slab().extremes("moment", envelope=True).max[0], ""),
    ("Franke: coefficients", "franke_coefficients", "β for twice the inertia, over 2/9 of the span",
     "0.542", c.franke_coefficients(inertia_ratio=2, haunch_ratio=2 / 9).near, "A slip; 146 of his 150 entries hold."),
    ("Three-moment equation", "franke_beam", "example 1: moment over the support, tf·m",
     "-7.71", c.franke_beam(lengths=(6, 6), inertia_ratios=10, haunch_ratios=0.25, q=(1.5, 1)).moments[1], ""),
    ("", "franke_beam", "example 2: moment at a clamped end, tf·m",
     "-5.41", c.franke_beam(lengths=(6, 6, 6), **HAUNCHED, ends=("clamped", "clamped")).moments[0],
     "Two digits are swapped: his own figures give -5.14."),
]
LEFT_OUT = [
    ("Schwerin's iterated particular solution",
     "Its equation 86d fails the strain relations. `schwerin_dome` has the small moments that it was to find."),
    ("Palen's search for the cheapest depths", "It rests on the prices and allowable stresses of 1919."),
]
