"""The one schedule that CHEE works on."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.jit import Flags, Floats, Ints, Longs
from solvers.lists.task import Task, on_duty_in


class Schedule(NamedTuple):
    choice: Longs
    on_duty: Ints
    waiting: Flags
    """[nurse]: eliminated, and so not counted in `on_duty`."""
    fitness: Floats
    cell_costs: Floats
    """[day, value]: scratch space for the building rules."""


def new_schedule(task: Task, choice: Longs) -> Schedule:
    nurses, days, values, _ = task.rows.shape
    waiting, fitness = np.zeros(nurses, bool), np.zeros(nurses)
    return Schedule(choice, on_duty_in(task, choice), waiting, fitness, np.zeros((days, values)))
