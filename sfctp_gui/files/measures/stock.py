"""Fill Stock, On the way and the sites' Storage from a planner's tables."""

from decimal import Decimal
from functools import reduce
from typing import NamedTuple

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.keys.names import finder
from sfctp_gui.files.mapping.cells import Place
from sfctp_gui.files.mapping.contents import plus, size_of, times
from sfctp_gui.files.mapping.horizon import called_in
from sfctp_gui.files.mapping.measure import ratio
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import (
    HOLDING,
    IN_PERIOD,
    LEAST,
    ON_THE_WAY_ROLE,
    OPENING,
    PRODUCT,
    STOCK_ROLE,
    STORAGE,
)
from sfctp_gui.files.measures.product_lines import Catalogue, Lines
from sfctp_gui.files.measures.units import Units
from sfctp_gui.files.slab_reader import means_no_limit
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.lane_faults import near_match
from sfctp_gui.inputs.rows import LOAD, ArrivalRow, LimitRow, StockRow
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS, ON_THE_WAY, SOURCES, STOCK, column_at
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.numbers import ZERO, count_text, is_number
from sfctp_gui.text.shortening import listed

_FIELDS = {OPENING: "opening", LEAST: "least", HOLDING: "holding_cost", STORAGE: "storage"}
# By site and product. With no site, it is for all that keep stock.
_Figures = dict[tuple[str, str], tuple[str, Place]]


class _Entry(NamedTuple):
    """One of a site's figures, with the place of its period among the others."""

    period: int
    text: str
    place: Place


def read_stock(draft: Draft, units: Units, catalogue: Catalogue) -> None:
    """Read opening and least stock, holding costs, storage and goods on the way. Our own lists are not read here."""
    found: dict[str, _Figures] = {role: {} for role in _FIELDS}
    for table in (each for each in draft.mapping.tables_for(STOCK_ROLE) if not each.is_own):
        if not table.fields_for(*_FIELDS):
            draft.lacks(table, OPENING)
        sites = _sites(draft, table)
        for field in table.fields_for(*_FIELDS):
            # A cost for each unit of load differs from product to product.
            is_by_load = any(ratio(each.per, units.unit) for each in units.groups(table, field)) and units.has_sizes
            for product in catalogue.names if is_by_load and PRODUCT not in table.roles else [""]:
                lines = Lines(draft, units, catalogue, table)
                lines.amount_field, lines.products = field, [product] * table.length if product else lines.products
                _add(draft, found[field.role], _figures(lines, field, sites), field)
    if any(found.values()):
        _put_stock(draft, found)
        _put_storage(draft, found[STORAGE])
    arrivals = [each for each in draft.mapping.tables_for(ON_THE_WAY_ROLE) if not each.is_own]
    if arrivals:
        draft.put_values(on_the_way=())
    for table in arrivals:
        _put_arrivals(Lines(draft, units, catalogue, table))


def _sites(draft: Draft, table: MappedTable) -> list[str | None]:
    """Each entry's site, as the tables call it; None for a name that is no site."""
    if (field := table.first("name")) is None:
        return [""] * table.length
    tables, called = draft.tables, _sites_meant(draft, field)
    both = tables.positions(SOURCES).keys() & tables.positions(DESTINATIONS).keys()
    twins = [name for name in called.values() if name and name_key(name) in both]
    unknown = [text for text, name in called.items() if text and name is None]
    for names, cause in ((twins, "a source and a destination have that name"), (unknown, "no site has that name")):
        if names:
            text = f"{table.extent.sheet}: the stock of {listed(names, 4)} is not used, as {cause}."
            draft.inquiry.leave_out(text, table)
    return [None if called[text] in twins else called[text] for text in field.texts(draft.book)]


def _sites_meant(draft: Draft, field: Field) -> dict[str, str | None]:
    """The site that each of its texts names, if any. A near miss is asked about."""
    inquiry, texts = draft.inquiry, field.texts(draft.book)
    names = [name for kind in (SOURCES, DESTINATIONS, DEPOTS) for name in draft.tables.names(kind)]
    find, called = finder({name_key(name): at for at, name in enumerate(names)}), dict[str, str | None]()
    for text in dict.fromkeys(texts):
        at, key = find(text), f"name:{name_key(text)}"
        if at is None and text and not inquiry.answers.get("skip-unknown") and (close := near_match(text, names)):
            question = f'{field.place_of(texts.index(text))}: "{text}" is not a site. Did you mean "{close}"?'
            options = {close: close, "-": "Skip it"}
            at = find(inquiry.ask(key, question, field.cells, options, subject=text, takes_any=True))
        called[text] = None if at is None else names[at]
    return called


