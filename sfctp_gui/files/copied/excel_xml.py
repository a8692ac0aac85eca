"""The clipboard format that Excel for Windows calls XML Spreadsheet."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from sfctp_gui.files.copied.held import Held, HeldCells, exact

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_MOST_ROWS = 1 << 20


def read_excel_xml(data: bytes) -> HeldCells:
    """Raises ValueError or SyntaxError if it is damaged."""
    # The clipboard's block of memory may be longer than the text, which ends at a NUL.
    table = ElementTree.fromstring(data.partition(b"\0")[0]).find(f"{_SS}Worksheet/{_SS}Table")
    if table is None:
        raise ValueError("no table")
    held = HeldCells()
    for columns, column in _placed(table, "Column", "Span"):
        held.hidden_columns += columns if column.get(f"{_SS}Hidden") == "1" else ()
    for rows, row in _placed(table, "Row", "Span"):
        held.hidden_rows += rows if row.get(f"{_SS}Hidden") == "1" else ()
        for columns, cell in _placed(row, "Cell", "MergeAcross"):
            if (content := cell.find(f"{_SS}Data")) is None:
                continue
            place = _run(rows.start, cell, "MergeDown"), columns
            # Text in several fonts comes in several elements.
            kind, text = content.get(f"{_SS}Type"), "".join(content.itertext())
            if kind == "Number":
                held.cells.append(Held(*place, "number", number=exact(text)))
            else:
                held.cells.append(Held(*place, "text", text) if kind == "String" else Held(*place, "other"))
    return held


def _placed(parent: Element, tag: str, further: str) -> Iterator[tuple[range, Element]]:
    """Each stands after the one before, unless it gives its own index."""
    place = range(0)
    for child in parent.iterfind(_SS + tag):
        place = _run(int(child.get(f"{_SS}Index", place.stop + 1)) - 1, child, further)
        yield place, child


def _run(start: int, element: Element, further: str) -> range:
    return range(start, min(start + 1 + int(element.get(_SS + further, 0)), _MOST_ROWS))
