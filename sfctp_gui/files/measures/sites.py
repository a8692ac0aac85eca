"""Read the sources, the depots and the destinations."""

import math
import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import chain

from sfctp_gui.files.apply.sites import Site, Sites, gives_amount, put_sites, raise_rates
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.keys.depots import find_depots
from sfctp_gui.files.keys.names import match_names
from sfctp_gui.files.mapping.cell_marks import choice_meant
from sfctp_gui.files.mapping.contents import number_in, plus
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import DELIVERIES, SKIP, role_of
from sfctp_gui.files.mapping.spans import MEAN_DAYS_IN
from sfctp_gui.files.measures.extras import Extras
from sfctp_gui.files.measures.places import place_column, read_places
from sfctp_gui.files.measures.units import RATE, Units
from sfctp_gui.files.number_reader import is_dash
from sfctp_gui.files.slab_reader import means_no_limit
from sfctp_gui.inputs.columns import Column
from sfctp_gui.inputs.rows import AMOUNT, NAME, PLACE_FIELDS, LaneRow, SiteRow, SourceRow
from sfctp_gui.inputs.size import why_too_many_sites
from sfctp_gui.inputs.table_names import COLUMNS, DEPOTS, DESTINATIONS, ROW_TYPES, SIDES, SOURCES
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.numbers import ONE, ZERO, is_number, quantity_text, to_text
from sfctp_gui.text.shortening import listed

_AMOUNTS = {SOURCES: "supply", DESTINATIONS: "demand", DEPOTS: "supply"}
# The field that gives a column, if one does, and its cells.
_Column = tuple[Field | None, list[str]]


def read_sites(draft: Draft, units: Units) -> list[LaneRow] | None:
    """Returns the lanes that join a site to the depot that it also is; None if there are too many sites."""
    found = {kind: _sites(draft, units, kind) for kind in _AMOUNTS}
    twins = find_depots(draft, found)
    found[DEPOTS] = _joined(draft, [[site] for site in found[DEPOTS]]) if not draft.is_own else found[DEPOTS]
    found[SOURCES] = _with_unlimited(draft, found)
    counts = {
        kind: len(draft.tables.positions(kind).keys() | {name_key(site.row.name) for site in own})
        for kind, own in found.items()
    }
    if cause := why_too_many_sites(*(counts[side] + counts[DEPOTS] for side in SIDES)):
        draft.inquiry.refuse("", cause)
        return None
    for kind, sites in found.items():
        if sites:
            names, rows = [site.row.name for site in sites], list[int | None]([None] * len(sites))
            if draft.tables.positions(kind):
                rows = match_names(
                    draft, kind, names, [site.places[NAME] for site in sites].__getitem__, new_allowed=True
                )
            put_sites(draft, kind, sites, rows)
            for key, name in draft.mapping.written.items():
                if (kind, key) in draft.site_names and " (own " in key:
                    draft.site_names[kind, name_key(name)] = draft.site_names[kind, key]
    read_places(draft)
    return twins


def _sites(draft: Draft, units: Units, kind: str) -> list[Site]:
    tables = draft.mapping.tables_for(kind.lower())
    tables.sort(key=lambda table: (_AMOUNTS[kind] not in table.roles, table.repeats == "same"))
    lists = [_listed(draft, units, table, kind) for table in tables]
    has_history = any(table.is_own for table in draft.mapping.tables_for("history"))
    if kind == DESTINATIONS and not (draft.mapping.tables_for("demands") or has_history):
        # A list that only says more about destinations adds none.
        wanted = {
            *draft.tables.positions(kind),
            *draft.past_loads,
            *(name_key(site.row.name) for site in chain(*lists) if gives_amount(site)),
        }
        lists = [[site for site in own if gives_amount(site) or name_key(site.row.name) in wanted] for own in lists]
        if tables and not wanted and not draft.inquiry.open_questions and "demand" not in tables[0].roles:
            draft.lacks(tables[0], "demand")
    return list(chain(*lists)) if draft.is_own else _joined(draft, lists)


