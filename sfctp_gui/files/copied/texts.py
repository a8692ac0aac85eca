"""Copied cells as the texts that they showed, each knowing what else the spreadsheet said of it."""

import re
from collections.abc import Sequence

from sfctp_gui.files.number_reader import CURRENCY, is_dash, read_column


class CopiedNumber(str):
    """A name column takes the text, and a number column `exact`."""

    exact: str

    def __new__(cls, shown: str, exact: str) -> "CopiedNumber":
        number = super().__new__(cls, shown)
        number.exact = exact
        return number


class CopiedText(str):
    """Known to be no number in disguise."""


class Unclear(str):
    """It reads as a number that the cell does not hold, as a date shown as 15.03 does."""


def looks_like_accounting_zero(text: str) -> bool:
    """Whether it is a dash, with or without a currency, as Excel's accounting format shows 0."""
    return is_dash(re.sub(CURRENCY, "", text)) if len(text) < 12 and not text[-1:].isdigit() else False


def is_doubtful_dash(text: str) -> bool:
    """Whether it is such a dash, and no spreadsheet has said if it holds 0 or text."""
    return type(text) is str and looks_like_accounting_zero(text)


def read_numbers(texts: Sequence[str], usual_mark: str) -> list[str]:
    """As `read_column`, which is left to read only what the spreadsheet gave no value for."""
    if all(isinstance(text, CopiedNumber) or not text for text in texts):
        return [getattr(text, "exact", "") for text in texts]

    def value(text: str, read: str) -> str:
        if isinstance(text, Unclear):
            return f"{text} (a date, or a number shown scaled)"
        return text.exact if isinstance(text, CopiedNumber) else read

    return list(map(value, texts, read_column(list(map(str, texts)), usual_mark)))
