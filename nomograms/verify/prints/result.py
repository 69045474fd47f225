"""What was found on a print. The types here need nothing but numpy, so that the command can load them for any file."""

from dataclasses import asdict, dataclass, field
from typing import Any

from nomograms.drawing.geometry.plane import Floats
from nomograms.verify.result import ProcedureResult, Verification


@dataclass(frozen=True)
class PrintedProcedure(ProcedureResult):
    """`max_error` is that of a perfect hand on the print."""

    print_error: float  # its root mean square, to set beside `hand_error`


@dataclass(frozen=True)
class Wave:
    """A displacement along one of the page's axes that varies as a sine along that axis."""

    axis: str  # "x" or "y"
    amplitude_mm: float
    period_mm: float


@dataclass(frozen=True)
class ScannerErrors:
    """What a second scan, turned by a quarter, shows to be the scanner's."""

    aspect: float  # its scale down the scan, over its scale along a row
    skew_deg: float
    unevenness_mm: float  # half the largest difference between the two scans


@dataclass(frozen=True)
class DistortionMap:
    """The unevenness at the places where it was measured."""

    places: Floats  # on the page
    normals: Floats  # the direction in which each place was measured
    shifts: Floats  # the smooth displacement, in millimetres along x and y
    offsets_mm: Floats  # as measured along the normal


@dataclass(frozen=True, kw_only=True)
class PrintVerification(Verification):
    """What was measured on the scan of a print. `page_scale` is the printer's scale along the page's x and y."""

    procedures: tuple[PrintedProcedure, ...]
    page_number: int  # in the file that was printed
    tiles: tuple[int, ...]  # the numbers of the pieces on that page
    dpi: tuple[float, float]
    turn_deg: float  # of the page on the scan, anticlockwise
    skew_deg: float  # by which upright lines lean to the right
    unevenness_mm: float  # the largest displacement that scale and skew leave
    waves: tuple[Wave, ...]
    calibrate: tuple[float, float] | None  # the values for --calibrate; None if the scale is beyond its cure
    disturbed_marks: int
    faint_marks: int
    scanner: ScannerErrors | None  # None for one scan, whose figures are those of printer and scanner together
    _map: DistortionMap = field(repr=False, compare=False)

    def to_json(self) -> dict[str, Any]:
        report = super().to_json()
        report["page"] |= {
            "number": self.page_number,
            "tiles": list(self.tiles),
            "skew_deg": self.skew_deg,
            "unevenness_mm": self.unevenness_mm,
            "waves": [asdict(wave) for wave in self.waves],
            "calibrate": self.calibrate and list(self.calibrate),
        }
        report["scan"] = {
            "dpi": list(self.dpi),
            "turn_deg": self.turn_deg,
            "left_out": {"disturbed": self.disturbed_marks, "faint": self.faint_marks},
            "figures_of": "printer and scanner" if self.scanner is None else "printer, and the scanner's mean scale",
            "scanner": self.scanner and asdict(self.scanner),
        }
        return report
