"""The names that a cell is likely to hold, to be offered while it is typed."""

from sfctp_gui.inputs.limits import EACH, carrier_names, distinct, group_names, place_names
from sfctp_gui.inputs.table_names import DEPOTS, LIMITS, LISTS_OF_SITES, SIDES, site_noun
from sfctp_gui.inputs.tables import Tables

_SIDE_OF = {site_noun(side).capitalize(): side for side in SIDES}


def known_names(tables: Tables, table: str, at: int) -> list[str]:
    """For this column of a list or a card."""
    column = tables.columns(table)[at]
    if column.choices:
        return list(column.choices)
    if column.title == "Group":
        return distinct([name for side in SIDES if table in (side, DEPOTS) for name in group_names(tables, side)])
    if side := _SIDE_OF.get(column.title):
        names = place_names(tables, side) if table == LIMITS else tables.side_names(side)
    elif column.title in ("Carrier", "Offer"):
        names = carrier_names(tables)
    elif column.title == "Product":
        names = [row.name for row in tables.products]
    elif column.title == "Period":
        names = [row.name for row in tables.periods]
    elif column.title == "Site":
        names = [name for each in LISTS_OF_SITES for name in tables.names(each)]
    else:
        names = [card.name for card in tables.cards if column.title == "Card"]
    return distinct([EACH, *names] if table == LIMITS and names else names)
