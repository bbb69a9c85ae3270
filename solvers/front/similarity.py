"""How alike rosters are: the share of (nurse, day) cells that are equal."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solvers.model.shifts import Roster


def similarity(first: Roster, second: Roster) -> float:
    return float(np.mean(np.equal(first, second)))


def similarity_matrix(rosters: Sequence[Roster]) -> NDArray[np.float64]:
    cells = np.array(rosters, dtype=np.int8)
    return np.array([(cells == roster).mean(axis=(1, 2)) for roster in cells])
