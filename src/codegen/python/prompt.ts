// One prompt: its types, its templates, and the class that `get_prompt` returns.

import type { Defaults } from "../../../runtime/typescript/rendering/defaults.js";
import type { RequiredInputs, Variant } from "../../../runtime/typescript/rendering/render.js";
import { metadataKind } from "../../interface/metadata.js";
import { snakeCase } from "../../interface/names.js";
import type { EntrypointInterface, PromptInterface } from "../../interface/prompt-interface.js";
import { present } from "../../support/collections.js";
import type { Json } from "../../support/json.js";
import type { Context } from "../context.js";
import { strictRules } from "../strict-rules.js";
import { quote } from "../escapes.js";
import { type Doc, group, stack, wrap } from "../layout.js";
import { unitSetting } from "../statements.js";
import { printAccepted } from "./accepted.js";
import { printCalling } from "./calling.js";
import type { PythonContext } from "./context.js";
import { printContract } from "./contracts.js";
import { printStreaming } from "./streaming.js";
import { docstring, entry, literal, overloadDecorator, print, STEP, tuple } from "./syntax.js";
import { entrypointTemplate, printUnit } from "./templates.js";
import { type PrintedTools, printPins } from "./tools.js";
import { excuseEmptyKey, printInputType, typedDict } from "./typed-dicts.js";

function variantLiteral([key, tags, required]: Variant, context: Context): Doc {
  return tuple([quote(key), tuple(tags.map(quote)), requiredLiteral(required, context)]);
}

function requiredLiteral(
  { names, nullable, nested, outer, own, otherItems, noNulls, entries, variants }: RequiredInputs,
  context: Context,
): Doc {
  const values = [
    ...(names ? [tuple(names.map(quote))] : []),
    ...(nullable ? [wrap("nullable=", tuple(nullable.map(quote)))] : []),
    ...(nested
      ? [
          wrap(
            "nested=",
            tuple(
              nested.map(([key, inner]) =>
                wrap(`(${quote(key)}, `, requiredLiteral(inner, context), ")"),
              ),
            ),
          ),
        ]
      : []),
    ...(outer ? [wrap("outer=", tuple(outer.map(String)))] : []),
    ...(own ? [wrap("own=", tuple(own.map(quote)))] : []),
    ...(otherItems ? [wrap("other_items=", tuple(otherItems.map(quote)))] : []),
    ...(noNulls ? [wrap("no_nulls=", tuple(noNulls.map(quote)))] : []),
    ...(entries ? [wrap("entries=", requiredLiteral(entries, context))] : []),
    ...(variants
      ? [wrap("variants=", tuple(variants.map((one) => variantLiteral(one, context))))]
      : []),
  ];
  return group(`${context.use("_Required")}(`, values, ")");
}

function defaultsLiteral(defaults: readonly Defaults[], { use }: Context): Doc {
  const rows = defaults.map((row) =>
    group(
      `${use("_Defaults")}(`,
      Object.entries(row).map(([key, value]) => wrap(`${key}=`, literal(value as Json))),
      ")",
    ),
  );
  return group(`defaults=${use("_with_defaults")}(`, rows, ")");
}

const METADATA_TYPES = {
  texts: "list[str]",
  integer: "int",
  fraction: "float",
  text: "str",
  boolean: "bool",
  null: "None",
};

function metadataType(value: Json, { use }: Context): string {
  const kind = metadataKind(value);
  if (kind === "list") return `list[${use("Any")}]`;
  return kind === "object" ? `dict[str, ${use("Any")}]` : METADATA_TYPES[kind];
}

function printMetadata(
  { content, metadata, schemaKeys, classes }: PromptInterface,
  schemaName: string | undefined,
  context: Context,
): { type: string; member: string } {
  const entries = Array.from(metadata, ([key, value]) => ({
    key,
    type: metadataType(value, context),
    value: literal(value),
  }));
  for (const key of schemaKeys)
    entries.push({
      key,
      type: metadataType(content.outputSchema, context),
      value: present(schemaName),
    });
  const name = present(classes).metadata;
  const member = stack(
    `metadata: ${context.use("ClassVar")}[${name}] = {`,
    entries.map(({ key, value }) => entry(key, value)),
    "}",
  );
  return {
    type: typedDict(name, entries, undefined, context),
    member: excuseEmptyKey(print(member, STEP)),
  };
}

/** An entrypoint, with the annotation of what `render` takes for it. */
type Accepting = EntrypointInterface & { annotation: string };

