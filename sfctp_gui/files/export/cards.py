"""A card as a sheet: its name and settings, and under them the grid as the carrier prints it."""

from sfctp_gui.files.export.cells import Row, Styled, cell_of, width_of
from sfctp_gui.files.export.writer import Writer
from sfctp_gui.inputs.card import CARD_SETTINGS, FIRST_SLAB
from sfctp_gui.inputs.table_names import CARD, card_table
from sfctp_gui.inputs.tables import Tables


def write_card(writer: Writer, tables: Tables, at: int) -> None:
    """Write the card at this place, with only the columns and settings that hold something."""
    card, table = tables.cards[at], card_table(at)
    places = [each for each in tables.columns_in_use(table, lambda _: True) if each < FIRST_SLAB]
    places = [*places, *range(FIRST_SLAB, len(card.columns))] or [0]
    columns = [card.columns[place] for place in places]
    rows: list[Row] = [[Styled(CARD, style="bold"), Styled(card.name, style="bold")]]
    for name, setting in CARD_SETTINGS.items():
        if value := getattr(card, name):
            rows.append([setting.title, cell_of(value, setting.kind != "text")])
    widths = [
        width_of([each.title, *(row[place] for row in card.rows[:2000])])
        for each, place in zip(columns, places, strict=True)
    ]
    widths[0] = max(widths[0], width_of(row[0] for row in rows if isinstance(row[0], str)))
    rows += [[], [Styled(column.title, "money" if column.is_number else "text", "header") for column in columns]]
    for row in filter(any, card.rows):
        rows.append([cell_of(row[place], column.is_number) for column, place in zip(columns, places, strict=True)])
    writer.sheet(table, widths if len(widths) > 1 else [*widths, 14], rows)