def _listed(draft: Draft, units: Units, table: MappedTable, kind: str) -> list[Site]:
    if (names := draft.only(table, "name")) is None:
        draft.lacks(table, "name")
        return []
    if is_by_product := table in draft.mapping.by_line(table.role):
        table = table.with_roles(dict.fromkeys(table.fields_for("cost-per-unit", "shortage-cost"), SKIP))
    amounts = _counts(draft, table, kind) if is_by_product else _amounts(draft, units, table, kind)
    fields, rows = _rows(draft, units, table, kind, names, amounts)
    kinds, limits = (
        units.cells(table, table.first(role), COLUMNS[DEPOTS][at])
        for role, at in (("kind", NAME), ("throughput", AMOUNT))
    )
    sites: dict[object, Site] = {}
    for at, row in enumerate(rows):
        # A bad line stands by itself, where validation finds it.
        is_line = row.name and (is_by_product or (table.repeats == "sum" and is_number(row.amount)))
        key = name_key(row.name) if is_line else row if table.repeats == "same" else at
        if key in sites:
            sites[key] = _with_line(draft, sites[key], row) if is_line else sites[key]
        elif _is_more_than_a_place(row):
            sites[key] = Site(
                row, tuple(each.place_of(at) for each in fields), table, kinds[at], _limit(limits[at]), is_by_product
            )
            if re.fullmatch(r"#([A-Z/0]+[!?]|N/A|FORMULA)", row.name):
                cause = f"The name is missing: the cell holds an error or an unsaved formula ({row.name})."
                draft.inquiry.refuse(names.place_of(at), cause)
    return _joined(draft, [[site] for site in sites.values()]) if table.repeats == "same" else list(sites.values())


def _rows(
    draft: Draft, units: Units, table: MappedTable, kind: str, names: Field, amounts: _Column
) -> tuple[list[Field], Iterator[SiteRow]]:
    """The field at which to report each column, and a row for each entry."""
    found = [(names, names.texts(draft.book)), amounts]
    found += [_column(draft, units, table, column) for column in COLUMNS[kind][len(found) :]]
    return [field or amounts[0] or names for field, _ in found], map(ROW_TYPES[kind], *(texts for _, texts in found))


def _is_more_than_a_place(row: SiteRow) -> bool:
    return any(text for name, text in zip(row._fields, row, strict=True) if name not in PLACE_FIELDS)


def _limit(text: str) -> str:
    return "" if means_no_limit(text) or not text.strip("0.") else text


def _amounts(draft: Draft, units: Units, table: MappedTable, kind: str) -> _Column:
    if (field := draft.only(table, _AMOUNTS[kind])) is None:
        return None, [""] * table.length
    texts = units.amounts(table, field)
    if kind == DEPOTS:
        return field, ["" if means_no_limit(text) else text for text in texts]
    return field, _unsigned(draft, field, texts) if kind == DESTINATIONS and not table.is_own else texts


def _counts(draft: Draft, table: MappedTable, kind: str) -> _Column:
    """Until its lines are read, a site has their number, which tells it from a depot that has nothing of its own."""
    field, others = draft.only(table, _AMOUNTS[kind]), draft.mapping.tables_for(table.role)
    if field is None or any(
        field.role in each.roles and each not in draft.mapping.by_line(table.role) for each in others
    ):
        return None, [""] * table.length
    return field, ["1" if value is not None and number_in(value) != 0 else "0" for value in field.values(draft.book)]


def _with_line(draft: Draft, site: Site, line: SiteRow) -> Site:
    row = type(line)(*(own or other for own, other in zip(site.row, line, strict=True)))
    for name in ("unit_cost", "fixed_cost", "shortage_cost"):
        if getattr(line, name, "") not in ("", getattr(row, name, "")) and site.table:
            text = (
                f"{site.table.extent.sheet}: the rows of one site differ in their {name.replace('_', ' ')}, "
                "and the first is used for all."
            )
            draft.inquiry.leave_out(text, site.table)
    return site._replace(row=row._replace(**{row._fields[AMOUNT]: plus(site.row.amount, line.amount)}))


def _joined(draft: Draft, lists: list[list[Site]]) -> list[Site]:
    """Each list may add cells to the sites of those before it, but may not contradict them."""
    sites: list[Site] = []
    rows: dict[str, int] = {}
    for own in lists:
        keys = [name_key(site.row.name) for site in own]
        first = len(sites)
        for site, key in zip(own, keys, strict=True):
            if key and rows.setdefault(key, len(sites)) < first:
                sites[rows[key]] = _completed(draft, sites[rows[key]], site)
            else:
                sites.append(site)
    return sites


