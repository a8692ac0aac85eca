"""Suggest depots at real towns: a p-median over the destinations' places, weighted by what they need."""

from dataclasses import replace
from decimal import Decimal
from statistics import median_low
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.inputs.addresses import Spot, address_of, all_sites, spot_of
from sfctp_gui.inputs.coordinates import km_between
from sfctp_gui.inputs.edits import insert_rows
from sfctp_gui.inputs.place_faults import unmeasured_lanes
from sfctp_gui.inputs.postcodes import split_country
from sfctp_gui.inputs.rows import DepotRow
from sfctp_gui.inputs.table_names import DEPOTS
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.inputs.validation import find_faults
from sfctp_gui.places.locating import row_for, with_places
from sfctp_gui.places.nearness import km_across, on_sphere
from sfctp_gui.places.place import Place
from sfctp_gui.places.postal import nearest_postcode
from sfctp_gui.places.towns import towns
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import count_text, to_text
from sfctp_gui.text.shortening import listed

MOST_DEPOTS, MOST_CANDIDATES, MOST_CUSTOMERS = 50, 1000, 2000
# A depot needs a town of some size. Of towns this close together, the largest stands for all.
LEAST_PEOPLE, SAME_TOWN_KM = 15_000, 20
REACH_KM = 200


class Suggestion(NamedTuple):
    """The tables with the new depots, and what the planner should know of them."""

    tables: Tables
    notes: list[str]


def suggest_depots(
    problem: Problem, count: int, *, fixed_cost: float | None = None, unit_cost: float | None = None
) -> Problem:
    """Give a new problem with depots at the `count` towns from which the demand is nearest, for a solve to judge.

    A `fixed_cost` or `unit_cost` that is not given is the median of the other depots'. A town that has a depot gets no
    second. The problem's `warnings()` say what was added. Raises InputError for a count outside 1 to 50, if no
    destination has a place, if the cards go by sea, or if the new lanes lack what they need, such as a road factor.
    """
    given = (None if each is None else to_text(Decimal(str(each))) for each in (fixed_cost, unit_cost))
    costs = (usual if own is None else own for own, usual in zip(given, usual_costs(problem.tables), strict=True))
    tables, notes = with_suggested_depots(problem, count, *costs)
    return replace(problem.with_tables(tables), notes=(*problem.notes, *notes))


def usual_costs(tables: Tables) -> tuple[str, str]:
    """The middle fixed cost and cost per unit of the depots that have one."""

    def middle(field: str) -> str:
        costs = [Decimal(text) for row in tables.depots if (text := getattr(row, field))]
        return to_text(median_low(costs)) if costs else ""

    return middle("fixed_cost"), middle("unit_cost")


def with_suggested_depots(problem: Problem, count: int, fixed_cost: str, unit_cost: str) -> Suggestion:
    """As `suggest_depots`, but with the costs as cells, and for tables that may then have faults."""
    if not 1 <= count <= MOST_DEPOTS:
        raise InputError(f"Ask for between 1 and {MOST_DEPOTS} depots.")
    if problem.tables.goes_only_by_sea:
        raise InputError("Depots are suggested by distances over land, and these cards go by sea.")
    tables, weights, lacking = with_places(problem.tables), dict[Spot, float](), []
    for site, demand in zip(tables.destinations, problem.demands, strict=True):
        if demand and (spot := spot_of(tables, site)):
            weights[spot] = weights.get(spot, 0) + float(demand)
        elif demand:
            lacking.append(site.name)
    if not weights:
        raise InputError("No destination with a demand has a place. Give them a Town, a Postcode or coordinates.")
    places, mean_km = best_towns(weights, count)
    names = listed([each.name for each in places], MOST_DEPOTS)
    notes = [f"From {names}, the demand is {mean_km:,.0f} km away on average, in a straight line."]
    notes += [f"Not counted, for lack of a place: {listed(lacking, 4)}."] * bool(lacking)
    had = len(tables.depots)
    present = {spot: row.name for row in tables.depots if (spot := spot_of(tables, row))}
    for place in places:
        if near := [name for spot, name in present.items() if km_between(spot, place.spot) < SAME_TOWN_KM]:
            notes.append(f"{place.name} has {near[0]} already.")
        else:
            tables = _with_depot(tables, place, fixed_cost, unit_cost)
    tables = with_places(tables)
    if added := len(tables.depots) - had:
        notes += [
            f"{count_text(added, 'depot')} added{'' if fixed_cost else ', with no fixed cost'}.",
            *_about_prices(tables, had),
        ]
    return Suggestion(tables, notes)


def best_towns(weights: dict[Spot, float], count: int) -> tuple[list[Place], float]:
    """The towns, and the mean km to the nearest. There are fewer where more would bring no demand nearer."""
    weights = _gathered(weights)
    customers, demands = on_sphere(list(weights)), np.array(list(weights.values()))
    rows = _candidates(customers)
    costs = km_across(towns().vectors[rows], customers) * demands
    chosen = median_sites(costs, count)
    return [towns().place(rows[at]) for at in chosen], float(costs[chosen].min(0).sum() / demands.sum())


