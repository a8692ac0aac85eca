"""Write a file so that a failure at any moment leaves the old one whole."""

import errno
import glob
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a draft beside `path`, and move it into place once it is written and on disk."""
    path = Path(os.path.realpath(path))
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "read-only", str(path))
    remove_drafts(path)
    draft = path.with_name(f".{path.name}.{os.getpid()}.draft")
    try:
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(path, draft)
        os.replace(draft, path)
    finally:
        with suppress(OSError):
            draft.unlink()


def remove_drafts(path: Path) -> None:
    """Clear what writers of `path` left behind when they were killed."""
    with suppress(OSError):
        for draft in path.parent.glob(f".{glob.escape(path.name)}.*.draft"):
            owner = draft.suffixes[-2][1:]
            if owner.isdigit() and not psutil.pid_exists(int(owner)):
                draft.unlink()


def why_not_saved(path: Path, error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        cause = "The disk is full. Free some space, or choose another drive."
    elif isinstance(error, PermissionError) or error.errno == errno.EROFS:
        cause = (
            "It is open in Excel, or it or its folder is read-only. Close it there, or choose another name or folder."
        )
    elif isinstance(error, FileNotFoundError | NotADirectoryError):
        cause = "Its folder does not exist."
    else:
        cause = f"{error.strerror or error}."
    return f"{path.name} could not be saved. {cause} Nothing was changed."
