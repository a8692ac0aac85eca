"""A tuning file is one long list of names, so a second use of a name would silently change the first."""

import ast
from collections import Counter
from pathlib import Path

import sfctp_gui


def test_each_tuning_number_is_set_once():
    paths = list(Path(sfctp_gui.__file__).parent.rglob("tuning.py"))
    names = Counter(
        (path.parent.name, node.id)
        for path in paths
        for statement in ast.parse(path.read_bytes()).body
        if isinstance(statement, ast.Assign)
        for node in ast.walk(statement.targets[0])
        if isinstance(node, ast.Name)
    )
    assert names
    assert [name for name, count in names.items() if count > 1] == []
