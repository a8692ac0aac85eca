"""Whether as many sites as may be open can reach the demand that a row wants served by some lanes.

That is the maximal covering problem. Near the least number that will do, the Lagrangian bound rises too slowly to tell,
and its sets of sites all just fail.
"""

import numpy as np

from sfctp_gui.solve.engines.sites import tuning
from sfctp_gui.solve.engines.sites.kernels.covering import Counts
from sfctp_gui.solve.engines.sites.side_rows import SideRows
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, sums


def covering_sources(rows: SideRows, counts: Counts, layers: Ints) -> Flags | None:
    """Those that were found to reach enough, which may be none. None itself shows that there is no plan."""
    view, found = rows.view, np.zeros(len(counts.counted), bool)
    for row in np.flatnonzero((rows.most < 0) & ~rows.counts_sites).tolist():
        lanes = rows.item[rows.row == row]
        source, end = view.source[lanes], view.destination[lanes]
        for layer, most in enumerate(counts.most.tolist()):
            own = layers[layer] + np.flatnonzero(counts.counted[layers[layer] : layers[layer + 1]])
            if not most < len(own) <= tuning.MOST_COVERING_SITES:
                continue
            is_own, reaches = np.isin(source, own), np.zeros((len(own), len(view.demand)), bool)
            reaches[np.searchsorted(own, source[is_own]), end[is_own]] = True
            # Any other source is taken to be open.
            reaches[:, reached := np.unique(end[~is_own])] = False
            kinds, kind = np.unique(reaches, axis=1, return_inverse=True)
            need = -rows.most[row] * (1 - 1e-12) - view.demand[reached].sum(dtype=float)
            search = _Search(kinds.astype(float))
            chosen = search.choose(np.arange(len(own)), sums(kind.ravel(), view.demand, kinds.shape[1]), need, most)
            if chosen is None and search.work <= tuning.COVERING_WORK:
                return None
            found[own[chosen or []]] = True
    return found


class _Search:
    """Depth first. `reaches` is by site and kind of demand."""

    def __init__(self, reaches: Floats) -> None:
        self._reaches, self.work = reaches, 0

    def choose(self, sites: Ints, left: Floats, need: float, most: int) -> list[int] | None:
        """No more than `most` sites that reach `need` of the demands `left`. No site adds more beside others."""
        if need <= 0:
            return []
        self.work += tuning.WORK_A_COVER + len(sites) * len(left)
        gains = self._reaches[sites] @ left
        order = np.argsort(-gains, kind="stable")
        sites, gains = sites[order], gains[order]
        for at, site in enumerate(sites.tolist()):
            if gains[at : at + max(most, 0)].sum() < need or self.work > tuning.COVERING_WORK:
                break
            rest = self.choose(sites[at + 1 :], left * (1 - self._reaches[site]), need - gains[at], most - 1)
            if rest is not None:
                return [site, *rest]
        return None
