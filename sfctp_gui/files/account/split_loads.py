"""Let a lane's orders go as several shipments, where the carriers' prices call for that."""

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.contents import size_of
from sfctp_gui.inputs.rows import YES
from sfctp_gui.inputs.tables import Tables


def offer_split_loads(draft: Draft) -> None:
    """Offer Split loads, in the reading that first brings order lines and such prices together."""
    tables, inquiry = draft.tables, draft.inquiry
    is_new = draft.mapping.by_product("destinations") and not draft.had_orders
    is_first = is_new or (
        tables.order_sheet and draft.new_cards and "split-loads" not in dict(tables.order_sheet.answers)
    )
    reason = _reason(tables) if is_first and not tables.split_loads and "split_loads" not in draft.said else ""
    if not reason and "split-loads" not in inquiry.answers:
        return
    text = f"{reason} May the orders on one lane go as several shipments?".strip()
    answer = inquiry.to_keep["split-loads"] = inquiry.ask("split-loads", text, default=YES)
    draft.put_values(split_loads=YES * (answer == YES))
    if "split-loads" not in inquiry.answers:
        inquiry.note(f"{reason} So Split loads is set: the orders on one lane may go as several shipments.")


def _reason(tables: Tables) -> str:
    by_truck = [bool(card.fields_in_use & {"truck_charge", "truck_per_km"}) for card in tables.cards]
    has_trucks = any(by_truck) or any(row.is_truck_offer for row in tables.lanes)
    by_slab = [card for card in tables.cards if card.slabs]
    if has_trucks and (by_slab or not all(by_truck) or any(row.is_slab and row.offer for row in tables.lanes)):
        return "Full trucks can take some of a load, and another offer the rest."
    sizes = {row.name: size_of(row.size or "1") for row in tables.products}
    loads: dict[str, float] = {}
    for row in tables.demands:
        loads[row.destination] = loads.get(row.destination, 0) + size_of(row.demand) * sizes.get(row.product, 1)
    most = max(loads.values(), default=0)
    small = [card.name for card in by_slab if max(size_of(slab.upper) for slab in card.slabs) < most]
    return f"Some destinations order more than the top slab of {small[0]} takes." if small else ""
