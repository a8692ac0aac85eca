"""What the sites of a Solver model are called, and which way its labels say that the goods go."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, product, starmap

from sfctp_gui.files.mapping.cell_marks import is_sign
from sfctp_gui.files.mapping.cells import Book, Place, around
from sfctp_gui.files.mapping.contents import is_numeric
from sfctp_gui.files.mapping.model import Field
from sfctp_gui.files.mapping.vocabulary import amount_named, end_said
from sfctp_gui.files.solver.nodes import Network, Node
from sfctp_gui.inputs.tables import name_key

REACH = 12
_Locate = Callable[[Node], list[Place]]


def lead_of(book: Book, network: Network, names: dict[Node, str]) -> int:
    """2 if labels say that the lanes run the right way, 1 if only their order does, or less than 0 if backwards."""
    if votes := sum(_votes(book, network, names)):
        return 2 if votes > 0 else -2
    starts, ends = ([node for node in network.nodes if not getattr(node, side)] for side in ("entering", "leaving"))
    said = [_amount_said(book, side) for side in (starts, ends)]
    if said[0] != said[1]:
        return 2 if said[0] == "supply" or said[1] == "demand" else -2
    firsts = [min((min(node.lanes) for node in side), default=None) for side in (starts, ends)]
    return -1 if firsts[0] and firsts[1] and firsts[1] < firsts[0] else 1


def _amount_said(book: Book, side: list[Node]) -> str:
    if not side:
        return ""
    sheet, row, column = min(each.amount for each in side)
    near = [(row - step, column) for step in (1, 2)] + [(row, column - step) for step in (1, 2)]
    return next(filter(None, (amount_named(book[sheet].text(*cell)) for cell in near)), "")


def _votes(book: Book, network: Network, names: dict[Node, str]) -> Iterator[int]:
    """A list names both ends of each lane in its row: the start first, unless the headings say otherwise."""
    top = min(cell.row for cell in network.lanes) - 1
    for cell, ends in network.ends.items() if names else ():
        sheet = book[cell.sheet]
        row = [sheet.text(cell.row, at) * (at >= cell.column - REACH) for at in range(cell.column + REACH // 2)]
        if all(names[node] in row for node in ends):
            tail, head = (row.index(names[node]) for node in ends)
            yield 1 if (tail < head) != (end_said(sheet.text(top, min(tail, head))) == "destination") else -1


def names_of_all(book: Book, network: Network) -> dict[Node, str]:
    """The labels beside the nodes' own rules, if each also stands in the row or the column of one of its lanes."""

    def is_at_lanes(node: Node, name: str) -> bool:
        sheet, row, column = min(node.lanes)
        cells = chain(product([row], range(column + REACH)), product(range(row), [column]))
        return any(book[sheet].text(*cell) == name for cell in cells)

    for _, locate in _beside_rules(network, network.nodes) if network.has_balances else ():
        names = {node: _label(book, network, locate(node)) for node in network.nodes}
        if _tell_apart(list(names.values())) and all(starmap(is_at_lanes, names.items())):
            return names
    return {}


def names_of(book: Book, network: Network, side: list[Node], kind: str) -> Field:
    """The nearest labels that tell the sites apart: beside or above their decisions, or else their sums."""
    lanes = {
        node: sorted(node.entering if kind == "Destination" else node.leaving) or sorted(node.lanes) for node in side
    }
    for wants_words in (True, False):
        for step, locate in chain(_beside_lanes(lanes), _beside_rules(network, side)):
            places = list(map(locate, side))
            names = [_label(book, network, each) for each in places]
            fits = not any(map(is_numeric, filter(None, names))) if wants_words else all(map(str.isdigit, names))
            if (fits or (names[:2] == ["1", "2"] and step == 1)) and _tell_apart(names) and (wants_words or step < 3):
                return Field("name", around(each[0] for each in places), given=tuple(names))
    return Field("name", around(each.cell for each in side), given=tuple(f"{kind} {at + 1}" for at in range(len(side))))


def _tell_apart(names: list[str]) -> bool:
    return all(names) and len(set(map(name_key, names))) == len(names)


def _label(book: Book, network: Network, places: list[Place]) -> str:
    """The one text that these cells have, unless it is a decision, a sign or a figure that is worked out."""
    sheet, cell = book[places[0].sheet], places[0][1:]
    is_worked_out = (cell in sheet.formulas and is_numeric(sheet.cell(*cell))) or places[0] in network.lanes
    text = sheet.text(*cell)
    return "" if is_worked_out or is_sign(text) or any(sheet.text(*each[1:]) != text for each in places) else text


def _beside_lanes(lanes: dict[Node, list[Place]]) -> Iterator[tuple[int, _Locate]]:
    def along(axis: str, at: int, node: Node) -> list[Place]:
        return [cell._replace(**{axis: at}) for cell in lanes[node]]  # type: ignore[arg-type]

    for step, axis in product(range(1, REACH), ("column", "row")):
        yield step, partial(along, axis, min(getattr(cell, axis) for cell in chain(*lanes.values())) - step)


def _beside_rules(network: Network, side: list[Node]) -> Iterator[tuple[int, _Locate]]:
    """Above a column of sums stands its heading, which names none of them; likewise left of a row."""

    def moved(down: int, right: int, node: Node) -> list[Place]:
        return [node.cell._replace(row=node.cell.row + down, column=node.cell.column + right)]

    sums = {node.cell for node in network.nodes}
    is_column, is_row = (
        any(moved(by * down, by * (1 - down), node)[0] in sums for node in side for by in (-1, 1)) for down in (1, 0)
    )
    for step in range(1, 4 * REACH):
        if is_column or not is_row:
            yield step, partial(moved, 0, -step)
        if is_row or not is_column:
            yield step, partial(moved, -step, 0)
