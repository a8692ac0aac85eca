"""Lanes with any tariff: each offer is cut into pieces in exact arithmetic, and each load gets the cheapest."""

from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from itertools import chain

import numpy as np

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.tariff import Offer
from sfctp_gui.solve.building.counting import check_size, count_on_lane, count_on_offers
from sfctp_gui.solve.building.envelope import CutOffers, Line, Runs
from sfctp_gui.solve.building.lanes import CutLanes, Setting, as_array
from sfctp_gui.solve.network.arrays import Ints, ranges
from sfctp_gui.solve.network.pieces import Pieces
from sfctp_gui.text.numbers import decimals


class OneByOne:
    """Lanes that each have a tariff of their own."""

    def __init__(self, setting: Setting, lanes: list[Lane]) -> None:
        lanes = list(_wanted(setting, lanes))
        self._setting, self._lanes, self._caps = setting, lanes, setting.caps(as_array(lanes))
        capped = zip(lanes, self._caps.tolist(), strict=True)
        self.count = int(sum(count_on_lane(setting, lane, cap) for lane, cap in capped))

    def cut(self) -> CutLanes:
        setting, counts = self._setting, []
        problem, offers = setting.problem, _cutter(setting)
        for lane, cap in zip(self._lanes, self._caps.tolist(), strict=True):
            counts.append(len([offers.add(offer, cap) for offer in problem.tariff(lane).offers]))
        is_open = np.array(counts, bool)
        owner = np.repeat(is_open.cumsum() - 1, counts)
        runs = (offers.every if setting.keeps_offers else offers.cheapest)(
            owner, np.arange(len(owner)), self._caps[is_open]
        )
        return _priced(self._setting, as_array(self._lanes)[is_open], runs, offers.lines)


class OnCards:
    """Lanes that the cards alone price. Many share an offer, and those that share all theirs are a group."""

    def __init__(self, setting: Setting) -> None:
        problem, self._setting = setting.problem, setting
        coverage, own, unit_costs = problem.coverage, problem.lane_rows, problem.tables.unit_costs
        lanes, group, groups = list[Lane](), list[int](), dict[tuple[object, ...], int]()
        matches_of, deliveries, has_co2 = problem.reach.in_time(coverage), problem.deliveries, problem.emissions.price
        numbers, offer_of, offers = dict[Offer, int](), cache(coverage.offer), list[list[int]]()
        for lane in _wanted(setting, coverage.card_lanes() if problem.tables.cards else ()):
            if lane not in own and not unit_costs[lane[0]][lane[1]] and (matches := matches_of(lane)):
                key = deliveries[lane[1]], has_co2 and _lengths(problem, lane), *matches
                if key not in groups:
                    groups[key], on_lane = len(groups), (problem.on_lane(offer_of(each), lane) for each in matches)
                    offers.append([numbers.setdefault(offer, len(numbers)) for offer in on_lane])
                lanes.append(lane)
                group.append(groups[key])
        self._lanes, self._group = as_array(lanes), np.array(group, np.int64)
        self._offer = np.fromiter(chain.from_iterable(offers), np.int64)
        self._offers, self._caps = list(numbers), setting.caps(self._lanes)
        self._counts = np.fromiter(map(len, offers), np.int64, len(offers))
        counts, first = self._counts[self._group], (self._counts.cumsum() - self._counts)[self._group]
        self._by_lane = np.repeat(np.arange(len(lanes)), counts), self._offer[ranges(first, counts)]
        self.count = count_on_offers(setting, self._offers, *self._by_lane, self._caps)

    def cut(self) -> CutLanes:
        offers = _cutter(self._setting)
        owner = np.repeat(np.arange(len(self._counts)), self._counts)
        caps = _largest(self._group, self._caps, len(self._counts))
        for offer, cap in zip(
            self._offers, _largest(self._offer, caps[owner], len(self._offers)).tolist(), strict=True
        ):
            offers.add(offer, cap)
        if self._setting.keeps_offers:
            runs = offers.every(*self._by_lane, self._caps)
            return _priced(self._setting, self._lanes, runs, offers.lines)
        by_group = offers.cheapest(owner, self._offer, caps)
        check_size(int(by_group.reached(self._group, self._caps)[1].sum()))
        runs = by_group.dealt(np.arange(len(self._lanes)), self._group, self._caps)
        return _priced(self._setting, self._lanes, runs, offers.lines)


def _wanted(setting: Setting, lanes: Iterable[Lane]) -> Iterable[Lane]:
    is_wanted = None if setting.ends is None else setting.ends.tolist()
    return lanes if is_wanted is None else (lane for lane in lanes if is_wanted[lane[1]])


def _lengths(problem: Problem, lane: Lane) -> tuple[Decimal | None, ...]:
    return tuple(problem.distances.of(lane, by_sea=by_sea) for by_sea in (False, True))


def _cutter(setting: Setting) -> CutOffers:
    return CutOffers(setting.step, setting.counts_trucks, setting.first_wins_ties, setting.most_trucks)


def _largest(owner: Ints, values: Ints, count: int) -> Ints:
    largest = np.zeros(count, np.int64)
    np.maximum.at(largest, owner, values)
    return largest


def _priced(setting: Setting, lanes: Ints, runs: Runs, lines: list[Line]) -> CutLanes:
    """The runs' owners are places in `lanes`."""
    fixed, rate = (np.array([line[at] for line in lines], float)[runs.line] for at in (0, 1))
    booking = np.array([setting.number(line.booking) for line in lines], np.int32)[runs.line]
    prices = {price for at in np.flatnonzero(np.bincount(runs.line)).tolist() for price in lines[at][:2]}
    start = np.searchsorted(runs.owner, np.arange(len(lanes) + 1))
    return CutLanes(
        lanes, Pieces(start, runs.low, runs.high, fixed, rate, booking), max(map(decimals, prices), default=0)
    )
