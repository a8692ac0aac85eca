"""One small history, laid out as transport and business systems export it."""

from datetime import date

import pytest

from sfctp_gui.inputs.totals import balance_text
from tests.support.order_books import reading, tables_of

HEAD = ["Shipment no", "Ship date", "Origin", "Customer", "Weight kg", "Freight paid EUR"]
ROWS = [
    [701, "2026-01-05", "Ash", "Elm", 100, 50],
    [702, "2026-02-13", "Ash", "Fir", 400, 121.5],
    [703, "2026-03-20", "Ash", "Elm", 300, 61],
    [704, "2026-06-30", "Ash", "Oak", 50, 50],
    [705, "2026-09-14", "Ash", "Fir", 20, 50],
    [706, "2026-12-28", "Ash", "Elm", 600, 118],
]
RATES = [
    ["Origin", "Destination", "EUR per kg", "Minimum charge"],
    *(["Ash", name, rate, 50] for name, rate in (("Elm", 0.2), ("Fir", 0.3), ("Oak", 0.4))),
]
REST = {"Plants": [["Plant", "Capacity kg"], ["Ash", 9000]], "Rates": RATES}
COST = (50 + 60 + 120) + (120 + 50) + 50
EXPECTED = [(source, end, str(load), day, str(paid)) for _, day, source, end, load, paid in ROWS]


def shipments(rows=ROWS, head=HEAD):
    return {"Shipments": [head, *rows]} | REST


def changing(at, change, heading=None):
    head = [*HEAD[:at], heading or HEAD[at], *HEAD[at + 1 :]]
    return shipments([[*row[:at], change(row[at]), *row[at + 1 :]] for row in ROWS], head)


def dated(form):
    return changing(1, lambda text: date.fromisoformat(text).strftime(form))


def widened(headings, cells, dropped=0):
    end = len(HEAD) - dropped
    return shipments([[*row[:end], *cells(*row[4:])] for row in ROWS], [*HEAD[:end], *headings])


def in_lines(heading, first, second):
    """Each shipment as two lines, with a quarter and three quarters of its load unless they say otherwise."""
    rows = [[*row[:4], *line(*row[4:]), name] for row in ROWS for name, line in (("Tea", first), ("Rice", second))]
    return shipments(rows, [*HEAD, heading])


REPEATED_FREIGHT = in_lines("Material", lambda kg, paid: (kg / 4, paid), lambda kg, paid: (kg * 0.75, paid))
LAYOUTS = {
    "plain": shipments(),
    "no list of plants": {name: rows for name, rows in shipments().items() if name != "Plants"},
    "a list of customers": shipments()
    | {"Customers": [["Customer", "City"], *([each, "Hamm"] for each in ("Elm", "Fir", "Oak", "Yew"))]},
    "towns for names": shipments(
        head=["Load ID", "Pickup date", "Origin City", "Destination City", "Weight (kg)", "Freight cost"]
    ),
    "lanes in one cell": shipments(
        [[*row[:2], f"{row[2]} -> {row[3]}", *row[4:]] for row in ROWS], [*HEAD[:2], "Lane", *HEAD[4:]]
    ),
    "German": shipments(
        head=["Sendungsnr", "Versanddatum", "Werk", "Warenempfänger", "Bruttogewicht kg", "Fracht EUR"]
    ),
    "a sheet for each half": {"H1": [HEAD, *ROWS[:3]], "H2": [HEAD, *ROWS[3:]]} | REST,
    "a title and a total": {"Shipments": [["Outbound 2026"], [], HEAD, *ROWS, ["Total", None, None, None, 1470, 450.5]]}
    | REST,
    "a bare total": shipments([*ROWS, [None, None, None, None, 1470, 450.5]]),
    "subtotals": shipments(
        [*ROWS[:2], [None, None, None, "Q1 total", 500], *ROWS[2:], [None, None, None, "Rest total", 970]]
    ),
    "serial dates": changing(1, lambda text: (date.fromisoformat(text) - date(1899, 12, 30)).days + 0.5),
    "dates in one number": changing(1, lambda text: int(text.replace("-", ""))),
    **{form: dated(form) for form in ("%d.%m.%y", "%m/%d/%Y 14:05", "%d-%b-%y", "%A, %B %d, %Y", "%Y-%m-%dT08:00:00Z")},
    "several quantities": widened(
        ["Pallets", "Volume m3", "Net weight kg", "Carrier"], lambda kg, _: (2, 1.5, kg - 5, "Ox")
    ),
    "freight and fuel": widened(["Linehaul", "Fuel surcharge", "Sales value"], lambda _, paid: (paid - 4, 4, 999), 1),
    "freight, fuel and total": widened(["Freight", "Fuel", "Total"], lambda _, paid: (paid - 4, 4, paid), 1),
    "freight on every line": REPEATED_FREIGHT,
    "freight on the first line": in_lines("Material", lambda kg, paid: (kg / 4, paid), lambda kg, _: (kg * 0.75, None)),
    "freight shared out": in_lines(
        "SKU", lambda kg, paid: (kg / 4, paid / 4), lambda kg, paid: (kg * 0.75, paid * 0.75)
    ),
    "a line for the fuel": in_lines("Charge type", lambda kg, paid: (kg, paid - 4), lambda *_: (None, 4)),
    "a credit note": shipments([[*ROWS[0][:5], 80], *ROWS[1:], [701, "2026-02-01", "Ash", "Elm", 0, -30]]),
    "a weight for one unit": widened(["Qty", "Unit weight kg", "Freight"], lambda kg, paid: (kg / 10, 10, paid), 2),
    "a list of weights": widened(["SKU", "Qty", "Freight"], lambda kg, paid: ("Tea", kg / 5, paid), 2)
    | {"Items": [["SKU", "Weight kg"], ["Tea", 5], ["Rice", 2]]},
}


