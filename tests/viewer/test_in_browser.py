"""The viewer in Chromium, against Python. These tests need the extra `browser`, and `chromium` on the PATH.

They skip without those, unless SCHEIBE_BROWSER_TESTS is "required".
"""

import os
import re
import shutil
from contextlib import contextmanager
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
import shapely

import scheibe as sb
from benchmarks.viewer import chromium
from scheibe import examples
from scheibe.core.reading import reading_unit
from scheibe.core.result import combined

HERE = Path(__file__).parent
STORED = HERE.parent / "stored"
AGREEMENT = 0.02
IS_POSSIBLE = find_spec("playwright") and shutil.which("chromium")
IS_REQUIRED = os.environ.get("SCHEIBE_BROWSER_TESTS") == "required"
pytestmark = pytest.mark.skipif(not (IS_POSSIBLE or IS_REQUIRED), reason="needs Playwright and Chromium")

VALUES = """async ([points, name, loads, side]) => {
    const { data, evaluate } = await import("viewer/data.js");
    const { locate, tableAt } = await import("viewer/mesh.js");
    const table = tableAt(points.map(([x, y]) => locate(x - data.origin[0], y - data.origin[1])));
    const quantity = data.quantities.find((own) => own.name === name);
    const state = data.states.findIndex((own) => own.name.startsWith(loads));
    return Array.from(evaluate(table, quantity, state, side).values);
}"""


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    """Opens a page, and fails if that has an error or asks for anything but itself."""
    with chromium() as browser:

        @contextmanager
        def open_page(html):
            path = tmp_path_factory.mktemp("viewer") / "page.html"
            path.write_text(html, encoding="utf-8")
            page = browser.new_page(viewport={"width": 1300, "height": 850})
            page.set_default_timeout(120_000)
            faults = []
            page.on("pageerror", faults.append)
            page.on("console", lambda message: message.type == "error" and faults.append(message.text))
            page.on("request", lambda request: request.url.startswith("http") and faults.append(request.url))
            page.goto(path.as_uri())
            page.frames[-1].wait_for_selector("body[data-ready]")
            yield page
            page.close()
            assert faults == []

        yield open_page


