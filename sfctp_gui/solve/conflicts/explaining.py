"""Name a small set of rules that leave no plan together, and the least changes that would leave one."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import partial

import numpy as np

from sfctp_gui.inputs.table_names import DESTINATIONS
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.mixed.limits import ONE_SHIPMENT
from sfctp_gui.solve.building.timed.assembly import built_of
from sfctp_gui.solve.conflicts.rules import Rule, Rules
from sfctp_gui.solve.conflicts.shortfall import first_shortfall, stranded_goods
from sfctp_gui.solve.conflicts.trials import Trials
from sfctp_gui.solve.network.mixed.rows import Totals
from sfctp_gui.text.numbers import ZERO
from sfctp_gui.text.shortening import in_words, listed

MOST_SECONDS, MOST_NAMED = 20, 5
NO_FIT = (
    "No mix of allowed loads adds up to the demands, whatever the supplies and limits. Check the minimum and maximum "
    "loads, the gaps between slabs and Single source, or set Split loads."
)
NO_WAY = (
    "No supply or limit would mend that. Check the lanes, their days and their loads, enter the opening stock and what "
    "is on the way, or allow shortage."
)


def explain_conflict(problem: Problem, seconds: float, is_stopped: Callable[[], bool]) -> str:
    """For a problem that is proven to have no plan."""
    if problem.coverage.missing_distances:
        return problem.coverage.missing_distances
    deadline, rules = time.monotonic() + min(seconds, MOST_SECONDS), Rules(problem)
    trials = Trials(rules.network, deadline, is_stopped, rules.built.blocks.get(ONE_SHIPMENT, range(0)))
    if not problem.tables.is_timed:
        if causes := list(_out_of_reach(problem, rules)):
            return " ".join(causes)
        return NO_FIT if not rules.rules or trials.conflict([]) else _conflict(rules, trials, _short_products(problem))
    if stranded := list(stranded_goods(rules.built)):
        return " ".join(stranded)
    trials_of, built = partial(Trials, deadline=deadline, is_stopped=is_stopped), built_of(problem)
    shortfall = list(first_shortfall(built, built.network, trials_of))
    if rules.rules and not trials.conflict([]):
        return _conflict(rules, trials, shortfall)
    # The rules may leave no plan even with no demand, which would hide this.
    shortfall = shortfall or list(first_shortfall(rules.built, trials.under([]), trials_of))
    return " ".join([*shortfall, NO_WAY if shortfall else NO_FIT])


def _conflict(rules: Rules, trials: Trials, shortages: Iterable[str]) -> str:
    conflict = _quick_explain(trials, [], rules.rules)
    words = in_words([rule.words for rule in conflict], len(conflict), "other rules", MOST_NAMED)
    cause = f"No plan meets the demands within {words}{' together' * (len(conflict) > 1)}."
    return " ".join([*shortages, cause, *_remedies(rules, trials, conflict)])


def _quick_explain(trials: Trials, kept: list[Rule], rules: list[Rule], is_new: bool = False) -> list[Rule]:
    """Those of `rules` that the conflict needs beside the `kept` ones (Junker, 2004)."""
    if is_new and trials.conflict(kept):
        return []
    if len(rules) == 1:
        return rules
    first, second = rules[: len(rules) // 2], rules[len(rules) // 2 :]
    of_second = _quick_explain(trials, kept + first, second, True)
    return _quick_explain(trials, kept + of_second, first, bool(of_second)) + of_second


def _remedies(rules: Rules, trials: Trials, conflict: list[Rule]) -> Iterator[str]:
    """Each is that of a checked plan."""
    found = [(rule, answer) for rule in conflict[:MOST_NAMED] if (answer := trials.least_breaking([rule]))]
    options = [
        (changes, is_least) for rule, (totals, is_least) in found if (changes := _changes(rules, [rule], totals))
    ]
    if options:
        least = "least " * all(is_least for _, is_least in options)
        head = f"The {least}change that would do" if len(options) == 1 else f"Any one of these {least}changes would do"
        yield f"{head}: {'; or '.join(changes for changes, _ in options)}."
    elif (answer := trials.least_breaking(rules.rules)) and (changes := _changes(rules, rules.rules, answer[0])):
        yield f"These changes together would do: {changes}."


def _changes(rules: Rules, eased: Sequence[Rule], totals: Totals) -> str:
    rows = rules.network.rows
    is_broken = ~rows.kept_by(totals)
    broken = [(rule, at) for rule in eased for at in np.flatnonzero(is_broken[rule.rows]).tolist()]
    # A site's figure may be too low in several periods.
    changes = list(dict.fromkeys(rule.change(at, totals) for rule, at in broken[: 4 * MOST_NAMED]))
    return in_words(changes[:MOST_NAMED], len(changes) + len(broken[4 * MOST_NAMED :]), "more such changes", MOST_NAMED)


def _short_products(problem: Problem) -> Iterator[str]:
    goods, needed, had = problem.goods, dict[int, Decimal](), dict[int, Decimal]()
    for (_, product), demand in goods.demands.items():
        needed[product] = needed.get(product, ZERO) + demand.quantity * (demand.shortage_cost is None)
    for (_, product), supply in goods.supplies.items():
        had[product] = had.get(product, ZERO) + supply.most
    short = [product for product, quantity in needed.items() if had.get(product, ZERO) < quantity]
    for product in short[:MOST_NAMED]:
        figures = needed[product], had[product], needed[product] - had[product]
        yield "Demand is {} but supply is {}: short by {}.".format(*(problem.units(product, each) for each in figures))


def _out_of_reach(problem: Problem, rules: Rules) -> Iterator[str]:
    """The demands that no supply has a way to, whatever the rules."""
    network, names = rules.network, rules.built.numbering.names
    arcs, (site, product, demand) = network.arcs, network.nodes
    is_reached, is_side = np.zeros(len(site), bool), arcs.lane < 0
    is_reached[arcs.head[is_side & ~arcs.is_shortage]] = True
    is_supplied = np.isin(product, product[is_reached])
    is_reached = network.reached_from(is_reached)
    is_reached[arcs.head[arcs.is_shortage]] = True
    is_cut_off = (demand > 0) & ~is_reached
    for each in np.unique(product[is_cut_off])[:MOST_NAMED].tolist():
        nodes, name = np.flatnonzero(is_cut_off & (product == each)), problem.goods.products[each].name
        sites = listed([names[at] for at in site[nodes]], MOST_NAMED)
        if is_supplied[nodes[0]]:
            yield f"No open lane from a source {f'that has {name}' if name else 'with supply'} can serve {sites}."
        else:
            yield f"No source has {name or 'a supply'} for {sites}. Add a row to Supplies."
    yield from problem.coverage.why_unreached(
        DESTINATIONS, rules.built.numbering.end_of(np.unique(site[is_cut_off])[:3]).tolist()
    )
