"""Random problems by the recipe of the reference paper: its equations (7) to (11) and Table 2."""

import math
import random
import re
from typing import Any

from sfctp_gui.inputs.size import why_too_many_pairs
from sfctp_gui.text.errors import InputError

DEMANDS = (25, 50)
MAX_SLABS = 12
_SHAPES = ((4, 4), (8, 8), (10, 10), (15, 15), (20, 20), (4, 8), (8, 16), (10, 20), (15, 30))
PAPER_SIZES = [(sources, destinations, slabs) for slabs in (2, 3) for sources, destinations in _SHAPES]


def parse_size(text: str) -> tuple[int, int, int]:
    """The sources, destinations and slabs in a text such as 20x20x3. Raises InputError for any other."""
    match = re.fullmatch(r"(\d+)[x×](\d+)[x×](\d+)", text.lower())
    if not match or not all(map(int, match.groups())):
        raise InputError(f'"{text}" is not a size. Write sources x destinations x slabs, such as 20x20x3.')
    return int(match[1]), int(match[2]), int(match[3])


def generate(sources: int, destinations: int, slabs: int, seed: int, scale: int = 1) -> dict[str, Any]:
    """An instance file's contents. `scale` draws quantities and charges that many times larger.

    The paper does not say how supply comes to cover demand; here both are drawn again until it does.
    Its supply ranges, for square problems and for twice as many destinations, extend in proportion.
    """
    if cause := why_too_many_pairs(sources, destinations):
        raise InputError(cause)
    if slabs > MAX_SLABS or scale < 1:
        raise InputError(f"The recipe takes at most {MAX_SLABS} slabs, and a scale of 1 or more.")
    # Only random() is promised to give the same numbers in every version of Python.
    draw = random.Random(f"{sources}x{destinations}x{slabs}-{seed}").random

    def whole(least: float, most: float) -> int:
        return math.ceil(least) + int(draw() * (math.ceil(most) - math.ceil(least) + 1))

    least, most = (scale * amount for amount in DEMANDS)
    supply: list[int] = []
    demand = [1]
    while sum(supply) < sum(demand):
        supply = [whole(least * destinations / sources, most * destinations / sources) for _ in range(sources)]
        demand = [whole(least, most) for _ in range(destinations)]
    uppers = [max(1, (min(demand) + max(demand)) // (2 * slabs))]
    unit_cost = [[whole(1, 10) for _ in demand] for _ in supply]
    charges = [[[whole(50 * scale, 100 * scale) for _ in demand] for _ in supply]]
    for _ in range(slabs - 1):
        uppers.append(round(uppers[-1] * (2 + 2 * draw())))
        charges.append([[round(charge * (1 + 2 * draw())) for charge in row] for row in charges[-1]])
    return {
        "name": f"{sources}x{destinations}x{slabs}-{seed}" + (f"-times{scale}" if scale > 1 else ""),
        "supply": supply,
        "demand": demand,
        "unit_cost": unit_cost,
        "slab_upper": uppers,
        "fixed_cost": charges,
    }
