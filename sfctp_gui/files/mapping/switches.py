"""Rows that a status or a date says do not count."""

import datetime
import re
from collections.abc import Iterable, Iterator
from itertools import filterfalse

from sfctp_gui.files.formats.sheet import Value, as_text
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.model import Field
from sfctp_gui.files.mapping.vocabulary import is_remarks, is_status
from sfctp_gui.files.mapping.words import says

_NO = r"no?|false|0|off|nein|non|nao"
_YES = r"y(es)?|true|1|on|x|ja|oui|si|sim"
_OFF = (
    r"inactive|expired|closed|suspended|cancell?ed|blocked|obsolete|discontinued|disabled|deleted|superseded|withdrawn"
    r"|terminated|on hold|do not use|not (in use|active|available|valid|approved)|unavailable|embargo(ed)?|excluded?"
    r"|forbidden|deletion( flag| indicator)?|returns?|gesperrt|inaktiv"
    r"|void(ed)?|returned|storn(o|iert)"
)
_SAYS_OFF = (
    r"\b(closed(?! (on|at|after|before|between|\w+days?|\d))|withdr[ea]wn?|suspended|discontinued|cancell?ed|no longer"
    r"|do not use|not available|shut ?down|expired)\b"
)
_DIGIT = re.compile(r"\d")
_UNSURE = r"draft|pending|rejected|proposed|old|hold"


def doubted_rows(book: Book, field: Field) -> tuple[list[int], str]:
    """The entries that this column's status or date switches off, and the cause in words."""
    values = field.values(book)
    if field.role.startswith("valid"):
        today, ends = datetime.date.today(), field.role == "valid-to"
        off = {value for value in set(values) if any(day < today if ends else day > today for day in _dates(value))}
        cause = f"says that this row {'has run out' if ends else 'does not hold yet'}"
    else:
        off, cause = _switched_off(field, book.distinct(values)), "switches this row off"
    return [at for at, value in enumerate(values) if value in off] if off else [], cause


def _switched_off(field: Field, values: frozenset[Value]) -> set[Value]:
    is_reversed, is_switch = says(rf"\b({_OFF})\b", field.label), field.role == "status" or is_status(field.label)
    is_flag = (is_switch or is_reversed) and all(says(f"^({_YES}|{_NO}|)$", as_text(value)) for value in values)
    if field.role == "supply" and not is_flag:
        return set()
    marks = [_OFF, *[_UNSURE] * is_switch, *[_YES if is_reversed else _NO] * is_flag]
    texts = {value for value in values if isinstance(value, str) or value in (0, 1)}
    off = _marked(texts, marks, is_flag, has_sentences=is_switch or is_remarks(field.label))
    # Where only some rows are ticked, the others are switched off.
    return {None} if not off and is_flag and not is_reversed and texts and field.role != "supply" else off


def _marked(values: Iterable[Value], marks: list[str], is_flag: bool, has_sentences: bool) -> set[Value]:
    """Those that are one of the marks, or are sentences that say as much."""
    pattern = "|".join([f"^({'|'.join(marks)})$", *[_SAYS_OFF] * has_sentences])
    # None of the marks has a digit, and a long list's references all have.
    wordy = filterfalse(_DIGIT.search, map(as_text, values))
    return {value for value in (values if is_flag or has_sentences else wordy) if says(pattern, as_text(value))}


def _dates(value: Value) -> Iterator[datetime.date]:
    """Each day that a cell may mean: text does not say whether the day or the month comes first."""
    if isinstance(value, int | float) and 20_000 < value < 80_000:
        yield datetime.date(1899, 12, 30) + datetime.timedelta(int(value))
    text = re.split(r" (?:-|–|to|bis) ", as_text(value))[-1]
    text = re.sub(r"[-./, ]+", " ", re.sub(r"[ T]\d\d?:.*", "", text))
    forms = (
        "%Y %m %d",
        "%Y%m%d",
        *(f"{day} {year}" for day in ("%d %m", "%m %d", "%d %b", "%b %d", "%d %B", "%B %d") for year in ("%Y", "%y")),
    )
    for form in (*forms, "%b %Y", "%B %Y"):
        try:
            day = datetime.datetime.strptime(text, form).date()
        except ValueError:
            continue
        if day.year > 1900 and (form != "%Y%m%d" or len(text) == 8):
            yield day
