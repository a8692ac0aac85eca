"""Compiled kernels on disk: shipped or made once for each user, and checked before they are loaded."""

import hashlib
import json
import shutil
import sys
import tempfile
import time
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path

from sfctp_gui import __version__
from sfctp_gui.solve.compiling import processors
from sfctp_gui.system.folders import PACKAGE, resource, user_folder
from sfctp_gui.system.saving import replacing

EVERY_ENGINE = "complete"
KEEP_OTHER_BUILDS_DAYS = 30


def kernel_sources() -> list[Path]:
    """A bundle carries them too, so that it has the key of the code that it was built from."""
    compiled_in = [*PACKAGE.glob("solve/**/kernels/*.py"), *PACKAGE.glob("solve/**/tuning.py")]
    return [*sorted(compiled_in), PACKAGE / "solve" / "compiling" / "jit.py"]


@cache
def _key_for(target: processors.Target) -> str:
    import numba

    sources = [zlib.crc32(path.read_bytes()) for path in kernel_sources()]
    parts = [__version__, sys.version, numba.__version__, processors.system(), *target, sources]
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


@cache
def shipped() -> Path | None:
    """The installer's kernels, if they are whole and this processor can run them. They are then the ones in use."""
    if resource("kernels").is_dir() and not processors.chosen() and (target := processors.baseline()):
        path = resource("kernels", _key_for(target))
        if _is_complete(path):
            processors.choose(target)
            return path
    return None


@cache
def build_key() -> str:
    """Changes with the code, Numba, the system and the processor, but not with where the application is or runs."""
    return path.name if (path := shipped()) else _key_for(processors.in_use())


@cache
def folder() -> Path | None:
    """The first place that has the kernels or can take them."""
    if shipped():
        return shipped()
    for base in (user_folder("cache"), user_folder("data")):
        path = base / "kernels" / build_key()
        with suppress(OSError):
            if not _is_complete(path):
                path.mkdir(parents=True, exist_ok=True)
                tempfile.TemporaryFile(dir=path).close()
            return path
    return None


def is_ready(engine: str = EVERY_ENGINE) -> bool:
    """Whether the engine's kernels are all on disk and undamaged."""
    return (path := folder()) is not None and _is_complete(path, engine)


def _checksum(file: Path) -> int:
    return zlib.crc32(file.read_bytes())


def _is_complete(path: Path, engine: str = EVERY_ENGINE) -> bool:
    """Loading damaged machine code would crash the worker, so every file that the engine's list names is checked."""
    listed = _listed(path / f"{engine}.json")
    with suppress(OSError):
        return bool(listed) and all(_checksum(path / name) == checksum for name, checksum in listed.items())
    return False


def _listed(manifest: Path) -> dict[str, int]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads(manifest.read_bytes()))
    return {}


def fill(loaders: Mapping[str, Callable[[], None]], wait: bool) -> bool:
    """Each loader calls the kernels of the engine that it is named for, which can be used from then on.

    Returns whether all are ready. Only one process compiles at a time.
    """
    from filelock import FileLock, Timeout

    if (path := folder()) is None or is_ready():
        return is_ready()
    with suppress(Timeout, OSError), FileLock(path.with_suffix(".lock"), timeout=-1 if wait else 0):
        if not is_ready():
            sound = {entry for manifest in path.glob("*.json") for entry in _listed(manifest).items()}
            for file in path.glob("*.nb?"):
                if (file.name, _checksum(file)) not in sound:
                    file.unlink()
            for engine, load in {**loaders, EVERY_ENGINE: lambda: None}.items():
                load()
                with replacing(path / f"{engine}.json") as draft:
                    draft.write_text(json.dumps({file.name: _checksum(file) for file in path.glob("*.nb?")}), "ascii")
            for other in path.parent.iterdir():
                if other.is_dir() and other.stat().st_mtime < time.time() - KEEP_OTHER_BUILDS_DAYS * 86_400:
                    shutil.rmtree(other, ignore_errors=True)
    return is_ready()
