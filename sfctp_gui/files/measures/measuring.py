"""Give each field the units that its heading and its table's titles state."""

import re
from dataclasses import replace

from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.headings import amount_measure, money_measure
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.limit_talk import figures_in
from sfctp_gui.files.mapping.measure import ANY_UNIT, SHIPMENT, TRUCKS, Measure, read_basis, read_measure, unknown_unit
from sfctp_gui.files.mapping.model import CARD, PRICE_LISTS, PRICE_TABLES, Field, MappedTable
from sfctp_gui.files.mapping.role_names import AMOUNT_ROLES, DROP_SIZE, MONEY_ROLES, RATE_ROLES, SIZE, SKIP, SLAB_PRICES
from sfctp_gui.files.mapping.vocabulary import is_gain, speaks_of_prices, states_rule
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.slab_reader import air_codes, break_code, split_heading
from sfctp_gui.inputs.card import KM_IN
from sfctp_gui.text.numbers import ONE

_METRES = re.compile(r"(?i)(?P<short>[(\[]m[)\]])|\bmet(?:re|er)s?\b")
_NO_COSTS = r"\b(times?|transit|duration|hours|minutes|emissions?|co2e?|scores?|ratings?)\b"


def measure_table(book: Book, table: MappedTable, inquiry: Inquiry, settings: dict[str, str]) -> MappedTable:
    """The table with a measure on each field. `settings` gains what its break codes imply."""
    if table.role in ("", SKIP, "settings") or table.is_own:
        return table
    codes = air_codes([each.slab for each in table.fields]) if table.role in PRICE_LISTS else {}
    if any(codes.get(each.slab) or break_code(each.slab) for each in table.fields_for(*SLAB_PRICES)):
        settings["rates"] = "all-units"
        unit = "kg" if codes else "cwt"
        inquiry.note(f"{table.extent.sheet}: the break codes were read as rates per {unit}, for the whole load.")
    table = table.with_fields([_measured(table, _decoded(each, codes), inquiry) for each in table.fields])
    if table.role not in PRICE_TABLES or not (rates := table.rates):
        return table
    _question_other_figures(book, table, rates, inquiry)
    # What is added to a rate is for as much as the rate is, unless it says otherwise.
    basis = rates[0].measure._replace(unit="", distance="")
    return table.swapping(
        {each: replace(each, measure=each.measure.completed_by(basis)) for each in table.fields_for("add-rate")}
    )


def _question_other_figures(book: Book, table: MappedTable, rates: list[Field], inquiry: Inquiry) -> None:
    """Profits, times and percentages can stand where costs are expected."""
    headings = [each.label for each in rates if not each.is_chosen]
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
    inquiry.ask("profit", text, table.extent)


def _decoded(field: Field, codes: dict[str, str]) -> Field:
    if field.role not in SLAB_PRICES or field.heads or not (code := codes.get(field.slab) or break_code(field.slab)):
        return field
    return replace(field, slab=code, measure=read_measure("kg per kg" if codes else "lb per cwt"))


def _measured(table: MappedTable, field: Field, inquiry: Inquiry) -> Field:
    own, titled = _of_heading(table, field), _of_titles(table, field.role)
    if titled.per == SHIPMENT and not own.basis and says(r"\b(unit|variable)\b", field.label):
        titled = titled._replace(per="")
    measure = own.completed_by(titled).completed_by(field.measure)
    if table.role == CARD and field.role in MONEY_ROLES and (field.heads or measure.unit in KM_IN):
        measure = measure._replace(unit="")
    if field.chosen_measure:
        measure = _as_chosen(field, measure, inquiry)
    elif field.role in RATE_ROLES:
        measure = _basis(table, field, measure, inquiry)
    return replace(field, measure=measure)


def _as_chosen(field: Field, measure: Measure, inquiry: Inquiry) -> Measure:
    """The planner's words replace the heading's, but for a currency or a slab's unit that they do not name."""
    text = field.chosen_measure
    said = read_measure(f"({text})")
    if field.role in MONEY_ROLES:
        said = said if said.basis or said.currency or said.period or said.scale != 1 else read_basis(text) or said
        said = said._replace(per=said.per or (SHIPMENT if said.distance else unknown_unit(text, is_price=True)))
    if said == Measure() and (field.role in MONEY_ROLES or not text.isalpha()):
        inquiry.refuse(field.place, f'"{text}" is no unit or basis. Try "tonnes", "per 100 kg" or "per shipment".')
    unit = measure.unit if field.role in MONEY_ROLES else said.unit or text.lower() * (said == Measure())
    return said._replace(currency=said.currency or measure.currency, unit=unit)


def _of_heading(table: MappedTable, field: Field) -> Measure:
    role, own = field.role, read_measure(field.label)
    if role == SIZE:
        # In "kg per piece", the piece is the product's own unit.
        return Measure(own.scale, own.unit or read_measure(re.sub(r"(?i)(/| per | je | pro ).*", "", field.label)).unit)
    if role in ("supply", "demand") and own == Measure():
        return Measure(unit=unknown_unit(field.label, is_price=False))
    if role in ("rate", "cost-per-unit") and not (own.basis or own.period):
        return own._replace(per=unknown_unit(field.label, is_price=True))
    if field.heads or (role in SLAB_PRICES and field.measure.basis):
        return Measure()
    if role in SLAB_PRICES:
        # The numbers of a slab are no thousands.
        words = f"{field.label.removesuffix(field.slab)} {split_heading(field.slab)[0]}" if field.slab else field.label
        return read_measure(split_heading(words.strip())[0])._replace(unit=own.unit)
    if role == "distance" and (found := _METRES.search(field.label or " ".join(table.titles))):
        # An m may as well be a mile, so its length is asked for.
        return own._replace(unit="m" if found["short"] else "metres")
    return own


def _of_titles(table: MappedTable, role: str) -> Measure:
    titled, is_alone = Measure(), table.role not in PRICE_TABLES and not any(map(speaks_of_prices, table.titles))
    for title in table.titles:
        if role in MONEY_ROLES:
            titled = titled.completed_by(money_measure(title))
        elif role in AMOUNT_ROLES:
            said = amount_measure(title, role, is_alone)
            titled = titled.completed_by(said if _takes_period(table, role, title) else said._replace(period=""))
        elif role == "distance" and table.is_matrix:
            titled = titled.completed_by(read_measure(title))
    has_basis = role in RATE_ROLES or (table.is_matrix and titled.distance)
    return titled if has_basis else titled._replace(per="", lot=ONE, distance="", reach=ONE)


def _takes_period(table: MappedTable, role: str, title: str) -> bool:
    """A payload is for no length of time, and the week of "max 12 trucks per week" is only that limit's."""
    is_limit = table.role in PRICE_TABLES and states_rule(title) and bool(figures_in(title))
    return role not in ("truck-size", DROP_SIZE) and not is_limit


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
        inquiry.ask(key, text, field.cells, options, takes_any=True)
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
    is_chosen = field.is_chosen or inquiry.answers.get(f"table:{table.number}") == "unit-costs"
    return measure._replace(per=ANY_UNIT) if is_chosen and measure.per == SHIPMENT else measure
