import pytest

import scheibe as sb
from scheibe.core.records import from_table, table_of


def beam(**changes):
    arguments = {
        "spans": [sb.Span(4, inertia=0.002), sb.Span(6, size=(0.3, 0.5), haunch=sb.Haunch(1, depth=0.8))],
        "material": sb.Material(E=3e7, nu=0.2, unit_weight=25),
        "supports": {"A": sb.BeamPinned(0), "B": sb.BeamPinned(10)},
        "loads": [sb.BeamLineLoad(q=5, case="live")],
    }
    return sb.Beam(**arguments | changes)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sb.Span(4), "either 'inertia' or 'size'"),
        (lambda: sb.Span(4, inertia=1, size=(1, 1)), "not both"),
        (lambda: sb.Span(4, inertia=1, haunch=sb.Haunch(3, inertia=2)), r"haunch\.length: there is room for 2"),
        (lambda: sb.Span(4, inertia=1, haunch=sb.Haunch(1, depth=2)), r"haunch\.depth: .*'size'"),
        (lambda: sb.Span(4, size=(0.3, 0.5), haunch=sb.Haunch(1, depth=800)), "Check the units"),
        (lambda: sb.Haunch(1), "either the 'inertia' or the 'depth'"),
        (lambda: sb.Haunch(1, depth=1, shape="strait"), "Did you mean 'straight'"),
        (lambda: beam(spans=[]), "spans: needs at least 1"),
        (lambda: beam(spans=[sb.Span(10, inertia=1), sb.Span(1e-9, inertia=1)]), r"spans\[2\]\.length"),
        (lambda: beam(supports={"A": sb.BeamPinned(4.01)}), r"supports\.A\.at: .*nearest is at 4\."),
        (lambda: beam(supports={"A": sb.BeamPinned(4), "B": sb.BeamClamped(4)}), "'A' is there already"),
        (lambda: beam(loads=[sb.BeamLineLoad(2, 11, q=1)]), r"loads\[1\]\.to: 11 is not on the beam"),
        (lambda: beam(loads=[sb.BeamLineLoad(10, q=1)]), "same point"),
        (lambda: beam(loads=[sb.BeamPointLoad(-1, force=1)]), r"loads\[1\]\.at"),
        (lambda: beam(loads=[sb.SelfWeight()]), "'size' of span 1"),
        (lambda: beam(probes={"far": 12}), r"probes\.far\.at"),
        (lambda: beam(patterned=["Live"]), r"patterned\[1\]: .*Did you mean 'live'"),
        (lambda: beam().solve().at([1, 10.1]), "not on the beam"),
        (lambda: beam().solve().at(float("nan")), "not on the beam"),
        (lambda: beam().solve().at([(1, 0)]), "the x of each point"),
        (lambda: beam().solve().at("mid"), "the x of each point"),
        (lambda: beam().solve().extremes("moments"), "Did you mean 'moment'"),
        (lambda: beam().solve().reaction_envelope("C"), "no support 'C'"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(sb.InputError, match=message):
        make()


@pytest.mark.parametrize(("supports", "message"), [({}, "no support"), ({"A": sb.BeamPinned(4)}, "turn about.*'A'")])
def test_a_mechanism_is_refused(supports, message):
    with pytest.raises(sb.MechanismError, match=message):
        beam(supports=supports).solve()


def test_a_seesaw_is_refused_once_its_load_is_patterned():
    seesaw = {"spans": [sb.Span(5, inertia=1)] * 2, "supports": {"A": sb.BeamPinned(5)}}
    assert beam(**seesaw).solve().reactions["A"].z == pytest.approx(50)
    with pytest.raises(sb.MechanismError, match="case 'live'"):
        beam(**seesaw, patterned=["live"]).solve()


def test_a_deep_beam_is_warned_of():
    assert not beam().solve().warnings
    assert "wall" in beam(spans=[sb.Span(10, size=(0.3, 4))]).solve().warnings[0]


def test_a_model_is_its_table():
    model = beam(patterned=["live"], probes={"mid": 5})
    table = table_of(model)
    del table["kind"]
    assert from_table(sb.Beam, table, convert=None) == model
