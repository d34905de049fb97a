"""OpenAI's Chat Completions API, which many other servers copy."""

from __future__ import annotations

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
    _unsendable,
)
from .media_source import _require_user_role, _source_of
from .openai_shared import _inline_file, _require_document, _result_text, _with_breakpoint


class _OpenaiChatOptions(TypedDict, total=False):
    tools: list[Any]
    response_format: Any


class OpenaiChatRequest(_OpenaiChatOptions):
    """The arguments of `client.chat.completions.create`."""

    model: str
    messages: list[Any]


_AUDIO_FORMATS = {"audio/mp3": "mp3", "audio/mpeg": "mp3", "audio/wav": "wav", "audio/x-wav": "wav"}


def _part_for_chat(part: Any, role: str) -> _Fields:
    if part["type"] == "text":
        return {"type": "text", "text": part["text"]}
    _require_user_role("openai-chat", role)
    source = _source_of(part)
    if source.is_image:
        return {"type": "image_url", "image_url": {"url": source.url}}
    if source.data is None:
        raise _unsendable("openai-chat", f"{source.type} by URL")
    if audio := _AUDIO_FORMATS.get(source.type):
        return {"type": "input_audio", "input_audio": {"data": source.data, "format": audio}}
    _require_document("openai-chat", source)
    return {"type": "file", "file": _inline_file(source)}


def _message_for_chat(message: Any) -> _Fields:
    role, content = message["role"], message.get("content")
    if not isinstance(content, (list, tuple)):
        return dict(message)
    parts = [_with_breakpoint(_part_for_chat(part, role), part) for part in content]
    return {**message, "content": parts}


def _build_for_chat(settings: _Fields, messages: list[Any]) -> _Fields:
    settings["messages"] = [_message_for_chat(one) for one in messages]
    return settings


# Other servers have words of their own for a reply that ended well.
_CHAT_FINISHES = ("", "stop", "tool_calls", "eos", "eos_token", "end_turn", "stop_sequence")


def _call_from_chat(call: _Fields) -> _Call:
    function = _object_in(call.get("function") or call.get("custom"))
    return _Call(call.get("id"), _text_in(function.get("name")), function.get("arguments"))


def _read_from_chat(reply: _Fields) -> _ModelTurn | None:
    choice = (_objects_in(reply.get("choices")) or [{}])[0]
    message = choice.get("message")
    if not isinstance(message, dict):
        return None
    content, refusal = message.get("content"), _text_in(message.get("refusal"))
    reason = _text_in(choice.get("finish_reason"))
    counts = _object_in(reply.get("usage"))
    is_refused = refusal or reason == "content_filter"
    return _ModelTurn(
        ending="refused" if is_refused else "finished" if reason in _CHAT_FINISHES else "cut-off",
        reason="refusal" if refusal else reason,
        detail=refusal,
        text=_text_in(content) or _text_of_parts(content),
        calls=[_call_from_chat(call) for call in _objects_in(message.get("tool_calls"))],
        messages=[message],
        usage={
            "input_tokens": _sum_of(counts.get("prompt_tokens")),
            "output_tokens": _sum_of(counts.get("completion_tokens")),
            "cached_tokens": _sum_of(
                _object_in(counts.get("prompt_tokens_details")).get("cached_tokens")
            ),
        },
    )


def _answers_for_chat(results: list[_CallResult]) -> list[Any]:
    return [
        {"role": "tool", "tool_call_id": one.call.id, "content": _result_text(one)}
        for one in results
    ]


_OPENAI_CHAT = _Adapter(
    "messages",
    _build_for_chat,
    _read_from_chat,
    _answers_for_chat,
    replaces=(("max_tokens", "max_completion_tokens"),),
    keeps_all_fields=True,
)
