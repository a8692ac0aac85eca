"""Find towns in what a planner typed, and see what the rest of it says of each."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

from sfctp_gui.places.atlas import OTHER_NAME, OWN_NAME, SHORT_NAME
from sfctp_gui.places.countries import country_named, lies_in, regions_named
from sfctp_gui.places.phrases import NAME_STARTS, SITE_WORDS, Phrase, Text
from sfctp_gui.places.place import AREAS, PORT, TOWN, Place
from sfctp_gui.places.postal import postcode_place, villages_named
from sfctp_gui.places.spelling import key_of, words_of
from sfctp_gui.places.towns import (
    areas_named,
    district_key,
    districts_named,
    towns,
    towns_named,
    towns_spelt_like,
)

# How often a town is called by each kind of name, against its own.
FIT_OF_NAME = {OWN_NAME: 1.0, SHORT_NAME: 0.6, OTHER_NAME: 0.15}
# A town's other name is mostly one that it had long ago: in these countries, and where it is another's own.
_RENAMED, FIT_OF_OLD_NAME = ("US", "CA", "AU"), 0.01
FIT_OF_SLIP, FIT_OF_DISTRICT, FIT_OF_AREA = 0.001, 0.01, 0.0001
FIT_OF_QUARTER = 0.1
# One letter more or less in seven, or one other in ten.
LIKENESS_OF_ONE_SLIP = 0.9
# For each word that a match leaves unexplained.
FIT_OF_SPARE_WORD = 0.0005
# How far apart the parts of one address may lie.
SAME_TOWN_KM, NEIGHBOURS_KM, POSTCODE_KM, DISTRICT_KM = 30, 50, 70, 110
# In people. A town that is well known is plainly meant even among other words.
RIVAL_OF_POSTCODE, WELL_KNOWN = 5_000, 20_000


class Match(NamedTuple):
    """`fit` is 1 where the place explains every word by its own name.

    One that `is_backed` agrees with a region, country or postcode that is given. One that `is_loose` is only a
    suggestion, as it leaves too much unexplained. One that `is_slip` is spelt a little otherwise, and one that
    `is_partial` leaves words that might be the true place.
    """

    place: Place
    fit: float
    is_backed: bool = False
    is_loose: bool = False
    is_slip: bool = False
    is_partial: bool = False


class _Named(NamedTuple):
    phrase: Phrase
    place: Place
    fit: float
    is_vague: bool = False


class TownReader:
    """Reads one address's text. `is_name` says that it is a site's name, and `stated` is its country, if given."""

    def __init__(self, text: Text, is_name: bool, stated: str) -> None:
        self._text, self._is_name, self._stated = text, is_name, stated
        self._hints = [each for each in text.phrases if each.key not in SITE_WORDS or each.words.start]

    def towns(self) -> list[_Named]:
        """The towns and ports that some run of its words names, and the areas that all of them name."""
        found = []
        for phrase in self._text.names or self._plain_words():
            named = towns_named(phrase.key)
            taken = {place.country for place, kind in named if kind == OWN_NAME and place.people >= WELL_KNOWN}
            largest = max((place.people for place, kind in named if kind == OWN_NAME), default=0)
            for place, kind in named:
                is_old = kind == OTHER_NAME and (place.country in (*_RENAMED, *taken) or largest > 2 * place.people)
                fit = FIT_OF_OLD_NAME if is_old else FIT_OF_NAME[kind]
                if named[1:] and place.people >= RIVAL_OF_POSTCODE and place.country not in _RENAMED:
                    fit *= FIT_OF_QUARTER if towns().is_quarter(place) else 1
                found.append(_Named(phrase, place, fit, kind != OWN_NAME and _is_dwarfed(place, phrase.key)))
            if len(phrase.words) == len(self._text.town_words):
                found += [_Named(phrase, place, FIT_OF_AREA, True) for place in areas_named(phrase.key)]
        return found

    def _plain_words(self) -> list[Phrase]:
        """As a town, though not as a name, Plant City is one."""
        whole = (each for each in self._text.phrases if each.words == self._text.town_words)
        return [each for each in whole if not self._is_name and not each.key.isdecimal()]

    def lesser_places(self, countries: Sequence[str]) -> Iterator[_Named]:
        """The villages and districts of these countries that some run of its words names."""
        for phrase in self._text.names:
            for country in countries:
                yield from (_Named(phrase, place, 1) for place in villages_named(phrase.key, country))
                yield from (_Named(phrase, place, FIT_OF_DISTRICT) for place in districts_named(phrase.key, country))

    def slips(self, countries: Sequence[str]) -> Iterator[_Named]:
        """The towns of these countries that it may be a misspelling of."""
        text = self._text
        meant = [at for at in text.town_words if at not in text.idle]
        for phrase in text.names:
            if len(phrase.key) > 3 and (text.stands_apart(phrase) or list(phrase.words) == meant):
                for place in (place for country in countries for place in towns_spelt_like(phrase.key, country)):
                    likeness = SequenceMatcher(None, phrase.key, key_of(place.name)).ratio()
                    is_plain = likeness >= LIKENESS_OF_ONE_SLIP and len(phrase.key) > 6 and place.people >= WELL_KNOWN
                    yield _Named(phrase, place, FIT_OF_SLIP * likeness**20, not is_plain)

    def among(self, named: list[_Named]) -> list[Match]:
        """Judge each by the words that it leaves, which may back it, deny it or name a neighbour."""
        return [self._judged(each, named) for each in named]

    def _judged(self, named: _Named, others: list[_Named]) -> Match:
        text, (phrase, place, fit, is_vague) = self._text, named
        if len(phrase.words) == len(text.words):
            is_code = place.precision == PORT and phrase.key != key_of(place.name) and len(phrase.key) == 5
            return Match(place, fit, is_code, is_vague)
        apart = [each for each in self._hints if not set(each.words).intersection(phrase.words)]
        backing = {at for each in apart if self._backs(each, place) for at in each.words}
        neighbours = [each for each in others if each.phrase in apart and self._are_neighbours(named, each)]
        beside = {at for each in neighbours for at in each.phrase.words}
        # Of a suburb and its city, the suburb is the finer.
        if (city := max((each.place.people for each in neighbours), default=0)) > place.people:
            fit *= 2 * city / place.people
        spare = set(range(len(text.words))) - backing - beside - set(phrase.words)
        is_denied = not backing and any(self._denies(each, phrase, place) for each in apart)
        is_plain = not is_denied and self._is_plain(named, spare - text.idle, bool(backing), bool(beside))
        fit *= FIT_OF_SPARE_WORD ** (len(spare) + is_denied)
        return Match(place, fit, bool(backing), is_vague or not is_plain, is_partial=not spare <= text.idle)

    def _is_plain(self, named: _Named, strange: set[int], is_backed: bool, has_neighbour: bool) -> bool:
        """Whether it is meant in spite of the `strange` words, which nothing explains."""
        text, start = self._text, named.phrase.words.start
        if not strange:
            return True
        is_cut_short = start - 1 in strange and start not in text.breaks and text.words[start - 1] in NAME_STARTS
        if is_cut_short or (named.fit < FIT_OF_NAME[SHORT_NAME] and not (has_neighbour or named.place.people > 1e6)):
            return False
        # A firm's name may begin with a town's, as Lincoln Electric does, but seldom ends with one.
        is_last = max(strange) < start and named.place.people >= 5 * WELL_KNOWN
        stands_out = (
            text.stands_apart(named.phrase)
            or is_last
            or (not self._is_name and strange == {start + len(named.phrase.words)})
        )
        if stands_out and (named.place.people >= WELL_KNOWN or has_neighbour):
            return True
        leads = named.place.precision == TOWN and min(strange) > start and len(strange) < 3
        return is_backed and (leads or text.stands_apart(named.phrase))

    def _are_neighbours(self, one: _Named, other: _Named) -> bool:
        """A larger town that follows as a part of its own is the seat of the district, which may be further off."""
        follows = other.phrase.words.start > one.phrase.words.start and self._text.stands_apart(other.phrase)
        reach = DISTRICT_KM if follows and other.place.people >= WELL_KNOWN else NEIGHBOURS_KM
        return other.place.precision not in AREAS and not other.is_vague and one.place.is_within(reach, other.place)

    def _backs(self, hint: Phrase, place: Place) -> bool:
        if len(hint.key) == 1 and hint.words.start and not hint.key.isdecimal():
            # Frankfurt a.M.
            return any(word.startswith(hint.key) for word in words_of(place.name)[1:][-1:])
        if hint.key.isdecimal():
            is_code = len(hint.key) > 3 or (len(hint.key) < 3 and self._text.stands_apart(hint) and hint.words.start)
            coded = is_code and _area_of(hint.key.zfill(2), place.country)
            return bool(coded and place.is_within(POSTCODE_KM + 20, coded))
        return (
            (place.country, place.region) in regions_named(hint.key)
            or lies_in(place.country, country_named(hint.key) or "?")
            or district_key(hint.key) == district_key(place.district) != ""
        )

    def _denies(self, hint: Phrase, phrase: Phrase, place: Place) -> bool:
        """Whether it names another region or country, where an address would have one."""
        is_last = hint.words.stop == len(self._text.words) and hint.words.start >= phrase.words.stop
        is_idle = hint.words.start in self._text.town_words and self._text.idle.issuperset(hint.words)
        if not is_last or hint.key in SITE_WORDS or not (self._text.stands_apart(hint) or len(hint.key) == 2):
            return False
        regions = {country for country, _ in regions_named(hint.key)}
        return place.country in regions or bool(not (self._stated or is_idle) and (regions or country_named(hint.key)))


def _is_dwarfed(place: Place, key: str) -> bool:
    """Kansas is seldom meant as Kansas City, as New York is as New York City."""
    return any(area.country == place.country and area.people > 3 * place.people for area in areas_named(key))


@lru_cache(maxsize=1 << 10)
def _area_of(digits: str, country: str) -> Place | None:
    """Two digits are a French or Spanish province."""
    return postcode_place(digits, country) if len(digits) > 2 or country in ("FR", "ES", "TR") else None
