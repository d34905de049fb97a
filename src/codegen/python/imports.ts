// A module's imports, from the names that were printed.

import { stack } from "../layout.js";
import { print } from "./syntax.js";

const MODULES =
  "calendar copy dataclasses datetime enum functools inspect json math re sys threading types warnings";

/** In the order that isort gives them. */
const STANDARD = {
  "collections.abc": "Awaitable Callable Collection Iterable Mapping Sequence",
  fractions: "Fraction",
  typing:
    "TYPE_CHECKING Annotated Any ClassVar Generic Literal NamedTuple NoReturn Protocol TypeAlias TypedDict TypeVar cast overload",
};

const THIRD_PARTY = {
  pydantic: "AfterValidator BaseModel ConfigDict Field TypeAdapter ValidationError",
  typing_extensions: "NotRequired TypedDict",
};

export const IMPORTED_NAMES = [MODULES, ...Object.values(STANDARD), ...Object.values(THIRD_PARTY)]
  .join(" ")
  .split(" ");

/** Annotations are never evaluated, so on 3.10 only a type checker needs the backport. */
const NOT_REQUIRED = `if sys.version_info >= (3, 11):
    from typing import NotRequired
elif TYPE_CHECKING:
    from typing_extensions import NotRequired`;

function fromImports(table: Record<string, string>, wanted: ReadonlySet<string>): string[] {
  return Object.entries(table).flatMap(([module, offered]) => {
    const names = offered.split(" ").filter((name) => wanted.has(name));
    const line = `from ${module} import ${names.join(", ")}`;
    if (names.length === 0) return [];
    return line.length <= 88 ? line : print(stack(`from ${module} import (`, names, ")"));
  });
}

export function printImports(used: ReadonlySet<string>): string {
  const standard = new Set(used);
  // Pydantic brings typing_extensions, whose TypedDict can be generic on 3.10.
  const hasPydantic = used.has("TypeAdapter");
  const needsBackport = !hasPydantic && used.has("NotRequired");
  if (hasPydantic) standard.delete("TypedDict");
  if (needsBackport) standard.add("sys").add("TYPE_CHECKING");
  const modules = MODULES.split(" ").filter((name) => standard.has(name));
  return [
    [...modules.map((name) => `import ${name}`), ...fromImports(STANDARD, standard)].join("\n"),
    hasPydantic ? fromImports(THIRD_PARTY, used).join("\n") : needsBackport ? NOT_REQUIRED : "",
  ]
    .filter(Boolean)
    .join("\n\n");
}
