"""Find sets of sites and periods whose balance, rounded to whole shipments, a relaxation breaks.

What crosses into a set, less what crosses out, is its need b. A lane's load is at most the `high` of each of its
shipments. For a divisor c, and r = b mod c, mixed-integer rounding gives

    sum of rounded(+-high) * shipments + the continuous terms that cannot be negative >= r * ceil(b / c).
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import helper, kernel
from sfctp_gui.solve.engines.mixed.tuning import DIVISORS_A_SET, FRUITLESS_GROWTH, MOST_CELLS_A_SET
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints


class Support(NamedTuple):
    """A **cell** is a site in one period, and has a `need`. Its links are `first[cell]` up to `first[cell + 1]`.

    A **link** is a lane in use, or an arc that has no shipments. It leads to the `other` cell, or to -1 for outside,
    and its `sign` is 1 if it enters. A lane has a `load`, and the pieces from `first_piece`, each with its `high` and
    `uses`. An arc has no pieces; `held` is its load at its nearer bound, and `load` what it has beyond that.
    """

    need: Floats
    first: Ints
    other: Ints
    sign: Ints
    held: Floats
    load: Floats
    first_piece: Ints
    high: Floats
    uses: Floats


@helper
def _rounded(high: float, divisor: float, rest: float) -> float:
    whole = np.floor(high / divisor)
    return rest * whole + min(rest, high - whole * divisor)  # type: ignore[no-any-return]


@helper
def _shortfall(support: Support, lanes: Ints, way: int, need: float, divisor: float) -> float:
    """By how much these lanes' terms miss the right side. Each is rounded only where that makes it less."""
    rest = need % divisor
    shortfall = rest * np.ceil(need / divisor)
    for link in lanes:
        enters, term = way * support.sign[link] > 0, 0.0
        for piece in range(support.first_piece[link], support.first_piece[link + 1]):
            high = support.high[piece]
            a_use = _rounded(high, divisor, rest) if enters else _rounded(-high, divisor, rest) + high
            term += a_use * support.uses[piece]
        shortfall -= min(term, support.load[link]) if enters else min(term - support.load[link], 0.0)
    return shortfall  # type: ignore[no-any-return]


@helper
def _best_divisor(
    support: Support, cells: Ints, is_in: Flags, way: int, lanes: Ints, divisors: Floats
) -> tuple[float, float]:
    """How far the set's best cut is broken, for its size, and that cut's divisor. The last two are room to work in."""
    need, slack, crossing, count = 0.0, 0.0, 0, 0
    for cell in cells:
        need += way * support.need[cell]
        for link in range(support.first[cell], support.first[cell + 1]):
            if is_in[support.other[link]]:
                continue
            if support.first_piece[link] == support.first_piece[link + 1]:
                need -= way * support.sign[link] * support.held[link]
                slack += max(way * support.sign[link] * support.load[link], 0.0)
                continue
            lanes[crossing], crossing = link, crossing + 1
            for high in support.high[support.first_piece[link] : support.first_piece[link + 1]]:
                is_new = count < len(divisors)
                for known in divisors[:count]:
                    is_new = is_new and known != high
                if is_new:
                    divisors[count], count = high, count + 1
    furthest, best = -np.inf, 0.0
    for divisor in divisors[:count]:
        rest = need % divisor
        if rest > 1e-3 * divisor:
            broken = _shortfall(support, lanes[:crossing], way, need, divisor) - slack
            broken /= np.sqrt((crossing + 3) * rest * (1 - rest / divisor))
            furthest, best = (broken, divisor) if broken > furthest else (furthest, best)
    return furthest, best


@kernel
def grow_sets(support: Support, way: int) -> tuple[Floats, Floats, Ints]:
    """From each cell, greedily. Gives how far each one's best cut is broken, its divisor, and its cells, or -1.

    With a `way` of -1, the balance is taken the other way round.
    """
    count = len(support.need)
    furthest, divisor, sets = np.zeros(count), np.zeros(count), np.full((count, MOST_CELLS_A_SET), -1)
    is_in, cells = np.zeros(count + 1, np.bool_), np.zeros(MOST_CELLS_A_SET, np.int64)
    lanes, divisors = np.zeros(len(support.other), np.int64), np.zeros(DIVISORS_A_SET)
    for seed in range(count):
        cells[0], is_in[seed], size, best_size = seed, True, 1, 1
        furthest[seed], divisor[seed] = _best_divisor(support, cells[:1], is_in, way, lanes, divisors)
        while size < min(best_size + FRUITLESS_GROWTH, MOST_CELLS_A_SET):
            chosen, most, its_divisor = -1, -np.inf, 0.0
            for cell in cells[:size]:
                for link in range(support.first[cell], support.first[cell + 1]):
                    other = support.other[link]
                    if other >= 0 and not is_in[other] and support.load[link]:
                        cells[size], is_in[other] = other, True
                        broken, own = _best_divisor(support, cells[: size + 1], is_in, way, lanes, divisors)
                        is_in[other] = False
                        if broken > most or chosen < 0:
                            chosen, most, its_divisor = other, broken, own
            if chosen < 0:
                break
            cells[size], is_in[chosen], size = chosen, True, size + 1
            if most > furthest[seed]:
                furthest[seed], divisor[seed], best_size = most, its_divisor, size
        for at in range(size):
            is_in[cells[at]], sets[seed, at] = False, cells[at] if at < best_size else -1
    return furthest, divisor, sets
