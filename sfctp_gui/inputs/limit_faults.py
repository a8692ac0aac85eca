"""What is wrong with the limits."""

from collections.abc import Iterator
from decimal import Decimal
from functools import partial

from sfctp_gui.inputs.faults import Fault, check_numbers
from sfctp_gui.inputs.lane_faults import check_names
from sfctp_gui.inputs.limits import EACH, carrier_names, is_share, place_names
from sfctp_gui.inputs.rows import LOAD, MEASURES, SITES, LimitRow
from sfctp_gui.inputs.tables import DEPOTS, LIMITS, SIDES, Tables, column_at, name_key, site_noun


def check_limits(tables: Tables) -> list[Fault]:
    if not tables.limits:
        return []
    named = {
        site_noun(side): (
            f"{site_noun(side)}, a depot or a group of them",
            [*place_names(tables, side), DEPOTS.lower()],
        )
        for side in SIDES
    }
    named["carrier"] = "card or an offer", carrier_names(tables)
    named["product"] = "product in Products", [row.name for row in tables.products]
    faults: list[Fault] = []
    for field, (what, names) in named.items():
        keys = {"", EACH, *map(name_key, names)}
        faults += check_names(tables, LIMITS, column_at(LIMITS, field), what, keys, partial(list, names))
    for index, row in enumerate(tables.limits):
        if any(row):
            flaws = [] if (bad := check_numbers(LIMITS, index, row)) else [*_check_ends(row), *_check_measure(row)]
            faults += bad + [Fault(LIMITS, index, column_at(LIMITS, field), cause) for field, cause in flaws]
    return sorted(faults)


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
