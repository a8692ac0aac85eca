"""Which lanes an edit closed. It goes by the texts, as the tables need not be valid."""

from sfctp_gui.inputs.lanes import Lane, rows_by_lane, rows_by_period, rows_in_period
from sfctp_gui.inputs.matrix import filled_in
from sfctp_gui.inputs.table_names import LANES, OVERRULES, PERIODS, PRODUCT_RATES
from sfctp_gui.inputs.tables import Tables


def closed_lanes(before: Tables, after: Tables) -> list[Lane]:
    """For an edit that moves no site. A lane that loses its own price is not closed where there are cards, nor is one
    that stays open in some period.
    """
    lanes = {
        (source, destination)
        for source, (old, new) in enumerate(zip(before.unit_costs, after.unit_costs, strict=False))
        if old is not new
        for destination, _ in filled_in(old)
        if destination < len(new) and not new[destination]
    }
    lists_changed = any(before.grid(table) != after.grid(table) for table in (LANES, OVERRULES, PRODUCT_RATES))
    if not lanes and not lists_changed:
        return []
    old, new = _Lanes(before), _Lanes(after)
    lanes.update(*((old.own, new.own, new.overruled, old.rated - new.rated) if lists_changed else ()))
    return sorted(lane for lane in lanes if old.is_open(lane) and not new.is_open(lane))


class _Lanes:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self.own, self.overruled = rows_by_lane(tables, LANES), rows_by_lane(tables, OVERRULES)
        self.rated = rows_by_lane(tables, PRODUCT_RATES).keys()

    def is_open(self, lane: Lane) -> bool:
        tables, (source, destination) = self._tables, lane
        if source >= tables.shape[0] or destination >= tables.shape[1] or tables.is_to_itself(lane):
            return False
        terms = rows_by_period(tables.lanes, self.own.get(lane, ()))
        overrules = rows_by_period(tables.overrules, self.overruled.get(lane, ()))
        return any(
            self._has_offer(lane, rows_in_period(tables.lanes, terms, period))
            and not any(tables.overrules[at].greatest == "0" for at in overrules.get(period, overrules.get("", ())))
            for period in (tables.positions(PERIODS) if any(terms) or any(overrules) else ()) or [""]
        )

    def _has_offer(self, lane: Lane, places: list[int]) -> bool:
        tables, (source, destination) = self._tables, lane
        rows = [tables.lanes[at] for at in places]
        barred = {row.offer for row in rows if row.max_load == "0"}
        has_price = tables.cards or tables.unit_costs[source][destination] or any(row.is_slab for row in rows)
        return bool(has_price or lane in self.rated) and not (
            barred and ("" in barred or (not tables.cards and barred >= {row.offer for row in rows} - {""}))
        )
