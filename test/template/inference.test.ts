import fc from "fast-check";
import { expect, test } from "vitest";
import { renderer } from "../../runtime/typescript/rendering/render.js";
import { loadPrompt } from "../../src/prompt/load.js";
import { compileFiles, parseFiles } from "../../src/prompt/templates.js";
import { checkInference } from "../../src/check/inferred-types.js";
import { infer as inferenceOf, inferInputSchema } from "../../src/template/infer.js";
import { inferAsFormat1 } from "../../src/legacy/infer-format-1.js";
import { interpret } from "../../src/template/interpret.js";
import { INTEGER, list, object, STRING } from "../support/data.js";

function unitOf(main, part = "") {
  const templates = parseFiles([
    { name: "main", content: main },
    { name: "part", content: part },
  ]);
  return compileFiles(templates, ["main"], null).entrypoints.get("main");
}

const infer = (main, part) => inferInputSchema(unitOf(main, part));

function warningsOf(main) {
  const warnings = [];
  checkInference(inferenceOf(unitOf(main)), (step, finding) => warnings.push({ step, ...finding }));
  return warnings;
}

const optional = (properties) => ({ type: "object", properties });

test.each([
  [
    "{{a}}{{b}}{{@type integer}}{{@doc How many}}{{@optional}}",
    object({ a: {}, b: { ...INTEGER, description: "How many" } }, ["a"]),
  ],
  [
    "{{user.name}}{{xs.0}}{{#ys.length}}{{/ys.length}}",
    object({ user: object({ name: {} }), xs: {}, ys: {} }, ["user", "xs"]),
  ],
  ["{{#maybe}}{{name}}{{/maybe}}", optional({ maybe: {}, name: {} })],
  ["{{#on}}{{@type boolean}}{{name}}{{/on}}", optional({ on: { type: "boolean" }, name: {} })],
  ["{{#tags}}{{.}}{{@type string}}{{/tags}}", optional({ tags: { type: "array", items: STRING } })],
  [
    "{{#rows}}{{@type array}}{{>part}}{{/rows}}{{^rows}}none{{/rows}}{{title}}",
    object({ rows: list(object({ id: {}, title: {} }, ["id"])), title: {} }, ["title"]),
  ],
  [
    "{{#tags}}{{@type array}}{{.}}{{@type string}}{{title}}{{/tags}}",
    object({ tags: { type: "array", items: STRING }, title: {} }, ["tags"]),
  ],
  [
    "{{#tags}}{{@type array}}{{.}}{{title}}{{/tags}}",
    object({ tags: { type: "array", items: {} }, title: {} }, ["tags"]),
  ],
  [
    "{{#grid}}{{@type array}}{{#.}}{{@type array}}{{.}}{{gap}}{{/.}}{{/grid}}",
    object({ grid: { type: "array", items: { type: "array", items: {} } }, gap: {} }, ["grid"]),
  ],
  ["{{name}}{{^name}}anonymous{{/name}}", optional({ name: {} })],
  ["{{#d}}{{d}}{{@type string}}{{/d}}", optional({ d: STRING })],
  [
    "{{#xs.length}}{{#xs}}{{@type array}}{{id}}{{@type integer}}{{/xs}}{{/xs.length}}",
    optional({ xs: list(object({ id: INTEGER })) }),
  ],
  ["{{#xs}}{{#xs}}{{@type array}}{{id}}{{/xs}}{{/xs}}", optional({ xs: list(object({ id: {} })) })],
  ["{{#user}}Hello {{user.name}}{{/user}}", optional({ user: object({ name: {} }) })],
  ["{{#user}}{{@type object}}{{user.name}}{{/user}}", object({ user: object({ name: {} }) })],
  [
    "{{#user}}{{user.name}}{{age}}{{@type integer}}{{/user}}",
    optional({ user: object({ age: INTEGER, name: {} }, ["name"]), age: INTEGER }),
  ],
  ["{{docs.0.title}}{{@type string}}", object({ docs: list(optional({ title: STRING })) })],
  ["{{box.length}}{{box.width}}", object({ box: object({ length: {}, width: {} }) })],
  [
    "{{#docs}}{{@type array}}{{title}}{{../title}}{{../lang}}{{@type string}}{{/docs}}",
    object({ docs: list(optional({ title: {} })), lang: STRING, title: {} }),
  ],
  [
    "{{#xs}}{{@type array}}{{#on}}{{@type boolean}}{{../lang}}{{/on}}{{/xs}}",
    object({ xs: list(optional({ on: { type: "boolean" } })), lang: {} }, ["xs"]),
  ],
  ["{{#xs}}{{@type array}}{{.}}{{../lang}}{{/xs}}", object({ lang: {}, xs: list({}) })],
  [
    "{{#rows}}{{@type array}}{{user.name}}{{/rows}}{{user.id}}",
    object({
      rows: list(optional({ user: object({ name: {} }) })),
      user: object({ id: {}, name: {} }, ["id"]),
    }),
  ],
  [
    "{{#kids}}{{@type array}}{{#kids}}{{@type array}}{{id}}{{/kids}}{{/kids}}",
    object({ kids: list(optional({ kids: list(object({ id: {} })) })) }),
  ],
  [
    "{{#facts}}For {{name}}: {{facts}}{{@type object}}{{/facts}}",
    optional({ facts: { type: "object" }, name: {} }),
  ],
  [
    '{{a}}{{@default "x"}}{{a}}{{b}}{{@enum 1 2}}{{c}}{{@enum 1 "x y"}}',
    object(
      {
        a: { default: "x" },
        b: { ...INTEGER, enum: [1, 2] },
        c: { ...STRING, enum: ["1", "x y"] },
      },
      ["b", "c"],
    ),
  ],
  [
    "{{#reversed(xs)}}{{id}}{{/reversed(xs)}}{{first(xs).n}}",
    object({ xs: list(object({ id: {}, n: {} })) }),
  ],
  [
    "{{#present(u)}}{{u.name}}{{trim(x)}}{{@type string}}{{/present(u)}}",
    optional({ u: object({ name: {} }), x: STRING }),
  ],
  [
    "{{#entries(o)}}{{key}}{{value}}{{@type integer}}{{s}}{{/entries(o)}}",
    object({ o: { type: "object", additionalProperties: INTEGER }, s: {} }),
  ],
  [
    "{{#xs}}{{@type array}}{{#f}}{{@type function}}{{id}}{{/f}}{{/xs}}",
    object({ f: {}, xs: list(object({ id: {} })) }),
  ],
  ["{{count(xs)}}", object({ xs: { type: ["object", "array"] } })],
  ["{{present(x)}}", optional({ x: {} })],
  ["{{#x}}{{y}}{{@type integer}}{{/x}}{{y}}", object({ x: {}, y: {} }, ["y"])],
  [
    "{{#xs.length}}{{y}}{{@type integer}}{{/xs.length}}{{y}}",
    object({ xs: {}, y: INTEGER }, ["y"]),
  ],
  ["{{#d.0}}{{@type object}}{{t}}{{/d.0}}", object({ d: list(optional({ t: {} })) })],
  ["{{>*style}}", object({ id: {}, style: {}, title: {} }, ["style"])],
])("inference: %s", (template, expected) => {
  expect(infer(template, "{{id}}{{title}}")).toEqual(expected);
});