def settle(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")


def choose(page, select, start):
    texts = page.locator(f"#{select} option").all_text_contents()
    page.select_option(f"#{select}", index=next(i for i, text in enumerate(texts) if text.startswith(start)))


def numbers_read(page):
    text = page.text_content("#readout").replace("−", "-")
    return [float(number) for number in re.findall(r"= (-?[\d.]+(?:e-?\d+)?)", text)]


def regular_points(result):
    polygon = result.model.polygon
    points = np.random.default_rng(3).uniform(polygon.bounds[:2], polygon.bounds[2:], (150, 2))
    points = points[shapely.contains_xy(polygon, *points.T)]
    return points[~result.at(points).singular]


def check_values(page, result, loads, names=None):
    points = regular_points(result)
    exact = result.at(points)
    for quantity in result.quantities:
        if quantity.name == "angle" or (names and quantity.name not in names):  # an angle wraps round
            continue
        wanted = exact[quantity.name] * reading_unit(quantity, result.model.units).factor
        shown = page.evaluate(VALUES, [points.tolist(), quantity.name, loads, "max"])
        assert shown == pytest.approx(wanted, abs=AGREEMENT * abs(wanted).max()), quantity.name


def resultants(page):
    settle(page)
    rows = [row.replace("−", "-").split() for row in page.locator("#resultants tr").all_inner_texts()]
    return {row[0]: float(row[-1]) for row in rows}


def check_cut(page, result, start, end):
    for field, value in zip(page.locator("#ends input").all(), [*start, *end], strict=True):
        field.fill(str(value))
    shown = resultants(page)
    exact = result.section(start, end)
    assert len(shown) >= 3
    for kind in (("moment", "twist"), ("normal", "shear", "tangential", "tension")):
        names = [name for name in kind if name in shown]
        greatest = max(abs(exact[name]) for name in names)
        for name in names:
            assert shown[name] == pytest.approx(exact[name], abs=AGREEMENT * greatest), name


def axis_ranges(page):
    return np.array(page.evaluate("['xaxis', 'yaxis'].map((axis) => plot.layout[axis].range)"))


@pytest.fixture(scope="module")
def wall():
    return sb.read(HERE / "wall.toml").solve()


@pytest.fixture(scope="module")
def wall_page(opened, wall):
    with opened(wall.view().html) as page:
        yield page


@pytest.fixture
def page(wall_page):
    """As it opens."""
    wall_page.evaluate("""() => {
        for (const select of document.querySelectorAll("select")) select.selectedIndex = 0;
        document.getElementById("quantity").dispatchEvent(new Event("change"));
        document.getElementById("reset").click();
    }""")
    return wall_page


def test_values_agree_under_a_case_a_combination_and_an_envelope(page, wall):
    check_values(page, wall.cases["W"], "W")
    check_values(page, wall.combinations["<u>storm</u>"], "<u>storm")
    points = regular_points(wall)
    ksi = wall.envelope(points, "sigma_2").min / 144
    shown = page.evaluate(VALUES, [points.tolist(), "sigma_2", "Envelope of the written", "min"])
    assert shown == pytest.approx(ksi, abs=AGREEMENT * abs(ksi).max())


def test_maps_of_steel_agree(page, wall):
    design = wall.model.checks[0].apply(wall)
    check_values(page, design, "Envelope for", ("a_x", "a_y", "a_x_provided"))
    check_values(page, design.combinations["ULS"], "ULS", ("a_x", "a_y"))


@pytest.mark.parametrize(
    ("start", "end"),
    [((1007.5, -1), (1007.5, 11)), ((1016, 10), (1011, 0)), ((1003, 6.29), (1017, 6.29)), ((1013, 0), (1013, 4))],
    ids=["through the opening", "slanting down", "just under the floor", "ending inside"],
)
def test_the_resultants_of_a_cut_agree(page, wall, start, end):
    check_cut(page, wall.combinations["ULS"], start, end)


def test_a_section_through_singular_points_has_the_solvers_resultants(page, wall):
    choose(page, "section", "jamb")
    shown = resultants(page)
    exact = wall.combinations["ULS"].section((1006, 0), (1006, 10))
    for name in ("normal", "shear", "moment"):
        assert shown[name] == pytest.approx(exact[name], rel=1e-3)
    assert "ROUGH" in page.text_content("#cut-note")


def test_the_mouse_reads_pans_and_cuts(page, wall):
    loaded = wall.combinations["ULS"]
    page.mouse.move(600, 500)
    x, y, stress = numbers_read(page)
    assert stress == pytest.approx(loaded.at([(x, y)]).sigma_x[0] / 144, rel=AGREEMENT)

    before = axis_ranges(page)
    page.mouse.down()
    page.mouse.move(560, 500, steps=2)
    page.mouse.up()
    settle(page)
    page.mouse.move(560, 500)
    assert axis_ranges(page)[0, 0] > before[0, 0]
    assert numbers_read(page)[:2] == pytest.approx([x, y], abs=0.05)

    choose(page, "tool", "draws")
    page.mouse.down()
    page.mouse.move(562, 300)
    shown = resultants(page)  # while the button is still down
    page.mouse.up()
    x0, y0, x1, y1 = (float(field.input_value()) for field in page.locator("#ends input").all())
    assert x0 == x1
    assert shown["moment"] == pytest.approx(loaded.section((x0, y0), (x1, y1)).moment, rel=AGREEMENT)
    assert page.is_visible("#cut-plot .scatterlayer")


def test_keys_zoom_read_and_cut(page):
    width = np.ptp(axis_ranges(page)[0])
    page.focus("#plot")
    for key in ("+", "ArrowRight", "Enter", "ArrowUp", "ArrowUp", "Enter"):
        page.keyboard.press(key)
    assert np.ptp(axis_ranges(page)[0]) == pytest.approx(width / 1.5)
    *place, _ = numbers_read(page)
    assert [float(field.input_value()) for field in page.locator("#ends input").all()[2:]] == place
    assert "moment" in resultants(page)


def test_each_layer_goes_on_and_off(page):
    for layer in ("loads", "supports", "trajectories", "deformed", "bars", "singular"):
        counts = []
        for is_on in (True, False):
            page.set_checked(f"#{layer}", is_on)
            counts.append(page.evaluate("plot.data.flatMap((trace) => trace.x).filter(Number.isFinite).length"))
        assert counts[0] > counts[1], layer


def test_a_verdict_leads_to_its_place_and_combination(page, wall):
    (governing,) = [table.governing for table in wall.tables() if table.governing]
    choose(page, "state", "W")
    page.click(".verdict")
    assert page.text_content("#state option:checked") == governing.combination
    assert page.text_content("#quantity option:checked").startswith(("utilisation", "missing"))
    assert axis_ranges(page).mean(1) == pytest.approx([governing.x, governing.y])


def test_names_stay_text_and_the_picture_is_saved(page, wall):
    page.check("#supports")
    choose(page, "state", "<u>")
    drawn = page.text_content("#plot")
    assert all(text in drawn for text in (wall.model.title, "<u>storm</u>", "<i>A</i>"))
    assert page.locator("#injected").count() == 0
    with page.expect_download() as download:
        page.click("#save")
    assert Path(download.value.path()).read_bytes().startswith(b"\x89PNG")


def test_a_narrow_window_needs_no_scrolling_sideways(page):
    page.set_viewport_size({"width": 360, "height": 700})
    settle(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.set_viewport_size({"width": 1300, "height": 850})


def test_a_slab_with_generated_combinations(opened):
    slab = sb.read(STORED / "actions-and-steel.toml")
    patch = sb.AreaLoad(p=20, region=[(1, 0), (3, 0), (3, 1), (1, 1)], case="Q")
    result = replace(slab, loads=[*slab.loads, patch]).solve()
    name = next(iter(result.limit_states["uls"].combinations))
    with opened(result.view().html) as page:
        check_values(page, combined(result)[name], name)
        choose(page, "state", name)
        check_cut(page, combined(result)[name], (1.5, 0), (1.5, 3))
        check_cut(page, combined(result)[name], (4.5, 3.5), (3, -0.5))


def test_a_shallow_shell(opened):
    result = sb.read(STORED / "shallow-shell.toml").solve()
    with opened(result.view().html) as page:
        check_values(page, result, "All loads")
        check_cut(page, result, (1.5, 0), (3, 5))


def test_a_footing_that_lifts_off_carries_each_combination(opened):
    raft = sb.read(STORED / "raft.toml")
    weight, moment, _ = raft.loads
    loads = [replace(weight, case="G"), replace(moment, case="M")]
    result = replace(raft, loads=loads, combinations={"storm": {"G": 0.9, "M": -1.1}}).solve()
    with opened(result.view().html) as page:
        check_values(page, result.combinations["storm"], "storm", ("w", "pressure", "m_x"))


def test_the_envelope_of_a_beam_in_a_notebook(opened):
    result = sb.read(examples.path_of("continuous-beam")).solve()
    with opened(result.view()._repr_html_()) as page:
        frame = page.frames[-1]
        choose(frame, "state", "Envelope")
        page.mouse.move(330, 400)
        frame.wait_for_selector("#readout:has-text('=')")
        x, least, most = numbers_read(frame)
    exact = result.envelope([x], "moment")
    assert [least, most] == pytest.approx([exact.min[0], exact.max[0]], abs=0.2)


def test_a_meridian_of_a_shell_by_keys(opened):
    result = sb.read(examples.path_of("dome-in-wind")).solve()
    with opened(result.view().html) as page:
        choose(page, "state", "All loads")
        choose(page, "track", "45")
        choose(page, "quantity", "von")
        page.focus("#plot")
        for _ in range(4):
            page.keyboard.press("ArrowRight")
        r, z, stress = numbers_read(page)
    (segment,) = result.model.segments
    profile = result.profile(segment, angle=45)
    nearest = np.hypot(profile.r - r, profile.z - z).argmin()
    assert nearest > 0
    assert stress == pytest.approx(profile.von_mises[nearest] / 1e3, rel=2e-3)
