"""Which goal to solve next, to draw a front: its ends first, and then its widest gaps.

The other methods lean at random (`search.weightings`). Only column generation can hold an objective
to a cap, and comes near enough to each goal for the aim to matter.
"""

from collections import Counter

import numpy as np

from solvers.colgen.goal import Cap, Goal
from solvers.colgen.grain import Grain
from solvers.kernels.jit import Floats
from solvers.search.search import Search

PRECEDENCE = 12.0
"""An objective comes first when its smallest step outweighs this many of any other's."""
WANDER = 3.0
"""How far the weights for a gap may stray from the ward's own, as a factor."""
EDGE_FIRST = 3.0
"""How much wider a gap counts for each objective in which both its sides are the best there is."""


class Aims:
    def __init__(self, search: Search, grain: Grain) -> None:
        problem, self._findings = search.problem, search.findings
        self._grain, self._generator = grain, search.generator
        self._essential = [i for i in problem.essential if grain.used[i]]
        self.traded = [i for i in problem.traded if grain.used[i]]
        # An objective with no weight is still worth having for nothing.
        unweighted = grain.least(problem.weights) / PRECEDENCE / grain.steps
        self._own = np.where(problem.weights > 0, problem.weights, unweighted)
        self._own[-1] = 0
        self._tries: Counter[bytes] = Counter()

    def within_floor(self, weights: Floats, *caps: Cap) -> Goal:
        most = self._findings.most_refusals
        if most >= self._findings.requests:
            return Goal(weights, caps)
        return Goal(weights, (*caps, Cap(-1, most, 1, 4 * self._overriding(weights))))

    def end(self, objective: int) -> Goal:
        """The best at one objective, and otherwise as the ward would weigh things."""
        return self.within_floor(self._first(self._first(self._own, [objective]), self._essential))

    def widest_gap(self, front: Floats) -> Goal:
        """Aim between two neighbours: by a cap halfway, or by weights that price them alike."""
        weights = self._own * WANDER ** self._generator.uniform(-1, 1, len(self._own))
        if len(front) < 2:
            return self.within_floor(self._first(weights, self._essential))
        first, second = self._neighbours_far_apart(front)
        steps_apart = np.abs(first - second) / self._grain.steps
        divisible = [i for i in self.traded if self._grain.of_lines[i] and steps_apart[i] > 1.99]
        capped = max(divisible, key=lambda i: steps_apart[i], default=None)
        if capped is not None and first[capped] > second[capped]:
            first, second = second, first
        difference = np.append((second - first)[:-1], 0)
        worse, better = difference > 0, difference < 0
        lost, gained = weights[worse] @ difference[worse], -weights[better] @ difference[better]
        if lost > 0 and gained > 0:
            # Under a cap, make `second` the cheaper, so that the search presses against the cap.
            weights[worse] *= gained / lost / (1 if capped is None else 2)
        shared = [i for i in self.traded if max(first[i], second[i]) == front[:, i].min()]
        weights = self._first(self._first(weights, shared), self._essential)
        if capped is None:
            return self.within_floor(weights)
        step = self._grain.steps[capped]
        halfway = first[capped] + step * (steps_apart[capped] // 2)
        return self.within_floor(weights, Cap(capped, halfway, step, self._overriding(weights)))

    def _neighbours_far_apart(self, front: Floats) -> tuple[Floats, Floats]:
        """Each roster's nearest neighbour on the worse side of each objective is a candidate.

        Where a roster is the best there is at something, only others as good are its neighbours.
        """
        traded = front[:, self.traded]
        points = (traded - traded.min(axis=0)) / np.maximum(np.ptp(traded, axis=0), 1e-9)
        both_best = ((points[:, None] == 0) & (points == 0)).sum(axis=2)
        distances = np.abs(points[:, None] - points).sum(axis=2)
        candidates = {}
        for column in points.T:
            beyond = np.where(column > column[:, None], distances / 100.0**both_best, np.inf)
            for first, second in enumerate(beyond.argmin(axis=1)):
                if np.isfinite(beyond[first, second]):
                    key = (front[first] + front[second]).tobytes()
                    width = distances[first, second] * EDGE_FIRST ** both_best[first, second]
                    chance = self._generator.uniform(0.5, 1) / 5 ** self._tries[key]
                    candidates[width * chance] = key, first, second
        key, first, second = candidates[max(candidates)]
        self._tries[key] += 1
        return front[first], front[second]

    def _overriding(self, weights: Floats, apart_from: list[int] | None = None) -> float:
        """A price for one step that puts it before the traded objectives."""
        steps = self._grain.weighted_steps(weights)
        rivals = [steps[other] for other in self.traded if other not in (apart_from or [])]
        return PRECEDENCE * float(max(rivals, default=0) or self._grain.least(weights))

    def _first(self, weights: Floats, objectives: list[int]) -> Floats:
        raised = weights.copy()
        least = self._overriding(weights, objectives) / self._grain.steps[objectives]
        raised[objectives] = np.maximum(weights[objectives], least)
        return raised
