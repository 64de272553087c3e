"""Whatever a file holds, a parser gives a sound result or an InputError."""

import math
import os
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fixtures.prepared import od_rates
from hier_common.errors import InputError
from hier_common.settings import Settings
from hier_common.settings.overrides import with_overrides
from hier_common.settings.validation import leaf_names
from hier_scenario.importers.tntp_files import read_flows, read_links, read_positions
from hier_scenario.load import load_settings, save_settings
from hier_scenario.networks.road_table import read_road_table
from hier_scenario.text.decimals import readings
from hier_scenario.text.xml_input import parse_xml

FIXTURES = Path(__file__).parents[1] / "fixtures" / "imports"
EXAMPLES = int(os.environ.get("HIER_FUZZ_EXAMPLES", "60"))
fuzz = settings(max_examples=EXAMPLES, deadline=None, derandomize=True, database=None)

PIECES = [
    *"\n\t ,;:-~#&*!|<>[]{}\"'\\/.0\0é²\x85",
    *("nan", "1e999", "-1", "9" * 5000, "null", "<<: ", "? ", "- ", "&a ", "*a", "---\n", "~x"),
    *("Origin", "total", "base: ", "file: ", "[]", "{}", "\\ud800", "\n  "),
]
EDITS = st.lists(
    st.tuples(
        st.integers(0, 2000),
        st.integers(0, 12),
        st.sampled_from(PIECES).map(str.encode) | st.binary(max_size=2),
    ),
    min_size=1,
    max_size=4,
)


def sound_table(path):
    rates = od_rates(path, ["1", "2", "a"])
    assert all(0 < rate < math.inf and a != b for (a, b), rate in rates.items())


def sound_scenario(path):
    loaded = load_settings(path)
    save_settings(loaded, path)
    assert load_settings(path) == loaded


def sound_links(path):
    assert all(0 <= link.length < math.inf for link in read_links(path).links)


def sound_flows(path):
    assert all(0 <= flow.trips < math.inf for flow in read_flows(path)[0])


def sound_positions(path):
    assert all(
        math.isfinite(x) and math.isfinite(y) for x, y in read_positions(path).points.values()
    )


SAMPLES = {
    "long": (sound_table, "Title\nfrom;to;rate (veh/h)\n1;2;3,5\na;1;4\n"),
    "matrix": (sound_table, ",1,2,a\n1,0,3.5,1\na,4,0,0\n"),
    "scenario": (
        sound_scenario,
        'name: "a"\npreset: fixed\nnetwork: {file: sample}\ndemand:\n  origins: [1, a]\n'
        "  profile: [[0, 1]]\nincidents:\n- {edge: a, begin: 0, end: 1}\n",
    ),
    "roads": (
        read_road_table,
        "nodes:\n  1: {x: 0, y: 0}\n  a: {x: 9, y: 0}\nroads:\n- {from: 1, to: a, lanes: 2}\n",
    ),
    "xml": (parse_xml, '<?xml version="1.0" encoding="latin1"?><!DOCTYPE a><a b="&amp;"><c/></a>'),
    "links": (sound_links, "<NUMBER OF LINKS> 2\n~ a b cap len fft\n1 2 9 1.5 2;\n2 1 9 1.5 2;\n"),
    "trips": (sound_flows, (FIXTURES / "town_trips.tntp").read_text()),
    "nodes": (sound_positions, (FIXTURES / "town_node.tntp").read_text()),
    "geojson": (
        sound_positions,
        '{"features": [{"properties": {"id": 1}, "geometry": {"coordinates": [8.5, 50]}}]}',
    ),
}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz") / "sample"


@pytest.mark.parametrize("kind", SAMPLES)
def test_damaged_files(kind, path):
    check, text = SAMPLES[kind]
    path.write_text(text)
    check(path)

    @fuzz
    @given(EDITS)
    def damage(edits):
        content = text.encode()
        for at, length, piece in edits:
            at %= len(content) + 1
            content = content[:at] + piece + content[at + length :]
        path.write_bytes(content)
        with suppress(InputError):
            check(path)

    damage()


@fuzz
@given(st.sampled_from(list(leaf_names(Settings))), st.lists(st.sampled_from(PIECES), max_size=4))
def test_any_override_is_refused_or_can_be_stored(key, pieces):
    with suppress(InputError):
        changed = with_overrides(Settings(), [f"{key}={''.join(pieces)}"])
        assert Settings.model_validate_json(changed.model_dump_json()) == changed


@fuzz
@given(st.integers(-(10**12), 10**12), st.sampled_from([".,", ",.", ", ", ".'"]))
def test_a_number_reads_back_in_any_locale(cents, marks):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(".,", marks))
    assert readings(text) == {marks[0]: cents / 100}
