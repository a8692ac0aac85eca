"""What a load costs on a lane, in exact arithmetic and in the planner's terms."""

from decimal import Context, Decimal
from operator import attrgetter
from typing import NamedTuple

from sfctp_gui.inputs.bands import Band
from sfctp_gui.text.numbers import NO_LIMIT, ONE, ZERO, to_text

ANY_LOAD = Band(ZERO, ZERO, NO_LIMIT)
_TRIMMED = Context(prec=22)


class Slab(NamedTuple):
    """`first` is the load that a smaller one may be billed as."""

    band: Band
    fixed: Decimal
    rate: Decimal
    minimum: Decimal = ZERO
    first: Decimal = ZERO


def trimmed(value: Decimal) -> Decimal:
    """Without the last digits, which are wrong where a share that does not end was multiplied or added up again."""
    if (short := _TRIMMED.plus(value)) == value:
        return value
    return Decimal(to_text(short))


def first_load(band: Band, start: str, step: Decimal) -> Decimal:
    """The slab's From, as the carrier writes it; without one of its own, the next unit or step past the break."""
    if start and (band.start or Decimal(start) > band.above):
        return Decimal(start)
    return min(band.above + min(step, ONE), band.upper)


class Footprint(NamedTuple):
    """The kilograms of CO2 for each unit of load and for each truck, and the price of a kilogram."""

    a_unit: Decimal
    a_truck: Decimal
    price: Decimal


class Price(NamedTuple):
    """`fixed` holds slab charges, truck charges and any `top_up` to a minimum charge. `slab` counts from 1.

    Both parts include their share of the `surcharge`. `billed` is the larger load that is paid for, if one is.
    With several deliveries, it and `slab` are of each, and the rest is of them all. `co2` is in kilograms, if it is
    known. No carrier is paid its cost, so that is no part of the `total`.
    """

    variable: Decimal
    fixed: Decimal
    slab: int
    offer: str = ""
    card: str = ""
    trucks: int = 0
    billed: Decimal | None = None
    top_up: Decimal = ZERO
    surcharge: Decimal = ZERO
    co2: Decimal | None = None
    co2_cost: Decimal = ZERO

    @property
    def total(self) -> Decimal:
        """What the carrier is paid."""
        return self.variable + self.fixed

    @property
    def with_co2(self) -> Decimal:
        """What offers are compared by."""
        return self.variable + self.fixed + self.co2_cost

    def times(self, count: int) -> "Price":
        """For so many equal shipments."""
        variable, fixed, top_up, surcharge = (
            trimmed(each * count) for each in (self.variable, self.fixed, self.top_up, self.surcharge)
        )
        return self._replace(
            variable=variable, fixed=fixed, top_up=top_up, surcharge=surcharge, trucks=self.trucks * count
        )


class Offer(NamedTuple):
    """One way to price a lane, such as one carrier's service. `surcharge` is in percent."""

    slabs: tuple[Slab, ...]
    added: bool = True
    marginal: bool = False
    name: str = ""
    truck_size: Decimal = ZERO
    truck_charge: Decimal = ZERO
    min_load: Decimal = ZERO
    max_load: Decimal = NO_LIMIT
    next_break: bool = False
    surcharge: Decimal = ZERO
    # The card that makes it, if one does, and that card's row.
    card: str = ""
    card_row: int = 0
    days: Decimal | None = None
    # A load goes as so many equal shipments.
    deliveries: int = 1
    footprint: Footprint | None = None

    @property
    def key(self) -> tuple[str, str]:
        """The carrier and offer of a shipment that goes by it, which no other offer of its lane has."""
        return self.card or self.name, self.name

    @property
    def is_a_rate(self) -> bool:
        """Whether it takes any load, at one price for each unit."""
        (slab, *others), is_open = self.slabs, self.max_load == NO_LIMIT
        return is_open and not others and slab.band.upper == NO_LIMIT and not (slab.fixed or slab.minimum)

    @property
    def least_price(self) -> Decimal:
        """No load costs less."""
        if any(slab.fixed < 0 for slab in self.slabs):
            return -NO_LIMIT
        truck = self.truck_charge if self.truck_size else ZERO
        return max(truck, min(slab.minimum for slab in self.slabs)) * (1 + self.surcharge / 100)

    def takes(self, load: Decimal) -> bool:
        """As one shipment."""
        return self.min_load <= load <= self.max_load and any(slab.band.holds(load) for slab in self.slabs)

    def price(self, load: Decimal, at_breaks: dict[int, Price | None] | None = None) -> Price | None:
        """None if it takes no such load. To price many, pass the same `at_breaks`, a cache of the higher slabs."""
        share = load / self.deliveries if self.deliveries > 1 else load
        if (price := self._of_one(share, {} if at_breaks is None else at_breaks)) is None:
            return None
        price = price.times(self.deliveries) if self.deliveries > 1 else price
        if self.footprint is None:
            return price
        co2 = self.footprint.a_unit * load + self.footprint.a_truck * price.trucks
        return Price._make((*price[:-2], co2, co2 * self.footprint.price))

    def _of_one(self, load: Decimal, at_breaks: dict[int, Price | None]) -> Price | None:
        index = next((index for index, slab in enumerate(self.slabs) if slab.band.holds(load)), None)
        if index is None or not self.min_load <= load <= self.max_load:
            return None
        price = self._in_slab(index, load)
        if self.next_break:
            if index not in at_breaks:
                higher = enumerate(self.slabs[index + 1 :], index + 1)
                billed = (self._in_slab(at, slab.first)._replace(billed=slab.first) for at, slab in higher)
                at_breaks[index] = min(billed, key=attrgetter("total"), default=None)
            price = other if (other := at_breaks[index]) and other.total < price.total else price
        if not self.surcharge:
            return price
        share = self.surcharge / 100
        variable, fixed = price.variable * (1 + share), price.fixed * (1 + share)
        return price._replace(variable=variable, fixed=fixed, surcharge=price.total * share)

    def _in_slab(self, index: int, load: Decimal) -> Price:
        reached, slab, trucks = self.slabs[: index + 1], self.slabs[index], 0
        fixed = sum([each.fixed for each in reached], ZERO) if self.added else slab.fixed
        if self.marginal:
            variable = sum((each.rate * (min(load, each.band.upper) - each.band.above) for each in reached), ZERO)
        else:
            variable = slab.rate * load
        if self.truck_size:
            full, rest = divmod(load, self.truck_size)
            trucks = int(full) + (1 if rest else 0)
            fixed += self.truck_charge * trucks
        top_up = max(ZERO, slab.minimum - variable - fixed) if slab.minimum else ZERO
        return Price(variable, fixed + top_up, index + 1, self.name, self.card, trucks, None, top_up)


class Tariff(NamedTuple):
    """A lane's offers. A load pays the cheapest that takes it; with no offers the lane is closed."""

    offers: tuple[Offer, ...] = ()

    def price(self, load: Decimal) -> Price | None:
        """That of the cheapest offer. None when no offer takes this load."""
        if not load:
            return Price(ZERO, ZERO, 0)
        prices = [price for offer in self.offers if (price := offer.price(load))]
        return min(prices, key=lambda price: price.with_co2, default=None)

    def cheapest(self, load: Decimal) -> Offer | None:
        """The offer that this load goes by."""
        totals = [(price.with_co2, at) for at, offer in enumerate(self.offers) if (price := offer.price(load))]
        return self.offers[min(totals)[1]] if totals else None
