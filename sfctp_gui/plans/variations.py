"""The API's ways to vary a problem. Each leaves the problem as it is and returns a new, validated one."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from sfctp_gui.inputs.card_edits import scale_card
from sfctp_gui.inputs.edits import scale_cells, set_cells, set_overrule, set_status
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.limits import sentence
from sfctp_gui.inputs.matrix import filled_cells
from sfctp_gui.inputs.rows import YES, BaselineRow, LimitRow
from sfctp_gui.inputs.table_names import (
    DEMANDS,
    DESTINATIONS,
    FIXED_COSTS,
    LANES,
    PRODUCT_RATES,
    SOURCES,
    SUPPLIES,
    UNIT_COSTS,
    column_at,
)
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import is_number, to_text

Amount = Decimal | float | int
# The columns of lists, and the matrices, that each kind of figure stands in.
_FIGURES = {
    "supplies": {SOURCES: ["supply"], SUPPLIES: ["supply"]},
    "demands": {DESTINATIONS: ["demand"], DEMANDS: ["demand"]},
    "rates": {LANES: ["rate"], PRODUCT_RATES: ["rate"]},
    "charges": {LANES: ["fixed", "minimum", "truck_charge"]},
}
_MATRICES = {"rates": UNIT_COSTS, "charges": FIXED_COSTS}
_ON_CARDS = {"rates": ["rate"], "charges": ["charge"], "prices": ["rate", "charge"]}


def overrule(
    problem: Problem,
    source: str,
    destination: str,
    *,
    least: Amount | None = None,
    greatest: Amount | None = None,
    period: str = "",
) -> Problem:
    """Give the problem with bounds on what the lane between two named sites carries: in one `period`, or in each.

    `greatest=0` closes the lane, and equal bounds pin its load. They replace any for the same lane and period; with
    neither, that overrule is removed. Raises InputError for an unknown name or bad bounds.
    """
    lane = named_lane(problem, source, destination)
    return problem.with_tables(set_overrule(problem.tables, lane, _cell(least), _cell(greatest), period))


def with_limit(
    problem: Problem,
    measure: str,
    *,
    at_least: Amount | str | None = None,
    at_most: Amount | str | None = None,
    source: str = "",
    destination: str = "",
    carrier: str = "",
    product: str = "",
    within: Amount | None = None,
    name: str = "",
    period: str = "",
) -> Problem:
    """Give the problem with one more limit, on a sum of "load", "trucks", "shipments", "spend" or "sites".

    A load's end may be a share of the demand, such as "60%". `source`, `destination`, `carrier`, `product` and `period`
    narrow what is summed: each takes a name, or "each" for a separate limit on every one. The first two also take a
    group. `within` keeps to lanes up to that long, and `name` is what the result calls the limit. Raises InputError for
    an unknown name, or without an end.
    """
    figures = _cell(within), _cell(at_least), _cell(at_most)
    row = LimitRow(name, measure, source, destination, carrier, product, *figures, str(period or ""))
    if not any(row):
        raise InputError("A limit needs a measure and a figure.")
    return problem.with_tables(problem.tables.with_values(limits=(*problem.tables.limits, row)))


def without_limit(problem: Problem, limit: str | int) -> Problem:
    """Give the problem without the limits of this name or sentence, or the one at this place in Limits, from 0.

    Raises InputError if there is none.
    """
    meant = limits_named(problem, limit)
    kept = tuple(row for at, row in enumerate(problem.tables.limits) if at not in meant)
    return problem.with_tables(problem.tables.with_values(limits=kept))


def limits_named(problem: Problem, limit: str | int) -> list[int]:
    """The places in Limits of the rows with this name, sentence or place. Raises InputError if there is none."""

    def is_meant(at: int, row: LimitRow) -> bool:
        if not isinstance(limit, str):
            return at == limit
        return name_key(limit) in map(name_key, filter(None, (row.name, sentence(row, problem.tables))))

    if not (meant := [at for at, row in enumerate(problem.tables.limits) if is_meant(at, row)]):
        raise InputError(f'"{limit}" is not among the limits.')
    return meant


def split_loads(problem: Problem, allowed: bool = True) -> Problem:
    """Give the problem in which a lane's load may go as several shipments, each priced by itself; or may not."""
    return problem.with_tables(problem.tables.with_values(split_loads=YES if allowed else ""))


def with_days_allowed(problem: Problem, days: Amount | None, destinations: Iterable[str] | None = None) -> Problem:
    """Give the problem in which no slower offer may serve these destinations, or all that have no figure of their own.

    `days=None` clears the figure. Raises InputError for an unknown name or a negative figure.
    """
    return problem.with_tables(_with_rule(problem.tables, "days_allowed", _cell(days), destinations))


