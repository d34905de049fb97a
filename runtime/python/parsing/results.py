"""What `parse_output` returns."""

from __future__ import annotations

from typing import Any, Generic, Literal, TypeAlias, TypeVar

from typing_extensions import TypedDict

from ..shared.reading import _CutOffError, _UnreadableError

_Data = TypeVar("_Data")


class ParseSuccess(TypedDict, Generic[_Data]):
    success: Literal[True]
    data: _Data
    repairs: list[str]
    """The name of each repair that the reply needed."""


ParseErrorCode: TypeAlias = Literal[
    "fence-extraction", "json-parse", "schema-validation", "truncated"
]


class _FailureDetails(TypedDict, total=False):
    reason: str
    """A finer cause, such as `ambiguous`, where there is one."""


class ParseFailure(_FailureDetails):
    success: Literal[False]
    error: str
    """What is wrong, in words fit to send back to the model."""
    code: ParseErrorCode


_ParseResult: TypeAlias = ParseSuccess[Any] | ParseFailure


def _failure(code: ParseErrorCode, error: str, reason: str | None = None) -> ParseFailure:
    failure: ParseFailure = {"success": False, "error": error, "code": code}
    if reason:
        failure["reason"] = reason
    return failure


def _unreadable(fault: _UnreadableError, fenced: bool) -> ParseFailure:
    if isinstance(fault, _CutOffError):
        return _failure("truncated", str(fault))
    return _failure("fence-extraction" if fenced else "json-parse", str(fault), fault.reason)
