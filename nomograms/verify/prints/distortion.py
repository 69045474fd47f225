"""What a survey says of the print: an even stretch and skew, and the unevenness that these leave."""

import math

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, Indices, dot, floats, norm, unit
from nomograms.errors import FileError
from nomograms.structs import replace
from nomograms.verify.prints.field import Field
from nomograms.verify.prints.gauges import Gauges
from nomograms.verify.prints.result import ScannerErrors, Wave
from nomograms.verify.prints.sightings import Sightings, even_terms, least_squares
from nomograms.verify.prints.survey import Sight, Survey
from nomograms.verify.prints.waves import are_alike, wave_terms, waves_in

_PATCH_MM = 12.0  # each inked patch of this size has about the same say in the stretch
_FULL_PATCH = 8.0  # gauges
_QUARTER_WITHIN_DEG = 10
_SAME_AREA = 0.001  # two scans of one print on one scanner agree in its area better than this


class Stretch(Struct, frozen=True):
    """An even distortion. With a positive skew, upright lines lean to the right."""

    x: float
    y: float
    skew_deg: float

    @classmethod
    def of(cls, matrix: Floats) -> "Stretch":
        """The rows are what became of a millimetre along x and along y."""
        x, y = norm(matrix).tolist()
        return cls(x, y, math.degrees(math.asin(float(dot(*unit(matrix))))))

    @property
    def matrix(self) -> Floats:
        skew_rad = math.radians(self.skew_deg)
        return floats([[self.x, 0], [self.y * math.sin(skew_rad), self.y * math.cos(skew_rad)]])


class Distortion(Struct, frozen=True):
    """The tables have an entry for each gauge."""

    page_index: int
    turn_deg: float  # of the page on the scan, anticlockwise
    stretch: Stretch
    waves: tuple[Wave, ...]
    uneven: Field  # the smooth displacement that is left when the stretch is taken out
    gauges: Gauges
    sights: Indices
    own_mm: Floats  # how far the stroke lies from where that puts it
    doubts_mm: Floats
    scanner: ScannerErrors | None = None

    @property
    def uneven_mm(self) -> Floats:
        """The smooth displacement across each stroke that was found, and 0 for the others."""
        return np.where(self.sights == Sight.FOUND, dot(self.uneven.at(self.gauges.centres), self.gauges.normals), 0)


def distortion_of(survey: Survey) -> Distortion:
    """A wave is fitted together with the stretch, since its unfinished last cycle would pass for some."""
    seen = survey.sightings
    terms, weights = even_terms(seen.places, seen.normals), _evened_weights(seen)
    waves = waves_in(seen)
    with_waves = np.column_stack([terms, *(wave_terms(wave, seen) for wave in waves)])
    even = least_squares(with_waves, seen.offsets_mm, weights)[: terms.shape[1]].reshape(3, 2)

    matrix = (np.eye(2) + even[:2]) @ survey.placement.matrix
    gauges = survey.gauges
    return Distortion(
        survey.placement.page_index,
        math.degrees(math.atan2(matrix[0, 1], matrix[0, 0])),
        Stretch.of(matrix),
        waves,
        replace(survey.field, even=survey.field.even - even),
        gauges,
        survey.sights,
        survey.offsets_mm - dot(survey.field.at(gauges.centres), gauges.normals),
        survey.doubts_mm,
    )


def _evened_weights(seen: Sightings) -> Floats:
    is_level = np.abs(seen.normals[:, 1]) > np.abs(seen.normals[:, 0])
    patches = np.unique(np.floor(seen.places / _PATCH_MM) @ (2e4, 2) + is_level, return_inverse=True)[1]
    return floats(seen.weights / np.maximum(np.bincount(patches, seen.weights)[patches], _FULL_PATCH))


def _check_pair(first: Distortion, second: Distortion) -> None:
    if first.page_index != second.page_index:
        raise FileError("the two scans show different pages. Scan the same print twice.")
    if abs((first.turn_deg - second.turn_deg) % 180 - 90) > _QUARTER_WITHIN_DEG:
        raise FileError(
            "the sheet does not lie a quarter turn apart in the two scans. Turn it on the glass, "
            "and switch off the scanner's automatic rotation."
        )
    if abs(first.stretch.x * first.stretch.y / (second.stretch.x * second.stretch.y) - 1) > _SAME_AREA:
        raise FileError("the sheet differs in size between the two scans. Scan the same print twice on one scanner.")


def without_scanner(first: Distortion, second: Distortion) -> Distortion:
    """The mean of two scans of one print, a quarter turn apart.

    The turn exchanges the scanner's axes and reverses its skew, so both cancel in the mean, and the printer's stay.
    """
    _check_pair(first, second)
    one, other = first.stretch, second.stretch
    printer = Stretch(math.sqrt(one.x * other.x), math.sqrt(one.y * other.y), (one.skew_deg + other.skew_deg) / 2)
    upright = one if abs(math.cos(math.radians(first.turn_deg))) > math.sqrt(0.5) else other
    in_both = (first.sights == Sight.FOUND) & (second.sights == Sight.FOUND)
    scanner = ScannerErrors(
        aspect=(upright.y / printer.y) / (upright.x / printer.x),
        skew_deg=upright.skew_deg - printer.skew_deg,
        unevenness_mm=float(np.abs(first.uneven_mm - second.uneven_mm)[in_both].max(initial=0)) / 2,
    )
    layers = [replace(layer, nodes=layer.nodes / 2) for layer in first.uneven.layers + second.uneven.layers]
    in_either = np.where(first.sights == Sight.FOUND, first.own_mm, second.own_mm)
    return replace(
        first,
        stretch=printer,
        waves=tuple(wave for wave in first.waves if any(are_alike(wave, each) for each in second.waves)),
        uneven=Field((first.uneven.even + second.uneven.even) / 2, tuple(layers)),
        sights=np.minimum(first.sights, second.sights),
        own_mm=np.where(in_both, (first.own_mm + second.own_mm) / 2, in_either),
        doubts_mm=np.maximum(first.doubts_mm, second.doubts_mm),
        scanner=scanner,
    )
