"""A file's only prices, where all that it says of them is that they are costs."""

from dataclasses import replace
from decimal import Decimal

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.keys.names import known_lanes
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import count_distinct, times
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.measure import ANY_UNIT, read_measure
from sfctp_gui.files.mapping.model import BOTH_SITES, CARD, ENDS, PRICE_TABLES, SITE_LISTS, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import BY_DEMAND, SKIP
from sfctp_gui.files.mapping.vocabulary import speaks_of_money
from sfctp_gui.files.mapping.words import says
from sfctp_gui.text.numbers import ONE, is_number

_COST = r"^((trans\w*|ship\w*|distribution|delivery|lane|arc|route) )?(c[ou]st[oe]?s?|couts?)\b(?!.*\b(per|total)\b)"


def take_plain_costs(book: Book, mapping: Mapping, inquiry: Inquiry, is_import: bool) -> None:
    """As in a tableau, they are for each unit. A unit, a currency or a site's fixed cost makes that a question."""
    found = {table: field for table in mapping.tables_for("", "rate-card") if (field := _only_price(book, table))}
    is_alone = not any(table.rates or table.role in (CARD, "unit-costs") for table in mapping.tables_for(*PRICE_TABLES))
    is_plain = not is_import and not any(
        _casts_doubt(book, each) for each in (*mapping.tables_for(*SITE_LISTS, BOTH_SITES), *found)
    )
    for table, field in found.items():
        has_charges = "fixed-charge" in table.roles or (table.is_matrix and mapping.tables_for("fixed-costs"))
        if is_alone and (is_plain or has_charges):
            read = replace(table, role="unit-costs") if table.is_matrix else table.with_roles({field: "rate"})
            mapping.tables[mapping.tables.index(table)] = read
            inquiry.note(f"{table}: the file does not say what its costs are for, so they were read as costs per unit.")
        elif table.is_matrix:
            inquiry.ask(f"table:{table.number}", f"{table}: what is each of these costs for?", table.extent, _MATRICES)


_MATRICES = {
    "unit-costs": "For each unit",
    "fixed-costs": "For each shipment",
    "demand-costs": "For the destination's whole demand",
    SKIP: "Nothing to use",
}


def _only_price(book: Book, table: MappedTable) -> Field | None:
    if table.is_matrix or not table.role:
        return table.fields[-1] if table.is_matrix and any(says(_COST, title) for title in table.titles) else None
    fields = [each for each in table.open_fields("") if speaks_of_money(each.label)]
    is_only = len(fields) == 1 and says(f"{_COST}$", fields[0].label) and set(ENDS) <= table.roles
    return fields[0] if is_only and count_distinct(book, table.fields_for(*ENDS)) == table.length else None


def _casts_doubt(book: Book, table: MappedTable) -> bool:
    if table.role in (*SITE_LISTS, BOTH_SITES):
        amounts = [*(each.label for each in table.fields_for("supply", "demand")), *table.titles]
        is_fixed = any(
            says(r"\b(fixed|opening|set ?up|single)\b", text)
            for text in (*(each.label for each in table.fields), *table.titles)
        )
        return (
            is_fixed or "basis" in table.roles or any(read_measure(text).unit not in ("", ANY_UNIT) for text in amounts)
        )
    words = {look.words for each in table.fields for look in each.looks(book)}
    return bool(table.roles & {"offer", "currency", "truck-size", "quantity"}) or any(
        read_measure(text).currency for text in (*words, *(each.label for each in table.fields))
    )


def per_unit_of_demand(draft: Draft, table: MappedTable) -> MappedTable:
    """A cost for serving all of a destination's demand is shared out over its units."""
    if BY_DEMAND not in table.roles:
        return table
    table, lanes = known_lanes(draft, table)
    field, demands = table.fields_for(BY_DEMAND)[0], [row.amount for row in draft.tables.destinations]
    if any(end >= len(demands) for _, end in lanes):
        draft.inquiry.refuse(field.place, "A cost for a whole demand cannot be that of a lane into a depot.")
        return table.keeping([])
    shares = [1 / Decimal(text) if is_number(text) and Decimal(text) else ONE for text in demands]
    texts = draft.numbers(field)
    rates = (times(text, shares[end]) for text, (_, end) in zip(texts, lanes, strict=True))
    draft.inquiry.note(f"{table}: each cost was divided by its destination's demand.")
    values = [float(text) if is_number(text) else text for text in rates]
    table = table.swapping({field: replace(field, role="rate").giving(values)})
    return replace(table, role="unit-costs") if table.is_matrix else table
