"""Price past shipments on a lane, one by one and exactly."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import lru_cache
from operator import attrgetter, mul
from typing import Any, NamedTuple

from sfctp_gui.inputs.history import Sizes, total_of
from sfctp_gui.plans.shipment import Part
from sfctp_gui.plans.tariff import Price, Tariff
from sfctp_gui.text.numbers import NO_LIMIT, ZERO


class PricedPast(NamedTuple):
    """Some past shipments, whose loads come to `load`. `parts` has those of each offer, the largest first.

    `slab` is the one that carries most. `refused` has the loads that no offer takes, which the parts lack.
    """

    load: Decimal
    parts: tuple[Part, ...]
    slab: int
    refused: tuple[Decimal, ...]

    def parts_for(self, load: Decimal) -> tuple[Part, ...]:
        """Another load takes more or fewer shipments of the same sizes."""
        return self.parts if load == self.load else tuple(part.scaled(load, self.load) for part in self.parts)


def price_past(tariff: Tariff, sizes: Sizes) -> PricedPast:
    """Each goes by the cheapest offer that takes it."""
    prices = dict(zip(sizes, map(price_of(tariff), sizes), strict=True))
    by_offer, by_slab = defaultdict[tuple[str, str], list[Decimal]](list), defaultdict[int, Decimal](Decimal)
    for load, price in prices.items():
        if price:
            by_offer[price.card or price.offer, price.offer].append(load)
            by_slab[price.slab] += load * sizes[load]
    parts = (
        _part(key, loads, [sizes[each] for each in loads], [prices[each] for each in loads])
        for key, loads in by_offer.items()
    )
    in_order, refused = sorted(parts, key=lambda part: -part.load), (load for load in prices if not prices[load])
    return PricedPast(
        total_of(sizes), tuple(in_order), max(by_slab, key=by_slab.__getitem__, default=0), tuple(refused)
    )


def _part(key: tuple[str, str], loads: list[Decimal], counts: list[int], prices: list[Any]) -> Part:
    def total(values: Iterable[Decimal]) -> Decimal:
        return sum(map(mul, values, counts), ZERO)

    def of(field: str) -> Decimal:
        return total(map(attrgetter(field), prices))

    co2 = None if prices[0].co2 is None else of("co2")
    return Part(
        *key, total(loads), Decimal(sum(counts)), of("trucks"), of("variable"), of("fixed"), co2, of("co2_cost")
    )


@lru_cache(maxsize=32)
def price_of(tariff: Tariff) -> Callable[[Decimal], Price | None]:
    """As `Tariff.price`, for many loads. Many lanes have the same tariff, and many shipments the same load."""
    offers = sorted((offer.least_price, at, offer, dict[int, Price | None]()) for at, offer in enumerate(tariff.offers))

    @lru_cache(maxsize=1 << 13)
    def cheapest(load: Decimal) -> Price | None:
        best, rank = None, (NO_LIMIT, 0)
        for least, at, offer, at_breaks in offers:
            if least > rank[0]:
                break
            if (price := offer.price(load, at_breaks)) and (own := (price.with_co2, at)) < rank:
                best, rank = price, own
        return best if load else tariff.price(load)

    return cheapest
