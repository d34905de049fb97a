// Shell completion, printed from the program itself so that it cannot fall behind.

import type { Command } from "commander";
import { printText } from "../terminal/output.js";

interface Completions {
  name: string;
  summary: string;
  /** Its flags, subcommands and fixed arguments. */
  words: string[];
  takesPrompt: boolean;
}

/** The names in the manifest. Only the table's first column is wanted, without its header. */
const LIST_PROMPTS = "sufleur list 2>/dev/null | cut -d' ' -f1 | grep '^@'";

function completionsOf(command: Command): Completions {
  const flags = [command, ...command.commands].flatMap(({ options }) =>
    options.flatMap(({ long }) => long ?? []),
  );
  const choices = command.registeredArguments.flatMap(({ argChoices }) => argChoices ?? []);
  return {
    name: command.name(),
    summary: command.description().replace(/['`:]/g, ""),
    words: [
      ...command.commands.map((inner) => inner.name()),
      ...choices,
      ...flags,
      "--verbose",
      "--help",
    ],
    takesPrompt: ["remove", "update", "render", "info", "yank"].includes(command.name()),
  };
}

function shellCases(commands: readonly Completions[]): string {
  const line = ({ name, words, takesPrompt }: Completions): string =>
    `    ${name}) offers="${words.join(" ")}${takesPrompt ? ` $(${LIST_PROMPTS})` : ""}" ;;`;
  return commands.map(line).join("\n");
}

const SCRIPTS = {
  bash: (commands: readonly Completions[]): string => `_sufleur() {
  local offers typed=\${COMP_WORDS[COMP_CWORD]}
  case $([ "$COMP_CWORD" -gt 1 ] && echo "\${COMP_WORDS[1]}") in
${shellCases(commands)}
    *) offers="${commands.map(({ name }) => name).join(" ")} --version --help" ;;
  esac
  # Bash may split a word at the @ that starts a prompt's name.
  if [ "$COMP_CWORD" -gt 1 ] && [ "\${COMP_WORDS[COMP_CWORD - 1]}" = @ ]; then typed=@$typed; fi
  COMPREPLY=($(compgen -W "$offers" -- "$typed"))
}
complete -o default -F _sufleur sufleur
`,
  zsh: (commands: readonly Completions[]): string => `#compdef sufleur
_sufleur() {
  local offers
  local -a subcommands=(
${commands.map(({ name, summary }) => `    '${name}:${summary}'`).join("\n")}
  )
  if (( CURRENT == 2 )); then
    _describe command subcommands
    return
  fi
  case $words[2] in
${shellCases(commands)}
  esac
  compadd -- \${=offers}
  _files
}
if [[ $funcstack[1] == _sufleur ]]; then _sufleur "$@"; else compdef _sufleur sufleur; fi
`,
  fish: (commands: readonly Completions[]): string =>
    commands
      .flatMap(({ name, summary, words, takesPrompt }) => [
        `complete -c sufleur -f -n __fish_use_subcommand -a ${name} -d '${summary}'\n`,
        `complete -c sufleur -n '__fish_seen_subcommand_from ${name}' ${words.map((word) => (word.startsWith("--") ? `-l ${word.slice(2)}` : `-a ${word}`)).join(" ")}\n`,
        takesPrompt
          ? `complete -c sufleur -n '__fish_seen_subcommand_from ${name}' -a "(${LIST_PROMPTS})"\n`
          : "",
      ])
      .join(""),
};

export function run(shell: keyof typeof SCRIPTS, program: Command): void {
  printText(SCRIPTS[shell](program.commands.map(completionsOf)));
}