test("any template gives a program, or problems with positions", () => {
  const token = fc.constantFrom(
    "{{",
    "}}",
    "{{{",
    "}",
    "#",
    "^",
    "/",
    ">",
    "<",
    "$",
    "!",
    "=",
    "*",
    "&",
    "a",
    "main",
    ".",
    "@type",
    "@role user",
    " ",
    "\n",
    "\r\n",
    "{{#a}}",
    "{{/a}}",
    "{{<main}}",
    "{{/main}}",
    "{{$a}}",
    "{{=| |=}}",
    "|",
  );
  const property = fc.property(fc.array(token, { maxLength: 30, size: "max" }), (tokens) => {
    const content = tokens.join("");
    for (const { location } of parseFiles([{ name: "main", content }]).get("main").diagnostics) {
      const { source, start, end } = location;
      expect(Array.from(source)[start.column - 1]).toMatch(/\S/);
      expect(end.line - start.line || end.column - start.column).toBeGreaterThan(0);
    }
    expect(infer(content).type).toBe("object");
  });
  fc.assert(property, { seed: 3, numRuns: 5000 });
});

test.each([
  ["{{x}}{{@type string}}{{x}}{{@type integer}}", "disagrees"],
  ["{{#xs.length}}{{@type array}}{{/xs.length}}", "always of type `integer`"],
  ["{{#xs}}{{@index}}{{@type string}}{{/xs}}", "always of type `integer`"],
  ["{{.}}{{@type string}}", "always of type `object`"],
  ["{{x}}{{@type string}}{{x.name}}", "has no such part"],
  ["{{#x}}{{y}}{{@type integer}}{{/x}}{{y}}", "may be a field"],
  ["{{d.length}}{{d}}{{@type string}}", "only a list has"],
  ["{{x}}{{@default 1}}{{x}}{{@default 2}}", "another `@default`"],
  ["{{x}}{{@enum a}}{{x}}{{@enum a b}}", "more values"],
])("a tag that does not do what it says is reported: %s", (template, text) => {
  expect(warningsOf(template)[0].message).toContain(text);
});

const TYPES = ["string", "integer", "boolean", "object", "array", "array"];

