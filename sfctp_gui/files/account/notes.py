"""Ask about the notes outside every table that may change the plan, and apply the answers to the mapping."""

import re
from dataclasses import replace
from functools import partial

from sfctp_gui.files.account.card_notes import read_card_notes
from sfctp_gui.files.account.co2 import without_co2
from sfctp_gui.files.account.leftovers import ALL_NOTES, Note, leave_out_note, leftover_notes
from sfctp_gui.files.account.note_additions import LIMIT, Addition, Options, keys_in_notes
from sfctp_gui.files.account.stock_notes import takes_holding_cost
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import is_numeric, number_in
from sfctp_gui.files.mapping.doubts import IGNORE
from sfctp_gui.files.mapping.headings import amount_measure, money_measure
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.measure import ANY_UNIT, SHIPMENT, TRUCKS, Measure, read_measure
from sfctp_gui.files.mapping.model import CARD, PRICE_LISTS, PRICE_TABLES, SITE_ROLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.price_talk import (
    ROUND_TRIP,
    amounts_in,
    changes_billing,
    is_result,
    may_change_prices,
    percentages_in,
)
from sfctp_gui.files.mapping.stock_words import sign_of_supplies
from sfctp_gui.files.mapping.vocabulary import amount_named, speaks_of_prices
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.measures.billing import doubled
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.numbers import ONE, to_text
from sfctp_gui.text.shortening import listed, shortened

MAX_NOTES = 12
_SHUT = (
    r"\b(closed|cannot|can t|may not|do not|don t|not (be )?(use|allow|avail|possib)\w*"
    r"|unavailable|no longer|suspended)\b"
)
_RULE = rf"{_SHUT}|\b(must|only|at (least|most))\b"
_LANES = r"\b(lanes?|routes?|rows?|cells?)\b"
_ZERO_CLOSES = r"\b(0|zeros?)\b.{0,500}\b(no (route|lane|service|link)|closed|not (avail|possib|serv|allow)\w*|n a)\b"
_NEXT_BREAK = r"\b(deficit weight|(next|higher) (\w+ )?(break|slab|bracket|band)s?)\b"


def question_notes(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables, sites: set[str]) -> None:
    """Use the notes that leave no doubt, ask about those that may change the plan, and list bare limits."""
    notes = without_co2(mapping, inquiry, leftover_notes(book, mapping, inquiry))
    if not (notes := notes and read_card_notes(book, mapping, inquiry, into, notes)):
        return
    # A note that names a carrier or a zone holds for that alone, as one that names a site does.
    scopes = mapping.fields_for(PRICE_LISTS, "offer", "zone")
    sites = sites.union(*(keys_in_notes(book, each) for each in scopes))
    strangers = mapping.names(book, *PRICE_TABLES) - sites if any(note.has_number for note in notes) else set()
    if mapping.horizon.names:
        notes = [note for note in notes if _sites_named(note, sites) or not takes_holding_cost(mapping, inquiry, note)]
    doubts = [note for note in notes if _is_doubt(note, mapping, sites) or _gives_amount(book, note, strangers)]
    for note in doubts[:MAX_NOTES]:
        _ask(note, _options(book, note, mapping, sites), mapping, inquiry)
    if rest := doubts[MAX_NOTES:]:
        _ask_about_rest(rest, inquiry)
    _leave_out_limits([note for note in notes if note not in doubts], mapping, inquiry, sites)


def _leave_out_limits(notes: list[Note], mapping: Mapping, inquiry: Inquiry, sites: set[str]) -> None:
    """A limit that names no site or lane is worth no question, as nothing could be done about it."""
    rules = [note for note in notes if _states_limit(note) or _is_setting_of_sites(note, mapping, sites)]
    for note in rules[:MAX_NOTES]:
        leave_out_note(inquiry, note.cells, note.text)


def _ask(note: Note, options: Options, mapping: Mapping, inquiry: Inquiry) -> None:
    said = f'{note.cells.place(0)} says "{shortened(note.text)}"'
    text = f"{said}, which may change the plan and is not in it. What should be done?"
    words = {answer: option[0] for answer, option in options.items()} | {IGNORE: "Ignore it"}
    answer = inquiry.ask(note.key, text, note.cells, words, default=inquiry.answers.get(ALL_NOTES, ""))
    if answer in options:
        mapping.tables = list(map(options[answer][1], mapping.tables))
    elif answer:
        leave_out_note(inquiry, note.cells, note.text)


