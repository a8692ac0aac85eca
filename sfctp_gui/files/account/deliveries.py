"""A year's demand is no shipment, and a tariff for shipments gives it far too low a price: ask how often it goes."""

from fractions import Fraction

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.cells import Cells
from sfctp_gui.files.mapping.delivery_words import IN_A_YEAR, USUAL, times_a_year, whole_count
from sfctp_gui.files.mapping.doubts import DOUBTS
from sfctp_gui.files.mapping.measure import SHIPMENT, Measure
from sfctp_gui.files.mapping.model import PRICE_TABLES, Field
from sfctp_gui.files.mapping.spans import MEAN_DAYS_IN
from sfctp_gui.files.measures.units import Units
from sfctp_gui.inputs.card import Card
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.history import dates_of, past_loads
from sfctp_gui.inputs.lanes import rows_by_lane
from sfctp_gui.inputs.left_out import depends_on_size, has_slabs_or_minimums
from sfctp_gui.inputs.size import sources_on_cards
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS, LANES, column_at
from sfctp_gui.inputs.tables import LONG_PERIODS, Tables, name_key
from sfctp_gui.text.numbers import count_text, is_number, is_whole_number
from sfctp_gui.text.shortening import listed

_TOTALS = DOUBTS["totals"].answers


def settle_deliveries(draft: Draft, units: Units, before: Tables) -> None:
    """Record the demands' period, and ask how often sites are served where the prices depend on it."""
    if "demand_period" in draft.said and "deliveries" not in draft.inquiry.answers:
        return
    demands = draft.mapping.fields_for(["destinations"], "demand")
    if demands and not draft.past_loads and "demand_period" not in draft.said:
        _take_period(draft, units, before)
    prices = [each.measure for table in draft.mapping.tables_for(*PRICE_TABLES, "slabs") for each in table.fields]
    if demands or prices or draft.past_loads:
        _settle_destinations(draft, prices, next(iter(demands), None))
    if not draft.is_own and (demands or prices or draft.past_loads or draft.mapping.tables_for("depots")):
        _settle_depots(draft, any(each.per == SHIPMENT for each in prices))


def _take_period(draft: Draft, units: Units, before: Tables) -> None:
    tables = draft.mapping.tables_for("destinations")
    fields = ((table, each) for table in tables for each in table.fields_for("demand"))
    stated = {measure.period for each in fields for measure in units.groups(*each)} | {
        draft.inquiry.answers.get("period")
    }
    period = units.period if units.period in stated else ""
    if not period and (before.has_deliveries or before.history):
        return
    if (
        before.has_deliveries
        and period != before.demand_period
        and not any("deliveries" in each.roles for each in tables)
    ):
        draft.inquiry.note(f"The demands are now for a {period}, so the old numbers of deliveries were removed.")
        for kind in (DESTINATIONS, DEPOTS):
            _fill(draft, kind, list(range(len(draft.tables.sites(kind)))), "")
    draft.put_values(demand_period=period if period in LONG_PERIODS else "")


def _settle_destinations(draft: Draft, prices: list[Measure], demands: Field | None) -> None:
    tables, answers, period = draft.tables, draft.inquiry.answers, draft.tables.demand_period
    rows = enumerate(tables.destinations)
    lacking = [at for at, row in rows if not row.deliveries and name_key(row.name) not in past_loads(tables)]
    needy = [at for at in lacking if tables.destinations[at].demand != "0"]
    is_due = (period or draft.past_loads) and depends_on_size(tables) and (needy or not tables.destinations)
    if not is_due and not (needy and "deliveries" in answers):
        return
    is_study = len(lacking) < len(tables.destinations)
    if not is_study and "deliveries" not in answers and _are_for_period(tables, prices):
        draft.put_values(demand_period="")
        return
    answer = _ask_about_destinations(draft, demands, needy, is_study)
    if answer == "by-period" and not is_study:
        draft.put_values(demand_period="")
    elif answer not in ("", *_TOTALS):
        _fill(draft, DESTINATIONS, lacking, answer)


def _ask_about_destinations(draft: Draft, demands: Field | None, needy: list[int], is_study: bool) -> str:
    """A number of deliveries, or one of `_TOTALS`. In a study the others have theirs, so the `needy` are named."""
    tables, answers = draft.tables, draft.inquiry.answers
    subject = f'{demands.place}: "{demands.title}" is' if demands else "The demands are"
    names = listed([tables.destinations[at].name for at in needy], 3)
    whom = f"{'are' if needy[1:] else 'is'} {names}" if is_study else "is each destination"
    cause = f"{subject} for a {tables.demand_period or 'long time'}, but the prices depend on the size of a shipment."
    text, cells = f"{cause} How often {whom} served?", demands.cells if demands else None
    if "totals" in answers and "deliveries" not in answers:
        return draft.inquiry.ask("totals", text, cells)
    return _ask(draft, "deliveries", text, cells, _TOTALS)


