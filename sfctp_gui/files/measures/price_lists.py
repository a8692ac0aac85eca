"""Read a list of prices: a row per lane with slabs in the headers, or a row per lane and slab.

It works on whole columns, as a list can have half a million rows.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, count, repeat
from typing import Any, NamedTuple

from sfctp_gui.files.apply.filling import ListedRow
from sfctp_gui.files.apply.placing import Bounds
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.keys.names import known_lanes
from sfctp_gui.files.mapping.contents import plus, size_of
from sfctp_gui.files.mapping.inquiry import chosen_role
from sfctp_gui.files.mapping.model import ENDS, LANE_PRICES, Field, MappedTable
from sfctp_gui.files.mapping.role_names import DIMENSIONS, PRICE_ROLES, SLAB_PRICE, role_of
from sfctp_gui.files.measures.distances import LaneDistances
from sfctp_gui.files.measures.extras import Extras
from sfctp_gui.files.measures.slab_columns import header_bounds, settle_slab_prices
from sfctp_gui.files.measures.slabs import row_slabs
from sfctp_gui.files.measures.units import FIXED, RATE, TRUCK, Units
from sfctp_gui.inputs.columns import declared
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.rows import LaneRow
from sfctp_gui.inputs.table_names import COLUMNS, LANES, SIDES, site_noun
from sfctp_gui.text.numbers import is_number

_PRICES = {"rate": RATE, "fixed-charge": FIXED, "minimum-charge": "minimum", "truck-charge": TRUCK}
# The columns that are read by their kind alone.
_PLAIN = {
    name: column
    for name, column in declared(LaneRow).items()
    if name not in ("source", "destination", "offer", "start", "upper", *_PRICES.values())
}


class Columns(NamedTuple):
    """Columns of the Lanes table, by the fields of `LaneRow`, and the fields of the file that gave them."""

    texts: dict[str, Sequence[str]]
    origins: dict[str, Field]

    def copy(self) -> "Columns":
        return Columns(dict(self.texts), dict(self.origins))


def is_own_layout(table: MappedTable) -> bool:
    """Whether the list is laid out as our Lanes is, and so is taken row for row."""
    labels, titles = {each.label for each in table.fields}, {each.title: each for each in COLUMNS[LANES]}
    is_named = table.extent.sheet == LANES and "Offer" in labels and labels <= titles.keys()
    return table.is_own or is_named or labels >= {title for title, each in titles.items() if not each.is_optional}


def read_price_list(draft: Draft, units: Units, table: MappedTable, distances: LaneDistances) -> list[ListedRow]:
    """The list as rows for Lanes; none while it is unclear which columns hold its prices."""
    table = settle_slab_prices(draft, table)
    if SLAB_PRICE in table.roles or (not table.roles & PRICE_ROLES and is_in_doubt(draft, table)):
        return []
    if not table.roles & {*PRICE_ROLES, "min-load", "max-load", "distance", "days"}:
        if _is_priced_elsewhere(draft, table):
            draft.inquiry.leave_out(
                f"{table} names lanes and gives no prices, so it neither opens nor closes any.", table
            )
        else:
            draft.lacks(table, "rate")
        return []
    table, lanes = known_lanes(draft, table)
    return _ListReader(draft, units, table, lanes, distances).rows() if lanes else []


def _is_priced_elsewhere(draft: Draft, table: MappedTable) -> bool:
    """Whether other tables price the sites of a list that the planner has not said to hold prices."""
    if table.is_pointed or chosen_role(draft.inquiry.answers, table.number, table.extent.sheet) == table.role:
        return False
    priced = [each for each in draft.mapping.tables_for(*LANE_PRICES) if each.roles & PRICE_ROLES]
    ends = ((table.keys(draft.book, end), [each.keys(draft.book, end) for each in priced]) for end in ENDS)
    return all(own and own <= frozenset[str]().union(*others) for own, others in ends)


def is_in_doubt(draft: Draft, table: MappedTable) -> bool:
    """Whether a question about one of its columns is still open."""
    return any(f"column:{each.key}" in draft.inquiry.questions and not each.is_chosen for each in table.fields)


def _as(row_type: type, rows: Iterable[tuple[object, ...]]) -> Iterator[Any]:
    """Named rows, without a call in Python for each."""
    return map(tuple.__new__, repeat(row_type), rows)


class _ListReader:
    def __init__(
        self, draft: Draft, units: Units, table: MappedTable, lanes: list[Lane], distances: LaneDistances
    ) -> None:
        self.draft, self.units, self.table, self.lanes, self._lane_distances = draft, units, table, lanes, distances
        self._paid = [False] * len(lanes)
        self.extras = Extras(draft, units, table, self._distances)

    def _distances(self, unit: str) -> Sequence[str]:
        if field := self.draft.only(self.table, "distance"):
            return self.units.distances(field, unit)
        return self._lane_distances.of(self.lanes, unit)

    def rows(self) -> list[ListedRow]:
        columns = self._plain_columns()
        if self.table.fields_for("slab-rate", "slab-charge"):
            rows = [row for slab in self._slab_columns(columns) for row in self._rows(*slab, True)]
            return sorted(rows, key=lambda row: row.entry)
        self._add_row_slabs(columns)
        # A row whose prices are all empty or dashed offers nothing.
        names = (
            (RATE, FIXED, TRUCK) if columns.texts.keys() & {RATE, FIXED} else columns.texts.keys() - {*ENDS, "offer"}
        )
        priced = [columns.texts[name] for name in names if name in columns.texts]
        has_gaps = not is_own_layout(self.table) and all("" in each for each in priced)
        is_open = list(map(any, zip(*priced, strict=True))) if has_gaps else [True] * len(self.lanes)
        return list(self._rows(columns, is_open, False))

    def _plain_columns(self) -> Columns:
        draft, table, columns = self.draft, self.table, Columns({}, {})
        for end, sites in enumerate(SIDES):
            name, names = site_noun(sites), draft.tables.side_names(sites)
            columns.texts[name], columns.origins[name] = (
                [names[lane[end]] for lane in self.lanes],
                table.fields_for(name)[0],
            )
        if offers := [each.texts(draft.book) for each in table.fields_for("offer")]:
            columns.texts["offer"] = (
                offers[0]
                if len(offers) == 1
                else [" / ".join(filter(None, parts)) for parts in zip(*offers, strict=True)]
            )
        for name, column in _PLAIN.items():
            if field := draft.only(table, role_of(column)):
                columns.texts[name], columns.origins[name] = self.units.cells(table, field, column), field
        for role, name in _PRICES.items():
            if field := draft.only(table, role):
                self._add_prices(columns, field, name)
        if not table.roles & PRICE_ROLES and (field := table.first("distance")):
            columns.texts[RATE], columns.origins[RATE] = self.units.priced_by_distance(table, field), field
        return columns

    def _add_prices(self, columns: Columns, field: Field, name: str, mark: str = "") -> list[bool]:
        """Returns which entries have a price. Where the basis varies, a price of one kind makes the others 0."""
        found = self.units.prices(self.table, field, name, self._distances, mark)
        priced = list(map(any, zip(*found.values(), strict=True))) if len(found) > 1 else list(map(bool, found[name]))
        for kind, texts in found.items():
            if len(found) > 1 and kind != TRUCK:
                texts = [text or ("0" if is_priced else "") for text, is_priced in zip(texts, priced, strict=True)]
            texts = self.extras.raised(texts)
            columns.texts[kind] = list(map(plus, columns.texts[kind], texts)) if kind in columns.texts else texts
            columns.origins[kind] = field
        if name == RATE and TRUCK in found and "truck_size" not in columns.origins:
            columns.texts["truck_size"] = [text and self.units.truck_size for text in found[TRUCK]]
        return priced

    def _rows(self, columns: Columns, is_open: Sequence[bool], is_slab_column: bool) -> Iterator[ListedRow]:
        texts, blank = dict(columns.texts), [""] * len(self.lanes)
        for kind in self.extras.added:
            wanted = self._pays_added_charge(columns, is_open, is_slab_column) if kind == FIXED else is_open
            texts[kind] = self.extras.with_added(kind, list(texts.get(kind, blank)), wanted)
        if FIXED in self.extras.added:
            texts[FIXED] = [text or ("0" if priced else "") for text, priced in zip(texts[FIXED], is_open, strict=True)]
        rows = _as(LaneRow, zip(*(texts.get(name, blank) for name in LaneRow._fields), strict=True))
        fields = [*map(columns.origins.get, LaneRow._fields), *self.table.fields_for("", *DIMENSIONS)]
        return _as(ListedRow, compress(zip(self.lanes, rows, repeat(fields), count(), strict=False), is_open))

    def _pays_added_charge(self, columns: Columns, is_open: Sequence[bool], is_slab_column: bool) -> Sequence[bool]:
        """It is paid once, so where slab charges add up only the first slab has it."""
        if FIXED not in columns.texts and not self.draft.setting("charges"):
            self.draft.implied["charges"] = "total"
        if self.draft.setting("charges") != "added":
            return is_open
        if is_slab_column:
            paid = self._paid
            self._paid = [before or now for before, now in zip(paid, is_open, strict=True)]
            return [now and not before for before, now in zip(paid, is_open, strict=True)]
        offers, uppers = self._offers(columns), columns.texts.get("upper", [""] * len(is_open))
        order = sorted(compress(range(len(offers)), is_open), key=lambda at: -size_of(uppers[at]))
        firsts = set({offers[at]: at for at in order}.values())
        return [at in firsts for at in range(len(offers))]

    def _offers(self, columns: Columns) -> Sequence[object]:
        return list(zip(self.lanes, columns.texts["offer"], strict=True)) if "offer" in columns.texts else self.lanes

    def _add_row_slabs(self, columns: Columns) -> None:
        draft = self.draft
        if found := row_slabs(draft, self.units, self.table, self._offers(columns)):
            columns.texts["start"], columns.texts["upper"] = found[:2]
            columns.origins["start"], columns.origins["upper"] = found.fields
        elif field := self.table.first("slab"):
            slabs = {str(number): (row.start, row.upper) for number, row in enumerate(draft.tables.slabs, 1)}
            bounds = [slabs.get(text, ("", text and f"{text} (no such slab)")) for text in field.texts(draft.book)]
            columns.texts["start"], columns.texts["upper"] = zip(*bounds, strict=True)
            columns.origins["start"] = columns.origins["upper"] = field

    def _slab_columns(self, plain: Columns) -> Iterator[tuple[Columns, list[bool]]]:
        """For each slab, the columns and which entries have a price. One with no price is left out, and makes a gap."""
        draft, slabs = self.draft, dict[Bounds, list[tuple[Field, str]]]()
        for role in ("slab-rate", "slab-charge"):
            if fields := self.table.fields_for(role):
                mark = draft.decimal_mark(
                    fields[0], {value for each in fields for value in each.values(draft.book) if isinstance(value, str)}
                )
                for field, bounds in zip(fields, header_bounds(draft, self.units, self.table, fields), strict=False):
                    if any(other.role == role for other, _ in slabs.setdefault(bounds, [])):
                        draft.inquiry.refuse(field.place, "Two columns give prices for this slab. Keep one.")
                    slabs[bounds].append((field, mark))
        for bounds, prices in sorted(slabs.items(), key=lambda slab: size_of(slab[0][1])):
            if not all(is_number(text) for text in bounds if text):
                draft.inquiry.refuse(prices[0][0].place, "This header is not a slab, such as 0-100 or Above 700.")
                continue
            columns = plain.copy()
            for name, text in zip(("start", "upper"), bounds, strict=True):
                columns.texts[name], columns.origins[name] = [text] * len(self.lanes), prices[0][0]
            priced = []
            for field, mark in prices:
                name = RATE if field.role == "slab-rate" else FIXED
                # A slab's own price takes the place of the lane's.
                if columns.origins.get(name) is plain.origins.get(name):
                    columns.texts.pop(name, None)
                priced.append(self._add_prices(columns, field, name, mark))
            for name in (RATE, FIXED) if self.table.roles >= {"slab-rate", "slab-charge"} else ():
                columns.texts.setdefault(name, ["0"] * len(self.lanes))
            is_open = list(map(any, zip(*priced, strict=True)))
            if "rate" in self.table.roles:
                is_open = list(map(all, zip(is_open, columns.texts[RATE], strict=True)))
            yield columns, is_open
