"""The strong model of a mixed network: a whole count of shipments for each piece, and flows that share their loads.

A lane is stated in one of three ways, each tighter and larger than the one before:

- **pooled**: a flow for each arc and a load for each piece, with one constraint that makes their sums agree;
- **itemised**: a flow for each arc in each piece (Croxton, Gendron and Magnanti, Operations Research 55, 2007);
- **slotted**: as itemised, with a copy of the piece for each shipment that it may have.

Where products share several shipments, only the last says that each holds whole steps. Nor are loops ruled out at
first. The model is then a relaxation, and it is `refined` where its answer is no plan.

Over several periods, the model also splits the flows `ByDemand`.
"""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.milp.by_demand import ByDemand
from sfctp_gui.solve.milp.mixed_variables import Detail, Term, Variables
from sfctp_gui.solve.milp.model import LinearModel
from sfctp_gui.solve.network.arrays import Floats, Index, Ints, least, sums
from sfctp_gui.solve.network.constraints import Constraints, constraints
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.mixed.rows import MixedRows

# Beyond so many flows, a lane is pooled.
MOST_ITEMS_A_LANE = 120
# Beyond so many, arcs are tied to their site's binary only all together, and shipments get no slots.
MOST_SITE_LINKS, MOST_SLOTS = 30_000, 20_000
# With more shares than this, a solver takes too long over the first relaxation.
MOST_SHARES = 60_000
# Up to these, a solver's own cuts do as well on the pooled model, in a third of the time.
FEW_PERIODS, FEW_PIECES = 3, 1_000


class Stated(NamedTuple):
    """The first constraints are the nodes' balances and the network's rows, in that order, and none is dropped."""

    cost: Floats
    constraints: Constraints


def _is_brief(network: MixedNetwork) -> bool:
    return bool(network.timeline) and network.node_periods.max(initial=0) <= FEW_PERIODS and network.size <= FEW_PIECES


def first_detail(network: MixedNetwork) -> Detail:
    """Small lanes are itemised, and none is slotted."""
    pieces = np.bincount(network.lane_of[network.usable], minlength=len(network.lanes.cap))
    is_small = pieces * np.diff(network.arcs_by_lane.start) <= MOST_ITEMS_A_LANE
    return Detail(is_small & (not _is_brief(network)), np.zeros(len(is_small), bool))


def exact_detail(network: MixedNetwork) -> Detail | None:
    """With which the model is no relaxation and all its counts are binaries. None if that takes too many slots."""
    repeats = network.groups.most[network.group_of] * network.usable
    is_split = sums(network.lane_of[network.groups.start[:-1]], network.groups.most, len(network.lanes.cap)) > 1
    if repeats[repeats > 1].sum() > MOST_SLOTS:
        return None
    return Detail(first_detail(network).itemised | is_split, is_split, rules_out_loops=True)


