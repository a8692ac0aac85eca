"""Fill Supplies from a planner's lists that go by product or by period."""

from collections.abc import Iterator
from itertools import product as pairs

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.contents import plus, times
from sfctp_gui.files.mapping.role_names import PRODUCT
from sfctp_gui.files.measures.product_lines import Lines
from sfctp_gui.files.number_reader import is_dash
from sfctp_gui.inputs.limits import EACH
from sfctp_gui.inputs.rows import LOAD, LimitRow, SupplyRow
from sfctp_gui.inputs.table_names import DEPOTS, SOURCES, SUPPLIES
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.numbers import ONE, count_text, is_number
from sfctp_gui.text.shortening import listed

# By site, product and period.
_Costs = dict[tuple[str, str, str], str]


def put_supplies(draft: Draft, stocks: list[Lines], depots: list[Lines], before: Tables) -> None:
    """Fill Supplies from the sources' lists, and Limits with the amounts that Supplies cannot hold."""
    # A row of Supplies with no product would give so much of each.
    amounts = [each for each in stocks if each.amount_field and not each.is_for_all_products]
    _put_rows(draft, amounts or stocks, [each for each in stocks if amounts and each not in amounts], before)
    _put_unlimited(draft)
    for lines in (*stocks, *depots):
        _put_limits(draft, lines)


def _put_rows(draft: Draft, lists: list[Lines], others: list[Lines], before: Tables) -> None:
    """The `others` give only costs."""
    if not lists:
        if before.supplies and draft.mapping.by_line("destinations"):
            draft.inquiry.note("The file gives no stock by product, so the supplies stay as they were.")
        return
    _clear_supplies(draft, before)
    costs = {key: cost for lines in others for key, cost in _costs(lines).items()}
    for lines in lists:
        first = lines.table.first
        fields = [first("name"), lines.product_field, lines.amount_field, None, first("cost-per-unit"), None]
        rows = [(at, each) for at, row in _supplies(lines).items() for each in _with_costs(draft, row, costs)]
        draft.add_rows(SUPPLIES, (row for _, row in rows), ((fields, at) for at, _ in rows))
    _settle_sources_without_rows(draft)


def _clear_supplies(draft: Draft, before: Tables) -> None:
    """Make room for the file's rows. A source's own Supply stays only where it limits all of them together."""
    mapping = draft.mapping
    plain = [each for each in mapping.tables_for("sources") if each not in mapping.by_line("sources")]
    if not any("supply" in each.roles for each in plain):
        limits = {row.name: row.supply for row in before.sources if before.supplies}
        draft.put_values(sources=[row._replace(supply=limits.get(row.name, "")) for row in draft.tables.sources])
    draft.put_values(supplies=[row for row in draft.tables.supplies if row.period in mapping.kept_periods])


def _settle_sources_without_rows(draft: Draft) -> None:
    stocking = {name_key(row.source) for row in draft.tables.supplies}
    idle = [row for row in draft.tables.sources if name_key(row.name) not in stocking]
    if not draft.mapping.by_product("sources"):
        # Beside supplies by period, another source's one figure holds in each.
        draft.put_values(supplies=[*draft.tables.supplies, *(SupplyRow(row.name) for row in idle if row.supply)])
    elif idle:
        names = listed([row.name for row in idle])
        draft.inquiry.note(f"These have no stock of what is ordered, so they stay, and supply nothing: {names}.")


def _put_unlimited(draft: Draft) -> None:
    """Only a row of Supplies can say that a source has no limit. With one, every source needs its own."""
    if draft.unlimited and not draft.tables.supplies:
        draft.put_values(supplies=[SupplyRow(row.name) for row in draft.tables.sources])
    elif draft.unlimited and draft.mapping.horizon.names and not draft.mapping.by_product("sources"):
        free = set(draft.unlimited) - {row.source for row in draft.tables.supplies}
        draft.put_values(
            supplies=[*draft.tables.supplies, *(SupplyRow(name) for name in draft.unlimited if name in free)]
        )
    else:
        return
    draft.inquiry.note(f"No limit is given, so these can supply all that is needed: {listed(draft.unlimited)}.")


def _only_passes(draft: Draft, site: str) -> bool:
    return name_key(site) in draft.tables.positions(DEPOTS) and name_key(site) not in draft.own_goods


