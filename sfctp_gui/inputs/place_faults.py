"""Which sites need a place for their distances, and what is in doubt about those that were found."""

from collections.abc import Iterator
from itertools import chain, product

from sfctp_gui.inputs.addresses import SiteKey, all_sites, place_at, place_of, spot_in, spot_of
from sfctp_gui.inputs.coordinates import check_coordinates, km_between, spot_text
from sfctp_gui.inputs.faults import Fault, check_numbers, setting_fault
from sfctp_gui.inputs.lanes import Lane, rows_by_lane
from sfctp_gui.inputs.matrix import filled_cells, filled_in, with_cells
from sfctp_gui.inputs.rows import SiteRow
from sfctp_gui.inputs.size import sources_on_cards
from sfctp_gui.inputs.table_names import (
    DESTINATIONS,
    LANES,
    LISTS_OF_SITES,
    PLACES,
    PRODUCT_RATES,
    SIDES,
    SOURCES,
    column_at,
)
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.text.numbers import is_number

ASK_ROAD_FACTOR = (
    "Distances come from coordinates, so say how much longer roads are than the straight line, such as 1.3. "
    "Set Road factor in Settings."
)
# A site's own coordinates are queried from this far from its town or postcode.
FAR_FROM_TOWN_KM = 100


def check_places(tables: Tables) -> list[Fault]:
    """Faults of coordinates, the road factor and open questions, but only where a distance depends on them."""
    faults = [fault for at, row in enumerate(tables.places_found) for fault in check_numbers(PLACES, at, row)]
    if not (tables.goes_by_distance and (lacking := sites_placed_by_coordinates(tables))):
        return faults
    for table in LISTS_OF_SITES:
        faults += (fault for fault in check_coordinates(tables.sites(table), table) if fault[:2] in lacking)
    if not tables.road_factor and _needs_road_factor(tables):
        faults.append(setting_fault("road_factor", ASK_ROAD_FACTOR))
    elif not (tables.road_factor or tables.goes_by_sea):
        return faults
    questions = {
        at: question
        for (table, row), at, question in questions_about_places(tables)
        if (table, row) in lacking and not tables.sites(table)[row].latitude
    }
    return faults + [Fault(PLACES, at, column_at(PLACES, "question"), text) for at, text in questions.items()]


def questions_about_places(tables: Tables) -> Iterator[tuple[SiteKey, int, str]]:
    """Each with its site, and its row of Places."""
    for key, site in all_sites(tables) if tables.places_found else ():
        if (at := place_at(tables, site)) is not None and (question := question_about(tables, site)):
            yield key, at, question


def question_about(tables: Tables, site: SiteRow) -> str:
    """What the planner must still say about where the site is. Empty if nothing."""
    if (place := place_of(tables, site)) is None:
        return ""
    if not (site.latitude or site.longitude):
        return place.question
    own, found = spot_in(site), spot_in(place)
    is_open = own and not place.question and spot_text(own) not in place.confirmed.split("; ")
    if is_open and own and found and (km := km_between(own, found)) > FAR_FROM_TOWN_KM:
        return f"The coordinates of {site.name} are {km:,.0f} km from {place.found}, {place.region}."
    return ""


def sites_placed_by_coordinates(tables: Tables) -> set[SiteKey]:
    """Those that have a lane with no distance in the table of distances."""
    if not tables.distances:
        return {key for key, _ in all_sites(tables)}
    width, given = tables.shape[1], tables.distances
    given = with_cells(given, dict.fromkeys(tables.lanes_to_itself, "0")) if tables.depots else given
    starts = [at for at, row in enumerate(given) if "" in row]
    full = set(range(width))
    for at in starts:
        full.intersection_update(column for column, _ in filled_in(given[at]))
    ends = [at for at in range(width) if at not in full]
    return {tables.site_at(side, at) for side, places in zip(SIDES, (starts, ends), strict=True) for at in places}


def sites_adrift(tables: Tables) -> list[SiteRow]:
    """Those for which a card or a rule needs distances, and which have none in the table, nor any other price."""
    is_ruled = tables.has_distance_rules
    if not (starts := range(tables.shape[0]) if is_ruled else _sources_by_distance(tables)):
        return []
    lanes = [lane for lane, _ in filled_cells(tables.distances)] + ([] if is_ruled else list(_priced_lanes(tables)))
    served = [{lane[end] for lane in lanes} for end in (0, 1)]
    return [tables.site(SOURCES, at) for at in starts if at not in served[0]] + [
        site for at, site in enumerate(tables.sites(DESTINATIONS)) if at not in served[1] and site.amount != "0"
    ]


def unmeasured_lanes(tables: Tables) -> list[Lane]:
    """Those that a card would price if the table of distances had them."""
    known = {*_priced_lanes(tables), *tables.lanes_to_itself}
    starts = _sources_by_distance(tables) if tables.distances else ()
    gaps = ((start, end) for start in starts for end, text in enumerate(tables.distances[start]) if not text)
    return [lane for lane in gaps if lane not in known]


def _sources_by_distance(tables: Tables) -> list[int]:
    return sources_on_cards(tables.with_values(cards=tuple(card for card in tables.cards if card.goes_by_distance)))


def _priced_lanes(tables: Tables) -> Iterator[Lane]:
    own = (lane for lane, _ in filled_cells(tables.unit_costs))
    return chain(own, rows_by_lane(tables, LANES), rows_by_lane(tables, PRODUCT_RATES))


def _needs_road_factor(tables: Tables) -> bool:
    """Places that were found ask for it only if a site depends on them: a gap in a table may be a closed lane."""
    if tables.goes_only_by_sea:
        return False
    if tables.places_found and any(place_of(tables, site) or spot_of(tables, site) for site in sites_adrift(tables)):
        return True
    starts, ends = ([at for at, row in enumerate(tables.side(each)) if row.latitude] for each in SIDES)
    lanes = (lane for lane in product(starts, ends) if not tables.distances or not tables.distances[lane[0]][lane[1]])
    return not all(map(tables.is_to_itself, lanes))


def measured_road_factor(tables: Tables) -> tuple[str, int]:
    """The median of the table's distances over the straight line, and how many were used; or "" and 0."""
    starts, ends = ([spot_of(tables, site) for site in tables.side(side)] for side in SIDES)
    factors = []
    for (source, destination), text in filled_cells(tables.distances):
        start, end = starts[source], ends[destination]
        # A short lane's length depends on where in their towns its ends are.
        if start and end and is_number(text) and (straight := km_between(start, end)) > 30:
            factors.append(float(text) * float(tables.km_a_unit) / straight)
    middle = sorted(factors)[len(factors) // 2] if factors else 0
    return (f"{middle:.2f}", len(factors)) if 1 <= middle <= 2.5 else ("", 0)
