"""The code blocks of the README and the manual run, and print what the pages show."""

import re
import shlex
import tomllib
from pathlib import Path

import pytest

import scheibe as sb
from scheibe import cli

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```\n(?=\n```text\n(.*?)^```)?", re.DOTALL | re.MULTILINE)
NUMBER = re.compile(r"(-?\d+\.?\d*(?:e[-+]?\d+)?)")


def alike(printed, shown):
    """The same words, and the same numbers to the default tolerance."""
    ours, theirs = (NUMBER.split(" ".join(text.split())) for text in (printed, shown))
    numbers = [[float(number) for number in parts[1::2]] for parts in (ours, theirs)]
    return ours[::2] == theirs[::2] and numbers[0] == pytest.approx(numbers[1], rel=0.01)


def check_problem(code):
    """A block whose first line is a comment with a file's name is saved under that name."""
    if "kind" in tomllib.loads(code) and "material" in code:
        path = Path(name[1] if (name := re.match(r"# (\S+\.toml)\n", code)) else "problem.toml")
        path.write_text(code, encoding="utf-8")
        assert sb.read(path).solve(tolerance=0.1).tables()


def check_commands(code):
    """Reports and sweeps are slow and have tests of their own, so only their options are checked."""
    for line in code.replace("\\\n", " ").splitlines():
        for command in line.split("&&"):
            program, *words = shlex.split(command, comments=True) or [""]
            if program == "scheibe" and {"--report", "sweep"} & {*words}:
                cli._parser(words[0]).parse_args(words)
            elif program == "scheibe":
                assert cli.main(words) == 0, command


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_code_blocks_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for language, code, shown in BLOCK.findall(page.read_text("utf-8")):
        capsys.readouterr()
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
            printed = capsys.readouterr().out
            assert not shown or alike(printed, shown), printed
        elif language == "toml":
            check_problem(code)
        elif language == "sh":
            check_commands(code)


def test_the_readme_links_to_every_page_and_to_nothing_that_is_missing():
    links = {ROOT / link for link in re.findall(r"\]\(([^)#:]+)[)#]", PAGES[0].read_text("utf-8"))}
    assert [link for link in links if not link.exists()] == []
    assert {page.name for page in set(PAGES[1:]) - links} == {"index.md"}


def test_every_check_picture_and_hand_method_is_in_the_manual():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    for module in (sb.plots, sb.design, sb.bortsch, sb.classical):
        assert [name for name in module.__all__ if not re.search(rf"[`.]{name}\b", manual)] == []
