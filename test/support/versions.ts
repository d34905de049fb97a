import { loadSource, loadWholeSource, promptOf } from "../../src/source/load.js";
import { checkSource } from "../../src/check/source.js";
import { compareVersions } from "../../src/compat/compare.js";
import { Sandbox } from "./sandbox.js";
import { source } from "./sources.js";

/** A text stands for the one file `main`. */
export function versionOf(folder) {
  const files = typeof folder === "string" ? { "files/main.mustache": folder } : folder;
  return loadWholeSource(new Sandbox({ "prompt.yaml": { name: "@acme/p" }, ...files }).dir);
}

/** What `check` says of a template, a line for each finding. */
export async function problemsIn(main, others) {
  const problems = await checkSource(
    loadSource(new Sandbox(source("1.0.0", { main }, others)).path("src")),
  );
  return problems.map(({ severity, message, hint }) => `${severity}: ${message}; ${hint}`);
}

export function promptFrom(folder) {
  return promptOf(versionOf(folder));
}

export function findingsBetween(before, after) {
  return compareVersions(promptFrom(before), promptFrom(after));
}

/** The rules that an edit comes under, less those for words alone. */
export function rulesBetween(before, after) {
  return findingsBetween(before, after)
    .map(({ rule }) => rule)
    .filter((rule) => rule !== "wording-changed" && rule !== "description-changed");
}
