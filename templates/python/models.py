"""The base of generated models."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from pydantic import AfterValidator, BaseModel, ConfigDict

from .formats import _FORMATS
from .value_rules import _matches


class _Model(BaseModel):
    model_config = ConfigDict(
        extra="allow", defer_build=True, validate_default=True, protected_namespaces=()
    )


def _from_json(default: object) -> Any:
    """A default as the schema has it, which Pydantic turns into the field's type."""
    return default


def _rule(holds: Callable[[str], bool], message: str) -> AfterValidator:
    def check(text: str) -> str:
        if not holds(text):
            raise ValueError(message)
        return text

    return AfterValidator(check)


def _pattern(pattern: str) -> AfterValidator:
    """Pydantic's own `pattern` reads another dialect."""
    return _rule(lambda text: _matches(pattern, text), f"must match the pattern {pattern}")


def _format(name: str) -> AfterValidator:
    return _rule(_FORMATS[name], f"must be a valid {name}")
