import json
from pathlib import Path

import numpy as np
import pypdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from measuring import ROOT
from scipy.optimize import least_squares, linprog

import nomograms
from nomograms.charts.ecker.ray_map import HEAVY_RAY, ray_map
from nomograms.geodesy.best_weights import best_circle
from nomograms.geodesy.rays import Rays
from nomograms.reading.files import read_file
from nomograms.reading.words import words_of
from nomograms.verify.findings import Findings
from nomograms.verify.page.legibility import check_legibility

GRAZ = (ROOT / "docs" / "graz.csv").read_text()
PILLAR = {"x": 14379.7, "y": 1177.2, "effort": 7}


def planned(folder, text, output=None, **settings):
    (folder / "points.csv").write_text(text)
    return nomograms.plan_observations(folder / "points.csv", output, settings=settings)


def points_csv(places):
    return "point,x,y\n" + "\n".join(f"P{index},{x:.3f},{y:.3f}" for index, (x, y) in enumerate(places))


@pytest.mark.parametrize(("method", "least"), [("resection", 93_000), ("intersection", 123_500), ("combined", 130_600)])
def test_the_graz_points_reach_the_known_optimum(run, method, least):
    arguments = (f"{key}={value}" for key, value in PILLAR.items())
    plan = json.loads(run("plan", ROOT / "docs" / "graz.csv", *arguments, f"method={method}", "--json").stdout)
    assert least < plan["F"] < least + 100
    assert plan["after"]["major"] == pytest.approx(plan["after"]["minor"])
    assert sum(each["outer"] + each["inner"] for each in plan["weights"]) == pytest.approx(7)
    assert sum(each["outer_pointings"] + each["inner_pointings"] for each in plan["weights"]) == 7
    assert (plan["blunder"]["point"], plan["blunder"]["off_arcsec"]) == ("6", pytest.approx(-88, abs=3))


def test_eckers_adjustment_follows_once_row_6_agrees_with_his_l(tmp_path):
    plan = planned(tmp_path, GRAZ.replace("277:31:29.7", "277:32:57.7"), **PILLAR)
    adjusted = plan.adjusted
    assert (adjusted.x - 14379.7, adjusted.y - 1177.2) == pytest.approx((-0.020, 0.048), abs=0.001)
    assert adjusted.m0 == pytest.approx(10.0, abs=0.1)
    assert (adjusted.sx, adjusted.sy, adjusted.major, adjusted.minor) == pytest.approx(
        (0.031, 0.044, 0.046, 0.028), abs=6e-4
    )
    assert plan.blunder is None


def test_eckers_own_weights_give_his_circle(tmp_path):
    weights = ("weight", 0.0614, 0, 2.8311, 3.1625, 0, 0.9450, 0)
    text = "\n".join(f"{line},{weight}" for line, weight in zip(GRAZ.split(), weights, strict=True))
    before = planned(tmp_path, text, **PILLAR).before
    assert before.f == pytest.approx(43_464, rel=1e-3)
    assert before.major_m == pytest.approx(before.minor_m, rel=2e-3)


def test_eckers_intersection():
    a = (-36.9, -122.7, 380.6, -213.0, -40.8, 78.2, 161.5)
    b = (-234.1, 211.3, -36.3, -51.7, -418.8, -314.1, -369.7)
    rays = Rays(np.column_stack([a, b]), np.zeros(7, dtype=bool))
    weights = 7 * best_circle(rays)
    assert weights == pytest.approx([0, 0, 3.830, 0, 3.154, 0, 0.016], abs=1e-3)
    assert weights @ np.square(a) == pytest.approx(560_447, abs=1)


@settings(max_examples=12)
@given(st.integers(0, 10**6), st.integers(4, 9), st.sampled_from([0, 0.5, 1]))
def test_no_random_circle_beats_the_plan(seed, count, inner_share):
    random = np.random.default_rng(seed)
    coefficients, inner = random.normal(0, 100, (count, 2)), np.arange(count) < inner_share * count
    rays = Rays(coefficients, inner)
    weights = best_circle(rays)
    best = 0 if weights is None else rays.normal_matrix(weights)[0, 0]
    for _ in range(25):
        # With the inner directions' mean held, the circles are the solutions of linear equations.
        mean = random.dirichlet(np.ones(count)) @ coefficients
        a, b = (coefficients - inner[:, None] * mean).T
        rival = linprog(-a * a, A_eq=[a * b, a * a - b * b, a * inner, b * inner, np.ones(count)], b_eq=[0, 0, 0, 0, 1])
        assert not rival.success or -rival.fun < max(best * (1 + 1e-5), 1e-3 * rays.weakest(np.ones(count) / count))


@pytest.mark.parametrize("kind", ["outer", "inner"])
def test_the_rough_place_follows_from_the_directions(tmp_path, kind):
    places = np.array([900 + 100j, -300 + 800j, -500 - 700j, 200 - 400j])
    directions = (
        np.angle(25 - 40j - places, deg=True) % 360 if kind == "outer" else np.angle(places - 25 + 40j, deg=True) + 77
    )
    rows = (f"{p.real},{p.imag},{d:.9f}" for p, d in zip(places, directions, strict=True))
    adjusted = planned(tmp_path, "\n".join([f"x,y,{kind}", *rows])).adjusted
    assert (adjusted.x, adjusted.y) == pytest.approx((25, -40), abs=1e-5)


