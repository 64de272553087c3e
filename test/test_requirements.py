"""The short lists that `make setup` installs agree with the lock file. `make lock` mends them."""

import re
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())


def pins(name):
    return dict(re.findall(r"(?m)^([\w.-]+)==(\S+)", (ROOT / "requirements" / name).read_text()))


@pytest.mark.parametrize(
    ("name", "needed"),
    [
        ("run.txt", PROJECT["project"]["dependencies"]),
        ("messages.txt", PROJECT["dependency-groups"]["messages"]),
    ],
)
def test_a_list_has_what_it_is_for_and_no_tools(name, needed):
    listed = pins(name)
    assert listed.items() <= pins("lock.txt").items()
    assert {re.match(r"[\w.-]+", each)[0].lower() for each in needed} <= listed.keys()
    assert not listed.keys() & {"playwright", "mypy", "ruff", "colcon-core", "pycrate"}