/** A body is a list of tags, and a section has a body. */
function bodies(names, notes = []) {
  const name = fc.constantFrom(...names);
  const note = fc.constantFrom(
    "",
    "",
    "",
    "",
    "{{@optional}}",
    "{{@doc A}}",
    "{{@doc B}}",
    ...notes,
  );
  const type = fc.oneof(fc.constant(undefined), fc.constantFrom(...TYPES));
  return fc.letrec((tie) => ({
    tag: fc.oneof(
      { maxDepth: 3 },
      fc.record({ name, note, type }),
      fc.record({
        name,
        note,
        type,
        sigil: fc.constantFrom("#", "#", "#", "^"),
        body: tie("body"),
      }),
    ),
    body: fc.array(tie("tag"), { minLength: 1, maxLength: 3 }),
  })).body;
}

function spell(body, arrange = (tags) => tags) {
  const tags = arrange(body).map(({ name, note, type, sigil = "", body: inner }) => {
    const head = `{{${sigil}${name}}}${type ? `{{@type ${type}}}` : ""}${note}`;
    return inner ? `${head}-${spell(inner, arrange)}{{/${name}}}` : head;
  });
  return tags.join("-");
}

const NAMES = `a a a b b b c . . a.b b.c a.0.c a.length @last ../a ../c ../. key value
  reversed(a) first(b) last(a).c entries(b) present(a) count(a) trim(.)`.split(/\s+/);

test("the order of the tags changes no byte of the schema", () => {
  const property = fc.property(
    bodies(NAMES, ["{{@default 1}}", "{{@default 2}}", "{{@enum p q}}", "{{@enum q r}}"]),
    fc.infiniteStream(fc.nat()),
    (body, numbers) => {
      const shuffled = (tags) =>
        tags
          .map((tag) => [numbers.next().value, tag])
          .sort(([a], [b]) => a - b)
          .map(([, tag]) => tag);
      const schema = JSON.stringify(infer(spell(body)));
      for (const arrange of [shuffled, (tags) => tags.toReversed()])
        expect(JSON.stringify(infer(spell(body, arrange))), spell(body)).toBe(schema);
    },
  );
  fc.assert(property, { seed: 12, numRuns: 3000 });
});

test("each `@type` is in the schema, or is reported", () => {
  // No drawn tag has this type, so it can only come from the marked one.
  const mark = (tags, path) => {
    const [at = 0, ...rest] = path;
    const tag = tags[at % tags.length];
    const marked =
      tag.body && rest.length > 0 ? { body: mark(tag.body, rest) } : { type: "number" };
    return tags.with(at % tags.length, { ...tag, ...marked });
  };
  let applied = 0;
  const property = fc.property(
    bodies(NAMES),
    fc.array(fc.nat(5), { maxLength: 4 }),
    (body, path) => {
      const template = spell(mark(body, path));
      const offset = template.lastIndexOf("{{", template.indexOf("{{@type number}}") - 1);
      // A length is a number already.
      if (/length/.test(template) && /^[^}]*(length|\.})/.test(template.slice(offset))) return;
      if (warningsOf(template).some(({ step }) => step.offset === offset)) return;
      expect(JSON.stringify(infer(template)), template).toContain('"number"');
      applied++;
    },
  );
  fc.assert(property, { seed: 13, numRuns: 3000 });
  expect(applied).toBeGreaterThan(1000);
});

/** A value with every part that a schema describes. */
function fullValue({ type, properties = {}, items = {} }) {
  const entries = () => Object.entries(properties).map(([key, field]) => [key, fullValue(field)]);
  const [first] = [type].flat();
  if (first === "object") return Object.fromEntries(entries());
  return first === "array" ? [fullValue(items)] : ({ integer: 1, boolean: true }[first] ?? "x");
}

test("a call that fitted the first release's schema, and left no tag blank, still renders", () => {
  const names = ["a", "a", "b", "b", "c", ".", "u.b", "xs.0.c", "xs.length", "@last"];
  let whole = 0;
  const property = fc.property(bodies(names), (body) => {
    const main = spell(body);
    const input = fullValue(inferAsFormat1(unitOf(main)));
    const files = [{ name: "main", content: main, isEntrypoint: true, inputSchema: infer(main) }];
    const [{ unit, required }] = loadPrompt("p", {
      content: { files, tools: [], outputSchema: null },
    }).entrypoints;
    const template = interpret(unit, { prompt: "p", escapeHtml: false });
    let isBlank = false;
    const watched = (scope) => template(scope, (value) => ((isBlank ||= value === undefined), ""));
    renderer("p", { main: { template: watched } })("main", input);
    if (isBlank || warningsOf(main).length > 0) return;
    whole++;
    expect(
      () => renderer("p", { main: { template, required } })("main", input),
      main,
    ).not.toThrow();
  });
  fc.assert(property, { seed: 14, numRuns: 4000 });
  expect(whole).toBeGreaterThan(500);
});
