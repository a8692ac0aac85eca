"""The limits as exact numbers: what each row takes in, and one case of it for each thing that it names with `each`."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import product as combinations
from typing import NamedTuple

from sfctp_gui.inputs.limits import is_each, is_share, places_named, sentence
from sfctp_gui.inputs.rows import LimitRow
from sfctp_gui.inputs.table_names import DESTINATIONS, SOURCES
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.plans.goods import Goods
from sfctp_gui.text.numbers import ZERO


class Case(NamedTuple):
    """Which one of a row's limits. Each is a place in the limit's list of that name, or -1 without an `each`."""

    start: int = -1
    end: int = -1
    carrier: int = -1
    product: int = -1
    period: int = -1


class Limit:
    """One valid row of Limits. `starts` and `ends` are the places that it takes in, or None for all."""

    def __init__(self, tables: Tables, goods: Goods, at: int, carriers: Sequence[str]) -> None:
        self._tables, self._goods, self.at, self.row = tables, goods, at, tables.limits[at]
        row, self.measure, self.carriers = self.row, self.row.measure, carriers
        named = (row.source, row.destination, row.carrier, row.product if tables.products else "")
        self.each = Case._make(map(is_each, (*named, row.period if tables.periods else "")))
        self.period = next(iter(goods.periods_named(row.period))) if row.period and not is_each(row.period) else None
        self.starts = self._places(SOURCES, row.source)
        self.ends = (
            frozenset(range(len(tables.destinations))) if self.each.end else self._places(DESTINATIONS, named[1])
        )
        self.product = next(iter(goods.named(named[3]))) if named[3] and not self.each.product else None
        self.within = Decimal(row.within) if row.within else None
        self._carrier_at = {name_key(name): at for at, name in enumerate(carriers)}

    def _places(self, side: str, name: str) -> frozenset[int] | None:
        return None if not name or is_each(name) else frozenset(places_named(self._tables, side, name) or ())

    @property
    def is_by_product(self) -> bool:
        """Whether it counts one product's load, or each one's, and not whole shipments."""
        return bool(self.each.product) or self.product is not None

    def carrier_case(self, card: str, offer: str) -> int | None:
        """For `Case.carrier`. None if the limit does not take in this offer."""
        if self.each.carrier:
            return self._carrier_at.get(name_key(card or offer))
        return -1 if not self.row.carrier or name_key(self.row.carrier) in (name_key(card), name_key(offer)) else None

    @property
    def counts(self) -> list[int]:
        """Of the starts, ends, carriers, products and periods among its cases."""
        tables, goods = self._tables, self._goods
        counts = tables.shape[0], len(tables.destinations), len(self.carriers), len(goods.products), goods.period_count
        return [count if is_each else 1 for count, is_each in zip(counts, self.each, strict=True)]

    def cases(self) -> Iterator[Case]:
        """In rising order."""
        choices = (range(count) if is_on else (-1,) for is_on, count in zip(self.each, self.counts, strict=True))
        return map(Case._make, combinations(*choices))

    def range_of(self, case: Case) -> tuple[Decimal | None, Decimal | None]:
        """At least and at most, with a share turned into a load. None for an end that is not set."""

        def figure(text: str) -> Decimal | None:
            if not is_share(text):
                return Decimal(text) if text else None
            return Decimal(text[:-1]) * self._demands.get((case.end, case.product, case.period), ZERO) / 100

        return figure(self.row.least), figure(self.row.most)

    @cached_property
    def _demands(self) -> dict[tuple[int, int, int], Decimal]:
        """The load of those that it takes in, by the end, product and period of a case."""
        loads, each = dict[tuple[int, int, int], Decimal](), self.each
        for period in range(self._goods.period_count) if self.period is None else [self.period]:
            for (end, product), demand in self._goods.demands_in[period].items():
                if (self.ends is None or end in self.ends) and self.product in (None, product):
                    key = end if each.end else -1, product if each.product else -1, period if each.period else -1
                    loads[key] = loads.get(key, ZERO) + demand.quantity * self._goods.products[product].size
        return loads

    def _names(self, case: Case) -> dict[str, str]:
        """By the row's field: what stands for its `each` in this case."""
        tables = self._tables
        names = {
            "source": case.start >= 0 and tables.site(SOURCES, case.start).name,
            "destination": case.end >= 0 and tables.destinations[case.end].name,
            "carrier": case.carrier >= 0 and self.carriers[case.carrier],
            "product": case.product >= 0 and self._goods.products[case.product].name,
            "period": case.period >= 0 and tables.periods[case.period].name,
        }
        return {field: name for field, name in names.items() if name}

    def row_of(self, case: Case) -> LimitRow:
        """The row for this case alone."""
        return self.row._replace(**self._names(case))

    def sentence_of(self, case: Case) -> str:
        """The limit in words, with this case's names in place of `each`."""
        return sentence(self.row_of(case), self._tables)

    def name_of(self, case: Case) -> str:
        """A row with no name goes by its sentence."""
        if not self.row.name:
            return self.sentence_of(case)
        names = ", ".join(self._names(case).values())
        return f"{self.row.name} ({names})" if names else self.row.name
