"""Follows one value as it is read, and shows each part of it once that part is certain."""

from __future__ import annotations

import math
from typing import Any

from ..parsing.answer_checker import _AnswerChecker
from ..repairing.lenient_json import _ValueKind
from ..validating.conform import _Verdict
from ..validating.subschemas import _SchemaBranch, _Subschema
from ..validating.validator import _Path
from .partial_string import _PartialString
from .stream_state import _StreamState


class _Frame:
    """A value that is open. Until it is shown, its members wait here, and narrow its branches."""

    def __init__(self, path: _Path, subschema: _Subschema, kind: _ValueKind) -> None:
        self.path = path
        self.subschema = subschema
        self.kind = kind
        self.branches = [] if kind == "word" else subschema.branches_for(kind)
        self.is_shown = False
        # The key of the member that is open.
        self.key: str | int = 0
        self.members: dict[str | int, Any] = {}


class _ValueStreamer:
    def __init__(self, checker: _AnswerChecker, state: _StreamState) -> None:
        self.checker = checker
        self.expected = expected = checker.expected
        self.state = state
        self.root = _Subschema(expected.schema, expected.schema)
        self.may_guess = True
        self.growing = _PartialString()
        self.text_length = 0
        self.max_length = math.inf
        self.restart()

    def restart(self, is_plausible: bool = False, is_quiet: bool = False) -> None:
        """`is_plausible` says that the next value is the answer, whatever it starts with."""
        # A value inside one that is not shown has no frame.
        self.frames: list[_Frame | None] = []
        # Something of this value has been shown.
        self.is_live = False
        self.is_plausible = is_plausible
        self.is_quiet = is_quiet

    def open(self, key: str | int, kind: _ValueKind) -> None:
        parent = self.frames[-1] if self.frames else None
        if parent:
            parent.key = key
            if len(self.frames) == 1 and self.looks_like_answer(parent, kind):
                self.is_plausible = True
            self.reveal(parent)
        is_followed = not self.frames or (parent and parent.is_shown and key not in parent.members)
        if self.is_quiet or not is_followed or (parent and parent.branches[0].holds_back(key)):
            self.frames.append(None)
            return
        if parent:
            frame = _Frame((*parent.path, key), parent.branches[0].member(key), kind)
            self.check_opening(parent, frame)
        else:
            frame = _Frame((), self.root, kind)
        self.frames.append(frame)
        self.reveal(frame)

    def text(self, written: str) -> None:
        frame = self.frames[-1]
        if not frame or not frame.is_shown or self.is_quiet:
            return
        growing = self.growing
        was_literal = growing.is_literal
        more = growing.add(written, self.may_guess)
        if growing.is_literal and not was_literal:
            if growing.has_guessed:
                self.state.retract()
            self.state.set(frame.path, "")
            self.text_length, self.may_guess = 0, False
        room = self.max_length - self.text_length
        self.text_length += len(more)
        self.state.extend(frame.path, more if len(more) <= room else more[: int(room)])
        if len(more) > room:
            self.check(frame.path, {"maxLength": self.max_length}, " " * self.text_length)

    def close(self, value: Any) -> None:
        frame = self.frames.pop()
        parent = self.frames[-1] if self.frames else None
        if self.is_quiet:
            return
        if not parent:
            if frame and frame.is_shown:
                self.complete((), frame.subschema, value)
        elif parent.key not in parent.members:
            parent.members[parent.key] = value
            if parent.is_shown:
                self.complete_member(parent, parent.key)
            else:
                self.narrow(parent, value)
                self.reveal(parent)

    def looks_like_answer(self, frame: _Frame, kind: _ValueKind) -> bool:
        """A first member that the schema does not name may be a wrapper, and `[1]` a citation."""
        if isinstance(frame.key, int):
            return frame.key > 0 or kind != "word"
        return frame.key in self.expected.keys if self.expected.keys else bool(frame.members)

    def check_opening(self, parent: _Frame, frame: _Frame) -> None:
        """Fail a member that nothing inside it could put right."""
        limit = parent.branches[0].max_items
        is_misplaced = (
            frame.subschema.schema is False if frame.kind == "string" else not frame.branches
        )
        if isinstance(parent.key, int) and parent.key >= limit:
            self.check(parent.path, {"maxItems": limit}, [0] * (parent.key + 1))
        elif is_misplaced and frame.kind != "word":
            self.check(frame.path, frame.subschema.schema, [] if frame.kind == "array" else {})

    def is_dropped(self, branch: _SchemaBranch, key: str | int, value: Any) -> bool:
        if value is not None or self.checker.strict or not branch.is_optional(key):
            return False
        return not self.checker.fits(branch.member(key).schema, value)

    def narrow(self, frame: _Frame, value: Any) -> None:
        """Keep the branches that the member allows."""
        branches, key = frame.branches, frame.key
        if len(branches) < 2:
            return
        frame.branches = [
            branch
            for branch in branches
            if self.is_dropped(branch, key, value)
            or self.checker.fits(branch.member(key).schema, value)
        ]
        if not frame.branches and (frame.path or self.is_plausible):
            any_of = [branch.member(key).schema for branch in branches]
            self.check((*frame.path, key), {"anyOf": any_of}, value)

    def reveal(self, frame: _Frame) -> None:
        if frame.is_shown or self.is_quiet:
            return
        if frame.kind == "string":
            if not any(branch.is_free_text for branch in frame.branches):
                return
            self.growing, self.text_length = _PartialString(), 0
            self.max_length = max(branch.max_length for branch in frame.branches)
        elif len(frame.branches) != 1 or not (frame.path or self.is_plausible):
            return
        frame.is_shown = self.is_live = True
        self.state.set(frame.path, {"string": "", "array": [], "object": {}}[frame.kind])
        for key in frame.members:
            self.complete_member(frame, key)

    def complete_member(self, frame: _Frame, key: str | int) -> None:
        branch, value = frame.branches[0], frame.members[key]
        if not (self.is_quiet or branch.holds_back(key) or self.is_dropped(branch, key, value)):
            self.complete((*frame.path, key), branch.member(key), value)

    def complete(self, path: _Path, subschema: _Subschema, value: Any) -> None:
        verdict = self.check(path, subschema.schema, value)
        if verdict.error is None:
            self.state.complete(path, verdict.data)

    def check(self, path: _Path, schema: Any, value: Any) -> _Verdict:
        verdict = self.checker.part(schema, value, path)
        if verdict.error is not None:
            self.is_quiet = True
            # Under a key such as `type`, this may be the echoed schema, with the answer to come.
            root = self.expected.schema
            if not (path[0] in root if path else self.expected.is_schema(value)):
                self.state.invalid(path, verdict.error)
        return verdict
