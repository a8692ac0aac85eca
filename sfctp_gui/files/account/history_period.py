"""Settle the period of a study, and bring the past shipments' sums to it."""

from decimal import Decimal
from fractions import Fraction

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.model import SITE_LISTS, Field
from sfctp_gui.files.mapping.spans import MEAN_DAYS_IN, Span
from sfctp_gui.files.measures.units import Units
from sfctp_gui.inputs.history import past_loads
from sfctp_gui.inputs.rows import DestinationRow
from sfctp_gui.inputs.tables import LONG_PERIODS, Tables, name_key
from sfctp_gui.inputs.validation import quantity_step
from sfctp_gui.text.numbers import ZERO, count_text, is_number, to_text
from sfctp_gui.text.shortening import listed


def _fields(draft: Draft, *roles: str) -> list[Field]:
    return draft.mapping.fields_for(SITE_LISTS, *roles)


def choose_period(draft: Draft, units: Units, span: Span | None) -> None:
    """Take the period of the settings or the demands, else the shipments' own, else a year if the sites need one."""
    demands = _fields(draft, "demand")
    stated = draft.tables.demand_period or next((each.measure.period for each in demands if each.measure.period), "")
    is_known = span is not None and (stated or not demands or _are_alike(draft, units))
    own = span.period if span and is_known else ""
    if stated or not _have_terms_by_period(draft):
        units.period = stated or own
    elif is_known:
        # Fixed costs that name no period are more often a year's than a month's, so that is asked.
        are_dated = all(each.measure.period for each in _fields(draft, "fixed-cost"))
        units.period = own if own and are_dated and not draft.is_import else "year"
    else:
        units.period = _ask_period(draft, demands) or "year"
    draft.put_values(demand_period=units.period if units.period in LONG_PERIODS else "")


def _ask_period(draft: Draft, demands: list[Field]) -> str:
    subject = f'{demands[0].place}: "{demands[0].title}" names no period' if demands else "The shipments have no dates"
    text = f"{subject}, and the sites' costs or capacities are for a period. How long a time is covered?"
    return draft.inquiry.ask("period", text, demands[0].cells if demands else None)


def _have_terms_by_period(draft: Draft) -> bool:
    """Whether the sites have fixed costs, or capacities that name a period."""
    sites = draft.tables.sources + draft.tables.depots
    has_fixed_costs = bool(_fields(draft, "fixed-cost")) or any(row.fixed_cost for row in sites)
    return has_fixed_costs or any(each.measure.period for each in _fields(draft, "supply"))


def _are_alike(draft: Draft, units: Units) -> bool:
    """Demands of about the shipments' sum are for as long a time."""
    lists = (table for table in draft.mapping.tables_for("destinations"))
    texts = [text for table in lists for each in table.fields_for("demand") for text in units.amounts(table, each)]
    total, past = (
        sum((Decimal(text) for text in texts if is_number(text)), ZERO),
        sum(draft.past_loads.get(key, ZERO) for key in draft.mapping.names(draft.book, "destinations")),
    )
    return past < 2 * total < 4 * past


def settle_past_demands(draft: Draft, units: Units, span: Span | None, before: Tables) -> None:
    """Scale the shipments' sums to the plan's period. A demand that is just that sum stays empty."""
    past = past_loads(draft.tables)
    rows = _without_old_terms(draft, before) if before.destinations else list(draft.tables.destinations)
    summed = [at for at, row in enumerate(rows) if not row.demand and name_key(row.name) in past]
    if given := sum(name_key(row.name) in past for row in rows) - len(summed):
        count = count_text(given, "destination")
        draft.inquiry.note(f"The demands of {count} are given, so past shipments only give their sizes.")
    if summed and not draft.tables.demands and (factor := _factor(draft, units, span)) != 1:
        step = quantity_step(draft.tables)
        for at in summed:
            steps = round(Fraction(past[name_key(rows[at].name)] / step) * factor)
            rows[at] = rows[at]._replace(demand=to_text(max(steps, 1) * step))
        draft.inquiry.note(f"Each demand is {float(factor):.4g} times its shipments' sum, to make a {units.period}.")
    draft.put_values(destinations=rows)


def _factor(draft: Draft, units: Units, span: Span | None) -> Fraction:
    period = units.period
    if span is None or period in ("", span.period) or period not in MEAN_DAYS_IN or MEAN_DAYS_IN[period] == span.length:
        return Fraction(1)
    factor = MEAN_DAYS_IN[period] / span.length
    terms = [each for each in _fields(draft, "demand", "fixed-cost", "supply") if each.measure.period]
    is_open = not terms and not draft.is_import and "demand_period" not in draft.said
    cause = f'"{terms[0].title}" is for a {terms[0].measure.period}' if terms else f"the plan is for a {period}"
    cause = "the sites' fixed costs name no period" if is_open else cause
    options = {
        "scale": f"Scale every demand to a {period}: times {float(factor):.4g}",
        "keep": "Keep them: the costs are for just that time"
        if is_open
        else f"Keep them: they are all that a {period} has",
    }
    text = f"The past shipments cover {span}, but {cause}. What of their sums?"
    if draft.inquiry.ask("span", text, terms[0].cells if terms else None, options) != "keep":
        return factor
    if is_open:
        draft.put_values(demand_period=span.period)
    return Fraction(1)


def _without_old_terms(draft: Draft, before: Tables) -> list[DestinationRow]:
    """The open problem's destinations, once a new history has taken the place of the old."""
    past, rows = past_loads(draft.tables), list(draft.tables.destinations)
    if draft.tables.demands:
        return rows
    given = sum(bool(row.demand.strip("0.")) and name_key(row.name) in past for row in rows)
    is_replaced = not _fields(draft, "demand")
    if given and is_replaced:
        text = f"The problem has demands for {count_text(given, 'destination')} of these shipments. Do they stay?"
        is_replaced = draft.inquiry.ask("past-demands", text) != "keep"
    old, lost = past_loads(before).keys() - past.keys(), []
    for at, row in enumerate(rows):
        if name_key(row.name) in past:
            rows[at] = row._replace(demand="" if is_replaced else row.demand, deliveries="")
        elif name_key(row.name) in old and (is_replaced or not row.demand):
            rows[at] = row._replace(demand="0")
            lost.append(row.name)
    if lost:
        draft.inquiry.note(f"Not in the file, so their demand is now 0: {listed(lost)}.")
    return rows
