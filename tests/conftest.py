import os
import tempfile
from pathlib import Path

import pytest

from sfctp_gui.solve.worker.compiler import compile_kernels

os.environ["QT_QPA_PLATFORM"] = "offscreen"
# Compiled kernels are kept between runs; everything else of the user's is set aside for each test.
os.environ.setdefault("SFCTP_CACHE", str(Path(__file__).parent.parent / ".kernel_cache"))


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    assert compile_kernels()


@pytest.fixture(autouse=True)
def temp_folder(monkeypatch, tmp_path_factory):
    """A private home and temp folder, with a name that trips programs which split at spaces."""
    root = tmp_path_factory.mktemp("José Kumar ")
    (root / "temp").mkdir()
    monkeypatch.setenv("SFCTP_HOME", str(root / "home"))
    monkeypatch.setenv("TMPDIR", str(root / "temp"))
    monkeypatch.setattr(tempfile, "tempdir", str(root / "temp"))
    return root / "temp"
