"""Find every bad cell of the tables. Fast enough to run after each edit: unchanged rows are remembered."""

import difflib
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import repeat
from operator import itemgetter

from sfctp_gui.inputs.faults import Fault, check_amount, setting_fault, why_not_a_number
from sfctp_gui.inputs.lanes import TERMS, OfferRows, group_offers, rows_by_names
from sfctp_gui.inputs.tables import (
    BASELINE,
    COLUMNS,
    DESTINATIONS,
    LANES,
    LISTS_OF_LANES,
    NAME_COLUMNS,
    OVERRULES,
    SETTING_CHOICES,
    SETTING_LABELS,
    SLABS,
    SOURCES,
    UNIT_COSTS,
    Grid,
    LaneRow,
    Row,
    Tables,
    fixed_costs_table,
    name_key,
)
from sfctp_gui.text.numbers import ONE, PLAIN, decimals, is_number, to_text

MAX_LANES = 1_000_000
MAX_DECIMALS = 6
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
_PRICES = [LaneRow._fields.index(field) for field in ("rate", "fixed", "minimum")]
_RATE = _PRICES[0]
_NAMES = {SOURCES: "source", DESTINATIONS: "destination"}


def find_faults(tables: Tables) -> list[Fault]:
    """Everything that stops these tables from being solved, in table order."""
    if too_large := size_fault(len(tables.sources), len(tables.destinations)):
        return [too_large]
    lane_faults, needs = _check_lanes(tables.lanes)
    faults = [*_check_sites(tables, SOURCES), *_check_sites(tables, DESTINATIONS), *_check_slabs(tables.slabs)]
    faults += [*_check_matrices(tables), *lane_faults]
    for table in LISTS_OF_LANES:
        faults += _check_lane_names(tables, table)
    faults += [*_check_overrules(tables.overrules), *_check_settings(tables, needs)]
    for index, row in enumerate(tables.baseline):
        faults += check_amount(BASELINE, index, 2, row[2], required=any(row))
    if not any(fault.table in _NAMES for fault in faults):
        faults += _check_step(tables)
    return faults


def size_fault(sources: int, destinations: int) -> Fault | None:
    if sources * destinations <= MAX_LANES:
        return None
    cause = f"{sources:,} sources by {destinations:,} destinations is more than the limit of {MAX_LANES:,} lanes."
    return Fault(DESTINATIONS, -1, 0, f"{cause} Plan one region at a time.")


def quantity_step(tables: Tables) -> Decimal:
    """The planner's step, or else the finest decimal that supplies and demands use."""
    if is_number(tables.step) and Decimal(tables.step) > 0:
        return Decimal(tables.step)
    amounts = (row[1] for row in tables.sources + tables.destinations if "." in row[1] and is_number(row[1]))
    return ONE.scaleb(-max((decimals(Decimal(text)) for text in amounts), default=0))


def near_match(name: str, names: Sequence[str]) -> str | None:
    by_key = {name_key(each): each for each in names}
    close = difflib.get_close_matches(name_key(name), by_key, n=1, cutoff=0.7)
    return by_key[close[0]] if close else None


def _check_sites(tables: Tables, table: str) -> Iterator[Fault]:
    rows = tables.grid(table)
    if not rows:
        yield Fault(table, -1, 0, f"There are no {table.lower()}. Add at least one.")
    seen = set()
    for index, row in enumerate(rows):
        key = name_key(row[0])
        if not key:
            yield Fault(table, index, 0, f"This {_NAMES[table]} has no name.")
        elif key in seen:
            yield Fault(table, index, 0, f'"{row[0]}" is listed twice. Rename one, or put both in one row.')
        seen.add(key)
        for column in range(1, len(row)):
            yield from check_amount(table, index, column, row[column], required=column == 1)


def _check_step(tables: Tables) -> Iterator[Fault]:
    step = quantity_step(tables)
    for table in _NAMES:
        for index, row in enumerate(tables.grid(table)):
            if step == 1 and len(row[1]) < 12 and "." not in row[1]:
                continue
            amount = Decimal(row[1])
            if decimals(step) > MAX_DECIMALS:
                if not tables.step and decimals(amount) > MAX_DECIMALS:
                    yield Fault(table, index, 1, f"{row[1]} has more than {MAX_DECIMALS} decimals. Round it.")
            elif table == DESTINATIONS and amount > step * MAX_STEPS:
                yield Fault(table, index, 1, f"{row[1]} is too many steps of {to_text(step)}. Use a larger unit.")
            elif table == DESTINATIONS and amount % step:
                yield Fault(table, index, 1, f"{row[1]} is not a whole number of quantity steps ({to_text(step)}).")


