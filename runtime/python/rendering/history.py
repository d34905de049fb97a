"""Messages that the caller gives. `history.ts` does the same."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

from ..shared.json_view import _view
from ..shared.records import _wrong_input
from ..shared.to_text import Serializer
from .chat import ChatOutput, Role, _Chat, _chat_output, _trim_blank_lines
from .scopes import _member, _opens, _Scope
from .transforms import _list_for


class HistoryMessage(TypedDict):
    role: Literal["user", "assistant"]
    content: str


class _HistoryObject(Protocol):
    @property
    def role(self) -> Literal["user", "assistant"]: ...
    @property
    def content(self) -> str: ...


_HistoryItem: TypeAlias = HistoryMessage | _HistoryObject


_TOOL_CALL_KEYS = ("tool_calls", "toolCalls", "function_call")


class _Conversation(_Chat):
    """A chat that also takes a history."""

    def __init__(self) -> None:
        super().__init__()
        self.messages: list[Any] = []
        # The text of each message.
        self.texts: list[str] = []
        # Whether the template asked for the present message, so that an empty one is a loss.
        self.is_meant = False
        self.gap: int | None = None

    def start(self, role: Role) -> None:
        self.end_message()
        super().start(role)
        self.is_meant = True

    def insert(self, history: Any) -> None:
        self.start(self.turns[-1][0])
        self.is_meant = False
        for message in _list_for("@messages", history):
            role = _view(_member(message, "role"))
            if role not in ("user", "assistant"):
                is_scalar = message is None or isinstance(message, (str, int, float, list))
                fault = 'must have the role "user" or "assistant"'
                raise _wrong_input(history if is_scalar else message, fault)
            if any(_opens(_member(message, key)) for key in _TOOL_CALL_KEYS):
                raise _wrong_input(message, "has tool calls, which a history cannot hold")
            self.add_given(role, message)

    def finish(self) -> Any:
        self.is_meant |= bool(self.turns[-1][1])
        self.end_message()
        return _chat_output("\n\n".join(filter(None, self.texts)), self.messages, self.gap)

    def add(self, role: Role, content: Any, text: str) -> None:
        self.messages.append({"role": role, "content": content})
        self.texts.append(text)

    def add_given(self, role: Role, message: Any) -> None:
        content = _view(_member(message, "content"))
        if not isinstance(content, str):
            raise _wrong_input(message, "must have text as its content")
        self.add(role, content, content)

    def end_message(self) -> None:
        role, pieces = self.turns[-1]
        if text := _trim_blank_lines("".join(pieces)):
            self.add(role, text, text)
        elif role == "user" and self.is_meant:
            self.gap = len(self.messages)


def _as_conversation(
    template: Callable[[_Scope, Serializer, _Conversation], None],
) -> Callable[[_Scope, Serializer], ChatOutput]:
    def render(scope: _Scope, text: Serializer) -> ChatOutput:
        chat = _Conversation()
        template(scope, text, chat)
        output: ChatOutput = chat.finish()
        return output

    return render
