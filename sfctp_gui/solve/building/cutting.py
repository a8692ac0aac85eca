"""Cut an offer into sorted pieces, each a run of loads on which the price is a straight line."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import NamedTuple

from sfctp_gui.inputs.bands import Band
from sfctp_gui.inputs.lanes import TERMS
from sfctp_gui.plans.tariff import Offer, Slab
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import NO_LIMIT, ZERO

MAX_TRUCKS = 5000
_ROUNDED_DOWN = Context(prec=9, rounding=ROUND_FLOOR)


class Piece(NamedTuple):
    """Loads of `low` to `high` steps cost `fixed + rate * steps`, and pay for `trucks + trucks_a_step * steps`."""

    low: int
    high: int
    fixed: Decimal
    rate: Decimal
    trucks: int = 0
    trucks_a_step: int | Decimal = 0

    def cost(self, steps: int) -> Decimal:
        return self.fixed + self.rate * steps

    def between(self, low: int, high: int) -> list["Piece"]:
        """Its part within these loads, or an empty list."""
        low, high = max(low, self.low), min(high, self.high)
        return [Piece(low, high, *self[2:])] if low <= high else []


def steps_down(quantity: Decimal, step: Decimal, cap: int) -> int:
    """The whole steps that fit in the quantity, and no more than `cap`."""
    return cap if quantity == NO_LIMIT else min(cap, int((quantity / step).to_integral_value(ROUND_FLOOR)))


def steps_up(quantity: Decimal, step: Decimal) -> int:
    """The fewest whole steps that hold the quantity."""
    return int((quantity / step).to_integral_value(ROUND_CEILING))


def band_steps(band: Band, step: Decimal, cap: int) -> tuple[int, int]:
    """The first and last load of a slab, in steps. The first is beyond the last where there is none."""
    return max(steps_down(band.above, step, cap) + 1, steps_up(band.start, step)), steps_down(band.upper, step, cap)


def band_times(band: Band, count: int) -> Band:
    """The band for the sum of so many equal shipments."""
    return Band._make(edge * count for edge in band)


def as_one_shipment(offer: Offer) -> Offer:
    """An offer for n equal deliveries, as one for their sum: its loads, trucks and charges are n times as large."""
    if (count := offer.deliveries) == 1:
        return offer
    slabs = (
        Slab(band_times(band, count), fixed * count, rate, minimum * count, first * count)
        for band, fixed, rate, minimum, first in offer.slabs
    )
    terms = {name: getattr(offer, name) * count for name in TERMS}
    return offer._replace(slabs=tuple(slabs), deliveries=1, **terms)


def offer_pieces(
    offer: Offer, step: Decimal, cap: int, counts_trucks: bool = False, most_trucks: int | None = None
) -> Iterator[Piece]:
    """The price of every load from 1 to `cap` steps that the offer takes. `counts_trucks` even if they are free.

    Past `most_trucks`, a load pays only its share of full trucks.
    """
    count, offer = offer.deliveries, as_one_shipment(offer)
    offer = offer if offer.truck_charge or counts_trucks else offer._replace(truck_size=ZERO)
    least, most = steps_up(offer.min_load, step), steps_down(offer.max_load, step, cap)
    fixed_parts, factor = _fixed_parts(offer), 1 + offer.surcharge / 100
    for slab, fixed, ceiling in zip(offer.slabs, fixed_parts, _ceilings(offer, fixed_parts), strict=True):
        for whole in Piece(*band_steps(slab.band, step, cap), fixed, slab.rate * step).between(least, most):
            for by_truck in _by_truck(whole, offer, step, most_trucks):
                for raised in _at_least(by_truck, slab.minimum):
                    for low, high, charge, rate, trucks, a_step in _at_most(raised, *ceiling):
                        yield Piece(low, high, charge * factor, rate * factor, trucks * count, a_step * count)


def pools(offer: Offer) -> bool:
    """A charge, a minimum and started trucks are each paid no more for two loads together than apart."""
    (slab, *others), is_whole = offer.slabs, offer.max_load == NO_LIMIT
    return is_whole and not others and slab.band.upper == NO_LIMIT and slab.fixed >= 0


def _fixed_parts(offer: Offer) -> list[Decimal]:
    """For each slab, what a load in it pays besides the slab's rate on all of it, and trucks."""
    parts, charges, below = [], ZERO, ZERO
    for slab in offer.slabs:
        charges = slab.fixed + (charges if offer.added else ZERO)
        parts.append(charges + (below - slab.rate * slab.band.above if offer.marginal else ZERO))
        if offer.marginal and slab.band.upper != NO_LIMIT:
            below += slab.rate * (slab.band.upper - slab.band.above)
    return parts


def _ceilings(offer: Offer, fixed_parts: list[Decimal]) -> list[tuple[Decimal, int]]:
    """By slab, where a load may be billed as a higher one's first: the least that that costs, and its trucks."""
    ceilings = [(NO_LIMIT, 0)]
    if not offer.next_break:
        return ceilings * len(offer.slabs)
    for slab, fixed in zip(offer.slabs[:0:-1], fixed_parts[:0:-1], strict=True):
        trucks = steps_up(slab.first, offer.truck_size) if offer.truck_size else 0
        cost = fixed + slab.rate * slab.first + offer.truck_charge * trucks
        ceilings.append(min(ceilings[-1], (max(cost, slab.minimum) if slab.minimum else cost, trucks)))
    return ceilings[::-1]


def _by_truck(piece: Piece, offer: Offer, step: Decimal, most: int | None) -> Iterator[Piece]:
    size, charge = offer.truck_size, offer.truck_charge
    if not size:
        yield piece
    elif not step % size:
        yield piece._replace(rate=piece.rate + charge * (step / size), trucks_a_step=int(step / size))
    elif most and piece.high > (last := steps_down(most * size, step, piece.high)):
        for counted in piece.between(piece.low, last):
            yield from _by_truck(counted, offer, step, None)
        share = _ROUNDED_DOWN.divide(step, size)
        yield piece._replace(low=max(piece.low, last + 1), rate=piece.rate + charge * share, trucks_a_step=share)
    elif (piece.high - piece.low) * step > MAX_TRUCKS * max(size, step):
        cause = f"a truck size of {size} means over {MAX_TRUCKS:,} trucks on one lane"
        raise InputError(f"{offer.card or 'Lanes'}: {cause}. Use a rate.")
    else:
        low = piece.low
        while low <= piece.high:
            trucks = steps_up(low * step, size)
            high = steps_down(trucks * size, step, piece.high)
            yield Piece(low, high, piece.fixed + charge * trucks, piece.rate, trucks)
            low = high + 1


def _at_least(piece: Piece, minimum: Decimal) -> list[Piece]:
    if not minimum or piece.cost(piece.low) >= minimum:
        return [piece]
    last = steps_down(minimum - piece.fixed, piece.rate, piece.high) if piece.rate else piece.high
    return [piece._replace(high=last, fixed=minimum, rate=ZERO), *piece.between(last + 1, piece.high)]


def _at_most(piece: Piece, ceiling: Decimal, trucks: int) -> list[Piece]:
    if piece.cost(piece.high) <= ceiling:
        return [piece]
    last = steps_down(ceiling - piece.fixed, piece.rate, piece.high) if piece.rate else 0
    return [*piece.between(piece.low, last), Piece(max(last + 1, piece.low), piece.high, ceiling, ZERO, trucks)]