def _check_slabs(slabs: Grid) -> list[Fault]:
    faults = [
        fault for row, texts in enumerate(slabs) for at in (0, 1) for fault in check_amount(SLABS, row, at, texts[at])
    ]
    bad_rows = {fault.row for fault in faults}
    good = [(index, row[0], row[1]) for index, row in enumerate(slabs) if index not in bad_rows]
    return faults + list(_check_bounds(SLABS, 0, good))


def _check_bounds(table: str, column: int, slabs: list[tuple[int, str, str]]) -> Iterator[Fault]:
    """Slabs, in order, as (row, From, To); `column` is where From stands."""
    above = 0.0
    for place, (row, start, upper) in enumerate(slabs):
        if not upper and place < len(slabs) - 1:
            yield Fault(table, row, column + 1, "Only the last slab can have no upper bound. Enter its To.")
        elif upper and float(start or 0) > float(upper):
            yield Fault(table, row, column + 1, f"This slab ends at {upper}, below its start at {start}.")
        elif start and float(start) < above:
            cause = f"This slab starts at {start}, inside the one before, which runs to {to_text(above)}."
            yield Fault(table, row, column, f"{cause} Slabs must not overlap.")
        elif upper and float(upper) <= above:
            yield Fault(table, row, column + 1, f"This slab must end above {to_text(above)}, not at {upper}.")
        above = max(above, float(upper or 0))


@lru_cache(maxsize=1 << 12)
def _unusual_cells(row: Row) -> tuple[int, ...]:
    """The columns of a matrix row that hold anything but a price of 0 or more."""
    joined = "\t".join(row)
    if _ROW_OF_PRICES.fullmatch(joined) and joined.count("\t") == len(row) - 1:
        return ()
    return tuple(column for column, text in enumerate(row) if not is_number(text) or text[0] == "-")


def has_fixed_costs(tables: Tables) -> bool:
    return any(any(row) for grid in tables.fixed_costs for row in grid)


def _check_matrices(tables: Tables) -> Iterator[Fault]:
    for index, row in enumerate(tables.unit_costs):
        for column in _unusual_cells(row):
            if text := row[column]:
                cause = f"The unit cost is negative ({text})." if is_number(text) else why_not_a_number(text)
                advice = "Enter a price, or leave the cell empty to close the lane."
                yield Fault(UNIT_COSTS, index, column, f"{cause} {advice}")
    if not has_fixed_costs(tables):
        return
    for slab, grid in enumerate(tables.fixed_costs):
        discounts_allowed = slab > 0 and tables.charges != "total"
        table = fixed_costs_table(slab)
        for index, row in enumerate(grid):
            for column in _unusual_cells(row):
                if not (text := row[column]):
                    cause = "This lane is open but its charge is empty." if tables.unit_costs[index][column] else ""
                elif is_number(text):
                    cause = "" if discounts_allowed else f"The charge is negative ({text})."
                else:
                    cause = why_not_a_number(text)
                if cause:
                    yield Fault(table, index, column, f"{cause} Enter the charge, or 0 if there is none.")


@lru_cache(maxsize=2)
def _check_lanes(lanes: Grid) -> tuple[list[Fault], set[str]]:
    """Faults within the Lanes table, and which of the settings `charges` and `rates` its prices depend on."""
    outlines, faults = _outlines(lanes), list[Fault]()
    needs: set[str] = set()
    for indices in rows_by_names(lanes).values():
        found, needed = _check_lane(tuple(map(outlines.__getitem__, indices)))
        faults += [fault._replace(row=indices[fault.row]) for fault in found]
        needs.update(needed)
        if "rates" not in needs and len(indices) > 1 and len({lanes[index][_RATE] for index in indices}) > 1:
            needs.update(_check_lane(tuple(map(lanes.__getitem__, indices)))[1])
    return sorted(faults), needs


def _outlines(lanes: Grid) -> list[Row]:
    """The rows without names, and with each good price as 0 or 1. Most lanes then look alike, and are checked once."""
    columns: list[Iterable[str]] = [repeat("", len(lanes)), repeat("", len(lanes))]
    for at in range(len(columns), len(LaneRow._fields)):
        columns.append(map(itemgetter(at), lanes))
        if at in _PRICES:
            texts = list(columns[at])
            good = {text: "1" if text.strip("0.") else "0" for text in set(texts) if is_number(text) and text[0] != "-"}
            columns[at] = map(good.get, texts, texts)
    return list(zip(*columns, strict=True))


