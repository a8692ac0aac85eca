"""Blocks of cells to and from the clipboard, as spreadsheets write and read them."""

import csv
import io

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from sfctp_gui.files.copied.html_table import write_html
from sfctp_gui.files.copied.matching import Block, Paste, read_paste

EXCEL_XML = 'application/x-qt-windows-mime;value="XML Spreadsheet"'


def copy_cells(rows: Block) -> None:
    """The HTML copy says which cells are text, so that `007` and `=1+1` arrive as they are."""
    plain = io.StringIO()
    csv.writer(plain, "excel-tab", lineterminator="\n").writerows(
        row if any(row) or len(row) > 1 else [] for row in rows
    )
    data = QMimeData()
    data.setText(plain.getvalue())
    data.setHtml(write_html(rows))
    QGuiApplication.clipboard().setMimeData(data)


def pasted_cells() -> Paste:
    """The clipboard's block, with a spreadsheet's exact values where it gives them."""
    data = QGuiApplication.clipboard().mimeData()
    if data is None:
        return Paste([])
    excel_xml = bytes(data.data(EXCEL_XML).data()) if data.hasFormat(EXCEL_XML) else b""
    return read_paste(data.text(), excel_xml, data.html())
