"""Periods that run across a list become a column of it, with a record for each row and period."""

from dataclasses import replace

from sfctp_gui.files.formats.sheet import Sheet, Value
from sfctp_gui.files.mapping.cell_marks import is_total
from sfctp_gui.files.mapping.cells import Book, around
from sfctp_gui.files.mapping.contents import is_numeric, number_in
from sfctp_gui.files.mapping.doubts import AS_PERIODS
from sfctp_gui.files.mapping.headings import header_role
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import SITE_ROLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.period_names import names_period, read_period
from sfctp_gui.files.mapping.role_names import SKIP
from sfctp_gui.files.mapping.stock_words import is_of_balances, side_named, stock_role
from sfctp_gui.files.mapping.vocabulary import amount_named, dimension_named, is_harmless, speaks_of_money
from sfctp_gui.files.tidy.blocks import Block
from sfctp_gui.files.tidy.records import picks_of
from sfctp_gui.inputs.tables import name_key


def with_sites_down(block: Block) -> Block:
    """A row for each period and a column for each site is read with its rows and columns exchanged."""
    across, is_headed = range(1, len(block.headers)), dimension_named(block.headers[0]) == "period"
    if not 1 < len(block.rows) < 1000 or block.is_turned or not across or not all(block.headers[1:]):
        return block
    are_periods = read_period if is_headed else names_period
    if not all(are_periods(text) or is_total(text) for text in block.texts(0)) or not block.is_key(0):
        return block
    signs = (
        header_role,
        speaks_of_money,
        amount_named,
        is_harmless,
        stock_role,
        side_named,
        is_of_balances,
        dimension_named,
    )
    if any(not block.holds_numbers(at) or any(sign(block.headers[at]) for sign in signs) for at in across):
        return block
    lines = [block.top, *block.rows]
    rows: list[list[Value]] = [[] for _ in range(block.left)]
    rows += ([block.sheet.cell(row, at) for row in range(lines[-1] + 1)] for at in range(block.left, block.end))
    headers = ["", *(block.sheet.text(row, block.left) for row in range(block.top + 1, lines[-1] + 1))]
    title = " ".join(filter(None, [block.title, block.headers[0]]))
    sheet, sites = Sheet(block.sheet.name, rows), [*range(block.left + 1, block.end)]
    return Block(sheet, block.left, block.top, headers, [""] * len(headers), title, sites, is_turned=True)


def stack_periods(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    """Unpivot each list whose headings are periods, or were said to be. Totals that equal their rows are dropped."""
    said = {
        name_key(each.label)
        for role, amount in SITE_ROLES.items()
        if inquiry.answers.get(f"amount:{amount}") == AS_PERIODS
        for table in mapping.tables_for(role)
        for each in table.fields_for(amount)
        if table.fields_for(amount)[1:]
    }
    for at, table in enumerate(mapping.tables):
        amount = "" if table.roles & {*SITE_ROLES.values()} else SITE_ROLES.get(table.role, "")
        chosen = (each for each in table.fields if name_key(each.label) in said)
        table = table.swapping(
            {each: replace(each, role=each.role or amount, period=("", each.label)) for each in chosen}
        )
        if (
            table.role != SKIP
            and not table.is_matrix
            and any(each.period and each.role != SKIP for each in table.fields)
        ):
            mapping.tables[at] = _stacked(
                book, inquiry, _without_totals(book, _with_names(book, table, inquiry), inquiry)
            )


def _with_names(book: Book, table: MappedTable, inquiry: Inquiry) -> MappedTable:
    """A site may be written once for the rows of all its products."""
    if (names := table.first("name")) is None or None not in (values := list(names.values(book))):
        return table
    others = [each.values(book) for each in table.fields if not each.period and each is not names]
    rows = [
        at
        for at, value in enumerate(values)
        if at
        and value is None
        and any(isinstance(own[at], str) and not is_numeric(own[at]) and not is_total(str(own[at])) for own in others)
    ]
    for at in rows:
        values[at] = values[at - 1]
    if rows:
        inquiry.note(f"{names.place_of(rows[0])}: an empty name was read as the one above.")
    return table.swapping({names: names.giving(values)})


def _without_totals(book: Book, table: MappedTable, inquiry: Inquiry) -> MappedTable:
    """Those that equal their rows in every period. Any other is asked about, as in every list."""
    if (names := table.first("name")) is None:
        return table
    totals = [
        at for at, text in enumerate(names.texts(book)) if is_total(text) or (not text and at == table.length - 1)
    ]
    columns = [[number_in(value) or 0 for value in each.values(book)] for each in table.fields if each.period]
    sums = [sum(own) - sum(own[at] for at in totals) for own in columns]
    agreed = {at for at in totals if all(abs(own[at] - total) <= 0.5 for own, total in zip(columns, sums, strict=True))}
    for at in agreed:
        inquiry.note(f"{names.place_of(at)}: skipped as a totals row.")
    return table.without(agreed)


def _stacked(book: Book, inquiry: Inquiry, table: MappedTable) -> MappedTable:
    groups: dict[tuple[str, str], dict[str, Field]] = {}
    for field in table.fields:
        if field.period and field.role != SKIP:
            group = groups.setdefault((name_key(field.period[0]), field.role), {})
            if group.setdefault(field.period[1], field) is not field:
                inquiry.refuse(field.place, f'"{field.label}" heads two columns. Rename one, or remove it.')
    periods = list(dict.fromkeys(period for group in groups.values() for period in group))
    rows = [at for at in range(table.length) for _ in periods]
    fields = [each.picking(book, rows) for each in table.fields if not each.period or each.role == SKIP]
    firsts = [next(group[period] for group in groups.values() if period in group) for period in periods]
    headings = around(each.heading or each.place_of(0) for each in firsts)
    picks = picks_of(headings, [each.heading or each.place_of(0) for each in firsts] * table.length)
    fields.append(Field("period", headings, "Period", firsts[0].heading, picks=picks).giving(periods * table.length))
    return table.with_fields([*fields, *(_figures(book, table, group, periods) for group in groups.values())])


def _figures(book: Book, table: MappedTable, group: dict[str, Field], periods: list[str]) -> Field:
    """Its label names no period, so that an answer about it holds for next week's file."""
    first = next(iter(group.values()))
    columns = {period: each.values(book) for period, each in group.items()}
    places = [group.get(period, first).place_of(at) for at in range(table.length) for period in periods]
    cells = around(places) if places else first.cells
    label = (first.period or ("",))[0] or "Figures by period"
    field = Field(first.role, cells, label, first.heading, picks=picks_of(cells, places), is_sparse=True)
    return field.giving(
        columns[each][at] if each in columns else None for at in range(table.length) for each in periods
    )
