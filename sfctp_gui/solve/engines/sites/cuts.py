"""Cardinality cuts: counts of the lanes in use that hold for every plan, and that a bound would otherwise miss."""

import numpy as np

from sfctp_gui.solve.engines.sites.stairs import Stairs
from sfctp_gui.solve.milp.model import LinearModel
from sfctp_gui.solve.milp.strong import Formulation
from sfctp_gui.solve.network.arrays import Floats
from sfctp_gui.solve.network.constraints import constraints
from sfctp_gui.solve.network.model import Network
from sfctp_gui.solve.network.single_sourcing import may_go_short, rival_pieces


def cardinality_cuts(network: Network) -> tuple[Floats, Floats]:
    """What each piece counts for, and the least that the pieces in use add up to at each node.

    A demand comes whole over one lane, or over two at least; without this a bound spreads the small rest of a load
    over part of a charge. For a single node that may go short, the cut says instead that one lane is the most.
    """
    nodes, pieces, head = network.nodes, network.pieces, network.arcs.head[network.pieces.arc()]
    is_limited = nodes.single & may_go_short(network)
    is_charged = np.bincount(head, (pieces.fixed > 0) & (pieces.low < nodes.demand[head]), nodes.size) > 0
    is_counted = is_charged & ~is_limited & ~network.ships
    count = np.where(pieces.high >= nodes.demand[head], 1, 0.5) * is_counted[head]
    return count - (is_limited[head] & rival_pieces(network)), is_counted - is_limited.astype(float)


def model_with_cuts(network: Network) -> LinearModel:
    """The strong model with a count for each run of trucks, and with each cut whose pieces all have a binary."""
    variables, (count, least) = Formulation(network, Stairs(network.pieces).is_inside), cardinality_cuts(network)
    least[variables.head[variables.choice < 0]] = 0
    counted = np.flatnonzero(least[variables.head] > 0)
    nodes, cut = np.unique(variables.head[counted], return_inverse=True)
    whole = variables.model().subject_to(
        constraints(len(nodes), 1, np.inf, (cut, variables.choice[counted], count[counted]))
    )
    # Under a few rows the best loads are mostly whole by themselves, and large integers slow a solver down.
    is_choice = np.arange(len(whole.cost)) < len(whole.choices)
    return whole._replace(integer=is_choice, refined=lambda _: whole) if (whole.integer != is_choice).any() else whole
