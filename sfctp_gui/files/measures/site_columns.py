"""The columns of a list of sites that give their own costs, their status and single sourcing."""

from sfctp_gui.files.mapping.cell_marks import choice_meant
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import USED_ROLES
from sfctp_gui.files.mapping.vocabulary import site_column_role
from sfctp_gui.inputs.rows import CLOSED, OPEN

# What the planner may have called them, in the words for a lane's prices.
_AS_ANSWERED = {"rate": "cost-per-unit", "fixed-charge": "fixed-cost"}


def with_site_columns(book: Book, inquiry: Inquiry, table: MappedTable) -> MappedTable:
    """The list with the roles that its headings have beside sites, where they differ from those on lanes."""
    roles = {}
    for field in table.fields:
        role = _AS_ANSWERED.get(field.role, "") if field.is_chosen else site_column_role(field.label)
        if not field.role and not field.is_chosen and {OPEN} <= field.keys(book) <= {OPEN, CLOSED}:
            role = "site-status"
        is_status = role == "site-status" and not table.is_own
        if role in USED_ROLES[table.role] and not (is_status and _switches_rows(book, field, inquiry)):
            roles[field] = role
    return table.with_roles(roles) if roles else table


def _switches_rows(book: Book, field: Field, inquiry: Inquiry) -> bool:
    """Words such as active and expired say whether a row counts, which is asked about as on any list."""
    states = {choice_meant((OPEN, CLOSED), text) for text in field.texts(book)} - {""}
    return inquiry.is_screened(field) or (OPEN not in states and bool(states - {CLOSED}))
