"""What a plan for several periods needs to know, and a planner's file seldom says."""

from collections import defaultdict
from decimal import ROUND_HALF_UP, Decimal

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.doubts import IGNORE
from sfctp_gui.files.mapping.horizon import DAYS_IN
from sfctp_gui.files.mapping.model import PRICE_LISTS, SITE_LISTS
from sfctp_gui.files.mapping.role_names import HOLDING, STOCK_ROLE
from sfctp_gui.inputs.lanes import rows_by_lane
from sfctp_gui.inputs.matrix import filled_cells
from sfctp_gui.inputs.rows import StockRow
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS, LANES, SOURCES
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, count_text, is_number, quantity_text
from sfctp_gui.text.shortening import listed

_UNMET = {"most": "No price: deliver as much as possible", "no": "Every demand must be met"}
_KEEPING = {
    True: "Every site may keep what it has for a later period, at no cost. Stock has a row for each.",
    False: "The file gives no stock, so each period's demand must arrive in that period.",
}


def offer_to_keep_stock(draft: Draft, before: Tables) -> None:
    """Give a row of Stock to each site that may keep goods, before the file's own stock is read.

    Surpluses, such as empty boxes, stay where they are until they are moved.
    """
    mapping, tables, is_answered = draft.mapping, draft.tables, "keep-stock" in draft.inquiry.answers
    if not (mapping.lists_periods and tables.has_periods):
        return
    is_signed = any(table.is_signed for table in mapping.tables)
    is_placed = any("name" in table.roles for table in mapping.tables_for(STOCK_ROLE))
    if before.has_periods and not is_answered:
        new = [name for name in tables.names(DEPOTS) if name_key(name) not in before.positions(DEPOTS)]
        keepers = new if is_signed and before.stock else []
    elif is_signed or not is_placed or is_answered:
        keepers = _ask_who_keeps(draft, is_signed, is_placed)
    else:
        return
    have = {name_key(row.site) for row in tables.stock}
    draft.put_values(stock=[*tables.stock, *(StockRow(name) for name in keepers if name_key(name) not in have)])


def _ask_who_keeps(draft: Draft, is_signed: bool, is_placed: bool) -> list[str]:
    """`is_placed`: the file's stock names its sites. A holding cost for no site leaves the question no default."""
    tables, stated = draft.tables, draft.mapping.tables_for(STOCK_ROLE)
    has_costs = not is_placed and any(HOLDING in table.roles for table in stated)
    text = "Which sites may keep goods from one period to the next, so that they can be sent early or late?"
    answer = draft.inquiry.ask("keep-stock", text, default="all" if is_signed else "" if has_costs else "none")
    if "keep-stock" not in draft.inquiry.answers and not stated:
        draft.inquiry.note(_KEEPING[is_signed])
    kinds = {"all": (SOURCES, DEPOTS, DESTINATIONS), "destinations": (DESTINATIONS,)}.get(answer, ())
    both = tables.positions(SOURCES).keys() & tables.positions(DESTINATIONS).keys()
    return [name for kind in kinds for name in tables.names(kind) if name_key(name) not in both]


def note_supplies(draft: Draft, before: Tables) -> None:
    """Warn where the supplies end before the demands do, or now hold in each of the file's periods."""
    tables = draft.tables
    is_first = tables.has_periods and not before.has_periods and not draft.mapping.tables_for("sources")
    if is_first and (before.supplies or any(row.supply for row in before.sources)):
        draft.inquiry.note("The file gives no supplies, so the problem's now hold in each period.")
    supplied, needed = ({row.period for row in rows} for rows in (tables.supplies, tables.demands))
    idle = [row.name for row in tables.periods if row.name in needed - supplied]
    if idle and supplied and "" not in supplied and draft.mapping.by_line(*SITE_LISTS):
        draft.inquiry.note(f"There are demands and no supplies in {listed(idle, 4)}.")


