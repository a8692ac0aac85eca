"""Characters that XML cannot hold, which a workbook spells as `_xFFFF_`."""

import re

from sfctp_gui.files.formats.sheet import Sheet, plain

# Also a `_` that would be taken to begin a spelling.
_TO_SPELL = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
# Unicode sets this character aside for a program's own use.
_MARK = "\ufdd0"
_SPELT = re.compile(rb"_x([0-9A-Fa-f]{4})_|" + _MARK.encode())
_MARKED = re.compile(f"{_MARK}([0-9A-Fa-f]{{4}})")


def spelt(text: str) -> str:
    """The text as a workbook must write it, with `_xFFFF_` for each such character."""
    return _TO_SPELL.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def marked(xml: bytes) -> bytes:
    """Hide the spellings from the libraries, each of which reads other ones, and some of them twice."""
    if b"_x" not in xml and _MARK.encode() not in xml:
        return xml
    return _SPELT.sub(lambda found: _MARK.encode() + (found[1] or b"%X" % ord(_MARK)), xml)


def has_marks(xml: bytes) -> bool:
    """Whether `marked` has hidden any spelling in it."""
    return _MARK.encode() in xml


def unmark(sheet: Sheet) -> None:
    """Turn the spellings that `marked` hid into their characters, in every cell."""
    for cells in sheet.rows:
        for at, value in enumerate(cells):
            if isinstance(value, str) and _MARK in value:
                halves = _MARKED.sub(lambda found: chr(int(found[1], 16)), value).encode("utf-16-le", "surrogatepass")
                cells[at] = plain(halves.decode("utf-16-le", "surrogatepass"))
        while cells and cells[-1] is None:
            cells.pop()
