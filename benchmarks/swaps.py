"""Times the search for swaps on a month of 40 nurses, with the next month published too."""

import datetime as dt
import time
from itertools import islice
from random import Random
from statistics import median

from benchmarks.months import DAYS, invented_month
from solvers.advice.carry import carry_over
from solvers.advice.legality import Legality
from solvers.advice.swaps import Need, chains, direct_ways
from solvers.model.shifts import OFF, Roster
from solvers.scoring import Scorer
from solvers.search.options import Options
from solvers.search.solve import solve
from solvers.ward import Ward

NURSES, SHIFTS_TRIED = 40, 30
SEARCHES = {"Direct": (direct_ways, 10), "Chains": (chains, 5)}
"""Each with the most ways that a page shows."""


def _roster(ward: Ward) -> Roster:
    return solve(ward, Options(algorithm="colgen", goal="best", iterations=5)).rosters[0].roster


def main() -> None:
    ward = invented_month(NURSES, seed=0)
    roster = _roster(ward)
    following = ward.replace(start=ward.start + dt.timedelta(DAYS), requests=())
    following = carry_over(ward, roster, following)
    later, scorer = [(following, _roster(following))], Scorer(ward)
    worked = [(n, d) for n, line in enumerate(roster) for d, v in enumerate(line) if v != OFF]
    shifts = Random(0).sample(worked, SHIFTS_TRIED)
    print("| Search | Shifts with a way | Median | Longest |\n|---|--:|--:|--:|")
    for name, (search, most) in SEARCHES.items():
        seconds, answered = [], 0
        for nurse, day in shifts:
            began = time.monotonic()
            need = Need(nurse, day, [other for other in range(NURSES) if other != nurse])
            ways = list(islice(search(Legality(scorer, roster, scorer, later), need), most))
            seconds.append(time.monotonic() - began)
            answered += bool(ways)
        times = f"{median(seconds):.2f} s | {max(seconds):.2f} s"
        print(f"| {name} | {answered} of {SHIFTS_TRIED} | {times} |")


if __name__ == "__main__":
    main()
