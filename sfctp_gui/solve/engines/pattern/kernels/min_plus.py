"""The innermost step of the knapsack tables, on a block of cells held in vector registers.

Tables are only some tens of cells wide, too narrow for the compiler's own vector loops to pay.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

WIDTH = 16
_BLOCK = ir.VectorType(ir.DoubleType(), WIDTH)


@intrinsic
def min_plus_block(_: Any, table: Any, target: Any, source: Any, loads: Any, prices: Any, first: Any, end: Any) -> Any:
    """For each k below WIDTH: table[target + k] = min(table[source + k - loads[o]] + prices[o], first <= o < end)."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        cells, load_at, price_at = (
            context.make_array(signature.args[at])(context, builder, arguments[at]).data for at in (0, 3, 4)
        )

        def block(index: Any) -> Any:
            return builder.bitcast(builder.gep(cells, [index]), _BLOCK.as_pointer())

        least = cgutils.alloca_once_value(builder, ir.Constant(_BLOCK, [float("inf")] * WIDTH))
        with cgutils.for_range(builder, arguments[6], start=arguments[5]) as loop:
            load, price = (builder.load(builder.gep(array, [loop.index])) for array in (load_at, price_at))
            alone = builder.insert_element(ir.Constant(_BLOCK, ir.Undefined), price, ir.IntType(32)(0))
            spread = builder.shuffle_vector(
                alone, alone, ir.Constant(ir.VectorType(ir.IntType(32), WIDTH), [0] * WIDTH)
            )
            offered, held = (
                builder.fadd(builder.load(block(builder.sub(arguments[2], load)), align=8), spread),
                builder.load(least),
            )
            builder.store(builder.select(builder.fcmp_ordered("<", offered, held), offered, held), least)
        builder.store(builder.load(least), block(arguments[1]), align=8)
        return context.get_dummy_value()

    return types.void(table, types.intp, types.intp, loads, prices, types.intp, types.intp), generate
