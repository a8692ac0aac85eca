"""What a load costs on a lane, in exact arithmetic and in the planner's terms."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.text.numbers import NO_LIMIT, ONE, ZERO, decimals, quantity_text


class Band(NamedTuple):
    """The loads of a slab: more than `above`, at least `start`, at most `upper`. `start` is 0 but after a gap."""

    above: Decimal
    start: Decimal
    upper: Decimal

    def holds(self, load: Decimal) -> bool:
        return self.above < load <= self.upper and load >= self.start

    def __str__(self) -> str:
        if self.start:
            first = quantity_text(self.start)
            return f"from {first}" if self.upper == NO_LIMIT else f"{first} to {quantity_text(self.upper)}"
        parts = [f"over {quantity_text(self.above)}"] if self.above else []
        parts += [f"up to {quantity_text(self.upper)}"] if self.upper != NO_LIMIT else []
        return " ".join(parts) or "any load"


def read_bands(bounds: Sequence[tuple[str, str]]) -> list[Band]:
    """Turn sorted From and To texts into bands.

    A slab follows on without a gap when its From is within one last digit of the To before it:
    `100, 101` and `99.99, 100` do; `100, 150` does not.
    """
    bands = []
    above = ZERO
    for start_text, upper_text in bounds:
        start = Decimal(start_text) if start_text else ZERO
        if start - above <= ONE and start - above <= ONE.scaleb(-max(decimals(start), decimals(above))):
            start = ZERO
        upper = Decimal(upper_text) if upper_text else NO_LIMIT
        bands.append(Band(above, start, upper))
        above = upper
    return bands


class Slab(NamedTuple):
    band: Band
    fixed: Decimal
    rate: Decimal
    minimum: Decimal = ZERO


class Price(NamedTuple):
    """`fixed` holds slab charges, truck charges and any top-up to a minimum charge. `slab` counts from 1."""

    variable: Decimal
    fixed: Decimal
    slab: int
    offer: str = ""

    @property
    def total(self) -> Decimal:
        return self.variable + self.fixed


class Offer(NamedTuple):
    """One way to price a lane, such as one carrier's service."""

    slabs: tuple[Slab, ...]
    added: bool = True
    marginal: bool = False
    name: str = ""
    truck_size: Decimal = ZERO
    truck_charge: Decimal = ZERO
    min_load: Decimal = ZERO
    max_load: Decimal = NO_LIMIT

    def price(self, load: Decimal) -> Price | None:
        index = next((index for index, slab in enumerate(self.slabs) if slab.band.holds(load)), None)
        if index is None or not self.min_load <= load <= self.max_load:
            return None
        reached, slab = self.slabs[: index + 1], self.slabs[index]
        fixed = sum((each.fixed for each in reached), ZERO) if self.added else slab.fixed
        if self.marginal:
            variable = sum((each.rate * (min(load, each.band.upper) - each.band.above) for each in reached), ZERO)
        else:
            variable = slab.rate * load
        if self.truck_size:
            full, rest = divmod(load, self.truck_size)
            fixed += self.truck_charge * (full + (1 if rest else 0))
        if slab.minimum:
            fixed = max(fixed, slab.minimum - variable)
        return Price(variable, fixed, index + 1, self.name)


class Tariff(NamedTuple):
    """A lane's offers. A load pays the cheapest that takes it; with no offers the lane is closed."""

    offers: tuple[Offer, ...] = ()

    def price(self, load: Decimal) -> Price | None:
        """None when no offer takes this load."""
        if not load:
            return Price(ZERO, ZERO, 0)
        prices = [price for offer in self.offers if (price := offer.price(load))]
        return min(prices, key=lambda price: price.total, default=None)
