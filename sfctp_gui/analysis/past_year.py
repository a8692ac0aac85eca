"""Today's loads as the history gives them: scaled with the demands, and with the trunk that it may lack."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from sfctp_gui.analysis.staircase import load_step
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import ZERO, money_text
from sfctp_gui.text.shortening import listed

# Of all that was delivered. With more of unknown source, today's cost is too far short to give a saving.
MOST_UNSOURCED = Decimal("0.005")
Loads = dict[Lane, Decimal]


def _by_site(problem: Problem, lanes: Iterable[Lane]) -> tuple[dict[int, list[Lane]], dict[int, list[Lane]]]:
    """The lanes into each end, and those out of each end that is a depot."""
    into, out_of = defaultdict[int, list[Lane]](list), defaultdict[int, list[Lane]](list)
    for lane in lanes:
        into[lane[1]].append(lane)
        if (depot := lane[0] - len(problem.sources)) >= 0:
            out_of[len(problem.destinations) + depot].append(lane)
    return into, out_of


def scaled_loads(problem: Problem, past: Loads) -> Loads:
    """To a destination as its demand is scaled, and to a depot as what leaves it is. In whole steps."""
    if not problem.scales_history:
        return past
    step, loads, (into, out_of) = load_step(problem), dict(past), _by_site(problem, past)

    def scale(end: int, then: Decimal, now: Decimal) -> None:
        first, *others = sorted(into[end], key=lambda lane: -past[lane])
        loads.update((lane, past[lane] * now / then // step * step) for lane in others)
        whole = sum(past[lane] for lane in into[end]) * now / then // step * step
        loads[first] = whole - sum(loads[lane] for lane in others)

    for end in into.keys() & problem.history.keys():
        scale(end, problem.past_demands[end], problem.demands[end])
    depots = [end for end in into if end in out_of]
    # One round for each depot that goods may pass on their way.
    for end in depots * len(depots):
        scale(end, *(sum((each[lane] for lane in out_of[end]), ZERO) for each in (past, loads)))
    return loads


def missing_trunk(problem: Problem, loads: Sequence[tuple[Lane, Decimal]]) -> Loads:
    """For each depot that only ships, all of that from the cheapest source, which makes a saving no larger."""
    (into, out_of), found = _by_site(problem, (lane for lane, _ in loads)), {}
    for end in sorted(out_of.keys() - into.keys()):
        start = out_of[end][0][0]
        load = sum((load for lane, load in loads if lane[0] == start), ZERO)
        prices = ((at, problem.tariff((at, end)).price(load)) for at in range(len(problem.sources)))
        costs = [(price.with_co2 + problem.sites[at].unit_cost * load, at) for at, price in prices if price]
        if load and costs and not problem.goods.load_in_stock[start]:
            found[min(costs)[1], end] = load
    return found


def unsourced(problem: Problem, past: Mapping[Lane, Decimal]) -> tuple[str, bool]:
    """A sentence on the past shipments that have no source, and whether they are too many to give a saving."""
    whole = sum(problem.past_demands.values(), ZERO)
    if not (load := whole - sum(load for lane, load in past.items() if lane[1] in problem.history)):
        return "", False
    text = f"Today's cost lacks {problem.amount(load)} of past shipments that have no Source. Enter it in History."
    return text, load > MOST_UNSOURCED * whole


def trunk_remarks(problem: Problem, today: Plan, added: Loads) -> Iterator[str]:
    """Where today's trunk is not priced as the plan's is."""
    if added:
        lanes = listed(list(map(problem.lane_name, added)), 3)
        yield f"History lacks the trunk, so today's is priced as the plan's, from the cheapest source: {lanes}."
    runs = (each for each in today.shipments if each.past and each.lane[1] >= len(problem.destinations))
    pairs = ((each.price, problem.tariff(each.lane).price(each.quantity)) for each in runs)
    if abs(more := sum((paid - price.total for paid, price in pairs if price), ZERO)) >= Decimal("0.01"):
        amount = money_text(abs(more), problem.tables.currency)
        yield (
            "Today's trunk is priced run by run, and the plan's in full loads or by its Deliveries. "
            f"That alone makes the plan {amount} {'cheaper' if more > 0 else 'dearer'}."
        )
