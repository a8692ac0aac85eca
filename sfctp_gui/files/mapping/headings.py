"""What a heading or a title proposes for a column or a matrix."""

import re

from sfctp_gui.files.mapping.measure import Measure, read_measure
from sfctp_gui.files.mapping.model import PRICE_MATRICES
from sfctp_gui.files.mapping.role_names import SLAB_PRICE, SLAB_ROLE_OF_MATRIX
from sfctp_gui.files.mapping.vocabulary import (
    amount_named,
    column_role,
    is_distance,
    slab_number,
    speaks_of_amounts,
    speaks_of_capacity,
    speaks_of_co2,
    speaks_of_loads,
    speaks_of_money,
    title_role,
)
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.slab_reader import split_heading
from sfctp_gui.inputs.card import KM_IN

FURTHER = r"\b(additional|further|extra|excess|subsequent|thereafter|add l|weitere\w*)\b"


def matrix_role(titles: tuple[str, ...]) -> str:
    """The role that the first telling title gives a matrix, or an empty text."""
    for title in titles:
        if is_distance(title):
            return "distances"
        if speaks_of_capacity(title) and not speaks_of_money(title) and not speaks_of_loads(title):
            return "capacities"
        if (role := title_role(title)) in (*PRICE_MATRICES, "baseline"):
            return "unit-costs" if role == "baseline" and says(r"\bcosts?\b", title) else role
    return ""


def header_role(header: str, group: str = "") -> str:
    """A column's role by its heading, which may be a slab. `group` is the heading above it, in a two-row header."""
    if speaks_of_co2(f"{group} {header}"):
        return ""
    words, heading = split_heading(header)
    if heading or (slab_number(header) and not column_role(header) and not re.search(r"\d ?['’]", header)):
        said = title_role(words) or title_role(group) or title_role(header if not heading else "")
        return SLAB_ROLE_OF_MATRIX.get(said, SLAB_PRICE)
    return (group and column_role(f"{group} {header}")) or column_role(header)


def clauses(text: str) -> list[str]:
    """The parts of a title that may each speak of other figures, as in `Rates in EUR; demand in tonnes`."""
    return re.split(r"[;.,] (?!\d{3})|;| and (?=\w+ (?:in|are|is) )", re.sub(r"\b(Rs|No)\.", r"\1", text))


def money_measure(text: str) -> Measure:
    """What a title says of prices."""
    measure = Measure()
    # "All-units" says how rates apply, and names no unit.
    for clause in clauses(re.sub(r"(?i)\ball-units\b", "", text)):
        said = read_measure(split_heading(clause)[0])
        if speaks_of_money(clause) or said.currency or (said.basis and not speaks_of_amounts(clause)):
            measure = measure.completed_by(said._replace(unit=read_measure(clause).unit, period=""))
    return measure


def amount_measure(text: str, role: str = "", alone: bool = False) -> Measure:
    """What a title says of amounts. `alone`: its table holds no prices that it could mean instead."""
    measure = Measure()
    for clause in clauses(text):
        said = read_measure(clause)
        is_other = role in ("supply", "demand") and amount_named(clause) not in ("", role)
        if not (speaks_of_money(clause) or said.currency or is_other) and (
            speaks_of_amounts(clause) or (alone and not said.basis)
        ):
            measure = measure.completed_by(Measure(said.scale, "" if said.unit in KM_IN else said.unit, said.period))
    return measure
