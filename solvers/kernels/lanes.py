"""Two vector instructions for the inner loop of pricing.

Its rows are a few dozen numbers long, too short for the loops that LLVM vectorises by itself.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir  # type: ignore[import-untyped]
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from solvers.kernels.jit import inlined

LANES = 8
Table = NDArray[np.float32]

_VECTOR = ir.VectorType(ir.FloatType(), LANES)


def _address(context: Any, builder: Any, signature: Any, table: Any, index: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, table).data
    return builder.bitcast(builder.gep(data, [index]), _VECTOR.as_pointer())


def _define_relax(_: Any, table: Any, target: Any, source: Any, cost: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        table, target, source, cost = arguments
        costs = ir.Constant(_VECTOR, None)
        for lane in range(LANES):
            costs = builder.insert_element(costs, cost, ir.IntType(32)(lane))
        to = _address(context, builder, signature, table, target)
        onward = builder.load(_address(context, builder, signature, table, source), align=4)
        new, old = builder.fadd(onward, costs), builder.load(to, align=4)
        builder.store(builder.select(builder.fcmp_ordered("<", new, old), new, old), to, align=4)

    return types.void(table, types.int64, types.int64, types.float32), generate


def _define_clear(_: Any, table: Any, target: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        infinities = ir.Constant(_VECTOR, [float("inf")] * LANES)
        builder.store(infinities, _address(context, builder, signature, *arguments), align=4)

    return types.void(table, types.int64), generate


_relax: Callable[[Table, int, int, float], None] = intrinsic(_define_relax)
_clear: Callable[[Table, int], None] = intrinsic(_define_clear)


@inlined
def relax(table: Table, target: int, source: int, length: int, cost: float) -> None:
    """`table[target + i] = min(table[target + i], cost + table[source + i])`, in whole vectors."""
    for offset in range(0, length, LANES):
        _relax(table, target + offset, source + offset, cost)


@inlined
def clear(table: Table, target: int, length: int) -> None:
    """Set `length` entries to infinity, in whole vectors."""
    for offset in range(0, length, LANES):
        _clear(table, target + offset)