def _completed(draft: Draft, site: Site, other: Site) -> Site:
    cells, places = list(site.row), list(site.places)
    for at, (name, text) in enumerate(zip(site.row._fields, other.row, strict=True)):
        if text and not cells[at]:
            cells[at], places[at] = text, other.places[at]
        elif (
            text not in ("", cells[at])
            and name not in ("name", *PLACE_FIELDS)
            and not (at == AMOUNT and other.is_by_product)
        ):
            cause = f"{places[at]} gives a different {name.replace('_', ' ')} for {site.row.name}. Keep one."
            draft.inquiry.refuse(other.places[at], cause)
    return site._replace(row=type(site.row)(*cells), places=tuple(places))


def _with_unlimited(draft: Draft, found: Sites) -> list[Site]:
    """The sources, of which one with no limit can supply all that is needed."""
    sources, free = list(found[SOURCES]), _without_limit(draft, found[SOURCES])
    names, supply = [sources[at].row.name for at in free], ""
    if draft.mapping.is_by_product or draft.mapping.lists_periods or draft.tables.demands:
        draft.unlimited = names
    elif free:
        supply, words = _ample_supply(draft, found[DESTINATIONS])
        draft.inquiry.note(f"No limit is given, so these can supply {words}: {listed(names)}.")
    for at in free:
        sources[at] = sources[at]._replace(row=SourceRow(*sources[at].row)._replace(supply=supply))
    return sources


def _without_limit(draft: Draft, sources: list[Site]) -> list[int]:
    """Those that say so, that only past shipments name, or that are new in a file with no supplies at all."""
    known, has_amounts = draft.tables.positions(SOURCES), any(map(gives_amount, sources))
    return [
        at
        for at, site in enumerate(sources)
        if (means_no_limit(site.row.amount) and not draft.is_own)
        or (site.table and site.table.is_implied and not site.row.amount)
        or not (has_amounts or name_key(site.row.name) in known or draft.mapping.tables_for("supplies"))
    ]


def _ample_supply(draft: Draft, destinations: list[Site]) -> tuple[str, str]:
    """A supply that never binds, and the words for it."""
    rows = [site.row for site in destinations] or draft.tables.destinations
    needed = sum((Decimal(row.amount) for row in rows if is_number(row.amount)), ZERO)
    if not draft.past_loads:
        return to_text(needed), f"all {to_text(needed)} that is needed"
    # A study scales its demands, to a year and to what they may grow to.
    times = math.ceil(MEAN_DAYS_IN["year"] / draft.past_span.length - 0.1) if draft.past_span else 1
    total = to_text(ONE.scaleb((needed + max(times, 1) * sum(draft.past_loads.values())).adjusted() + 3))
    return total, f"{quantity_text(Decimal(total))}, far more than is needed"


def _column(draft: Draft, units: Units, table: MappedTable, column: Column) -> _Column:
    """Any but the name and the amount."""
    if role_of(column) in PLACE_FIELDS:
        return place_column(draft, table, role_of(column))
    # A planner's deliveries may be in words, and are read once the period is known.
    field = draft.only(table, role_of(column)) if table.is_own or role_of(column) != DELIVERIES else None
    texts = units.cells(table, field, column)
    if column.choices:
        texts = ["" if is_dash(text) else choice_meant(column.choices, text) for text in texts]
    elif field and field.role == "fixed-cost":
        texts = units.for_the_period(field, texts)
    elif role_of(column) == "cost-per-unit":
        for further in table.fields_for("add-rate"):
            field, texts = further, list(map(plus, texts, units.cells(table, further, column)))
    return field, texts


def _unsigned(draft: Draft, demands: Field, texts: list[str]) -> list[str]:
    """Network models write what a site takes as a negative supply. A stray minus is left for validation."""
    numbers = [Decimal(text) for text in texts if is_number(text)]
    if not any(numbers) or max(numbers) > 0:
        return texts
    text = f"{demands.cells}: every demand is negative. Are these the amounts that are needed?"
    draft.inquiry.ask("negative-demands", text, demands.cells)
    return [text.removeprefix("-") if is_number(text) else text for text in texts]


def add_destination_costs(draft: Draft, units: Units) -> None:
    """A destination's cost per unit, where the planner has chosen to add it to the rate of each of its lanes."""
    for table in draft.mapping.tables_for("destinations"):
        if (column := table.first("add-rate")) and (names := table.first("name")):
            added = Extras(draft, units, table).added
            if added.keys() != {RATE} or any(row.minimum for row in draft.tables.lanes) or draft.tables.cards:
                cause = "Only a cost per unit can be added, and only to lanes' own rates with no minimum charge."
                draft.inquiry.refuse(column.place, cause)
            else:
                raise_rates(draft, dict(zip(map(name_key, names.texts(draft.book)), added[RATE], strict=True)))
