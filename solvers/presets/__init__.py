"""Set-ups that a new ward can start from."""

from dataclasses import dataclass

from solvers.presets import dutch_icu, qmc, uk_ward
from solvers.setup import Setup


@dataclass(frozen=True)
class Preset:
    title: str
    description: str
    setup: Setup


DEFAULT_PRESET = "uk-ward"

PRESETS = {
    "uk-ward": Preset(
        "UK ward",
        "Early, late, night and long day, with 11 hours of rest, contracted hours, and nights, "
        "weekends and refused requests shared fairly.",
        uk_ward.SETUP,
    ),
    "qmc": Preset(
        "Queen's Medical Centre",
        "The rules of a Nottingham eye ward in 2001: three shifts, and most rules waived where a "
        "nurse asks.",
        qmc.SETUP,
    ),
    "dutch-icu": Preset(
        "Dutch intensive care",
        "Four shifts with exact cover, and nine goals for the shape of each nurse's weeks.",
        dutch_icu.SETUP,
    ),
}
