import fc from "fast-check";
import Mustache from "mustache";
import { expect, test } from "vitest";
import { generateModules, numbered } from "../support/modules.js";

const SEED = 20261221;

const key = fc.constantFrom("a", "b", "c");
const pieces = [
  "x",
  " ",
  "  ",
  "\t",
  "\n",
  "\r\n",
  "😀",
  "é",
  "\\",
  '"',
  "'",
  "`",
  "$",
  "%s",
  "<&>",
  "} ",
];
const textOf = (choices) =>
  fc.array(fc.constantFrom(...choices), { maxLength: 4 }).map((parts) => parts.join(""));

function templates(text, name, extras) {
  return fc.letrec((tie) => ({
    tag: fc.oneof(
      { maxDepth: 3 },
      name.map((one) => `{{${one}}}`),
      text,
      fc.constantFrom("{{! note }}", "{{&a}}", ...extras),
      fc
        .tuple(fc.constantFrom("#", "#", "^"), name, tie("body"))
        .map(([sigil, one, body]) => `{{${sigil}${one}}}${body}{{/${one}}}`),
    ),
    body: fc
      .array(fc.tuple(text, tie("tag")), { maxLength: 4 })
      .map((parts) => parts.flat().join("")),
  })).body;
}

function inputs(leaf) {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(key, tie("value")),
    ),
  }));
  return fc.array(fc.record({ a: value, b: value, c: value }, { requiredKeys: ["a"] }), {
    minLength: 5,
    maxLength: 5,
  });
}

async function renderAll(samples) {
  const modules = await generateModules(
    numbered(samples.map(([main, _part]) => ({ files: { main, _part } }))),
  );
  const calls = samples.flatMap(([, , values], index) =>
    values.map((input) => [`@t/p${index}`, "render", "main", input]),
  );
  return { modules, results: await modules.call(calls) };
}

async function expectPreviews({ project }, samples, results) {
  for (const [index, [, , values]] of samples.entries()) {
    const input = values.map((value) => JSON.stringify(value)).join("\n---\n");
    const { stdout } = await project.ok(`render @t/p${index} --json --vars-file -`, { input });
    expect(
      stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)),
    ).toEqual(
      results
        .slice(index * 5, index * 5 + 5)
        .map(({ prompt, ...rest }) => ({ rendered: prompt, ...rest })),
    );
  }
}

test("drawn templates give the same bytes in Python, TypeScript and `sufleur render`", async () => {
  const name = fc.oneof(
    key,
    key,
    fc.constantFrom(".", "a.b", "a.0", "b.-1", "c.length", "@index", "@last"),
    fc.constantFrom("../a", "../../b", "../.", "../@index"),
  );
  const text = textOf([...pieces, "{ ", "${ "]);
  const leaf = fc.oneof(
    text,
    fc.constantFrom(null, true, false, 0, "\u0001\u2028"),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer(),
  );
  const main = templates(text, name, [
    "{{>part}}",
    "\n  {{>part}}\n",
    "\n{{@role system}}\n",
    "{{<part}}{{$z}}y\n{{a}}{{/z}}{{/part}}",
  ]);
  const samples = fc.sample(
    fc.tuple(main, templates(text, name, ["{{$z}}d{{/z}}", "{{@role user}}"]), inputs(leaf)),
    { seed: SEED, numRuns: 300 },
  );
  const { modules, results } = await renderAll(samples);
  expect(results.filter(({ prompt }) => prompt?.length > 5).length).toBeGreaterThan(600);
  await expectPreviews(modules, samples.slice(0, 15), results);
});

