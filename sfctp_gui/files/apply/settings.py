"""Read the settings."""

from sfctp_gui.files.apply.draft import Draft
from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.files.mapping.model import MappedTable
from sfctp_gui.files.mapping.vocabulary import LAYOUT_SETTING, LAYOUT_VERSION, setting_name, words
from sfctp_gui.inputs.tables import ALL_SETTINGS, SETTINGS


def read_settings(draft: Draft, table: MappedTable) -> None:
    if len(table.fields) < 2:
        draft.lacks(table, "value")
        return
    labels, values = table.first("setting") or table.fields[0], table.first("value") or table.fields[1]
    for at, (label, value) in enumerate(zip(labels.texts(draft.book), values.values(draft.book), strict=True)):
        place, name, text = values.place_of(at), setting_name(label), as_text(value)
        if label == LAYOUT_SETTING:
            if text.isdecimal() and int(text) > LAYOUT_VERSION:
                draft.inquiry.refuse(
                    place, "This workbook was written by a newer SFCTP Planner. Update the application to open it."
                )
        elif not name:
            draft.inquiry.note(f'{labels.place_of(at)}: "{label}" is not a setting and was skipped.')
        elif text:
            if choices := ALL_SETTINGS[name].choices:
                text = next((choice for choice in choices if words(choice) == words(text)), text)
            elif ALL_SETTINGS[name].kind != "text":
                text = draft.numbers(values, [value])[0]
            draft.tables = draft.tables.with_values(**{name: text})
            draft.said.add(name)
            draft.cell_origins[SETTINGS, list(ALL_SETTINGS).index(name), 0] = place
