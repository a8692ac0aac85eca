"""Take the factors and the price of CO2 that stand in a planner's notes and columns for the settings."""

from collections.abc import Iterator
from decimal import Context, Decimal

from sfctp_gui.files.account.leftovers import Note, leave_out_note
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.cells import Cells, Place
from sfctp_gui.files.mapping.co2_talk import PRICE, Co2Unit, co2_figure, co2_unit, is_about_co2, split_off_co2
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.measure import ANY_UNIT, ratio, singular
from sfctp_gui.files.mapping.model import PRICE_LISTS, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.price_talk import amounts_in
from sfctp_gui.files.mapping.role_names import CO2
from sfctp_gui.files.measures.unit_choice import unit_named
from sfctp_gui.files.measures.units import Units
from sfctp_gui.inputs.co2 import check_co2
from sfctp_gui.inputs.tables import ALL_SETTINGS, name_key
from sfctp_gui.text.numbers import is_number, to_text

_DIGITS = Context(prec=6)


def without_co2(mapping: Mapping, inquiry: Inquiry, notes: list[Note]) -> list[Note]:
    """The notes less their clauses on CO2, whose figures become tables of one cell and so cannot pass for prices."""
    others = []
    for note in notes:
        clauses, rest = split_off_co2(note.text) if not note.scales_total else ([], note.text)
        for clause in clauses:
            if co2_unit(clause) and (figure := co2_figure(clause)) is not None:
                field = Field(CO2, note.cells, clause, note.cells.place(0), given=(float(figure),))
                mapping.tables.append(MappedTable(CO2, (field,), note.cells))
            elif amounts_in(clause):
                leave_out_note(inquiry, note.cells, clause)
        others += [note._replace(text=rest)] * bool(rest)
    return others


def settle_co2(draft: Draft, units: Units) -> None:
    """Put each figure for CO2 on its card or in the settings, and ask what a unit weighs if that is needed."""
    tables = [each for each in draft.mapping.tables_for(CO2, "", *PRICE_LISTS) if not (each.is_own or each.is_matrix)]
    columns = [
        (table, each) for table in tables for each in table.fields_for(CO2, "") if each.role or is_about_co2(each.label)
    ]
    found = [(table, each, unit) for table, each in columns if (unit := co2_unit(each.label))]
    given: dict[tuple[str, str], str] = {}
    # A price needs a factor.
    for table, field, unit in sorted(found, key=lambda each: each[2].setting == PRICE):
        for card, figure in _figures(draft, table, field):
            rate = units.exchange_rate(unit.currency, field.cells) if unit.setting == PRICE else 1
            value = to_text(_DIGITS.plus(Decimal(figure) * unit.factor * rate)) if is_number(figure) else ""
            owner = card * (unit.setting != PRICE)
            if value[:1] in ("", "-") or given.setdefault((owner, unit.setting), value) != value:
                _leave_out(draft, field, "a card, or the settings, can have only one such figure")
            else:
                _put(draft, field, unit, owner, value)
    if not draft.is_own and any(
        fault.row == list(ALL_SETTINGS).index("unit_weight") for fault in check_co2(draft.tables)
    ):
        _settle_weight(draft, found[0][1].cells if found else None)


def _figures(draft: Draft, table: MappedTable, field: Field) -> Iterator[tuple[str, str]]:
    """Each with the card that it is for: the one that its row names, or those on its sheet, or none."""
    cards = {name_key(card.name): card.name for card in draft.tables.cards}
    figures = draft.numbers(field)
    named = next((each for each in table.fields if (keys := each.keys(draft.book)) and keys <= cards.keys()), None)
    if named:
        pairs = zip(map(cards.get, map(name_key, named.texts(draft.book))), figures, strict=True)
        yield from _unanimous([(card, figure) for card, figure in pairs if card])
        return
    beside = [each for each in draft.mapping.tables_for(*PRICE_LISTS) if each.extent.sheet == table.extent.sheet]
    if table in beside:
        beside = [table]
    elif beside:
        # A note goes with the nearest table.
        row = table.extent.rows[0]
        beside = [min(beside, key=lambda each: min(abs(each.extent.rows[at] - row) for at in (0, -1)))]
    owners = [name for each in beside for name in draft.cards_of.get(str(each), [""])] or [""]
    yield from _unanimous([(owner, figure) for owner in dict.fromkeys(owners) for figure in dict.fromkeys(figures)])


def _unanimous(pairs: list[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    """Where an owner has several figures, it has none."""
    figures: dict[str, set[str]] = {}
    for owner, figure in pairs:
        figures.setdefault(owner, set()).update([figure] * bool(figure))
    return ((owner, "" if len(own) > 1 else own.pop()) for owner, own in figures.items() if own)


def _put(draft: Draft, field: Field, unit: Co2Unit, card: str, value: str) -> None:
    title, tables = ALL_SETTINGS[unit.setting].title, draft.tables
    if unit.setting == PRICE and not tables.has_co2:
        _leave_out(draft, field, "no factor says how much CO2 there is")
        return
    if card:
        draft.tables = tables.with_card([each.name for each in tables.cards].index(card), **{unit.setting: value})
    else:
        draft.put_values(**{unit.setting: value})
    draft.said.add(unit.setting)
    whose = card or ("the plan" if unit.setting == PRICE else "every lane with no factor of its own")
    draft.inquiry.note(f"{field.place}: {title} is {value}, for {whose}.")


def _leave_out(draft: Draft, field: Field, cause: str) -> None:
    place = field.place
    sheet = place.sheet if isinstance(place, Place) else ""
    draft.inquiry.leave_out(f'{place}: "{field.title.strip()}" is not used, as {cause}.', sheet)


def _settle_weight(draft: Draft, cells: Cells | None) -> None:
    unit = unit_named(draft.tables.unit) or ANY_UNIT
    text = f"CO2 goes by the tonne-km, but the plan by the {singular(unit)}. How many kg make one {singular(unit)}?"
    weight = ratio(unit, "kg") or draft.inquiry.ask_factor(f"kg per {singular(unit)}", text, cells)
    draft.put_values(unit_weight=to_text(weight))
