"""Reads what stands at one place in a reply: a value, or an attempt at one."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..shared.reading import _CutOffError, _Reading, _UnreadableError
from .broken_json import _closes_every_bracket, _is_meant_as_json, _skip_broken
from .json_strings import _unescaped
from .lenient_json import _LenientReader, _read_whole, _ValueListener
from .prose import (
    _AFTER_VALUE,
    _folded,
    _has_open_backtick,
    _is_fragment,
    _is_set_apart,
    _Standing,
    _standing_of,
    _starts_line,
)
from .text_buffer import _Steps, _TextBuffer


class _Attempt(NamedTuple):
    """`is_open` says that its end was not found, so a later value may be a part of it."""

    text: str
    reading: _Reading | _UnreadableError
    standing: _Standing
    is_open: bool = False


# After one of these, what looks like an open string or comment may be a finished reply.
_DOUBTFUL_REPAIRS = {
    "single-quotes",
    "control-character",
    "inner-quote",
    "invalid-escape",
    "comment",
}


def _attempt_since(
    buffer: _TextBuffer, start: int, lead: str, reading: _Reading | _UnreadableError
) -> _Steps[_Attempt]:
    text = buffer.since(start)
    rest = _folded((yield from buffer.look(_AFTER_VALUE)))
    standing = _standing_of(_folded(text), lead, rest)
    if text.startswith(("{", "[")) and standing == "offered" and _is_fragment(text, lead, rest):
        message = "invalid JSON: some of its members stand outside its brackets"
        return _Attempt(text, _UnreadableError(message, "closed-early"), standing, is_open=True)
    return _Attempt(text, reading, standing)


def _never_closes() -> _UnreadableError:
    return _UnreadableError("invalid JSON: a quote or a bracket never closes")


def _escaped_container(buffer: _TextBuffer, lead: str) -> _Steps[_Attempt]:
    """A value whose quotes are all escaped, as if it stood inside a string."""
    start = buffer.position
    while True:
        yield from buffer.until(re.compile(r'["\\\n]'))
        if (yield from buffer.peek()) != "\\":
            break
        yield from buffer.peek(1)
        buffer.take(2)
    line = buffer.since(start)
    text = line[: max(line.rfind("}"), line.rfind("]")) + 1] or line
    reading = _read_whole(_unescaped(text, {}))
    if isinstance(reading, _CutOffError):
        if not (yield from buffer.peek()):
            raise reading
        reading = _never_closes()
    elif isinstance(reading, _Reading):
        reading = _Reading(reading.value, ("encoded-twice", *reading.repairs))
    buffer.seek(start + len(text))
    return (yield from _attempt_since(buffer, start, lead, reading))


def _with_place(buffer: _TextBuffer, fault: _UnreadableError) -> _Steps[_UnreadableError]:
    if isinstance(fault, _CutOffError):
        return _never_closes()
    near = yield from buffer.look(re.compile(r"[^\r\n]{0,20}"))
    return fault if fault.reason or not near else _UnreadableError(f"{fault} at `{near}`")


def _read_container(
    buffer: _TextBuffer, lead: str, in_fence: bool, listener: _ValueListener | None
) -> _Steps[_Attempt]:
    """The buffer stands at a bracket. Raises `_CutOffError` if the reply ends inside the value."""
    start = buffer.position
    opening = yield from buffer.look(re.compile(r'(?:[{\[ ]|\\n?){0,40}"?'))
    if opening.endswith('\\"'):
        return (yield from _escaped_container(buffer, lead))
    reader = _LenientReader(buffer, listener)
    reading = yield from reader.read()
    if isinstance(reading, _Reading):
        return (yield from _attempt_since(buffer, start, lead, reading))

    stop = buffer.position
    fault = yield from _with_place(buffer, reading)
    read = buffer.since(start)
    buffer.seek(start)
    if _has_open_backtick(lead):
        span = yield from buffer.look(re.compile(r"[^`\n]{0,200}`?"))
        if span.endswith("`"):
            return _Attempt(buffer.take(len(span) - 1), fault, "aside")
    is_meant = yield from _is_meant_as_json(buffer)
    ending = yield from _skip_broken(buffer, not is_meant and not _starts_line(lead))
    is_enclosed = ending == "marker" or (ending == "fence" and in_fence)
    if isinstance(reading, _CutOffError) and not is_enclosed:
        if _DOUBTFUL_REPAIRS.isdisjoint(reader.repairs) or not _closes_every_bracket(read):
            raise reading
    elif ending == "reply" and is_meant:
        text = _folded(buffer.since(start)).rstrip()
        if not _closes_every_bracket(text) and not text.endswith((".", "!", "}", "]")):
            raise _CutOffError
    if ending != "bracket" and not is_meant:
        buffer.seek(min(stop, buffer.position))
    attempt = yield from _attempt_since(buffer, start, lead, fault)
    if is_meant:
        return attempt._replace(is_open=attempt.is_open or ending != "bracket")
    is_offered = attempt.standing == "offered" and _is_set_apart(lead)
    return attempt._replace(standing="offered" if is_offered else "aside", is_open=False)


def _read_quoted(
    buffer: _TextBuffer, lead: str, listener: _ValueListener | None
) -> _Steps[_Attempt | None]:
    """The buffer stands at a quote. If no string starts there, it stays, and this gives None."""
    start = buffer.position
    is_set_apart = _is_set_apart(lead)
    is_apostrophe = (yield from buffer.peek()) == "'"
    if re.match(r"\w", lead[-1]) or (is_apostrophe and not is_set_apart):
        return None
    reading = yield from _LenientReader(buffer, listener).read()
    if isinstance(reading, _CutOffError) and is_set_apart and not is_apostrophe:
        raise reading
    is_plain = is_set_apart or not re.search(r"[\n{\[]", buffer.since(start))
    if isinstance(reading, _Reading) and is_plain:
        return (yield from _attempt_since(buffer, start, lead, reading))
    buffer.seek(start)
    return None


def _read_word(buffer: _TextBuffer, lead: str) -> _Steps[_Attempt]:
    """A number or a literal with all that clings to it, so that `10:30` is not taken for 30."""
    start = buffer.position
    text = (yield from buffer.until(re.compile(r"[^\w.,:/%+-]", re.ASCII))).rstrip(".,:")
    buffer.seek(start + len(text))
    reading = _read_whole(text)
    if isinstance(reading, _UnreadableError) and not reading.reason:
        reading = _UnreadableError(f"invalid JSON: `{text[:40]}` is not a value")
    attempt = yield from _attempt_since(buffer, start, lead, reading)
    return attempt._replace(standing="noise") if re.match(r"\w", lead[-1]) else attempt
