"""The road map's JSON schema says what the classes say, and real maps keep to it."""

import json
import runpy
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator, ValidationError

from fixtures.prepared import prepared

TESTS = Path(__file__).parents[1]
TOOL = runpy.run_path(str(TESTS.parent / "tools" / "roadmap_schema.py"))
SCHEMA = json.loads(TOOL["PAGE"].read_text(encoding="utf-8"))


def test_the_schema_is_current():
    assert json.loads(TOOL["page"]()) == SCHEMA, "run: .venv/bin/python tools/roadmap_schema.py"
    Draft202012Validator.check_schema(SCHEMA)


def test_maps_of_today_and_of_each_release_are_valid_and_hold_nothing_else(tmp_path):
    closed = {"additionalProperties": False}
    parts = {name: part | closed for name, part in SCHEMA["$defs"].items()}
    validator = Draft202012Validator(SCHEMA | closed | {"$defs": parts})
    folder, _ = prepared(tmp_path, TESTS / "cases/junctions/all-modes/s.sumocfg")
    for path in (*TESTS.glob("released/*/*/roadmap.json"), folder.roadmap):
        validator.validate(roadmap := json.loads(path.read_text()))
    del roadmap["junctions"][0]["phases"][0]["state"]
    with pytest.raises(ValidationError, match="'state' is a required property"):
        validator.validate(roadmap)