def _supplies(lines: Lines) -> dict[int, SupplyRow]:
    """By the first entry of each source, product and period. An empty cell is none, and no column no limit."""
    draft, rows, firsts = lines.draft, dict[int, SupplyRow](), dict[tuple[str, str, str], int]()
    field = None if lines.is_for_all_products else lines.amount_field
    amounts = lines.quantities() if field else lines.texts(None)
    prices = lines.costs(lines.table.first("cost-per-unit"))
    columns = lines.sites(SOURCES), lines.products, lines.periods, amounts, prices, lines.texts(lines.amount_field)
    for at, (site, product, period, supply, price, written) in enumerate(zip(*columns, strict=True)):
        is_none = lines.amount_field and (not written or is_dash(written))
        if product is None or is_none or _only_passes(draft, site):
            continue
        first = firsts.setdefault((site, product, period), at) if is_number(supply) or not (field and written) else at
        if first == at or (lines.table.repeats == "same" and rows[first].supply != supply):
            rows[at] = SupplyRow(site, product, supply, unit_cost=price, period=period)
        elif lines.table.repeats != "same":
            rows[first] = rows[first]._replace(supply=plus(rows[first].supply, supply))
            if price not in ("", rows[first].unit_cost):
                text = "the rows of one site and product differ in their cost, and the first is used for all."
                draft.inquiry.leave_out(f"{lines.table.extent.sheet}: {text}", lines.table)
    named = zip(lines.texts(lines.product_field), lines.products, strict=True)
    if idle := list(dict.fromkeys(text for text, product in named if product is None)):
        count = count_text(len(idle), "product")
        draft.inquiry.note(f"{lines.table.extent.sheet}: {count} that nobody has ordered: {listed(idle)}.")
    return rows


def _costs(lines: Lines) -> _Costs:
    """Of a list that gives no supplies of its own."""
    prices = lines.costs(lines.table.first("cost-per-unit"))
    rows = zip(lines.sites(SOURCES), lines.products, lines.periods, prices, strict=True)
    return {
        (name_key(site), product, period): price
        for site, product, period, price in rows
        if price and product is not None
    }


def _with_costs(draft: Draft, row: SupplyRow, costs: _Costs) -> list[SupplyRow]:
    """A supply for every product or period is given for each by itself, where their costs differ."""
    if row.unit_cost or not costs:
        return [row]
    products = [row.product] if row.product else [each.name for each in draft.tables.products] or [""]
    periods = [row.period] if row.period else [each.name for each in draft.tables.periods] or [""]

    def cost(product: str, period: str) -> str:
        keys = pairs([name_key(row.source)], (product, ""), (period, ""))
        return next(filter(None, map(costs.get, keys)), "")

    rows = [row._replace(product=each[0], period=each[1], unit_cost=cost(*each)) for each in pairs(products, periods)]
    return [row._replace(unit_cost=rows[0].unit_cost)] if len({each.unit_cost for each in rows}) == 1 else rows


def _put_limits(draft: Draft, lines: Lines) -> None:
    limits = list(_limits(draft, lines))
    names, sites = {row.name for row in limits}, {row.source for row in limits}
    draft.put_values(
        limits=[*(row for row in draft.tables.limits if row.name not in names), *limits],
        depots=[row._replace(capacity="") if row.name in sites else row for row in draft.tables.depots],
    )
    passing = {site for site in set(lines.sites(SOURCES)) if _only_passes(draft, site)}
    if passing and lines.table.first("cost-per-unit"):
        _put_depot_costs(draft, lines, passing)


def _limits(draft: Draft, lines: Lines) -> Iterator[LimitRow]:
    """What may pass through a depot by product or by period, and a source's supply of all products together."""
    is_timed, is_whole, field = len(draft.tables.periods) > 1, lines.is_for_all_products, lines.amount_field
    loads = lines.units.amounts(lines.table, field) if is_whole and field else lines.quantities()
    for site, product, period, most in zip(lines.sites(SOURCES), lines.products, lines.periods, loads, strict=True):
        passes = _only_passes(draft, site)
        if (passes or is_whole) and most and product is not None and (product or period):
            name = f"{product or 'Load'} {'through' if passes else 'from'} {site}{period and f' in {period}'}"
            load = times(most, lines.catalogue.sizes.get(product, ONE))
            yield LimitRow(name, LOAD, site, product=product, most=load, period=period or EACH * is_timed)


def _put_depot_costs(draft: Draft, lines: Lines, depots: set[str]) -> None:
    field = lines.table.fields_for("cost-per-unit")[0]
    costs = {
        pair for pair in zip(lines.sites(SOURCES), lines.costs(field), strict=True) if pair[0] in depots and pair[1]
    }
    if PRODUCT in lines.table.roles or len(dict(costs)) < len(costs):
        what = "products" if PRODUCT in lines.table.roles else "periods"
        text = f'{field.place}: "{field.title}" is not used, as a depot has one cost for all {what}.'
        draft.inquiry.leave_out(text, lines.table)
    else:
        draft.put_values(
            depots=[row._replace(unit_cost=dict(costs).get(row.name, row.unit_cost)) for row in draft.tables.depots]
        )
