// A version from a registry → the source folder that would publish it.

import valid from "semver/functions/valid.js";
import { withReleasedNames } from "../legacy/type-names.js";
import type { Ref } from "../prompt/ref.js";
import { compileFiles, parseFiles } from "../prompt/templates.js";
import {
  entrypointsOf,
  inputSchemaOf,
  type PromptContent,
  type PromptVersion,
  type Tool,
} from "../prompt/version.js";
import { TEMPLATE_EXTENSION } from "../source/files.js";
import { type Diagnostic, isError, warning } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import type { Json } from "../support/json.js";
import { PortableTree } from "../support/portable-paths.js";
import { inferInputSchema } from "../template/infer.js";
import type { Assembled } from "./assemble.js";
import type { ToolEntry } from "./draft.js";
import { folderFiles } from "./folder-files.js";
import { tryOut } from "./trial.js";

function checkFileNames({ files }: PromptContent): void {
  const tree = new PortableTree();
  for (const { name } of files) {
    const isOutOfSight = name.split("/").some((step) => step === "" || step.startsWith("."));
    const reason = isOutOfSight
      ? "it would be hidden, or outside the folder"
      : tree.add(name + TEMPLATE_EXTENSION);
    if (reason)
      throw new SufleurError(
        `the template ${code(name)} cannot be a file in a folder: ${reason}`,
        "rename it in the registry, run `sufleur update`, and import it again",
      );
  }
}

/** A stored schema is written out only where the tags would give another. */
function inputSchemas(content: PromptContent): Map<string, Json | undefined> {
  const templates = parseFiles(content.files, () => false);
  const { entrypoints } = compileFiles(templates, entrypointsOf(content), content.outputSchema);
  const files = content.files.map((file) => {
    const unit = entrypoints.get(file.name);
    return unit ? { ...file, inputSchema: inferInputSchema(unit) } : file;
  });
  const inferred = withReleasedNames({ ...content, files }, (name) => entrypoints.has(name));
  return new Map(
    Array.from(entrypoints.keys(), (name) => {
      const stored = inputSchemaOf(content, name);
      const isSame = JSON.stringify(inputSchemaOf(inferred, name)) === JSON.stringify(stored);
      return [name, isSame ? undefined : (stored ?? {})];
    }),
  );
}

function toolEntry({
  alias,
  ref,
  version,
  modelDescription,
  inputSchema,
  outputSchema,
}: Tool): ToolEntry {
  return {
    alias,
    ref,
    version,
    ...(modelDescription && { description: modelDescription }),
    ...(inputSchema !== null && { input_schema: inputSchema }),
    ...(outputSchema !== null && { output_schema: outputSchema }),
  };
}

/** What a folder cannot hold as the registry had it. */
function differences(before: PromptContent, after: PromptContent): Diagnostic[] {
  const parts = ({
    version,
    files,
    tools,
    outputSchema,
    metadata,
    modelConfig,
  }: PromptContent): Map<string, string> =>
    new Map(
      [
        ["the version", version],
        ...files.map((file) => [`the template ${code(file.name)}`, file] as const),
        ...tools.map((tool) => [`the tool ${code(tool.alias)}`, tool] as const),
        ["the output schema", outputSchema],
        ["the metadata", metadata],
        ["the model config", modelConfig],
      ].map(([name, value]) => [name as string, JSON.stringify(value)]),
    );
  const now = parts(after);
  const hint = "a folder has no drafts and no CRLF line ends; `sufleur diff` shows what changed";
  return Array.from(parts(before))
    .filter(([name, value]) => now.get(name) !== value)
    .map(([name]) =>
      warning(
        "import-difference",
        `${name} of ${code(before.name)} is not quite as it was installed`,
        hint,
      ),
    );
}

export async function assembleInstalled(
  ref: Ref,
  { content, description }: PromptVersion,
  destination: string,
): Promise<Assembled> {
  checkFileNames(content);
  const { version, tools, outputSchema, metadata, modelConfig } = content;
  const files = folderFiles({
    ref,
    templates: new Map(content.files.map((file) => [file.name, file.content])),
    entrypoints: inputSchemas(content),
    settings: {
      description,
      tools: tools.map(toolEntry),
      outputSchema,
      metadata,
      ...(valid(version) === version && { version }),
      ...(modelConfig && { modelConfig }),
    },
  });
  const { source, problems } = await tryOut(files, destination);
  // It is in use as it is, so a fault that the registry let through must not hold it there.
  const warnings = problems.map((one): Diagnostic => {
    const message = `\`check\` will fail on what the registry accepted: ${one.message}`;
    return isError(one) ? { ...one, severity: "warning", message } : one;
  });
  return { files, warnings: [...differences(content, source.content), ...warnings] };
}
