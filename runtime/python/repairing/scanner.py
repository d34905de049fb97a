"""One pass over a reply: it skips reasoning, follows fences, and collects possible answers."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple, Protocol

from ..shared.reading import _CutOffError, _Place, _Reading, _too_tangled, _UnreadableError
from .candidates import _Attempt, _read_container, _read_quoted, _read_word
from .lenient_json import _NOT_SPACE, _LenientReader, _ValueListener
from .markers import (
    _BARE_ANALYSIS,
    _LONGEST_LANDMARK,
    _MARKER_START,
    _MARKER_TEXT,
    _FoundMarker,
    _Marker,
    _marker_in,
)
from .prose import (
    _after_marker,
    _announces_answer,
    _folded,
    _is_cited_marker,
    _is_mentioned_marker,
    _is_quoted_marker,
    _is_set_apart,
    _Standing,
    _starts_line,
)
from .text_buffer import _Steps, _TextBuffer

_LANDMARK = _MARKER_START.pattern + "|{|```|~~~"


_LANDMARK_OR_SCALAR = _LANDMARK + r"""|["'\u201c]|-?\.?[0-9]|[Tt]rue|[Ff]alse|null|None"""


_MAX_CANDIDATES = 10_000


class _Candidate(NamedTuple):
    text: str
    reading: _Reading | _UnreadableError
    standing: _Standing
    is_open: bool
    place: _Place
    # It stands in a fence for another language.
    in_code: bool
    # It starts a line, or follows a colon.
    is_set_apart: bool


class _AnswerClues(Protocol):
    """What the schema says about where an answer may stand."""

    wants_scalars: bool

    def ends_with_title(self, text: str) -> bool: ...


class _ScanListener(Protocol):
    def begin(self, lead: str) -> _ValueListener | None:
        """A value may begin after this text. Gives whoever wants to hear its parts."""

    def settle(self, candidate: _Candidate) -> None: ...

    def start_over(self) -> None:
        """Nothing so far is the answer."""


class _Fence(NamedTuple):
    ticks: str
    language: str
    found_before: int


class _Passage:
    """A part of the reply that is not reasoning. `pieces` is its text, less markers and fences."""

    def __init__(self) -> None:
        self.found: list[_Candidate] = []
        self.pieces: list[str] = []
        self.has_fence = False


def _holds_code(fence: _Fence | None) -> bool:
    return fence is not None and not re.fullmatch(r"json\w*|", fence.language)


class _ReplyScanner:
    def __init__(
        self, buffer: _TextBuffer, clues: _AnswerClues, listener: _ScanListener | None
    ) -> None:
        self.listener = listener
        self.buffer = buffer
        self.clues = clues
        self.passage = self.outside = _Passage()
        # What `<answer>` tags hold.
        self.tagged: _Passage | None = None
        self.fence: _Fence | None = None
        self.has_reasoned = False
        self.attempts = 0
        # The last characters before the buffer's place.
        self.lead = "\n"
        # The same, as they are written.
        self.written = ""
        # The text since the last value that was offered.
        self.tail: list[str] = []

    def run(self) -> _Steps[_Passage]:
        """The passage with the answer. Raises `_UnreadableError` if nothing can be trusted."""
        buffer = self.buffer
        yield from buffer.until(_NOT_SPACE)
        if (yield from self.lone_scalar()):
            return self.passage
        if _BARE_ANALYSIS.match((yield from buffer.look(re.compile(r"[a-z]{0,8}[A-Z{\[]?")))):
            yield from self.skip_reasoning(None)
        landmark = re.compile(_LANDMARK_OR_SCALAR if self.clues.wants_scalars else _LANDMARK)
        while True:
            self.add_prose((yield from buffer.until(landmark, _LONGEST_LANDMARK)))
            first = yield from buffer.peek()
            if not first:
                return self.finish()
            if first in "`~":
                yield from self.fence_mark()
            elif not (yield from self.marker()) and not (yield from self.value(first)):
                self.add_prose(buffer.take())

    def pass_over(self, text: str) -> None:
        if text:
            self.lead = (self.lead + _folded(text[-120:]))[-120:]
            self.written = (self.written + text[-120:])[-120:]

    def value_lead(self) -> str:
        """The schema's own title introduces a value as `Answer:` does."""
        return self.lead + "\nanswer: " if self.clues.ends_with_title(self.written) else self.lead

    def add_prose(self, text: str) -> None:
        self.pass_over(text)
        self.passage.pieces.append(text)
        self.tail.append(text)

    def is_deciding(self) -> bool:
        return self.passage is (self.tagged or self.outside)

    def begin(self) -> _ValueListener | None:
        is_followed = self.is_deciding() and not _holds_code(self.fence)
        return self.listener.begin(self.value_lead()) if self.listener and is_followed else None

    def withdraw(self) -> None:
        if self.listener:
            self.listener.start_over()

    def keep(self, attempt: _Attempt) -> None:
        self.attempts += 1
        if self.attempts > _MAX_CANDIDATES:
            raise _too_tangled()
        in_code = _holds_code(self.fence)
        place = _Place.LINE if _starts_line(self.lead) else _Place.SENTENCE
        if self.fence and not in_code:
            place = _Place.JSON_FENCE if self.fence.language else _Place.FENCE
        # In a line of code, a value is something that the code does.
        if in_code and place == _Place.SENTENCE and attempt.standing == "offered":
            attempt = attempt._replace(standing="example")
        candidate = _Candidate(*attempt, place, in_code, _is_set_apart(self.lead))
        if attempt.standing != "noise":
            self.passage.found.append(candidate)
        if self.listener and self.is_deciding():
            self.listener.settle(candidate)
        self.passage.pieces.append(attempt.text)
        self.pass_over(attempt.text)
        self.tail.append(attempt.text)
        if attempt.standing == "offered":
            self.tail = []

    def keep_fault(self, message: str, reason: str | None = None) -> None:
        self.keep(_Attempt("", _UnreadableError(message, reason), "offered", is_open=True))

    def lone_scalar(self) -> _Steps[bool]:
        """Whatever the schema, a reply that is one string, number or literal is read as that."""
        buffer = self.buffer
        start = buffer.position
        if not re.match('["\u201c0-9tfn-]', (yield from buffer.peek())):
            return False
        reading = yield from _LenientReader(buffer, self.begin()).read()
        text = buffer.since(start)
        yield from buffer.until(_NOT_SPACE)
        if isinstance(reading, _UnreadableError) or (yield from buffer.peek()):
            self.withdraw()
            buffer.seek(start)
            return False
        self.keep(_Attempt(text, reading, "offered"))
        return True

    def is_plain_bracket(self) -> _Steps[bool]:
        r"""Whether a bracket is quoted by itself, or is the one of `\boxed{7}`."""
        quote = self.lead[-1]
        if quote not in "\"'":
            return self.clues.wants_scalars and self.lead.endswith("\\boxed")
        buffer = self.buffer
        return (yield from buffer.peek(1)) == quote and (yield from buffer.peek(2)) in " ).,;:]\n"

    def value(self, first: str) -> _Steps[bool]:
        attempt: _Attempt | None = None
        if first in "{[":
            if (yield from self.is_plain_bracket()):
                return False
            in_fence = self.fence is not None
            attempt = yield from _read_container(
                self.buffer, self.value_lead(), in_fence, self.begin()
            )
        elif first in "\"'\u201c":
            attempt = yield from _read_quoted(self.buffer, self.value_lead(), self.begin())
        elif first in "-.0123456789tfnTFN":
            attempt = yield from _read_word(self.buffer, self.value_lead())
        if attempt:
            self.keep(attempt)
        return attempt is not None

    def look_for_marker(
        self, is_mention: Callable[[str, str], bool]
    ) -> _Steps[_FoundMarker | None]:
        """The marker at the buffer's place, unless prose only speaks of it."""
        found = _marker_in((yield from self.buffer.look(_MARKER_TEXT)))
        if not found:
            return None
        start = self.buffer.position
        self.buffer.take(len(found.text))
        rest = _folded((yield from self.buffer.look(_after_marker(self.lead))))
        self.buffer.seek(start)
        return None if is_mention(self.lead, rest) else found

    def marker(self) -> _Steps[bool]:
        found = yield from self.look_for_marker(_is_mentioned_marker)
        if not found:
            return False
        marker, text, opens = found
        if opens:
            is_block = marker.kind in ("answer", "reasoning")
            is_quoted = is_block and (self.fence is not None or _is_cited_marker(self.lead))
        else:
            is_quoted = _holds_code(self.fence) and not _starts_line(self.lead)
        closes_nothing = marker.kind == "answer" and not opens and self.passage is not self.tagged
        if is_quoted or closes_nothing:
            return False
        self.buffer.take(len(text))
        if marker.kind == "answer":
            if opens and not self.tagged:
                self.withdraw()
            if opens:
                self.passage = self.tagged = self.tagged or _Passage()
            else:
                self.passage = self.outside = _Passage()
            self.fence = None
        elif marker.kind == "reasoning" and opens:
            yield from self.skip_reasoning(marker)
        elif marker.kind == "final" or (marker.kind == "reasoning" and not self.has_reasoned):
            # Many chat templates open the reasoning themselves, so the reply only closes it.
            self.start_over()
        self.lead = self.written = "\n"
        self.tail.append("\n")
        return True

    def start_over(self) -> None:
        self.withdraw()
        self.passage = self.outside = _Passage()
        self.tagged = self.fence = None
        self.has_reasoned = True
        self.tail = []

    def skip_reasoning(self, opener: _Marker | None) -> _Steps[None]:
        buffer = self.buffer
        while True:
            self.pass_over((yield from buffer.until(_MARKER_START, _LONGEST_LANDMARK)))
            if not (yield from buffer.peek()):
                raise _CutOffError("reasoning")
            found = yield from self.look_for_marker(_is_quoted_marker)
            self.pass_over(buffer.take(len(found.text) if found else 1))
            if found and found.marker.kind == "final":
                self.start_over()
            elif not found or found.marker is not opener or found.opens:
                continue
            self.has_reasoned = True
            self.lead = self.written = "\n"
            return

    def fence_mark(self) -> _Steps[None]:
        buffer, fence, lead = self.buffer, self.fence, self.lead
        ticks = yield from buffer.until(re.compile(f"[^{(yield from buffer.peek())}]"))
        word = yield from buffer.look(re.compile(r"(?:[A-Za-z][\w+#-]{0,20})?", re.ASCII))
        seen = yield from buffer.look(re.compile(r"[\w+#-]{0,21}[\t-\r ]{0,100}", re.ASCII))
        rest = _folded(seen[len(word) :] + (yield from buffer.peek(len(seen))))
        is_bare = bool(not rest.strip() or re.match(r"[ \t]*[\r\n]", rest))
        language = word.lower() if is_bare or word.lower().startswith("json") else ""
        is_own_line = _starts_line(lead)
        if fence:
            may_close = is_own_line or is_bare or not _holds_code(fence)
            if not (ticks.startswith(fence.ticks) and may_close):
                self.add_prose(ticks)
                return
            self.close_fence(fence)
            if not language:
                return
        # With a prefilled opening fence, the reply has only the closing one.
        is_lone_closer = not word and not rest.strip() and lead.rstrip().endswith(("}", "]"))
        starts_block = lead[-1] in " \t\r\n:" and (is_bare or re.match(r" ?[{\[]", rest))
        opens = (is_own_line or starts_block) if ticks[0] == "`" else (is_own_line and is_bare)
        if is_lone_closer or not opens:
            self.add_prose(ticks)
            return
        buffer.take(len(language))
        self.fence = _Fence(ticks, language, len(self.passage.found))
        self.passage.has_fence = True
        self.pass_over("\n")

    def close_fence(self, fence: _Fence) -> None:
        inside = self.passage.found[fence.found_before :]
        if fence.language.startswith("json") and all(one.standing == "aside" for one in inside):
            self.keep_fault("the reply holds no JSON")
        self.fence = None
        self.tail.append("```.")
        self.pass_over("\n")

    def finish(self) -> _Passage:
        passage, tagged = self.passage, self.tagged
        if self.fence:
            raise _CutOffError("code fence")
        if tagged and passage is not tagged:
            # What is set apart after the tag may be a correction, or the tag a quotation.
            for later in passage.found:
                if later.standing == "offered" and later.is_set_apart and later.text:
                    tagged.found.append(later._replace(standing="example"))
            return tagged
        # `</answer>` is often a stop sequence, so only an empty tag shows a cut.
        is_empty_tag = tagged and not _NOT_SPACE.search("".join(tagged.pieces))
        tail = _folded("".join(self.tail))
        if is_empty_tag or re.search(r":\**(?:\s+`*)?\Z", tail):
            raise _CutOffError("answer")
        if passage.found and _announces_answer(tail, self.clues.wants_scalars):
            self.keep_fault("the reply ends with an answer that is not JSON", "ambiguous")
        return passage
