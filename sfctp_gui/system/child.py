"""Run a function in a child process that can always be stopped and never outlives its parent.

The two sides exchange pickles over the child's standard input and output. When that input closes,
because the parent said so or was killed, the child ends its own children and removes its temp folder.
"""

import logging
import os
import pickle
import pkgutil
import queue
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import traceback
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from logging.handlers import QueueHandler
from pathlib import Path
from typing import IO, Any, NamedTuple, NoReturn, Self

import psutil

from sfctp_gui.system.folders import PACKAGE
from sfctp_gui.system.memory import pausing_collection

CHILD_FLAG = "--child"
NO_WINDOW: int = getattr(subprocess, "CREATE_NO_WINDOW", 0)
_SCRATCH_PREFIX = "sfctp-scratch-"
_waiting: dict[str, tuple[Path, subprocess.Popen[bytes]]] = {}


class Ended(NamedTuple):
    """The last message from a child. `details` holds the traceback of an unexpected error."""

    details: str = ""
    exit_code: int | None = None

    @property
    def is_a_fault(self) -> bool:
        """Whether its own code failed, as opposed to its being killed or running out of memory."""
        if self.details:
            return "MemoryError" not in self.details.splitlines()[-1]
        code = self.exit_code or 0
        if sys.platform == "win32":
            # The codes of unhandled exceptions, and that of abort().
            return code >= 0xC0000000 or code == 3
        return -code in (signal.SIGSEGV, signal.SIGABRT, signal.SIGILL, signal.SIGFPE, signal.SIGBUS)


class _Spawned(NamedTuple):
    pid: int


def launch(entry: str, *arguments: str, pipes: bool) -> subprocess.Popen[bytes]:
    """Start `module:function` apart from the terminal, so that Ctrl+C reaches only the parent."""
    program = Path(sys.executable)
    if getattr(sys, "frozen", False):
        command = [str(program.with_stem("sfctp")), CHILD_FLAG]
    else:
        # A console program, though its console is hidden: interrupting CBC on Windows needs one.
        program = program.with_stem("python") if program.stem == "pythonw" else program
        script = f"import sys; sys.path.append(sys.argv[1]); import {__name__} as child; child.main(sys.argv[2:])"
        command = [str(program), "-P", "-c", script, str(PACKAGE.parent)]
    stream = subprocess.PIPE if pipes else subprocess.DEVNULL
    return subprocess.Popen(
        [*command, entry, *arguments],
        stdin=stream,
        stdout=stream,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        start_new_session=True,
        creationflags=NO_WINDOW,
    )


def _start(entry: str) -> tuple[Path, subprocess.Popen[bytes]]:
    scratch = _scratch_path()
    return scratch, launch(entry, str(scratch), pipes=True)


@contextmanager
def started_early(entry: str) -> Iterator[None]:
    """Start the process of the next `Child` of this entry now, so that it loads its code while we load ours."""
    # What fails here fails again for that child, and is reported then.
    with suppress(OSError):
        _waiting[entry] = _start(entry)
    try:
        yield
    finally:
        if entry in _waiting:
            Child(entry).close()


