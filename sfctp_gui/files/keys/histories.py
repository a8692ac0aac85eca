"""Tell a list of past shipments from orders, a forecast, a baseline and a list of rates."""

from collections import Counter
from enum import Enum, auto
from functools import cached_property

from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.files.keys.history_columns import date_columns, history_roles
from sfctp_gui.files.keys.known import Known
from sfctp_gui.files.mapping.cells import Cells
from sfctp_gui.files.mapping.dates import both_ways, without_time
from sfctp_gui.files.mapping.history_words import (
    date_rank,
    is_still_due,
    money_kind,
    numbers_shipments,
    speaks_of_the_past,
)
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import ENDS
from sfctp_gui.files.mapping.order_words import is_net, measures_load
from sfctp_gui.files.mapping.role_names import ADDRESS_ROLES, HISTORY_ROLE, LANE, PRODUCT, SIZE, SKIP, SLAB_PRICE
from sfctp_gui.files.mapping.spans import span_of
from sfctp_gui.files.mapping.vocabulary import dimension_named
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.tidy.blocks import Block
from sfctp_gui.inputs.table_names import COLUMNS, HISTORY
from sfctp_gui.text.numbers import count_text

# Shipments over fewer days may be this week's loads, and orders over fewer days an open order book.
_DAYS_OF_SHIPMENTS, _DAYS_OF_ORDERS = 24, 84
_OF_RATES = {"valid-to", "slab", "slab-rate", "slab-charge", "minimum-charge", "supply"}
_ANSWERS = {
    HISTORY_ROLE: "Past shipments: price each by itself",
    "destinations": "Demands: plan each destination's sum",
    "baseline": "Today's plan, to compare with",
    SKIP: "Nothing to use",
}


class _Verdict(Enum):
    NO = auto()
    ASK = auto()
    SURE = auto()


def lay_out_history(block: Block, known: Known, is_chosen: bool) -> bool:
    """Whether the block lists past shipments, or may. If so, its columns get their roles."""
    is_chosen = is_chosen or (_has_our_titles(block) and not known.wants_loads)
    if not is_chosen and not _may_be_one(block, known):
        return False
    roles = history_roles(block, known)
    verdict = _Verdict.SURE if is_chosen else _Signs(block, roles, known).verdict()
    if verdict is _Verdict.NO:
        return False
    block.columns, block.is_doubted = roles, verdict is _Verdict.ASK
    return True


def _has_our_titles(block: Block) -> bool:
    """As when the one sheet is taken from the product's own workbook."""
    titles = {each.title for each in COLUMNS[HISTORY]}
    return block.sheet.name.startswith(HISTORY) and {"Destination", "Load"} <= set(block.headers) <= titles


def _may_be_one(block: Block, known: Known) -> bool:
    is_numbered = any(numbers_shipments(header) > 1 for header in block.headers[:60])
    is_list = len(block.rows) > 1 and 2 < len(block.headers) < 300 and not (block.is_turned or known.wants_loads)
    return is_list and (is_numbered or bool(date_columns(block)))


def _ask_if(is_likely: bool) -> _Verdict:
    return _Verdict.ASK if is_likely else _Verdict.NO


