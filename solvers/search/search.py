"""What an algorithm is given. Each thread has a `Search` of its own, over one shared state."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import TypeVar

import numpy as np
from pydantic import ValidationError

from solvers.errors import InputError
from solvers.kernels.archive import Archive
from solvers.kernels.jit import Cells, Floats
from solvers.kernels.problem import Problem
from solvers.model.frozen import Frozen
from solvers.search.budget import Budget, BudgetSpentError
from solvers.search.catalogue import ALGORITHMS, PUBLISHED
from solvers.search.options import Options
from solvers.search.shared_state import SharedState
from solvers.search.weight_vectors import weight_vectors
from solvers.wording import listed

Parameters = TypeVar("Parameters", bound=Frozen)


@dataclass(frozen=True)
class Search:
    algorithm: str
    options: Options
    shared: SharedState
    budget: Budget
    generator: np.random.Generator
    thread: int
    """From 0 up to `options.threads`."""
    settings: Mapping[str, float]

    @property
    def problem(self) -> Problem:
        return self.shared.problem

    def parameters(self, defaults: type[Parameters]) -> Parameters:
        """Return the algorithm's parameters with the user's changes, or raise `InputError`."""
        if "as_published" in self.settings and self.algorithm not in PUBLISHED:
            raise InputError(
                f"{self.algorithm} is not from a paper, so it has no parameter “as_published”. "
                f"Choose the algorithm {listed([*PUBLISHED], 'or')}."
            )
        try:
            return defaults.model_validate(dict(self.settings))
        except ValidationError as error:
            first = error.errors()[0]
            name = ".".join(map(str, first["loc"]))
            if first["type"] == "extra_forbidden":
                known = listed([*defaults.model_fields]) or "none"
                raise InputError(
                    f"{self.algorithm} has no parameter “{name}”; it has {known}."
                ) from None
            raise InputError(
                f"The parameter “{name}” of {self.algorithm}: {first['msg']}."
            ) from None

    def weight_vectors(self) -> Iterator[Floats]:
        return weight_vectors(self.shared, self.generator)

    def offer(self, roster: Cells, improved_by: str = "") -> bool:
        """Hand in a roster. `improved_by` is one of the catalogue's `ADDITIONS`, if any helped."""
        found_by = f"{self.algorithm}+{improved_by}" if improved_by else self.algorithm
        return self.shared.offer(roster, self.algorithm, found_by)

    def own_front(self) -> tuple[Floats, Cells]:
        """Copy the values and rosters that this algorithm has found on any thread.

        Raises `KeyError` before it has offered a feasible roster.
        """
        return self.shared.front(self.algorithm)

    def own_best(self, costs: Callable[[Floats], Floats]) -> tuple[Floats, Cells]:
        """Return the values and the roster of `own_front` that have the least of the `costs`."""
        values, rosters = self.own_front()
        best = costs(values).argmin()
        return values[best], rosters[best]

    def offer_new(self, archive: Archive, improved_by: str = "") -> None:
        """Hand in the rosters whose tag is not zero, and clear their tags."""
        for slot in np.flatnonzero(archive.tags[: archive.size[0]]):
            self.offer(archive.rosters[slot], improved_by)
            archive.tags[slot] = 0

    def run(self) -> None:
        """Run the algorithm on this thread. An unexpected error is recorded, and not raised."""
        algorithm = ALGORITHMS[self.algorithm]
        try:
            with self.shared.isolating(self.algorithm):
                resolve_name(algorithm.entry)(self)
        except BudgetSpentError:
            pass
        finally:
            if not algorithm.parts:
                self.shared.record_effort(self.algorithm, self.budget.elapsed, self.budget.spent)
