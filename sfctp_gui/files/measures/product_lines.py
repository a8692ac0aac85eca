"""The lines of a list of supplies or demands that goes by product, in each product's own unit."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_DOWN, Decimal
from functools import cached_property

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.keys.names import finder
from sfctp_gui.files.keys.products import EVERY
from sfctp_gui.files.mapping.box_types import teu_of
from sfctp_gui.files.mapping.contents import times
from sfctp_gui.files.mapping.measure import ANY_UNIT, ratio, singular
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import IN_PERIOD, PRODUCT, STOCK_TABLES
from sfctp_gui.files.measures.units import RATE, Units
from sfctp_gui.files.slab_reader import means_no_limit
from sfctp_gui.inputs.table_names import DEPOTS, PRODUCTS
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.numbers import ONE, is_number, round_to, to_text

_COUNTS = ("", ANY_UNIT, "pieces", "ea", "st")


class Catalogue:
    """The products by their first spelling, each with the unit that it is counted in and, once known, its size."""

    def __init__(self, draft: Draft) -> None:
        self.names = [row.name for row in draft.tables.products]
        self._places = dict(draft.tables.positions(PRODUCTS))
        self.units: dict[str, str] = {}
        self.sizes = {row.name: Decimal(row.size) for row in draft.tables.products if is_number(row.size)}
        self._is_in_teu = draft.mapping.is_in_teu
        self.units |= dict.fromkeys(self.names if self._is_in_teu else (), "")

    def add(self, texts: list[str]) -> None:
        """Add the names that are no known product yet."""
        find = finder(self._places)
        for text in texts:
            if (key := name_key(text)) not in EVERY and key not in self._places and find(text) is None:
                self._places[key] = len(self.names)
                self.names.append(text)
                if self._is_in_teu:
                    # Boxes are counted, even where the file gives them in TEU.
                    self.units[text] = ""
                    self.sizes |= {text: size} if (size := teu_of(text)) else {}

    def named(self, texts: list[str]) -> list[str | None]:
        """Each text's product: empty for every product, and None for one that nobody has ordered."""
        find = finder(self._places)
        places = {text: find(text) for text in set(texts)}
        names = {
            text: "" if name_key(text) in EVERY else None if at is None else self.names[at]
            for text, at in places.items()
        }
        return list(map(names.__getitem__, texts))


@dataclass(eq=False)
class Lines:
    """One list's columns, each with a cell for every line."""

    draft: Draft
    units: Units
    catalogue: Catalogue
    table: MappedTable

    @cached_property
    def product_field(self) -> Field | None:
        return (
            self.table.first(PRODUCT) if self.draft.mapping.is_by_product or self.table.role in STOCK_TABLES else None
        )

    @cached_property
    def amount_field(self) -> Field | None:
        return self.table.first("supply", "demand")

    @cached_property
    def products(self) -> list[str | None]:
        """Each line's product, as `Catalogue.named` gives it."""
        return self.catalogue.named(self.texts(self.product_field))

    @cached_property
    def periods(self) -> list[str]:
        return self.texts(self.table.first(IN_PERIOD))

    @property
    def is_for_all_products(self) -> bool:
        """Whether there are several products, and the lines name none."""
        return self.product_field is None and len(self.catalogue.names) > 1

    def sites(self, kind: str) -> list[str]:
        """Each line's site, as the tables call it."""
        names, called = self.texts(self.table.first("name")), self.draft.site_called
        known = {text: called(DEPOTS, called(kind, text)) for text in set(names)}
        return list(map(known.__getitem__, names))

    def texts(self, field: Field | None) -> list[str]:
        """The field's cells, or empty ones if there is no field."""
        return field.texts(self.draft.book) if field else [""] * self.table.length

    def quantities(self) -> list[str]:
        """Each line's amount in its product's own unit. A supply with no limit is empty."""
        if (field := self.amount_field) is None:
            return self.texts(None)
        if not self.units.has_sizes:
            texts = self.units.amounts(self.table, field)
        else:
            texts = self.draft.numbers(field)
            for at, scale, unit in self._measures(field):
                texts[at] = self._in_own_unit(field, times(texts[at], scale), unit, self.products[at] or "")
        return ["" if means_no_limit(text) else text for text in texts] if field.role == "supply" else texts

    def _measures(self, field: Field) -> Iterator[tuple[int, Decimal, str]]:
        for measure, entries in self.units.groups(self.table, field).items():
            scale = self.units.amount_factor(measure._replace(unit=""), field)
            unit = "pieces" if measure.unit in _COUNTS[1:] else measure.unit
            yield from ((at, scale, unit) for at in entries if self.products[at] is not None)

    def _in_own_unit(self, field: Field, text: str, unit: str, product: str) -> str:
        """A product is counted as on its first line. Stock that is given by weight holds so many whole units."""
        is_load = bool(ratio(unit, self.units.unit))
        own = self.catalogue.units.setdefault(product, unit if field.role == "demand" or not is_load else "")
        if unit in ("", own) or not is_number(text) or not (own or is_load):
            return text
        if factor := ratio(unit, own):
            return times(text, factor)
        if is_load:
            if not (size := self.catalogue.sizes.get(product)):
                return ""
            count = Decimal(text) * self.units.in_unit(unit, field) / size
            return to_text(round_to(count, 0, ROUND_DOWN) if field.role == "supply" else round_to(count, 3))
        subject = f"{own} per {singular(unit)} of {product}"
        question = (
            f"{field.place}: {product} is counted in {own} and in {unit}. How many {own} make one {singular(unit)}?"
        )
        return times(text, self.draft.inquiry.ask_factor(subject, question, field.cells))

    def costs(self, field: Field | None) -> list[str]:
        """Each line's cost for one unit of its product."""
        if field is None:
            return self.texts(None)
        self.units.counted |= {field} if self.units.has_sizes else set()
        return self.for_each_unit(field, self.units.prices(self.table, field, RATE)[RATE])

    def for_each_unit(self, field: Field, prices: list[str]) -> list[str]:
        """Prices by weight become prices for one unit of the product."""
        for measure, entries in self.units.groups(self.table, field).items() if self.units.has_sizes else ():
            for at in entries if ratio(measure.per, self.units.unit) else ():
                if self.products[at] == "" and prices[at]:
                    self.draft.inquiry.refuse(field.place_of(at), "This price is by weight. Give it for each product.")
                prices[at] = times(prices[at], self.catalogue.sizes.get(self.products[at] or "", ONE))
        return prices
