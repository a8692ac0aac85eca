"""Keep with the tables what the reading left out, and drop what was left out of the tables that it replaces."""

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.files.mapping.measure import SHIPMENT, Measure
from sfctp_gui.files.mapping.model import LANE_PRICES, PRICE_TABLES, SITE_LISTS, Field, MappedTable
from sfctp_gui.files.measures.units import Units
from sfctp_gui.inputs.left_out import PRICES, depends_on_size, has_slabs_or_minimums, without_parts
from sfctp_gui.inputs.rows import LeftOutRow
from sfctp_gui.inputs.tables import HISTORY, LEFT_OUT, LONG_PERIODS


def keep_left_out(draft: Draft) -> None:
    mapping = draft.mapping

    def parts(of: MappedTable | str) -> set[str]:
        tables = [each for each in mapping.tables if each.extent.sheet == of] if isinstance(of, str) else [of]
        return {_part(draft, table) for table in tables} - {""}

    replaced = {_part(draft, table) for table in mapping.tables} - ({PRICES} if draft.keeps_prices else set())
    rows = [*without_parts(draft.tables.left_out, replaced | draft.new_cards), *_saved_rows(draft)]
    for text, of in draft.inquiry.omissions:
        own = parts(of) or replaced
        rows.append(LeftOutRow(text, next(iter(own)) if len(own) == 1 else ""))
    draft.tables = draft.tables.with_values(left_out=tuple(dict.fromkeys(rows)))


def _part(draft: Draft, table: MappedTable) -> str:
    if table.role in (*SITE_LISTS, "history"):
        return HISTORY if table.is_implied else table.role.capitalize()
    return PRICES if table.role in LANE_PRICES else draft.cards_of.get(str(table), [""])[-1]


def _saved_rows(draft: Draft) -> list[LeftOutRow]:
    rows = draft.book[LEFT_OUT].rows[1:] if draft.is_own and LEFT_OUT in draft.book else []
    return [LeftOutRow(*map(as_text, cells[: len(LeftOutRow._fields)])) for cells in rows if cells]


def settle_demand_period(draft: Draft, units: Units) -> None:
    """A year's demand is no shipment, and a tariff for shipments gives it far too low a price."""
    demands = [
        (table, each) for table in draft.mapping.tables_for("destinations") for each in table.fields_for("demand")
    ]
    if "demand_period" in draft.said or draft.past_loads:
        return
    if demands:
        periods = {measure.period for table, each in demands for measure in units.groups(table, each)}
        draft.put_values(demand_period=units.period if units.period in periods & {*LONG_PERIODS} else "")
    period, priced = draft.tables.demand_period, draft.mapping.tables_for(*PRICE_TABLES, "slabs")
    if period in LONG_PERIODS and (demands or priced) and depends_on_size(draft.tables):
        measures = [each.measure for table in priced for each in table.fields]
        if _are_for_period(draft, measures, demands[0][1] if demands else None):
            draft.put_values(demand_period="")


def _are_for_period(draft: Draft, prices: list[Measure], demands: Field | None) -> bool:
    # A lane's one fixed cost is for the whole period, as in the textbooks, and so are slabs that say so.
    period, has_slabs = draft.tables.demand_period, draft.tables.cards or has_slabs_or_minimums(draft.tables)
    if not any(each.per == SHIPMENT for each in prices) and (
        any(each.period == period for each in prices) or not has_slabs
    ):
        return True
    subject = f'{demands.place}: "{demands.title}" is' if demands else "The demands are"
    text = (
        f"{subject} for a {period}, but the prices depend on the size of a shipment. A {period}'s total "
        "priced as one shipment costs too little. Give the demands of one delivery instead, or say how to go on."
    )
    return draft.inquiry.ask("totals", text, demands.cells if demands else None) == "by-period"
