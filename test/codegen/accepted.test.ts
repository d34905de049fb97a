// `render` type-checks with what it can render, and with nothing else.

import { expect, test } from "vitest";
import { INTEGER, list, object, STRING } from "../support/data.js";
import { generateModules } from "../support/modules.js";

const PROMPTS = {
  "@acme/lists": {
    files: { main: "{{tags}} {{scores}} {{#rows}}{{name}}{{tags}}{{/rows}} {{totals}} {{pair}}" },
    inputs: {
      main: object(
        {
          tags: list(STRING),
          scores: list({ type: "number" }),
          rows: list(object({ name: STRING, tags: list(STRING) }, ["name"])),
          totals: { type: "object", additionalProperties: list(INTEGER) },
          pair: { type: "array", prefixItems: [STRING, INTEGER], items: false, minItems: 2 },
        },
        [],
      ),
    },
  },
  "@acme/people": {
    files: { main: "{{user.name}} {{user.age}} {{on}} {{at}}", loose: "{{items}}", free: "{{x}}" },
    inputs: {
      main: object(
        {
          user: object({ name: STRING, age: { type: "number" } }),
          on: { ...STRING, format: "date" },
          at: { ...STRING, format: "date-time" },
        },
        ["user"],
      ),
      loose: object({ items: {} }),
    },
  },
  "@acme/shadows": {
    files: { main: "{{datetime}}{{str}}" },
    inputs: {
      main: object({ datetime: { ...STRING, format: "date-time" }, str: STRING, property: STRING }),
    },
  },
};

const PYTHON = `import dataclasses, datetime, functools
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypedDict
import pydantic
from generated.prompts import AcmeLists_MainInput, AcmePeople_MainInput, get_prompt
lists, people = get_prompt("@acme/lists"), get_prompt("@acme/people")
class Row(TypedDict):
    id: int
    name: str
    tags: list[str]
class UserDict(TypedDict):
    name: str
    age: int
    email: str
@dataclasses.dataclass(frozen=True)
class User:
    name: str
    age: int
class Model(pydantic.BaseModel):
    age: float
    @property
    def name(self) -> str: return "Bo"
class Cached:
    age = 1
    @functools.cached_property
    def name(self) -> str: return "Cy"
class Named(NamedTuple):
    name: str
@dataclasses.dataclass
class Whole:
    user: User
    items: int = 0
@dataclasses.dataclass
class Odd:
    name: int
    age: int
texts: Sequence[str] = ["a"]
counts: list[int] = [1]
rows: list[Row] = [{"id": 1, "name": "n", "tags": []}]
stream: Iterable[Named] = (Named(text) for text in texts)
user: UserDict = {"name": "Ada", "age": 3, "email": ""}
totals = {"a": (1, 2)}
def right() -> None:
    lists.render("main", {"tags": texts, "scores": counts, "rows": rows, "totals": totals})
    lists.render("main", {"tags": ("a", "b"), "scores": range(2), "rows": stream, "pair": ("a", 1)})
    lists.render("main", {"tags": {"a"}, "rows": [{"name": "a"}, {"name": "b", "tags": ("c",)}, User("c", 1)]})
    lists.render("main", {"tags": (text.upper() for text in texts), "scores": [1, 2.5], "rows": []})
    lists.render("main", {"tags": totals.keys(), "rows": [{"name": text} for text in texts]})
    lists.render("main", {"tags": {1: "a"}.values(), "rows": ({"name": "a"},)})
    people.render("main", {"user": user, "on": datetime.date(2026, 1, 2), "at": datetime.datetime(2026, 1, 2)})
    people.render("main", {"user": User("Ada", 3), "on": "2026-01-02"})
    people.render("main", {"user": Model(age=1)})
    people.render("main", {"user": Cached()})
    people.render("main", Whole(User("Ada", 3)))
    people.render("loose", Whole(User("Ada", 3)))
    people.render("free", User("Ada", 3))
    get_prompt("@acme/shadows").render("main", {"datetime": datetime.datetime.now(), "str": "", "property": ""})
    given: AcmeLists_MainInput = {"tags": []}
    tags = given.get("tags") or []
    tags.append("a")
    given["tags"] = tags
    lists.render("main", given)
    person: AcmePeople_MainInput = {"user": {"name": "Ada", "age": 3}, "on": "2026-01-02"}
    person["user"]["name"] += (person.get("on") or "").upper()
    people.render("main", person)
def mistaken() -> None:
    lists.render("main", {"tags": "abc"})  # wrong
    lists.render("main", {"tags": totals})  # wrong
    lists.render("main", {"tags": counts})  # wrong
    lists.render("main", {"tgas": texts})  # wrong
    lists.render("main", "text")  # wrong
    lists.render("main", {"rows": [{"nmae": "a"}]})  # wrong
    lists.render("main", {"rows": [{"name": "a", "tgas": []}]})  # wrong
    lists.render("main", {"rows": texts})  # wrong
    lists.render("main", {"pair": (1, "a")})  # wrong
    people.render("main", {"user": Named("Ada")})  # wrong
    people.render("main", {"user": Odd(1, 2)})  # wrong
    people.render("main", {"user": user, "at": datetime.date(2026, 1, 2)})  # wrong
    people.render("main", User("Ada", 3))  # wrong
    people.render("loose", {"itmes": 1})  # wrong
`;

