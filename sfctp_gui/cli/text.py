"""Tables and progress on a terminal."""

import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from sfctp_gui.analysis.listings import Listing, entry_text
from sfctp_gui.plans.result import Progress
from sfctp_gui.text.direction import isolated
from sfctp_gui.text.numbers import money_text
from sfctp_gui.text.shortening import shortened


def aligned(rows: Sequence[Sequence[str]], sides: str) -> str:
    """The rows as lines of padded columns. `sides` has a < or > for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            isolated(f"{text:{side}{width}}") for text, side, width in zip(row, sides, widths, strict=True)
        ).rstrip()
        for row in rows
    )


def show_status(line: str = "") -> None:
    """Rewrite one line of standard error, if that is a terminal. An empty line clears it."""
    if sys.stderr.isatty():
        print(f"\r{shortened(line, 78):78}\r", end="", file=sys.stderr, flush=True)


def show_progress(progress: Progress, subject: str = "") -> None:
    """Show the seconds, cost and bound on the status line, after `subject`."""
    cost, bound = ("-" if value is None else money_text(value) for value in (progress.total_cost, progress.lower_bound))
    show_status(f"{subject}{progress.seconds:6.1f} s   best {cost}   bound {bound}   (Ctrl+C stops)")


@contextmanager
def until_interrupted() -> Iterator[threading.Event]:
    """Ctrl+C is Stop, which keeps what has been found."""
    stop = threading.Event()
    before = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)
        show_status()


def listing_text(listing: Listing) -> str:
    """As aligned columns under their titles, without totals."""
    rows = [
        [entry_text(entry, column.kind) for entry, column in zip(row, listing.columns, strict=True)]
        for row in listing.rows
    ]
    sides = "".join("<" if column.kind == "text" else ">" for column in listing.columns)
    return aligned([[column.title for column in listing.columns], *rows], sides)
