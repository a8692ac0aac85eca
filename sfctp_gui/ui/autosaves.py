"""The autosaved copies on disk: which are in use, which were left by a crash, and which may be another computer's.

A window holds its copy by a lock of the operating system, which ends with the process whatever the lock file says.
Such a lock does not travel with a roaming profile, so a copy that is not surely from here is only ever set aside.
"""

import glob
import hashlib
import json
import time
import uuid
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout
from PySide6.QtCore import QSysInfo

from sfctp_gui.analysis.scenario import Project
from sfctp_gui.files.project import SUFFIX, save_project
from sfctp_gui.system.folders import user_folder
from sfctp_gui.system.saving import BACKUP_WORDS, remove_drafts
from sfctp_gui.text.errors import PlannerError

KEEP_SET_ASIDE_DAYS = 30


def folder() -> Path:
    """Where this user's autosaved copies lie. It may not exist yet."""
    return user_folder("data") / "autosave"


def _this_computer() -> list[str]:
    """Its name and its id: two computers may share either."""
    return [QSysInfo.machineHostName(), bytes(QSysInfo.machineUniqueId().data()).hex()]


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class Slot:
    """One window's files, which all begin with its key."""

    def __init__(self, key: str = "") -> None:
        self._key = key or uuid.uuid4().hex
        self.copy = folder() / f"{self._key}{SUFFIX}"
        # A window of an earlier release locks the same file, and is respected too.
        self._lock = FileLock(self._file("lock"), timeout=0, thread_local=False)
        self._set_aside = self._file(f"aside-{_digest(json.dumps(_this_computer()).encode())[:12]}")

    def write(self, project: Project, name: str) -> None:
        """Save the copy with its name and its computer's. Raises `PlannerError` if it cannot be written."""
        try:
            self.copy.parent.mkdir(parents=True, exist_ok=True)
            # A copy without a lock is better than none.
            with suppress(Timeout):
                self.hold()
            self._file("about").write_text(json.dumps(name), "ascii")
            # Whoever finds a copy that could not be locked must not take it for a crashed one of this computer's.
            self._file("computer").write_text(json.dumps(_this_computer() if self._lock.is_locked else []), "ascii")
        except OSError as error:
            raise PlannerError(str(error)) from error
        save_project(project, self.copy)

    def hold(self) -> None:
        """Raises Timeout if a window holds it. Where no lock can be made, it stays unlocked."""
        try:
            if not self._lock.is_locked:
                self._lock.acquire()
        except Timeout:
            raise
        except (OSError, NotImplementedError):
            return

    def empty(self) -> None:
        """Delete the copy and what goes with it, but keep the lock."""
        for pattern in (SUFFIX, f" ({BACKUP_WORDS}*", ".about", ".computer", ".aside-*"):
            with suppress(OSError):
                for path in self.copy.parent.glob(glob.escape(self._key) + pattern):
                    path.unlink()
        remove_drafts(self.copy)

    def remove(self) -> None:
        """Delete everything, and give up the lock."""
        self.empty()
        self._lock.release()
        with suppress(OSError):
            self._file("lock").unlink()

    def set_aside(self, digest: str) -> None:
        """Offer it on this computer no more, unless it changes."""
        with suppress(OSError):
            self._set_aside.write_text(digest, "ascii")
        self._lock.release()

    def orphan(self, copy: Path) -> "Orphan | None":
        """Raises OSError if a window holds the copy, or has just removed it."""
        self.hold()
        digest, computer, name = _digest(copy.read_bytes()), self._read("computer"), self._read("about")
        with suppress(OSError):
            if self._set_aside.read_bytes() == digest.encode():
                if self._set_aside.stat().st_mtime < time.time() - KEEP_SET_ASIDE_DAYS * 86_400:
                    self.remove()
                return None
        is_local = self._lock.is_locked and computer == _this_computer()
        host = str(computer[0]) if computer and isinstance(computer, list) else ""
        elsewhere = "" if host == QSysInfo.machineHostName() else host
        return Orphan(self, copy, str(name or "Untitled"), digest, is_local, elsewhere)

    def _file(self, kind: str) -> Path:
        return self.copy.with_suffix(f".{kind}")

    def _read(self, kind: str) -> object:
        with suppress(OSError, ValueError):
            return json.loads(self._file(kind).read_bytes())
        return None


class Orphan(NamedTuple):
    """Work that no window here holds, locked so that a second window does not offer it too.

    `is_local`: it was surely written on this computer. `elsewhere` names another that wrote it, if that is known.
    """

    slot: Slot
    copy: Path
    name: str
    digest: str
    is_local: bool
    elsewhere: str

    def discard(self) -> None:
        """Delete it if it is this computer's, and otherwise only stop offering it here."""
        if self.is_local:
            self.slot.remove()
        else:
            self.slot.set_aside(self.digest)


def find_orphans() -> list[Orphan]:
    """The autosaved work that no window holds, newest first."""
    copies: dict[str, tuple[float, Path]] = {}
    # A save that was cut short leaves a backup, which is whole where the copy itself may not be.
    for copy in sorted(folder().glob(f"*{SUFFIX}"), key=lambda path: BACKUP_WORDS in path.name):
        with suppress(OSError):
            copies[copy.stem.partition(f" ({BACKUP_WORDS}")[0]] = copy.stat().st_mtime, copy
    orphans = []
    for key, (_, copy) in sorted(copies.items(), key=lambda item: item[1], reverse=True):
        with suppress(OSError):
            if orphan := Slot(key).orphan(copy):
                orphans.append(orphan)
    return orphans
