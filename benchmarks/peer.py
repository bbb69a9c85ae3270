"""The default algorithm beside CP-SAT, one after the other on the same cores."""

import argparse
import math
from pathlib import Path
from statistics import median

from benchmarks import add_data_argument
from benchmarks.cp_sat import solve_with_cp_sat
from benchmarks.instances import best_known, numbered, read_instance
from benchmarks.timed_run import THREADS, Trace, apart, timed_run
from solvers.search.options import Options

WORKERS = (2, 8)
STYLES = {
    "Rotafront": ("#0b6e75", "-"),
    "CP-SAT, 2 workers": ("#b45309", ":"),
    "CP-SAT, 8 workers": ("#b45309", "--"),
}


def race(data: Path, name: str, seconds: float, seed: int) -> list[Trace]:
    ward = read_instance(data, name)
    options = Options(goal="best", seconds=seconds, seed=seed, threads=THREADS)
    ours = apart(timed_run, ward, options).trace
    return [ours, *(apart(solve_with_cp_sat, ward, seconds, workers, seed) for workers in WORKERS)]


def plot(races: dict[str, list[Trace]], known: dict[str, int], seconds: float, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 7), layout="constrained")
    panels = figure.subplots(math.ceil(len(races) / 5), 5, squeeze=False, sharex=True, sharey=True)
    for panel, (name, traces) in zip(panels.flat, races.items(), strict=False):
        for trace, (label, (colour, line)) in zip(traces, STYLES.items(), strict=True):
            held = [*trace, (seconds, trace[-1][1])] if trace else []
            ratios = [cost / known[name] for _, cost in held]
            panel.step([at for at, _ in held], ratios, line, where="post", c=colour, label=label)
        panel.set(title=name, yscale="log", xlim=(0, seconds), ylim=(0.92, 12))
        panel.set_yticks([1, 1.5, 2, 3, 5, 10], ["1", "1.5", "2", "3", "5", "10"])
        panel.minorticks_off()
        panel.tick_params(labelbottom=True)
    for panel in panels.flat[len(races) :]:
        panel.remove()
    figure.supxlabel("Seconds")
    figure.supylabel("Cost over best known")
    figure.legend(
        *panels[0, 0].get_legend_handles_labels(), loc="center", bbox_to_anchor=(0.82, 0.2)
    )
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_argument(parser)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=15)
    parser.add_argument("--plot", type=Path, help="where to draw the first seed's costs over time")
    arguments = parser.parse_args()
    known, plotted = best_known(arguments.data), {}
    print(f"| Instance | Best known | {' | '.join(STYLES)} |\n|---|--:|--:|--:|--:|")
    for name in numbered(arguments.data, 1, 19):
        races = [race(arguments.data, name, arguments.seconds, s) for s in range(arguments.seeds)]
        plotted[name] = races[0]
        costs = [
            median(trace[-1][1] if trace else math.inf for trace in traces)
            for traces in zip(*races, strict=True)
        ]
        cells = [f"{cost:.0f}" if cost < math.inf else "no roster" for cost in costs]
        print(f"| {name} | {known[name]} | {' | '.join(cells)} |", flush=True)
    if arguments.plot:
        plot(plotted, known, arguments.seconds, arguments.plot)


if __name__ == "__main__":
    main()
