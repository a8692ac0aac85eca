"""Put a file's charts of zones into the tables."""

from sfctp_gui.files.apply.card_rows import card_sources
from sfctp_gui.files.apply.cards import carrier_in
from sfctp_gui.files.apply.draft import Draft
from sfctp_gui.files.mapping.model import Cells, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.vocabulary import all_words
from sfctp_gui.inputs.rows import ZoneRow
from sfctp_gui.inputs.tables import ZONES, name_key


def read_zones(draft: Draft, mapping: Mapping) -> None:
    tables = mapping.tables_for("zones")
    if tables:
        draft.tables = draft.tables.with_values(
            zones=[row for row in draft.tables.zones if row.card and not tables[0].is_own]
        )
    for table in tables:
        by_source: list[Field | None] = [each for each in table.fields_for("zone") if each.heads]
        for zones in by_source or [draft.only(table, "zone")]:
            _read_zones(draft, table, zones)


def _read_zones(draft: Draft, table: MappedTable, of_zones: Field | None) -> None:
    source = draft.only(table, "source")
    is_for_one_source = bool(of_zones and of_zones.heads)
    if of_zones and is_for_one_source:
        heading = Cells.at(of_zones.heading or of_zones.place_of(0))
        source = Field("source", heading, given=(of_zones.slab,) * table.length)
    fields = [table.first("card") or table.first("offer"), source, draft.only(table, "postcode"), of_zones]
    if not table.is_own and not (fields[2] and fields[3]):
        draft.lacks(table, "zone" if fields[2] else "postcode")
        return
    cards, names, postcodes, zones = (each.texts(draft.book) if each else [""] * table.length for each in fields)
    places = [(fields[1] or table.fields[0]).place_of(at) for at in range(table.length)]
    sources = card_sources(draft, names, places)
    if not fields[0] and not table.is_own:
        cards = [_card_named_by(draft, table)] * table.length
    kept = [at for at, name in enumerate(sources) if name is not None and (zones[at] or not is_for_one_source)]
    rows = [ZoneRow(cards[at], sources[at] or "", postcodes[at], zones[at]) for at in kept]
    earlier = [row for row in draft.tables.zones if row.card not in set(cards) or draft.row_origins.get(ZONES)]
    draft.tables = draft.tables.with_values(zones=earlier)
    draft.add_rows(ZONES, rows, ((fields, at) for at in kept))


def _card_named_by(draft: Draft, table: MappedTable) -> str:
    """Zones are one carrier's if they stand on its card's sheet or under its name, or came with its card."""
    cards, titles = draft.tables.cards, f" {all_words(' '.join(table.titles))} "
    stems = {card.name: carrier_in(card.name) for card in cards}
    named = [name for name, stem in stems.items() if stem and f" {stem} " in titles]
    new = [card.name for card in cards if name_key(card.name) in draft.new_cards]
    return "" if len(cards) < 2 else named[0] if len(named) == 1 else new[0] if len(new) == 1 else ""
