"""One worksheet's XML: put in one plain form, then searched for what the libraries do not give."""

import html
import re
import sys
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import tostring

from defusedxml import ElementTree

from sfctp_gui.files.formats.sheet import MAX_FORMULAS, PLAIN, Cell, Look, Sheet, column_index
from sfctp_gui.files.formats.xlsx_package import cell_at
from sfctp_gui.inputs.faults import UNSAVED_FORMULA, cell_name

_UNUSUAL = re.compile(rb'<c(?:>|\s(?!r="))')
_UNUSUAL_OR_FAR = re.compile(rb'<c(?:>|\s(?!r="[A-I]\d))')
_ERROR_TYPE = re.compile(rb'(?<=\s)t="e"(?=[^<>]*>)')
_EMPTY_CELL = re.compile(rb'<c r="[^"]*"[^<>]*?(?:/>|></c>)')
_EMPTY_ROW = re.compile(rb'<row r="[^<>]*(?:/>|></row>)')
_FORMULA_CELL = re.compile(
    rb'<c r="(?P<cell>\w+)"(?P<rest>[^<>]*)(?<!/)>\s*<f\b(?P<how>[^<>]*?)(?:/>|>(?P<text>[^<]*)</f>)\s*'
    rb"(?P<stored><v\s*/>|<v[^<>]*>(?P<value>[^<]*)</v>)?\s*</c>"
)
_HIDDEN = re.compile(rb' (?:hidden="(?:1|true)"|(?:ht|width)="0(?:\.0+)?")')
_ZERO = (b"0", b"0.0")


def count_cells(xml: bytes) -> int:
    """In any piece of a worksheet: the filled cells, or those with no address, which take a place though empty."""
    prefix = b"" if b"<row" in xml or not (found := re.search(rb"<(\w+:)c[\s/>]", xml)) else found[1]
    filled = xml.count(b"</%bc>" % prefix)
    if not prefix and not _UNUSUAL.search(xml) and b"<c/>" not in xml:
        return filled
    cells = sum(xml.count(b"<%bc%b" % (prefix, after)) for after in (b">", b"/", b" "))
    return max(filled, cells - xml.count(b" r=") + xml.count(b"<%brow r=" % prefix))