def median_sites(costs: NDArray[np.float64], count: int) -> list[int]:
    """Teitz and Bart's vertex substitution, after each greedy addition. A row of `costs` is a candidate."""

    def best_beside(others: list[int]) -> tuple[int, float]:
        totals = np.minimum(costs, costs[others].min(0, initial=np.inf)).sum(1)
        return int(totals.argmin()), float(totals.min())

    chosen, total = list[int](), np.inf
    while len(chosen) < count and (added := best_beside(chosen))[1] < total:
        chosen, total, unchanged = [*chosen, added[0]], added[1], 0
        # Among many, one more hardly moves the others.
        while unchanged < len(chosen) and (len(chosen) <= 8 or len(chosen) == count):
            swapped, lower = best_beside(chosen[1:])
            is_better = lower < total * (1 - 1e-9)
            chosen = [*chosen[1:], swapped if is_better else chosen[0]]
            total, unchanged = (lower, 1) if is_better else (total, unchanged + 1)
    return chosen


def _gathered(weights: dict[Spot, float]) -> dict[Spot, float]:
    """Very many destinations are taken together on a grid."""
    step = 0.05
    while len(weights) > MOST_CUSTOMERS:
        cells: dict[Spot, float] = {}
        for (north, east), weight in weights.items():
            cell = round(north / step) * step, round(east / step) * step
            cells[cell] = cells.get(cell, 0) + weight
        weights, step = cells, 2 * step
    return weights


def _candidates(customers: NDArray[np.float64]) -> list[int]:
    """The town that is nearest to each of some customers, and the largest towns that are in reach of any."""
    every = towns()
    rows = np.flatnonzero(every.people >= LEAST_PEOPLE)
    rows = rows[np.argsort(-every.people[rows], kind="stable")]
    away = km_across(every.vectors[rows], customers[:: len(customers) // 300 + 1])
    is_near = away.min(1) < REACH_KM
    nearest = np.isin(np.arange(len(rows)), away.argmin(0))
    is_wanted = nearest | (is_near & (np.cumsum(is_near) <= MOST_CANDIDATES))
    rows = rows[is_wanted]
    is_close = km_across(every.vectors[rows], every.vectors[rows]) < SAME_TOWN_KM
    kept: list[int] = []
    for at in range(len(rows)):
        kept += [] if is_close[at, kept].any() else [at]
    return [int(each) for each in rows[kept]]


def _with_depot(tables: Tables, place: Place, fixed_cost: str, unit_cost: str) -> Tables:
    taken = {name_key(site.name) for _, site in all_sites(tables)}
    names = (f"Depot {place.name}{f' {at}' * (at > 1)}" for at in range(1, len(taken) + 2))
    row = DepotRow(next(name for name in names if name_key(name) not in taken), "", unit_cost, fixed_cost)
    row = row._replace(town=place.name, country=place.country)
    # A card by postcode prices the lanes into it.
    if (codes := [each.postcode for each in tables.destinations if each.postcode]) and (
        code := nearest_postcode(place)
    ):
        row = row._replace(
            postcode=f"{place.country}-{code}" if any(split_country(each)[0] for each in codes) else code
        )
    tables = insert_rows(tables, DEPOTS, len(tables.depots))
    address = address_of(tables, row)
    assert address
    found = tuple(each for each in tables.places_found if each[:4] != address[:4])
    return tables.with_values(depots=(*tables.depots[:-1], row), places_found=(*found, row_for(address, place)))


def _about_prices(tables: Tables, first_new: int) -> list[str]:
    if find_faults(tables):
        gaps = sum(
            start < len(tables.sources) + first_new and end < len(tables.destinations) + first_new
            for start, end in unmeasured_lanes(tables)
        )
        text = (
            f"Their distances need a road factor, which also opens the {count_text(gaps, 'lane')} that Distances lacks."
        )
        return [text] * bool(gaps and not tables.road_factor)
    coverage, (starts, ends) = Problem(tables).coverage, (len(tables.sources), len(tables.destinations))
    new = range(first_new, len(tables.depots))
    lacking = [
        tables.depots[at].name
        for at in new
        if not any(coverage.is_open((source, ends + at)) for source in range(starts + first_new))
        or not any(coverage.is_open((starts + at, end)) for end in range(ends))
    ]
    if lacking:
        return [
            f"No card prices the way to or from {listed(lacking, 4)}. "
            "Enter those lanes' prices, or no plan can use them."
        ]
    if any(coverage.has_own_price((source, ends + at)) for source in range(starts) for at in range(first_new)):
        return [
            "The lanes to your other depots have prices of their own. "
            "Those to the new ones go by the cards until you enter theirs."
        ]
    return []
