"""Anthropic's Messages API."""

from __future__ import annotations

import base64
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
    _parts_in,
    _split_system,
    _sum_of,
    _text_in,
    _text_of_parts,
    _TurnEnding,
    _unsendable,
)
from .media_source import _require_user_role, _source_of


class _AnthropicOptions(TypedDict, total=False):
    system: Any
    tools: list[Any]
    output_config: Any


class AnthropicRequest(_AnthropicOptions):
    """The arguments of `client.messages.create`. Only an SDK can name the types inside them."""

    model: str
    max_tokens: int
    messages: list[Any]


def _decoded_text(data: str) -> str:
    try:
        return base64.b64decode(data).decode()
    except ValueError:
        raise _unsendable("anthropic", "text/plain that is not UTF-8") from None


def _media_for_anthropic(part: Any, role: str) -> _Fields:
    _require_user_role("anthropic", role)
    url, data, media_type, is_image = _source_of(part)
    if data is not None and media_type == "text/plain":
        source = {"type": "text", "media_type": media_type, "data": _decoded_text(data)}
    elif not re.fullmatch("|image/(gif|jpeg|png|webp)|application/pdf", media_type):
        raise _unsendable("anthropic", media_type + (" by URL" if data is None else ""))
    elif data is None:
        source = {"type": "url", "url": url}
    else:
        source = {"type": "base64", "media_type": media_type, "data": data}
    return {"type": "image" if is_image else "document", "source": source}


def _blocks_for_anthropic(message: Any) -> list[_Fields]:
    blocks = []
    for part in _parts_in(message):
        if part["type"] == "text":
            block: _Fields = {"type": "text", "text": part["text"]}
        else:
            block = _media_for_anthropic(part, message["role"])
        if part.get("cache"):
            block["cache_control"] = {"type": "ephemeral"}
        blocks.append(block)
    return blocks


def _build_for_anthropic(settings: _Fields, messages: list[Any]) -> _Fields:
    leading, rest = _split_system(messages)
    if not all(isinstance(one["content"], str) for one in leading):
        settings["system"] = [block for one in leading for block in _blocks_for_anthropic(one)]
    elif leading:
        settings["system"] = "\n\n".join(one["content"] for one in leading)
    settings["messages"] = [
        {
            "role": one["role"],
            "content": one["content"]
            if type(one["content"]) is str
            else _blocks_for_anthropic(one),
        }
        for one in rest
    ]
    return settings


_ANTHROPIC_ENDINGS: dict[str, _TurnEnding] = {
    "": "finished",
    "end_turn": "finished",
    "stop_sequence": "finished",
    "tool_use": "finished",
    "pause_turn": "paused",
    "refusal": "refused",
}


def _read_from_anthropic(reply: _Fields) -> _ModelTurn | None:
    if not isinstance(reply.get("content"), list):
        return None
    blocks = _objects_in(reply["content"])
    stop = reply.get("stop_reason", "")
    reason = "unfinished" if stop is None else _text_in(stop)
    counts = _object_in(reply.get("usage"))
    cached = _sum_of(counts.get("cache_read_input_tokens"))
    uncached = _sum_of(counts.get("input_tokens"), counts.get("cache_creation_input_tokens"))
    return _ModelTurn(
        ending=_ANTHROPIC_ENDINGS.get(reason, "cut-off"),
        reason=reason,
        detail=_text_in(_object_in(reply.get("stop_details")).get("explanation")),
        text=_text_of_parts(blocks),
        calls=[
            _Call(one.get("id"), _text_in(one.get("name")), one.get("input"))
            for one in blocks
            if one.get("type") == "tool_use"
        ],
        messages=[{"role": "assistant", "content": reply["content"]}],
        usage={
            "input_tokens": uncached + cached,
            "output_tokens": _sum_of(counts.get("output_tokens")),
            "cached_tokens": cached,
        },
    )


def _answers_for_anthropic(results: list[_CallResult]) -> list[Any]:
    blocks = [
        {"type": "tool_result", "tool_use_id": call.id, "content": content}
        | ({"is_error": True} if is_error else {})
        for call, content, is_error in results
    ]
    return [{"role": "user", "content": blocks}]


_ANTHROPIC = _Adapter(
    "messages",
    _build_for_anthropic,
    _read_from_anthropic,
    _answers_for_anthropic,
    settings_key="output_config",
)