test("drawn templates with the newer tags give the same messages in all three", async () => {
  const text = textOf([...pieces, "ß", "\u00a0", "İ"]);
  const name = fc.constantFrom(
    ...`a b . key value trim(a) uppercase(b) lowercase(trim(.)) json(a) json(o) count(xs) count(o)
    first(xs) last(reversed(xs)).a sorted(words) reversed(xs) entries(o) sorted(entries(o))
    present(a) present(xs) json(../b)`.split(/\s+/),
  );
  const main = templates(text, name, [
    "{{#b}}yes{{@else}}\nno\n{{/b}}",
    "\n{{#xs}}\n{{.}}\n{{@else}}\nnone\n{{/xs}}\n",
    '{{d}}{{@default {"a": [1, "}}"]}}}',
    '{{o.c}}{{@default "x"}}',
    "{{e}}{{@enum p q}}{{@optional}}",
    "{{#f}}{{@type function}}{{@optional}} {{a}}\n{{/f}}",
    "\n{{@role assistant}}\n",
    "\n{{@messages h}}\n",
    "{{@media m}}",
    "{{#ms}}\n{{@media .}}\n{{/ms}}",
    "{{@cache}}",
  ]);
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      text,
      fc.constantFrom(null, true, false, 0, 1.5),
      fc.array(tie("value"), { maxLength: 2 }),
      fc.dictionary(key, tie("value")),
    ),
  }));
  const media = fc.constantFrom({ url: "u" }, { data: "AAAA", media_type: "image/png" });
  const few = (item) => fc.array(item, { maxLength: 3 });
  const input = fc.record(
    {
      a: value,
      b: value,
      d: value,
      xs: few(value),
      words: few(text),
      o: fc.dictionary(key, value),
      h: few(fc.record({ role: fc.constantFrom("user", "assistant"), content: text })),
      m: media,
      ms: few(media),
    },
    { requiredKeys: ["a"] },
  );
  const samples = fc.sample(
    fc.tuple(
      fc.tuple(main, main).map((halves) => halves.join("")),
      fc.constant(""),
      fc.array(input, { minLength: 5, maxLength: 5 }),
    ),
    { seed: SEED, numRuns: 300 },
  );
  const { modules, results } = await renderAll(samples);
  const hasParts = ({ messages = [] }) => messages.some(({ content }) => Array.isArray(content));
  expect(results.filter(({ thrown }) => thrown)).toEqual([]);
  expect(results.filter(hasParts).length).toBeGreaterThan(150);
  await expectPreviews(modules, samples.slice(0, 40), results);
});

test("drawn templates give the bytes of mustache.js, where its rules agree", async () => {
  // Its rules differ for printed lists, for null, and for a line with several tags and no text.
  const text = textOf(pieces).map((drawn) => `.${drawn}.`);
  const scalar = fc.oneof(text, fc.boolean(), fc.double({ noNaN: true, noDefaultInfinity: true }));
  const row = fc.record({ s: scalar, flag: fc.boolean() }, { requiredKeys: [] });
  const input = fc.record({
    a: scalar,
    s: scalar,
    flag: fc.boolean(),
    rows: fc.array(row, { maxLength: 3 }),
    row,
  });
  const { body } = fc.letrec((tie) => ({
    section: fc
      .tuple(
        fc.constantFrom("#", "^"),
        fc.constantFrom("rows", "row", "flag", "none"),
        fc.constantFrom("", "\n", "\r\n"),
        tie("body"),
      )
      .map(
        ([sigil, name, eol, inner]) =>
          `${eol}{{${sigil}${name}}}${eol}${inner}${eol}{{/${name}}}${eol}`,
      ),
    body: fc
      .array(
        fc.tuple(
          text,
          fc.oneof(
            { maxDepth: 3 },
            fc.constantFrom("{{a}}", "{{{s}}}", "{{row.s}}", "\n  {{>part}}\n"),
            tie("section"),
          ),
          text,
        ),
        { minLength: 1, maxLength: 3 },
      )
      .map((parts) => parts.flat().join("")),
  }));
  const samples = fc.sample(
    fc.tuple(
      body,
      fc.constant("one {{s}}\n\n two\n"),
      fc.array(input, { minLength: 3, maxLength: 3 }),
    ),
    { seed: SEED, numRuns: 150 },
  );
  const expected = samples.flatMap(([main, part, values]) =>
    values.map((value) => ({ prompt: Mustache.render(main, value, { part }, { escape: String }) })),
  );
  expect((await renderAll(samples)).results).toEqual(expected);
});
