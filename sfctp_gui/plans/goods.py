"""What each site has and needs of each product. A problem that lists no products has one, of size 1 and no name."""

from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.tables import DESTINATIONS, PRODUCTS, SOURCES, Tables, name_key
from sfctp_gui.text.numbers import NO_LIMIT, ONE, ZERO


class Product(NamedTuple):
    name: str
    size: Decimal
    description: str = ""


class Supply(NamedTuple):
    """In units of the product, as a `Demand` is. The cost is for each unit that is taken."""

    least: Decimal = ZERO
    most: Decimal = NO_LIMIT
    cost: Decimal = ZERO


class Demand(NamedTuple):
    """`shortage_cost` is None where it must be met."""

    quantity: Decimal
    shortage_cost: Decimal | None


class Goods:
    """For valid tables. A product is its place in `products`, and a site its place in a problem's starts or ends."""

    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        listed = [Product(row.name, number(row, "size"), row.description) for row in tables.products]
        self.products = listed or [Product("", ONE)]
        own_costs = (row.shortage_cost for rows in (tables.destinations, tables.demands) for row in rows)
        # Shortage is allowed but has no price: serve as much as possible, then at least cost.
        self.serves_most = bool(tables.shortage) and not (tables.shortage_cost or any(own_costs))

    def named(self, name: str) -> Iterable[int]:
        """No name is each product."""
        return [self._tables.positions(PRODUCTS)[name_key(name)]] if name else range(len(self.products))

    @cached_property
    def supplies(self) -> dict[tuple[int, int], Supply]:
        """By start and product. A row that names its product comes before one for each."""
        tables, places = self._tables, self._tables.places(SOURCES)
        if not tables.supplies:
            return {(start, product): Supply() for start in range(len(tables.sources)) for product in self.named("")}
        return {
            (places[name_key(row.source)], product): Supply(*(number(row, f) for f in ("least", "supply", "unit_cost")))
            for row in sorted(filter(any, tables.supplies), key=lambda row: bool(row.product))
            for product in self.named(row.product)
        }

    @cached_property
    def demands(self) -> dict[tuple[int, int], Demand]:
        """By end and product, in that order."""
        tables, places = self._tables, self._tables.places(DESTINATIONS)
        if not tables.demands:
            rows = enumerate(tables.destinations)
            return {(end, 0): Demand(Decimal(row.demand), self._shortage_cost(end, 0, "")) for end, row in rows}
        quantities, own_costs = dict[tuple[int, int], Decimal](), dict[tuple[int, int], str]()
        for row in sorted(filter(any, tables.demands), key=lambda row: bool(row.product)):
            for key in ((places[name_key(row.destination)], product) for product in self.named(row.product)):
                quantities[key] = quantities.get(key, ZERO) + Decimal(row.demand)
                own_costs[key] = row.shortage_cost or own_costs.get(key, "")
        return {key: Demand(quantities[key], self._shortage_cost(*key, own_costs[key])) for key in sorted(quantities)}

    def _shortage_cost(self, end: int, product: int, own: str) -> Decimal | None:
        """A destination's is for a unit of load, and the setting for a unit of any product."""
        tables = self._tables
        if not tables.shortage or self.serves_most:
            return ZERO if self.serves_most else None
        if not own and end < len(tables.destinations) and (by_load := tables.destinations[end].shortage_cost):
            return Decimal(by_load) * self.products[product].size
        return Decimal(text) if (text := own or tables.shortage_cost) else None

    @cached_property
    def rates(self) -> dict[Lane, dict[int, Decimal]]:
        """By lane and product. A row that names its product comes before one for each."""
        tables, rates = self._tables, dict[Lane, dict[int, Decimal]]()
        starts, ends = tables.places(SOURCES), tables.places(DESTINATIONS)
        values = {text: Decimal(text) for text in {row.rate for row in tables.product_rates} if text}
        products = {name: self.named(name) for name in {row.product for row in tables.product_rates}}
        for source, destination, name, rate in sorted(filter(any, tables.product_rates), key=lambda row: bool(row[2])):
            own = rates.setdefault((starts[name_key(source)], ends[name_key(destination)]), {})
            for product in products[name]:
                own[product] = values[rate]
        return rates

    def load_of(self, quantities: Iterable[tuple[int, Decimal]]) -> Decimal:
        """Of so many units of each product."""
        return sum((self.products[product].size * quantity for product, quantity in quantities), ZERO)

    @cached_property
    def load_needed(self) -> list[Decimal]:
        """By end."""
        loads = [ZERO] * self._tables.shape[1]
        for (end, product), demand in self.demands.items():
            loads[end] += self.products[product].size * demand.quantity
        return loads

    @cached_property
    def load_in_stock(self) -> list[Decimal]:
        """By start: what its supplies of all products come to, which may be infinite."""
        loads = [ZERO] * self._tables.shape[0]
        for (start, product), supply in self.supplies.items():
            loads[start] += self.products[product].size * supply.most
        return loads
