"""Compiled kernels on disk: made once for each user, in the background, and checked before they are loaded."""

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
from sfctp_gui.system.folders import PACKAGE, user_folder
from sfctp_gui.system.saving import replacing

EVERY_ENGINE = "complete"
KEEP_OTHER_BUILDS_DAYS = 30


@cache
def build_key() -> str:
    """Changes with the code, Numba and the processor, but not with where the application is or is run from."""
    import numba
    from llvmlite import binding

    binding.initialize_native_target()
    parts = [
        __version__,
        sys.version,
        numba.__version__,
        binding.get_host_cpu_name(),
        binding.get_host_cpu_features().flatten(),
    ]
    digest = hashlib.sha256(repr(parts).encode())
    sources = [*sorted(PACKAGE.glob("solve/**/kernels/*.py")), Path(__file__).with_name("jit.py")]
    for path in [Path(sys.executable).with_stem("sfctp")] if getattr(sys, "frozen", False) else sources:
        digest.update(str(zlib.crc32(path.read_bytes())).encode())
    return digest.hexdigest()[:16]


@cache
def folder() -> Path | None:
    """The first place that has the kernels or can take them."""
    for base in (user_folder("cache"), user_folder("data")):
        path = base / "kernels" / build_key()
        with suppress(OSError):
            if not _is_complete(path):
                path.mkdir(parents=True, exist_ok=True)
                tempfile.TemporaryFile(dir=path).close()
            return path
    return None


def is_ready(engine: str = EVERY_ENGINE) -> bool:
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
