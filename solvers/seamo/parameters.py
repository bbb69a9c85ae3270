"""What can be changed in SEAMO and its variants."""

from pydantic import Field

from solvers.model.frozen import Frozen


class Parameters(Frozen):
    population: int = Field(default=200, ge=2, le=10_000)
    generations: int = Field(default=7500, ge=1, le=10**9)
    soft_request_probability: float = Field(default=0.6, ge=0, le=1)
    longest_cycle: int = Field(default=8, ge=1, le=10**9)
    soft_rule_tolerance: float = Field(default=2.0, ge=0, le=1e30)


class RegenerationParameters(Parameters):
    regeneration_rate: int = Field(default=500, ge=1, le=10**9)
    regeneration_probability: float = Field(default=0.75, ge=0, le=1)
