"""CHEE's main loop: figure 1 of the paper."""

from solvers.chee.elimination import eliminate_at_random, eliminate_unfit, evaluate
from solvers.chee.reconstruction import Rules, reconstruct
from solvers.chee.schedule import Schedule
from solvers.kernels.chance import Dice
from solvers.kernels.jit import inlined, kernel
from solvers.lists.task import Best, Task, choice_cost, keep_if_best, put_on_duty


@kernel
def iterate(
    task: Task,
    schedule: Schedule,
    best: Best,
    preference_share: float,
    elimination_rate: float,
    rules: Rules,
    dice: Dice,
    iterations: int,
) -> None:
    for _ in range(iterations):
        evaluate(task, schedule, preference_share)
        eliminate_unfit(task, schedule, dice)
        eliminate_at_random(task, schedule, elimination_rate, dice)
        reconstruct(task, schedule, rules, dice)
        cost = choice_cost(task, schedule.choice, schedule.on_duty)
        if not keep_if_best(task, schedule.choice, cost, best):
            _go_back(task, schedule, best)


@inlined
def _go_back(task: Task, schedule: Schedule, best: Best) -> None:
    for nurse in task.nurses:
        if schedule.choice[nurse] != best.choice[nurse]:
            put_on_duty(task, nurse, schedule.choice, -1, schedule.on_duty)
            schedule.choice[nurse] = best.choice[nurse]
            put_on_duty(task, nurse, schedule.choice, 1, schedule.on_duty)
