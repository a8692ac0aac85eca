"""Sites that have supplies as well as demands, or stock beside both. Each is one depot, with goods of its own."""

from sfctp_gui.files.apply.sites import Site, Sites
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.role_names import SKIP, STOCK_ROLE
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS, SIDES, SOURCES
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.shortening import listed


def sites_with_both(draft: Draft, sites: Sites) -> set[str]:
    mapping, tables = draft.mapping, draft.tables
    if not (mapping.horizon.names or mapping.balances):
        return set()
    sources, destinations = ({name_key(site.row.name): site for site in sites[side]} for side in SIDES)
    signed = [table.extent for table in mapping.balances]
    found = {
        name_key(site.row.name) for side in SIDES for site in sites[side] if site.table and site.table.extent in signed
    }
    found -= {*tables.positions(SOURCES), *tables.positions(DESTINATIONS)}
    depots = {*tables.positions(DEPOTS), *(name_key(site.row.name) for site in sites[DEPOTS])}
    found |= depots & destinations.keys() | depots & sources.keys() & {name_key(row.source) for row in tables.supplies}
    both = [key for key in sources if key in destinations and key not in found and key not in tables.positions(SOURCES)]
    found |= {key for key in both if _are_one_row(sources[key], destinations[key])}
    keepers = mapping.names(draft.book, STOCK_ROLE)
    if doubted := [sources[key] for key in both if key in keepers and key not in found]:
        names = listed([site.row.name for site in doubted], 4)
        text = (
            f"{doubted[0].places[0]}: there are supplies, demands and stock under the names {names}. Is each one site?"
        )
        options = {"use": "Yes, and goods may pass through it", SKIP: "No: plan without that stock"}
        if draft.inquiry.ask("depots", text, options=options) != SKIP:
            found.update(name_key(site.row.name) for site in doubted)
    return found


def _are_one_row(source: Site, destination: Site) -> bool:
    return bool(source.table and destination.table and source.table.extent == destination.table.extent)
