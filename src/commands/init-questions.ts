// What `init` asks on a terminal.

import { basename } from "node:path";
import { isModuleName } from "../project/manifest.js";
import { type Choices, defaultOutput, detectLanguage } from "../project/new-project.js";
import { isRemote } from "../project/registry-address.js";
import { LANGUAGES } from "../prompt/language.js";
import { extensionFault } from "../prompt/module-extensions.js";
import { defaultKeyVariable, isWorkspace } from "../prompt/ref.js";
import { askChoice, askText } from "../terminal/questions.js";

export const WORKSPACE_HINT = "a workspace has letters, digits, `-`, `_` and `.`";
export const VARIABLE_HINT = "give the name of an environment variable, not the key itself";

const PLACES = ["in this repository", "in a folder or at a URL", "in the hosted registry"] as const;

const LAYOUTS = ["a package, with a file for each prompt", "one file"] as const;

type Place = Pick<Choices, "workspace" | "keyVariable" | "registry">;

export function isVariable(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text);
}

async function askWorkspace(
  message: string,
  fallback: string,
  mayBeBlank = false,
): Promise<string> {
  const bare = (text: string): string => text.replace(/^@/, "");
  const fits = (text: string): boolean => (mayBeBlank && !text) || isWorkspace(bare(text));
  return bare(await askText(message, fallback, (text) => fits(text) || WORKSPACE_HINT));
}

async function askOwnPlace(): Promise<Place> {
  const folder = basename(process.cwd()).toLowerCase();
  const workspace = await askWorkspace(
    "Workspace (the `acme` of `@acme/faq`)",
    isWorkspace(folder) ? folder : "",
  );
  return { workspace, keyVariable: undefined, registry: "./registry" };
}

async function askStaticPlace(): Promise<Place> {
  const workspace = await askWorkspace("Workspace (the `acme` of `@acme/faq`)", "");
  const registry = await askText(
    "Folder or URL of its registry",
    "",
    (text) => text !== "" || "name a folder or a URL",
  );
  if (!isRemote(registry)) return { workspace, keyVariable: undefined, registry };
  const variable = await askText(
    "Variable that holds its API key (blank for none)",
    "",
    (text) => !text || isVariable(text) || VARIABLE_HINT,
  );
  return { workspace, keyVariable: variable || undefined, registry };
}

async function askHostedPlace(): Promise<Place> {
  const workspace = await askWorkspace("Workspace (blank for public prompts only)", "", true);
  if (!workspace) return { workspace: undefined, keyVariable: undefined, registry: undefined };
  const keyVariable = await askText(
    "Variable that holds its API key",
    defaultKeyVariable(workspace),
    (text) => isVariable(text) || VARIABLE_HINT,
  );
  return { workspace, keyVariable, registry: undefined };
}

const ASK_ABOUT: Record<(typeof PLACES)[number], () => Promise<Place>> = {
  "in this repository": askOwnPlace,
  "in a folder or at a URL": askStaticPlace,
  "in the hosted registry": askHostedPlace,
};

export async function ask(): Promise<Choices> {
  const place =
    await ASK_ABOUT[await askChoice("Where do your prompts live?", PLACES, PLACES[0])]();
  const language = await askChoice("Language", LANGUAGES, detectLanguage());
  const layout = (await askChoice("Layout", LAYOUTS, LAYOUTS[0])) === "one file" ? "file" : "dir";
  const path = await askText(
    layout === "file" ? "File to generate" : "Folder to generate",
    defaultOutput(language, layout),
    (text) => {
      if (layout === "dir") return (text !== "" && !isModuleName(text)) || "name a folder";
      return text === "" ? "name a file" : (extensionFault(text, language)?.hint ?? true);
    },
  );
  return { ...place, language, layout, path };
}
