"""Text that arrives in pieces. What is read from it never depends on where the pieces were cut."""

from __future__ import annotations

import re
from collections.abc import Callable, Generator
from typing import TypeAlias, TypeVar

from ..shared.reading import _too_tangled

_Outcome = TypeVar("_Outcome")


# Work that pauses when it needs more text, and goes on at the next `next()`.
_Steps: TypeAlias = Generator[None, None, _Outcome]


# How often a text may be read over, which keeps the time linear.
_MAX_REREADS = 32


class _TextBuffer:
    def __init__(self) -> None:
        self.ended = False
        # Only the text near `at` is joined, since joining all of it for each piece is quadratic.
        self.text = ""
        self.at = 0
        self.earlier: list[str] = []
        self.earlier_length = 0
        self.furthest = 0
        self.reread = 0

    @property
    def position(self) -> int:
        return self.earlier_length + self.at

    def push(self, piece: str) -> None:
        if self.at:
            self.earlier.append(self.text[: self.at])
        self.earlier_length += self.at
        self.text = self.text[self.at :] + piece
        self.at = 0

    def seek(self, position: int) -> None:
        """Go to a position that has been reached before."""
        self.furthest = max(self.furthest, self.position)
        self.reread += max(0, self.position - position)
        if self.reread > _MAX_REREADS * (self.furthest + 1000):
            raise _too_tangled()
        self.recall(position)
        self.at = position - self.earlier_length

    def since(self, position: int) -> str:
        self.recall(position)
        return self.text[position - self.earlier_length : self.at]

    def take(self, count: int = 1) -> str:
        """Take characters that have been seen already."""
        taken = self.text[self.at : self.at + count]
        self.at += len(taken)
        return taken

    def peek(self, offset: int = 0) -> _Steps[str]:
        """One character, which is empty past the end."""
        while self.at + offset >= len(self.text) and not self.ended:
            yield None
        return self.text[self.at + offset : self.at + offset + 1]

    def look(self, pattern: re.Pattern[str]) -> _Steps[str]:
        """What a pattern matches here. It must be short, and match each start of a match."""
        while True:
            match = pattern.match(self.text, self.at)
            if self.ended or (match.end() if match else self.at) < len(self.text):
                return match[0] if match else ""
            yield None

    def until(
        self,
        pattern: re.Pattern[str],
        longest: int = 1,
        on_piece: Callable[[str], None] | None = None,
    ) -> _Steps[str]:
        """Take all before a pattern's next match, which is at most `longest` characters."""
        taken = ""
        while True:
            match = pattern.search(self.text, self.at)
            stop = match.start() if match else len(self.text) - (0 if self.ended else longest - 1)
            if stop > self.at:
                piece, self.at = self.text[self.at : stop], stop
                taken += piece
                if on_piece:
                    on_piece(piece)
            if match or self.ended:
                return taken
            yield None

    def recall(self, position: int) -> None:
        pieces = [self.text]
        while position < self.earlier_length:
            pieces.append(self.earlier.pop())
            self.earlier_length -= len(pieces[-1])
            self.at += len(pieces[-1])
        self.text = "".join(reversed(pieces))


def _read_all(text: str, read: Callable[[_TextBuffer], _Steps[_Outcome]]) -> _Outcome:
    buffer = _TextBuffer()
    buffer.push(text)
    buffer.ended = True
    steps = read(buffer)
    try:
        while True:
            next(steps)
    except StopIteration as stop:
        outcome: _Outcome = stop.value
        return outcome
