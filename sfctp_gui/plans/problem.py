"""A problem: tables that passed validation, read as exact numbers."""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from sfctp_gui.inputs.bands import Band, read_bands
from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.history import Sizes, past_loads, past_sizes
from sfctp_gui.inputs.lanes import Lane, group_offers
from sfctp_gui.inputs.left_out import left_out
from sfctp_gui.inputs.limits import distinct, is_each
from sfctp_gui.inputs.rows import CLOSED, OPEN, YES
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS, SOURCES
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.inputs.validation import find_faults, quantity_step
from sfctp_gui.plans.calendar import Calendar
from sfctp_gui.plans.coverage import Coverage
from sfctp_gui.plans.distances import Distances
from sfctp_gui.plans.emissions import Emissions
from sfctp_gui.plans.estimates import estimates, place_warnings
from sfctp_gui.plans.goods import Goods
from sfctp_gui.plans.history import PricedPast, price_past
from sfctp_gui.plans.keeping import Keeping
from sfctp_gui.plans.limits import Limit
from sfctp_gui.plans.offers import FREE, build_offer, own_offer, with_terms
from sfctp_gui.plans.overrules import Overrule, overrules_by_period
from sfctp_gui.plans.price_warnings import slab_gaps, supplied_at_once
from sfctp_gui.plans.reach import Reach, untimed
from sfctp_gui.plans.tariff import Offer, Slab, Tariff, first_load
from sfctp_gui.text.direction import route_text
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, count_text, quantity_text
from sfctp_gui.text.shortening import listed

_SAME_IN_EACH_PERIOD = "goods", "step", "distances", "reach", "emissions", "calendar", "_by_prices"


class Site(NamedTuple):
    """A source or a depot. `capacity` is a source's supply, and infinite for a depot with no limit."""

    name: str
    is_depot: bool
    capacity: Decimal
    unit_cost: Decimal
    fixed_cost: Decimal
    status: str

    @property
    def is_closed(self) -> bool:
        return self.status == CLOSED

    @property
    def most(self) -> Decimal:
        """What it may ship in a period, but for a source's stock."""
        return ZERO if self.is_closed else self.capacity


