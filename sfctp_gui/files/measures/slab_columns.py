"""Columns that are headed by slabs: what their prices are, and their bounds."""

from sfctp_gui.files.apply.placing import Bounds
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.headings import FURTHER
from sfctp_gui.files.mapping.measure import SHIPMENT, Measure
from sfctp_gui.files.mapping.model import CARD, Field, MappedTable
from sfctp_gui.files.mapping.role_names import SLAB_PRICE, SLAB_PRICES
from sfctp_gui.files.mapping.vocabulary import slab_number, title_role
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.measures.slabs import bounds_factor, heading_bounds, heading_mark
from sfctp_gui.files.measures.units import Units
from sfctp_gui.files.slab_reader import Heading, split_heading


def settle_slab_prices(draft: Draft, table: MappedTable) -> MappedTable:
    """The table with its prices under slabs marked as rates or charges, unless that is still asked about."""
    table = _with_first_and_further(draft, table)
    if not (fields := table.fields_for(SLAB_PRICE)):
        return table
    inquiry, kind = draft.inquiry, _kind_said(draft, table, fields[0].measure.per)
    if not kind and "slab-prices" in inquiry.questions and table.role == CARD:
        # Another carrier need not price as the first does.
        options = {"unit": "Rates per unit", "shipment": "Charges per shipment"}
        like_first = {"rates": "unit", "charges": "shipment"}.get(inquiry.answers.get("slab-prices", ""), "")
        inquiry.ask(
            f"per:{table.number}", f"{table}: and what are these prices?", table.extent, options, default=like_first
        )
    text = f"{table}: are the prices under the slabs rates per unit, or charges per shipment?"
    kind = kind or inquiry.ask("slab-prices", text, table.extent)
    return table.with_roles(dict.fromkeys(fields, f"slab-{kind[:-1]}")) if kind else table


def _kind_said(draft: Draft, table: MappedTable, per: str) -> str:
    beside, answers = {"rate", "fixed-charge"} & table.roles, draft.inquiry.answers
    if len(beside) == 1:
        return "charges" if "rate" in beside else "rates"
    if per or "basis" in table.roles:
        return "charges" if per == SHIPMENT else "rates"
    title = table.titles[0].lower() if table.titles else ""
    said = {"unit-costs": "rates", "fixed-costs": "charges"}.get(title_role("".join(title.partition("per ")[1:])), "")
    flags = [kind for kind in ("charges", "rates") if answers.get(kind) or kind in draft.said]
    return said or (flags[0] if len(flags) == 1 and "slab-prices" not in answers else "")


def _with_first_and_further(draft: Draft, table: MappedTable) -> MappedTable:
    """A price for the first so many, and a rate for what is over: each is paid on its own part of the load."""
    fields = [each for each in table.fields_for(*SLAB_PRICES) if not each.heads]
    if len(fields) != 2 or fields[0].role == "slab-rate" or fields[0].measure.per not in ("", SHIPMENT):
        return table
    (first, further), heading = fields, split_heading(fields[0].slab)[1]
    if (
        further.role != "slab-rate"
        or not further.measure.per
        or not heading
        or not (upper := number_in(heading.upper or None))
    ):
        return table
    prices = zip(*(map(number_in, each.values(draft.book)) for each in fields), strict=True)
    # On the whole load, such a rate would make a heavier shipment cheaper than a light one.
    falls = [rate * upper < 0.9 * price * float(further.measure.lot) for price, rate in prices if price and rate]
    if says(FURTHER, further.label) or (falls and all(falls)):
        draft.implied |= {"charges": "added", "rates": "marginal"}
        draft.inquiry.note(
            f'{further.place}: "{further.title}" is paid on top of "{first.title}", for the further part.'
        )
    return table.with_roles({first: "slab-charge"})


def header_bounds(draft: Draft, units: Units, table: MappedTable, fields: list[Field]) -> list[Bounds]:
    """The From and To of each of these columns, in the plan's unit; none if they name slabs that no table has."""
    headers = [each.slab for each in fields]
    written = [split_heading(header)[1] for header in headers]
    numbers = [slab_number(header) or 0 for header in headers]
    if all(numbers) and not any(written):
        if max(numbers) > len(draft.tables.slabs):
            draft.inquiry.refuse(fields[-1].place, "The columns name slabs by number, but no table gives their bounds.")
            return []
        return [(draft.tables.slabs[number - 1].start, draft.tables.slabs[number - 1].upper) for number in numbers]
    # Excel stores a typed +45 as 45, but a -45 before it shows that these are starts.
    side = "from" if headers[0].startswith("-") or "0" in headers else ""
    if not side and not all(written):
        text = f"{table}: do the numbers in the headers give where each slab starts or ends?"
        side = draft.inquiry.ask("slab-headers", text, table.extent)
    headings = [
        each or (Heading(header, "") if side == "from" else Heading("", header))
        for each, header in zip(written, headers, strict=True)
    ]
    factor = bounds_factor(draft, units, fields[0], [Measure(unit=each.measure.unit) for each in fields])
    return heading_bounds(draft, headings, heading_mark(draft, fields[0], headings), factor)