const TYPESCRIPT = `import { type AcmeLists_MainInput, type AcmePeople_MainInput, getPrompt } from "./generated/prompts.js";
const [lists, people] = [getPrompt("@acme/lists"), getPrompt("@acme/people")] as const;
interface Row { readonly id: number; readonly name: string; readonly tags: readonly string[] }
class User { age = 3; get name(): string { return "Ada"; } }
const texts: readonly string[] = ["a"];
const rows: readonly Row[] = [{ id: 1, name: "n", tags: [] }];
const fixed = { tags: ["a"], rows: [{ name: "a", tags: ["b"] }], totals: { a: [1] }, pair: ["a", 1] } as const;
export function right(): void {
  lists.render("main", { tags: texts, rows, totals: new Map([["a", [1]]]) });
  lists.render("main", fixed);
  lists.render("main", { tags: new Set(texts), rows: new Map([[1, new User()]]).values() });
  lists.render("main");
  people.render("main", { user: new User(), on: new Date(), at: new Date() });
  const given: AcmeLists_MainInput = { tags: [] };
  given.tags?.push("a");
  lists.render("main", given);
  const person: AcmePeople_MainInput = { user: { name: "Ada", age: 3 }, on: "2026-01-02" };
  person.user.name += person.on?.toUpperCase() ?? "";
  people.render("main", person);
}
export function mistaken(): void {
  lists.render("main", { tags: "abc" }); // wrong
  lists.render("main", { tags: [1] }); // wrong
  lists.render("main", { tgas: texts }); // wrong
  lists.render("main", { rows: [{ nmae: "a" }] }); // wrong
  lists.render("main", { rows: [{ name: "a", tgas: [] }] }); // wrong
  lists.render("main", { pair: [1, "a"] }); // wrong
  people.render("main", { user: { name: new Date(), age: 3 } }); // wrong
  people.render("main"); // wrong
}
`;

test("`render` takes sequences, objects and dates", async () => {
  const modules = await generateModules(PROMPTS);
  await modules.check({ "usage.py": PYTHON, "usage.ts": TYPESCRIPT });
  const hints = "import typing; print(list(typing.get_type_hints(usage.lists.render)))";
  expect(await modules.python(`import usage; usage.right(); ${hints}`)).toBe(
    "['entrypoint', 'input', 'serializer', 'strict', 'return']\n",
  );
  await modules.typescript('import { right } from "./usage.js"; right();');
});
