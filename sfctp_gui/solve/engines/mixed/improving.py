"""Large neighbourhood search: plan the shipments to a few related sites anew, among their most promising pieces."""

import time
from collections.abc import Callable

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.parts import replanned
from sfctp_gui.solve.engines.mixed.probing import Probed
from sfctp_gui.solve.network.arrays import Flags, Ints, least, ranks_within
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.search.driver import Search


class Improver:
    """Chooses the sites by their regrets, and sizes each part by how long the last one took."""

    def __init__(self, search: Search[MixedNetwork], probed: Probed, is_counted: Flags) -> None:
        """`is_counted` says which pieces are more than a rate."""
        self._search, self._probed, self._is_counted, network = search, probed, is_counted, search.network
        self._chance, self._size = np.random.default_rng(1), float(tuning.FIRST_PART)
        self._head, self._tail = (end[network.lane_of] for end in (network.lanes.head, network.lanes.tail))
        self._sites = len(network.sites.single)

    def improve(self) -> None:
        """Plan one part anew."""
        search, flow, began = self._search, self._search.incumbent, time.monotonic()
        if flow is None or not self._is_counted.any():
            search.stop.wait(0.05)
            return
        if (found := replanned(search, flow, self._neighbourhood(flow))) is not None:
            search.offer(found)
        is_quick = time.monotonic() - began < tuning.PART_SECONDS
        self._size = min(max(self._size * (1.15 if is_quick else 0.8), 2), self._sites)

    def _neighbourhood(self, flow: Ints) -> Flags:
        network, chance, excess, head = self._search.network, self._chance, self._probed.excess, self._head
        is_other = self._probed.without_dear_pieces(None).usable & self._is_counted
        is_other[flow[1]] = False
        others = np.flatnonzero(is_other)
        regrets, nearest = self._probed.regrets(flow), least(head[others], excess[others], self._sites)
        usual = max(
            np.median(nearest[np.isfinite(nearest)]) if len(others) else 0, 1e-9 * abs(self._search.cost), 1e-12
        )
        weights = (regrets + usual / 20) / (nearest + usual / 20) + regrets / usual
        seed = int(np.argmax(weights / chance.exponential(size=self._sites)))
        weights *= np.where(self._related(flow, seed), 1, 0.02)
        sites = np.append(np.argsort(-weights / chance.exponential(size=self._sites))[: int(self._size)], seed)
        others = others[np.isin(head[others], sites)]
        blurred = (excess[others] + usual / 5) * chance.uniform(0.5, 2, len(others))
        usable = np.zeros(len(excess), bool)
        usable[others[ranks_within(head[others], blurred) < tuning.OTHER_PIECES]] = True
        # Loads can also shift where a site has one product over several lanes, or passes goods on.
        arcs = np.unique(flow[2])
        is_shared = np.bincount(network.arcs.head[arcs], minlength=len(network.nodes.site)) > 1
        shared = np.unique(network.nodes.site[is_shared])
        shared = shared[np.argsort(-weights[shared] / chance.exponential(size=len(shared)))[: int(self._size)]]
        shifting = np.concatenate([sites, shared, self._tail[flow[1]]])
        usable[flow[1][np.isin(head[flow[1]], shifting)]] = True
        return usable

    def _related(self, flow: Ints, seed: int) -> Flags:
        """By site: it needs one of the seed's products, or is served from where the seed is; or else any."""
        network, kind = self._search.network, self._chance.integers(3)
        site, product, _ = network.nodes
        related, own = np.zeros(self._sites, bool), flow[1][self._head[flow[1]] == seed]
        if kind == 0 and product.any():
            related[site[np.isin(product, self._chance.permutation(product[site == seed])[:2])]] = True
        elif kind < 2 and len(own):
            related[self._head[flow[1]][np.isin(self._tail[flow[1]], self._tail[own])]] = True
        else:
            related[:] = True
        return related


def in_equal_time(rounds: list[Callable[[], None]]) -> Callable[[], None]:
    """As `in_shares`, with the same for each."""
    return in_shares(dict.fromkeys(rounds, 1.0))


def in_shares(shares: dict[Callable[[], None], float]) -> Callable[[], None]:
    """Each call does a round of the work that is furthest behind its share of the time."""
    spent = dict.fromkeys(shares, 0.0)

    def next_round() -> None:
        work, began = min(spent, key=spent.__getitem__), time.monotonic()
        work()
        spent[work] += (time.monotonic() - began) / shares[work]

    return next_round
