"""Where a problem with periods first falls short, and where it has goods with nowhere to go."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from sfctp_gui.solve.building.mixed.assembly import Built
from sfctp_gui.solve.conflicts.trials import Trials
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, sums
from sfctp_gui.solve.network.mixed.model import MixedNetwork, ProductArcs
from sfctp_gui.solve.network.model import OUTSIDE
from sfctp_gui.text.shortening import in_words, listed

MOST_NAMED = 4


def first_shortfall(built: Built, network: MixedNetwork, trials_of: Callable[[MixedNetwork], Trials]) -> Iterator[str]:
    """Nothing if there would be no plan even with no demand, or if that cannot be told in time."""
    problem, network = built.problem, network.without_prices()
    (site, product, demand), periods, count = network.nodes, network.node_periods, problem.goods.period_count
    needy, sizes = np.flatnonzero((demand > 0) & (periods < count)), np.array(built.units.sizes, np.int64)

    def lacking_from(period: int) -> MixedNetwork:
        nodes = needy[periods[needy] >= period]
        return _with_shortages(network, nodes, sizes[product[nodes]], 1.0 * (periods[nodes] == period))

    first = bisect_left(range(count + 1), True, key=lambda period: trials_of(lacking_from(period)).has_no_plan()) - 1
    if not 0 <= first < count or (flows := trials_of(eased := lacking_from(first)).cheapest_flows()) is None:
        return
    lacking = np.rint(sums(eased.arcs.head, flows * (eased.arcs.rate > 0), len(site))).astype(np.int64)
    short = np.flatnonzero(lacking)
    if len(short := short[np.argsort(-lacking[short] * sizes[product[short]], kind="stable")]):
        names, step = problem.keeping.names, built.units.step
        each = [
            f"{names[site[at]]} lacks {problem.units(product[at], int(lacking[at]) * step)}" for at in short.tolist()
        ]
        when = f"{problem.periods[first]} is the first period that falls short. " if problem.tables.has_periods else ""
        yield f"{when}At best, {in_words(each, len(each), 'more demands fall short', MOST_NAMED)}."
        if cut_off := list(dict.fromkeys(names[at] for at in site[short[~_is_reached(network)[short]]].tolist())):
            yield f"No lane can bring those goods to {listed(cut_off, MOST_NAMED)} by then."


def _with_shortages(network: MixedNetwork, nodes: Ints, sizes: Ints, weights: Floats) -> MixedNetwork:
    """They come after its own arcs, which keep their numbers for the rows. Only a model can be made of it."""
    outside, most = np.full(len(nodes), OUTSIDE), network.nodes.demand[nodes]
    more = outside, outside, nodes, sizes, 0 * most, most, weights * sizes, np.ones(len(nodes), bool)
    return replace(network, arcs=ProductArcs._make(map(np.append, network.arcs, more)))


def _is_reached(network: MixedNetwork) -> Flags:
    """By node: some lane leads to it from where there are goods."""
    arcs, is_reached = network.arcs, network.nodes.demand < 0
    is_reached[arcs.head[(arcs.lane < 0) & ~arcs.is_shortage & (arcs.most > 0)]] = True
    return network.reached_from(is_reached)


def stranded_goods(built: Built) -> Iterator[str]:
    """Those that are on the way to a site that can neither use, keep nor send them."""
    problem, network, keeping = built.problem, built.network, built.problem.keeping
    (site, product, demand), carried = network.nodes, slice(network.carried)
    over = -demand - sums(network.arcs.tail[carried], network.arcs.most[carried], len(site))
    nodes = [at for at in np.flatnonzero(over > 0).tolist() if (site[at], product[at]) not in keeping.kept]
    for at in nodes[:MOST_NAMED]:
        more, when = (
            problem.units(product[at], int(over[at]) * built.units.step),
            problem.during(network.node_periods[at]),
        )
        yield f"{keeping.names[site[at]]} has {more} more on the way than it can use{when}. Give it a row in Stock."
