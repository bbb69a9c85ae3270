"""MOSA on ORTEC01 against the paper's figure, and both of its rules on the smaller public wards."""

import argparse
from pathlib import Path
from statistics import median

from benchmarks.qmc import read_qmc
from solvers.formats.problem import read_problem
from solvers.search.options import Options
from solvers.search.result import Result
from solvers.search.solve import solve
from solvers.search.warm_up import warm_up

PAPERS_COST = 640
LAST_INSTANCE = 11
RULES = ("mosa", "mosa-pareto")


def _cost(result: Result) -> float:
    return result.rosters[0].score.cost if result.rosters else float("inf")


def _print_ortec(data: Path, seeds: int, options: Options) -> None:
    ward = read_problem((data / "ortec" / "ORTEC01.xml").read_bytes())
    costs = [_cost(solve(ward, options.replace(seed=seed))) for seed in range(seeds)]
    print(f"`mosa --goal best`, {options.seconds:g} s on {options.threads} thread(s).\n")
    print("| Ward | Cost for each seed | Median | The paper's |\n|---|---|--:|--:|")
    each = ", ".join(f"{cost:.0f}" for cost in costs)
    print(f"| ORTEC01 | {each} | {median(costs):.0f} | {PAPERS_COST} |")
    print("\nThe paper's figure took an hour, on a close but not identical measure.", flush=True)


def _print_small_wards(data: Path, options: Options) -> None:
    wards = {"qmc": read_qmc(data)}
    for number in range(1, LAST_INSTANCE + 1):
        if (file := data / "nrp" / f"Instance{number}.txt").exists():
            wards[file.stem] = read_problem(file.read_bytes())
    print(f"\nThe cheapest legal roster in {options.seconds:g} s.\n")
    print(f"| Ward | {' | '.join(RULES)} |\n|---|--:|--:|")
    for name, ward in wards.items():
        results = [solve(ward, options.replace(algorithm=rule)) for rule in RULES]
        cells = [f"{_cost(result):.0f}" if result.rosters else "none" for result in results]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds ortec/, qmc/ and nrp/")
    parser.add_argument("--seeds", type=int, default=5, help="for ORTEC01")
    parser.add_argument("--seconds", type=float, default=60, help="for ORTEC01")
    parser.add_argument("--small-seconds", type=float, default=10, help="0 skips the other wards")
    parser.add_argument("--threads", type=int, default=2)
    chosen = parser.parse_args()
    warm_up("mosa")
    options = Options(algorithm="mosa", goal="best", threads=chosen.threads)
    _print_ortec(chosen.data, chosen.seeds, options.replace(seconds=chosen.seconds))
    if chosen.small_seconds:
        _print_small_wards(chosen.data, options.replace(seconds=chosen.small_seconds))


if __name__ == "__main__":
    main()
