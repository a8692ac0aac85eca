"""Tables that give one figure for each lane, be they matrices or lists. Those for the same lanes are joined."""

from dataclasses import dataclass
from functools import cached_property
from itertools import count, repeat
from operator import floordiv, itemgetter, mod

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.keys.names import absent_sites, known_lanes
from sfctp_gui.files.mapping.cells import Place
from sfctp_gui.files.mapping.model import ENDS, Field, MappedTable
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.table_names import SIDES
from sfctp_gui.text.shortening import listed


@dataclass(eq=False)
class Layer:
    """`field` has an entry for each of the `lanes`."""

    table: MappedTable
    field: Field
    lanes: list[Lane]

    @cached_property
    def sides(self) -> list[set[int]]:
        """The sites at which its lanes start, and those at which they end."""
        return [set(map(itemgetter(end), self.lanes)) for end in (0, 1)]

    @cached_property
    def _entries(self) -> dict[Lane, int]:
        return dict(zip(self.lanes, count()))

    def place_of(self, lane: Lane) -> Place | None:
        """The lane's cell, even if it is an empty one of a matrix; None if the table has none for it."""
        if (at := self._entries.get(lane)) is not None:
            return self.field.place_of(at)
        if not self.table.is_matrix or not all(map(set.__contains__, self.sides, lane)):
            return None
        # An empty cell of a matrix has no entry, but its row and its column have others.
        start, end = (self.field.place_of(self._firsts[side][lane[side]]) for side in (0, 1))
        is_turned = self.table.fields[0].role == "destination"
        return end._replace(column=start.column) if is_turned else start._replace(column=end.column)

    @cached_property
    def _firsts(self) -> list[dict[int, int]]:
        return [dict(zip(map(itemgetter(end), self.lanes), count())) for end in (0, 1)]

    def overlaps(self, other: "Layer") -> bool:
        """Whether the two share both a start and an end."""
        return not any(map(set.isdisjoint, self.sides, other.sides))


def layer_of(draft: Draft, table: MappedTable) -> Layer | None:
    """The table's figures for the lanes between known sites; None if it has no such lane."""
    table, lanes = known_lanes(draft, table)
    if not lanes:
        return None
    # Matrices mostly have the same lanes, which take more memory than their figures do.
    lanes = draft.last_lanes = draft.last_lanes if lanes == draft.last_lanes else lanes
    layer = Layer(table, table.fields[2] if table.is_matrix else table.fields_for("fixed-charge", "distance")[0], lanes)
    if table.is_matrix and not table.is_stored:
        _check_names(draft, layer)
    return layer


def _check_names(draft: Draft, layer: Layer) -> None:
    table = layer.table
    for end, (role, side, present) in enumerate(zip(ENDS, SIDES, layer.sides, strict=True)):
        names = table.fields_for(role)[0]
        lines = map(mod, map(floordiv, names.picks or (), repeat(names.stride)), repeat(names.cells.size))
        seen: set[int] = set()
        for line, site in dict(zip(lines, map(itemgetter(end), layer.lanes), strict=True)).items():
            if site in seen:
                cause = f'"{draft.tables.site(side, site).name}" appears twice in this table. Keep one.'
                draft.inquiry.refuse(names.cells.place(line), cause)
            seen.add(site)
        if table.role != "baseline" and (
            missing := absent_sites(draft.tables, side, present, draft.tables.places(side))
        ):
            draft.inquiry.note(
                f"{table} has no {'distances' if table.role == 'distances' else 'prices'} for {listed(missing)}."
            )


def legs_of(layers: list[Layer]) -> list[list[Layer]]:
    """Group the layers that share lanes. Each group is for one leg of the way: its rates, and its charges by slab."""
    legs: list[list[Layer]] = []
    for layer in layers:
        if leg := next((each for each in legs if any(map(layer.overlaps, each))), None):
            leg.append(layer)
        else:
            legs.append([layer])
    return legs
