"""Programs written against a release keep working: its surface may grow, but never shrink."""

from pathlib import Path

import pytest

from fixtures.surface import surface

LISTS = sorted(Path(__file__).parent.glob("*/surface.txt"))
DUTIES = ("must-give", "must-write")  # arguments with no default, and abstract methods


@pytest.fixture(scope="module")
def today():
    return set(surface())


@pytest.fixture(params=LISTS, ids=lambda path: path.parent.name)
def released(request):
    return set(request.param.read_text().splitlines())


def test_no_released_entry_has_gone(released, today):
    assert len(released) > 800
    assert sorted(entry for entry in released - today if not entry.startswith(DUTIES)) == []


def test_released_names_ask_nothing_new_of_their_users(released, today):
    def is_released(duty):
        kind, name, *_ = duty.split()
        return f"python {name if kind == 'must-give' else name.rpartition('.')[0]}" in released

    new_duties = [entry for entry in today - released if entry.startswith(DUTIES)]
    assert sorted(filter(is_released, new_duties)) == []