class _Signs:
    """What speaks for and against a block's being past shipments, given the roles that its columns would have."""

    def __init__(self, block: Block, roles: list[str], known: Known) -> None:
        self._block, self._known = block, known
        self._at = {role: at for at, role in reversed(list(enumerate(roles)))}
        self._titles = f"{block.title} {block.sheet.name}"
        self._is_paid = any(money_kind(block.label(at)) == "freight" for at, role in enumerate(roles) if role == "paid")
        self._is_numbered = numbers_shipments(self._label("shipment")) > 1
        self._ends = [self._at[role] for role in ("destination", LANE, *ADDRESS_ROLES) if role in self._at]

    def _label(self, role: str) -> str:
        return self._block.label(self._at[role]) if role in self._at else ""

    def verdict(self) -> _Verdict:
        """Whether the table lists past shipments."""
        if "load" not in self._at or self._lists_rates():
            return _Verdict.NO
        if not self._ends:
            return _ask_if(self._is_numbered and self._days >= _DAYS_OF_SHIPMENTS)
        if not (self._repeats_lanes() or self._is_numbered or (self._is_paid and "date" in self._at)):
            return _Verdict.NO
        if self._may_be_still_due():
            return _ask_if(self._is_paid and self._days >= _DAYS_OF_ORDERS)
        return self._verdict_by_days()

    def _verdict_by_days(self) -> _Verdict:
        """The less its words say that the goods were shipped, the more days it must span."""
        is_shipped = speaks_of_the_past(self._titles) or date_rank(self._label("date")) == 3
        is_ordered = numbers_shipments(self._label("shipment")) == 1 or says(r"\borders?\b", self._titles)
        if self._days >= _DAYS_OF_SHIPMENTS:
            if self._is_paid or self._is_numbered:
                return _Verdict.SURE
            if is_shipped and not is_ordered:
                return _Verdict.ASK if self._is_by_period() else _Verdict.SURE
        if self._days >= _DAYS_OF_ORDERS and not self._is_by_period():
            return _Verdict.ASK if is_ordered and not is_shipped else _Verdict.SURE
        if self._is_paid:
            return _ask_if(self._is_numbered or self._days > 0)
        has_demands = self._known.has_other_list(self._block, "destinations")
        return _ask_if(self._is_numbered and not (has_demands or PRODUCT in self._at))

    def _repeats_lanes(self) -> bool:
        sources = [self._at["source"]] if "source" in self._at else []
        return not self._block.is_key(*self._ends, *sources)

    def _may_be_still_due(self) -> bool:
        return is_still_due(self._titles) or is_still_due(self._label("load")) or not date_rank(self._label("date"))

    def _lists_rates(self) -> bool:
        block = self._block
        if numbers_shipments(self._label("shipment")):
            return False
        is_valid_from = "date" in self._at and block.columns[self._at["date"]] == "valid-from"
        is_named = says(r"\b(rates?|tariffs?|prices?|quot\w+)\b", self._titles)
        has_slabs = len(block.having(SLAB_PRICE)) > 1 or any(map(block.holds_numbers, block.having("from", "to")))
        return is_valid_from or is_named or has_slabs or not _OF_RATES.isdisjoint(block.columns)

    def _dates(self) -> Counter[str]:
        values = self._block.sample(self._at["date"]) if "date" in self._at else []
        return Counter(without_time(as_text(value)) for value in values)

    @cached_property
    def _days(self) -> int:
        """How many it spans. Where day and month could stand either way, the fewer."""
        counts = self._dates()
        ways = [[(day, counts[text]) for text, day in way.items() if day] for way in both_ways(counts)]
        spans = (span_of(way) for way in ways if len(way) == max(map(len, ways)))
        return min((span.days for span in spans if span), default=0)

    def _is_by_period(self) -> bool:
        """Sums by week or by month have few dates, and every destination has a row for nearly each."""
        days = {day for day in both_ways(self._dates())[0].values() if day}
        is_monthly = any(len({day.day for day in way.values() if day}) == 1 for way in both_ways(self._dates()))
        is_regular = is_monthly or len({day.weekday() for day in days}) == 1 or all(day.day > 27 for day in days)
        return is_regular and len(days) > 1


def lay_out_weights(block: Block) -> bool:
    """Whether it lists products and their weights. If so, its columns get their roles."""
    labels = list(map(block.label, range(len(block.headers))))
    sizes = [at for at, label in enumerate(labels) if measures_load(label) and block.holds_numbers(at)]
    if is_list := bool(sizes) and dimension_named(labels[0]) == PRODUCT and block.is_key(0) and not block.having(*ENDS):
        size = min(sizes, key=lambda at: is_net(labels[at]))
        block.columns = ["name", *(SIZE * (at == size) for at in range(1, len(labels)))]
    return is_list


def question_history(block: Block, inquiry: Inquiry) -> None:
    """Ask what a table is that may as well list loads to be planned."""
    cells = Cells(block.sheet.name, [block.top, *block.rows], range(block.left, block.end))
    text = (
        f"{cells} lists {count_text(len(block.rows), 'line')}, which may be past shipments, or loads to be added up "
        "and planned. Which are they?"
    )
    inquiry.ask(f"table:{block.number}", text, cells, _ANSWERS)
