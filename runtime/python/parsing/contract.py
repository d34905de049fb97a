"""Gives checked data its Python type."""

from __future__ import annotations

import functools
import json
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from pydantic import BaseModel, TypeAdapter, ValidationError

from ..validating.conform import _describe
from ..validating.validator import _Finding
from .expected_answer import _ExpectedAnswer
from .results import _failure, _ParseResult

# The validation context of data whose defaults are all there.
_DEFAULTS_FILLED = object()


# The validation context of a reply whose defaults Pydantic fills in.
_DEFAULTS_WANTED = object()


# The validation context of a reply to a schema that has no defaults.
_NO_DEFAULTS = object()


def _with_exact_integers(data: Any, value: Any) -> Any:
    """Put back each integer that a `float` field has rounded."""
    if type(data) is float and Decimal(repr(data)) != value and type(value) is int:
        return value
    if isinstance(data, BaseModel):
        for name, field in type(data).model_fields.items():
            if (key := name if field.alias is None else field.alias) in value:
                vars(data)[name] = _with_exact_integers(getattr(data, name), value[key])
    elif isinstance(data, dict):
        return {key: _with_exact_integers(item, value[key]) for key, item in data.items()}
    elif isinstance(data, (list, tuple)):
        return type(data)(map(_with_exact_integers, data, value))
    return data


class _Contract:
    """A JSON Schema, and the type that its values are given.

    `exact` says that the type checks all that the schema does, so that Pydantic alone can pass
    a clean reply. `lax_null` is the exception: the type lets an optional property be null.
    """

    def __init__(
        self, schema: Any, data_type: Callable[[], Any], exact: bool = False, lax_null: bool = False
    ) -> None:
        self.schema = schema
        self.data_type = data_type
        self.exact = exact
        self.lax_null = lax_null

    @functools.cached_property
    def expected(self) -> _ExpectedAnswer:
        return _ExpectedAnswer(self.schema)

    @functools.cached_property
    def build(self) -> Callable[..., Any]:
        # A reply's key `from_` must not fill the field for `from`.
        adapter: TypeAdapter[Any] = TypeAdapter(self.data_type())
        return functools.partial(adapter.validate_json, strict=True, by_alias=True, by_name=False)

    @functools.cached_property
    def reply_context(self) -> object:
        """Looking for filled defaults in every model is slow, so it is done only with cause."""
        return _DEFAULTS_WANTED if '"default"' in json.dumps(self.schema) else _NO_DEFAULTS

    def typed(self, result: _ParseResult) -> _ParseResult:
        if result["success"] is False:
            return result
        text = json.dumps(result["data"])
        try:
            data = self.build(text, context=_DEFAULTS_FILLED)
        except ValidationError as error:
            findings = [_Finding(one["loc"], one["msg"]) for one in error.errors()]
            return _failure("schema-validation", _describe(findings))
        except ValueError as error:
            return _failure("schema-validation", _describe([_Finding((), str(error))]))
        if re.search("[0-9]{16}", text):
            data = _with_exact_integers(data, result["data"])
        return {"success": True, "data": data, "repairs": result["repairs"]}
