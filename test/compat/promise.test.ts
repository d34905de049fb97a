// After a patch or minor update, a program that ran and type-checked still does.

import { beforeAll, expect, test } from "vitest";
import { compareVersions } from "../../src/compat/compare.js";
import { requiredBump } from "../../src/compat/rules.js";
import { describeAlone } from "../../src/interface/describe.js";
import { cases } from "../support/data.js";
import { writeCaller } from "../support/promise/caller.js";
import { drawMany } from "../support/promise/dice.js";
import { drawChange } from "../support/promise/prompts.js";
import { PYTHON } from "../support/promise/python.js";
import { Trial } from "../support/promise/trial.js";
import { TYPESCRIPT } from "../support/promise/typescript.js";

const SEED = Number(process.env.SUFLEUR_PROMISE_SEED ?? 20261221);

const DRAWS = Number(process.env.SUFLEUR_PROMISE_DRAWS ?? 100);

const TIMEOUT = 300_000 + DRAWS * 3_000;

/** Callers of this many major changes are tried too, to show that a caller can break. */
const CONTROLS = 10;

/** Outside a chat, where text decides which messages there are. */
const HARMLESS = /^(move a tag|add words|tool version)$|: (add a description|reorder values)$/;

const CHAT_TAG = /@(role|messages|media|cache)/;

/** What a caller would notice of a render: other roles, or a value that has gone blank. */
function renderFaults(before, after) {
  const roles = ({ messages }) => messages.map(({ role }) => role).join();
  return before.flatMap((old, index) => {
    const next = after?.[index];
    if (!next) return [];
    const labels = Array.from(old.prompt.matchAll(/<(\w+)=[^>]/g), ([, label]) => `<${label}=>`);
    const blanks = labels.filter(
      (label) => next.prompt.includes(label) && !old.prompt.includes(label),
    );
    const hasOtherRoles = old.messages && next.messages && roles(old) !== roles(next);
    return blanks.length > 0 || hasOtherRoles
      ? `${JSON.stringify(old)} → ${JSON.stringify(next)}`
      : [];
  });
}

const listed = cases("semver");
const drawn = drawMany(SEED, DRAWS, drawChange);
const breaks = ({ bump }) => bump === "major";
let trial, verdictOf, compatible, controls, unbroken;

beforeAll(async () => {
  trial = new Trial([...listed, ...drawn]);
  for (const change of [...listed, ...drawn]) {
    const [before, after] = ["before", "after"].map((side) => trial.version(side, change.name));
    change.wanted = change.bump;
    change.bump = requiredBump(compareVersions(before, after));
  }
  const withCaller = (change) => {
    const prompt = trial.compiled("before", change.name);
    return {
      ...change,
      python: writeCaller(describeAlone(prompt, "python"), PYTHON),
      typescript: writeCaller(describeAlone(prompt, "typescript"), TYPESCRIPT),
    };
  };
  unbroken = listed.filter((change) => !change.wanted && !breaks(change));
  compatible = drawn.filter(({ bump }) => bump === "patch" || bump === "minor").map(withCaller);
  controls = drawn.filter(breaks).slice(0, CONTROLS).map(withCaller);
  // A caller that passes against the second version needs no type check against the first.
  verdictOf = await trial.judge({
    first: { side: "before", callers: [...unbroken, ...compatible], isOnlyRun: true },
    control: { side: "before", callers: controls },
    second: { side: "after", callers: [...unbroken, ...compatible, ...controls] },
  });
}, TIMEOUT);

function faultsOf(change, firstFolder = "first") {
  const [before, after] = [verdictOf(firstFolder, change), verdictOf("second", change)];
  expect.soft(before.faults, `before ${described(change)}`).toEqual([]);
  return [
    ...after.faults,
    ...before.rendered.flatMap((old, index) => renderFaults(old ?? [], after.rendered[index])),
  ];
}

function described({ name, edits, before, after }) {
  return JSON.stringify({ name, edits, before, after });
}

test("the listed changes get their bump, or break no caller", () => {
  for (const { name, bump, wanted } of listed) if (wanted) expect.soft(bump, name).toBe(wanted);
  expect(unbroken.map(({ name }) => name)).toEqual(["object-optional", "tool-pin"]);
  for (const change of unbroken) expect(faultsOf(change), change.name).toEqual([]);
});

test("no drawn change below major breaks a caller that uses everything", () => {
  for (const change of compatible) expect.soft(faultsOf(change), described(change)).toEqual([]);
  const broken = controls.filter((change) => faultsOf(change, "control").length > 0);
  const count = (wanted) => drawn.filter(({ bump }) => bump === wanted).length;
  const report = `${compatible.length} of ${DRAWS} drawn changes were below major (${count("patch")} patch, ${count("minor")} minor), and ${count("none")} changed nothing. ${broken.length} of ${controls.length} major ones broke their caller.`;
  console.log(report);
  expect(compatible.length, report).toBeGreaterThan(DRAWS / 3);
  expect(broken.length, report).toBeGreaterThan(controls.length / 2);
});

// The callers follow the interface, so no name may reach a module by another way.
test.each([
  ["python", ".py", /^(?:class )?((?:Acme|Tools)?P\d\w+)/gm],
  ["typescript", ".ts", /^export \w+ ((?:Acme|Tools)?P\d\w+)/gm],
])("the callers use every name that %s declares", (language, extension, declaration) => {
  const used = new Set(compatible.flatMap((caller) => caller[language].match(/(?<=\bg\.)\w+/g)));
  const text = trial.generated("first", extension);
  const declared = Array.from(text.matchAll(declaration), ([, name]) => name);
  expect(declared.length).toBeGreaterThan(compatible.length);
  expect(declared.filter((name) => !used.has(name))).toEqual([]);
});

test("no harmless change is major", () => {
  const harmless = drawn.filter(
    ({ edits, before }) =>
      edits.every((edit) => HARMLESS.test(edit)) && !CHAT_TAG.test(before["files/main.mustache"]),
  );
  expect(harmless.length).toBeGreaterThan(0);
  expect(harmless.filter(breaks).map(described)).toEqual([]);
});
