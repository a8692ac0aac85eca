"""Columns that are headed by slabs: what their prices are, and their bounds."""

from sfctp_gui.files.apply.draft import Draft
from sfctp_gui.files.apply.slabs import Bounds, bounds_factor, heading_bounds, heading_mark
from sfctp_gui.files.apply.units import Units
from sfctp_gui.files.mapping.measures import SHIPMENT, Measure
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import SLAB_PRICE
from sfctp_gui.files.mapping.vocabulary import slab_number, title_role
from sfctp_gui.files.slab_reader import Heading, split_heading


def settle_slab_prices(draft: Draft, table: MappedTable) -> MappedTable:
    """Whether the prices under slab headers are rates or charges, where the headers do not say."""
    if not (fields := table.fields_for(SLAB_PRICE)):
        return table
    beside, answers, per = {"rate", "fixed-charge"} & table.roles, draft.inquiry.answers, fields[0].measure.per
    flags = [kind for kind in ("charges", "rates") if answers.get(kind) or kind in draft.said]
    kind = "charges" if beside == {"rate"} else "rates" if beside == {"fixed-charge"} else ""
    if not kind and (per or "basis" in table.roles):
        kind = "charges" if per == SHIPMENT else "rates"
    elif not kind and "per " in (title := table.titles[0].lower() if table.titles else ""):
        kind = {"unit-costs": "rates", "fixed-costs": "charges"}.get(title_role(title[title.find("per ") :]), "")
    if not kind and len(flags) == 1 and "slab-prices" not in answers:
        kind = flags[0]
    if not kind and "slab-prices" in draft.inquiry.questions and table.role == "card":
        # Another carrier need not price as the first does.
        options = {"unit": "Rates per unit", "shipment": "Charges per shipment"}
        like_first = {"rates": "unit", "charges": "shipment"}.get(answers.get("slab-prices", ""), "")
        draft.inquiry.ask(
            f"per:{table.number}", f"{table}: and what are these prices?", options, table.extent, default=like_first
        )
    if not kind:
        text = f"{table}: are the prices under the slabs rates per unit, or charges per shipment?"
        kind = draft.inquiry.ask(
            "slab-prices", text, {"rates": "Rates per unit", "charges": "Charges per shipment"}, table.extent
        )
    return (
        table.with_roles(dict.fromkeys(fields, "slab-charge" if kind == "charges" else "slab-rate")) if kind else table
    )


def header_bounds(draft: Draft, units: Units, table: MappedTable, fields: list[Field]) -> list[Bounds]:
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
        options = {"from": "Where each slab starts", "to": "Where each slab ends"}
        text = f"{table}: do the numbers in the headers give where each slab starts or ends?"
        side = draft.inquiry.ask("slab-headers", text, options, table.extent)
    headings = [
        each or (Heading(header, "") if side == "from" else Heading("", header))
        for each, header in zip(written, headers, strict=True)
    ]
    factor = bounds_factor(draft, units, fields[0], [Measure(unit=each.measure.unit) for each in fields])
    return heading_bounds(draft, headings, heading_mark(draft, fields[0], headings), factor)
