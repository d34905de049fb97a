"""Finds each thing in a reply that could be the answer, in one pass."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from .lenient_json import _CUT_OFF, _MAX_NESTING, _TOO_DEEP, _NotJsonError, _Reader

_REASONING = "(?:think|thinking|thought|reasoning|reflection|scratchpad)"

_LANDMARK = re.compile(rf"</?{_REASONING}>|(?:```+|~~~+)\w*|[{{\[]", re.ASCII | re.IGNORECASE)

# A number, word or string that ends its line.
_LANDMARK_OR_SCALAR = re.compile(
    _LANDMARK.pattern
    + r"""|(?<![^ \t\n`*:])(?:"[^"\\\n]*(?:\\[^\n][^"\\\n]*)*"|'[^'\n]*'|-?\d[\d.e+-]*"""
    + r"|true|false|null|none)(?=[ \t`*.!]{0,8}(?:[\r\n]|\Z))",
    re.ASCII | re.IGNORECASE,
)

_STRUCTURE = re.compile(rf'\\[^\n]|["\n{{}}\[\]]|```|</{_REASONING}>', re.ASCII | re.IGNORECASE)

_MEANT_AS_JSON = re.compile(
    r"""[\[\s]*(?:{\s*(?:[\w$]+\s*:|/[/*])|{?\s*["'\u201c\u2018])""", re.ASCII
)

# Each stray bracket costs a pass over the reply, so their number is bounded.
_MAX_STRAY_BRACKETS = 16


class _Candidate(NamedTuple):
    """`rank` is how much its place suggests the answer, from 0 (a citation) to 4 (a JSON fence)."""

    rank: int
    length: int
    fenced: bool
    error: str | None = None
    value: Any = None
    repairs: tuple[str, ...] = ()


def _skip_broken(text: str, start: int) -> tuple[int, bool]:
    """Where a broken value ends, and whether its brackets closed."""
    depth = 0
    in_string = False
    for match in _STRUCTURE.finditer(text, start):
        token = match[0]
        if token in ('"', "\n"):
            in_string = token == '"' and not in_string
        elif not in_string and token[0] != "\\":
            if len(token) > 1:
                return match.start(), False
            depth += 1 if token in "{[" else -1
            if depth == 0:
                return match.end(), True
            if depth > _MAX_NESTING:
                raise _NotJsonError(_TOO_DEEP)
    return len(text), False


class _Scan:
    """Raises `_NotJsonError` where nothing in the reply can be trusted."""

    def __init__(self, text: str, scalars: bool) -> None:
        self.text = text
        self.found: list[_Candidate] = []
        self.fence: str | None = None
        self.saw_fence = False
        self.strays = 0
        at = self.leading_string() if scalars else 0
        landmark = _LANDMARK_OR_SCALAR if scalars else _LANDMARK
        while match := landmark.search(text, at):
            token, at = match[0].lower(), match.end()
            if token.startswith("</"):
                self.found, self.fence, self.saw_fence = [], None, False
            elif token[0] == "<":
                at = self.reasoning(token, at)
            elif token[0] in "`~":
                self.fence = token.lstrip("`~") if self.fence is None else None
                self.saw_fence = True
            elif token in ("{", "["):
                at = self.container(match.start())
            else:
                self.scalar(match.start(), at)

    def reasoning(self, tag: str, at: int) -> int:
        end = re.compile("</" + tag[1:], re.ASCII | re.IGNORECASE).search(self.text, at)
        if not end and not self.found:
            raise _NotJsonError(_CUT_OFF)
        return end.end() if end else len(self.text)

    def before(self, start: int) -> str:
        return self.text[start - 32 : start] if start > 32 else "\n" + self.text[:start]

    def rank(self, start: int) -> int:
        if self.fence and self.fence.startswith("json"):
            return 4
        if not self.before(start).rstrip(" \t").endswith(("\n", ">", "```")):
            return 1
        return 2 if self.fence is None else 3

    def keep(self, rank: int, length: int, error: str | None, *reading: Any) -> None:
        self.found.append(_Candidate(rank, length, self.fence is not None, error, *reading))

    def leading_string(self) -> int:
        reader = _Reader(self.text, 0)
        if reader.peek() not in ('"', "\u201c"):
            return 0
        value = reader.value()
        if reader.peek():
            return 0
        self.keep(2, reader.at, None, value, tuple(reader.repairs))
        return reader.at

    def scalar(self, start: int, end: int) -> None:
        rank = self.rank(start)
        if rank == 1 and not re.search(r"(?:[:=\n]| is)[ \t`*]*\Z", self.before(start)):
            return
        reader = _Reader(self.text[start:end].removesuffix("."), 0)
        try:
            value = reader.value()
        except _NotJsonError:
            return
        if not reader.peek():
            self.keep(rank, end - start, None, value, tuple(reader.repairs))

    def container(self, start: int) -> int:
        reader = _Reader(self.text, start)
        rank = self.rank(start)
        try:
            value = reader.value()
        except _NotJsonError as error:
            return self.broken(start, reader.at, str(error))
        end = reader.at
        is_member = self.before(start).rstrip(" \t\r\n").endswith('":')
        if is_member and self.text[end : end + 32].lstrip(" \t\r\n").startswith(("}", ",")):
            self.keep(rank, end - start, "invalid JSON: expected `{`")
            return end
        is_aside = re.fullmatch(r"[{\[] ?[0-9]{0,3} ?[}\]]", self.text[start:end])
        rank = 0 if is_aside and rank == 1 else rank
        self.keep(rank, end - start, None, value, tuple(reader.repairs))
        return end

    def broken(self, start: int, stop: int, error: str) -> int:
        """Step over a broken value, so that nothing inside it passes for the answer."""
        rank = self.rank(start)
        meant = _MEANT_AS_JSON.match(self.text[start : start + 200]) is not None
        end, closed = _skip_broken(self.text, start)
        if error == _CUT_OFF and (meant or not closed):
            if meant or rank > 1 or stop > start + 1 or not self.found:
                raise _NotJsonError(_CUT_OFF)
            return end
        if meant and not closed and end == len(self.text):
            raise _NotJsonError(_CUT_OFF)
        if meant or (closed and rank > 1):
            near = self.text[stop : stop + 80].partition("\n")[0][:20]
            self.keep(rank, end - start, f"{error} at `{near}`" if closed else _CUT_OFF)
        if meant or (closed and error != _CUT_OFF):
            return max(end, stop)
        self.strays += 1
        if self.strays > _MAX_STRAY_BRACKETS:
            raise _NotJsonError("the reply has too many brackets that never close")
        return end if closed else stop
