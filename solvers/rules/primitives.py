"""What every rule comes down to. The scorer and the algorithms know these and no rule by name.

A `Limit` counts patterns in one nurse's line. A `Demand` counts nurses on one shift. Either count
is held to a `Band`. A `Spread` charges the variance of some demands' surpluses.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from solvers.model.requests import Request
from solvers.model.shifts import Line, Values


@dataclass(frozen=True, slots=True)
class Charge:
    objective: str
    weight: float = 1
    quadratic: bool = False

    def of(self, miss: int) -> float:
        return self.weight * (miss * miss if self.quadratic else miss)


@dataclass(frozen=True, slots=True)
class Band:
    """The counts that cost nothing. With no charge, the others are forbidden."""

    minimum: int = 0
    maximum: int | None = None
    charge: Charge | None = None

    def miss(self, count: int) -> int:
        if count < self.minimum:
            return self.minimum - count
        return 0 if self.maximum is None else max(0, count - self.maximum)


@dataclass(frozen=True, slots=True)
class Pattern:
    """The values that some days in a row must hold, and the days on which a match may start."""

    cells: tuple[Values, ...]
    starts: range | tuple[int, ...]
    amount: int = 1

    def matches(self, line: Line) -> Sequence[int]:
        starts: Sequence[int] = self.starts
        for offset, cell in enumerate(self.cells):
            starts = [start for start in starts if line[start + offset] in cell]
        return starts


@dataclass(frozen=True, slots=True)
class Limit:
    patterns: tuple[Pattern, ...]
    band: Band
    wording: str
    counts_minutes: bool = False
    request: Request | None = None

    @property
    def each_match_is_a_breach(self) -> bool:
        band = self.band
        linear = band.charge is None or not band.charge.quadratic
        return band.minimum == 0 and band.maximum == 0 and linear


@dataclass(frozen=True, slots=True)
class Demand:
    """How many of `nurses` work `shift`, or a shift that also covers it, on `day`."""

    day: int
    shift: int
    nurses: frozenset[int]
    bands: tuple[Band, ...]
    group: str
    minimum: int = 0
    wanted: int = 0


@dataclass(frozen=True, slots=True)
class Spread:
    """The population variance, over `demands`, of the nurses on duty less the nurses wanted."""

    demands: tuple[Demand, ...]
    charge: Charge
    wording: str
