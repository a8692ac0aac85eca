"""A matrix whose names are not in its first column: before them stand the rows' numbers, or a word such as Kind."""

from dataclasses import replace

from sfctp_gui.files.mapping.headings import header_role
from sfctp_gui.files.mapping.vocabulary import dimension_named, is_status, speaks_of_money
from sfctp_gui.files.tidy.blocks import STRIDE, Block
from sfctp_gui.inputs.tables import name_key

_MOST_BEFORE = 3


def without_leading_columns(block: Block, sites: set[str]) -> Block:
    """The matrix from its column of names on, or else the block as it is."""
    for at in range(1, min(_MOST_BEFORE + 1, len(block.headers) - 2)) if block.rows and not block.is_turned else ():
        if not _says_nothing(block, at - 1, sites):
            break
        if _starts_matrix(block, at, sites):
            headers, groups = block.headers[at:], block.groups[at:]
            before = tuple(filter(None, block.headers[:at]))
            return replace(block, left=block.left + at, headers=headers, groups=groups, passed_over=before, _names={})
    return block


def _counts_rows(block: Block, at: int) -> bool:
    texts = [block.sheet.text(row, block.left + at) for row in block.rows[:STRIDE]]
    return any(texts == [str(each) for each in range(first, first + len(texts))] for first in (0, 1))


def _says_nothing(block: Block, at: int, sites: set[str]) -> bool:
    """A currency, a status or a product beside the names would change the prices."""
    label = block.label(at)
    if label and any(sign(label) for sign in (header_role, dimension_named, is_status, speaks_of_money)):
        return False
    return (not block.holds_numbers(at) or _counts_rows(block, at)) and sites.isdisjoint(block.names(at))


def _starts_matrix(block: Block, at: int, sites: set[str]) -> bool:
    """With sites across and down; or, after a program's numbers for its rows, with headings that are no list's."""
    across = block.headers[at + 1 :]
    if block.holds_numbers(at) or not block.is_key(at) or not all(across):
        return False
    if sites.issuperset(map(name_key, across)) and sites >= block.names(at):
        return True
    is_export = at == 1 and not block.headers[0] and _counts_rows(block, 0)
    is_of_lanes = block.headers[at].lower() in ("from", "to") and not any(map(header_role, across))
    return is_export and is_of_lanes and all(map(block.holds_numbers, range(at + 1, len(block.headers))))
