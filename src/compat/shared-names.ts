// A few generated names depend on a project's other prompts: short names, a tool's version suffix,
// and the number that settles a clash. No version can promise those.

import { describeAlone, describeProject } from "../interface/describe.js";
import { promptExports, toolExports } from "../interface/exports.js";
import type { PromptInterface } from "../interface/prompt-interface.js";
import type { Language } from "../prompt/language.js";
import type { LoadedPrompt } from "../prompt/load.js";
import { groupBy, present } from "../support/collections.js";
import { code } from "../support/errors.js";

interface LostName {
  key: string;
  name: string;
  /** What now stands for the same thing. */
  successor: string;
}

/** Each of a prompt's names, its tools' too, under a text that says what it stands for. */
function namesByMeaning(prompt: PromptInterface): Map<string, string> {
  const all = [
    ...promptExports(prompt),
    ...prompt.pins.flatMap(({ alias, tool }) =>
      toolExports(tool).map((one) => ({ ...one, meaning: `${one.meaning} of ${code(alias)}` })),
    ),
  ];
  // Two objects can be described alike.
  return new Map(
    Array.from(groupBy(all, ({ meaning }) => meaning)).flatMap(([meaning, alike]) =>
      alike.map(({ name }, index) => [`${meaning} ${index}`, name] as const),
    ),
  );
}

/** The names that a change to a project takes away, less those that a prompt's own change does. */
export function lostNames(
  before: readonly LoadedPrompt[],
  after: readonly LoadedPrompt[],
  language: Language,
): LostName[] {
  const successors = new Map(describeProject(after, language).prompts.map((one) => [one.key, one]));
  const alone = (prompts: readonly LoadedPrompt[], key: string): Map<string, string> =>
    namesByMeaning(describeAlone(present(prompts.find((one) => one.key === key)), language));
  return describeProject(before, language).prompts.flatMap((old) => {
    const { key } = old;
    const next = successors.get(key);
    if (!next) return [];
    const names = namesByMeaning(next);
    const lost = Array.from(namesByMeaning(old)).filter(([what, name]) => names.get(what) !== name);
    if (lost.length === 0) return [];
    const [wasAlone, isAlone] = [alone(before, key), alone(after, key)];
    const longName = (short: string): string => {
      const entrypoint = old.entrypoints.find(({ shortName }) => shortName === short)?.name;
      return present(next.entrypoints.find(({ name }) => name === entrypoint)).input.name;
    };
    return lost
      .filter(([what]) => isAlone.has(what) && wasAlone.get(what) === isAlone.get(what))
      .map(([what, name]) => ({ key, name, successor: names.get(what) ?? longName(name) }));
  });
}
