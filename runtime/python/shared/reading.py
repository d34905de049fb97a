"""What is read in a reply and where, or why a part of it cannot be read."""

from __future__ import annotations

import enum
from typing import Any, NamedTuple

_MAX_NESTING = 64


class _UnreadableError(Exception):
    def __init__(self, message: str, reason: str | None = None) -> None:
        super().__init__(message)
        self.reason = reason


class _CutOffError(_UnreadableError):
    def __init__(self, part: str = "JSON") -> None:
        super().__init__(f"the reply is cut off before its {part} ends")


def _too_deep() -> _UnreadableError:
    return _UnreadableError(f"the JSON is nested more than {_MAX_NESTING} levels deep", "too-deep")


def _too_tangled() -> _UnreadableError:
    message = "the reply has too many stray values, brackets or quotes"
    return _UnreadableError(message, "too-tangled")


class _Reading(NamedTuple):
    value: Any
    repairs: tuple[str, ...] = ()


_ANSWER_WORDS = (
    "answer|result|output|response|value|total|sum|count|score|rating|grade|verdict|decision|"
    "label|category|classification|sentiment|solution"
)


class _Place(enum.IntEnum):
    """How far a value is set apart from the prose."""

    SENTENCE = 0
    LINE = 1
    FENCE = 2
    JSON_FENCE = 3
