"""The least and greatest loads that the planner has set on lanes."""

from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.lanes import Lane, rows_by_lane
from sfctp_gui.inputs.table_names import OVERRULES
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.goods import Goods
from sfctp_gui.text.numbers import NO_LIMIT, quantity_text


class Overrule(NamedTuple):
    """Bounds on all that a lane carries in one period."""

    least: Decimal
    greatest: Decimal

    def __str__(self) -> str:
        least = quantity_text(self.least)
        if self.greatest == NO_LIMIT:
            return f"at least {least}"
        if self.least == self.greatest:
            return f"pinned at {least}" if self.least else "closed"
        greatest = quantity_text(self.greatest)
        return f"{least} to {greatest}" if self.least else f"at most {greatest}"


def overrules_by_period(tables: Tables, goods: Goods) -> list[dict[Lane, Overrule]]:
    """For each period, by lane. A row that names its period comes before one for each."""
    found: list[dict[Lane, Overrule]] = [{} for _ in range(goods.period_count)]
    for lane, indices in rows_by_lane(tables, OVERRULES).items():
        for row in sorted((tables.overrules[at] for at in indices), key=lambda row: bool(row.period)):
            for period in goods.periods_named(row.period):
                found[period][lane] = Overrule(number(row, "least"), number(row, "greatest"))
    return found
