"""Which names the file's lanes start and end at, before it is known which of them are depots."""

from typing import NamedTuple

from sfctp_gui.files.apply.distances import lists_only_distances
from sfctp_gui.files.apply.draft import Draft
from sfctp_gui.files.mapping.model import ACROSS, CARD, DOWN, LANE_PRICES, Book, Field, MappedTable, Mapping, Place
from sfctp_gui.files.mapping.vocabulary import may_be_total, names_depot
from sfctp_gui.inputs.tables import name_key


class Mention(NamedTuple):
    """A name as it is first written. `is_depot` if it, or its column's heading, says so."""

    name: str
    field: Field
    is_depot: bool

    def place(self, book: Book) -> Place:
        return self.field.place_of(self.field.texts(book).index(self.name))


class LaneEnds(NamedTuple):
    """By their keys. `direct` are the ends that some source has a lane to."""

    starts: dict[str, Mention]
    ends: dict[str, Mention]
    direct: set[str]


def priced_lanes(draft: Draft, mapping: Mapping) -> list[MappedTable]:
    has_cards = bool(draft.tables.cards or mapping.tables_for(CARD))
    tables = mapping.tables_for(*LANE_PRICES) or mapping.tables_for(*([] if has_cards else ["distances"]))
    return [each for each in tables if not (has_cards and lists_only_distances(each))]


def lane_ends(draft: Draft, tables: list[MappedTable], sources: set[str], destinations: set[str]) -> LaneEnds:
    """`sources` may still hold depots."""
    found = LaneEnds({}, {}, set())
    sides = {table: [_mentions(draft, table, role) for role in _roles(table)] for table in tables}
    # A matrix that leads to destinations shows which way it runs. Others end where those start.
    for is_outward in (True, False):
        for table, (first, second) in sides.items():
            if is_outward != (not destinations.isdisjoint(first | second)):
                continue
            if table.is_matrix and _is_turned(table, first, second, sources, destinations, found):
                first, second = second, first
            found.starts.update(first | found.starts)
            found.ends.update(second | found.ends)
            sides[table] = [first, second]
    plants = sources - found.ends.keys()
    for table, (first, second) in sides.items() if not found.starts.keys().isdisjoint(found.ends) else ():
        found.direct.update(_direct(draft, table, first, second, plants))
    return found


def _roles(table: MappedTable) -> tuple[str, str]:
    return (DOWN, ACROSS) if table.is_matrix else ("source", "destination")


def _mentions(draft: Draft, table: MappedTable, role: str) -> dict[str, Mention]:
    found: dict[str, Mention] = {}
    for field in table.fields_for(role):
        for text in field.distinct_texts(draft.book):
            if text and not may_be_total(text):
                mention = Mention(text, field, names_depot(text) or names_depot(field.label))
                found.setdefault(name_key(text), mention)
    return found


def _is_turned(
    table: MappedTable,
    down: dict[str, Mention],
    across: dict[str, Mention],
    sources: set[str],
    destinations: set[str],
    found: LaneEnds,
) -> bool:
    def like_ends(side: dict[str, Mention]) -> tuple[float, ...]:
        passing = sum(key in found.starts or key not in sources for key in side) / max(len(side), 1)
        return (
            len(destinations & side.keys()) - len(sources & side.keys()) * is_outward,
            passing,
            any(each.is_depot for each in side.values()),
        )

    is_outward = not destinations.isdisjoint(down | across)
    first, second = like_ends(down), like_ends(across)
    return first > second if first != second else table.rows_are == "destinations"


def _direct(
    draft: Draft, table: MappedTable, first: dict[str, Mention], second: dict[str, Mention], plants: set[str]
) -> set[str]:
    if table.is_matrix:
        return set() if plants.isdisjoint(first) else set(second)
    columns: list[Field] = [each for role in _roles(table) for each in table.fields_for(role)[:1]]
    pairs = set(zip(*(each.texts(draft.book) for each in columns), strict=True)) if len(columns) == 2 else set()
    return {name_key(end) for start, end in pairs if name_key(start) in plants}
