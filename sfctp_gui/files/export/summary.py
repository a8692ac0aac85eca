"""The first sheet of a plan's workbook: its figures, notes, and a chart of where the money goes."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from openpyxl.chart import BarChart, Series
from openpyxl.chart.data_source import AxDataSource, NumData, NumVal, StrData, StrRef, StrVal

from sfctp_gui.analysis.breakdown import where_money_goes
from sfctp_gui.analysis.summary import Figure
from sfctp_gui.files.export.cells import Row, Styled
from sfctp_gui.files.export.writer import Writer
from sfctp_gui.files.formats.xlsx_text import spelt
from sfctp_gui.plans.plan import Plan
from sfctp_gui.text.shortening import shortened

SHEET = "Summary"
CENTIMETRES_A_ROW = 0.53


def write_summary(writer: Writer, plan: Plan, figures: Sequence[Figure], notes: Sequence[tuple[str, str]]) -> None:
    """Put the sheet before all the others. Each note is a label and a text."""

    def line(label: str, value: Styled) -> Row:
        return [Styled(label, style="bold", wrap=True), value]

    parts = where_money_goes(plan)
    rows: list[Row] = [[Styled("Shipping plan", style="title")], []]
    rows += [line(label, Styled(value, kind, wrap=True)) for label, value, kind in figures]
    rows += [line(label, Styled(text, wrap=True)) for label, text in notes]
    rows += [[], [Styled("Where the money goes", style="header"), Styled(None, style="header")]]
    chart, chart_rows = _bars(parts, len(rows) + 1), 5 + 2 * len(parts)
    rows += [[Styled(name), Styled(cost, "money", wrap=True)] for name, cost in parts.items()]
    chart.anchor, chart.width, chart.height = f"A{len(rows) + 2}", 15.5, chart_rows * CENTIMETRES_A_ROW
    writer.sheet(SHEET, [30, 58], rows, is_first=True)
    writer.book[SHEET].add_chart(chart)


def _bars(parts: dict[str, Decimal], first_row: int) -> Any:
    """It carries a copy of its cells, as a preview or Protected View does not look them up."""
    names, costs = (f"{SHEET}!${column}${first_row}:${column}${first_row + len(parts) - 1}" for column in "AB")
    series = Series(costs)
    series.val.numRef.numCache = NumData(
        ptCount=len(parts), pt=[NumVal(at, v=float(cost)) for at, cost in enumerate(parts.values())]
    )
    labels = [StrVal(at, spelt(shortened(name))) for at, name in enumerate(parts)]
    series.cat = AxDataSource(strRef=StrRef(names, StrData(len(parts), labels)))
    series.graphicalProperties.solidFill = "0072B2"
    chart = BarChart(barDir="bar", gapWidth=60, varyColors=False)
    chart.series.append(series)
    chart.legend, chart.roundedCorners = None, False
    chart.x_axis.delete, chart.x_axis.scaling.orientation = False, "maxMin"
    chart.y_axis.delete, chart.y_axis.scaling.min, chart.y_axis.number_format = False, 0, "#,##0"
    return chart
