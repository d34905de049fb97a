"""A JSON reader that forgives the usual slips, and names each one."""

from __future__ import annotations

import re
from typing import Any, Literal, Protocol, TypeAlias

from ..shared.json_numbers import _NUMBER, _read_number
from ..shared.json_values import _fingerprint
from ..shared.reading import _MAX_NESTING, _CutOffError, _Reading, _too_deep, _UnreadableError
from ..shared.to_text import _to_json
from .json_strings import _CLOSING_QUOTES, _read_string
from .text_buffer import _read_all, _Steps, _TextBuffer

_NOT_SPACE = re.compile(r"[^\t-\r \u00a0\u1680\u2000-\u200b\u2028\u2029\u202f\u205f\u3000\ufeff]")


_WORD_END = re.compile(r"[^\w$.+-]", re.ASCII)


_KEY_END = re.compile(r"[^\w$-]", re.ASCII)


_LITERALS = {"true": True, "false": False, "null": None, "True": True, "False": False, "None": None}


_KINDS: dict[str, _ValueKind] = {
    "{": "object",
    "[": "array",
    **dict.fromkeys(_CLOSING_QUOTES, "string"),
}


# A `word` is a number or a literal.
_ValueKind: TypeAlias = Literal["object", "array", "string", "word"]


class _ValueListener(Protocol):
    def open(self, key: str | int, kind: _ValueKind) -> None:
        """A value begins, under this key of the one that is open. The outermost has the key 0."""

    def text(self, written: str) -> None:
        """More of the open string, as it is written: plain text, or one whole escape."""

    def close(self, value: Any) -> None: ...

    def fail(self, fault: _UnreadableError) -> None: ...


class _LenientReader:
    def __init__(self, buffer: _TextBuffer, listener: _ValueListener | None = None) -> None:
        self.buffer = buffer
        self.listener = listener
        self.repairs: dict[str, None] = {}
        self.passed_line_end = False

    def read(self) -> _Steps[_Reading | _UnreadableError]:
        try:
            return _Reading((yield from self.value(0, 0)), tuple(self.repairs))
        except _UnreadableError as error:
            if self.listener:
                self.listener.fail(error)
            return error

    def peek(self) -> _Steps[str]:
        """The next character that is not white space or in a comment."""
        buffer = self.buffer
        while True:
            space = yield from buffer.until(_NOT_SPACE)
            if "\n" in space:
                self.passed_line_end = True
            if space.strip(" \t\r\n"):
                self.repairs["unicode-space"] = None
            first = yield from buffer.peek()
            if first not in ("/", "#"):
                return first
            opener = first + (yield from buffer.peek(1))
            if opener not in ("//", "/*", "# ", first):
                return first
            self.repairs["comment"] = None
            buffer.take(2)
            yield from buffer.until(re.compile(r"\*/" if opener == "/*" else "\n"), 2)
            if opener == "/*":
                buffer.take(2)

    def expected(self, what: str) -> _Steps[_UnreadableError]:
        if (yield from self.peek()):
            return _UnreadableError(f"invalid JSON: expected {what}")
        return _CutOffError()

    def value(self, key: str | int, depth: int) -> _Steps[Any]:
        listener = self.listener
        kind = _KINDS.get((yield from self.peek()), "word")
        if listener:
            listener.open(key, kind)
        value: Any
        if kind == "string":
            on_text = listener.text if listener else None
            value = yield from _read_string(self.buffer, self.repairs, depth > 0, on_text)
        elif kind == "word":
            value = yield from self.word(depth)
        else:
            value = yield from (self.members if kind == "object" else self.items)(depth + 1)
        if listener:
            listener.close(value)
        return value

    def word(self, depth: int) -> _Steps[Any]:
        word = yield from self.buffer.until(_WORD_END)
        if depth and not (yield from self.buffer.peek()):
            raise _CutOffError
        if _NUMBER.fullmatch(word):
            if word.startswith((".", "-.")):
                self.repairs["leading-point"] = None
            return _read_number(word)
        if word in _LITERALS:
            if word[0].isupper():
                self.repairs["python-literal"] = None
            return _LITERALS[word]
        if not (yield from self.buffer.peek()):
            raise _CutOffError
        self.buffer.seek(self.buffer.position - len(word))
        raise _UnreadableError("invalid JSON: expected a value")

    def has_entry(self, closer: str, is_first: bool, depth: int) -> _Steps[bool]:
        """Step over the opening bracket or a comma. False, and past the closer, if none follows."""
        if depth > _MAX_NESTING:
            raise _too_deep()
        if is_first:
            self.buffer.take()
        self.passed_line_end = False
        first = yield from self.peek()
        if first == "," and not is_first:
            self.buffer.take()
            first = yield from self.peek()
            if first == closer:
                self.repairs["trailing-comma"] = None
        elif first != closer and not is_first:
            starts_entry = first in _CLOSING_QUOTES or re.match(r"[\w{\[-]", first, re.ASCII)
            if not (starts_entry and self.passed_line_end):
                raise (yield from self.expected(f"`,` or `{closer}`"))
            self.repairs["missing-comma"] = None
        if first == closer:
            self.buffer.take()
        return first != closer

    def items(self, depth: int) -> _Steps[list[Any]]:
        items: list[Any] = []
        while (yield from self.has_entry("]", not items, depth)):
            items.append((yield from self.value(len(items), depth)))
        return items

    def members(self, depth: int) -> _Steps[dict[str, Any]]:
        members: dict[str, Any] = {}
        while (yield from self.has_entry("}", not members, depth)):
            key = yield from self.key()
            value = yield from self.value(key, depth)
            if key in members and _fingerprint(members[key]) != _fingerprint(value):
                message = f"the key {_to_json(key)} appears twice, with different values"
                raise _UnreadableError(message, "duplicate-key")
            members[key] = value
        return members

    def key(self) -> _Steps[str]:
        first = yield from self.peek()
        if first in _CLOSING_QUOTES:
            key = yield from _read_string(self.buffer, self.repairs, False)
        elif re.match("[A-Za-z_$]", first):
            key = yield from self.buffer.until(_KEY_END)
            self.repairs["unquoted-key"] = None
        else:
            raise (yield from self.expected("a property name"))
        if (yield from self.peek()) != ":":
            raise (yield from self.expected("`:`"))
        self.buffer.take()
        return key


def _read_whole(text: str) -> _Reading | _UnreadableError:
    """Read a text that should be one value and nothing else."""

    def read(buffer: _TextBuffer) -> _Steps[_Reading | _UnreadableError]:
        reading = yield from _LenientReader(buffer).read()
        if isinstance(reading, _Reading) and _NOT_SPACE.search(buffer.take(len(text))):
            return _UnreadableError("invalid JSON: there is text after the value")
        return reading

    return _read_all(text, read)
