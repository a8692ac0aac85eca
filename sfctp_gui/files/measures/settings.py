"""Read the settings."""

from decimal import Decimal

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.cell_marks import choice_meant
from sfctp_gui.files.mapping.cells import Cells
from sfctp_gui.files.mapping.layout_names import LAYOUT_SETTING, LAYOUT_VERSION
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.model import CARD, SITE_LISTS, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.vocabulary import setting_name
from sfctp_gui.inputs.card import CARD_SETTINGS, KM
from sfctp_gui.inputs.columns import Setting
from sfctp_gui.inputs.table_names import SETTINGS
from sfctp_gui.inputs.tables import ALL_SETTINGS
from sfctp_gui.text.numbers import is_number, is_whole_number, to_text


def read_settings(draft: Draft, table: MappedTable) -> None:
    """Put each setting in the tables, or hold it for the cards that it stands beside."""
    if len(table.fields) < 2 or table.is_matrix:
        draft.lacks(table, "value")
        return
    labels, values = table.first("setting") or table.fields[0], table.first("value") or table.fields[1]
    for at, (label, text) in enumerate(zip(labels.texts(draft.book), values.texts(draft.book), strict=True)):
        place, name = values.place_of(at), setting_name(label)
        if label == LAYOUT_SETTING:
            draft.is_export = True
            if is_whole_number(text) and int(text) > LAYOUT_VERSION:
                draft.inquiry.refuse(
                    place, "This workbook was written by a newer SFCTP Planner. Update the application to open it."
                )
        elif not name:
            draft.inquiry.note(f'{labels.place_of(at)}: "{label}" is not a setting and was skipped.')
        elif (
            text
            and name in CARD_SETTINGS
            and (sheet := _for_cards(draft.mapping, place.sheet, draft.is_import)) is not None
        ):
            text = setting_text(draft, CARD_SETTINGS[name], values, at)
            draft.card_settings.setdefault(sheet, {}).setdefault(name, []).append((text, place))
        elif text:
            text = setting_text(draft, CARD_SETTINGS.get(name) or ALL_SETTINGS[name], values, at, draft.is_own)
            is_default = (name, text) in (("next_break", "no"), ("single_source", "no"), ("distance_unit", KM))
            draft.tables = draft.tables.with_values(**{name: "" if is_default else text})
            draft.said.add(name)
            draft.cell_origins[SETTINGS, list(ALL_SETTINGS).index(name), 0] = place


def _for_cards(mapping: Mapping, sheet: str, into_open_problem: bool) -> str | None:
    """The sheet whose cards a setting is for: its own, or any if the file only brings cards to an open problem."""
    roles = {table.role for table in mapping.tables if table.extent.sheet == sheet}
    if CARD in roles and not roles & {*SITE_LISTS, "rate-card", "unit-costs"}:
        return sheet
    others = mapping.tables_for(*SITE_LISTS, "rate-card", "unit-costs")
    return "" if into_open_problem and mapping.tables_for(CARD) and not others else None


def setting_text(draft: Draft, setting: Setting, values: Field, at: int, is_own: bool = False) -> str:
    """Entry `at` of the values, as that setting is written in the tables. A surcharge of 0.1 is asked about."""
    value, text, place = values.values(draft.book)[at], values.texts(draft.book)[at], values.place_of(at)
    if setting.choices:
        unit = read_measure(f"({text})").unit
        return unit if unit in setting.choices else choice_meant(setting.choices, text)
    if setting.kind == "text":
        return text
    if setting.kind == "factor":
        # No road is a thousand times as long as the straight line.
        return text.replace(",", ".")
    if setting.kind != "percent":
        return draft.numbers(values, [value])[0]
    number = draft.numbers(values, [value.removesuffix("%").strip() or None if isinstance(value, str) else value])[0]
    if not is_number(number) or text.endswith("%"):
        return number
    is_fraction = draft.book[place.sheet].look(*place[1:]).percent
    if not is_fraction and not is_own and 0 < abs(float(number)) < 1:
        options = {"fraction": f"{to_text(Decimal(number) * 100)}%", "percent": f"{number}%"}
        text = f"{place}: is a surcharge of {number} meant as {' or as '.join(options.values())}?"
        is_fraction = draft.inquiry.ask("surcharge-as", text, Cells.at(place), options) == "fraction"
    return to_text(Decimal(number) * 100) if is_fraction else number