@dataclass(frozen=True)
class Problem:
    """An immutable problem. Make one with `read_problem` or `Problem.from_tables`.

    A lane is a place in `starts` and a place in `ends`, which have the depots after the sources and the destinations.
    A period is a place in `periods`, and 0 if none are listed. Unless it `looks_ahead`, no stock is built up.
    """

    tables: Tables
    notes: tuple[str, ...] = ()
    looks_ahead: bool = True

    @classmethod
    def from_tables(cls, tables: Tables) -> "Problem":
        if faults := find_faults(tables):
            raise InputError(map(str, faults))
        return cls(tables)

    def __reduce__(self) -> tuple[type, tuple[Tables, tuple[str, ...], bool]]:
        return Problem, (self.tables, self.notes, self.looks_ahead)

    @cached_property
    def sources(self) -> list[str]:
        return self.tables.names(SOURCES)

    @cached_property
    def destinations(self) -> list[str]:
        return self.tables.names(DESTINATIONS)

    @cached_property
    def depots(self) -> list[str]:
        return self.tables.names(DEPOTS)

    @cached_property
    def starts(self) -> list[str]:
        return self.sources + self.depots

    @cached_property
    def ends(self) -> list[str]:
        return self.destinations + self.depots

    @cached_property
    def sites(self) -> list[Site]:
        """One for each of `starts`."""
        return [
            Site(
                row.name,
                at >= len(self.sources),
                Decimal(row.amount or NO_LIMIT),
                number(row, "unit_cost"),
                number(row, "fixed_cost"),
                row.status,
            )
            for at, row in enumerate(self.tables.sources + self.tables.depots)
        ]

    @property
    def standing_cost(self) -> Decimal:
        """What every plan pays for the sites that are set open."""
        return sum((site.fixed_cost for site in self.sites if site.status == OPEN), ZERO)

    @cached_property
    def single_sourced(self) -> list[bool]:
        """For each destination, whether one lane at most may serve it."""
        rows, usual = enumerate(self.tables.destinations), self.tables.single_source
        return [at in self.history or (row.single_source or usual) == YES for at, row in rows]

    @cached_property
    def history(self) -> dict[int, Sizes]:
        """The past shipments of the destinations that have any, by their place. Those to depots only price today."""
        past = past_sizes(self.tables)
        return {at: past[key] for key, at in self.tables.positions(DESTINATIONS).items() if key in past}

    @cached_property
    def past_demands(self) -> dict[int, Decimal]:
        """The sums of `history`."""
        past = past_loads(self.tables)
        return {at: past[name_key(self.destinations[at])] for at in self.history}

    @cached_property
    def scales_history(self) -> bool:
        """Whether some destination needs more or less than it was sent."""
        return any(self.demands[at] != load for at, load in self.past_demands.items())

    @cached_property
    def deliveries(self) -> list[int]:
        """For each of `ends`, the equal shipments that a load goes as. Past shipments are priced one at a time."""
        rows = enumerate(self.tables.side(DESTINATIONS))
        return [1 if at in self.history else int(number(row, "deliveries")) for at, row in rows]

    @cached_property
    def emissions(self) -> Emissions:
        return Emissions(self.tables, self.distances)

    def priced_past(self, lane: Lane) -> PricedPast:
        """All its destination's past shipments."""
        tariff, sizes = self.past_tariff(lane), self.history[lane[1]]
        priced: PricedPast = sizes.known.get(tariff) or sizes.known.setdefault(tariff, price_past(tariff, sizes))
        return priced

    def past_tariff(self, lane: Lane) -> Tariff:
        """For one shipment: the offers that may serve the lane, or else all."""
        return Tariff(
            tuple(each._replace(deliveries=1) for each in self.tariff(lane).offers or self.quoted(lane).offers)
        )

    def most_on(self, lane: Lane) -> Decimal:
        """The most that the lane's two ends could pass over it."""
        (start, end), depot = lane, lane[1] - len(self.destinations)
        taken = self.goods.load_needed[end] + (ZERO if depot < 0 else self.sites[len(self.sources) + depot].capacity)
        given = self.supplies[start] if start < len(self.sources) else self.sites[start].capacity
        return min(given, taken, self._total_demand)

    @cached_property
    def _total_demand(self) -> Decimal:
        return sum(self.goods.load_needed, ZERO)

    @cached_property
    def supplies(self) -> list[Decimal]:
        """The load that each source can give in all periods. It may be infinite where supplies are by product."""
        count, sources = self.goods.period_count, range(len(self.sources))
        return [min(self.sites[at].capacity * count, self.goods.load_in_stock[at]) for at in sources]

    @cached_property
    def demands(self) -> list[Decimal]:
        """The load that each destination needs in all periods."""
        return self.goods.load_needed[: len(self.destinations)]

    @cached_property
    def step(self) -> Decimal:
        return quantity_step(self.tables)

    @cached_property
    def bands(self) -> list[Band]:
        return read_bands([(row.start, row.upper) for row in self.tables.slabs] or [("", "")])

    @cached_property
    def _first_loads(self) -> list[Decimal]:
        starts = [row.start for row in self.tables.slabs] or [""]
        return [first_load(band, start, self.step) for band, start in zip(self.bands, starts, strict=True)]

    @cached_property
    def lane_rows(self) -> dict[Lane, list[int]]:
        """Each lane's rows in Lanes. For those that hold in one period, ask `in_period`."""
        return self.calendar.lane_rows(None)

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self.tables)

    @cached_property
    def periods(self) -> list[str]:
        return [row.name for row in self.tables.periods]

    def period_name(self, period: int) -> str:
        return self.periods[period] if self.periods else ""

    def during(self, period: int) -> str:
        """The end of a sentence, which is empty where there is only one period."""
        return f" in {self.periods[period]}" if self.tables.has_periods else ""

    def in_period(self, period: int) -> "Problem":
        """To ask for the lanes and tariffs of that period. All that have the same prices share one."""
        if (key := self.calendar.prices_key(period)) is None:
            return self
        if key not in self._by_prices:
            self._by_prices[key] = view = replace(self)
            vars(view).update({name: getattr(self, name) for name in _SAME_IN_EACH_PERIOD})
            vars(view)["lane_rows"] = self.calendar.lane_rows(key)
        return self._by_prices[key]

    def alike_periods(self) -> list[tuple["Problem", list[int]]]:
        """Those that have the same prices, each with their `in_period`."""
        alike: dict[str | None, list[int]] = {}
        for period in range(self.goods.period_count):
            alike.setdefault(self.calendar.prices_key(period), []).append(period)
        return [(self.in_period(periods[0]), periods) for periods in alike.values()]

    @cached_property
    def _by_prices(self) -> dict[str, "Problem"]:
        return {}

    @cached_property
    def keeping(self) -> Keeping:
        return Keeping(self.tables, self.goods, self.looks_ahead)

    @cached_property
    def overrules_in(self) -> list[dict[Lane, Overrule]]:
        """For each period."""
        return overrules_by_period(self.tables, self.goods)

    @cached_property
    def overrules(self) -> dict[Lane, Overrule]:
        """Those that are the same in all periods."""
        first, *later = self.overrules_in
        return {lane: each for lane, each in first.items() if all(own.get(lane) == each for own in later)}

    @cached_property
    def overruled(self) -> set[Lane]:
        """The lanes that have an overrule in any period."""
        return {lane for own in self.overrules_in for lane in own}

    @cached_property
    def goods(self) -> Goods:
        return Goods(self.tables)

    @cached_property
    def products(self) -> list[str]:
        return [row.name for row in self.tables.products]

    @cached_property
    def carriers(self) -> list[str]:
        """Every name that a shipment's `carrier` can have: the cards, and the offers of lanes with their own prices."""
        views = [view for view, _ in self.alike_periods()]
        own = (rows for view in views for lane, rows in view.lane_rows.items() if view.coverage.has_own_price(lane))
        return distinct([*self.cards, *(self.tables.lanes[at].offer for rows in own for at in rows)])

    @cached_property
    def limits(self) -> list[Limit]:
        rows = self.tables.limits
        carriers = self.carriers if any(is_each(row.carrier) for row in rows) else []
        return [Limit(self.tables, self.goods, at, carriers) for at, row in enumerate(rows) if any(row)]

    @cached_property
    def reach(self) -> Reach:
        return Reach(self.tables, self.distances)

    @property
    def serves_most(self) -> bool:
        """Shortage is allowed but has no price: serve as much as possible, then at least cost."""
        return self.goods.serves_most

    @cached_property
    def shortage_costs(self) -> list[Decimal | None]:
        """The cost of an unmet unit at each destination; None where the demand must be met. For one product."""
        demands = self.goods.demands
        return [demands[at, 0].shortage_cost if (at, 0) in demands else None for at in range(len(self.destinations))]

    @cached_property
    def cards(self) -> list[str]:
        return [card.name for card in self.tables.cards]

    @cached_property
    def cards_by_sea(self) -> set[str]:
        return {card.name for card in self.tables.cards if card.goes_by_sea and card.goes_by_distance}

    @cached_property
    def estimates(self) -> tuple[str, ...]:
        """A sentence for each kind of distance that prices or rules go by, and that no table gives."""
        return estimates(self.tables, self.distances, self.coverage)

    @cached_property
    def distances(self) -> Distances:
        return Distances(self.tables)

    @cached_property
    def coverage(self) -> Coverage:
        return Coverage(self.tables, self.lane_rows, self.distances, self.step, self.goods)

    @cached_property
    def left_out(self) -> tuple[str, ...]:
        """A sentence for each thing that the files say and that no plan of this problem takes into account."""
        return (*left_out(self.tables), *supplied_at_once(self.tables, self.tariff), *self.coverage.short_postcodes())

    def tariff(self, lane: Lane) -> Tariff:
        """The offers that may serve the lane."""
        quoted, reach = self.quoted(lane), self.reach
        if not (reach.days or reach.distance):
            return quoted
        offers = () if reach.is_too_far(lane) else quoted.offers
        return Tariff(tuple(offer for offer in offers if not reach.is_too_slow(lane[1], offer.days)))

    def quoted(self, lane: Lane) -> Tariff:
        """All its offers, also those that are too slow. With only product rates it has one, free but for terms."""
        if not (offers := self.freight(lane).offers) and lane in self.goods.rates:
            terms = [self.tables.lanes[at] for at in self.lane_rows.get(lane, ())]
            offers = (with_terms(Offer((FREE,), surcharge=Decimal(self.tables.surcharge or 0)), terms),)
        if usual := self.calendar.usual_days(lane):
            days = (usual.get(offer.name, usual.get("")) if offer.days is None else offer.days for offer in offers)
            offers = tuple(offer._replace(days=own) for offer, own in zip(offers, days, strict=True))
        return Tariff(tuple(self.on_lane(offer, lane) for offer in offers))

    def on_lane(self, offer: Offer, lane: Lane) -> Offer:
        """With the lane's deliveries and CO2."""
        if (count := self.deliveries[lane[1]]) > 1:
            offer = offer._replace(deliveries=count)
        return offer._replace(footprint=self.emissions.footprint(offer, lane)) if self.emissions.is_counted else offer

    def freight(self, lane: Lane) -> Tariff:
        """A price of the lane's own replaces the cards."""
        tables, (source, destination) = self.tables, lane
        if tables.is_to_itself(lane):
            return Tariff()
        if tables.cards and not self.coverage.has_own_price(lane):
            terms = [tables.lanes[index] for index in self.lane_rows.get(lane, ())]
            return Tariff(tuple(with_terms(self.coverage.offer(each), terms) for each in self.coverage.matches(lane)))
        shared: tuple[Slab, ...] = ()
        if unit_cost := tables.unit_costs[source][destination]:
            rate = Decimal(unit_cost)
            charges = [Decimal(grid[source][destination] or 0) for grid in tables.fixed_costs] or [ZERO]
            slabs = zip(self.bands, charges, self._first_loads, strict=True)
            shared = tuple(Slab(band, fixed, rate, ZERO, first) for band, fixed, first in slabs)
        if lane not in self.lane_rows or not self.coverage.has_own_price(lane):
            return Tariff((own_offer(shared, tables)._replace(marginal=False),) if shared else ())
        rows = [(index, tables.lanes[index]) for index in self.lane_rows[lane]]
        offers = (build_offer(offer, shared, tables, self.step) for offer in group_offers(rows))
        return Tariff(tuple(offer for offer in offers if offer.slabs))

    def lane_name(self, lane: Lane) -> str:
        return route_text(self.starts[lane[0]], self.ends[lane[1]])

    def amount(self, quantity: Decimal) -> str:
        return f"{quantity_text(quantity)} {self.tables.unit}".strip()

    def units(self, product: int, quantity: Decimal) -> str:
        """So many units of a product."""
        name = self.goods.products[product].name
        return f"{quantity_text(quantity)} of {name}" if name else self.amount(quantity)

    def warnings(self) -> list[str]:
        """What the planner should know about input that is valid: closed lanes, gaps, unusable supply."""
        warnings = [*self.notes, *slab_gaps(self.tables, self.bands, self.coverage, self.lane_rows, self.step)]
        warnings += [*self.coverage.warnings(), *place_warnings(self.tables, bool(self.estimates))]
        if both := [self.destinations[at] for at in self.history if self.tables.destinations[at].deliveries]:
            warnings.append(f"Past shipments are priced in place of the Deliveries of {listed(both, 3)}.")
        warnings += filter(None, [self.closed_by_history])
        warnings += self.calendar.warnings()
        warnings += self.reach.unchecked(self.coverage, self.lane_rows, self.quoted)
        if self.calendar.is_under_way and (names := untimed(self.tables, self.coverage, self.lane_rows, self.quoted)):
            warnings.append(f"No Days are given for {listed(names, 3)}, so goods arrive in the period they leave in.")
        supplies = [each.most for each in self.goods.supplies.values()] if self.tables.has_products else self.supplies
        if self.tables.step and any(supply % self.step for supply in supplies if supply < NO_LIMIT):
            warnings.append("Some supplies are not whole quantity steps; the remainder stays where it is.")
        return warnings

    @cached_property
    def closed_by_history(self) -> str:
        """A sentence on the priced lanes that do not take their destination's largest or smallest past shipment."""
        extremes = {end: (max(sizes), min(sizes)) for end, sizes in self.history.items()}
        tariffs, refused = dict[object, Tariff](), dict[Lane, Decimal]()
        for lane in (lane for lane in self.coverage.open_lanes() if lane[1] in extremes) if extremes else ():
            is_own = lane in self.lane_rows or lane[1] in self.reach.days or self.coverage.has_own_price(lane)
            # What an offer takes does not go by its distance.
            key = lane if is_own else tuple(match[:2] for match in self.coverage.matches(lane))
            offers = (tariffs.get(key) or tariffs.setdefault(key, self.past_tariff(lane))).offers
            if load := next((load for load in extremes[lane[1]] if not any(each.takes(load) for each in offers)), None):
                refused[lane] = load
        examples = list(dict.fromkeys(f"{self.amount(load)} to {self.ends[end]}" for (_, end), load in refused.items()))
        text = f"{count_text(len(refused), 'lane')} closed: no offer takes the past shipment of {listed(examples, 3)}."
        return f"{text} Add a price for such loads, or split them in History." if refused else ""
