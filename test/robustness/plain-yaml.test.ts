import fc from "fast-check";
import { expect, test } from "vitest";
import { readPlainYaml } from "../../src/support/plain-yaml.js";
import { parseYamlStream } from "../../src/support/yaml-file.js";

test("the short cut reads YAML as the full parser does, or not at all", () => {
  const key = fc.constantFrom(
    "a",
    "b",
    "c",
    "d-e",
    "1",
    "null",
    "true",
    "'@a/b'",
    '"a"',
    "''",
    "'<<'",
    "__proto__",
  );
  const atom = fc.constantFrom(
    "1.10",
    "^1",
    "~",
    "~1",
    "null",
    "x",
    ":",
    "${K}",
    "'*'",
    "''",
    '"a b"',
    ".",
    "/",
    "-",
    "#",
    " ",
    "}",
    "0x1F",
    ".inf",
    "[a, true]",
    "[b-1, null]",
    "true",
  );
  const value = fc.array(atom, { maxLength: 2 }).map((parts) => parts.join(""));
  const line = fc.tuple(
    fc.constantFrom("", "", "  ", "  ", "    ", " "),
    key,
    fc.constantFrom(":", ": ", ": "),
    value,
    fc.constantFrom("", "", " # c", "\r", "\n", "\n # c"),
  );
  let read = 0;
  const property = fc.property(fc.array(line, { maxLength: 4 }), (lines) => {
    const text = `${lines.map((parts) => parts.join("")).join("\n")}\n`;
    const quick = readPlainYaml(text);
    if (!quick) return;
    read++;
    expect(quick).toEqual(parseYamlStream({ name: "t", text }, { textExcept: [] })[0].value);
  });
  fc.assert(property, { seed: 5, numRuns: 50_000 });
  expect(read).toBeGreaterThan(1500);
});
