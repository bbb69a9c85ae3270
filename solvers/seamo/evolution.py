"""The main loop."""

from typing import NamedTuple

from solvers.kernels.chance import Dice
from solvers.kernels.cover import Demands, add_cover_values
from solvers.kernels.jit import Floats, inlined, kernel
from solvers.kernels.layers import NONE
from solvers.seamo.criteria import Criteria, mark
from solvers.seamo.decoder import LINES, UNMENDED, Decoder, decode
from solvers.seamo.guide import Guide
from solvers.seamo.needs import clear
from solvers.seamo.offspring import FIRST, IDLE, SECOND, Offspring, fill_vacancy, mate, replace
from solvers.seamo.population import Population, choose_victim, regenerate

STEERING_STEP = 0.001


class Strategy(NamedTuple):
    longest_cycle: int
    most_tolerance: float
    replaces_widely: bool
    regeneration_rate: int
    regeneration_probability: float


@kernel
def evolve(
    guide: Guide,
    demands: Demands,
    criteria: Criteria,
    strategy: Strategy,
    population: Population,
    decoder: Decoder,
    child: Offspring,
    dice: Dice,
    births: int,
) -> int:
    """Make up to `births` offspring. Returns how many were finished before the decoder paused."""
    record = child.record
    for born in range(births):
        if decoder.progress[LINES] == 0 and decoder.progress[UNMENDED] == NONE:
            if not fill_vacancy(population.vacant, child, strategy.most_tolerance, dice):
                mate(population, child, strategy.longest_cycle, decoder.scratch[0], dice)
            clear(decoder.needs)
            for column in range(len(child.values)):
                child.values[column] = 0
        if not decode(guide, decoder, child, dice):
            return born
        add_cover_values(demands, decoder.needs.on_duty, child.values)
        mark(criteria, child.values, child.marks)
        _steer(decoder.request_probability, child.values[-1] > criteria.most_refusals)
        victim = choose_victim(
            population, child.marks, record[FIRST], record[SECOND], strategy.replaces_widely, dice
        )
        if victim != NONE:
            replace(population, victim, child)
        record[IDLE] = record[IDLE] + 1 if victim == NONE else 0
        if record[IDLE] >= strategy.regeneration_rate:
            regenerate(population, strategy.regeneration_probability, dice)
            record[IDLE] = 0
    return births


@inlined
def _steer(probability: Floats, under_floor: bool) -> None:
    """Settles where half of the offspring meet the floor."""
    step = STEERING_STEP if under_floor else -STEERING_STEP
    probability[0] = min(1.0, max(0.0, probability[0] + step))
