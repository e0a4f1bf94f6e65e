import codecs
import random
from dataclasses import replace

import pytest

import scheibe as sb
from scheibe.examples import descriptions, files_of, path_of


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_both_byte_orders_open_with_and_without_a_mark(edited, encoding, mark):
    assert sb.read(edited('kind = "wall"', f'{mark}kind = "wall"', encoding=encoding)) == sb.read("wall.toml")


def test_a_byte_that_windows_1252_lacks_spoils_no_quote_or_dash(edited):
    typed = edited('"xy"', "„xy“  # síť", "-10", "–10", encoding="cp1250")
    assert sb.read(typed) == sb.read("wall.toml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_every_encoding_and_line_end_gives_the_same_model(edited, encoding, newline):
    assert sb.read(edited("\n", newline, encoding=encoding)) == sb.read("wall.toml")


@pytest.mark.parametrize(
    "texts",
    [
        (" ", "\xa0"),
        ("nu = ", "\u200bnu\u202f=\t"),
        ('"bearing"', "“bearing”", '"Stütze"', "„Stütze“", '"xy"', "‘xy’", '"y"', '"y”'),
        ("-10", "−10"),
        ("-10", "–10"),
        ("0.2", ".2", "= 25", "= 25.", "3.0e7", "30 000 000"),
        ("kind", "KIND", "[geometry]", "[Geometry]", '"kN"', '"KN"', "E =", "e =", "unit_weight", "Unit weight"),
        ('[[supports]]\nname = "B"', '[[Supports]]\nname = "B"'),
        ('kind = "wall"', 'format = 1\nkind = "Wall"'),
        (", ", ","),
        ("3.0e7", '"30 GPa"', "= 25", '= "25 kN/m³"', "[6, 3]", '["600 cm", "3000mm"]', "-10", '"−10 N/mm"'),
    ],
)
def test_typing_habits_give_the_same_model(edited, texts):
    assert sb.read(edited(*texts)) == sb.read("wall.toml")


def test_mending_leaves_the_users_text_alone(edited):
    assert sb.read(edited("Wandträger", "“A” – .5\xa0m, 0,2", "-10", "−10")).title == "“A” – .5\xa0m, 0,2"


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("thickness = 0.2", "thickness = 0,2", 14, "not a comma"),
        ("thickness = 0.2", 'thickness = "0,2 m"', 14, "has a comma"),
        ("[6, 0], [6, 3]", "[6,5, 0], [6, 3]", 15, "decimal comma"),
        ("to = [0.4, 0]", "to = [0,4,0]", 24, "not a comma"),
        ("to = [0.4, 0]", "to = [0,4; 0]", 24, "not a comma"),
        ("3.0e7", "30 GPa", 9, "in quotes"),
        ("3.0e7", "30*1e6", 9, "no arithmetic"),
        ("3.0e7", "", 9, "missing"),
        ('"xy"', "xy", 25, "words in quotes"),
        ('"xy"', '"xy', 25, "not closed"),
        ("[0, 3]]", "[0, 3]", 15, "not closed"),
        ("at = [3, 0]", "at = (3, 0)", 42, "square brackets"),
        ("at = [3, 0]", "at = [3 0]", 42, "commas"),
        ("nu = 0.2", "nu = 0.2\nnu = 0.3", 11, "twice"),
        ("[[supports]]", "[supports]", 27, "[[double]]"),
        ("thickness", "Thicknes", 14, "geometry.Thicknes: unknown key. Did you mean 'thickness'?"),
        ("outline =", "dfx = 'a'\noutline =", 15, "dxf"),
        ('holds = "y"', 'holds = "z"', 32, "supports[2].holds"),
        ('holds = "y"', "", 27, "'holds' is missing"),
        ("[3, 1.5, 0.5]", "[3, 1.5, -0.5]", 18, "greater than 0"),
        ("[6, 3], [0, 3]", '\n[6, 3], # ]\n[0, "3 kN"]', 17, "geometry.outline[4]"),
        ("at = [3, 0]", "at = [3, true]", 42, "probes[1].at"),
        ('kind = "wall"', 'kind = "wal"', 1, "Did you mean 'wall'?"),
        ('kind = "wall"', 'kind = "wall"\nformat = 2', 2, "Update scheibe"),
    ],
)
def test_an_error_names_file_line_and_mend(edited, old, new, line, words):
    with pytest.raises(sb.InputError) as caught:
        sb.read(edited(old, new))
    assert str(caught.value).startswith(f"edited.toml, line {line}: ")
    assert words in str(caught.value)