class Child:
    """The parent's end. `entry` names a function that takes a `Parent`."""

    def __init__(self, entry: str) -> None:
        self._scratch, self._process = _waiting.pop(entry) if entry in _waiting else _start(entry)
        self._family: list[psutil.Process] = []
        self._is_killed = False
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._outbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._threads = [threading.Thread(target=job, daemon=True) for job in (self._read, self._write)]
        for thread in self._threads:
            thread.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def send(self, message: object) -> None:
        """It never blocks."""
        self._outbox.put(message)

    def receive(self, timeout: float) -> Any:
        """The next message, or None if none comes in time."""
        try:
            return self._inbox.get(timeout=timeout)
        except queue.Empty:
            if self._process.poll() is None:
                return None
        # The pipe of a dead child stays open if a program that it started holds the other end.
        self._threads[0].join(2)
        return Ended("", self._process.returncode) if self._inbox.empty() else self._inbox.get()

    def kill(self) -> None:
        """With all that it has started. The system takes a while to clear it away, which `close` waits for."""
        if self._is_killed:
            return
        if self._process.returncode is None:
            with suppress(psutil.Error, OSError):
                if sys.platform == "win32":
                    self._family += psutil.Process(self._process.pid).children(recursive=True)
                else:
                    # Quicker than going through all processes. A `Child` of its own is in another group, and leaves.
                    os.killpg(self._process.pid, signal.SIGKILL)
        self._is_killed = True
        self._process.kill()
        _kill(self._family)

    def close(self) -> None:
        """End it, and remove its temp folder."""
        self.kill()
        self._process.wait()
        self._outbox.put(None)
        for thread in self._threads:
            thread.join(1)
        shutil.rmtree(self._scratch, ignore_errors=True)

    def _read(self) -> None:
        assert self._process.stdout
        with self._process.stdout as stream, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                message = pickle.load(stream)
                if isinstance(message, _Spawned):
                    with suppress(psutil.Error):
                        self._family.append(psutil.Process(message.pid))
                    continue
                if isinstance(message, logging.LogRecord):
                    logging.getLogger(message.name).handle(message)
                    continue
                if isinstance(message, Ended):
                    logging.getLogger(__name__).error("A child process failed:\n%s", message.details)
                self._inbox.put(message)
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(0 if self._is_killed else 1)
        self._inbox.put(Ended("", self._process.returncode))

    def _write(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as stream:
            while (message := self._outbox.get()) is not None:
                _dump(message, stream)


class Parent:
    """The child's end."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._lock = threading.Lock()
        self._adopted: list[psutil.Process] = []
        self.inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        # Libraries print, and on Windows a DLL cannot load while a thread waits on the real standard input.
        self._input, self._output = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        nowhere = os.open(os.devnull, os.O_RDWR)
        os.dup2(nowhere, 0)
        os.dup2(nowhere, 1)

    def listen(self) -> None:
        """Put the parent's messages in the `inbox` from now on, and leave once its pipe closes."""
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, message: object) -> None:
        """From any thread. It is lost if the parent has gone."""
        with self._lock, suppress(OSError):
            _dump(message, self._output)

    def adopt(self, pid: int) -> None:
        """Have the parent end this process too, should the child die first."""
        self.send(_Spawned(pid))
        with suppress(psutil.Error):
            self._adopted.append(psutil.Process(pid))

    def scratch(self) -> Path:
        """A temp folder, which is removed whichever side ends first."""
        self._scratch.mkdir(mode=0o700, exist_ok=True)
        return self._scratch

    def leave(self) -> NoReturn:
        """End this process at once, with its children and its temp folder."""
        # On Windows our own hidden console is a child too, and killing it would end us before the folder is gone.
        _kill(psutil.Process().children(recursive=True) if os.name != "nt" else self._adopted)
        shutil.rmtree(self._scratch, ignore_errors=True)
        os._exit(0)

    def _listen(self) -> None:
        try:
            while True:
                self.inbox.put(pickle.load(self._input))
        finally:
            self.leave()


class _LogToParent(QueueHandler):
    def __init__(self, parent: Parent) -> None:
        super().__init__(queue.SimpleQueue())
        self._parent = parent

    def enqueue(self, record: logging.LogRecord) -> None:
        self._parent.send(record)


def main(arguments: list[str]) -> None:
    """The child's entry point. Without a temp folder among the arguments, it runs on its own to the end."""
    if len(arguments) == 1:
        pkgutil.resolve_name(arguments[0])()
        return
    signal.signal(signal.SIGINT, lambda *_: None)
    parent = Parent(Path(arguments[1]))
    logging.getLogger("sfctp_gui").addHandler(_LogToParent(parent))
    try:
        # Imported before listening: two threads importing the same packages can deadlock.
        with pausing_collection():
            job = pkgutil.resolve_name(arguments[0])
        parent.listen()
        job(parent)
    except BaseException:
        parent.send(Ended(traceback.format_exc()))
    parent.leave()


def _dump(message: object, stream: IO[bytes]) -> None:
    pickle.dump(message, stream, pickle.HIGHEST_PROTOCOL)
    stream.flush()


def _kill(processes: list[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.Error):
            process.kill()
    # On Windows a dying process still holds its files open.
    psutil.wait_procs(processes, timeout=0.3 if os.name == "nt" else 0.1)


def _scratch_path() -> Path:
    """A name for a new temp folder. Folders of applications that died with their children are cleared."""
    try:
        temp = Path(tempfile.gettempdir())
    except OSError:
        temp = Path.home()
    with suppress(OSError):
        for stale in temp.glob(f"{_SCRATCH_PREFIX}*"):
            owner = stale.name.removeprefix(_SCRATCH_PREFIX).partition("-")[0]
            if owner.isdigit() and not psutil.pid_exists(int(owner)):
                shutil.rmtree(stale, ignore_errors=True)
    return temp / f"{_SCRATCH_PREFIX}{os.getpid()}-{uuid.uuid4().hex}"