def with_greatest_distance(
    problem: Problem, distance: Amount | None, destinations: Iterable[str] | None = None
) -> Problem:
    """Give the problem in which no longer lane may serve these destinations, or all that have no figure of their own.

    `distance` is in the problem's unit, and None clears it. Raises InputError for an unknown name, a negative figure,
    or if the distances need a road factor that is not set.
    """
    return problem.with_tables(_with_rule(problem.tables, "greatest_distance", _cell(distance), destinations))


def with_baseline(
    problem: Problem, shipments: Iterable[tuple[str, str, Amount] | tuple[str, str, Amount, str]]
) -> Problem:
    """Give the problem with these as today's shipments, in place of any that it has, for `price_baseline`.

    Each is a source, a destination and a quantity, and may end with the name of the period in which it leaves. One with
    no period leaves in each. Raises InputError for an unknown name or a negative quantity.
    """
    rows = tuple(
        BaselineRow(source, destination, to_text(quantity), *period)
        for source, destination, quantity, *period in shipments
    )
    return problem.with_tables(problem.tables.with_values(baseline=rows))


def allow_shortage(
    problem: Problem, cost: Amount | None = None, by_destination: Mapping[str, Amount] | None = None
) -> Problem:
    """Give the problem in which demand may go unmet, at a `cost` for each unit of any product.

    `by_destination` has other costs, by name. With no cost anywhere, as much as possible is served, and then at least
    cost. With costs for only some destinations, the others' demands must be met. Raises InputError for an unknown name
    or a negative cost.
    """
    tables = problem.tables.with_values(shortage="allowed")
    if cost is not None:
        tables = tables.with_values(shortage_cost=to_text(cost))
    own = {name: to_text(each) for name, each in (by_destination or {}).items()}
    if tables.demands:
        return problem.with_tables(_with_costs_in_demands(tables, own))
    return problem.with_tables(_for_destinations(tables, "shortage_cost", own))


def _with_costs_in_demands(tables: Tables, costs: Mapping[str, str]) -> Tables:
    """The cost in Destinations is for a unit of load, and gives way to those in Demands."""
    places, column = tables.places(DESTINATIONS), column_at(DEMANDS, "shortage_cost")
    by_place = {_found(places, name, "destinations"): cost for name, cost in costs.items()}
    ends = (places.get(name_key(row.destination)) for row in tables.demands)
    return set_cells(tables, DEMANDS, {(at, column): by_place[end] for at, end in enumerate(ends) if end in by_place})


def with_status(problem: Problem, site: str, status: str) -> Problem:
    """Give the problem with the source or depot of this name "open" or "closed". With "", the plan decides.

    An open site pays its fixed cost even if it ships nothing. Raises InputError for an unknown name or status.
    """
    return problem.with_tables(set_status(problem.tables, named_place(problem, SOURCES, site), status))


def single_source(problem: Problem, destinations: Iterable[str] | None = None) -> Problem:
    """Give the problem in which these destinations are each served over one lane at most.

    By default that is all whose rows do not say otherwise. Raises InputError for an unknown name.
    """
    return problem.with_tables(_with_rule(problem.tables, "single_source", YES, destinations))


def _with_rule(tables: Tables, field: str, text: str, destinations: Iterable[str] | None) -> Tables:
    """For a column of Destinations that has a setting as its default."""
    if destinations is None:
        return tables.with_values(**{field: text})
    names = [destinations] if isinstance(destinations, str) else destinations
    return _for_destinations(tables, field, dict.fromkeys(names, text))


def _cell(figure: Amount | str | None) -> str:
    if isinstance(figure, str) and not is_number(figure):
        return figure.strip()
    return "" if figure is None else to_text(Decimal(figure) if isinstance(figure, str) else figure)


def _for_destinations(tables: Tables, field: str, texts: Mapping[str, str]) -> Tables:
    rows, column = tables.positions(DESTINATIONS), column_at(DESTINATIONS, field)
    cells = {(_found(rows, name, "destinations"), column): text for name, text in texts.items()}
    return set_cells(tables, DESTINATIONS, cells)