def _figures(lines: Lines, field: Field, sites: list[str | None]) -> _Figures:
    if field.role == HOLDING:
        texts = [times(text, lines.units.in_a_period(field)) for text in lines.costs(field)]
    else:
        texts = lines.units.amounts(lines.table, field) if field.role == STORAGE else lines.quantities()
    is_shared = lines.is_for_all_products and field.role in (OPENING, LEAST)
    if is_shared or ("" in sites and field.role != HOLDING):
        _without_key(lines, field, sites, texts, is_shared)
        return {}
    order = {name: at for at, name in enumerate(lines.draft.mapping.horizon.names)}
    entries: dict[tuple[str, str], list[_Entry]] = {}
    for at, (site, product, period, text) in enumerate(zip(sites, lines.products, lines.periods, texts, strict=True)):
        if site is not None and product is not None and text and not means_no_limit(text):
            key = site, "" if field.role == STORAGE else product
            entries.setdefault(key, []).append(_Entry(order.get(period, 0), text, field.place_of(at)))
    return _one_for_each(lines, field, entries)


def _one_for_each(lines: Lines, field: Field, entries: dict[tuple[str, str], list[_Entry]]) -> _Figures:
    """The tables hold one figure for all periods, so of several the least strict is taken. Batches add up."""
    is_storage = field.role == STORAGE
    if field.role == OPENING:
        entries = {key: _of_first_period(own) for key, own in entries.items()}
        if lines.table.repeats == "sum":
            return {key: (reduce(plus, (each.text for each in own)), own[0].place) for key, own in entries.items()}
    if any(each.text != own[0].text for own in entries.values() for each in own):
        said = f'"{field.title}" differs within a site, which has one for all periods{" and products" * is_storage}'
        text = f"{field.place}: {said}. The {'greatest' if is_storage else 'least'} is used."
        lines.draft.inquiry.leave_out(text, lines.table)
    return {key: _least_strict(own, is_storage) for key, own in entries.items()}


def _of_first_period(entries: list[_Entry]) -> list[_Entry]:
    first = min(each.period for each in entries)
    return list(dict.fromkeys(each for each in entries if each.period == first))


def _least_strict(entries: list[_Entry], is_storage: bool) -> tuple[str, Place]:
    """What is no number comes first, for validation to name."""
    bad = [each for each in entries if not is_number(each.text)]
    entry = bad[0] if bad else (max if is_storage else min)(entries, key=lambda each: size_of(each.text))
    return entry.text, entry.place


def _without_key(lines: Lines, field: Field, sites: list[str | None], texts: list[str], is_shared: bool) -> None:
    """A source's one stock of all products together can only be a limit on what it ships in all periods."""
    draft = lines.draft
    own = [(site, text) for site, text in zip(sites, texts, strict=True) if site and text]
    idle = {row.name for row in draft.tables.sources if row.supply == "0"}
    if not (is_shared and field.role == OPENING and own and all(site in idle for site, _ in own)):
        text = f'{field.place}: "{field.title}" is not used, as it names no {"product" if is_shared else "site"}.'
        draft.inquiry.leave_out(text, lines.table)
        return
    totals = dict.fromkeys((site for site, _ in own), "")
    for site, text in own:
        totals[site] = plus(totals[site], text)
    limits = {row.name: row for row in draft.tables.limits}
    limits |= {f"Stock of {site}": LimitRow(f"Stock of {site}", LOAD, site, most=most) for site, most in totals.items()}
    sources = [row._replace(supply=totals.get(row.name, row.supply)) for row in draft.tables.sources]
    draft.put_values(limits=list(limits.values()), sources=sources)


def _add(draft: Draft, found: _Figures, figures: _Figures, field: Field) -> None:
    clashes = [key for key, (text, _) in figures.items() if found.get(key, (text,))[0] != text]
    for key in clashes[:5]:
        whose = " and ".join(filter(None, key)) or "all sites"
        cause = f"{found[key][1]} gives a different {field.role.replace('-', ' ')} for {whose}. Keep one."
        draft.inquiry.refuse(figures[key][1], cause, f'--column "{field.alias}=skip"')
    found |= figures


