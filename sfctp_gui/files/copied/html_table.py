"""Copied cells as HTML, in which Excel, LibreOffice and Google Sheets each have their own way to say what is held."""

import html
import json
from collections.abc import Sequence
from html.parser import HTMLParser

from sfctp_gui.files.copied.held import Held, HeldCells, Holding, exact
from sfctp_gui.files.copied.texts import CopiedNumber

_MARKS = ("sdval", "x:num", "x:str", "data-sheets-value", 'content="LibreOffice')
_SHEETS_TEXT, _SHEETS_NUMBER = 2, 3
_UNSEEN = ("style", "script", "comment")


def write_html(rows: Sequence[Sequence[str]]) -> str:
    """Numbers are given with a point, and LibreOffice is told that this is English, so no locale reads them anew."""

    def cell(text: str) -> str:
        if isinstance(text, CopiedNumber):
            return f'<td x:num="{text.exact}" sdval="{text.exact}" sdnum="1033;">{text}</td>'
        as_text = """x:str sdnum="1033;0;@" style='mso-number-format:"\\@"'"""
        return f"<td {as_text}>{html.escape(text)}</td>" if text else "<td></td>"

    body = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in rows)
    return (
        '<html xmlns:x="urn:schemas-microsoft-com:office:excel"><head>'
        '<meta http-equiv="Content-Type" content="text/html; charset=utf-8">'
        f"</head><body><table>{body}</table></body></html>"
    )


def read_html(text: str) -> HeldCells:
    """Empty unless it says more than the plain text does. Raises ValueError if it is damaged."""
    table = _Table(marks_all_numbers='content="LibreOffice' in text)
    if any(mark in text for mark in _MARKS):
        try:
            table.feed(text)
            table.close()
        except (AssertionError, AttributeError, KeyError, RecursionError) as error:
            raise ValueError("not a spreadsheet's HTML") from error
    return table.held


class _Table(HTMLParser):
    def __init__(self, marks_all_numbers: bool) -> None:
        super().__init__()
        self.held = HeldCells()
        self._unmarked: Holding = "text" if marks_all_numbers else "unknown"
        self._row, self._column = -1, 0
        # The merged cells that reach down into this row.
        self._above: list[Held] = []
        self._cell: dict[str, str] | None = None
        self._text, self._is_unseen = "", False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {key: text or "" for key, text in attrs}
        if tag in ("td", "th", "tr"):
            self._finish()
        if tag == "tr":
            self._row, self._column = self._row + 1, 0
            self._above = [cell for cell in self._above if self._row in cell.rows]
            self.held.hidden_rows += [self._row] if "display:none" in given.get("style", "").replace(" ", "") else []
        # Google Sheets gives a single cell with no table around it.
        elif tag in ("td", "th") or (self._row < 0 and "data-sheets-value" in given):
            self._cell, self._row = given, max(self._row, 0)
        self._is_unseen |= tag in _UNSEEN

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self._finish()
        self._is_unseen &= tag not in _UNSEEN

    def handle_data(self, data: str) -> None:
        if self._cell is not None and not self._is_unseen:
            self._text += data

    def close(self) -> None:
        super().close()
        self._finish()

    def _finish(self) -> None:
        cell, text, self._cell, self._text = self._cell, self._text, None, ""
        if cell is None:
            return
        while covering := next((each for each in self._above if self._column in each.columns), None):
            self._column = covering.columns.stop
        down, across = (max(int(cell.get(key) or 1), 1) for key in ("rowspan", "colspan"))
        # Excel also spans the empty cells that a long text runs over.
        merged = 1 if "mso-ignore:colspan" in cell.get("style", "") else across
        kind, number = self._holding(cell)
        held = Held(range(self._row, self._row + down), range(self._column, self._column + merged), kind, text, number)
        self.held.cells += [held] if number or text.strip() else []
        self._above += [held] if down > 1 else []
        self._column += across

    def _holding(self, cell: dict[str, str]) -> tuple[Holding, str]:
        if written := cell.get("sdval") or cell.get("x:num"):
            return "number", exact(written)
        if "data-sheets-value" in cell:
            value = json.loads(cell["data-sheets-value"])
            if value.get("1") == _SHEETS_NUMBER:
                return "number", exact(str(value["3"]))
            return "text" if value.get("1") == _SHEETS_TEXT else "other", ""
        return "text" if "x:str" in cell else self._unmarked, ""
