"""Lanes that have only slabs, each with a charge and a rate. Those with the same slabs are cut together, in arrays."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain
from operator import attrgetter, itemgetter

import numpy as np

from sfctp_gui.inputs.bands import Band, read_bands
from sfctp_gui.inputs.lanes import TERMS, Lane, group_offers
from sfctp_gui.inputs.matrix import Grid, filled_in, used_rows
from sfctp_gui.inputs.rows import LaneRow
from sfctp_gui.plans.tariff import ANY_LOAD
from sfctp_gui.solve.building.cutting import band_steps, band_times
from sfctp_gui.solve.building.lanes import CutLanes, Setting, as_array
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints
from sfctp_gui.solve.network.pieces import Booking, Pieces
from sfctp_gui.text.numbers import decimals

# Fewer lanes with the same slabs are cut as quickly one by one.
FEWEST_TOGETHER = 50
_MORE_THAN_SLABS = attrgetter("minimum", *TERMS)


class Staircases:
    """`rates` and `charges` have a row for each lane and a column for each band. `places` are their decimals."""

    def __init__(
        self,
        setting: Setting,
        lanes: Ints,
        bands: Sequence[Band],
        rates: Floats,
        charges: Floats,
        places: int,
        offer: str,
    ) -> None:
        if setting.ends is not None:
            is_wanted = setting.ends[lanes[:, 1]]
            lanes, rates, charges = lanes[is_wanted], rates[is_wanted], charges[is_wanted]
        problem, self._caps = setting.problem, setting.caps(lanes)
        most, factor = int(self._caps.max(initial=0)), 1 + Decimal(problem.tables.surcharge or 0) / 100
        # Lanes with the same number of deliveries are of a kind, and have the same steps.
        counts, kind = np.unique(problem.deliveries, return_inverse=True)
        self._lanes, self._places, self._kind = lanes, places + decimals(factor), kind[lanes[:, 1]]
        self._bookings = np.array([setting.number(Booking("", offer, deliveries=n)) for n in counts.tolist()], np.int32)
        self._charges, self._rates = (
            charges * float(factor) * counts[self._kind, None],
            rates * float(setting.step * factor),
        )
        steps = [[band_steps(band_times(band, n), setting.step, most) for band in bands] for n in counts.tolist()]
        lows, highs = np.moveaxis(np.array(steps, object), 2, 0)
        self._lows, self._highs = np.minimum(lows, most + 1).astype(np.int64), highs.astype(np.int64)
        reached = np.where(self._lows <= self._highs, self._lows, most + 1)
        self.count = sum(int(np.count_nonzero(low[self._kind] <= self._caps)) for low in reached.T)

    def cut(self) -> CutLanes:
        highs = np.minimum(self._highs[self._kind], self._caps[:, None])
        lane, slab = np.nonzero(self._lows[self._kind] <= highs)
        rate = np.broadcast_to(self._rates, highs.shape)[lane, slab]
        start, kind = np.searchsorted(lane, np.arange(len(highs) + 1)), self._kind[lane]
        low, booking = self._lows[kind, slab], self._bookings[kind]
        pieces = Pieces(start, low, highs[lane, slab], self._charges[lane, slab], rate, booking)
        return CutLanes(self._lanes, pieces, self._places if len(lane) else 0)


def by_matrices(setting: Setting) -> tuple[Staircases, list[Lane]]:
    """The lanes that the matrices alone price; and those left out, as they may be billed at the next break."""
    problem, tables = setting.problem, setting.problem.tables
    ends = {row: list(map(itemgetter(0), filled_in(cells))) for row, cells in used_rows(tables.unit_costs)}
    starts, width = np.repeat(np.array(list(ends), np.int64), list(map(len, ends.values()))), len(problem.ends)
    lanes = np.column_stack([starts, np.fromiter(chain.from_iterable(ends.values()), np.int64)])
    taken = as_array([*problem.lane_rows, *tables.lanes_to_itself] if ends else [])
    is_plain = ~np.isin(lanes @ (width, 1), taken @ (width, 1))

    def prices(grid: Grid) -> tuple[Floats, int]:
        return _numbers(chain.from_iterable(map(grid[row].__getitem__, own) for row, own in ends.items()))

    (rates, rate_places), by_slab = prices(tables.unit_costs), list(map(prices, tables.fixed_costs))
    charges = _in_all(setting, np.stack([each for each, _ in by_slab] or [0 * rates], axis=1))
    falls: Flags = is_plain & (np.diff(charges, axis=1) < 0).any(axis=1) & bool(tables.next_break)
    is_plain &= ~falls
    places = max([rate_places + decimals(setting.step), *(count for _, count in by_slab)])
    plain = Staircases(setting, lanes[is_plain], problem.bands, rates[is_plain, None], charges[is_plain], places, "")
    return plain, [(start, end) for start, end in lanes[falls].tolist()]


def by_product_rates(setting: Setting) -> Staircases:
    """The lanes that have no other price, and so carry any load for nothing."""
    problem, coverage = setting.problem, setting.problem.coverage
    unlisted = (lane for lane in problem.goods.rates if lane not in problem.lane_rows)
    lanes = as_array(lane for lane in unlisted if not coverage.has_own_price(lane) and not coverage.matches(lane))
    return Staircases(setting, lanes, [ANY_LOAD], np.zeros((len(lanes), 1)), np.zeros((len(lanes), 1)), 0, "")


def by_own_rows(setting: Setting) -> tuple[list[Staircases], list[Lane]]:
    """The lanes in Lanes that have one offer, with nothing but slabs like those of many others; and all the rest."""
    problem, tables = setting.problem, setting.problem.tables
    if tables.next_break or tables.rates == "marginal" or len(problem.lane_rows) < FEWEST_TOGETHER:
        return [], list(problem.lane_rows)
    # A row without its prices. One with a discount is left to exact arithmetic, as the sum of its charges may cancel.
    outlines = [
        None
        if any(_MORE_THAN_SLABS(row)) or row.fixed.startswith("-") or ((row.days or row.period) and problem.reach.days)
        else (row.offer, row.start, row.upper, row.rate and "1", row.fixed and "1")
        for row in tables.lanes
    ]
    alike: dict[tuple[tuple[str, ...] | None, ...], list[Lane]] = {}
    for lane, rows in problem.lane_rows.items():
        has_unit_cost = tables.unit_costs[lane[0]][lane[1]]
        alike.setdefault((None,) if has_unit_cost else tuple(map(outlines.__getitem__, rows)), []).append(lane)
    found, rest = list[Staircases](), list[Lane]()
    for outline, lanes in alike.items():
        if len(lanes) >= FEWEST_TOGETHER and (plain := _with_same_slabs(setting, outline, lanes)):
            found.append(plain)
        else:
            rest += lanes
    return found, rest


def _with_same_slabs(
    setting: Setting, outline: Sequence[tuple[str, ...] | None], lanes: list[Lane]
) -> Staircases | None:
    problem = setting.problem
    offer, *others = group_offers([(at, LaneRow("", "", *row)) for at, row in enumerate(outline) if row])
    if others or len(offer.slabs) < len(outline):
        return None
    slabs = offer.sorted_slabs()
    rows = [problem.tables.lanes[problem.lane_rows[lane][at]] for lane in lanes for at, _ in slabs]
    (rates, rate_places), (charges, places) = (_numbers(map(attrgetter(field), rows)) for field in ("rate", "fixed"))
    bands, shape = read_bands([(row.start, row.upper) for _, row in slabs]), (len(lanes), len(slabs))
    places, charges = max(rate_places + decimals(setting.step), places), _in_all(setting, charges.reshape(shape))
    return Staircases(setting, as_array(lanes), bands, rates.reshape(shape), charges, places, offer.name)


def _numbers(texts: Iterable[str]) -> tuple[Floats, int]:
    """An empty cell is 0. Also gives the most decimals that any has."""
    cells = list(texts)
    values = {text: float(text or 0) for text in set(cells)}
    places = max((len(text.partition(".")[2]) for text in values), default=0)
    return np.fromiter(map(values.__getitem__, cells), float, len(cells)), places


def _in_all(setting: Setting, charges: Floats) -> Floats:
    """What a load in each slab pays."""
    return charges if setting.problem.tables.charges == "total" else charges.cumsum(axis=1)
