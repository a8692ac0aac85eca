"""Call a card by its carrier, where a title over it names one."""

import re
from collections import Counter

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.model import MappedTable
from sfctp_gui.files.mapping.vocabulary import speaks_of_prices
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.measures.card_grid import CardGrid
from sfctp_gui.inputs.tables import name_key

_TRADE = (
    r"transport(?:e|es|s|ation|i)?|spedition|logisti(?:cs|k|que|ca)|haulage|trucking|freight|cargo|forwarding|carriers"
    r"|gmbh|ag|kg|ltd|limited|inc|llc|plc|bv|sarl|srl|spa"
)
_NAME = r"[^\W\d_][\w.'&-]*(?: (?:& )?[^\W\d_][\w.'&-]*){0,2}?"
_FORMS = (
    rf"(?:carrier|haulier|forwarder|spediteur|frachtführer) ?: ?(?P<name>{_NAME})(?: (?:{_TRADE})\b.*| [-–|].*|,.*|$)",
    rf"(?:spedition|transportes?|transports) (?P<name>{_NAME})(?: (?:{_TRADE})\b.*| [-–|].*|[,:].*|$)",
    rf"(?P<name>{_NAME}) (?:{_TRADE})\b\.?(?: (?:{_TRADE}|&|co)\.?)*(?: [-–|].*|[,:].*|$)",
)
_KINDS = (
    r"\b(road|air|sea|ocean|rail|domestic|international|national|in|out)(bound)?\b|\b(per|ftl|ltl|truck|groupage)\b"
)


def name_by_carriers(draft: Draft, grids: dict[CardGrid, MappedTable]) -> None:
    """Rename the cards. Two of one carrier keep their sheets' names, as does one that is open under it."""
    known = {name_key(card.name) for card in draft.tables.cards}
    found = {grid: _carrier_over(draft, table) for grid, table in grids.items() if grid.name == table.extent.sheet}
    counts = Counter(map(name_key, [*found.values(), *(grid.name for grid in grids)]))
    for grid, name in found.items():
        is_known_by_sheet = name_key(grid.name) in known and name_key(name) not in known
        if name and counts[name_key(name)] == 1 and not is_known_by_sheet:
            draft.sheet_names[name], grid.name = grid.name, name


def _carrier_over(draft: Draft, table: MappedTable) -> str:
    sheet = draft.book[table.extent.sheet]
    for cells in sheet.rows[: min(table.extent.rows[0], 10)]:
        text = " ".join(dict.fromkeys(each for each in cells if isinstance(each, str)))
        for found in filter(None, (re.fullmatch(form, text, re.IGNORECASE) for form in _FORMS)):
            if found["name"][0].isupper() and not speaks_of_prices(found["name"]) and not says(_KINDS, found["name"]):
                return found["name"]
    return ""
