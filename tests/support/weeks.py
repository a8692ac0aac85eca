"""One small problem with three periods, and a small job of moving empty boxes, as planners lay them out."""

from sfctp_gui.files.formats.sheet import plain
from sfctp_gui.files.reading import interpret
from tests.support.nonsense import as_sheets

WEEKS = ["Week 1", "Week 2", "Week 3"]
SUPPLIES = {"Ash": [60, 50, 60], "Bay": [40, 30, 40]}
DEMANDS = {"Elm": [30, 40, 20], "Fir": [20, 30, 10], "Oak": [10, 10, 40]}
RATES = {"Ash": [1, 2, 4], "Bay": [3, 5, 2]}
LANES = [[start, end, rate] for start, own in RATES.items() for end, rate in zip(DEMANDS, own, strict=True)]
# Only in the second week is Ash short, so that Bay sends Elm 20.
COST = (30 + 40 + 20) + (20 + 60 + 60 + 20) + (20 + 20 + 80)


def across(heading, amounts, periods=WEEKS):
    return [[heading, *periods], *([name, *own] for name, own in amounts.items())]


def down(headings, amounts, periods=WEEKS):
    return [headings, *([name, *pair] for name, own in amounts.items() for pair in zip(periods, own, strict=True))]


def weeks_across(periods=WEEKS, **sheets):
    lists = {"Capacity": across("Plant", SUPPLIES, periods), "Demand": across("Customer", DEMANDS, periods)}
    return lists | {"Rates": [["From", "To", "Rate"], *LANES]} | sheets


def weeks_down(periods=WEEKS, heading="Week", **sheets):
    plants = down(["Plant", heading, "Capacity"], SUPPLIES, periods)
    lists = {"Plants": plants, "Customers": down(["Customer", heading, "Demand"], DEMANDS, periods)}
    return lists | {"Rates": [["From", "To", "Rate"], *LANES]} | sheets


def empties(periods=WEEKS, title="Empty equipment forecast (+ surplus / - deficit), boxes"):
    """Kiel's deficit in the first week cannot be reached."""
    rows = [["Hull", "20DV", 30, 10, -5], ["Hull", "40HC", 20, 0, 5], ["Kiel", "20DV", -4, -20, 10]]
    rows += [["Kiel", "40HC", None, -10, -12], ["Oslo", "20DV", 6, 2, -8]]
    slots = ["POL", "POD", "Transit days", "Lift on/off USD per TEU"]
    slots += ["Block 1-20 TEU (USD lump sum)", "Block 21-60 TEU (USD lump sum)"]
    lanes = [["Hull", "Kiel", 5, 3, 100, 160], ["Kiel", "Hull", 6, 3, 90, 150], ["Hull", "Oslo", 2, 2, 50, 80]]
    return {"Imbalance": [[title], ["Port", "Type", *periods], *rows], "Slot charter": [slots, *lanes]}


def reading(sheets, answers=None, into=None):
    sheets = {name: [list(map(plain, row)) for row in rows] for name, rows in sheets.items()}
    return interpret(as_sheets(sheets), answers or {}, into)


def tables_of(sheets, answers=None, into=None):
    found = reading(sheets, answers, into)
    assert not found.problems, found.problems
    return found.tables


def asked(sheets, answers=None, into=None):
    return [each.key for each in reading(sheets, answers, into).open_questions]


def names(tables):
    return [row.name for row in tables.periods]


def by_period(tables, rows):
    """Each site's amounts, in the order of the periods."""
    found = {}
    for row in rows:
        own = found.setdefault(row[0], [0] * len(tables.periods))
        for at, name in enumerate(names(tables)):
            own[at] += float(row[2]) * (row.period in ("", name))
    return found
