"""Workbooks for tests, as rows of cells."""

import copy

import openpyxl
from openpyxl.workbook.defined_name import DefinedName

SITES = {
    "Sources": [["Name", "Supply"], ["Pune", 400], ["Vapi", 300]],
    "Destinations": [["Name", "Demand"], ["Kochi", 350], ["Goa", 80]],
}
OWN = SITES | {
    "Slabs": [["Slab", "From", "To"], [1, 0, 100], [2, 101, None]],
    "Unit costs": [[None, "Kochi", "Goa"], ["Pune", 2.5, 3], ["Vapi", 4, 1]],
    "Fixed costs 1": [[None, "Kochi", "Goa"], ["Pune", 1000, 1100], ["Vapi", 1200, 1300]],
    "Fixed costs 2": [[None, "Kochi", "Goa"], ["Pune", 500, 600], ["Vapi", 700, 800]],
    "Settings": [["Setting", "Value"], ["Slab charges", "added"]],
}
OWN_COST = (350 * 2.5 + 1000 + 500) + (80 * 1 + 1300)


def changed(sheets, *changes):
    """A copy with each (sheet, row, column, value) written in."""
    sheets = copy.deepcopy(sheets)
    for name, row, column, value in changes:
        sheets[name][row][column] = value
    return sheets


def write_book(path, sheets, merged=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for name, cells in merged:
        book[name].merge_cells(cells)
    book.save(path)
    return path


def write_folder(folder, sheets, separator=",", encoding="utf-8"):
    folder.mkdir()
    for name, rows in sheets.items():
        cells = [["" if cell is None else str(cell) for cell in row] for row in rows]
        if separator == ";":
            cells = [[cell.replace(".", ",") for cell in row] for row in cells]
        (folder / f"{name}.csv").write_text("\n".join(map(separator.join, cells)), encoding)
    return folder


def styled(path, change):
    """Apply `change` to the workbook as openpyxl has it, for what rows of values cannot say."""
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)
    return path


def solver_model(*sheets, limits, **settings):
    """A change that saves this Solver model in the sheets."""

    def add_names(book):
        for sheet in sheets or ["Plan"]:
            names = {"typ": 2, "num": len(limits), "lhs9": "#REF!"} | settings
            for at, (left, relation, right) in enumerate(limits, 1):
                names |= {f"lhs{at}": left, f"rel{at}": relation, f"rhs{at}": right}
            for name, value in names.items():
                text = (
                    ",".join(f"'{sheet}'!{area}" for area in value.split(",")) if isinstance(value, str) else str(value)
                )
                book[sheet].defined_names[f"solver_{name}"] = DefinedName(f"solver_{name}", hidden=True, attr_text=text)

    return add_names
