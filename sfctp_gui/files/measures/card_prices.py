"""Read one table of a carrier's prices into cards: one for each carrier that it names."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from sfctp_gui.files.apply.placing import Bounds
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.contents import plus, size_of, times
from sfctp_gui.files.mapping.measure import SHIPMENT, TRUCKS, Measure, ratio, read_measure
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import SLAB_PRICE, role_of
from sfctp_gui.files.mapping.vocabulary import column_role
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.measures.card_grid import CardGrid, Entry, Key
from sfctp_gui.files.measures.card_rows import TableScopes
from sfctp_gui.files.measures.extras import Extras
from sfctp_gui.files.measures.slab_columns import header_bounds, settle_slab_prices
from sfctp_gui.files.measures.slabs import bounds_factor, heading_bounds, heading_mark, row_slabs
from sfctp_gui.files.measures.units import FIXED, RATE, TRUCK, Units
from sfctp_gui.files.slab_reader import split_heading
from sfctp_gui.inputs.card import PRICE_KINDS, ROW_COLUMNS, SlabPrice
from sfctp_gui.inputs.tables import Row
from sfctp_gui.text.numbers import ONE, is_number, to_text

_KINDS = {
    "rate": RATE,
    "slab-rate": RATE,
    "fixed-charge": FIXED,
    "slab-charge": FIXED,
    "minimum-charge": "minimum",
    "truck-charge": TRUCK,
}
_PER_KM = {RATE: "rate_per_km", FIXED: "fixed_per_km", TRUCK: "truck_per_km"}
_AMOUNTS = ("truck_size", "min_load", "max_load")
# An entry's slab; None for any load.
_Slabs = Sequence[Bounds | None]


def read_table(draft: Draft, units: Units, table: MappedTable, name: str) -> tuple[list[CardGrid], str]:
    """The cards, and what sets the table apart from others of its name: a source or a slab in its title."""
    table = settle_slab_prices(draft, table)
    if SLAB_PRICE in table.roles or not table.roles & _KINDS.keys():
        if not draft.inquiry.open_questions:
            draft.lacks(table, "rate")
        return [], ""
    reader = _TableReader(draft, units, table, name)
    return reader.cards(), reader.part


class _TableReader:
    def __init__(self, draft: Draft, units: Units, table: MappedTable, name: str) -> None:
        self._draft, self._units, self._name = draft, units, name
        self._whole = table
        self._table, self._minimums = _without_minimum_rows(draft, table)
        self._scopes, self._extras = TableScopes(draft, table), Extras(draft, units, table)
        self._cards: dict[str, CardGrid] = {}
        self._lot = self._common_lot()
        self._unit = self._scopes.unit or next(
            (each.measure.distance for each in table.fields if each.measure.distance), ""
        )
        self._surcharges = self._surcharge_of_each_carrier()
        self._titled = next(filter(None, (split_heading(title)[1] for title in table.titles[:1])), None)
        self.part = self._scopes.titled_source or ("slab" if self._titled else "")

    def cards(self) -> list[CardGrid]:
        table = self._whole
        by_slab = table.fields_for("slab-rate", "slab-charge")
        mark = by_slab and self._draft.decimal_mark(
            by_slab[0], {value for each in by_slab for value in each.values(self._draft.book) if isinstance(value, str)}
        )
        down, across = self._slabs_down(), self._slabs_across([each for each in by_slab if not each.heads])
        is_open = [False] * table.length
        for field in by_slab:
            slabs = [across[field]] * table.length if field in across else down
            is_open = list(map(max, is_open, self._read_prices(field, slabs, mark or "")))
        for field in table.fields_for("rate", "fixed-charge", "truck-charge"):
            # A row whose slabs are all empty offers nothing, unless it is for trucks.
            kept = is_open if across and field.role != "truck-charge" else None
            priced = self._read_prices(field, [None] * table.length if by_slab else down, "", kept)
            is_open = list(map(max, is_open, priced))
        self._read_terms(is_open)
        return list(self._cards.values())

    def _slabs_down(self) -> _Slabs:
        draft, table = self._draft, self._table
        entries = [at for at in range(self._whole.length) if at not in self._minimums]
        scopes = self._scopes.of()
        groups = [(self._scopes.carriers[at], scopes[at]) for at in entries]
        if (found := row_slabs(draft, self._units, table, groups)) is None:
            return [self._titled_slab()] * self._whole.length
        slabs: list[Bounds | None] = [None] * self._whole.length
        order = sorted(range(len(entries)), key=lambda at: (str(groups[at]), size_of(found.uppers[at])))
        for before, at in pairwise([-1, *order]):
            above = "0" if before < 0 or groups[before] != groups[at] else found.uppers[before]
            is_again = above == found.uppers[at] and before >= 0
            slabs[entries[at]] = slabs[entries[before]] if is_again else (found.starts[at] or above, found.uppers[at])
            for text, field in zip((found.starts[at], found.uppers[at]), found.fields, strict=True):
                if text and not is_number(text):
                    draft.inquiry.refuse(field.place_of(at), "This is not a slab's bound, such as 100 or 0-100.")
        return slabs

    def _titled_slab(self) -> Bounds | None:
        """Each of several matrices may be for the slab in its title."""
        if not self._titled or not any(each.heads for each in self._table.fields):
            return None
        draft, field = self._draft, self._table.fields[0]
        factor = bounds_factor(draft, self._units, field, [Measure(unit=read_measure(self._table.titles[0]).unit)])
        start, upper = heading_bounds(draft, [self._titled], heading_mark(draft, field, [self._titled]), factor)[0]
        return start if self._titled.start else "", upper

    def _slabs_across(self, fields: list[Field]) -> dict[Field, Bounds]:
        """Rates and charges may each have a run of slabs, or share one: charges first, and then rates for more."""
        distinct = list({split_heading(each.slab)[1] or each.slab: each for each in fields}.items())
        bounds = header_bounds(self._draft, self._units, self._table, [each for _, each in distinct]) if fields else []
        known = {key: pair for (key, _), pair in zip(distinct, bounds, strict=False)}
        found = {each: known[key] for each in fields if (key := split_heading(each.slab)[1] or each.slab) in known}
        for field, pair in found.items():
            if not all(is_number(text) for text in pair if text):
                self._draft.inquiry.refuse(field.place, "This header is not a slab, such as 0-100 or Above 700.")
        return found

    def _common_lot(self) -> Decimal:
        """Rates per 100 kg, or per tonne in a plan by the kilogram, stay as the carrier prints them."""
        units, table = self._units, self._whole
        measures = {measure for each in table.fields_for("rate", "slab-rate") for measure in units.groups(table, each)}
        lots = {
            each.lot * (ratio(each.per, units.unit) or ONE) for each in measures if each.per not in (SHIPMENT, TRUCKS)
        }
        lot = lots.pop() if len(lots) == 1 else ONE
        return lot if lot > 1 and lot == lot.to_integral_value() else ONE

    def _surcharge_of_each_carrier(self) -> dict[str, str] | None:
        """None where percentages must be worked into the prices: they differ within a card, or spare a part."""
        if not (factors := self._extras.surcharges):
            return {}
        pairs = set(zip(self._scopes.carriers, factors, strict=True))
        if self._extras.added or len(pairs) > len(dict(pairs)):
            return None
        fields = self._whole.fields_for("percent", "fraction")
        stated = {
            carrier
            for each in fields
            for carrier, text in zip(self._scopes.carriers, each.texts(self._draft.book), strict=True)
            if text
        }
        return {carrier: to_text(100 * (factor - 1)) for carrier, factor in pairs if carrier in stated}

    def _read_prices(self, field: Field, slabs: _Slabs, mark: str, kept: Sequence[bool] | None = None) -> list[bool]:
        """Returns which entries have a price."""
        kind, scopes = _KINDS[field.role], self._scopes.of(field)
        found = self._units.card_prices(self._whole, field, kind, mark, self._lot)
        priced = [any(texts) for texts in zip(*found.values(), strict=True)]
        priced = priced if kept is None else list(map(min, priced, kept))
        for place, ((own_kind, unit), texts) in enumerate(found.items()):
            texts = self._extras.raised(texts, self._surcharges is None)
            self._unit = self._unit or unit
            if unit and unit != self._unit:
                texts = [times(text, ratio(self._unit, unit) or ONE) for text in texts]
            name = _PER_KM.get(own_kind, "") if unit else own_kind
            for at, (scope, slab, text) in enumerate(zip(scopes, slabs, texts, strict=True)):
                if scope and at not in self._minimums and (text if priced[at] else not place):
                    self._put(scope, name, slab, Entry(text if priced[at] else "", field, at))
        if self._minimums and field.heads:
            as_charges = replace(
                field, role="minimum-charge", measure=field.measure._replace(per="", lot=ONE, distance="")
            )
            texts = self._extras.raised(
                self._units.prices(self._whole, as_charges, FIXED, mark=mark)[FIXED], self._surcharges is None
            )
            self._put_all(scopes, "minimum", field, [text * (at in self._minimums) for at, text in enumerate(texts)])
        return priced

    def _put(self, scope: Row, name: str, slab: Bounds | None, entry: Entry) -> None:
        if not name or (slab and name not in PRICE_KINDS and entry.field.role.startswith("slab-")):
            cause = "A card cannot hold this price: slabs have rates and charges, and a minimum charge is one amount."
            self._draft.inquiry.refuse(entry.field.place, cause)
            return
        key: Key = SlabPrice(name, *slab) if slab and name in PRICE_KINDS else name
        card = self._card(self._scopes.carriers[entry.at])
        if scope not in card.origins:
            card.origins[scope] = self._scopes.origins(entry.field, entry.at)
        card.put(self._draft, scope, key, entry)

    def _put_all(self, scopes: Sequence[Row | None], name: str, field: Field, texts: Sequence[str]) -> None:
        for at, (scope, text) in enumerate(zip(scopes, texts, strict=True)):
            if scope and text:
                self._put(scope, name, None, Entry(text, field, at))

    def _card(self, carrier: str) -> CardGrid:
        if carrier not in self._cards:
            surcharge = "0" if self._surcharges is None else self._surcharges.get(carrier, "")
            settings = {"surcharge": surcharge, "lot": to_text(self._lot) * (self._lot != 1)}
            self._cards[carrier] = CardGrid(
                carrier or self._name, {key: text for key, text in settings.items() if text}
            )
        return self._cards[carrier]

    def _read_terms(self, is_open: Sequence[bool]) -> None:
        """What holds for a whole row, and so for each of the places that run across it."""
        draft, table, units = self._draft, self._whole, self._units
        terms: list[tuple[str, Field, Sequence[str]]] = [
            (name, field, units.amounts(table, field))
            for name in _AMOUNTS
            if (field := draft.only(table, role_of(ROW_COLUMNS[name])))
        ]
        if field := draft.only(table, "days"):
            terms.append(("days", field, draft.numbers(field)))
        if field := draft.only(table, "minimum-charge"):
            texts = units.prices(table, field, FIXED)[FIXED]
            terms.append(("minimum", field, self._extras.raised(texts, self._surcharges is None)))
        for across in self._scopes.across:
            scopes = [scope if priced else None for scope, priced in zip(self._scopes.of(across), is_open, strict=True)]
            for term in terms:
                self._put_all(scopes, *term)
        self._complete_rows(is_open)
        for field in table.fields_for("next-break"):
            for carrier, text in zip(self._scopes.carriers, field.texts(draft.book), strict=True):
                if text:
                    self._card(carrier).settings["next_break"] = "yes" if says(r"^(y|yes|true|x|1|ja)$", text) else "no"
        for card in self._cards.values():
            card.settings |= {"distance_unit": self._unit} if self._unit else {}

    def _complete_rows(self, is_open: Sequence[bool]) -> None:
        """Add the amounts that are paid on top, and the size of trucks that the table prices but does not size."""
        table, done = self._whole, dict[tuple[str, Row, str], str]()
        for across in self._scopes.across:
            for at, scope in enumerate(self._scopes.of(across)):
                if not (scope and is_open[at]):
                    continue
                carrier = self._scopes.carriers[at]
                # It has none if all its prices were refused.
                cells = self._card(carrier).rows.get(scope, {})
                if not any(entry.text for key, entry in cells.items() if key not in ("minimum", "days", *_AMOUNTS)):
                    continue
                for kind, texts in self._extras.added.items():
                    text, field = (
                        times(texts[at], self._lot if kind == RATE else ONE),
                        table.fields_for("add-rate", "add-charge")[0],
                    )
                    if (carrier, scope, kind) not in done and text:
                        cells[kind] = Entry(plus(cells[kind].text if kind in cells else "", text), field, at)
                    if done.setdefault((carrier, scope, kind), text) != text:
                        cause = "What is added differs from slab to slab here. Work it into the prices."
                        self._draft.inquiry.refuse(field.place_of(at), cause)
                by_truck = next(
                    (cells[name] for name in (TRUCK, "truck_per_km") if name in cells and cells[name].text), None
                )
                if by_truck and "truck_size" not in cells and self._units.truck_size:
                    cells["truck_size"] = by_truck._replace(text=self._units.truck_size)


def _without_minimum_rows(draft: Draft, table: MappedTable) -> tuple[MappedTable, set[int]]:
    """Where places run across, a row headed Minimum holds their minimum charges, and is no slab."""
    if not any(each.heads for each in table.fields) or not (loads := table.fields_for("slab", "from", "to")):
        return table, set()
    rows = {at for at, text in enumerate(loads[0].texts(draft.book)) if column_role(text) == "minimum-charge"}
    return table.keeping([at for at in range(table.length) if at not in rows]) if rows else table, rows
