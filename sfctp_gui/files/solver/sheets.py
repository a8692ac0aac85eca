"""Propose a mapping from a saved Solver model: which model it is, and the tables that it comes to."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sfctp_gui.files.formats.sheet import Value
from sfctp_gui.files.mapping.cell_marks import closes_lane
from sfctp_gui.files.mapping.cells import Book, Cells, Place, around
from sfctp_gui.files.mapping.doubts import DOUBTS
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import ENDS, Field, MappedTable, Mapping, SheetModel
from sfctp_gui.files.mapping.report import quoted_list
from sfctp_gui.files.number_reader import is_dash
from sfctp_gui.files.solver.doubts import overlooked
from sfctp_gui.files.solver.linear import DoesNotFit, stored_value
from sfctp_gui.files.solver.model import Abandoned, SolverModel, has_model, read_model
from sfctp_gui.files.solver.names import lead_of, names_of, names_of_all
from sfctp_gui.files.solver.network import orient
from sfctp_gui.files.solver.nodes import Node, find_network
from sfctp_gui.inputs.rows import OPEN
from sfctp_gui.text.shortening import listed

NO_MODEL = "none"
ALWAYS_PAID = "Paid in any case"
_LOOSE = "does not make every demand be met from supplies that may be left over, but it can be read as if it did"


def from_solver(book: Book, inquiry: Inquiry) -> Mapping | None:
    """None where the file has no model, or the planner wants its tables read instead."""
    readings, misfits = _readings(book, inquiry)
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
    return readings[name].mapping(inquiry) if name else Mapping(is_whole=True)


def _readings(book: Book, inquiry: Inquiry) -> tuple[dict[str, "_Reading"], dict[str, str]]:
    readings, misfits = {}, {}
    for sheet in filter(has_model, book.values()):
        try:
            readings[sheet.name] = _Reading(book, read_model(book, sheet))
        except Abandoned as cause:
            inquiry.note(f'The Solver model on "{sheet.name}" was not used: {cause}.')
        except DoesNotFit as cause:
            misfits[sheet.name] = str(cause)
    return readings, misfits


def _choose(book: Book, readings: dict[str, "_Reading"], misfits: dict[str, str], inquiry: Inquiry) -> str:
    names = quoted_list(list(readings))
    said = [f"There is a Solver model of shipments on {names}. Which should be planned?"] if readings else []
    said += [f'The one on "{name}" {each.caveat}.' for name, each in readings.items() if each.caveat]
    said += [f'The sheet "{name}" is hidden.' for name in readings if book[name].hidden]
    first_misfits = list(misfits.items())[:3]
    said += [f'The Solver model on "{name}" is not a problem of our kind: {cause}.' for name, cause in first_misfits]
    options = {name: f"The model on {name}" for name in readings}
    options[NO_MODEL] = "No model: read the tables as they stand"
    inquiry.respell("model", options)
    name = inquiry.ask("model", " ".join(said), Cells(next(iter(readings or misfits)), [0], [0]), options)
    for sheet, misfit in misfits.items():
        inquiry.leave_out(f'The Solver model on "{sheet}" is not planned: {misfit}.')
    if others := [each for each in readings if each != name != NO_MODEL]:
        inquiry.leave_out(f'Only the Solver model on "{name}" is planned, and none on {quoted_list(others)}.')
    if name in readings and readings[name].caveat:
        inquiry.leave_out(f'The Solver model on "{name}" {readings[name].caveat}.')
    return name


class _Reading:
    """`caveat` says where this reading departs from the model; it is then only offered."""

    def __init__(self, book: Book, model: SolverModel) -> None:
        self._book, self._model, self._network = book, model, find_network(model)
        self._names = names_of_all(book, self._network)
        self._flow = orient(self._network.nodes, lead_of(book, self._network, self._names))
        self._sides: dict[str, list[Node]] = {"source": [], "destination": [], "depot": []}
        for node in self._network.nodes:
            self._sides[self._kind(node)].append(node)
        self._check_switches()
        self.caveat = _LOOSE if self._flow.is_loose else ", and ".join(overlooked(book, model))

    def _kind(self, node: Node) -> str:
        amount, bounds = self._flow.amounts[node], self._network.bounds
        if not amount and node.leaving and node.entering:
            return "depot"
        if node.capacity < math.inf:
            raise DoesNotFit(f"it limits both the amount of the site in {node.cell} and what passes through")
        if not node.leaving and -amount < sum(bounds[cell].low for cell in node.entering if cell in bounds) < -node.low:
            raise DoesNotFit(f"its least loads deliver more than the demand in {node.amount}")
        return "source" if amount > 0 or not node.entering else "destination"

    def _check_switches(self) -> None:
        """Each yes-or-no decision for several lanes must be for all those of a source or a depot."""
        network, plain = self._network, [node for node in self._sides["source"] if not node.entering]
        sites = {
            *(node.leaving for node in plain + self._sides["depot"]),
            *(node.entering for node in self._sides["depot"]),
        }
        for cells in network.switches.values():
            if len(cells) > 1 and frozenset(cells.intersection(network.lanes)) not in sites:
                raise DoesNotFit(
                    f"one yes-or-no decision is for {listed(sorted(cells), 3)}, which are not one site's lanes"
                )
        if network.bounds and len(set(network.ends.values())) < len(network.lanes):
            raise DoesNotFit("it has several decisions with limits of their own for one lane")

    def _fixed(self, *lanes: frozenset[Place]) -> float:
        """What the yes-or-no decisions for just such lanes cost."""
        own, costs = frozenset(self._network.lanes), self._model.objective.factors
        return sum(
            costs.get(cell, 0) for cell, cells in self._network.switches.items() if cells and own & cells in lanes
        )

    def mapping(self, inquiry: Inquiry) -> Mapping:
        model, network = self._model, self._network
        mapping = Mapping(is_whole=True, settings={"shortage": "allowed"} if self._flow.is_short else {})
        named: dict[Node, str] = {}
        for kind, side in self._sides.items():
            mapping.tables += [self._sites(kind, side, named)] if side else []
        if (constant := model.objective.constant) > 0:
            row: dict[str, Value] = {
                "name": ALWAYS_PAID,
                "supply": 0,
                "fixed-cost": round(constant, 6),
                "site-status": OPEN,
            }
            mapping.tables.append(
                _table("sources", Cells.at(model.cell), {role: [value] for role, value in row.items()})
            )
        ends = {cell: (named[tail], named[head]) for cell, (tail, head) in network.ends.items()}
        mapping.tables += self._lanes(ends, inquiry)
        rules = [] if self._flow.is_loose else model.rules
        mapping.model = SheetModel(model.cell, constant, model.objective.factors, rules, ends, network.switches)
        self._explain(inquiry)
        return mapping

    def _sites(self, kind: str, side: list[Node], named: dict[Node, str]) -> MappedTable:
        names, cells = (
            names_of(self._book, self._network, side, kind.capitalize()),
            around(each.amount for each in side),
        )
        texts = [self._names.get(node, str(name)) for node, name in zip(side, names.given, strict=True)]
        if self._network.has_balances and not set(named.values()).isdisjoint(texts):
            texts = [f"{kind.capitalize()} {name}" for name in texts]
        named.update(zip(side, texts, strict=True))
        amounts = [node.capacity if kind == "depot" else abs(self._flow.amounts[node]) for node in side]
        columns: dict[str, Sequence[Value]] = {
            "demand" if kind == "destination" else "supply": [
                round(each, 6) if each < math.inf else None for each in amounts
            ],
            "fixed-cost": [
                self._fixed(*(each for each in (node.leaving, node.entering) if len(each) > 1 and node.leaving)) or None
                for node in side
            ],
        }
        table = _table(f"{kind}s", cells, columns)
        return table.with_fields([replace(names, given=tuple(texts)), *table.fields])

    def _lanes(self, ends: dict[Place, tuple[str, str]], inquiry: Inquiry) -> Iterator[MappedTable]:
        """The tables of prices, of least loads and of the stored plan, for each that has a lane."""
        inputs, closed = self._model.inputs, self._closed(inquiry)
        lanes = [cell for cell in ends if cell not in closed]
        least = {cell: bound.low for cell, bound in self._network.bounds.items() if bound.low and cell in ends}
        loads = {cell: load for cell in ends if (load := round(stored_value(self._book, cell), 6)) > 0}
        for role, own, columns in (
            ("rate-card", lanes, self._prices(lanes)),
            ("overrules", least, {"min-load": least}),
            ("baseline", loads, {"quantity": loads}),
        ):
            names = {end: [ends[cell][at] for cell in own] for at, end in enumerate(ENDS)}
            values = {name: list(map(column.get, own)) for name, column in columns.items()}
            cells = around(sorted(inputs) if role == "rate-card" and inputs else ends)
            if own:
                yield _table(role, cells, {**names, **values})

    def _prices(self, lanes: list[Place]) -> dict[str, dict[Place, float]]:
        """By role and decision. A greatest load that no plan could reach is left off."""
        network, needed = self._network, [-each for each in self._flow.amounts.values() if each < 0]
        most = sum(needed) if network.has_balances else max(needed, default=0)
        is_charged = any(len(cells) == 1 for cells in network.switches.values())
        return {
            "rate": {cell: float(self._model.objective.factors.get(cell, 0)) for cell in lanes},
            "fixed-charge": {cell: self._fixed(frozenset([cell])) for cell in lanes if is_charged},
            "max-load": {cell: bound.high for cell, bound in network.bounds.items() if bound.high < most},
        }

    def _closed(self, inquiry: Inquiry) -> set[Place]:
        """Solver takes a price that is no number for 0, which is seldom what its author meant."""
        closed = {cell for cell, bound in self._network.bounds.items() if bound.high <= 0}
        unpriced = {cell: self._model.unpriced[cell] for cell in self._network.lanes if cell in self._model.unpriced}
        closed |= {cell for cell, text in unpriced.items() if is_dash(text) or closes_lane(text)}
        if doubtful := [cell for cell in unpriced if cell not in closed]:
            text = (
                f"The prices for the decisions {listed(doubtful, 3)} are empty or are not numbers. What of those lanes?"
            )
            options = DOUBTS["unpriced"].answers | {"free": "They cost nothing, as Solver takes it"}
            closed |= set() if inquiry.ask("unpriced", text, around(doubtful), options) == "free" else set(doubtful)
        return closed

    def _explain(self, inquiry: Inquiry) -> None:
        sheet = self._model.sheet
        has_others = any(other is not sheet and other.rows for other in self._book.values())
        inquiry.note(
            "The problem was read from the Solver model on "
            f'"{sheet.name}"{", and from nothing else in the file" * has_others}.'
        )
        if constant := self._model.objective.constant:
            where = f'It stands among the sources, as "{ALWAYS_PAID}"' if constant > 0 else "That is not in the total"
            inquiry.note(f"Solver's objective adds {constant:,.2f} whatever is shipped. {where}.")
        if self._flow.is_short:
            inquiry.note("The model ships all supply and lets demand go unmet, so shortage is allowed.")


def _table(role: str, cells: Cells, columns: dict[str, Sequence[Value]]) -> MappedTable:
    filled = {name: values for name, values in columns.items() if any(each is not None for each in values)}
    return MappedTable(role, tuple(Field(name, cells, given=tuple(values)) for name, values in filled.items()), cells)
