"""What the past shipments come to. A cell that is not valid yet counts for nothing."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property
from operator import itemgetter
from typing import Any

from sfctp_gui.inputs.lanes import Lane, rows_by_lane
from sfctp_gui.inputs.row_lists import remembered, texts_of
from sfctp_gui.inputs.rows import DestinationRow, HistoryRow
from sfctp_gui.inputs.table_names import HISTORY
from sfctp_gui.inputs.tables import Grid, Tables, name_key
from sfctp_gui.text.numbers import ZERO, is_number, to_text

SOURCE, DESTINATION, LOAD, DATE, PAID = map(HistoryRow._fields.index, ("source", "destination", "load", "date", "paid"))
_DAY = re.compile(r"\d{4}-\d\d-\d\d")


class Sizes(Counter[Decimal]):
    """How many shipments had each load. All the variations of a problem share it, and so what is `known` of it."""

    @cached_property
    def known(self) -> dict[Any, Any]:
        """A cache of what these shipments cost, by tariff."""
        return {}


def past_sizes(tables: Tables) -> Mapping[str, Sizes]:
    """The past loads by the key of their destination or depot. One that got nothing is not among them."""
    return remembered(_sizes, tables.history, DESTINATION, LOAD)


def past_loads(tables: Tables) -> Mapping[str, Decimal]:
    """The sums of `past_sizes`."""
    return remembered(_loads, tables.history, DESTINATION, LOAD)


def past_rows(tables: Tables) -> dict[Lane, list[int]]:
    """The rows of each lane. One with no source is on none."""
    return rows_by_lane(tables, HISTORY)


def written_demands(tables: Tables) -> tuple[DestinationRow, ...]:
    """The destinations, with the sum of its past shipments in each demand that is empty."""
    past = {} if tables.demands else past_loads(tables)
    return tuple(
        row._replace(demand=to_text(past[key])) if not row.demand and (key := name_key(row.name)) in past else row
        for row in tables.destinations
    )


def total_of(sizes: Sizes) -> Decimal:
    """The load of all the shipments together."""
    return sum((load * count for load, count in sizes.items()), ZERO)


def _sizes(rows: Grid, name_at: int, load_at: int) -> dict[str, Sizes]:
    loads = {text: load for text in texts_of(rows, load_at) if is_number(text) and (load := Decimal(text)) > 0}
    keys, sizes = {name: name_key(name) for name in texts_of(rows, name_at)}, defaultdict[str, Sizes](Sizes)
    for name, text in map(itemgetter(name_at, load_at), rows):
        if text in loads:
            sizes[keys[name]][loads[text]] += 1
    return dict(sizes)


def _loads(rows: Grid, *columns: int) -> dict[str, Decimal]:
    return {key: total_of(sizes) for key, sizes in remembered(_sizes, rows, *columns).items()}


def dates_of(tables: Tables) -> tuple[date, date] | None:
    """The first and the last day of the history, if it has dates."""
    days = [day for text in texts_of(tables.history, DATE) if (day := _day(text))]
    return (min(days), max(days)) if days else None


def _day(text: str) -> date | None:
    try:
        return date.fromisoformat(text[:10]) if _DAY.match(text) else None
    except ValueError:
        return None
