"""Keep the table of places in step with the sites: look up what is new, and take the planner's choices."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.inputs.addresses import (
    NO_PLACE,
    Address,
    Spot,
    address_in,
    address_of,
    all_sites,
    rows_by_address,
    spot_in,
    spot_of,
)
from sfctp_gui.inputs.coordinates import far_from_others, km_between
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.place_faults import FAR_FROM_TOWN_KM, sites_adrift
from sfctp_gui.inputs.rows import YES, PlaceRow
from sfctp_gui.inputs.table_names import LISTS_OF_SITES, column_at
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.places.countries import country_name
from sfctp_gui.places.finding import Finding, Findings, find
from sfctp_gui.places.matching import namesakes
from sfctp_gui.places.phrases import SITE_WORDS
from sfctp_gui.places.place import AREAS, PORT, POSTCODE, POSTCODE_AREA, Place
from sfctp_gui.places.sea import with_sea_distances
from sfctp_gui.places.spelling import words_of
from sfctp_gui.places.town_reader import WELL_KNOWN
from sfctp_gui.places.towns import towns
from sfctp_gui.text.numbers import to_text

# So many of the sites that have a place show where the others are likely to be.
MOST_KNOWN = 40
LEAST_SHARE_OF_TOWNS, SHARE_OF_ONE_COUNTRY, LEAST_VILLAGES = 0.6, 0.85, 6


class NamesAsTowns(NamedTuple):
    """`found` of the `total` names are those of towns. `country` is empty if they lie in several."""

    found: int
    total: int
    country: str
    example: tuple[str, Place]

    @property
    def sentence(self) -> str:
        name, place = self.example
        if self.found == 1:
            return f'"{name}" may be {place}.'
        count = "All" if self.found == self.total else f"{self.found:,} of"
        where = f" in {country_name(self.country)}" if self.country else ""
        return f'{count} their names are those of towns{where}: "{name}" would be {place}.'


def survey(tables: Tables, addresses: Sequence[Address]) -> Findings:
    """Find these, in the light of the sites that have a place."""
    spots = list(dict.fromkeys(filter(None, (spot_of(tables, site) for _, site in all_sites(tables)))))
    known = [towns().nearest(spot) for spot in spots[:: len(spots) // MOST_KNOWN + 1]]
    return find(addresses, known, tables.goes_only_by_sea)


def addresses_of(tables: Tables) -> list[Address]:
    """Those of all the sites, each once."""
    own = (address_of(tables, site) for _, site in all_sites(tables))
    return list({address.key: address for address in own if address}.values())


def with_places(tables: Tables) -> Tables:
    """Look up the addresses that are new. What has been found stays, so that a newer atlas changes no plan."""
    addresses, rows = addresses_of(tables), rows_by_address(tables.places_found)
    new = [address for address in addresses if address.key not in rows]
    found = dict(zip((address.key for address in new), survey(tables, new).each if new else (), strict=True))
    own = _own_spots(tables)
    places = tuple(
        _row(address, found[address.key], own.get(address.key))
        if address.key in found
        else tables.places_found[rows[address.key]]
        for address in addresses
    )
    tables = tables.with_values(places_found=places)
    unbacked = {key for key, finding in found.items() if not finding.is_backed and key not in own}
    return with_sea_distances(_with_strays_queried(tables, unbacked) if unbacked else tables)


def follow_edit(before: Tables, after: Tables) -> Tables:
    """Bring the places in step with an edit. A postcode that only a card's zones need is not looked up."""
    if _what_places_follow(before) == _what_places_follow(after):
        return after
    if uses_places(after):
        return with_places(_with_renamed_kept(before, after))
    if not _postcodes_adrift(after) <= _postcodes_adrift(before):
        return with_places(after)
    return with_sea_distances(after)


def _with_renamed_kept(before: Tables, after: Tables) -> Tables:
    """A site that was placed by its name stays there, unless its new name is plainly that of another town."""
    for table in LISTS_OF_SITES if after.names_are_towns else ():
        olds, news, kept = before.sites(table), after.sites(table), {}
        pairs = enumerate(zip(olds, news, strict=True)) if len(olds) == len(news) else ()
        for at, (old, new) in pairs:
            if old.name != new.name and old._replace(name=new.name) == new and not (old.town or old.latitude):
                address = address_of(after, new)
                if spot_of(before, old) and address and survey(before, [address]).each[0].doubt:
                    kept[at, column_at(table, "town")] = old.name
        after = set_cells(after, table, kept) if kept else after
    return after


def _postcodes_adrift(tables: Tables) -> set[str]:
    if not (tables.goes_by_distance and any(site.postcode and not site.latitude for _, site in all_sites(tables))):
        return set()
    return {site.postcode for site in sites_adrift(tables) if not site.latitude} - {""}


def uses_places(tables: Tables) -> bool:
    """Whether any site has been looked up, or asks to be by its town or its name."""
    return bool(tables.places_found or tables.names_are_towns) or any(site.town for _, site in all_sites(tables))


def _what_places_follow(tables: Tables) -> tuple[object, ...]:
    settings = tables.names_are_towns, tables.country, tables.goes_by_distance, tables.goes_by_sea
    return *map(tables.sites, LISTS_OF_SITES), tables.places_found, settings


def _own_spots(tables: Tables) -> dict[tuple[str, ...], Spot]:
    """For each address whose sites all have coordinates of their own, those of one."""
    spots = [(address.key, spot_in(site)) for _, site in all_sites(tables) if (address := address_of(tables, site))]
    lacking = {key for key, spot in spots if not spot}
    return {key: spot for key, spot in spots if spot and key not in lacking}


