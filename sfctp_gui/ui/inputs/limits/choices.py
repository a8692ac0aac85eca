"""What the form of a limit offers. Each choice is the cell's text and the words that it is listed by."""

from sfctp_gui.inputs.addresses import spot_of
from sfctp_gui.inputs.limits import EACH, carrier_names, distinct, group_names, list_names
from sfctp_gui.inputs.rows import LOAD, SHIPMENTS, SITES, SPEND, TRUCKS, CardRow
from sfctp_gui.inputs.table_names import DEPOTS, LANES, SOURCES, column_at, site_noun
from sfctp_gui.inputs.tables import Tables, name_key, texts_of

Choice = tuple[str, str]
MEASURE_WORDS = {
    TRUCKS: "Trucks",
    SHIPMENTS: "Shipments",
    LOAD: "Load",
    SPEND: "Spend on freight",
    SITES: "Sites in use",
}
_OFFER, _TRUCK_SIZE = map(CardRow._fields.index, ("offer", "truck_size"))


def measures(tables: Tables) -> list[Choice]:
    """What a limit can count. Trucks only where some price has them."""
    has_trucks = _has_trucks_on_lanes(tables) or any("truck_size" in card.fields_in_use for card in tables.cards)
    return [choice for choice in MEASURE_WORDS.items() if has_trucks or choice[0] != TRUCKS]


def places(tables: Tables, side: str, measure: str) -> list[Choice]:
    """Sites in use are counted among several, so no single one is offered for that."""
    noun, has_depots = site_noun(side), bool(tables.depots)
    whole = [("", "Anywhere" if has_depots else f"All {noun}s together")]
    whole += [(name, f"All {name} together") for name in list_names(tables, side) if has_depots]
    groups = [(name, f"{name} (group)") for name in group_names(tables, side)]
    if measure == SITES:
        return [*whole, *groups] if side == SOURCES else []
    each = f"Each {noun}{' and depot' * (has_depots and side == SOURCES)} by itself"
    sites = [(name, name) for table in (side, DEPOTS) for name in tables.names(table) if name]
    return [*whole, (EACH, each), *groups, *sites]


def carriers(tables: Tables, measure: str) -> list[Choice]:
    """Empty where the measure cannot be by carrier, or there is none."""
    names = [] if measure == SITES else carrier_names(tables)
    if measure == TRUCKS:
        with_trucks = _keys_with_trucks(tables)
        names = [name for name in names if "" in with_trucks or name_key(name) in with_trucks]
    return _with_all_and_each("carrier", names)


def products(tables: Tables, measure: str) -> list[Choice]:
    """Empty unless the measure is the load, and there are products."""
    return _with_all_and_each("product", distinct([row.name for row in tables.products]) if measure == LOAD else [])


def periods(tables: Tables, measure: str) -> list[Choice]:
    """Empty where the measure cannot be by period, or there is only one."""
    is_dated = tables.has_periods and measure != SITES
    return _with_all_and_each("period", distinct([row.name for row in tables.periods]) if is_dated else [])


def has_lengths(tables: Tables) -> bool:
    """Whether lanes can have distances: from a table of them, or from the sites' places."""
    return bool(tables.distances) or any(spot_of(tables, row) for row in tables.side(SOURCES))


def _with_all_and_each(noun: str, names: list[str]) -> list[Choice]:
    every = [("", f"All {noun}s together"), *[(EACH, f"Each {noun} by itself")] * (len(names) > 1)]
    return [*every, *((name, name) for name in names)] if names else []


def _has_trucks_on_lanes(tables: Tables) -> bool:
    return any(texts_of(tables.lanes, column_at(LANES, "truck_size")))


def _keys_with_trucks(tables: Tables) -> set[str]:
    """An empty one stands for a lane's trucks that hold for all its offers."""
    names = {row.offer for row in tables.lanes if row.truck_size} if _has_trucks_on_lanes(tables) else set()
    for card in tables.cards:
        names.update(name for row in card.rows if row[_TRUCK_SIZE] for name in (card.name, row[_OFFER] or card.name))
    return set(map(name_key, names))
