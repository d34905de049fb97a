"""What each API's stream says: more of the answer's text, and at its end why it stopped."""

from __future__ import annotations

import abc
from collections.abc import Callable
from typing import Any

from ..providers.adapter import (
    _Fields,
    _in_snake_case,
    _object_in,
    _objects_in,
    _text_in,
    _text_of_parts,
)
from ..providers.gemini import _parts_from_gemini, _text_from_gemini


class _StreamCollector(abc.ABC):
    # The reply, which may lack its text, once the stream has said why it stopped.
    reply: _Fields | None = None

    def __init__(self) -> None:
        self.calls: list[_Fields] = []

    @abc.abstractmethod
    def add(self, event: _Fields) -> str | None:
        """The text that an event adds. None for what is no event of this API."""


def _first_choice(choices: Any) -> _Fields:
    return next((one for one in _objects_in(choices) if not one.get("index")), {})


class _AnthropicCollector(_StreamCollector):
    def add(self, event: _Fields) -> str | None:
        name = _text_in(event.get("type"))
        block, change = _object_in(event.get("content_block")), _object_in(event.get("delta"))
        if change.get("type") == "text_delta":
            return _text_in(change.get("text"))
        if name == "content_block_start" and block.get("type") == "tool_use":
            self.calls.append(block)
        if change.get("stop_reason"):
            self.reply = {**change, "content": self.calls}
        if name == "error":
            details = {"explanation": _object_in(event.get("error")).get("message")}
            self.reply = {"stop_reason": "error", "stop_details": details, "content": []}
        return "" if name.startswith(("message_", "content_block_", "error")) else None


class _ChatCollector(_StreamCollector):
    refusal = ""

    def add(self, event: _Fields) -> str | None:
        # The SDK's own helper wraps each chunk.
        chunk = _object_in(event.get("chunk")) if event.get("type") == "chunk" else event
        if not isinstance(chunk.get("choices"), list):
            return None
        choice = _first_choice(chunk["choices"])
        change = _object_in(choice.get("delta"))
        self.refusal += _text_in(change.get("refusal"))
        for call in _objects_in(change.get("tool_calls")):
            if all(call.get("index") != known.get("index") for known in self.calls):
                self.calls.append(call)
        if reason := choice.get("finish_reason"):
            message = {"refusal": self.refusal, "tool_calls": self.calls}
            self.reply = {"choices": [{"message": message, "finish_reason": reason}]}
        content = change.get("content")
        return _text_in(content) or _text_of_parts(content)


class _ResponsesCollector(_StreamCollector):
    is_commentary = False

    def add(self, event: _Fields) -> str | None:
        name = _text_in(event.get("type"))
        if name == "response.output_text.delta":
            return "" if self.is_commentary else _text_in(event.get("delta"))
        if name == "response.output_item.added":
            self.is_commentary = _object_in(event.get("item")).get("phase") == "commentary"
        if name in ("response.completed", "response.incomplete", "response.failed"):
            response = _object_in(event.get("response"))
            self.reply = {**response, "output": _objects_in(response.get("output"))}
        if name == "error":
            self.reply = {"status": "failed", "error": event, "output": []}
        return "" if name.startswith(("response.", "error")) else None


class _GeminiCollector(_StreamCollector):
    def add(self, event: _Fields) -> str | None:
        chunk = _in_snake_case(event)
        if not isinstance(chunk.get("candidates"), list) and "prompt_feedback" not in chunk:
            return None
        candidate = _in_snake_case(_first_choice(chunk.get("candidates")))
        feedback = _in_snake_case(chunk.get("prompt_feedback"))
        parts = _parts_from_gemini(candidate.get("content"))
        self.calls += [part for part in parts if part.get("function_call")]
        if candidate.get("finish_reason") or feedback.get("block_reason"):
            last = {**candidate, "content": {"parts": self.calls}}
            self.reply = {"prompt_feedback": feedback, "candidates": [last]}
        return _text_from_gemini(parts)


_COLLECTORS: dict[str, Callable[[], _StreamCollector]] = {
    "anthropic": _AnthropicCollector,
    "gemini": _GeminiCollector,
    "openai-chat": _ChatCollector,
    "openai-responses": _ResponsesCollector,
}
