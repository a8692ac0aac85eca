"""Read the sources, the depots and the destinations."""

from decimal import Decimal

from sfctp_gui.files.apply.depots import Site, find_depots
from sfctp_gui.files.apply.draft import Draft
from sfctp_gui.files.apply.extras import Extras
from sfctp_gui.files.apply.fine_amounts import round_fine_amounts
from sfctp_gui.files.apply.names import match_names
from sfctp_gui.files.apply.places import place_column, read_places
from sfctp_gui.files.apply.totals import without_total
from sfctp_gui.files.apply.units import RATE, Units, plus
from sfctp_gui.files.mapping.model import PRICE_TABLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import role_of
from sfctp_gui.files.mapping.vocabulary import choice_meant, is_total, may_be_total
from sfctp_gui.files.number_reader import is_dash
from sfctp_gui.files.slab_reader import means_no_limit
from sfctp_gui.inputs.columns import Column
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.matrix import filled_cells, is_blank, with_cells
from sfctp_gui.inputs.rows import AMOUNT, NAME, PLACE_FIELDS, LaneRow
from sfctp_gui.inputs.size import why_too_many_sites
from sfctp_gui.inputs.tables import COLUMNS, DEPOTS, DESTINATIONS, ROW_TYPES, SOURCES, name_key
from sfctp_gui.text.numbers import is_number
from sfctp_gui.text.shortening import listed

_AMOUNTS = {SOURCES: "supply", DESTINATIONS: "demand", DEPOTS: "supply"}


def read_sites(draft: Draft, units: Units, mapping: Mapping) -> list[LaneRow] | None:
    """Returns the lanes that join a site to the depot that it also is; None if there are too many sites."""
    found: dict[str, list[Site]] = {}
    for kind, amount in _AMOUNTS.items():
        sites: list[Site] = []
        for table in sorted(mapping.tables_for(kind.lower()), key=lambda table: table.repeats == "same"):
            own = _listed(draft, units, mapping, table, kind)
            if table.repeats == "same":
                sites = _merged(draft, sites, own, amount)
            else:
                sites += _summed(own) if table.repeats == "sum" else own
        found[kind] = sites
    twins = find_depots(draft, mapping, found)
    if cause := why_too_many_sites(*_shape_with(draft, found)):
        draft.inquiry.refuse("", cause)
        return None
    for kind, sites in found.items():
        if sites:
            _put(draft, kind, sites)
    read_places(draft, mapping)
    round_fine_amounts(draft)
    return twins


def _shape_with(draft: Draft, found: dict[str, list[Site]]) -> tuple[int, int]:
    """Of the matrices, before they are made."""

    def count(kind: str) -> int:
        known = draft.tables.positions(kind)
        return len(draft.tables.sites(kind)) + sum(name_key(site.row.name) not in known for site in found[kind])

    return count(SOURCES) + count(DEPOTS), count(DESTINATIONS) + count(DEPOTS)


def _listed(draft: Draft, units: Units, mapping: Mapping, table: MappedTable, kind: str) -> list[Site]:
    role = _AMOUNTS[kind]
    names, amounts = draft.only(table, "name"), draft.only(table, role)
    if names is None or (amounts is None and kind != DEPOTS):
        draft.lacks(table, role if names else "name")
        return []
    columns = [names.texts(draft.book), units.amounts(table, amounts) if amounts else [""] * table.length]
    fields = [names, amounts := amounts or names]
    if kind == DEPOTS:
        columns[AMOUNT] = ["" if means_no_limit(text) else text for text in columns[AMOUNT]]
    if kind == DESTINATIONS and not table.is_own:
        columns[AMOUNT] = _unsigned(draft, amounts, columns[AMOUNT])
    for column in COLUMNS[kind][len(columns) :]:
        if role_of(column) in PLACE_FIELDS:
            field, texts = place_column(draft, table, role_of(column))
        else:
            field, texts = _column(draft, units, table, column)
        columns.append(texts)
        fields.append(field or amounts)
    # The names that have prices tell a customer called Total from a total.
    priced = mapping.names(draft.book, *PRICE_TABLES) if any(map(may_be_total, set(columns[NAME]))) else set()
    kinds = said.texts(draft.book) if (said := table.first("kind")) else [""] * table.length
    sites: list[Site] = []
    total, seen, has_total = Decimal(0), set(), False
    for at, cells in enumerate(map(ROW_TYPES[kind], *columns)):
        if table.repeats == "same" and cells in seen:
            continue
        seen.add(cells)
        name, amount = cells.name, cells.amount
        places = tuple(each.place_of(at) for each in fields)
        adds_up = is_number(amount) and Decimal(amount) == total and bool(sites)
        if table.repeats == "same" and not table.is_pointed and (not name or is_total(name)):
            is_sum = at == table.length - 1
        elif is_total(name):
            # A site really called Total has prices, and a number that is nowhere near the sum.
            near = not is_number(amount) or abs(Decimal(amount) - total) <= total / 100
            is_sum = name_key(name) not in priced or (near and not table.is_own)
        elif name:
            is_sum = may_be_total(name) and name_key(name) not in priced and (bool(priced) or adds_up)
        else:
            is_sum = adds_up and at == table.length - 1
        if is_sum and not mapping.is_whole:
            doubt = "" if adds_up or not is_number(amount) else f" It says {amount}; the rows above add up to {total}."
            draft.inquiry.note(f"{places[NAME]}: skipped as a totals row.{doubt}")
            has_total = True
        elif any(text for field, text in zip(cells._fields, cells, strict=True) if field not in PLACE_FIELDS):
            if name.startswith("#") and name.isupper() and (name[-1] in "!?" or name in ("#N/A", "#FORMULA")):
                draft.inquiry.refuse(
                    places[NAME], f"The name is missing: the cell holds an error or an unsaved formula ({name})."
                )
            sites.append(Site(cells, places, table, kinds[at]))
            total += Decimal(amount) if is_number(amount) else 0
    return sites if has_total else without_total(draft, mapping, table, kind, sites)


