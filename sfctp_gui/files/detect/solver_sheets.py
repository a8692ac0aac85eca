"""Propose a mapping from a saved Solver model: which model, which side supplies, and what the sites are called."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from sfctp_gui.files.detect.blocks import is_numeric
from sfctp_gui.files.detect.frames import number_in
from sfctp_gui.files.detect.linear import DoesNotFit
from sfctp_gui.files.detect.solver_doubts import overlooked
from sfctp_gui.files.detect.solver_model import Abandoned, Limit, SolverModel, has_model, read_model
from sfctp_gui.files.formats.sheet import Sheet, Value
from sfctp_gui.files.mapping.inquiry import Inquiry, listed
from sfctp_gui.files.mapping.model import Book, Cells, Field, MappedTable, Mapping, Place
from sfctp_gui.files.mapping.vocabulary import amount_named, closes_lane, is_sign
from sfctp_gui.files.number_reader import is_dash
from sfctp_gui.inputs.tables import name_key

NO_MODEL = "none"
REACH = 12


class _Reading(NamedTuple):
    """`caveat` says where this reading departs from the model; it is then only offered."""

    model: SolverModel
    sources: list[Limit]
    destinations: list[Limit]
    is_short: bool = False
    caveat: str = ""
    keeps_limits: bool = False


def from_solver(book: Book, inquiry: Inquiry) -> Mapping | None:
    """None where the file has no model, or the planner wants its tables read instead."""
    readings, misfits = {}, {}
    for sheet in filter(has_model, book.values()):
        try:
            readings[sheet.name] = _orient(book, read_model(book, sheet))
        except Abandoned as cause:
            inquiry.note(f'The Solver model on "{sheet.name}" was not used: {cause}.')
        except DoesNotFit as cause:
            misfits[sheet.name] = str(cause)
    # Whoever says what a table or column holds means the tables.
    means_tables = "model" not in inquiry.answers and any(
        key.startswith(("table:", "column:")) for key in inquiry.answers
    )
    if not (readings or misfits) or (means_tables and readings):
        return None
    name = next(iter(readings), "")
    if len(readings) != 1 or misfits or readings[name].caveat or book[name].hidden or "model" in inquiry.answers:
        name = _choose(book, readings, misfits, inquiry)
    if name == NO_MODEL:
        return None
    return _mapping(book, readings[name], inquiry) if name else Mapping(is_whole=True)


def _choose(book: Book, readings: dict[str, _Reading], misfits: dict[str, str], inquiry: Inquiry) -> str:
    names = listed([f'"{name}"' for name in readings])
    said = [f"There is a Solver model of shipments on {names}. Which should be planned?"] if readings else []
    said += [f'The one on "{name}" {each.caveat}.' for name, each in readings.items() if each.caveat]
    said += [f'The sheet "{name}" is hidden.' for name in readings if book[name].hidden]
    others = [f'The Solver model on "{name}" is not a problem of our kind: {cause}.' for name, cause in misfits.items()]
    said += others[:3]
    options = {name: f"The model on {name}" for name in readings} | {
        NO_MODEL: "No model: read the tables as they stand"
    }
    inquiry.respell("model", options)
    return inquiry.ask("model", " ".join(said), options, Cells(next(iter(readings or misfits)), [0], [0]))


def _orient(book: Book, model: SolverModel) -> _Reading:
    first, second = model.sides
    said = [_amount_named(book, side) for side in model.sides]
    lead = (said[0] == "supply") + (said[1] == "demand") - (said[0] == "demand") - (said[1] == "supply")
    ways = [(second, first), (first, second)] if lead < 0 else [(first, second), (second, first)]
    plain = [_Reading(model, *way) for way in ways if _is_plain(*way)]
    short = [_Reading(model, *way, is_short=True) for way in ways if _is_short(*way)]
    if fitting := sorted(plain + short, key=lambda each: bool(lead) and each.sources is not ways[0][0]):
        caveats = (
            [f"names no total as its objective, but {model.stand_in} can be taken for it"] if model.stand_in else []
        )
        for limit in fitting[0].destinations:
            if limit.low < sum(model.bounds[cell].low for cell in limit.decisions if cell in model.bounds) < limit.high:
                raise DoesNotFit(f"its least loads deliver more than the demand in {limit.amount}")
        if constant := model.objective.constant:
            caveats.append(f"adds {constant:,.2f} whatever is shipped, which would not be in the plan's total")
        return fitting[0]._replace(caveat=", and ".join([*caveats, *overlooked(book, model)]), keeps_limits=True)
    caveat = "does not make every demand be met from supplies that may be left over, but it can be read as if it did"
    return _Reading(model, *ways[0], caveat=caveat)


def _is_plain(sources: list[Limit], destinations: list[Limit]) -> bool:
    """As prices are never negative, a demand of at least so much is met exactly."""
    needed = sum(each.low for each in destinations)
    ships_all = math.isclose(sum(each.high for each in sources), needed)
    return needed > 0 and (ships_all or not any(each.low for each in sources))


def _is_short(sources: list[Limit], destinations: list[Limit]) -> bool:
    """All supply is shipped, and demands are upper limits."""
    fits = sum(each.high for each in sources) <= sum(each.high for each in destinations) < math.inf
    return fits and all(each.low == each.high for each in sources) and not any(each.low for each in destinations)


def _amount_named(book: Book, side: list[Limit]) -> str:
    sheet, row, column = min(each.amount for each in side)
    near = [(row - step, column) for step in (1, 2)] + [(row, column - step) for step in (1, 2)]
    return next(filter(None, (amount_named(book[sheet].text(*cell)) for cell in near)), "")


def _names(book: Book, model: SolverModel, side: list[Limit], kind: str) -> Field:
    """The nearest labels that tell the sites apart: beside or above their decisions, or else their sums."""
    decisions = set(model.decisions)

    def label(places: list[Place]) -> str:
        texts = {
            ""
            if place in decisions
            or (place[1:] in book[place.sheet].formulas and is_numeric(book[place.sheet].cell(*place[1:])))
            else book[place.sheet].text(*place[1:])
            for place in places
        }
        text = texts.pop()
        return "" if texts or is_sign(text) else text

    for wants_words in (True, False):
        for step, locate in _label_places(model, side):
            places = [locate(limit) for limit in side]
            names = list(map(label, places))
            fits = not any(map(is_numeric, filter(None, names))) if wants_words else all(map(str.isdigit, names))
            is_numbered = names[:2] == ["1", "2"] and step == 1
            if (
                (fits or is_numbered)
                and all(names)
                and len({name_key(name) for name in names}) == len(names)
                and (wants_words or step < 3)
            ):
                return Field("name", _around(each[0] for each in places), given=tuple(names))
    return Field(
        "name", _around(each.cell for each in side), given=tuple(f"{kind} {at + 1}" for at in range(len(side)))
    )


def _label_places(model: SolverModel, side: list[Limit]) -> Iterator[tuple[int, Callable[[Limit], list[Place]]]]:
    left, top = min(cell.column for cell in model.decisions), min(cell.row for cell in model.decisions)
    for step in range(1, REACH):
        yield step, lambda limit, at=left - step: [cell._replace(column=at) for cell in sorted(limit.decisions)]  # type: ignore[misc]
        yield step, lambda limit, at=top - step: [cell._replace(row=at) for cell in sorted(limit.decisions)]  # type: ignore[misc]
    for step in range(1, 4 * REACH):
        yield step, lambda limit, by=step: [limit.cell._replace(column=limit.cell.column - by)]  # type: ignore[misc]
        yield step, lambda limit, by=step: [limit.cell._replace(row=limit.cell.row - by)]  # type: ignore[misc]


def _around(places: Iterable[Place]) -> Cells:
    found = list(places)
    own = [place for place in found if place.sheet == found[0].sheet]
    return Cells(found[0].sheet, sorted({place.row for place in own}), sorted({place.column for place in own}))


def _mapping(book: Book, reading: _Reading, inquiry: Inquiry) -> Mapping:
    model, sources, destinations = reading[:3]
    demands = [
        each.high if reading.is_short or (not reading.keeps_limits and not each.low) else each.low
        for each in destinations
    ]
    demands = [0 if math.isinf(each) else each for each in demands]
    supplies = [
        each.high if each.high < math.inf else sum(demands) if reading.keeps_limits else each.low for each in sources
    ]
    mapping = Mapping(is_whole=True, settings={"shortage": "allowed"} if reading.is_short else {})
    ends = []
    for role, side, kind, amounts in (
        ("source", sources, "supply", supplies),
        ("destination", destinations, "demand", demands),
    ):
        names, cells = _names(book, model, side, role.capitalize()), _around(each.amount for each in side)
        fields = names, Field(kind, cells, given=tuple(round(each, 6) for each in amounts))
        mapping.tables.append(MappedTable(f"{role}s", fields, cells))
        by_cell = {cell: name for limit, name in zip(side, names.given, strict=True) for cell in limit.decisions}
        ends.append((role, names.cells, by_cell))

    def add(role: str, lanes: Sequence[Place], cells: Cells, **columns: Sequence[Value]) -> None:
        fields = [Field(end, names, given=tuple(by_cell[cell] for cell in lanes)) for end, names, by_cell in ends]
        fields += [
            Field(name.replace("_", "-"), cells, given=tuple(values))
            for name, values in columns.items()
            if any(each is not None for each in values)
        ]
        mapping.tables += [MappedTable(role, tuple(fields), cells)] if lanes else []

    closed = _closed_lanes(model, inquiry)
    lanes = [cell for cell in model.decisions if cell not in closed]
    highs = {cell: limit.high for cell, limit in model.bounds.items() if limit.high < max(demands)}
    add(
        "rate-card",
        lanes,
        _around(sorted(model.inputs) or lanes or model.decisions),
        rate=[float(model.objective.factors.get(cell, 0)) for cell in lanes],
        fixed_charge=[model.charges.get(cell, 0 if model.charges else None) for cell in lanes],
        max_load=[highs.get(cell) for cell in lanes],
    )
    least = {cell: limit.low for cell, limit in model.bounds.items() if limit.low}
    add("overrules", list(least), _around(model.decisions), min_load=list(least.values()))
    loads = {cell: round(number_in(book[cell.sheet].cell(*cell[1:])) or 0, 6) for cell in model.decisions}
    loads = {cell: load for cell, load in loads.items() if load > 0}
    add("baseline", list(loads), _around(model.decisions), quantity=list(loads.values()))
    _explain(book, reading, inquiry)
    return mapping


def _closed_lanes(model: SolverModel, inquiry: Inquiry) -> set[Place]:
    """Solver takes a price that is no number for 0, which is seldom what its author meant."""
    closed = {cell for cell, limit in model.bounds.items() if limit.high <= 0}
    unpriced = {cell: text for cell, text in model.unpriced.items() if cell in model.decisions and cell not in closed}
    closed |= {cell for cell, text in unpriced.items() if is_dash(text) or closes_lane(text)}
    if doubtful := [cell for cell in unpriced if cell not in closed]:
        text = f"The prices for the decisions {listed(doubtful, 3)} are empty or are not numbers. What of those lanes?"
        options = {"close": "They are closed", "free": "They cost nothing, as Solver takes it"}
        closed |= set() if inquiry.ask("unpriced", text, options, _around(doubtful)) == "free" else set(doubtful)
    return closed


def _explain(book: Book, reading: _Reading, inquiry: Inquiry) -> None:
    sheet: Sheet = reading.model.sheet
    others = [name for name, other in book.items() if other is not sheet and other.rows]
    inquiry.note(
        f'The problem was read from the Solver model on "{sheet.name}"'
        + (", and from nothing else in the file." if others else ".")
    )
    if constant := reading.model.objective.constant:
        inquiry.note(f"Solver's objective adds {constant:,.2f} whatever is shipped. That is not in the total.")
    if reading.is_short:
        inquiry.note("The model ships all supply and lets demand go unmet, so shortage is allowed.")
