const ON_STDERR = { output: process.stderr };

export function canAsk(): boolean {
  return process.stdin.isTTY && process.stderr.isTTY;
}

/** `validate` returns true, or what is wrong with the answer. */
export async function askText(
  message: string,
  fallback: string,
  validate: (answer: string) => true | string = () => true,
): Promise<string> {
  const { input } = await import("./inquirer.js");
  return (
    await input(
      { message, default: fallback, validate: (answer) => validate(answer.trim()) },
      ON_STDERR,
    )
  ).trim();
}

export async function askChoice<Choice extends string>(
  message: string,
  choices: readonly Choice[],
  fallback: Choice,
): Promise<Choice> {
  const { select } = await import("./inquirer.js");
  return select(
    { message, choices: choices.map((value) => ({ value })), default: fallback },
    ON_STDERR,
  );
}
