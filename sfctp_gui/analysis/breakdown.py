"""Where a plan's money goes."""

from decimal import Decimal
from typing import Literal, NamedTuple

from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.text.numbers import ZERO

Grouping = Literal["source", "destination", "slab", "carrier"]
NO_CARRIER = "Own prices"


class Share(NamedTuple):
    name: str
    lanes: int
    quantity: Decimal
    variable: Decimal
    fixed: Decimal

    @property
    def total(self) -> Decimal:
        return self.variable + self.fixed


def groupings_of(plan: Plan) -> list[Grouping]:
    by_carrier: list[Grouping] = ["carrier"] if any(shipment.carrier for shipment in plan.shipments) else []
    return ["source", "destination", "slab", *by_carrier]


def breakdown(plan: Plan, by: Grouping) -> list[Share]:
    """Slabs in order; the others costliest first."""
    groups: dict[str, list[Shipment]] = {}
    for shipment in sorted(plan.shipments, key=lambda shipment: shipment.slab):
        groups.setdefault(f"Slab {shipment.slab}" if by == "slab" else getattr(shipment, by) or NO_CARRIER, []).append(
            shipment
        )
    shares = [
        Share(
            name,
            len(group),
            *(
                sum((getattr(each, part) for each in group), ZERO)
                for part in ("quantity", "variable_cost", "fixed_cost")
            ),
        )
        for name, group in groups.items()
    ]
    return shares if by == "slab" else sorted(shares, key=lambda share: -share.total)
