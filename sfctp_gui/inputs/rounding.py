"""Supplies and demands that came out of a division, and the quantity step that suits them."""

from collections.abc import Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from itertools import chain
from typing import NamedTuple

from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.matrix import Cell
from sfctp_gui.inputs.rows import AMOUNT, NAME
from sfctp_gui.inputs.table_names import (
    DEMANDS,
    DEPOTS,
    DESTINATIONS,
    LISTS_OF_STOCK,
    ON_THE_WAY,
    SOURCES,
    STOCK,
    SUPPLIES,
    column_at,
)
from sfctp_gui.inputs.tables import Tables, name_key, texts_of
from sfctp_gui.inputs.validation import MAX_DECIMALS, MAX_STEPS, stepped_columns
from sfctp_gui.text.numbers import ONE, ZERO, decimals, is_number, quantity_text, to_text

# Tonnes to the kilogram. Anything finer is taken for the tail of a division.
MOST_MEANT_DECIMALS = 3
# The step that is offered moves no amount by more than this share of it.
MOST_CHANGE = Decimal("0.001")
_VERBS = {SOURCES: "supplies", DESTINATIONS: "needs", DEPOTS: "handles", SUPPLIES: "supplies", DEMANDS: "needs"}
_VERBS |= {STOCK: "keeps", ON_THE_WAY: "expects"}
_LEAST = SUPPLIES, column_at(SUPPLIES, "least")
_PRODUCT = column_at(DEMANDS, "product")


class Amount(NamedTuple):
    """A cell that counts what is shipped, with its value."""

    table: str
    row: int
    value: Decimal
    column: int = AMOUNT

    @property
    def is_needed(self) -> bool:
        """A demand, or what must be taken of a supply."""
        return self.table in (DESTINATIONS, DEMANDS) or (self.table, self.column) == _LEAST


class StepOffer(NamedTuple):
    """Round to `places` decimals. `finest` is the amount with most decimals, and `name` its site's."""

    places: int
    finest: Amount
    name: str

    @property
    def step_text(self) -> str:
        return quantity_text(ONE.scaleb(-self.places))

    @property
    def reason(self) -> str:
        """A sentence that names the amount which makes the step so fine."""
        value, verb = self.finest.value, _VERBS[self.finest.table]
        step = quantity_text(ONE.scaleb(-decimals(value)))
        return f"{self.name} {verb} {quantity_text(value)}, so loads are planned in steps of {step}."


def amounts_of(tables: Tables) -> list[Amount]:
    """Every supply, demand, capacity, past load and stock that goes in whole steps and is a valid number."""
    return [
        Amount(table, at, Decimal(row[column]), column)
        for table, column in stepped_columns(tables)
        for at, row in enumerate(tables.grid(table))
        if is_number(row[column]) and not row[column].startswith("-")
    ]


def has_fine_amounts(tables: Tables) -> bool:
    """Whether some amount has more decimals than anyone would type. Quick enough to ask after each edit."""
    texts = (text for table, at in stepped_columns(tables) for text in texts_of(tables.grid(table), at))
    return any(len(text.partition(".")[2]) > MOST_MEANT_DECIMALS for text in texts)


def step_offer(tables: Tables) -> StepOffer | None:
    """The step that the other amounts use, where a few make it needlessly fine and the planner has set none."""
    if tables.step or not has_fine_amounts(tables):
        return None
    amounts = amounts_of(tables)
    fine = [each for each in amounts if decimals(each.value) > MOST_MEANT_DECIMALS]
    if not fine:
        return None
    meant = [count for each in amounts if (count := decimals(each.value)) <= MOST_MEANT_DECIMALS]
    places = max(0, *meant, -(min(each.value for each in fine) * MOST_CHANGE).adjusted())
    finest = max(fine, key=lambda each: decimals(each.value))
    if places >= min(decimals(finest.value), finest_places(tables)):
        return None
    return StepOffer(places, finest, tables.grid(finest.table)[finest.row][NAME])


