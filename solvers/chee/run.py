"""CHEE's parameters, and its entry."""

from functools import partial

import numpy as np
from pydantic import Field, ValidationInfo, field_validator

from solvers.chee.loop import iterate
from solvers.chee.reconstruction import Rules
from solvers.chee.schedule import new_schedule
from solvers.kernels.chance import new_dice
from solvers.lists.driver import Driver
from solvers.lists.method import Count, Iterate, ListParameters, Share
from solvers.lists.task import Best, Task
from solvers.model.frozen import Weight
from solvers.search.search import Search


class Parameters(ListParameters):
    run_iterations: Count = 50_000
    restart_after: Count = 2500
    round_iterations: Count = 150
    preference_share: Share = 0.5
    elimination_rate: Share = 0.05
    cover_rate: Share = 0.80
    combined_rate: Share = Field(default=0.18, validate_default=True)
    preference_weight: Weight = 1.0

    @field_validator("combined_rate")
    @classmethod
    def _rates_fit(cls, rate: float, info: ValidationInfo) -> float:
        """The random rule has the rate that the other two leave."""
        if rate + info.data.get("cover_rate", 0) > 1 + 1e-9:
            raise ValueError("it and cover_rate must add up to 1 or less")
        return rate


class Chee:
    def __init__(self, parameters: Parameters, generator: np.random.Generator) -> None:
        self.parameters = parameters
        self._generator, self._dice = generator, new_dice(generator)
        self._rules = Rules(
            parameters.cover_rate,
            parameters.combined_rate,
            parameters.preference_weight,
            parameters.grade_weights,
        )

    def begin(self, task: Task, best: Best) -> Iterate:
        schedule = new_schedule(task, self._generator.integers(task.lists.size))
        rates = self.parameters.preference_share, self.parameters.elimination_rate
        return partial(iterate, task, schedule, best, *rates, self._rules, self._dice)

    def iterations_left(self, done: int, stale: int) -> int:
        return self.parameters.run_iterations - done


def run(search: Search) -> None:
    Driver(search, Chee(search.parameters(Parameters), search.generator)).run()
