"""Find the cards that say that they go by sea."""

import re

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.model import CARD
from sfctp_gui.files.mapping.words import all_words
from sfctp_gui.inputs.card import NAUTICAL_MILES, SEA
from sfctp_gui.text.shortening import listed

# A carrier may be called North Sea Haulage.
_BY_SEA = re.compile(
    r"\b(sea|ocean) ?(freight|rates?|tariffs?|distances?|miles|transport|shipping|legs?|card)\b|^(sea|ocean)$"
    r"|\b(by (sea|ship|vessel)|(short|deep) ?sea|mode sea|maritim\w*|nautical|see(fracht|meile|weg|tarif)\w*)\b"
)


def settle_sea_cards(draft: Draft) -> None:
    """Ask whether cards that seem to go by sea do. Beside a table of distances shared with roads, no is assumed."""
    cards, at_sea = draft.tables.cards, _speaking_of_the_sea(draft)
    by_distance = [at for at, card in enumerate(cards) if card.goes_by_distance and not card.goes_by_sea]
    found = [at for at in by_distance if cards[at].name in at_sea]
    default = "no" if draft.tables.distances and len(found) < len(by_distance) else "yes"
    if not found and (draft.inquiry.answers.get("by-sea") == "yes" or are_headed_as_ports(draft)):
        # A road factor, or a table, shows what the planner has in mind.
        found, default = by_distance, "no" * bool(draft.tables.road_factor or draft.tables.distances)
    if found:
        text = f"Does {listed([cards[at].name for at in found])} go by sea, so that its distances are between ports?"
        for at in found if draft.inquiry.ask("by-sea", text, default=default) == "yes" else ():
            draft.tables = draft.tables.with_card(at, way=SEA)


def _speaking_of_the_sea(draft: Draft) -> set[str]:
    """The names of the file's cards whose words say so, or that go by nautical miles."""
    said, tables = set[str](), draft.tables
    for table in (each for each in draft.mapping.tables_for(CARD) if not each.is_own):
        texts = (*table.titles, table.extent.sheet, *(each.label for each in table.fields))
        if any(_BY_SEA.search(all_words(text)) for text in texts):
            said.update(draft.cards_of.get(str(table), ()))
    new = {name for names in draft.cards_of.values() for name in names}
    nautical = {card.name for card in tables.cards if (card.distance_unit or tables.distance_unit) == NAUTICAL_MILES}
    return said | (new & nautical)


def are_headed_as_ports(draft: Draft) -> bool:
    """Whether the destinations are headed as ports, which hauliers serve as well."""
    fields = draft.mapping.fields_for(["destinations"], "name", "town")
    return not draft.is_own and any(
        re.search(r"\b(ports?|pod|(un ?)?locode|hafen)\b", all_words(each.label)) for each in fields
    )
