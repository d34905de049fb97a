"""Steps over a value that cannot be read, so that nothing inside it passes for the answer."""

from __future__ import annotations

import re
from typing import Literal, TypeAlias

from ..shared.reading import _MAX_NESTING, _too_deep
from .json_strings import _REST_OF_LINE
from .markers import _LONGEST_LANDMARK, _MARKER_START, _MARKER_TEXT, _marker_in
from .prose import _folded
from .text_buffer import _Steps, _TextBuffer

_STRUCTURE = re.compile(r'[\\"\n{}\]]|```|' + _MARKER_START.pattern)


# Brackets in prose or code seldom begin like this.
_MEANT_AS_JSON = r"""[\[\s]*(?:{\s*(?:[\w$]+\s*:|/[/*])|{?\s*\\?["'])"""


_OPENING = re.compile(r"""[^\]}:"']{0,120}.?""", re.DOTALL)


_Ending: TypeAlias = Literal["bracket", "line", "fence", "marker", "reply"]


def _is_meant_as_json(buffer: _TextBuffer) -> _Steps[bool]:
    return bool(re.match(_MEANT_AS_JSON, _folded((yield from buffer.look(_OPENING)))))


def _is_at_closing_marker(buffer: _TextBuffer, in_string: bool) -> _Steps[bool]:
    """Whether a draft, or the block around it, ends at the buffer's place."""
    found = _marker_in((yield from buffer.look(_MARKER_TEXT)))
    if not found or (found.opens and found.marker.kind != "final"):
        return False
    if not in_string:
        return True
    rest = (yield from buffer.look(_REST_OF_LINE))[len(found.text) :]
    return bool(re.match(r" *(?:[\r\n{\[<`]|\Z)", rest))


def _skip_broken(buffer: _TextBuffer, within_line: bool) -> _Steps[_Ending]:
    depth = 0
    in_string = False
    while True:
        yield from buffer.until(_STRUCTURE, _LONGEST_LANDMARK)
        first = yield from buffer.peek()
        if not first:
            return "reply"
        if first == "\n" and within_line:
            return "line"
        if first == "`" and not in_string:
            return "fence"
        if first not in '\\"\n{}]' and (yield from _is_at_closing_marker(buffer, in_string)):
            return "marker"
        buffer.take()
        if first == "\\":
            if (yield from buffer.peek()) != "\n":
                buffer.take()
        elif first in '"\n':
            in_string = first == '"' and not in_string
        elif not in_string and first in "{[]}":
            depth += 1 if first in "{[" else -1
            if depth == 0:
                return "bracket"
            if depth > _MAX_NESTING:
                raise _too_deep()


def _closes_every_bracket(text: str) -> bool:
    """With a quote astray, only a count of all brackets shows that a value was written out."""
    return text.count("{") + text.count("[") <= text.count("}") + text.count("]")
