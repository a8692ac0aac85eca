"""Keep with a sheet of orders the answers that also hold for next week's."""

import re
from collections.abc import Iterator

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.formats.sheet import Sheet, as_text
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.inquiry import Answers, chosen_role, column_answer
from sfctp_gui.files.mapping.model import PRICE_TABLES, SITE_ROLES, Mapping
from sfctp_gui.inputs.table_names import DESTINATIONS, SOURCES
from sfctp_gui.inputs.tables import Tables, name_key

# Those that say how the planner's system writes its lists, and nothing of one week's figures or of prices.
_LASTING = (
    *("encoding", "hidden", "struck", "rows", "blanks", "total-row", "repeated-sites", "negative-lines", "name"),
    *("negative-demands", "amount", "other-columns", "sizes", "dates", "gather", "postcode-zeros", "note"),
    *("factor", "decimal"),
)
# These are kept for their own steps, and are no answers to next week's questions.
_RECORDS = ("dispatch", "due", "split-loads")
_TOP_ROWS = 30


def keep_answers(draft: Draft, before: Tables) -> None:
    """Store the lasting answers in the order sheet, if the tables have one."""
    if (sheet := draft.tables.order_sheet) is None:
        return
    kept = dict(before.order_sheet.answers) if before.order_sheet else {}
    if draft.mapping.by_product("destinations"):
        kept |= {key: answer for key, answer in draft.inquiry.answers.items() if _lasts(key)} | dict(_roles(draft))
    draft.put_values(order_sheet=sheet._replace(answers=tuple((kept | draft.inquiry.to_keep).items())))


def _lasts(key: str) -> bool:
    """An exchange rate goes out of date, and next week may bring other notes."""
    return key.partition(":")[0] in _LASTING and not re.fullmatch(r"note:all|factor:\w{3} per \w{3}", key)


def _roles(draft: Draft) -> Iterator[tuple[str, str]]:
    """By headings and sheets, as the tables will have other numbers without the cards."""
    answers, tables = draft.inquiry.answers, draft.mapping.tables
    for table in (each for each in tables if each.role not in PRICE_TABLES):
        sheet = table.extent.sheet
        if (role := chosen_role(answers, table.number, sheet)) and sum(
            each.extent.sheet == sheet for each in tables
        ) == 1:
            yield f"table:{name_key(sheet)}", role
        for field in (each for each in table.fields if each.label and each.heading):
            scope = "" if field.alias == field.label else f"{name_key(sheet)}:"
            for kind in ("column", "measure"):
                answer = column_answer(answers, kind, (table.number, sheet), field.label, field.cells.columns[0])[0]
                yield from [(f"{kind}:{scope}{name_key(field.label)}", answer)] * bool(answer)
            if (value := answers.get(f"where:{name_key(field.label)}")) and (field.role != "period" or value == "*"):
                yield f"where:{name_key(field.label)}", value


def continues(tables: Tables | None, sheets: list[Sheet]) -> bool:
    """Whether one of the sheets has the headings of the problem's own order sheet."""
    if not (tables and tables.order_sheet):
        return False
    wanted = set(map(name_key, tables.order_sheet.headings)) - {""}
    rows = (cells for sheet in sheets for cells in sheet.rows[:_TOP_ROWS])
    return any(
        4 * len(wanted.intersection(name_key(as_text(each)) for each in cells)) >= 3 * len(wanted) for cells in rows
    )


def is_new_forecast(tables: Tables, mapping: Mapping, book: Book) -> bool:
    """Demands by period for the problem's own sites. With prices it is a problem by itself, unless its periods have
    moved on.
    """
    sites, known = mapping.names(book, *SITE_ROLES), {*tables.places(SOURCES), *tables.places(DESTINATIONS)}
    periods, own = {row.name for row in tables.periods}, set(mapping.horizon.called.values())
    follows = bool(own & periods) and mapping.horizon.names[-1] not in periods
    is_own = mapping.lists_periods and 4 * len(sites & known) >= 3 * len(sites) > 0
    return is_own and (follows or not mapping.tables_for(*PRICE_TABLES))


def kept_answers(tables: Tables | None, sheets: list[Sheet]) -> Answers:
    """Last week's answers, if these sheets have the headings of the problem's order sheet; else none."""
    if not (tables and tables.order_sheet and continues(tables, sheets)):
        return {}
    return {key: answer for key, answer in tables.order_sheet.answers if key not in _RECORDS}
