"""The planner puts one site somewhere else, or says that it is right where it is."""

from sfctp_gui.inputs.addresses import Address, SiteKey, address_of, all_sites, place_at, spot_in, spot_of
from sfctp_gui.inputs.coordinates import km_between, spot_text
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.place_faults import question_about
from sfctp_gui.inputs.table_names import PLACES, column_at
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.places.locating import alike_in_doubt, degrees_of, row_for, survey, with_choices, with_places
from sfctp_gui.places.place import BY_HAND, PORT, TOWN, VILLAGE, Place
from sfctp_gui.places.town_reader import SAME_TOWN_KM


def with_site_at(tables: Tables, key: SiteKey, place: Place, is_alone: bool = False) -> Tables:
    """Move a site to a place. An answer to a question also holds for all that raised it, unless it `is_alone`."""
    site = tables.sites(key[0])[key[1]]
    at, address = place_at(tables, site), address_of(tables, site)
    if at is not None and address and place.precision != BY_HAND and _can_mean(tables, address, place):
        is_asked = tables.places_found[at].question and not site.latitude
        is_only = not any(other != key and place_at(tables, each) == at for other, each in all_sites(tables))
        if is_asked and not is_alone:
            return with_choices(tables, ((each, place) for each in alike_in_doubt(tables, address)))
        if is_only:
            return with_choices(without_coordinates(tables, key), [(address, place)])
    moved = _in_town(tables, key, place) if place.precision in (TOWN, VILLAGE, PORT) else None
    return with_places(moved or as_it_is(_with_coordinates(tables, key, degrees_of(place)), key))


def _can_mean(tables: Tables, address: Address, place: Place) -> bool:
    """Otherwise the next site in Dresden would follow one that was moved to Kiel."""
    finding = survey(tables, [address]).each[0]
    return finding.is_loose or any(place.is_within(SAME_TOWN_KM, each) for each in finding.choices)


def _in_town(tables: Tables, key: SiteKey, place: Place) -> Tables | None:
    """With the place as its Town. None if that name stands for another place already."""
    table, row = key
    site = tables.sites(table)[row]
    cells = {
        "town": place.name,
        "state": site.state and place.region,
        "country": (site.country or tables.country) and place.country,
    }
    moved = set_cells(
        without_coordinates(tables, key), table, {(row, column_at(table, each)): cells[each] for each in cells}
    )
    site = moved.sites(table)[row]
    address, known = address_of(moved, site), spot_of(moved, site)
    if address and place_at(moved, site) is None:
        return moved.with_values(places_found=(*moved.places_found, row_for(address, place)))
    return moved if known and km_between(known, place.spot) < SAME_TOWN_KM else None


def as_it_is(tables: Tables, key: SiteKey) -> Tables:
    """End the question about a site: its own coordinates are right, or else it stays without a place."""
    site = tables.sites(key[0])[key[1]]
    at, address = place_at(tables, site), address_of(tables, site)
    if at is None or address is None or not question_about(tables, site):
        return tables
    if (own := spot_in(site)) is None:
        return with_choices(tables, [(address, None)])
    confirmed = "; ".join(filter(None, (tables.places_found[at].confirmed, spot_text(own))))
    return set_cells(tables, PLACES, {(at, column_at(PLACES, "confirmed")): confirmed})


def without_coordinates(tables: Tables, key: SiteKey) -> Tables:
    """Clear the site's own, so that its address places it again."""
    return _with_coordinates(tables, key, ("", ""))


def _with_coordinates(tables: Tables, key: SiteKey, degrees: tuple[str, str]) -> Tables:
    table, row = key
    cells = ((row, column_at(table, field)) for field in ("latitude", "longitude"))
    return set_cells(tables, table, dict(zip(cells, degrees, strict=True)))
