"""Find every bad cell of the tables. Fast enough to run after each edit: unchanged rows are remembered."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import filterfalse

from sfctp_gui.inputs.card_faults import check_cards
from sfctp_gui.inputs.co2 import check_co2
from sfctp_gui.inputs.faults import MAX_DECIMALS as MAX_DECIMALS
from sfctp_gui.inputs.faults import Fault, check_numbers, setting_fault, why_bad_name, why_bad_setting, why_not_a_number
from sfctp_gui.inputs.history import LOAD
from sfctp_gui.inputs.history_faults import check_history, is_made_good_by_history
from sfctp_gui.inputs.lane_faults import check_lane_names, check_lanes, check_overrules
from sfctp_gui.inputs.limit_faults import check_limits
from sfctp_gui.inputs.matrix import Grid, Row, filled_in, is_blank, texts_in, used_rows
from sfctp_gui.inputs.period_faults import check_periods
from sfctp_gui.inputs.place_faults import check_places
from sfctp_gui.inputs.product_faults import check_products
from sfctp_gui.inputs.rows import AMOUNT, NAME, SiteRow
from sfctp_gui.inputs.size import size_fault
from sfctp_gui.inputs.slab_faults import check_slabs
from sfctp_gui.inputs.table_names import (
    BASELINE,
    DEMANDS,
    DEPOTS,
    DESTINATIONS,
    DISTANCES,
    HISTORY,
    LISTS_OF_LANES,
    LISTS_OF_SITES,
    LISTS_OF_STOCK,
    ON_THE_WAY,
    PRODUCTS,
    SIDES,
    SOURCES,
    STOCK,
    SUPPLIES,
    UNIT_COSTS,
    column_at,
    fixed_costs_table,
    site_noun,
)
from sfctp_gui.inputs.tables import ALL_SETTINGS, Tables, name_key, texts_of
from sfctp_gui.text.numbers import ONE, PLAIN, decimals, is_number, to_text

_BY_PRODUCT = (
    *((SUPPLIES, "supply"), (SUPPLIES, "least"), (DEMANDS, "demand")),
    *((STOCK, "opening"), (STOCK, "least"), (ON_THE_WAY, "quantity")),
)
MAX_STEPS = 10**12
ASK_CHARGES = (
    "Say whether slab charges are added (a load pays every slab it reaches) or total (it pays only the slab it "
    "falls in). Set Slab charges in Settings."
)
ASK_RATES = (
    "Say whether a slab's rate prices the whole load (all-units) or only the part in that slab (marginal). "
    "Set Slab rates in Settings."
)
_ROW_OF_PRICES = re.compile(f"{PLAIN}(?:\t{PLAIN})*")


def find_faults(tables: Tables) -> list[Fault]:
    """Everything that stops these tables from being solved, in table order."""
    if too_large := size_fault(tables):
        return [too_large]
    lane_faults, needs = check_lanes(tables.lanes)
    by_product = {SOURCES: bool(tables.supplies), DESTINATIONS: bool(tables.demands or tables.products), DEPOTS: False}
    faults = [
        Fault(side, -1, 0, f"There are no {side.lower()}. Add at least one.")
        for side, rows in zip(
            SIDES, (tables.supplies or tables.stock or tables.on_the_way, tables.demands), strict=True
        )
        if not tables.sites(side) and not (rows and tables.depots)
    ]
    for each in LISTS_OF_SITES:
        found = _site_faults(tables.sites(each), each, by_product[each])
        faults += (fault for fault in found if not is_made_good_by_history(tables, fault))
    faults += [*_check_depot_names(tables), *check_slabs(tables.slabs)]
    card_faults, card_needs = check_cards(tables)
    faults += [*_check_matrices(tables), *_check_distances(tables), *lane_faults, *card_faults, *check_places(tables)]
    for table in LISTS_OF_LANES:
        faults += check_lane_names(tables, table)
    faults += [*check_overrules(tables.overrules), *_check_settings(tables, needs | card_needs)]
    for index, row in enumerate(tables.baseline):
        faults += check_numbers(BASELINE, index, row) if any(row) else []
    faults += [*check_products(tables), *check_limits(tables), *check_history(tables), *check_co2(tables)]
    faults += check_periods(tables)
    if not any(
        fault.table in (*LISTS_OF_SITES, *LISTS_OF_STOCK, SUPPLIES, DEMANDS, PRODUCTS, HISTORY) for fault in faults
    ):
        faults += _check_step(tables)
    return faults


def quantity_step(tables: Tables) -> Decimal:
    """The planner's step, or else the finest decimal that supplies, demands and capacities use."""
    if is_number(tables.step) and Decimal(tables.step) > 0:
        return Decimal(tables.step)
    texts = (text for table, at in stepped_columns(tables) for text in texts_of(tables.grid(table), at))
    amounts = (text for text in texts if "." in text and is_number(text))
    return ONE.scaleb(-max((decimals(Decimal(text)) for text in amounts), default=0))


def stepped_columns(tables: Tables) -> list[tuple[str, int]]:
    """The columns that count what is shipped. With products, the lists of sites hold loads instead."""
    columns = [(table, column_at(table, field)) for table, field in _BY_PRODUCT]
    return columns if tables.products else [*((table, AMOUNT) for table in LISTS_OF_SITES), (HISTORY, LOAD), *columns]


@lru_cache(maxsize=4)
def _site_faults(rows: tuple[SiteRow, ...], table: str, is_by_product: bool) -> list[Fault]:
    return list(_check_sites(rows, table, is_by_product))


