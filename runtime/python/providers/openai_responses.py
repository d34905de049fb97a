"""OpenAI's Responses API."""

from __future__ import annotations

import re
from typing import Any, TypedDict

from .adapter import (
    _Adapter,
    _Call,
    _CallResult,
    _Fields,
    _ModelTurn,
    _object_in,
    _objects_in,
    _sum_of,
    _text_in,
    _text_of_parts,
)
from .media_source import _require_user_role, _source_of
from .openai_shared import _inline_file, _require_document, _result_text, _with_breakpoint


class _OpenaiResponsesOptions(TypedDict, total=False):
    tools: list[Any]
    text: Any


class OpenaiResponsesRequest(_OpenaiResponsesOptions):
    """The arguments of `client.responses.create`."""

    model: str
    input: list[Any]


def _part_for_responses(part: Any, role: str) -> _Fields:
    if part["type"] == "text":
        return {"type": "input_text", "text": part["text"]}
    _require_user_role("openai-responses", role)
    source = _source_of(part)
    if source.is_image:
        return {"type": "input_image", "image_url": source.url, "detail": "auto"}
    _require_document("openai-responses", source)
    file = {"file_url": source.url} if source.data is None else _inline_file(source)
    return {"type": "input_file", **file}


def _message_for_responses(role: str, content: Any) -> _Fields:
    if isinstance(content, str):
        return {"role": role, "content": content}
    parts = [_with_breakpoint(_part_for_responses(part, role), part) for part in content]
    # What the model said is no input text, unless it has to carry a cache mark.
    is_plain = role == "assistant" and not any(part.get("cache") for part in content)
    return {"role": role, "content": "".join(one["text"] for one in parts) if is_plain else parts}


def _build_for_responses(settings: _Fields, messages: list[Any]) -> _Fields:
    settings["input"] = [_message_for_responses(one["role"], one["content"]) for one in messages]
    return settings


def _pending_calls(items: list[_Fields]) -> list[_Fields]:
    """The calls that wait for the caller. One that OpenAI ran itself comes with its output."""
    answered = [
        one.get("call_id") for one in items if _text_in(one.get("type")).endswith("_output")
    ]

    def is_pending(item: _Fields) -> bool:
        kind = _text_in(item.get("type"))
        if kind == "mcp_approval_request":
            return True
        if kind == "tool_search_call":
            return item.get("execution") == "client"
        is_call = re.fullmatch(
            "(function|custom_tool|computer|(local_)?shell|apply_patch)_call", kind
        )
        return bool(is_call) and item.get("call_id") not in answered

    return list(filter(is_pending, items))


def _read_from_responses(reply: _Fields) -> _ModelTurn | None:
    if not isinstance(reply.get("output"), list):
        return None
    items = _objects_in(reply["output"])
    said = [item for item in items if item.get("type") == "message"]
    answers = [item for item in said if item.get("phase") != "commentary"]
    parts = [part for item in said for part in _objects_in(item.get("content"))]
    refusal = next((part for part in parts if part.get("type") == "refusal"), {})
    stop = _object_in(reply.get("incomplete_details"))
    reason = _text_in(stop.get("reason") or reply.get("status"))
    is_refused = refusal or reason == "content_filter"
    is_finished = reason in ("", "completed")
    texts = (_text_of_parts(item.get("content"), "output_text") for item in answers)
    calls = _pending_calls(items)
    counts = _object_in(reply.get("usage"))
    return _ModelTurn(
        ending="refused" if is_refused else "finished" if is_finished else "cut-off",
        reason="refusal" if refusal else reason,
        detail=_text_in(refusal.get("refusal") or _object_in(reply.get("error")).get("message")),
        text="\n\n".join(filter(None, texts)),
        calls=[
            _Call(
                item.get("call_id"),
                _text_in(item.get("name") or item["type"]),
                item.get("arguments"),
            )
            for item in calls
        ],
        has_foreign_call=any(item["type"] != "function_call" for item in calls),
        messages=reply["output"],
        usage={
            "input_tokens": _sum_of(counts.get("input_tokens")),
            "output_tokens": _sum_of(counts.get("output_tokens")),
            "cached_tokens": _sum_of(
                _object_in(counts.get("input_tokens_details")).get("cached_tokens")
            ),
        },
    )


def _answers_for_responses(results: list[_CallResult]) -> list[Any]:
    return [
        {"type": "function_call_output", "call_id": one.call.id, "output": _result_text(one)}
        for one in results
    ]


_OPENAI_RESPONSES = _Adapter(
    "input",
    _build_for_responses,
    _read_from_responses,
    _answers_for_responses,
    settings_key="text",
    other_role="developer",
)
