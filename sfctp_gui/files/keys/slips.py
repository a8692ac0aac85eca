"""Ask about names that would become sites of their own, and may only be misspelt."""

import re
from collections import Counter
from dataclasses import replace

from sfctp_gui.files.mapping.cells import Book, Cells
from sfctp_gui.files.mapping.inquiry import MAX_QUESTIONS, Inquiry
from sfctp_gui.files.mapping.model import PRICE_TABLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import IN_PERIOD
from sfctp_gui.inputs.lane_faults import near_match
from sfctp_gui.inputs.tables import name_key


def without_slips(book: Book, names: Field, amounts: dict[str, float | None], inquiry: Inquiry) -> Field:
    """With no list of sites to check it by, a misspelt name would become a site with the same amount over again."""
    counts = Counter(names.texts(book))
    most = max(counts.values(), default=0)
    rivals = {}
    for name in [name for name, count in counts.items() if name and 2 * count <= most][:MAX_QUESTIONS]:
        key = name_key(name)
        rivals[name] = [
            other
            for other, count in counts.items()
            if count > counts[name] and name_key(other) != key and amounts.get(name_key(other)) == amounts.get(key)
        ]
    return _as_meant(book, names, rivals, inquiry)


def lines_without_slips(book: Book, mapping: Mapping, inquiry: Inquiry, table: MappedTable) -> MappedTable:
    """A misspelt plant would keep its row's stock to itself, with no lane to ship it on, and a destination go without
    in one period. A card may be for any.
    """
    is_of_lines = table in mapping.by_product("sources") or IN_PERIOD in table.roles
    if table.is_own or not is_of_lines or (names := table.first("name")) is None:
        return table
    if not all(table.role.removesuffix("s") in each.roles for each in mapping.tables_for(*PRICE_TABLES)):
        return table
    known, texts = mapping.names(book, *PRICE_TABLES), list(filter(None, names.distinct_texts(book)))
    priced = [name for name in texts if name_key(name) in known]
    idle = [name for name in texts if name_key(name) not in known][:MAX_QUESTIONS]
    rivals = dict.fromkeys(idle, priced)
    return table.swapping({names: _as_meant(book, names, rivals, inquiry)})


def _as_meant(book: Book, names: Field, rivals: dict[str, list[str]], inquiry: Inquiry) -> Field:
    """`rivals` has, for each doubtful name, those that it may stand for."""
    texts, meant = names.texts(book), {}
    for name, others in rivals.items():
        if close := near_match(name, [other for other in others if _marks(other) == _marks(name)]):
            place = names.place_of(texts.index(name))
            text, options = (
                f'{place}: is "{name}" the same as "{close}"?',
                {close: "Yes", "-": "No, it is another site"},
            )
            answer = inquiry.ask(f"name:{name_key(name)}", text, Cells.at(place), options, subject=name)
            meant[name] = name if answer == "-" else close
    return replace(names, given=tuple(map(meant.get, texts, texts))) if meant else names


def _marks(name: str) -> list[str]:
    """What tells Plant 7 from Plant 8, and Plant A from Plant B."""
    return re.findall(r"\d+|\b[A-Z]\b", name)
