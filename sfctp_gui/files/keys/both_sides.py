"""Sites that have supplies as well as demands, or stock beside both. Each is one depot, with goods of its own."""

from collections.abc import Iterable

from sfctp_gui.files.apply.sites import Site, Sites
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.role_names import SKIP, STOCK_ROLE
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS, SIDES, SOURCES
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.shortening import listed


def sites_with_both(draft: Draft, sites: Sites) -> set[str]:
    """Their keys. There are none unless the file has periods, or surpluses and deficits of boxes."""
    mapping, tables = draft.mapping, draft.tables
    if not (mapping.horizon.names or mapping.balances):
        return set()
    sources, destinations = ({name_key(site.row.name): site for site in sites[side]} for side in SIDES)
    found = _in_lists_of_balances(draft, sites) | _depots_with_goods(draft, sites)
    both = [key for key in sources if key in destinations and key not in found and key not in tables.positions(SOURCES)]
    found |= {key for key in both if _are_one_row(sources[key], destinations[key])}
    keepers = mapping.names(draft.book, STOCK_ROLE)
    doubted = [sources[key] for key in both if key in keepers and key not in found]
    if doubted and _ask_if_one_site(draft, doubted):
        found |= _keys(doubted)
    return found


def _keys(sites: Iterable[Site]) -> set[str]:
    return {name_key(site.row.name) for site in sites}


def _in_lists_of_balances(draft: Draft, sites: Sites) -> set[str]:
    """Without those that the open problem has as sources or destinations."""
    extents = [table.extent for table in draft.mapping.balances]
    found = _keys(site for side in SIDES for site in sites[side] if site.table and site.table.extent in extents)
    return found - {*draft.tables.positions(SOURCES), *draft.tables.positions(DESTINATIONS)}


def _depots_with_goods(draft: Draft, sites: Sites) -> set[str]:
    depots = {*draft.tables.positions(DEPOTS), *_keys(sites[DEPOTS])}
    supplying = _keys(sites[SOURCES]) & {name_key(row.source) for row in draft.tables.supplies}
    return depots & (_keys(sites[DESTINATIONS]) | supplying)


def _ask_if_one_site(draft: Draft, doubted: list[Site]) -> bool:
    names = listed([site.row.name for site in doubted], 4)
    text = f"{doubted[0].places[0]}: there are supplies, demands and stock under the names {names}. Is each one site?"
    options = {"use": "Yes, and goods may pass through it", SKIP: "No: plan without that stock"}
    return draft.inquiry.ask("depots", text, options=options) != SKIP


def _are_one_row(source: Site, destination: Site) -> bool:
    return bool(source.table and destination.table and source.table.extent == destination.table.extent)
