"""Find the addresses of a list together, and say which need the planner's word."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from sfctp_gui.inputs.addresses import Address
from sfctp_gui.places.atlas import OWN_NAME
from sfctp_gui.places.countries import country_name
from sfctp_gui.places.matching import matches, stated_country
from sfctp_gui.places.phrases import usual_words
from sfctp_gui.places.place import AREAS, COUNTRY, PORT, POSTCODE, POSTCODE_AREA, REGION, TOWN, VILLAGE, Place
from sfctp_gui.places.spelling import key_of
from sfctp_gui.places.town_reader import WELL_KNOWN, Match
from sfctp_gui.places.towns import towns_named
from sfctp_gui.places.weighing import PORT_KM, weigh

# A place is taken from this chance on, and its namesakes are mentioned up to the next.
LIKELY, CERTAIN = 0.96, 0.99
# In people; and how many times as many make a namesake no rival, or no match at all.
CITY, RIVAL_CITY, DWARFING = 50_000, 12, 40
MOST_CHOICES, LEAST_CHANCE_OF_CHOICE = 8, 0.0005
# A country is searched closely if this share of the list may be in it.
LEAST_SHARE_OF_COUNTRY, MOST_COUNTRIES = 0.15, 3


class Finding(NamedTuple):
    """`choices` begin with the likeliest. With no `doubt` that is taken, and a `remark` names what else it could be.

    One that `is_backed` agrees with a region, country or postcode that the planner gave.
    """

    choices: tuple[Place, ...] = ()
    doubt: str = ""
    remark: str = ""
    is_backed: bool = False
    is_loose: bool = True


class Findings(NamedTuple):
    """`countries` has the share of the list that each may hold, the greatest first."""

    each: list[Finding]
    countries: dict[str, float]


def find(addresses: Sequence[Address], known: Sequence[Place] = (), by_sea: bool = False) -> Findings:
    """Find the addresses of one list, each in the light of the others.

    `known` are the places of the list's other sites. Going `by_sea`, a name means a port if it can.
    """
    longer = (each.town for each in addresses if each.is_name and not towns_named(key_of(each.town)))
    usual = {word for word in usual_words(longer) if not _is_well_known(word)}
    found = [matches(each, usual) for each in addresses]
    if not known and (rivals := _countries_with_all_codes(addresses, found)):
        return _in_any_of(rivals, addresses, found, by_sea)
    by_sea = by_sea or 2 * sum(map(_has_port_code, found)) > len(found)
    chances = weigh(found, known, by_sea)
    shares = _shares_of_countries(found, chances, known)
    countries = [each for each, share in shares.items() if share >= LEAST_SHARE_OF_COUNTRY][:MOST_COUNTRIES]
    if countries and not all(map(stated_country, addresses)):
        found = [
            own if stated_country(address) else matches(address, usual, countries) or own
            for address, own in zip(addresses, found, strict=True)
        ]
        chances = weigh(found, known, by_sea)
    if as_areas := _as_areas(addresses, found):
        found, chances = as_areas, weigh(as_areas, known)
    home = countries[0] if len(countries) == 1 else ""
    each = [_finding(*each, home, by_sea) for each in zip(addresses, found, chances, strict=True)]
    return Findings(_with_odd_villages_queried(addresses, each), _shares_of_countries(found, chances, known))


def _in_any_of(countries: list[str], addresses: Sequence[Address], found: list[list[Match]], by_sea: bool) -> Findings:
    """With each of these countries as likely as the others."""
    chance, each = 1 / len(countries), []
    for address, every in zip(addresses, found, strict=True):
        own = [match for match in every if match.place.country in countries]
        each.append(_finding(address, own, [chance] * len(own), "", by_sea))
    return Findings(each, dict.fromkeys(countries, chance))


def _countries_with_all_codes(addresses: Sequence[Address], found: list[list[Match]]) -> list[str]:
    """If the list is only postcodes, and they exist in several countries: no count of people tells which it is."""
    if any(each.town or stated_country(each) for each in addresses):
        return []
    counts = Counter(
        each.place.country for own in found for each in own if each.place.precision == POSTCODE and each.fit > 0.1
    )
    rivals = [country for country, count in counts.most_common() if count >= 0.9 * max(counts.values())]
    return rivals if rivals[1:] else []


def _with_odd_villages_queried(addresses: Sequence[Address], findings: list[Finding]) -> list[Finding]:
    """Among cities, a name that only a village has is as likely to be that of an area which the atlas lacks."""
    taken = [each.choices[0] for each in findings if not each.doubt]
    if 3 * sum(place.people >= WELL_KNOWN and place.precision == TOWN for place in taken) <= 2 * len(taken):
        return findings
    return [
        each._replace(doubt=f'Is "{address}" {each.choices[0]}?', remark="")
        if not (each.doubt or each.is_backed) and each.choices[0].precision == VILLAGE
        else each
        for address, each in zip(addresses, findings, strict=True)
    ]


def _has_port_code(found: list[Match]) -> bool:
    return any(each.place.precision == PORT and each.is_backed for each in found) and not found[1:]


def _is_well_known(word: str) -> bool:
    return any(place.people >= WELL_KNOWN and kind == OWN_NAME for place, kind in towns_named(word))


def _shares_of_countries(
    found: list[list[Match]], chances: list[list[float]], known: Sequence[Place]
) -> dict[str, float]:
    counts: dict[str, float] = dict(Counter(place.country for place in known))
    for own, odds in zip(found, chances, strict=True):
        for match, chance in zip(own, odds, strict=True):
            counts[match.place.country] = counts.get(match.place.country, 0) + chance
    total = sum(counts.values())
    return {country: counts[country] / total for country in sorted(counts, key=lambda each: -counts[each])}


def _as_areas(addresses: Sequence[Address], found: list[list[Match]]) -> list[list[Match]] | None:
    """In a list of states or countries, Washington and Georgia are no towns. None for any other list."""

    def is_only_an_area(areas: list[Match], every: list[Match]) -> bool:
        countries = {each.place.country for each in areas}
        towns = (each.place for each in every if each not in areas and not each.is_loose)
        return bool(areas) and not any(town.people >= CITY and town.country in countries for town in towns)

    areas = [[each for each in own if each.place.precision in (REGION, COUNTRY)] for own in found]
    sure = [address for address, *pair in zip(addresses, areas, found, strict=True) if is_only_an_area(*pair)]
    if len(sure) < max(3, 0.5 * len(found)):
        return None
    # A plant's town stays one beside markets that are named after states.
    kinds = {each.is_name for each in sure}
    return [
        [each._replace(is_loose=False) for each in own] if own and address.is_name in kinds else every
        for address, own, every in zip(addresses, areas, found, strict=True)
    ]


def _finding(address: Address, found: list[Match], chances: list[float], home: str, by_sea: bool) -> Finding:
    if not found:
        country = stated_country(address) or home
        where = f" in {country_name(country)}" if country else ""
        return Finding(doubt=f'No place called "{address}" is known{where}.')
    groups = _grouped(found, chances)
    choices = tuple(_standing_for(group, by_sea) for chance, group in groups if chance >= LEAST_CHANCE_OF_CHOICE)
    chance, best = groups[0]
    is_loose = all(each.is_loose for each in best)
    doubt = _doubt(address, choices, groups, is_loose)
    remark = "" if doubt else _remark(address, choices, best, chance)
    return Finding(choices[:MOST_CHOICES], doubt, remark, any(each.is_backed for each in best), is_loose)


def _doubt(address: Address, choices: Sequence[Place], groups: list[tuple[float, list[Match]]], is_loose: bool) -> str:
    """The question to ask, if the likeliest place cannot simply be taken."""
    coded = [each for each in choices if each.precision in (POSTCODE, POSTCODE_AREA)]
    if is_loose and address.town and coded and choices[1:]:
        return f'The town and the postcode of "{address}" disagree: the postcode is {coded[0]}. Which is right?'
    if not _is_clear(groups):
        return f'Which place is "{address}"?'
    return f'Is "{address}" {choices[0]}?' if is_loose else ""


def _remark(address: Address, choices: Sequence[Place], best: list[Match], chance: float) -> str:
    if all(each.is_slip for each in best):
        return f'"{address.town}" was taken for a misspelling.'
    if all(each.is_partial and not each.is_backed for each in best):
        return f'Only a part of "{address.town}" was found.'
    has_namesake = chance < CERTAIN and choices[1:] and str(choices[1]) != str(choices[0])
    return f"There is also {choices[1]}." if has_namesake and not _has_port_code(best[:1]) else ""


def _is_clear(groups: list[tuple[float, list[Match]]]) -> bool:
    """Two cities of one name need more than a likelihood; and a city is not doubted for its hamlets."""
    (chance, (best, *_)), *others = groups
    rivals = [own[0] for _, own in others if own[0].place.precision not in AREAS and own[0].fit > best.fit / 10]
    largest = max((each.place.people for each in rivals if each.place.country == best.place.country), default=0)
    if largest >= max(CITY, best.place.people / RIVAL_CITY) and chance < CERTAIN:
        return False
    dwarfs_all = best.place.people >= DWARFING * max((each.place.people for each in rivals), default=CITY)
    return chance >= LIKELY or (dwarfs_all and chance > 0.8)


def _grouped(found: list[Match], chances: list[float]) -> list[tuple[float, list[Match]]]:
    """Namesakes that lie together are one place to a planner. The likeliest come first."""
    groups: list[tuple[float, list[Match]]] = []
    for chance, match in sorted(zip(chances, found, strict=True), key=lambda each: -each[0]):
        at = next((at for at, (_, own) in enumerate(groups) if own[0].place.is_within(PORT_KM, match.place)), None)
        if at is not None:
            groups[at] = groups[at][0] + chance, [*groups[at][1], match]
        elif len(groups) < 2 * MOST_CHOICES:
            groups.append((chance, [match]))
    return sorted(groups, key=lambda each: -each[0])


def _standing_for(group: list[Match], by_sea: bool) -> Place:
    """Its likeliest; but a suburb goes before its city, a town before its district, and by sea a port before all."""
    finer = [each for each in group if each.fit > 1 and each.place.precision == TOWN]
    fitting = [each.place for each in finer + group if each.fit >= group[0].fit / 100]
    wanted = (PORT,) if by_sea else (TOWN, VILLAGE, POSTCODE)
    return next((place for place in fitting if place.precision in wanted), fitting[0])
