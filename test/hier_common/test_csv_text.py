"""Text that a spreadsheet would run is escaped, and every text comes back as it was."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hier_common.csv_text import escape, unescape


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-12#0", "@SUM(A1)", "\tx", "\rx", "  =A1"])
def test_formulas_are_escaped(text):
    assert escape(text) == "'" + text


@pytest.mark.parametrize("text", ["", "a=b", "007", "'s-Hertogenbosch", "Köln"])
def test_other_text_is_left_alone(text):
    assert escape(text) == text == unescape(text)


@settings(max_examples=300, derandomize=True, database=None, deadline=None)
@given(st.text("'=+-@ \t\r\na", max_size=5))
def test_the_escape_can_be_undone(text):
    assert unescape(escape(text)) == text
    assert not escape(text).lstrip().startswith(tuple("=+-@"))
