"""A string's text so far. A stray backslash changes what its earlier escapes mean."""

from __future__ import annotations

import json
import re

from ..repairing.json_strings import _unescaped, _well_formed


class _PartialString:
    def __init__(self) -> None:
        # Its backslashes are kept as they are written.
        self.is_literal = False
        # It has shown an escape, which a stray backslash would take back.
        self.has_guessed = False
        self.is_held = False
        self.written: list[str] = []
        # The first half of a surrogate pair, which waits for the second.
        self.half = ""

    def add(self, piece: str, may_guess: bool) -> str:
        """The text to add, which is all of it when this piece makes it literal.

        Unless `may_guess`, nothing is added from the first escape until the string's kind is known.
        """
        self.written.append(piece)
        text = piece
        if piece in ('\\"', "\\'"):
            text = piece[1]
        elif piece[0] == "\\" and not self.is_literal:
            if not re.match(r"\\(?:[\\/bfnrt]|u[0-9A-Fa-f]{4})", piece):
                self.is_literal, self.is_held, self.half = True, False, ""
                return _unescaped("".join(self.written), {})
            self.is_held |= not may_guess
            self.has_guessed |= may_guess
            text = json.loads(f'"{piece}"')
        if self.is_held:
            return ""
        text = self.half + text
        if text.isascii():
            return text
        self.half = text[-1] if "\ud800" <= text[-1] <= "\udbff" else ""
        return _well_formed(text.removesuffix(self.half), {})
