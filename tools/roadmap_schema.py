"""Write docs/roadmap.schema.json from the road map's classes and the comments on their fields."""

import inspect
import json
import re
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from hier_common import roadmap

PAGE = Path(__file__).resolve().parents[1] / "docs" / "roadmap.schema.json"
FIELD = re.compile(r"((?:^    # .*\n)*)^    (\w+): [^#\n]*(?:# (.*))?$", re.MULTILINE)


def described(schema: dict[str, Any], kind: type) -> None:
    """Give a class its docstring, and each field the comment above it or beside it."""
    schema["description"] = " ".join(inspect.getdoc(kind).split())
    for field in schema["properties"].values():
        field.pop("title", None)
    for above, name, beside in FIELD.findall(inspect.getsource(kind)):
        if words := " ".join(f"{above.replace('#', '')} {beside}".split()):
            schema["properties"][name]["description"] = words


def page() -> str:
    """The schema, as text."""
    schema = TypeAdapter(roadmap.RoadMap).json_schema()
    described(schema, roadmap.RoadMap)
    definitions = schema.pop("$defs")
    for name, definition in definitions.items():
        described(definition, getattr(roadmap, name))
    schema["description"] = " ".join(roadmap.__doc__.split())
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return json.dumps(dialect | schema | {"$defs": definitions}, indent=1) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
