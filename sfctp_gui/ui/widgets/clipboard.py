"""Blocks of cells to and from the clipboard, as Excel writes and reads them."""

import csv
import html
import io

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from sfctp_gui.core.numbers import is_number


def copy_cells(rows: list[list[str]], text_columns: set[int]) -> None:
    """The HTML copy tells Excel which cells are text, so that `007` and `=1+1` arrive as they are."""
    plain = io.StringIO()
    csv.writer(plain, "excel-tab", lineterminator="\n").writerows(
        row if any(row) or len(row) > 1 else [] for row in rows
    )

    def cell(at: int, text: str) -> str:
        is_text = at in text_columns or (text and not is_number(text.replace(",", ".")))
        return f"<td style='mso-number-format:\"\\@\"'>{html.escape(text)}</td>" if is_text else f"<td>{text}</td>"

    data = QMimeData()
    data.setText(plain.getvalue())
    body = "".join(f"<tr>{''.join(cell(at, text) for at, text in enumerate(row))}</tr>" for row in rows)
    data.setHtml(f'<meta charset="utf-8"><table>{body}</table>')
    QGuiApplication.clipboard().setMimeData(data)


def pasted_cells() -> list[list[str]]:
    """A rectangle of trimmed texts; empty if the clipboard holds none."""
    text = QGuiApplication.clipboard().text()
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:
        rows = [line.split("\t") for line in text.splitlines()]
    width = max([1, *map(len, rows)])
    return [[" ".join(cell.split()) for cell in row] + [""] * (width - len(row)) for row in rows]
