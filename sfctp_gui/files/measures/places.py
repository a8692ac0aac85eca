"""Read where the sites are: their zones, postcodes and coordinates."""

import re
from collections.abc import Sequence

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.keys.names import finder
from sfctp_gui.files.keys.towns import goes_by_distance, town_role
from sfctp_gui.files.mapping.model import SITE_ROLES, Field, MappedTable
from sfctp_gui.files.mapping.places import read_degrees
from sfctp_gui.files.mapping.role_names import TOWN_ROLES
from sfctp_gui.files.mapping.vocabulary import column_role, title_role
from sfctp_gui.files.number_reader import is_dash
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.rows import PLACE_FIELDS
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS, LISTS_OF_SITES, SOURCES, column_at
from sfctp_gui.inputs.tables import name_key

_DEGREES = ("latitude", "longitude")


def place_column(draft: Draft, table: MappedTable, name: str) -> tuple[Field | None, list[str]]:
    """For one of `PLACE_FIELDS`, the field that gives it and its cells."""
    field = table.first(name) or _named_by(draft, table, name)
    if field is None and name in _DEGREES and (field := table.first("coordinates")):
        pairs = [re.split(r"; ?|, |,(?=-?\d+\.)| (?=-?\d+[.°])", text.strip("()")) for text in field.texts(draft.book)]
        return field, [read_degrees(pair[_DEGREES.index(name)] if len(pair) == 2 else " ".join(pair)) for pair in pairs]
    if field is None:
        return None, [""] * table.length
    texts = list(map(read_degrees, field.values(draft.book))) if name in _DEGREES else field.texts(draft.book)
    return field, ["" if is_dash(text) and not table.is_own else text for text in texts]


def _named_by(draft: Draft, table: MappedTable, name: str) -> Field | None:
    """The column of postcodes, towns or states that also serves as the sites' names or zones, if one does."""
    if name == "postcode":
        return next((each for each in table.fields_for("name") if column_role(each.label) == name), None)
    if name in TOWN_ROLES and goes_by_distance(draft.mapping, draft.tables):
        return next((each for each in table.fields_for("name", "zone") if town_role(each.label) == name), None)
    return None


def _kinds(draft: Draft, table: MappedTable) -> Sequence[str]:
    """Plants and customers may both be numbered from 1, each with a list of addresses that its title names."""
    lists = draft.mapping.tables_for("places")
    said = {each: title_role(each.extent.sheet) for each in lists}
    others = [each for each in lists if {said[each], said[table]} == set(SITE_ROLES)]
    if not any(each.keys(draft.book, "name") & table.keys(draft.book, "name") for each in others):
        return LISTS_OF_SITES
    return (SOURCES, DEPOTS) if said[table] == "sources" else (DESTINATIONS,)


def read_places(draft: Draft) -> None:
    """Give the sites the addresses in lists that only say where sites are."""
    for table in draft.mapping.tables_for("places"):
        if (names := table.first("name")) is None:
            draft.lacks(table, "name")
            continue
        columns = {name: place_column(draft, table, name) for name in PLACE_FIELDS}
        for kind in _kinds(draft, table):
            known = {
                name_key(draft.mapping.written.get(key, key)): at for key, at in draft.tables.positions(kind).items()
            }
            rows, texts = list(map(finder(known), names.texts(draft.book))), {}
            for name, (field, cells) in columns.items():
                for at, row in enumerate(rows):
                    if field and cells[at] and row is not None:
                        texts[row, column_at(kind, name)] = cells[at]
                        draft.cell_origins[kind, row, column_at(kind, name)] = field.place_of(at)
            draft.tables = set_cells(draft.tables, kind, texts)