class MixedFormulation:
    """States a network at one level of `Detail`."""

    def __init__(self, network: MixedNetwork, detail: Detail | None = None, *, has_links: bool = True) -> None:
        """Without `has_links`, arcs are tied to their site and shipments only loosely. The rest is left to cuts."""
        self.network, self._has_links = network, has_links
        self.detail = detail or first_detail(network)
        self.variables = Variables(network, self.detail)

    def stated(self) -> Stated:
        """The costs and constraints, for a caller that adds its own."""
        groups = [self._balances(), self.rows(self.network.rows), *self._shipments(), *self._sites(), *self._order()]
        return Stated(self.variables.costs(), reduce(Constraints.followed_by, groups))

    def model(self, most_shares: int = MOST_SHARES) -> LinearModel:
        """Flows are split by demand only if that takes no more than `most_shares` variables."""
        plain = self._plain_model(most_shares)
        if _is_brief(self.network) or not (by_demand := ByDemand.within(self.variables, most_shares)):
            return plain

        def values_of(flow: Ints) -> Floats | None:
            return None if (values := plain.values_of(flow)) is None else by_demand.values_with(values)

        return plain._replace(
            cost=np.append(plain.cost, 0 * by_demand.upper),
            upper=np.append(plain.upper, by_demand.upper),
            integer=np.append(plain.integer, np.zeros(len(by_demand.upper), bool)),
            constraints=reduce(Constraints.followed_by, by_demand.constraints(), plain.constraints),
            values_of=values_of,
            flow_of=lambda values: plain.flow_of(values[: len(plain.cost)]),
        )

    def _plain_model(self, most_shares: int) -> LinearModel:
        def refined(values: Floats) -> LinearModel | None:
            detail = self.finer_detail(values[: len(cost)])
            return MixedFormulation(self.network, detail).model(most_shares) if detail else None

        variables, (cost, stated) = self.variables, self.stated()
        return LinearModel(
            cost=cost,
            upper=variables.upper,
            integer=variables.integer,
            constraints=stated.without_idle(),
            choices=variables.choices,
            values_of=variables.values_of,
            flow_of=variables.flow_of,
            spans_of=None,
            most_steps=int(variables.upper[variables.integer].max(initial=0)),
            refined=refined,
        )

    def finer_detail(self, values: Floats) -> Detail | None:
        """For when these values give no plan, or a dearer one than they say."""
        network, (itemised, slotted, rules_out_loops) = self.network, self.detail
        flow, exact = self.variables.flow_of(values), exact_detail(network)
        is_loose = self.variables.unpacked(values, flow) & ~slotted
        repeats = (network.groups.most[network.group_of] * network.usable)[(is_loose | slotted)[network.lane_of]]
        if is_loose.any() and repeats[repeats > 1].sum() <= MOST_SLOTS:
            return Detail(itemised | is_loose, slotted | is_loose, rules_out_loops)
        if not rules_out_loops and network.has_loop(flow):
            return self.detail._replace(rules_out_loops=True)
        if exact and ((exact.slotted & ~slotted).any() or (not rules_out_loops and network.is_inner.any())):
            return exact
        return None

    def _balances(self) -> Constraints:
        (_, tail, head, *_), variables, demand = self.network.arcs, self.variables, self.network.nodes.demand
        arcs, leaving = np.arange(len(head)), np.flatnonzero(tail >= 0)
        terms = variables.flows(head, arcs, 1), variables.flows(tail[leaving], leaving, -1)
        return constraints(len(demand), demand, demand, *terms)

    def rows(self, rows: MixedRows) -> Constraints:
        """A row that only caps what leaves one site holds `upper` times that site's binary."""
        variables, network = self.variables, self.network
        opened = variables.opened[rows.sites.place]
        terms = [variables.flows(*rows.flows), variables.loads(*rows.loads), variables.uses(*rows.uses)]
        terms.append((rows.sites.row, opened, rows.sites.value))
        if not len(variables.optional):
            return constraints(rows.size, rows.lower, rows.upper, *terms).merged()
        tails = np.append(network.lanes.tail, -1)
        lanes = network.arcs.lane[rows.flows.place], *(network.lane_of[each.place] for each in (rows.loads, rows.uses))
        row, _, value = map(np.concatenate, zip(*rows.terms, strict=True))
        site = np.where(value >= 0, np.append(tails[np.concatenate(lanes)], -np.ones_like(opened)), -1)
        first, last = least(row, 1.0 * site, rows.size), -least(row, -1.0 * site, rows.size)
        own = np.flatnonzero(
            (first == last) & (first >= 0) & (rows.lower == -np.inf) & (rows.upper > 0) & (rows.upper < np.inf)
        )
        own = own[variables.opened[first[own].astype(int)] >= 0]
        upper = rows.upper.copy()
        upper[own] = 0
        terms.append((own, variables.opened[first[own].astype(int)], -rows.upper[own]))
        return constraints(rows.size, rows.lower, upper, *terms).merged()

    def _shipments(self) -> Iterator[Constraints]:
        """A load lies in its piece, a flow needs a shipment, and a group or a single site has only so many."""
        network, variables = self.network, self.variables
        piece, count, scale = variables.piece, variables.count, variables.scale
        low, high, fixed = (each[piece] for each in network.pieces[1:4])
        lane, is_counted = network.lane_of[piece], count >= 0
        room = sums(
            network.arcs.lane[: network.carried],
            (1.0 * network.arcs.size * variables.most)[: network.carried],
            len(network.lanes.cap),
        )[lane]
        capped = np.flatnonzero((high < room) | variables.is_pooled[lane])
        each, counted = np.arange(len(capped)), is_counted[capped]
        counts = each[counted], count[capped[counted]], -high[capped[counted]] / scale
        upper = np.where(counted, 0, high[capped] / scale)
        yield constraints(len(capped), -np.inf, upper, variables.slot_loads(each, capped, 1 / scale), counts)
        # Elsewhere an empty shipment gains nothing, and is dropped.
        is_rewarded = (fixed < 0) | np.isin(
            piece, network.rows.uses.place[np.isfinite(network.rows.lower[network.rows.uses.row])]
        )
        raised = np.flatnonzero(
            is_counted & (is_rewarded | (low > variables.smallest[lane]) | (variables.upper[count] > 1))
        )
        each = np.arange(len(raised))
        loads = variables.slot_loads(each, raised, 1 / scale)
        yield constraints(len(raised), 0, np.inf, loads, (each, count[raised], -low[raised] / scale))
        yield from self._items()
        yield from self._pools()
        yield from self._counts()

    def _items(self) -> Iterator[Constraints]:
        variables = self.variables
        items = np.flatnonzero((variables.slot >= 0) & (variables.arc >= 0))
        items = items[variables.count[variables.slot[items]] >= 0]
        slot, arc, each = variables.slot[items], variables.arc[items], np.arange(len(items))
        most = np.minimum(
            variables.most[arc], self.network.pieces.high[variables.piece[slot]] // self.network.arcs.size[arc]
        )
        yield constraints(
            len(items), -np.inf, 0, (each, variables.amount[items], 1), (each, variables.count[slot], -most)
        )

    def _carried(self, lanes: Ints) -> Term:
        """The load of each of these lanes' flows, in a constraint of its own."""
        arcs, (lane, _, _, size, *_) = self.network.arcs_by_lane.of_all(lanes), self.network.arcs
        return self.variables.flows(np.searchsorted(lanes, lane[arcs]), arcs, size[arcs] / self.variables.scale)

    def _pooled(self, lanes: Ints) -> Constraints:
        variables, slot_lane = self.variables, self.network.lane_of[self.variables.piece]
        slots = np.flatnonzero(np.isin(slot_lane, lanes))
        loads = variables.slot_loads(np.searchsorted(lanes, slot_lane[slots]), slots, -1 / variables.scale)
        return constraints(len(lanes), 0, 0, self._carried(lanes), loads)

    def _pools(self) -> Iterator[Constraints]:
        network, variables = self.network, self.variables
        lanes, slot_lane = np.flatnonzero(variables.is_pooled), network.lane_of[variables.piece]
        arcs = network.arcs_by_lane.of_all(lanes)
        yield self._pooled(lanes)
        if self._has_links:
            by_lane, each = Index.by(slot_lane, len(network.lanes.cap)), np.arange(len(arcs))
            row, slot = (
                np.repeat(each, np.diff(by_lane.start)[network.arcs.lane[arcs]]),
                by_lane.of_all(network.arcs.lane[arcs]),
            )
            shipments = row, variables.count[slot], -variables.most[arcs[row]]
            yield constraints(len(arcs), -np.inf, 0, variables.flows(each, arcs, 1), shipments)

    def _counts(self) -> Iterator[Constraints]:
        network, variables = self.network, self.variables
        slots = np.flatnonzero(variables.count >= 0)
        count, group, lane = (
            variables.count[slots],
            network.group_of[variables.piece[slots]],
            network.lane_of[variables.piece[slots]],
        )
        # The binary that lets a group ship: its lane's if it has one, or else its site's.
        switch = np.where(variables.used[lane] >= 0, variables.used[lane], variables.opened[network.lanes.tail[lane]])
        is_held = (np.bincount(group)[group] > 1) | (switch >= 0)
        groups, first, link = np.unique(group[is_held], return_index=True, return_inverse=True)
        most, own = network.groups.most[groups], switch[is_held][first]
        switched = np.flatnonzero(own >= 0)
        yield constraints(
            len(groups),
            -np.inf,
            most * (own < 0),
            (link, count[is_held], 1),
            (switched, own[switched], -most[switched]),
        )
        # Of two slots of a piece, the later is filled second.
        later = np.flatnonzero(np.diff(variables.piece[slots]) == 0) + 1
        each = np.arange(len(later))
        yield constraints(len(later), -np.inf, 0, (each, count[later], 1), (each, count[later - 1], -1))
        lanes, is_rival = (
            np.flatnonzero((variables.used >= 0) & (np.diff(network.route, prepend=-1) > 0)),
            network.sites.single[network.lanes.head[lane]] & (variables.used[lane] < 0),
        )
        heads, link = np.unique(network.lanes.head[np.append(lanes, lane[is_rival])], return_inverse=True)
        yield constraints(len(heads), -np.inf, 1, (link, np.append(variables.used[lanes], count[is_rival]), 1))

    def _sites(self) -> Iterator[Constraints]:
        """Nothing leaves a closed site, and one that is counted as open ships something."""
        network, variables, arcs = self.network, self.variables, self.network.arcs
        forced = np.flatnonzero(arcs.least > 0)
        yield constraints(len(forced), arcs.least[forced], np.inf, variables.flows(np.arange(len(forced)), forced, 1))
        site = network.lanes.tail[arcs.lane[: network.carried]]
        leaving = np.flatnonzero((variables.opened[site] >= 0) & (variables.most[: network.carried] > 0))
        nodes, link = np.unique(arcs.tail[leaving], return_inverse=True)
        arriving = sums(arcs.head, variables.most, len(network.nodes.demand)) - network.nodes.demand
        most = np.minimum(sums(link, variables.most[leaving], len(nodes)), arriving[nodes].clip(0))
        yield self._linked(link, leaving, network.nodes.site[nodes], most)
        is_bare = variables.is_linear[arcs.lane[leaving]] | (variables.used[arcs.lane[leaving]] >= 0)
        if self._has_links and len(bare := leaving[is_bare]) <= MOST_SITE_LINKS:
            yield self._linked(np.arange(len(bare)), bare, site[bare], variables.most[bare])
        rows = network.rows
        counted = np.unique(rows.sites.place[np.isfinite(rows.lower[rows.sites.row]) & self._has_links])
        shipped = leaving[np.isin(site[leaving], counted)]
        flows = variables.flows(np.searchsorted(counted, site[shipped]), shipped, 1)
        yield constraints(len(counted), 0, np.inf, flows, (np.arange(len(counted)), variables.opened[counted], -1))

    def _linked(self, link: Ints, arcs: Ints, sites: Ints, most: Ints | Floats) -> Constraints:
        binaries = np.arange(len(sites)), self.variables.opened[sites], -1.0 * most
        return constraints(len(sites), -np.inf, 0, self.variables.flows(link, arcs, 1), binaries)

    def _order(self) -> Iterator[Constraints]:
        """An arc in use leads to a later place, which rules out loops (Miller, Tucker and Zemlin, 1960)."""
        variables, (_, tail, head, *_) = self.variables, self.network.arcs
        arcs = np.flatnonzero(variables.taken >= 0)
        each, span = np.arange(len(arcs)), variables.upper[variables.place[tail[arcs]]]
        yield constraints(
            len(arcs), -np.inf, 0, variables.flows(each, arcs, 1), (each, variables.taken[arcs], -variables.most[arcs])
        )
        places = (each, variables.place[tail[arcs]], 1), (each, variables.place[head[arcs]], -1)
        yield constraints(len(arcs), -np.inf, span, (each, variables.taken[arcs], span + 1), *places)
