"""What is said of a plan's CO2."""

from decimal import Decimal

from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import money_text, quantity_text, round_to
from sfctp_gui.text.shortening import joined


def weight_text(kg: Decimal) -> str:
    """In tonnes to one decimal, or below a tonne in whole kilograms."""
    return f"{quantity_text(round_to(kg / 1000, 1))} t" if kg >= 1000 else f"{quantity_text(round_to(kg, 0))} kg"


def co2_sentence(problem: Problem, plan: Plan, today: Plan | None) -> str:
    """The plan's CO2 beside today's; empty without factors. A change is given only if both figures are whole."""
    if not problem.tables.has_co2:
        return ""
    lacking = list(dict.fromkeys(name for each in (plan, today) if each for name in each.without_co2))
    rest = f" That is without {joined(lacking, 3)}, for lack of a factor or a distance." if lacking else ""
    if (planned := plan.co2) is None:
        return f"No CO2 can be given, for lack of a factor or a distance for {joined(lacking, 3)}." * bool(lacking)
    text = f"The plan gives off {weight_text(planned)} of CO2"
    if today and not today.unpriced and (before := today.co2):
        change = 100 * (planned - before) / before
        than = f": {quantity_text(round_to(abs(change), 1))}% {'more' if change > 0 else 'less'}"
        text += f", against {weight_text(before)} today{than if change and not lacking else ''}"
    if price := problem.tables.co2_price:
        cost = money_text(plan.co2_cost, problem.tables.currency)
        rest = f" At {money_text(Decimal(price))} a tonne that is {cost}, which the total includes.{rest}"
    return f"{text}.{rest}"
