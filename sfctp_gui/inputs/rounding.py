"""Supplies and demands that came out of a division, and the quantity step that suits them."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from typing import NamedTuple

from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.rows import AMOUNT
from sfctp_gui.inputs.tables import DEPOTS, DESTINATIONS, LISTS_OF_SITES, SOURCES, Tables
from sfctp_gui.inputs.validation import MAX_DECIMALS, MAX_STEPS
from sfctp_gui.text.numbers import ONE, ZERO, decimals, is_number, quantity_text, to_text

# Tonnes to the kilogram. Anything finer is taken for the tail of a division.
MOST_MEANT_DECIMALS = 3
# The step that is offered moves no amount by more than this share of it.
MOST_CHANGE = Decimal("0.001")
_VERBS = {SOURCES: "supplies", DESTINATIONS: "needs", DEPOTS: "handles"}


class Amount(NamedTuple):
    table: str
    row: int
    value: Decimal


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
        value, verb = self.finest.value, _VERBS[self.finest.table]
        step = quantity_text(ONE.scaleb(-decimals(value)))
        return f"{self.name} {verb} {quantity_text(value)}, so loads are planned in steps of {step}."


def amounts_of(tables: Tables) -> list[Amount]:
    return [
        Amount(table, at, Decimal(row.amount))
        for table in LISTS_OF_SITES
        for at, row in enumerate(tables.sites(table))
        if is_number(row.amount) and not row.amount.startswith("-")
    ]


def has_fine_amounts(tables: Tables) -> bool:
    """Quick enough to ask after each edit."""
    rows = tables.sources + tables.destinations + tables.depots
    return any(len(row.amount.partition(".")[2]) > MOST_MEANT_DECIMALS for row in rows)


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
    return StepOffer(places, finest, tables.sites(finest.table)[finest.row].name)


def finest_places(tables: Tables) -> int:
    """The most decimals with which no demand is too many steps."""
    most = max((float(row.amount) for row in tables.destinations if is_number(row.amount)), default=0)
    fitting = (places for places in range(MAX_DECIMALS, MOST_MEANT_DECIMALS, -1) if most * 10**places <= MAX_STEPS)
    return next(fitting, MOST_MEANT_DECIMALS)


def to_finest_step(tables: Tables) -> Tables:
    """Only demands are rounded down, so that the last millionth never makes a shortage."""
    if not has_fine_amounts(tables):
        return tables
    places = finest_places(tables)
    for table, rounding in ((SOURCES, ROUND_CEILING), (DESTINATIONS, ROUND_FLOOR), (DEPOTS, ROUND_CEILING)):
        fine = (each for each in amounts_of(tables) if each.table == table and decimals(each.value) > places)
        # Far beyond the step, digits are the noise of floating point.
        values = ((each.row, _at(each.value, places + 3, ROUND_HALF_UP)) for each in fine)
        tables = set_cells(tables, table, {(at, AMOUNT): to_text(_at(value, places, rounding)) for at, value in values})
    return tables


def rounded(tables: Tables, places: int) -> Tables:
    """Round supplies, demands and capacities, whichever have a fine amount.

    Each goes to the nearest, unless that alone leaves supply short. Then they are rounded so that their totals hold.
    """
    amounts = amounts_of(tables)
    sides = [[each for each in amounts if each.table == table] for table in LISTS_OF_SITES]
    before = [[each.value for each in side] for side in sides]
    kept = [
        places if any(decimals(each) > MOST_MEANT_DECIMALS for each in values) else MAX_DECIMALS for values in before
    ]
    after = [[_at(value, count, ROUND_HALF_UP) for value in values] for values, count in zip(before, kept, strict=True)]
    if sum(before[0]) >= sum(before[1]) and sum(after[0]) < sum(after[1]):
        after = list(map(_keeping_total, before, kept))
    if sum(before[2]) >= sum(before[1]) and sum(after[2]) < sum(after[1]):
        after[2] = [_at(value, kept[2], ROUND_CEILING) for value in before[2]]
    for table, side, values in zip(LISTS_OF_SITES, sides, after, strict=True):
        texts = {(each.row, AMOUNT): to_text(new) for each, new in zip(side, values, strict=True) if new != each.value}
        tables = set_cells(tables, table, texts)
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
