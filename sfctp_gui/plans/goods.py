"""What each site has and needs of each product. A problem that lists no products has one, of size 1 and no name."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.history import written_demands
from sfctp_gui.inputs.lanes import Lane, rows_by_lane
from sfctp_gui.inputs.rows import DemandRow, ProductRateRow
from sfctp_gui.inputs.table_names import DEMANDS, DESTINATIONS, PERIODS, PRODUCT_RATES, PRODUCTS, SOURCES, column_at
from sfctp_gui.inputs.tables import Tables, name_key, texts_of
from sfctp_gui.inputs.totals import loads_ordered
from sfctp_gui.text.numbers import NO_LIMIT, ONE, ZERO


class Product(NamedTuple):
    """`size` is what one unit adds to a load."""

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


class _Rates(Mapping[Lane, Mapping[int, Decimal]]):
    """A lane's are read when they are asked for, as the window looks at one lane after each edit."""

    def __init__(self, tables: Tables, products: Mapping[str, Iterable[int]]) -> None:
        self._rows, self._products = tables.product_rates, products
        self._places, self._read = rows_by_lane(tables, PRODUCT_RATES), dict[Lane, dict[int, Decimal]]()

    def __getitem__(self, lane: Lane) -> Mapping[int, Decimal]:
        if lane not in self._read:
            # A row that names its product comes before one for each, which sorts first.
            rows = sorted(map(self._rows.__getitem__, self._places[lane]), key=attrgetter("product"))
            self._read[lane] = {at: _number(row.rate) for row in rows for at in self._products[row.product]}
        return self._read[lane]

    def __contains__(self, lane: object) -> bool:
        return lane in self._places

    def __iter__(self) -> Iterator[Lane]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)


_SUPPLY = "least", "supply", "unit_cost"
_number = lru_cache(maxsize=1 << 14)(Decimal)


