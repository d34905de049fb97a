"""Reads a string as models write them: with other quotes, bare quotes and stray backslashes."""

from __future__ import annotations

import re
from collections.abc import Callable

from ..shared.reading import _CutOffError, _UnreadableError
from .text_buffer import _Steps, _TextBuffer

_CLOSING_QUOTES = {'"': '"', "'": "'", "\u201c": "\u201d", "\u2018": "\u2019", "\u201d": "\u201d"}


_STRING_STOP = re.compile(r"""["'\u201d\u2019\\]""")


_GAP = re.compile(r"[ \t\u00a0\u2000-\u200b\u202f\u3000]{0,100}")


_REST_OF_LINE = re.compile(".{0,400}")


_LETTER = re.compile(r"[A-Za-z0-9_\u00c0-\u1fff\u3040-\ud7ff]")


_CONTROL = re.compile(r"[\0-\x1f]")


_ESCAPE_CODE = re.compile("u[0-9A-Fa-f]{0,4}|.?", re.DOTALL)


_ESCAPE = re.compile(r"\\(u[0-9A-Fa-f]{4}|.)", re.DOTALL)


_ESCAPED = dict(zip('"\\/bfnrt', '"\\/\b\f\n\r\t', strict=True))


def _well_formed(text: str, repairs: dict[str, None]) -> str:
    """Join surrogate pairs, and replace a half that stands alone."""
    if text.isascii():
        return text
    joined = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")
    mended = re.sub(r"[\ud800-\udfff]", "\ufffd", joined)
    if mended != joined:
        repairs["lone-surrogate"] = None
    return mended


def _unescaped(written: str, repairs: dict[str, None]) -> str:
    """The text that a string's inside stands for."""
    if _CONTROL.search(written):
        repairs["control-character"] = None
    if "\\" not in written:
        return _well_formed(written, repairs)
    invalid = {code for code in _ESCAPE.findall(written) if len(code) == 1} - _ESCAPED.keys()
    if invalid:
        repairs["invalid-escape"] = None
    # Whoever wrote `C:\Users` was not escaping, so the `\t` of `\tom` is no tab.
    is_literal = bool(invalid - {"'"})

    def meaning(escape: re.Match[str]) -> str:
        code = escape[1]
        if code in "\"'":
            return code
        if is_literal:
            return escape[0]
        return _ESCAPED.get(code) or chr(int(code[1:], 16))

    return _well_formed(_ESCAPE.sub(meaning, written), repairs)


class _InnerQuotes:
    """Tells the quote that ends a string from those that belong to its text."""

    def __init__(self) -> None:
        self.is_quoting = False
        self.has_stray = False

    def includes(self, buffer: _TextBuffer, before: str) -> _Steps[bool]:
        """The buffer stands just after a double quote, and `before` is the character before it."""
        gap = len((yield from buffer.look(_GAP)))
        following = yield from buffer.peek(gap)
        if self.is_quoting:
            # A closing quote is missing, and this one belongs to the next key or item.
            if following == ":" or before == " ":
                raise _UnreadableError('invalid JSON: unescaped `"`')
            self.is_quoting = False
            return True
        is_inch = "0" <= before <= "9"
        if is_inch and not gap and following == '"':
            return True
        if following in ",:]}\"'`\r\n ":
            return False
        is_letter = _LETTER.match(following) is not None
        if not gap and (is_letter or before in " \n([{="):
            self.is_quoting = True
            return True
        if following in "/#" and following + (yield from buffer.peek(gap + 1)) in (
            "//",
            "/*",
            "# ",
        ):
            # With a quote that has no partner, the comment may be the rest of the string.
            if (yield from buffer.look(_REST_OF_LINE)).count('"') % 2:
                raise _UnreadableError('invalid JSON: unescaped `"`')
            return False
        if is_inch:
            return True
        if self.has_stray or not is_letter:
            return False
        self.has_stray = True
        return True


def _has_two_more(buffer: _TextBuffer, quote: str) -> _Steps[bool]:
    return (yield from buffer.peek()) == quote and (yield from buffer.peek(1)) == quote


def _read_string(
    buffer: _TextBuffer,
    repairs: dict[str, None],
    is_member: bool,
    on_text: Callable[[str], None] | None = None,
) -> _Steps[str]:
    """Outside a list or an object, nothing would show that a quote did not end the string."""
    closer = _CLOSING_QUOTES[buffer.take()]
    is_triple = yield from _has_two_more(buffer, closer)
    if is_triple:
        buffer.take(2)
        repairs["triple-quotes"] = None
    elif closer != '"':
        repairs["single-quotes" if closer == "'" else "curly-quotes"] = None
    quotes = _InnerQuotes()
    written = before = ""
    while True:
        run = yield from buffer.until(_STRING_STOP, 1, on_text)
        before = run[-1:] or before
        written += run
        stop = buffer.take()
        if stop == "\\":
            stop += buffer.take(len((yield from buffer.look(_ESCAPE_CODE))))
        if not stop or (stop[0] == "\\" and not (yield from buffer.peek())):
            _unescaped(written, repairs)  # Its repairs say whether to doubt the cut.
            raise _CutOffError
        if stop == closer and is_triple:
            if (yield from _has_two_more(buffer, closer)) and (yield from buffer.peek(2)) != closer:
                buffer.take(2)
                break
        elif stop == closer:
            if not is_member:
                break
            if closer == '"':
                if not (yield from quotes.includes(buffer, before)):
                    break
            elif not (_LETTER.match(before) and _LETTER.match((yield from buffer.peek()))):
                break
            repairs["inner-quote"] = None
        if on_text:
            on_text(stop)
        written += stop
        before = stop[-1]
    return _unescaped(written, repairs)
