"""The past shipments on the tariffs, beside what was paid: the test of the model, and a check of the invoices."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from sfctp_gui.inputs.history import LOAD, PAID, Sizes, past_rows
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.history import PricedPast, price_of, price_past
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import ZERO, count_text, money_text, quantity_text, round_to, to_json

# In percent. Further off than this, a shipment's price, or the total, does not match what was paid.
CLOSE = 5


class Invoice(NamedTuple):
    """A past shipment. `row` is its place in History. `priced` is None where the tariffs have no price for it."""

    row: int
    shipment: str
    date: str
    source: str
    destination: str
    load: Decimal
    paid: Decimal | None
    priced: Decimal | None

    @property
    def difference(self) -> Decimal | None:
        """What was paid above the tariff."""
        return None if self.paid is None or self.priced is None else self.paid - self.priced


class LaneCheck(NamedTuple):
    """The sums of a lane's shipments that have both a price and a paid amount."""

    source: str
    destination: str
    shipments: int
    load: Decimal
    paid: Decimal
    priced: Decimal

    @property
    def difference(self) -> Decimal:
        """What was paid above the tariff."""
        return self.paid - self.priced


@dataclass(frozen=True)
class Calibration:
    """Of so many `shipments`, some are `unpriced`, some have a price but are `unpaid`, and the rest are `compared`.

    `lanes` has those, with the largest difference first, and `close` counts the ones within 5% of their price.
    """

    problem: Problem = field(repr=False)
    shipments: int
    unpriced: int
    unpaid: int
    close: int
    lanes: tuple[LaneCheck, ...] = field(repr=False)
    # By row of History.
    prices: Sequence[Decimal | None] = field(repr=False)
    # Rows of History, with the largest difference first.
    ranked: Sequence[int] = field(repr=False)
    # All of each lane's own, which the baseline is made of.
    by_lane: Mapping[Lane, PricedPast] = field(repr=False)

    @property
    def compared(self) -> int:
        """The number of shipments that have both a price and a paid amount."""
        return self.shipments - self.unpriced - self.unpaid

    @property
    def paid(self) -> Decimal:
        """What was paid for those that are compared."""
        return sum((lane.paid for lane in self.lanes), ZERO)

    @property
    def priced(self) -> Decimal:
        """What the tariffs give for those that are compared."""
        return sum((lane.priced for lane in self.lanes), ZERO)

    @property
    def difference(self) -> Decimal:
        """What was paid above the tariffs."""
        return self.paid - self.priced

    @property
    def is_close(self) -> bool:
        """Whether the tariffs explain what was paid: half or more are compared, and they are within 5%.

        Errors that cancel in the total make no good model, so the lanes' differences add up whatever their signs.
        """
        return 2 * self.compared >= self.shipments and 100 * self._off_by_lane <= CLOSE * self.paid

    @property
    def is_exact(self) -> bool:
        """Whether every one that is compared differs only by rounding."""
        return all(abs(each.difference or ZERO) <= Decimal("0.01") for each in self.invoices(1))

    @property
    def _off_by_lane(self) -> Decimal:
        return sum((abs(lane.difference) for lane in self.lanes), ZERO)

    def invoices(self, most: int | None = None) -> Iterator[Invoice]:
        """Each shipment, or the first `most`. Those that differ most come first, and those not compared last."""
        for at in self.ranked[:most]:
            source, destination, load, date, paid, number = self.problem.tables.history[at]
            amounts = Decimal(load), Decimal(paid) if paid else None, self.prices[at]
            yield Invoice(at, number, date, source, destination, *amounts)

    def sentence(self) -> str:
        """The two totals, how many shipments match, and how many could not be compared."""
        lacking = {"no price on the tariffs": self.unpriced, "no paid amount": self.unpaid}
        rest = "".join(f" {_have(count)} {what}." for what, count in lacking.items() if count)
        if not self.compared:
            return f"The tariffs could not be checked against what was paid.{rest}"
        priced, paid = money_text(self.priced, self.problem.tables.currency), money_text(self.paid)
        off = percent_off(self.paid, self.priced)
        than = f": {money_text(abs(off))}% {'more' if off > 0 else 'less'}" if off else ""
        text = f"The tariffs give {priced} for {count_text(self.compared, 'past shipment')}, and {paid} was paid{than}."
        if self.is_exact:
            return f"{text} Each matches its price to the cent.{rest}"
        return f"{text} {100 * self.close // self.compared}% of them are within {CLOSE}% of their price.{rest}"

    def summary(self) -> str:
        """A shorter `sentence`, with only how far the totals are apart."""
        if not self.compared:
            return self.sentence()
        off = percent_off(self.paid, self.priced)
        than = f"{money_text(abs(off))}% {'more' if off > 0 else 'less'} than" if off else "the same as"
        return f"What was paid for {self._checked} is {than} the tariffs give."

    @property
    def _checked(self) -> str:
        some = f"{quantity_text(Decimal(self.compared))} of " * (self.compared < self.shipments)
        return some + count_text(self.shipments, "past shipment")

    def caveat(self) -> str:
        """For a saving. Empty if the tariffs explain what was paid, or if nothing says what was."""
        if self.is_close or not self.compared:
            return ""
        if 100 * self._off_by_lane <= CLOSE * self.paid:
            return f"Only {self._checked} could be checked against what was paid, too few to vouch for the tariffs."
        share = f", or {100 * self._off_by_lane / self.paid:.0f}%" if self.paid else ""
        off = money_text(self._off_by_lane, self.problem.tables.currency)
        return f"Lane by lane, the tariffs miss what was paid by {off}{share}, so the saving is no surer than that."

    def to_json(self) -> dict[str, object]:
        """The object that `sfctp check --json` prints."""
        counts = {name: getattr(self, name) for name in ("shipments", "compared", "unpriced", "unpaid", "close")}
        lanes = [
            {name: value if isinstance(value, str | int) else to_json(value) for name, value in lane._asdict().items()}
            for lane in self.lanes
        ]
        sums = {name: to_json(getattr(self, name)) for name in ("paid", "priced", "difference")}
        return counts | sums | {"lanes": lanes, "left_out": list(self.problem.left_out)}