class Goods:
    """For valid tables. A product is its place in `products`, and a site its place in a problem's starts or ends."""

    def __init__(self, tables: Tables) -> None:
        self._tables, self.period_count = tables, len(tables.periods) or 1
        listed = [Product(row.name, number(row, "size"), row.description) for row in tables.products]
        self.products = listed or [Product("", ONE)]
        own_costs = (row.shortage_cost for rows in (tables.destinations, tables.demands) for row in rows)
        # Shortage is allowed but has no price: serve as much as possible, then at least cost.
        self.serves_most = bool(tables.shortage) and not (tables.shortage_cost or any(own_costs))

    def named(self, name: str) -> Iterable[int]:
        """The places of the products that a cell means: one, or for no name, all."""
        return [self._tables.positions(PRODUCTS)[name_key(name)]] if name else range(len(self.products))

    def periods_named(self, name: str) -> Iterable[int]:
        """The places of the periods that a cell means: one, or for no name, all."""
        return [self._tables.positions(PERIODS)[name_key(name)]] if name else range(self.period_count)

    @cached_property
    def supplies_in(self) -> list[dict[tuple[int, int], Supply]]:
        """For each period, by start and product. A row that names its product, or else its period, comes first."""
        tables, places = self._tables, self._tables.places(SOURCES)
        if not tables.supplies:
            each = {(start, product): Supply() for start in range(len(tables.sources)) for product in self.named("")}
            return [each] * self.period_count
        found: list[dict[tuple[int, int], Supply]] = [{} for _ in range(self.period_count)]
        for row in sorted(filter(any, tables.supplies), key=lambda row: (bool(row.product), bool(row.period))):
            start, supply = places[name_key(row.source)], Supply(*(number(row, field) for field in _SUPPLY))
            for period in self.periods_named(row.period):
                found[period].update(((start, product), supply) for product in self.named(row.product))
        return found

    @cached_property
    def demands_in(self) -> list[dict[tuple[int, int], Demand]]:
        """For each period, by end and product, in that order."""
        tables, places = self._tables, self._tables.places(DESTINATIONS)
        if not tables.demands:
            rows = enumerate(written_demands(tables))
            each = {(end, 0): Demand(Decimal(row.demand), self._shortage_cost(end, 0, "")) for end, row in rows}
            return [each] * self.period_count
        quantities, own_costs = dict[tuple[int, int, int], Decimal](), dict[tuple[int, int, int], str]()
        products = self._products_in(tables.demands)
        periods = {name: self.periods_named(name) for name in texts_of(tables.demands, column_at(DEMANDS, "period"))}
        for row in sorted(filter(any, tables.demands), key=attrgetter("product", "period")):
            end, quantity = places[name_key(row.destination)], Decimal(row.demand)
            for key in ((period, end, product) for period in periods[row.period] for product in products[row.product]):
                quantities[key] = quantities.get(key, ZERO) + quantity
                if row.shortage_cost:
                    own_costs[key] = row.shortage_cost
        found: list[dict[tuple[int, int], Demand]] = [{} for _ in range(self.period_count)]
        for key in sorted(quantities):
            found[key[0]][key[1:]] = Demand(quantities[key], self._shortage_cost(*key[1:], own_costs.get(key, "")))
        return found

    @cached_property
    def supplies(self) -> dict[tuple[int, int], Supply]:
        """The sums of all periods, each with the cost that it has first."""
        first, *later = self.supplies_in
        sums = dict(first) if later else first
        for key, (least, most, cost) in chain.from_iterable(each.items() for each in later):
            had = sums.get(key, Supply(ZERO, ZERO, cost))
            sums[key] = Supply(had.least + least, had.most + most, had.cost)
        return sums

    @cached_property
    def demands(self) -> dict[tuple[int, int], Demand]:
        """The sums of all periods, in order, each with the shortage cost that it has first."""
        first, *later = self.demands_in
        sums = dict(first) if later else first
        for key, (quantity, cost) in chain.from_iterable(each.items() for each in later):
            had = sums.get(key, Demand(ZERO, cost))
            sums[key] = Demand(had.quantity + quantity, had.shortage_cost)
        return dict(sorted(sums.items())) if later else sums

    def _shortage_cost(self, end: int, product: int, own: str) -> Decimal | None:
        """A destination's is for a unit of load, and the setting for a unit of any product."""
        tables = self._tables
        if not tables.shortage or self.serves_most:
            return ZERO if self.serves_most else None
        if not own and end < len(tables.destinations) and (by_load := tables.destinations[end].shortage_cost):
            return Decimal(by_load) * self.products[product].size
        return Decimal(text) if (text := own or tables.shortage_cost) else None

    @cached_property
    def rates(self) -> Mapping[Lane, Mapping[int, Decimal]]:
        """What each unit pays on top of a lane's price, by lane and product."""
        return _Rates(self._tables, self._products_in(self._tables.product_rates)) if self._tables.product_rates else {}

    def _products_in(self, rows: tuple[DemandRow | ProductRateRow, ...]) -> dict[str, Iterable[int]]:
        return {name: self.named(name) for name in texts_of(rows, rows[0]._fields.index("product"))}

    def load_of(self, quantities: Iterable[tuple[int, Decimal]]) -> Decimal:
        """Of so many units of each product."""
        return sum((self.products[product].size * quantity for product, quantity in quantities), ZERO)

    @cached_property
    def load_needed(self) -> list[Decimal]:
        """The demand of each end in all periods, as a load."""
        tables = self._tables
        if not tables.demands:
            loads = [Decimal(row.demand) * self.period_count for row in written_demands(tables)]
            return loads + [ZERO] * len(tables.depots)
        ordered = loads_ordered(tables)
        return [ordered.get(name_key(name), ZERO) for name in tables.side_names(DESTINATIONS)]

    @cached_property
    def load_in_stock(self) -> list[Decimal]:
        """By start: what its supplies of all products and periods come to, which may be infinite."""
        loads = [ZERO] * self._tables.shape[0]
        for (start, product), supply in self.supplies.items():
            loads[start] += self.products[product].size * supply.most
        return loads