def settle_period_days(draft: Draft, before: Tables) -> None:
    """Set Days in a period, or ask for it, if this file brings the periods or the first days on the way."""
    tables, horizon, answers = draft.tables, draft.mapping.horizon, draft.inquiry.answers
    fields = [
        each
        for table in draft.mapping.tables_for(*PRICE_LISTS)
        if not table.is_own
        for each in table.fields_for("days")
    ]
    are_others = draft.mapping.lists_periods and set(before.periods).isdisjoint(tables.periods)
    is_new = are_others or (fields and not _has_days(before))
    if not (horizon.names[1:] and _has_days(tables) and (is_new or "period-days" in answers)):
        return
    if "period_days" in draft.said and "period-days" not in answers:
        return
    if horizon.days and "period-days" not in answers:
        answer = str(horizon.days)
        draft.inquiry.note(
            f"A period is {count_text(horizon.days, 'day')} long. Days on the way are rounded to whole periods."
        )
    else:
        text = f"The lanes take days, and no name says how long a period is. How many days has {horizon.names[0]}?"
        options = {str(days): f"{days}: a {span}" for span, days in DAYS_IN.items()}
        options[IGNORE] = "Goods arrive in the period they leave"
        answer = draft.inquiry.ask("period-days", text, fields[0].cells if fields else None, options, takes_any=True)
    if answer == IGNORE:
        draft.inquiry.leave_out("The days on the way are not planned: goods arrive in the period in which they leave.")
    draft.put_values(period_days="" if answer == IGNORE else answer)


def _has_days(tables: Tables) -> bool:
    return any(row.days for row in tables.lanes) or any("days" in card.fields_in_use for card in tables.cards)


def question_shortage(draft: Draft) -> None:
    """Ask what a shortage costs if a demand cannot be met in time. It is then covered otherwise, as by leasing."""
    tables, mapping = draft.tables, draft.mapping
    is_priced = tables.shortage or any("shortage-cost" in table.roles for table in mapping.tables)
    if is_priced or not mapping.lists_periods:
        return
    cause = _too_early(tables) or (any(table.is_signed for table in mapping.tables) and _too_little(tables))
    if not cause and "unmet" not in draft.inquiry.answers:
        return
    text = f"{cause or ''} What does each unit cost that is not delivered?".strip()
    answer = draft.inquiry.ask("unmet", text, options=_UNMET, takes_any=True)
    if answer not in ("", "no"):
        draft.put_values(shortage="allowed", shortage_cost="" if answer == "most" else answer)


def _number(text: str, default: Decimal = ZERO) -> Decimal:
    return Decimal(text) if is_number(text) else default


def _lags(tables: Tables) -> dict[str, int]:
    """By the key of each site, the fewest periods in which a lane reaches it."""
    if not _number(tables.period_days) or tables.cards or tables.product_rates:
        return {}
    days = {lane: ZERO for lane, _ in filled_cells(tables.unit_costs)}
    for lane, rows in rows_by_lane(tables, LANES).items():
        days[lane] = min((_number(tables.lanes[at].days) for at in rows if tables.lanes[at].days), default=ZERO)
    ends, lags = tables.side_names(DESTINATIONS), dict[str, int]()
    for (_, end), each in days.items():
        lag, key = int((each / Decimal(tables.period_days)).to_integral_value(ROUND_HALF_UP)), name_key(ends[end])
        lags[key] = min(lag, lags.get(key, lag))
    return lags


def _too_early(tables: Tables) -> str:
    lags, order = _lags(tables), {row.name: at for at, row in enumerate(tables.periods)}
    left: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    had = [
        *((row.site, row.product, "", _number(row.opening)) for row in tables.stock),
        *((row.site, row.product, row.period, _number(row.quantity)) for row in tables.on_the_way),
        *(
            (row.source, row.product, row.period, _number(row.supply, NO_LIMIT))
            for row in tables.supplies
            if name_key(row.source) in tables.positions(DEPOTS)
        ),
    ]
    for site, product, period, quantity in had:
        left[name_key(site), product] += quantity if order.get(period, 0) < lags.get(name_key(site), 0) else ZERO
    for row in tables.demands if any(lags.values()) else ():
        if order.get(row.period, 0) < lags.get(key := name_key(row.destination), 0):
            left[key, row.product] -= _number(row.demand)
            if left[key, row.product] + (left[key, ""] if row.product else ZERO) < 0:
                what = " of ".join(filter(None, [row.demand, row.product]))
                when = row.period or tables.periods[0].name
                return f"{row.destination} needs {what} in {when}, before anything can arrive there."
    return ""


def _too_little(tables: Tables) -> str:
    needed: dict[str, Decimal] = defaultdict(Decimal)
    for row in tables.demands:
        needed[row.product] += _number(row.demand)
    for product, total in needed.items():
        given = [
            *(_number(row.supply, NO_LIMIT) for row in tables.supplies if row.product in ("", product)),
            *(_number(row.opening) for row in tables.stock if row.product in ("", product)),
            *(_number(row.quantity) for row in tables.on_the_way if row.product in ("", product)),
        ]
        if total > sum(given):
            lacking = quantity_text(total - sum(given))
            return f"The deficits{product and f' of {product}'} exceed the surpluses by {lacking}."
    return ""
