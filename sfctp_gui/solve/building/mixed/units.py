"""The whole numbers in which a mixed network counts."""

import math
from decimal import Decimal

from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import ONE, decimals, quantity_text

# Sums of loads must be exact in floating point.
MOST_LOAD = 10**15


def is_mixed(problem: Problem) -> bool:
    """Whether it has products, limits, split loads or periods."""
    tables = problem.tables
    return bool(tables.has_products or problem.limits or tables.split_loads or tables.is_timed)


class Units:
    """A product flows in the problem's `step`s. A load is a whole number of `load_step`s: `sizes` for each of those."""

    def __init__(self, problem: Problem) -> None:
        self.step, sizes = problem.step, [product.size for product in problem.goods.products]
        places = max(map(decimals, sizes))
        shared = math.gcd(*(int(size.scaleb(places)) for size in sizes))
        self.load_step: Decimal = self.step * shared * ONE.scaleb(-places)
        self.sizes = [int(size.scaleb(places)) // shared for size in sizes]
        self.total_load = int(sum(problem.goods.load_needed) / self.load_step)
        if max(self.total_load, *self.sizes) > MOST_LOAD:
            raise InputError(
                f"Products: with these sizes, loads are counted in steps of {quantity_text(self.load_step)}, and the "
                "demands come to too many of those. Round the sizes, or set a larger quantity step."
            )
