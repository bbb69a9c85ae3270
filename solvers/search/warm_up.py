"""Compiles an algorithm's kernels ahead of the first search, so that no search pays for it."""

import datetime as dt
from collections.abc import Callable
from pathlib import Path

from solvers.model.cover import Cover
from solvers.model.nurses import Nurse
from solvers.model.requests import Request
from solvers.presets import PRESETS
from solvers.search.catalogue import ALGORITHMS
from solvers.search.options import Options
from solvers.search.solve import solve
from solvers.ward import Ward


def warm_up(
    algorithm: str = "auto", announce: Callable[[str], None] = lambda _: None, *, load: bool = False
) -> None:
    """Announces itself only if it must compile. `load` also brings kept kernels into memory."""
    from solvers.kernels.machine_code import cache_folder

    announced = False
    for name in _parts(algorithm):
        package = ALGORITHMS[name].entry.split(".")[1]
        folder = cache_folder(Path(__file__).parents[1] / package)
        done = folder / "compiled" if folder else None
        compiled = done is not None and done.exists()
        if compiled and not load:
            continue
        if not compiled and not announced:
            announce("Compiling the solvers. This happens once and takes a minute or so.")
            announced = True
        solve(
            _small_ward(), Options(algorithm=name, iterations=ALGORITHMS[name].warm_up_iterations)
        )
        if done:
            done.touch()


def _parts(algorithm: str) -> list[str]:
    if algorithm != "auto":
        return [algorithm]
    return [name for name, each in ALGORITHMS.items() if name != "auto" and not each.variant]


def _small_ward() -> Ward:
    """Short of staff and torn between objectives, so that a search calls every kernel."""
    start = dt.date(2024, 1, 1)
    setup = PRESETS["uk-ward"].setup
    nurses = [Nurse(name=name, grade="RN") for name in "ABC"]
    return Ward.of(
        setup.replace(
            cover=[Cover(shift=s.code, minimum=1) for s in setup.shifts if not s.also_covers]
        ),
        start=start,
        days=14,
        nurses=nurses,
        requests=[
            Request(nurse=n.id, date=start + dt.timedelta(d), kind="off")
            for n in nurses
            for d in (1, 3, 5)
        ],
    )
