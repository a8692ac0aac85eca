"""Workbooks that the product wrote. Their sheets are read by name, so a site may be called anything."""

import re

from sfctp_gui.files.detect.blocks import Block
from sfctp_gui.files.formats.sheet import Sheet, as_text
from sfctp_gui.files.mapping.vocabulary import FURTHER_PART, LAYOUT_SETTING
from sfctp_gui.inputs.tables import COLUMNS, FIXED_COSTS, LANES, SETTINGS, SLABS, UNIT_COSTS

_OUTPUT_SHEETS = (
    "Read me",
    "Summary",
    "Shipments",
    "Allocation",
    "Breakdown",
    "Unmet",
    "Savings",
    "Slab hints",
    "Why not",
    "Scenarios",
)


def is_own_book(sheets: list[Sheet]) -> bool:
    return any(row[:1] == [LAYOUT_SETTING] for sheet in sheets if sheet.name == SETTINGS for row in sheet.rows)


def input_sheets(sheets: list[Sheet], only_loads: bool) -> list[Sheet]:
    shipments = [sheet for sheet in sheets if only_loads and _table_of(sheet) == "Shipments"]
    return shipments or [sheet for sheet in sheets if not _is_output(_table_of(sheet))]


def _table_of(sheet: Sheet) -> str:
    return re.sub(rf"{FURTHER_PART}\d+$", "", sheet.name)


def _is_output(name: str) -> bool:
    """Also a copy of one, as Excel or LibreOffice names it."""
    return re.sub(r"(?: \(\d+\)|_\d+| Copy)$", "", name) in _OUTPUT_SHEETS


def own_block(sheet: Sheet) -> Block | None:
    """The whole sheet as one table; None if someone has laid it out anew, so that it must be searched."""
    headers = [as_text(value) for value in sheet.rows[0]] if sheet.rows else []
    rows = [at for at, cells in enumerate(sheet.rows) if at and cells]
    if len(headers) < 2 or rows != list(range(1, len(rows) + 1)) or max(map(len, sheet.rows)) > len(headers):
        return None
    role, table = "", _table_of(sheet)
    if sheet.name.startswith((UNIT_COSTS, FIXED_COSTS)) and not headers[0]:
        role = "unit-costs" if sheet.name.startswith(UNIT_COSTS) else "fixed-costs"
    elif table in COLUMNS and _are_own_headers(table, headers[table == SLABS :]):
        role = "rate-card" if table == LANES else table.lower()
    return Block(sheet, 0, 0, headers, [""] * len(headers), rows=rows, own_role=role) if role else None


def _are_own_headers(table: str, headers: list[str]) -> bool:
    return headers == [each.title for each in COLUMNS[table] if each.title in headers or not each.is_optional]
