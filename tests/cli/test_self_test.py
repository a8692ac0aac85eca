import shutil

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
