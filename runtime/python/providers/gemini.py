"""Google's Gemini API."""

from __future__ import annotations

import json
import re
from typing import Any, TypedDict

from .adapter import (
    _Adapter,
    _Call,
    _CallResult,
    _Fields,
    _in_snake_case,
    _ModelTurn,
    _object_in,
    _objects_in,
    _parts_in,
    _split_system,
    _sum_of,
    _text_in,
    _unsendable,
    _with_schema_shown,
)
from .media_source import _require_user_role, _source_of


class GeminiRequest(TypedDict):
    """The arguments of `client.models.generate_content`."""

    model: str
    contents: list[Any]
    config: Any


def _part_for_gemini(part: Any, role: str) -> _Fields:
    """A cache mark has no counterpart, since Gemini finds a repeated prefix by itself."""
    if part["type"] == "text":
        return {"text": part["text"]}
    if role == "system":
        _require_user_role("gemini", role)
    url, data, media_type, _ = _source_of(part)
    if data is not None:
        return {"inline_data": {"mime_type": media_type, "data": data}}
    return {"file_data": {"file_uri": url, **({"mime_type": media_type} if media_type else {})}}


def _parts_for_gemini(message: Any) -> list[_Fields]:
    return [_part_for_gemini(part, message["role"]) for part in _parts_in(message)]


def _build_for_gemini(settings: _Fields, messages: list[Any]) -> _Fields:
    model, config = settings["model"], settings["config"]
    # These models refuse tools beside an output schema.
    if re.search(r"gemini-[12]\b", model) and {"tools", "response_json_schema"} <= config.keys():
        del config["response_mime_type"]
        messages = _with_schema_shown(messages, config.pop("response_json_schema"))
    system, rest = _split_system(messages)
    if texts := ["".join(part["text"] for part in _parts_for_gemini(one)) for one in system]:
        config["system_instruction"] = "\n\n".join(texts)
    if any(one["role"] == "system" for one in rest):
        raise _unsendable("gemini", "a system message after other messages")
    contents = [
        {"role": "user" if one["role"] == "user" else "model", "parts": _parts_for_gemini(one)}
        for one in rest
    ]
    return {"model": model, "contents": contents, "config": config}


_GEMINI_REFUSAL = "SAFETY|RECITATION|PROHIBITED|BLOCKLIST|SPII|LANGUAGE|ARMOR|ESCALATION|^PUP_"


def _parts_from_gemini(content: Any) -> list[_Fields]:
    return [_in_snake_case(part) for part in _objects_in(_object_in(content).get("parts"))]


def _text_from_gemini(parts: list[_Fields]) -> str:
    return "".join(_text_in(part.get("text")) for part in parts if not part.get("thought"))


def _read_from_gemini(written: _Fields) -> _ModelTurn | None:
    reply = _in_snake_case(written)
    candidates, feedback = reply.get("candidates"), reply.get("prompt_feedback")
    if not isinstance(candidates, list) and not isinstance(feedback, dict):
        return None
    candidate = _in_snake_case(candidates[0] if candidates else None)
    feedback = _in_snake_case(feedback)
    content = candidate.get("content")
    parts = _parts_from_gemini(content)
    reason = _text_in(
        feedback.get("block_reason") or candidate.get("finish_reason") or "unfinished"
    )
    is_refused = feedback.get("block_reason") or re.search(_GEMINI_REFUSAL, reason)
    count = _in_snake_case(reply.get("usage_metadata")).get
    return _ModelTurn(
        ending="refused" if is_refused else "finished" if reason == "STOP" else "cut-off",
        reason=reason,
        detail=_text_in(feedback.get("block_reason_message") or candidate.get("finish_message")),
        text=_text_from_gemini(parts),
        calls=[
            _Call(call.get("id"), _text_in(call.get("name")), call.get("args"))
            for call in _objects_in([part.get("function_call") for part in parts])
        ],
        messages=[content],
        usage={
            "input_tokens": _sum_of(
                count("prompt_token_count"), count("tool_use_prompt_token_count")
            ),
            "output_tokens": _sum_of(
                count("candidates_token_count"), count("thoughts_token_count")
            ),
            "cached_tokens": _sum_of(count("cached_content_token_count")),
        },
    )


def _answers_for_gemini(results: list[_CallResult]) -> list[Any]:
    parts = []
    for call, content, is_error in results:
        response = {"error": content} if is_error else {"output": json.loads(content)}
        answer = {"name": call.name, "response": response}
        parts.append({"function_response": {"id": call.id, **answer} if call.id else answer})
    return [{"role": "user", "parts": parts}]


_GEMINI = _Adapter(
    "contents",
    _build_for_gemini,
    _read_from_gemini,
    _answers_for_gemini,
    user_turn=lambda text: {"role": "user", "parts": [{"text": text}]},
    settings_key="config",
    only_keys=("model", "contents", "config"),
    other_role="model",
)
