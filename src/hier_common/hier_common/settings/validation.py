"""Checking what a user typed against a pydantic model, with errors that say what to change."""

import re
from collections.abc import Callable, Iterable, Iterator
from difflib import get_close_matches
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel, ValidationError

from hier_common.errors import InputError

Model = TypeVar("Model", bound=BaseModel)
Key = tuple[str | int, ...]
Locate = Callable[[Key], str]

CLOSE = 0.7  # the share of their letters that two names have in common

_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+([eE][+-]?\d+)?")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def quoted(value: object) -> str:
    """A user's value for a message: escaped, and cut where it is long."""
    text = repr(value)
    return text if len(text) <= 80 else f"{text[:70]}…{text[-1]}"


def suggestion(name: str, valid: Iterable[str]) -> str:
    """'; did you mean ...?' with a valid name that is close, or nothing where there is none."""
    nearest = _close(name, valid)
    return f"; did you mean {nearest[0]!r}?" if nearest else ""


def _close(name: str, valid: Iterable[str]) -> list[str]:
    """The valid name that is a slip of a few letters away, or else the only one that starts so."""
    typed, folded = name[:200].casefold(), {option.casefold(): option for option in valid}
    nearest = get_close_matches(typed, folded, n=1, cutoff=CLOSE)
    longer = [option for option in folded if option.startswith(typed)]
    if not nearest and len(longer) == 1 and len(typed) > 2:
        nearest = longer
    return [folded[option] for option in nearest]


def dotted(key: Key) -> str:
    """A key as users write it: `incidents[0].edge`."""
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in key)[1:]


def is_model(kind: Any) -> bool:
    """Whether an annotation is a group of settings."""
    return get_origin(kind) is None and isinstance(kind, type) and issubclass(kind, BaseModel)


def leaf_names(model: type[BaseModel]) -> Iterator[str]:
    """The dotted name of every setting in a model."""
    for name, kind in _fields(model).items():
        if is_model(kind):
            yield from (f"{name}.{leaf}" for leaf in leaf_names(kind))
        else:
            yield name


def unknown_setting(name: str, model: type[BaseModel], within: Key = ()) -> str:
    """The complaint about a name that a model lacks. A right name in a wrong section is found."""
    names = list(leaf_names(model))
    last = name.rpartition(".")[2].casefold()
    same = [leaf for leaf in names if leaf.rpartition(".")[2] == last]
    sections = [section for section, kind in _fields(model).items() if is_model(kind)]
    full = dotted((*within, name))
    # A shared section must not make two names look alike, so only their last parts are compared.
    ends = {option.rpartition(".")[2] for option in names + sections}
    near = [last] if same else _close(last, ends)
    options = [dotted((*within, n)) for n in names + sections if n.rpartition(".")[2] in near]
    meant = get_close_matches(full[:200].casefold(), options, n=1, cutoff=0)
    return f"unknown setting {quoted(full)}" + (f"; did you mean {meant[0]!r}?" if meant else "")


def conform(data: Any, model: type[BaseModel], locate: Locate) -> Any:
    """Data with names and numbers spelled as the model spells them. Unknown names are refused."""

    def group(value: dict[str, Any], kind: type[BaseModel], key: Key) -> dict[str, Any]:
        fields, result = _fields(kind), {}
        for typed, item in value.items():
            name = typed if typed in fields else str(typed).strip().casefold().replace("-", "_")
            where = (*key, typed)
            if name in result:
                raise InputError(f"{locate(where)}{dotted((*key, name))} is given twice")
            if name in fields:
                result[name] = walk(item, fields[name], where)
            elif name.isdigit() and item is None:
                raise InputError(
                    f"{locate(where)}a comma inside {{ }} separates entries; "
                    f"write a decimal point before {name}"
                )
            else:
                in_section = dotted(key).casefold() in _fields(model)
                complaint = (
                    unknown_setting(dotted(where), model)
                    if in_section and is_model(_fields(model)[dotted(key).casefold()])
                    else unknown_setting(str(typed), kind, key)
                )
                raise InputError(locate(where) + complaint)
        return result

    def walk(value: Any, kind: Any, key: Key) -> Any:
        kind = _bare(kind)
        origin, arguments = get_origin(kind), get_args(kind)
        if is_model(kind) and isinstance(value, dict | None):
            return group(value or {}, kind, key)
        if origin is dict and isinstance(value, dict):
            return {name: walk(item, arguments[1], (*key, name)) for name, item in value.items()}
        if origin in (list, tuple) and isinstance(value, list):
            kinds = arguments if len(arguments) == len(value) and ... not in arguments else None
            return [
                walk(item, (kinds or arguments)[at if kinds else 0], (*key, at))
                for at, item in enumerate(value)
            ]
        if origin is Literal and isinstance(value, str) and value not in arguments:
            words = [word for word in arguments if isinstance(word, str)]
            if value.casefold() not in words:
                raise InputError(
                    f"{locate(key)}{dotted(key)}: unknown value {quoted(value)}"
                    f"{suggestion(value, words) or '; choose ' + ' or '.join(words)}"
                )
            return value.casefold()
        if kind in (int, float) and isinstance(value, str):
            return _number(value.strip().replace("−", "-"), key, locate)
        return value

    return walk(data, model, ())


def validate(data: Any, model: type[Model], locate: Locate) -> Model:
    """The model that `data` describes; `locate` gives the start of a message about a key."""
    try:
        return model.model_validate(conform(data, model, locate))
    except ValidationError as error:
        first = error.errors(include_url=False)[0]
        key, value = first["loc"], first["input"]
        cause = first["msg"].removeprefix("Value error, ").replace("Input should", "should")
        if first["type"] in ("model_type", "dict_type"):
            cause = "should hold `name: value` entries"
        if first["type"] == "missing":
            cause = "is missing"
        elif value is None:
            cause = "has no value"
        elif not isinstance(value, dict) and first["type"] != "value_error":
            cause = f"{cause.partition(', unable to')[0]}, not {quoted(value)}"
        raise InputError(f"{locate(key)}{dotted(key)}{': ' * bool(key)}{cause}") from None


def _fields(model: type[BaseModel]) -> dict[str, Any]:
    return {field.alias or name: field.annotation for name, field in model.model_fields.items()}


def _bare(kind: Any) -> Any:
    """An annotation without its constraints and its `| None`."""
    if get_origin(kind) is Annotated:
        return _bare(get_args(kind)[0])
    if get_origin(kind) in (Union, UnionType):
        options = [option for option in get_args(kind) if option is not NoneType]
        return _bare(options[0]) if len(options) == 1 else kind
    return kind


def _number(text: str, key: Key, locate: Locate) -> str:
    if _THOUSANDS.fullmatch(text):
        raise InputError(
            f"{locate(key)}{dotted(key)}: {text!r} is ambiguous; "
            f"write {text.replace(',', '')} or {text.replace(',', '.')}"
        )
    return text.replace(",", ".") if _DECIMAL_COMMA.fullmatch(text) else text
