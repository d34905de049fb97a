"""When two JSON values are the same."""

from __future__ import annotations

from typing import Any


def _fingerprint(value: Any) -> Any:
    """Equal for equal JSON values: `1.0` is `1`, and `true` is not."""
    if type(value) is dict:
        return frozenset((key, _fingerprint(item)) for key, item in value.items())
    if type(value) is list:
        return tuple(map(_fingerprint, value))
    return (bool, value) if type(value) is bool else value
