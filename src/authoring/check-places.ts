// Whether each tag can do its work where it stands, among the sections and the other tags.

import type { Declared } from "../inputs/declared.js";
import { functionFault } from "../inputs/tag-types.js";
import type { TagUse } from "../inputs/uses.js";
import { code } from "../support/errors.js";
import { nameText, subjectOf } from "../template/names.js";
import type { Reference } from "../template/resolve.js";
import { error, type ReportTag, type TagFinding } from "../template/tag-finding.js";
import type { NameStep } from "../template/traverse.js";

function inputOf({ meant }: Reference<Declared>): string | undefined {
  return meant?.value?.path && JSON.stringify(meant.value.path);
}

/** The sections around a tag that open a scope. Over a list, each is a loop. */
function loopsAround({ scopes }: TagUse): Reference<Declared>[] {
  return scopes.flatMap(({ opener }) => opener ?? []);
}

function aboutHistory(tag: TagUse, media: ReadonlySet<string | undefined>): TagFinding | undefined {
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

function aboutFunction(step: NameStep): TagFinding | undefined {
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
