import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compareVersions } from "../../src/compat/compare.js";
import { RULES } from "../../src/compat/rules.js";
import { loadPrompt } from "../../src/prompt/load.js";
import { RULE_FIXTURES } from "../fixtures/semver-rules.js";

function toVersion({
  files = { main: "" },
  partials = {},
  input = null,
  description = "",
  ...rest
}) {
  const entries = Object.entries({ ...files, ...partials }).map(([name, content]) => ({
    name,
    content,
    isEntrypoint: name in files,
    inputSchema: name in files ? input : null,
  }));
  return loadPrompt("@acme/p", {
    description,
    content: {
      name: "p",
      version: "1.0.0",
      files: entries,
      tools: [],
      outputSchema: null,
      metadata: {},
      modelConfig: null,
      ...rest,
    },
  });
}

test.each(RULE_FIXTURES)("%s", (rule, before, after) => {
  expect(
    compareVersions(toVersion(before), toVersion(after)).map((finding) => finding.rule),
  ).toEqual([rule, ...(after.also ?? [])]);
  expect(compareVersions(toVersion(after), toVersion(after))).toEqual([]);
});

test("every rule has a fixture, and a row in the manual", () => {
  expect(new Set(RULE_FIXTURES.map(([rule]) => rule))).toEqual(new Set(Object.keys(RULES)));
  const manual = readFileSync(new URL("../../docs/semver.md", import.meta.url), "utf8");
  for (const [rule, [bump]] of Object.entries(RULES))
    expect(manual).toMatch(new RegExp(`^\\| ${bump} \\|[^|]*\`${rule}\``, "m"));
});