def test_rays_that_allow_no_circle_get_the_roundest_plan(tmp_path):
    bearings = np.radians([0, 25, 60])
    plan = planned(tmp_path, points_csv(np.column_stack([np.cos(bearings), np.sin(bearings)]) * 1000), x=0, y=0)
    assert not plan.is_circle
    assert "no circle" in plan.remarks[0]
    assert [each.outer for each in plan.weights] == pytest.approx([1.5, 0, 1.5], abs=1e-3)
    assert plan.after.minor_m / plan.after.major_m == pytest.approx(np.tan(np.radians(30)), abs=1e-4)


@pytest.mark.parametrize(("count", "method", "lang"), [(7, "resection", "de"), (50, "combined", "en")])
def test_the_sheet_is_one_legible_page(tmp_path, count, method, lang):
    text = GRAZ if count == 7 else points_csv(np.random.default_rng(1).normal((14379, 1177), 2000, (count, 2)))
    planned(tmp_path, text, tmp_path / "plan.pdf", **PILLAR, method=method, lang=lang)
    (page,), findings = read_file(tmp_path / "plan.pdf").pages, Findings(lambda place: (1, *place))
    check_legibility(page, words_of(page.glyphs), findings)
    assert findings.summary() == ()
    assert " 1 : " in pypdf.PdfReader(tmp_path / "plan.pdf").pages[0].extract_text()


@pytest.mark.parametrize(
    ("places", "method", "words"),
    [
        ([(100, 0), (0, 100)], "resection", "at least 3"),
        ([(100, 0), (0, 100), (100, 0)], "intersection", "lines 2 and 4, coincide"),
        ([(100, 0), (0, 100), (0, 0)], "intersection", "coincides with the fixed point 'P2'"),
        ([(100, 100), (300, 300), (-50, -50)], "combined", "one line"),
        ([(1000, 0), (0, 1000), (1000, 1000), (1207.107, 500)], "resection", "danger circle"),
    ],
)
def test_points_that_fix_nothing_get_a_clear_answer(run, places, method, words):
    Path("points.csv").write_text(points_csv(places))
    result = run("plan", "points.csv", "x=0", "y=0", f"method={method}", "-o", "plan.pdf")
    assert (result.exit_code, words in result.stderr) == (2, True)
    assert not Path("plan.pdf").exists()


def test_the_points_file_is_read_as_a_german_spreadsheet_saves_it(tmp_path):
    saved = "Festpunkte Graz;;;\r\n;;;\r\n" + GRAZ.upper().replace(",", ";").replace(".", ",").replace("\n", "\r\n")
    (tmp_path / "saved.csv").write_bytes(saved.encode("utf-16"))
    plan, clean = (
        nomograms.plan_observations(tmp_path / "saved.csv", settings=PILLAR),
        planned(tmp_path, GRAZ, **PILLAR),
    )
    assert (plan.weights, plan.adjusted) == (clean.weights, clean.adjusted)


# A resection of the point (1000.04, 999.99), with its directions in gon.
RESECTION = [
    ("P", 1458.615, 1303.599, 0),
    ("Q", 1310.468, 1636.436, 33.8805555555556),
    ("R", 888.362, 1503.395, 76.6679012345679),
    ("S", 785.061, 1506.262, 88.3336419753086),
]


def as_csv(headings, rows):
    return "\n".join([headings, *(",".join(map(str, row)) for row in rows)])


@pytest.mark.parametrize(
    ("headings", "exchanged", "unit", "words"),
    [
        ("point,y,x,inner (gon)", True, None, "exchanged"),
        ("point,x,y,inner", False, "gon", "--gon"),
        ("point,y,x,inner", True, "gon", "exchanged"),
    ],
)
def test_a_misfit_is_told_with_its_cause(tmp_path, headings, exchanged, unit, words):
    plan = planned(tmp_path, as_csv(headings, RESECTION))
    assert (plan.misreading.axes_exchanged, plan.misreading.unit) == (exchanged, unit)
    assert (plan.misreading.adjusted.x, plan.misreading.adjusted.y) == pytest.approx((1000.04, 999.99), abs=0.001)
    assert all(text in " ".join(plan.remarks) for text in ("far above m", words))


def test_a_blunder_is_not_put_down_to_axes_or_units(tmp_path):
    plan = planned(tmp_path, GRAZ, **PILLAR)
    assert (plan.misreading, "far above m" in plan.remarks[0]) == (None, True)


def test_with_gon_the_directions_and_their_errors_are_in_gon(run):
    Path("points.csv").write_text(as_csv("point,x,y,inner", RESECTION))
    printed = run("plan", "points.csv", "--gon", "m=1mgon").stdout
    assert all(text in printed for text in ("m = 10 cc", "x = 1000.040 m", "m₀ = 6.")), printed
    assert "far above" not in printed


