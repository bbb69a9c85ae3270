"""What a method that chooses from lists must provide, and one run of such a method."""

from collections.abc import Callable
from typing import Annotated, Protocol

import numpy as np
from pydantic import Field

from solvers.kernels.jit import Floats
from solvers.lists.task import ROUNDING, Best, Task, keep_if_best, no_best
from solvers.model.frozen import Frozen, Weight

Share = Annotated[float, Field(ge=0, le=1)]
Count = Annotated[int, Field(ge=1, le=10**12)]

Iterate = Callable[[int], None]
"""Runs so many iterations."""


class ListParameters(Frozen):
    grade_1_weight: Weight = 8
    grade_2_weight: Weight = 2
    grade_3_weight: Weight = 1
    toll_steps: int = Field(default=1500, ge=0, le=100_000)
    round_iterations: Count
    restart_after: Count
    runs: Count | None = Field(default=None, description="Stop after so many, and do not restart")
    target_cost: float | None = Field(default=None, description="Stop at this cost or under")

    @property
    def grade_weights(self) -> Floats:
        return np.array([self.grade_1_weight, self.grade_2_weight, self.grade_3_weight], float)


class Method(Protocol):
    @property
    def parameters(self) -> ListParameters: ...

    def begin(self, task: Task, best: Best) -> Iterate:
        """Start from nothing, and keep `best` up to date."""

    def iterations_left(self, done: int, stale: int) -> int:
        """The paper's stopping rule. The last `stale` iterations of `done` found nothing better."""


class Run:
    """A method at work on a task until its stopping rule is met. When stuck, it starts again."""

    def __init__(self, method: Method, task: Task) -> None:
        self.best = no_best(task)
        self._method, self._task = method, task
        self._done = self._stale = 0
        self._start_again()

    def advance(self, iterations: int) -> int:
        """Returns how many it ran: fewer only once the stopping rule is met."""
        began, restart_after = self._done, self._method.parameters.restart_after
        while True:
            left = self._method.iterations_left(self._done, self._stale)
            step = min(left, began + iterations - self._done, 1 + restart_after // 10)
            if step <= 0:
                return self._done - began
            if self._stuck >= restart_after:
                self._start_again()
            self._take(step)

    def _start_again(self) -> None:
        self._attempt, self._stuck = no_best(self._task), 0
        self._iterate = self._method.begin(self._task, self._attempt)

    def _take(self, step: int) -> None:
        before, best = self._attempt.cost[0], self.best.cost[0]
        self._iterate(step)
        after = self._attempt.cost[0]
        keep_if_best(self._task, self._attempt.choice, after, self.best)
        self._done += step
        self._stuck = 0 if after < before - ROUNDING else self._stuck + step
        self._stale = 0 if after < best - ROUNDING else self._stale + step
