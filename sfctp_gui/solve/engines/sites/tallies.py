"""Counts of the lanes in use that hold for every plan, and that a bound would otherwise miss."""

import numpy as np

from sfctp_gui.solve.milp.model import LinearModel, rows
from sfctp_gui.solve.milp.with_sites import SiteModel
from sfctp_gui.solve.network.arrays import Floats, Network
from sfctp_gui.solve.network.sites import may_go_short


def tallies(network: Network) -> tuple[Floats, Floats]:
    """What each piece counts for, and the least that the pieces in use add up to in each column.

    A demand comes whole over one lane, or over two at least; without this a bound spreads the small rest of a load
    over part of a charge. For a single column that may go short, the tally says instead that one lane is the most.
    """
    assert network.sites
    sites, (row, column) = network.sites, np.divmod(network.lane_of_piece(), len(network.demand))
    is_limited = sites.single & may_go_short(network)
    is_charged = np.bincount(column, (network.fixed > 0) & (network.low < network.demand[column]), len(is_limited)) > 0
    is_counted = is_charged & ~is_limited & (np.arange(len(is_limited)) < sites.destinations)
    tally = np.where(network.high == network.demand[column], 1, 0.5) * is_counted[column]
    return tally - (is_limited[column] & (row < sites.rows.stop)), is_counted - is_limited.astype(float)


def tallied_model(network: Network) -> LinearModel:
    """The strong model, with a row for each tally whose pieces all have a binary."""
    variables, (tally, least) = SiteModel(network), tallies(network)
    least[variables.column[variables.choice < 0]] = 0
    counted = np.flatnonzero(least[variables.column] > 0)
    columns, row = np.unique(variables.column[counted], return_inverse=True)
    model, more = variables.model(), rows(len(columns), 1, np.inf, (row, variables.choice[counted], tally[counted]))
    return model._replace(rows=model.rows.followed_by(more))
