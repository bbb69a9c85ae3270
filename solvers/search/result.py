"""What a search hands back, at its end and along the way."""

from dataclasses import dataclass, field
from typing import Literal

from solvers.model.shifts import Roster
from solvers.scoring import Score

Ending = Literal["running", "budget", "stopped", "proved", "impossible"]
"""`proved`: nothing better can exist. `impossible`: some nurse provably has no legal line."""


@dataclass(frozen=True)
class Found:
    """A legal roster, with its score from the plain scorer."""

    roster: Roster
    score: Score
    found_by: str


@dataclass(frozen=True)
class Contribution:
    """What one algorithm found by itself, whether or not another then beat it."""

    algorithm: str
    seconds: float
    iterations: int
    vectors: tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class Result:
    rosters: tuple[Found, ...]
    """Mutually non-dominated, cheapest first."""
    ending: Ending
    seconds: float
    bound: float | None = None
    """No legal roster has a lower weighted cost."""
    objective_bounds: dict[str, float] = field(default_factory=dict)
    """No legal roster has a lower value of these objectives."""
    fewest_gaps: int | None = None
    """No legal roster has fewer gaps in cover."""
    notes: tuple[str, ...] = ()
    """Sentences for the user, such as why there is no roster."""
    contributions: tuple[Contribution, ...] = ()
