"""What an Excel number format shows. It is judged here alone, as the libraries disagree on formats like `0.00 kg`."""

import re

from sfctp_gui.files.formats.sheet import Look

# The numbers of built-in formats. Built-in currency formats show the reader's own currency, and so say nothing.
GENERAL, DATE, DURATION = 0, 22, 46
_PERCENTAGES = (9, 10, 67, 68)
_DATES = {*range(14, 23), *range(27, 37), 45, 47, *range(50, 59), *range(71, 82)}
_TOKEN = re.compile(r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<sign>[^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(?P<bare>.)')


def _parts(code: str) -> tuple[str, str]:
    """Of the section for positive numbers: the characters that Excel interprets, and the words that it shows."""
    bare = words = ""
    for token in _TOKEN.finditer(re.sub("general", "0", code, flags=re.IGNORECASE)):
        if token["bare"] == ";":
            break
        bare += token["bare"] or ""
        words += token["quoted"] or token["escaped"] or token["sign"] or ""
        words += re.sub(r"[0#?.,%@()+-]", " ", token["bare"] or "")
    return bare, " ".join(words.split())


def kind_of(number: int, code: str | None) -> int:
    """The built-in format that reads values as this one does: GENERAL, DATE or DURATION."""
    if code is None:
        return DATE if number in _DATES else DURATION if number == DURATION else GENERAL
    if re.search(r"\[(h+|m+|s+)\]", code, re.IGNORECASE):
        return DURATION
    bare = re.sub(r"s\.0+", "s", _parts(code)[0].lower())
    return DATE if re.search("[dmyhs]", bare) and not re.search("[0#?]", bare) else GENERAL


def look_of(number: int, code: str | None, struck: bool) -> Look:
    """What the format with this number, and this `code` unless it is built in, adds to a value."""
    if code is None or kind_of(number, code) != GENERAL:
        return Look(number in _PERCENTAGES, "", struck)
    bare, words = _parts(code)
    zero = re.fullmatch(r'[^;]*;[^;]*;"([^\W\d][^"]*)"(?:;.*)?', code)
    digits = len(code) if re.fullmatch("00+", code) else 0
    return Look("%" in bare, "" if words in ("E", "/") else words, struck, zero[1] if zero else "", digits)
