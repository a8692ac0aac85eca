"""Autosave. Each window has its own copy and holds a lock on it; an unlocked copy was left by a crash."""

import json
import uuid
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from sfctp_gui.core.faults import PlannerError
from sfctp_gui.core.scenario import Project
from sfctp_gui.files.project import SUFFIX, save_project
from sfctp_gui.system.folders import user_folder
from sfctp_gui.system.saving import remove_drafts
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.jobs import Runner

AUTOSAVE_SECONDS = 5


def _folder() -> Path:
    return user_folder("data") / "autosave"


def _lock(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    # A lock is stale only when its process is gone, however old it is.
    lock.setStaleLockTime(0)
    return lock


def _remove(copy: Path) -> None:
    for path in (copy, copy.with_suffix(".about")):
        with suppress(OSError):
            path.unlink()
    remove_drafts(copy)


class Orphan(NamedTuple):
    """Work left by a crash, locked so that a second window does not offer it too."""

    copy: Path
    name: str
    lock: QLockFile

    def discard(self) -> None:
        _remove(self.copy)
        self.lock.unlock()


def find_orphans() -> list[Orphan]:
    """Newest first."""
    orphans = []
    with suppress(OSError):
        for copy in sorted(_folder().glob(f"*{SUFFIX}"), key=lambda path: -path.stat().st_mtime):
            if (lock := _lock(copy)).tryLock(0):
                name = "Untitled"
                with suppress(OSError, ValueError):
                    name = str(json.loads(copy.with_suffix(".about").read_bytes()))
                orphans.append(Orphan(copy, name, lock))
    return orphans


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._copy = _folder() / f"{uuid.uuid4().hex}{SUFFIX}"
        self._lock = _lock(self._copy)
        self._warned = False
        self._runner = Runner(self)
        self._runner.failed.connect(self._warn_once)
        self._timer = QTimer(self, singleShot=True, interval=AUTOSAVE_SECONDS * 1000)
        self._timer.timeout.connect(self.save_now)
        document.changed.connect(self._schedule)

    def adopt(self, orphan: Orphan) -> None:
        """Take over a recovered copy, so that there is no moment without one."""
        self.close()
        self._copy, self._lock = orphan.copy, orphan.lock

    def save_now(self) -> None:
        if self._runner.busy:
            self._timer.start()
        elif self._document.is_modified:
            project, name = self._document.project, self._document.name
            self._runner.start(lambda _: self._write(project, name), self._written)

    def close(self) -> None:
        self._timer.stop()
        self._runner.shut_down()
        _remove(self._copy)
        self._lock.unlock()

    def _schedule(self) -> None:
        if not self._document.is_modified:
            _remove(self._copy)
        elif not self._timer.isActive():
            self._timer.start()

    def _write(self, project: Project, name: str) -> None:
        try:
            _folder().mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            self._copy.with_suffix(".about").write_text(json.dumps(name), "ascii")
        except OSError as error:
            raise PlannerError(str(error)) from error
        save_project(project, self._copy)

    def _written(self, _: None) -> None:
        self._warned = False
        if not self._document.is_modified:
            _remove(self._copy)

    def _warn_once(self, _: str) -> None:
        if not self._warned:
            self._warned = True
            self.failed.emit(
                f"Autosave cannot write to {_folder()}: the disk is full or read-only. Save your work often."
            )
        self._timer.start()
