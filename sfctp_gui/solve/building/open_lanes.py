"""Cut every open lane into pieces, each in the quickest way that its prices allow."""

import numpy as np

from sfctp_gui.solve.building.counting import check_size
from sfctp_gui.solve.building.history import PastShipments
from sfctp_gui.solve.building.lanes import CutLanes, PricedLanes, Setting
from sfctp_gui.solve.building.many_trucks import trucks_counted
from sfctp_gui.solve.building.staircases import by_matrices, by_own_rows, by_product_rates
from sfctp_gui.solve.building.tariffs import OnCards, OneByOne
from sfctp_gui.solve.network.arrays import Floats
from sfctp_gui.solve.network.pieces import Pieces


def open_lanes(setting: Setting) -> CutLanes:
    """Sorted by start and end."""
    setting = setting._replace(most_trucks=trucks_counted(setting.problem))
    if setting.problem.history:
        past = PastShipments(setting)
        parts = [*_cut(setting._replace(ends=~past.has_past)), *map(past.summed, _cut(past.one_by_one))]
    else:
        parts = _cut(setting)
    lanes, pieces = np.concatenate([part.lanes for part in parts]), Pieces.joined([part.pieces for part in parts])
    places, keys = max(part.places for part in parts), lanes @ (len(setting.intake), 1)
    reach = setting.problem.reach
    if (np.diff(keys) > 0).all() and not reach.distance:
        return CutLanes(lanes, pieces, places)
    order = np.argsort(keys)
    if reach.distance:
        order = order[np.array([not reach.is_too_far((start, end)) for start, end in lanes[order].tolist()], bool)]
    return CutLanes(lanes[order], pieces.on(order), places)


def _cut(setting: Setting) -> list[CutLanes]:
    problem, ways = setting.problem, list[PricedLanes]()
    if problem.emissions.price:
        # CO2 goes by distance, so no two lanes' slabs are alike.
        coverage = problem.coverage
        own = (lane for lane in coverage.open_lanes() if coverage.has_own_price(lane) or not coverage.matches(lane))
        ways += [OneByOne(setting, list(dict.fromkeys([*problem.lane_rows, *own]))), OnCards(setting)]
    else:
        (in_matrices, billed_higher), (listed, others) = by_matrices(setting), by_own_rows(setting)
        ways += [in_matrices, *listed, OneByOne(setting, billed_higher + others), OnCards(setting)]
        ways += [by_product_rates(setting)] if problem.tables.product_rates else []
    check_size(sum(way.count for way in ways))
    parts = [way.cut() for way in ways]
    # Rival offers that cross, and minimum charges, cut slabs into more pieces than were counted.
    check_size(sum(part.pieces.size for part in parts))
    return parts


def cost_unit(columns: list[Floats], places: int) -> float:
    """The largest that all these prices, which have so many decimals, are multiples of; 0 if that is too fine."""
    if places > 9 or max(np.abs(prices).max(initial=0) for prices in columns) * 10.0**places > 2.0**48:
        return 0.0 if places > 9 else 10.0**-places
    units = [np.gcd.reduce(np.rint(prices * 10.0**places).astype(np.int64), initial=0) for prices in columns]
    return float(np.gcd.reduce(units) or 1) / 10.0**places
