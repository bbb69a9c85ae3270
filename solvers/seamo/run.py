"""The three variants, as algorithms of a search."""

import numpy as np

from solvers.kernels.chance import new_dice
from solvers.kernels.jit import Cells
from solvers.kernels.layers import NONE
from solvers.seamo.criteria import decoding_weights, new_criteria
from solvers.seamo.decoder import UNMENDED, new_decoder
from solvers.seamo.evolution import Strategy, evolve
from solvers.seamo.guide import new_guide
from solvers.seamo.mending import Mender
from solvers.seamo.offspring import MATINGS, new_offspring
from solvers.seamo.parameters import Parameters, RegenerationParameters
from solvers.seamo.population import is_dominated, new_population
from solvers.search.search import Search

NEVER = 2**62
COUNTED_BATCH = 500


def seamo_r(search: Search) -> None:
    Evolution(search, search.parameters(RegenerationParameters)).run()


def seamo(search: Search) -> None:
    Evolution(search, search.parameters(Parameters)).run()


def seamo2(search: Search) -> None:
    Evolution(search, search.parameters(Parameters), replaces_widely=True).run()


class Evolution:
    """One thread's population, and all that breeding it takes."""

    def __init__(
        self, search: Search, parameters: Parameters, replaces_widely: bool = False
    ) -> None:
        self._search, self._parameters = search, parameters
        regeneration = NEVER, 0.0
        if isinstance(parameters, RegenerationParameters):
            regeneration = parameters.regeneration_rate, parameters.regeneration_probability
        breeding = parameters.longest_cycle, parameters.soft_rule_tolerance
        self._strategy = Strategy(*breeding, replaces_widely, *regeneration)
        self._weights = decoding_weights(search)
        self._guide = new_guide(search.problem, self._weights, search.budget.check)
        self._criteria = new_criteria(search)
        self._mender = Mender(search.problem)
        self._dice = new_dice(search.generator)
        self._start_afresh()

    def run(self) -> None:
        search = self._search
        for births in search.budget.batches(COUNTED_BATCH if search.budget.iterations else 1):
            self.breed(births)
            for roster in self._new_front_members():
                search.offer(roster)
            generations = self.child.record[MATINGS] // len(self.population.vacant)
            if generations >= self._parameters.generations:
                self._start_afresh()

    def breed(self, births: int) -> None:
        """Stops short if time runs out."""
        budget, decoder = self._search.budget, self.decoder
        fixed = self._guide, self._search.problem.demands, self._criteria, self._strategy
        changing = self.population, decoder, self.child, self._dice
        while births := births - evolve(*fixed, *changing, births):
            if budget.out_of_time():
                return
            if (nurse := int(decoder.progress[UNMENDED])) != NONE:
                self._mender.mend(nurse, decoder.needs.on_duty, decoder.draft.line)

    def _start_afresh(self) -> None:
        problem, parameters = self._search.problem, self._parameters
        self.population = new_population(problem, parameters.population, len(self._criteria.blend))
        self.child = new_offspring(problem, self.population)
        self.decoder = new_decoder(problem, self._weights, parameters.soft_request_probability)

    def _new_front_members(self) -> list[Cells]:
        """The non-dominated rosters that have joined since the last call."""
        population = self.population
        unseen = np.flatnonzero(population.unseen).tolist()
        population.unseen[:] = False
        return [population.rosters[each] for each in unseen if not is_dominated(population, each)]