def test_an_error_of_the_whole_model_is_traced_through_names_and_inline_tables(edited):
    with pytest.raises(sb.InputError, match=r"line 6: supports\.B\.at"):
        sb.read(
            edited(
                ', {name = "B", kind = "pinned", at = 6}',
                ',\n{name = "B", kind = "pinned", at = 5}',
                source="beam.toml",
            )
        )


@pytest.mark.parametrize(
    ("content", "error", "words"),
    [
        (b"", sb.InputError, "empty"),
        (codecs.BOM_UTF8 + b"# nothing\n", sb.InputError, "empty"),
        (b"PK\x03\x04\0\0", sb.InputError, "not a text file"),
        (b"a = " + b"[" * 5000, sb.InputError, "nested too deeply"),
        (b"a = " + b"1" * 5000, sb.InputError, "digits"),
        (b"a = [" + b"1, " * 800_000 + b"]", sb.LimitError, "limit"),
        (b" " * 16_000_001, sb.LimitError, "16 MB"),
    ],
    ids=range(7),
)
def test_what_is_no_problem_file_is_refused(folder, content, error, words):
    (folder / "odd.toml").write_bytes(content)
    with pytest.raises(error, match=words):
        sb.read("odd.toml")


def test_a_missing_file_gets_a_suggestion(folder):
    with pytest.raises(sb.InputError, match=r"Did you mean 'wall\.toml'"):
        sb.read("wall")
    with pytest.raises(sb.InputError, match="folder"):
        sb.read(folder)


JUNK = [
    '""',
    "-1",
    "0",
    "1e400",
    "nan",
    "true",
    "[]",
    "{}",
    "[[]]",
    '"5 kg"',
    "1979-05-27",
    "[1, [2]]",
    "{a = 1}",
    "1e-300",
]


def mutated(text, generator):
    lines = text.split("\n")
    index = generator.randrange(len(lines))
    line, other = lines[index], generator.choice(lines)
    cut = generator.randrange(len(line) + 1)
    key = line.partition("=")[0]
    lines[index] = generator.choice(
        [
            "",
            other,
            f"{key}= {generator.choice(JUNK)}",
            f"{key}= {other.partition('=')[2]}",
            line[:cut] + line[cut + 1 :],
            line[:cut] + generator.choice("[]{}\"',.=#-e9 \\“\0") + line[cut:],
            line.replace("[[", "[").replace("]]", "]"),
            line.upper(),
        ]
    )
    return "\n".join(lines)


@pytest.mark.parametrize("name", descriptions())
def test_a_mutated_file_gives_a_model_or_an_input_error(folder, name):
    generator, refused = random.Random(name), 0
    for companion in files_of(name)[1:]:
        (folder / companion.name).write_bytes(companion.read_bytes())
    for _ in range(40):
        (folder / "mutant.toml").write_text(mutated(path_of(name).read_text("utf-8"), generator), "utf-8")
        try:
            assert isinstance(sb.read("mutant.toml"), sb.Model)
        except sb.InputError as error:
            assert error.file == "mutant.toml"
            refused += 1
    assert refused > 10


def test_a_written_file_keeps_any_text_and_has_short_lines(folder):
    odd = 'a.b "c" \\ \n\t\x1b\x7f é 壁'
    outline = [(0, 0), (6, 0), *((6 - step / 7, 3 + step % 2 / 10) for step in range(43))]
    wall = sb.read("wall.toml")
    loads = [sb.SelfWeight(case=odd)]
    wall = replace(wall, title=odd, outline=outline, loads=loads, combinations={odd: {odd: 1.35}})
    sb.write(wall, "written.toml")
    assert sb.read("written.toml") == wall
    assert max(map(len, (folder / "written.toml").read_text("utf-8").splitlines())) < 100
