"""Fill Products, Supplies and Demands from a planner's lists that go by product."""

from decimal import Decimal

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.contents import plus, times
from sfctp_gui.files.mapping.measure import ANY_UNIT, singular
from sfctp_gui.files.mapping.model import PRICE_TABLES, SITE_LISTS, Field, MappedTable
from sfctp_gui.files.mapping.role_names import LINE_LOAD, PRODUCT, SIZE, SKIP
from sfctp_gui.files.measures.order_lines import keep_order_sheet, order_columns
from sfctp_gui.files.measures.product_lines import Catalogue, Lines
from sfctp_gui.files.measures.sizes import ask_for_missing_sizes, settle_sizes
from sfctp_gui.files.measures.units import Units
from sfctp_gui.files.number_reader import is_dash
from sfctp_gui.inputs.rows import LOAD, DemandRow, LimitRow, ProductRow, SupplyRow
from sfctp_gui.inputs.table_names import DEMANDS, DEPOTS, DESTINATIONS, SOURCES, SUPPLIES
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.numbers import ONE, count_text, is_number, to_text
from sfctp_gui.text.shortening import listed


def read_products(draft: Draft, units: Units, before: Tables) -> Catalogue:
    """The sites have been read. `before` are the tables as they were without them."""
    mapping, catalogue = draft.mapping, Catalogue(draft)
    orders, stocks, depots = (
        [Lines(draft, units, catalogue, table) for table in mapping.by_product(role) if "name" in table.roles]
        for role in ("destinations", "sources", "depots")
    )
    for lines in orders:
        catalogue.add(lines.product_field.distinct_texts(draft.book))
    lists = [
        _list_of_products(draft, units, catalogue, table)
        for table in mapping.tables_for("products")
        if not table.is_own
    ]
    _weigh(draft, units, orders, [*lists, *stocks])
    _put_products(draft, catalogue, [*lists, *orders, *stocks])
    _put_demands(draft, [each for each in orders if each.amount_field], before)
    _put_supplies(draft, [each for each in stocks if each.amount_field] or stocks, before)
    _put_unlimited(draft)
    for lines in (*stocks, *depots):
        _limit_depots(draft, lines)
    return catalogue


def _weigh(draft: Draft, units: Units, orders: list[Lines], others: list[Lines]) -> None:
    if units.has_sizes:
        for lines in orders:
            # The first order of each product says what it is counted in.
            lines.quantities()
        settle_sizes([*orders, *others])
        for lines in orders:
            ask_for_missing_sizes(lines)
        _question_other_units(draft, units)
    weights = [field for each in (*orders, *others) for field in each.table.fields_for(LINE_LOAD, SIZE)]
    for field in [] if units.sizes else weights[:1]:
        draft.inquiry.note(f'{field.place}: "{field.title}" gives no sizes, as the prices do not go by it.')


def _list_of_products(draft: Draft, units: Units, catalogue: Catalogue, table: MappedTable) -> Lines:
    lines = Lines(draft, units, catalogue, table)
    lines.product_field = table.first("name") or table.fields[0]
    return lines


def _put_products(draft: Draft, catalogue: Catalogue, lists: list[Lines]) -> None:
    described = {row.name: row.description for row in draft.tables.products}
    for lines in reversed(lists):
        pairs = list(zip(lines.products, lines.texts(lines.table.first("description")), strict=True))
        described |= {product: text for product, text in reversed(pairs) if product and text}
    if draft.tables.products and (new := catalogue.names[len(draft.tables.products) :]):
        draft.inquiry.note(f"New products: {listed(new)}.")
    sizes = {row.name: row.size for row in draft.tables.products}
    sizes |= {name: to_text(size) for name, size in catalogue.sizes.items()}
    draft.put_values(
        products=[ProductRow(name, sizes.get(name, ""), described.get(name, "")) for name in catalogue.names]
    )


def _sites(lines: Lines, kind: str) -> list[str]:
    """Each line's site, as the tables call it."""
    names = lines.texts(lines.table.first("name"))
    known = {text: lines.draft.site_called(kind, text) for text in set(names)}
    return list(map(known.__getitem__, names))


def _put_demands(draft: Draft, lists: list[Lines], before: Tables) -> None:
    if not lists:
        return
    destinations = [row._replace(demand="") for row in draft.tables.destinations]
    draft.put_values(destinations=destinations, demands=(), order_sheet=None)
    for lines in lists:
        table, (order, item) = lines.table, order_columns(draft.book, lines.table)
        fields = [
            table.first("name"),
            lines.product_field,
            lines.amount_field,
            table.first("shortage-cost"),
            order,
            item,
            None,
        ]
        columns = _sites(lines, DESTINATIONS), [each or "" for each in lines.products], lines.quantities()
        rows = map(DemandRow, *columns, lines.costs(fields[3]), lines.texts(order), lines.texts(item))
        kept = _netted({at: row for at, row in enumerate(rows) if any(row[:3])})
        for at in [at for at, row in kept.items() if not row.product][:5]:
            draft.inquiry.refuse(lines.product_field.place_of(at), "This line names no product. Enter one.")
        kept = keep_order_sheet(draft, lines, kept) if len(lists) == 1 else kept
        draft.add_rows(DEMANDS, kept.values(), ((fields, at) for at in kept))
    ordering = {name_key(row.destination) for row in draft.tables.demands}
    if idle := [row.name for row in before.destinations if name_key(row.name) not in ordering]:
        draft.inquiry.note(f"Not in the file, so they stay, with no demand: {listed(idle)}.")