def _have(count: int) -> str:
    return f"{count_text(count, 'shipment')} {'has' if count == 1 else 'have'}"


def percent_off(paid: Decimal | None, priced: Decimal | None) -> Decimal | None:
    """By what percent of the price more was paid. None if either is unknown, or the price is 0."""
    return round_to(100 * (paid - priced) / priced, 2) if paid is not None and priced else None


def check_invoices(problem: Problem) -> Calibration | None:
    """Price each past shipment on its own lane's cheapest offer, and set that beside what was paid.

    Gives a `Calibration`, or None for a problem without a history. Nothing is solved.
    """
    return _calibration(problem) if any(map(any, problem.tables.history)) else None


@lru_cache(maxsize=2)
def _calibration(problem: Problem) -> Calibration:
    rows = problem.tables.history
    prices: list[Decimal | None] = [None] * len(rows)
    sizes, lanes, by_lane, unpaid, close = [-1.0] * len(rows), [], {}, 0, 0
    for lane, places in past_rows(problem.tables).items():
        tariff, loads = problem.past_tariff(lane), [Decimal(rows[at][LOAD]) for at in places]
        if any(loads):
            by_lane[lane] = price_past(tariff, Sizes(filter(None, loads)))
        sums, compared = [ZERO] * 3, 0
        for at, load, price in zip(places, loads, map(price_of(tariff), loads), strict=True):
            if price is None:
                continue
            priced = prices[at] = price.total
            if not rows[at][PAID]:
                unpaid += 1
                continue
            off = abs((paid := Decimal(rows[at][PAID])) - priced)
            sizes[at], compared, close = float(off), compared + 1, close + (100 * off <= CLOSE * priced)
            sums = [sums[0] + load, sums[1] + paid, sums[2] + priced]
        lanes += [LaneCheck(*problem.tables.lane_names(lane), compared, *sums)] * bool(compared)
    lanes.sort(key=lambda lane: -abs(lane.difference))
    ranked = sorted((at for at, row in enumerate(rows) if any(row)), key=sizes.__getitem__, reverse=True)
    unpriced = len(ranked) - unpaid - sum(lane.shipments for lane in lanes)
    return Calibration(problem, len(ranked), unpriced, unpaid, close, tuple(lanes), prices, ranked, by_lane)
