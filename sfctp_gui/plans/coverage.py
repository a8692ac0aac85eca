"""Which lanes the cards price, and why they do not reach some sites."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from functools import cached_property
from itertools import chain, filterfalse, islice, product
from math import prod

from sfctp_gui.inputs.addresses import spot_of
from sfctp_gui.inputs.coordinates import swapped_sites
from sfctp_gui.inputs.lanes import Lane, opens_lane
from sfctp_gui.inputs.matrix import filled_in, used_rows
from sfctp_gui.inputs.place_faults import sites_placed_by_coordinates
from sfctp_gui.inputs.postcodes import split_country, too_short_for
from sfctp_gui.inputs.rows import CardRow, LaneRow
from sfctp_gui.inputs.size import sources_on_cards
from sfctp_gui.inputs.table_names import DESTINATIONS, SIDES, SOURCES
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.card_prices import Addresses, CardPrices, Match
from sfctp_gui.plans.distances import Distances
from sfctp_gui.plans.goods import Goods
from sfctp_gui.plans.tariff import Offer
from sfctp_gui.text.numbers import count_text, quantity_text
from sfctp_gui.text.shortening import listed

MAX_SITES_NAMED = 10
_POSTCODES = CardRow._fields.index("postcodes")


class Coverage:
    """Which lanes have a price, and from where. For valid tables; `lane_rows` gives each lane's rows in Lanes."""

    def __init__(
        self, tables: Tables, lane_rows: Mapping[Lane, list[int]], distances: Distances, step: Decimal, goods: Goods
    ) -> None:
        self._goods = goods
        self._tables, self._lane_rows, self._distances, self._step = tables, lane_rows, distances, step

    @cached_property
    def addresses(self) -> Addresses:
        return Addresses(self._tables)

    @cached_property
    def cards(self) -> list[CardPrices]:
        places = range(len(self._tables.cards))
        return [CardPrices(self._tables, at, self.addresses, self._distances, self._step) for at in places]

    def has_own_price(self, lane: Lane) -> bool:
        """Whether the matrices or Lanes price it, which replaces the cards."""
        if self._tables.unit_costs[lane[0]][lane[1]]:
            return not self._tables.is_to_itself(lane)
        rows = [self._tables.lanes[at] for at in self._lane_rows[lane]] if lane in self._lane_rows else ()
        return any(map(self._opens_lane, rows))

    @cached_property
    def _opens_lane(self) -> Callable[[LaneRow], bool]:
        return opens_lane(self._tables)

    def matches(self, lane: Lane) -> list[Match]:
        """The rows of all cards that hold for it, even if it has a price of its own."""
        return [match for card in self.cards for match in card.matches(lane)]

    def offer(self, match: Match) -> Offer:
        return self.cards[match.card].offer(match)

    def is_open(self, lane: Lane) -> bool:
        """Whether anything prices it: a card, a price of its own, or product rates."""
        for card in self.cards:
            if card.matches(lane):
                return True
        return self.has_own_price(lane) or lane in self._goods.rates

    def lanes(self) -> Iterator[Lane]:
        """Every pair of sites, open or not. A vast problem has too many to go through."""
        return self._lanes_from(range(self._tables.shape[0]))

    def card_lanes(self) -> Iterator[Lane]:
        """Those that a card might price: all from the sources that the cards are for."""
        return self._lanes_from(self._on_cards)

    def _lanes_from(self, sources: Iterable[int]) -> Iterator[Lane]:
        lanes = product(sources, range(self._tables.shape[1]))
        return filterfalse(self._tables.is_to_itself, lanes) if self._tables.depots else lanes

    @cached_property
    def _on_cards(self) -> dict[int, None]:
        return dict.fromkeys(sources_on_cards(self._tables))

    @cached_property
    def _off_cards(self) -> list[Lane]:
        """The open lanes that are not among `card_lanes`."""
        rows = (each for each in used_rows(self._tables.unit_costs) if each[0] not in self._on_cards)
        priced = ((source, destination) for source, row in rows for destination, _ in filled_in(row))
        listed = (lane for lane in self._lane_rows if lane[0] not in self._on_cards)
        by_product = (lane for lane in self._goods.rates if lane[0] not in self._on_cards)
        return list(dict.fromkeys(chain(filter(self.has_own_price, chain(priced, listed)), by_product)))

    def open_lanes(self) -> list[Lane]:
        """All that have a price, sorted. It does not go through every pair of sites."""
        return sorted(chain(filter(self.is_open, self.card_lanes()), self._off_cards))

    @cached_property
    def _served_off_cards(self) -> dict[str, set[int]]:
        return {side: {lane[end] for lane in self._off_cards} for end, side in enumerate(SIDES)}

    def warnings(self) -> list[str]:
        """How many lanes are closed, and which sites and cards are of no use."""
        tables = self._tables
        if not self.cards and not tables.is_vast:
            # Nobody prices every pair of ports.
            closed = 0 if tables.is_timed and not (tables.sources or tables.destinations) else self._unpriced()
            return [f"{count_text(closed, 'lane')} closed: no price is given."] if closed else []
        warnings = [*self.misplaced(), *self._idle_cards()] if self.cards else []
        count = sum(map(self.is_open, self.card_lanes())) + len(self._off_cards)
        if tables.is_vast:
            # Nobody meant to price them all.
            return [*warnings, f"{count_text(count, 'lane')} priced; all other pairs of sites are closed."]
        closed = prod(tables.shape) - len(tables.depots) - count
        return warnings + [f"{count_text(closed, 'lane')} closed: no card or price covers them."] * bool(closed)

    def _unpriced(self) -> int:
        """With depots, a leg of the way that has no price at all is plainly not meant to be used."""
        tables, closed = self._tables, 0
        rows, columns = (
            (range(len(tables.sites(side))), range(len(tables.sites(side)), len(tables.side(side)))) for side in SIDES
        )
        listed = {*self._lane_rows, *self._goods.rates}
        own = [lane for lane in listed if not tables.unit_costs[lane[0]][lane[1]] and self.is_open(lane)]
        for down, across in product(rows, columns):
            idle = [lane for lane in tables.lanes_to_itself if lane[0] in down and lane[1] in across]
            count = sum(tables.unit_costs[row][across.start : across.stop].count("") for row in down)
            count -= sum(row in down and column in across for row, column in own)
            count -= sum(not tables.unit_costs[row][column] for row, column in idle)
            closed += count if count < len(down) * len(across) - len(idle) or not tables.depots else 0
        return closed

    def misplaced(self) -> list[str]:
        """Sentences on sites that lack distances, look swapped, or are out of every card's reach."""
        has_none = not self._tables.distances and not any(
            spot_of(self._tables, row) for row in self._tables.destinations
        )
        return (
            [self.missing_distances] if has_none and self.missing_distances else [*self._swapped(), *self.unreached()]
        )

    @cached_property
    def missing_distances(self) -> str:
        """What to do, where a destination is out of every card's reach for want of distances. Else empty."""
        tables, cards = self._tables, [card for card in self.cards if card.card.goes_by_distance]

        def lacks_them(at: int) -> bool:
            if self._distances.is_any_known_to(at) or self._is_reached(DESTINATIONS, at):
                return False
            return any(card.ladders(lane) for card in cards for lane in self._card_lanes_of(DESTINATIONS, at))

        needy = [at for at in range(len(tables.destinations)) if cards and self._goods.load_needed[at]]
        if not (names := [tables.destinations[at].name for at in needy if lacks_them(at)]):
            return ""
        where = "any destination" if len(names) == len(needy) > 1 else listed(names, 3)
        return (
            f"No distance is given to {where}, and {' and '.join(card.card.name for card in cards)} "
            f"{'go' if cards[1:] else 'goes'} by distance. Give the sites a Town, a Postcode or coordinates, "
            "or add a table of Distances, with sources down and destinations across."
        )

    def short_postcodes(self) -> list[str]:
        """Names the destinations that a card's row may hold, though it is passed over for their postcodes' length."""
        if not self.cards:
            return []
        addresses, ends = self.addresses, self.addresses.ends
        spans = addresses.chart.spans().union(*(card.scopes.spans() for card in self.cards))
        keys = {at: addresses.postcodes(at) for at, row in enumerate(ends) if spans and float(row.amount or "inf")}
        short = too_short_for(spans, chain.from_iterable(keys.values()))
        names = [
            f"{ends[at].name} ({ends[at].postcode})"
            for at, own in keys.items()
            if not short.isdisjoint(own) and not all(map(self.has_own_price, self._lanes_of(DESTINATIONS, at)))
        ]
        text = (
            f"Some rows of the cards or zones need more of a postcode than is given for {listed(names, 3)}, "
            "so other prices may hold there. Enter the whole postcode, and its country if it is abroad."
        )
        return [text] if names else []

    def unreached(self) -> list[str]:
        """A sentence for each of the first sites that have a quantity, and no open lane on one side."""
        found = []
        for table in SIDES:
            sites = (at for at, row in enumerate(self._tables.side(table)) if float(row.amount or "inf"))
            if table == DESTINATIONS and self._tables.demands:
                sites = (at for at in sites if at >= len(self._tables.destinations) or self._goods.load_needed[at])
            cut_off = (at for at in sites if not self._is_reached(table, at))
            first = list(islice(cut_off, MAX_SITES_NAMED + 1))
            found += self.why_unreached(table, first[:MAX_SITES_NAMED])
            found += [f"No card reaches some more {table.lower()}."] * (len(first) > MAX_SITES_NAMED)
        return list(dict.fromkeys(found))

    def why_unreached(self, table: str, sites: Iterable[int]) -> list[str]:
        """A sentence for each of these sites that has no open lane on this side. None without cards."""
        cut_off = (at for at in sites if self.cards and not self._is_reached(table, at))
        return [
            f"No card reaches {self._tables.site(table, at).name}: {self.why_closed(list(self._lanes_of(table, at)))}."
            for at in cut_off
        ]

    def why_closed(self, lanes: list[Lane]) -> str:
        """A clause on why no card prices one closed lane, or any of the lanes of one site."""
        named = [(card, lane) for card in self.cards for lane in lanes if card.ladders(lane)]
        if measured := [(lane, card.card.goes_by_sea) for card, lane in named if card.card.goes_by_distance]:
            return self._why_no_band(measured, "its shortest lane" if len(lanes) > 1 else "this lane")
        if named:
            return "the row that holds for it has no price"
        used = frozenset().union(*(card.card.fields_in_use for card in self.cards))
        is_one_place = len({destination for _, destination in lanes}) == 1
        if not is_one_place or not used & {"zone", "postcodes"}:
            return "no card has a row for its source" if is_one_place else "no card has a row for it"
        return self._why_no_row(lanes[0], used) + (" for this source" if "source" in used and len(lanes) == 1 else "")

    def _why_no_band(self, lanes: list[tuple[Lane, bool]], subject: str) -> str:
        """For lanes that a card would price by distance, each with whether that card goes by sea."""
        distances = (self._distances.of(lane, by_sea=by_sea) for lane, by_sea in lanes)
        if known := [each for each in distances if each is not None]:
            return f"{subject} is {quantity_text(min(known))} {self._distances.unit}, for which no card has a price"
        if all(by_sea for _, by_sea in lanes):
            return "no distance is given, and a card that goes by sea only joins sites at ports"
        return "no distance is given, and none follows from coordinates"

    def _why_no_row(self, lane: Lane, used: frozenset[str]) -> str:
        zones = (self.addresses.zone(card.card.name, lane) for card in self.cards)
        by_postcode = "postcodes" in used or bool(self._tables.zones)
        place = {"zone": next(filter(None, zones), "")} if "zone" in used else {}
        place |= {"postcode": self.addresses.ends[lane[1]].postcode} if by_postcode else {}
        if given := [f'{what} "{text}"' for what, text in place.items() if text]:
            advice = self._advice_on_countries(place.get("postcode", "")) if "postcodes" in used else ""
            return f"no card has the {' or '.join(given)}{advice}"
        return f"it has no {' and no '.join(place)}"

    def _advice_on_countries(self, postcode: str) -> str:
        country = split_country(postcode)[0]
        on_cards = (row[_POSTCODES] for card in self.cards for row in card.card.rows)
        if not country or self.addresses.is_one_country or any(split_country(text)[0] for text in on_cards):
            return ""
        return f" (for several countries, a card's postcodes begin with theirs: {country}-)"

    def _lanes_of(self, table: str, at: int) -> Iterator[Lane]:
        others = range(len(self._tables.side(DESTINATIONS if table == SOURCES else SOURCES)))
        lanes = ((at, other) if table == SOURCES else (other, at) for other in others)
        return filterfalse(self._tables.is_to_itself, lanes)

    def _card_lanes_of(self, table: str, at: int) -> Iterator[Lane]:
        if table == SOURCES:
            return self._lanes_of(table, at) if at in self._on_cards else iter(())
        return filterfalse(self._tables.is_to_itself, ((source, at) for source in self._on_cards))

    def _is_reached(self, table: str, at: int) -> bool:
        return at in self._served_off_cards[table] or any(map(self.is_open, self._card_lanes_of(table, at)))

    def _idle_cards(self) -> Iterator[str]:
        for card in self.cards:
            if not any(not self.has_own_price(lane) and card.matches(lane) for lane in self.card_lanes()):
                is_replaced = any(map(card.matches, self.card_lanes()))
                why = ": they all have prices of their own, which replace it" if is_replaced else ""
                yield f"The card {card.card.name} prices no lane{why}."

    def _swapped(self) -> Iterator[str]:
        if any(card.card.goes_by_distance for card in self.cards):
            in_use = sites_placed_by_coordinates(self._tables)
            for table, rows in swapped_sites(self._tables).items():
                if names := [self._tables.sites(table)[at].name for at in rows if (table, at) in in_use]:
                    yield f"Latitude and longitude look swapped for {listed(names, MAX_SITES_NAMED)}."
