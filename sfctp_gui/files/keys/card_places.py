"""Settle what a card's rows go by, and which columns of the sites answer to them."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from sfctp_gui.files.keys.lost_zeros import lengths_in_ranges, lengths_shown, padded
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import CARD, SITE_LISTS, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.places import KEY
from sfctp_gui.files.mapping.role_names import SKIP, TOWN_ROLES
from sfctp_gui.inputs.postcode_lists import read_spans
from sfctp_gui.inputs.postcodes import NO_STYLE, Span, split_country, zone_key
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.shortening import listed

_WITH_COUNTRY = re.compile(r"[A-Za-z]{1,3}[- ]?\d+")


def _with(table: MappedTable, field: Field, texts: Sequence[str], role: str = "") -> MappedTable:
    return table.swapping({field: replace(field, role=role or field.role).giving(texts)})


def settle_places(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables) -> None:
    """Write the postcodes and zones of cards, zone charts and sites alike, so that they can be matched."""

    def change(roles: Sequence[str], step: Callable[[MappedTable], MappedTable]) -> None:
        mapping.change(roles, lambda table: table if table.is_own else step(table))

    places = _Places(book, mapping, inquiry, into)
    change([CARD, "zones", *SITE_LISTS, "places"], places.with_whole_numbers)
    change([CARD, "zones"], places.with_one_column_of_postcodes)
    change([CARD], places.without_carrier_in_keys)
    change([*SITE_LISTS, "places"], places.with_whole_postcodes)
    change([CARD, "zones"], places.with_countries)
    change(["destinations", "depots"], places.with_zones_that_cards_use)
    change([CARD], places.by_zone_or_by_postcode)


def _joined(countries: Sequence[str], texts: Sequence[str]) -> list[str]:
    """Each part of a list of postcodes gets its country. An empty one stands for the whole country."""
    return [
        ", ".join(f"{country}-{part.strip()}".rstrip("-") for part in text.split(","))
        if country and not split_country(text)[0]
        else text
        for country, text in zip(countries, texts, strict=True)
    ]


class _Places:
    def __init__(self, book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables) -> None:
        self._book, self._mapping, self._inquiry, self._into = book, mapping, inquiry, into

    def _texts(self, role: str, *tables: str) -> set[str]:
        fields = (each for table in self._mapping.tables_for(*tables) for each in table.fields_for(role))
        return {text for each in fields for text in each.texts(self._book)} - {""}

    def _of_destinations(self, role: str) -> set[str]:
        own = {getattr(row, role) for row in self._into.destinations} - {""}
        return own | self._texts(role, "destinations", "places")

    def _countries(self, table: MappedTable) -> list[str]:
        return field.texts(self._book) if (field := table.first("country")) else [""] * table.length

    def with_whole_numbers(self, table: MappedTable) -> MappedTable:
        """Programs that take postcodes for numbers write 28195.0."""
        for field in table.fields_for("postcode", "postcode-from", "postcode-to"):
            texts = field.texts(self._book)
            if (whole := [re.sub(r"^(\d+)\.0$", r"\1", text) for text in texts]) != texts:
                table = _with(table, field, whole)
        return table

    def with_one_column_of_postcodes(self, table: MappedTable) -> MappedTable:
        first, last = table.first("postcode-from") or table.first("postcode"), table.first("postcode-to")
        if first and last and self._are_of_sources(first) and "source" not in table.roles:
            return table.with_roles({first: "source", last: "postcode"})
        if first and last:
            ranges = []
            for low, high in zip(*self._with_zeros(table, [first, last]), strict=True):
                low = low.zfill(len(high)) if low.isdecimal() and high.isdecimal() else low
                ranges.append(f"{low} - {high}" if low and high and low != high else low or high)
            return _with(table, first, ranges, "postcode")
        if (alone := table.first("postcode-from")) and not last:
            self._inquiry.refuse(
                alone.place, "These postcodes start ranges, but no column says where they end. Add one."
            )
        if (field := first or last) is None:
            return table
        return _with(table, field, self._with_zeros(table, [field])[0], "postcode")

    def _with_zeros(self, table: MappedTable, fields: list[Field]) -> list[list[str]]:
        """A short number on a card may also be a prefix. Among ranges, it is none where it lacks only one digit."""
        book, countries = self._book, self._countries(table)
        sure = padded(book, fields, countries, 1) if fields[1:] else [fields[0].texts(book)]
        likely = padded(book, fields, countries, 2)
        whole = lengths_shown(split_country(text)[1] for text in self._of_destinations("postcode"))
        if fields[1:] and likely == [each.texts(book) for each in fields] and min(whole, default=0) > 4:
            # Every range may have lost its zero.
            likely = padded(book, fields, countries, 1, whole)
        # The start of a range is as long as its end.
        return sure if likely[-1] == sure[-1] or not self._lost_zeros(fields[-1], likely[-1]) else likely

    def _lost_zeros(self, field: Field, meant: list[str]) -> bool:
        texts = field.texts(self._book)
        at = max(range(len(texts)), key=lambda each: len(meant[each]) - len(texts[each]))
        text = f"{field.place_of(at)}: Excel drops a number's leading zeros. Is {texts[at]} meant as {meant[at]}?"
        return self._inquiry.ask("postcode-zeros", text, field.cells) != "no"

    def _are_of_sources(self, field: Field) -> bool:
        """`From ZIP` beside `To ZIP` may start a lane, and no range."""
        known = self._texts("postcode", "sources") | {row.postcode for row in self._into.sources}
        return set(field.texts(self._book)) <= known - {""} and name_key(field.label).startswith("from")

    def without_carrier_in_keys(self, table: MappedTable) -> MappedTable:
        """A key tells rows apart by itself, so other columns of zones and countries only describe it."""
        for field in table.fields_for("zone"):
            keys = [KEY.fullmatch(text) for text in field.texts(self._book)]
            carriers = {key["carrier"] for key in keys if key}
            if len(carriers) == 1 and 2 * sum(map(bool, keys)) > len(keys) and zone_key(f"{min(carriers)} x") != "x":
                start = re.compile(rf"^{re.escape(min(carriers))}[-_ ]+")
                zones = [re.sub("-+", "-", start.sub("", text)) for text in field.texts(self._book)]
                others = [each for each in table.fields_for("zone", "postcode", "country") if each is not field]
                table = _with(table, field, zones).with_roles(dict.fromkeys(others, SKIP))
                return replace(table, name=carriers.pop())
        return table

    def with_whole_postcodes(self, table: MappedTable) -> MappedTable:
        if (field := table.first("postcode")) is None:
            return table
        countries, whole = self._countries(table), self._padded(table, field)
        if len(set(countries) - {""}) > 1 or max(map(len, countries), default=0) <= 3:
            whole = [text and joined for text, joined in zip(whole, _joined(countries, whole), strict=True)]
        return _with(table, field, whole)

    def _padded(self, table: MappedTable, field: Field) -> list[str]:
        on_cards = self._texts("postcode", CARD, "zones") | {row.postcodes for row in self._into.zones}
        on_cards |= {scope[3] for card in self._into.cards for scope in card.scopes if scope}
        known = lengths_in_ranges(on_cards) | lengths_shown(row.postcode for row in self._into.destinations)
        countries, texts = self._countries(table), field.texts(self._book)
        (whole,) = padded(self._book, [field], countries, 2, known)
        if short := [at for at, text in enumerate(texts) if text != whole[at]]:
            example = f"{texts[short[0]]} was read as {whole[short[0]]}"
            self._inquiry.note(f"{field.place_of(short[0])}: {example}, as Excel drops the leading zeros of a number.")
        elif not known and table.role != "sources" and {len(text) for text in texts if text} == {4}:
            (longer,) = padded(self._book, [field], countries, 1, [5])
            is_in_doubt = longer != texts and _are_all_under_zero(longer, on_cards)
            return longer if is_in_doubt and self._lost_zeros(field, longer) else whole
        return whole

    def with_countries(self, table: MappedTable) -> MappedTable:
        countries = self._countries(table)
        if not any(countries):
            return table
        if field := table.first("postcode"):
            is_abroad = any(split_country(text)[0] for text in self._of_destinations("postcode"))
            if is_abroad or len(set(countries)) > 1:
                table = _with(table, field, _joined(countries, field.texts(self._book)))
        if field := table.first("zone"):
            zones = field.texts(self._book)
            if table.role == CARD and len(set(zip(countries, zones, strict=True))) > len(set(zones)):
                table = _with(table, field, _joined(countries, zones))
        elif not table.first("postcode"):
            table = table.with_roles({table.fields_for("country")[0]: "zone"})
        return table

    def _zones_on_cards(self) -> set[str]:
        fields = [each for table in self._mapping.tables_for(CARD) for each in table.fields]
        zones = self._texts("zone", CARD) | {each.slab for each in fields if each.heads == "zone"}
        zones |= {scope[2] for card in self._into.cards for scope in card.scopes if scope}
        return set(map(zone_key, zones - {""}))

    def with_zones_that_cards_use(self, table: MappedTable) -> MappedTable:
        """The column that holds the cards' zones is the zone, whatever it is called."""
        if not (zones := self._zones_on_cards()):
            return table

        def fit(texts: Sequence[str]) -> int:
            return sum(zone_key(text) in zones for text in texts)

        named = table.fields_for("zone")
        others = [each for each in table.open_fields("", "country", *TOWN_ROLES) if _may_hold_zones(self._book, each)]
        fitting = [each for each in named if each.is_chosen] or [
            each for each in named + others if fit(each.texts(self._book))
        ]
        fitting = [each for each in fitting if "zone" in name_key(each.label)] or fitting
        if len({tuple(each.texts(self._book)) for each in fitting}) > 1:
            text = (
                f"{fitting[0].place}: {listed([each.title for each in fitting])} could each hold the cards' zones, and "
                f"a destination has one. (For zones that differ by carrier, add a table of Card, Postcodes and Zone.) "
                f'Is it "{fitting[0].title}"?'
            )
            self._inquiry.ask_column(fitting[0], text, {"zone": "Yes, for every card", SKIP: "No"})
        if fitting:
            return table.with_roles(dict.fromkeys(named, SKIP) | {fitting[0]: "zone"})
        if named and fit(joined := _joined(self._countries(table), named[0].texts(self._book))):
            return _with(table, named[0], joined)
        return table

    def by_zone_or_by_postcode(self, table: MappedTable) -> MappedTable:
        zones, postcodes = table.first("zone"), table.first("postcode")
        has_postcodes = bool(self._of_destinations("postcode"))
        if zones and postcodes:
            return table.with_roles({zones if has_postcodes or not self._of_destinations("zone") else postcodes: SKIP})
        is_charted = self._mapping.tables_for("zones") or self._into.zones
        if not zones or not has_postcodes or is_charted or zones.is_chosen:
            return table
        texts, known = set(zones.texts(self._book)) - {""}, set(map(zone_key, self._of_destinations("zone")))
        if any(zone_key(form) in known for text in texts for form in (text, f"{table.name} {text}")):
            return table
        if 2 * sum(map(bool, map(_WITH_COUNTRY.fullmatch, texts))) > len(texts):
            if table.name or any(split_country(text)[0] for text in self._of_destinations("postcode")):
                self._inquiry.note(f'{zones.place}: "{zones.title}" was read as a country and the start of a postcode.')
                return table.with_roles({zones: "postcode"})
        elif all(map(str.isdecimal, texts)) and not known:
            text = f'{zones.place}: the destinations have postcodes, but no zones. What does "{zones.title}" hold?'
            self._inquiry.ask_column(zones, text, {"postcode": "The first digits of postcodes", "zone": "Zones"})
        return table


def _may_hold_zones(book: Book, field: Field) -> bool:
    return "zone" in name_key(field.label) or not any(text[:1].isdecimal() for text in field.texts(book))


def _are_all_under_zero(postcodes: list[str], on_cards: set[str]) -> bool:
    """Whether the cards have a prefix that begins with 0 for each of them."""
    spans: list[Span] = []
    for text in on_cards:
        with suppress(ValueError):
            spans += [span for span in read_spans(text, NO_STYLE) if span.low.startswith("0")]
    return all(any(span.holds(code) for span in spans) for code in set(postcodes) - {""})