def finest_places(tables: Tables) -> int:
    """The most decimals with which no demand is too many steps."""
    texts = (*texts_of(tables.destinations, AMOUNT), *texts_of(tables.demands, column_at(DEMANDS, "demand")))
    most = max(map(float, filter(is_number, texts)), default=0)
    fitting = (places for places in range(MAX_DECIMALS, MOST_MEANT_DECIMALS, -1) if most * 10**places <= MAX_STEPS)
    return next(fitting, MOST_MEANT_DECIMALS)


def to_finest_step(tables: Tables) -> Tables:
    """Round amounts to the most decimals that can be planned. Needs go down and the rest up, so no shortage arises."""
    if not has_fine_amounts(tables):
        return tables
    places = finest_places(tables)

    def finest(amount: Amount) -> Decimal:
        # Far beyond the step, digits are the noise of floating point.
        value = _at(amount.value, places + 3, ROUND_HALF_UP)
        return _at(value, places, ROUND_FLOOR if amount.is_needed else ROUND_CEILING)

    return _written(tables, ((each, finest(each)) for each in amounts_of(tables) if decimals(each.value) > places))


def rounded(tables: Tables, places: int) -> Tables:
    """Round supplies, demands and capacities, whichever have a fine amount, product by product."""
    by_product: dict[str, tuple[list[Amount], ...]] = {}
    changes: list[tuple[Amount, Decimal]] = []
    for each in amounts_of(tables):
        if (each.table, each.column) == _LEAST:
            changes += [(each, _at(each.value, places, ROUND_FLOOR))] * _is_fine(each.value)
        elif each.table in LISTS_OF_STOCK:
            changes.append((each, _at(each.value, places, ROUND_HALF_UP)))
        elif each.table == SOURCES and tables.supplies:
            # This only caps the supplies, and so is no part of their total.
            changes += [(each, _at(each.value, places, ROUND_CEILING))] * _is_fine(each.value)
        else:
            product = tables.grid(each.table)[each.row][_PRODUCT] if each.table in (SUPPLIES, DEMANDS) else ""
            sides = by_product.setdefault(name_key(product) if tables.products[1:] else "", ([], [], []))
            sides[2 if each.table == DEPOTS else each.is_needed].append(each)
    for sides in by_product.values():
        values = _in_balance([[each.value for each in side] for side in sides], places)
        changes += zip(chain(*sides), chain(*values), strict=True)
    return _written(tables, changes)


def _in_balance(before: list[list[Decimal]], places: int) -> list[list[Decimal]]:
    """For supplies, demands and capacities.

    Each goes to the nearest, unless that alone leaves supply short. Then they are rounded so that their totals hold.
    """
    kept = [places if any(map(_is_fine, values)) else MAX_DECIMALS for values in before]
    after = [[_at(value, count, ROUND_HALF_UP) for value in values] for values, count in zip(before, kept, strict=True)]
    if sum(before[0]) >= sum(before[1]) and sum(after[0]) < sum(after[1]):
        after = list(map(_keeping_total, before, kept))
    if sum(before[2]) >= sum(before[1]) and sum(after[2]) < sum(after[1]):
        after[2] = [_at(value, kept[2], ROUND_CEILING) for value in before[2]]
    return after


def _is_fine(value: Decimal) -> bool:
    return decimals(value) > MOST_MEANT_DECIMALS


def _written(tables: Tables, changes: Iterable[tuple[Amount, Decimal]]) -> Tables:
    texts: dict[str, dict[Cell, str]] = {}
    for amount, value in changes:
        if value != amount.value:
            texts.setdefault(amount.table, {})[amount.row, amount.column] = to_text(value)
    for table, cells in texts.items():
        tables = set_cells(tables, table, cells)
    return tables


def _at(value: Decimal, places: int, rounding: str) -> Decimal:
    return value.scaleb(places).to_integral_value(rounding).scaleb(-places)


def _keeping_total(values: Sequence[Decimal], places: int) -> list[Decimal]:
    """All go down, and then those with the largest remainders go up."""
    result = [_at(value, places, ROUND_FLOOR) for value in values]
    missing = _at(sum(values, ZERO), places, ROUND_HALF_UP) - sum(result)
    for at in sorted(range(len(values)), key=lambda at: result[at] - values[at])[: int(missing.scaleb(places))]:
        result[at] += ONE.scaleb(-places)
    return result
