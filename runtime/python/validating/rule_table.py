"""The table of keywords. A module keeps only the rows that its schemas use."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .array_rules import (
    _check_contains,
    _check_items,
    _check_max_items,
    _check_min_items,
    _check_prefix_items,
    _check_unevaluated_items,
    _check_unique_items,
)
from .combinators import (
    _check_all_of,
    _check_any_of,
    _check_if,
    _check_not,
    _check_one_of,
    _check_ref,
)
from .object_rules import (
    _check_additional_properties,
    _check_dependent_required,
    _check_dependent_schemas,
    _check_max_properties,
    _check_min_properties,
    _check_pattern_properties,
    _check_properties,
    _check_property_names,
    _check_required,
    _check_unevaluated_properties,
)
from .validator import _Visit
from .value_rules import (
    _check_const,
    _check_enum,
    _check_exclusive_maximum,
    _check_exclusive_minimum,
    _check_format,
    _check_max_length,
    _check_maximum,
    _check_min_length,
    _check_minimum,
    _check_multiple_of,
    _check_pattern,
    _check_type,
)

_RULES: dict[str, Callable[[_Visit, Any], None]] = {
    "type": _check_type,
    "enum": _check_enum,
    "const": _check_const,
    "minimum": _check_minimum,
    "maximum": _check_maximum,
    "exclusiveMinimum": _check_exclusive_minimum,
    "exclusiveMaximum": _check_exclusive_maximum,
    "multipleOf": _check_multiple_of,
    "minLength": _check_min_length,
    "maxLength": _check_max_length,
    "pattern": _check_pattern,
    "format": _check_format,
    "prefixItems": _check_prefix_items,
    "items": _check_items,
    "minItems": _check_min_items,
    "maxItems": _check_max_items,
    "uniqueItems": _check_unique_items,
    "contains": _check_contains,
    "properties": _check_properties,
    "patternProperties": _check_pattern_properties,
    "additionalProperties": _check_additional_properties,
    "required": _check_required,
    "minProperties": _check_min_properties,
    "maxProperties": _check_max_properties,
    "propertyNames": _check_property_names,
    "dependentRequired": _check_dependent_required,
    "dependentSchemas": _check_dependent_schemas,
    "unevaluatedProperties": _check_unevaluated_properties,
    "unevaluatedItems": _check_unevaluated_items,
    "$ref": _check_ref,
    "allOf": _check_all_of,
    "anyOf": _check_any_of,
    "oneOf": _check_one_of,
    "not": _check_not,
    "if": _check_if,
}
