"""What the words around a value or a marker say about it. `lead` comes before, and `rest` after."""

from __future__ import annotations

import re
from typing import Literal, TypeAlias

from ..shared.reading import _ANSWER_WORDS

# No more of what follows a value than is needed, since a stream has to wait for it.
_AFTER_VALUE = re.compile(
    r"""[\t-\r }\]]{0,120}(?:[,"'\u201c\u2018].{0,120}|[ \t`*.!;:$\\)\]]{0,20}.{0,2})""",
    re.DOTALL,
)


def _folded(text: str) -> str:
    """The text in ASCII, so that the patterns here mean the same in every language."""
    if not text.isascii():
        text = re.sub(r"[\u00a0\u2000-\u200b\u202f\u3000\ufeff]", " ", text)
        text = text.translate(str.maketrans("\u201c\u201d\u2018\u2019\uff1a", "\"\"'':"))
    return re.sub(r"[^\t\n\r -~]", "%", text)


def _starts_line(lead: str) -> bool:
    return bool(re.search(r"(?:\n|<[^<>\n]+>)[ \t`*]*\Z", lead))


def _ends_line(rest: str) -> bool:
    return bool(re.match(r"[ \t`*.!;]*(?:[\r\n]|<[/|]|\Z)", rest))


def _is_introduced(lead: str) -> bool:
    return bool(re.search(r"(?:[:=]|\b(?:is|are))[ \t`*]*\Z", lead))


def _is_set_apart(lead: str) -> bool:
    return _starts_line(lead) or _is_introduced(lead)


def _has_open_backtick(lead: str) -> bool:
    return "\n" in lead and lead.rpartition("\n")[2].count("`") % 2 == 1


def _after_marker(lead: str) -> re.Pattern[str]:
    """As much of what follows a marker as shows whether it is only mentioned."""
    if _has_open_backtick(lead):
        return re.compile(r"[^\n]{0,40}")
    return re.compile(r""" [a-z]{0,10}|</?|["'`.,;:)\u201d\u2019]?""")


def _is_quoted_marker(lead: str, rest: str) -> bool:
    if _has_open_backtick(lead) and "`" in rest:
        return True
    is_in_quotes = lead[-1] in "\"'`" and rest.startswith(lead[-1])
    return is_in_quotes or bool(re.match(r" (?:tag|block|token|marker|element)s?\b", rest))


def _is_mentioned_marker(lead: str, rest: str) -> bool:
    is_mid_sentence = re.search(r"(?:[\w,] |\(|\w <\w+>\.*)\Z", lead)
    goes_on = re.match(r" [a-z]|[.,;:)]|</", rest)
    return _is_quoted_marker(lead, rest) or bool(is_mid_sentence and goes_on)


def _is_cited_marker(lead: str) -> bool:
    """Whether a marker is a part of what the reply quotes from someone else."""
    citing = r"(?:\n>|\b(?:wrote|said|says|answered|gave|contains|ended with)) *\Z"
    return bool(re.search(citing, lead))


# Words that leave an answer word its meaning. `Retry count` counts something else.
_PLAIN_QUALIFIERS = (
    "the|my|our|its|a|so|thus|hence|therefore|final|overall|correct|best|predicted|estimated|grand|"
    "short|exact|numeric|numerical|real|actual|right"
)


_ANSWER_LABEL = (
    r"(?:(?:[\n>(]|[.,;:!?] )[-#*_` \t]*"
    rf"(?:(?:{_PLAIN_QUALIFIERS}|{_ANSWER_WORDS}) ){{0,4}}(?:{_ANSWER_WORDS})|"
    rf"\b(?:the|my|our|final|overall|correct|best|right) (?:{_ANSWER_WORDS}))\**"
)


# An `=` counts after a sum or a single letter, but not after a name such as `order`.
_ANSWER_LEAD = (
    rf"(?i)(?:{_ANSWER_LABEL}(?: is:?| ?[:=])|\bit is|(?:[\d)\]}}]|\W[a-z]|\n) *=)[ \t`*]*\Z"
)


_DENIED_LEAD = (
    r"(?i)(?:\b(?:not|never|no)|n['\u2019]t) (?:(?:think|believe) (?:that )?)?"
    rf"(?:(?:{_PLAIN_QUALIFIERS}) ){{0,4}}(?:{_ANSWER_WORDS})(?: is)?[ \t`*:=]*\Z"
)


