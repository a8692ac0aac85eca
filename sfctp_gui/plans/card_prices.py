"""The offers that one card makes for a lane."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from itertools import compress
from typing import NamedTuple

from sfctp_gui.inputs.bands import Band
from sfctp_gui.inputs.card import FIRST_SLAB, KM, PER_KM, PRICE_KINDS, Card, slab_bands
from sfctp_gui.inputs.card_scopes import Ladder, scopes_of, zone_scopes
from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.postcodes import in_country, site_key, split_country, style_of, zone_key
from sfctp_gui.inputs.rows import CardRow
from sfctp_gui.inputs.table_names import DESTINATIONS, SOURCES
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.plans.distances import Distances
from sfctp_gui.plans.tariff import ANY_LOAD, Offer, Slab, first_load
from sfctp_gui.text.numbers import ZERO


class Match(NamedTuple):
    """A card's row that holds for a lane, with the lane's distance if its prices depend on that."""

    card: int
    row: int
    distance: Decimal | None


class _Choices(NamedTuple):
    """What lanes between like sites share: the rows to choose from, and those chosen at each distance so far."""

    ladders: list[list[Ladder]]
    by_distance: dict[Decimal | None, list[Match]]


class _Place(NamedTuple):
    """What destinations that the card does not tell apart share: one's keys, and the choices by source so far."""

    zones: list[str]
    codes: list[str]
    by_source: dict[tuple[str, ...], _Choices]


class Addresses:
    """The keys by which cards know each site."""

    def __init__(self, tables: Tables) -> None:
        self._tables, self.ends = tables, tables.side(DESTINATIONS)
        self.style = style_of(row.postcode for row in self.ends)
        self.sources = [(name_key(row.name), name_key(row.zone), "") for row in tables.side(SOURCES)]
        self.is_one_country = len(self.style.countries) < 2
        self.chart = scopes_of(zone_scopes(tables.zones), self.style)

    def postcodes(self, destination: int) -> list[str]:
        """A card that names no country is for the one that all destinations are in."""
        country, code = split_country(self.ends[destination].postcode)
        key = site_key(country, code, self.style)
        return list(dict.fromkeys([in_country(country, key), *[key] * self.is_one_country])) if key else []

    def zone(self, card: str, lane: Lane) -> str:
        """By the card's own rows in Zones, else the destination's Zone, else the rows for every card."""
        own = self.ends[lane[1]].zone
        if not self._tables.zones:
            return own
        sources, codes = self.sources[lane[0]], self.postcodes(lane[1])
        by_card, by_all = (self.chart.ladders(each, sources, (), codes) for each in (name_key(card), ""))
        ladders = by_card or ([] if own else by_all)
        return self._tables.zones[ladders[0].plain[0]].zone if ladders else own


