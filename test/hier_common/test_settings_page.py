"""The reference page says what the settings model says."""

import runpy
from pathlib import Path

from hier_common.settings import Settings
from hier_common.settings.validation import leaf_names

TOOL = runpy.run_path(str(Path(__file__).parents[2] / "tools" / "settings_page.py"))


def test_the_page_is_current():
    written = TOOL["PAGE"].read_text(encoding="utf-8")
    assert written == TOOL["page"](), "run: .venv/bin/python tools/settings_page.py"


def test_every_setting_has_a_row_with_its_meaning():
    rows = {row.split("`")[1]: row for row in TOOL["page"]().splitlines() if row.startswith("| `")}
    assert [name for name in leaf_names(Settings) if rows[name].endswith("|  |")] == []
