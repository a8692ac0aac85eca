"""The position after a plan's first period: its stock, and the goods that are still under way."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.inputs.rows import ArrivalRow, StockRow
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, count_text, to_text
from sfctp_gui.text.shortening import listed

# Units, by site and product.
_Units = dict[tuple[int, int], Decimal]


class Step(NamedTuple):
    """Tables, and the sentences that say how they came about."""

    tables: Tables
    notes: list[str]


def _closing(plan: Plan) -> _Units:
    return {(each.held.site, each.held.product): each.quantity for each in plan.stock if not each.held.period}


def _load(problem: Problem, units: Iterable[tuple[tuple[int, int], Decimal]]) -> Decimal:
    return problem.goods.load_of((product, quantity) for (_, product), quantity in units)


def untaken(problem: Problem, plan: Plan) -> _Units:
    """The first period's supply that costs nothing and was left, as far as its site could keep it.

    A plant's spare capacity is gone, but empty boxes are still on the quay. Only the planner knows which it is.
    """
    keeping, closing, found = problem.keeping, _closing(plan), _Units()
    room = list(keeping.storage)
    for key, quantity in closing.items():
        room[key[0]] -= _load(problem, [(key, quantity)])
    for site, product in closing:
        supply, size = keeping.supply(site, product, 0), problem.goods.products[product].size
        if supply.most < NO_LIMIT and not supply.cost:
            left = min(supply.most - plan.taken_in[0].get((keeping.start_of(site), product), ZERO), room[site] / size)
            if (units := left // problem.step * problem.step) > 0:
                found[site, product] = units
                room[site] -= units * size
    return found


def untaken_text(problem: Problem, units: _Units) -> str:
    """A phrase for what `untaken` gives."""
    names = list(dict.fromkeys(problem.keeping.names[site] for site, _ in units))
    return f"{problem.amount(_load(problem, units.items()))} of supply not taken at {listed(names, 3)}"


def with_opening_stock(problem: Problem, plan: Plan, tables: Tables, keep_untaken: bool) -> Step:
    """The stock after the plan's first period becomes the opening stock."""
    if not (stock := _closing(plan)):
        return Step(tables, [])
    left, notes = untaken(problem, plan), list[str]()
    if keep_untaken:
        stock |= {key: stock[key] + units for key, units in left.items()}
    rows = _stock_rows(problem, stock)
    if len(rows) > sum(map(any, tables.stock)):
        notes.append("Each product in that stock gets its own row, with its site's Least stock and Holding cost.")
    if left:
        notes.append(f"The {untaken_text(problem, left)} is {'kept too' if keep_untaken else 'not carried over'}.")
    sites = count_text(len({site for (site, _), units in stock.items() if units}), "site")
    load, first = _load(problem, stock.items()), problem.periods[0]
    said = f"{problem.amount(load)} at {sites}, as planned for the end of {first}" if load else "none"
    return Step(tables.with_values(stock=rows), [f"Opening stock: {said}.", *notes])


def _stock_rows(problem: Problem, stock: Mapping[tuple[int, int], Decimal]) -> list[StockRow]:
    """A row for each product stays, so that it also holds for products that the next forecast brings."""
    goods, rows = problem.goods, list[StockRow]()
    sites = [(problem.keeping.site_named(row.site) or 0, row) for row in filter(any, problem.tables.stock)]
    named = {(site, product) for site, row in sites if row.product for product in goods.named(row.product)}
    for site, row in sites:
        meant = [each for each in goods.named(row.product) if row.product or (site, each) not in named]
        units = {product: to_text(stock[site, product]) for product in meant if stock[site, product]}
        if units and (row.product or not problem.products):
            rows.append(row._replace(opening=units[meant[0]]))
        else:
            rows.append(row._replace(opening=""))
            rows += (row._replace(product=problem.products[at], opening=text) for at, text in units.items())
    return rows


def with_goods_under_way(problem: Problem, plan: Plan, tables: Tables) -> Step:
    """What leaves in the first period and arrives later is added to On the way."""
    sent = [each for each in plan.shipments if not each.leaves and each.arrives]
    rows = [
        ArrivalRow(
            each.destination,
            problem.goods.products[product].name,
            problem.periods[each.arrives],
            to_text(units),
            each.source,
        )
        for each in sent
        for product, units in each.units
    ]
    load = sum((each.quantity for each in sent), ZERO)
    parts = [f"{problem.amount(load)} in {count_text(len(sent), 'shipment')} from {problem.periods[0]}"] * bool(sent)
    if earlier := sum((_load(problem, own.items()) for own in problem.keeping.on_the_way[1:]), ZERO):
        parts.append(f"{problem.amount(earlier)} from before it")
    return Step(
        tables.with_values(on_the_way=(*tables.on_the_way, *rows)),
        [f"On the way: {', and '.join(parts) or 'nothing'}."],
    )