_EXAMPLE_LEAD = (
    r"(?i)(?:(?:\n|\. )[#* ]*(?:example|sample|template|input|original|previous|candidates?)|"
    r"\b(?:example|sample|expected|wrong|incorrect) "
    r"(?:output|response|reply|answer|format|of [^\n:.]*)|"
    r"\be\.g\.|\bfor (?:example|instance)(?:, if [^\n:.]*:)?|\bsuch as|<example>|<!--| ~~|"
    r"\b(?:format|example) (?:is|would be)|\b(?:would look|reply looks) like(?: this)?)"
    r"[\s:,*`]*\Z"
)


# How a value counts. `noise` is never the answer. An `aside` or an `example` cannot be taken for
# the answer, but the model may have meant it so, and it can cast doubt on another value.
_Standing: TypeAlias = Literal["offered", "example", "aside", "noise"]


def _container_standing(text: str, lead: str, rest: str) -> _Standing:
    is_tiny = re.fullmatch(r"[{\[]\s*(?:\d{1,3}\s*)?[}\]]", text)
    is_subscript = re.search(r"(?i)\w(?<!json)\Z", lead) and (is_tiny or text.startswith("["))
    is_footnote = re.search(r"\n[ \t*-]*\Z", lead) and re.match(r":? +\w", rest)
    if is_subscript or (is_tiny and (is_footnote or rest.startswith("("))):
        return "noise"
    if not is_tiny and not re.fullmatch(r"\[[\d, ]+]", text):
        return "offered"
    if re.search(r"(?i)\b(?:sources?|references?|citations?|see)\W*\Z", lead):
        return "aside"
    if re.search(_ANSWER_LEAD, lead) or (re.search(r":[ \t`*]*\Z", lead) and _ends_line(rest)):
        return "offered"
    return "offered" if not is_tiny and _is_set_apart(lead) else "aside"


def _is_boxed(lead: str, rest: str) -> bool:
    r"""Whether a value fills a `\boxed{}` that has no sign before it, and no unit after it."""
    closing = re.match(r"}(?:\$+| *\\[\])])?", rest)
    is_in_box = re.search(r"[^-+/^\d{ ] *\\boxed{ *\Z", lead)
    return bool(is_in_box and closing and _ends_line(rest[closing.end() :]))


def _with_tag_as_label(lead: str) -> str:
    """A tag right before a lone value is its label, unless it only lays the value out."""
    lead = re.sub(r"(?i)(?:<(?:b|i|em|strong|code|span)(?: [^<>\n]*)?>)+\Z", "", lead)
    lead = re.sub(r"(?i)<(?:p|div|pre|br|json)(?: [^<>\n]*)?>\s*\Z", "\n", lead)
    tag = re.search(r"<(\w[\w-]*)(?: [^<>\n]*)?>\s*\Z", lead)
    return lead[: tag.start()] + "\n" + re.sub("[_-]", " ", tag[1]) + ": " if tag else lead


def _standing_of(text: str, lead: str, rest: str) -> _Standing:
    if re.search(_EXAMPLE_LEAD, lead):
        return "example"
    is_container = text.startswith(("{", "["))
    if not is_container:
        lead = _with_tag_as_label(lead)
    if _starts_line(lead) and _ends_line(rest):
        return "offered"
    if is_container:
        return _container_standing(text, lead, rest)
    is_led = re.search(_ANSWER_LEAD, lead) and not re.search(_DENIED_LEAD, lead)
    is_last = is_led and _ends_line(rest)
    return "offered" if is_last or _is_boxed(lead, rest) else "aside"


def _is_fragment(text: str, lead: str, rest: str) -> bool:
    """Whether a list or an object has members outside its brackets."""
    if re.search(r'":\s*\Z', lead) and re.match(r"\s*[},]", rest):
        return True
    if text.startswith("["):
        return bool(re.match(r"""[\s\]]*,\s*(?:["'{]|[-\d.]+\s*(?:[,\]]|\Z))""", rest))
    leftover = r"""[\s}\]]*(?:,?\s*["'][^"'\n]*["']\s*:|,\s*(?:"[^"]*"?\s*\Z|\w+\s*:[^{]*}))"""
    return bool(re.match(leftover, rest))


def _announces_answer(prose: str, wants_scalars: bool) -> bool:
    """Whether text gives an answer in words. Beside an object, a `Score:` only repeats a field."""
    heading = r"(?i)(?:\n|\. )[#* ]*(?:(?:my|the|final|real|correct) ){0,2}"
    words = _ANSWER_WORDS if wants_scalars else "answer"
    return bool(re.search(rf"{heading}(?:{words})(?: is)?\**:", prose))
