"""The parts of an .xlsx around its cells: which sheets there are, their names, styles and comments."""

import re
from typing import NamedTuple
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from sfctp_gui.files.formats.archive import Archive
from sfctp_gui.files.formats.number_formats import kind_of, look_of
from sfctp_gui.files.formats.sheet import Cell, Look, column_index
from sfctp_gui.text.numbers import is_whole_number

_TRUE = ("1", "true")


class SheetPart(NamedTuple):
    """A worksheet's place in the package, and the defined names that it can use."""

    name: str
    path: str
    hidden: bool
    names: dict[str, str]


class Package:
    """Tags are matched in any namespace, which is all that tells Strict Open XML from the usual kind."""

    def __init__(self, archive: Archive, path: str) -> None:
        """`path` is that of the workbook's own part."""
        self._archive = archive
        book = ElementTree.fromstring(archive.read(path))
        self.strings_path, self.strings = archive.related(path, "sharedStrings") or "xl/sharedStrings.xml", b""
        self.counts_from_1904 = _is_on(book, "workbookPr", "date1904")
        self.wants_calculating = _is_on(book, "calcPr", "fullCalcOnLoad")
        self.was_calculated = bool(archive.related(path, "calcChain")) or b"LibreOffice" in archive.read(
            archive.related("", "extended-properties") or "docProps/app.xml"
        )
        self.kinds, self.looks = _styles(archive.read(archive.related(path, "styles") or "xl/styles.xml"))
        names: dict[str | None, dict[str, str]] = {}
        for each in book.iterfind("{*}definedNames/{*}definedName"):
            names.setdefault(each.get("localSheetId"), {})[each.get("name", "").lower()] = each.text or ""
        relations = archive.relations(path)
        self.sheets = []
        for at, each in enumerate(book.iterfind("{*}sheets/{*}sheet")):
            kind, target = relations.get(
                next((text for key, text in each.items() if key.endswith("}id")), ""), ("", "")
            )
            if kind == "worksheet":
                hidden = each.get("state", "visible") != "visible"
                self.sheets.append(
                    SheetPart(
                        each.get("name") or f"Sheet{at + 1}",
                        target,
                        hidden,
                        names.get(None, {}) | names.get(str(at), {}),
                    )
                )

    def comments(self, sheet: SheetPart) -> dict[Cell, str]:
        xml = self._archive.read(self._archive.related(sheet.path, "comments"))
        return {
            cell_at(each.get("ref")): " ".join("".join(each.itertext()).split())
            for each in (ElementTree.fromstring(xml).iterfind(".//{*}comment") if xml else ())
        }


def cell_at(reference: str) -> Cell:
    """The row and column of an address such as `B3`, counted from 0."""
    letters, digits = re.findall(r"(?<![A-Za-z])([A-Za-z]{1,3})\$?(\d+)", reference)[0]
    return int(digits) - 1, column_index(letters)


def _is_on(book: Element, tag: str, attribute: str) -> bool:
    return any(each.get(attribute) in _TRUE for each in book.iterfind(f"{{*}}{tag}"))


def _styles(xml: bytes) -> tuple[list[int], list[Look]]:
    """For each cell style, the kind of its number format and its look."""
    styles = ElementTree.fromstring(xml or b"<none/>")
    codes = {each.get("numFmtId"): each.get("formatCode") for each in styles.iterfind("{*}numFmts/{*}numFmt")}
    struck = {
        str(at)
        for at, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
        if any(each.get("val", "1") in _TRUE for each in font.iterfind("{*}strike"))
    }
    kinds, looks = [], []
    for style in styles.iterfind("{*}cellXfs/{*}xf"):
        text = style.get("numFmtId", "")
        number = int(text) if is_whole_number(text) else 0
        kinds.append(kind_of(number, codes.get(text)))
        looks.append(look_of(number, codes.get(text), style.get("fontId") in struck))
    return kinds, looks