def _row(address: Address, finding: Finding, own: Spot | None) -> PlaceRow:
    """An address whose sites have coordinates is only looked up to check those."""
    if own is None:
        return row_for(address, finding.choices[0] if finding.choices else None, finding.doubt, finding.remark)
    if finding.choices and km_between(own, finding.choices[0].spot) <= FAR_FROM_TOWN_KM:
        return row_for(address, finding.choices[0])
    country = towns().nearest(own).country
    places = [*finding.choices, *namesakes(address, country)]
    nearest = min(places, key=lambda place: km_between(own, place.spot), default=None)
    if nearest and km_between(own, nearest.spot) <= FAR_FROM_TOWN_KM:
        return row_for(address, nearest)
    if address.town or address.country:
        is_vague = finding.is_loose or finding.choices[0].precision in AREAS
        return row_for(address, None if is_vague else finding.choices[0])
    # A postcode by itself fits many countries.
    return row_for(
        address, next((each for each in places if each.country == country and each.precision == POSTCODE), None)
    )


def row_for(address: Address, place: Place | None, question: str = "", remark: str = "") -> PlaceRow:
    """The row of Places that puts an address at this place, or with None, nowhere."""
    if place is None:
        return PlaceRow(*address[:4], precision="" if question else NO_PLACE, question=question)
    if place.precision in AREAS and place.precision != POSTCODE_AREA:
        remark = remark or f"This is only the middle of a {place.precision}."
    return PlaceRow(*address[:4], place.name, place.whereabouts, place.precision, *degrees_of(place), question, remark)


def degrees_of(place: Place) -> tuple[str, str]:
    """Its latitude and longitude as cells, to about a hundred metres."""
    return to_text(round(Decimal(place.latitude), 3)), to_text(round(Decimal(place.longitude), 3))


def _with_strays_queried(tables: Tables, keys: set[tuple[str, ...]]) -> Tables:
    sites, places = [site for _, site in all_sites(tables)], list(tables.places_found)
    for at, km in far_from_others([spot_of(tables, site) for site in sites]).items():
        if (address := address_of(tables, sites[at])) and address.key in keys:
            row = places[index := rows_by_address(tables.places_found)[address.key]]
            question = f'Is "{address}" {row.found}, {row.region}? That is {km:,.0f} km from the other sites.'
            places[index] = row._replace(question=question, remark="")
    return tables.with_values(places_found=tuple(places))


def gist(address: Address) -> str:
    """The same for Frankfurt and DC Frankfurt, so that one answer serves both."""
    words = [word for word in address.town.split() if not SITE_WORDS.issuperset(words_of(word))]
    return " ".join(filter(None, (address.postcode, *(words or [address.town]), address.state, address.country)))


def with_choices(tables: Tables, choices: Iterable[tuple[Address, Place | None]]) -> Tables:
    """Put these addresses at the places that the planner chose. None leaves one without a place."""
    places, rows = list(tables.places_found), rows_by_address(tables.places_found)
    for address, place in choices:
        places[rows[address.key]] = row_for(address, place)
    return with_sea_distances(tables.with_values(places_found=tuple(places)))


def alike_in_doubt(tables: Tables, address: Address) -> list[Address]:
    """Itself, and those that the same answer settles."""
    others = (address_in(row) for row in tables.places_found if row.question)
    return [
        address,
        *(each for each in others if name_key(gist(each)) == name_key(gist(address)) and each.key != address.key),
    ]


def names_as_towns(tables: Tables) -> NamesAsTowns | None:
    """None unless most of the sites that have nothing else to go by are plainly named after towns."""
    trial = tables.with_values(names_are_towns=YES)
    bare = (site for _, site in all_sites(tables) if site.name and not (site.town or site.postcode or site.latitude))
    addresses = list(dict.fromkeys(filter(None, (address_of(trial, site) for site in bare))))
    if tables.names_are_towns or not addresses:
        return None
    findings = survey(tables, addresses)
    plain = [(address.town, each) for address, each in zip(addresses, findings.each, strict=True) if not each.is_loose]
    # Where other sites have towns, a few names are enough.
    if not plain or len(plain) < LEAST_SHARE_OF_TOWNS * len(addresses) * (len(addresses_of(tables)) < len(addresses)):
        return None
    country, share = next(iter(findings.countries.items()))
    # Nearly any word is the name of some village somewhere.
    is_of_one_country = share >= SHARE_OF_ONE_COUNTRY and len(plain) >= LEAST_VILLAGES
    if not is_of_one_country and 2 * sum(_is_known(each, tables.goes_by_sea) for _, each in plain) <= len(plain):
        return None
    name, example = min(plain, key=lambda each: (bool(each[1].doubt), -len(words_of(each[0]))))
    return NamesAsTowns(
        len(plain), len(addresses), country * (share >= SHARE_OF_ONE_COUNTRY), (name, example.choices[0])
    )


def _is_known(finding: Finding, by_sea: bool) -> bool:
    place = finding.choices[0]
    return finding.is_backed or place.people >= WELL_KNOWN or (by_sea and place.precision == PORT)


def countries_in_doubt(tables: Tables) -> list[str]:
    """The likeliest, if most of the addresses are in doubt between countries, and one answer could settle them."""
    rows = rows_by_address(tables.places_found)
    addresses = addresses_of(tables)
    doubtful = [each for each in addresses if not each.country and tables.places_found[rows[each.key]].question]
    if len(doubtful) < max(2, len(addresses) / 2):
        return []
    findings = survey(tables, doubtful).each
    countries = [list(dict.fromkeys(place.country for place in each.choices)) for each in findings if each.choices]
    shared = [
        each
        for each in (countries[0] if countries else ())
        if sum(each in own for own in countries) >= 0.8 * len(countries)
    ]
    return shared if 2 * sum(len(own) > 1 for own in countries) > len(doubtful) else []
