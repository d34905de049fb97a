"""Builds a typed value from the inside out, where Pydantic alone would take exponential time.

Pydantic tries each option of a union on all that lies below it. Here it gets one object at a
time, whose inner objects are models already.
"""

from __future__ import annotations

import contextlib
import functools
import json
import types
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple, Union, get_args, get_origin

from pydantic import BaseModel, TypeAdapter

from .contract import _Contract


class _Built(NamedTuple):
    value: Any
    # How many fields of models it fills. As in Pydantic, that decides between a union's options.
    fields: int = 0


class _InsideOutBuilder:
    """It serves one value, and builds each object in it at most once for each model."""

    def __init__(self, adapters: dict[Any, TypeAdapter[Any]], context: object) -> None:
        self.adapters = adapters
        self.context = context
        self.known: dict[tuple[Any, int], _Built | None] = {}

    def whole(self, kind: Any, value: Any) -> _Built:
        """Raises `ValueError` if the value is not of this type."""
        if kind not in self.adapters:
            self.adapters[kind] = TypeAdapter(kind)
        parts, fields = self.members(kind, value)
        typed = self.adapters[kind].validate_python(
            parts, strict=True, context=self.context, by_alias=True, by_name=False
        )
        return _Built(typed, fields)

    def best(self, options: tuple[Any, ...], value: Any) -> _Built:
        """A scalar is left to whatever holds it."""
        if type(value) not in (dict, list):
            return _Built(value)
        fitting: list[_Built] = []
        for option in options:
            key = (option, id(value))
            if key not in self.known:
                self.known[key] = None
                with contextlib.suppress(ValueError):
                    self.known[key] = self.whole(option, value)
            if built := self.known[key]:
                fitting.append(built)
        if not fitting:
            raise ValueError("fits none of its types")
        return max(fitting, key=lambda built: built.fields)

    def members(self, kind: Any, value: Any) -> _Built:
        """The value, with each list and object in it built."""
        origin, arguments = get_origin(kind), get_args(kind)
        if origin is Annotated:
            return self.members(arguments[0], value)
        if origin in (Union, types.UnionType):
            return self.best(arguments, value)
        if type(value) is list and origin in (list, tuple):
            kinds = arguments * len(value) if origin is list else arguments
            items = [self.best((one,), item) for one, item in zip(kinds, value, strict=True)]
            return _Built(origin(item.value for item in items), sum(item.fields for item in items))
        if type(value) is not dict:
            return _Built(value)
        named: dict[str, Any] = {}
        if origin is dict:
            named = dict.fromkeys(value, arguments[1])
        elif origin is None and isinstance(kind, type) and issubclass(kind, BaseModel):
            for name, field in kind.model_fields.items():
                if (key := name if field.alias is None else field.alias) in value:
                    named[key] = field.annotation
        parts = {key: self.best((one,), value[key]) for key, one in named.items()}
        fields = sum(part.fields for part in parts.values()) + (0 if origin else len(parts))
        return _Built({**value, **{key: part.value for key, part in parts.items()}}, fields)


class _InsideOutContract(_Contract):
    @functools.cached_property
    def build(self) -> Callable[..., Any]:
        adapters: dict[Any, TypeAdapter[Any]] = {}

        def build(text: str, context: object) -> Any:
            return (
                _InsideOutBuilder(adapters, context).whole(self.data_type(), json.loads(text)).value
            )

        return build
