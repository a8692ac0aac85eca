"""Read matrices of prices into the tables."""

from dataclasses import replace
from itertools import product

from sfctp_gui.files.apply.alignment import Matrix, align
from sfctp_gui.files.apply.draft import Draft
from sfctp_gui.files.apply.extras import Extras
from sfctp_gui.files.apply.slabs import bounds_factor, heading_bounds, heading_mark, put_slabs, size_of
from sfctp_gui.files.apply.units import FIXED, RATE, TRUCK, Units, times
from sfctp_gui.files.mapping.measures import SHIPMENT, Measure, ratio
from sfctp_gui.files.mapping.model import MappedTable
from sfctp_gui.files.mapping.vocabulary import slab_number
from sfctp_gui.files.slab_reader import split_heading
from sfctp_gui.inputs.edits import insert_rows, set_cells
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.matrix import filled_cells, is_blank, with_cells
from sfctp_gui.inputs.rows import LaneRow
from sfctp_gui.inputs.tables import (
    DESTINATIONS,
    LANES,
    SIDES,
    SLABS,
    SOURCES,
    UNIT_COSTS,
    Grid,
    fixed_costs_table,
)
from sfctp_gui.inputs.validation import has_fixed_costs
from sfctp_gui.text.numbers import ONE


class LaneDistances:
    """Those of a table of distances, as a matrix of the problem. Empty if there is none."""

    def __init__(self, draft: Draft, units: Units, tables: list[MappedTable]) -> None:
        self._draft, self._units, self.tables, self.is_used = draft, units, tables, False

    def __call__(self, unit: str) -> Grid:
        self.is_used = True
        if kept := self._draft.tables.distances if self._draft.tables.cards or not self.tables else ():
            factor = ratio(self._draft.tables.distance_unit or "km", unit) or ONE
            return with_cells(kept, ((lane, times(text, factor)) for lane, text in filled_cells(kept)))
        matrices = filter(None, (align(self._draft, table) for table in self.one_for_each_leg))
        grid, *layers = [matrix.grid(self._units.distances(matrix.body, unit)) for matrix in matrices] or [()]
        for layer in layers:
            grid = with_cells(grid, {lane: max(text, grid[lane[0]][lane[1]]) for lane, text in filled_cells(layer)})
        return grid

    @property
    def one_for_each_leg(self) -> list[MappedTable]:
        if not self._draft.tables.depots:
            return self.tables[:1]
        matrices = list(filter(None, (align(self._draft, table) for table in self.tables)))
        return [leg[0].table for leg in _legs(matrices)]


class _Prices:
    def __init__(self, draft: Draft, units: Units, distances: LaneDistances) -> None:
        self.draft, self.units, self.distances = draft, units, distances
        # The file's matrices that have gone into each table so far.
        self.given: dict[str, list[Matrix]] = {}

    def of(self, matrix: Matrix, kind: str) -> Grid:
        """Prices by the truck go to the Lanes table, and leave a rate of 0."""
        draft, table = self.draft, matrix.table
        if table.role == "distances":
            return matrix.grid(self.units.priced_by_distance(table, matrix.body))
        found = self.units.prices(
            table, matrix.body, kind, lambda unit: matrix.by_entry(grid) if (grid := self.distances(unit)) else []
        )
        extras = Extras(draft, self.units, table)
        texts = extras.raised(found[kind])
        if kind == RATE and FIXED in found:
            cause = (
                "Only some of these prices are per shipment. Put those in a table of fixed charges, or list the lanes."
            )
            draft.inquiry.refuse(str(table), cause)
        if TRUCK in found:
            charges = extras.raised(found[TRUCK])
            texts = [text or (charge and "0") for text, charge in zip(texts, charges, strict=True)]
            self.add_lanes(matrix, {TRUCK: matrix.grid(charges)}, truck_size=self.units.truck_size)
        return matrix.grid(extras.with_added(kind, texts, texts))

    def add_lanes(self, matrix: Matrix, columns: dict[str, Grid], **shared: str) -> None:
        tables = self.draft.tables
        lanes = [lane for lane, _ in filled_cells(next(iter(columns.values()))) if not tables.is_to_itself(lane)]
        rows = (
            LaneRow(source, end, **shared, **{name: grid[row][at] for name, grid in columns.items()})
            for (row, at), (source, end) in zip(lanes, map(tables.lane_names, lanes), strict=True)
        )
        fields = [matrix.body] * len(LaneRow._fields)
        self.draft.add_rows(LANES, rows, ((fields, matrix.entry(lane)) for lane in lanes))

    def put(self, matrix: Matrix, kind: str, table: str) -> None:
        grid = self.of(matrix, kind)
        self.draft.matrix_origins.setdefault(table, []).append(matrix.place_of)
        if self.draft.tables.depots or table in self.given:
            grid = self._beside_others(matrix, table, grid)
        self.draft.tables = self.draft.tables.with_grid(table, grid)

    def gives(self, matrices: list[Matrix], lane: Lane) -> bool:
        """A cell from a depot to itself counts only in the product's own layout."""
        is_idle = self.draft.tables.is_to_itself(lane)
        return any(each.holds(lane) and (each.table.is_own or not is_idle) for each in matrices)

    def _beside_others(self, matrix: Matrix, table: str, grid: Grid) -> Grid:
        """A matrix replaces the prices of the legs that it is for, but for those that another of the file gave."""
        tables, others = self.draft.tables, self.given.setdefault(table, [])

        def leg(lane: Lane) -> tuple[bool, bool]:
            return lane[0] < len(tables.sources), lane[1] < len(tables.destinations)

        # Sites come before depots, so the first two and last two of each side show every leg.
        rows, columns = ([*list(line)[:2], *list(line)[-2:]] for line in (matrix.down, matrix.across))
        legs = {leg(lane) for lane in product(rows, columns) if self.gives([matrix], lane)}
        cells = {lane: "" for lane in tables.lanes_to_itself if not matrix.table.is_own}
        for lane, text in filled_cells(tables.grid(table)):
            if not self.gives([matrix], lane) and (leg(lane) not in legs or self.gives(others, lane)):
                cells[lane] = text
        others.append(matrix)
        return with_cells(grid, cells)


