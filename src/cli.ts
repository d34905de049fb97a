// Runs one command line. This is the one place where an error is printed and becomes an exit code.

import { Command, CommanderError } from "commander";
import { defineCommands } from "./program.js";
import { errorCode, errorMessage, SufleurError, UsageError } from "./support/errors.js";
import { fileError } from "./support/file-errors.js";
import { flush, printText, reportFailure, say } from "./terminal/output.js";
import { VERSION_LINE } from "./version.js";

const EXAMPLES = `
Examples:
  sufleur init
  sufleur add @acme/code-review '^1.0.0'
  sufleur generate

Run \`sufleur <command> --help\` for a command's options and examples.`;

function createProgram(): Command {
  const program = new Command("sufleur")
    .description("A package manager and compiler for LLM prompts.")
    .version(VERSION_LINE, "-V, --version", "print the version")
    .option("-v, --verbose", "log HTTP requests and responses to stderr")
    .helpOption("-h, --help", "print help")
    .helpCommand("help [command]", "print a command's help")
    .addHelpText("after", EXAMPLES)
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      writeOut: printText,
      writeErr: (text) => {
        say(text.trimEnd());
      },
      outputError: () => undefined,
    });
  defineCommands(program);
  return program;
}

function fromCommander({ message }: CommanderError, program: Command): UsageError {
  const [cause = "", suggestion] = message
    .replace(/^error: /, "")
    .replace(/'([^']*)'/g, "`$1`")
    .split("\n");
  const command = program.commands.find((one) => one.name() === program.args[0]);
  const likely = /Did you mean (?:one of )?(.*)\?/.exec(suggestion ?? "")?.[1];
  return new UsageError(
    cause,
    likely
      ? `did you mean \`${likely}\`?`
      : `run \`sufleur ${command ? `${command.name()} ` : ""}--help\``,
  );
}

function explain(error: unknown, program: Command): SufleurError {
  if (error instanceof SufleurError) return error;
  if (error instanceof CommanderError) return fromCommander(error, program);
  if (errorCode(error) && error instanceof Error && "path" in error)
    return fileError("read", String(error.path), error);
  const detail =
    program.opts().verbose && error instanceof Error ? (error.stack ?? "") : errorMessage(error);
  return new SufleurError(
    `unexpected failure: ${detail}`,
    "this is a bug in sufleur; please report it, with the output of `--verbose`",
  );
}

function exitCodeFor(error: unknown, program: Command): number {
  // Help or the version has been printed by now.
  if (error instanceof CommanderError && /^commander\.(help|version)/.test(error.code))
    return error.exitCode === 0 ? 0 : 2;
  // Ctrl-C at a question.
  if (error instanceof Error && error.name === "ExitPromptError") return 130;
  const explained = explain(error, program);
  reportFailure(explained);
  return explained instanceof UsageError ? 2 : 1;
}

export async function main(parameters: string[]): Promise<never> {
  const program = createProgram();
  try {
    await program.parseAsync(parameters.length > 0 ? parameters : ["--help"], { from: "user" });
  } catch (error) {
    process.exitCode = exitCodeFor(error, program);
  }
  await flush();
  // Requests that a failure left in flight must not hold the process up.
  process.exit();
}
