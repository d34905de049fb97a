"""The base of generated models."""

from __future__ import annotations

from typing import Any

from pydantic import BaseModel, ConfigDict


class _Model(BaseModel):
    model_config = ConfigDict(
        extra="allow", defer_build=True, validate_default=True, protected_namespaces=()
    )


def _from_json(default: object) -> Any:
    """A default as the schema has it, which Pydantic turns into the field's type."""
    return default
