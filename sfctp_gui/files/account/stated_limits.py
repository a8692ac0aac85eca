"""Offer the limits that notes state as rows of Limits, filled in, to confirm."""

from sfctp_gui.files.account.leftovers import ALL_NOTES, leave_out_note
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.contents import times
from sfctp_gui.files.mapping.doubts import IGNORE
from sfctp_gui.files.mapping.measure import Measure
from sfctp_gui.files.mapping.model import CARD, Field, StatedLimits
from sfctp_gui.files.mapping.words import all_words
from sfctp_gui.files.measures.units import Units
from sfctp_gui.inputs.limits import EACH, carrier_names, sentence
from sfctp_gui.inputs.rows import LOAD, LimitRow
from sfctp_gui.inputs.table_names import DESTINATIONS, LIMITS, SOURCES
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.shortening import shortened

KEEP = "limit"


def offer_limits(draft: Draft, units: Units) -> None:
    """Ask about each limit that the tables lack. One that is kept replaces any on the same shipments."""
    for stated in draft.mapping.limits:
        carrier = _carrier(draft, stated)
        rows = [_row(draft, units, stated, carrier or "", *each) for each in stated.rows]
        if carrier is not None and {row[1:] for row in rows} <= {row[1:] for row in draft.tables.limits}:
            continue
        if (answer := IGNORE if carrier is None else _ask(draft, stated, rows)) == IGNORE:
            leave_out_note(draft.inquiry, stated.cells, stated.text)
        elif answer:
            _put(draft, stated, rows)


def _carrier(draft: Draft, stated: StatedLimits) -> str | None:
    """The one that the note names, or whose prices it stands beside. None where it may be any of several."""
    table, text = stated.table, f" {all_words(stated.text)} "
    if len(named := [each for each in carrier_names(draft.tables) if f" {all_words(each)} " in text]) == 1:
        return named[0]
    if table.role == CARD:
        names = draft.cards_of.get(str(table), [])
        return names[0] if len(names) == 1 else None
    offers = {text for each in table.fields_for("offer") for text in each.distinct_texts(draft.book)}
    is_alone = not draft.tables.cards and len(draft.mapping.tables_for(table.role)) == 1
    return offers.pop() if len(offers) == 1 else "" if is_alone and not offers else None


def _row(draft: Draft, units: Units, stated: StatedLimits, carrier: str, row: LimitRow, measure: Measure) -> LimitRow:
    factor = units.in_unit(measure.unit, Field("", stated.cells, shortened(stated.text, 40)))
    source, destination = draft.site_called(SOURCES, row.source), draft.site_called(DESTINATIONS, row.destination)
    row = row._replace(
        source=source, destination=destination, carrier=carrier, period=EACH * _is_for_each(draft, measure)
    )
    what = "volume" if row.measure == LOAD else row.measure
    name = " ".join(
        filter(
            None,
            [
                carrier,
                "minimum" * bool(row.least),
                what,
                source and f"from {source}",
                destination and f"to {destination}",
            ],
        )
    )
    return row._replace(name=name[0].upper() + name[1:], least=times(row.least, factor), most=times(row.most, factor))


def _is_for_each(draft: Draft, measure: Measure) -> bool:
    return draft.tables.has_periods and bool(measure.period) and measure.period == draft.mapping.horizon.span


def _ask(draft: Draft, stated: StatedLimits, rows: list[LimitRow]) -> str:
    limits = "; ".join(sentence(row, draft.tables) for row in rows)
    said = shortened(stated.text).removesuffix(".")
    usual = {"", draft.mapping.horizon.span} if draft.tables.has_periods else {"", "week", draft.tables.demand_period}
    periods = {measure.period for _, measure in stated.rows} - usual
    whole = f" It would hold for this whole plan, and not for each {periods.pop()}." if periods else ""
    text = f'Keep to this limit? {limits}.{whole} {stated.cells.place(0)} says "{said}".'
    options = {KEEP: "Yes, add it to Limits", IGNORE: "No, plan without it"}
    return draft.inquiry.ask(
        stated.key, text, stated.cells, options, default=KEEP * (draft.inquiry.answers.get(ALL_NOTES) == KEEP)
    )


def _put(draft: Draft, stated: StatedLimits, rows: list[LimitRow]) -> None:
    def scope(row: LimitRow) -> tuple[object, ...]:
        return *map(name_key, (*row[1:7], row.period)), bool(row.least), bool(row.most)

    limits = list(draft.tables.limits)
    for row in rows:
        at = next((at for at, each in enumerate(limits) if scope(each) == scope(row)), len(limits))
        limits[at : at + 1] = [row._replace(name=limits[at].name) if limits[at:] else row]
        draft.cell_origins[LIMITS, at, -1] = stated.cells.place(0)
    draft.put_values(limits=limits)
