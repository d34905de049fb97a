// Where a schema leaves an object open, the keys that the templates read in it are its fields.
// Where it allows more than a tag takes, the tag is the limit.

import { type Demand, demandsOf } from "../inputs/demands.js";
import { type OpenRead, openReads } from "../inputs/open-reads.js";
import type { EntrypointInterface } from "../interface/prompt-interface.js";
import { code } from "../support/errors.js";
import { type ContractChange, finding } from "./rules.js";
import { diffTypes } from "./type-diff.js";

function newDemands(before: EntrypointInterface, after: EntrypointInterface): Demand[] {
  const old = demandsOf(before.uses);
  const wasMet = ({ path, needs }: Demand): boolean =>
    old.some((one) => one.path === path && one.needs.every((need) => needs.includes(need)));
  return demandsOf(after.uses).filter((demand) => !wasMet(demand));
}

export function openReadFindings(
  before: EntrypointInterface,
  after: EntrypointInterface,
  subject: (path: string) => string,
): ContractChange[] {
  const [old, next] = [openReads(before.uses), openReads(after.uses)];
  const [oldPaths, newPaths] = [
    new Set(old.map(({ path }) => path)),
    new Set(next.map(({ path }) => path)),
  ];
  const added = next.filter(({ path }) => !oldPaths.has(path));
  const demands = newDemands(before, after);
  const newFields = (added.length + demands.length > 0 ? diffTypes(before.input, after.input) : [])
    .filter(({ kind }) => kind === "optional-added" || kind === "required-added")
    .map(({ path }) => path);
  const isInNewField = (path: string): boolean =>
    newFields.some((field) => path.startsWith(field) && /^($|[.[])/.test(path.slice(field.length)));
  const isNew = (path: string): boolean =>
    isInNewField(path) || (newPaths.has(path) && !oldPaths.has(path));
  const neededIn = (reads: readonly OpenRead[]): string[] =>
    reads
      .filter(
        ({ path, isNeeded, guards }) => isNeeded && !guards.includes(path) && !guards.some(isNew),
      )
      .map(({ path }) => path);
  const [wasNeeded, isNeeded] = [new Set(neededIn(old)), new Set(neededIn(next))];
  return [
    ...Array.from(isNeeded)
      .filter((path) => oldPaths.has(path) && !wasNeeded.has(path))
      .map((path) => finding("input-made-required", subject(path))),
    ...demands
      .filter(({ path }) => !isNew(path))
      .map(({ path, tag }) =>
        finding("input-narrowed", subject(path), `${code(tag)} now takes it`),
      ),
    ...added
      .filter(({ path }) => !isInNewField(path))
      .map(({ path }) =>
        finding(
          isNeeded.has(path) ? "required-input-added" : "optional-input-added",
          subject(path),
        ),
      ),
  ];
}
