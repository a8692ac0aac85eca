"""What is wrong with the input, and where."""

import re
from typing import NamedTuple

from sfctp_gui.inputs.columns import Column, Setting
from sfctp_gui.inputs.table_names import COLUMNS, SETTINGS, SLABS, is_card, is_matrix
from sfctp_gui.inputs.tables import ALL_SETTINGS, Row, name_key
from sfctp_gui.text.numbers import is_number
from sfctp_gui.text.shortening import shortened

MAX_DECIMALS, MAX_COUNT = 6, 1_000_000
UNSAVED_FORMULA = "#FORMULA"
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d:\d\d")


class Fault(NamedTuple):
    """A bad cell of a table, counted from 0. A row of -1 means the table as a whole."""

    table: str
    row: int
    column: int
    cause: str

    @property
    def address(self) -> str:
        """Where the cell stands in the product's own workbook."""
        if self.row < 0 or self.table == SETTINGS:
            return self.table
        if is_card(self.table):
            return f"{self.table}, row {self.row + 1}"
        labels = 1 if is_matrix(self.table) or self.table == SLABS else 0
        return f"{self.table}!{cell_name(self.row + 1, self.column + labels)}"

    def __str__(self) -> str:
        return f"{self.address}: {self.cause}"


def setting_fault(setting: str, cause: str) -> Fault:
    """`setting` is a field of `Tables`."""
    return Fault(SETTINGS, list(ALL_SETTINGS).index(setting), 0, cause)


def cell_name(row: int, column: int) -> str:
    """Such as "C3", for a row and a column counted from 0."""
    letters = ""
    column += 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"


def is_date(text: str) -> bool:
    """Whether it begins as a date or a time does once it is read from a workbook."""
    return _DATE.match(text) is not None


def why_not_a_number(text: str) -> str:
    """The likeliest cause as a sentence, for a text that is known to be no number."""
    if text == UNSAVED_FORMULA:
        return "This formula has no stored value. Open the file in Excel and save it again."
    if re.fullmatch(r"#[A-Z/0_]+[!?]?", text):
        return f"The cell shows the error {text}."
    if is_date(text):
        return f"This is a date or time ({text}), not a number. Excel turns entries like 1-10 into dates."
    if re.fullmatch(r"-?[0-9]{16,}(\.[0-9]+)?", text):
        return f"{text if len(text) <= 40 else 'This number'} is too large."
    return f'"{shortened(text, 60)}" is not a number.'


def check_numbers(table: str, index: int, row: Row, may_be_empty: int = -1) -> list[Fault]:
    """The faults of the cells in a list's row that should hold numbers, or one of a few words."""
    checked = ((at, column) for at, column in enumerate(COLUMNS[table]) if column.is_number or column.choices)
    causes = ((at, why_bad_cell(column, row[at])) for at, column in checked if row[at] or at != may_be_empty)
    return [Fault(table, index, at, cause) for at, cause in causes if cause]


def why_bad_name(name: str, seen: set[str], noun: str, remedy: str = "remove it") -> str:
    """Empty unless it is blank, or its key is among those `seen` in its list so far. It is added to those."""
    if not (key := name_key(name)):
        return f"This {noun} has no name."
    if key in seen:
        return f'"{name}" is listed twice. Rename one, or {remedy}.'
    seen.add(key)
    return ""


def why_bad_cell(column: Column, text: str) -> str:
    """For a column of numbers or of choices. Empty if the text will do."""
    if not text:
        return f"{column.title} is empty. Enter a number; 0 is allowed." if column.required else ""
    if column.choices:
        words = ", ".join(column.choices)
        return (
            "" if text in column.choices else f'{column.title} must be {words} or empty, not "{shortened(text, 60)}".'
        )
    if not is_number(text.removesuffix("%") if column.kind == "limit" else text):
        return f"{why_not_a_number(text)} Enter a number for {column.title}."
    if column.kind == "count" and not (1 <= float(text) <= MAX_COUNT and float(text).is_integer()):
        return f"{column.title} must be a whole number from 1 to {MAX_COUNT:,}, not {text}."
    return f"{column.title} is negative ({text}). Enter 0 or more." if text[0] == "-" and not column.signed else ""


def why_bad_setting(setting: Setting, text: str) -> str:
    """Empty if the text will do."""
    if setting.choices and text and text not in setting.choices:
        return f'{setting.title} must be {" or ".join(setting.choices)}, not "{text}".'
    least = {"percent": -99, "factor": 1}.get(setting.kind, 0)
    if setting.kind != "text" and text and not (is_number(text) and float(text) >= least):
        return f'{setting.title} must be a number of {least} or more, not "{text}".'
    return ""