def past(sheets, answers=None):
    return [row[:5] for row in tables_of(sheets, answers or {}).history]


def asks(sheets, answers=None):
    return {each.key: each.text for each in reading(sheets, answers or {}).open_questions}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_shipments_with_no_question(layout):
    tables = tables_of(LAYOUTS[layout], {})
    assert [row[:5] for row in tables.history] == EXPECTED
    assert [row[:2] for row in tables.destinations] == [("Elm", ""), ("Fir", ""), ("Oak", "")]
    assert (tables.demand_period, tables.unit, tables.left_out) == ("year", "kg", ())


@pytest.mark.parametrize(
    "sheets",
    [
        shipments(),
        changing(4, lambda kg: kg / 1000, "Weight (t)"),
        widened(
            ["Weight", "Weight unit", "Freight"],
            lambda kg, paid: (kg / 1000, "t", paid) if kg > 99 else (kg, "KG", paid),
            2,
        ),
    ],
)
def test_each_shipment_is_priced_by_itself(workbook, sheets):
    assert workbook(sheets).total() == COST


def test_pounds_and_another_currency():
    sheets = widened(
        ["Weight lb", "Freight", "Currency"], lambda kg, paid: (kg, paid, "CHF" if kg == 100 else "EUR"), 2
    )
    assert list(asks(sheets)) == ["factor:eur per chf"]
    tables = tables_of(sheets, {"factor:eur per chf": "1.1"})
    assert (tables.unit, tables.currency, tables.history[0].paid, tables.history[1].paid) == (
        "lb",
        "EUR",
        "55",
        "121.5",
    )


def test_what_is_no_shipment_is_left_out_and_said():
    odd = [
        [707, "2026-05-04", "Ash", *cells] for cells in (("Yew", -40, 9), ("Zed", 0, 9), ("Kew", None, 9), (None, 7, 9))
    ]
    tables = tables_of(shipments([*ROWS[:3], *([900 + at, *row[1:]] for at, row in enumerate(odd)), *ROWS[3:]]), {})
    assert ([row[:5] for row in tables.history], len(tables.destinations)) == (EXPECTED, 3)
    assert [row.text.removeprefix("Shipments: ") for row in tables.left_out] == [
        "1 row, from Shipments!D8 on, names no destination. The plan is without it.",
        "the plan is without 1 row with a negative load, as returns have, from Shipments!E5 on.",
        "the plan is without 2 rows with no load, from Shipments!E6 on.",
    ]


@pytest.mark.parametrize(
    ("sheets", "key", "answer"),
    [
        (
            shipments([*([*row, "Delivered"] for row in ROWS), [707, *ROWS[0][1:], "Cancelled"]], [*HEAD, "Status"]),
            "rows:status",
            "skip",
        ),
        (shipments([*ROWS, [707, *ROWS[0][1:4], "see note", 1]]), "rows:weight kg", "skip"),
        (shipments([*ROWS, ["Total", None, None, None, 1500]]), "total-row:total", "skip"),
        (shipments([*ROWS, ROWS[1]]), "lines:weight kg", "once"),
        (in_lines("Charge type", lambda kg, paid: (kg, paid - 4), lambda kg, _: (kg, 4)), "lines:weight kg", "once"),
        (shipments([[*ROWS[0][:4], 130, 50], *ROWS[1:], [*ROWS[0][:4], -30, None]]), "negative-lines", "net"),
        (changing(4, lambda kg: -kg), "negative-demands", "yes"),
        (shipments() | {"December": [HEAD, *ROWS[4:]]}, "repeated-shipments", "once"),
        (widened(["Chargeable weight kg"], lambda kg, _: [kg + 9]), "load", "weight kg"),
        (changing(5, lambda paid: paid, "Amount"), "column:1:amount", "paid"),
        (changing(2, lambda _: "Ash works"), "origin:ash works", "Ash"),
        (
            shipments([row for own in ROWS for row in ([*own[:4], 5, own[5]], [*[None] * 4, own[4] - 5])]),
            "blanks:customer",
            "above",
        ),
    ],
)
def test_what_would_change_a_total_is_asked(sheets, key, answer):
    assert list(asks(sheets)) == [key]
    assert past(sheets, {key: answer}) == EXPECTED


