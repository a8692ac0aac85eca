"""Among frames with the same names, tell the prices from the decisions and the workings."""

from itertools import permutations

from sfctp_gui.files.mapping.headings import matrix_role
from sfctp_gui.files.mapping.inquiry import Inquiry, chosen_role
from sfctp_gui.files.mapping.model import MATRIX_ROLES
from sfctp_gui.files.mapping.role_names import SKIP
from sfctp_gui.files.mapping.vocabulary import (
    slab_number,
    speaks_of_loads,
    speaks_of_money,
)
from sfctp_gui.files.slab_reader import split_heading
from sfctp_gui.files.tidy.frames import Frame, Margin
from sfctp_gui.files.tidy.margins import are_equal

Twins = list[Frame]
_Bodies = dict[Frame, list[float | None]]


def assign_twin_roles(twins: Twins, inquiry: Inquiry) -> None:
    """Give each frame the role that its numbers, its titles or the planner give it. Workings are skipped."""
    bodies = {frame: frame.numbers(frame.body) for frame in twins} if len(twins) > 1 else {}
    for frame in twins:
        frame.role = _role_by_numbers(frame, bodies, _role_by_titles(frame, twins))
    for rates, loads, other in permutations(twins[:8], 3):
        if loads.role == "baseline" and other.role != "baseline" and _is_product(bodies, rates, loads, other):
            other.role = SKIP
    for at, frame in enumerate(twins):
        if any(_is_copy(bodies, frame, other) for other in twins[:at]):
            frame.role = SKIP
        elif not frame.role and _must_hold_prices(twins, at):
            frame.role = "unit-costs"
    for frame in twins:
        chosen = chosen_role(inquiry.answers, frame.number, frame.sheet.name)
        frame.role = chosen if chosen in (*MATRIX_ROLES, "baseline", SKIP) else frame.role


def frame_of_prices(twins: Twins) -> Frame | None:
    """The first of unit costs, or else of distances."""
    return next((frame for role in ("unit-costs", "distances") for frame in twins if frame.role == role), None)


def is_for_a_slab(frame: Frame) -> bool:
    """Whether a title numbers a slab or gives its loads."""
    return any(slab_number(title) or split_heading(title)[1] for title in frame.titles)


def _must_hold_prices(twins: Twins, at: int) -> bool:
    """For a frame with no role: it is its sheet's first and has both margins, or no other can hold them."""
    frame = twins[at]
    whole = [each for each in twins if len({margin.is_column for margin in each.amounts}) == 2]
    if frame in whole and all(frame.sheet is not each.sheet for each in twins[:at]):
        return True
    return not frame_of_prices(twins) and not any(not each.role and each.sheet is not frame.sheet for each in whole)


def _role_by_titles(frame: Frame, twins: Twins) -> str:
    alone = sum(other.sheet is frame.sheet for other in twins) == 1
    titles = (*frame.titles, *[frame.sheet.name] * alone)
    # Capacity may stand over a tableau for the sake of its margin.
    roles = {title: matrix_role((title,)).replace("capacities", "") for title in titles}
    said = next((title for title in titles if speaks_of_loads(title) or speaks_of_money(title) or roles[title]), "")
    if speaks_of_loads(said) and len(twins) > 1:
        return "baseline"
    if not said and not frame.amounts and matrix_role(titles) == "capacities":
        return "capacities"
    # Away from the tableau, "Costs" may as well be those of whole shipments.
    is_beside = any(each.sheet is frame.sheet and each.amounts for each in twins)
    return roles.get(said) or ("unit-costs" if speaks_of_money(said) and is_beside else "")


def _role_by_numbers(frame: Frame, bodies: _Bodies, said: str) -> str:
    if any(";" in frame.sheet.text(row, frame.columns[0]) for row in frame.rows):
        return "fixed-costs"
    if bodies and not any(bodies[frame]) and said != "fixed-costs":
        return SKIP
    amounts = ((owner, each) for owner in bodies for each in owner.amounts)
    return "baseline" if any(_ships(frame, *each) for each in amounts) else said


def _is_product(bodies: _Bodies, rates: Frame, loads: Frame, costs: Frame) -> bool:
    pairs = zip(bodies[rates], bodies[loads], strict=False)
    return are_equal([(rate or 0) * (load or 0) for rate, load in pairs], bodies[costs])


def _is_copy(bodies: _Bodies, frame: Frame, other: Frame) -> bool:
    is_alike = frame.role in ("", other.role) and frame.role != "fixed-costs"
    return is_alike and bodies[frame] == bodies[other] and _same_margins(frame, other)


def _same_margins(frame: Frame, other: Frame) -> bool:
    def amounts(each: Frame) -> list[list[float | None]]:
        return [each.numbers(margin.cells) for margin in each.amounts]

    return not is_for_a_slab(frame) and (not amounts(frame) or amounts(frame) == amounts(other))


def _ships(frame: Frame, owner: Frame, margin: Margin) -> bool:
    """Whether the frame's body adds up to a margin, as decisions do."""
    down = margin.is_column
    return (
        frame.keys(down) == owner.keys(down)
        and any(owner.numbers(margin.cells))
        and are_equal(frame.sums(down), owner.numbers(margin.cells))
    )
