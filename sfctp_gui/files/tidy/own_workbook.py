"""Workbooks that the product wrote. Their sheets are read by name, so a site may be called anything."""

import re
from itertools import pairwise

from sfctp_gui.files.formats.sheet import Sheet, as_text
from sfctp_gui.files.mapping.cell_marks import may_be_total
from sfctp_gui.files.mapping.layout_names import FURTHER_PART, LAYOUT_SETTING, LISTED_MATRICES
from sfctp_gui.files.mapping.role_names import DETECTED_TABLES, TITLED_LISTS
from sfctp_gui.files.mapping.vocabulary import column_role, is_remarks
from sfctp_gui.files.tidy.blocks import Block
from sfctp_gui.files.tidy.date_parts import PART_OF_DATE
from sfctp_gui.inputs.card import CARD_SETTINGS, Card, SlabPrice
from sfctp_gui.inputs.rows import PLACE_FIELDS
from sfctp_gui.inputs.table_names import (
    CARD,
    COLUMNS,
    DEMANDS,
    DEPOTS,
    DESTINATIONS,
    DISTANCES,
    FIXED_COSTS,
    HISTORY,
    LANES,
    LEFT_OUT,
    LIMITS,
    LISTS_OF_SITES,
    ON_THE_WAY,
    PERIODS,
    PLACES,
    PRODUCT_RATES,
    PRODUCTS,
    SETTINGS,
    SLABS,
    SOURCES,
    STOCK,
    SUPPLIES,
    UNIT_COSTS,
    ZONES,
)
from sfctp_gui.inputs.tables import ALL_SETTINGS, name_key

_OUTPUT_SHEETS = (
    "Read me",
    "Summary",
    "Shipments",
    "Changes",
    "Load list",
    "Limit use",
    "Stock use",
    "Supply use",
    "Stock by period",
    "Brought forward",
    "Looking ahead",
    "Easing",
    "Allocation",
    "Site use",
    "Breakdown",
    "Unmet",
    "Savings",
    "Slab hints",
    "Why not",
    "Scenarios",
    "Sweeps",
    "Service shares",
    "Paid by lane",
    # These are read by themselves.
    LEFT_OUT,
    LISTED_MATRICES,
)
_MOST_TITLE_ROWS = 6
_KEY_TITLES = {
    **dict.fromkeys((*LISTS_OF_SITES, PRODUCTS, PERIODS), ("Name",)),
    **dict.fromkeys((LANES, PRODUCT_RATES), ("Source", "Destination")),
    SUPPLIES: ("Source",),
    DEMANDS: ("Destination", "Demand"),
    STOCK: ("Site",),
    ON_THE_WAY: ("Site", "Quantity"),
    LIMITS: ("Measure",),
    PLACES: ("Found", "Precision"),
    HISTORY: ("Destination", "Load"),
}
_LISTS = {name_key(table): table for table in _KEY_TITLES}


def is_own_book(sheets: list[Sheet]) -> bool:
    """Whether it says that the product wrote it, or has our lists of sites and something that only our layout has."""
    settings = {as_text(row[0]) for sheet in sheets if sheet.name == SETTINGS for row in sheet.rows if row}
    if LAYOUT_SETTING in settings:
        return True
    lists = {_list_named(sheet): titles for sheet in sheets if (titles := _titles_of_list(sheet))}
    if not (DEPOTS in lists or {SOURCES, DESTINATIONS} <= lists.keys()):
        return False
    is_whole = {SOURCES, SUPPLIES} & lists.keys() and {DESTINATIONS, DEMANDS} & lists.keys()
    newer = (
        each.title in titles
        for table, titles in lists.items()
        for each in COLUMNS[table]
        # Any list of sites may have a town or a country.
        if each.since > 2 and each.title.lower() not in PLACE_FIELDS
    )
    has_newer = any(newer) or any(each.title in settings for each in ALL_SETTINGS.values() if each.since > 2)
    return bool(is_whole) and has_newer


def _list_named(sheet: Sheet) -> str:
    return _LISTS.get(name_key(_table_of(sheet)), "")


def _heading_row(sheet: Sheet, table: str) -> tuple[int, list[str]]:
    """The first that has the titles which this list cannot do without, each spelt as we do."""
    ours = {name_key(each.title): each.title for each in COLUMNS[table]}
    for row, cells in enumerate(sheet.rows[:_MOST_TITLE_ROWS]):
        headers = [ours.get(name_key(text), text) for text in map(as_text, cells)]
        if set(_KEY_TITLES[table]) <= set(headers):
            return row, headers
    return 0, []


def _titles_of_list(sheet: Sheet) -> set[str]:
    """Empty unless it has the name of one of our lists, and mostly that list's titles."""
    if not (table := _list_named(sheet)):
        return set()
    headers = list(filter(None, _heading_row(sheet, table)[1]))
    if table in (*TITLED_LISTS.values(), DEPOTS):
        headers = [each for each in headers if each != PART_OF_DATE and not is_remarks(each)]
    titles = {each.title for each in COLUMNS[table]}.intersection(headers)
    is_ours = len(titles) == len(headers) if table in (*LISTS_OF_SITES, HISTORY) else 2 * len(titles) > len(headers)
    return titles if is_ours else set()


