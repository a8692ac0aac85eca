"""Read the tables that give one price for each lane: its rate, or its rate or charge in one slab."""

from dataclasses import replace
from functools import partial, reduce
from itertools import compress
from operator import attrgetter

from sfctp_gui.files.apply.filling import ListedRow
from sfctp_gui.files.apply.grids import Grids
from sfctp_gui.files.apply.placing import put_rows, put_slabs
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.contents import plus, size_of
from sfctp_gui.files.mapping.doubts import ALL_ROWS
from sfctp_gui.files.mapping.measure import SHIPMENT, Measure
from sfctp_gui.files.mapping.vocabulary import slab_number
from sfctp_gui.files.measures.distances import LaneDistances
from sfctp_gui.files.measures.extras import Extras
from sfctp_gui.files.measures.layers import Layer, legs_of
from sfctp_gui.files.measures.slabs import bounds_factor, heading_bounds, heading_mark
from sfctp_gui.files.measures.units import FIXED, RATE, TRUCK, Units
from sfctp_gui.files.slab_reader import split_heading
from sfctp_gui.inputs.edits import insert_rows
from sfctp_gui.inputs.rows import LaneRow
from sfctp_gui.inputs.table_names import SLABS, UNIT_COSTS, fixed_costs_table
from sfctp_gui.inputs.validation import has_fixed_costs


