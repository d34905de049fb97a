import { expect, test } from "vitest";
import { object, STRING } from "../support/data.js";
import { expectEverywhere, modulesFrom } from "../support/previews.js";

const withSchema = (main, schema) => ({ "files/main.mustache": main, "input-schema.json": schema });
const defaulted = (value) => ({ ...STRING, default: value });

test("`@default` is used for an input that is absent or null, by every tag", async () => {
  const tone = '{{tone}}/{{uppercase(tone)}}{{@default "formal"}}';
  const docs = '{{#docs}}{{@type array}}{{lang}}{{@default "en"}} {{/docs}}';
  const modules = await expectEverywhere([
    [tone, {}, "formal/FORMAL"],
    [tone, { tone: null }, "formal/FORMAL"],
    [tone, { tone: "" }, "/"],
    ["{{#on}}{{@type boolean}}{{@default true}}y{{@else}}n{{/on}}", {}, "y"],
    ['{{o}}{{@default {"a": {"b": "}}"}}}} {{n}}{{@default 0}}', {}, '{"a":{"b":"}}"}} 0'],
    ['{{style.tone}}{{@default "dry"}} {{style.tone}}', {}, "dry dry"],
    ['{{first(xs)}}{{@default "none"}}', { xs: [] }, "none"],
    [docs, { docs: [{}, { lang: null }, { lang: "fr" }] }, "en en fr "],
    [docs, { docs: [{}], lang: "de" }, "de "],
    [`{{lang}} ${docs}`, { docs: [{}], lang: "de" }, "de en "],
    ['{{#rows}}{{x}}{{@default "-"}}{{/rows}}', { rows: [{ x: null }, {}, { x: 1 }] }, "--1"],
    [withSchema('{{a}}{{@default "tag"}}{{a}}', object({ a: STRING })), {}, "tagtag"],
  ]);
  expect(modules.project.read("generated/prompts.py")).toContain('The default is "formal".');
  expect(modules.project.read("generated/prompts.ts")).toContain('The default is "formal".');
});

test("a schema's `default` is used at any depth", async () => {
  const node = object(
    { name: defaulted("?"), kids: { type: "array", items: { $ref: "#/$defs/node" } } },
    [],
  );
  const pet = (kind, sound) => object({ kind: { const: kind }, sound: defaulted(sound) }, ["kind"]);
  const folder = withSchema(
    "{{voice}} {{style.tone}} {{tree}} {{#pets}}{{sound}}{{/pets}} {{byName}}",
    {
      ...object(
        {
          voice: { $ref: "#/$defs/voice" },
          style: object({ tone: defaulted("dry") }, []),
          tree: { $ref: "#/$defs/node" },
          pets: { type: "array", items: { oneOf: [pet("cat", "mew"), pet("dog", "woof")] } },
          byName: { type: "object", additionalProperties: object({ a: defaulted("A") }, []) },
        },
        ["voice"],
      ),
      $defs: { node, voice: defaulted("pirate") },
    },
  );
  await expectEverywhere([
    [
      withSchema("{{b}}", object({ b: { anyOf: [defaulted("B"), { type: "null" }] } }, [])),
      {},
      "B",
    ],
    [folder, {}, "pirate dry   "],
    [
      folder,
      {
        style: { tone: null },
        tree: { kids: [{ kids: [{}] }] },
        pets: [{ kind: "dog" }, { kind: "cat" }],
        byName: { x: {} },
      },
      'pirate dry {"kids":[{"kids":[{"name":"?"}],"name":"?"}],"name":"?"} woofmew {"x":{"a":"A"}}',
    ],
  ]);
});

test("defaults reach a program's own objects, and leave them as they are", async () => {
  const modules = await modulesFrom([
    '{{#users}}{{@type array}}{{name}} {{mood}}{{@default "calm"}};{{/users}}',
  ]);
  const python = await modules.python(`
import dataclasses
from generated.prompts import get_prompt
@dataclasses.dataclass
class User:
    mood: str | None = None
    @property
    def name(self): return "Ada"
users = [User(), {"name": "Bo"}]
print(get_prompt("@t/p0").render("main", {"users": iter(users)})["prompt"], users[0].mood or "-", len(users[1]))`);
  const typescript = await modules.typescript(`
import { getPrompt } from "./generated/prompts.js";
class User { mood = null; #name = "Ada"; get name() { return this.#name; } }
const users = [new User(), { name: "Bo" }];
console.log(getPrompt("@t/p0").render("main", { users: users.values() }).prompt, users[0].mood ?? "-", Object.keys(users[1]).length);`);
  expect([python, typescript]).toEqual(["Ada calm;Bo calm; - 1\n", "Ada calm;Bo calm; - 1\n"]);
});

