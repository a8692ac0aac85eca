"""Turn a problem into a mixed network, and that network's flows into shipments and back."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial

import numpy as np

from sfctp_gui.inputs.rows import OPEN, SPEND, TRUCKS
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.shipment import Consignment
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
    """A problem's `network`, with the `blocks` of its rows. A site's cost per unit is in the rates of its arcs."""

    def __init__(self, problem: Problem, *, is_loose: bool = False) -> None:
        """One that `is_loose` stays right when rows are eased, or added for some offers."""
        self.problem, self.units, self.numbering = problem, Units(problem), Numbering(problem)
        is_split, maker = (
            bool(problem.tables.split_loads),
            partial(RowMaker, problem, self.units, self.numbering, is_loose),
        )
        network = trimmed(self._draft(is_loose or is_split or tells_offers_apart(problem)))
        if not is_loose and (problem.limits or problem.overrules):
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
        opening = [ZERO if site.status == OPEN or not site.most else site.fixed_cost for site in problem.sites]
        sites = Sites(np.zeros(numbering.shortage), np.zeros(numbering.shortage, bool))
        sites.opening[numbering.of_start], sites.single[numbering.destinations] = opening, problem.single_sourced
        return sites, opening

    def consignments(self, flow: Ints) -> list[Consignment]:
        network, units, numbering = self.network, self.units, self.numbering
        (pieces, loads), contents = network.shipments(flow), dict[int, list[tuple[int, Decimal]]]()
        products = network.nodes.product[network.arcs.head[flow[2]]]
        for shipment, product, steps in zip(flow[0].tolist(), products.tolist(), flow[3].tolist(), strict=True):
            contents.setdefault(shipment, []).append((product, steps * units.step))
        lanes = network.lane_of[pieces]
        starts, ends = numbering.start_of(network.lanes.tail[lanes]), numbering.end_of(network.lanes.head[lanes])
        bookings = (network.bookings[at] for at in network.pieces.booking[pieces].tolist())
        columns = zip(starts.tolist(), ends.tolist(), loads.tolist(), bookings, strict=True)
        found = [
            Consignment((start, end), _plain(load * units.load_step), (card or offer, offer), tuple(contents[at]))
            for at, (start, end, load, (card, offer, *_)) in enumerate(columns)
        ]
        return sorted(found, key=lambda each: (each.lane, -each.load))

    def flow_of(self, consignments: Sequence[Consignment]) -> Ints:
        """Of those shipments that the network has a piece and arcs for. It need not be a plan."""
        network, numbering, lines = self.network, self.numbering, list[tuple[int, ...]]()
        keys = network.lanes.tail * numbering.size + network.lanes.head
        for (start, end), load, offer, products in consignments:
            key = numbering.of_start[start] * numbering.size + numbering.of_end[end]
            if (lane := int(np.searchsorted(keys, key))) == len(keys) or keys[lane] != key:
                continue
            arcs = network.arcs_by_lane.of(lane).tolist()
            arc_of = dict(zip(network.nodes.product[network.arcs.head[arcs]].tolist(), arcs, strict=True))
            steps = {arc_of[at]: int(units / self.units.step) for at, units in products or [(0, load)] if at in arc_of}
            total = sum(count * int(network.arcs.size[arc]) for arc, count in steps.items())
            if (piece := self._piece(lane, total, offer)) is not None:
                shipment = lines[-1][0] + 1 if lines else 0
                lines += [(shipment, piece, arc, count) for arc, count in steps.items() if count]
        return np.array(lines, np.int64).reshape(-1, 4).T

    def _piece(self, lane: int, load: int, offer: tuple[str, str] | None) -> int | None:
        """That offer's if it has one for the load, or else the cheapest."""
        start, low, high, fixed, rate, booking = self.network.pieces

        def rank(at: int) -> tuple[bool, float]:
            card, name, *_ = self.network.bookings[booking[at]]
            return (card or name, name) != offer, fixed[at] + rate[at] * load

        return min(
            (at for at in range(start[lane], start[lane + 1]) if low[at] <= load <= high[at]), key=rank, default=None
        )


def _plain(load: Decimal) -> Decimal:
    """Without the zeros that a fine step leaves after the point."""
    return load.quantize(Decimal(1).scaleb(-decimals(load)))