def _put_stock(draft: Draft, found: dict[str, _Figures]) -> None:
    """A row for one product takes the place of the site's row for each, so it repeats what that says."""
    rows = {(row.site, row.product): row for row in draft.tables.stock}
    if found[OPENING] and _keeps_opening(draft, found[OPENING]):
        found = found | {OPENING: {}}
    elif found[OPENING]:
        rows = {key: row._replace(opening="") for key, row in rows.items()}
    keys = dict.fromkeys([*rows, *(key for figures in found.values() for key in figures if key[0])])
    products = [product for site, product in found[HOLDING] if not site]
    keys |= dict.fromkeys((site, each) for site, product in keys if not product for each in products)
    stock: list[StockRow] = []
    for site, product in keys:
        row = rows.get((site, product)) or rows.get((site, ""), StockRow(site))._replace(product=product)
        for role in (OPENING, LEAST, HOLDING):
            meant = ((site, product), (site, ""), ("", product), ("", ""))
            if figure := next(filter(None, map(found[role].get, meant)), None):
                row = row._replace(**{_FIELDS[role]: figure[0]})
                draft.cell_origins[STOCK, len(stock), column_at(STOCK, _FIELDS[role])] = figure[1]
        stock.append(row)
    draft.put_values(stock=stock)


def _put_storage(draft: Draft, storage: _Figures) -> None:
    for kind in (DEPOTS, DESTINATIONS, SOURCES):
        rows, column = draft.tables.positions(kind), column_at(kind, STORAGE)
        cells = {(rows[key], column): each for (site, _), each in storage.items() if (key := name_key(site)) in rows}
        draft.cell_origins |= {(kind, *cell): place for cell, (_, place) in cells.items()}
        draft.tables = set_cells(draft.tables, kind, {cell: text for cell, (text, _) in cells.items()})


def _keeps_opening(draft: Draft, opening: _Figures) -> bool:
    """Whether the open problem's stays, which may be what its last plan left."""
    had = {
        (row.site, row.product): Decimal(row.opening)
        for row in draft.tables.stock
        if is_number(row.opening) and Decimal(row.opening)
    }
    given = {key: Decimal(text) for key, (text, _) in opening.items() if is_number(text) and Decimal(text)}
    if not had or had == given:
        return False
    key = next(key for key in (*given, *had) if had.get(key) != given.get(key))
    place = opening[key][1] if key in opening else next(iter(opening.values()))[1]
    text = (
        f"{place}: the file's opening stock differs from the problem's: {' of '.join(filter(None, key[::-1]))} "
        f"has {given.get(key, ZERO)} against {had.get(key, ZERO)}. Which holds?"
    )
    return draft.inquiry.ask("opening-stock", text) != "replace"


def _put_arrivals(lines: Lines) -> None:
    draft, table = lines.draft, lines.table
    lines.amount_field, names = table.first("quantity"), draft.mapping.horizon.names
    if lines.amount_field is None or "name" not in table.roles:
        draft.lacks(table, "name" if lines.amount_field else "quantity")
        return
    if lines.is_for_all_products:
        draft.lacks(table, "product")
    called = called_in(draft.mapping.horizon, lines.periods) if names else {}
    fields = [table.first("name"), lines.product_field, table.first(IN_PERIOD), lines.amount_field, None]
    rows, late = {}, 0
    for at, (site, product, text, quantity) in enumerate(
        zip(_sites(draft, table), lines.products, lines.periods, lines.quantities(), strict=True)
    ):
        if site is None or product is None or not quantity:
            continue
        if text not in called and names[1:]:
            draft.inquiry.refuse(
                (fields[2] or lines.amount_field).place_of(at), f"Say in which period this arrives, such as {names[0]}."
            )
        elif names[1:] and called[text] not in names:
            late += 1
        else:
            rows[at] = ArrivalRow(site, product, called.get(text, ""), quantity)
    if late:
        draft.inquiry.leave_out(
            f"{table.extent.sheet}: what arrives outside the periods is not planned: {count_text(late, 'row')}.", table
        )
    draft.add_rows(ON_THE_WAY, rows.values(), ((fields, at) for at in rows))