def change_by_percent(problem: Problem, figures: str, percent: Amount, card: str = "") -> Problem:
    """Give the problem with all "supplies", "demands", "rates", "charges" or "prices" raised by a `percent`.

    A negative one lowers them. Prices are rates and charges together. With `card`, only that card's change. Quantities
    stay whole steps. Raises InputError for other `figures`, an unknown card, or a figure that falls below 0.
    """
    allowed = _ON_CARDS if card else [*_FIGURES, "prices"]
    if figures not in allowed:
        raise InputError(f'"{figures}" cannot be changed. Choose from {", ".join(allowed)}.')
    tables, change = problem.tables, Decimal(to_text(percent))
    for at in [_card(problem, card)] if card else range(len(tables.cards)) if figures in _ON_CARDS else ():
        tables = scale_card(tables, at, change, _ON_CARDS[figures])
    for each in () if card else ("rates", "charges") if figures == "prices" else (figures,):
        tables = _scaled(tables, each, change)
    return problem.with_tables(tables)


def change_own_prices(problem: Problem, percent: Decimal) -> Problem:
    """As `change_by_percent` does for "prices", but the cards stay as they are."""
    return problem.with_tables(_scaled(_scaled(problem.tables, "rates", percent), "charges", percent))


def with_deliveries(problem: Problem, count: int | None, sites: Iterable[str] | None = None) -> Problem:
    """Give the problem in which each load into these sites goes as `count` equal shipments. None clears it.

    `sites` are destinations or depots, and by default all destinations. Raises InputError for an unknown name, or a
    count that is not a whole number from 1.
    """
    tables = problem.tables
    names = problem.destinations if sites is None else [sites] if isinstance(sites, str) else sites
    places = [tables.site_at(DESTINATIONS, named_place(problem, DESTINATIONS, name)) for name in names]
    for table in {table for table, _ in places}:
        at = column_at(table, "deliveries")
        tables = set_cells(tables, table, {(row, at): _cell(count) for own, row in places if own == table})
    return problem.with_tables(tables)


def with_co2(
    problem: Problem,
    *,
    per_tonne_km: Amount | None = None,
    per_truck_km: Amount | None = None,
    card: str = "",
    price: Amount | None = None,
    kg_in_a_unit: Amount | None = None,
) -> Problem:
    """Give the problem with these kilograms of CO2: for one `card`, or else for all that has no factor of its own.

    `price` is for a tonne of CO2, and counts in the total cost. What is None stays as it is. Raises InputError for an
    unknown card, a price without a factor, or a factor per tonne-km where neither `kg_in_a_unit` nor the problem's unit
    tells the weight of a load.
    """
    given = (
        {"co2_tonne_km": per_tonne_km, "co2_truck_km": per_truck_km},
        {"co2_price": price, "unit_weight": kg_in_a_unit},
    )
    factors, others = ({name: _cell(value) for name, value in each.items() if value is not None} for each in given)
    tables = problem.tables.with_values(**others)
    return problem.with_tables(
        tables.with_card(_card(problem, card), **factors) if card else tables.with_values(**factors)
    )


def with_surcharge(problem: Problem, percent: Amount, card: str = "") -> Problem:
    """Give the problem with this surcharge on all freight, or as one card's own, which overrides that.

    It replaces the surcharge that was set. Raises InputError for an unknown card, or a percent below -99.
    """
    tables, text = problem.tables, to_text(percent)
    return problem.with_tables(
        tables.with_card(_card(problem, card), surcharge=text) if card else tables.with_values(surcharge=text)
    )


def _card(problem: Problem, name: str) -> int:
    keys = list(map(name_key, problem.cards))
    if name_key(name) not in keys:
        raise InputError(f'"{name}" is not among the cards.')
    return keys.index(name_key(name))


def _scaled(tables: Tables, figures: str, percent: Decimal) -> Tables:
    for listed, fields in _FIGURES[figures].items():
        rows, columns = range(len(tables.grid(listed))), [column_at(listed, field) for field in fields]
        tables = scale_cells(tables, listed, ((row, column) for row in rows for column in columns), percent)
    for matrix in (name for name in tables.matrices if figures in _MATRICES and name.startswith(_MATRICES[figures])):
        tables = scale_cells(tables, matrix, (cell for cell, _ in filled_cells(tables.grid(matrix))), percent)
    return tables


def named_lane(problem: Problem, source: str, destination: str) -> Lane:
    """The lane between two sites. Raises InputError for an unknown name."""
    return named_place(problem, SOURCES, source), named_place(problem, DESTINATIONS, destination)


def named_place(problem: Problem, side: str, name: str) -> int:
    """The site's place on this side of the lanes. Raises InputError for an unknown name."""
    return _found(problem.tables.places(side), name, side.lower() + " or depots" * bool(problem.depots))


def _found(places: Mapping[str, int], name: str, among: str) -> int:
    if (place := places.get(name_key(name))) is None:
        raise InputError(f'"{name}" is not among the {among}.')
    return place
