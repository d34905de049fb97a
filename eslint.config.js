import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/**
 * The layers of `docs/architecture.md`: each folder of `src`, and what it may import besides
 * `support`. `runtime` is `runtime/typescript`.
 */
export const LAYERS = {
  preview:
    "release resolver project check render source codegen apis interface prompt inputs template schema runtime",
  generate: "resolver project check source legacy compat codegen interface prompt",
  release: "registry compat render source legacy prompt runtime",
  importer: "check render source legacy prompt template runtime",
  resolver: "registry project source legacy prompt",
  registry: "project legacy prompt",
  project: "legacy prompt",
  check: "render source apis interface prompt inputs template schema runtime",
  render: "source legacy prompt inputs template schema runtime",
  source: "legacy prompt inputs template schema",
  legacy: "compat interface prompt inputs template schema",
  compat: "interface prompt inputs schema runtime",
  codegen: "legacy apis interface prompt inputs template schema runtime",
  apis: "interface prompt schema runtime",
  interface: "prompt inputs template schema runtime",
  prompt: "inputs template schema runtime",
  inputs: "template schema runtime",
  template: "runtime",
  schema: "runtime",
  terminal: "",
  support: "",
};

const TOOLING = ["scripts", "test", "bench", "examples"];

/** Refuses these paths in `import`, `export from` and `import()`. */
function refuseImports(regex, message) {
  const selector = `ImportExpression[source.value=/${regex.replaceAll("/", "\\u002f")}/]`;
  return {
    "no-restricted-imports": ["error", { patterns: [{ regex, message }] }],
    "no-restricted-syntax": ["error", { selector, message }],
  };
}

function layerRules([layer, row]) {
  const allowed = [...row.split(" ").filter(Boolean), "support"];
  const others = [...Object.keys(LAYERS), "commands"].filter(
    (name) => name !== layer && !allowed.includes(name),
  );
  const folders = [...others, ...(allowed.includes("runtime") ? [] : ["runtime"]), ...TOOLING];
  const regex = `^(\\.\\./)+(src/)?((${folders.join("|")})/|(cli|program|launcher)\\.js)`;
  const streams = ["stdin", "stdout", "stderr", "exit"].map((property) => ({
    object: "process",
    property,
  }));
  return {
    files: [`src/${layer}/**`],
    rules: {
      ...refuseImports(regex, `${layer} may import only: ${allowed.join(", ")}`),
      "no-restricted-properties": layer === "terminal" ? "off" : ["error", ...streams],
    },
  };
}

export default defineConfig(
  { ignores: ["dist", ".cache", ".venv"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ["{src,runtime,scripts,bench,npm,examples}/**/*.ts", "page/**/*.{ts,tsx}"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  {
    rules: {
      "@typescript-eslint/no-unused-vars": [
        "error",
        { varsIgnorePattern: "^_$", argsIgnorePattern: "^_" },
      ],
    },
  },
  {
    files: ["src/**"],
    rules: {
      "no-console": "error",
      ...refuseImports(
        `^(\\.\\./)+(${TOOLING.join("|")})/`,
        "the CLI takes nothing from its tooling",
      ),
    },
  },
  {
    files: ["runtime/**"],
    rules: refuseImports(
      "^(?!(\\.|\\.\\./\\w+)/[\\w-]+\\.js$)",
      "the runtime is copied into users' modules, so it may import only its own files",
    ),
  },
  {
    files: ["src/launcher.ts", "npm/**"],
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["page/**"],
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: "^\\.\\./(?!src/support/json-text\\.js$)",
              allowTypeImports: true,
              message: "the page takes only types from outside its folder",
            },
          ],
        },
      ],
    },
  },
  Object.entries(LAYERS).map(layerRules),
  {
    files: ["src/{source,check,render}/**"],
    ignores: ["src/source/{storage,version-edit}.ts"],
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        { name: "node:fs", message: "read through `Files`, or a cache will miss the change" },
      ],
    },
  },
);