class CardPrices:
    """Finds the rows of one card that hold for a lane, and makes offers of them. For valid tables."""

    def __init__(self, tables: Tables, at: int, addresses: Addresses, distances: Distances, step: Decimal) -> None:
        self._tables, self._at, self._addresses, self._distances, self._step = tables, at, addresses, distances, step
        self.card: Card = tables.cards[at]
        self.unit = self.setting("distance_unit") or KM
        self.bands = slab_bands(self.card.slabs)
        self.scopes = scopes_of(self.card.scopes, addresses.style)
        # Sources that the card, or the chart of zones, does not tell apart share their look-ups.
        self._sources, self._charted = (
            [tuple(dict.fromkeys(key for key in keys if key in scopes.sources)) for keys in addresses.sources]
            for scopes in (self.scopes, addresses.chart)
        )
        self._goes_by_distance, self._is_by_sea = self.card.goes_by_distance, self.card.goes_by_sea
        self._per_km = [name in PER_KM for name in (*CardRow._fields, *(slab.kind for slab in self.card.slabs))]
        self._places: dict[tuple[tuple[str, ...], int], _Place] = {}
        self._like_places: dict[tuple[object, ...], _Place] = {}
        self._alike: dict[tuple[tuple[int, ...], ...], _Choices] = {}
        self._kinds: dict[int, tuple[bool, bool]] = {}

    def setting(self, name: str) -> str:
        """The card's own, or else the problem's."""
        return str(getattr(self.card, name) or getattr(self._tables, name))

    def ladders(self, lane: Lane) -> list[list[Ladder]]:
        """For each offer that names the lane's sites."""
        return self._choices_of(lane).ladders

    def _choices_of(self, lane: Lane) -> _Choices:
        key = self._charted[lane[0]], lane[1]
        zones, codes, by_source = self._places.get(key) or self._places.setdefault(key, self._place_of(lane))
        if (found := by_source.get(sources := self._sources[lane[0]])) is None:
            each = (self.scopes.ladders(offer, sources, zones, codes) for offer in self.scopes.offers)
            ladders = list(filter(None, each))
            same = tuple(tuple(map(id, offer)) for offer in ladders)
            found = by_source[sources] = self._alike.setdefault(same, _Choices(ladders, {}))
        return found

    def _place_of(self, lane: Lane) -> _Place:
        zone, carrier = zone_key(self._addresses.zone(self.card.name, lane)), zone_key(self.card.name)
        # A carrier's key for a zone, such as XX-AT-10, may begin with its own name.
        zones = list(dict.fromkeys([zone, zone.removeprefix(f"{carrier} "), f"{carrier} {zone}"])) if zone else []
        name = self._addresses.ends[lane[1]].name
        # A destination with no zone is a zone by itself, unless a number could be mistaken for one.
        zones = zones or [key for key in [zone_key(name)] if not key.isdecimal()]
        codes = self._addresses.postcodes(lane[1]) if "postcodes" in self.card.fields_in_use else []
        return self._like_places.setdefault(self.scopes.likeness(zones, codes), _Place(zones, codes, {}))

    def distance(self, lane: Lane) -> Decimal | None:
        """In the card's unit, and by its way of going. None if it is not known."""
        return self._distances.of(lane, self.unit, self._is_by_sea)

    def matches(self, lane: Lane) -> list[Match]:
        """The row of each offer that prices the lane. The list is shared, and must not be changed."""
        if self._tables.depots and self._tables.is_to_itself(lane):
            return []
        offers, known = self._choices_of(lane)
        distance = self.distance(lane) if offers and self._goes_by_distance else None
        if (found := known.get(distance)) is None:
            found = known[distance] = self._matches_at(offers, distance)
        return found

    def _matches_at(self, offers: list[list[Ladder]], distance: Decimal | None) -> list[Match]:
        found = []
        for ladders in offers:
            if (row := _row_at(ladders, distance)) is not None:
                is_priced, is_per_km = self._kinds.get(row) or self._kinds.setdefault(row, self._kind_of(row))
                if is_priced and not (is_per_km and distance is None):
                    found.append(Match(self._at, row, distance if is_per_km else None))
        return found

    def _kind_of(self, row: int) -> tuple[bool, bool]:
        """Whether it has a price, and whether that goes by the kilometre. One with none closes its lanes."""
        cells = self.card.rows[row]
        terms = self.terms(row)
        prices = (*cells[FIRST_SLAB:], terms.truck_size, *(getattr(terms, kind) for kind in PRICE_KINDS))
        return any(prices), any(compress(cells, self._per_km))

    def terms(self, row: int) -> CardRow:
        """The cells of a row that come before its slabs' prices."""
        return CardRow(*self.card.rows[row][:FIRST_SLAB])

    def offer(self, match: Match) -> Offer:
        """A row's exact prices at the match's distance, before any terms of the lane's own."""
        row, distance, lot = self.terms(match.row), match.distance or ZERO, Decimal(self.card.lot or 1)
        added = self.setting("charges") != "total"
        rate, fixed = (number(row, kind) + number(row, f"{kind}_per_km") * distance for kind in ("rate", "fixed"))
        slabs: list[Slab] = []
        for band, start, prices in self._slabs(match.row) or [(ANY_LOAD, "", {})]:
            first, above = first_load(band, start, self._step), slabs[-1].band.upper if slabs else ZERO
            if band.above != above:
                # The row has no price for the slab before, which leaves a gap.
                band = Band(above, band.start or (band.above // self._step + 1) * self._step, band.upper)
            own_rate, own_fixed = (
                prices.get(kind, ZERO) + prices.get(f"{kind}_per_km", ZERO) * distance for kind in ("rate", "fixed")
            )
            own_fixed += ZERO if added and slabs else fixed
            slabs.append(Slab(band, own_fixed, (rate + own_rate) / lot, number(row, "minimum"), first))
        return Offer(
            tuple(slabs),
            added=added,
            marginal=self.setting("rates") == "marginal",
            name=row.offer or self.card.name,
            truck_size=number(row, "truck_size"),
            truck_charge=number(row, "truck_charge") + number(row, "truck_per_km") * distance,
            min_load=number(row, "min_load"),
            max_load=number(row, "max_load"),
            next_break=self.setting("next_break") == "yes",
            surcharge=Decimal(self.setting("surcharge") or 0),
            card=self.card.name,
            card_row=match.row,
            days=self.days(match.row),
        )

    def days(self, row: int) -> Decimal | None:
        """Its own, or else those that the other rows of its offer agree on."""
        terms = self.terms(row)
        return Decimal(terms.days) if terms.days else self._days_of_offers.get(name_key(terms.offer))

    @cached_property
    def _days_of_offers(self) -> dict[str, Decimal]:
        given: dict[str, set[Decimal]] = {}
        for terms in map(self.terms, range(len(self.card.rows) if "days" in self.card.fields_in_use else 0)):
            given.setdefault(name_key(terms.offer), set()).update([Decimal(terms.days)] if terms.days else ())
        return {offer: min(days) for offer, days in given.items() if len(days) == 1}

    def _slabs(self, row: int) -> list[tuple[Band, str, dict[str, Decimal]]]:
        """Those that the row prices, in order, each with its written start and its prices by kind."""
        slabs: dict[Band, tuple[Band, str, dict[str, Decimal]]] = {}
        for slab, band, text in zip(self.card.slabs, self.bands, self.card.rows[row][FIRST_SLAB:], strict=True):
            if text:
                slabs.setdefault(band, (band, slab.start, {}))[2][slab.kind] = Decimal(text)
        return sorted(slabs.values(), key=lambda slab: slab[0].upper)


def _row_at(ladders: Sequence[Ladder], distance: Decimal | None) -> int | None:
    for ladder in ladders:
        if distance is None:
            return None if ladder.banded else ladder.plain[0]
        if (row := ladder.row_at(distance)) is not None:
            return row
    return None
