"""Choose the plan's unit where the supplies and demands do not settle it."""

from collections.abc import Callable

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.measure import ANY_UNIT, SHIPMENT, TRUCKS, ratio, read_measure, singular
from sfctp_gui.files.mapping.model import PRICE_TABLES, Field, MappedTable
from sfctp_gui.files.mapping.order_words import measures_load
from sfctp_gui.files.mapping.role_names import AMOUNT_ROLES, LINE_LOAD, PRODUCT, RATE_ROLES, SIZE
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.measures.cell_measures import Groups

# The columns that give the products' sizes, each with its table.
SizeColumns = list[tuple[MappedTable, Field]]


def unit_named(text: str) -> str:
    """Our name for the unit that a text stands for, or else the text in lower case."""
    return read_measure(f"({text})").unit or text.lower()


def _usual_unit(size: Field) -> str:
    """For a size that names none. A weight by volume is a weight."""
    return "m3" if says(r"\b(vol(umen?)?|cube)\b", size.label) and not measures_load(size.label) else "kg"


def _may_be_in(size: Field, unit: str) -> bool:
    """A column that only the planner has called a size is in whatever they count loads in."""
    if size.is_chosen and not (size.measure.unit or measures_load(size.label)):
        return unit != ANY_UNIT
    return bool(ratio(size.measure.unit or _usual_unit(size), unit))


class UnitChoice:
    """Goes by the units that the prices and slabs name. `groups` gives the measures of a field's entries."""

    def __init__(self, draft: Draft, groups: Callable[[MappedTable, Field], Groups]) -> None:
        self._draft, self._inquiry, self._groups = draft, draft.inquiry, groups

    def of_sizes(self) -> tuple[str, SizeColumns]:
        """The unit of the products' sizes and the columns that give them; none unless the prices go by it."""
        mapping, own = self._draft.mapping, unit_named(self._draft.tables.unit)
        columns = [
            (table, each) for table in mapping.tables for each in table.fields_for(LINE_LOAD, SIZE) if not table.is_own
        ]
        wanted = [own] if own else list(self._units_of_prices()[0]) if columns else []
        if columns and not wanted:
            wanted = [self._weight_or_count(*columns)]
        for unit in wanted:
            if sizes := [each for each in columns if _may_be_in(each[1], unit)]:
                return unit, sizes
        return "", []

    def _weight_or_count(self, *columns: tuple[MappedTable, Field]) -> str:
        """For prices that name no unit of their own."""
        field = max((each for _, each in columns), key=lambda each: bool(ratio(each.measure.unit, "kg")))
        unit, tables = field.measure.unit or _usual_unit(field), self._draft.mapping.tables_for(*PRICE_TABLES)
        bases = {measure.per for table in tables for each in table.rates for measure in self._groups(table, each)}
        if "" not in bases and "unit" not in self._inquiry.answers:
            return ANY_UNIT if ANY_UNIT in bases else unit
        # A rate by product is for one unit either way.
        what = "capacities" if all(PRODUCT in table.roles for table in tables if table.rates) else "prices"
        text = f'{field.place}: the lines have a quantity and "{field.title}". Which of them do the {what} go by?'
        options = {unit: f"By the {singular(unit)}", ANY_UNIT: "By the quantity"}
        return unit_named(self._inquiry.ask("unit", text, field.cells, options, takes_any=True) or unit)

    def unstated(self, are_units: bool) -> str:
        """For supplies and demands that name no unit: the one that the prices and slabs name, or a question."""
        stated, doubtful = self._units_of_prices()
        answer = unit_named(self._inquiry.answers.get("unit", ""))
        if are_units and not answer:
            return ANY_UNIT
        if not self._inquiry.answers.get("same-unit") and (len(stated) > 1 or doubtful):
            first = next(iter(doubtful or stated.values()))
            cause = f'"{first.label or first.measure.basis}" is not a price per unit'
            cause = cause if doubtful else f"the file speaks of both {' and '.join(stated)}"
            weights = [each for each in ("kg", "tonnes", "lb") if any(ratio(each, unit) for unit in stated)]
            text = f"{first.place}: {cause}, and the supplies and demands name no unit. What are they in?"
            self._inquiry.ask("unit", text, first.cells, {unit: unit for unit in (*stated, *weights)}, takes_any=True)
        return answer or next(iter(stated), "")

    def _units_of_prices(self) -> tuple[dict[str, Field], list[Field]]:
        """The first field that names each, and those that are priced by the lot."""
        stated: dict[str, Field] = {}
        doubtful: list[Field] = []
        for table in self._draft.mapping.tables_for(*PRICE_TABLES, "slabs"):
            fields = (
                table.fields[2:3] if table.is_matrix else table.fields_for(*RATE_ROLES, *AMOUNT_ROLES, "slab-charge")
            )
            for field, measure in ((each, measure) for each in fields for measure in self._groups(table, each)):
                per = measure.per if field.role in RATE_ROLES and measure.per not in (SHIPMENT, TRUCKS) else ""
                bound = measure.unit if field.role != "rate" or table.is_matrix else ""
                stated |= {unit: field for unit in (bound, per) if unit not in ("", ANY_UNIT, *stated)}
                if per not in ("", ANY_UNIT, bound) and (measure.lot != 1 or per == "cwt"):
                    doubtful.append(field)
        return stated, doubtful
