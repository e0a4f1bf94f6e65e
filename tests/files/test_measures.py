import pint
import pytest

import scheibe as sb
from scheibe.core import dimensions as d
from scheibe.files.measures import convert

SI = sb.Units("m", "N")


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        ("30 GPA", d.STRESS, 30e9),
        ("30 000 N/mm2", d.STRESS, 30e9),
        ("2 kN·m⁻²", d.STRESS, 2e3),
        ("2 kN/m**2", d.STRESS, 2e3),
        ("1 kp/cm²", d.STRESS, 98066.5),
        ("12' 6\"", d.LENGTH, 3.81),
        ("-12 ft 6 in", d.LENGTH, -3.81),
        ("12′-6″", d.LENGTH, 3.81),
        ("1 1/2 in", d.LENGTH, 0.0381),
        ("3/4 in", d.LENGTH, 0.01905),
        ("2'", d.LENGTH, 0.6096),
        ("2 Metres", d.LENGTH, 2),
        ("2 yards", d.LENGTH, 1.8288),
        ("5 kNm", d.MOMENT, 5e3),
        ("5 kNm/m", d.MOMENT_PER_LENGTH, 5e3),
        ("1 kip-ft", d.MOMENT, 1355.8179483314),
        ("2e4 cm^4", d.SECOND_MOMENT, 2e-4),
        ("20 °C", d.TEMPERATURE, 20),
        ("18 degF", d.TEMPERATURE, 10),
        ("1e-5 /K", d.PER_TEMPERATURE, 1e-5),
        ("5e-6 1/°F", d.PER_TEMPERATURE, 9e-6),
        ("100 gon", d.ANGLE, 90),
        ("90°", d.ROTATION, 1.5707963267949),
        ("20 %", d.NUMBER, 0.2),
        ("10⁴ kN/m³", d.FORCE_PER_VOLUME, 1e7),
        ("3·10⁴ N/mm²", d.STRESS, 3e10),
        ("2.1 x 10^5 MPa", d.STRESS, 2.1e11),
        ("−2.5×10³kN", d.FORCE, -2.5e6),
        ("3*10**4", d.FORCE, 3e4),
        ("1.2 10⁻⁵1/K", d.PER_TEMPERATURE, 1.2e-5),
        ("10^(-5) K⁻¹", d.PER_TEMPERATURE, 1e-5),
        ("10^{-5} per degree Celsius", d.PER_TEMPERATURE, 1e-5),
        ("1½ in", d.LENGTH, 0.0381),
        ("1¹/₂ in", d.LENGTH, 0.0381),
        ("1 Mpsi", d.STRESS, 6894757293.168),
        ("5 mbar", d.STRESS, 500),
        ("2 KM", d.LENGTH, 2000),
        ("2 Millimetres", d.LENGTH, 0.002),
        ("2 mrad", d.ROTATION, 0.002),
        ("100 grad", d.ANGLE, 90),
        ("0.25", d.LENGTH, 0.25),
    ],
)
def test_values_with_units(text, dimension, value):
    assert convert(text, dimension, SI) == pytest.approx(value, rel=1e-12)


def test_every_spelling_of_a_temperature():
    kelvins = "kelvin|Kelvins|°K|degK|celsius|° C|℃|ºC|oC|C°|deg. C|degrees Celsius|Grad Celsius|centigrade|delta_degC"
    fahrenheits = "Fahrenheit|℉|deg F|degree_Fahrenheit|rankine"
    for spellings, size in ((kelvins, 1), (fahrenheits, 5 / 9)):
        for unit in spellings.split("|"):
            assert convert(f"-18 {unit}", d.TEMPERATURE, SI) == pytest.approx(-18 * size)
            assert convert(f"1e-5/{unit}", d.PER_TEMPERATURE, SI) == pytest.approx(1e-5 / size)


def test_the_common_units_agree_with_pint():
    registry = pint.UnitRegistry()
    spelt = {"psi": "psi", "ksi": "ksi", "bar": "bar", "psf": "lbf/ft^2", "ksf": "kip/ft^2", "tf/m2": "tf/m^2"}
    spelt |= {
        "pcf*ft": "lbf/ft^2",
        "kcf*in": "kip/ft^3*in",
        "klf/m": "kip/ft/m",
        "plf/cm": "lbf/ft/cm",
        "pci*in": "psi",
    }
    for ours, theirs in spelt.items():
        expected = registry.Quantity(3, theirs).m_as("kip/in^2")
        assert convert(f"3 {ours}", d.STRESS, sb.Units("in", "kip")) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "dimension", "words"),
    [
        ("20 kN", d.LENGTH, "expected a length.* is a force"),
        ("2500 kg/m3", d.FORCE_PER_VOLUME, "has a mass"),
        ("3 t", d.FORCE, "tf"),
        ("3 tons", d.FORCE, "tf or kip"),
        ("30 mPa", d.STRESS, "MPa"),
        ("30,000 MPa", d.STRESS, "comma"),
        ("3 blorps", d.LENGTH, "not known"),
        ("2⁴ m", d.LENGTH, "power.*not understood"),
        ("3.10⁴ m", d.LENGTH, "power.*not understood"),
        ("10^4.5 m", d.LENGTH, "not understood"),
        ("10⁰", d.ANGLE, "30°"),
        ("20⁰C", d.TEMPERATURE, "30°"),
        ("10₄ m", d.LENGTH, "not understood"),
        ("30 Grad", d.ANGLE, "° or gon"),
        ("30 GRAD", d.ANGLE, "° or gon"),
        ("30 Grads", d.ANGLE, "mistaken"),
        ("2 Mrad", d.ROTATION, "mistaken"),
        ("2 MRAD", d.ROTATION, "mistaken"),
        ("29 MPSI", d.STRESS, "M is mega"),
        ("29 mpsi", d.STRESS, "M is mega"),
        ("2 MLBF", d.FORCE, "M is mega"),
        ("2 Mbar", d.STRESS, "mistaken"),
        ("2 DBAR", d.STRESS, "mistaken"),
        ("2 Tm", d.LENGTH, "mistaken"),
        ("20°", d.TEMPERATURE, "is an angle"),
        ("9**9**9 m", d.LENGTH, "not understood"),
        ("3 m 20 cm", d.LENGTH, "not understood"),
        ("thick", d.LENGTH, "expected a number"),
        ("10°", d.NUMBER, "is an angle"),
    ],
)
def test_doubtful_values_are_refused(text, dimension, words):
    with pytest.raises(sb.InputError, match=words):
        convert(text, dimension, SI)
