"""Read the simple lists: sources, destinations, slabs and settings."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.core.edits import insert_rows, remove_rows, set_cells
from sfctp_gui.core.faults import is_date
from sfctp_gui.core.numbers import is_number
from sfctp_gui.core.tables import COLUMNS, SETTING_CHOICES, SETTING_LABELS, SETTINGS, SLABS, SOURCES, name_key
from sfctp_gui.files.formats.sheet import Value, as_text
from sfctp_gui.files.layouts.blocks import Block
from sfctp_gui.files.layouts.draft import Draft, Place, some
from sfctp_gui.files.layouts.own import LAYOUT_SETTING, LAYOUT_VERSION
from sfctp_gui.files.layouts.vocabulary import is_total, may_be_total, setting_name, words
from sfctp_gui.files.slab_reader import Heading, means_no_limit, parse_heading


class Site(NamedTuple):
    cells: tuple[str, ...]
    places: tuple[Place, ...]


def place_of(block: Block, row: int, column: int) -> Place:
    return Place(block.sheet.name, row, block.left + column)


def column_of(draft: Draft, block: Block, role: str) -> int | None:
    """The one column with this role. If several claim it, the planner is asked."""
    found = [at for at, each in enumerate(block.columns) if each == role]
    if len(found) > 1:
        headers = " and ".join(f'"{block.label(at)}"' for at in found)
        flag = f'--column "{block.label(found[0])}=skip" for each one not to use'
        draft.refuse(
            place_of(block, block.top, found[1]), f"{headers} could each be the {role}. Say which to use: {flag}."
        )
    return found[0] if found else None


def lacks(draft: Draft, block: Block, role: str) -> None:
    draft.refuse(block.place, f'No column is headed as the {role}. Name it, or pass --column "HEADER={role}".')


def list_sites(draft: Draft, block: Block, priced: set[str]) -> list[Site]:
    """`priced` holds the keys of names in price tables, which tell a customer called Total from a total."""
    role = "supply" if block.role == "sources" else "demand"
    columns = [
        column_of(draft, block, each) for each in ("name", role, "shortage-cost")[: 2 if role == "supply" else 3]
    ]
    name_column, amount_column = columns[:2]
    if name_column is None or amount_column is None:
        lacks(draft, block, role)
        return []
    amounts = [[""] * len(block.rows) if at is None else draft.numbers(block, block.values(at)) for at in columns[1:]]
    sites: list[Site] = []
    total = Decimal(0)
    for row, *cells in zip(block.rows, block.texts(name_column), *amounts, strict=True):
        name, amount = cells[:2]
        places = tuple(place_of(block, row, amount_column if at is None else at) for at in columns)
        adds_up = is_number(amount) and Decimal(amount) == total and bool(sites)
        is_priced = name_key(name) in priced
        if is_total(name):
            # A site really called Total has prices, and a number that is nowhere near the sum.
            near = not is_number(amount) or abs(Decimal(amount) - total) <= total / 100
            is_sum = not is_priced or (near and not block.own_role)
        else:
            is_sum = (
                (adds_up and row == block.rows[-1])
                if not name
                else may_be_total(name) and not is_priced and (bool(priced) or adds_up)
            )
        if is_sum:
            doubt = "" if adds_up or not is_number(amount) else f" It says {amount}; the rows above add up to {total}."
            draft.notes.append(f"{places[0]}: skipped as a totals row.{doubt}")
        elif any(cells):
            if name.startswith("#") and name.isupper() and (name[-1] in "!?" or name in ("#N/A", "#FORMULA")):
                draft.refuse(places[0], f"The name is missing: the cell holds an error or an unsaved formula ({name}).")
            sites.append(Site(tuple(cells), places))
            total += Decimal(amount) if is_number(amount) else 0
    return sites


def put_sites(draft: Draft, table: str, sites: list[Site]) -> None:
    """Into an open problem, sites keep their rows and prices; those that the file leaves out get 0."""
    before = draft.tables.grid(table)
    rows: list[int | None] = [None] * len(sites)
    texts = {}
    if before:
        known = draft.tables.positions(table)
        names, places = [site.cells[0] for site in sites], [site.places[0] for site in sites]
        rows = draft.match_names(table, names, places, new_allowed=True) if known else rows
        left_out = sorted(set(range(len(before))).difference(rows))
        texts = {(index, 1): "0" for index in left_out}
        if left_out:
            what = "supply" if table == SOURCES else "demand"
            draft.notes.append(
                f"Not in the file, so their {what} is now 0: {some([before[at][0] for at in left_out])}."
            )
    added: list[str] = []
    seen = set()
    for site, row in zip(sites, rows, strict=True):
        is_new = row is None or row in seen
        index = len(before) + len(added) if row is None or is_new else row
        seen.add(index)
        added += [site.cells[0]] if is_new else []
        for column, (text, place) in enumerate(zip(site.cells, site.places, strict=False)):
            draft.cell_origins[table, index, column] = place
            if is_new or column == 1 or (column > 1 and text):
                texts[index, column] = text
    if before and added:
        draft.notes.append(f"New {table.lower()}: {some(added)}.")
    draft.tables = set_cells(draft.tables, table, texts)


def headings_of(block: Block) -> tuple[list[Heading], int, int] | None:
    """The slab of each row where one column holds texts such as `0-100`, and that column twice."""
    for at, role in enumerate(block.columns):
        if role in ("slab", "quantity") and any(map(parse_heading, block.texts(at))):
            block.columns[at] = "slab"
            return [parse_heading(text) or Heading("", _not_a_bound(text)) for text in block.texts(at)], at, at
    return None


def _not_a_bound(text: str) -> str:
    """A bare number among ranges could be either end; it must not pass as the upper one."""
    return f"{text} (not a range)" if is_number(text) else text


def bound_columns(draft: Draft, block: Block) -> tuple[list[str], list[str], int, int] | None:
    """The From and To of each row, and their columns."""
    columns = column_of(draft, block, "from"), column_of(draft, block, "to")
    if columns == (None, None):
        return None
    values: list[Value] = []
    for at in columns:
        values += [None] * len(block.rows) if at is None else block.values(at)
    count = len(block.rows)
    values[count:] = [None if isinstance(value, str) and means_no_limit(value) else value for value in values[count:]]
    texts = draft.numbers(block, values)
    first, second = (next(at for at in order if at is not None) for order in (columns, columns[::-1]))
    return texts[:count], texts[count:], first, second


def read_slabs(draft: Draft, block: Block) -> None:
    if columns := bound_columns(draft, block):
        starts, uppers, first, second = columns
        bounds = list(zip(starts, uppers, strict=True))
        if "to" not in block.columns:
            bounds = draft.bounds(block, [[Heading(start, "") for start in starts]], plain=True)[0]
    elif written := headings_of(block):
        headings, first, second = written
        bounds = draft.bounds(block, [headings])[0]
    else:
        dates = (
            place_of(block, row, at)
            for at in range(len(block.headers))
            for row, text in zip(block.rows, block.texts(at), strict=True)
            if is_date(text)
        )
        if place := next(dates, None):
            draft.refuse(place, "This is a date, not a slab. Excel turns entries like 1-10 into dates.")
        else:
            lacks(draft, block, "to")
        return
    slabs = list(zip(bounds, block.rows, strict=True))
    numbers = block.texts(block.columns.index("slab")) if "slab" in block.columns else [""]
    if all(text.isdigit() for text in numbers):
        slabs = [slab for _, slab in sorted(zip(map(int, numbers), slabs, strict=True))]
    put_slabs(draft, [(pair, (place_of(block, row, first), place_of(block, row, second))) for pair, row in slabs])


def put_slabs(draft: Draft, slabs: Sequence[tuple[tuple[str, str], tuple[Place, Place]]]) -> None:
    tables, count = draft.tables, len(draft.tables.slabs)
    tables = remove_rows(tables, SLABS, range(len(slabs), count))
    tables = insert_rows(tables, SLABS, count, max(0, len(slabs) - count))
    draft.tables = replace(tables, slabs=tuple(bounds for bounds, _ in slabs))
    for index, (_, places) in enumerate(slabs):
        for column in range(len(COLUMNS[SLABS])):
            draft.cell_origins[SLABS, index, column] = places[column]


def read_setting(draft: Draft, block: Block, row: int, label_column: int, value_column: int) -> None:
    label, value = block.sheet.text(row, block.left + label_column), block.sheet.cell(row, block.left + value_column)
    place, name, text = place_of(block, row, value_column), setting_name(label), as_text(value)
    if label == LAYOUT_SETTING:
        if text.isdigit() and int(text) > LAYOUT_VERSION:
            draft.refuse(
                place, "This workbook was written by a newer SFCTP Planner. Update the application to open it."
            )
    elif not name:
        draft.notes.append(f'{place_of(block, row, label_column)}: "{label}" is not a setting and was skipped.')
    elif text:
        if name in SETTING_CHOICES:
            text = next((choice for choice in SETTING_CHOICES[name] if words(choice) == words(text)), text)
        elif name in ("step", "shortage_cost"):
            text = draft.numbers(block, [value])[0]
        draft.tables = draft.tables.with_values(**{name: text})
        draft.said.add(name)
        draft.cell_origins[SETTINGS, list(SETTING_LABELS).index(name), 0] = place
