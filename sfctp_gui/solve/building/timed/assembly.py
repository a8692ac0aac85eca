"""Turn a problem with periods into a mixed network, and that network's flows into shipments and stock and back."""

from collections.abc import Sequence

import numpy as np

from sfctp_gui.inputs.rows import TRUCKS
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.shipment import Consignment, Decision, Held
from sfctp_gui.solve.building.cutting import steps_down
from sfctp_gui.solve.building.lanes import Setting
from sfctp_gui.solve.building.mixed.assembly import Built
from sfctp_gui.solve.building.mixed.flows import check_arcs, product_rates
from sfctp_gui.solve.building.mixed.units import MOST_LOAD
from sfctp_gui.solve.building.open_lanes import cost_unit
from sfctp_gui.solve.building.timed.excess import most_excess
from sfctp_gui.solve.building.timed.lanes import TimedLanes, timed_lanes
from sfctp_gui.solve.building.timed.nodes import TimedNodes
from sfctp_gui.solve.network.arrays import Index, Ints, sums, totals
from sfctp_gui.solve.network.mixed.model import Groups, Lanes, MixedNetwork, ProductArcs, Sites, Timeline, joined_flows
from sfctp_gui.solve.network.pieces import Booking, Pieces
from sfctp_gui.text.numbers import decimals


