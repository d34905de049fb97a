// Every command, with its arguments and help. A command's code is loaded only when it runs.

import { Argument, type Command, Option } from "commander";

type Load = () => Promise<{ run(...parameters: never[]): void | Promise<void> }>;

function define(
  parent: Command,
  usage: string,
  description: string,
  examples: string[],
  load: Load,
): Command {
  const command = parent.command(usage).description(description);
  return command
    .addHelpText("after", `\nExamples:\n${examples.map((example) => `  ${example}`).join("\n")}`)
    .action(async () => {
      await (
        await load()
      ).run(...([...(command.processedArgs as unknown[]), command.optsWithGlobals()] as never[]));
    });
}

function defineProjectCommands(program: Command): void {
  define(
    program,
    "init",
    "create sufleur.yaml in this folder",
    [
      "sufleur init",
      "sufleur init --workspace acme --language typescript",
      "sufleur init --workspace acme --registry ./registry --apis anthropic",
    ],
    () => import("./commands/init.js"),
  )
    .option("--workspace <name>", "your workspace")
    .option("--api-key-env <variable>", "the variable that holds its key")
    .option("--registry <folder-or-url>", "a static registry for the workspace")
    .option("--language <language>", "python or typescript")
    .option("--output <file>", "the file to generate")
    .option("--output-dir <folder>", "generate a package instead, with a file for each prompt")
    .option("--apis <names...>", "the model APIs to call, such as anthropic or openai-chat")
    .option("--streaming", "generate the code that reads a reply as it arrives")
    .option("-y, --yes", "take the defaults");
  define(
    program,
    "add",
    "add a prompt or a collection, and lock it, or add source folders",
    [
      "sufleur add @acme/review '^1.0.0'",
      "sufleur add @acme/review '~1.4.0' --alias review-old",
      "sufleur add @acme/+onboarding",
      "sufleur add ./prompts/*",
      "sufleur add @acme/review file:./prompts/review",
    ],
    () => import("./commands/add.js"),
  )
    .argument("<prompt>", "@workspace/name, @workspace/+collection, or a folder")
    .argument(
      "[range-or-folders...]",
      "an npm range, `draft` or file:<folder> (default: *), or more folders",
    )
    .option("--alias <name>", "add it as @workspace/<name>")
    .option("-f, --force", "replace an existing entry");
  define(
    program,
    "remove <prompt>",
    "remove a prompt",
    ["sufleur remove @acme/review"],
    () => import("./commands/remove.js"),
  );
  define(
    program,
    "install",
    "fetch the locked prompts, and lock any that are new",
    ["sufleur install", "sufleur install --frozen"],
    () => import("./commands/install.js"),
  )
    .option("--frozen", "fail unless the lockfile agrees with sufleur.yaml, and never write it")
    .option("--offline", "never send a request")
    .addOption(
      new Option("--resolve-conflicts", "merge a lockfile that has conflict markers").conflicts(
        "frozen",
      ),
    );
  define(
    program,
    "update [prompts...]",
    "move prompts to the newest versions in their ranges",
    ["sufleur update", "sufleur update @acme/review --latest --dry-run"],
    () => import("./commands/update.js"),
  )
    .option("--latest", "move ranges up to the latest versions too, across majors")
    .option("--dry-run", "show what would change, and write nothing");
  define(
    program,
    "generate",
    "write the typed module, offline",
    ["sufleur generate", "sufleur generate --check --strict"],
    () => import("./commands/generate.js"),
  )
    .option("--check", "write nothing, and fail if the module is out of date")
    .option("--strict", "write nothing and fail if there is an error or a warning")
    .option("-f, --force", "overwrite a file that sufleur did not generate")
    .addOption(new Option("-w, --watch", "generate again after each change").conflicts("check"));
  define(
    program,
    "list",
    "list the project's prompts",
    ["sufleur list --json"],
    () => import("./commands/list.js"),
  ).option("--json", "print JSON");
  define(
    program,
    "outdated",
    "list the prompts that have newer versions",
    ["sufleur outdated"],
    () => import("./commands/outdated.js"),
  ).option("--json", "print JSON");
}

function defineRender(parent: Command, spelling: string): void {
  const examples = [
    `${spelling} prompts/review --entrypoint en --vars '{"diff": "..."}'`,
    `${spelling} prompts/review --example small-diff`,
    `${spelling} @acme/review --entrypoint en --vars-file cases.yaml`,
  ];
  define(
    parent,
    "render",
    "preview a source folder or an installed prompt",
    examples,
    () => import("./commands/render.js"),
  )
    .argument("<target>", "a source folder, or a name in sufleur.yaml")
    .option("-e, --entrypoint <name>", "needed when there are several")
    .addOption(new Option("--vars <json-or-yaml>", "the inputs").conflicts("varsFile"))
    .option("--vars-file <path>", "a JSON or YAML file of inputs, or - for stdin")
    .addOption(
      new Option("--example <name>", "take the inputs from examples.yaml").conflicts([
        "vars",
        "varsFile",
      ]),
    )
    .addOption(new Option("--escape <kind>", "how to escape {{x}}").choices(["html", "none"]))
    .option("--json", "print one line of JSON for each rendering");
}

const FOLDERS = "source folders, folders of them, or a project's root (default: .)";

function formatOption(): Option {
  return new Option("--format <format>", "how to report")
    .choices(["text", "json", "github"])
    .conflicts("json");
}

