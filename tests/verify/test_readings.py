import numpy as np
import pytest
from measuring import inspected

from nomograms.api.request import resolve
from nomograms.charts.catalogue import CHARTS
from nomograms.claims.claim import Readings
from nomograms.structs import replace
from nomograms.verify.findings import Findings, on_page
from nomograms.verify.readings import check_readings, take_readings


def no_findings():
    return Findings(on_page(1, 297))


def faulted(readings):
    findings = no_findings()
    check_readings([(readings, readings)], findings)
    return [finding.scale for finding in findings.summary()]


@pytest.mark.parametrize("chart", CHARTS)
def test_every_procedure_fails_against_a_formula_that_is_five_per_cent_off(chart, drawn):
    request = resolve(chart)
    taken = take_readings(
        request.chart.claim(request.settings, 1.0, None), inspected(drawn(chart)).measured, no_findings()
    )
    for readings, _ in taken:
        assert faulted(readings) == []
        assert faulted(replace(readings, exact=1.05 * readings.exact)) == [readings.name]


@pytest.mark.parametrize("spoilt", ["chart", "exact", "mm_per_unit"])
def test_one_case_that_is_not_a_number_fails_the_procedure(spoilt):
    sound = Readings("p", "m", {}, np.ones(2), np.ones(2), np.ones(2))
    assert faulted(replace(sound, **{spoilt: np.array([1, np.nan])})) == ["p"]
