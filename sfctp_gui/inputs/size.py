"""The limit on lanes, which counts those that exist: the ones that have a price, or that a card may price."""

from sfctp_gui.inputs.faults import Fault
from sfctp_gui.inputs.lanes import opens_lane, rows_by_lane
from sfctp_gui.inputs.matrix import count_filled, filled_cells
from sfctp_gui.inputs.rows import CardRow
from sfctp_gui.inputs.table_names import DESTINATIONS, LANES, PRODUCT_RATES, SOURCES
from sfctp_gui.inputs.tables import Tables, name_key

MAX_LANES = 1_000_000
_PAST = f"more than the limit of {MAX_LANES:,} lanes. Plan one region at a time."
TOO_MANY_PRICES = f"The lanes that have a price are {_PAST}"
_SOURCE = CardRow._fields.index("source")


def why_too_many_pairs(sources: int, destinations: int) -> str:
    """For a problem in which every pair of sites is a lane. Empty if it is within the limit."""
    is_past = sources * destinations > MAX_LANES
    return f"{sources:,} sources by {destinations:,} destinations is {_PAST}" * is_past


def why_too_many_on_cards(sources: int, destinations: int) -> str:
    """For so many sources that cards are for. Empty if their lanes are within the limit."""
    cause = why_too_many_pairs(sources, destinations)
    return cause and f"A card counts every lane from the sources that it is for, and {cause}"


def why_too_many_sites(sources: int, destinations: int) -> str:
    """Empty unless one side alone has more sites than there may be lanes."""
    count, kind = max((sources, "sources"), (destinations, "destinations"))
    return f"{count:,} {kind} need {_PAST}" * (count > MAX_LANES)


def sources_on_cards(tables: Tables) -> list[int]:
    """The places of the sources and depots that some row of a card is for, by name, by zone or as any source."""
    keys = {name_key(scope[_SOURCE]) for card in tables.cards for scope in card.scopes if scope}
    sites = enumerate(tables.side(SOURCES) if keys else ())
    return [at for at, row in sites if not keys.isdisjoint(("", name_key(row.name), name_key(row.zone)))]


def size_fault(tables: Tables) -> Fault | None:
    """None if the lanes are within the limit."""
    cause = why_too_many_pairs(*tables.shape) and (why_too_many_sites(*tables.shape) or _why_too_many_lanes(tables))
    return Fault(DESTINATIONS, -1, 0, cause) if cause else None


def _why_too_many_lanes(tables: Tables) -> str:
    on_cards, width = set(sources_on_cards(tables)), tables.shape[1]
    if cause := why_too_many_on_cards(len(on_cards), width):
        return cause
    room = MAX_LANES - len(on_cards) * width
    if count_filled(tables.unit_costs) + len(tables.lanes) + len(tables.product_rates) <= room:
        return ""
    count = sum(source not in on_cards for (source, _), _ in filled_cells(tables.unit_costs))
    listed, opens = set(rows_by_lane(tables, PRODUCT_RATES)), opens_lane(tables)
    for lane, rows in rows_by_lane(tables, LANES).items():
        if any(opens(tables.lanes[at]) for at in rows):
            listed.add(lane)
    count += sum(start not in on_cards and not tables.unit_costs[start][end] for start, end in listed)
    return TOO_MANY_PRICES * (count > room)
