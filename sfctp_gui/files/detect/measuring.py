"""Give each field the units that its heading and its table's titles state."""

import re
from dataclasses import replace

from sfctp_gui.files.mapping.inquiry import Inquiry, column_key
from sfctp_gui.files.mapping.measures import ANY_UNIT, SHIPMENT, TRUCKS, Measure, read_basis, read_measure, unknown_unit
from sfctp_gui.files.mapping.model import BODY, CARD, PRICE_LISTS, PRICE_TABLES, Book, Field, MappedTable
from sfctp_gui.files.mapping.role_names import AMOUNT_ROLES, MONEY_ROLES, RATE_ROLES, SKIP
from sfctp_gui.files.mapping.vocabulary import (
    amount_named,
    is_gain,
    says,
    speaks_of_amounts,
    speaks_of_money,
    speaks_of_prices,
)
from sfctp_gui.files.slab_reader import air_codes, break_code, split_heading
from sfctp_gui.text.numbers import ONE

_BODIES = {"unit-costs": "rate", "fixed-costs": "fixed-charge", "distances": "distance", "baseline": "quantity"}
_METRES = re.compile(r"(?i)(?P<short>[(\[]m[)\]])|\bmet(?:re|er)s?\b")
_NO_COSTS = r"\b(times?|transit|duration|hours|minutes|emissions?|co2e?|scores?|ratings?)\b"


def clauses(text: str) -> list[str]:
    return re.split(r"[;.,] (?!\d{3})|;| and (?=\w+ (?:in|are|is) )", re.sub(r"\b(Rs|No)\.", r"\1", text))


def money_measure(text: str) -> Measure:
    """What a title says of prices."""
    measure = Measure()
    # "All-units" says how rates apply, and names no unit.
    for clause in clauses(re.sub(r"(?i)\ball-units\b", "", text)):
        said = read_measure(split_heading(clause)[0])
        if speaks_of_money(clause) or said.currency or (said.basis and not speaks_of_amounts(clause)):
            measure = measure.completed_by(said._replace(unit=read_measure(clause).unit, period=""))
    return measure


def amount_measure(text: str, role: str = "", alone: bool = False) -> Measure:
    """What a title says of amounts. `alone`: its table holds no prices that it could mean instead."""
    measure = Measure()
    for clause in clauses(text):
        said = read_measure(clause)
        is_other = role in ("supply", "demand") and amount_named(clause) not in ("", role)
        if not (speaks_of_money(clause) or said.currency or is_other) and (
            speaks_of_amounts(clause) or (alone and not said.basis)
        ):
            measure = measure.completed_by(
                Measure(said.scale, "" if said.unit in ("km", "miles") else said.unit, said.period)
            )
    return measure


def measure_table(book: Book, table: MappedTable, inquiry: Inquiry, settings: dict[str, str]) -> MappedTable:
    """`settings` gains what the table's codes imply."""
    if table.role in ("", SKIP, "settings") or table.is_own:
        return table
    codes = air_codes([each.slab for each in table.fields]) if table.role in PRICE_LISTS else {}
    table = table.with_fields([_measured(table, each, codes, inquiry, settings) for each in table.fields])
    if table.role not in PRICE_TABLES or not (rates := table.rates):
        return table
    _question_other_figures(book, table, rates, inquiry)
    # What is added to a rate is for as much as the rate is, unless it says otherwise.
    added = {
        each: each.measure.completed_by(rates[0].measure._replace(unit="", distance=""))
        for each in table.fields_for("add-rate")
    }
    return table.with_fields([replace(each, measure=added[each]) if each in added else each for each in table.fields])


def _question_other_figures(book: Book, table: MappedTable, rates: list[Field], inquiry: Inquiry) -> None:
    """Profits, times and percentages can stand where costs are expected."""
    headings = [each.label for each in rates if column_key(each.label) not in inquiry.answers]
    is_priced = any(map(speaks_of_prices, [*table.titles, *(each.label for each in rates)]))
    if title := next(filter(is_gain, [*headings, *table.titles]), ""):
        cause = f'"{title}" speaks of profit or revenue'
    elif not is_priced and (title := next((each for each in table.titles if says(_NO_COSTS, each)), "")):
        cause = f'"{title}" speaks of no cost'
    elif any(look.percent for look in set(rates[0].looks(book))):
        cause = "these are shown as percentages"
    else:
        return
    text = f"{table}: {cause}, but a plan makes costs as small as possible. Are these numbers costs?"
    inquiry.ask("profit", text, {"cost": "Yes, they are costs"}, table.extent)


