"""Join a new forecast's periods to those of the open problem, whose opening position must keep its meaning."""

from collections.abc import Sequence

from sfctp_gui.files.mapping.horizon import Horizon, horizon_of
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.numbers import count_text
from sfctp_gui.text.shortening import listed


def join_horizons(inquiry: Inquiry, into: Tables, known: Horizon, found: Horizon) -> Horizon:
    """The file's periods replace the problem's, and those that both have keep the problem's names."""
    both = horizon_of(found.names, known.names)
    if both.strays or len({both.called[name] for name in found.names}) < len(found.names):
        # They are of another kind, such as months after weeks.
        both = found
    called = {text: both.called.get(name, name) for text, name in found.called.items()}
    new = [both.called.get(name, name) for name in found.names]
    order = both.names if set(known.names) <= set(both.names) else ()
    new = _without_past(inquiry, into, new, order, known.names[0])
    lacking = [name for name in known.names if name not in new]
    at_stake = _at_stake(into, lacking, moves_start=known.names[0] in lacking)
    if at_stake and _keeps(inquiry, lacking, at_stake, can_keep=bool(order)):
        places = [order.index(name) for name in (*new, *lacking)]
        new = list(order[min(places) : max(places) + 1])
    whole = horizon_of([], new)
    return (whole if list(whole.names) == new else found._replace(starts=()))._replace(names=tuple(new), called=called)


def _without_past(inquiry: Inquiry, into: Tables, new: list[str], order: Sequence[str], first: str) -> list[str]:
    """Periods before the open problem's `first` are asked about. `order` has those of both, if they fit together."""
    before = order[: order.index(first)] if order else ()
    past = [name for name in new if name in before]
    is_skipped = past and past != new and _has_position(into) and _skips(inquiry, past, first)
    return new[len(past) :] if is_skipped else new


def _has_position(into: Tables) -> bool:
    return bool(into.on_the_way) or _has_opening_stock(into)


def _has_opening_stock(into: Tables) -> bool:
    return any(row.opening.strip("0.") for row in into.stock)


def _skips(inquiry: Inquiry, past: list[str], first: str) -> bool:
    text = f"This problem's opening position is for {first}, but the file also has {listed(past, 3)}. Is that past?"
    options = {"skip": f"Yes, begin with {first}", "use": f"No, the opening stock is there before {past[0]}"}
    return inquiry.ask("past-periods", text, options=options) != "use"


def _at_stake(into: Tables, lacking: list[str], moves_start: bool) -> list[str]:
    keys = set(map(name_key, lacking))
    arriving, booked = (sum(name_key(row.period) in keys for row in rows) for rows in (into.on_the_way, into.overrules))
    return [
        *["the opening stock"] * (moves_start and _has_opening_stock(into)),
        *[f"{count_text(arriving, 'load')} on the way"] * bool(arriving),
        *[count_text(booked, "overrule")] * bool(booked),
    ]


def _keeps(inquiry: Inquiry, lacking: list[str], at_stake: list[str], can_keep: bool) -> bool:
    names = listed(lacking, 3)
    text = (
        f"The file has nothing for {names}, for which this problem has {' and '.join(at_stake)}. What should be done?"
    )
    options = {"keep": f"Keep {names}, with the last forecast"} if can_keep else {}
    answer = inquiry.ask("other-periods", text, options=options | {"drop": f"Drop {names}, and say so"})
    if answer == "drop":
        lost = [each for each in at_stake if each != "the opening stock"]
        if lost:
            inquiry.leave_out(f"With {names}, the new forecast dropped {' and '.join(lost)}.")
        if len(lost) < len(at_stake):
            inquiry.leave_out(f"The opening stock is still that before {lacking[0]}, which is no longer planned.")
    return can_keep and answer != "drop"