def read_prices(draft: Draft, units: Units, tables: list[MappedTable], distances: LaneDistances) -> None:
    matrices, prices = [matrix for table in tables if (matrix := align(draft, table))], _Prices(draft, units, distances)
    legs = (
        _legs(matrices)
        if len(matrices) > 1 and draft.tables.places(SOURCES).keys() & draft.tables.places(DESTINATIONS).keys()
        else [matrices]
    )
    if legs[1:]:
        prices.given = {table: [] for table in (UNIT_COSTS, *map(fixed_costs_table, range(len(matrices))))}
    for leg in legs:
        _read_leg(draft, units, prices, leg)
    if legs[1:] and has_fixed_costs(draft.tables):
        _without_charges(draft, prices)


def _legs(matrices: list[Matrix]) -> list[list[Matrix]]:
    """Those that share lanes are for one leg of the way: its rates, and its charges by slab."""
    legs: list[list[Matrix]] = []
    for matrix in matrices:
        if leg := next((each for each in legs if any(map(matrix.overlaps, each))), None):
            leg.append(matrix)
        else:
            legs.append([matrix])
    return legs


def _without_charges(draft: Draft, prices: _Prices) -> None:
    """A leg with rates alone has no charges."""
    tables, charged = draft.tables, prices.given[fixed_costs_table(0)]
    cells = {
        lane: "0"
        for lane, _ in filled_cells(tables.unit_costs)
        if not prices.gives(charged, lane) and not tables.fixed_costs[0][lane[0]][lane[1]]
    }
    for slab in range(len(tables.slabs) if cells else 0):
        draft.tables = set_cells(draft.tables, fixed_costs_table(slab), cells)
        draft.inquiry.note(f"No table gives fixed charges for {len(cells):,} lanes, so theirs are 0.")


def _read_leg(draft: Draft, units: Units, prices: _Prices, matrices: list[Matrix]) -> None:
    rates = [each for each in matrices if each.table.role != "fixed-costs" and each.body.measure.per != SHIPMENT]
    charges = _by_slab(draft, units, [each for each in matrices if not any(each is rate for rate in rates)])
    if charges:
        _read_charges(draft, prices, charges)
    if len(rates) > 1:
        _read_rates_by_slab(draft, prices, _by_slab(draft, units, rates))
    elif rates:
        prices.put(rates[0], RATE, UNIT_COSTS)
    elif charges and is_blank(draft.tables.unit_costs) and not draft.lists_prices:
        zeros = ((lane, "0") for grid in draft.tables.fixed_costs for lane, _ in filled_cells(grid))
        draft.tables = replace(draft.tables, unit_costs=with_cells(draft.tables.unit_costs, zeros))
        draft.inquiry.note("There is no table of unit costs, so they are 0.")


