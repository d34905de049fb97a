"""What a schema says an answer looks like, as far as that helps to find it in a reply."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from ..shared.json_values import _fingerprint
from ..shared.reading import _ANSWER_WORDS
from ..validating.respelling import _bare_key
from ..validating.subschemas import _branches_of, _names_in

_WRITTEN_KEY = r"""(?a)["'\u201c]([^"'\u201c\u201d\\\n]+)\\?["'\u201d] *:|\b(\w+) *:"""


# Keys that say that their value is something other than the answer.
_NO_WRAPPER = (
    "(?ai)error|warn|refus|reject|exclu|missing|invalid|previous|original|sample|example|input|"
    r"draft|schema|wrong|incorrect|^not?(?:\Z|[_-])"
)


_ANSWER_KEY = f"(?ai)(?:final_?)?(?:{_ANSWER_WORDS})"


class _ExpectedAnswer:
    """`keys` are the properties that it names, and `labels` the strings that are whole answers."""

    def __init__(self, schema: Any, restore: Callable[[Any], Any] | None = None) -> None:
        branches = _branches_of(schema, [schema])
        items = _branches_of(schema, [node.get("items") for node in branches])
        values = [value for node in branches for value in node.get("enum", [node.get("const")])]
        written = [node["type"] for node in branches if "type" in node]
        types = {name for one in written for name in ([one] if type(one) is str else one)}
        self.schema = schema
        # Gives back the value that one written to an adapted schema stands for.
        self.restore = restore
        self.keys = dict.fromkeys(_names_in(branches)).keys()
        self.labels = [value for value in values if type(value) is str]
        self.wants_scalars = bool(
            (self.labels or types - {"object", "array"}) if types else not (self.keys or items)
        )
        titles = (node.get("title") for node in branches)
        self.titles = {_bare_key(title) for title in titles if type(title) is str} - {""}
        self.known_words = {key.lower() for key in (*self.keys, *_names_in(items))}
        self.describes_other_keys = any(
            "patternProperties" in node or type(node.get("additionalProperties")) is dict
            for node in branches
        )

    def knows(self, key: str) -> bool:
        """Whether an answer, or an item of it, has this key in some letter case."""
        return key.lower() in self.known_words

    def ends_with_title(self, text: str) -> bool:
        """Whether a text ends with the schema's title, on a line with a colon or as a tag."""
        if not self.titles:
            return False
        line = re.sub(r"[#*`\t]", "", text.rpartition("\n")[2])
        label = re.fullmatch(r"(.*)[:\uff1a] *", line) or re.search(r"<([^<>/]+)> *\Z", line)
        return label is not None and _bare_key(label[1]) in self.titles

    def has_key_in(self, text: str) -> bool:
        """Whether a text has one of the schema's keys anywhere, even if it is not JSON."""
        keys = (quoted or bare for quoted, bare in re.findall(_WRITTEN_KEY, text))
        return any(map(self.knows, keys))

    def is_unrelated(self, value: Any) -> bool:
        """Whether a value is an object with none of the properties that an answer would have."""
        if type(value) is not dict or not self.keys or self.describes_other_keys:
            return False
        return self.keys.isdisjoint(value)

    def is_schema(self, value: Any) -> bool:
        """Whether a value is the schema itself, perhaps without its annotations."""
        schema = self.schema
        if type(value) is not dict or type(schema) is not dict:
            return False
        properties = value.get("properties")
        if type(properties) is not dict or "properties" not in schema:
            return (
                value.keys() == schema.keys()
                and not value.keys().isdisjoint(("type", "$ref", "anyOf", "oneOf"))
                and _fingerprint(value) == _fingerprint(schema)
            )
        return (
            properties.keys() == schema["properties"].keys()
            and all(type(one) is dict for one in properties.values())
            and (value.get("type") == "object" or any("type" in one for one in properties.values()))
        )

    def is_wrapper(self, value: Any) -> bool:
        """Whether a value is an object with one key, which has no meaning of its own."""
        if type(value) is not dict or len(value) != 1:
            return False
        [(key, inner)] = value.items()
        # Nothing in a lone string or number shows that it is the answer, so its key has to.
        is_vague = type(inner) not in (dict, list) and not self.labels
        if is_vague and not (re.fullmatch(_ANSWER_KEY, key) or _bare_key(key) in self.titles):
            return False
        has_meaning = self.knows(key) or re.search(_NO_WRAPPER, key)
        return not (has_meaning or self.is_unrelated(inner) or self.is_schema(inner))
