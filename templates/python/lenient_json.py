"""A JSON reader that forgives the usual slips, and names each one."""

from __future__ import annotations

import re
from typing import Any

_MAX_NESTING = 64

_TOO_DEEP = f"the JSON is nested more than {_MAX_NESTING} levels deep"

_CUT_OFF = "the reply is cut off before its JSON ends"


class _NotJsonError(Exception):
    pass


_SPACE = re.compile(r"[ \t\r\n]*")

_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?")

_WORD = re.compile(r"[A-Za-z_$][A-Za-z0-9_$-]*")

_LAST_TOKEN = re.compile(r"[A-Za-z0-9.+/-]{0,8}[ \t\r\n]*\Z")

_STRING_STOP = re.compile("[\"'\u201d\u2019\\\\\x00-\x1f]")

_CLOSING_QUOTES = {'"': '"', "'": "'", "\u201c": "\u201d", "\u2018": "\u2019", "\u201d": "\u201d"}

_ESCAPES = dict(zip('"\\/bfnrt', '"\\/\b\f\n\r\t', strict=True))

_LITERALS = {"true": True, "false": False, "null": None, "True": True, "False": False, "None": None}


def _read_number(digits: str) -> float:
    if len(digits) < 300 and digits.lstrip("-").isdigit():
        return int(digits)
    number = float(digits)
    return int(number) if number.is_integer() else number


class _Reader:
    def __init__(self, text: str, start: int) -> None:
        self.text = text
        self.at = start
        self.repairs: dict[str, None] = {}

    def expected(self, what: str) -> _NotJsonError:
        at_end = _LAST_TOKEN.match(self.text, self.at)
        return _NotJsonError(_CUT_OFF if at_end else f"invalid JSON: expected {what}")

    def take(self, pattern: re.Pattern[str]) -> str:
        match = pattern.match(self.text, self.at)
        self.at = match.end() if match else self.at
        return match[0] if match else ""

    def peek(self) -> str:
        """The next character that is not white space or in a comment."""
        self.take(_SPACE)
        while self.text.startswith(("//", "/*", "# "), self.at):
            self.repairs["comment"] = None
            closer = "*/" if self.text.startswith("/*", self.at) else "\n"
            end = self.text.find(closer, self.at + 2)
            self.at = len(self.text) if end < 0 else end + len(closer)
            self.take(_SPACE)
        return self.text[self.at : self.at + 1]

    def value(self, depth: int = 0) -> Any:
        first = self.peek()
        if first in ("{", "["):
            return self.container(first, depth + 1)
        if first in _CLOSING_QUOTES:
            return self.string()
        if digits := self.take(_NUMBER):
            return _read_number(digits)
        start = self.at
        word = self.take(_WORD)
        if word not in _LITERALS:
            self.at = start
            raise self.expected("a value")
        if word[0].isupper():
            self.repairs["python-literal"] = None
        return _LITERALS[word]

    def container(self, opener: str, depth: int) -> Any:
        if depth > _MAX_NESTING:
            raise _NotJsonError(_TOO_DEEP)
        closer = "}" if opener == "{" else "]"
        entries: list[Any] = []
        self.at += 1
        while self.peek() != closer:
            if entries:
                if self.peek() != ",":
                    raise self.expected(f"`,` or `{closer}`")
                self.at += 1
                if self.peek() == closer:
                    self.repairs["trailing-comma"] = None
                    break
            entries.append((self.key(), self.value(depth)) if opener == "{" else self.value(depth))
        self.at += 1
        return dict(entries) if opener == "{" else entries

    def key(self) -> str:
        if self.peek() in _CLOSING_QUOTES:
            key = self.string()
        elif key := self.take(_WORD):
            self.repairs["unquoted-key"] = None
        else:
            raise self.expected("a property name")
        if self.peek() != ":":
            raise self.expected("`:`")
        self.at += 1
        return key

    def string(self) -> str:
        closer = _CLOSING_QUOTES[self.text[self.at]]
        if closer != '"':
            self.repairs["single-quotes" if closer == "'" else "curly-quotes"] = None
        self.at += 1
        parts: list[str] = []
        while stop := _STRING_STOP.search(self.text, self.at):
            parts.append(self.text[self.at : stop.start()])
            self.at = stop.end()
            if stop[0] == closer:
                return self.well_formed("".join(parts))
            if stop[0] < " ":
                self.repairs["control-character"] = None
            parts.append(self.escape() if stop[0] == "\\" else stop[0])
        self.at = len(self.text)
        raise _NotJsonError(_CUT_OFF)

    def escape(self) -> str:
        code = self.text[self.at : self.at + 5]
        if re.fullmatch("u[0-9A-Fa-f]{4}", code):
            self.at += 5
            return chr(int(code[1:], 16))
        if code[:1] in _ESCAPES:
            self.at += 1
            return _ESCAPES[code[0]]
        self.repairs["invalid-escape"] = None
        if code[:1] != "'":
            return "\\"
        self.at += 1
        return "'"

    def well_formed(self, text: str) -> str:
        """Join surrogate pairs, and replace a half that stands alone."""
        if text.isascii():
            return text
        joined = text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
        mended = re.sub("[\ud800-\udfff]", "\ufffd", joined)
        if mended != joined:
            self.repairs["lone-surrogate"] = None
        return mended