test("an object in several places has each place's default, and keeps its own text", async () => {
  const mood = (fallback) => object({ mood: defaulted(fallback) }, []);
  const modules = await modulesFrom([
    withSchema(
      "{{host.mood}}/{{#guests}}{{mood}} {{name}}{{/guests}}/{{other.mood}}/{{host}}/{{guests}}",
      object({
        host: mood("calm"),
        guests: { type: "array", items: mood("shy") },
        other: object({ mood: STRING }, []),
      }),
    ),
  ]);
  const python = await modules.python(`
from generated.prompts import get_prompt
class User:
    mood, reads = None, 0
    @property
    def name(self):
        User.reads += 1
        return "Ada"
    def __str__(self): return "a user"
user = User()
given = {"host": user, "guests": [user], "other": user}
print(get_prompt("@t/p0").render("main", given)["prompt"].rpartition("/")[0], User.reads)
seen = []
get_prompt("@t/p0").render("main", given, serializer=lambda value: seen.append(value) or "")
assert seen == [user, [user]], seen`);
  const typescript = await modules.typescript(`
import { getPrompt } from "./generated/prompts.js";
let reads = 0;
class User { mood = null; get name() { reads++; return "Ada"; } toString() { return "a user"; } }
const user = new User();
const { prompt } = getPrompt("@t/p0").render("main", { host: user, guests: [user], other: user });
console.log(prompt.slice(0, prompt.lastIndexOf("/")), reads);`);
  const expected = "calm/shy Ada//a user 1\n";
  expect([python, typescript]).toEqual([expected, expected]);
});

test("an object that can be iterated keeps its attributes and its text beside defaults", async () => {
  const page = object({ total: { type: "integer", default: 0 }, title: STRING }, []);
  const modules = await modulesFrom([
    withSchema("{{page.total}} {{page.title}} {{#page}}{{.}}{{/page}} {{page}}", object({ page })),
  ]);
  const python = await modules.python(`
from generated.prompts import get_prompt
class Page:
    total, title = 5, "Orders"
    def __iter__(self): return iter([1, 2])
    def __str__(self): return "a page"
print(get_prompt("@t/p0").render("main", {"page": Page()})["prompt"])`);
  const typescript = await modules.typescript(`
import { getPrompt } from "./generated/prompts.js";
class Page { total = 5; title = "Orders"; *[Symbol.iterator]() { yield* [1, 2]; } toString() { return "a page"; } }
console.log(getPrompt("@t/p0").render("main", { page: new Page() }).prompt);`);
  expect([python, typescript]).toEqual(["5 Orders 12 a page\n", "5 Orders 12 a page\n"]);
});

test("`sorted` tells large integers apart", async () => {
  const modules = await modulesFrom(["{{#sorted(xs)}}{{.}} {{/sorted(xs)}}"]);
  const python = await modules.python(`
from generated.prompts import get_prompt
print(get_prompt("@t/p0").render("main", {"xs": [2**53 + 1, 2**53, 1.5]})["prompt"])`);
  const typescript = await modules.typescript(`
import { getPrompt } from "./generated/prompts.js";
console.log(getPrompt("@t/p0").render("main", { xs: [2n ** 53n + 1n, 2n ** 53n, 1.5] }).prompt);`);
  const expected = "1.5 9007199254740992 9007199254740993 \n";
  expect([python, typescript]).toEqual([expected, expected]);
});

test("`@else` is the other branch", async () => {
  const list = "{{#xs}}\n- {{.}}\n{{@else}}\nNone.\n{{/xs}}\n";
  await expectEverywhere([
    [list, { xs: [1, 2] }, "- 1\n- 2\n"],
    [list, { xs: [] }, "None.\n"],
    ["{{^vip}}Hi{{@else}}Dear{{/vip}}", { vip: true }, "Dear"],
    ["{{#xs}}{{.}}{{#@last}}.{{@else}}, {{/@last}}{{/xs}}", { xs: [1, 2] }, "1, 2."],
    ["{{#a}}A{{@else}}{{#b}}B{{@else}}C{{/b}}{{/a}}", {}, "C"],
  ]);
});

