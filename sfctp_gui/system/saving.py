"""Write a file so that it stays its owner's, and a failure at any moment leaves the old content whole."""

import errno
import glob
import itertools
import os
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeVar

import psutil

from sfctp_gui.system import windows
from sfctp_gui.system.ownership import take_after

# Long enough for a virus scanner or OneDrive to let go, and short enough to wait for when Excel never will.
RETRY_SECONDS = (0.05, 0.1, 0.2, 0.4, 0.75)
BACKUP_WORDS = "before saving"
ON_WINDOWS = sys.platform == "win32"
Value = TypeVar("Value")


class NotPutBack(OSError):
    """A save failed part way, and so did undoing it. The old content is in `backup`."""

    def __init__(self, backup: Path) -> None:
        super().__init__(f"The old content is in {backup}")
        self.backup = backup


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a draft beside `path`, and put it in place once it is written and on disk."""
    path = Path(os.path.realpath(path))
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "read-only", str(path))
    remove_drafts(path)
    draft = _draft_of(path)
    try:
        yield draft
        with _patiently(lambda: draft.open("rb+")) as file:
            os.fsync(file.fileno())
        if not path.is_file():
            _patiently(lambda: os.replace(draft, path))
        elif not (take_after(draft, path) and path.stat().st_nlink <= 1 and _swap(draft, path)):
            _write_over(draft, path)
    finally:
        _remove(draft)


def _draft_of(path: Path, purpose: str = "") -> Path:
    return path.with_name(f".{path.name}{purpose}.{os.getpid()}.draft")


def _backup_of(path: Path) -> Path:
    """A name that the planner sees and can open. One left by an earlier crash may be the only good copy."""
    numbers = itertools.chain([""], (f" {number}" for number in itertools.count(2)))
    names = (path.with_stem(f"{path.stem} ({BACKUP_WORDS}{number})") for number in numbers)
    return next(name for name in names if not os.path.lexists(name))


def _patiently(act: Callable[[], Value]) -> Value:
    for seconds in RETRY_SECONDS:
        try:
            return act()
        except OSError as error:
            if not _is_blocked(error):
                raise
        time.sleep(seconds)
    return act()


def _is_blocked(error: OSError) -> bool:
    return isinstance(error, PermissionError) or error.errno == errno.EBUSY


def _remove(path: Path) -> None:
    with suppress(OSError):
        if path.exists():
            _patiently(path.unlink)


def _swap(draft: Path, path: Path) -> bool:
    """False if the file's permissions cannot be carried over that way."""
    if ON_WINDOWS:
        return _patiently(lambda: _swap_on_windows(draft, path))
    _patiently(lambda: os.replace(draft, path))
    return True


def _swap_on_windows(draft: Path, path: Path) -> bool:
    backup = _backup_of(path)
    code = windows.replace_file(path, draft, backup)
    if not code:
        _remove(backup)
    elif backup.exists():
        # It moved the old file away, and then could not move the new one in.
        try:
            _patiently(lambda: os.replace(backup, path))
        except OSError as error:
            raise NotPutBack(backup) from error
    if code in windows.IN_USE:
        raise PermissionError(errno.EACCES, "in use", str(path))
    return not code


def _write_over(draft: Path, path: Path) -> None:
    """Keeps the very same file, and so its owner and its links. Meanwhile the old content lies beside it."""
    with _patiently(lambda: path.open("rb+", buffering=0)) as file:
        backup = _back_up(file, path)
        try:
            _pour(draft, file)
        except BaseException:
            try:
                _pour(backup, file)
            except OSError as error:
                raise NotPutBack(backup) from error
            _remove(backup)
            raise
    _remove(backup)


def _back_up(file: BinaryIO, path: Path) -> Path:
    """It gets its name only once it is whole."""
    draft, backup = _draft_of(path, ".old"), _backup_of(path)
    try:
        with draft.open("wb") as copy:
            take_after(draft, path)
            shutil.copyfileobj(file, copy)
            copy.flush()
            os.fsync(copy.fileno())
        _patiently(lambda: os.replace(draft, backup))
    finally:
        _remove(draft)
    return backup


def _pour(source: Path, file: BinaryIO) -> None:
    """Cuts the file only afterwards, so that a full disk still has room to put the old content back."""
    rest = memoryview(_patiently(source.read_bytes))
    file.seek(0)
    while rest:
        rest = rest[file.write(rest) :]
    file.truncate()
    os.fsync(file.fileno())


def remove_drafts(path: Path) -> None:
    """Clear what writers of `path` left behind when they were killed."""
    with suppress(OSError):
        for draft in path.parent.glob(f".{glob.escape(path.name)}.*.draft"):
            owner = draft.suffixes[-2][1:]
            if owner.isdigit() and not psutil.pid_exists(int(owner)):
                draft.unlink()


def why_not_saved(path: Path, error: OSError) -> str:
    """A message for the planner, which also says what became of the old file."""
    if isinstance(error, NotPutBack):
        return f'{path.name} could not be saved, and may be damaged. What it held is in "{error.backup.name}".'
    return f"{path.name} could not be saved. {_cause(error)} Nothing was changed."


def _cause(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "The disk is full. Free some space, or choose another drive."
    if _is_blocked(error) or error.errno == errno.EROFS:
        return (
            "It is open in Excel, or it or its folder is read-only. Close it there, or choose another name or folder."
        )
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "Its folder does not exist."
    return f"{error.strerror or error}."


def why_not_writable(path: Path) -> str:
    """What is sure to stop a save, found before any work is spent on it."""
    try:
        folder = Path(os.path.realpath(path)).parent
        if not folder.is_dir():
            return "Its folder does not exist."
        if path.is_dir():
            return "It is a folder."
        if path.is_file():
            # Windows tells only by this whether Excel has it open.
            path.open("rb+").close()
        draft = _draft_of(folder / path.name)
        draft.touch()
        _remove(draft)
    except OSError as error:
        return _cause(error)
    return ""


def is_among(path: Path, others: Iterable[Path]) -> bool:
    """By the file itself, as a link or another spelling may lead to it."""

    def is_same(other: Path) -> bool:
        with suppress(OSError):
            return path.samefile(other)
        return False

    return any(map(is_same, others))
