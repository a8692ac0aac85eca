"""The API's ways to vary a problem. Each leaves the problem as it is and returns a new, validated one."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from itertools import product

from sfctp_gui.inputs.card_edits import scale_card
from sfctp_gui.inputs.edits import scale_cells, set_cells, set_overrule, set_status
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.matrix import filled_cells
from sfctp_gui.inputs.rows import YES
from sfctp_gui.inputs.tables import (
    COLUMNS,
    DESTINATIONS,
    FIXED_COSTS,
    LANES,
    SOURCES,
    UNIT_COSTS,
    Tables,
    column_at,
    name_key,
)
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import to_text

Amount = Decimal | float | int
# The matrices and the columns of lists that each kind of figure stands in.
_FIGURES = {
    "supplies": (SOURCES, ["supply"]),
    "demands": (DESTINATIONS, ["demand"]),
    "rates": (UNIT_COSTS, ["rate"]),
    "charges": (FIXED_COSTS, ["fixed", "minimum", "truck_charge"]),
}
_ON_CARDS = {"rates": ["rate"], "charges": ["charge"], "prices": ["rate", "charge"]}


def overrule(
    problem: Problem, source: str, destination: str, *, least: Amount | None = None, greatest: Amount | None = None
) -> Problem:
    """Limit a lane's load. `greatest=0` closes the lane; with neither, its overrule is removed."""
    limits = ["" if limit is None else to_text(limit) for limit in (least, greatest)]
    return _varied(problem, set_overrule(problem.tables, named_lane(problem, source, destination), *limits))


def with_baseline(problem: Problem, shipments: Iterable[tuple[str, str, Amount]]) -> Problem:
    """Set what is shipped today: rows of a source, a destination and a quantity."""
    rows = tuple((source, destination, to_text(quantity)) for source, destination, quantity in shipments)
    return _varied(problem, problem.tables.with_values(baseline=rows))


def allow_shortage(
    problem: Problem, cost: Amount | None = None, by_destination: Mapping[str, Amount] | None = None
) -> Problem:
    """Let demand go unmet, at a cost per unit. With no cost anywhere, as much as possible is served."""
    tables = problem.tables.with_values(shortage="allowed")
    if cost is not None:
        tables = tables.with_values(shortage_cost=to_text(cost))
    own = {name: to_text(each) for name, each in (by_destination or {}).items()}
    return _varied(problem, _for_destinations(tables, "shortage_cost", own))


def with_status(problem: Problem, site: str, status: str) -> Problem:
    """Make a source or depot "open" or "closed". With "", the plan decides."""
    return _varied(problem, set_status(problem.tables, named_place(problem, SOURCES, site), status))


def single_source(problem: Problem, destinations: Iterable[str] | None = None) -> Problem:
    """Serve these destinations over one lane at most; without any, all that do not say otherwise."""
    if destinations is None:
        return _varied(problem, problem.tables.with_values(single_source=YES))
    names = [destinations] if isinstance(destinations, str) else destinations
    return _varied(problem, _for_destinations(problem.tables, "single_source", dict.fromkeys(names, YES)))


def _for_destinations(tables: Tables, field: str, texts: Mapping[str, str]) -> Tables:
    rows, column = tables.positions(DESTINATIONS), column_at(DESTINATIONS, field)
    cells = {(_found(rows, name, "destinations"), column): text for name, text in texts.items()}
    return set_cells(tables, DESTINATIONS, cells)


def change_by_percent(problem: Problem, figures: str, percent: Amount, card: str = "") -> Problem:
    """Raise or lower all "supplies", "demands", "rates", "charges", or "prices", which are both of the last.

    With `card`, only that card's change. Quantities stay whole steps.
    """
    allowed = _ON_CARDS if card else [*_FIGURES, "prices"]
    if figures not in allowed:
        raise InputError(f'"{figures}" cannot be changed. Choose from {", ".join(allowed)}.')
    tables, change = problem.tables, Decimal(to_text(percent))
    for at in [_card(problem, card)] if card else range(len(tables.cards)) if figures in _ON_CARDS else ():
        tables = scale_card(tables, at, change, _ON_CARDS[figures])
    for each in () if card else ("rates", "charges") if figures == "prices" else (figures,):
        tables = _scaled(tables, each, change)
    return _varied(problem, tables)


def with_surcharge(problem: Problem, percent: Amount, card: str = "") -> Problem:
    """Set the surcharge on all freight, or one card's own, which overrides that."""
    tables, text = problem.tables, to_text(percent)
    return _varied(
        problem, tables.with_card(_card(problem, card), surcharge=text) if card else tables.with_values(surcharge=text)
    )


def _card(problem: Problem, name: str) -> int:
    keys = list(map(name_key, problem.cards))
    if name_key(name) not in keys:
        raise InputError(f'"{name}" is not among the cards.')
    return keys.index(name_key(name))


def _scaled(tables: Tables, figures: str, percent: Decimal) -> Tables:
    home, fields = _FIGURES[figures]
    listed = home if home in COLUMNS else LANES
    rows, columns = range(len(tables.grid(listed))), [column_at(listed, field) for field in fields]
    tables = scale_cells(tables, listed, product(rows, columns), percent)
    for matrix in (name for name in tables.matrices if name.startswith(home)):
        tables = scale_cells(tables, matrix, (cell for cell, _ in filled_cells(tables.grid(matrix))), percent)
    return tables


def named_lane(problem: Problem, source: str, destination: str) -> Lane:
    return named_place(problem, SOURCES, source), named_place(problem, DESTINATIONS, destination)


def _varied(problem: Problem, tables: Tables) -> Problem:
    return replace(Problem.from_tables(tables), notes=problem.notes)


def named_place(problem: Problem, side: str, name: str) -> int:
    return _found(problem.tables.places(side), name, side.lower() + " or depots" * bool(problem.depots))


def _found(places: Mapping[str, int], name: str, among: str) -> int:
    if (place := places.get(name_key(name))) is None:
        raise InputError(f'"{name}" is not among the {among}.')
    return place
