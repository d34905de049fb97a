import { chmodSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { CLI, ROOT, venvTool } from "../../scripts/paths.js";
import { testWith } from "../support/data.js";
import { hostedProject, manifestWith, Sandbox, succeeded } from "../support/sandbox.js";

function onTerminal(project, command, steps = []) {
  return project.exec(
    venvTool("python"),
    [join(ROOT, "test/support/terminal.py"), JSON.stringify(steps), ...command],
    { env: { TERM: "xterm" } },
  ).done;
}

const sufleur = (args) => [process.execPath, CLI, ...args.split(" ")];

test("init asks on a terminal, unless it is given a flag", async () => {
  const project = new Sandbox();
  expect((await onTerminal(project, sufleur("init"), [["hosted registry", "\x03"]])).code).toBe(
    130,
  );
  expect(project.snapshot()).toEqual({});
  succeeded(
    await onTerminal(project, sufleur("init"), [
      ["hosted registry", "\x1b[B\x1b[B\r"],
      ["Workspace", "my-ws\r"],
      ["MY_WS_API_KEY", "\r"],
      ["typescript", "\x1b[B\r"],
      ["one file", "\x1b[B\r"],
      ["File to generate", "\r"],
    ]),
  );
  expect(parse(project.read("sufleur.yaml"))).toEqual({
    api_keys: { "my-ws": "${MY_WS_API_KEY}" },
    prompts: {},
    output: { language: "typescript", file: "./generated/prompts.ts" },
  });
  expect(succeeded(await onTerminal(new Sandbox(), sufleur("init --yes"))).stdout).not.toContain(
    "prompts live",
  );
});

test("init offers a package first", async () => {
  const project = new Sandbox({ "pyproject.toml": "" });
  succeeded(
    await onTerminal(project, sufleur("init --streaming"), [
      ["hosted registry", "\x1b[B\x1b[B\r"],
      ["Workspace", "\r"],
      ["typescript", "\r"],
      ["one file", "\r"],
      ["Folder to generate", "\r"],
    ]),
  );
  expect(parse(project.read("sufleur.yaml")).output).toEqual({
    language: "python",
    dir: "./generated/prompts",
    streaming: true,
  });
});

test.each([
  [
    [
      ["hosted registry", "\r"],
      ["Workspace", "@team\r"],
    ],
    { registries: { team: "./registry" } },
  ],
  [
    [
      ["hosted registry", "\x1b[B\r"],
      ["Workspace", "team\r"],
      ["Folder or URL", "http://127.0.0.1:9/r\r"],
      ["API key", "KEY\r"],
    ],
    { api_keys: { team: "${KEY}" }, registries: { team: "http://127.0.0.1:9/r" } },
  ],
])("init asks where prompts live (%#)", async (answers, sections) => {
  const project = new Sandbox();
  const defaults = ["typescript", "one file", "Folder to generate"].map((question) => [
    question,
    "\r",
  ]);
  succeeded(await onTerminal(project, sufleur("init"), [...answers, ...defaults]));
  expect(parse(project.read("sufleur.yaml"))).toEqual({
    ...sections,
    prompts: {},
    output: expect.anything(),
  });
});

test("a terminal gets progress and colour, and no control sequence from a registry", async () => {
  const { project, registry } = await hostedProject();
  registry.publish("@acme/a", { files: { main: "\x1b]0;owned\x07" } }).latencyMs = 1500;
  expect(succeeded(await onTerminal(project, sufleur("add @acme/a"))).stdout).toMatch(
    /Fetching 1 prompt[^]*\[32m\+ /,
  );
  expect((await onTerminal(project, sufleur("render @acme/a"))).stdout).toBe(
    "\\u001b]0;owned\\u0007",
  );
  expect((await project.ok("render @acme/a")).stdout).toBe("\x1b]0;owned\x07");
});

function completionProject() {
  const project = new Sandbox({
    "sufleur.yaml": manifestWith(["@acme/review"]),
    "bin/sufleur": `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`,
  });
  chmodSync(project.path("bin/sufleur"), 0o755);
  project.env = {
    ...project.env,
    HOME: project.dir,
    PATH: `${project.path("bin")}:${project.env.PATH}`,
  };
  return project;
}

const typed = (setUp) => [
  [
    "READY",
    `${setUp}; sufleur() { if [ $1 = list ]; then command sufleur list; else echo "ran:$*."; fi; }; echo SET''UP\r`,
  ],
  ["SETUP", "sufleur ins\t--fro\t\r"],
  ["ran:", "sufleur remove @ac\t\r"],
  ["ran:", "exit\r"],
];

testWith("bash")("bash completes commands, flags and prompts", async () => {
  const { stdout } = await onTerminal(
    completionProject(),
    ["env", "PS1=READY", "bash", "--norc"],
    typed('eval "$(sufleur completion bash)"'),
  );
  expect(stdout.match(/ran:\w.*\./g)).toEqual([
    "ran:install --frozen.",
    "ran:remove @acme/review.",
  ]);
});

testWith("zsh")("zsh completes commands, flags and prompts", async () => {
  const setUp = 'autoload -U compinit; compinit -u; eval "$(sufleur completion zsh)"';
  const { stdout } = await onTerminal(
    completionProject(),
    ["env", "PS1=READY", "zsh", "-f"],
    typed(setUp),
  );
  expect(stdout.match(/ran:\w.*\./g)).toEqual([
    "ran:install --frozen.",
    "ran:remove @acme/review.",
  ]);
});

testWith("fish")("fish completes commands, flags and prompts", async () => {
  const script =
    "sufleur completion fish | source; for line in 'ins' 'install --fro' 'remove @ac'; complete -C \"sufleur $line\" | cut -f1 | head -1; end";
  expect((await completionProject().exec("fish", ["-c", script]).done).stdout).toBe(
    "install\n--frozen\n@acme/review\n",
  );
});
