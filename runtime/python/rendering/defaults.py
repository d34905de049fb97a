"""Defaults for inputs that are absent or null. `defaults.ts` does the same."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from ..shared.json_view import _in_place_of, _view
from ..shared.records import _Record
from ..shared.to_text import Serializer, _text
from .scopes import _enter, _item, _Scope


class _Defaults(NamedTuple):
    """The defaults of an object, or of each object of a list. Rows name each other by number."""

    values: Mapping[str, Any] = {}
    nested: Mapping[str, int | None] = {}
    # The row for each field that `nested` does not name.
    each: int | None = None
    # The depths of the objects around it whose value for a name comes before the default.
    outer: Mapping[str, list[int]] = {}
    # In a union, the fields that it must have, and the values that each may have if few.
    when: Mapping[str, list[Any]] = {}
    otherwise: int | None = None


def _or_default(value: Any, fallback: Any) -> Any:
    return fallback if value is None else value


def _is_case_of(row: _Defaults, view: Any) -> bool:
    return all(
        _view(view.get(key)) in values if values else key in view
        for key, values in row.when.items()
    )


def _filled(table: Sequence[_Defaults], number: int, value: Any, holders: tuple[Any, ...]) -> Any:
    row, view = table[number], _view(value)
    if type(view) is list:
        return _in_place_of(value, [_filled(table, number, item, holders) for item in view])
    is_object = type(view) is dict or isinstance(view, _Record)
    if not is_object or any(view is holder for holder in holders):
        return value
    if not _is_case_of(row, view):
        return value if row.otherwise is None else _filled(table, row.otherwise, value, holders)
    changes: dict[str, Any] = {}
    for key, fallback in row.values.items():
        in_sight = (view, *(holders[depth] for depth in row.outer.get(key, ())))
        if next((holder.get(key) for holder in in_sight if key in holder), None) is None:
            changes[key] = fallback
    for key in view if row.each is not None and type(view) is dict else row.nested:
        inner, part = row.nested.get(key, row.each), changes.get(key, view.get(key))
        whole = part if inner is None else _filled(table, inner, part, (*holders, view))
        if whole is not part:
            changes[key] = whole
    if not changes:
        return value
    return view.filled_with(changes) if isinstance(view, _Record) else {**view, **changes}


def _without_records(value: Any, holders: tuple[int, ...] = ()) -> Any:
    """A serializer gets the caller's objects, and not the records that hold their defaults."""
    if type(value) not in (list, dict) or id(value) in holders:
        return value.value if isinstance(value, _Record) else value
    holders += (id(value),)
    if type(value) is list:
        return [_without_records(item, holders) for item in value]
    return {key: _without_records(item, holders) for key, item in value.items()}


def _with_defaults(*table: _Defaults) -> Callable[[_Scope, Serializer], tuple[_Scope, Serializer]]:
    def fill(scope: _Scope, text: Serializer) -> tuple[_Scope, Serializer]:
        filled = _enter({}, _filled(table, 0, _item(scope), ()))
        return filled, text if text is _text else lambda value: text(_without_records(value))

    return fill
