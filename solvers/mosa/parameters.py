"""What can be changed in MOSA."""

from pydantic import Field

from solvers.model.frozen import Frozen


class Parameters(Frozen):
    patterns: int = Field(default=1000, ge=1, le=100_000)
    mutation_rate: float = Field(default=0.05, ge=0, le=1)
    initial_temperature: float = Field(default=100.0, gt=0, le=1e12)
    cooling_rate: float = Field(default=0.99, gt=0, lt=1)
    replacement_rate: float = Field(default=0.02, ge=0, le=1)
    runs: int | None = Field(default=None, ge=1, le=10**6)
