import tomllib
from importlib.metadata import version
from pathlib import Path

from packaging.requirements import Requirement

PROJECT = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))["project"]
REQUIREMENTS = [Requirement(each) for each in PROJECT["dependencies"]]


def allows(name, release, **system):
    holding = [each for each in REQUIREMENTS if each.name == name and (not each.marker or each.marker.evaluate(system))]
    return all(release in each.specifier for each in holding)


def test_each_dependency_has_a_lower_bound_that_the_installed_release_meets():
    bounded = {each.name for each in REQUIREMENTS if any(part.operator == ">=" for part in each.specifier)}
    assert bounded == {each.name for each in REQUIREMENTS}
    assert all(allows(name, version(name)) for name in bounded)


def test_releases_that_are_known_to_fail_are_ruled_out():
    assert not allows("highspy", "1.10.0")
    assert not allows("openpyxl", "3.1.0")


def test_an_intel_mac_gets_the_last_numba_with_a_wheel():
    intel, apple = ({"sys_platform": "darwin", "platform_machine": machine} for machine in ("x86_64", "arm64"))
    assert allows("numba", "0.62.1", **intel)
    assert not allows("numba", "0.63.0", **intel)
    assert allows("numba", "0.63.0", **apple)
