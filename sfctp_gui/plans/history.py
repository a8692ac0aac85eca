"""Price past shipments on a lane, one by one and exactly."""

from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from sfctp_gui.inputs.history import Sizes, total_of
from sfctp_gui.plans.shipment import Part
from sfctp_gui.plans.tariff import Price, Tariff
from sfctp_gui.text.numbers import ZERO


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
    sums: dict[tuple[str, str], list[Decimal]] = defaultdict(lambda: [ZERO] * 7)
    by_slab, refused, uncounted = defaultdict[int, Decimal](Decimal), [], set()
    pricing = price_of(tariff)
    for load, count in sizes.items():
        if (price := pricing(load)) is None:
            refused.append(load)
            continue
        own = sums[key := (price.card or price.offer, price.offer)]
        amounts = load, 1, price.trucks, price.variable, price.fixed, price.co2 or 0, price.co2_cost
        own[:] = [total + amount * count for total, amount in zip(own, amounts, strict=True)]
        by_slab[price.slab] += load * count
        if price.co2 is None:
            uncounted.add(key)
    parts = (Part._make([*key, *own[:5], None if key in uncounted else own[5], own[6]]) for key, own in sums.items())
    in_order = tuple(sorted(parts, key=lambda part: -part.load))
    return PricedPast(total_of(sizes), in_order, max(by_slab, key=by_slab.__getitem__, default=0), tuple(refused))


@lru_cache(maxsize=32)
def price_of(tariff: Tariff) -> Callable[[Decimal], Price | None]:
    """Many lanes have the same tariff, and many shipments the same load."""
    return lru_cache(maxsize=1 << 13)(tariff.price)
