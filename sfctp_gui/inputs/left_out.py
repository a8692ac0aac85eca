"""What the planner's files say that a plan of these tables does not take into account."""

from collections.abc import Iterable

from sfctp_gui.inputs.history import past_loads
from sfctp_gui.inputs.matrix import texts_in
from sfctp_gui.inputs.rows import SHIPMENTS, LeftOutRow
from sfctp_gui.inputs.table_names import DEPOTS
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.inputs.validation import has_fixed_costs
from sfctp_gui.text.shortening import listed

# What a row came with, where that is the lanes' own prices.
PRICES = "Prices"


def left_out(tables: Tables) -> tuple[str, ...]:
    """The sentences of the list Left out, after one on any long period's demands that are priced as one shipment."""
    sentences = [row.text for row in tables.left_out if row.text.strip()]
    if names := priced_as_one(tables):
        is_some = tables.history or any(row.deliveries for row in tables.destinations)
        period, where = tables.demand_period, f" to {listed(names, 3)}" if is_some else ""
        sentences.insert(
            0,
            f"The demands are for a {period}, but each lane's total{where} is priced as one shipment. "
            f"The {period}'s real shipments are smaller, so they cost more, and the best plan for them may differ.",
        )
    return tuple(dict.fromkeys(sentences))


def priced_as_one(tables: Tables) -> list[str]:
    """The destinations whose demand of a long period is one shipment, where its size would change its price."""
    if not (tables.demand_period and depends_on_size(tables)):
        return []
    if not tables.destinations:
        return tables.names(DEPOTS)
    rows = (row for row in tables.destinations if not row.deliveries and row.demand != "0")
    return [row.name for row in rows if name_key(row.name) not in past_loads(tables)]


def has_slabs_or_minimums(tables: Tables) -> bool:
    """Whether any price, in the matrices, in Lanes or on a card, has a break or a minimum charge."""
    return (
        (len(tables.slabs) > 1 and has_fixed_costs(tables))
        or any(row.minimum or row.upper or row.start.strip("0.") for row in tables.lanes)
        or any(card.has_breaks or "minimum" in card.fields_in_use for card in tables.cards)
    )


def depends_on_size(tables: Tables) -> bool:
    """Whether a load has another price, or counts otherwise, as many shipments. Full trucks cost the same."""
    charges = texts_in(*tables.fixed_costs)
    return (
        has_slabs_or_minimums(tables)
        or any(card.fields_in_use & {"fixed", "fixed_per_km"} for card in tables.cards)
        or any(row.fixed.strip("0.") for row in tables.lanes)
        or any(text.strip("0.") for text in charges)
        or any(row.measure == SHIPMENTS for row in tables.limits)
    )


def without_parts(rows: Iterable[LeftOutRow], parts: Iterable[str]) -> tuple[LeftOutRow, ...]:
    """The rows of Left out, but for those that came with these lists or cards."""
    keys = set(map(name_key, parts)) - {""}
    return tuple(row for row in rows if name_key(row.part) not in keys)
