"""Messages of several parts. `multipart.ts` does the same."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeAlias, TypedDict

from ..shared.json_view import _view
from ..shared.records import _wrong_input
from ..shared.to_text import Serializer
from .chat import PromptOutput, Role, _trim_blank_lines
from .history import _Conversation
from .media import MediaData, MediaPart, _media_part
from .scopes import _member, _opens, _Scope


class _CacheMark(TypedDict, total=False):
    cache: bool
    """Set on the last part of a prefix that a provider may cache."""


class TextPart(_CacheMark):
    type: Literal["text"]
    text: str


Part: TypeAlias = TextPart | MediaPart


class MultipartMessage(TypedDict):
    role: Role
    content: str | list[Part]


class MultipartChat(PromptOutput):
    messages: list[MultipartMessage]


class _BytesPart(MediaData, _CacheMark):
    type: Literal["media"]


class MultipartHistoryMessage(TypedDict):
    role: Literal["user", "assistant"]
    content: str | Sequence[Part | _BytesPart]


def _given_part(part: Any, message: Any) -> Part:
    kind, text = _view(_member(part, "type")), _view(_member(part, "text"))
    cache = _member(part, "cache")
    if not (cache is None or isinstance(cache, bool)) or _opens(_member(part, "cache_control")):
        raise _wrong_input(message, "has a part whose mark is not cache: true")
    if kind != "media" and not (kind == "text" and isinstance(text, str)):
        fault = 'has a part that is neither {type: "text", text} nor {type: "media"}'
        raise _wrong_input(message, fault)
    copy: Part = _media_part(part) if kind == "media" else TextPart(type="text", text=text)
    if cache:
        copy["cache"] = True
    return copy


class _MultipartConversation(_Conversation):
    def __init__(self) -> None:
        super().__init__()
        # The present message's media, and None for each cache mark, with its place in the text.
        self.marks: list[tuple[int, MediaPart | None]] = []

    def place(self) -> int:
        return sum(map(len, self.turns[-1][1]))

    def attach(self, media: Any, needed_by: str = "") -> None:
        """`needed_by` is the name in a tag that cannot do without it."""
        if media is not None:
            self.marks.append((self.place(), _media_part(media)))
        elif needed_by:
            raise _wrong_input(object(), "has nothing for {{@media " + needed_by + "}}")

    def mark_cache(self) -> None:
        self.marks.append((self.place(), None))

    def add_given(self, role: Role, message: Any) -> None:
        content = _view(_member(message, "content"))
        if type(content) is list:
            parts = [_given_part(part, message) for part in content]
            self.add(role, parts, "".join(part["text"] for part in parts if part["type"] == "text"))
        else:
            super().add_given(role, message)

    def end_message(self) -> None:
        role, pieces = self.turns[-1]
        content = "".join(pieces)
        text = _trim_blank_lines(content)
        margin = content.index(text)
        parts: list[Part] = []
        start = 0

        def cut_at(at: int) -> None:
            nonlocal start
            piece = text[start : max(at - margin, 0)]
            if _trim_blank_lines(piece):
                parts.append({"type": "text", "text": piece})
            start += len(piece)

        for at, media in self.marks:
            cut_at(at)
            if media:
                parts.append(media)
            else:
                self.mark_last(parts)
        self.marks.clear()
        if parts:
            cut_at(len(content))
            self.add(role, parts, text)
        else:
            super().end_message()

    def mark_last(self, parts: list[Part]) -> None:
        """With nothing before it in its own message, a mark ends the message before."""
        earlier = [message for message in self.messages if message["content"]]
        if not parts and earlier:
            if isinstance(content := earlier[-1]["content"], str):
                earlier[-1]["content"] = [{"type": "text", "text": content}]
            parts = earlier[-1]["content"]
        if parts:
            parts[-1]["cache"] = True


def _as_multipart_chat(
    template: Callable[[_Scope, Serializer, _MultipartConversation], None],
) -> Callable[[_Scope, Serializer], MultipartChat]:
    def render(scope: _Scope, text: Serializer) -> MultipartChat:
        chat = _MultipartConversation()
        template(scope, text, chat)
        output: MultipartChat = chat.finish()
        return output

    return render
