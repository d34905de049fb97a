"""String formats. `formats.ts` accepts the same strings."""

from __future__ import annotations

import calendar
import re
from collections.abc import Callable


def _is_date(text: str) -> bool:
    if not re.fullmatch(r"\d{4}-(0[1-9]|1[0-2])-\d\d", text, re.ASCII):
        return False
    year, month, day = map(int, text.split("-"))
    return 1 <= day <= calendar.monthrange(year or 400, month)[1]


def _is_time(text: str) -> bool:
    clock = r"([01]\d|2[0-3]):([0-5]\d)"
    match = re.fullmatch(
        clock + r":([0-5]\d|60)(?:\.\d+)?(?:[Zz]|([+-])" + clock + ")", text, re.ASCII
    )
    if not match or match[3] != "60":
        return match is not None
    # A leap second ends a day in UTC.
    offset = int(match[5] or 0) * 60 + int(match[6] or 0)
    minutes = int(match[1]) * 60 + int(match[2]) + (offset if match[4] == "-" else -offset)
    return minutes % 1440 == 1439


def _is_date_time(text: str) -> bool:
    return _is_date(text[:10]) and text[10:11] in ("T", "t", " ") and _is_time(text[11:])


def _is_hostname(text: str) -> bool:
    label = "[A-Za-z0-9]([A-Za-z0-9-]{0,61}[A-Za-z0-9])?"
    return len(text) <= 253 and all(re.fullmatch(label, part) for part in text.split("."))


def _is_email(text: str) -> bool:
    local, _, domain = text.partition("@")
    atoms = (re.fullmatch(r"[\w!#$%&'*+/=?^`{|}~-]+", atom, re.ASCII) for atom in local.split("."))
    return all(atoms) and "." in domain and _is_hostname(domain)


def _is_uri(text: str) -> bool:
    shape = r"[A-Za-z][A-Za-z0-9+.-]*:[\w.~:/?#\[\]@!$&'()*+,;=%-]+"
    faults = "%(?![0-9A-Fa-f]{2})|#[^#]*#"
    return re.fullmatch(shape, text, re.ASCII) is not None and not re.search(faults, text)


def _is_uuid(text: str) -> bool:
    return re.fullmatch("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", text.lower()) is not None


def _is_ipv4(text: str) -> bool:
    parts = text.split(".")
    byte = r"25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d"
    return len(parts) == 4 and all(re.fullmatch(byte, part, re.ASCII) for part in parts)


_FORMATS: dict[str, Callable[[str], bool]] = {
    "date": _is_date,
    "time": _is_time,
    "date-time": _is_date_time,
    "hostname": _is_hostname,
    "email": _is_email,
    "uri": _is_uri,
    "uuid": _is_uuid,
    "ipv4": _is_ipv4,
}
