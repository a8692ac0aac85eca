"""Put figures for lanes into the matrices."""

from collections.abc import Callable

from sfctp_gui.files.apply.filling import Filling
from sfctp_gui.files.mapping.cells import Place
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.matrix import filled, filled_cells, is_blank, with_cells
from sfctp_gui.inputs.table_names import fixed_costs_table


class Grids:
    """A file's figures replace those that the open problem has for the same legs of the way."""

    def __init__(self, filling: Filling) -> None:
        self._filling = filling
        self._legs: dict[str, set[tuple[bool, bool]]] = {}

    def _leg(self, lane: Lane) -> tuple[bool, bool]:
        tables = self._filling.tables
        return lane[0] < len(tables.sources), lane[1] < len(tables.destinations)

    def put(self, table: str, lanes: list[Lane], texts: list[str], place_of: Callable[[Lane], Place | None]) -> None:
        """Write into this matrix, after clearing each leg of the way that is written for the first time."""
        filling, done = self._filling, self._legs.setdefault(table, set())
        grid = filling.tables.grid(table)
        legs = set(map(self._leg, lanes)) if filling.tables.depots else {(True, True)}
        if new := legs - done:
            kept = ((lane, text) for lane, text in filled_cells(grid) if self._leg(lane) not in new)
            grid = with_cells(filled(*filling.tables.shape), kept)
        done |= legs
        filling.matrix_origins.setdefault(table, []).append(place_of)
        filling.tables = filling.tables.with_grid(table, with_cells(grid, zip(lanes, texts, strict=True)))

    def complete(self) -> None:
        """Where the file gives no unit costs at all they are 0, and so are the charges of a leg with rates alone."""
        filling, charged = self._filling, self._legs.get(fixed_costs_table(0))
        if not charged or not filling.tables.fixed_costs:
            return
        tables = filling.tables
        if is_blank(tables.unit_costs) and not filling.lists_prices:
            zeros = ((lane, "0") for grid in tables.fixed_costs for lane, _ in filled_cells(grid))
            filling.put_values(unit_costs=with_cells(tables.unit_costs, zeros))
            filling.report.note("There is no table of unit costs, so they are 0.")
        lanes = (
            lane for lane, _ in filled_cells(tables.unit_costs) if tables.depots and self._leg(lane) not in charged
        )
        cells = {lane: "0" for lane in lanes if not tables.fixed_costs[0][lane[0]][lane[1]]}
        for slab in range(len(tables.slabs) if cells else 0):
            filling.tables = set_cells(filling.tables, fixed_costs_table(slab), cells)
            filling.report.note(f"No table gives fixed charges for {len(cells):,} lanes, so theirs are 0.")
