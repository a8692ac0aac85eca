import shutil
import sys

import pytest

from sfctp_gui.cli import main, self_test
from sfctp_gui.system.folders import docs_folder


@pytest.mark.long
def test_the_self_test_passes(capsys):
    assert main(["self-test"]) == 0
    printed = capsys.readouterr().out
    for part in ("pattern: optimal", "products and limits", "past shipments", "periods and stock", "by sea"):
        assert part in printed


def test_it_names_each_part_that_an_installation_lacks(capsys, monkeypatch, tmp_path):
    shutil.copytree(docs_folder(), tmp_path / "docs", ignore=shutil.ignore_patterns("limits.png"))
    monkeypatch.setattr(self_test, "docs_folder", lambda: tmp_path / "docs")
    monkeypatch.setattr(self_test, "resource", tmp_path.joinpath)
    monkeypatch.setattr(self_test, "_kernels", list)
    assert main(["self-test"]) == 1
    failed = [line for line in capsys.readouterr().out.splitlines() if line.startswith("FAILED")]
    lacking = ["Small network", "Weekly orders", "Depot study", "Empty containers", "images/limits.png"]
    assert all(name in line for name, line in zip(lacking, failed, strict=True))


@pytest.mark.skipif(sys.platform == "darwin", reason="CBC may need Rosetta")
def test_it_fails_where_cbc_cannot_start(capsys, monkeypatch, tmp_path):
    monkeypatch.setenv("SFCTP_CBC", str(tmp_path / "no such program"))
    monkeypatch.setattr(self_test, "ENGINES", ["cbc"])
    monkeypatch.setattr(self_test, "_checks", self_test._engines)
    assert main(["self-test"]) == 1
    assert "FAILED cbc: optimal" in capsys.readouterr().out
