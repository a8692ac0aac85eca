"""What is wrong with the lists of lanes."""

import difflib
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import repeat
from operator import itemgetter

from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.faults import Fault, check_numbers
from sfctp_gui.inputs.lanes import TERMS, OfferRows, group_offers, rows_by_names, rows_by_period
from sfctp_gui.inputs.row_lists import remembered
from sfctp_gui.inputs.rows import LaneRow, OverruleRow
from sfctp_gui.inputs.slab_faults import check_bounds
from sfctp_gui.inputs.table_names import DEPOTS, LANES, OVERRULES, SIDES, column_at, site_noun
from sfctp_gui.inputs.tables import Grid, Row, Tables, name_key, texts_of
from sfctp_gui.text.numbers import is_number

_PRICES = [column_at(LANES, field) for field in ("rate", "fixed", "minimum")]
# A row, a field and a cause.
_Flaw = tuple[int, str, str]


def near_match(name: str, names: Sequence[str]) -> str | None:
    """The name that this may be a misspelling of, if any is close enough."""
    by_key = {name_key(each): each for each in names}
    close = difflib.get_close_matches(name_key(name), by_key, n=1, cutoff=0.7)
    return by_key[close[0]] if close else None


@lru_cache(maxsize=2)
def check_lanes(lanes: tuple[LaneRow, ...]) -> tuple[list[Fault], set[str]]:
    """Faults within the Lanes table, and which of the settings `charges` and `rates` its prices depend on."""
    outlines, faults = _outlines(lanes), list[Fault]()
    needs: set[str] = set()
    for indices in _priced_together(lanes):
        found, needed = _check_lane(tuple(map(outlines.__getitem__, indices)))
        faults += [fault._replace(row=indices[fault.row]) for fault in found]
        needs.update(needed)
        if "rates" not in needs and len(indices) > 1 and len({lanes[index].rate for index in indices}) > 1:
            needs.update(_check_lane(tuple(map(lanes.__getitem__, indices)))[1])
    return sorted(faults), needs


def _priced_together(lanes: tuple[LaneRow, ...]) -> Iterable[list[int]]:
    """The rows of each lane, and apart from them those of each of its periods."""
    by_lane = rows_by_names(lanes).values()
    if not any(texts_of(lanes, column_at(LANES, "period"))):
        return by_lane
    return (own for rows in by_lane for own in rows_by_period(lanes, rows).values())


def _outlines(lanes: Grid) -> list[Row]:
    """The rows without names, and with each good price as 0 or 1. Most lanes then look alike, and are checked once."""
    columns: list[Iterable[str]] = [repeat("", len(lanes)), repeat("", len(lanes))]
    for at in range(len(columns), len(LaneRow._fields)):
        columns.append(repeat("", len(lanes)) if at == column_at(LANES, "period") else map(itemgetter(at), lanes))
        if at in _PRICES:
            texts = list(columns[at])
            good = {text: "1" if text.strip("0.") else "0" for text in set(texts) if is_number(text) and text[0] != "-"}
            columns[at] = map(good.get, texts, texts)
    return list(zip(*columns, strict=True))


@lru_cache(maxsize=1 << 16)
def _check_lane(grid: Grid) -> tuple[tuple[Fault, ...], tuple[str, ...]]:
    faults = [fault for index, row in enumerate(grid) for fault in check_numbers(LANES, index, row)]
    if faults:
        return tuple(faults), ()
    needs = []
    for offer in group_offers([(index, LaneRow(*row)) for index, row in enumerate(grid)]):
        slabs = offer.sorted_slabs()
        faults += check_bounds(LANES, slabs)
        faults += _check_offer(offer)
        if slabs and slabs[0][1].fixed.startswith("-"):
            faults.append(Fault(LANES, slabs[0][0], column_at(LANES, "fixed"), "The first slab's charge is negative."))
        needs += ["charges"] if any(float(row.fixed or 0) for _, row in slabs[:-1]) else []
        needs += ["rates"] if len({row.rate and float(row.rate) for _, row in slabs}) > 1 else []
    return tuple(dict.fromkeys(faults)), tuple(needs)


def _check_offer(offer: OfferRows) -> Iterator[Fault]:
    for row, field, cause in (*_lacking_prices(offer), *_disagreements(offer), *_bad_terms(offer)):
        yield Fault(LANES, row, column_at(LANES, field), cause)


