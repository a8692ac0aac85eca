"""The atlas: one archive of towns, postcodes, coasts and sea lanes, which packaging/atlas packs at each build.

Each member is compressed by itself, and read when it is first needed. It is an array, or a table that has a line of
tab-separated text for each column.
"""

import bz2
import io
import threading
import zipfile
from functools import cache

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.system.folders import resource
from sfctp_gui.text.errors import PlannerError

STEPS_A_DEGREE = 1000
# What a key is to a town.
KINDS_OF_NAME = 3
OWN_NAME, SHORT_NAME, OTHER_NAME = range(KINDS_OF_NAME)
# The kinds of outline, and their details from coarse to fine.
LAND, LAKE, BORDER, STATE_BORDER = range(4)
DETAILS = ("c", "l", "i")

_MISSING = "The atlas of towns and coasts is missing or damaged. Install SFCTP Planner again."
_reading = threading.Lock()


def member(name: str) -> bytes:
    """Its unpacked bytes. Raises PlannerError if the atlas is missing or damaged."""
    try:
        with _reading:
            packed = _archive().read(name)
        return bz2.decompress(packed)
    except (OSError, KeyError, ValueError, zipfile.BadZipFile) as error:
        raise PlannerError(_MISSING) from error


def table(name: str) -> list[list[str]]:
    """A member's texts, column by column."""
    text = member(name).decode()
    return [column.split("\t") for column in text.split("\n")] if text else []


def array(name: str) -> NDArray:
    """A member that NumPy saved."""
    return np.load(io.BytesIO(member(name)))


@cache
def _archive() -> zipfile.ZipFile:
    """Held in memory, so that no open file keeps an upgrade from replacing it."""
    return zipfile.ZipFile(io.BytesIO(resource("atlas.zip").read_bytes()))
