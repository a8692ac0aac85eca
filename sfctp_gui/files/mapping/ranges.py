"""Pointed ranges, kept among the answers together with the words around them, by which they fit next week's file."""

import json
import re

from sfctp_gui.files.formats.sheet import Sheet, column_index
from sfctp_gui.files.mapping.cells import Book, Cells
from sfctp_gui.files.mapping.following import (
    NAMES,
    NUMBER,
    Around,
    along,
    follow,
    is_down,
    line_of,
    surroundings,
    with_headings,
)
from sfctp_gui.files.mapping.inquiry import Answers
from sfctp_gui.inputs.tables import name_key

SLOTS = {
    "sources": "Source names",
    "supplies": "Supplies",
    "destinations": "Destination names",
    "demands": "Demands",
    "rates": "Rates",
    "charges": "Fixed charges",
    "lane-sources": "Lanes' sources",
    "lane-destinations": "Lanes' destinations",
}
_AREA = re.compile(r"\$?([A-Z]{1,3})\$?([1-9]\d{0,6})(?::\$?([A-Z]{1,3})\$?([1-9]\d{0,6}))?", re.IGNORECASE)


class DoesNotFit(Exception):
    """Says why ranges cannot be used on this file."""


def has_ranges(answers: Answers) -> bool:
    """Whether the planner has pointed at any cells."""
    return any(key.startswith("range:") for key in answers)


def is_anchored(answers: Answers) -> bool:
    """Whether some of its ranges stand under words, by which another file can be known for one of its layout."""
    headings = (value for key, value in answers.items() if key.startswith("around:") and key[7:] in SLOTS)
    return sum(bool(re.match(r'\["[^"#]', each)) for each in headings) > 1


def fitting_ranges(book: Book, answers: Answers) -> dict[str, Cells]:
    """The pointed ranges in this file, by slot; empty unless they all fit."""
    try:
        return pointed_ranges(book, answers)
    except DoesNotFit:
        return {}


def fits(book: Book, answers: Answers) -> bool:
    """Whether the answers can be used on this file: they have no ranges, or all of those fit."""
    return not has_ranges(answers) or bool(fitting_ranges(book, answers))


def point(book: Book, answers: Answers, slot: str, cells: Cells | None) -> dict[str, str]:
    """The answers with this range for the slot, or with none. The other ranges are noted as they stand here."""
    ranges = fitting_ranges(book, answers)
    ranges.pop(slot, None)
    ranges |= {slot: _trimmed(book[cells.sheet], cells, slot)} if cells else {}
    pointed = {key: value for key, value in answers.items() if not key.startswith(("range:", "around:"))}
    pointed |= {f"range:{each}": str(other) for each, other in ranges.items()}
    return pointed | {
        f"around:{part}": json.dumps(each, ensure_ascii=False) for part, each in surroundings(book, ranges).items()
    }


def _trimmed(sheet: Sheet, cells: Cells, slot: str) -> Cells:
    """A whole row or column stands for its filled cells, less a heading."""
    line = line_of(cells)
    if line[0] or len(line) <= (len(sheet.rows) if is_down(cells) else max(map(len, sheet.rows), default=0)):
        return cells
    filled = [at for at in line if along(sheet, cells, at)] or [0]
    has_heading = len(filled) > 1 and (slot in NAMES or along(sheet, cells, filled[0]) != NUMBER)
    kept = range(filled[has_heading], filled[-1] + 1)
    return cells._replace(rows=kept) if is_down(cells) else cells._replace(columns=kept)


def pointed_ranges(book: Book, answers: Answers) -> dict[str, Cells]:
    """Each slot's cells in this file, where lists may have moved, grown or shrunk."""
    if unknown := [key[6:] for key in answers if key.startswith("range:") and key[6:] not in SLOTS]:
        raise DoesNotFit(f'"{unknown[0]}" cannot be pointed at. These can: {", ".join(SLOTS)}.')
    ranges = {slot: _parse(book, text) for slot in SLOTS if (text := answers.get(f"range:{slot}"))}
    noted = {part: _noted(text) for part in with_headings(ranges) if (text := answers.get(f"around:{part}"))}
    fitted, misfit = follow(book, ranges, noted)
    if misfit:
        cause = f"The cells around the {SLOTS[misfit].lower()}, which were at {ranges[misfit]}, have changed."
        raise DoesNotFit(f"The mapping does not fit this file. {cause} Point at them again.")
    return fitted


def is_resized(book: Book, answers: Answers, slot: str, cells: Cells) -> bool:
    """Whether the slot's cells in this file are more or fewer than were pointed at."""
    return _parse(book, answers[f"range:{slot}"]).size != cells.size


def _noted(text: str) -> Around:
    try:
        before, after, beyond = json.loads(text)
        return Around(name_key(before), name_key(after), int(beyond))
    except (ValueError, TypeError, OverflowError):
        raise DoesNotFit("The mapping is damaged. Point at the cells again.") from None


def _parse(book: Book, text: str) -> Cells:
    name, _, address = text.rpartition("!")

    def bare(each: str) -> str:
        return re.sub(r"\d+", "", name_key(each.strip("'")))

    names = [each for each in book if each == name] or [each for each in book if bare(each) == bare(name)] or list(book)
    if not (area := _AREA.fullmatch(address.strip())):
        raise DoesNotFit(f'"{text}" is not a range of cells, such as Sheet1!B2:D5.')
    if len(names) != 1:
        raise DoesNotFit(f'The mapping does not fit this file, which has no sheet "{name}".')
    top, bottom = sorted([int(area[2]), int(area[4] or area[2])])
    left, right = sorted([column_index(area[1]), column_index(area[3] or area[1])])
    if (bottom - top + 1) * (right - left + 1) > 2_000_000:
        raise DoesNotFit(f"{text} is larger than any table can be.")
    return Cells(names[0], range(top - 1, bottom), range(left, right + 1))
