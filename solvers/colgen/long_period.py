"""The order of work on a long period: one first roster, then windows, with a bound now and then."""

from collections.abc import Generator, Iterator
from threading import Event
from typing import NamedTuple

from solvers.colgen.bounds import lagrangian_bound, prove_cost, run_sweeps
from solvers.colgen.construction import GreedyConstruction
from solvers.colgen.decomposition import Decomposition
from solvers.colgen.relaxation import Relaxation
from solvers.colgen.scalarisation import Scalarisation
from solvers.colgen.scalariser import Scalariser
from solvers.colgen.window_search import WindowSearch
from solvers.kernels.jit import Cells
from solvers.search.budget import Budget
from solvers.search.search import Search

FRONT_SHARE = 0.5
"""Of the budget for a front, how much may go to the ward's own weights."""
SWEEPS_FOR_A_BOUND, SWEEPS_FOR_A_ROOT = 50, 200
"""Each is tried only if there is time for so many sweeps of the whole period."""
CYCLES_BEFORE_BOUND, CYCLES_BEFORE_TRIAL = 2, 3
"""Until then the windows' duals are too rough for a bound, or to start a root from."""
TRIAL_SWEEPS = 8
WAIT_SECONDS = 0.2


class RootsConverge(Event):
    """Is set once pricing the whole period is seen to work."""


class Handover(NamedTuple):
    """What a search of the whole period starts from."""

    roster: Cells
    roots_converge: bool


def search_by_windows(search: Search) -> Generator[None, None, Handover]:
    """Minimise the weighted cost, yielding after each window.

    It ends if the whole period can be priced well, since dives on that come nearer the optimum. For
    a front it also ends when its share of the budget is spent.
    """
    shared, whole = search.shared, Relaxation(search)
    roster = whole.first_roster(shared.once(GreedyConstruction, search.problem, search.generator))
    search.offer(roster)
    own, budget = Scalariser(search).with_floor(search.problem.weights), _budget(search)
    converges = shared.once(RootsConverge)
    # Two windows at once each put the same total right and overshoot, so one thread takes them all.
    steps = _wait(converges) if search.thread else _windows(search, whole, own, budget, roster)
    while not converges.is_set() and (search.options.goal == "best" or budget.running()):
        next(steps)
        budget.spent += 1
        yield
    return Handover(search.own_best(own.costs)[1], converges.is_set())


def _wait(converges: RootsConverge) -> Iterator[None]:
    while True:
        converges.wait(WAIT_SECONDS)
        yield


def _windows(
    search: Search, whole: Relaxation, own: Scalarisation, budget: Budget, roster: Cells
) -> Iterator[None]:
    """Solve a window at each step. Between cycles, prove a bound and try the whole root."""
    whole.set_objective(whole.scalarisation, roster)
    whole.best_responses(roster)
    search.offer(roster)
    windows = WindowSearch(search, whole, own, search.own_best(own.costs)[1], budget)
    decomposition, cycles = windows.decomposition, CYCLES_BEFORE_BOUND - 1
    while True:
        if (found := windows.step()) is not None:
            search.offer(found)
        if cycles < decomposition.cycles:
            cycles = decomposition.cycles
            _prove(search, whole, decomposition)
            if cycles >= CYCLES_BEFORE_TRIAL and _root_converges(whole):
                search.shared.once(RootsConverge).set()
        yield


def _budget(search: Search) -> Budget:
    budget, share = search.budget, 1 if search.options.goal == "best" else FRONT_SHARE
    iterations = budget.iterations and int(share * budget.iterations)
    return Budget(budget.deadline, iterations, share * budget.seconds_left)


def _prove(search: Search, whole: Relaxation, decomposition: Decomposition) -> None:
    """Publish the Lagrangian bound at the windows' duals, and leave `whole` at those duals."""
    if whole.sweeps_left >= SWEEPS_FOR_A_BOUND:
        own = whole.scalarisation
        whole.set_objective(own, search.own_best(own.costs)[1])
        whole.rows.dual[: len(decomposition.duals)] = decomposition.duals
        whole.pricing.work.table.multipliers[:] = decomposition.multipliers.values
        prove_cost(search, lagrangian_bound(whole))


def _root_converges(whole: Relaxation) -> bool:
    """Whether a few sweeps bring the bound to half of the master's value.

    Where pricing cannot find good lines its multipliers diverge, and the bound falls far below 0.
    """
    if whole.sweeps_left < SWEEPS_FOR_A_ROOT:
        return False
    estimate = run_sweeps(whole, TRIAL_SWEEPS)
    return lagrangian_bound(whole) >= estimate / 2
