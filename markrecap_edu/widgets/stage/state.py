"""A view's state on its way to and from the browser.

A state is a frozen dataclass. Its fields are numbers, text, truth values, tuples and dicts of
those, or the state of a view shown inside it. A path such as ``"catches/2"`` names one value.
"""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Literal, TypeAlias, TypeVar, Union, cast, get_args, get_origin, get_type_hints

Json: TypeAlias = "str | int | float | bool | Sequence[Json] | Mapping[str, Json] | None"
Change: TypeAlias = Mapping[str, Json]
"""New values, by path."""

S = TypeVar("S")


def encode(state: object) -> Json:
    """Write a state as the browser holds it."""
    if is_dataclass(state):
        return {field.name: encode(getattr(state, field.name)) for field in fields(state)}
    if isinstance(state, Mapping):
        return {key: encode(value) for key, value in state.items()}
    if isinstance(state, tuple | list):
        return [encode(value) for value in state]
    return cast("Json", state)


def decode(kind: type[S], value: Json) -> S:
    """Read a state back. JavaScript has one kind of number, so the fields' types say which."""
    return cast("S", _decode(kind, value))


def _decode(kind: object, value: Json) -> object:
    if value is None:
        return None
    if isinstance(kind, UnionType):
        kinds = [each for each in get_args(kind) if each is not NoneType]
        return _decode(kinds[0], value) if len(kinds) == 1 else value
    if isinstance(value, Mapping):
        if isinstance(kind, type) and is_dataclass(kind):
            return kind(**{key: _decode(_types(kind)[key], x) for key, x in value.items()})
        return {key: _decode(get_args(kind)[1], x) for key, x in value.items()}
    if get_origin(kind) is tuple and isinstance(value, Sequence):
        return tuple(_decode(get_args(kind)[0], x) for x in value)
    if isinstance(value, int | float) and kind in (int, float):
        return round(value) if kind is int else float(value)
    return value


def checked(kind: type[S], value: Json) -> S:
    """Read a state that was stored, and raise a ValueError unless every part has its declared type."""
    if not _conforms(kind, value):
        raise ValueError(f"That is not a {kind.__name__}.")
    return decode(kind, value)


def _conforms(kind: object, value: Json) -> bool:
    origin = get_origin(kind)
    arguments = get_args(kind)
    if origin in (UnionType, Union):
        return any(_conforms(each, value) for each in arguments)
    if origin is Literal:
        return value in arguments
    if origin is tuple:
        fits = isinstance(value, list) and (arguments[-1] is ... or len(value) == len(arguments))
        return fits and all(_conforms(arguments[0], x) for x in cast("list[Json]", value))
    if origin is not None:
        return isinstance(value, dict) and all(_conforms(arguments[1], x) for x in value.values())
    if isinstance(kind, type) and is_dataclass(kind):
        names = {field.name for field in fields(kind)}
        return isinstance(value, dict) and all(
            key in names and _conforms(_types(kind)[key], x) for key, x in value.items()
        )
    if kind in (int, float) and isinstance(value, int | float) and not isinstance(value, bool):
        return math.isfinite(value) and (kind is float or value % 1 == 0)
    return type(value) is kind


@cache
def _types(kind: type) -> dict[str, object]:
    return get_type_hints(kind)


def read(state: object, path: str) -> Json:
    """Give the value at a path, or None if a dict lacks it."""
    for name in path.split("/"):
        if isinstance(state, Mapping):
            state = state.get(name)
        else:
            state = state[int(name)] if isinstance(state, tuple) else getattr(state, name)
    return cast("Json", state)


def changed(state: S, change: Change) -> S:
    """Give the state with new values at some paths, as the browser's script would make it."""
    whole = encode(state)
    for path, value in change.items():
        whole = _with(whole, path.split("/"), value)
    return decode(type(state), whole)


def _with(holder: Json, names: list[str], value: Json) -> Json:
    if not names:
        return value
    name, *rest = names
    if isinstance(holder, Mapping):
        return {**holder, name: _with(holder.get(name), rest, value)}
    assert isinstance(holder, list)
    return [_with(x, rest, value) if i == int(name) else x for i, x in enumerate(holder)]


def as_json(value: object) -> str:
    """Write a value for an attribute that the script reads."""
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)
