"""What is wrong with the limits."""

from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from math import prod

from sfctp_gui.inputs.faults import Fault, check_numbers
from sfctp_gui.inputs.lane_faults import check_names
from sfctp_gui.inputs.limits import EACH, carrier_names, group_names, is_each, is_share, list_names, place_names
from sfctp_gui.inputs.rows import LOAD, MEASURES, SITES, LimitRow
from sfctp_gui.inputs.table_names import DESTINATIONS, LIMITS, SIDES, SOURCES, column_at, site_noun
from sfctp_gui.inputs.tables import Tables, name_key, texts_of

# Each is checked and listed by itself.
MAX_CASES = 250_000
_WHAT = {
    "source": "source, a depot or a group of them",
    "destination": "destination, a depot or a group of them",
    "carrier": "card, or an offer that prices a lane",
    "product": "product in Products",
    "period": "period in Periods",
}
_SIDE_OF = {site_noun(side): side for side in SIDES}


def check_limits(tables: Tables) -> list[Fault]:
    """Faults for unknown or ambiguous names, bad ends, cells that do not go together, and too many cases."""
    faults: list[Fault] = []
    for field, what in _WHAT.items():
        if any(texts_of(tables.limits, at := column_at(LIMITS, field))):
            names = names_for(tables, field)
            faults += check_names(tables, LIMITS, at, what, {"", EACH, *map(name_key, names)}, partial(list, names))
            faults += _check_meanings(tables, field, names)
    for index, row in enumerate(tables.limits):
        if any(row):
            flaws = [] if (bad := check_numbers(LIMITS, index, row)) else [*_check_ends(row), *_check_measure(row)]
            faults += bad + [Fault(LIMITS, index, column_at(LIMITS, field), cause) for field, cause in flaws]
    return sorted([*faults, *_check_cases(tables)])


def names_for(tables: Tables, field: str) -> list[str]:
    """What this cell of a limit may hold, besides `EACH`."""
    if field in _SIDE_OF:
        return place_names(tables, _SIDE_OF[field])
    if field == "carrier":
        return carrier_names(tables)
    return [row.name for row in (tables.products if field == "product" else tables.periods) if row.name]


def _check_meanings(tables: Tables, field: str, names: list[str]) -> Iterator[Fault]:
    """A name with two meanings would slip from one to the other when either is renamed or removed."""
    at, causes = column_at(LIMITS, field), dict[str, str]()
    if any(map(is_each, names)):
        causes[EACH] = f'"{EACH}" makes a limit for each {field}, but is also a name. Rename what is called so.'
    elif field == "carrier" and not names:
        causes[EACH] = "There are no cards or named offers to make a limit for. Clear this cell."
    causes |= _names_of_two_places(tables, _SIDE_OF[field]) if field in _SIDE_OF else {}
    for index, row in enumerate(tables.limits if causes else ()):
        if cause := causes.get(name_key(row[at])):
            yield Fault(LIMITS, index, at, cause)


def _names_of_two_places(tables: Tables, side: str) -> dict[str, str]:
    """The causes, by key. A group may have the name of its only site."""
    sites, lists, causes = tables.places(side), list_names(tables, side), {}
    groups = set(map(name_key, group_names(tables, side)))
    for row in tables.side(side) if not groups.isdisjoint(sites) else ():
        if (key := name_key(row.group)) in sites and key != name_key(row.name):
            causes[key] = f'"{row.group}" is both a site and a group. Rename one.'
    for key in (key for key in lists if key in sites or key in groups):
        causes[key] = f'"{key}" stands for all {key}, but is also a name. Rename what is called so.'
    return causes


def _check_cases(tables: Tables) -> Iterator[Fault]:
    counts = {"source": len(tables.side(SOURCES)), "destination": len(tables.sites(DESTINATIONS))}
    counts["product"], counts["period"], total = len(tables.products) or 1, len(tables.periods) or 1, 0
    counts["carrier"] = len(carrier_names(tables)) if any(is_each(row.carrier) for row in tables.limits) else 1
    for index, row in enumerate(tables.limits):
        fields = [field for field in counts if is_each(getattr(row, field))]
        if (total := total + prod(map(counts.__getitem__, fields))) > MAX_CASES and fields:
            cause = f"With each, the limits come to {total:,}, and at most {MAX_CASES:,} are allowed. Name a group."
            yield Fault(LIMITS, index, column_at(LIMITS, max(fields, key=counts.__getitem__)), cause)
            return


def _check_ends(row: LimitRow) -> Iterator[tuple[str, str]]:
    if not row.least and not row.most:
        yield "most", "This limit has no figure. Enter At least, At most or both."
    are_alike = row.least and row.most and is_share(row.least) == is_share(row.most)
    if are_alike and Decimal(row.least.removesuffix("%")) > Decimal(row.most.removesuffix("%")):
        yield "least", f"At least ({row.least}) is above At most ({row.most})."


def _check_measure(row: LimitRow) -> Iterator[tuple[str, str]]:
    if not row.measure:
        yield "measure", f"Say what this limit adds up: {', '.join(MEASURES[:-1])} or {MEASURES[-1]}."
        return
    for field in ("least", "most"):
        if row.measure != LOAD and is_share(getattr(row, field)):
            yield field, f"Only a load can be a share of the demand. Enter a number for the {row.measure}."
    if row.product and row.measure != LOAD:
        yield "product", "A product goes only with the measure load, as shipments mix products. Clear it."
    elif row.product and row.carrier:
        yield "product", "A limit is for a product or for a carrier, not both. Clear one."
    if row.measure == SITES:
        for field in ("destination", "carrier", "within"):
            if getattr(row, field):
                yield field, "A limit on sites counts those in Source that ship anything. Clear this cell."
        if row.period:
            yield "period", "A site is open for all periods or for none. Clear this cell."
