"""Drop a plan's first period, and start the rest from where it leaves off."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from sfctp_gui.analysis.periods import named_period
from sfctp_gui.analysis.rolling.opening import Step, with_goods_under_way, with_opening_stock
from sfctp_gui.analysis.rolling.spent import with_fixed_costs_paid, with_limits_used, without_lost_carriers
from sfctp_gui.inputs.edits import remove_rows
from sfctp_gui.inputs.lanes import Lane, rows_by_lane
from sfctp_gui.inputs.period_edits import with_next_period
from sfctp_gui.inputs.period_names import next_name
from sfctp_gui.inputs.rows import DemandRow, OverruleRow, SupplyRow
from sfctp_gui.inputs.table_names import LANES, LIMITS, LISTS_BY_PERIOD, ON_THE_WAY, PERIODS
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.inputs.validation import quantity_step
from sfctp_gui.plans.goods import Goods
from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import ZERO, count_text, quantity_text, to_text
from sfctp_gui.text.shortening import joined

EMPTY, COPY = ADDITIONS = "empty", "copy"
# A lane, and the place of a period.
Sailing = tuple[Lane, int]


class Choices(NamedTuple):
    """What the planner says about rolling on. `roll_on` describes them."""

    booked: frozenset[Sailing] = frozenset()
    add: str = ""
    name: str = ""
    afresh: bool = False
    keep_untaken: bool = False


def roll_on(
    result: Result,
    booked: str | Iterable[Shipment] = (),
    *,
    add: str = "",
    name: str = "",
    afresh: bool = False,
    keep_untaken: bool = False,
) -> Problem:
    """Give the result's problem without its first period, which is taken to have gone as planned.

    The closing stock and the goods under way become the opening position. `booked` is some of the plan's shipments, or
    the name of the last period whose shipments all are; their lanes' loads in those periods are pinned. `add` is
    "empty" or "copy", for a period of this `name` at the end. Limits over all periods and sites' fixed costs lose what
    the first period used or paid, unless they are to start `afresh`. With `keep_untaken`, its free supply that the plan
    did not take is added to the opening stock. The new problem's `warnings()` say what was done.

    Raises InputError without a plan or periods, if no period would be left, or for a bad `booked`, `add` or `name`.
    """
    problem, plan = result.problem, result.plan
    if plan is None or not problem.periods:
        raise InputError("There is no plan to roll on from." if problem.periods else "This problem has no periods.")
    tables, notes = rolled(problem, plan, Choices(_sailings(problem, plan, booked), add, name, afresh, keep_untaken))
    return replace(problem.with_tables(tables), notes=tuple(notes))


def _sailings(problem: Problem, plan: Plan, booked: str | Iterable[Shipment]) -> frozenset[Sailing]:
    if isinstance(booked, str):
        last = named_period(problem, booked) or 0
        return frozenset(key for key in plan.carried if key[1] <= last)
    if not (shipments := set(booked)) <= set(plan.shipments):
        raise InputError("Only this plan's own shipments can be booked.")
    return frozenset((each.lane, each.leaves) for each in shipments)


def why_not_added(problem: Problem, add: str, name: str) -> str:
    """What is wrong with these choices of `roll_on`. Empty if nothing."""
    if add not in ("", *ADDITIONS):
        return f'A period is added as {" or ".join(ADDITIONS)}, not as "{add}".'
    if not add and len(problem.periods) == 1:
        return f"{problem.periods[0]} is the last period, so one must be added."
    is_taken = name_key(name) in problem.tables.positions(PERIODS)
    return f'There is a period "{name}" already. Choose another name.' if add and is_taken else ""


def rolled(problem: Problem, plan: Plan, choices: Choices) -> Step:
    """The new tables, and a sentence for each thing that was carried over, changed or left behind."""
    if cause := why_not_added(problem, choices.add, choices.name):
        raise InputError(cause)
    tables, notes = problem.tables, list[str]()

    def take(step: Step) -> None:
        nonlocal tables
        tables = step.tables
        notes.extend(step.notes)

    take(with_opening_stock(problem, plan, tables, choices.keep_untaken))
    take(with_goods_under_way(problem, plan, tables))
    notes += _left_behind(problem, plan)
    if not choices.afresh:
        take(with_limits_used(problem, plan, tables))
        take(with_fixed_costs_paid(problem, plan, tables))
    take(_with_pins(problem, plan, tables, choices.booked))
    if choices.add:
        name = " ".join(choices.name.split()) or next_name(problem.periods, tables.period_days)
        take(_with_another_period(tables, name, choices.add == COPY))
    take(_without_first_period(tables))
    take(without_lost_carriers(tables))
    take(_meaning_the_same(problem, tables))
    return Step(tables, [*notes, *_unpriced_later(tables) * (choices.add != COPY)])


def _left_behind(problem: Problem, plan: Plan) -> Iterator[str]:
    first = problem.periods[0]
    if short := [each for each in plan.unmet if each.period == first]:
        load, names = sum((each.load for each in short), ZERO), list(dict.fromkeys(each.destination for each in short))
        yield f"Unmet in {first}, and not carried over: {problem.amount(load)} at {joined(names, 3)}."
    served = {each.lane[1] for each in plan.shipments if not each.leaves}
    if count := sum(is_single and end in served for end, is_single in enumerate(problem.single_sourced)):
        yield (
            f"The single source of {count_text(count, 'destination')} is chosen anew. "
            "A booked shipment keeps it as it is."
        )


def _with_pins(problem: Problem, plan: Plan, tables: Tables, booked: Iterable[Sailing]) -> Step:
    loads = {sailing: to_text(load) for sailing, load in plan.carried.items()}
    pins = [
        OverruleRow(*tables.lane_names(lane), loads[lane, period], loads[lane, period], problem.periods[period])
        for lane, period in sorted(booked, key=lambda sailing: sailing[::-1])
        if period
    ]

    def key(row: OverruleRow) -> tuple[str, ...]:
        return tuple(map(name_key, (row.source, row.destination, row.period)))

    pinned = set(map(key, pins))
    others = [row for row in tables.overrules if key(row) not in pinned]
    note = f"Booked, and pinned in Overrules: {count_text(len(pins), 'load')}."
    return Step(tables.with_values(overrules=(*others, *pins)), [note] * bool(pins))


def _with_another_period(tables: Tables, name: str, is_copy: bool) -> Step:
    last = tables.periods[-1].name
    has = f"the supplies, demands, prices and limits of {last}" if is_copy else "only the rows that name no period"
    return Step(with_next_period(tables, name, is_copy), [f"{name} is added, with {has}."])


def _without_first_period(tables: Tables) -> Step:
    first = tables.periods[0].name
    limits = [row for row in tables.limits if name_key(row.period) != name_key(first)]
    after = remove_rows(tables, PERIODS, [0]).with_values(limits=limits)
    lists = (table for table in (*LISTS_BY_PERIOD, LIMITS) if table != ON_THE_WAY)
    counts = {table: len(tables.grid(table)) - len(after.grid(table)) for table in lists}
    gone = [f"{count:,} in {table}" for table, count in counts.items() if count]
    return Step(after, [f"The rows for {first} are removed: {joined(gone)}."] * bool(gone))


def _meaning_the_same(problem: Problem, tables: Tables) -> Step:
    """Some rules follow from what the lists hold, and would change with the rows that are gone."""
    before, notes = problem.tables, []
    if before.supplies and not any(map(any, tables.supplies)):
        tables = tables.with_values(supplies=[SupplyRow(next(filter(any, before.supplies)).source, supply="0")])
        notes.append("No supplies are left.")
    if before.demands and not any(map(any, tables.demands)):
        tables = tables.with_values(demands=[DemandRow(next(filter(any, before.demands)).destination, demand="0")])
        notes.append("No demands are left.")
    if quantity_step(tables) != problem.step:
        tables = tables.with_values(step=to_text(problem.step))
        notes.append(f"Quantity step is set to {quantity_text(problem.step)}, which the amounts so far have used.")
    if Goods(tables).serves_most and not problem.serves_most:
        tables = tables.with_values(shortage="")
        notes.append(f"Only demands in {problem.periods[0]} had a shortage cost, so every demand must now be met.")
    return Step(tables, notes)


def _unpriced_later(tables: Tables) -> list[str]:
    if tables.cards or not any(row.period for row in tables.lanes):
        return []
    count = 0
    for (start, end), places in rows_by_lane(tables, LANES).items():
        periods = [row.period for row in map(tables.lanes.__getitem__, places) if row.is_slab or row.is_truck_offer]
        count += bool(periods) and all(periods) and not tables.unit_costs[start][end]
    return [f"Priced only for some periods, and so closed in a new one: {count_text(count, 'lane')}."] * bool(count)