class MatrixReader:
    """Fills the matrices, and Lanes with what they cannot hold: trucks, and rates that differ by slab."""

    def __init__(self, draft: Draft, units: Units, distances: LaneDistances) -> None:
        self._draft, self._units, self._distances, self.grids = draft, units, distances, Grids(draft)

    def read(self, layers: list[Layer]) -> None:
        for leg in legs_of(layers):
            rates = [each for each in leg if each.field.role != "fixed-charge" and each.field.measure.per != SHIPMENT]
            if charges := self._by_slab([each for each in leg if each not in rates]):
                self._read_charges(charges)
            if rates[1:] and self._draft.inquiry.answers.get("list:unit-costs") == ALL_ROWS:
                self._put_sum(rates)
            elif rates[1:]:
                self._read_rates_by_slab(self._by_slab(rates))
            elif rates:
                self._put(rates[0], RATE, UNIT_COSTS)

    def _put(self, layer: Layer, kind: str, table: str) -> None:
        self.grids.put(table, layer.lanes, self._prices(layer, kind), layer.place_of)

    def _put_sum(self, layers: list[Layer]) -> None:
        """A lane that one of them does not price is closed."""
        prices = [dict(zip(each.lanes, self._prices(each, RATE), strict=True)) for each in layers]
        parts = ([each.get(lane, "") for each in prices] for lane in layers[0].lanes)
        texts = [reduce(plus, each) if all(each) else "" for each in parts]
        self.grids.put(UNIT_COSTS, layers[0].lanes, texts, layers[0].place_of)

    def _prices(self, layer: Layer, kind: str) -> list[str]:
        """Prices by the truck go to the Lanes table, and leave a rate of 0."""
        draft, table = self._draft, layer.table
        if layer.field.role == "distance":
            return self._units.priced_by_distance(table, layer.field)
        found = self._units.prices(table, layer.field, kind, partial(self._distances.of, layer.lanes))
        extras = Extras(draft, self._units, table)
        texts = extras.raised(found[kind])
        if kind == RATE and FIXED in found:
            cause = (
                "Only some of these prices are per shipment. Put those in a table of fixed charges, or list the lanes."
            )
            draft.inquiry.refuse(str(table), cause)
        if TRUCK in found:
            charges = extras.raised(found[TRUCK])
            texts = [text or (charge and "0") for text, charge in zip(texts, charges, strict=True)]
            put_rows(draft, self._rows(layer, {TRUCK: charges}, truck_size=self._units.truck_size))
        return extras.with_added(kind, texts, texts)

    def _rows(self, layer: Layer, columns: dict[str, list[str]], **shared: str) -> list[ListedRow]:
        """For the lanes that have something in the first of the columns."""
        tables, fields, rows = self._draft.tables, [layer.field] * len(LaneRow._fields), []
        for at, lane in compress(enumerate(layer.lanes), next(iter(columns.values()))):
            cells = shared | {name: texts[at] for name, texts in columns.items()}
            rows += (
                []
                if tables.is_to_itself(lane)
                else [ListedRow(lane, LaneRow(*tables.lane_names(lane), **cells), fields, at)]
            )
        return sorted(rows, key=attrgetter("lane"))

    def _read_charges(self, charges: dict[int, Layer]) -> None:
        draft, refuse, last = self._draft, self._draft.inquiry.refuse, max(charges)
        if not draft.tables.slabs:
            if last > 0:
                refuse(str(charges[last].table), "These charges are by slab, but no table gives the slabs' bounds.")
            draft.tables = insert_rows(draft.tables, SLABS, 0, last + 1)
        had_charges = has_fixed_costs(draft.tables)
        for slab in range(max(len(draft.tables.slabs), last + 1)):
            if slab not in charges:
                if not had_charges:
                    refuse(
                        fixed_costs_table(slab), f"Slab {slab + 1} has no table of fixed costs. Add one; 0 is allowed."
                    )
            elif slab < len(draft.tables.slabs):
                self._put(charges[slab], FIXED, fixed_costs_table(slab))
            elif any(value is not None for value in charges[slab].field.values(draft.book)):
                refuse(
                    str(charges[slab].table), f"These charges are for slab {slab + 1}, which is not among the slabs."
                )

    def _slab_numbers(self, layers: list[Layer]) -> list[int | None]:
        """By the slab, or its number, in each one's title."""
        draft = self._draft
        slabs = [next(filter(None, map(slab_number, each.table.titles)), None) for each in layers]
        found = [next(filter(None, (split_heading(title)[1] for title in each.table.titles)), None) for each in layers]
        headings = list(filter(None, found))
        if not layers or len(headings) < len(layers):
            return slabs
        field = layers[0].field
        factor = bounds_factor(draft, self._units, field, [Measure(unit=each.field.measure.unit) for each in layers])
        bounds = heading_bounds(draft, headings, heading_mark(draft, field, headings), factor)
        if not draft.tables.slabs:
            order = sorted(range(len(bounds)), key=lambda at: size_of(bounds[at][1]))
            put_slabs(draft, [(bounds[at], [layers[at].table.extent.place(0)] * 2) for at in order])
        uppers = {slab.upper: at for at, slab in enumerate(draft.tables.slabs, 1)}
        return [uppers.get(upper, slab) for (_, upper), slab in zip(bounds, slabs, strict=True)]

    def _by_slab(self, layers: list[Layer]) -> dict[int, Layer]:
        draft, found = self._draft, dict[int, Layer]()
        slabs = self._slab_numbers(layers)
        if len(layers) == 1 and (parts := _split_by_slab(draft, layers[0])):
            return parts
        for layer, slab in zip(layers, slabs, strict=True):
            if (slab is None and max(len(layers), len(draft.tables.slabs)) > 1) or (slab or 1) - 1 in found:
                table = layer.table
                cause = (
                    f"It is not clear which slab, product or period this table of {table.role.replace('-', ' ')} "
                    "is for."
                )
                advice = "Put the slab's number in its title, or skip it."
                draft.inquiry.refuse(str(table), f"{cause} {advice}", f"--table {table.number}=skip to leave it out")
            else:
                found[(slab or 1) - 1] = layer
        return found

    def _read_rates_by_slab(self, rates: dict[int, Layer]) -> None:
        """A matrix of rates for each slab becomes rows of the Lanes table."""
        draft, slabs, rows = self._draft, self._draft.tables.slabs, []
        if sorted(rates) != list(range(len(slabs))) or not rates:
            draft.inquiry.refuse(UNIT_COSTS, "There are several tables of unit costs, but not one for each slab.")
            return
        for slab, layer in sorted(rates.items()):
            charges = [draft.tables.fixed_costs[slab][start][end] for start, end in layer.lanes]
            start = slabs[slab].start or (slabs[slab - 1].upper if slab else "")
            rows += self._rows(
                layer, {RATE: self._prices(layer, RATE), FIXED: charges}, start=start, upper=slabs[slab].upper
            )
        draft.put_values(slabs=(), fixed_costs=())
        put_rows(draft, sorted(rows, key=attrgetter("lane")))


def _split_by_slab(draft: Draft, layer: Layer) -> dict[int, Layer]:
    """Each cell may hold a charge for each slab: 10; 20."""
    values = layer.field.values(draft.book)
    most = max((value.count(";") for value in draft.book.distinct(values) if isinstance(value, str)), default=0)
    parts = [
        [*(map(str.strip, value.split(";")) if isinstance(value, str) else [value]), *[None] * most]
        for value in values
        if most
    ]
    return {at: replace(layer, field=layer.field.giving(each[at] for each in parts)) for at in range(most + 1) if most}
