"""What holds for all periods together, and the first has partly used: limits, and sites' fixed costs."""

from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from sfctp_gui.analysis.rolling.opening import Step
from sfctp_gui.inputs.faults import MAX_DECIMALS
from sfctp_gui.inputs.limits import EACH, carrier_names, is_share, sentence
from sfctp_gui.inputs.rows import OPEN, SITES, DepotRow, LimitRow, SourceRow
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.plans.limit_use import LimitUse, figure_text, use_of_limits
from sfctp_gui.plans.limits import Limit
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import ZERO, money_text, to_text
from sfctp_gui.text.shortening import listed

MOST_LIMITS_NAMED = 3


def has_spent(problem: Problem, plan: Plan) -> bool:
    """Whether starting afresh would make a difference."""
    return any(step(problem, plan, problem.tables).notes for step in (with_limits_used, with_fixed_costs_paid))


def with_limits_used(problem: Problem, plan: Plan, tables: Tables) -> Step:
    """Each limit over all periods keeps what is left of it. `tables` must still have the problem's limits."""
    uses: dict[int, list[LimitUse]] = {}
    for use in use_of_limits(problem, [each for each in plan.shipments if not each.leaves], plan.sites):
        uses.setdefault(use.row, []).append(use)
    left, notes = dict[int, list[LimitRow]](), list[str]()
    for limit in (each for each in problem.limits if each.measure != SITES and not each.row.period):
        own, has_share = uses.get(limit.at, []), any(map(is_share, (limit.row.least, limit.row.most)))
        if own and (has_share or any(use.value for use in own)):
            left[limit.at] = list(_rest(limit, own))
            notes.append(_note(problem, limit, own, left[limit.at]))
    if len(notes) > MOST_LIMITS_NAMED:
        notes[MOST_LIMITS_NAMED - 1 :] = [f"Another {len(notes) - MOST_LIMITS_NAMED + 1:,} limits lose what it used."]
    rows = [own for at, row in enumerate(tables.limits) for own in left.get(at, [row])]
    return Step(tables.with_values(limits=rows), notes)


def _rest(limit: Limit, uses: Sequence[LimitUse]) -> Iterator[LimitRow]:
    """A row for each case that still asks something."""
    for use in uses:
        least = _text(use.at_least - use.value, ROUND_FLOOR) if use.at_least and use.at_least > use.value else ""
        most = "" if use.at_most is None else _text(use.at_most - use.value, ROUND_CEILING)
        if least or most:
            yield limit.row_of(use.case)._replace(name=limit.row.name and use.name, least=least, most=most)


def _text(figure: Decimal, rounding: str) -> str:
    return to_text(figure.scaleb(2 * MAX_DECIMALS).to_integral_value(rounding).scaleb(-2 * MAX_DECIMALS))


def _note(problem: Problem, limit: Limit, uses: Sequence[LimitUse], rest: Sequence[LimitRow]) -> str:
    tables, used = problem.tables, figure_text(problem, limit.measure, sum((use.value for use in uses), ZERO))
    start = f'{problem.periods[0]} used {used} of the limit "{limit.row.name or sentence(limit.row, tables)}"'
    if not rest:
        return f"{start}, which is now met, and is removed."
    if rest[1:]:
        return f"{start}, which becomes {len(rest):,} rows with what is left of each."
    return f'{start}, which becomes "{sentence(rest[0], tables)}".'


def with_fixed_costs_paid(problem: Problem, plan: Plan, tables: Tables) -> Step:
    """A site that has shipped has paid its fixed cost, and counts among the sites in use."""
    shipped = {each.lane[0] for each in plan.shipments if not each.leaves}
    counts = [limit for limit in problem.limits if limit.measure == SITES]
    rows: list[SourceRow | DepotRow] = [*tables.sources, *tables.depots]
    paid, opened, total = list[str](), list[str](), ZERO
    for at, site in enumerate(problem.sites):
        if site.fixed_cost and (at in shipped or site.status == OPEN):
            rows[at], total = rows[at]._replace(fixed_cost=""), total + site.fixed_cost
            paid.append(site.name)
        if at in shipped and not site.status and any(each.starts is None or at in each.starts for each in counts):
            rows[at] = rows[at]._replace(status=OPEN)
            opened.append(site.name)
    cost = money_text(total, tables.currency)
    notes = [f"The fixed cost of {listed(paid, 3)} is paid ({cost}), and is cleared."] * bool(paid)
    notes += [f"Set open, as they count towards a limit on sites in use: {listed(opened, 3)}."] * bool(opened)
    return Step(tables.with_values(sources=rows[: len(tables.sources)], depots=rows[len(tables.sources) :]), notes)


def without_lost_carriers(tables: Tables) -> Step:
    """An offer may have had prices only for the period that is gone. A least amount stays, to be shown as a fault."""
    names = carrier_names(tables) if any(row.carrier for row in tables.limits) else []
    known = {"", *map(name_key, names), *[EACH] * bool(names)}
    lost = [row for row in tables.limits if name_key(row.carrier) not in known and not row.least]
    note = f"Removed, as no price is left for their carrier: the limits on {listed([row.carrier for row in lost], 3)}."
    return Step(tables.with_values(limits=[row for row in tables.limits if row not in lost]), [note] * bool(lost))
