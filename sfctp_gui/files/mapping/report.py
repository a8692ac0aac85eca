"""What a reading tells the planner without asking: bad cells, notes and what it leaves out."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sfctp_gui.files.mapping.cells import Place
from sfctp_gui.files.mapping.model import MappedTable
from sfctp_gui.text.shortening import listed, shortened


class BadCell(NamedTuple):
    """`kept`: the cell is in the tables as it was written, where it stays marked until it is mended.

    `flag` is a way out on the command line. The window shows only the `words`.
    """

    place: Place | str
    cause: str
    kept: bool = False
    flag: str = ""

    @property
    def words(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause

    def __str__(self) -> str:
        return f"{self.words} Pass {self.flag}." if self.flag else self.words


class Omission(NamedTuple):
    """Something that the file says and the tables cannot. It is `of` a table, or of the sheet with that name."""

    text: str
    of: MappedTable | str = ""


@dataclass(kw_only=True)
class Report:
    """What the planner is told. `refuse` stops the import, and `note` only warns."""

    bad_cells: list[BadCell] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    omissions: list[Omission] = field(default_factory=list)

    def refuse(self, place: Place | str, cause: str, flag: str = "") -> None:
        self.bad_cells.append(BadCell(place, cause, flag=flag))

    def note(self, text: str) -> None:
        self.notes.append(text)

    def leave_out(self, text: str, of: MappedTable | str = "") -> None:
        """Unlike a note, this stays with the tables, and stands beside the verdict of each of their plans."""
        self.omissions.append(Omission(text, of))


def quoted_list(names: Sequence[str], most: int = 6) -> str:
    """The first few names in quotation marks, and how many more there are."""
    return listed([f'"{shortened(name, 60)}"' for name in names], most)
