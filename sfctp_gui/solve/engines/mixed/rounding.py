"""From a mixture with whole shipments to a plan in whole steps. As few sites as possible get other shipments."""

from dataclasses import replace

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.cooling import lanes_beside, plan_near
from sfctp_gui.solve.engines.mixed.parts import replanned, solved
from sfctp_gui.solve.milp.mixed import MixedFormulation
from sfctp_gui.solve.network.arrays import Flags, Ints, sums
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.mixed.rows import Totals
from sfctp_gui.solve.search.driver import Search

WHOLE = 1e-6


def in_whole_steps(search: Search[MixedNetwork], totals: Totals) -> Ints | None:
    """A flow near this mixture, or None. The caller must still check it."""
    network = search.network
    if network.timeline and len(network.groups.most) == network.groups.most.sum() == len(network.lanes.cap):
        is_open = lanes_beside(network, np.unique(network.lane_of[totals.loads > WHOLE]))
        if (flow := plan_near(search, totals.flows, is_open, tuning.FROM_A_MIXTURE)) is not None:
            return flow
    heads, uses = network.lanes.head[network.lane_of], totals.uses
    is_free = np.isin(heads, heads[np.abs(uses - np.rint(uses)) > WHOLE])
    for reach in tuning.REACHES:
        flow = _nearest(search, totals, is_free, reach, is_elastic=False)
        flow = _nearest(search, totals, is_free, reach, is_elastic=True) if flow is None else flow
        if flow is None or network.cost(flow) < np.inf:
            return flow
        is_at_fault = np.isin(heads, _sites_at_fault(network, flow))
        # Planning those sites alone is far quicker, where the others leave them room.
        if (
            is_at_fault.any()
            and (mended := replanned(search, flow, is_at_fault)) is not None
            and network.cost(mended) < np.inf
        ):
            return mended
        if not (is_at_fault & ~is_free).any():
            is_at_fault = np.isin(heads, _sites_with_fractions(network, totals))
        is_free |= is_at_fault
    return None


def _sites_at_fault(network: MixedNetwork, flow: Ints) -> Ints:
    in_loops = network.arcs.lane[flow[2][network.is_inner[flow[2]]]] if network.has_loop(flow) else flow[2, :0]
    return network.lanes.head[np.append(network.misloaded(flow), in_loops)]


def _sites_with_fractions(network: MixedNetwork, totals: Totals) -> Ints:
    flows = totals.flows[: network.carried]
    return network.lanes.head[network.arcs.lane[: network.carried][np.abs(flows - np.rint(flows)) > WHOLE]]


def _nearest(
    search: Search[MixedNetwork], totals: Totals, is_free: Flags, reach: float, is_elastic: bool
) -> Ints | None:
    """With the mixture's shipments and within `reach` steps of its flows, but for the pieces that are free.

    Flows into depots may follow theirs any distance. It may be no plan, above all if `is_elastic`.
    """
    network, most = search.network, search.network.groups.most
    kept = np.where(is_free, 0, np.rint(totals.uses))
    counts = sums(network.group_of, np.where(is_free, most[network.group_of], kept), len(most))
    arcs, is_loose = network.arcs, np.isin(network.lanes.head, network.lanes.tail)
    is_loose[network.lane_of[is_free]] = True
    reaches = np.where(np.append(is_loose, True)[arcs.lane], np.inf, reach)
    near = replace(
        network,
        arcs=arcs._replace(
            least=np.maximum(arcs.least, np.floor(totals.flows) - reaches).astype(np.int64),
            most=np.minimum(arcs.most, np.ceil(totals.flows) + reaches).astype(np.int64),
        ),
        usable=is_free | (totals.loads > WHOLE) | network.is_stock[network.lane_of],
        sites=network.sites._replace(opening=network.sites.opening * (totals.sites < 0.5)),
        groups=network.groups._replace(most=counts.clip(1, most).astype(np.int64)),
    )
    formulation = MixedFormulation(near)
    model, variables = formulation.model(most_shares=0), formulation.variables
    if is_elastic:
        rows = np.flatnonzero(model.constraints.lower < model.constraints.upper)
        model = model.elastic(rows, np.full(len(rows), max(np.abs(model.cost).max(initial=0), 1.0)))
    lower, counted = np.zeros(len(model.cost)), variables.count >= 0
    lower[variables.count[counted]] = kept[variables.piece[counted]]
    values = solved(search, model, None, tuning.ROUNDING, lower)
    return None if values is None else model.flow_of(values)
