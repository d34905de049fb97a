"""Turns a value that fits a schema as an API was sent it into one for the schema as written."""

from __future__ import annotations

from typing import Any, TypedDict


class _NullMap(TypedDict, total=False):
    """One position in a value. The numbers are the indices of the positions below it."""

    absent: list[str]
    """The keys whose null means that they are absent."""
    properties: dict[str, int]
    items: int


class _Undo(TypedDict, total=False):
    wrapper: str
    """The only key of an object that was put around the value."""
    nulls: list[_NullMap]
    """The first is the value's own, inside any wrapper."""


def _without_absent(value: Any, nulls: list[_NullMap], index: int | None) -> Any:
    if index is None or not nulls:
        return value
    here = nulls[index]
    if type(value) is list:
        return [_without_absent(item, nulls, here.get("items")) for item in value]
    if type(value) is not dict:
        return value
    return {
        key: _without_absent(item, nulls, here.get("properties", {}).get(key))
        for key, item in value.items()
        if item is not None or key not in here.get("absent", ())
    }


def _undone(undo: _Undo, value: Any) -> Any:
    # A server that does not enforce schemas may leave the wrapper out.
    if "wrapper" in undo and type(value) is dict and list(value) == [undo["wrapper"]]:
        value = value[undo["wrapper"]]
    return _without_absent(value, undo.get("nulls", []), 0)
