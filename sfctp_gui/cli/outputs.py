"""Check each file that a command will write before any time is spent on it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sfctp_gui.system.saving import is_among, why_not_writable
from sfctp_gui.text.errors import InputError, PlannerError


def check_output(flag: str, path: Path | None, suffixes: tuple[str, ...], read: Iterable[Path] = ()) -> None:
    """Raise InputError if the file has the wrong ending, cannot be written, or is among those `read`."""
    if path is None:
        return
    if suffixes and path.suffix.lower() not in suffixes:
        cause = f"The name must end in {' or '.join(suffixes)}."
    elif is_among(path, read):
        cause = "This file is an input, and would be lost. Choose another name, or pass --overwrite to replace it."
    else:
        cause = why_not_writable(path)
    if cause:
        raise InputError(f"{flag} {path}: {cause}".strip())


@contextmanager
def as_bad_output() -> Iterator[None]:
    """A file that cannot be written has the exit code of a bad argument."""
    try:
        yield
    except PlannerError as error:
        raise error if isinstance(error, InputError) else InputError(str(error)) from None
