"""What a method that chooses from lists must provide."""

from collections.abc import Callable
from typing import Annotated, Protocol

import numpy as np
from pydantic import Field

from solvers.kernels.jit import Floats
from solvers.lists.task import Best, Task
from solvers.model.frozen import Frozen, Weight

Share = Annotated[float, Field(ge=0, le=1)]
Count = Annotated[int, Field(ge=1, le=10**12)]

Advance = Callable[[int], int]
"""Runs up to so many iterations and returns how many: fewer once the stopping rule is met."""


class ListParameters(Frozen):
    grade_1_weight: Weight = 8
    grade_2_weight: Weight = 2
    grade_3_weight: Weight = 1
    toll_steps: int = Field(default=300, ge=0, le=100_000)
    round_iterations: Count
    runs: Count | None = Field(default=None, description="Stop after so many, and do not restart")
    target_cost: float | None = Field(default=None, description="Stop at this cost or under")

    @property
    def grade_weights(self) -> Floats:
        return np.array([self.grade_1_weight, self.grade_2_weight, self.grade_3_weight], float)


class Method(Protocol):
    @property
    def parameters(self) -> ListParameters: ...

    def begin(self, task: Task, best: Best) -> Advance:
        """Start a run that keeps `best` up to date. If its cost is finite, start from it."""
