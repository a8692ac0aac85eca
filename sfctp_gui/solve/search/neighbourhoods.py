"""Draw a set of sites that belong together, for a large neighbourhood search to set free (Shaw, CP 1998)."""

from collections.abc import Callable

import numpy as np

from sfctp_gui.solve.network.arrays import Flags, Floats


def grown(attraction: Floats, pull_of: Callable[[int], Floats], count: int, random: np.random.Generator) -> Flags:
    """One site at a time, by chance in proportion to its squared attraction. Each adds its pull to the others'."""
    is_in = np.zeros(len(attraction), bool)
    for noise in random.random(min(count, len(is_in))):
        totals = np.cumsum(np.where(is_in, 0, attraction**2))
        site = int(np.searchsorted(totals, noise * totals[-1], "right"))
        is_in[site] = True
        attraction = attraction + pull_of(site)
    return is_in