def _column(draft: Draft, units: Units, table: MappedTable, column: Column) -> tuple[Field | None, list[str]]:
    """Any but the name, the amount and the place."""
    field = draft.only(table, role_of(column))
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
    draft.inquiry.ask("negative-demands", text, {"yes": "Yes, drop the minus signs"}, demands.cells)
    return [text.removeprefix("-") if is_number(text) else text for text in texts]


def _summed(sites: list[Site]) -> list[Site]:
    sums: dict[object, Site] = {}
    for at, site in enumerate(sites):
        name, amount = site.row.name, site.row.amount
        # A bad line stands by itself, where validation finds it.
        key = name_key(name) if name and is_number(amount) else at
        first = sums.setdefault(key, site)
        if first is not site:
            sums[key] = first._replace(
                row=first.row._replace(**{first.row._fields[AMOUNT]: plus(first.row.amount, amount)})
            )
    return list(sums.values())


def _merged(draft: Draft, sites: list[Site], repeated: list[Site], amount: str) -> list[Site]:
    """A site may stand again, if its amount is the same or is not repeated."""
    sites, rows = list(sites), {name_key(site.row.name): at for at, site in enumerate(sites)}
    for site in repeated:
        at = rows.setdefault(name_key(site.row.name), len(sites))
        if at == len(sites):
            sites.append(site)
        elif not sites[at].row.amount:
            sites[at] = site
        elif site.row.amount not in ("", sites[at].row.amount):
            draft.inquiry.refuse(
                site.places[AMOUNT],
                f"{sites[at].places[AMOUNT]} gives a different {amount} for {site.row.name}. Keep one.",
            )
    return sites


def _put(draft: Draft, table: str, sites: list[Site]) -> None:
    """Into an open problem, sites keep their rows and prices; those that the file leaves out get 0."""
    before = draft.tables.sites(table)
    rows: list[int | None] = [None] * len(sites)
    texts = {}
    if before:
        if draft.tables.positions(table):
            rows = match_names(
                draft, table, [site.row.name for site in sites], lambda at: sites[at].places[NAME], new_allowed=True
            )
        # A file that only names some depots, in its lanes, says nothing of the others.
        left_out = sorted(set(range(len(before))).difference(rows)) if any(site.table for site in sites) else []
        texts = {(index, AMOUNT): "0" for index in left_out}
        if left_out:
            draft.inquiry.note(
                f"Not in the file, so their {before[0]._fields[AMOUNT]} is now 0: "
                f"{listed([before[at].name for at in left_out])}."
            )
    added: list[str] = []
    seen = set()
    for site, row in zip(sites, rows, strict=True):
        is_new = row is None or row in seen
        index = len(before) + len(added) if row is None or is_new else row
        seen.add(index)
        added += [site.row.name] if is_new else []
        for column, (text, place) in enumerate(zip(site.row, site.places, strict=False)):
            draft.cell_origins[table, index, column] = place
            if is_new or column == AMOUNT or (column != NAME and text):
                texts[index, column] = text
    if before and added:
        draft.inquiry.note(f"New {table.lower()}: {listed(added)}.")
    draft.tables = set_cells(draft.tables, table, texts)


def add_destination_costs(draft: Draft, units: Units, mapping: Mapping) -> None:
    """A destination's cost per unit, where the planner has chosen to add it to the rate of each of its lanes."""
    for table in mapping.tables_for("destinations"):
        if (column := table.first("add-rate")) and (names := table.first("name")):
            added = Extras(draft, units, table).added
            if added.keys() != {RATE} or any(row.minimum for row in draft.tables.lanes) or draft.tables.cards:
                cause = "Only a cost per unit can be added, and only to lanes' own rates with no minimum charge."
                draft.inquiry.refuse(column.place, cause)
            else:
                _raise_rates(draft, dict(zip(map(name_key, names.texts(draft.book)), added[RATE], strict=True)))


def _raise_rates(draft: Draft, costs: dict[str, str]) -> None:
    tables, ends = draft.tables, draft.tables.side(DESTINATIONS)

    def raised(rate: str, name: str) -> str:
        return plus(rate, costs.get(name_key(name), ""))

    rates = filled_cells(tables.unit_costs)
    grid = with_cells(tables.unit_costs, ((lane, raised(text, ends[lane[1]].name)) for lane, text in rates))
    has_grid = not is_blank(grid)
    lanes = tuple(
        row._replace(rate=raised(row.rate, row.destination)) if row.rate or (row.is_slab and not has_grid) else row
        for row in tables.lanes
    )
    draft.tables = tables.with_values(unit_costs=grid, lanes=lanes)
