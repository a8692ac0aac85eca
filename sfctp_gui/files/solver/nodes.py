"""Recognise a network in a Solver model's rules: each decision leaves one node and enters another."""

import math
from dataclasses import dataclass, field

from sfctp_gui.files.mapping.cells import Place
from sfctp_gui.files.mapping.model import Rule
from sfctp_gui.files.solver.linear import DoesNotFit
from sfctp_gui.files.solver.model import SolverModel
from sfctp_gui.text.shortening import listed


@dataclass(eq=False)
class Node:
    """What leaves it less what enters is from `low` to `high`, and at most `capacity` passes through."""

    leaving: frozenset[Place]
    entering: frozenset[Place]
    cell: Place
    amount: Place
    low: float
    high: float
    capacity: float = math.inf

    @property
    def lanes(self) -> frozenset[Place]:
        return self.leaving | self.entering

    def turn(self) -> None:
        """Swap what leaves and what enters, which negates its bounds."""
        self.leaving, self.entering, self.low, self.high = self.entering, self.leaving, -self.high, -self.low


@dataclass
class Network:
    """`bounds` limit single lanes, and `switches` has the lanes that each yes-or-no decision allows."""

    lanes: list[Place]
    nodes: list[Node] = field(default_factory=list)
    bounds: dict[Place, Node] = field(default_factory=dict)
    switches: dict[Place, set[Place]] = field(default_factory=dict)
    has_balances: bool = False

    @property
    def ends(self) -> dict[Place, tuple[Node, Node]]:
        """The nodes that each lane leaves and enters."""
        tails, heads = (
            {cell: node for node in self.nodes for cell in getattr(node, side)} for side in ("leaving", "entering")
        )
        return {cell: (tails[cell], heads[cell]) for cell in self.lanes}


_Nodes = dict[frozenset[Place], Node]


def find_network(model: SolverModel) -> Network:
    """The nodes and lanes of a model, which all run one way, though maybe backwards. Raises `DoesNotFit`."""
    network, sums, balances, links = Network(model.decisions), _Nodes(), _Nodes(), []
    for rule in model.rules:
        factors = set(rule.factors.values())
        if len(factors) == 1:
            _tighten(sums, rule.over(min(factors)), 0)
        elif len(factors) == 2 and not sum(factors) and model.binaries.isdisjoint(rule.factors):
            _tighten(balances, rule.over(max(factors)), -math.inf)
        else:
            links.append(rule.over(-1) if rule.high == math.inf else rule)
    for rule in links:
        _read_switch(network, rule, model.binaries, sums)
    for switch, lanes in network.switches.items():
        del sums[frozenset([switch])]
        _tighten(sums, Rule(switch, switch, dict.fromkeys(lanes, 1), 0, math.inf), 0)
    network.lanes = [cell for cell in model.decisions if cell not in network.switches]
    network.bounds = {min(cells): node for cells, node in sums.items() if len(cells) == 1}
    network.nodes, network.has_balances = list(balances.values()), bool(balances)
    _add_sums(network, [node for cells, node in sums.items() if len(cells) > 1])
    _line_up(network, _ends(network, model))
    return network


def _tighten(nodes: _Nodes, rule: Rule, least: float) -> None:
    sides = (frozenset(each for each, factor in rule.factors.items() if sign * factor > 0) for sign in (1, -1))
    new = Node(next(sides), next(sides), rule.cell, rule.amount, max(rule.low, least), rule.high)
    node = nodes.setdefault(new.lanes, new)
    if node.leaving != new.leaving:
        new.turn()
    if node.leaving != new.leaving:
        raise DoesNotFit(f"{rule.cell} and {node.cell} balance the same loads in different ways")
    node.low, node.high = max(node.low, new.low), min(node.high, new.high)