class TimedBuilt(Built):
    """A problem with periods and its network, whose decisions also say what stock is held."""

    def _draft(self, keeps_offers: bool) -> MixedNetwork:
        problem, units, numbering = self.problem, self.units, self.numbering
        self.nodes = nodes = TimedNodes(problem, units, numbering, most_excess(problem, units))
        self.offset += float(nodes.standing_cost)
        counts_trucks = any(limit.measure == TRUCKS for limit in problem.limits)
        setting = Setting(problem, *self._room(), {Booking(): 0}, units.load_step, keeps_offers, counts_trucks)
        lanes = timed_lanes(setting)
        caps = setting.caps(np.column_stack(lanes[:2]))
        stock, keepers = nodes.stock_arcs(len(caps))
        arcs = ProductArcs._make(
            map(
                np.concatenate,
                zip(self._carried(lanes, caps), stock, nodes.side_arcs(is_loose=self.is_loose), strict=True),
            )
        )
        balances, periods = nodes.balances()
        arcs = _tightened(arcs, balances.demand, nodes.periods)
        kept_in = np.tile(np.arange(nodes.periods), len(keepers))
        room = totals(stock.lane - len(caps), stock.most * stock.size, len(kept_in))
        pieces, store = Pieces.joined([lanes.pieces, Pieces.free(room)]), 0 * kept_in + nodes.store
        sites, opening = self._sites()
        places = max([lanes.places, *map(decimals, {*nodes.rates, *opening})])
        ends = np.append(numbering.of_start[lanes.start], store), np.append(numbering.of_end[lanes.end], store)
        return MixedNetwork(
            Sites(np.append(sites.opening, 0), np.append(sites.single, False)),
            balances,
            Lanes(*ends, np.append(caps, room)),
            arcs,
            pieces,
            Groups(pieces.start, np.ones(len(ends[0]), np.int64)),
            np.ones(pieces.size, bool),
            cost_unit([pieces.fixed, pieces.rate, arcs.rate, sites.opening], places),
            bookings=tuple(setting.bookings),
            timeline=Timeline(periods, nodes.store),
        )

    def _room(self) -> tuple[Ints, Ints]:
        """The most load that can leave each start, and arrive at each end, in one period."""
        problem, numbering, nodes = self.problem, self.numbering, self.nodes
        room = np.array([steps_down(site.most, self.units.load_step, MOST_LOAD) for site in problem.sites], np.int64)
        # A source's supply caps what it takes, and it may ship its stock besides.
        room[[at for at in problem.keeping.sources if not problem.sites[at].is_closed]] = MOST_LOAD
        return np.minimum(room, nodes.loads(nodes.gives)[numbering.of_start]), nodes.loads(nodes.takes)[
            numbering.of_end
        ]

    def _carried(self, lanes: TimedLanes, caps: Ints) -> ProductArcs:
        problem, numbering, nodes = self.problem, self.numbering, self.nodes
        tails, heads = numbering.of_start[lanes.start], numbering.of_end[lanes.end]
        by_site = Index.by(np.where(nodes.takes.any(axis=1), nodes.site, -1), nodes.store)
        check_arcs(int((widths := np.diff(by_site.start)[heads]).sum()))
        lane, head = np.repeat(np.arange(len(heads)), widths), by_site.of_all(heads)
        product, leaves, arrives = nodes.product[head], lanes.leaves[lane], lanes.arrives[lane]
        tail = np.searchsorted(nodes.keys, keys := tails[lane] * nodes.products + product).clip(0, len(nodes.keys) - 1)
        size, pairs = nodes.sizes[product], np.column_stack(lanes[:2])
        rate = product_rates(problem, self.units, pairs, lanes.leaves, lane, product, nodes.rates)
        most = np.minimum(np.minimum(nodes.gives[tail, leaves], nodes.takes[head, arrives]), caps[lane] // size)
        ends = tail * nodes.periods + leaves, head * nodes.periods + arrives
        is_kept = (nodes.keys[tail] == keys) & (most > 0) & np.isfinite(rate)
        return ProductArcs._make(
            each[is_kept] for each in (lane, *ends, size, 0 * most, most, rate, np.zeros(len(lane), bool))
        )

    def decisions(self, flow: Ints) -> list[Decision]:
        network, nodes, step = self.network, self.nodes, self.units.step
        is_stock = network.is_stock[network.arcs.lane[flow[2]]]
        steps = totals(network.arcs.tail[flow[2, is_stock]], flow[3, is_stock], nodes.demand.size)
        kept = zip(
            self.problem.keeping.kept.items(), steps.reshape(-1, nodes.periods)[nodes.kept].tolist(), strict=True
        )
        held = [Held(*key, at, each.least + more * step) for (key, each), own in kept for at, more in enumerate(own)]
        return [*super().decisions(joined_flows(flow[:, ~is_stock], network.no_flow())), *held]

    def flow_of(self, decisions: Sequence[Decision]) -> Ints:
        network, nodes, kept = self.network, self.nodes, self.problem.keeping.kept
        held = [each for each in decisions if isinstance(each, Held) and each[:2] in kept]
        flows = np.zeros(len(network.nodes.demand), np.int64)
        pairs = nodes.pairs_of(np.arange(nodes.store), (each[:2] for each in held))
        flows[pairs * nodes.periods + np.array([each.period for each in held], np.int64)] = [
            int((each.quantity - kept[each[:2]].least) / self.units.step) for each in held
        ]
        arcs = network.arcs_by_lane.of_all(np.flatnonzero(network.is_stock))
        arcs = arcs[flows[network.arcs.tail[arcs]] > 0]
        lane = network.arcs.lane[arcs]
        stock = np.array([lane, network.pieces.start[lane], arcs, flows[network.arcs.tail[arcs]]])
        return joined_flows(super().flow_of([each for each in decisions if isinstance(each, Consignment)]), stock)


def built_of(problem: Problem, *, is_loose: bool = False) -> Built:
    """For any problem that needs a mixed network."""
    return (TimedBuilt if problem.tables.is_timed else Built)(problem, is_loose=is_loose)


def _tightened(arcs: ProductArcs, demand: Ints, periods: int) -> ProductArcs:
    """No arc takes more than can reach its tail, or brings more than its head can use or pass on."""
    most, is_carried = arcs.most.astype(float), arcs.lane >= 0
    tail = arcs.tail[is_carried]
    for _ in range(periods + 2):
        before = most.copy()
        most[is_carried] = np.minimum(most[is_carried], (sums(arcs.head, most, len(demand)) - demand)[tail]).clip(0)
        most = np.minimum(most, (sums(tail, most[is_carried], len(demand)) + demand)[arcs.head]).clip(0)
        if (most == before).all():
            break
    return arcs._replace(most=most.astype(np.int64))
