import type { Ref } from "../prompt/ref.js";
import type { OpenRegistry } from "../registry/open.js";
import type { Registry, Wanted } from "../registry/registry.js";
import { groupBy, present } from "../support/collections.js";
import { mapBounded } from "../support/concurrency.js";

export interface Question extends Omit<Wanted, "name"> {
  ref: Ref;
}

const WORKSPACES_IN_FLIGHT = 4;

/** Asks each workspace's registry once, without repeats, and answers in the order asked. */
export async function askRegistries<Answer>(
  open: OpenRegistry,
  questions: readonly Question[],
  ask: (registry: Registry, wanted: Wanted[]) => Promise<Answer[]>,
): Promise<Answer[]> {
  const keyOf = ({ ref, range, orYanked }: Question): string =>
    JSON.stringify([ref.workspace, ref.name, range, orYanked]);
  const distinct = new Map(questions.map((question) => [keyOf(question), question]));
  // All are opened first, so that a missing key is reported before any request is sent.
  const groups = Array.from(
    groupBy(distinct.values(), ({ ref }) => ref.workspace),
    ([workspace, group]) => ({ registry: open(workspace), group }),
  );
  const answers = new Map<string, { answer: Answer }>();
  await mapBounded(groups, WORKSPACES_IN_FLIGHT, async ({ registry, group }) => {
    const replies = await ask(
      registry,
      group.map(({ ref, ...rest }) => ({ name: ref.name, ...rest })),
    );
    replies.forEach((answer, index) => answers.set(keyOf(present(group[index])), { answer }));
  });
  return questions.map((question) => present(answers.get(keyOf(question))).answer);
}
