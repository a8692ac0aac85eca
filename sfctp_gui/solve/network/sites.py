"""Other forms of a network with depots or single sourcing."""

import numpy as np

from sfctp_gui.solve.network.arrays import Flags, Ints, Network


def with_whole_loads(network: Network) -> Network:
    """A single column that cannot go short takes its whole demand over one lane, so its other loads are left out."""
    if not (sites := network.sites) or not sites.single.any():
        return network
    is_whole = sites.single & ~may_go_short(network)
    column = network.lane_of_piece() % len(network.demand)
    low = np.where(is_whole[column], network.demand[column], network.low)
    return network._replace(low=low).keeping(low <= network.high)


def may_go_short(network: Network) -> Flags:
    """For each column, whether the shortage source has a lane to it."""
    assert network.sites
    return network.caps()[network.sites.rows.stop :].sum(0) > 0


def idle_lanes(network: Network) -> tuple[Ints, Ints]:
    """The row and column of the lane from each depot to itself, which can stand for its unused capacity."""
    sites = network.sites
    depots = np.arange(sites.depots if sites else 0)
    return (sites.sources + depots, sites.destinations + depots) if sites else (depots, depots)


def own_columns(network: Network, otherwise: int) -> Ints:
    """For each row that is a depot's, the column at which it receives."""
    found, (rows, columns) = np.full(len(network.supply), otherwise), idle_lanes(network)
    found[rows] = columns
    return found


def with_idle_lanes(network: Network) -> Network:
    """A transportation problem whose plans keep the depots in balance, if those ship their whole supply.

    It knows nothing of opening costs, single sourcing or loops.
    """
    if not network.sites:
        return network
    rows, columns = idle_lanes(network)
    most = np.minimum(network.supply[rows], network.demand[columns])
    lanes, most = (rows * len(network.demand) + columns)[most > 0], most[most > 0]
    at = network.start[lanes]
    return network._replace(
        start=network.start + np.searchsorted(lanes, np.arange(len(network.start))),
        low=np.insert(network.low, at, 1),
        high=np.insert(network.high, at, most),
        fixed=np.insert(network.fixed, at, 0),
        rate=np.insert(network.rate, at, 0),
        sites=None,
    )


def between_depots(network: Network) -> Flags:
    """For each piece, whether its lane is from one depot to another."""
    lanes = np.zeros(network.shape, bool)
    if network.sites:
        network.sites.between_depots(lanes)[:] = True
    return lanes.ravel()[network.lane_of_piece()]


def rival_pieces(network: Network) -> Flags:
    """Those of which a single column may have one only. The shortage source's do not count."""
    assert network.sites
    row, column = np.divmod(network.lane_of_piece(), len(network.demand))
    return network.sites.single[column] & (row < network.sites.rows.stop)


def plain_pieces(network: Network) -> Flags:
    """Those that are their lane's only piece, and price any load up to their end by a rate alone."""
    is_alone = np.diff(network.start)[network.lane_of_piece()] == 1
    return is_alone & (network.low == 1) & (network.fixed == 0) & ~rival_pieces(network)


def loops_may_pay(network: Network) -> bool:
    """Whether taking a loop out of some loads could make them dearer, or not allowed."""
    if not network.sites:
        return False
    inner = network.keeping(between_depots(network))
    is_first = np.diff(inner.lane_of_piece(), prepend=-1) > 0
    load_before = np.where(is_first, 0, np.roll(inner.high, 1))
    price_before = np.where(is_first, 0, np.roll(inner.fixed + inner.rate * inner.high, 1))
    is_irregular = (inner.low > load_before + 1) | (inner.fixed + inner.rate * inner.low < price_before)
    return bool(is_irregular.any() or network.sites.taken.any())


def without_prices(network: Network) -> Network:
    """For asking only whether there is a plan."""
    sites = network.sites and network.sites._replace(opening=0 * network.sites.opening)
    return network._replace(fixed=0 * network.fixed, rate=0 * network.rate, unit=1.0, sites=sites)
