"""What the planner's files say that a plan of these tables does not take into account."""

from collections.abc import Iterable

from sfctp_gui.inputs.matrix import texts_in
from sfctp_gui.inputs.rows import SHIPMENTS, LeftOutRow
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.inputs.validation import has_fixed_costs

# What a row came with, where that is the lanes' own prices.
PRICES = "Prices"


def left_out(tables: Tables) -> tuple[str, ...]:
    sentences = [row.text for row in tables.left_out if row.text.strip()]
    if (period := tables.demand_period) and depends_on_size(tables):
        sentences.insert(
            0,
            f"The demands are for a {period}, but each lane's total is priced as one shipment. "
            f"The {period}'s real shipments are smaller, so they cost more, and the best plan for them may differ.",
        )
    return tuple(dict.fromkeys(sentences))


def has_slabs_or_minimums(tables: Tables) -> bool:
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
    keys = set(map(name_key, parts)) - {""}
    return tuple(row for row in rows if name_key(row.part) not in keys)
