"""Where the application's own files are."""

import os
from pathlib import Path
from typing import Literal

import platformdirs

PACKAGE = Path(__file__).resolve().parent.parent
APP_ID = "sfctp-planner"


def _shipped(name: str) -> Path:
    """Inside the package once installed, and beside it in a checkout."""
    return PACKAGE / name if (PACKAGE / name).is_dir() else PACKAGE.parent / name


def resource(*parts: str) -> Path:
    """A shipped file, such as a sample, in a checkout, an installation or a bundle."""
    return _shipped("resources").joinpath(*parts)


def docs_folder() -> Path:
    """Where the shipped manual is."""
    return _shipped("docs")


def user_folder(kind: Literal["cache", "config", "data", "log"]) -> Path:
    """A per-user folder, which may not exist yet. SFCTP_HOME moves them all; SFCTP_CACHE the cache alone."""
    if kind == "cache" and (cache := os.environ.get("SFCTP_CACHE")):
        return Path(cache).absolute()
    if home := os.environ.get("SFCTP_HOME"):
        return Path(home, kind).absolute()
    return Path(getattr(platformdirs.PlatformDirs(APP_ID, appauthor=False), f"user_{kind}_dir"))
