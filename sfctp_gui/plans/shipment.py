"""A shipment as it is proposed, and as it is priced."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.text.numbers import ZERO


class Consignment(NamedTuple):
    """A load to be priced. `offer` is a shipment's carrier and offer; without it the cheapest takes the load.

    `products` has the place and the units of each that it holds. A problem with one product needs none.
    """

    lane: Lane
    load: Decimal
    offer: tuple[str, str] | None = None
    products: tuple[tuple[int, Decimal], ...] = ()


class Content(NamedTuple):
    """One product on a shipment: its units, their `load`, what its product rate comes to, and its place in the list."""

    product: str
    quantity: Decimal
    load: Decimal
    cost: Decimal
    place: int


@dataclass(frozen=True)
class Shipment:
    """A load on a lane. `slab` counts from 1; it is 0 for a load that no slab takes, which has no price.

    `carrier` is the card that priced it, or else the name of the lane's own offer. `distance` is in the problem's unit
    of distance, if it is known, and `trucks` is 0 unless trucks are paid for. `products` is empty unless the problem
    lists products. `variable_cost` includes `product_cost`, which is what the product rates come to.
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

    @property
    def cost(self) -> Decimal:
        return self.variable_cost + self.fixed_cost

    @property
    def price(self) -> Decimal:
        """What the offer charges."""
        return self.cost - self.product_cost

    @property
    def units(self) -> tuple[tuple[int, Decimal], ...]:
        """The place and the units of each product, also where there is only the one that has no name."""
        return tuple((each.place, each.quantity) for each in self.products) or ((0, self.quantity),)

    @property
    def consignment(self) -> Consignment:
        """What gives this shipment again when it is priced."""
        offer = (self.carrier, self.offer) if self.slab else None
        return Consignment(self.lane, self.quantity, offer, self.units if self.products else ())


@dataclass(frozen=True)
class Unmet:
    """`quantity` is in units of the product, each of which has that `size`."""

    destination: str
    quantity: Decimal
    cost: Decimal
    product: str = ""
    size: Decimal = Decimal(1)

    @property
    def load(self) -> Decimal:
        return self.quantity * self.size
