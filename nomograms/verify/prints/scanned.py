"""What is kept of a scan once it has been measured, or of two scans of one print."""

from collections.abc import Sequence

from msgspec import Struct

from nomograms.reading.contents import Page
from nomograms.reading.scans.ink import InkMap
from nomograms.reading.scans.scan import Resolution, Scan
from nomograms.structs import replace
from nomograms.verify.prints.distortion import Distortion, distortion_of, without_scanner
from nomograms.verify.prints.finding import survey_of
from nomograms.verify.prints.texts import Texts, compare_texts


class ScannedPrint(Struct, frozen=True):
    dpi: Resolution
    is_bilevel: bool
    distortion: Distortion
    texts: Texts


def measure_scan(scan: Scan, pages: Sequence[Page]) -> ScannedPrint:
    """`pages` are those of the file that was printed. The scan shows one of them."""
    pages = [page.in_dashes() for page in pages]
    ink = InkMap.of(scan)
    survey = survey_of(scan, ink, pages)
    texts = compare_texts(pages[survey.placement.page_index], scan, survey)
    return ScannedPrint(scan.dpi, scan.is_bilevel, distortion_of(survey), texts)


def paired(first: ScannedPrint, turned: ScannedPrint) -> ScannedPrint:
    wrong_in_both = [numeral for numeral in first.texts.wrong_numerals if numeral in turned.texts.wrong_numerals]
    return ScannedPrint(
        first.dpi,
        first.is_bilevel and turned.is_bilevel,
        without_scanner(first.distortion, turned.distortion),
        replace(first.texts, wrong_numerals=wrong_in_both),
    )
