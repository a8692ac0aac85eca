"""A small week as a planner's system writes it: order lines, stock, and two carriers' cards."""

from datetime import date

from sfctp_gui.files.formats.sheet import Sheet, plain_rows
from sfctp_gui.files.reading import interpret

HEADINGS = ["Sales Doc.", "Item", "Ship-to", "City", "Postcode", "Material", "Description", "Order qty", "UoM"]
HEADINGS += ["Gross weight (kg)", "Req. deliv. date", "Max transit days"]
LINES = [
    [4501, 10, "Elm", "Halle", "06108", "A-1", "Grout", 100, "PC", 500, date(2027, 1, 12), 2],
    [4501, 20, "Elm", "Halle", "06108", "B-2", "Screed", 30, "PC", 1200, date(2027, 1, 13), 3],
    [4502, 10, "Fir", "Ulm", "89073", "A-1", "Grout", 20, "PC", 100, date(2027, 1, 18), 5],
    [4503, 10, "Fir", "Ulm", "89073", "A-1", "Grout", 10, "PC", 50, date(2027, 1, 18), 5],
    [4503, 20, "Fir", "Ulm", "89073", "B-2", "Screed", 5, "PC", 200, date(2027, 1, 18), 5],
]
STOCK = [
    ["Plant", "Material", "Unrestricted qty", "UoM", "Stock weight (kg)"],
    ["Werk Ash", "A-1", 200, "PC", 1000],
    ["Werk Ash", "B-2", 20, "PC", 800],
    ["Werk Bay", "B-2", 50, "PC", 2000],
]
ORDERS = {"Open orders": [["Open orders, week 2"], [], HEADINGS, *LINES], "Stock": STOCK}
TRUCKS = [
    ["Adler Transporte - full truck rates 2027"],
    ["Max payload 1,000 kg. Capacity ex Werk Ash: max 2 trucks per week."],
    [],
    ["Origin", "Postcode from", "Postcode to", "EUR per truck", "Payload (kg)", "Transit days"],
    ["Werk Ash", "00000", "49999", 100, 1000, 1],
    ["Werk Ash", "50000", "99999", 300, 1000, 2],
    ["Werk Bay", "00000", "49999", 200, 1000, 2],
    ["Werk Bay", "50000", "99999", 150, 1000, 1],
]
GROUPAGE = [
    ["Brandt Spedition - groupage tariff 2027, EUR per 100 kg"],
    ["Diesel surcharge 10%"],
    ["Contract minimum volume: 300 kg per week"],
    [],
    ["Origin", "Postcode area", "Minimum", "up to 100 kg", "101-500 kg", "Transit days"],
    ["Werk Ash", "00-49", 10, 30, 20, 3],
    ["Werk Ash", "50-99", 10, 40, 30, 4],
    ["Werk Bay", "00-49", 10, 40, 30, 4],
    ["Werk Bay", "50-99", 10, 30, 20, 3],
]
CARDS = {"FTL rates": TRUCKS, "Groupage": GROUPAGE}
WEEK = ORDERS | CARDS
ANSWERS = {"rates": "all-units", "note:all": "limit"}
# Groupage is too slow for Elm, which gets a truck from each plant. Fir gets 150 kg from Ash and 200 kg from Bay.
COST = 100 + 200 + 1.1 * (1.5 * 30 + 2 * 20)


def orders(*changes, headings=HEADINGS, lines=LINES, **sheets):
    """The week with each (line, heading, value) written in, and without the columns whose heading is None."""
    rows = [list(headings), *map(list, lines)]
    for line, heading, value in changes:
        rows[line + 1][headings.index(heading)] = value
    kept = [at for at, heading in enumerate(headings) if heading]
    return WEEK | {"Open orders": [[row[at] for at in kept] for row in rows]} | sheets


def without(*titles):
    return [None if each in titles else each for each in HEADINGS]


def reading(sheets, answers=ANSWERS, into=None):
    return interpret(
        [Sheet(name, plain_rows([list(row) for row in rows])) for name, rows in sheets.items()], answers, into
    )


def tables_of(sheets, answers=ANSWERS, into=None):
    read = reading(sheets, answers, into)
    assert not read.has_problems, read.problems
    return read.tables


def goods(tables):
    """Each product's size, and the supplies and demands."""
    rows = tables.supplies, tables.demands
    return {row.name: row.size for row in tables.products}, *([row[:3] for row in each] for each in rows)


def every_new_thing():
    """The week with what version 3 of the saved formats has besides. Its rates by product add 30 to the cost."""
    tables = tables_of(WEEK)
    return tables.with_values(
        sources=[row._replace(group="Plants") for row in tables.sources],
        destinations=[row._replace(greatest_distance="900") for row in tables.destinations],
        supplies=[tables.supplies[0]._replace(least="10", unit_cost="0"), *tables.supplies[1:]],
        product_rates=[("Werk Ash", "Fir", "A-1", "1")],
        distances=(("10", "400"), ("300", "20")),
        greatest_distance="800",
        days_allowed="9",
    )
