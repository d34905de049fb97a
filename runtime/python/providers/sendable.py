"""Whether rendered messages can be sent whole. `sendable.ts` does the same."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..rendering.chat import _Unasked
from .adapter import _Adapter, _unsendable

_PART_KEYS = {"text": ("text",), "media": ("url", "data", "media_type")}


def _fault_of_keys(fields: Any, known: tuple[str, ...]) -> str | None:
    """A key that holds nothing loses nothing when it is left out."""
    held = (key for key, value in fields.items() if key not in known and value not in (None, []))
    return next((f'the key "{key}"' for key in held), None)


def _fault_of_part(part: Any) -> str | None:
    kind = part.get("type") if isinstance(part, Mapping) else None
    if not isinstance(kind, str):
        return "a part with no type"
    if kind not in _PART_KEYS:
        return f'a part of the type "{kind}"'
    texts = {key for key in _PART_KEYS[kind] if isinstance(part.get(key), str)}
    if texts not in ({"text"}, {"url"}, {"url", "media_type"}, {"data", "media_type"}):
        return f"a malformed {kind} part"
    return _fault_of_keys(part, ("type", "cache", *texts))


def _fault_of_message(message: Any, adapter: _Adapter) -> str | None:
    if not isinstance(message, Mapping) or not isinstance(message.get("role"), str):
        return 'no key "role"'
    role, content = message["role"], message.get("content")
    if not adapter.keeps_all_fields:
        if role not in ("system", "user", "assistant", adapter.other_role):
            return f'the role "{role}"'
        if fault := _fault_of_keys(message, ("role", "content")):
            return fault
    if isinstance(content, (list, tuple)):
        return next(filter(None, map(_fault_of_part, content)), None)
    is_call = content is None and adapter.keeps_all_fields and role == "assistant"
    return None if is_call or isinstance(content, str) else "no text or parts as its content"


def _require_convertible(api: str, adapter: _Adapter, messages: list[Any]) -> None:
    for index, message in enumerate(messages):
        if fault := _fault_of_message(message, adapter):
            cause = f'messages[{index}] has {fault}, which cannot be converted for "{api}"'
            hint = f"pass messages in the API's own form as the override `{adapter.messages_key}`"
            raise TypeError(f"[sufleur] {cause}: {hint}")


def _is_blank_question(message: Any) -> bool:
    content = message.get("content")
    return message["role"] == "user" and not (
        content.strip(" \t\r\n") if isinstance(content, str) else content
    )


def _require_question(prompt: str, rendered: Any, messages: list[Any]) -> None:
    """A prompt may do without a last user message, but not lose the one that it has."""
    turns = [message for message in messages if message["role"] not in ("system", "developer")]
    is_lost = isinstance(rendered, _Unasked) or not messages
    while turns and _is_blank_question(turns[-1]):
        is_lost = True
        turns.pop()
    if is_lost and (not turns or turns[-1]["role"] == "assistant"):
        cause = f'Prompt "{prompt}" has nothing for the model to answer'
        raise ValueError(f"[sufleur] {cause}: its last user message is empty, so check its inputs")


def _require_turn(api: str, turns: list[Any]) -> None:
    """For the APIs that keep the system text apart."""
    if not turns:
        raise _unsendable(api, "system text alone: add a user message")
