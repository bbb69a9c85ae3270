"""The default: a portfolio of column generation and the four published algorithms.

Column generation starts, as it soon has a good roster. Each of the others then gets a short turn,
and further turns in proportion to how many of column generation's rosters it beats. If one of them
fails, the others go on. A heuristic has no turn until it is compiled, and none under limits on the
objectives, which only column generation heeds.
"""

from dataclasses import replace

from solvers.colgen.run import steps
from solvers.errors import NoLegalLineError
from solvers.model.frozen import Frozen
from solvers.search.budget import Budget
from solvers.search.catalogue import ALGORITHMS, ENGINE
from solvers.search.search import Search
from solvers.search.warm_up import is_loaded

HEURISTICS = [name for name in ALGORITHMS["auto"].parts if name != ENGINE]
TURN = 0.03
"""Of one thread's budget."""
HEAD_START = 0.3
"""The share of the budget before any heuristic has a turn."""


def run(search: Search) -> None:
    """Share the budget among the algorithms. An iteration is one dive of column generation."""
    search.parameters(Frozen)
    ready = [] if search.options.limits else [name for name in HEURISTICS if is_loaded(name)]
    mine = ready[search.thread :: search.options.threads]
    with search.shared.isolating("colgen"):
        _interleave(search, mine)
        return
    # Column generation has failed, so the heuristics share what time is left.
    for done, name in enumerate(mine):
        if search.budget.running():
            _take_turn(search, name, search.budget.seconds_left / (len(mine) - done))


def _interleave(search: Search, heuristics: list[str]) -> None:
    """Dive until the budget is spent, giving the heuristics their turns between dives."""
    budget, turns = search.budget, dict.fromkeys(heuristics, 0)
    dives, elsewhere = 0, 0.0
    try:
        for _ in steps(replace(search, algorithm="colgen")):
            dives += 1
            budget.spent += 1
            for name in heuristics:
                if budget.running() and _is_due(search, name, turns[name]):
                    turns[name] += 1
                    seconds = TURN * (budget.elapsed + budget.seconds_left)
                    elsewhere += _take_turn(search, name, seconds)
            if not budget.running():
                return
    finally:
        search.shared.record_effort("colgen", budget.elapsed - elsewhere, dives)


def _is_due(search: Search, name: str, turns: int) -> bool:
    if name in search.shared.failures:
        return False
    progress = search.budget.progress
    earned = search.shared.share_beaten(ENGINE, by=name) * progress * search.options.threads
    return progress >= HEAD_START and (turns == 0 or turns * TURN < earned)


def _take_turn(search: Search, name: str, seconds: float) -> float:
    """Run a heuristic for `seconds`, or briefly under iterations. Returns the seconds it took."""
    whole = search.budget
    if whole.iterations is None:
        turn = Budget(whole.deadline, seconds=seconds)
    else:
        turn = Budget(whole.deadline, ALGORITHMS[name].warm_up_iterations)
    try:
        replace(search, algorithm=name, budget=turn).run()
    except NoLegalLineError as error:
        # Without a proof it is this heuristic's own miss, and another may find a line.
        if error.proved:
            raise
    return turn.elapsed