def _lacking_prices(offer: OfferRows) -> Iterator[_Flaw]:
    for field in ("rate", "fixed"):
        if any(getattr(row, field) for _, row in offer.slabs):
            cause = "The lane's other slabs have a price here, but this one is empty. Enter it; 0 is allowed."
            yield from ((index, field, cause) for index, row in offer.slabs if not getattr(row, field))
    if offer.slabs and not any(offer.values(field) for field in ("rate", "fixed", "minimum", "truck_charge")):
        yield offer.slabs[0][0], "rate", "This slab has no price. Enter a rate or a charge."


def _disagreements(offer: OfferRows) -> Iterator[_Flaw]:
    """An offer's own days may differ from those of its whole lane, but its terms may not."""
    days = [(index, row.days) for index, row in offer.slabs + offer.terms if row.days and row.offer == offer.name]
    for field, whose, values in (*((field, "lane", offer.values(field)) for field in TERMS), ("days", "offer", days)):
        for index, text in values[1:]:
            if float(text) != float(values[0][1]):
                yield index, field, f"Another row of this {whose} says {values[0][1]}, and this one {text}."


def _bad_terms(offer: OfferRows) -> Iterator[_Flaw]:
    size, charge, least, most = map(offer.values, TERMS)
    if charge and not size:
        yield charge[0][0], "truck_size", "A charge per truck needs a truck size."
    if size and not charge:
        yield size[0][0], "truck_charge", "A truck size needs a charge per truck; 0 is allowed."
    if size and not float(size[0][1]):
        yield size[0][0], "truck_size", "The truck size must be more than 0."
    if least and most and float(least[0][1]) > float(most[0][1]):
        yield least[0][0], "min_load", "The minimum load is above the maximum load."


def check_names(
    tables: Tables, table: str, column: int, what: str, keys: Container[str], names: Callable[[], Sequence[str]]
) -> Iterator[Fault]:
    """Faults for the cells of a column whose key is not among `keys`.

    `what` is the noun for what they should name, and `names` gives the spellings to suggest.
    """
    rows, causes = tables.grid(table), dict[str, str]()
    for name in texts_of(rows, column):
        if name.isspace():
            causes[name] = f"This cell holds only spaces. Enter the {what}, or empty it."
        elif name_key(name) not in keys:
            close = near_match(name, names()) if len(causes) < 20 else None
            hint = f' Did you mean "{close}"?' if close else ""
            causes[name] = f'"{name}" is not a {what}.{hint}' if name else f"Enter the {what}."
    for index, row in enumerate(rows if causes else ()):
        if row[column] in causes and any(row):
            yield Fault(table, index, column, causes[row[column]])


def check_lane_names(tables: Tables, table: str, sides: Sequence[str] = SIDES) -> Iterator[Fault]:
    """Faults for the rows of a list that name an unknown site, or the same depot at both ends."""
    rows = tables.grid(table)
    for sites in sides if rows else ():
        known, column = tables.places(sites), column_at(table, site_noun(sites))
        what = site_noun(sites) + " or depot" * bool(tables.depots)
        yield from check_names(tables, table, column, what, known, partial(tables.side_names, sites))
    if tables.depots and len(sides) > 1:
        cause, depots = "A depot cannot ship to itself. Enter another destination.", tables.positions(DEPOTS)
        loops = (index for index, key in remembered(_with_like_ends, rows, 0, 1) if key in depots)
        yield from (Fault(table, index, column_at(table, "destination"), cause) for index in loops)


def _with_like_ends(rows: Grid, source: int, destination: int) -> list[tuple[int, str]]:
    """The rows of a list of lanes that have the same name at both ends, each with its key."""
    starts, ends = ({name: name_key(name) for name in texts_of(rows, at)} for at in (source, destination))
    if set(starts.values()).isdisjoint(ends.values()):
        return []
    return [(index, key) for index, row in enumerate(rows) if (key := starts[row[source]]) == ends[row[destination]]]


def check_overrules(overrules: tuple[OverruleRow, ...]) -> Iterator[Fault]:
    """Faults for bad numbers, a least load above the greatest, and a lane overruled twice in a period."""
    seen = set()
    for index, row in enumerate(overrules):
        faults = check_numbers(OVERRULES, index, row)
        yield from faults
        if not faults and number(row, "least") > number(row, "greatest"):
            yield Fault(OVERRULES, index, column_at(OVERRULES, "least"), "Least load is above the greatest load.")
        lane = (name_key(row.source), name_key(row.destination), name_key(row.period))
        if lane in seen and any(row):
            yield Fault(OVERRULES, index, 0, "This lane is overruled twice. Keep one row.")
        seen.add(lane)
