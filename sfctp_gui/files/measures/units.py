"""Bring every amount to one unit and period, and every price to one currency and to that unit."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.files.mapping.box_types import TEU
from sfctp_gui.files.mapping.cell_marks import closes_lane, forbids
from sfctp_gui.files.mapping.cells import Cells
from sfctp_gui.files.mapping.contents import times
from sfctp_gui.files.mapping.measure import ANY_UNIT, SHIPMENT, TRUCKS, Measure, ratio, read_measure, singular
from sfctp_gui.files.mapping.model import SITE_LISTS, Field, MappedTable
from sfctp_gui.files.mapping.role_names import MONEY_ROLES
from sfctp_gui.files.measures.cell_measures import Groups, is_sign_of, measures_of
from sfctp_gui.files.measures.unit_choice import SizeColumns, UnitChoice, unit_named
from sfctp_gui.files.number_reader import parse
from sfctp_gui.files.slab_reader import means_no_limit
from sfctp_gui.inputs.card import KM, KM_IN
from sfctp_gui.inputs.columns import Column
from sfctp_gui.text.numbers import ONE, is_number, quantity_text, round_to, to_text

RATE, FIXED, TRUCK = "rate", "fixed", "truck_charge"
# A factor is asked for as so many of the smaller in one of the larger.
_BY_SIZE = (
    "grams",
    "kg",
    "lb",
    "litres",
    "pieces",
    ANY_UNIT,
    "",
    "m3",
    "tonnes",
    "tons",
    "pallets",
    "loading metres",
    TRUCKS,
)
_PERIODS = ("hour", "shift", "day", "period", "week", "month", "quarter", "year")
# Prices that may be lacking from a lane or a site that is still used.
_EXTRAS = ("minimum-charge", "fixed-charge", "truck-charge", "add-rate", "add-charge", "cost-per-unit", "fixed-cost")
_AMOUNT_PLACES = Decimal("0.001")
# Gives each entry's distance, in the unit that it is asked for.
Distances = Callable[[str], Sequence[str]]


class Units:
    """The plan's unit, period and currency, and the conversions to them. A factor that is not known is asked for."""

    def __init__(self, draft: Draft) -> None:
        mapping = draft.mapping
        self._draft, self._inquiry, self._is_from_solver = draft, draft.inquiry, mapping.is_whole
        self._groups: dict[Field, Groups] = {}
        self._is_all_one_unit = bool(draft.inquiry.answers.get("same-unit"))
        amounts = [
            measure
            for role, amount in (("destinations", "demand"), ("history", "load"), ("sources", "supply"))
            for table in mapping.tables_for(role)
            for each in table.fields_for(amount)
            for measure in self.groups(table, each)
        ]
        self.period = mapping.horizon.span or next((each.period for each in amounts if each.period), "")
        self.currency = read_measure(draft.tables.currency).currency
        units = [unit_named(draft.tables.unit), *(each.unit for each in amounts)]
        # Where products have sizes: the columns that give them, and the prices that are for a unit of a product.
        choice, self.counted = UnitChoice(draft, self.groups), set[Field]()
        self.unit, self.sizes = choice.of_sizes() if mapping.is_by_product else ("", SizeColumns())
        self.has_sizes = bool(self.sizes) or any(row.size not in ("", "1") for row in draft.tables.products)
        if mapping.is_in_teu:
            self.unit, self.has_sizes = TEU, True
        elif not self.sizes:
            stated = (unit for unit in units if unit not in ("", ANY_UNIT))
            self.unit = next(stated, "") or choice.unstated(ANY_UNIT in units)
        # What one truck holds, where prices are by the truck and the file gives no size.
        self.truck_size = ""

    def groups(self, table: MappedTable, field: Field) -> Groups:
        """The field's entries by their measures. A Solver model's have none, and are never converted."""
        if field not in self._groups:
            self._groups[field] = {} if self._is_from_solver else measures_of(self._draft, table, field)
        return self._groups[field]

    def cells(self, table: MappedTable, field: Field | None, column: Column) -> list[str]:
        """The field as the cells of one of our columns, converted as its kind requires."""
        if field is None:
            return [""] * table.length
        if column.kind in ("rate", "charge"):
            kind = RATE if column.kind == "rate" else FIXED
            if len(found := self.prices(table, field, kind)) > 1 and field.role in ("cost-per-unit", "add-rate"):
                self._inquiry.refuse(
                    field.place, "A site's cost can be for each unit, but not for a shipment or a truck."
                )
            return found[kind]
        if column.kind == "days":
            return self._draft.numbers(field)
        if column.kind == "distance":
            return self.distances(field, self._draft.tables.distance_unit or KM)
        return self.amounts(table, field) if column.is_number else field.texts(self._draft.book)

    def in_unit(self, unit: str, field: Field) -> Decimal:
        """How many of the plan's unit make one of this."""
        if field in self.counted and not ratio(unit, self.unit):
            return ONE
        if self._is_all_one_unit or unit in ("", ANY_UNIT, self.unit) or (not self.unit and unit != TRUCKS):
            return ONE
        return self._factor(unit, self.unit or ANY_UNIT, field)

    def _factor(self, unit: str, wanted: str, field: Field) -> Decimal:
        if known := ratio(unit, wanted):
            return known
        order = (*_BY_SIZE, *_PERIODS)
        small, large = sorted((unit, wanted), key=lambda each: order.index(each if each in order else ""))
        subject = f'"{field.label}"' if field.label else "this"
        smalls = f"{small}s" if small in _PERIODS else small
        text = (
            f"{field.place}: {subject} goes by the {singular(unit)}, "
            f"but the plan by the {singular(wanted)}. How many {smalls} make one {singular(large)}?"
        )
        factor = self._inquiry.ask_factor(f"{smalls} per {singular(large)}", text, field.cells)
        return factor if unit == large else 1 / factor

    def amount_factor(self, measure: Measure, field: Field) -> Decimal:
        """What an amount in this measure is multiplied by, for the plan's unit and period."""
        factor = measure.scale * self.in_unit(measure.unit, field)
        if field.role in ("supply", "demand") and measure.period not in ("", self.period) and not self._is_all_one_unit:
            factor /= self._factor(measure.period, self.period, field)
        if factor != 1:
            wanted = " ".join(
                filter(None, [self.unit or ANY_UNIT, self.period and measure.period and f"a {self.period}"])
            )
            self._converted(field, f"to {wanted}", factor)
        return factor

    def for_the_period(self, field: Field, costs: list[str]) -> list[str]:
        """Convert fixed costs, such as a year's, to the time that the plan covers."""
        period, count = field.measure.period, len(self._draft.mapping.horizon.names)
        if period and count > 1 and any(costs):
            # A site's fixed cost is paid once, for all periods.
            factor = self.in_a_period(field) * count
            self._converted(field, f"to all {count} periods, to the cent", factor)
            return [to_text(round_to(Decimal(text) * factor, 2)) if is_number(text) else text for text in costs]
        if period in ("", self.period) or self._is_all_one_unit or not any(costs):
            return costs
        if not self.period:
            self._inquiry.note(f'{field.place}: "{field.label}" is for a {period}, so the demands are taken to be too.')
            return costs
        factor = 1 / self._factor(period, self.period, field)
        self._converted(field, f"to a {self.period}, to the cent", factor)
        return [to_text(round_to(Decimal(text) * factor, 2)) if is_number(text) else text for text in costs]

    def in_a_period(self, field: Field) -> Decimal:
        """What a cost by the day, say, is multiplied by for one of the plan's periods."""
        period, days = field.measure.period, self._draft.mapping.horizon.days
        if period in ("", self.period) or self._is_all_one_unit:
            return ONE
        if period == "day" and days:
            self._converted(field, "to a period", Decimal(days))
            return Decimal(days)
        factor = 1 / self._factor(period, self.period or "period", field)
        self._converted(field, f"to a {self.period or 'period'}", factor)
        return factor

    def _converted(self, field: Field, what: str, factor: Decimal) -> None:
        subject = f'"{field.label}" was' if field.label else "these were"
        self._inquiry.note(
            f"{field.place}: {subject} converted {what} (times {quantity_text(Context(prec=6).plus(factor))})."
        )

    def amounts(self, table: MappedTable, field: Field) -> list[str]:
        """The field in the plan's unit. A supply is rounded down, so that no plan ships what is not there."""
        texts = self._draft.numbers(field)
        if field.role == "max-load":
            texts = ["" if means_no_limit(text) else text for text in texts]
        rounding = ROUND_DOWN if field.role in ("supply", "max-load") else ROUND_HALF_UP
        for measure, entries in self.groups(table, field).items():
            if (factor := self.amount_factor(measure, field)) != 1:
                for at in entries:
                    exact = times(texts[at], factor)
                    texts[at] = (
                        to_text(Decimal(exact).quantize(_AMOUNT_PLACES, rounding)) if is_number(exact) else exact
                    )
                    if texts[at] != exact:
                        self._inquiry.note(f"{field.place}: converted amounts were rounded to three decimals.")
        return texts

    def exchange_rate(self, currency: str, cells: Cells) -> Decimal:
        """How much of the plan's currency one of this is. The first that is met becomes the plan's."""
        if not self.currency or is_sign_of(self.currency, currency):
            self.currency = currency
        if currency in ("", self.currency) or is_sign_of(currency, self.currency):
            return ONE
        own, other = ("USD" if code == "$" else code for code in (self.currency, currency))
        text = (
            f"{cells}: this amount is in {other}, and others in {own}. "
            f"Use one currency, or give the exchange rate: how many {own} is one {other}?"
        )
        return self._inquiry.ask_factor(f"{own} per {other}", text, cells)

    def prices(
        self, table: MappedTable, field: Field, kind: str, distances: Distances | None = None, mark: str = ""
    ) -> dict[str, list[str]]:
        """By the kind of price, which for a rate is that of each entry's basis. An entry of another kind is empty."""
        texts = self._price_texts(table, field, mark)
        found = {kind: texts}
        for measure, entries in self.groups(table, field).items() if any(texts) else ():
            own_kind, factor = self._price_factor(table, field, measure, kind, entries[0])
            if factor != 1:
                for at in entries:
                    texts[at] = times(texts[at], factor)
            if measure.distance:
                self._by_distance(field, measure, texts, entries, distances(measure.distance) if distances else ())
            if own_kind != kind:
                other = found.setdefault(own_kind, [""] * len(texts))
                for at in entries:
                    other[at], texts[at] = texts[at], ""
        return found

    def card_prices(
        self, table: MappedTable, field: Field, kind: str, mark: str, lot: Decimal
    ) -> dict[tuple[str, str], list[str]]:
        """By the kind of price and the unit of distance that it is for, if any. Rates are for `lot` units."""
        texts, found = self._price_texts(table, field, mark), dict[tuple[str, str], list[str]]()
        for measure, entries in self.groups(table, field).items() if any(texts) else ():
            own_kind, factor = self._price_factor(table, field, measure, kind, entries[0], lot)
            own = found.setdefault((own_kind, measure.distance), [""] * len(texts))
            for at in entries:
                own[at] = texts[at] if factor == 1 else times(texts[at], factor)
        return found or {(kind, ""): texts}

    def _price_texts(self, table: MappedTable, field: Field, mark: str) -> list[str]:
        values = field.values(self._draft.book)
        if closed := {
            value for value in self._draft.book.distinct(values) if isinstance(value, str) and closes_lane(value)
        }:
            kept = self._forbidding_extras(table, field) if any(map(forbids, closed)) else set()
            values = [None if value in closed and at not in kept else value for at, value in enumerate(values)]
        looks = field.looks(self._draft.book)
        if any(closes_lane(look.zero) for look in set(looks)):
            values = [None if value == 0 and look.zero else value for value, look in zip(values, looks, strict=True)]
        return self._draft.numbers(field, values, mark)

    def _forbidding_extras(self, table: MappedTable, field: Field) -> set[int]:
        """An endless charge beside a price must not become no charge. It stays, for validation to name its cell."""
        if field.role not in _EXTRAS or table.is_matrix:
            return set()
        book = self._draft.book
        others = [each.values(book) for each in table.fields_for(*MONEY_ROLES) if each is not field]
        return {
            at
            for at, text in enumerate(field.texts(book))
            if forbids(text) and (table.role in SITE_LISTS or any(parse(as_text(each[at])) for each in others))
        }

    def _price_factor(
        self, table: MappedTable, field: Field, measure: Measure, kind: str, entry: int, lot: Decimal = ONE
    ) -> tuple[str, Decimal]:
        factor = measure.scale * self.exchange_rate(measure.currency, Cells.at(field.place_of(entry))) / measure.reach
        if kind == RATE and measure.per == SHIPMENT:
            kind = FIXED
            self._inquiry.note(f"{field.place}: prices per shipment are paid once on each lane that is used.")
        elif kind == RATE and measure.per == TRUCKS and self.unit != TRUCKS:
            size = ONE if "truck-size" in table.roles else self.in_unit(TRUCKS, field)
            self.truck_size = to_text(size) if size != 1 else self.truck_size
            kind = TRUCK if size != 1 or "truck-size" in table.roles else RATE
        elif kind == RATE:
            if field.role == "slab-rate" and not measure.per and self.in_unit(measure.unit, field) != 1:
                self._ask_basis(table, field, measure.unit)
            factor /= measure.lot * self.in_unit(measure.per, field)
        factor *= lot if kind == RATE else ONE
        if factor != 1:
            wanted = Measure(per=self.unit or ANY_UNIT, lot=lot).basis if kind == RATE else "single amounts"
            said = " ".join(filter(None, [measure.currency, measure.basis]))
            self._converted(
                field,
                f"{said and f'from {said} '}to {' '.join(filter(None, [measure.currency and self.currency, wanted]))}",
                factor,
            )
        return kind, factor

    def _ask_basis(self, table: MappedTable, field: Field, unit: str) -> None:
        text = f"{table}: the slabs are in {unit}, and the plan in {self.unit}. What are the rates for?"
        options = {singular(each): f"Each {singular(each)}" for each in (unit, self.unit)}
        self._inquiry.ask(f"per:{table.number}", text, field.cells, options)

    def _by_distance(
        self, field: Field, measure: Measure, texts: list[str], entries: Sequence[int], distances: Sequence[str]
    ) -> None:
        missing = [at for at in entries if texts[at] and not (distances and is_number(distances[at]))]
        if missing:
            self._inquiry.refuse(
                field.place_of(missing[0]), f"This price is {measure.basis}, but its lane has no distance. Give one."
            )
            return
        for at in entries:
            texts[at] = texts[at] and times(texts[at], Decimal(distances[at]))
        self._inquiry.note(f"{field.place}: prices {measure.basis} were multiplied by each lane's distance.")

    def distances(self, field: Field, wanted: str) -> list[str]:
        """The field's distances in the `wanted` unit."""
        unit = field.measure.unit or wanted
        factor = field.measure.scale * (
            self._factor(unit, wanted, field) if unit == "m" else ratio(unit, wanted) or ONE
        )
        if factor != 1:
            self._converted(field, f"to {wanted}", factor)
        return [times(text, factor) for text in self._draft.numbers(field)]

    def cost_per_distance(self, subject: str, unit: str, cells: Cells | None = None) -> Decimal:
        """Ask what carrying one unit costs for each `unit` of distance. `subject` begins the question."""
        text = (
            f"{subject}, and no prices. What does it cost to carry one {singular(self.unit or ANY_UNIT)} "
            f"one {singular(unit)}? With 1, the plan has the least distance."
        )
        return self._inquiry.ask_factor("cost per distance", text, cells)

    def priced_by_distance(self, table: MappedTable, field: Field) -> list[str]:
        """Rates for a file that gives only distances."""
        unit = field.measure.unit if field.measure.unit in KM_IN else "unit of distance"
        cost = self.cost_per_distance(f"{table} gives distances", unit, field.cells)
        self._inquiry.note(f"{table}: each rate is {quantity_text(cost)} times the distance.")
        bare = replace(field, role="distance", measure=Measure(field.measure.scale))
        return [times(text, cost) for text in self.prices(table, bare, RATE)[RATE]]

    def name_them(self) -> None:
        """Write the unit and the currency into the settings, where those have none."""
        tables = self._draft.tables
        unit = tables.unit or ("" if self.unit == ANY_UNIT else self.unit)
        self._draft.tables = replace(tables, currency=tables.currency or self.currency, unit=unit)