@lru_cache(maxsize=1 << 16)
def _check_lane(grid: Grid) -> tuple[tuple[Fault, ...], tuple[str, ...]]:
    fixed_column = LaneRow._fields.index("fixed")
    faults = [
        fault
        for index, row in enumerate(grid)
        for column in range(NAME_COLUMNS[LANES], len(row))
        if row[column] and not (column == fixed_column and is_number(row[column]))
        for fault in check_amount(LANES, index, column, row[column])
    ]
    if faults:
        return tuple(faults), ()
    needs = []
    for offer in group_offers([(index, LaneRow(*row)) for index, row in enumerate(grid)]):
        slabs = offer.sorted_slabs()
        faults += _check_bounds(LANES, 3, [(index, row.start, row.upper) for index, row in slabs])
        faults += _check_offer(offer)
        if slabs and slabs[0][1].fixed.startswith("-"):
            faults.append(Fault(LANES, slabs[0][0], fixed_column, "The first slab's charge is negative."))
        needs += ["charges"] if any(float(row.fixed or 0) for _, row in slabs[:-1]) else []
        needs += ["rates"] if len({row.rate and float(row.rate) for _, row in slabs}) > 1 else []
    return tuple(dict.fromkeys(faults)), tuple(needs)


def _check_offer(offer: OfferRows) -> Iterator[Fault]:
    def fault(row: int, field: str, cause: str) -> Fault:
        return Fault(LANES, row, LaneRow._fields.index(field), cause)

    for field in ("rate", "fixed"):
        if any(getattr(row, field) for _, row in offer.slabs):
            cause = "The lane's other slabs have a price here, but this one is empty. Enter it; 0 is allowed."
            yield from (fault(index, field, cause) for index, row in offer.slabs if not getattr(row, field))
    if offer.slabs and not any(offer.values(field) for field in ("rate", "fixed", "minimum", "truck_charge")):
        yield fault(offer.slabs[0][0], "rate", "This slab has no price. Enter a rate or a charge.")
    size, charge, least, most = terms = [offer.values(field) for field in TERMS]
    for field, values in zip(TERMS, terms, strict=True):
        for index, text in values[1:]:
            if float(text) != float(values[0][1]):
                yield fault(index, field, f"Another row of this lane says {values[0][1]}, and this one {text}.")
    if charge and not size:
        yield fault(charge[0][0], "truck_size", "A charge per truck needs a truck size.")
    if size and not charge:
        yield fault(size[0][0], "truck_charge", "A truck size needs a charge per truck; 0 is allowed.")
    if size and not float(size[0][1]):
        yield fault(size[0][0], "truck_size", "The truck size must be more than 0.")
    if least and most and float(least[0][1]) > float(most[0][1]):
        yield fault(least[0][0], "min_load", "The minimum load is above the maximum load.")


def _check_lane_names(tables: Tables, table: str) -> Iterator[Fault]:
    rows = tables.grid(table)
    for column, (sites, what) in enumerate(_NAMES.items() if rows else ()):
        known = tables.positions(sites)
        causes: dict[str, str] = {}
        for name in set(map(itemgetter(column), rows)):
            if name_key(name) not in known:
                close = near_match(name, tables.names(sites)) if len(causes) < 20 else None
                hint = f' Did you mean "{close}"?' if close else ""
                causes[name] = f'"{name}" is not a {what}.{hint}' if name else f"Enter the {what}."
        if causes:
            for index, row in enumerate(rows):
                if row[column] in causes and any(row):
                    yield Fault(table, index, column, causes[row[column]])


def _check_overrules(overrules: Grid) -> Iterator[Fault]:
    seen = set()
    for index, row in enumerate(overrules):
        faults = [fault for column in (2, 3) for fault in check_amount(OVERRULES, index, column, row[column])]
        yield from faults
        if not faults and row[2] and row[3] and Decimal(row[2]) > Decimal(row[3]):
            yield Fault(OVERRULES, index, 2, f"{COLUMNS[OVERRULES][2]} is above the greatest load.")
        lane = (name_key(row[0]), name_key(row[1]))
        if lane in seen and any(row):
            yield Fault(OVERRULES, index, 0, "This lane is overruled twice. Keep one row.")
        seen.add(lane)


def _check_settings(tables: Tables, needs: set[str]) -> Iterator[Fault]:
    for setting, choices in SETTING_CHOICES.items():
        if (value := getattr(tables, setting)) and value not in choices:
            yield setting_fault(setting, f'{SETTING_LABELS[setting]} must be {" or ".join(choices)}, not "{value}".')
    lower_charges = (text for grid in tables.fixed_costs[:-1] for row in grid for text in row)
    if not tables.charges and ("charges" in needs or any(text.strip("0.") for text in lower_charges)):
        yield setting_fault("charges", ASK_CHARGES)
    if not tables.rates and "rates" in needs:
        yield setting_fault("rates", ASK_RATES)
    step = tables.step
    if step and not (is_number(step) and Decimal(step) > 0 and decimals(Decimal(step)) <= MAX_DECIMALS):
        yield setting_fault("step", f'Quantity step must be a number of 0.000001 or more, not "{step}".')
    if (cost := tables.shortage_cost) and not (is_number(cost) and Decimal(cost) >= 0):
        yield setting_fault("shortage_cost", f'Shortage cost must be a number of 0 or more, not "{cost}".')
