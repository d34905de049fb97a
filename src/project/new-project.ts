// The manifest that `init` writes into the current folder.

import { existsSync } from "node:fs";
import { stringify } from "yaml";
import type { Api } from "../prompt/apis.js";
import type { Language } from "../prompt/language.js";
import type { Output } from "./manifest.js";

export interface Choices {
  workspace: string | undefined;
  keyVariable: string | undefined;
  registry: string | undefined;
  language: Language;
  layout: Output["layout"];
  path: string;
  apis?: Api[];
  streaming?: boolean | undefined;
}

export function detectLanguage(): Language {
  const isPython = ["pyproject.toml", "requirements.txt", "setup.py", "Pipfile"].some((name) =>
    existsSync(name),
  );
  return !isPython &&
    ["tsconfig.json", "package.json", "deno.json"].some((name) => existsSync(name))
    ? "typescript"
    : "python";
}

export function defaultOutput(language: Language, layout: Output["layout"]): string {
  const isPython = language === "python";
  const folder = !isPython && existsSync("src") ? "./src/generated/prompts" : "./generated/prompts";
  return layout === "dir" ? folder : `${folder}.${isPython ? "py" : "ts"}`;
}

export function newManifest({
  workspace = "",
  keyVariable,
  registry,
  language,
  layout,
  path,
  apis = [],
  streaming,
}: Choices): string {
  const sections = [
    keyVariable && { api_keys: { [workspace]: `\${${keyVariable}}` } },
    registry && { registries: { [workspace]: registry } },
    { prompts: {} },
    {
      output: {
        language,
        [layout]: path,
        ...(apis.length > 0 && { apis }),
        ...(streaming && { streaming }),
      },
    },
  ];
  return sections
    .flatMap((section) => (section ? stringify(section, { lineWidth: 0 }) : []))
    .join("\n");
}