def _are_for_period(tables: Tables, prices: list[Measure]) -> bool:
    """A lane's one fixed cost is for the whole period, as in the textbooks, and so are slabs that say so."""
    has_slabs = tables.cards or has_slabs_or_minimums(tables)
    is_said = any(each.period == tables.demand_period for each in prices)
    return not any(each.per == SHIPMENT for each in prices) and (is_said or not has_slabs)


def _settle_depots(draft: Draft, are_per_shipment: bool) -> None:
    tables = draft.tables
    is_study = tables.history or any(row.deliveries for row in tables.destinations)
    lacking = [at for at, row in enumerate(tables.depots) if not row.deliveries]
    if "depot-deliveries" not in draft.inquiry.answers:
        is_long = tables.demand_period or draft.past_loads
        lacking = [at for at in lacking if is_study and is_long and _is_supplied_by_size(tables, at, are_per_shipment)]
    if lacking:
        names = listed([tables.depots[at].name for at in lacking], 3)
        text = f"The prices into {names} depend on the size of a shipment. How often is a depot supplied?"
        if answer := _ask(draft, "depot-deliveries", text, None, {}):
            _fill(draft, DEPOTS, lacking, answer)


def _is_supplied_by_size(tables: Tables, depot: int, are_per_shipment: bool) -> bool:
    """Whether a lane from a source has slabs, a minimum or a charge for each shipment: its own, or a card's."""
    end, listed_lanes = len(tables.destinations) + depot, rows_by_lane(tables, LANES)
    on_cards = _sources_priced_by_size(tables, depot)
    for start in range(len(tables.sources)):
        rows = [tables.lanes[at] for at in listed_lanes.get((start, end), ())]
        charges = [grid[start][end] for grid in tables.fixed_costs if grid[start][end].strip("0.")]
        if any(row.minimum or row.upper or row.start.strip("0.") for row in rows) or charges[1:]:
            return True
        if are_per_shipment and (charges or any(row.fixed.strip("0.") for row in rows)):
            return True
        if start in on_cards and not (tables.unit_costs[start][end] or any(row.is_slab for row in rows)):
            return True
    return False


def _sources_priced_by_size(tables: Tables, depot: int) -> set[int]:
    """Those on a card that goes by the size of a shipment, and that may reach this depot."""
    site = tables.depots[depot]
    cards = [card for card in tables.cards if _goes_by_size(card)]
    cards = [card for card in cards if site.zone or site.postcode or not card.fields_in_use & {"zone", "postcodes"}]
    return set(sources_on_cards(tables.with_values(cards=tuple(cards)))) if cards else set()


def _goes_by_size(card: Card) -> bool:
    return card.has_breaks or bool(card.fields_in_use & {"minimum", "fixed", "fixed_per_km"})


def _ask(draft: Draft, key: str, text: str, cells: Cells | None, others: dict[str, str]) -> str:
    """The number of deliveries, or one of the `others`."""
    inquiry, years = draft.inquiry, _years(draft.tables)
    counts = {word: whole_count(IN_A_YEAR[span] * years) for word, span in USUAL.items() if years}
    options = {word: f"{word.capitalize()}: {count_text(int(count), 'shipment')}" for word, count in counts.items()}
    answer = inquiry.ask(key, text, cells, options | others, takes_any=True)
    if answer in ("", *others) or (is_whole_number(answer) and int(answer)):
        return answer
    if not is_number(answer) and (count := times_a_year(answer)) and years:
        return whole_count(count * years)
    cause = "Give a whole number from 1" + (", or words such as weekly" if years else ": the demands name no period")
    inquiry.refuse("", f'"{answer}" is no number of deliveries. {cause}.')
    return ""


def _years(tables: Tables) -> Fraction:
    """How many the plan covers; 0 if that is not known."""
    if tables.demand_period in IN_A_YEAR:
        return Fraction(1, IN_A_YEAR[tables.demand_period])
    dates = dates_of(tables)
    return ((dates[1] - dates[0]).days + 1) / MEAN_DAYS_IN["year"] if dates else Fraction(0)


def _fill(draft: Draft, kind: str, rows: list[int], count: str) -> None:
    draft.tables = set_cells(draft.tables, kind, {(at, column_at(kind, "deliveries")): count for at in rows})
