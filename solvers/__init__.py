"""The rostering problem, its scoring, its algorithms and its file formats.

The names in `__all__` are public, and docs/python.md describes them. Everything else is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from solvers.advice.check import Finding, Report, check
    from solvers.errors import InputError
    from solvers.formats.problem import read_problem
    from solvers.formats.ward_file import write_ward_file
    from solvers.scoring import Breach, Score, score
    from solvers.search.options import Options
    from solvers.search.result import Found, Result
    from solvers.search.solve import solve
    from solvers.ward import Ward

__all__ = [
    "Breach",
    "Finding",
    "Found",
    "InputError",
    "Options",
    "Report",
    "Result",
    "Score",
    "Ward",
    "check",
    "read_problem",
    "score",
    "solve",
    "write_ward_file",
]

_NAMES_BY_MODULE = {
    "advice.check": ("Finding", "Report", "check"),
    "errors": ("InputError",),
    "formats.problem": ("read_problem",),
    "formats.ward_file": ("write_ward_file",),
    "scoring": ("Breach", "Score", "score"),
    "search.options": ("Options",),
    "search.result": ("Found", "Result"),
    "search.solve": ("solve",),
    "ward": ("Ward",),
}


def __getattr__(name: str) -> object:
    """Imports a name on first use, so that the command line starts without the whole model."""
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
