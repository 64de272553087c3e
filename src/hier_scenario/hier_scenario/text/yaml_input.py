"""Reading a user's YAML file into a model."""

from pathlib import Path

from pydantic import BaseModel

from hier_common.errors import InputError
from hier_common.settings.validation import Model, validate
from hier_common.settings.yaml_text import Document, parse_yaml
from hier_scenario.text.files import MEGABYTE, read_text

MAX_YAML_BYTES = 32 * MEGABYTE


def read_document(path: Path, model: type[BaseModel]) -> Document:
    """A file's entries, not yet validated. A format newer than the model's is refused first."""
    document = parse_yaml(read_text(path, MAX_YAML_BYTES), str(path))
    if document.data is None:
        raise InputError(f"{path}: the file is empty")
    if not isinstance(document.data, dict):
        raise InputError(f"{path}, line 1: expected `name: value` entries")
    found, known = document.data.get("format"), model.model_fields.get("format")
    if (
        known
        and isinstance(found, int)
        and isinstance(known.default, int)
        and found > known.default
    ):
        raise InputError(
            f"{document.locate(('format',))}format {found} is newer than this hier reads "
            f"(up to {known.default}); upgrade hier"
        )
    return document


def read_yaml(path: Path, model: type[Model]) -> Model:
    """The file as a validated model. Errors name the file, the line and the key."""
    document = read_document(path, model)
    return validate(document.data, model, document.locate)
