"""Count the pieces that a problem would have, so that one too large is refused before any is made."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.tariff import Offer
from sfctp_gui.solve.building.cutting import as_one_shipment
from sfctp_gui.solve.building.lanes import Setting
from sfctp_gui.solve.network.arrays import Floats, Index, Ints
from sfctp_gui.text.errors import InputError

MAX_PIECES = 6_000_000


def check_size(pieces: int) -> None:
    """Raises an `InputError` that says how to shrink a problem with too many pieces."""
    if pieces > MAX_PIECES:
        raise InputError(
            f"The lanes have {pieces:,} slabs and trucks in all; the limit is {MAX_PIECES:,}. Plan a region at a time, "
            "close lanes that would never be used (on a card, remove the longest distances), or use fewer slabs, or a "
            "rate in place of small trucks."
        )


class _Breaks(NamedTuple):
    """What of an offer makes pieces, whatever its prices. `truck` is infinite where trucks make none."""

    slabs: tuple[float, ...]
    most: float
    truck: float

    @classmethod
    def of(cls, offer: Offer, step: float) -> "_Breaks":
        offer = as_one_shipment(offer)
        truck = float(offer.truck_size) if offer.truck_charge and offer.truck_size > step else np.inf
        most = float(min(offer.max_load, offer.slabs[-1].band.upper))
        return cls(tuple(float(slab.band.above) for slab in offer.slabs), most, truck)

    def reached(self, loads: Floats, most_trucks: int | None) -> Floats:
        loads = np.minimum(loads, self.most)
        return np.searchsorted(self.slabs, loads) + np.ceil(loads / self.truck).clip(1, most_trucks) - 1


def count_on_offers(setting: Setting, offers: Sequence[Offer], lane: Ints, offer: Ints, caps: Ints) -> int:
    """The slabs and trucks that each lane's cap reaches, on the one of its offers that has most."""
    kinds, step = dict[_Breaks, int](), float(setting.step)
    kind = np.array([kinds.setdefault(_Breaks.of(each, step), len(kinds)) for each in offers], np.int64)
    by_kind, most = Index.by(kind[offer], len(kinds)), np.zeros(len(caps))
    for breaks, at in kinds.items():
        lanes = lane[by_kind.of(at)]
        most[lanes] = np.maximum(most[lanes], breaks.reached(caps[lanes].astype(float) * step, setting.most_trucks))
    return int(most.sum())


def count_on_lane(setting: Setting, lane: Lane, cap: int) -> float:
    """Roughly. For a lane with a price of its own it goes by the rows, which is far quicker than by the tariff."""
    problem, step, most = setting.problem, float(setting.step), setting.most_trucks
    if not problem.coverage.has_own_price(lane):
        counts = (
            _Breaks.of(offer, step).reached(np.array([cap * step]), most) for offer in problem.tariff(lane).offers
        )
        return max((float(count[0]) for count in counts), default=0)
    rows, load = (
        [problem.tables.lanes[at] for at in problem.lane_rows.get(lane, ())],
        cap * step / problem.deliveries[lane[1]],
    )
    by_truck = next((row for row in rows if row.truck_size and float(row.truck_size) > step), None)
    trucks = min(load, float(by_truck.max_load or "inf")) / float(by_truck.truck_size) if by_truck else 0
    shared = problem.bands if not any(row.is_slab for row in rows) else ()
    return max(min(trucks, most or trucks), 1, sum(band.above < load for band in shared))
