import scheibe as sb
from scheibe import classical as c

TITLE = "Beleş and Soare, *Zur Berechnung der Schalentragwerke nach der Deformationsmethode* (1966)"

ELASTIC = {"E": 3e7, "nu": 0.2}
ROOF = {"size": (20, 20), "thickness": 0.1, "p": 3, **ELASTIC}


def sag(curvature, **options):
    return 1000 * c.double_series(**ROOF, curvature=curvature, **options).w[0]


def solved(span, thickness, edge, **shape):
    shell = sb.ShallowShell(
        [(0, 0), (span, 0), (span, span), (0, span)], thickness=thickness, material=sb.Material(**ELASTIC),
        supports={"edge": edge(ring="outline")}, loads=[sb.AreaLoad(p=3)], **shape,
    )  # fmt: skip
    return 1000 * shell.solve(spacing=span / 20).at([(span / 2, span / 2)]).w[0]


# fmt: off
ROWS = [
    ("One potential; double series", "double_series", "dome 20 m square, 10 cm thick, 3 kN/m²: sag at the centre, mm",
     "", sag((0.04, 0.04)), ""),
    ("Membrane limit", "double_series", "the same without bending", "", sag((0.04, 0.04), membrane=True), ""),
    ("Cylinder and sphere", "double_series", "the same as a barrel", "", sag((0, 0.04)), ""),
    ("Plate limit", "double_series", "as a flat plate", "", sag((0, 0)), ""),
    ("Saddle form of the series", "double_series", "as a saddle with rises of 2 and 1 m", "", sag((0.04, -0.02)), ""),
    ("Resonance", "saddle_resonance double_series", "with rises of 2 and 2 m, which resonate",
     "", sag((0.04, -0.04)), ""),
    ("Edge disturbance", "long_cylinder", "decay length in the dome, m",
     "", c.long_cylinder(radius=25, thickness=0.1, **ELASTIC).decay_length, ""),
    ("Hypar without deflection", "membrane_hypar", "10 m square, twist 0.02/m, 3 kN/m²: shear, kN/m",
     "", c.membrane_hypar(size=(10, 10), twist=0.02, thickness=0.08, p=3, **ELASTIC).n_xy, ""),
    ("Hypar in bending", "ShallowShell", "the same, 8 cm thick and clamped: sag at the centre, mm",
     "", solved(10, 0.08, sb.Clamped, twist=0.02), ""),
    ("Mixed and displacement methods", "ShallowShell", "the saddle with rises of 2 and 1 m: the same",
     "", solved(20, 0.1, sb.Diaphragm, curvature=(0.04, -0.02)), ""),
]
LEFT_OUT = [
    ("The membrane series for a saddle", "It does not converge, even off resonance, so `double_series` refuses it."),
]
