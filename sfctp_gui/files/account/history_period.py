"""Settle the period of a study, and bring the past shipments' sums to it."""

from decimal import Decimal
from fractions import Fraction

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.model import SITE_LISTS, Field
from sfctp_gui.files.mapping.spans import DAYS_IN, Span
from sfctp_gui.files.measures.units import Units
from sfctp_gui.inputs.history import past_loads
from sfctp_gui.inputs.rows import DestinationRow
from sfctp_gui.inputs.tables import LONG_PERIODS, Tables, name_key
from sfctp_gui.inputs.validation import quantity_step
from sfctp_gui.text.numbers import ZERO, count_text, is_number, to_text
from sfctp_gui.text.shortening import listed


def _fields(draft: Draft, *roles: str) -> list[Field]:
    return [each for table in draft.mapping.tables_for(*SITE_LISTS) for each in table.fields_for(*roles)]


def choose_period(draft: Draft, units: Units, span: Span | None) -> None:
    """That of the settings or of a list of demands, else the shipments' own, else a year if the sites need one."""
    demands, own = _fields(draft, "demand"), span.period if span else ""
    stated = draft.tables.demand_period or next((each.measure.period for each in demands if each.measure.period), "")
    terms = [each for each in _fields(draft, "fixed-cost", "supply") if each.measure.period]
    if stated or not (terms or _has_fixed_costs(draft)):
        units.period = stated or (own if not demands or _are_alike(draft, units) else "")
    elif span is None or (demands and not _are_alike(draft, units)):
        subject = (
            f'{demands[0].place}: "{demands[0].title}" names no period' if demands else "The shipments have no dates"
        )
        text = f"{subject}, and the sites' costs or capacities are for a period. How long a time is covered?"
        units.period = draft.inquiry.ask("period", text, demands[0].cells if demands else None) or "year"
    else:
        units.period = (
            own
            if own and all(each.measure.period for each in _fields(draft, "fixed-cost")) and not draft.is_import
            else "year"
        )
    draft.put_values(demand_period=units.period if units.period in LONG_PERIODS else "")


def _has_fixed_costs(draft: Draft) -> bool:
    return bool(_fields(draft, "fixed-cost")) or any(
        row.fixed_cost for row in draft.tables.sources + draft.tables.depots
    )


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
    """A demand is left empty where it is the sum of the destination's shipments."""
    past = past_loads(draft.tables)
    rows = _without_old_terms(draft, before) if before.destinations else list(draft.tables.destinations)
    summed = [at for at, row in enumerate(rows) if not row.demand and name_key(row.name) in past]
    if summed and not draft.tables.demands and (factor := _factor(draft, units, span)) != 1:
        step = quantity_step(draft.tables)
        for at in summed:
            steps = round(Fraction(past[name_key(rows[at].name)] / step) * factor)
            rows[at] = rows[at]._replace(demand=to_text(max(steps, 1) * step))
        draft.inquiry.note(
            f"Each demand is {float(factor):.4g} times the past shipments' sum, to make a {units.period}."
        )
    if scaled := sum(bool(row.demand) and name_key(row.name) in past for row in rows) - len(summed) * any(
        rows[at].demand for at in summed
    ):
        draft.inquiry.note(
            f"The demands of {count_text(scaled, 'destination')} are given, so past shipments only give their sizes."
        )
    draft.put_values(destinations=rows)


def _factor(draft: Draft, units: Units, span: Span | None) -> Fraction:
    period = units.period
    if span is None or period in ("", span.period) or period not in DAYS_IN or DAYS_IN[period] == span.length:
        return Fraction(1)
    factor = DAYS_IN[period] / span.length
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
    given = [row for row in rows if row.demand.strip("0.") and name_key(row.name) in past]
    is_replaced = not given
    if given and not _fields(draft, "demand"):
        text = f"The problem has demands for {count_text(len(given), 'destination')} of these shipments. Do they stay?"
        is_replaced = draft.inquiry.ask("past-demands", text) != "keep"
    old = past_loads(before).keys() - past.keys()
    lost = {at for at, row in enumerate(rows) if name_key(row.name) in old and (is_replaced or not row.demand)}
    if lost and not draft.tables.demands:
        names = listed([rows[at].name for at in sorted(lost)])
        draft.inquiry.note(f"Not in the file, so their demand is now 0: {names}.")
    for at, row in enumerate(rows if not draft.tables.demands else ()):
        if name_key(row.name) in past:
            rows[at] = row._replace(
                demand="" if is_replaced and not _fields(draft, "demand") else row.demand, deliveries=""
            )
        elif at in lost:
            rows[at] = row._replace(demand="0")
    return rows
