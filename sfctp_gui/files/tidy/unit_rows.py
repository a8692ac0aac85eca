"""Tell a row of units under a list's headings from its first entry."""

import re

from sfctp_gui.files.formats.sheet import Sheet
from sfctp_gui.files.mapping.contents import is_numeric
from sfctp_gui.files.mapping.measure import Measure, read_measure
from sfctp_gui.files.mapping.vocabulary import column_role
from sfctp_gui.files.number_reader import is_dash

# What stands for the unit of a column of names.
_NO_UNIT = re.compile(r"(units?|uom|einheit|name|text|id)?:?", re.IGNORECASE)
_LONGEST = 30


def units_under(sheet: Sheet, row: int, left: int, headings: list[str]) -> list[str]:
    """The units in the next row, each in brackets, and empty texts for columns without. Empty if it is no such row.

    It must name no site, and have words only where the row after it has numbers.
    """
    units, below = [], row + 2 + (not any(sheet.text(row + 2, left + at) for at in range(len(headings))))
    for at in range(left, left + len(headings)):
        text = sheet.text(row + 1, at)
        bare = text[1:-1].strip() if text[:1] + text[-1:] in ("()", "[]") else text
        if not bare or is_dash(bare):
            units.append("")
        elif is_numeric(sheet.cell(below, at)) and _may_be_unit(bare, is_first=at == left):
            units.append(f"({bare})")
        elif _NO_UNIT.fullmatch(bare):
            units.append("")
        else:
            return []
    # Over a matrix, the headings are sites, whose names must stay as they are.
    pairs = [(heading, unit) for heading, unit in zip(headings, units, strict=True) if unit]
    is_known = any(read_measure(unit) != Measure() for _, unit in pairs)
    is_list = any(column_role(heading) for heading, _ in pairs)
    return units if is_known and all(heading for heading, _ in pairs) and (is_list or len(pairs) == 1) else []


def _may_be_unit(text: str, is_first: bool) -> bool:
    """The first column mostly has names, which may be numbers, so only a known unit counts there."""
    return not is_numeric(text) and len(text) < _LONGEST and (not is_first or read_measure(text) != Measure())
