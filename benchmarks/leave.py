"""Times the price of a fortnight's leave on wards of 30 nurses, as the worker works it out."""

import time
from statistics import median

from benchmarks.months import invented_month
from solvers.advice.leave_price import Dates, FewestGaps, price_of, with_leave
from solvers.advice.reductions import gaps_only
from solvers.search.options import Options
from solvers.search.solve import solve
from solvers.search.warm_up import warm_up
from solvers.ward import Ward

NURSES, SEEDS, REQUESTS = 30, range(3), 5
SECONDS = 2
ALREADY_AWAY = (0, 8, 12)
"""How many more nurses have the same fortnight off."""


def _fewest(ward: Ward) -> FewestGaps:
    options = Options(algorithm="colgen", goal="best", seconds=SECONDS)
    return FewestGaps().tightened(solve(ward, options))


def _priced(ward: Ward, key: str, spell: Dates) -> tuple[str, float]:
    began = time.monotonic()
    with_it = _fewest(with_leave(ward, key, spell))
    without = FewestGaps() if with_it.found == 0 else _fewest(ward)
    return price_of(without, with_it).verdict, time.monotonic() - began


def main() -> None:
    warm_up("colgen", print, load=True)
    print("| Already away | Adds no gap | Adds gaps | Not settled | Median | Longest |")
    print("|--:|--:|--:|--:|--:|--:|")
    for away in ALREADY_AWAY:
        prices = []
        for seed in SEEDS:
            ward = gaps_only(invented_month(NURSES, seed))
            spell, keys = Dates(ward.dates[7], ward.dates[20]), [each.id for each in ward.nurses]
            for key in keys[1 : 2 * away : 2]:
                ward = with_leave(ward, key, spell)
            prices += [_priced(ward, key, spell) for key in keys[:: NURSES // REQUESTS]]
        verdicts, seconds = zip(*prices, strict=True)
        counts = " | ".join(str(verdicts.count(each)) for each in ("no_gap", "gaps", "unsettled"))
        print(f"| {away} | {counts} | {median(seconds):.1f} s | {max(seconds):.1f} s |")


if __name__ == "__main__":
    main()
