"""Messages."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, TypeAlias, TypedDict

from ..shared.to_text import Serializer
from .scopes import _Scope

Role: TypeAlias = Literal["system", "user", "assistant"]


class PromptOutput(TypedDict):
    prompt: str


class Message(TypedDict):
    role: Role
    content: str


class ChatOutput(PromptOutput):
    messages: list[Message]


class _Chat:
    """Collects messages. Only `start` begins one, so no input can."""

    def __init__(self) -> None:
        self.turns: list[tuple[Role, list[str]]] = [("user", [])]

    def start(self, role: Role) -> None:
        self.turns.append((role, []))

    def write(self, text: str) -> None:
        self.turns[-1][1].append(text)


def _trim_blank_lines(text: str) -> str:
    body = text.rstrip(" \t\r\n")
    if not body:
        return ""
    start = body.rfind("\n", 0, len(body) - len(body.lstrip(" \t\r\n"))) + 1
    return text[start : len(text) - len(text[len(body) :].lstrip(" \t"))]


class _Unasked(dict[str, Any]):
    """A rendering that lost its question, which `request` cannot tell from the messages."""


def _chat_output(prompt: str, messages: list[Any], gap: int | None) -> Any:
    """`gap` is where the last empty user message was dropped."""
    output = {"prompt": prompt, "messages": messages}
    if gap is None:
        return output
    roles = [message["role"] for message in messages]
    before = [role for role in roles[:gap] if role != "system"]
    return output if "user" in before[-1:] + roles[gap:] else _Unasked(output)


def _as_chat(
    template: Callable[[_Scope, Serializer, _Chat], None],
) -> Callable[[_Scope, Serializer], ChatOutput]:
    def render(scope: _Scope, text: Serializer) -> ChatOutput:
        chat = _Chat()
        template(scope, text, chat)
        messages: list[Message] = []
        gap = None
        for index, (role, parts) in enumerate(chat.turns):
            if content := _trim_blank_lines("".join(parts)):
                messages.append({"role": role, "content": content})
            elif role == "user" and index > 0:
                gap = len(messages)
        prompt = "\n\n".join(message["content"] for message in messages)
        output: ChatOutput = _chat_output(prompt, messages, gap)
        return output

    return render