def _measured(
    table: MappedTable, field: Field, codes: dict[str, str], inquiry: Inquiry, settings: dict[str, str]
) -> Field:
    role = _BODIES[table.role] if field.role == BODY else field.role
    own = read_measure(field.label)
    if role in ("supply", "demand") and own == Measure():
        own = Measure(unit=unknown_unit(field.label, is_price=False))
    elif role in ("rate", "cost-per-unit") and not (own.basis or own.period):
        own = own._replace(per=unknown_unit(field.label, is_price=True))
    elif field.heads:
        own = Measure()
    elif role.startswith("slab-"):
        code = codes.get(field.slab) or break_code(field.slab)
        # The numbers of a slab are no thousands.
        words = f"{field.label.removesuffix(field.slab)} {split_heading(field.slab)[0]}" if field.slab else field.label
        own = read_measure(split_heading(words.strip())[0])._replace(unit=read_measure(code or field.label).unit)
        if code:
            field = replace(field, slab=code, measure=read_measure("per kg" if codes else "per cwt"))
            settings["rates"] = "all-units"
            inquiry.note(
                f"{table.extent.sheet}: the break codes were read as rates {field.measure.basis}, for the whole load."
            )
    if role == "distance" and (found := _METRES.search(field.label or " ".join(table.titles))):
        # An m may as well be a mile, so its length is asked for.
        own = own._replace(unit="m" if found["short"] else "metres")
    titled = Measure()
    for title in table.titles:
        if role in MONEY_ROLES:
            titled = titled.completed_by(money_measure(title))
        elif role in AMOUNT_ROLES:
            titled = titled.completed_by(
                amount_measure(title, role, alone=table.role not in PRICE_TABLES and not _prices_in(table))
            )
        elif role == "distance" and field.role == BODY:
            titled = titled.completed_by(read_measure(title))
    if role not in RATE_ROLES and not (field.role == BODY and titled.distance):
        titled = titled._replace(per="", lot=ONE, distance="", reach=ONE)
    if titled.per == SHIPMENT and not own.basis and says(r"\b(unit|variable)\b", field.label):
        titled = titled._replace(per="")
    measure = own.completed_by(titled).completed_by(field.measure)
    if table.role == CARD and role in MONEY_ROLES and (field.heads or measure.unit in ("km", "miles")):
        measure = measure._replace(unit="")
    if role in RATE_ROLES:
        measure = _basis(table, field, measure, inquiry)
    return replace(field, measure=measure)


def _prices_in(table: MappedTable) -> bool:
    return any(speaks_of_prices(title) for title in table.titles)


def _basis(table: MappedTable, field: Field, measure: Measure, inquiry: Inquiry) -> Measure:
    key = f"per:{table.number}"
    if table.role == CARD and measure.distance and not measure.per and not inquiry.answers.get(key):
        # Beside the size of a vehicle, it is the vehicle that is hired by the kilometre.
        is_flat = says(r"\b(fixed|flat)\b", field.label)
        measure = measure._replace(per=TRUCKS if "truck-size" in table.roles else SHIPMENT if is_flat else "")
    if measure.distance and not measure.per and "basis" not in table.roles:
        text = (
            f"{field.place}: these prices are {measure.basis}. Is that for each unit carried, or for a whole shipment?"
        )
        options = {"unit": "For each unit", "shipment": "For each shipment", "truck": "For each truck"}
        inquiry.ask(key, text, options, field.cells, takes_any=True)
    # On a card, the answer about a price per kilometre is not about the other prices.
    is_other = (
        table.role == CARD and not measure.distance and any(read_measure(each.label).distance for each in table.rates)
    )
    if (answer := inquiry.answers.get(key)) and not is_other:
        if (said := read_basis(answer)) is None:
            inquiry.refuse(field.place, f'"{answer}" is not what a price can be for. Try "100 kg" or "shipment".')
            return measure
        return measure._replace(per=said.per, lot=said.lot, distance=said.distance or measure.distance)
    # Whoever calls it a rate per unit means that.
    chosen = {inquiry.answers.get(column_key(field.label)), inquiry.answers.get(f"table:{table.number}")}
    is_chosen = bool(chosen & {"rate", "slab-rate", "unit-costs"})
    return measure._replace(per=ANY_UNIT) if is_chosen and measure.per == SHIPMENT else measure