def _ask_about_rest(rest: list[Note], inquiry: Inquiry) -> None:
    places, key = listed([note.cells for note in rest]), Note(rest[0].cells, " ".join(note.text for note in rest)).key
    text = f"{len(rest):,} more notes may change the plan: {places}. Ignore them?"
    inquiry.ask(key, text, rest[0].cells, {IGNORE: "Ignore them"}, default=inquiry.answers.get(ALL_NOTES, ""))
    inquiry.leave_out(f"{len(rest):,} more notes are not used: {places}.")


def _states_limit(note: Note) -> bool:
    return says(rf"({LIMIT}|\bno(t)? more than\b)( \w+){{0,4}} \d", note.text) and not is_result(note.text)


def _is_setting_of_sites(note: Note, mapping: Mapping, sites: set[str]) -> bool:
    is_setting = any(table.extent.holds(note.cells.place(0)) for table in mapping.tables_for("settings"))
    return is_setting and note.has_number and bool(_sites_named(note, sites))


def _is_doubt(note: Note, mapping: Mapping, sites: set[str]) -> bool:
    text = note.text
    if not re.search(r"[^\W\d]|%", text):
        return False
    if mapping.balances and sign_of_supplies(text) and not (re.search(r"%|[$€£]", text) or speaks_of_prices(text)):
        # Its plus and minus are a legend, and add nothing to a price.
        return bool(_unread_measures(note, mapping))
    if says(_NEXT_BREAK, text) and says(r"\b(cheap|low|less|bill|charg|rat)\w*", text):
        return True
    if note.scales_total or may_change_prices(text, _is_title(note, mapping), note.has_number):
        return True
    is_of_lanes = says(_LANES, text) and (says(_SHUT, text) or (says(LIMIT, text) and bool(amounts_in(text))))
    is_rule = is_of_lanes or says(_ZERO_CLOSES, text) or (says(_RULE, text) and bool(_sites_named(note, sites)))
    return is_rule or (note.is_comment and says(_SHUT, text)) or bool(_unread_measures(note, mapping))


def _sites_named(note: Note, sites: set[str]) -> list[str]:
    key = name_key(note.text)
    named = (site for site in sites if len(site) > 1 and site in key and not site.isdecimal())
    return sorted(site for site in named if re.search(rf"\b{re.escape(site)}\b", key))


def _gives_amount(book: Book, note: Note, strangers: set[str]) -> bool:
    """A number beside a name that has prices, and is in no list of sites."""
    first = note.cells.place(0)
    name = book[first.sheet].text(*first[1:])
    return note.has_number and name_key(name) in strangers and not is_numeric(name or None)


def _is_title(note: Note, mapping: Mapping) -> bool:
    tables = (table for table in mapping.tables if table.role and table.extent.sheet == note.cells.sheet)
    return not note.has_number and any(note.text in " ".join(table.titles) for table in tables)


def _targets(note: Note, mapping: Mapping, *roles: str) -> list[MappedTable]:
    """The tables that a note speaks of: those on its sheet, or all if it has none."""
    tables = mapping.tables_for(*roles)
    return [table for table in tables if table.extent.sheet == note.cells.sheet] or tables


def _unread_measures(note: Note, mapping: Mapping) -> dict[str, tuple[Measure, list[Field]]]:
    """What a note says of the units of prices or amounts that their own headings do not, where that would matter."""
    rates, amounts = _fields_meant(note, mapping)
    units = {each.measure.unit for table in mapping.tables_for(*SITE_ROLES) for each in table.fields} - {"", ANY_UNIT}
    money, amount = _stated(note, *({each.cells.sheet for each in fields} for fields in (rates, amounts)))
    found = {}
    if (
        rates
        and _is_news_of_prices(money, [each.measure for each in rates], units)
        and not (note.has_number and amounts_in(note.text))
    ):
        found["prices"] = money, rates
    if amounts and _is_news_of_amounts(amount, amounts, rates, units):
        found["amounts"] = amount, amounts
    return found


def _fields_meant(note: Note, mapping: Mapping) -> tuple[list[Field], list[Field]]:
    """The rates, and the supplies or demands, whose units it may state."""
    priced = _targets(note, mapping, *PRICE_TABLES)
    rates = [each for table in [each for each in priced if note.text in each.titles] or priced for each in table.rates]
    roles = [amount_named(note.text)] if amount_named(note.text) else SITE_ROLES.values()
    amounts = [
        each for role in roles for table in _targets(note, mapping, *SITE_ROLES) for each in table.fields_for(role)
    ]
    return rates, amounts


