"""What OpenAI's two APIs share."""

from __future__ import annotations

from typing import Any

from ..shared.to_text import _to_json
from .adapter import _CallResult, _Fields, _unsendable
from .media_source import _TYPES_BY_ENDING, _MediaSource


def _with_breakpoint(fields: _Fields, part: Any) -> _Fields:
    if part.get("cache"):
        fields["prompt_cache_breakpoint"] = {"mode": "explicit"}
    return fields


def _require_document(api: str, source: _MediaSource) -> None:
    if source.type.startswith(("audio/", "video/")):
        raise _unsendable(api, source.type)


def _inline_file(source: _MediaSource) -> _Fields:
    known = (ending for ending, kind in _TYPES_BY_ENDING.items() if kind == source.type)
    ending = next(known, source.type.split("/", 1)[-1])
    return {"filename": f"document.{ending}", "file_data": source.url}


def _result_text(result: _CallResult) -> str:
    """OpenAI has no flag for an error, so the text has to say it."""
    return _to_json({"error": result.content}) if result.is_error else result.content
