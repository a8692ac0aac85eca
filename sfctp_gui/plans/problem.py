"""A problem: tables that passed validation, read as exact numbers."""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from sfctp_gui.inputs.bands import Band, read_bands
from sfctp_gui.inputs.lanes import Lane, group_offers
from sfctp_gui.inputs.left_out import left_out
from sfctp_gui.inputs.limits import distinct, is_each
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.inputs.validation import find_faults
from sfctp_gui.plans.calendar import Calendar
from sfctp_gui.plans.coverage import Coverage
from sfctp_gui.plans.distances import Distances
from sfctp_gui.plans.emissions import Emissions
from sfctp_gui.plans.estimates import estimates, place_warnings
from sfctp_gui.plans.history import PricedPast, price_past
from sfctp_gui.plans.limits import Limit
from sfctp_gui.plans.offers import FREE, build_offer, own_offer, with_terms
from sfctp_gui.plans.price_warnings import slab_gaps, supplied_at_once
from sfctp_gui.plans.reach import Reach, untimed
from sfctp_gui.plans.supply_chain import SupplyChain
from sfctp_gui.plans.tariff import Offer, Slab, Tariff, first_load
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, count_text
from sfctp_gui.text.shortening import listed

_SAME_IN_EACH_PERIOD = "goods", "step", "distances", "reach", "emissions", "calendar", "_by_prices"


@dataclass(frozen=True)
class Problem(SupplyChain):
    """An immutable problem whose tables are valid. Make one with `read_problem`, and solve it with `solve_problem`.

    Functions such as `overrule` and `with_limit` give a changed copy. `tables` has the inputs as text, and `notes` say
    how they were read or changed. Unless it `looks_ahead`, no stock is built up.

    A lane is a place in `starts` and a place in `ends`, which have the depots after the sources and the destinations. A
    period is a place in `periods`, and 0 if none are listed. Amounts are `Decimal`.
    """

    @classmethod
    def from_tables(cls, tables: Tables) -> "Problem":
        """Check the tables, and raise InputError with a line for each bad cell."""
        if faults := find_faults(tables):
            raise InputError(map(str, faults))
        return cls(tables)

    def with_tables(self, tables: Tables) -> "Problem":
        """The problem of other tables, with this one's `notes` and `looks_ahead`. Raises as `from_tables` does."""
        return replace(self, tables=Problem.from_tables(tables).tables)

    def __reduce__(self) -> tuple[type, tuple[Tables, tuple[str, ...], bool]]:
        return Problem, (self.tables, self.notes, self.looks_ahead)

    @cached_property
    def emissions(self) -> Emissions:
        """The CO2 factors, and the price of CO2."""
        return Emissions(self.tables, self.distances)

    def priced_past(self, lane: Lane) -> PricedPast:
        """What all its destination's past shipments would cost on this lane."""
        tariff, sizes = self.past_tariff(lane), self.history[lane[1]]
        priced: PricedPast = sizes.known.get(tariff) or sizes.known.setdefault(tariff, price_past(tariff, sizes))
        return priced

    def past_tariff(self, lane: Lane) -> Tariff:
        """For one shipment: the offers that may serve the lane, or else all."""
        return Tariff(
            tuple(each._replace(deliveries=1) for each in self.tariff(lane).offers or self.quoted(lane).offers)
        )

    @cached_property
    def bands(self) -> list[Band]:
        """The range of loads of each row of Slabs; without rows, one for any load."""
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
        """Which prices hold in each period, and how long goods are under way."""
        return Calendar(self.tables)

    def in_period(self, period: int) -> "Problem":
        """The problem to ask for that period's lanes and tariffs. Periods with the same prices share one."""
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
    def carriers(self) -> list[str]:
        """Every name that a shipment's `carrier` can have: the cards, and the offers of lanes with their own prices."""
        views = [view for view, _ in self.alike_periods()]
        own = (rows for view in views for lane, rows in view.lane_rows.items() if view.coverage.has_own_price(lane))
        return distinct([*self.cards, *(self.tables.lanes[at].offer for rows in own for at in rows)])

    @cached_property
    def limits(self) -> list[Limit]:
        """One for each row of Limits that is not blank."""
        rows = self.tables.limits
        carriers = self.carriers if any(is_each(row.carrier) for row in rows) else []
        return [Limit(self.tables, self.goods, at, carriers) for at, row in enumerate(rows) if any(row)]

    @cached_property
    def reach(self) -> Reach:
        """The days and the distance that each destination allows."""
        return Reach(self.tables, self.distances)

    @cached_property
    def cards(self) -> list[str]:
        """The names of the carriers' rate cards."""
        return [card.name for card in self.tables.cards]

    @cached_property
    def cards_by_sea(self) -> set[str]:
        """The names of those whose prices go by the distance by sea."""
        return {card.name for card in self.tables.cards if card.goes_by_sea and card.goes_by_distance}

    @cached_property
    def estimates(self) -> tuple[str, ...]:
        """A sentence for each kind of distance that prices or rules go by, and that no table gives."""
        return estimates(self.tables, self.distances, self.coverage)

    @cached_property
    def distances(self) -> Distances:
        """How long each lane is, by the table or by where its sites are."""
        return Distances(self.tables)

    @cached_property
    def coverage(self) -> Coverage:
        """Which lanes have a price, and from which card."""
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
        """The offer with the lane's deliveries and CO2."""
        if (count := self.deliveries[lane[1]]) > 1:
            offer = offer._replace(deliveries=count)
        return offer._replace(footprint=self.emissions.footprint(offer, lane)) if self.emissions.is_counted else offer

    def freight(self, lane: Lane) -> Tariff:
        """The lane's offers as they are written, without product rates. A price of its own replaces the cards."""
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
