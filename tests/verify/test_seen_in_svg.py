"""Each construct of SVG is honoured, or reported as one that cannot be judged."""

import re

import pytest
from measuring import messages

import nomograms

TICKS = '<g fill="none" stroke="#000000" stroke-width="0.1"'  # the finest


@pytest.fixture
def found(drawn, tmp_path):
    def verified(change):
        original = drawn("haidl", ".svg").read_text(encoding="utf-8")
        changed = change(original)
        assert changed != original
        (tmp_path / "edited.svg").write_text(changed, encoding="utf-8")
        return messages(nomograms.verify_file(tmp_path / "edited.svg"))

    return verified


def appending(addition):
    return lambda svg: svg.replace("</svg>", addition + "</svg>")


def styling(rules):
    return appending(f"<style>{rules}</style>")


def ticks_with(attributes, addition=""):
    return lambda svg: appending(addition)(svg.replace(TICKS, f"{TICKS} {attributes}"))


def wrapped_in(start, end):
    return lambda svg: appending(end)(svg.replace('<g id="drawing"', start + '<g id="drawing"'))


def clipped_by(shape):
    return ticks_with('clip-path="url(#clip)"', f'<clipPath id="clip">{shape}</clipPath>')


DAMAGE = {
    "clip": (clipped_by('<rect width="210" height="150"/>'), r"a clip path cuts off \d+ lines.*from the left"),
    "empty clip": (clipped_by(""), "a clip path cuts off"),
    "clip with a hole": (clipped_by('<path d="M0 0H210V297H0ZM9 9V280H200V9Z"/>'), "cannot be judged"),
    "mask": (ticks_with('mask="url(#mask)"', '<mask id="mask"/>'), "mask touches the chart.*from the left"),
    "filter": (ticks_with('style="filter: blur(2px)"'), "'filter' touches the chart"),
    "blending": (ticks_with('style="mix-blend-mode: screen"'), "'mix-blend-mode' touches the chart"),
    "transform in a style": (ticks_with('style="transform: scale(0)"'), "'transform' touches the chart"),
    "gradient": (ticks_with('style="stroke: url(#fade)"'), "cannot be judged"),
    "unknown colour": (ticks_with('style="stroke: oklch(1 0 0)"'), "cannot be judged"),
    "rule by type": (styling("g > path { stroke: none }"), "is not on the sheet"),
    "rule by attribute": (styling('#drawing [stroke-width="0.1"] { display: none }'), "missing|no round step|cannot"),
    "rule on letters": (styling("defs path { fill: none }  use { visibility: hidden }"), "missing"),
    "important rule": (
        ticks_with('class="a" style="stroke:#000"', "<style>.a{stroke:#eee!important}</style>"),
        "faint",
    ),
    "rule for print": (styling("@media print { path { display: none } }"), "'@media print' touches the chart"),
    "unknown selector": (styling("path:nth-child(2n) { display: none }"), "cannot be judged"),
    "linked sheet": (lambda svg: svg.replace("<svg ", '<?xml-stylesheet href="a.css"?><svg '), "cannot be judged"),
    "animation": (appending('<set href="#drawing" attributeName="opacity" to="0"/>'), "cannot be judged"),
    "small viewport": (wrapped_in('<svg width="105" height="297">', "</svg>"), "an inner viewport cuts off"),
    "shrinking viewport": (wrapped_in('<svg viewBox="0 0 420 594">', "</svg>"), r"scaled by -50\.000%"),
    "other namespace": (wrapped_in('<x:g xmlns:x="urn:x">', "</x:g>"), "is not on the sheet"),
    "sheet of white": (appending('<rect width="100%" height="100%" fill="white"/>'), "white.*210.0 × 297.0 mm"),
    "box of notes' ink": (appending('<rect y="99" width="210" height="9" fill="#1a1a24"/>'), "lies on the chart"),
    "white letters": (appending('<text y="150" font-size="99" fill="white">███</text>'), "something white"),
    "round blot": (appending('<path d="M99 99h0" stroke="#000" stroke-width="99" stroke-linecap="round"/>'), "lies on"),
    "rgba": (ticks_with('style="stroke: rgba(0, 0, 0, 0.1)"'), "the tick .* is too faint"),
    "hex with alpha": (ticks_with('style="stroke: #00000018"'), "the tick .* is too faint"),
    "hsl with alpha": (ticks_with('style="stroke: hsl(0 0% 0% / 10%)"'), "the tick .* is too faint"),
    "grey": (ticks_with('style="stroke: #ebebeb"'), "the tick .* is too faint"),
    "opacity": (ticks_with('opacity="0.06"'), "too faint to see"),
    "two opacities": (ticks_with('opacity="0.4" stroke-opacity="40%"'), "the tick .* is too faint"),
    "heavy": (ticks_with('style="stroke-width: 1"'), "the tick .* is too heavy"),
    "fine": (ticks_with('style="stroke-width: 0.0001"'), "the tick .* is too fine"),
    "dashes": (ticks_with('stroke-dasharray="0 50"'), "the tick .* dashed so sparsely"),
    "variable": (ticks_with('style="--a: none; display: var(--a)"'), "cannot be judged"),
    "scale of nothing": (ticks_with('style="scale: 0"'), "cannot be judged"),
    "tiny text": (appending('<text x="150" y="20" font-size="0.3">note</text>'), "'note' is only 0.22 mm high"),
    "narrow text": (appending('<text y="20" font-size="2" transform="translate(150) scale(.1 1)">a</text>'), "narrow"),
    "mirrored text": (appending('<text x="-150" y="20" font-size="2" transform="scale(-1 1)">a</text>'), "mirrored"),
    "other font": (
        appending('<text x="150" y="20" font-size="2" font-family="Wingdings">a</text>'),
        "cannot be judged",
    ),
}


@pytest.mark.parametrize(("change", "pattern"), DAMAGE.values(), ids=DAMAGE)
def test_what_hides_marks_or_cannot_be_judged_is_a_finding(found, change, pattern):
    assert re.search(pattern, found(change))


HARMLESS = {
    "pixels": lambda svg: svg.replace('width="210mm" height="297mm"', 'width="793.7008" height="1122.5197px"'),
    "opacity in per cent": ticks_with('opacity="100%"'),
    "lengths in px": lambda svg: re.sub(r' x="([\d.]+)"', r' x="\1px"', svg),
    "no search text": lambda svg: re.sub(r"<text .*?</text>", "", svg),
    "opaque rgba": ticks_with('style="stroke: rgba(0, 0, 0, 1)"'),
    "current colour": ticks_with('color="black" style="stroke: currentColor; filter: none; marker: none"'),
    "clip around all": clipped_by('<rect width="100%" height="100%"/>'),
    "viewport around all": wrapped_in('<svg viewBox="0 0 210 297">', "</svg>"),
    "paper of 100 %": lambda svg: svg.replace('id="paper" width="210" height="297"', 'width="100%" height="100%"'),
    "rule that fits nothing": styling(".other { display: none } svg { stroke-linejoin: round }"),
    "unused mask": appending('<defs><mask id="mask"><rect width="9" height="9"/></mask></defs>'),
    "hidden draft": appending('<g style="display: none"><rect width="99" height="99" filter="url(#a)"/></g>'),
}


@pytest.mark.parametrize("change", HARMLESS.values(), ids=HARMLESS)
def test_what_changes_nothing_passes(found, change):
    assert not found(change)
