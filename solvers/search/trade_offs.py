"""Tells a trade-off from a roster that is unbeaten only in the letter.

Leaving every shift one nurse short makes cover perfectly even, so no roster dominates that one.
Nobody would choose it.
"""

import numpy as np

from solvers.kernels.archive import TOLERANCE
from solvers.kernels.jit import Flags, Floats

WORST_RATE = 100
"""The most that a roster may give up for what it gains, both at the ward's weights."""
DEARER = 2
"""A roster is given the benefit of the doubt until it costs this many times as much."""


def is_poor_trade(values: Floats, rivals: Floats, weights: Floats) -> Flags:
    """Whether it gives up far too much, against a rival, for too little. Either may be many rows.

    A gain in an objective with no weight has no price, and is never too little.
    """
    leads = (rivals - values)[..., :-1]
    gained = np.maximum(leads, 0) @ weights[:-1]
    lost = np.maximum(-leads, 0) @ weights[:-1]
    priceless = ((leads > TOLERANCE) & (weights[:-1] == 0)).any(axis=-1)
    far_dearer = values @ weights > DEARER * (rivals @ weights)
    poor: Flags = (lost > WORST_RATE * gained) & far_dearer & ~priceless
    return poor
