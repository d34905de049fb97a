import { loadWholeSource, promptOf } from "../../src/source/load.js";
import { compareVersions } from "../../src/compat/compare.js";
import { Sandbox } from "./sandbox.js";

/** A text stands for the one file `main`. */
export function versionOf(folder) {
  const files = typeof folder === "string" ? { "files/main.mustache": folder } : folder;
  return loadWholeSource(new Sandbox({ "prompt.yaml": { name: "@acme/p" }, ...files }).dir);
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