def _check_sites(rows: tuple[SiteRow, ...], table: str, is_by_product: bool) -> Iterator[Fault]:
    seen = set[str]()
    for index, row in enumerate(rows):
        if cause := why_bad_name(row.name, seen, site_noun(table), "put both in one row"):
            yield Fault(table, index, NAME, cause)
        yield from check_numbers(table, index, row, AMOUNT if is_by_product else -1)


def _check_depot_names(tables: Tables) -> Iterator[Fault]:
    for side in SIDES if tables.depots else ():
        taken = tables.positions(side)
        for index, row in enumerate(tables.depots):
            if name_key(row.name) in taken:
                cause = f'"{row.name}" is also a {site_noun(side)}, so lanes could not tell them apart. Rename one.'
                yield Fault(DEPOTS, index, NAME, cause)


def _check_step(tables: Tables) -> Iterator[Fault]:
    step = quantity_step(tables)
    for table, at in stepped_columns(tables):
        rows, is_demand = tables.grid(table), table in (DESTINATIONS, DEMANDS, HISTORY, *LISTS_OF_STOCK)
        texts = (text for text in texts_of(rows, at) if text and (step != 1 or len(text) >= 12 or "." in text))
        causes = {text: cause for text in texts if (cause := _why_off_step(text, step, tables.step, is_demand))}
        for index, row in enumerate(rows if causes else ()):
            if row[at] in causes:
                yield Fault(table, index, at, causes[row[at]])


def _why_off_step(text: str, step: Decimal, setting: str, is_demand: bool) -> str:
    amount = Decimal(text)
    if decimals(step) > MAX_DECIMALS:
        is_cause = not setting and decimals(amount) > MAX_DECIMALS
        return f"{text} has more than {MAX_DECIMALS} decimals. Round it." if is_cause else ""
    if is_demand and amount > step * MAX_STEPS:
        return f"{text} is too many steps of {to_text(step)}. Use a larger unit."
    return f"{text} is not a whole number of quantity steps ({to_text(step)})." if is_demand and amount % step else ""


def _unusual_cells(grid: Grid) -> Iterator[tuple[int, int, str]]:
    """The row, column and text of the cells that hold something other than a price of 0 or more."""
    for index, row in used_rows(grid):
        # Only a full row is quick to look up, and a thin one is quick to check.
        found = _unusual_in_full_row(row) if isinstance(row, tuple) else _unusual_in(row)
        yield from ((index, *cell) for cell in found)


def _unusual_in(row: Row) -> tuple[tuple[int, str], ...]:
    return tuple((column, text) for column, text in filled_in(row) if not is_number(text) or text[0] == "-")


@lru_cache(maxsize=1 << 12)
def _unusual_in_full_row(row: Row) -> tuple[tuple[int, str], ...]:
    texts = list(filter(None, row))
    joined = "\t".join(texts)
    return () if _ROW_OF_PRICES.fullmatch(joined) and joined.count("\t") == len(texts) - 1 else _unusual_in(row)


def has_fixed_costs(tables: Tables) -> bool:
    """Whether any slab's matrix of charges has an entry."""
    return not is_blank(*tables.fixed_costs)


def _check_matrices(tables: Tables) -> Iterator[Fault]:
    for index, column, text in _unusual_cells(tables.unit_costs):
        cause = f"The unit cost is negative ({text})." if is_number(text) else why_not_a_number(text)
        yield Fault(UNIT_COSTS, index, column, f"{cause} Enter a price, or leave the cell empty to close the lane.")
    for slab, grid in enumerate(tables.fixed_costs if has_fixed_costs(tables) else ()):
        discounts_allowed = slab > 0 and tables.charges != "total"
        causes = dict.fromkeys(_open_without_charge(tables, grid), "This lane is open but its charge is empty.")
        for index, column, text in _unusual_cells(grid):
            if not is_number(text):
                causes[index, column] = why_not_a_number(text)
            elif not discounts_allowed:
                causes[index, column] = f"The charge is negative ({text})."
        for cell, cause in sorted(causes.items()):
            yield Fault(fixed_costs_table(slab), *cell, f"{cause} Enter the charge, or 0 if there is none.")


def _open_without_charge(tables: Tables, charges: Grid) -> Iterator[tuple[int, int]]:
    for index, rates in used_rows(tables.unit_costs):
        row = charges[index]
        if not isinstance(row, tuple) or not all(row):
            lanes = ((index, column) for column, _ in filled_in(rates) if not row[column])
            yield from filterfalse(tables.is_to_itself, lanes)


def _check_distances(tables: Tables) -> Iterator[Fault]:
    for index, column, text in _unusual_cells(tables.distances):
        cause = f"The distance is negative ({text})." if is_number(text) else why_not_a_number(text)
        yield Fault(DISTANCES, index, column, f"{cause} Enter a distance, or leave the cell empty.")


def _check_settings(tables: Tables, needs: set[str]) -> Iterator[Fault]:
    for name, setting in ALL_SETTINGS.items():
        if name != "step" and (cause := why_bad_setting(setting, getattr(tables, name))):
            yield setting_fault(name, cause)
    lower_charges = texts_in(*tables.fixed_costs[:-1])
    if not tables.charges and ("charges" in needs or any(text.strip("0.") for text in lower_charges)):
        yield setting_fault("charges", ASK_CHARGES)
    if not tables.rates and "rates" in needs:
        yield setting_fault("rates", ASK_RATES)
    step = tables.step
    if step and not (is_number(step) and Decimal(step) > 0 and decimals(Decimal(step)) <= MAX_DECIMALS):
        yield setting_fault("step", f'Quantity step must be a number of 0.000001 or more, not "{step}".')
