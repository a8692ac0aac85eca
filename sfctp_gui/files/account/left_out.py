"""Keep with the tables what the reading left out, and drop what was left out of the tables that it replaces."""

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.files.mapping.model import LANE_PRICES, SITE_LISTS, MappedTable
from sfctp_gui.inputs.left_out import PRICES, without_parts
from sfctp_gui.inputs.rows import LeftOutRow
from sfctp_gui.inputs.table_names import HISTORY, LEFT_OUT


def keep_left_out(draft: Draft) -> None:
    """Write the list Left out, each row with the part of the problem that it came with."""
    mapping = draft.mapping

    def parts(of: MappedTable | str) -> set[str]:
        tables = [each for each in mapping.tables if each.extent.sheet == of] if isinstance(of, str) else [of]
        return {_part(draft, table) for table in tables} - {""}

    replaced = {_part(draft, table) for table in mapping.tables} - ({PRICES} if draft.keeps_prices else set())
    rows = [*without_parts(draft.tables.left_out, replaced | draft.new_cards), *_saved_rows(draft)]
    for text, of in draft.inquiry.omissions:
        own = parts(of) or replaced
        rows.append(LeftOutRow(text, next(iter(own)) if len(own) == 1 else ""))
    draft.tables = draft.tables.with_values(left_out=tuple(dict.fromkeys(rows)))


def _part(draft: Draft, table: MappedTable) -> str:
    if table.role in (*SITE_LISTS, "history"):
        return HISTORY if table.is_implied else table.role.capitalize()
    return PRICES if table.role in LANE_PRICES else draft.cards_of.get(str(table), [""])[-1]


def _saved_rows(draft: Draft) -> list[LeftOutRow]:
    rows = draft.book[LEFT_OUT].rows[1:] if draft.is_own and LEFT_OUT in draft.book else []
    return [LeftOutRow(*map(as_text, cells[: len(LeftOutRow._fields)])) for cells in rows if cells]