def _read_switch(network: Network, rule: Rule, binaries: set[Place], sums: _Nodes) -> None:
    """Loads of at most so many times a binary cell: that cell's cost is the lane's fixed charge, or the site's."""
    switches = [each for each, factor in rule.factors.items() if each in binaries and factor < 0]
    loads = {each: factor for each, factor in rule.factors.items() if each not in switches}
    size, *others = set(loads.values()) or {0}
    if len(switches) != 1 or others or size <= 0 or (rule.low, rule.high) != (-math.inf, 0):
        raise DoesNotFit(f"{rule.cell} limits something other than a plain sum of loads")
    (switch,) = switches
    if any(switch in cells and (len(cells) > 1 or node.low) for cells, node in sums.items()):
        raise DoesNotFit(f"{switch} is a yes-or-no decision with rules of its own")
    most = -rule.factors[switch] * sums[frozenset([switch])].high
    _tighten(sums, Rule(rule.cell, rule.cell, loads, 0, most).over(size), 0)
    network.switches.setdefault(switch, set()).update(loads)


def _add_sums(network: Network, sums: list[Node]) -> None:
    passing = {cells: node for node in network.nodes for cells in (node.leaving, node.entering)}
    for limit in sums:
        if (node := passing.get(limit.lanes)) is None:
            network.nodes.append(limit)
        elif limit.low:
            raise DoesNotFit(f"{limit.cell} sets a least load for a depot")
        else:
            node.capacity = min(node.capacity, limit.high)


def _ends(network: Network, model: SolverModel) -> dict[Place, list[Node]]:
    """The two nodes of each lane. A bound that stands for a site with one lane becomes a node."""
    ends: dict[Place, list[Node]] = {cell: [] for cell in network.lanes}
    for node in network.nodes:
        for cell in node.lanes:
            ends[cell].append(node)
    for cell, found in ends.items():
        if len(found) == 1 and (bound := network.bounds.get(cell)) and (bound.low or 0 < bound.high < math.inf):
            network.nodes.append(network.bounds.pop(cell))
            found.append(bound)
        elif len(found) > 2:
            raise DoesNotFit(
                f"{cell} counts towards more than a supply and a demand: {listed([each.cell for each in found])}"
            )
    return _without_strays(network, model, ends)


def _without_strays(network: Network, model: SolverModel, ends: dict[Place, list[Node]]) -> dict[Place, list[Node]]:
    """A decision with no price that a sum overlooks is one that was never meant to be used."""
    stray = {cell for cell, found in ends.items() if len(found) < 2}
    priced = {cell for cell in stray if cell not in model.unpriced and model.objective.factors.get(cell)}
    if loose := sorted(cell for cell in stray if cell in priced or (ends[cell] and not network.has_balances)):
        raise DoesNotFit(f"these decisions do not each lead from one site to another: {listed(loose, 3)}")
    for node in network.nodes:
        node.leaving, node.entering = node.leaving - stray, node.entering - stray
    return {cell: found for cell, found in ends.items() if cell not in stray}


def _line_up(network: Network, ends: dict[Place, list[Node]]) -> None:
    """Turn nodes round until each decision leaves one of its two and enters the other."""
    settled: set[Node] = set()
    for start, pair in ends.items():
        # Of a first decision's two nodes, it is taken to leave the one along its row.
        first = max(pair, key=lambda node: all(cell.row == start.row for cell in node.lanes))
        if first in settled:
            continue
        if settled and network.has_balances:
            raise DoesNotFit(f"no lane joins {first.cell} to the other sites")
        if start in first.entering:
            first.turn()
        _spread(first, ends, settled)
    if not settled:
        raise DoesNotFit("it has no supplies and demands")
    network.lanes = list(ends)
    network.nodes = sorted(settled, key=lambda node: node.cell if network.has_balances else min(node.lanes))


def _spread(first: Node, ends: dict[Place, list[Node]], settled: set[Node]) -> None:
    settled.add(first)
    waiting = [first]
    while waiting:
        node = waiting.pop()
        for cell in sorted(node.lanes):
            other = next(each for each in ends[cell] if each is not node)
            if (cell in node.leaving) == (cell in other.leaving):
                if other in settled:
                    raise DoesNotFit(f"the sum in {other.cell} is neither a supply, a demand nor a depot's balance")
                other.turn()
            if other not in settled:
                settled.add(other)
                waiting.append(other)
