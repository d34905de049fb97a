import { type CompiledPrompt, compilePrompt } from "../prompt/compile.js";
import { strayInputFinder } from "../inputs/strays.js";
import { groupBy, present } from "../support/collections.js";
import { code, SufleurError } from "../support/errors.js";
import { type Example, examplesFile, readExamples } from "./examples.js";
import { previewer, strayWarning } from "./previewer.js";
import { notingFailures, type Problem, problemOf } from "./problem.js";
import { nameOf, type Source } from "./source-folder.js";

/** An example that several entrypoints share may hold what only one of them takes. */
function strayProblems(uses: readonly Example[]): Problem[] {
  const strays = uses.map(({ entrypoint, inputs }) =>
    strayInputFinder(entrypoint.uses)(inputs.values),
  );
  const [{ entrypoint, inputs }] = uses as [Example];
  return (strays[0] ?? [])
    .filter(({ path }) =>
      strays.every((others) => others.some((other) => `${path}.`.startsWith(`${other.path}.`))),
    )
    .map((stray) => {
      const position = inputs.positionOf(stray.path.replace(/\[\].*/, "").split("."));
      return problemOf(
        "warning",
        "invalid-example",
        strayWarning(entrypoint.name, stray, position),
      );
    });
}

/** It stands at the example, since other inputs may well give the tag its value. */
function blankProblem(
  example: string,
  { positionOf }: Example["inputs"],
  blank: SufleurError,
): Problem {
  const { file, line, column } = present(blank.position);
  const message = `in the example ${code(example)}: ${blank.message} (${file}:${line}:${column})`;
  return problemOf("warning", "empty-tag", new SufleurError(message, blank.hint, positionOf([])));
}

async function renderProblems(
  prompt: CompiledPrompt,
  examples: readonly Example[],
): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const [entrypoint, uses] of groupBy(examples, (example) => example.entrypoint)) {
    const preview = previewer(prompt, entrypoint);
    for (const { name, inputs, warnings } of uses) {
      problems.push(...warnings.map((one) => problemOf("warning", "changed-value", one)));
      try {
        preview(inputs, (blank) => problems.push(blankProblem(name, inputs, blank)));
      } catch (error) {
        if (!(error instanceof SufleurError)) throw error;
        const message = `in the example ${code(name)}: ${error.message}`;
        problems.push({ ...problemOf("error", "invalid-example", error), message });
      }
    }
  }
  return problems;
}

/** The folder's templates must parse. */
export async function checkExamples(source: Source): Promise<Problem[]> {
  const { folder } = source.files;
  const problems: Problem[] = [];
  const attempt = notingFailures(problems, folder, "invalid-example");
  const prompt = attempt(
    () => examplesFile(folder) && compilePrompt(nameOf(source), source.content, source.pathOf),
  );
  if (!prompt) return problems;
  const examples = attempt(() => readExamples(folder, prompt, attempt)) ?? [];
  return [
    ...problems,
    ...(await renderProblems(prompt, examples)),
    ...Array.from(groupBy(examples, ({ name }) => name).values()).flatMap(strayProblems),
  ];
}