def test_lines_with_no_number_may_have_gone_together():
    sheets = {"Shipments": [row[1:] for row in REPEATED_FREIGHT["Shipments"]]} | REST
    assert list(asks(sheets)) == ["same-day"]
    assert (past(sheets, {"same-day": "yes"}), len(past(sheets, {"same-day": "no"}))) == (EXPECTED, 12)


def test_one_freight_for_several_drops_is_shared_by_their_loads():
    rows = [[*ROWS[0][:5], 200], [*ROWS[0][:3], "Oak", 300, 200], *ROWS[1:]]
    assert [row[4] for row in past(shipments(rows))[:2]] == ["50", "150"]


def test_day_and_month_are_asked_only_if_no_date_tells():
    rows = [[row[0], f"0{at + 1}/{2 * at + 1:02}/2026", *row[2:]] for at, row in enumerate(ROWS)]
    assert list(asks(shipments(rows))) == ["dates"]
    assert past(shipments(rows), {"dates": "day-first"})[1][3] == "2026-03-02"


@pytest.mark.parametrize(
    ("head", "role"),
    [
        (["Order no", "Order date", "Plant", "Customer", "Weight kg", "Remarks"], "?"),
        (["Order no", "Required date", "Plant", "Customer", "Weight kg", "Remarks"], ""),
        (["Contract", "Valid from", "Origin", "Destination", "Weight from", "Charge"], ""),
        (["Remarks", "Date", "Origin", "Customer", "kg", "Code"], "history"),
    ],
)
def test_orders_and_rates_with_dates_are_no_history(head, role):
    read = reading({"Sheet1": [head, *ROWS]} | REST, {})
    is_asked = any("history" in each.options and len(each.options) < 5 for each in read.open_questions)
    assert ("?" if is_asked else "history" * bool(read.mapping.histories)) == role


def test_shipments_with_no_origin_need_a_list_of_plants():
    sheets = {"Shipments": [[*row[:2], *row[3:]] for row in (HEAD, *ROWS)]}
    assert [each[:48] for each in reading(sheets, {}).problems] == ["The shipments do not say where they left from. A"]
    assert past(sheets | REST) == [("", *row[1:]) for row in EXPECTED]


def test_a_forecast_by_month_is_no_history():
    rows = [[f"2026-{month:02}-01", name, 100] for month in range(1, 13) for name in ("Elm", "Fir")]
    assert not reading({"Sheet1": [["Date", "Customer", "Weight kg"], *rows]} | REST, {}).mapping.histories


def test_a_weeks_shipments_may_be_a_history_demands_or_a_baseline():
    sheets = dated("2026-01-%m")
    assert list(asks(sheets)) == ["table:1"]
    assert len(past(sheets, {"table:1": "history"})) == 6


def test_a_table_with_unknown_headings_is_read_by_hand():
    sheets = {"Sheet1": [["Vu", "Gyo", "Bo", "Zy", "Jub", "Voz"], *ROWS]} | REST
    answers = {"table:1": "history"}
    assert list(asks(sheets, answers)) == ["column:1:vu"]
    assert past(sheets, answers | {"column:jub": "load", "column:voz": "paid"}) == EXPECTED


def test_a_source_with_no_stated_supply_has_no_limit_once_a_week_is_scaled_to_a_year():
    week = [[row[0], f"2026-01-{5 + at:02}", *row[2:]] for at, row in enumerate(ROWS)]
    sheets = shipments(week) | {"Plants": [["Plant", "Fixed cost per year"], ["Ash", 900]]}
    tables = tables_of(sheets, {"span": "scale", "table:1": "history"})
    assert sum(int(row.demand) for row in tables.destinations) > 50 * sum(row[4] for row in ROWS)
    assert "Supply unlimited" in balance_text(tables)