def _stated(note: Note, priced_sheets: set[str], other_sheets: set[str]) -> tuple[Measure, Measure]:
    """Of prices and of amounts. A bare "in thousands" is of whichever its sheet has."""
    money, amount, said = money_measure(note.text), amount_measure(note.text), read_measure(note.text)
    if said.scale in (money.scale, amount.scale) or is_result(note.text):
        return money, amount
    is_of_amounts = said.unit or note.cells.sheet in other_sheets - priced_sheets
    return money._replace(scale=ONE if is_of_amounts else said.scale), amount._replace(scale=said.scale)


def _is_news_of_prices(money: Measure, stated: list[Measure], units: set[str]) -> bool:
    is_per_unit = money.per in ("", ANY_UNIT) or (units <= {money.per} and money.per not in (SHIPMENT, TRUCKS, "cwt"))
    is_plain = (is_per_unit and money.lot == 1 and not money.distance) or money.basis in {each.basis for each in stated}
    has_other_currency = money.currency and {each.currency for each in stated} - {"", money.currency}
    return not is_plain or money.scale not in {1, *(each.scale for each in stated)} or bool(has_other_currency)


def _is_news_of_amounts(amount: Measure, amounts: list[Field], rates: list[Field], units: set[str]) -> bool:
    pers = {each.measure.per for each in rates} - {"", ANY_UNIT, amount.unit}
    is_new_unit = amount.unit not in ("", ANY_UNIT, *units) and bool(pers or units)
    return is_new_unit or amount.scale not in {1, *(each.measure.scale for each in amounts)}


def _options(book: Book, note: Note, mapping: Mapping, sites: set[str]) -> Options:
    text, named, tables = note.text, _sites_named(note, sites), _targets(note, mapping, *PRICE_TABLES)
    if note.scales_total:
        return {}
    if says(_ZERO_CLOSES, text):
        return {"close": ("Close the lanes whose rate is 0", partial(_without_zeros, book))}
    if says(_NEXT_BREAK, text) and not says(r"\b(no|not|never)\b", text) and not named:
        words = "Bill a load at the next break where that is cheaper"
        return {"next-break": (words, partial(_billed_at_next_break, note, mapping, tables))}
    if changes_billing(text):
        fields = [each for table in tables for each in table.fields if each.measure.distance]
        is_doubled = fields and says(ROUND_TRIP, text) and not named
        return {"double": ("Pay for each distance twice", partial(doubled, fields))} if is_doubled else {}
    if amounts_in(text) or percentages_in(text):
        others = mapping.tables_for("fixed-costs") if says(r"\b(charges|all (prices|costs|freight))\b", text) else []
        return Addition(book, note, tables + others, named).options()
    return {} if note.is_comment or named else _unit_options(_unread_measures(note, mapping))


def _unit_options(measures: dict[str, tuple[Measure, list[Field]]]) -> Options:
    options: Options = {
        kind: (f"The {kind} are {_measure_words(each[0])}", partial(_measured, [each]))
        for kind, each in measures.items()
    }
    return options | ({"both": ("Both", partial(_measured, list(measures.values())))} if len(measures) == 2 else {})


def _billed_at_next_break(note: Note, mapping: Mapping, tables: list[MappedTable], table: MappedTable) -> MappedTable:
    if table in tables and table.role == CARD:
        return table.with_fields([*table.fields, Field("next-break", note.cells, given=("yes",) * table.length)])
    if table in tables:
        mapping.settings["next_break"] = "yes"
    return table


def _measure_words(measure: Measure) -> str:
    scale = f"times {to_text(measure.scale)}" if measure.scale != 1 else ""
    unit = measure.currency or ("" if measure.basis else measure.unit)
    return " ".join(filter(None, [unit and f"in {unit}", measure.basis, scale]))


def _measured(measures: list[tuple[Measure, list[Field]]], table: MappedTable) -> MappedTable:
    changes = {
        each: replace(each, measure=said.completed_by(each.measure)) for said, fields in measures for each in fields
    }
    return table.swapping(changes)


def _without_zeros(book: Book, table: MappedTable) -> MappedTable:
    def closed(field: Field) -> Field:
        return field.blanking(book, {at for at, value in enumerate(field.values(book)) if number_in(value) == 0})

    rates = table.rates if table.role in PRICE_TABLES else []
    return table.with_fields([closed(each) if each in rates else each for each in table.fields])