def _read_charges(draft: Draft, prices: _Prices, charges: dict[int, Matrix]) -> None:
    refuse, last = draft.inquiry.refuse, max(charges)
    if not draft.tables.slabs:
        if last > 0:
            refuse(str(charges[last].table), "These charges are by slab, but no table gives the slabs' bounds.")
        draft.tables = insert_rows(draft.tables, SLABS, 0, last + 1)
    had_charges = has_fixed_costs(draft.tables)
    for slab in range(max(len(draft.tables.slabs), last + 1)):
        if slab not in charges:
            if not had_charges:
                refuse(fixed_costs_table(slab), f"Slab {slab + 1} has no table of fixed costs. Add one; 0 is allowed.")
        elif slab < len(draft.tables.slabs):
            prices.put(charges[slab], FIXED, fixed_costs_table(slab))
        elif any(value is not None for value in charges[slab].body.values(draft.book)):
            refuse(str(charges[slab].table), f"These charges are for slab {slab + 1}, which is not among the slabs.")


def _slab_numbers(draft: Draft, units: Units, matrices: list[Matrix]) -> list[int | None]:
    """By the slab, or its number, in each matrix's title."""
    slabs = [next(filter(None, map(slab_number, each.table.titles)), None) for each in matrices]
    found = [next(filter(None, (split_heading(title)[1] for title in each.table.titles)), None) for each in matrices]
    headings = list(filter(None, found))
    if not matrices or len(headings) < len(matrices):
        return slabs
    body = matrices[0].body
    factor = bounds_factor(draft, units, body, [Measure(unit=each.body.measure.unit) for each in matrices])
    bounds = heading_bounds(draft, headings, heading_mark(draft, body, headings), factor)
    if not draft.tables.slabs:
        order = sorted(range(len(bounds)), key=lambda at: size_of(bounds[at][1]))
        put_slabs(draft, [(bounds[at], [matrices[at].table.extent.place(0)] * 2) for at in order])
    uppers = [slab.upper for slab in draft.tables.slabs]
    return [
        uppers.index(upper) + 1 if upper in uppers else slab for (_, upper), slab in zip(bounds, slabs, strict=True)
    ]


def _by_slab(draft: Draft, units: Units, matrices: list[Matrix]) -> dict[int, Matrix]:
    found: dict[int, Matrix] = {}
    for matrix, slab in zip(matrices, _slab_numbers(draft, units, matrices), strict=True):
        values, table = matrix.body.values(draft.book), matrix.table
        count = max((value.count(";") + 1 for value in values if isinstance(value, str)), default=1)
        if count > 1 and len(matrices) == 1:
            # Each cell holds a charge for each slab: 10; 20.
            parts = [
                [part.strip() or None for part in value.split(";")] if isinstance(value, str) else [value]
                for value in values
            ]
            bodies = (tuple(each[at] if at < len(each) else None for each in parts) for at in range(count))
            return {at: matrix._replace(body=replace(matrix.body, given=given)) for at, given in enumerate(bodies)}
        if (slab is None and (len(matrices) > 1 or len(draft.tables.slabs) > 1)) or (slab or 1) - 1 in found:
            cause = (
                f"It is not clear which slab, product or period this table of {table.role.replace('-', ' ')} is for."
            )
            advice = "Put the slab's number in its title, or skip it."
            draft.inquiry.refuse(str(table), f"{cause} {advice}", f"--table {table.number}=skip to leave it out")
        else:
            found[(slab or 1) - 1] = matrix
    return found


def _read_rates_by_slab(draft: Draft, prices: _Prices, rates: dict[int, Matrix]) -> None:
    """A matrix of rates for each slab becomes rows of the Lanes table."""
    slabs, fixed_costs = draft.tables.slabs, draft.tables.fixed_costs
    if sorted(rates) != list(range(len(slabs))) or not rates:
        draft.inquiry.refuse(UNIT_COSTS, "There are several tables of unit costs, but not one for each slab.")
        return
    first = len(draft.tables.lanes)
    for slab, matrix in sorted(rates.items()):
        columns = {RATE: prices.of(matrix, RATE), FIXED: fixed_costs[slab]}
        prices.add_lanes(
            matrix, columns, start=slabs[slab].start or (slabs[slab - 1].upper if slab else ""), upper=slabs[slab].upper
        )
    lanes, origins = draft.tables.lanes, draft.row_origins[LANES]
    sources, destinations = ({name: at for at, name in enumerate(draft.tables.side_names(kind))} for kind in SIDES)
    order = sorted(
        range(first, len(lanes)), key=lambda at: (sources[lanes[at].source], destinations[lanes[at].destination])
    )
    draft.tables = replace(draft.tables, lanes=lanes[:first], slabs=(), fixed_costs=())
    draft.add_rows(LANES, [lanes[at] for at in order], [origins[at] for at in order])
