"""Printable calculating charts at true scale, each proved by measuring the file it was written to.

Only the names exported here are public; the subpackages may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from nomograms.errors import FileError, InputError, InputWarning, NomogramError

if TYPE_CHECKING:
    from nomograms.api.auditing import audit_file
    from nomograms.api.bulk import SolvedFile, solve_csv
    from nomograms.api.drawing import Drawn, VerificationError, draw_chart
    from nomograms.api.listing import Entry, Parameter, list_entries
    from nomograms.api.measuring import verify_file
    from nomograms.api.nomogram import Nomogram
    from nomograms.api.planning import plan_observations
    from nomograms.api.reporting import write_report
    from nomograms.api.solving import Result, Solution, solve_task
    from nomograms.api.tabulating import Table, make_table
    from nomograms.charts.ecker.plan import Plan
    from nomograms.claims.accuracy import Accuracy
    from nomograms.verify.result import Finding, ProcedureResult, ScaleResult, Verification

__version__ = "0.1.0"
__all__ = [
    "Accuracy",
    "Drawn",
    "Entry",
    "FileError",
    "Finding",
    "InputError",
    "InputWarning",
    "Nomogram",
    "NomogramError",
    "Parameter",
    "Plan",
    "ProcedureResult",
    "Result",
    "ScaleResult",
    "Solution",
    "SolvedFile",
    "Table",
    "Verification",
    "VerificationError",
    "__version__",
    "audit_file",
    "draw_chart",
    "list_entries",
    "make_table",
    "plan_observations",
    "solve_csv",
    "solve_task",
    "verify_file",
    "write_report",
]

# Loaded on first use, so that `nomograms --help` starts at once.
_HOMES = {
    "api.drawing": ("Drawn", "VerificationError", "draw_chart"),
    "api.nomogram": ("Nomogram",),
    "claims.accuracy": ("Accuracy",),
    "api.listing": ("Entry", "Parameter", "list_entries"),
    "api.auditing": ("audit_file",),
    "api.reporting": ("write_report",),
    "api.bulk": ("SolvedFile", "solve_csv"),
    "api.planning": ("plan_observations",),
    "charts.ecker.plan": ("Plan",),
    "api.solving": ("Result", "Solution", "solve_task"),
    "api.tabulating": ("Table", "make_table"),
    "api.measuring": ("verify_file",),
    "verify.result": ("Finding", "ProcedureResult", "ScaleResult", "Verification"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"nomograms.{module}"), name)
        raise AttributeError(f"module 'nomograms' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
