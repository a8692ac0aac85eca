"""What each site may keep from one period to the next, and what it has before the plan ships anything."""

from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.table_names import DESTINATIONS, SOURCES
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.plans.goods import Demand, Goods, Supply
from sfctp_gui.text.numbers import NO_LIMIT, ZERO

NO_SUPPLY, NO_DEMAND = Supply(most=ZERO), Demand(ZERO, None)


class Kept(NamedTuple):
    """A row of Stock, for one product and in its units."""

    opening: Decimal = ZERO
    least: Decimal = ZERO
    holding_cost: Decimal = ZERO


class Keeping:
    """For valid tables. A **site** is a place in `names`: the sources, the destinations and the depots, in that order.

    Unless it `looks_ahead`, a site keeps no more than it would have without shipping or paying for anything.
    """

    def __init__(self, tables: Tables, goods: Goods, looks_ahead: bool = True) -> None:
        self._tables, self._goods, self._looks_ahead = tables, goods, looks_ahead
        self._sources, self._destinations = len(tables.sources), len(tables.destinations)
        self._rows = tables.sources + tables.destinations + tables.depots

    @cached_property
    def names(self) -> list[str]:
        return [row.name for row in self._rows]

    @cached_property
    def storage(self) -> list[Decimal]:
        """By site, as a load."""
        return [number(row, "storage") for row in self._rows]

    def of_start(self, start: int) -> int:
        """The site at this place in a problem's `starts`."""
        return start if start < self._sources else start + self._destinations

    def of_end(self, end: int) -> int:
        """The site at this place in a problem's `ends`."""
        return self._sources + end

    def start_of(self, site: int) -> int:
        """The site's place in a problem's `starts`; -1 for a destination."""
        return site if site < self._sources else -1 if self.is_destination(site) else site - self._destinations

    def end_of(self, site: int) -> int:
        """The site's place in a problem's `ends`; below 0 for a source."""
        return site - self._sources

    def is_destination(self, site: int) -> bool:
        return 0 <= site - self._sources < self._destinations

    def site_named(self, name: str) -> int | None:
        """A destination comes before a source of the same name."""
        if (end := self._tables.places(DESTINATIONS).get(name_key(name))) is not None:
            return self.of_end(end)
        return self._tables.places(SOURCES).get(name_key(name))

    @cached_property
    def kept(self) -> dict[tuple[int, int], Kept]:
        """By site and product, in that order. A row that names its product comes before one for each."""
        found = {
            (self.site_named(row.site) or 0, product): Kept(*(number(row, field) for field in Kept._fields))
            for row in sorted(filter(any, self._tables.stock), key=lambda row: bool(row.product))
            for product in self._goods.named(row.product)
        }
        return dict(sorted(found.items()))

    @cached_property
    def sources(self) -> list[int]:
        """Those that keep anything."""
        return sorted({site for site, _ in self.kept if site < self._sources})

    @cached_property
    def on_the_way(self) -> list[dict[tuple[int, int], Decimal]]:
        """For each period, the units that arrive in it from before the first, by site and product."""
        found: list[dict[tuple[int, int], Decimal]] = [{} for _ in range(self._goods.period_count)]
        for row in filter(any, self._tables.on_the_way):
            for own in map(found.__getitem__, self._goods.periods_named(row.period)):
                for key in ((self.site_named(row.site) or 0, product) for product in self._goods.named(row.product)):
                    own[key] = own.get(key, ZERO) + Decimal(row.quantity)
        return found

    def supply(self, site: int, product: int, period: int) -> Supply:
        """`NO_SUPPLY` itself if the site has none."""
        return self._goods.supplies_in[period].get((self.start_of(site), product), NO_SUPPLY)

    def demand(self, site: int, product: int, period: int) -> Demand:
        """`NO_DEMAND` itself if the site has none."""
        return self._goods.demands_in[period].get((self.end_of(site), product), NO_DEMAND)

    def most_kept(self, site: int, product: int) -> list[Decimal]:
        """After each period, but for Storage. A destination ends with no more than it cannot help."""
        if not self._looks_ahead:
            return self._left_alone(site, product)
        last = self._left_alone(site, product)[-1] if self.is_destination(site) else NO_LIMIT
        return [*[NO_LIMIT] * (self._goods.period_count - 1), last]

    def _left_alone(self, site: int, product: int) -> list[Decimal]:
        """Its stock if it got only what it lacks, and sent nothing."""
        (stock, least, holding_cost), stocks = self.kept[site, product], []
        for period, arriving in enumerate(self.on_the_way):
            supply = self.supply(site, product, period)
            is_free = not (supply.cost or holding_cost) and supply.most < NO_LIMIT
            stock += arriving.get((site, product), ZERO) + (supply.most if is_free else supply.least)
            stocks.append(stock := max(stock - self.demand(site, product, period).quantity, least))
        return stocks
