"""The places that one address may mean, and how well each fits its words."""

from collections.abc import Collection, Sequence
from difflib import SequenceMatcher

from sfctp_gui.inputs.addresses import Address
from sfctp_gui.inputs.postcodes import split_country
from sfctp_gui.places.atlas import OTHER_NAME
from sfctp_gui.places.countries import country_meant, lies_in
from sfctp_gui.places.phrases import Text
from sfctp_gui.places.place import AREAS, POSTCODE, Place
from sfctp_gui.places.postal import countries_with_codes_like, postcode_place
from sfctp_gui.places.spelling import key_of, with_article_first
from sfctp_gui.places.town_reader import (
    DISTRICT_KM,
    FIT_OF_NAME,
    POSTCODE_KM,
    RIVAL_OF_POSTCODE,
    SAME_TOWN_KM,
    WELL_KNOWN,
    Match,
    TownReader,
)
from sfctp_gui.places.towns import (
    LEAST_LIKENESS,
    towns_named,
)


def stated_country(address: Address) -> str:
    """The ISO code from its Country, or else from the front of its postcode. Empty if neither has one."""
    return country_meant(address.country) or country_meant(split_country(address.postcode)[0])


def matches(address: Address, usual: Collection[str] = (), countries: Sequence[str] = ()) -> list[Match]:
    """The places that an address may mean. `usual` are words that many of the list's names share.

    Villages, districts and other spellings are only looked for in `countries`, or in the one that is given.
    """
    stated, code = stated_country(address), split_country(address.postcode)[1]
    countries = [stated] if stated else countries
    by_code = _by_postcode(code, countries, stated)
    if not address.town:
        return by_code
    town = turned if towns_named(key_of(turned := with_article_first(address.town))) else address.town
    reader = TownReader(Text(town, address.state, usual), address.is_name, stated)
    found = reader.among(named := reader.towns())
    if countries and not _is_plain(found, countries, by_code):
        found = reader.among([*named, *reader.lesser_places(countries)])
        if not by_code and not any(not each.is_loose and each.place.country in countries for each in found):
            found += [each._replace(is_slip=True) for each in reader.among(list(reader.slips(countries)))]
    if stated:
        inside = [each._replace(is_backed=True) for each in found if lies_in(each.place.country, stated)]
        abroad = [each._replace(is_loose=True) for each in found if each.place.people >= WELL_KNOWN and each.fit > 0.1]
        found = inside if inside or by_code else abroad
    return _with_postcode(found, by_code, address) if by_code else found


def namesakes(address: Address, country: str) -> list[Place]:
    """Every place in the country that any part of the address could mean."""
    reader = TownReader(Text(address.town, "", ()), address.is_name, country)
    named = [*reader.towns(), *reader.lesser_places([country])]
    by_code = _by_postcode(split_country(address.postcode)[1], [country], "")
    return [each.place for each in named] + [each.place for each in by_code]


def _is_plain(found: list[Match], countries: Sequence[str], by_code: list[Match]) -> bool:
    """Whether no village of the same name could matter."""
    best = max((each.fit for each in found), default=0)
    return any(
        (each.place.people >= WELL_KNOWN and each.fit >= best * FIT_OF_NAME[OTHER_NAME] and not each.is_loose)
        or any(each.place.is_within(POSTCODE_KM, other.place) for other in by_code)
        for each in found
        if each.place.country in countries
    )


def _by_postcode(code: str, countries: Sequence[str], stated: str) -> list[Match]:
    fits = dict.fromkeys(countries, 1.0) or (countries_with_codes_like(code) if code else {})
    return [Match(place, fit, bool(stated)) for each, fit in fits.items() if (place := postcode_place(code, each))]


def _with_postcode(found: list[Match], by_code: list[Match], address: Address) -> list[Match]:
    agreed = (_where_both_agree(found, each.place, address.town) for each in by_code)
    return [Match(place, 1, True) for place in agreed if place] or _in_disagreement(found, by_code, address)


def _where_both_agree(found: list[Match], coded: Place, name: str) -> Place | None:
    """The finer of a postcode's place and the town of that name near it. None if the two do not go together."""
    is_alike = _is_named_like(coded, name)
    near = (each for each in found if each.place.is_within(DISTRICT_KM if is_alike else POSTCODE_KM, coded))
    if town := max(near, key=lambda each: (not each.is_loose, each.fit * each.place.people), default=None):
        is_finer = coded.precision == POSTCODE and coded.is_within(SAME_TOWN_KM, town.place)
        return coded if is_finer or town.is_loose or town.place.precision in AREAS else town.place
    has_rival = any(each.place.people >= WELL_KNOWN and not each.is_loose for each in found)
    return coded if is_alike and not has_rival else None


def _in_disagreement(found: list[Match], by_code: list[Match], address: Address) -> list[Match]:
    """Both the town and the postcode are suggested. A small namesake elsewhere is no reason to doubt a postcode."""
    # A site's name may hold any town, such as that of its head office.
    rivals = [each for each in found if not each.is_loose and not address.is_name]
    is_exact = {each.place.country: each.place.precision == POSTCODE for each in by_code}
    rivals = [each for each in rivals if each.place.people >= RIVAL_OF_POSTCODE or not is_exact.get(each.place.country)]
    in_doubt = is_exact.keys() & {each.place.country for each in rivals}
    # The postcode is as likely to be right as the town.
    weight = max((each.fit * each.place.people for each in rivals if each.place.country in in_doubt), default=0)
    by_code = [
        each._replace(fit=weight / each.place.people) if each.place.country in in_doubt else each for each in by_code
    ]
    return [each._replace(is_loose=each.place.country in in_doubt) for each in by_code + rivals]


def _is_named_like(coded: Place, town: str) -> bool:
    key = key_of(town)
    name = key_of(coded.name.partition(" ")[2])[: len(key) + 1]
    return SequenceMatcher(None, key, name).ratio() >= LEAST_LIKENESS
