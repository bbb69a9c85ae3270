"""How much of the budget one run, under one weighting, may take."""

from solvers.search.search import Search

RUNS_FOR_A_FRONT = 16
FEWEST_SWEEPS, MOST_SWEEPS = 24, 1500
MARGIN = 0.9
"""The last run aims to end a little early, as its best rosters come last."""


class Pace:
    def __init__(self, search: Search, run: int) -> None:
        self._budget = search.budget
        self._began = search.budget.progress
        self._share = 1 / RUNS_FOR_A_FRONT if search.options.goal == "front" else float("inf")
        # Short runs come first, so that a search that is stopped early has a good roster.
        self._most_sweeps = min(MOST_SWEEPS, FEWEST_SWEEPS * 8.0 ** min(run, 2))
        self._sweeps = 0
        # The first run's set-up drew a line for each nurse, and so shows how long a sweep takes.
        self._last_sweep_began = self._began if run else 0.0

    @property
    def share_spent(self) -> float:
        """Reaches 1 when it is another weighting's turn."""
        return (self._budget.progress - self._began) / self._share

    def next_sweep(self) -> float:
        """How far through its run, from 0 to 1, the next drawing of lines is."""
        self._sweeps += 1
        now = self._budget.progress
        took, self._last_sweep_began = now - self._last_sweep_began, now
        if now + 2 * took >= 1:
            return 1.0
        of_turn = min(self.share_spent, self._sweeps / FEWEST_SWEEPS)
        of_rest = (now - self._began) / max(MARGIN * (1 - self._began), 1e-9)
        return min(1.0, max(self._sweeps / self._most_sweeps, of_turn, of_rest))
