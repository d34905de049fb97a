"""What `parse_output` does."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..shared.reading import _too_deep, _UnreadableError
from .answer_checker import _AnswerChecker
from .choice import _choose
from .clean_json import _read_clean
from .contract import _Contract
from .results import _failure, _ParseResult, _unreadable

if TYPE_CHECKING:
    from ..repairing.scanner import _ScanListener
    from ..repairing.text_buffer import _Steps, _TextBuffer


def _parse_buffer(
    checker: _AnswerChecker, buffer: _TextBuffer, listener: _ScanListener | None = None
) -> _Steps[_ParseResult]:
    """Parse the text that a buffer is given, as it arrives. The data has no type yet."""
    from ..repairing.scanner import _ReplyScanner

    try:
        passage = yield from _ReplyScanner(buffer, checker.expected, listener).run()
        result = _choose(checker, passage)
        if result["success"] is False or result["repairs"]:
            result = checker.label("".join(passage.pieces)) or result
        return result
    except _UnreadableError as fault:
        return _unreadable(fault, fenced=False)
    except RecursionError:
        return _unreadable(_too_deep(), fenced=False)


def _parse(contract: _Contract, raw: object, strict: bool) -> _ParseResult:
    if not isinstance(raw, str):
        return _failure("json-parse", "the reply has no text", "no-text")
    expected = contract.expected
    clean = _read_clean(raw)
    if not clean or expected.labels:
        from ..repairing.text_buffer import _read_all

        checker = _AnswerChecker(expected, strict)
        return contract.typed(_read_all(raw, lambda buffer: _parse_buffer(checker, buffer)))
    is_suspect = expected.is_unrelated(clean.value) or expected.is_schema(clean.value)
    if contract.exact and not is_suspect and not (contract.lax_null and "null" in raw):
        try:
            return {
                "success": True,
                "data": contract.build(raw, context=contract.reply_context),
                "repairs": [],
            }
        except ValueError:
            pass  # The validator repairs the reply or explains the failure.
    try:
        return contract.typed(_AnswerChecker(expected, strict).answer(clean))
    except RecursionError:
        return _unreadable(_too_deep(), fenced=False)
