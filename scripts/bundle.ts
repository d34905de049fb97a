// Bundles the CLI into a launcher and its chunks.

import { hash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { previewPage } from "./page.js";
import { ROOT } from "./paths.js";
import { indexRuntime } from "./runtime/index.js";

/** What most runs never need, each in a chunk of its own: a package, or a path from the root. */
const LAZY_MODULES = new Map([
  ["undici", "undici"],
  ["ajv", "ajv"],
  ["chokidar", "chokidar"],
  ["diff", "diff"],
  ["jsonc-parser/lib/esm/main.js", "jsonc"],
  ["recheck/lib/browser.js", "recheck"],
  ["./src/terminal/inquirer.js", "inquirer"],
  ["./src/importer/parsers.js", "import-parsers"],
  ["./src/preview/parts.js", "preview"],
]);

const rawText: Plugin = {
  name: "raw-text",
  setup(bundler) {
    bundler.onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.slice(0, -"?raw".length)),
      namespace: "raw",
    }));
    bundler.onLoad({ filter: /./, namespace: "raw" }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replaceAll("\r\n", "\n"),
      loader: "text",
    }));
  },
};

const RUNTIMES = ["python", "typescript"];

/** A runtime's index is large and only its own printer needs it, so it is a chunk too. */
const runtimeIndex: Plugin = {
  name: "runtime-index",
  setup(bundler) {
    bundler.onResolve({ filter: /\?runtime$/ }, ({ path }) => ({
      path: `./runtime-${basename(path, "?runtime")}.chunk`,
      external: true,
    }));
  },
};

const lazyModules: Plugin = {
  name: "lazy-modules",
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path, kind, resolveDir }) => {
      if (kind !== "dynamic-import") return undefined;
      const fromRoot = `./${relative(ROOT, resolve(resolveDir, path)).replaceAll("\\", "/")}`;
      const chunk = LAZY_MODULES.get(path.startsWith(".") ? fromRoot : path);
      return chunk === undefined ? undefined : { path: `./${chunk}.chunk`, external: true };
    });
  },
};

/** Commander needs this only for subcommands that are other programs, and it is slow to load. */
const noChildProcesses: Plugin = {
  name: "no-child-processes",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes("commander") ? { path, namespace: "empty" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
  },
};

const COMMON = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20",
  supported: { "dynamic-import": false },
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
} satisfies BuildOptions;

/** The launcher evaluates a chunk to this function, and calls it. */
const AS_FUNCTION = {
  banner: { js: "(function (exports, require, module) {" },
  footer: { js: "})" },
};

export async function bundleProgram(
  entry: string,
  outfile: string,
  define: Record<string, string> = {},
): Promise<void> {
  await build({
    ...COMMON,
    entryPoints: [entry],
    outfile,
    define,
    banner: { js: "#!/usr/bin/env node" },
  });
}

export function bundleLauncher(outfile: string, isSingleExecutable: boolean): Promise<void> {
  return bundleProgram("src/launcher.ts", outfile, {
    IS_SINGLE_EXECUTABLE: String(isSingleExecutable),
  });
}

const UNSET_BUILD_ID = "<build id>";

/** `generate` trusts only what the very same build has cached. */
function setBuildId(folder: string): void {
  const chunks = readdirSync(folder)
    .filter((name) => name.endsWith(".chunk"))
    .sort();
  const id = hash("sha256", Buffer.concat(chunks.map((name) => readFileSync(join(folder, name)))));
  const main = join(folder, "main.chunk");
  writeFileSync(main, readFileSync(main, "utf8").replace(UNSET_BUILD_ID, id));
}

/** Returns the source files that went into the chunks. */
export async function bundleChunks(folder: string): Promise<string[]> {
  const pageSources: string[] = [];
  const results = await Promise.all([
    build({
      ...COMMON,
      ...AS_FUNCTION,
      entryPoints: ["src/cli.ts"],
      outfile: join(folder, "main.chunk"),
      define: { BUILD_ID: JSON.stringify(UNSET_BUILD_ID) },
      plugins: [rawText, runtimeIndex, lazyModules, noChildProcesses],
    }),
    ...RUNTIMES.map((language) => {
      const index = JSON.stringify(indexRuntime(join(ROOT, "runtime", language)));
      return build({
        ...COMMON,
        ...AS_FUNCTION,
        stdin: { contents: `module.exports = JSON.parse(${JSON.stringify(index)});` },
        outfile: join(folder, `runtime-${language}.chunk`),
      });
    }),
    ...Array.from(LAZY_MODULES, ([specifier, chunk]) =>
      build({
        ...COMMON,
        ...AS_FUNCTION,
        stdin: {
          contents: `module.exports = require("${specifier}");`,
          resolveDir: ROOT,
        },
        outfile: join(folder, `${chunk}.chunk`),
        plugins: [previewPage(pageSources)],
      }),
    ),
  ]);
  setBuildId(folder);
  return [...results.flatMap(({ metafile }) => Object.keys(metafile.inputs)), ...pageSources];
}
