"""A shipment as it is proposed, and as it is priced."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.text.numbers import ZERO


class Consignment(NamedTuple):
    """A load to be priced. `offer` is a shipment's carrier and offer; without it the cheapest takes the load.

    `products` has the place and the units of each that it holds. A problem with one product needs none.
    `period` is the place of the one in which it leaves.
    """

    lane: Lane
    load: Decimal
    offer: tuple[str, str] | None = None
    products: tuple[tuple[int, Decimal], ...] = ()
    period: int = 0


class Held(NamedTuple):
    """The units that a site is to have after a period. The first three are places, and the site's is in `Keeping`."""

    site: int
    product: int
    period: int
    quantity: Decimal


# A plan's shipments do not say when to draw on a supply, or which demand is to go short. Its stock does.
Decision = Consignment | Held


class Content(NamedTuple):
    """One product on a shipment: its units, their `load`, what its product rate comes to, and its place in the list."""

    product: str
    quantity: Decimal
    load: Decimal
    cost: Decimal
    place: int


class Part(NamedTuple):
    """What one offer carries of a lane's load. The counts need not be whole where a history is scaled."""

    carrier: str
    offer: str
    load: Decimal
    deliveries: Decimal
    trucks: Decimal
    variable_cost: Decimal
    fixed_cost: Decimal
    co2: Decimal | None
    co2_cost: Decimal

    @property
    def price(self) -> Decimal:
        """What the offer charges for it."""
        return self.variable_cost + self.fixed_cost

    def scaled(self, load: Decimal, of: Decimal) -> "Part":
        """With every figure multiplied by `load / of`."""
        return Part._make([*self[:2], *(each and each * load / of for each in self[2:])])


@dataclass(frozen=True)
class Shipment:
    """A priced load on a lane, from the site named `source` to the one named `destination`.

    `quantity` is the load, and `lane` the two sites' places in the problem's `starts` and `ends`. `slab` counts from 1;
    it is 0 for a load that no slab takes, which has no price. `offer` names the service, and `carrier` is the card that
    priced it, or else the name of the lane's own offer. `distance` is in the problem's unit of distance; it and `days`
    are None if not known. `trucks` is 0 unless trucks are paid for.

    `fixed_cost` has the charges for slabs and trucks, and any top-up to a minimum. `variable_cost` goes by the unit,
    and includes `product_cost`, which is what the product rates come to. `products` is empty unless the problem lists
    any.

    The load goes as so many `deliveries`: equal ones, or like the destination's past shipments. Those may go by several
    offers, which `past` lists; the slab, offer and carrier are then those that carry most. `co2` is in kilograms, and
    None if it is not known. Its price is in `co2_cost` alone.

    `period` names the one in which it leaves, if any are listed. `leaves` and `arrives` are places in the problem's
    `periods`.
    """

    source: str
    destination: str
    quantity: Decimal
    slab: int
    variable_cost: Decimal
    fixed_cost: Decimal
    offer: str
    lane: Lane
    carrier: str = ""
    distance: Decimal | None = None
    trucks: int = 0
    products: tuple[Content, ...] = ()
    product_cost: Decimal = ZERO
    days: Decimal | None = None
    deliveries: Decimal = Decimal(1)
    co2: Decimal | None = None
    co2_cost: Decimal = ZERO
    past: tuple[Part, ...] = ()
    period: str = ""
    leaves: int = 0
    arrives: int = 0

    @property
    def parts(self) -> tuple[Part, ...]:
        """What each offer carries of it. Only past shipments go by more than one."""
        counts, variable = (
            (self.quantity, self.deliveries, Decimal(self.trucks)),
            self.variable_cost - self.product_cost,
        )
        return self.past or (
            Part(self.carrier, self.offer, *counts, variable, self.fixed_cost, self.co2, self.co2_cost),
        )

    @property
    def cost(self) -> Decimal:
        """Its whole freight: `variable_cost` and `fixed_cost`, without the price of CO2."""
        return self.variable_cost + self.fixed_cost

    @property
    def price(self) -> Decimal:
        """What the offer charges, which is the `cost` without product rates."""
        return self.cost - self.product_cost

    @property
    def units(self) -> tuple[tuple[int, Decimal], ...]:
        """The place and the units of each product, also where there is only the one that has no name."""
        return tuple((each.place, each.quantity) for each in self.products) or ((0, self.quantity),)

    @property
    def consignment(self) -> Consignment:
        """What gives this shipment again when it is priced."""
        offer = (self.carrier, self.offer) if self.slab else None
        return Consignment(self.lane, self.quantity, offer, self.units if self.products else (), self.leaves)


@dataclass(frozen=True)
class Unmet:
    """Demand that is not delivered, and its shortage `cost`. `quantity` is in units, each of which has that `size`."""

    destination: str
    quantity: Decimal
    cost: Decimal
    product: str = ""
    size: Decimal = Decimal(1)
    period: str = ""

    @property
    def load(self) -> Decimal:
        """The quantity as a load."""
        return self.quantity * self.size


@dataclass(frozen=True)
class Stock:
    """The units of a product that a site has after a period, their `load`, and the `cost` of holding them."""

    site: str
    product: str
    period: str
    quantity: Decimal
    load: Decimal
    cost: Decimal
    held: Held
