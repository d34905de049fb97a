"""Images and documents. `media.ts` does the same."""

from __future__ import annotations

import base64
import re
from typing import Any, Literal, TypeAlias, TypedDict

from ..shared.json_view import _view
from ..shared.records import _wrong_input
from .scopes import _member, _opens


class _MediaType(TypedDict, total=False):
    media_type: str | None


class MediaUrl(_MediaType):
    url: str


class MediaData(TypedDict):
    data: str | bytes
    """Base64 text, or the bytes themselves."""
    media_type: str


Media: TypeAlias = MediaUrl | MediaData


class _MediaFields(TypedDict, total=False):
    url: str
    data: str
    media_type: str
    cache: bool


class MediaPart(_MediaFields):
    """Has `url`, or `data` as base64 text with its `media_type`."""

    type: Literal["media"]


# How PNG, JPEG, GIF, WebP and PDF start in base64.
_ENCODED_STARTS = (b"iVBORw0KGg", b"/9j/", b"R0lGOD", b"UklGR", b"JVBERi")


# What other libraries call `media_type`.
_MISNAMED_TYPES = ("mediaType", "mimeType", "mime_type", "contentType", "content_type")


def _base64_of(data: Any, media: Any) -> str:
    text = re.sub("[\r\n]", "", data) if isinstance(data, str) else ""
    if isinstance(data, (bytes, bytearray, memoryview)):
        if bytes(data).startswith(_ENCODED_STARTS):
            raise _wrong_input(media, "has bytes that are base64 already: pass them as text")
        text = base64.b64encode(data).decode()
    if len(text) % 4 == 0 and re.fullmatch("[A-Za-z0-9+/]+={0,2}", text):
        return text
    raise _wrong_input(media, "must have base64 text or bytes as its data; an address goes in url")


def _media_part(media: Any) -> MediaPart:
    is_bytes = isinstance(media, (bytes, bytearray, memoryview))
    if not is_bytes and type(_view(media)) is list:
        raise _wrong_input(media, "is a list: put {{@media .}} in a section over it")
    fields = None if is_bytes else media
    url, data = _view(_member(fields, "url")), _member(fields, "data")
    kind = _view(_member(fields, "media_type"))
    is_stated = kind is not None or any(_opens(_member(fields, key)) for key in _MISNAMED_TYPES)
    if is_stated and not (isinstance(kind, str) and re.match(r"[^\s/]+/[^\s/]", kind)):
        raise _wrong_input(media, 'must have a media_type such as "image/png"')
    if isinstance(url, str) and url and data is None:
        part: MediaPart = {"type": "media", "url": url}
        return {**part, "media_type": kind} if kind else part
    if url is None and data is not None and kind:
        return {"type": "media", "data": _base64_of(data, media), "media_type": kind}
    raise _wrong_input(media, "must have either url, or data and media_type")
