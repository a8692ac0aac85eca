"""Lay flows out from left to right, in a square of side 1. Every place and lane is as tall as its quantity."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from sfctp_gui.analysis.picture.flows import Flows

# More destinations than this stand in groups, by where most of their goods come from.
MOST_UNGROUPED, MOST_UNGROUPED_OF_ONE = 16, 28
# About how many names fit one above the other.
LINES = 34
MOST_DEPOT_COLUMNS = 3
# The share of the height that the goods take; the rest parts the groups.
FILL = 0.66
DEPOT_GAP = 0.05


class Band(NamedTuple):
    """Where a lane leaves its start and reaches its end."""

    start_top: float
    end_top: float
    height: float


class Diagram:
    """`across`, `top` and `height` go by place, and hold only those in use.

    `starts` receive nothing, and those in `groups` send nothing. The others are `between`.
    """

    def __init__(self, flows: Flows) -> None:
        self._flows, self._feeder = flows, flows.feeders
        used = [at for at, found in enumerate(flows.links_at) if found]
        self._outward, self._inward = (self._links_by_place(used, end) for end in (0, 1))
        sizes = {at: self._size(at) for at in used}
        self.starts = [at for at in used if not self._inward[at]]
        self.between = [at for at in used if self._inward[at] and self._outward[at]]
        rank = self._ranks([*self.starts, *self.between])
        ends = [at for at in used if not self._outward[at]]
        ends.sort(key=lambda at: (rank[self._feeder[at]], len(self._inward[at]) > 1, -sizes[at]))
        self.groups, fill = self._grouped(ends)
        self._lay_out(
            [self.starts, *self._depot_columns(sorted(self.between, key=rank.__getitem__)), ends], sizes, fill
        )

    def _links_by_place(self, places: Sequence[int], end: int) -> dict[int, list[int]]:
        """The lanes that start at each place, for `end` 0, or that end there, for 1."""
        flows = self._flows
        return {at: [each for each in flows.links_at[at] if flows.links[each][:2][end] == at] for at in places}

    def _size(self, place: int) -> float:
        return max(sum(self._flows.weights[each] for each in side[place]) for side in (self._inward, self._outward))

    def _grouped(self, ends: Sequence[int]) -> tuple[list[list[int]], float]:
        """The groups, and the share of the height that is left for goods once each group has room for a name."""
        most = MOST_UNGROUPED if len({*map(self._feeder.get, ends)}) > 1 else MOST_UNGROUPED_OF_ONE
        if len(ends) > most:
            return [list(group) for _, group in groupby(ends, self._feeder.get)], FILL
        return [[at] for at in ends], min(FILL, 1 - len(ends) / LINES)

    def _lay_out(self, columns: Sequence[Sequence[int]], sizes: dict[int, float], fill: float) -> None:
        scale = fill / (max(sum(sizes[at] for at in column) for column in columns) or 1)
        self.height = {at: size * scale for at, size in sizes.items()}
        self.across = {at: place / (len(columns) - 1) for place, column in enumerate(columns) for at in column}
        self.top: dict[int, float] = {}
        self._spread([[at] for at in self.starts])
        self._spread(self.groups)
        for column in reversed(columns[1:-1]):
            self._align(column)
        starts, arrivals = self._stack(self._outward, 1, scale), self._stack(self._inward, 0, scale)
        self.bands = [Band(starts[at], arrivals[at], weight * scale) for at, weight in enumerate(self._flows.weights)]

    def _ranks(self, starts: Sequence[int]) -> dict[int, int]:
        """Each depot follows the site that feeds it most, so that few lanes cross."""
        rank: dict[int, int] = {}
        waiting, fed = list(reversed(starts)), dict[int | None, list[int]]()
        for at in waiting:
            fed.setdefault(self._feeder.get(at), []).append(at)
        while waiting:
            if (at := waiting.pop()) not in rank:
                rank[at] = len(rank)
                waiting += fed.get(at, [])
        return rank

    def _depot_columns(self, depots: Sequence[int]) -> list[list[int]]:
        """A depot stands to the right of those that feed it. In a loop of two products or plans, the first leads."""
        depth = dict.fromkeys(depots, 0)
        feeders = {at: [self._flows.links[each].start for each in self._inward[at]] for at in depots}
        for place, at in enumerate(depots):
            later = set(feeders[at]).intersection(depots[place + 1 :])
            feeders[at] = [each for each in feeders[at] if each not in later or not _is_fed_by(each, at, feeders)]
        for _ in range(MOST_DEPOT_COLUMNS - 1):
            depth = {at: max((depth.get(each, -1) + 1 for each in feeders[at]), default=0) for at in depots}
        return [[at for at in depots if depth[at] == level] for level in sorted(set(depth.values()))]

    def _spread(self, groups: Sequence[Sequence[int]]) -> None:
        gap = (1 - sum(self.height[at] for group in groups for at in group)) / max(len(groups), 1)
        top = gap / 2
        for group in groups:
            for at in group:
                self.top[at], top = top, top + self.height[at]
            top += gap

    def _align(self, depots: Sequence[int]) -> None:
        """Each level with what it serves, as far as the others let it."""
        links, weights = self._flows.links, self._flows.weights

        def wanted_top(at: int) -> float:
            served = [(links[each].end, weights[each]) for each in self._outward[at] if links[each].end in self.top]
            middles = sum((self.top[end] + self.height[end] / 2) * weight for end, weight in served)
            return (middles / sum(weight for _, weight in served) if served else 0.5) - self.height[at] / 2

        wanted = {at: wanted_top(at) for at in depots}
        order, gap = sorted(depots, key=wanted.__getitem__), min(DEPOT_GAP, (1 - FILL) / (len(depots) + 1))
        edge = 0.0
        for at in order:
            self.top[at] = max(wanted[at], edge + gap)
            edge = self.top[at] + self.height[at]
        edge = 1.0
        for at in reversed(order):
            edge = self.top[at] = min(self.top[at], edge - gap - self.height[at])

    def _stack(self, by_place: dict[int, list[int]], far_end: int, scale: float) -> dict[int, float]:
        """The top of each lane at one of its ends, in the order of the far ends."""
        tops = {}
        for place, found in by_place.items():
            top = self.top[place]
            for at in sorted(found, key=lambda each: self.top[self._flows.links[each][:2][far_end]]):
                tops[at], top = top, top + self._flows.weights[at] * scale
        return tops


def _is_fed_by(depot: int, other: int, feeders: dict[int, list[int]]) -> bool:
    """Directly, or through other depots."""
    seen, waiting = {depot}, [depot]
    while waiting and other not in seen:
        new = set(feeders.get(waiting.pop(), ())) - seen
        seen |= new
        waiting += new
    return other in seen