class Worksheet:
    """A worksheet's XML as bytes, which patterns search many times faster than a parser would."""

    def __init__(self, xml: bytes) -> None:
        self._is_narrow = not _UNUSUAL_OR_FAR.search(xml)
        head = xml[:1_000_000]
        if b"<sheetData" not in head or b"<row>" in head or (not self._is_narrow and _UNUSUAL.search(xml)):
            xml, self._is_narrow = _in_plain_form(xml), False
        start = xml.find(b"<sheetData")
        end = max(start, xml.rfind(b"</sheetData>"))
        self._before, self._after = xml[:start], xml[end:]
        self._cells = xml[xml.find(b">", start) + 1 : end]
        self._has_formulas = re.search(rb"f(?<=<f)", self._cells) is not None

    @property
    def stores_only_zeros(self) -> bool:
        """Whether no formula has a stored result other than 0."""
        cells = _FORMULA_CELL.finditer(self._cells) if self._has_formulas else ()
        return all(not cell["value"] or cell["value"] in _ZERO for cell in cells)

    def count(self) -> int:
        """The number of filled cells."""
        return self._cells.count(b"</c>")

    def span(self) -> int:
        """At least as many cells as lie in the rectangle from A1 to the last row and column."""
        last = re.match(rb'<c r="[A-Z]+(\d+)', self._cells[self._cells.rfind(b"<c ") :])
        if not last:
            return 0
        if re.search(rb'<c r="[A-Z]+\d{%d}' % (len(last[1]) + 1), self._cells):
            # The last cell is not in the last row.
            return sys.maxsize
        if self._is_narrow:
            return 9 * int(last[1])
        letters = max(set(re.findall(rb'<c r="([A-Z]+)', self._cells)), key=lambda text: (len(text), text))
        return (column_index(letters.decode()) + 1) * int(last[1])

    def values_only(self, distrust_zeros: bool, drop_empty: bool) -> bytes:
        """The cells alone, with errors, and formulas that have no stored value, as text that no library drops."""

        def mark_unsaved(cell: re.Match[bytes]) -> bytes:
            # A stored result may be the empty text, as from =IF(A1, 5, "").
            is_stored = cell["value"] or (cell["stored"] and b't="str"' in cell["rest"])
            if is_stored and not (distrust_zeros and cell["value"] in _ZERO):
                return cell[0]
            return b'<c r="%b" t="str"><v>%b</v></c>' % (cell["cell"], UNSAVED_FORMULA.encode())

        cells = _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", self._cells)) if drop_empty else self._cells
        cells = _FORMULA_CELL.sub(mark_unsaved, cells) if self._has_formulas else cells
        return _ERROR_TYPE.sub(b't="str"', cells) if b't="e"' in cells else cells

    def with_cells(self, cells: bytes, namespace: bytes) -> bytes:
        """A worksheet of nothing but these rows."""
        prefixes = b"".join(dict(re.findall(rb"""(?=\sxmlns:(\w+))(\s[\w:]+=["'][^"']*["'])""", self._before)).values())
        return b'<worksheet xmlns="%b"%b><sheetData>%b</sheetData></worksheet>' % (namespace, prefixes, cells)

    def describe(self, sheet: Sheet, looks: Sequence[Look]) -> None:
        """Add to the sheet's values how they look."""
        for tag in _tags_with(_HIDDEN, self._cells) if b"hidden=" in self._cells or b'ht="0' in self._cells else ():
            if row := re.match(rb'<row\b.*? r="(\d+)', tag):
                sheet.hidden_rows.add(int(row[1]) - 1)
        for tag in _tags_with(_HIDDEN, self._before):
            if len(ends := re.findall(rb' m(?:in|ax)="(\d+)', tag)) == 2:
                sheet.hidden_columns.update(range(min(map(int, ends)) - 1, min(max(map(int, ends)), 1 << 14)))
        if styled := {b"%d" % at: look for at, look in enumerate(looks) if look != PLAIN}:
            pattern = rb'<c r="([A-Z]+)(\d+)"(?: t="\w+")? s="(%b)"[^<>/]*>(?!</c>)' % b"|".join(styled)
            by_letters: dict[bytes, dict[int, Look]] = {}
            for letters, digits, style in re.findall(pattern, self._cells):
                (by_letters.get(letters) or by_letters.setdefault(letters, {}))[int(digits) - 1] = styled[style]
            sheet.looks = {column_index(letters.decode()): rows for letters, rows in by_letters.items()}
        sheet.formulas = self._formulas() if self._has_formulas else {}
        merged = re.findall(rb"""mergeCell ref=["']([A-Z]+\d+):([A-Z]+\d+)""", self._after)
        sheet.fill_merged((*cell_at(first.decode()), *cell_at(last.decode())) for first, last in merged)

    def _formulas(self) -> dict[Cell, str]:
        if self._cells.count(b"<f") > MAX_FORMULAS:
            return {}
        from openpyxl.formula.tokenizer import TokenizerError
        from openpyxl.formula.translate import Translator, TranslatorError

        formulas, shared = {}, {}
        for cell in _FORMULA_CELL.finditer(self._cells):
            name, text = cell["cell"].decode(), html.unescape((cell["text"] or b"").decode())
            try:
                if (group := re.search(rb'si="(\d+)"', cell["how"])) and text:
                    shared[group[1]] = Translator(f"={text}", name)
                elif group:
                    text = shared[group[1]].translate_formula(name)[1:]
            except (KeyError, IndexError, TokenizerError, TranslatorError):
                text = "#REF!"
            formulas[cell_at(name)] = text
        return formulas


def _tags_with(attribute: re.Pattern[bytes], xml: bytes) -> Iterator[bytes]:
    for found in attribute.finditer(xml):
        yield xml[xml.rfind(b"<", 0, found.start()) : xml.find(b">", found.end())]


def _in_plain_form(xml: bytes) -> bytes:
    """As Excel writes it: no prefixes, double quotes, and each row's and cell's address first."""
    root = ElementTree.fromstring(xml)
    for each in root.iter():
        each.tag = each.tag.rpartition("}")[2]
        each.attrib = {key: text for key, text in each.items() if "}" not in key}
    top = 0
    for row in root.iterfind("sheetData/row"):
        top, column = int(row.get("r", top + 1)), -1
        row.attrib = {"r": str(top), **row.attrib}
        for cell in row.iterfind("c"):
            column = cell_at(cell.get("r"))[1] if cell.get("r") else column + 1
            cell.attrib = {"r": cell_name(top - 1, column), **{key: cell.get(key) for key in "st" if cell.get(key)}}
    return tostring(root, "utf-8", short_empty_elements=False)
