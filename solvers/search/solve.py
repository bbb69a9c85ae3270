"""The one entry to every algorithm."""

from collections.abc import Callable

from solvers.search.options import Options
from solvers.search.result import Result
from solvers.ward import Ward


def solve(
    ward: Ward,
    options: Options,
    on_progress: Callable[[Result], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """Search until the budget is spent, `should_stop` says so, or nothing better can exist.

    `on_progress` gets the result so far: at the first legal roster, then about once a second.
    Both callbacks run on the calling thread, and `should_stop` about five times a second.
    Raises `InputError` for options or rules that cannot be used.
    """
    # Imported here so that a process that only names this function never loads Numba.
    from solvers.search.supervisor import Supervisor
    from solvers.search.warm_up import warm_up

    if options.time_limit:
        # Compiling on first use would take the whole of the time.
        warm_up(options.algorithm)
    return Supervisor(ward, options).run(on_progress, should_stop)
