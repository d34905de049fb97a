"""Where a medium is, and what kind it is."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from .adapter import _unsendable


class _MediaSource(NamedTuple):
    url: str
    """A data URL where there is `data`."""
    data: str | None
    type: str
    """Empty for a URL that does not show it."""
    is_image: bool


_OFFICE = "application/vnd.openxmlformats-officedocument"


_TYPES_BY_ENDING = {
    "docx": f"{_OFFICE}.wordprocessingml.document",
    "gif": "image/gif",
    "jpeg": "image/jpeg",
    "jpg": "image/jpeg",
    "md": "text/markdown",
    "pdf": "application/pdf",
    "png": "image/png",
    "pptx": f"{_OFFICE}.presentationml.presentation",
    "txt": "text/plain",
    "webp": "image/webp",
    "xlsx": f"{_OFFICE}.spreadsheetml.sheet",
}


def _source_of(part: Any) -> _MediaSource:
    url, data, kind = part.get("url", ""), part.get("data"), part.get("media_type")
    kind = kind and re.sub(r"\s*;.*", "", kind)
    if data is not None:
        url = f"data:{kind};base64,{data}"
    elif inline := re.match(r"data:([^;,]+)[^,]*;base64,", url):
        data, kind = url[inline.end() :], kind or inline[1]
    elif not kind:
        ending = re.match(r"[^?#]*/[^/?#]*\.(\w+)(?:[?#]|$)", url)
        kind = _TYPES_BY_ENDING.get(ending[1].lower(), "") if ending else ""
    return _MediaSource(url, data, kind, not kind or kind.startswith("image/"))


def _require_user_role(api: str, role: str) -> None:
    if role != "user":
        raise _unsendable(api, f"media in a message of the {role} role")
