"""Cells of an earlier roster, and how far the rules bend so that they may stand."""

from pydantic import Field

from solvers.model.frozen import Frozen, Name


class NurseCells(Frozen):
    nurse: Name
    codes: tuple[str | None, ...] = Field(description="From the first day; null for a free cell")


class Leeway(Frozen):
    lines: tuple[NurseCells, ...] = Field(description="What these cells force is no breach")
    soft_rules_too: bool = False
    extra_hours: float = Field(
        default=0, ge=0, le=200, description="Added to hard limits on hours, except for bank staff"
    )
