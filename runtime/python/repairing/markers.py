"""The markers that models put around their reasoning and their answers."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple


class _Marker(NamedTuple):
    """A `final` marker makes all before it reasoning. A `token` only ends a line."""

    kind: Literal["reasoning", "answer", "final", "token"]
    opens: str
    closes: str | None = None


def _reasoning_tag(words: str) -> _Marker:
    """A tag whose name has one of these words, as `<seed:think>` and `<thought_process>` do."""
    name = rf"(?!no_?think)[\w:-]*(?:{words})(?:[_-]\w+)?"
    return _Marker("reasoning", rf"(?i)<\|?{name}(?: \w+=[^>]*)?\|?>", rf"(?i)<\|?/{name}\|?>")


# The first row that matches counts.
_MARKERS = (
    # gpt-oss, with and without its special tokens. `<|call|>` ends a tool call, which is no answer.
    _Marker("reasoning", r"<\|channel\|>analysis"),
    _Marker("final", r"<\|channel\|>(?:final|commentary)|<\|call\|>|assistantfinal"),
    # Gemma and MedGemma
    _Marker("reasoning", r"<\|channel>thought", r"<channel\|>"),
    _Marker("reasoning", "<unused94>", "<unused95>"),
    # Magistral
    _Marker("reasoning", r"\[THINK]", r"\[/THINK]"),
    # Kimi
    _Marker("reasoning", "\u25c1think\u25b7", "\u25c1/think\u25b7"),
    # Command
    _Marker("reasoning", r"<\|START_THINKING\|>", r"<\|END_THINKING\|>"),
    # OpenThinker and Sky-T1
    _Marker("reasoning", r"<\|begin_of_thought\|>", r"<\|end_of_thought\|>"),
    # Apertus
    _Marker("reasoning", r"<\|inner_prefix\|>", r"<\|inner_suffix\|>"),
    # DeepSeek, Qwen, GLM, Seed and most others, and the tags that prompts ask for
    _reasoning_tag("think|thinking|thoughts?"),
    _reasoning_tag("reasoning"),
    _reasoning_tag("reflection"),
    _reasoning_tag("scratch_?pad|monologue"),
    _Marker("answer", "(?i)<(?:final[_-]?)?answer>", "(?i)</(?:final[_-]?)?answer>"),
    _Marker("answer", r"<\|begin_of_box\|>", r"<\|end_of_box\|>"),
    _Marker("token", r"<\|\w+\|?>|<\w+\|>|</s>|<end_of_turn>"),
)


# As much text as any marker needs.
_MARKER_TEXT = re.compile(
    r"<\|channel\|?>[a-z]{0,10}|<[^<>\n]{0,60}>?|"
    r"\u25c1[a-z/]{0,6}\u25b7?|\[(?:[A-Z/]{1,6}]?)?|[a-z]{0,14}"
)


_MARKER_START = re.compile(r"[<\u25c1\[]|assistantfinal")


_LONGEST_LANDMARK = len("assistantfinal")


# How gpt-oss begins once its special tokens are stripped.
_BARE_ANALYSIS = re.compile(r"analysis[A-Z{\[]")


class _FoundMarker(NamedTuple):
    marker: _Marker
    text: str
    opens: bool


def _marker_in(text: str) -> _FoundMarker | None:
    if not re.search(r"[>\]\u25b7]|final", text):
        return None
    for marker in _MARKERS:
        if match := re.match(marker.opens, text, re.ASCII):
            return _FoundMarker(marker, match[0], True)
        if marker.closes and (match := re.match(marker.closes, text, re.ASCII)):
            return _FoundMarker(marker, match[0], False)
    return None
