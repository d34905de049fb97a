// Whether each tag can do its work where it stands, among the sections and the other tags.

import { type Declared, mayBeList } from "../inputs/declared.js";
import { functionFault } from "../inputs/tag-types.js";
import type { TagUse } from "../inputs/uses.js";
import { type Diagnostic, error, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { layersOf, nameText, subjectOf } from "../template/names.js";
import type { Reference, Scope } from "../template/resolve.js";
import type { NameStep } from "../template/traverse.js";

export type ReportTag = (step: NameStep, finding: Diagnostic | undefined) => void;

function mayLoop({ opener }: Scope<Declared>): boolean {
  const value = opener?.meant?.result;
  return opener !== undefined && (!value || mayBeList(value.shape));
}

/** For a tag that asks the sections around it for what those do not have. */
export function aboutScopes({ step, scopes, leavesTop }: TagUse): Diagnostic | undefined {
  if (leavesTop) {
    return warning(
      "empty-tag",
      "this `../` has no section to leave",
      "remove it; a section over a flag does not count as a level",
    );
  }
  if (layersOf(step.name).at(-1)?.kind === "position" && !scopes.some(mayLoop)) {
    return warning(
      "empty-tag",
      `${code(nameText(step.name))} has no list around it`,
      "put it inside a section over a list",
    );
  }
  const [nearest, outer] = scopes;
  const flag = nearest?.kind === "flag" && outer?.opener && nearest.opener?.step.name;
  if (!flag || step.op !== "value" || step.name.kind !== "item") return undefined;
  return warning(
    "empty-tag",
    `here \`{{.}}\` is the flag ${code(nameText(flag))}, so it always prints \`true\``,
    `to keep the item in sight, test the flag with ${code(`{{#present(${nameText(flag)})}}`)}`,
  );
}

function inputOf({ meant }: Reference<Declared>): string | undefined {
  return meant?.value?.path && JSON.stringify(meant.value.path);
}

/** The sections around a tag that open a scope. Over a list, each is a loop. */
function loopsAround({ scopes }: TagUse): Reference<Declared>[] {
  return scopes.flatMap(({ opener }) => opener ?? []);
}

function aboutHistory(tag: TagUse, media: ReadonlySet<string | undefined>): Diagnostic | undefined {
  const [input, name] = [inputOf(tag), nameText(subjectOf(tag.step.name))];
  if (input === undefined) return undefined;
  if (media.has(input))
    return error(
      "wrong-type",
      `${code(name)} is both a history and media`,
      "give each its own name",
    );
  if (!loopsAround(tag).some((loop) => inputOf(loop) === input)) return undefined;
  return error(
    "wrong-type",
    `a section around this tag loops over ${code(name)}, so all of it is inserted once for each message`,
    `remove the section, since an empty history adds nothing, or write ${code(`{{#present(${name})}}`)}`,
  );
}

function aboutFunction(step: NameStep): Diagnostic | undefined {
  const { type = "function" } = step.annotations;
  if (type !== "function")
    return error(
      "wrong-type",
      `another tag makes ${code(nameText(step.name))} a function, and then every section of that name calls it`,
      "give one of them another name",
    );
  const fault = functionFault(step);
  return fault && error("wrong-type", fault.message, fault.hint);
}

/** `tags` are those of one entrypoint. */
export function checkPlaces(tags: readonly TagUse[], report: ReportTag): void {
  const media = new Set(tags.filter(({ step }) => step.op === "media").map(inputOf));
  for (const tag of tags) {
    if (tag.step.op === "messages") report(tag.step, aboutHistory(tag, media));
    if (tag.step.op === "lambda") report(tag.step, aboutFunction(tag.step));
  }
}
