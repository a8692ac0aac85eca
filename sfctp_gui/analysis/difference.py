"""What a restriction costs: the difference between two results, as a range where either is not proven."""

from dataclasses import dataclass
from decimal import Decimal

from sfctp_gui.analysis.comparison import Comparison, LaneChange, compare
from sfctp_gui.inputs.rows import OPEN
from sfctp_gui.plans.result import Result
from sfctp_gui.text.numbers import ZERO, money_text


@dataclass(frozen=True)
class Difference:
    """What a restriction costs, from a `Result` without it and one with it.

    `restricted` is of the problem of `free` with more overrules, or with a site opened or closed. Its best plan cannot
    cost less, unless that site had a status before.
    """

    free: Result
    restricted: Result

    @property
    def proven(self) -> bool:
        """Whether both plans are proven best, so that `extra_cost` is the true figure."""
        return self.free.status == self.restricted.status == "optimal"

    @property
    def extra_cost(self) -> Decimal | None:
        """How much more the restricted plan costs, between the two as found. None unless both have a plan."""
        free, restricted = self.free.total_cost, self.restricted.total_cost
        return None if free is None or restricted is None else restricted - free

    @property
    def range(self) -> tuple[Decimal, Decimal] | None:
        """The least and most that the difference between the two best plans can be. None without plans or a bound."""
        free, restricted = self.free, self.restricted
        if free.total_cost is None or restricted.total_cost is None or free.lower_bound is None:
            return None
        least = (restricted.lower_bound or ZERO) - free.total_cost
        if self._site is None or not free.problem.sites[self._site].status:
            least = max(least, ZERO)
        return least, max(least, restricted.total_cost - free.lower_bound)

    @property
    def comparison(self) -> Comparison | None:
        """From the free plan to the restricted one. None unless both have a plan."""
        return compare(self.free.plan, self.restricted.plan) if self.free.plan and self.restricted.plan else None

    @property
    def changes(self) -> tuple[LaneChange, ...]:
        """The lanes whose load or cost differs. Empty unless both have a plan."""
        return comparison.changes if (comparison := self.comparison) else ()

    @property
    def _site(self) -> int | None:
        """The place of the one that was opened or closed."""
        pairs = zip(self.free.problem.sites, self.restricted.problem.sites, strict=False)
        return next((at for at, (free, restricted) in enumerate(pairs) if free.status != restricted.status), None)

    def sentence(self, subject: str = "That") -> str:
        """`subject` starts the sentence: "Using this lane". One about a site names the site instead."""
        if self._site is None:
            return self._sentence(subject)
        site, plan = self.restricted.problem.sites[self._site], self.restricted.plan
        subject = f"{'Opening' if site.status == OPEN else 'Closing'} {site.name}"
        if plan is None:
            ending = "leaves no plan" if self.restricted.status == "infeasible" else "could not be priced"
            return f"{subject} {ending}. {self.restricted.cause}"
        is_idle = site.status == OPEN and not plan.sites[self._site].quantity
        return self._sentence(subject) + " Even open, it would ship nothing." * is_idle

    def _sentence(self, subject: str) -> str:
        extra, currency = self.extra_cost, self.free.problem.tables.currency
        if extra is None:
            return self.restricted.cause or self.free.cause
        amount = money_text(abs(extra), currency)
        text = f"{subject} " + (
            f"adds {amount}." if extra > 0 else f"saves {amount}." if extra < 0 else "costs nothing extra."
        )
        if self.restricted.problem.serves_most and self.restricted.plan and self.free.plan:
            lost = self.restricted.plan.unmet_quantity - self.free.plan.unmet_quantity
            if lost:
                change = f"{self.free.problem.amount(abs(lost))} {'more' if lost > 0 else 'less'}"
                return f"{subject} leaves {change} demand unmet, so the costs do not compare."
        if self.proven:
            return text
        span = f", so the true figure is between {' and '.join(map(money_text, self.range))}" if self.range else ""
        return f"{text} The plans are not both proven best{span}."
