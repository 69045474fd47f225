"""What every page does, tried on the chart of the body mass index."""

import io

import numpy as np
import pypdf
import pytest
from pages import PHONE, errors_mm

import nomograms
from nomograms.reading.files import read_data, read_file

BMI = "bmi = m / h^2", "m=30..200 h=1.4..2.2 m.unit=kg h.unit=m m.label=Mass form=parallel"


@pytest.fixture
def path(saved):
    return saved(*BMI)[1]


@pytest.fixture
def page(path, open_page):
    return open_page(path)


def px_per_mm(page):
    return page.on_screen((1, 0))[0] - page.on_screen((0, 0))[0]


def test_typing_moves_the_straightedge_to_the_drawn_tick_and_dragging_changes_the_fields(page):
    page.tab.get_by_role("textbox", name="Mass").fill("100")
    page.type(h=2)
    assert page.read("bmi") == pytest.approx(25, abs=0.01)
    numeral = page.tab.locator("#sheet-1 text").get_by_text("100", exact=True).first.locator("xpath=../*[1]")
    box = numeral.bounding_box()
    x, y = page.on_screen(page.grip("m"))
    assert box["y"] + box["height"] / 2 == pytest.approx(y, abs=0.2 * px_per_mm(page))
    assert box["x"] == pytest.approx(x, abs=12 * px_per_mm(page))

    page.type(m=80, h=1.8)
    ends = np.array([page.grip("m"), page.grip("h")])
    held = 0.8 * ends[0] + 0.2 * ends[1]
    page.drag_between(held, held + (0, 20))
    assert np.array([page.grip("m"), page.grip("h")]) == pytest.approx(ends + (0, 20), abs=0.1)
    assert page.read("bmi") == pytest.approx(page.entered("m") / page.entered("h") ** 2, rel=1e-3)
    page.drag("m", (ends[0, 0], 295))
    assert page.entered("m") in (30, 200)


def test_giving_the_result_finds_the_variable_that_was_left_alone(saved, page):
    page.type(h=2, bmi=25)
    assert page.read("m") == pytest.approx(100, abs=0.05)
    assert page.field("m").input_value() == ""
    page.choose("Find h")
    assert page.entered("m") == pytest.approx(100, abs=0.05)
    assert page.read("h") == pytest.approx(2, abs=0.001)
    assert errors_mm(page, saved(*BMI)[0], "bmi").max() < 0.1


def test_a_field_reads_numbers_as_the_command_does_and_bad_input_gets_a_message(page):
    texts = ["1.8", "1,8", " 1.8 m", "18e-1", "9/5", "1 4/5", "1800mm", "+1.80"]
    assert page.work({"m": [81] * len(texts), "h": texts})["bmi"] == pytest.approx(25, abs=0.01)

    for text, message in {
        "": "Enter a value for m.",
        "heavy": "m cannot be read as a number. Write it like 12.5.",
        "1/0": "m cannot be read as a number. Write it like 12.5.",
        "constructor": "m cannot be read as a number. Write it like 12.5.",
        "201": "m is off the chart, which covers 30 to 200 kg.",
    }.items():
        page.type(m=text)
        assert (page.message, page.text("bmi")) == (message, "")
    assert page.field("m").get_attribute("aria-invalid") == "true"
    page.type(m=200)
    assert page.message == ""


def test_angles_and_second_units_are_read(saved, open_page):
    settings = "t=0..100 t.unit=°C t.also.unit=°F t.also.value=1.8t+32 a=10..80"
    page = open_page(saved("y = t + 100 sind(a)", settings)[1])
    angles = ["30", "30°", "29°59′60″", "29:59:59.9", "29-59-59,9", "33.3333 gon", "33g33c33cc", "0.5236rad"]
    read = page.work({"t": ["68 °F"] * len(angles), "a": angles})["y"]
    assert np.isnan(read).tolist() == [each == "29°59′60″" for each in angles]
    assert read[~np.isnan(read)] == pytest.approx(70, abs=0.03)
    page.type(t=100)
    assert "212 °F" in page.tab.text_content("#fields")
    page.type(t="300°F")
    assert page.message == "t is off the chart, which covers 0 to 100 °C."


def test_keys_and_wheel_move_the_view_and_the_sheet_keeps_under_the_instruments(page):
    start, fitted = page.grip("m"), px_per_mm(page)
    page.tab.focus("#stage")
    for _ in range(2):  # past the straightedge
        page.tab.keyboard.press("Tab")
    page.tab.keyboard.press("Shift+ArrowUp")
    assert page.grip("m") - start == pytest.approx((0, 20 / fitted), abs=0.1)
    page.tab.keyboard.press("+")
    assert px_per_mm(page) == pytest.approx(1.5 * fitted, rel=1e-3)
    page.tab.keyboard.press("0")
    assert px_per_mm(page) == pytest.approx(fitted, rel=1e-3)

    start = page.on_screen((50, 200))
    page.tab.mouse.move(*np.round(start))
    page.tab.mouse.wheel(0, -700)
    page.tab.wait_for_function("() => desk.getScreenCTM().a > 8")
    assert page.on_screen((50, 200)) == pytest.approx(start, abs=2)
    paper = page.tab.locator("#s1-paper").bounding_box()
    corner = paper["x"] + paper["width"], paper["y"] + paper["height"]
    assert corner == pytest.approx(page.on_screen((210, 0)), abs=0.02 * px_per_mm(page))


