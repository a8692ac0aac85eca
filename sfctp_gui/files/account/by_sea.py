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
    """One table of distances cannot be both for roads and for the sea, so beside it the planner must say so."""
    said, cards = set[str](), draft.tables.cards
    for table in (each for each in draft.mapping.tables_for(CARD) if not each.is_own):
        texts = (*table.titles, table.extent.sheet, *(each.label for each in table.fields))
        if any(_BY_SEA.search(all_words(text)) for text in texts):
            said.update(draft.cards_of.get(str(table), ()))
    new = {name for names in draft.cards_of.values() for name in names}
    by_distance = {at: card for at, card in enumerate(cards) if card.goes_by_distance and not card.goes_by_sea}
    found = [
        at
        for at, card in by_distance.items()
        if card.name in said
        or (card.name in new and (card.distance_unit or draft.tables.distance_unit) == NAUTICAL_MILES)
    ]
    default = "no" if draft.tables.distances and len(found) < len(by_distance) else "yes"
    if not found and (draft.inquiry.answers.get("by-sea") == "yes" or are_headed_as_ports(draft)):
        # A road factor, or a table, shows what the planner has in mind.
        found, default = list(by_distance), "no" * bool(draft.tables.road_factor or draft.tables.distances)
    if found:
        text = f"Does {listed([cards[at].name for at in found])} go by sea, so that its distances are between ports?"
        for at in found if draft.inquiry.ask("by-sea", text, default=default) == "yes" else ():
            draft.tables = draft.tables.with_card(at, way=SEA)


def are_headed_as_ports(draft: Draft) -> bool:
    """Whether the destinations are headed as ports, which hauliers serve as well."""
    fields = (each for table in draft.mapping.tables_for("destinations") for each in table.fields_for("name", "town"))
    return not draft.is_own and any(
        re.search(r"\b(ports?|pod|(un ?)?locode|hafen)\b", all_words(each.label)) for each in fields
    )
