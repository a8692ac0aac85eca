"""Which rows of Lanes hold in each period, and how many periods a shipment is under way."""

from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property

from sfctp_gui.inputs.lanes import Lane, group_offers, rows_by_lane, rows_by_period, rows_in_period
from sfctp_gui.inputs.table_names import LANES, LISTS_OF_SITES, column_at
from sfctp_gui.inputs.tables import Tables, name_key, texts_of
from sfctp_gui.text.shortening import listed


class Calendar:
    """When a lane's rows hold and its goods arrive, for valid tables. `days` is the length of a period, if set."""

    def __init__(self, tables: Tables) -> None:
        self._tables, self._keys = tables, [name_key(row.name) for row in tables.periods]
        self._priced = set(map(name_key, texts_of(tables.lanes, column_at(LANES, "period")))) - {""}
        self.days = Decimal(tables.period_days) if tables.periods and tables.period_days else None

    @property
    def is_under_way(self) -> bool:
        """Whether some offer's Days decide when its goods arrive."""
        tables = self._tables
        on_cards = any("days" in card.fields_in_use for card in tables.cards)
        return bool(self.days) and (on_cards or any(texts_of(tables.lanes, column_at(LANES, "days"))))

    def lag(self, days: Decimal | None) -> int:
        """The periods from leaving to arriving: the nearest whole number, with halves up."""
        return int((days / self.days).to_integral_value(ROUND_HALF_UP)) if days and self.days else 0

    def prices_key(self, period: int) -> str | None:
        """Periods with the same key have the same prices. None where all have."""
        if not self._priced or len(self._keys) == 1:
            return None
        return self._keys[period] if self._keys[period] in self._priced else ""

    @cached_property
    def _dated(self) -> dict[Lane, dict[str, list[int]]]:
        """The lanes that have a row with a period."""
        lanes = rows_by_lane(self._tables, LANES).items() if self._priced else ()
        return {lane: own for lane, rows in lanes if any(own := rows_by_period(self._tables.lanes, rows))}

    def lane_rows(self, key: str | None) -> dict[Lane, list[int]]:
        """Each lane's rows under a `prices_key`. With None: its usual prices, or else those of its first period."""
        found, rows = rows_by_lane(self._tables, LANES), self._tables.lanes
        if not self._priced:
            return found
        keys = [key] if key is not None else [""] * (len(self._keys) > 1) + self._keys
        found = dict(found)
        for lane, by_period in self._dated.items():
            tried = [rows_in_period(rows, by_period, each) for each in keys if each in by_period or each == keys[0]]
            found[lane] = next(
                (own for own in tried if any(rows[at].is_slab or rows[at].offer for at in own)), tried[0]
            )
        return {lane: own for lane, own in found.items() if own}

    def usual_days(self, lane: Lane) -> dict[str, Decimal]:
        """By offer, for a lane that has prices for some period. Those need not say again how long it takes."""
        rows = [(at, self._tables.lanes[at]) for at in self._dated[lane].get("", ())] if lane in self._dated else []
        return {offer.name: Decimal(offer.days) for offer in group_offers(rows) if offer.days} if rows else {}

    def warnings(self) -> Iterator[str]:
        """For Days and Storage that are given, but have no effect."""
        tables, keepers = self._tables, {name_key(row.site) for row in self._tables.stock}
        if tables.has_periods and not self.days and not tables.limits_days and tables.has_days:
            yield "Days in a period is not set, so goods arrive in the period in which they leave, whatever their Days."
        sites = (row for table in LISTS_OF_SITES for row in tables.sites(table))
        if names := [row.name for row in sites if row.storage and name_key(row.name) not in keepers]:
            yield f"Storage is given for {listed(names, 3)}, but only a site with a row in Stock keeps anything."
