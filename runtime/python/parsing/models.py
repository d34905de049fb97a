"""The base of generated models."""

from __future__ import annotations

import copy
from collections.abc import Callable
from typing import Any

from pydantic import AfterValidator, BaseModel, ConfigDict, model_serializer

from ..validating.formats import _FORMATS
from ..validating.respelling import _misspelt_keys
from ..validating.value_rules import _matches
from .contract import _DEFAULTS_FILLED, _DEFAULTS_WANTED, _NO_DEFAULTS


def _without_extras(schema: dict[str, Any]) -> None:
    """A model keeps the keys that it does not know, but providers refuse a schema that says so."""
    if schema.get("additionalProperties") is True:
        del schema["additionalProperties"]


def _as_any_of(schema: dict[str, Any]) -> None:
    """Pydantic writes a union with a tag as `oneOf`, which providers refuse."""
    for node in (schema, *schema.get("anyOf", ())):
        if node.pop("discriminator", None):
            node["anyOf"] = node.pop("oneOf")


class _Model(BaseModel):
    model_config = ConfigDict(
        extra="allow",
        validate_by_name=True,
        validate_default=True,
        protected_namespaces=(),
        json_schema_extra=_without_extras,
    )

    def model_post_init(self, context: Any, /) -> None:
        extras = self.__pydantic_extra__
        if extras and (context is _NO_DEFAULTS or context is _DEFAULTS_WANTED):
            absent = vars(self).keys() - self.model_fields_set
            if absent and _misspelt_keys(extras, absent):
                raise ValueError("may have a misspelt key, which the validator has to judge")
        if context is not _DEFAULTS_FILLED and context is not _DEFAULTS_WANTED:
            return
        given = self.model_fields_set
        for name in vars(self).keys() - given:
            if getattr(self, name) is None:
                continue
            # The validator has chosen each union's branch, so one that adds defaults is another.
            if context is _DEFAULTS_FILLED:
                raise ValueError("lacks a property that has a default")
            given.add(name)


def _with_extras_renamed(model: Any) -> Any:
    """An unknown key with the name of a field gains underscores, so that it hides nothing."""
    extras = getattr(model, "__pydantic_extra__", None)
    if not extras or extras.keys().isdisjoint(vars(model)):
        return model
    renamed: dict[str, Any] = {}
    for key, value in extras.items():
        name = key
        while name in vars(model) or name in renamed or (name != key and name in extras):
            name += "_"
        renamed[name] = value
    twin = copy.copy(model)
    twin.__pydantic_extra__ = renamed
    return twin


def _is_by_alias(model: Any, info: Any) -> bool:
    default = getattr(model, "model_config", {}).get("serialize_by_alias")
    return bool(default if info.by_alias is None else info.by_alias)


class _ModelWithAliases(_Model):
    """A reply may have both `from` and an unknown `from_`, which by name would be one key."""

    # A lambda has no return type, which Pydantic would take for the dump's JSON Schema.
    _dump = model_serializer(mode="wrap")(
        lambda self, dump, info: dump(
            self if _is_by_alias(self, info) else _with_extras_renamed(self)
        )
    )

    def __iter__(self) -> Any:
        return BaseModel.__iter__(_with_extras_renamed(self))


def _from_json(default: object) -> Any:
    """A default as the schema has it, which Pydantic turns into the field's type."""
    return default


class _StringRule:
    """Checks a keyword of JSON Schema on a string, and shows it in `model_json_schema()`."""

    def __init__(self, keyword: str, value: str, holds: Callable[[str], bool]) -> None:
        self.keyword = keyword
        self.value = value
        self.holds = holds

    def check(self, text: str) -> str:
        if not self.holds(text):
            demand = "match the pattern" if self.keyword == "pattern" else "be a valid"
            raise ValueError(f"must {demand} {self.value}")
        return text

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return AfterValidator(self.check).__get_pydantic_core_schema__(source, handler)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        return {**handler(schema), self.keyword: self.value}


def _pattern(pattern: str) -> _StringRule:
    """Pydantic's own `pattern` reads another dialect."""
    return _StringRule("pattern", pattern, lambda text: _matches(pattern, text))


def _format(name: str) -> _StringRule:
    return _StringRule("format", name, lambda text: _FORMATS[name](text))