function printRender(entrypoints: readonly Accepting[], { use }: Context): string[] {
  const signature = (entrypoint: string, input: string, result: string, end: string): string =>
    print(
      group(
        "def render(",
        [
          "self",
          `entrypoint: ${entrypoint}`,
          `input: ${input}`,
          "*",
          `serializer: ${use("Serializer")} | None = None`,
          "strict: bool = False",
        ],
        `) -> ${result}:${end}`,
      ),
      STEP,
    );
  const typed = ({ name, annotation, required, result }: Accepting, end: string): string => {
    const type =
      (required?.names ?? required?.nullable) ? annotation : `${annotation} | None = None`;
    return signature(`${use("Literal")}[${quote(name)}]`, type, use(result), end);
  };
  const [only] = entrypoints;
  const call = "self._render(entrypoint, input, serializer, strict)";
  if (only && entrypoints.length === 1) {
    return [
      `${typed(only, "")}\n${STEP}${STEP}return ${only.result === "PromptOutput" ? call : `${use("cast")}(${only.result}, ${call})`}`,
    ];
  }
  if (only) use("overload");
  const overloads = entrypoints.map(
    (entrypoint, index) =>
      `${STEP}${overloadDecorator(index, entrypoints.length)}\n${typed(entrypoint, " ...")}`,
  );
  return [
    ...overloads,
    `${signature(only ? "str" : use("NoReturn"), `${use("Any")} = None`, use("PromptOutput"), "")}\n${STEP}${STEP}return ${call}`,
  ];
}

function printParse(outputName: string, { use }: Context): string {
  const result = `${use("ParseSuccess")}[${outputName}] | ${use("ParseFailure")}`;
  return [
    print(
      group(
        "def parse_output(",
        ["self", "raw: str | None", "*", "strict: bool = False"],
        `) -> ${result}:`,
      ),
      STEP,
    ),
    docstring(
      "Find the answer in a model's reply, and check it against the output schema.",
      STEP + STEP,
    ),
    `${STEP}${STEP}return ${use("_parse")}(self._output, raw, strict)`,
  ].join("\n");
}

export function printPrompt(
  prompt: PromptInterface,
  tools: PrintedTools,
  context: PythonContext,
): string[] {
  const { use, names, later } = context;
  const declarations = prompt.entrypoints.flatMap(({ shortName, input }) => [
    ...printInputType(input, context),
    ...(shortName ? [`${shortName}: ${use("TypeAlias")} = ${input.name}`] : []),
  ]);
  const entrypoints = prompt.entrypoints.map((one) => ({
    ...one,
    ...printAccepted(one.input, later),
  }));
  const output = prompt.output && printContract(prompt.output, context);
  const pins = prompt.pins.length > 0 ? printPins(prompt, tools, context) : undefined;
  const calling = context.apis.length > 0 ? printCalling(prompt, context) : undefined;
  const streaming = printStreaming(prompt, context);
  const metadata = printMetadata(prompt, output?.schemaName, context);
  const setting = unitSetting(prompt, names, (name) => `_${snakeCase(name)}`);
  const table = prompt.entrypoints.map((entrypoint) => {
    const { name, unit, required, defaults } = entrypoint;
    const template = present(setting.functions.get(unit));
    const values = [
      entrypointTemplate(unit, template, context),
      ...(required ? [requiredLiteral(required, context)] : []),
      ...(defaults ? [defaultsLiteral(defaults, context)] : []),
      wrap("strict=", literal(strictRules(prompt, entrypoint, context))),
    ];
    return entry(name, group(`${use("_Entrypoint")}(`, values, ")"));
  });
  const attributes = [
    ...Object.entries(prompt.identity).map(([key, text]) => `${STEP}${key} = ${quote(text)}`),
    ...(prompt.cautions.length > 0
      ? [print(wrap("_warnings = ", tuple(prompt.cautions.map(quote))), STEP)]
      : []),
    print(
      stack(`_entrypoints: ${use("ClassVar")}[${later.use("_Entrypoints")}] = {`, table, "}"),
      STEP,
    ),
    ...(output ? [print(wrap("_output = ", output.contract), STEP)] : []),
    ...(pins ? [pins.toolbox] : []),
    ...(calling ? [calling.member] : []),
  ];
  const bases = [...(calling?.bases ?? [use("_Prompt")]), ...streaming.bases];
  const head = print(group(`class ${present(prompt.classes).prompt}(`, bases, "):"));
  const members = [
    attributes.join("\n"),
    metadata.member,
    ...printRender(entrypoints, later),
    prompt.output && printParse(prompt.output.name, later),
    ...(pins?.methods ?? []),
  ];
  const [widest, ...wider] = entrypoints.flatMap((one) => one.declarations);
  return [
    ...declarations,
    ...(output?.declarations ?? []),
    ...streaming.declarations,
    ...(pins?.declarations ?? []),
    ...(calling?.declarations ?? []),
    metadata.type,
    ...prompt.program.units.map((unit) => printUnit(unit, setting, later)),
    `${head}\n${members.filter(Boolean).join("\n\n")}`,
    ...(widest
      ? [`# What \`render\` takes, which is more than the input types above.\n${widest}`, ...wider]
      : []),
  ];
}
