"""Read a card from the product's own workbook: its name and settings, a blank row, and its grid."""

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.cells import Cells
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.measures.settings import setting_text
from sfctp_gui.inputs.card import CARD_SETTINGS, ROW_COLUMNS, Card, SlabPrice
from sfctp_gui.inputs.table_names import card_table


def read_own_card(draft: Draft, table: MappedTable) -> Card:
    """The card as it was exported, with nothing converted."""
    sheet, settings = draft.book[table.extent.sheet], {}
    titles = {setting.title: name for name, setting in CARD_SETTINGS.items()}
    for row in range(1, table.extent.rows[0]):
        if name := titles.get(sheet.text(row, 0)):
            value = Field("value", Cells(sheet.name, [row], [1]))
            settings[name] = setting_text(draft, CARD_SETTINGS[name], value, 0, is_own=True)
    by_title = {field.label: field for field in table.fields}
    slabs = {slab: field for field in table.fields if (slab := SlabPrice.titled(field.label))}
    card = Card(sheet.text(next(at for at, row in enumerate(sheet.rows) if row), 1), tuple(slabs))
    fields = [*(by_title.get(column.title) for column in ROW_COLUMNS.values()), *slabs.values()]
    columns = [
        _cells(draft, field, column.is_number) if field else [""] * table.length
        for field, column in zip(fields, card.columns, strict=True)
    ]
    draft.row_origins[card_table(len(draft.tables.cards))] = {at: (fields, at) for at in range(table.length)}
    return Card(card.name, card.slabs, tuple(zip(*columns, strict=True)), **settings)


def _cells(draft: Draft, field: Field, are_numbers: bool) -> list[str]:
    return draft.numbers(field) if are_numbers else field.texts(draft.book)
