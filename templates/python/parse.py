"""What `parse_output` does."""

from __future__ import annotations

import json
import re
from typing import Any, Generic, Literal, TypeAlias, TypeVar

from typing_extensions import TypedDict

from .candidates import _Candidate, _Scan
from .contract import _Contract
from .lenient_json import _CUT_OFF, _MAX_NESTING, _TOO_DEEP, _NotJsonError, _read_number

_Data = TypeVar("_Data")


class ParseSuccess(TypedDict, Generic[_Data]):
    success: Literal[True]
    data: _Data
    repairs: list[str]
    """The name of each repair that the reply needed."""


ParseErrorCode: TypeAlias = Literal[
    "fence-extraction", "json-parse", "schema-validation", "truncated"
]


class ParseFailure(TypedDict):
    success: Literal[False]
    error: str
    """What is wrong, in words fit to send back to the model."""
    code: ParseErrorCode


_ParseResult: TypeAlias = ParseSuccess[Any] | ParseFailure


def _failure(code: ParseErrorCode, error: str) -> ParseFailure:
    return {"success": False, "error": error, "code": code}


def _unreadable(error: str, fenced: bool) -> ParseFailure:
    if error == _CUT_OFF:
        return _failure("truncated", error)
    return _failure("fence-extraction" if fenced else "json-parse", error)


def _judge(contract: _Contract, candidate: _Candidate, strict: bool) -> _ParseResult:
    if candidate.error is not None:
        return _unreadable(candidate.error, candidate.fenced)
    if strict and candidate.repairs:
        return _unreadable("invalid JSON: " + ", ".join(candidate.repairs), candidate.fenced)
    try:
        error, data, repairs = contract.conform(candidate.value, strict)
    except RecursionError:
        return _failure("json-parse", _TOO_DEEP)
    if error is not None:
        return _failure("schema-validation", error)
    return {"success": True, "data": data, "repairs": [*candidate.repairs, *repairs]}


def _search(contract: _Contract, text: str, strict: bool) -> _ParseResult:
    root_type = contract.schema.get("type") if isinstance(contract.schema, dict) else None
    try:
        scan = _Scan(text, scalars=root_type not in ("object", "array"))
    except _NotJsonError as error:
        return _unreadable(str(error), fenced=False)
    candidates = [candidate for candidate in scan.found if candidate.rank] or scan.found
    best: tuple[tuple[int, int], _ParseResult] | None = None
    for candidate in sorted(candidates, key=lambda candidate: -candidate.rank):
        result = _judge(contract, candidate, strict)
        if result["success"]:
            return result
        if best is None or candidate[:2] > best[0]:
            best = (candidate[:2], result)
    return best[1] if best else _unreadable("the reply holds no JSON", scan.saw_fence)


_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]|[\ud800-\udfff]")

_DECODER = json.JSONDecoder(parse_float=_read_number, parse_int=_read_number, parse_constant=int)


def _is_shallow(value: Any, levels: int) -> bool:
    if type(value) is dict:
        value = list(value.values())
    if type(value) is not list:
        return True
    return levels > 0 and all(_is_shallow(item, levels - 1) for item in value)


def _parse(contract: _Contract, raw: str, strict: bool) -> _ParseResult:
    text = raw.removeprefix("\ufeff")
    few_brackets = text.count("{") + text.count("[") <= _MAX_NESTING
    is_doubtful = "NaN" in text or "Infinity" in text or (contract.lax_null and "null" in text)
    if contract.exact and few_brackets and not is_doubtful:
        try:
            return {"success": True, "data": contract.build(text, strict=True), "repairs": []}
        except (ValueError, RecursionError):
            pass  # The steps below repair the reply or explain the failure.
    try:
        value = _DECODER.decode(text)
    except (ValueError, RecursionError):
        return _search(contract, text, strict)
    if not few_brackets and not _is_shallow(value, _MAX_NESTING):
        return _failure("json-parse", _TOO_DEEP)
    if _SURROGATE.search(text):
        return _search(contract, text, strict)
    return _judge(contract, _Candidate(0, len(text), False, None, value), strict)