function defineAuthoringCommands(program: Command): void {
  define(
    program,
    "new",
    "create a prompt's source folder",
    ["sufleur new @acme/review --add"],
    () => import("./commands/new.js"),
  )
    .argument("<prompt>", "@workspace/name")
    .argument("[folder]", "where to put it (default: prompts/<name>)")
    .option("--add", "add it to sufleur.yaml too");
  define(
    program,
    "import",
    "turn other tools' prompt files, or an installed prompt, into source folders",
    [
      "sufleur import old-prompts --workspace acme --add",
      "sufleur import chat.prompty --workspace acme --into src/prompts",
      "sufleur import @acme/review --add",
    ],
    () => import("./commands/import.js"),
  )
    .argument("<paths...>", "files, folders of them, or @workspace/name")
    .option("--workspace <name>", "the workspace of the new prompts")
    .option("--into <folder>", "where to put them", "prompts")
    .option("--add", "list them in sufleur.yaml")
    .option("-f, --force", "replace the prompt in a folder that exists")
    .option("--json", "print JSON");
  define(
    program,
    "check",
    "report every problem in source folders",
    [
      "sufleur check",
      "sufleur check prompts/review",
      "sufleur check prompts --strict --format github",
    ],
    () => import("./commands/check.js"),
  )
    .argument("[folders...]", FOLDERS)
    .addOption(formatOption())
    .option("--strict", "fail on warnings too")
    .option("--json", "print JSON");
  defineRender(program, "sufleur render");
  define(
    program,
    "preview",
    "see and try prompts in a browser",
    ["sufleur preview", "sufleur preview prompts/review --port 0 --no-open"],
    () => import("./commands/preview.js"),
  )
    .argument("[folder]", "a source folder, a folder of them, or a project (default: this project)")
    .option(
      "--port <number>",
      "where to listen; 0 picks a free port (default: 4747, if it is free)",
    )
    .option("--no-open", "do not open the browser");
  define(
    program,
    "diff",
    "compare two versions, and name the bump between them",
    [
      "sufleur diff prompts/review",
      "sufleur diff --format github",
      "sufleur diff @acme/review@1.2.0 prompts/review",
    ],
    () => import("./commands/diff.js"),
  )
    .argument(
      "[before]",
      "a source folder, or @workspace/name@version; alone, a folder to compare with what is published (default: .)",
    )
    .argument("[after]", "a source folder, or @workspace/name@version")
    .addOption(formatOption())
    .option("--registry <folder-or-url>", "where to find versions (default: as in sufleur.yaml)")
    .option("--json", "print JSON");
  define(
    program,
    "info",
    "show a prompt's versions, inputs, output, tools and model",
    [
      "sufleur info @acme/review",
      "sufleur info @acme/review@1.2.0 --json",
      "sufleur info prompts/review --tree",
    ],
    () => import("./commands/info.js"),
  )
    .argument("<target>", "a source folder, a name in sufleur.yaml, or @workspace/name@version")
    .option("--tree", "show the tags of its templates, as they are parsed")
    .option("-e, --entrypoint <name>", "with --tree, only this template")
    .option("--registry <folder-or-url>", "where to find versions (default: as in sufleur.yaml)")
    .option("--json", "print JSON");
  define(
    program,
    "publish",
    "add versions to a folder registry",
    ["sufleur publish --bump", "sufleur publish prompts/review --registry ./registry"],
    () => import("./commands/publish.js"),
  )
    .argument("[folders...]", FOLDERS)
    .option(
      "--registry <folder>",
      "the registry to add them to, or with --dry-run a URL (default: as in sufleur.yaml)",
    )
    .addOption(
      new Option(
        "--bump",
        "first write the smallest honest version into each changed prompt.yaml",
      ).conflicts("allowBreaking"),
    )
    .option("--dry-run", "show what would change, and write nothing")
    .addOption(
      new Option(
        "--reindex",
        "only list the versions and yanks that an index.json lacks",
      ).conflicts(["bump", "allowBreaking"]),
    )
    .option("--allow-breaking", "publish even if the version understates the change");
  define(
    program,
    "yank",
    "keep a published version from being chosen anew",
    [
      "sufleur yank @acme/review@1.1.0 --reason 'It answers in the wrong language'",
      "sufleur yank @acme/review@1.1.0 --undo",
    ],
    () => import("./commands/yank.js"),
  )
    .argument("<version>", "@workspace/name@version")
    .option("--reason <text>", "what to tell those who have locked it")
    .option("--undo", "let it be chosen again")
    .option("--registry <folder>", "the registry that has it (default: as in sufleur.yaml)");
  defineRender(
    program
      .command("prompt")
      .description("holds `prompt render`, the Go CLI's spelling of `render`"),
    "sufleur prompt render",
  );
}

export function defineCommands(program: Command): void {
  defineProjectCommands(program);
  defineAuthoringCommands(program);
  const loadCompletion: Load = async () => {
    const { run } = await import("./commands/completion.js");
    return {
      run: (shell: never) => {
        run(shell, program);
      },
    };
  };
  define(
    program,
    "completion",
    "print a script for shell completion",
    ['eval "$(sufleur completion bash)"', "sufleur completion fish | source"],
    loadCompletion,
  ).addArgument(new Argument("<shell>").choices(["bash", "zsh", "fish"]));
  define(
    program,
    "schema",
    "print the JSON Schema of sufleur.yaml, for editors",
    ["sufleur schema > sufleur.schema.json"],
    () => import("./commands/schema.js"),
  );
}