def own_list(sheet: Sheet, is_own: bool, book: list[Sheet]) -> Block | None:
    """One of our lists with its columns in any order. Only that of limits is ours in whichever file it stands."""
    table = _list_named(sheet)
    if not (is_own or table == LIMITS) or not _titles_of_list(sheet):
        return None
    top, headers = _heading_row(sheet, table)
    left = next(at for at, text in enumerate(headers) if text)
    rows = [at for at in range(top + 1, len(sheet.rows)) if sheet.rows[at]]
    if table not in TITLED_LISTS.values() and not _is_plain(sheet, table, headers, rows, book):
        return None
    role = "rate-card" if table == LANES else table.lower().replace(" ", "-")
    return Block(sheet, top, left, headers[left:], [""] * len(headers[left:]), rows=rows, own_role=role)


def _is_plain(sheet: Sheet, table: str, headers: list[str], rows: list[int], book: list[Sheet]) -> bool:
    """Under a gap or beside a list of sites or lanes there may be other tables, which must be searched for."""
    titles = {"", *(each.title for each in COLUMNS[table])}
    is_whole = not rows or rows[-1] - rows[0] < len(rows) or _goes_on(sheet, table, headers, rows, book)
    titles.update(filter(is_remarks, headers) if table == DEPOTS else ())
    return is_whole and titles.issuperset(headers) and max(map(len, sheet.rows)) <= len(headers)


def _goes_on(sheet: Sheet, table: str, headers: list[str], rows: list[int], book: list[Sheet]) -> bool:
    """Whether each gap in a list of sites has a site under it: a name that another sheet has too, and no heading."""
    if table not in LISTS_OF_SITES:
        return False
    names = {sheet.cell(row, headers.index("Name")) for before, row in pairwise(rows) if row > before + 1}
    if any(not isinstance(name, str) or column_role(name) or may_be_total(name) for name in names):
        return False
    return not names.difference(*(cells for other in book if other is not sheet for cells in other.rows))


def input_sheets(sheets: list[Sheet], only_loads: bool) -> list[Sheet]:
    """Without the sheets of results. With `only_loads`, just those of the shipments, if it has any."""
    shipments = [sheet for sheet in sheets if only_loads and _table_of(sheet) == "Shipments"]
    return shipments or [sheet for sheet in sheets if not _is_output(_table_of(sheet))]


def _table_of(sheet: Sheet) -> str:
    return re.sub(rf"{FURTHER_PART}\d+$", "", sheet.name)


def _is_output(name: str) -> bool:
    """Also a copy of one, as Excel or LibreOffice names it."""
    return re.sub(r"(?: \(\d+\)|_\d+| Copy)$", "", name) in _OUTPUT_SHEETS


def own_block(sheet: Sheet) -> Block | None:
    """The whole sheet as one table; None if someone has laid it out anew, so that it must be searched."""
    if next((row[0] for row in sheet.rows if row), None) == CARD and sheet.name != ZONES:
        return _own_card(sheet)
    headers = [as_text(value) for value in sheet.rows[0]] if sheet.rows else []
    rows = [at for at, cells in enumerate(sheet.rows) if at and cells]
    if len(headers) < 2 or rows != list(range(1, len(rows) + 1)) or max(map(len, sheet.rows)) > len(headers):
        return None
    role = _own_role(sheet, headers)
    return Block(sheet, 0, 0, headers, [""] * len(headers), rows=rows, own_role=role) if role else None


def _own_role(sheet: Sheet, headers: list[str]) -> str:
    table = _table_of(sheet)
    if not headers[0] and (sheet.name.startswith((UNIT_COSTS, FIXED_COSTS)) or sheet.name == DISTANCES):
        return {"U": "unit-costs", "F": "fixed-costs", "D": "distances"}[sheet.name[0]]
    if table in DETECTED_TABLES and _are_own_headers(table, headers[table == SLABS :]):
        return "rate-card" if table == LANES else table.lower()
    return ""


def _own_card(sheet: Sheet) -> Block | None:
    labels = {CARD, "", *(setting.title for setting in CARD_SETTINGS.values())}
    top = next((at for at in range(len(sheet.rows)) if sheet.text(at, 0) not in labels), 0)
    headers = list(map(as_text, sheet.rows[top]))
    slabs = tuple(dict.fromkeys(filter(None, map(SlabPrice.titled, headers))))
    are_own = len(set(headers)) == len(headers) and set(headers) <= {each.title for each in Card("", slabs).columns}
    if not top or not are_own or max(map(len, sheet.rows[top:])) > len(headers):
        return None
    rows = [at for at in range(top + 1, len(sheet.rows)) if sheet.rows[at]]
    if rows and rows[-1] - top > len(rows):
        # What stands apart under the grid may be a remark.
        return None
    return Block(sheet, top, 0, headers, [""] * len(headers), rows=rows, own_role="card")


def _are_own_headers(table: str, headers: list[str]) -> bool:
    return headers == [each.title for each in COLUMNS[table] if each.title in headers or not each.is_optional]
