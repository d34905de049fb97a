// Holds the architecture page, the linter's table of layers and the tree to each other.

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ESLint } from "eslint";
import ts from "typescript";
import typescript from "typescript-eslint";
import { expect, test } from "vitest";
import { LAYERS } from "../eslint.config.js";
import { ROOT } from "../scripts/paths.js";
import { nodesInCycles } from "../src/support/collections.js";

test("every folder of src is a layer, with the same imports on the page and in the linter", () => {
  const page = readFileSync(join(ROOT, "docs/architecture.md"), "utf8");
  const rows = Array.from(page.matchAll(/^\| `(\w+)` \|.*\|(.*)\|$/gm), ([, layer, imports]) => [
    layer,
    (imports.match(/\w+/g) ?? []).join(" "),
  ]);
  expect(Object.fromEntries(rows)).toEqual({ commands: "Any", ...LAYERS });
  const folders = readdirSync(join(ROOT, "src")).filter((name) => !name.endsWith(".ts"));
  expect(rows.map(([layer]) => layer).sort()).toEqual(folders.sort());
});

const linter = new ESLint({ cwd: ROOT, overrideConfig: typescript.configs.disableTypeChecked });

test.each([
  ["src/template/a.ts", "../../runtime/typescript/rendering/scopes.js", true],
  ["src/codegen/python/a.ts", "../../interface/names.js", true],
  ["src/commands/a.ts", "../preview/server.js", true],
  ["runtime/typescript/rendering/a.ts", "./scopes.js", true],
  ["runtime/typescript/rendering/a.ts", "../shared/to-text.js", true],
  ["src/template/a.ts", "../prompt/ref.js", false],
  ["src/codegen/python/a.ts", "../../compat/rules.js", false],
  ["src/preview/a.ts", "../commands/common.js", false],
  ["src/registry/a.ts", "../../runtime/typescript/rendering/scopes.js", false],
  ["src/commands/a.ts", "../../scripts/paths.js", false],
  ["runtime/typescript/rendering/a.ts", "../../../src/support/json.js", false],
  ["runtime/typescript/rendering/a.ts", "node:fs", false],
])("%s may import %s: %s", async (filePath, path, isAllowed) => {
  for (const code of [`export * from "${path}";`, `export const loaded = import("${path}");`]) {
    const [{ messages }] = await linter.lintText(code, { filePath });
    expect(messages.map(({ ruleId }) => ruleId)).toEqual(
      isAllowed ? [] : [expect.stringMatching(/^no-restricted-/)],
    );
  }
});

test("no file of src or the runtime imports itself, however indirectly", () => {
  const files = ["src", "runtime/typescript"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((name) => name.endsWith(".ts"))
      .map((name) => join(ROOT, folder, name)),
  );
  const importsOf = (file) =>
    ts
      .preProcessFile(readFileSync(file, "utf8"))
      .importedFiles.map(({ fileName }) => join(dirname(file), fileName.replace(/\.js$/, ".ts")))
      .filter((path) => files.includes(path));
  expect(importsOf(join(ROOT, "src/cli.ts"))).toContain(join(ROOT, "src/program.ts"));
  expect(nodesInCycles(files, importsOf)).toEqual(new Set());
});
