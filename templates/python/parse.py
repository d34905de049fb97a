"""What `parse_output` does."""

from __future__ import annotations

from .choice import _choose
from .clean_json import _read_clean
from .contract import _Contract
from .feed import _Feed, _read_all, _Steps
from .judge import _Judge
from .results import _failure, _ParseResult, _unreadable
from .scan import _Scan, _ScanListener
from .unreadable import _too_deep, _UnreadableError


def _parse_feed(
    judge: _Judge, feed: _Feed, listener: _ScanListener | None = None
) -> _Steps[_ParseResult]:
    """Parse the text that a feed is given, as it arrives. The data has no type yet."""
    try:
        passage = yield from _Scan(feed, judge.outline, listener).run()
        result = _choose(judge, passage)
        if result["success"] is False or result["repairs"]:
            result = judge.label("".join(passage.pieces)) or result
        return result
    except _UnreadableError as fault:
        return _unreadable(fault, fenced=False)
    except RecursionError:
        return _unreadable(_too_deep(), fenced=False)


def _parse(contract: _Contract, raw: object, strict: bool) -> _ParseResult:
    if not isinstance(raw, str):
        return _failure("json-parse", "the reply has no text", "no-text")
    outline = contract.outline
    clean = _read_clean(raw)
    if not clean or outline.labels:
        judge = _Judge(outline, strict)
        return contract.typed(_read_all(raw, lambda feed: _parse_feed(judge, feed)))
    is_suspect = outline.is_unrelated(clean.value) or outline.is_schema(clean.value)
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
        return contract.typed(_Judge(outline, strict).answer(clean))
    except RecursionError:
        return _unreadable(_too_deep(), fenced=False)
