"""Most replies are plain JSON, which the built-in parser reads many times faster than ours."""

from __future__ import annotations

import json
import re
from typing import Any

from ..shared.json_numbers import _MAX_SAFE_INTEGER
from ..shared.reading import _MAX_NESTING, _Reading


def _small_number(written: str) -> float:
    number = float(written)
    if not abs(number) <= _MAX_SAFE_INTEGER:
        raise ValueError(written)
    return int(number) if number.is_integer() else number


def _distinct_members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise ValueError("a key appears twice")
    return members


_DECODER = json.JSONDecoder(
    object_pairs_hook=_distinct_members,
    parse_float=_small_number,
    parse_int=_small_number,
    parse_constant=_small_number,
)


_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]|[\ud800-\udfff]")


def _is_shallow(value: Any, levels: int) -> bool:
    if type(value) is dict:
        value = list(value.values())
    if type(value) is not list:
        return True
    return levels > 0 and all(_is_shallow(item, levels - 1) for item in value)


def _read_clean(text: str) -> _Reading | None:
    """None wherever `_LenientReader` might say something else."""
    try:
        value = _DECODER.decode(text)
    except (ValueError, RecursionError):
        return None
    if text.count("{") + text.count("[") > _MAX_NESTING and not _is_shallow(value, _MAX_NESTING):
        return None
    if ("\\u" in text or not text.isascii()) and _SURROGATE.search(text):
        return None
    return _Reading(value)