def _netted(rows: dict[int, DemandRow]) -> dict[int, DemandRow]:
    """Negative lines that the planner has kept come off the others for the same destination and product."""
    for at, row in [(at, row) for at, row in rows.items() if row.demand[:1] == "-" and is_number(row.demand)]:
        left = -Decimal(row.demand)
        for other, line in reversed(rows.items()):
            if line[:2] == row[:2] and is_number(line.demand) and (taken := min(left, Decimal(line.demand))) > 0:
                rows[other], left = line._replace(demand=to_text(Decimal(line.demand) - taken)), left - taken
        rows[at] = row._replace(demand=to_text(-left) if left else "0")
    return rows


def _put_supplies(draft: Draft, lists: list[Lines], before: Tables) -> None:
    if not lists:
        if before.supplies and draft.mapping.by_product("destinations"):
            draft.inquiry.note("The file gives no stock by product, so the supplies stay as they were.")
        return
    if not any("supply" in each.roles and PRODUCT not in each.roles for each in draft.mapping.tables_for("sources")):
        limits = {row.name: row.supply for row in before.sources if before.supplies}
        draft.put_values(sources=[row._replace(supply=limits.get(row.name, "")) for row in draft.tables.sources])
    draft.put_values(supplies=())
    for lines in lists:
        fields = [
            lines.table.first("name"),
            lines.product_field,
            lines.amount_field,
            None,
            lines.table.first("cost-per-unit"),
        ]
        rows = _supplies(lines, fields[-1])
        draft.add_rows(SUPPLIES, rows.values(), ((fields, at) for at in rows))
    stocking = {name_key(row.source) for row in draft.tables.supplies}
    if idle := [row.name for row in draft.tables.sources if name_key(row.name) not in stocking]:
        draft.inquiry.note(f"These have no stock of what is ordered, so they stay, and supply nothing: {listed(idle)}.")


def _put_unlimited(draft: Draft) -> None:
    """Only a row of Supplies can say that a source has no limit. With one, every source needs its own."""
    if draft.unlimited and not draft.tables.supplies:
        draft.put_values(supplies=[SupplyRow(row.name) for row in draft.tables.sources])
        draft.inquiry.note(f"No limit is given, so these can supply all that is needed: {listed(draft.unlimited)}.")


def _supplies(lines: Lines, cost: Field | None) -> dict[int, SupplyRow]:
    """A row for each source and product, by its first entry. An empty cell is no stock, and no column no limit."""
    draft, rows, firsts = lines.draft, dict[int, SupplyRow](), dict[tuple[str, str], int]()
    columns = (
        _sites(lines, SOURCES),
        lines.products,
        lines.quantities(),
        lines.costs(cost),
        lines.texts(lines.amount_field),
    )
    for at, (site, product, supply, price, written) in enumerate(zip(*columns, strict=True)):
        is_none = lines.amount_field and (not written or is_dash(written))
        if product is None or is_none or name_key(site) in draft.tables.positions(DEPOTS):
            continue
        first = firsts.setdefault((site, product), at) if is_number(supply) or not written else at
        if first == at or (lines.table.repeats == "same" and rows[first].supply != supply):
            rows[at] = SupplyRow(site, product, supply, unit_cost=price)
        elif lines.table.repeats != "same":
            rows[first] = rows[first]._replace(supply=plus(rows[first].supply, supply))
            if price not in ("", rows[first].unit_cost):
                text = "the rows of one site and product differ in their cost, and the first is used for all."
                draft.inquiry.leave_out(f"{lines.table.extent.sheet}: {text}", lines.table)
    pairs = zip(lines.texts(lines.product_field), lines.products, strict=True)
    if idle := list(dict.fromkeys(text for text, product in pairs if product is None)):
        count = count_text(len(idle), "product")
        draft.inquiry.note(f"{lines.table.extent.sheet}: {count} that nobody has ordered: {listed(idle)}.")
    return rows


def _limit_depots(draft: Draft, lines: Lines) -> None:
    """What may pass through a depot, for each product, is a limit."""
    depots, limits = draft.tables.positions(DEPOTS), []
    rows = zip(_sites(lines, SOURCES), lines.products, lines.quantities(), strict=True)
    own = [row for row in rows if name_key(row[0]) in depots]
    for site, product, most in own:
        if product and most:
            load = times(most, lines.catalogue.sizes.get(product, ONE))
            limits.append(LimitRow(f"{product} through {site}", LOAD, site, product=product, most=load))
    if own and (cost := lines.table.first("cost-per-unit")):
        draft.inquiry.leave_out(
            f'{cost.place}: "{cost.title}" is not used, as a depot has one cost for all products.', lines.table
        )
    names, sites = {row.name for row in limits}, {row.source for row in limits}
    draft.put_values(
        limits=[*(row for row in draft.tables.limits if row.name not in names), *limits],
        depots=[row._replace(capacity="") if row.name in sites else row for row in draft.tables.depots],
    )


def _question_other_units(draft: Draft, units: Units) -> None:
    """With sizes, a figure for all products together can only be for the load."""
    for table in draft.mapping.tables_for(*SITE_LISTS, *PRICE_TABLES):
        fields = table.fields_for("supply", "cost-per-unit", "shortage-cost", "rate")
        for field in (each for each in fields if PRODUCT not in table.roles and not (each.is_chosen or table.is_own)):
            said = {each.unit if field.role == "supply" else each.per for each in units.groups(table, field)}
            if ANY_UNIT in said or (said == {""} and field.role != "rate"):
                unit = units.unit if field.role == "supply" else f"each {singular(units.unit)}"
                text = f'{field.place}: the products differ in size, and "{field.title}" names none. What is it for?'
                draft.inquiry.ask_column(field, text, {field.role: f"It is for the load: {unit}", SKIP: "Ignore it"})