def test_no_plan_is_called_best_and_the_one_with_the_least_error_is_recommended(run):
    Path("points.csv").write_text(as_csv("point,x,y,inner (gon)", RESECTION))
    printed = run("plan", "points.csv").stdout
    assert "best" not in printed
    assert all(text in printed for text in ("Ecker's criterion", "Recommended: whole pointings"))


@given(st.integers(0, 10**6))
@settings(max_examples=8)
def test_the_recommended_plan_is_never_worse_than_equal_weights(tmp_path_factory, seed):
    places = np.random.default_rng(seed).normal(0, 1000, (4, 2))
    plan = planned(tmp_path_factory.mktemp("plan"), points_csv(places), x=0, y=0)
    assert getattr(plan, plan.recommended).point_error_m <= plan.before.point_error_m + 1e-9
    assert sum(each.recommended for each in plan.weights) == 4


def test_a_ray_is_heavy_only_if_it_gets_pointings(tmp_path):
    plan = planned(tmp_path, as_csv("point,y,x,inner (gon)", RESECTION), tmp_path / "plan.pdf")
    assert [(each.inner > 1, each.inner_pointings) for each in plan.weights][3] == (True, 0)
    places = np.array([(y, x) for _, x, y, _ in RESECTION])
    assert len(ray_map(plan, places, np.array([100, 100])).strokes[HEAVY_RAY]) == 3
    text = pypdf.PdfReader(tmp_path / "plan.pdf").pages[0].extract_text()
    assert ("P (2×)" in text, "S (" in text) == (True, False)


def test_repeated_directions_with_their_own_sigmas_and_sets_meet_scipys_least_squares(tmp_path):
    random = np.random.default_rng(1924)
    places = np.tile([900 + 100j, -300 + 800j, -500 - 700j, 200 - 400j], 3)
    sets = np.repeat([0, 1, 2], 4)  # the first is of outer directions
    sigmas = random.choice([1.0, 3.0, 8.0], 12)

    def directions_deg(x, y, *zeros_deg):
        return np.angle(np.where(sets > 0, -1, 1) * (x + 1j * y - places), deg=True) + np.array([0, *zeros_deg])[sets]

    observed = directions_deg(25, -40, 77, 160) + random.normal(0, sigmas) / 3600
    fit = least_squares(lambda own: 3600 * (directions_deg(*own) - observed) / sigmas, [25, -40, 77, 160], xtol=1e-14)
    rows = [
        (f"P{i % 4}", *((p.real, p.imag) if i < 8 else ("", "")), *(("", d) if s else (d, "")), sigma, s)
        for i, (p, d, sigma, s) in enumerate(zip(places, observed, sigmas, sets, strict=True))
    ]
    plan = planned(tmp_path, as_csv("point,x,y,outer,inner,sigma,set", rows), m=1)
    m0 = np.sqrt(2 * fit.cost / 8)
    sx, sy = m0 * np.sqrt(np.diag(np.linalg.inv(fit.jac.T @ fit.jac)))[:2]
    assert len(plan.weights) == 4
    assert (plan.adjusted.x, plan.adjusted.y) == pytest.approx(fit.x[:2], abs=1e-5)
    assert (plan.adjusted.m0, plan.adjusted.sx, plan.adjusted.sy) == pytest.approx((m0, sx, sy), rel=1e-3)


def test_a_ray_with_twice_the_sigma_needs_four_times_the_pointings(tmp_path):
    plan = planned(tmp_path, "point,x,y,sigma\n1.280,1000,0,2\nB,0,1000,4", x=0, y=0, effort=5)
    assert [(each.point, each.outer_pointings) for each in plan.weights] == [("1.280", 1), ("B", 4)]
    assert plan.after.major_m == pytest.approx(1000 * np.radians(2 / 3600))


def test_one_name_for_two_places_is_refused(tmp_path):
    with pytest.raises(nomograms.InputError, match="line 4: The point 'A' has other coordinates on line 2"):
        planned(tmp_path, "point,x,y\nA,1000,0\nB,0,1000\nA,1000,5", x=0, y=0)


def test_a_column_of_directions_under_another_heading_is_not_passed_over_in_silence(tmp_path):
    with pytest.warns(nomograms.InputWarning, match="'direction' are not used"):
        planned(tmp_path, as_csv("point,x,y,direction", RESECTION), x=1000, y=1000)


def test_a_row_of_totals_is_no_point(tmp_path):
    rows = [*RESECTION, ("Total", *np.sum([row[1:] for row in RESECTION], axis=0))]
    with pytest.raises(nomograms.InputError, match="line 6: 'Total' looks like a sum"):
        planned(tmp_path, as_csv("point,x,y,inner (gon)", rows))


def test_a_repeated_direction_does_not_pass_for_a_check_of_the_point(tmp_path):
    plan = planned(tmp_path, as_csv("point,x,y,inner", [*RESECTION[:3], RESECTION[0]]))
    assert "No ray is to spare" in " ".join(plan.remarks)