test("transforms nest, and refuse what they cannot take", async () => {
  const data = { a: [1, { b: [] }, {}], 'q"[': "x,:{", n: null };
  const sorted = "{{#sorted(xs)}}{{.}} {{/sorted(xs)}}";
  await expectEverywhere([
    [
      "<{{uppercase(trim(x))}}|{{lowercase( x )}}>",
      { x: "\ufeff Straße ΟΣ\u0085\n" },
      "<STRASSE ΟΣ\u0085|\ufeff straße ος\u0085\n>",
    ],
    ["{{json(x)}}", { x: data }, JSON.stringify(data, null, 2)],
    [
      "{{count(xs)}} {{count(o)}} {{first(xs).n}} {{last(xs).n}}",
      { xs: [{ n: 1 }, { n: 2 }], o: { a: 1 } },
      "2 1 1 2",
    ],
    [
      "{{#reversed(xs)}}{{@number}}:{{n}}{{../s}}{{/reversed(xs)}}",
      { xs: [{ n: 1 }, { n: 2 }], s: ";" },
      "1:2;2:1;",
    ],
    [sorted, { xs: [10, 9, 1.5] }, "1.5 9 10 "],
    [sorted, { xs: ["😀", "ﬁ", "b", "B", ""] }, " B b ﬁ 😀 "],
    [sorted, { xs: [1, "a"] }, /"xs".* only texts or only numbers/],
    [sorted, { xs: "cab" }, /"xs".* must be a list, for sorted\(\)/],
    [
      "{{#sorted(entries(o))}}{{key}}={{value}}{{s}}{{/sorted(entries(o))}}",
      { o: { b: 1, a: null }, s: ";", value: 9 },
      "a=;b=1;",
    ],
    ["{{#entries(o)}}{{key}}{{/entries(o)}}", { o: [1] }, /must be an object, for entries\(\)/],
    [
      "{{#present(xs)}}{{n}}:{{#xs}}{{.}}{{/xs}}{{@else}}none{{/present(xs)}}",
      { xs: [{ n: 1 }, 2], n: "N" },
      'N:{"n":1}2',
    ],
    [
      "{{#present(o)}}{{n}}{{/present(o)}}{{^present(xs)}}!{{/present(xs)}}",
      { o: { n: 1 }, n: "N", xs: [] },
      "N!",
    ],
    ["{{#first(xs)}}{{n}}{{@else}}none{{/first(xs)}}", { xs: [] }, "none"],
    ["{{#reversed(xs)}}{{n}}{{/reversed(xs)}}", { xs: [{}] }, /"xs\[0\]\.n"/],
  ]);
});

test("a package with every tag runs, and passes the type checkers", async () => {
  const transforms = "trim uppercase lowercase json present"
    .split(" ")
    .map((name) => `{{${name}(x)}}`);
  const modules = await modulesFrom(
    [
      `${transforms.join("")}{{count(xs)}}{{first(xs)}}{{last(xs)}}{{#present(x)}}{{y.z}}{{@default [1]}}{{/present(x)}}`,
      "{{#reversed(sorted(entries(o)))}}{{key}}{{value.n}}{{@default 1}}{{@else}}none{{/reversed(sorted(entries(o)))}}",
      "{{@messages h}}{{#f}}{{@type function}}{{@optional}}text{{/f}}",
      "{{@messages h}}{{#photos}}{{@media .}}{{/photos}}{{@cache}}",
    ],
    { layout: "dir" },
  );
  const h = [{ role: "user", content: "Hi" }];
  const results = await modules.call([
    ["@t/p0", "render", "main", { x: " a", xs: [1, 2] }],
    ["@t/p1", "render", "main", { o: { a: {}, b: { n: 2 } } }],
    ["@t/p2", "render", "main", { h }],
    ["@t/p3", "render", "main", { h, photos: [{ url: "u" }] }],
  ]);
  expect(results.map(({ prompt }) => prompt)).toEqual([
    'a A a" a"true212[1]',
    "b2a1",
    "Hi\n\ntext",
    "Hi",
  ]);
  await modules.check({
    "usage.py": `from dataclasses import dataclass
from typing import Literal
from generated.prompts import MultipartMessage, TextFunction, get_prompt
@dataclass
class Turn:
    role: Literal["user", "assistant"]
    content: str
cut: TextFunction = str.strip
get_prompt("@t/p2").render("main", {"h": (Turn("user", "Hi"),), "f": cut})
sent: list[MultipartMessage] = get_prompt("@t/p3").render("main", {"photos": ({"url": "u"},)})["messages"]
`,
    "usage.ts": `import { getPrompt, type MultipartMessage, type TextFunction } from "./generated/prompts.js";
const cut: TextFunction = (text) => text.trim();
getPrompt("@t/p2").render("main", { h: [{ role: "user", content: "Hi" }] as const, f: cut });
export const sent: MultipartMessage[] = getPrompt("@t/p3").render("main", { photos: new Set([{ url: "u" }]) }).messages;
`,
  });
});
