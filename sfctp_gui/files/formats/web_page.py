"""Read the tables of a web page, which is what many systems export under the name .xls."""

import email
import email.policy
import re
from html.parser import HTMLParser

from sfctp_gui.files.formats.sheet import Look, Sheet, check_cells, plain
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import is_whole_number

_PAGE = re.compile(r"\s*<(\?xml|!doctype|!--|html|table|head|body|meta|style|div)", re.IGNORECASE)
_WIDEST_SPAN = 1_000
_STRIKING = ("s", "strike", "del")
_BREAKS = ("p", "div", "caption", "h1", "h2", "h3", "h4", "li", "table", "body")


def is_web_page(text: str) -> bool:
    """Whether it begins with a tag of HTML or XML."""
    return _PAGE.match(text) is not None


def unpacked(data: bytes) -> tuple[bytes, str]:
    """The pages inside a single-file web page, or else the data as it is; and the encoding that it declares."""
    if re.match(rb"(?:\xef\xbb\xbf)?\s*MIME-Version:", data, re.IGNORECASE):
        message = email.message_from_bytes(data.lstrip(b"\xef\xbb\xbf \r\n"), policy=email.policy.default)
        pages = [part for part in message.walk() if part.get_content_type() == "text/html"]
        data = b"<html>" + b"".join(page for part in pages if isinstance(page := part.get_payload(decode=True), bytes))
    declared = re.search(rb"""<meta[^<>]*charset=["']?([\w-]+)""", data[:5000], re.IGNORECASE)
    return data, declared[1].decode() if declared and not declared[1].lower().startswith(
        (b"unicode", b"utf-16")
    ) else ""


def read_web_page(name: str, text: str) -> Sheet:
    """All its tables on one sheet. Raises `InputError` if it has none."""
    page = _Page(Sheet(name, [], separator="\t"), height=len(re.findall("(?i)<tr", text)) or 1)
    page.feed(text)
    page.close()
    if not page.cells or "<ss:Workbook" in text or "<Workbook" in text:
        raise InputError("It is a web page or XML with no table to read. Open it in Excel and save it as .xlsx.")
    return page.sheet


class _Page(HTMLParser):
    """Lays the tables one under another, with the text around them in rows of its own."""

    def __init__(self, sheet: Sheet, height: int) -> None:
        super().__init__()
        # As in a browser, a cell spans no more rows than there are.
        self._spans = {"rowspan": height, "colspan": _WIDEST_SPAN}
        self.sheet, self.cells = sheet, 0
        self._row, self._column = -1, 0
        self._taken: set[tuple[int, int]] = set()
        self._cell: dict[str, str] | None = None
        self._text = ""
        self._struck = False
        self._classes: dict[str, str] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {key: text or "" for key, text in attrs}
        style = (given.get("style", "") + self._classes.get(given.get("class", ""), "")).replace(" ", "")
        if tag in ("td", "th", "tr", "table") or (tag in _BREAKS and self._cell is None):
            self._finish()
        if tag in ("tr", "table"):
            self._row, self._column = self._row + 1, 0
            self.sheet.hidden_rows.update([self._row] if "display:none" in style else [])
        elif tag in ("td", "th"):
            self._cell = given
        self._text += " " if tag == "br" or tag in _BREAKS else ""
        self._struck |= tag in _STRIKING or "line-through" in style

    def handle_endtag(self, tag: str) -> None:
        if tag == "style":
            self._classes |= dict(re.findall(r"\.([\w-]+)\s*\{([^{}]*)\}", self._text))
        if tag in ("style", "script", "title", "xml"):
            self._text = ""
        elif tag in ("td", "th", "tr", "table") or (tag in _BREAKS and self._cell is None):
            self._finish()
            self._row += tag == "table"

    def handle_data(self, data: str) -> None:
        self._text += data

    def _finish(self) -> None:
        value, cell, struck = plain(self._text), self._cell, self._struck
        self._text, self._cell, self._struck = "", None, False
        if cell is None:
            if value:
                self._row += 1
                self.sheet.put(self._row, 0, value)
            return
        while (self._row, self._column) in self._taken:
            self._column += 1
        down, across = (
            min(int(span), most) if is_whole_number(span := cell.get(key, "")) else 1
            for key, most in self._spans.items()
        )
        self.cells += down * across
        check_cells(self.cells + (down - 1) * self._column)
        # Excel keeps the unrounded number beside the one that it shows.
        value = plain(float(exact)) if re.fullmatch(r"-?[\d.]+(E-?\d+)?", exact := cell.get("x:num", "")) else value
        for row in range(max(self._row, 0), self._row + down):
            for column in range(self._column, self._column + across):
                self._taken.update([(row, column)] if row > self._row else [])
                if value is not None:
                    self.sheet.put(row, column, value)
                    self.sheet.set_look(row, column, Look(struck=struck))
        self._column += across
