import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { parseManifest } from "../../src/project/manifest.js";
import { editPrompt } from "../../src/project/manifest-edit.js";
import { SufleurError } from "../../src/support/errors.js";
import { hostedProject } from "../support/sandbox.js";

const COMMENTED = `# Our prompts
output: {language: python,   file: p.py}

prompts:   # pinned
    # the reviewer
    "@acme/z":    "~1.0.0"   # keep

# the end
`;

test("add and remove change only their entry", async () => {
  const { project, registry } = await hostedProject({ "sufleur.yaml": COMMENTED });
  registry.publish("@acme/z").publish("@acme/z", { version: "2.0.0" }).publish("@acme/a");
  await project.ok("add @acme/a");
  expect(project.read("sufleur.yaml")).toBe(
    COMMENTED.replace("# keep\n", '# keep\n    "@acme/a": "*"\n'),
  );
  expect((await project.ok("remove @acme/a")).stderr).toBe("- @acme/a 1.0.0\n");
  expect(project.read("sufleur.yaml")).toBe(COMMENTED);
  expect(await project.fails("add @acme/z ^2.0.0")).toContain("pass `--force`");
  expect((await project.ok("add @acme/z ^2.0.0 --force")).stderr).toBe("~ @acme/z 1.0.0 → 2.0.0\n");
  expect(project.read("sufleur.yaml")).toBe(COMMENTED.replace("~1.0.0", "^2.0.0"));
});

test("an alias shares its cached content until the last user goes", async () => {
  const { project, registry } = await hostedProject();
  registry.publish("@acme/review");
  await project.ok("add @acme/review");
  await project.ok("add @acme/review ~1.0.0 --alias old");
  expect(project.read("sufleur.yaml")).toContain("  '@acme/old': '@acme/review@~1.0.0'\n");
  expect(parse(project.read("sufleur-lock.yaml")).resolved["@acme/old"]).toMatchObject({
    package: "@acme/review",
    constraint: "~1.0.0",
  });
  const cached = () =>
    Object.keys(project.snapshot()).filter((path) => path.startsWith(".sufleur"));
  await project.ok("remove @acme/review");
  expect(cached()).toEqual([expect.stringMatching(/^\.sufleur.store.[0-9a-f]{64}\.json$/)]);
  await project.ok("remove @acme/old");
  expect(cached()).toEqual([]);
});

test("a collection adds its members, and skips those that are there", async () => {
  const { project, registry } = await hostedProject();
  registry.publish("@acme/a").publish("@acme/b").collections.set("@acme/+all", ["a", "b"]);
  await project.ok("add @acme/a 1.0.0");
  await project.fails("add @acme/+all ^1", { code: 2 });
  expect(await project.fails("add @acme/+none")).toContain("the registry has no `@acme/+none`");
  await project.ok("add @acme/+all");
  expect(parse(project.read("sufleur.yaml")).prompts).toEqual({
    "@acme/a": "1.0.0",
    "@acme/b": "*",
  });
  await project.ok("add @acme/+all --force");
  expect(parse(project.read("sufleur.yaml")).prompts).toEqual({ "@acme/a": "*", "@acme/b": "*" });
});

test.each([
  ["", "prompts:\n  '@a/n': '*'\n"],
  ["# only a comment", "# only a comment\nprompts:\n  '@a/n': '*'\n"],
  ["prompts: {}  # none\nx-a:\n    b: c\n", "prompts:  # none\n    '@a/n': '*'\nx-a:\n    b: c\n"],
  ["prompts: ~\r\n", "prompts:\r\n  '@a/n': '*'\r\n"],
  ["prompts: { '@a/b': ^1.0.0 }\n", "prompts: { '@a/b': ^1.0.0, '@a/n': '*' }\n"],
  ['{"prompts": {}}', "{\"prompts\": {'@a/n': '*'}}"],
  ["---\nprompts:\n  '@a/b': ^1.0.0", "---\nprompts:\n  '@a/b': ^1.0.0\n  '@a/n': '*'\n"],
])("adding to %j", (before, after) => {
  expect(editPrompt(before, "@a/n", "*")).toBe(after);
});

test("any manifest is edited correctly, or refused with a position", () => {
  const entry = fc.tuple(
    fc.constantFrom("'@a/b'", '"@a/c"', "'@a/n'"),
    fc.constantFrom("^1.0.0", "'*'", '"1.10"', "1.10", ">-\n      ^2"),
  );
  const entries = fc.uniqueArray(entry, { selector: ([key]) => key, maxLength: 3 });
  const note = fc.constantFrom("", " # note", "  ", "\n", "\n# note");
  const block = fc
    .tuple(entries, note)
    .map(
      ([pairs, end]) =>
        `prompts:${end}\n${pairs.map(([key, value]) => `  ${key}: ${value}${end}\n`).join("")}`,
    );
  const flow = entries.map(
    (pairs) => `prompts: {${pairs.map((pair) => pair.join(": ")).join(", ")}}\n`,
  );
  const noise = fc.tuple(
    fc.nat(80),
    fc.constantFrom("", "", "", "\t", ":", "'", "- ", "&x ", "*x", "[", "\n  ", "---\n", "? "),
  );
  const manifest = fc
    .tuple(
      fc.constantFrom("", "# top\n", "api_keys:\n    a: b\n"),
      fc.oneof(block, flow),
      noise,
      fc.boolean(),
    )
    .map(([head, body, [at, junk], isCrlf]) =>
      (head + body.slice(0, at) + junk + body.slice(at)).replaceAll("\n", isCrlf ? "\r\n" : "\n"),
    );
  const read = (text) => parseManifest({ name: "m", text });
  let edits = 0;
  const property = fc.property(manifest, fc.constantFrom("~3.0.0", undefined), (text, range) => {
    let before;
    try {
      before = read(text);
    } catch (error) {
      expect(error).toBeInstanceOf(SufleurError);
      expect(error.location.start.line).toBeGreaterThan(0);
      return;
    }
    edits++;
    const after = read(editPrompt(text, "@a/n", range));
    const others = ({ dependencies }) => dependencies.filter(({ key }) => key !== "@a/n");
    expect([others(after), after.apiKeys]).toEqual([others(before), before.apiKeys]);
    expect(after.dependencies.find(({ key }) => key === "@a/n")?.range).toBe(range);
  });
  fc.assert(property, { seed: 11, numRuns: 3000 });
  expect(edits).toBeGreaterThan(1000);
});
