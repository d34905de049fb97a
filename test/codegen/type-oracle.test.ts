// json-schema-to-typescript reads each schema on its own. A value of its type must be accepted as
// an input, and a parsed output must be a value of its type.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "json-schema-to-typescript";
import { expect, test } from "vitest";
import { ROOT } from "../../scripts/paths.js";
import { tsc } from "../support/checkers/tsc.js";
import { INTEGER, list, object, STRING } from "../support/data.js";
import { generateModules, numbered } from "../support/modules.js";
import { drawMany } from "../support/promise/dice.js";
import { drawObject } from "../support/promise/schemas.js";

const closed = (...args) => ({ ...object(...args), additionalProperties: false });
const example = (name) =>
  JSON.parse(readFileSync(join(ROOT, "examples/prompts", name, "output-schema.json"), "utf8"));

const EVERYDAY = [
  ...["code-review", "support-agent", "ticket-triage"].map(example),
  closed({ a: STRING, b: { type: "number", minimum: 0 }, c: { type: "boolean" } }, ["a"]),
  object({ a: { enum: ["x", 1, true, null] }, b: { const: 2 }, c: { type: "null" } }),
  object({ a: list(list(INTEGER)), b: { type: "array" }, c: list({ enum: ["x", "y"] }) }, []),
  object({ a: { ...STRING, default: "x" }, b: { ...list(STRING), default: [] } }, []),
  object({ a: { ...STRING, format: "date-time" }, b: { ...STRING, pattern: "^a" } }),
  object({ "reply-to": STRING, "2fa": STRING, class: STRING }),
  object({ a: { type: "object", additionalProperties: list(object({ n: INTEGER })) } }),
  object({ a: { allOf: [object({ x: STRING }), object({ y: INTEGER }, [])] } }),
  object({ a: { oneOf: [STRING, list(STRING), closed({ x: INTEGER })] } }),
  object({ a: { type: "array", items: [STRING, INTEGER], minItems: 2, additionalItems: false } }),
  object({
    a: { type: ["array", "null"], items: STRING },
    b: { ...object({ x: STRING }), type: ["object", "null"] },
  }),
  {
    ...object({ a: { $ref: "#/definitions/p" }, b: list({ $ref: "#/definitions/p" }) }),
    definitions: { p: closed({ x: STRING }) },
  },
  {
    ...object({ top: { $ref: "#/$defs/n" } }),
    $defs: { n: object({ name: STRING, kids: list({ $ref: "#/$defs/n" }) }, ["name"]) },
  },
];

/** The oracle knows tuples only as draft 7 spells them. */
function inDraft7(schema) {
  return JSON.parse(JSON.stringify(schema), (_, node) =>
    node?.prefixItems
      ? { type: "array", items: node.prefixItems, minItems: 2, additionalItems: false }
      : node,
  );
}

const TSCONFIG = {
  compilerOptions: {
    target: "ES2020",
    module: "Preserve",
    types: [],
    noEmit: true,
    skipLibCheck: true,
    strict: true,
  },
  include: ["usage.ts"],
};

test("types agree with json-schema-to-typescript", async () => {
  const schemas = [...EVERYDAY, ...drawMany(20261221, 60, (dice) => drawObject(dice, 3))];
  const { project } = await generateModules(
    numbered(
      schemas.map((schema) => ({
        files: { main: "" },
        inputs: { main: schema },
        outputSchema: schema,
      })),
    ),
  );
  const lines = ['import * as ours from "./generated/prompts.js";'];
  for (const [index, schema] of schemas.entries()) {
    const oracle = await compile({ ...inDraft7(schema), title: "Root" }, "Root", {
      bannerComment: "",
      format: false,
      maxItems: 0,
    });
    const [theirs, prompt] = [
      `import("./oracle/${index}.js").Root`,
      `ours.getPrompt("@t/p${index}")`,
    ];
    project.write({ [`oracle/${index}.ts`]: oracle });
    lines.push(
      `(value: ${theirs}) => ${prompt}.render("main", value satisfies ours.TP${index}_MainInput);`,
      `(value: ours.TP${index}Output): ${theirs} => value;`,
    );
  }
  // These must fail, or the types above could be anything.
  lines.push(
    '// @ts-expect-error\n(value: import("./oracle/3.js").Root) => ours.getPrompt("@t/p4").render("main", value);',
    '// @ts-expect-error\n(value: ours.TP3Output): import("./oracle/4.js").Root => value;',
  );
  project.write({ "usage.ts": lines.join("\n"), "tsconfig.json": TSCONFIG });
  expect(tsc(project)).toEqual([]);
});
