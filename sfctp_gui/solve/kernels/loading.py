"""Call each kernel once, which loads it from the cache or else compiles it."""

import numpy as np

from sfctp_gui.core.network import Network

_ONE = np.ones(1, np.int64)
_TINY = Network(2 * _ONE, 2 * _ONE, np.arange(2), _ONE, 2 * _ONE, np.ones(1), np.ones(1), 1.0)


def load_kernels() -> None:
    from sfctp_gui.solve.annealing import Annealer
    from sfctp_gui.solve.kernels.filling import fill_sites
    from sfctp_gui.solve.kernels.patterns import doubtful_splits
    from sfctp_gui.solve.pattern.options import list_options
    from sfctp_gui.solve.pattern.tree import Node, Tree
    from sfctp_gui.solve.priced.pricing import site_fills

    Annealer(_TINY, np.array([[2]]), np.ones((1, 1)), 0)
    fill_sites(site_fills(_TINY, False), np.zeros(1), np.arange(1), 1)
    every = list_options(_TINY)
    options = np.arange(len(every.load))
    Tree(every, [], np.inf, 1.0).bound(Node(0.0, options, every.cost / 2))
    doubtful_splits(every, options, every.cost)
