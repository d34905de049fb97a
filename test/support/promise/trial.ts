// Generates two versions of many prompts, then runs and type-checks a caller of each.

import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { ROOT, venvTool } from "../../../scripts/paths.js";
import { loadSource, promptOf } from "../../../src/source/load.js";
import { getOrCreate } from "../../../src/support/collections.js";
import { mypy } from "../checkers/commands.js";
import { pyright } from "../checkers/pyright.js";
import { tsc } from "../checkers/tsc.js";
import { Sandbox, succeeded } from "../sandbox.js";
import { ROUNDS, sample } from "./samples.js";

const keyOf = (name) => `@acme/${name}`;

const moduleOf = (name) => `caller_${name.replaceAll("-", "_")}`;

const PYTHON_RUNNER = `
import contextlib, importlib, io, json, sys, traceback
results = {}
for name in (file.removesuffix(".py") for file in sys.argv[1:]):
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            module = importlib.import_module(name.replace("/", "."))
        results[name] = {"rendered": getattr(module, "rendered", [])}
    except Exception:
        results[name] = {"thrown": traceback.format_exc(-2)}
print(json.dumps(results))
`;

const NODE_RUNNER = `
const [print, results] = [console.log, {}];
console.log = () => {};
for (const name of process.argv.slice(2).map((file) => file.slice(0, -3))) {
  try {
    results[name] = { rendered: (await import(\`./\${name}.ts\`)).rendered ?? [] };
  } catch (error) {
    results[name] = { thrown: String(error.stack).slice(0, 500) };
  }
}
print(JSON.stringify(results));
`;

const COMPILER_OPTIONS = {
  target: "ES2022",
  module: "Preserve",
  types: ["node"],
  lib: ["ES2022"],
  noEmit: true,
  skipLibCheck: true,
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
};

const LAYOUT = {
  file: {
    output: [
      { language: "python", file: "gen/prompts.py" },
      { language: "typescript", file: "gen/prompts.ts" },
    ],
  },
  dir: {
    output: [
      { language: "python", dir: "gen/prompts" },
      { language: "typescript", dir: "gen/package" },
    ],
    files: { "gen/prompts.ts": 'export * from "./package/index.js";\n' },
  },
}[process.env.SUFLEUR_PROMISE_LAYOUT ?? "dir"];

/** Each group has a folder of its own, and each tool runs once for them all. */
export class Trial {
  project = new Sandbox({ "package.json": { type: "module" } });
  #versions = new Map();

  /** Each change has a name, and the files of its prompt `before` and `after`. */
  constructor(changes) {
    symlinkSync(join(ROOT, "node_modules"), this.project.path("node_modules"));
    for (const change of changes)
      for (const side of ["before", "after"])
        for (const [path, text] of Object.entries(change[side]))
          this.project.write({ [`sources/${side}/${change.name}/${path}`]: text });
  }

  version(side, name) {
    const path = this.project.path(`sources/${side}/${name}`);
    return getOrCreate(this.#versions, path, () => promptOf(loadSource(path)));
  }

  compiled(side, name) {
    return { ...this.version(side, name), key: keyOf(name) };
  }

  /** A model answers to the schema of the version that asked it. */
  #replies(side, callers) {
    const replies = callers.map(({ name }) => {
      const { output } = this.compiled(side, name);
      const texts = output && ROUNDS.map((round) => JSON.stringify(sample(output.shape, round)));
      return [keyOf(name), texts ?? []];
    });
    return JSON.stringify(Object.fromEntries(replies));
  }

  async #prepare(folder, { side, callers }) {
    const prompts = callers.map(({ name }) => [keyOf(name), `file:../sources/${side}/${name}`]);
    const replies = this.#replies(side, callers);
    const files = {
      "sufleur.yaml": { prompts: Object.fromEntries(prompts), output: LAYOUT.output },
      "replies.py": `REPLIES: dict[str, list[str]] = ${replies}\n`,
      "replies.ts": `export const REPLIES = ${replies};\n`,
      ...LAYOUT.files,
    };
    for (const { name, python, typescript } of callers) {
      const inFolder = python?.replace(/^(from|import) (?=gen\.|replies )/gm, `$1 ${folder}.`);
      if (inFolder) files[`${moduleOf(name)}.py`] = inFolder;
      if (typescript) files[`${moduleOf(name)}.ts`] = typescript;
    }
    for (const [path, text] of Object.entries(files))
      this.project.write({ [`${folder}/${path}`]: text });
    await this.project.ok("generate", { cwd: folder });
  }

  /** All that was generated for a group in one language. */
  generated(folder, extension) {
    return readdirSync(this.project.path(`${folder}/gen`), { recursive: true })
      .filter((path) => path.endsWith(extension))
      .map((path) => this.project.read(`${folder}/gen/${path}`))
      .join("\n");
  }

  /**
   * `groups` has `{ side, callers, isOnlyRun }` by folder. The result says of a caller in a folder
   * what went wrong, and what it rendered in each language.
   */
  async judge(groups) {
    const { project } = this;
    const verdicts = new Map();
    const [all, checked] = [[], []];
    for (const [folder, group] of Object.entries(groups)) {
      await this.#prepare(folder, group);
      for (const { name } of group.callers) {
        const path = `${folder}/${moduleOf(name)}`;
        verdicts.set(path, { faults: [], rendered: [] });
        all.push(path);
        if (!group.isOnlyRun) checked.push(path);
      }
    }
    const filesOf = (paths, extension) =>
      paths.map((path) => path + extension).filter((file) => project.has(file));
    project.write({
      "run.py": PYTHON_RUNNER,
      "run.mjs": NODE_RUNNER,
      "tsconfig.json": { compilerOptions: COMPILER_OPTIONS, files: filesOf(checked, ".ts") },
    });

    const check = async (checker, complaints) => {
      const lines = (await complaints).filter((line) => /^\S+ error:/.test(line));
      const verdictFor = (line) => verdicts.get(/^(\w+\/caller_\w+)\.(py|ts):/.exec(line)?.[1]);
      const strays = lines.filter((line) => !verdictFor(line));
      if (strays.length > 0)
        throw new Error(`${checker} failed outside a caller:\n${strays.join("\n")}`);
      for (const line of lines) verdictFor(line).faults.push(`${checker}: ${line}`);
    };
    const run = async (index, command, args) => {
      const results = JSON.parse(succeeded(await project.exec(command, args).done).stdout);
      for (const [path, { thrown, rendered }] of Object.entries(results)) {
        if (thrown) verdicts.get(path).faults.push(`run: ${thrown}`);
        verdicts.get(path).rendered[index] = rendered;
      }
    };
    const python = filesOf(checked, ".py");
    await Promise.all([
      run(0, venvTool("python"), ["run.py", ...filesOf(all, ".py")]),
      run(1, join(ROOT, "node_modules/.bin/tsx"), ["run.mjs", ...filesOf(all, ".ts")]),
      // Other tests check the generated code itself.
      check("mypy", mypy(project, ["--follow-imports=silent", ...python])),
      check("pyright", pyright(project, python)),
      check("tsc", tsc(project)),
    ]);
    return (folder, { name }) => verdicts.get(`${folder}/${moduleOf(name)}`);
  }
}
