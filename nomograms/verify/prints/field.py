"""The smooth displacement of a print, fitted to gauges that each see only the part of it across their own stroke."""

import math

import numpy as np
from msgspec import Struct
from scipy import ndimage

from nomograms.drawing.geometry.plane import Floats, dot, floats, points
from nomograms.verify.prints.result import Wave
from nomograms.verify.prints.sightings import Sightings, even_terms, least_squares, scatter_mm
from nomograms.verify.prints.waves import wave_terms, waves_in

# The field is a sum of layers, each smoothed by so many millimetres along x and y. A paper feed and a laser's sweep
# displace whole rows or columns, so two layers vary along one axis only, and can carry a wave across empty paper.
# The next two follow the scanner's rows and columns, to which the page lies askew.
_LAYERS_MM = ((math.inf, 1.8), (1.8, math.inf), (20.0, 2.5), (2.5, 20.0), (20.0, 20.0), (6.0, 6.0))
_PRIOR_GAUGES = 3.0  # a layer stays near zero where fewer gauges than this speak for it
_NODES_PER_WAVE = 64
_OUTLIERS_BEYOND_MM = (0.4, 0.25, 0.15, 0.1, 0.06)  # after each sweep: at first the field itself is still wrong
_OUTLIER_SIGMAS = 5.0


class Layer(Struct, frozen=True):
    nodes: Floats  # displacements, indexed by x and y
    cell_mm: Floats

    def at(self, places: Floats) -> Floats:
        indices = np.moveaxis(places / self.cell_mm, -1, 0)
        x, y = (ndimage.map_coordinates(self.nodes[..., axis], indices, order=1, mode="nearest") for axis in (0, 1))
        return points(x, y)


class Field(Struct, frozen=True):
    """A place p is displaced by (x, y, 1) @ even, and by the layers."""

    even: Floats
    layers: tuple[Layer, ...] = ()

    @classmethod
    def still(cls) -> "Field":
        return cls(np.zeros((3, 2)))

    def at(self, places: Floats) -> Floats:
        return floats(sum((layer.at(places) for layer in self.layers), places @ self.even[:2] + self.even[2]))


def fit_field(seen: Sightings, page_mm: Floats) -> tuple[Field, Floats]:
    """The field by backfitting, and each sighting's weight in it. One that its neighbours contradict has none."""
    waves = waves_in(seen)
    terms = np.column_stack([even_terms(seen.places, seen.normals), *(wave_terms(wave, seen) for wave in waves)])
    weights = seen.weights
    coefficients = np.zeros(terms.shape[1])
    layers: dict[tuple[float, float], Layer] = {}
    shares_mm = dict.fromkeys(_LAYERS_MM, np.zeros(len(terms)))
    misses_mm = seen.offsets_mm
    for least_limit_mm in _OUTLIERS_BEYOND_MM:
        step = least_squares(terms, misses_mm, weights)
        coefficients = coefficients + step
        misses_mm = misses_mm - terms @ step
        for smoothing_mm in _LAYERS_MM:
            misses_mm = misses_mm + shares_mm[smoothing_mm]
            layers[smoothing_mm] = _layer(
                Sightings(seen.places, seen.normals, misses_mm, weights), smoothing_mm, page_mm
            )
            shares_mm[smoothing_mm] = dot(layers[smoothing_mm].at(seen.places), seen.normals)
            misses_mm = misses_mm - shares_mm[smoothing_mm]
        limit_mm = max(least_limit_mm, _OUTLIER_SIGMAS * scatter_mm(misses_mm))
        weights = seen.weights * (1 - (misses_mm / limit_mm) ** 2).clip(0) ** 2  # Tukey's biweight
    even, amplitudes_mm = np.split(coefficients.reshape(-1, 2), [3])
    wavy = (_wave_layer(wave, own, page_mm) for wave, own in zip(waves, amplitudes_mm, strict=True))
    return Field(even, (*wavy, *layers.values())), weights


def _wave_layer(wave: Wave, amplitudes_mm: Floats, page_mm: Floats) -> Layer:
    """From the amplitudes of its sine and its cosine."""
    axis = "xy".index(wave.axis)
    cell_mm = wave.period_mm / _NODES_PER_WAVE
    phases = 2 * np.pi * np.arange(0, page_mm[axis] + cell_mm, cell_mm) / wave.period_mm
    nodes = np.outer(points(np.sin(phases), np.cos(phases)) @ amplitudes_mm, np.eye(2)[axis])
    return Layer(np.expand_dims(nodes, 1 - axis), floats([cell_mm, cell_mm]))


def _layer(seen: Sightings, smoothing_mm: tuple[float, float], page_mm: Floats) -> Layer:
    """At each node, the displacement that best explains the sightings around it."""
    cell_mm = np.minimum(floats(smoothing_mm) / 2, 1e9)
    sigmas = np.where(np.isinf(smoothing_mm), 0, 2)
    width, height = (np.rint(page_mm / cell_mm).astype(int) + 1).tolist()
    x, y = np.rint(seen.places / cell_mm).astype(np.intp).clip(0, (width - 1, height - 1)).T
    cells_in_kernel = np.maximum(math.sqrt(2 * math.pi) * sigmas, 1).prod()

    def around(values: Floats) -> Floats:
        sums = np.bincount(x * height + y, values * seen.weights, width * height).reshape(width, height)
        return floats(cells_in_kernel * ndimage.gaussian_filter(sums, sigmas, mode="constant"))

    across, up = seen.normals.T
    xx, xy, yy = around(across * across) + _PRIOR_GAUGES, around(across * up), around(up * up) + _PRIOR_GAUGES
    along_x, along_y = around(across * seen.offsets_mm), around(up * seen.offsets_mm)
    nodes = points(yy * along_x - xy * along_y, xx * along_y - xy * along_x) / (xx * yy - xy**2)[..., None]
    return Layer(nodes, cell_mm)
