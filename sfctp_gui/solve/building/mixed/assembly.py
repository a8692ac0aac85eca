"""Turn a problem into a mixed network, and that network's flows into shipments and back."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial

import numpy as np

from sfctp_gui.inputs.rows import OPEN, SPEND, TRUCKS
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.shipment import Consignment, Decision
from sfctp_gui.solve.building.cutting import steps_down
from sfctp_gui.solve.building.lanes import Setting
from sfctp_gui.solve.building.mixed.flows import ProductFlows
from sfctp_gui.solve.building.mixed.groups import in_rising_order, split_groups
from sfctp_gui.solve.building.mixed.limits import RowMaker
from sfctp_gui.solve.building.mixed.trimming import trimmed, within_rows
from sfctp_gui.solve.building.mixed.units import Units
from sfctp_gui.solve.building.numbering import Numbering
from sfctp_gui.solve.building.open_lanes import cost_unit, open_lanes
from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.network.mixed.model import Groups, Lanes, MixedNetwork, Sites
from sfctp_gui.solve.network.pieces import Booking
from sfctp_gui.text.numbers import ZERO, decimals


def tells_offers_apart(problem: Problem) -> bool:
    """Whether a limit can make an offer that is not the cheapest for a load the one to take."""
    rows, has_co2 = [limit.row for limit in problem.limits], problem.emissions.price
    return any(
        row.carrier or row.measure == TRUCKS or (row.measure == SPEND and (row.least or has_co2)) for row in rows
    )


class Built:
    """A problem's `network`, with the `blocks` of its rows. A site's cost per unit is in the rates of its arcs.

    Every plan pays `offset` besides.
    """

    def __init__(self, problem: Problem, *, is_loose: bool = False) -> None:
        """One that `is_loose` stays right when rows are eased, or added for some offers."""
        self.problem, self.units, self.numbering = problem, Units(problem), Numbering(problem)
        self.offset, self.is_loose = float(problem.standing_cost), is_loose
        is_split, maker = (
            bool(problem.tables.split_loads),
            partial(RowMaker, problem, self.units, self.numbering, is_loose),
        )
        network = trimmed(self._draft(is_loose or is_split or tells_offers_apart(problem)))
        if not is_loose and (problem.limits or problem.tables.overrules or network.timeline):
            network = within_rows(network, maker(network).rows()[0])
        if is_split:
            groups = split_groups(network.pieces, network.lanes.cap, network.bookings, maker(network).sought_pieces())
            network = replace(network, groups=groups)
        else:
            network = replace(network, pieces=in_rising_order(network.pieces))
        rows, self.blocks = maker(network).rows()
        self.network = replace(network, rows=rows)

    def _draft(self, keeps_offers: bool) -> MixedNetwork:
        problem, units, numbering = self.problem, self.units, self.numbering
        flows = ProductFlows(problem, units, numbering)
        room = np.zeros(numbering.shortage, np.int64)
        room[numbering.of_start] = [steps_down(site.most, units.load_step, units.total_load) for site in problem.sites]
        capacity = np.minimum(room, flows.loads(flows.gives))[numbering.of_start]
        intake = np.minimum(flows.loads(flows.takes), flows.loads(flows.nodes.demand) + room)[numbering.of_end]
        counts_trucks = any(limit.measure == TRUCKS for limit in problem.limits)
        setting = Setting(problem, capacity, intake, {Booking(): 0}, units.load_step, keeps_offers, counts_trucks)
        lanes, pieces, places = open_lanes(setting)
        arcs = flows.arcs(lanes, setting.caps(lanes))
        sites, opening = self._sites()
        places = max([places, *map(decimals, {*flows.rates, *opening})])
        return MixedNetwork(
            sites,
            flows.nodes,
            Lanes(numbering.of_start[lanes[:, 0]], numbering.of_end[lanes[:, 1]], setting.caps(lanes)),
            arcs,
            pieces,
            Groups(pieces.start, np.ones(len(lanes), np.int64)),
            np.ones(pieces.size, bool),
            cost_unit([pieces.fixed, pieces.rate, arcs.rate, sites.opening], places),
            bookings=tuple(setting.bookings),
        )

    def _sites(self) -> tuple[Sites, list[Decimal]]:
        problem, numbering = self.problem, self.numbering
        opening = [ZERO if site.status == OPEN or site.is_closed else site.fixed_cost for site in problem.sites]
        sites = Sites(np.zeros(numbering.shortage), np.zeros(numbering.shortage, bool))
        sites.opening[numbering.of_start], sites.single[numbering.destinations] = opening, problem.single_sourced
        return sites, opening

    def decisions(self, flow: Ints) -> list[Decision]:
        """The flow's shipments, in the problem's own sites and units."""
        network, units, numbering = self.network, self.units, self.numbering
        (pieces, loads), contents = network.shipments(flow), dict[int, list[tuple[int, Decimal]]]()
        products = network.nodes.product[network.arcs.head[flow[2]]]
        for shipment, product, steps in zip(flow[0].tolist(), products.tolist(), flow[3].tolist(), strict=True):
            contents.setdefault(shipment, []).append((product, steps * units.step))
        lanes = network.lane_of[pieces]
        starts, ends = numbering.start_of(network.lanes.tail[lanes]), numbering.end_of(network.lanes.head[lanes])
        bookings = (network.bookings[at] for at in network.pieces.booking[pieces].tolist())
        columns = zip(
            starts.tolist(), ends.tolist(), loads.tolist(), bookings, network.leaves[lanes].tolist(), strict=True
        )
        found = [
            Consignment(
                (start, end), _plain(load * units.load_step), (card or offer, offer), tuple(contents[at]), period
            )
            for at, (start, end, load, (card, offer, *_), period) in enumerate(columns)
        ]
        return [*sorted(found, key=lambda each: (each.lane, -each.load))]

    def flow_of(self, decisions: Sequence[Decision]) -> Ints:
        """Of those shipments that the network has a piece and arcs for. It need not be a plan."""
        network, numbering, lines = self.network, self.numbering, list[tuple[int, ...]]()
        width, periods = len(network.sites.single), self.problem.goods.period_count
        keys = (network.lanes.tail * width + network.lanes.head) * periods + network.leaves * ~network.is_stock
        for (start, end), load, offer, products, period in (
            each for each in decisions if isinstance(each, Consignment)
        ):
            key = (numbering.of_start[start] * width + numbering.of_end[end]) * periods + period
            lanes = range(*np.searchsorted(keys, [key, key + 1]))
            if found := [each for lane in lanes for each in self._ways(lane, offer, products or [(0, load)])]:
                *_, piece, steps = min(found, key=lambda each: each[:2])
                shipment = lines[-1][0] + 1 if lines else 0
                lines += [(shipment, piece, arc, count) for arc, count in steps.items() if count]
        return np.array(lines, np.int64).reshape(-1, 4).T

    def _ways(
        self, lane: int, offer: tuple[str, str] | None, products: Sequence[tuple[int, Decimal]]
    ) -> Iterator[tuple[bool, float, int, dict[int, int]]]:
        """For each piece that takes the load: whether it is another offer's, its price, and the steps by arc."""
        network, (start, low, high, fixed, rate, booking) = self.network, self.network.pieces
        arcs = network.arcs_by_lane.of(lane).tolist()
        arc_of = dict(zip(network.nodes.product[network.arcs.head[arcs]].tolist(), arcs, strict=True))
        steps = {arc_of[at]: int(units / self.units.step) for at, units in products if at in arc_of}
        load = sum(count * int(network.arcs.size[arc]) for arc, count in steps.items())
        for at in (at for at in range(start[lane], start[lane + 1]) if low[at] <= load <= high[at]):
            card, name, *_ = network.bookings[booking[at]]
            yield (card or name, name) != offer, fixed[at] + rate[at] * load, at, steps


def _plain(load: Decimal) -> Decimal:
    """Without the zeros that a fine step leaves after the point."""
    return load.quantize(Decimal(1).scaleb(-decimals(load)))
