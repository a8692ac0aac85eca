"""Put a file's charts of zones into the tables."""

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.cells import Cells
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.words import all_words
from sfctp_gui.files.measures.card_rows import card_sources
from sfctp_gui.files.measures.cards import carrier_in
from sfctp_gui.inputs.rows import ZoneRow
from sfctp_gui.inputs.table_names import ZONES
from sfctp_gui.inputs.tables import name_key


def read_zones(draft: Draft) -> None:
    """Fill Zones. The file's charts replace the zones for every card, and those of the cards that they name."""
    tables = draft.mapping.tables_for("zones")
    if tables:
        draft.tables = draft.tables.with_values(
            zones=[row for row in draft.tables.zones if row.card and not tables[0].is_own]
        )
    for table in tables:
        by_source: list[Field | None] = [each for each in table.fields_for("zone") if each.heads]
        for zones in by_source or [draft.only(table, "zone")]:
            _read_zones(draft, table, zones)


def _read_zones(draft: Draft, table: MappedTable, of_zones: Field | None) -> None:
    source, is_for_one_source = draft.only(table, "source"), bool(of_zones and of_zones.heads)
    if of_zones and is_for_one_source:
        source = Field(
            "source", Cells.at(of_zones.heading or of_zones.place_of(0)), given=(of_zones.slab,) * table.length
        )
    fields = [table.first("card", "offer"), source, draft.only(table, "postcode"), of_zones]
    if not table.is_own and None in fields[2:]:
        draft.lacks(table, "zone" if fields[2] else "postcode")
        return
    cards, names, postcodes, zones = (each.texts(draft.book) if each else [""] * table.length for each in fields)
    sources = card_sources(draft, names, list(map((source or table.fields[0]).place_of, range(table.length))))
    if not fields[0] and not table.is_own:
        cards = [_card_named_by(draft, table)] * table.length
    kept = [at for at, name in enumerate(sources) if name is not None and (zones[at] or not is_for_one_source)]
    _put(draft, {at: ZoneRow(cards[at], sources[at] or "", postcodes[at], zones[at]) for at in kept}, fields)


def _put(draft: Draft, rows: dict[int, ZoneRow], fields: list[Field | None]) -> None:
    replaced = set() if draft.row_origins.get(ZONES) else {row.card for row in rows.values()}
    draft.put_values(zones=[row for row in draft.tables.zones if row.card not in replaced])
    draft.add_rows(ZONES, rows.values(), ((fields, at) for at in rows))


def _card_named_by(draft: Draft, table: MappedTable) -> str:
    """Zones are one carrier's if they stand on its card's sheet or under its name, or came with its card."""
    cards, titles = draft.tables.cards, f" {all_words(' '.join(table.titles))} "
    stems = {card.name: map(carrier_in, (card.name, draft.sheet_names.get(card.name, ""))) for card in cards}
    named = [name for name, own in stems.items() if any(stem and f" {stem} " in titles for stem in own)]
    new = [card.name for card in cards if name_key(card.name) in draft.new_cards]
    return "" if len(cards) < 2 else named[0] if len(named) == 1 else new[0] if len(new) == 1 else ""
