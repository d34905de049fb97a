import { strayInputFinder } from "../inputs/strays.js";
import type { LoadedPrompt } from "../prompt/load.js";
import { checkedRenderer, type Render, strayWarning } from "../render/renderer.js";
import type { Example, Examples } from "../source/examples.js";
import { groupBy, present } from "../support/collections.js";
import { type Diagnostic, diagnosticOf } from "../support/diagnostic.js";
import { code, orFailure, SufleurError } from "../support/errors.js";
import { locationText } from "../support/location.js";

/** An example that several entrypoints share may hold what only one of them takes. */
function strayProblems(uses: readonly Example[]): Diagnostic[] {
  const strays = uses.map(({ entrypoint, inputs }) =>
    strayInputFinder(entrypoint.uses)(inputs.values),
  );
  const [{ entrypoint, inputs }] = uses as [Example];
  return (strays[0] ?? [])
    .filter(({ path }) =>
      strays.every((others) => others.some((other) => `${path}.`.startsWith(`${other.path}.`))),
    )
    .map((stray) => {
      const location = inputs.locationOf(stray.path.replace(/\[\].*/, "").split("."));
      return strayWarning(entrypoint.name, stray, location);
    });
}

function renderProblems({ name, inputs, warnings }: Example, render: Render): Diagnostic[] {
  const found = [...warnings];
  const named = (one: Diagnostic): Diagnostic => ({
    ...one,
    message: `in the example ${code(name)}: ${one.message}`,
  });
  const result = orFailure(() =>
    // A blank tag is reported at the example, since other inputs may well give it its value.
    render(inputs, (blank) => {
      const message = `${blank.message} (${locationText(present(blank.location))})`;
      found.push(named({ ...blank, message, location: inputs.locationOf([]) }));
    }),
  );
  if (result instanceof SufleurError) found.push(named(diagnosticOf("invalid-example", result)));
  return found;
}

export function checkExamples(
  { entries = [], faults }: Examples,
  prompt: LoadedPrompt,
): Diagnostic[] {
  return [
    ...faults.map((fault) => diagnosticOf("invalid-example", fault)),
    ...Array.from(groupBy(entries, ({ entrypoint }) => entrypoint)).flatMap(
      ([entrypoint, uses]) => {
        const render = checkedRenderer(prompt, entrypoint);
        return uses.flatMap((example) => renderProblems(example, render));
      },
    ),
    ...Array.from(groupBy(entries, ({ name }) => name).values()).flatMap(strayProblems),
  ];
}