def test_on_a_phone_one_finger_drags_and_two_zoom(path, open_page):
    page = open_page(path, PHONE)
    result = page.tab.locator('output[name="bmi"]').bounding_box()
    assert result["y"] + result["height"] < PHONE["viewport"]["height"]
    assert page.tab.evaluate("() => document.documentElement.scrollWidth") == PHONE["viewport"]["width"]
    start, fitted = page.grip("m"), px_per_mm(page)
    page.touch((page.on_screen(start), page.on_screen(start + (0, 30))))
    assert page.grip("m") - start == pytest.approx((0, 30), abs=0.2)
    page.touch(((180, 60), (160, 60)), ((220, 60), (240, 60)))
    assert px_per_mm(page) == pytest.approx(2 * fitted, rel=0.01)


def test_a_german_page_has_german_words_and_decimal_commas(saved, open_page):
    page = open_page(saved(BMI[0], f"{BMI[1]} lang=de")[1])
    page.type(m="81,5", h="1,8")
    assert page.text("bmi").startswith("25,15")
    assert "1,8 m" in page.step
    page.type(h=3)
    assert page.message == "h liegt außerhalb der Tafel, die von 1,4 bis 2,2 m reicht."
    assert page.tab.get_attribute("html", "lang") == "de"


def test_a_users_text_stays_text(tmp_path, open_page):
    text = "</script><b id=x>&amp;{a}\"'<!--"
    variables = {"a": {"range": (1, 9), "label": text, "unit": "<i>", "marks": {"<u>$&": 2}}, "b": (1, 9)}
    nomogram = nomograms.Nomogram("y = a b", variables, title=f"</title></svg>{text}")
    page = open_page(nomogram.save(tmp_path / "chart.html").path)
    assert page.tab.title() == page.tab.text_content("h1") == f"</title></svg>{text}"
    assert page.tab.locator("b, i, u").count() == 0
    page.type(a="<u>$&", b=3)
    assert page.read("y") == pytest.approx(6, abs=0.01)
    assert text in page.tab.text_content("#fields")
    assert "2 <i>" in page.step
    assert nomograms.verify_file(tmp_path / "chart.html").ok


def test_the_policy_stops_a_script_that_was_put_in(path, tmp_path, open_page):
    changed = tmp_path / "changed.html"
    changed.write_bytes(path.read_bytes().replace(b"</body>", b"<script>document.title = 'ran'</script></body>"))
    page = open_page(changed)
    assert page.tab.title() != "ran"
    assert "Content Security Policy" in page.complaints.pop()


def test_what_the_browser_prints_is_the_sheet_at_true_scale(page, tmp_path):
    page.tab.click("#zoom-in")
    printed = page.tab.pdf(prefer_css_page_size=True)
    assert len(pypdf.PdfReader(io.BytesIO(printed)).pages) == 1
    (paper,) = read_data(printed, tmp_path, upright=False).pages
    (sheet,) = read_file(page.path).pages
    assert paper.size_mm == pytest.approx(sheet.size_mm, abs=0.5)
    assert len(paper.segments) == pytest.approx(len(sheet.segments), rel=0.02)
    assert np.ptp(paper.segments, axis=(0, 1)) == pytest.approx(np.ptp(sheet.segments, axis=(0, 1)), abs=0.01)


def test_tiles_are_worked_as_one_sheet_and_printed_as_pages(tmp_path, open_page):
    settings = {"m": "30..200", "h": "1.4..2.2", "scale": 1.5, "tile": True, "calibrate": "100.3,100.3"}
    drawn = nomograms.draw_chart(BMI[0], tmp_path / "tiles.html", settings=settings)
    page = open_page(drawn.path)
    page.type(m=100, h=2)
    assert page.read("bmi") == pytest.approx(25, abs=0.01)
    assert len(pypdf.PdfReader(io.BytesIO(page.tab.pdf(prefer_css_page_size=True))).pages) == drawn.pages > 2


def test_a_working_is_played_forwards_and_back(tmp_path, open_page):
    given = {"a": 2, "b": 3, "c": 4, "d": 1, "form": "chain"}
    solution = nomograms.solve_task("s = a + b + c + d", given, tmp_path / "worked.html")
    page = open_page(solution.drawn.path)
    first, second, last = solution.steps
    assert page.sentences == [first, second, last]
    assert page.read("s") == pytest.approx(10, abs=0.001)
    seen = [(page.step, page.instruments("straightedge").count())]
    for key in ("ArrowRight", "PageDown", "PageDown", "ArrowLeft"):
        page.tab.keyboard.press(key)
        seen.append((page.step, page.instruments("straightedge").count()))
    assert seen == [(first, 1), (second, 2), (last, 3), (last, 3), (second, 2)]
    page.tab.click("#play")
    assert page.step == last
    page.tab.click("#play")
    assert (page.step, page.tab.text_content("#play")) == (first, "Pause")
